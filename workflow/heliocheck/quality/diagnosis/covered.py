"""A sensor that reads far less than the others allow: snow or frost, where that is possible."""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats, ratio
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.closure import unexplained
from heliocheck.quality.diagnosis.episodes import episodes
from heliocheck.quality.diagnosis.sky import RadiationGrid
from heliocheck.quality.findings import Finding
from heliocheck.wording import percent

_LOWEST_SUN_DEG = 5
_LEAST_W_M2 = 25.0  # of a lower bound, for a shortfall to be more than an offset
_LEAST_H = 2
# Shares of a day's radiation that must be missing: to start an episode, and to prolong one.
_DAY_LOST, _DAY_DIMMED = 0.3, 0.15
_BRIDGE_DAYS = 3
_DARK = 0.35  # clearness index: a covered pyranometer sees a dark sky
_SUNNY_DAY = 0.3  # sunshine fraction from which a day must have some brightness
_CLEAR_SKY_OVER_TOP = 1.2  # turns a clearness index into a low share of the cloudless sky
_SUN_BEHIND_THE_PLANE = 0.7  # a day's sun may all have come while it was
_NOON_OVER_MEAN = 2.0  # the most that cos z at noon exceeds its daylight mean
_LONGEST_SNOW_DAYS = 60
_SAME_FAULT_DAYS = 120  # a sensor that fails without snow so soon has another fault


def _least_global(case: Case, sky: RadiationGrid) -> Floats:
    ghi, direct, dhi = sky["ghi"], sky.direct, sky["dhi"]
    bounds = [np.fmax(direct, 0) + np.fmax(dhi, 0)]
    by_planes = []
    for name, plane in sky.planes.items():
        # Even if all of the plane's light were direct, the horizontal would get this much.
        any_beam = (np.zeros(1), np.ones(1))
        most_gain = envelope.plane_range(np.ones(1), any_beam, sky.gain[name], plane)[1]
        under_cloud = (
            ghi * ratio(sky[name], sky.plane_range(name)[1]) * (sky[name] < _DARK * sky.top)
        )
        by_planes.append(np.nan_to_num(np.fmax(sky[name] / most_gain, under_cloud)))
    if by_planes:  # where there are several, one alone may be the wrong one
        least = np.sort(by_planes, axis=0)[-2 if len(by_planes) > 2 else -1]
        bounds.append(np.where(np.isnan(direct + dhi), least, np.nan))
    if not sky.is_hourly:
        fraction = case.sunshine_fraction[:, None]
        least = _CLEAR_SKY_OVER_TOP * envelope.clearness_from_sunshine(fraction) * sky.clear
        bounds.append(np.where((fraction > _SUNNY_DAY) & ~sky.beam_is_seen, least, np.nan))
    bound = np.fmax.reduce(bounds)
    return np.where((ghi < _DARK * sky.top) | (ghi >= bound), bound, np.nan)


def _least_diffuse(sky: RadiationGrid) -> Floats:
    ghi, direct = sky["ghi"], sky.direct
    if not sky.is_hourly:  # a day's DNI may all have come about noon
        direct = np.where(np.isnan(sky["bhi"]), _NOON_OVER_MEAN * direct, sky["bhi"])
    direct = np.where(np.isnan(direct), envelope.most_beam(ghi, sky.top), direct)
    return np.where(ghi < _DARK * sky.top, ghi - direct, np.nan)


def _lower_bounds(case: Case, sky: RadiationGrid) -> Iterator[tuple[str, Floats]]:
    """The least that each sensor should read, given the others."""
    if sky.has("ghi"):
        yield "ghi", _least_global(case, sky)
    for name in sky.planes:
        yield name, sky.plane_range(name)[0] * (1 if sky.is_hourly else _SUN_BEHIND_THE_PLANE)
    if sky.has("dhi"):
        yield "dhi", _least_diffuse(sky)


def covered_sensors(case: Case) -> Iterator[Finding]:
    skies = list(case.skies())
    if case.hourly and "sunshine" in case.days and len(skies) == 1:
        skies.append(case.daily())
    reported = {name: np.zeros(len(case.calendar), dtype=bool) for name in case.days}
    found: list[tuple[str, Span, float]] = []
    for sky in skies:
        for channel, least in _lower_bounds(case, sky):
            values, lit = sky[channel], sky.above(_LOWEST_SUN_DEG)
            tested = lit & (least > _LEAST_W_M2) & ~np.isnan(values) & ~reported[channel][:, None]
            short = tested & (values < case.thresholds.covered_share * least)
            due = sky.total(np.fmax(least, values), lit)
            lost = sky.total(least - values, short) > _DAY_LOST * due
            lost &= sky.duration_h(short) >= _LEAST_H
            dimmed = sky.total(least - values, tested) > _DAY_DIMMED * due
            sound = reported[channel] | (sky.total(values - least, tested) > 0)
            for span in episodes(lost | dimmed, sound, _BRIDGE_DAYS):
                if lost[days := days_of(span)].any():
                    reported[channel][days] = True
                    read, expected = (sky.total(own, short)[days].sum() for own in (values, least))
                    found.append((channel, span, read / expected))
    for channel, span, share in found:
        near = slice(max(span[0] - _SAME_FAULT_DAYS, 0), span[1] + _SAME_FAULT_DAYS + 1)
        without_snow = (reported[channel] & ~case.snow_is_possible)[near].any()
        yield _finding(
            case, channel, span, share, not without_snow and length(span) <= _LONGEST_SNOW_DAYS
        )


def _finding(case: Case, channel: str, span: Span, share: float, may_be_snow: bool) -> Finding:
    evidence = f"It reads {percent(share)} of the least that the other instruments imply."
    if not may_be_snow:
        message = f"{named([channel])} is far too low for what the other instruments saw."
        return unexplained(case, "disagreement", (channel,), span, message, evidence)
    cause = "Snow or frost on the sensor would do this, and so would a loose wire."
    if (depth_cm := np.fmax.reduce(case.snow_depth_cm[days_of(span)])) > 0:
        cause = "There was probably snow on the sensor."
        evidence += f" Up to {depth_cm:.0f} cm of snow lay."
    return Finding(
        "snow",
        (channel,),
        *case.dates(span),
        "warning",
        f"{named([channel])} is far too low. {cause}",
        "invalid",
        evidence,
        case.entry("exclude", [channel], span),
    )
