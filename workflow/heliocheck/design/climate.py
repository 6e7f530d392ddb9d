"""A station's routes by the papers' methods: its months of all years pooled into twelve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Ints, Mask, floats, ratio
from heliocheck.channels import PLANE_PREFIX
from heliocheck.design import tables
from heliocheck.design.route import ROUTES, KleinRoute, Route, by_preference
from heliocheck.methods import ground, monthly
from heliocheck.methods.availability import (
    Availability,
    CannotRunError,
    availability,
    status_of_days,
    whole_rows,
)
from heliocheck.methods.chain import Chain
from heliocheck.methods.hourly import HourlyRunner
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import mean_day_sky
from heliocheck.methods.typical_year import chain_named, typical_months
from heliocheck.records.products import Product
from heliocheck.records.record import Record, Status
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.transposition.surface import Surface

# A month of the year that is sound in no year may still be made of this many valid days.
FEWEST_PROVISIONAL_DAYS = 10
_FROM_A_PRODUCT = ("hourly", "direct", "map", "global")
_ANISOTROPIC_SKY = "haydavies"  # for hours, as it is the sky of the mean day too


@dataclass(frozen=True)
class _Pool:
    """The days that stand for each month of the year."""

    record: Record
    days: Mask
    provisional: Mask

    @classmethod
    def of(cls, record: Record, days: Mask, status: Ints, config: Config) -> "_Pool":
        calendar = record.calendar
        status = np.maximum(status, status_of_days(calendar, days, config.quality))
        every = cls(record, days, np.zeros(12, dtype=bool))
        sound = replace(every, days=days & (status < Status.SUSPECT)[calendar.month_index])
        provisional = (sound.count == 0) & (every.count >= FEWEST_PROVISIONAL_DAYS)
        return cls(record, sound.days | (days & provisional[every.month]), provisional)

    @property
    def month(self) -> Ints:
        """Of each day; January is 0."""
        return self.record.calendar.month[self.record.calendar.month_index] - 1

    @property
    def count(self) -> Floats:
        return np.bincount(self.month, self.days, 12).astype(np.float64)

    def mean(self, by_day: np.ndarray) -> Floats:
        return ratio(np.bincount(self.month, np.where(self.days, by_day, 0), 12), self.count)

    @property
    def days_used(self) -> Floats:
        return self.count * (np.nan if self.record.long_term else 1)

    def months(self, latitude_deg: float, ghi: Floats, dhi: Floats, albedo: Floats) -> Periods:
        """The twelve months' means of these daily values."""
        return replace(
            typical_months(latitude_deg),
            ghi=self.mean(ghi),
            dhi=self.mean(dhi),
            albedo=ground.mean_albedo(albedo, ghi, self.mean),
        )

    def under_its_own_sun(self, months: Periods, direct: Floats) -> Periods:
        """`months` with the days' real declinations, each weighted by its month's `direct`.

        Klein's beam ratio of the pooled month then gives the mean of the years' own results.
        """
        calendar = self.record.calendar
        sun_path = calendar.extraterrestrial_mj_m2 / calendar.normal_w_m2
        mean_path = calendar.mean_by_month(sun_path, self.days)[calendar.month_index]
        weight = np.where(self.days, ratio(direct, mean_path, 0.0), 0)
        day_of_month = (calendar.day - calendar.months[calendar.month_index]).astype(np.int64)
        day_weight, weighted_deg = (
            np.bincount(31 * self.month + day_of_month, values, 12 * 31).reshape(12, 31)
            for values in (weight, weight * calendar.declination_deg)
        )
        declination_deg = np.where(
            day_weight > 0, ratio(weighted_deg, day_weight), months.declination_deg
        )
        return replace(months, declination_deg=declination_deg, day_weight=floats(day_weight))


def station_routes(
    station: Station, config: Config, records: list[Record], products: list[Product]
) -> list[Route]:
    """Every route that the data allow, the preferred one first."""
    routes = _routes([name for name in ROUTES if ROUTES[name][0]], station, config, records)
    of_products = [
        replace(route, methods=[f"{product.name}+{method}" for method in route.methods])
        for product in products
        for route in _routes(_FROM_A_PRODUCT, station, config, [product.record])[:1]
    ]
    routes += [replace(route, name="product") for route in by_preference(of_products)[:1]]
    return by_preference(routes)


def _routes(
    names: Sequence[str], station: Station, config: Config, records: list[Record]
) -> list[Route]:
    routes = []
    for name in names:
        chain = chain_named(ROUTES[name][0], config.methods)
        build = _hourly_route if chain.hourly else _monthly_route
        found = []
        for record in records:
            if name == ("direct" if record.long_term else "map"):
                continue
            try:
                inputs = availability(chain, PLANE_PREFIX, record)
            except CannotRunError:
                continue
            found.append(build(name, chain, inputs, station, config, record))
        routes += [route for route in by_preference(found)[:1] if route.known.any()]
    return by_preference(routes)


def _monthly_route(
    name: str, chain: Chain, inputs: Availability, station: Station, config: Config, record: Record
) -> Route:
    measured = monthly.months_of(station, record, inputs.days, list(inputs.usable))
    months, outside = monthly.on_horizontal(chain, measured)
    index = record.calendar.month_index
    pool = _Pool.of(record, inputs.days, inputs.status, config)
    ghi, dhi = months.ghi[index], (months.ghi * months.diffuse_fraction)[index]
    pooled = pool.months(station.latitude, ghi, dhi, months.albedo[index])
    return KleinRoute(
        name,
        [chain.name] * 12,
        pool.under_its_own_sun(pooled, ghi - dhi),
        mean_day_sky(pooled),
        pool.days_used,
        pool.provisional,
        pool.mean(outside[index]) > 0,
    )


def _hourly_route(
    name: str, chain: Chain, inputs: Availability, station: Station, config: Config, record: Record
) -> Route:
    runner = HourlyRunner(station, record)
    ghi, dhi = (runner.run(chain, inputs.usable, channel, None) for channel in ("ghi", "dhi"))
    days = inputs.days & (ghi.coverage >= config.quality.day_coverage)
    pool = _Pool.of(record, days, inputs.status, config)
    by_day = runner.sky(_ANISOTROPIC_SKY, runner.horizontal(chain, inputs.usable), pool.days)
    albedo = ground.daily_albedo(station, record)
    return Route(
        name,
        [chain.name] * 12,
        pool.months(station.latitude, ghi.by_day, dhi.by_day, albedo),
        by_day.summed_into(pool.month, ratio(1.0, pool.count)[pool.month], 12),
        pool.days_used,
        pool.provisional,
        np.zeros(12, dtype=bool),
    )


def measured_factors(station: Station, config: Config, records: list[Record]) -> pd.DataFrame:
    """Each measured plane over global, on the days that they share in sound months."""
    rows = {}
    for record in sorted(records, key=lambda record: not record.long_term):  # dated months win
        for name, plane in station.planes.items():
            channels = ["ghi", PLANE_PREFIX + name]
            if not all(channel in record.channels for channel in channels):
                continue
            ghi, gti = (record.channels[channel] for channel in channels)
            days = whole_rows(record, ghi.valid & gti.valid, channels)
            pool = _Pool.of(record, days, np.maximum(ghi.status, gti.status), config)
            factor = ratio(pool.mean(gti.value), pool.mean(ghi.value))
            for month in np.flatnonzero(~np.isnan(factor) & ~pool.provisional):
                used = np.nan if record.long_term else pool.count[month]
                keys = {"plane": name, "month": month + 1, **Surface.of(plane).columns}
                rows[name, month] = keys | {"factor": factor[month], "days_used": used}
    return pd.DataFrame(list(rows.values()), columns=tables.MEASURED.column_names)
