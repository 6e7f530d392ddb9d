"""Channels that contradict each other, where no detector could say why."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import MJ_PER_WATT_HOUR
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.episodes import episodes
from heliocheck.quality.diagnosis.sky import LOWEST_DAILY_SUN_DEG, RadiationGrid
from heliocheck.quality.findings import Effect, Finding
from heliocheck.wording import percent

_LOWEST_SUN_DEG = 10  # below this, cosine errors outweigh a disagreement
_LEAST_H = 3
_LEAST_ERROR_W_M2 = 15.0  # the sum of three sensors' offsets
_CLOSES = 1 / 3  # of the threshold: a day that ends an episode
_BRIDGE_DAYS = 10
# Beyond this it is how the station measures. Leaving it all out is for its owner to decide.
_LONGEST_EXCLUSION_DAYS = 60

# Ratios of a day's totals: above the first two channels contradict each other, below the second
# they plainly do not.
_DIFFUSE_OVER_GLOBAL = (1.15, 0.9)
_DIRECT_OVER_GLOBAL = (1.05, 0.95)
_PLANE_OVER_ITS_MOST = (1.25, 1.0)
_SUNNY_DIRECT_SHARE = 0.5  # only a sunny day can clear a pyrheliometer
# No sunless day is brighter than this clearness index, or than that over snow, which beyond this
# latitude may lie unreported.
_SUNLESS_CLEARNESS, _SUNLESS_OVER_SNOW, _SNOWY_LATITUDE = 0.6, 0.75, 60
_WORKING_RECORDER = 0.3  # sunshine fraction


@dataclass(frozen=True)
class Contradiction:
    channels: tuple[str, ...]  # the one that is wrong, or those among which it is
    faulty: Mask
    sound: Mask
    message: str
    test: str
    # How far apart they are each day, in MJ/m², where it is not known which is wrong.
    discrepancy: Floats | None = None
    fewest_days_to_blame: int = 1


def unexplained(
    case: Case,
    kind: str,
    channels: tuple[str, ...],
    span: Span,
    message: str,
    evidence: str,
    effect: Effect = "invalid",
) -> Finding:
    lasting = length(span) > _LONGEST_EXCLUSION_DAYS or case.is_most_of(channels[0], length(span))
    kept = lasting or effect == "flagged"
    return Finding(
        kind,
        channels,
        *case.dates(span),
        "warning" if length(span) > 1 else "info",
        f"{message} Cause unknown." + " The data are kept unless you exclude them." * kept,
        "none" if lasting else effect,
        evidence,
        case.entry("exclude", channels, span),
    )


def _findings(case: Case, kind: str, found: Contradiction) -> Iterator[Finding]:
    sound = found.sound | case.explained[found.channels[0]]
    for span in episodes(found.faulty, sound, _BRIDGE_DAYS):
        days = wording.count(int(found.faulty[days_of(span)].sum()), "day")
        effect = _effect(case, found, span)
        evidence = f"{found.test} on {days}."
        yield unexplained(case, kind, found.channels, span, found.message, evidence, effect)


def _effect(case: Case, found: Contradiction, span: Span) -> Effect:
    """Where any of them may be the wrong one, all are kept, unless that could spoil a month."""
    if found.discrepancy is None:
        return "invalid" if length(span) >= found.fewest_days_to_blame else "flagged"
    apart = np.zeros(len(case.calendar))
    apart[days_of(span)] = np.abs(np.nan_to_num(found.discrepancy[days_of(span)]))
    total = case.calendar.sum_by_month(np.nan_to_num(case.days["ghi"]))
    spoils = case.calendar.sum_by_month(apart) > case.evidence.quality.month_shift * total
    return "suspect" if spoils.any() else "flagged"


def closures(case: Case) -> Iterator[Finding]:
    threshold = case.thresholds.closure_error
    for sky in case.skies():
        direct = "dni" if sky.has("dni") and sky.is_hourly else "bhi"
        if not sky.has("ghi", direct, "dhi"):
            continue
        ghi = sky["ghi"]
        excess = (sky.direct if direct == "dni" else sky["bhi"]) + sky["dhi"] - ghi
        tested = sky.above(_LOWEST_SUN_DEG) & ~np.isnan(excess)
        tested &= ghi > case.evidence.quality.limits.compared_from_w_m2
        failed = tested & (np.abs(excess) > np.maximum(threshold * ghi, _LEAST_ERROR_W_M2))
        error = np.abs(ratio(sky.total(excess, tested), sky.total(ghi, tested)))
        found = Contradiction(
            ("ghi", direct, "dhi"),
            (error > threshold) & (sky.duration_h(failed) >= _LEAST_H),
            error < _CLOSES * threshold,
            "Direct and diffuse do not add up to global.",
            f"Their sum misses it by over {percent(threshold)}",
            sky.total(excess, tested) * MJ_PER_WATT_HOUR,
        )
        yield from _findings(case, "closure", found)


def disagreements(case: Case) -> Iterator[Finding]:
    daily = case.daily()
    lit = daily["ghi"][:, 0] > case.evidence.quality.limits.compared_from_w_m2 / 2
    for found in (
        *_parts_above_global(case, daily, lit),
        *_bright_planes(case, lit),
        *_sunless(case, daily),
    ):
        yield from _findings(case, "disagreement", found)


def _parts_above_global(case: Case, daily: RadiationGrid, lit: Mask) -> Iterator[Contradiction]:
    if daily.has("ghi", "dhi"):
        share = np.where(lit, ratio(daily["dhi"], daily["ghi"])[:, 0], np.nan)
        above, below = _DIFFUSE_OVER_GLOBAL
        yield Contradiction(
            ("ghi", "dhi"),
            share > above,
            share < below,
            "Diffuse is above global.",
            f"It is over {percent(above - 1)} higher",
            case.days["dhi"] - case.days["ghi"],
        )
    elif (sky := case.hourly) and sky.has("ghi", "dni"):
        high = sky.above(_LOWEST_SUN_DEG) & ~np.isnan(sky["ghi"] + sky["dni"])
        direct, ghi = sky.total(sky.direct, high), sky.total(sky["ghi"], high)
        share, (above, below) = np.where(lit, ratio(direct, ghi), np.nan), _DIRECT_OVER_GLOBAL
        yield Contradiction(
            ("ghi", "dni"),
            share > above,
            (share < below) & (share > _SUNNY_DIRECT_SHARE),
            "Direct radiation is above global.",
            "On the horizontal it is higher",
            (direct - below * ghi).clip(0) * MJ_PER_WATT_HOUR,
        )


def _bright_planes(case: Case, lit: Mask) -> Iterator[Contradiction]:
    above, below = _PLANE_OVER_ITS_MOST
    for sky in case.skies():
        for name in sky.planes:
            most = sky.plane_range(name)[1]
            both = sky.above(_LOWEST_SUN_DEG) & ~np.isnan(most + sky[name])
            share = np.where(lit, ratio(sky.total(sky[name], both), sky.total(most, both)), np.nan)
            yield Contradiction(
                (name,),
                share > above,
                share < below,
                f"{named([name])} is too high for the horizontal, or for its tilt and azimuth.",
                f"It exceeds what any sky could give it by {percent(above - 1)}",
            )


def _sunless(case: Case, daily: RadiationGrid) -> Iterator[Contradiction]:
    fraction, limits = case.sunshine_fraction, case.evidence.quality.limits
    clearness = np.where(daily.above(LOWEST_DAILY_SUN_DEG)[:, 0], case.clearness_index, np.nan)
    excess = clearness - envelope.clearness_from_sunshine(fraction)
    snowy = (case.snow_depth_cm > 0) | (abs(case.evidence.station.latitude) > _SNOWY_LATITUDE)
    bright = clearness > np.where(snowy, _SUNLESS_OVER_SNOW, _SUNLESS_CLEARNESS)
    if "sunshine" in case.days:
        yield Contradiction(
            ("sunshine",),
            bright & (excess > envelope.BRIGHT_SIDE * limits.sunshine_clearness),
            fraction > _WORKING_RECORDER,
            "The recorder shows hardly any sunshine under a bright sky.",
            f"Global is over {percent(_SUNLESS_CLEARNESS)} of the extraterrestrial",
            fewest_days_to_blame=2,  # one day's global may as well be a slip of the pen
        )
