"""A sensor that loses the sun in the same part of the sky, day after day."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, ratio, runs
from heliocheck.channels import describe
from heliocheck.quality.diagnosis.case import Case, Span, days_of
from heliocheck.quality.diagnosis.sky import (
    BRIGHT,
    UNBROKEN_SUNSHINE,
    RadiationGrid,
    by_day_and_hour,
)
from heliocheck.quality.findings import Finding, Plot
from heliocheck.wording import percent

_LOWEST_SUN_DEG = 5
# Over a month the sun stands in nearly the same place at one hour of the day.
_WINDOW_DAYS = 31
_LEVEL_DAYS = 3 * _WINDOW_DAYS  # over which a sensor's unshaded level is taken
_SECTOR_GAP_DEG = 30
_LEAST_HOURS = 6
_MOST_POINTS = 600

# Another instrument has the sun if the beam is this share of global and of the extraterrestrial,
# or if the recorder saw it for this share of the hour. A plane must face it by this cosine.
_SUNNY_OF_GLOBAL, _SUNNY_OF_TOP, _STRONG_SUN_OF_TOP = 0.3, 0.15, 0.2
_FACING = 0.15
_LEAST_DIFFUSE = 0.05  # of the extraterrestrial
_HAZY = 0.7  # the lowest clear-sky index in an hour of unbroken sunshine
_SOUND = 1.12  # an unshaded plane reads up to this much over the least that any sky gives
_UNSHADED_QUANTILE, _CLEAR_DAY_QUANTILE = 0.75, 0.65


@dataclass(frozen=True)
class _Shadow:
    """An hour under `share` of what is expected, on `days` days and `usually` when sunny."""

    share: float
    days: int
    usually: float


_AGAINST_OTHERS = _Shadow(share=0.85, days=3, usually=0.6)
# With only the sensor's other hours to go by, cloud must be ruled out by a wider margin. And what
# shades a whole site, such as a mountain, is part of its climate unless the loss is large.
_ALONE = _Shadow(share=0.6, days=5, usually=0.8)
_LOSS_ALONE = 2.0  # times the threshold


def _nearby(hours: Mask) -> Floats:
    """How often this hour of the day is True within the window about each day."""
    total = np.cumsum(np.pad(hours, ((_WINDOW_DAYS // 2 + 1, _WINDOW_DAYS // 2), (0, 0))), axis=0)
    return total[_WINDOW_DAYS:] - total[:-_WINDOW_DAYS]


def _day_quantile(values: Floats, share: float) -> Floats:
    """Of each day's known values; NaN for a day with none."""
    known = (~np.isnan(values)).sum(axis=1, keepdims=True)
    return np.take_along_axis(
        np.sort(values, axis=1), np.rint(share * np.maximum(known - 1, 0)).astype(int), axis=1
    )


def _lower_bounds(sky: RadiationGrid, sunshine: Floats) -> Iterator[tuple[str, Floats]]:
    """Channels, with the least they should read while another instrument has the sun."""
    ghi, dhi, direct = sky["ghi"], sky["dhi"], sky.direct
    sunny = sky.beam_range()[0] > np.maximum(_SUNNY_OF_GLOBAL * ghi, _SUNNY_OF_TOP * sky.top)
    for name in sky.planes:
        yield (
            name,
            np.where(
                sunny & (sky.gain[name] * sky.cos_zenith > _FACING),
                sky.plane_range(name)[0],
                np.nan,
            ),
        )
    if sky.has("ghi") and (sky.has("dni") or sky.has("bhi")):
        yield (
            "ghi",
            np.where(
                direct > _STRONG_SUN_OF_TOP * sky.top,
                direct + np.where(np.isnan(dhi), _LEAST_DIFFUSE * sky.top, dhi),
                np.nan,
            ),
        )
    elif sky.has("ghi") and not np.isnan(sunshine).all():
        yield "ghi", np.where(sunshine > UNBROKEN_SUNSHINE, _HAZY * sky.clear, np.nan)
    if sky.has("ghi", "dhi", "dni"):
        yield (
            "dni",
            np.where(
                ghi - dhi > _STRONG_SUN_OF_TOP * sky.top, ratio(ghi - dhi, sky.cos_zenith), np.nan
            ),
        )


def shadows(case: Case) -> Iterator[Finding]:
    sky = case.hourly
    if sky is None:
        return
    threshold = case.thresholds.shading_loss
    reported = set()
    sunshine = by_day_and_hour(case.evidence.hours, "sunshine", case.calendar)
    for channel, least in _lower_bounds(sky, sunshine):
        share = np.where(sky.above(_LOWEST_SUN_DEG), ratio(sky[channel], least), np.nan)
        # A sensor that is low all day is dirty, covered or badly calibrated; a shadow moves on.
        usual = _day_quantile(share, _UNSHADED_QUANTILE)
        level = (
            pd.Series(usual[:, 0])
            .rolling(_LEVEL_DAYS, min_periods=1, center=True)
            .quantile(_UNSHADED_QUANTILE)
        )
        level = np.minimum(level.to_numpy()[:, None], _SOUND if channel in sky.planes else 1)
        best = _day_quantile(share, 1.0)
        share = np.where(
            best > _AGAINST_OTHERS.share * level, share / np.minimum(level, best), np.nan
        )
        shaded = _recurring(share, _AGAINST_OTHERS)
        for finding in _findings(
            case, sky, channel, shaded, least * level, threshold, "another instrument has the sun"
        ):
            reported.add(channel)
            yield finding
    if sky.has("ghi") and "ghi" not in reported:
        index = np.where(sky.above(2 * _LOWEST_SUN_DEG), ratio(sky["ghi"], sky.clear), np.nan)
        usual = _day_quantile(index, _CLEAR_DAY_QUANTILE)
        expected = np.where(usual > BRIGHT, usual * sky.clear, np.nan)
        shaded = _recurring(ratio(index * sky.clear, expected), _ALONE)
        yield from _findings(
            case,
            sky,
            "ghi",
            shaded,
            expected,
            _LOSS_ALONE * threshold,
            "the rest of the day is clear",
        )


def _sectors(bearing_deg: Floats) -> str:
    ordered = np.sort(bearing_deg)
    sectors = np.split(ordered % 360, np.flatnonzero(np.diff(ordered) > _SECTOR_GAP_DEG) + 1)
    return wording.listed(f"{sector[0]:.0f}° to {sector[-1] + 1:.0f}°" for sector in sectors)


def _recurring(share: Floats, shadow: _Shadow) -> Mask:
    short = share < shadow.share
    times = _nearby(short)
    return short & (times >= shadow.days) & (times >= shadow.usually * _nearby(~np.isnan(share)))


def _findings(
    case: Case,
    sky: RadiationGrid,
    channel: str,
    shaded: Mask,
    expected: Floats,
    threshold: float,
    although: str,
) -> Iterator[Finding]:
    """One for each run of months that lose more than `threshold`."""
    calendar, values = case.calendar, sky[channel]
    lost = calendar.sum_by_month(sky.total(expected - values, shaded))
    whole = lost + calendar.sum_by_month(sky.total(values, sky.top > 0))
    spoiled = (lost > threshold * whole) & (calendar.sum_by_month(sky.duration_h(shaded) > 0) > 1)
    for first, last in runs(spoiled):
        days = np.flatnonzero(
            (calendar.month_index >= first)
            & (calendar.month_index <= last)
            & sky.days_with(channel)
        )
        span: Span = (int(days[0]), int(days[-1]))
        own, hours = sky.on(days_of(span)), shaded[days_of(span)]
        if hours.sum() < _LEAST_HOURS:
            continue
        elevation = np.degrees(np.arcsin(own.cos_zenith))
        share = ratio(own[channel], expected[days_of(span)])
        shown = ~np.isnan(share) & own.above(_LOWEST_SUN_DEG)
        # Bearings are unwrapped about the equator's side, so that a range never spans the cut.
        cut = 0 if case.evidence.station.latitude >= 0 else 180
        bearing = (own.azimuth_deg - cut) % 360 - cut
        months = slice(first, last + 1)
        every = slice(None, None, int(shown.sum()) // _MOST_POINTS + 1)
        curves = {
            "shaded": np.where(hours, share, np.nan)[shown][every],
            "other sunny hours": np.where(hours, np.nan, share)[shown][every],
        }
        yield Finding(
            "shading",
            (channel,),
            *case.dates(span),
            "warning",
            f"Something shades {describe(channel)} with the sun below "
            f"{np.percentile(elevation[hours], 95):.0f}°, at azimuths {_sectors(bearing[hours])}.",
            "suspect",
            f"In {hours.sum()} hours, at the same times of day, it reads a median "
            f"{percent(np.median(share[hours]))} of what is expected although {although}. "
            f"That is at least {percent(lost[months].sum() / whole[months].sum())} of these "
            "months' radiation.",
            case.entry("exclude", [channel], span),
            Plot(
                bearing[shown][every],
                curves,
                "Reading ÷ expected",
                "The sun's azimuth (°)",
                tuple(curves),
            ),
        )
