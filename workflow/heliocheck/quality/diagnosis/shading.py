"""A sensor that loses the sun in the same part of the sky, day after day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, ratio, runs
from heliocheck.channels import describe
from heliocheck.quality.diagnosis.case import Case, Span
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
# With only the sensor's other hours to go by, cloud must be ruled out by a wider margin.
_ALONE = _Shadow(share=0.6, days=5, usually=0.8)
_LOSS_ALONE = 2.0  # times the threshold
_PLACE_DEG = 3  # the sun is in the same place within a square of this side
_MOSTLY = 2 / 3  # more than the ragged edge of a lasting shadow gives
_TERRAIN_WIDTH_DEG = 70  # of the compass; shade that spans more is no single mast, tree or building
_TERRAIN_HEIGHT_DEG = 35  # loose ground lies no steeper, so few horizons are higher


@dataclass(frozen=True)
class _Shade:
    """One channel's shaded hours, with a row for each day and a column for each hour."""

    channel: str
    hours: Mask
    expected: Floats  # W/m² without the shade
    although: str  # how the sun is known to have been out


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
        shade = _Shade(channel, shaded, least * level, "another instrument has the sun")
        for months in _spoiled_months(case, sky, shade, threshold):
            reported.add(channel)
            yield _finding(case, sky, shade, months)
    if sky.has("ghi") and "ghi" not in reported:
        yield from _shadows_on_the_site(case, sky, _LOSS_ALONE * threshold)


def _shadows_on_the_site(case: Case, sky: RadiationGrid, threshold: float) -> Iterator[Finding]:
    """Shade on global that no other instrument escapes.

    If it is always there it belongs to the site, whose light the sensor then measures truly.
    """
    index = np.where(sky.above(2 * _LOWEST_SUN_DEG), ratio(sky["ghi"], sky.clear), np.nan)
    usual = _day_quantile(index, _CLEAR_DAY_QUANTILE)
    expected = np.where(usual > BRIGHT, usual * sky.clear, np.nan)
    share = ratio(index * sky.clear, expected)
    shade = _Shade("ghi", _recurring(share, _ALONE), expected, "the rest of the day is clear")
    under_the_horizon = np.zeros(len(case.calendar.months), dtype=bool)
    for months in _spoiled_months(case, sky, shade, threshold):
        hours = shade.hours & months[case.calendar.month_index, None]
        if _is_always_there(case, sky, hours, share):
            under_the_horizon |= months
        else:
            yield _finding(case, sky, shade, months)
    if not under_the_horizon.any():
        return
    finding = _finding(case, sky, shade, under_the_horizon)
    hours = shade.hours & under_the_horizon[case.calendar.month_index, None]
    if _looks_like_terrain(case, sky, hours):
        finding = replace(finding, severity="info")
        cause = "It is as wide, low and lasting as terrain, which is part of the site"
    else:
        cause = "It is always there, and is taken as part of the site"
    message = f"{finding.message} {cause}. The months count, but an open site nearby gets more."
    yield replace(finding, message=message, effect="none", suggestion=None, correction=None)


def _looks_like_terrain(case: Case, sky: RadiationGrid, shaded: Mask) -> bool:
    """Whether the shade is wide and low, leaving aside a few hours elsewhere in the sky."""
    width_deg = np.ptp(np.percentile(_bearing_deg(case, sky)[shaded], [5, 95]))
    height_deg = np.degrees(np.arcsin(np.percentile(sky.cos_zenith[shaded], 95)))
    return bool(width_deg >= _TERRAIN_WIDTH_DEG and height_deg <= _TERRAIN_HEIGHT_DEG)


def _is_always_there(case: Case, sky: RadiationGrid, shaded: Mask, share: Floats) -> bool:
    """Whether the sun never shines from where these hours lost it.

    It passes each place once between two solstices, so leaves and new buildings show as a half
    year in which those places are mostly bright.
    """
    elevation_deg = np.degrees(np.arcsin(sky.cos_zenith))
    place = 100 * (sky.azimuth_deg // _PLACE_DEG) + elevation_deg // _PLACE_DEG
    there = np.isin(place, place[shaded]) & ~np.isnan(share)
    rising = np.diff(case.calendar.declination_deg) > 0
    half_year = np.cumsum(np.append([False, False], rising[1:] != rising[:-1]))
    seen, bright = (
        np.bincount(half_year, hours.sum(axis=1))
        for hours in (there, there & (share > _AGAINST_OTHERS.share))
    )
    return not ((seen >= _LEAST_HOURS) & (bright > _MOSTLY * seen)).any()


def _bearing_deg(case: Case, sky: RadiationGrid) -> Floats:
    """The sun's azimuth, unwrapped about the equator's side so that no range spans the cut."""
    cut = 0 if case.evidence.station.latitude >= 0 else 180
    return (sky.azimuth_deg - cut) % 360 - cut


def _sectors(bearing_deg: Floats) -> str:
    ordered = np.sort(bearing_deg)
    sectors = np.split(ordered % 360, np.flatnonzero(np.diff(ordered) > _SECTOR_GAP_DEG) + 1)
    return wording.listed(f"{sector[0]:.0f}° to {sector[-1] + 1:.0f}°" for sector in sectors)


def _recurring(share: Floats, shadow: _Shadow) -> Mask:
    short = share < shadow.share
    times = _nearby(short)
    return short & (times >= shadow.days) & (times >= shadow.usually * _nearby(~np.isnan(share)))


def _lost_and_whole(case: Case, sky: RadiationGrid, shade: _Shade) -> tuple[Floats, Floats]:
    """Each month's Wh/m²: what the shade took, and what the sensor would have read without it."""
    values, by_month = sky[shade.channel], case.calendar.sum_by_month
    lost = by_month(sky.total(shade.expected - values, shade.hours))
    return lost, lost + by_month(sky.total(values, sky.top > 0))


def _spoiled_months(
    case: Case, sky: RadiationGrid, shade: _Shade, threshold: float
) -> Iterator[Mask]:
    """Each run of months that lose more than the share `threshold`."""
    lost, whole = _lost_and_whole(case, sky, shade)
    hours_a_day, by_month = shade.hours.sum(axis=1), case.calendar.sum_by_month
    month = np.arange(len(lost))
    for first, last in runs((lost > threshold * whole) & (by_month(hours_a_day > 0) > 1)):
        months = (month >= first) & (month <= last)
        if by_month(hours_a_day)[months].sum() >= _LEAST_HOURS:
            yield months


def _finding(case: Case, sky: RadiationGrid, shade: _Shade, months: Mask) -> Finding:
    """The finding that makes these months suspect."""
    days = np.flatnonzero(months[case.calendar.month_index] & sky.days_with(shade.channel))
    span: Span = (int(days[0]), int(days[-1]))
    part, hours = sky.on(days), shade.hours[days]
    lost, whole = (total[months].sum() for total in _lost_and_whole(case, sky, shade))
    elevation = np.degrees(np.arcsin(part.cos_zenith))
    share = ratio(part[shade.channel], shade.expected[days])
    shown = ~np.isnan(share) & part.above(_LOWEST_SUN_DEG)
    bearing = _bearing_deg(case, part)
    every = slice(None, None, int(shown.sum()) // _MOST_POINTS + 1)
    curves = {
        "shaded": np.where(hours, share, np.nan)[shown][every],
        "other sunny hours": np.where(hours, np.nan, share)[shown][every],
    }
    return Finding(
        "shading",
        (shade.channel,),
        *case.dates(span),
        "warning",
        f"Something shades {describe(shade.channel)} with the sun below "
        f"{np.percentile(elevation[hours], 95):.0f}°, at azimuths {_sectors(bearing[hours])}.",
        "suspect",
        f"In {hours.sum()} hours, at the same times of day, it reads a median "
        f"{percent(np.median(share[hours]))} of what is expected although {shade.although}. "
        f"That is at least {percent(lost / whole)} of the radiation of "
        f"{wording.count(int(months.sum()), 'month')}.",
        case.entry("exclude", [shade.channel], span),
        Plot(
            bearing[shown][every],
            curves,
            "Reading ÷ expected",
            "The sun's azimuth (°)",
            tuple(curves),
        ),
        correction=float(lost / (whole - lost)),
    )
