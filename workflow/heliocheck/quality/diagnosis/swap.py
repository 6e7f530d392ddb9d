"""Two channels in each other's column: impossible as read, and consistent when exchanged."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case, Span, days_of, named
from heliocheck.quality.diagnosis.episodes import episodes, widened
from heliocheck.quality.diagnosis.sky import RadiationGrid
from heliocheck.quality.findings import Finding
from heliocheck.wording import percent

# Misfits are shares of the day's radiation. A day speaks for a swap if its misfit is above the
# first, and the exchange leaves less than the second, and less than that share of it.
_LEAST_MISFIT, _MOST_LEFT, _MOST_SHARE_LEFT = 0.06, 0.15, 0.4
_REFUTED = 0.03  # a day that the exchange makes worse by this much ends an episode
_THRESHOLD = 0.4  # the misfit that the exchange removes, summed over an episode's days
_BRIDGE_DAYS = 20  # under cloud a swap may not show
# Daily totals have many other ways to be odd, and a plane's the most.
_FEWEST_DAILY_ROWS, _FEWEST_DAILY_ROWS_OF_A_PLANE = 2, 10
_LOWEST_SUN_DEG, _HIGH_SUN_DEG = 5, 10
_DARK_DAY = 0.1  # clearness index: a darker day's misfit is a share of this

# What any sky allows, as shares of the extraterrestrial, with margins for offsets in W/m².
_MOST_GLOBAL, _GLOBAL_MARGIN = 0.9, 20.0
_MOST_DIFFUSE, _MOST_DAILY_DIFFUSE, _DIFFUSE_MARGIN = 0.55, 0.42, 10.0
_MOST_DIRECT, _DIRECT_POWER = 0.85, 0.2  # the form of BSRN's rare limit
_DEAD, _DEAD_MISFIT = 0.008, 0.2  # a dead sensor is no better in another column

# The other explanation: one of the two is just miscalibrated, by such a factor.
_FACTORS = (0.5, 0.6, 0.67, 0.8, 0.9, 1.12, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0)
_BOTH_WRONG = 0.03  # of the misfit, that must remain without the dimmer channel
_SUNNY_DNI_W_M2 = 350.0
# No swap, if as read the days miss those about them, or the sunshine, by under this share of what
# they do when exchanged.
_UNCHANGED = 0.7
# Diffuse over global in a swap is at least this many times larger above the first clearness
# index than below the second.
_WIDENS, _BRIGHT, _DULL = 1.4, 0.48, 0.38


def _misfit(sky: RadiationGrid) -> Floats:
    """By how many Wh/m² each day's channels overstep what physics allows them together."""
    ghi, dhi, direct, top = sky["ghi"], sky["dhi"], sky.direct, sky.top
    diffuse = np.where(np.isnan(dhi), ghi - direct, dhi)
    excesses = [
        ghi - _MOST_GLOBAL * top - _GLOBAL_MARGIN,
        diffuse - (_MOST_DIFFUSE if sky.is_hourly else _MOST_DAILY_DIFFUSE) * top - _DIFFUSE_MARGIN,
        sky["dni"] - _MOST_DIRECT * sky.normal * sky.cos_zenith**_DIRECT_POWER,
        dhi - ghi,
        np.fmax(direct, ghi - dhi) - envelope.most_beam(ghi, top),
        np.abs(ghi - direct - dhi),
    ]
    for name in ("ghi", "dhi", *sky.planes):
        excesses.append(_DEAD_MISFIT * top * ((sky[name] < _DEAD * top) & sky.above(_HIGH_SUN_DEG)))
    for name in sky.planes:
        least, most = sky.plane_range(name)
        excesses += [least - sky[name], sky[name] - most]
    return sky.total(np.fmax(excesses, 0).sum(axis=0), sky.above(_LOWEST_SUN_DEG))


def _exchanged(sky: RadiationGrid, pair: tuple[str, str]) -> RadiationGrid:
    one, other = pair
    both = ~np.isnan(sky[one] + sky[other])
    values = {
        one: np.where(both, sky[other], sky[one]),
        other: np.where(both, sky[one], sky[other]),
    }
    return replace(sky, values=sky.values | values)


def _only(sky: RadiationGrid, names: Iterable[str]) -> RadiationGrid:
    values = {name: sky[name] for name in names}
    return replace(
        sky, values=values, planes={name: own for name, own in sky.planes.items() if name in values}
    )


def swaps(case: Case) -> Iterator[Finding]:
    for sky in case.skies():
        taken = {name: np.zeros(len(case.calendar), dtype=bool) for name in sky.values}
        horizontal = [name for name in sky.values if name not in sky.planes]
        # A plane has a say only in its own swap, so that its faults hide no other.
        for pair in sorted(combinations(sky.values, 2), key=lambda pair: pair[1] in sky.planes):
            own = _only(sky, dict.fromkeys([*horizontal, *pair]))
            free = ~np.any([taken[name] for name in own.values], axis=0)
            for finding in _swaps(case, own, pair, free):
                for name in pair:
                    taken[name] |= finding.covers(case.calendar.day)
                yield finding


def _widens_with_brightness(sky: RadiationGrid) -> bool:
    """A dim pyranometer falls furthest below diffuse under cloud; a swapped one in the sun."""
    known = sky.above(_HIGH_SUN_DEG) & (sky["ghi"] > 0) & (sky["dhi"] > 0)
    clearness, excess = sky["dhi"][known] / sky.top[known], sky["dhi"][known] / sky["ghi"][known]
    bright, dull = excess[clearness > _BRIGHT], excess[clearness < _DULL]
    return min(len(bright), len(dull)) > 2 and bool(np.median(bright) > _WIDENS * np.median(dull))


def _a_factor_does_as_well(sky: RadiationGrid, pair: tuple[str, str]) -> bool:
    """On global or on a plane. Diffuse can be scaled to fit any dull global, so it is left out."""
    exchanged = _misfit(_exchanged(sky, pair)).sum()
    return any(
        _misfit(replace(sky, values=sky.values | {name: factor * sky[name]})).sum() <= exchanged
        for name in sky.values
        if name in sky.planes or (name == "ghi" and (name in pair or sky.planes))
        for factor in _FACTORS
    )


def _both_are_wrong(sky: RadiationGrid, pair: tuple[str, str]) -> bool:
    """Whether the brighter one is too bright by itself. If not, the other may just read low."""
    if pair == ("ghi", "dhi"):
        if _widens_with_brightness(sky):
            return True
    elif sky.is_hourly and _a_factor_does_as_well(sky, pair):
        return False
    # DNI runs another course through the day, so no scale makes it fit. But with nothing to add
    # up, a dim global passes for the DNI of a dull day: the sun must show in it.
    sun_shows = sky.has("ghi", "dni", "dhi") or (sky[pair[0]] > _SUNNY_DNI_W_M2).sum() > 1
    if sky.is_hourly and "dni" in pair and pair[1] not in sky.planes and sun_shows:
        return True
    dimmer = min(pair, key=lambda name: np.nansum(sky[name]))
    without = _only(sky, (name for name in sky.values if name != dimmer))
    if dimmer == "ghi":
        without.values["ghi"] = (
            sky.direct + sky["dhi"] if pair[1] in sky.planes else sky["ghi"] * np.nan
        )
    return bool(_misfit(without).sum() > _BOTH_WRONG * _misfit(sky).sum())


def _nothing_changed(sky: RadiationGrid, pair: tuple[str, str], span: Span) -> bool:
    """A swap inverts the ratio of the two. A plane that is otherwise wrong keeps its course."""
    both = ~np.isnan(sky[pair[0]] + sky[pair[1]]) & sky.above(_HIGH_SUN_DEG)
    near = np.zeros(len(both), dtype=bool)
    near[max(span[0] - _BRIDGE_DAYS, 0) : span[1] + _BRIDGE_DAYS + 1] = True
    near[days_of(span)] = False

    def log_ratio_by_hour(days: Mask | slice) -> Floats:
        one, other = (np.where(both, sky[name], 0)[days].sum(axis=0) for name in pair)
        return np.log(ratio(np.where(one > 0, one, np.nan), other))

    inside, outside = log_ratio_by_hour(days_of(span)), log_ratio_by_hour(near)
    as_read, exchanged = (np.nansum(np.abs(sign * inside - outside)) for sign in (1, -1))
    return pair[1] in sky.planes and bool(as_read < _UNCHANGED * exchanged)


def _sunshine_suits_global_as_read(case: Case, other: str, days: Ints) -> bool:
    implied = envelope.clearness_from_sunshine(case.sunshine_fraction[days])
    implied_mj_m2 = implied * case.calendar.extraterrestrial_mj_m2[days]
    as_read, exchanged = (np.abs(case.days[name][days] - implied_mj_m2) for name in ("ghi", other))
    return bool(np.nansum(as_read - _UNCHANGED * exchanged) < 0)


def _swaps(case: Case, sky: RadiationGrid, pair: tuple[str, str], free: Mask) -> Iterator[Finding]:
    lit = sky.above(_LOWEST_SUN_DEG)
    brighter = np.fmax(*(sky[name] for name in pair))
    size = np.maximum(sky.total(brighter, lit), _DARK_DAY * sky.total(sky.top, lit))
    as_read = np.where(free, ratio(_misfit(sky), size), 0)
    suspect = as_read > _LEAST_MISFIT
    if as_read[suspect].sum() < _THRESHOLD:
        return
    exchanged = ratio(_misfit(_exchanged(sky, pair)), size)
    mended = suspect & (exchanged < np.minimum(_MOST_SHARE_LEFT * as_read, _MOST_LEFT))
    sound = exchanged > as_read + _REFUTED
    fewest = _FEWEST_DAILY_ROWS_OF_A_PLANE if pair[1] in sky.planes else _FEWEST_DAILY_ROWS
    for span in episodes(mended, sound, _BRIDGE_DAYS):
        days = np.flatnonzero(mended[days_of(span)]) + span[0]
        enough = sky.is_hourly or len(set(case.period[days])) >= fewest
        if not enough or (as_read - exchanged)[days].sum() < _THRESHOLD:
            continue
        if not _both_are_wrong(sky.on(days), pair) or _nothing_changed(sky, pair, span):
            continue
        if pair[0] == "ghi" and _sunshine_suits_global_as_read(case, pair[1], days):
            continue
        span = widened(span, sky.days_with(pair[0]) & sky.days_with(pair[1]), sound | mended)
        yield Finding(
            "swap",
            pair,
            *case.dates(span),
            "error",
            f"{named(pair)} look swapped. Declare the swap to bring these days back.",
            "invalid",
            f"As read, {percent(min(as_read[days].mean(), 1))} of the radiation on "
            f"{wording.count(len(days), 'day')} is physically impossible; exchanged, "
            f"{percent(exchanged[days].mean())}.",
            case.entry("swap", pair, span),
        )
