"""Global radiation against each other instrument, day by day.

Each relation is the station's own, fitted or read off its data, so a site that no published
model suits looks as steady as any other.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.physics.monthly_tilt import sky_view
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.diagnosis.changes import LevelSeries, Sizes
from heliocheck.quality.diagnosis.sky import BRIGHT, Sky

LEAST_DAYS = 12
_HIGH_SUN_DEG = 18
_SEASONS_NEED_DAYS = 700  # in a shorter record a season cannot be told from a change
_CLEAREST_OF_DAYS = 15
_CLEAR_DIFFUSE = 0.12  # of the extraterrestrial
_SNOW_SWING = 0.06  # of a plane's radiation, beyond which snowy ground hides its level


@dataclass(frozen=True)
class Yardstick:
    """The logarithm of global over what `partner` implies; NaN on days that do not tell."""

    partner: str | None  # None: its own clearest days
    log_ratio: Floats
    coarseness: float = 1.0  # how much larger than usual a change must be to count

    @property
    def is_long_enough(self) -> bool:
        return bool((~np.isnan(self.log_ratio)).sum() >= LEAST_DAYS)

    def series(self) -> LevelSeries:
        day = np.flatnonzero(~np.isnan(self.log_ratio))
        return LevelSeries(day, self.log_ratio[day])


def _log(values: Floats, where: Mask) -> Floats:
    return np.log(np.where(where & (values > 0), values, np.nan))


def _without_pattern(case: Case, log_ratio: Floats, terms: list[Floats], sizes: Sizes) -> Floats:
    """Less its regression on `terms` and the season, fitted in turn with the levels."""
    day = np.flatnonzero(~np.isnan(log_ratio + sum(terms)))
    if len(day) < LEAST_DAYS:
        return np.full(len(log_ratio), np.nan)
    columns = [term[day] for term in terms]
    if day[-1] - day[0] >= _SEASONS_NEED_DAYS:
        season = 2 * np.pi * day / 365.25
        columns += [wave(turns * season) for wave in (np.cos, np.sin) for turns in (1, 2)]
    elif terms:
        columns.append(1 / case.daily().cos_zenith[day, 0])
    value, cuts = log_ratio[day], [0, len(day)]
    weight = np.ones(len(day))
    for fits_left in (2, 1, 0):
        eras = np.repeat(np.eye(len(cuts) - 1), np.diff(cuts), axis=0)
        design = np.column_stack([*columns, eras])
        fitted = np.linalg.lstsq(design * weight[:, None], value * weight)[0]
        left = value - design[:, : len(columns)] @ fitted[: len(columns)]
        if fits_left:
            series = LevelSeries(day, left)
            cuts = series.cuts(sizes)
            weight = 1 / np.sqrt(np.maximum(np.abs(left - series.levels(cuts)), 0.05))
    result = np.full(len(log_ratio), np.nan)
    result[day] = left
    return result


def yardsticks(case: Case, sizes: Sizes) -> Iterator[Yardstick]:
    daily = case.daily()
    if not daily.has("ghi"):
        return
    # A ten-day or monthly row is one observation, however many days it is spread over.
    once = (case.period == np.arange(len(case.calendar))) & daily.above(8)[:, 0]
    brightness = _log(ratio(daily["ghi"], daily.clear)[:, 0], once)
    shares = {"sunshine": case.sunshine_fraction}
    if not (case.hourly and case.hourly.has("dni")):
        shares["dni"] = ratio(daily["dni"], 0.65 * daily.normal)[:, 0]
    found = []
    for name, share in shares.items():
        sunny = share > np.where(case.period_days > 1, 0.05, 0.3)
        found.append(
            (
                name,
                np.where(sunny, brightness, np.nan),
                [share, _log(share, sunny)],
                1.0 if name == "sunshine" else 1.5,
            )
        )
    sky = case.hourly if case.hourly and case.hourly.has("ghi") else daily
    found += [
        (name, np.where(once, log_ratio, np.nan), [], coarseness)
        for name, log_ratio, coarseness in _direct_comparisons(case, sky)
    ]
    for name, log_ratio, terms, coarseness in found:
        log_ratio = _without_pattern(case, log_ratio, terms, sizes)
        if not np.isnan(log_ratio).all():
            if terms:  # a fitted relation has no level of its own
                log_ratio -= np.nanmedian(log_ratio)
            yield Yardstick(name, log_ratio, coarseness)
    if sky.is_hourly:
        index = np.where(sky.above(_HIGH_SUN_DEG), ratio(sky["ghi"], sky.clear), 0)
        brightness = _log(np.sort(np.nan_to_num(index), axis=1)[:, -3], once)
    yield Yardstick(None, _without_pattern(case, _clearest(brightness), [], sizes), 2.0)


def _clearest(brightness: Floats) -> Floats:
    """Only the brightest day of every fortnight."""
    padded = np.append(brightness, np.full(-len(brightness) % _CLEAREST_OF_DAYS, np.nan))
    blocks = padded.reshape(-1, _CLEAREST_OF_DAYS)
    best = (
        np.nan_to_num(blocks, nan=-np.inf).argmax(axis=1)
        + np.arange(len(blocks)) * _CLEAREST_OF_DAYS
    )
    known = (~np.isnan(blocks)).sum(axis=1)
    best = best[known > known.max() // 2]
    clearest = np.full(len(brightness), np.nan)
    clearest[best] = brightness[best]
    return clearest


def _direct_comparisons(case: Case, sky: Sky) -> Iterator[tuple[str, Floats, float]]:
    def compared(top: Floats, bottom: Floats, where: Mask) -> Floats:
        where = where & ~np.isnan(top + bottom)
        return _log(
            ratio(sky.total(top, where), sky.total(bottom, where)), sky.duration_h(where) >= 2
        )

    ghi, dhi, high = sky["ghi"], sky["dhi"], sky.above(_HIGH_SUN_DEG if sky.is_hourly else 8)
    if sky.has("dhi"):
        overcast = np.where(np.isnan(sky.direct), ghi < 0.22 * sky.top, sky.direct < 0.03 * ghi)
        yield "dhi", compared(ghi, dhi, high & overcast & (ghi > 30)), 1.0 if sky.is_hourly else 1.5
    if sky.is_hourly and sky.has("dni", "dhi"):
        yield "dni", compared(ghi, sky.direct + dhi, high & (sky.direct > 2 * dhi)), 1.0
    elif sky.is_hourly and sky.has("dni"):
        # The day's cleanest hour has the least diffuse, and that varies little.
        # Either instrument may show that the sun was out, as the other may be reading low.
        bright = (ghi > BRIGHT * sky.clear) & (sky.direct > 0.15 * sky.top)
        sunny = high & ((sky.direct > 0.35 * sky.top) | bright)
        cleanest = np.fmin.reduce(
            np.where(sunny, ratio(ghi, sky.direct + _CLEAR_DIFFUSE * sky.top), np.nan), axis=1
        )
        yield "dni", _log(cleanest, sky.duration_h(sunny) >= 3), 1.5
    for name, plane in sky.planes.items():
        least, most = sky.plane_range(name)
        ground = ghi * (1 - sky_view(plane.tilt))
        middle = (least + most - envelope.FRESH_SNOW_ALBEDO * ground) / 2 + 0.2 * ground
        snowy = (case.snow_is_credible & ~(case.snow_depth_cm == 0))[:, None] & (
            0.6 * ground > _SNOW_SWING * middle
        )
        # Where the sky's brightness matters little: the sun well in front of the plane.
        certain = (
            most - envelope.FRESH_SNOW_ALBEDO * ground < (1.3 if sky.is_hourly else 1.6) * least
        )
        measured_beam = sky.is_hourly and not np.isnan(sky.beam).all()
        yield (
            name,
            compared(middle, sky[name], high & certain & ~snowy & (ghi > 100)),
            1.0 if measured_beam else 1.4,
        )
