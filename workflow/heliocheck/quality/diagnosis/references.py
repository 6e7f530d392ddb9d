"""Global radiation against a reference series from each other instrument, day by day.

This is the ratio series of homogenisation. Each relation is the station's own, fitted or read off
its data, so a site that no published model suits looks as steady as any other.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.diagnosis.changepoints import LevelSeries, Sizes
from heliocheck.quality.diagnosis.plausible import CLOUDLESS
from heliocheck.quality.diagnosis.sky import (
    BRIGHT,
    LOWEST_DAILY_SUN_DEG,
    UNBROKEN_SUNSHINE,
    RadiationGrid,
    by_day_and_hour,
)
from heliocheck.records.calendar import DAYS_PER_YEAR

_FEWEST_DAYS = 12
_SEASONS_NEED_DAYS = 700  # in a shorter record a season cannot be told from a change
_REFITS = 2
_LEAST_SCATTER = 0.05  # residuals within this weigh alike, as in Huber's loss
_NOISY_BELOW_COS_ZENITH = 0.4  # a day's mean; under a lower sun, haze moves every ratio more

# How much larger than the thresholds a change must be, by how much the weather moves the reference.
_DIRECT, _MODELLED, _FROM_TOTALS, _HAZY = 1.0, 1.2, 1.5, 2.0

_SUNNY_DAY, _SUNNY_MONTH = 0.3, 0.05  # sunshine fraction; on duller days cloud depth decides
_CLEAREST_OF_DAYS = {True: 15, False: 20}  # by whether there are hours, which are oftener clear
_CLEAREST_HOUR = 3  # the brightest two may be lifted by the edges of clouds
_HIGH_SUN_DEG = 18  # below this, cosine errors differ from sensor to sensor
_LEAST_H, _LEAST_SUNNY_H = 2, 3
# Overcast: this clearness index at most, or this direct share, and global above this many W/m².
_OVERCAST_CLEARNESS, _OVERCAST_BEAM, _OVERCAST_LEAST_W_M2 = 0.22, 0.03, 30.0
_MOSTLY_DIRECT = 2.0  # times the diffuse
# Shares of the extraterrestrial: a strong beam, a beam under a bright sky, and clean air's diffuse.
_STRONG_BEAM, _SOME_BEAM, _CLEAR_DIFFUSE = 0.35, 0.15, 0.12
_ALBEDO, _SNOW_ALBEDO = 0.2, 0.8
_SNOW_SWING = 0.06  # of a plane's radiation, beyond which snowy ground hides its level
# A plane tells its level where the brightest sky gives it at most this multiple of the dimmest.
_NARROW_HOURLY, _NARROW_DAILY = 1.3, 1.6
_PLANE_LEAST_W_M2 = 100.0


@dataclass(frozen=True)
class RatioSeries:
    """The logarithm of global over what `reference` implies; NaN on days that do not tell."""

    reference: str | None  # None: its own clearest days, against a cloudless sky
    log_ratio: Floats
    noisiness: Floats
    tolerance: float

    @property
    def is_long_enough(self) -> bool:
        return bool((~np.isnan(self.log_ratio)).sum() >= _FEWEST_DAYS)

    def series(self) -> LevelSeries:
        day = np.flatnonzero(~np.isnan(self.log_ratio))
        return LevelSeries(day, self.log_ratio[day], self.noisiness[day])


def sizes_of(case: Case, tolerance: float) -> Sizes:
    shares = (case.thresholds.level_step, case.thresholds.level_excursion, case.thresholds.drift)
    return Sizes(*(tolerance * float(np.log1p(share)) for share in shares))


def _log(values: Floats, where: Mask) -> Floats:
    return np.log(np.where(where & (values > 0), values, np.nan))


def _adjusted(
    case: Case,
    daily: RadiationGrid,
    reference: str | None,
    log_ratio: Floats,
    terms: list[Floats],
    tolerance: float,
) -> RatioSeries:
    """Less its regression on `terms` and the season, which is fitted in turn with the changes."""
    cos_zenith = daily.cos_zenith[:, 0]
    noisiness = np.sqrt(np.maximum(ratio(_NOISY_BELOW_COS_ZENITH, cos_zenith, 1.0), 1))
    noisiness = noisiness if terms or not reference else np.ones(len(noisiness))
    day = np.flatnonzero(~np.isnan(log_ratio + sum(terms)))
    result = RatioSeries(reference, np.full(len(log_ratio), np.nan), noisiness, tolerance)
    if len(day) < _FEWEST_DAYS:
        return result
    columns = [term[day] for term in terms]
    if day[-1] - day[0] >= _SEASONS_NEED_DAYS:
        season = 2 * np.pi * day / DAYS_PER_YEAR
        columns += [wave(turns * season) for wave in (np.cos, np.sin) for turns in (1, 2)]
    elif terms or tolerance > _DIRECT:
        air_mass = 1 / cos_zenith[day]
        columns.append(air_mass - np.median(air_mass))
    value, weight = log_ratio[day], np.ones(len(day))
    # A straight line stands in for the changes at first, so that the season takes up none of them.
    changes: list[Floats] = [(day - day.mean()) / np.ptp(day)]
    for refits_left in range(_REFITS if columns else 0, -1, -1):
        design = np.column_stack([*columns, *changes, np.ones(len(day))])
        fitted = np.linalg.lstsq(design * weight[:, None], value * weight)[0]
        result.log_ratio[day] = value - design[:, : len(columns)] @ fitted[: len(columns)]
        if refits_left:
            found = result.series().changes(sizes_of(case, tolerance))
            changes = [change.shape(day) for change in found]
            left = result.log_ratio[day] - sum(one.size * one.shape(day) for one in found)
            weight = 1 / np.sqrt(np.maximum(np.abs(left - np.median(left)), _LEAST_SCATTER))
    if terms:  # a fitted relation has no level of its own
        result.log_ratio[day] -= np.median(result.log_ratio[day])
    return result


def ratio_series(case: Case) -> Iterator[RatioSeries]:
    daily = case.daily()
    if not daily.has("ghi"):
        return
    once = case.starts_a_row & daily.above(LOWEST_DAILY_SUN_DEG)[:, 0]
    # Haurwitz's sky knows nothing of the Earth's distance.
    distance = case.calendar.normal_w_m2 / case.calendar.normal_w_m2.mean()
    brightness = _log(ratio(daily["ghi"], daily.clear)[:, 0] / distance, once)
    shares = {"sunshine": (case.sunshine_fraction, _DIRECT)}
    if not (case.hourly and case.hourly.has("dni")):
        shares["dni"] = ratio(daily["dni"], CLOUDLESS["dni"] * daily.normal)[:, 0], _FROM_TOTALS
    for name, (share, tolerance) in shares.items():
        sunny = share > np.where(case.period_days > 1, _SUNNY_MONTH, _SUNNY_DAY)
        terms = [share, _log(share, sunny)]
        yield _adjusted(case, daily, name, np.where(sunny, brightness, np.nan), terms, tolerance)
    sky = case.hourly if case.hourly and case.hourly.has("ghi") else daily
    for name, log_ratio, tolerance in (*_from_parts(sky), *_from_planes(case, sky)):
        yield _adjusted(case, daily, name, np.where(once, log_ratio, np.nan), [], tolerance)
    if sky.is_hourly:
        index = np.where(_high(sky), ratio(sky["ghi"], sky.clear), np.nan) / distance[:, None]
        brightness = _log(np.sort(np.nan_to_num(index), axis=1)[:, -_CLEAREST_HOUR], once)
    clear = _clearest(brightness, _CLEAREST_OF_DAYS[sky.is_hourly])
    # In a single year, that spring is clearer than autumn cannot be told from a drift.
    years = (~np.isnan(brightness)).sum() >= _SEASONS_NEED_DAYS / 2
    tolerance = _MODELLED if sky.is_hourly and years else _FROM_TOTALS
    if sky.is_hourly and "sunshine" in case.days:  # a recorder picks out many more clear hours
        sunny = by_day_and_hour(case.evidence.hours, "sunshine", case.calendar) >= UNBROKEN_SUNSHINE
        in_sun = _compared(sky, sky["ghi"], sky.clear * distance[:, None], sunny)
        if (~np.isnan(in_sun)).sum() > (~np.isnan(clear)).sum():
            clear, tolerance = in_sun, _MODELLED
    yield _adjusted(case, daily, None, clear, [], tolerance)


def _clearest(brightness: Floats, days: int) -> Floats:
    """Only the brightest of every so many days."""
    padded = np.append(brightness, np.full(-len(brightness) % days, np.nan))
    blocks = padded.reshape(-1, days)
    best = np.nan_to_num(blocks, nan=-np.inf).argmax(axis=1)
    best += np.arange(len(blocks)) * days
    known = (~np.isnan(blocks)).sum(axis=1)
    best = best[known > known.max() // 2]
    clearest = np.full(len(brightness), np.nan)
    clearest[best] = brightness[best]
    return clearest


def _compared(sky: RadiationGrid, top: Floats, bottom: Floats, where: Mask) -> Floats:
    where = where & ~np.isnan(top + bottom) & _high(sky)
    return _log(
        ratio(sky.total(top, where), sky.total(bottom, where)), sky.duration_h(where) >= _LEAST_H
    )


def _high(sky: RadiationGrid) -> Mask:
    return sky.above(_HIGH_SUN_DEG if sky.is_hourly else LOWEST_DAILY_SUN_DEG)


def _from_parts(sky: RadiationGrid) -> Iterator[tuple[str, Floats, float]]:
    ghi, dhi, direct = sky["ghi"], sky["dhi"], sky.direct
    if sky.has("dhi"):
        overcast = np.where(
            np.isnan(direct), ghi < _OVERCAST_CLEARNESS * sky.top, direct < _OVERCAST_BEAM * ghi
        )
        compared = _compared(sky, ghi, dhi, overcast & (ghi > _OVERCAST_LEAST_W_M2))
        yield "dhi", compared, _DIRECT if sky.is_hourly else _FROM_TOTALS
    if sky.is_hourly and sky.has("dni", "dhi"):
        yield "dni", _compared(sky, ghi, direct + dhi, direct > _MOSTLY_DIRECT * dhi), _DIRECT
    elif sky.is_hourly and sky.has("dni"):
        # The day's cleanest hour has the least diffuse, and that varies little.
        # Either instrument may show that the sun was out, as the other may be reading low.
        bright = (ghi > BRIGHT * sky.clear) & (direct > _SOME_BEAM * sky.top)
        sunny = _high(sky) & ((direct > _STRONG_BEAM * sky.top) | bright)
        share = np.where(sunny, ratio(ghi, direct + _CLEAR_DIFFUSE * sky.top), np.nan)
        cleanest = np.fmin.reduce(share, axis=1)
        yield "dni", _log(cleanest, sky.duration_h(sunny) >= _LEAST_SUNNY_H), _HAZY


def _from_planes(case: Case, sky: RadiationGrid) -> Iterator[tuple[str, Floats, float]]:
    ghi = sky["ghi"]
    may_lie = (case.snow_is_possible & ~(case.snow_depth_cm == 0))[:, None]
    for name, plane in sky.planes.items():
        least, most = sky.plane_range(name)
        ground = ghi * plane.ground_view
        most = most - envelope.FRESH_SNOW_ALBEDO * ground
        middle = (least + most) / 2 + _ALBEDO * ground
        snowy = may_lie & ((_SNOW_ALBEDO - _ALBEDO) * ground > _SNOW_SWING * middle)
        narrow = most < (_NARROW_HOURLY if sky.is_hourly else _NARROW_DAILY) * least
        measured_beam = sky.is_hourly and not np.isnan(sky.beam).all()
        compared = _compared(sky, middle, sky[name], narrow & ~snowy & (ghi > _PLANE_LEAST_W_M2))
        yield name, compared, _DIRECT if measured_beam else _MODELLED
