"""Run a chain of hourly steps."""

from typing import NamedTuple

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import MJ_PER_WATT_HOUR
from heliocheck.methods import ground
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import Chain
from heliocheck.methods.inputs import Hours
from heliocheck.methods.step import Stage, Step
from heliocheck.methods.steps.hourly_tilt import on_plane
from heliocheck.records.course import course
from heliocheck.records.record import Record
from heliocheck.settings.station import Plane, Station
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.sky_models import MAX_ZENITH_DEG, hourly_sky

# Carpentras needs rows finer than an hour, so screening applies it and leaves this column.
_SUNSHINE_FROM_GHI = "ghi_sunshine"
# A direct sensor that is further than this from global less diffuse, as under overcast or on a
# stopped tracker, cannot tell the day's course.
_MOST_DIRECT_CORRECTION = 0.2
_SUN = (
    "start_utc",
    "zenith_deg",
    "azimuth_deg",
    "hour_angle_deg",
    "sunlit_fraction",
    "normal_w_m2",
)


class HorizontalHours(NamedTuple):
    """Global, direct and diffuse that add up, in W/m², for each hour of a record.

    The gaps of a day are filled, so that its total on any surface is a plain sum of its hours.
    """

    ghi: Floats
    dni: Floats
    dhi: Floats
    filled: Mask  # the hours that lacked an input
    coverage: Floats  # by day, the share of its usual global that the other hours hold
    day_scale: Floats  # by day, the factor that brings its hours to the day's accepted global


class HourlyEstimate(NamedTuple):
    by_hour: Floats  # W/m², or hours of sunshine; NaN in an hour that lacks an input
    by_day: Floats  # MJ/m², or hours of sunshine, with the gaps made up for
    coverage: Floats  # by day


class HourlyRunner:
    """Runs hourly chains on one record. Arrays by hour have a value for each of `record.hours`."""

    def __init__(self, station: Station, record: Record) -> None:
        self._station = station
        self._record = record
        self._columns = {name: column.to_numpy() for name, column in record.hours.items()}
        self.day = record.calendar.index_of(self._columns["day"])
        self._albedo = ground.daily_albedo(station, record)[self.day]
        self._high = self._columns["zenith_deg"] < MAX_ZENITH_DEG
        self._sunlit = self._columns["sunlit_fraction"]
        self.daylight = self._sunlit > 0
        self._cos_zenith = np.maximum(np.cos(np.radians(self._columns["zenith_deg"])), 0)
        self._highest_dni = self._columns["normal_w_m2"] * self._sunlit
        self._courses: dict[str, tuple[Floats, Floats]] = {}
        self._has_hours = self._sum_by_day(np.ones(len(self.day))) > 0
        self._splits: dict[str, Floats] = {}
        self._last_horizontal: dict[object, HorizontalHours] = {}

    def measured(self, channel: str, days: Mask) -> Floats:
        return np.where(days[self.day], self._columns[channel], np.nan)

    def run(
        self, chain: Chain, usable: dict[str, Mask], target: str, plane: Plane | None
    ) -> HourlyEstimate:
        """The chain's estimate of `target`, from the channels in `usable` on their days."""
        if chain.steps[0].stage < Stage.SPLIT:
            given = self._as_given(chain.steps[0], usable, target)
            return HourlyEstimate(given, *self.daily(given, ~np.isnan(given), target))
        hours = self.horizontal(chain, usable)
        if plane:
            values = self._tilted(chain.steps[-1], hours, plane)
        else:
            values = hours.dni * self._cos_zenith if target == "bhi" else getattr(hours, target)
        # A plug-in may leave gaps of its own.
        by_day, coverage = self.daily(values, ~np.isnan(values), target)
        return HourlyEstimate(
            np.where(hours.filled, np.nan, values),
            by_day * hours.day_scale,
            np.minimum(coverage, hours.coverage),
        )

    def horizontal(self, chain: Chain, usable: dict[str, Mask]) -> HorizontalHours:
        """The hours that the chain's tilt starts from: measured ones, or those of its split."""
        split = chain.steps[0] if chain.steps[0].stage is Stage.SPLIT else None
        key = split and split.name, *((name, days.tobytes()) for name, days in usable.items())
        if key not in self._last_horizontal:  # a chain asks once for each plane
            ghi = self.measured("ghi", usable["ghi"])
            dni = self._split(split) if split else self._measured_direct(ghi, usable)
            self._last_horizontal = {key: self._with_gaps_filled(ghi, dni)}
        return self._last_horizontal[key]

    def with_direct(self, hours: HorizontalHours, dni: Floats) -> HorizontalHours:
        """The hours with this direct normal, as far as global allows. Diffuse is the rest."""
        dni = np.minimum(dni, ratio(hours.ghi, self._cos_zenith, np.inf)) * self.daylight
        return hours._replace(dni=dni, dhi=np.maximum(hours.ghi - dni * self._cos_zenith, 0))

    def sky(self, model: str, hours: HorizontalHours, days: Mask) -> Sky:
        """The hours of `days` under a model of the sky. Its periods are days, in MJ/m²."""
        lit = days[self.day] & (hours.ghi + hours.dni > 0)
        day = self.day[lit]
        to_day_total = self._lit_share(lit) * MJ_PER_WATT_HOUR * hours.day_scale[day]
        by_hour = hourly_sky(model, self._for_steps(hours._asdict(), lit))
        return by_hour.summed_into(day, to_day_total, len(days))

    def _as_given(self, step: Step, usable: dict[str, Mask], target: str) -> Floats:
        if step.stage is Stage.GIVEN:
            return self.measured(target, usable[target])
        if np.isnan(self._columns.get(_SUNSHINE_FROM_GHI, np.nan)).all():
            raise CannotRunError("lacks ghi at a step of ten minutes or less")
        return self.measured(_SUNSHINE_FROM_GHI, usable["ghi"])

    def _split(self, step: Step) -> Floats:
        """DNI, computed once for all the chains that begin with this step."""
        if step.name not in self._splits:
            channel = self._record.channels["ghi"]
            ghi = self.measured("ghi", channel.valid | channel.trusted)
            dni = np.zeros(len(ghi))
            asked = self._high & ~np.isnan(ghi)
            if asked.any():
                found = step.function(self._for_steps({"ghi": ghi}, asked), **step.coefficients)
                dni[asked] = np.clip(found * self._sunlit[asked], 0, self._highest_dni[asked])
            self._splits[step.name] = dni
        return self._splits[step.name]

    def _measured_direct(self, ghi: Floats, usable: dict[str, Mask]) -> Floats:
        """DNI from the measurements. Three sensors never quite agree, so one must give way.

        Each day keeps its global and diffuse, as they are the values that are recommended. The
        direct sensor only shares their difference among the hours, which it does far better than
        two pyranometers under a low sun.
        """
        unknown = np.full(len(ghi), np.nan)
        dni, dhi = (
            self.measured(name, usable[name]) if name in usable else unknown
            for name in ("dni", "dhi")
        )
        if "dhi" not in usable:
            return dni
        on_horizontal = np.maximum(ghi - dhi, 0) * self._high
        from_diffuse = np.minimum(ratio(on_horizontal, self._cos_zenith, 0.0), self._highest_dni)
        derived = self._record.channels["ghi"].derived | self._record.channels["dhi"].derived
        compared = self._high & ~derived[self.day] & ~np.isnan(from_diffuse + dni)
        by_pyranometers, by_sensor = (
            self._sum_by_day(np.where(compared, direct * self._cos_zenith, 0))
            for direct in (from_diffuse, dni)
        )
        factor = ratio(by_pyranometers, by_sensor)[self.day]
        agrees = np.abs(factor - 1) <= _MOST_DIRECT_CORRECTION
        closed = np.where(compared, np.where(agrees, factor * dni, from_diffuse), dni)
        return np.where(np.isnan(dni), from_diffuse, closed)

    def _with_gaps_filled(self, ghi: Floats, dni: Floats) -> HorizontalHours:
        """A missing hour takes the level of its day's other hours, on the usual daily course."""
        filled = np.isnan(ghi + dni)
        coverage = self.coverage(~filled, "ghi")

        def completed(values: Floats, channel: str) -> Floats:
            usual = self._course(channel)[0]
            known_sum = self._sum_by_day(np.where(filled, 0, values))
            level = ratio(known_sum, self._sum_by_day(usual * ~filled), 0.0)
            guessed = usual * np.where(coverage > 0, level, np.nan)[self.day]
            return np.where(np.isnan(values) | (coverage == 0)[self.day], guessed, values)

        ghi, dni = completed(ghi, "ghi"), completed(dni, "dni")
        # Screening sums a day from its finest rows, which can differ slightly from its hours.
        accepted = self._record.channels["ghi"]
        day_scale = ratio(accepted.value, self._sum_by_day(ghi) * MJ_PER_WATT_HOUR, 1.0)
        day_scale = np.where((accepted.row_days == 1) & ~np.isnan(day_scale), day_scale, 1)
        return self.with_direct(HorizontalHours(ghi, dni, ghi, filled, coverage, day_scale), dni)

    def _tilted(self, step: Step, hours: HorizontalHours, plane: Plane) -> Floats:
        components = hours._asdict()
        known = ~np.isnan(hours.ghi + hours.dni)
        asked = known & self._high & (hours.ghi > 0)
        dim = known & ~asked & (hours.ghi + hours.dni > 0)
        values = np.where(known, 0.0, np.nan)
        values[dim] = on_plane("isotropic", self._for_steps(components, dim), plane)
        if asked.any():
            found = step.function(self._for_steps(components, asked), plane, **step.coefficients)
            values[asked] = np.maximum(found, 0)
        return values * self._lit_share(slice(None))

    def _lit_share(self, chosen: Mask | slice) -> Floats:
        """The share of each hour that its light falls in. Twilight takes the whole hour."""
        return np.where(self.daylight[chosen], self._sunlit[chosen], 1)

    def _for_steps(self, components: dict[str, Floats], chosen: Mask) -> Hours:
        """The chosen hours, with their irradiances as means over the sunlit part."""
        rows, share = np.flatnonzero(chosen), self._lit_share(chosen)
        unknown = np.full(len(rows), np.nan)
        return Hours(
            latitude_deg=self._station.latitude,
            longitude_deg=self._station.longitude,
            elevation_m=self._station.elevation,
            albedo=self._albedo[rows],
            **{name: self._columns[name][rows] for name in _SUN},
            **{
                name: components[name][rows] / share if name in components else unknown
                for name in ("ghi", "dni", "dhi")
            },
        )

    def _sum_by_day(self, by_hour: Floats) -> Floats:
        return np.bincount(self.day, by_hour, len(self._record.calendar)).astype(np.float64)

    def _course(self, channel: str) -> tuple[Floats, Floats]:
        """The channel's usual course by hour, and its sum by day."""
        if channel not in self._courses:
            by_hour = course(channel, self._station, self._columns)
            self._courses[channel] = by_hour, self._sum_by_day(by_hour)
        return self._courses[channel]

    def coverage(self, known: Mask, channel: str) -> Floats:
        """The share of the channel's usual course that each day's `known` hours hold."""
        by_hour, by_day = self._course(channel)
        return ratio(self._sum_by_day(by_hour * known), by_day, 1.0) * self._has_hours

    def daily(self, values: Floats, known: Mask, channel: str = "ghi") -> tuple[Floats, Floats]:
        """Each calendar day's MJ/m², or hours of sunshine, from its `known` hours; and coverage."""
        coverage = self.coverage(known, channel)
        total = self._sum_by_day(np.where(known, values, 0))
        return ratio(total * (1 if channel == "sunshine" else MJ_PER_WATT_HOUR), coverage), coverage
