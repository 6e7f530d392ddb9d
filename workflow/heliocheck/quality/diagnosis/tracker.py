"""A tracker or shade ring that has lost the sun."""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import in_channel_order
from heliocheck.quality import envelope
from heliocheck.quality.diagnosis.case import Case, Span, days_of, named
from heliocheck.quality.diagnosis.episodes import episodes
from heliocheck.quality.diagnosis.sky import (
    BRIGHT,
    UNSHADED_DIFFUSE,
    RadiationGrid,
    by_day_and_hour,
)
from heliocheck.quality.findings import Finding

_LOWEST_SUN_DEG, _LEAST_W_M2 = 10, 100.0
# The direct share of global: in effect none, plainly some, strong, and that of a cloudless hour.
_NO_BEAM, _SOME_BEAM, _STRONG_BEAM, _CLOUDLESS_BEAM = 0.12, 0.3, 0.5, 0.75
_EXCESS = 0.3  # of global: by so much the other two instruments must contradict the third
# Where the site's cloudless hours are unusually bright, this share of their median is bright.
_OF_CLOUDLESS, _FEWEST_CLOUDLESS_HOURS = 0.88, 20
# Shares of the brightness that proves the sun was out: enough to date a fault that other days
# prove, and enough if another instrument saw the sun.
_NEARLY_BRIGHT, _BRIGHT_WITH_SUN_SEEN = 0.8, 0.75
_SUNNY_HOUR, _SUNNY_DAY, _SUNLESS_DAY = 0.8, 0.5, 0.1  # sunshine fractions
_PLANE_IN_SUN = 1.25  # times the most that a sunless sky gives it
_SUNNY_INDEX, _HALF_CLEAR_INDEX = 0.8, 0.5  # clear-sky indices
_MOST_CLEAR_DIFFUSE = 0.22  # of the extraterrestrial, beside a strong beam
_LEAST_H, _LEAST_EPISODE_H = 2, 3  # on one day, and in all
_BRIDGE_DAYS = 20  # under cloud the fault does not show
_SAME_FAULT_DAYS = 2


def _brightness(case: Case, sky: RadiationGrid) -> Floats:
    """Above 1 is too bright to be without sun. Over snow cloud is brighter, and so is sun."""
    index = np.where(sky.above(_LOWEST_SUN_DEG), ratio(sky["ghi"], sky.clear), np.nan)
    sunny = index[(sky.beam > _CLOUDLESS_BEAM * sky["ghi"]) & ~np.isnan(index)]
    index = index / max(
        BRIGHT,
        _OF_CLOUDLESS * float(np.median(sunny)) if len(sunny) > _FEWEST_CLOUDLESS_HOURS else 0,
    )
    fraction = case.sunshine_fraction[:, None]
    sun_seen = fraction > _SUNNY_DAY
    if sky.is_hourly:
        sun_seen = by_day_and_hour(case.evidence.hours, "sunshine", case.calendar) > _SUNNY_HOUR
        if "sunshine" not in case.days:  # derived from the very DNI in question
            sun_seen[:] = False
        for name, plane in sky.planes.items():
            sunless = envelope.plane_range(
                sky["ghi"], (0 * sky.top, 0 * sky.top), np.minimum(sky.gain[name], 1), plane
            )[1]
            sun_seen |= sky[name] > _PLANE_IN_SUN * sunless
    index = np.where(sun_seen, index / _BRIGHT_WITH_SUN_SEEN, index)
    # A recorder that saw no sun clears the tracker, unless it rides on it and reads exactly zero.
    return np.where((fraction > 0) & (fraction < _SUNLESS_DAY), np.nan, index)


def _symptoms(sky: RadiationGrid, bright: Mask, excess: float) -> dict[str, tuple[Mask, Mask]]:
    """For each instrument on the tracker: when it has lost the sun, and when it plainly has it."""
    ghi, dhi, direct = sky["ghi"], sky["dhi"], sky.direct
    high = sky.above(_LOWEST_SUN_DEG) & (ghi > _LEAST_W_M2)
    shaded_beam = ghi - dhi
    unshaded = bright & (np.abs(shaded_beam) < _NO_BEAM * ghi)
    blind = bright & (direct < _NO_BEAM * ghi)
    if sky.is_hourly:
        too_much = (
            (direct + dhi - ghi > excess * ghi)
            & (dhi > _MOST_CLEAR_DIFFUSE * sky.top)
            & (dhi < UNSHADED_DIFFUSE * ghi)
        )
        unshaded |= (
            high
            & too_much
            & (direct > _SOME_BEAM * ghi)
            & (direct < ghi)
            & (ghi > _SUNNY_INDEX * sky.clear)
        )
        blind |= (
            high
            & (shaded_beam > _SOME_BEAM * ghi)
            & (direct < _SOME_BEAM * shaded_beam)
            & (ghi > _HALF_CLEAR_INDEX * sky.clear)
        )
    symptoms = {
        "dhi": (unshaded, high & (shaded_beam > _STRONG_BEAM * ghi)),
        "dni": (blind, high & (direct > _STRONG_BEAM * ghi)),
    }
    symptoms["bhi"] = symptoms["dni"]
    return {name: found for name, found in symptoms.items() if sky.has(name)}


def trackers(case: Case) -> Iterator[Finding]:
    for sky in case.skies():
        if not sky.has("ghi") or not any(map(sky.has, ("dni", "bhi", "dhi"))):
            continue
        index = _brightness(case, sky)
        found: list[tuple[Span, str, Floats]] = []
        weak_signs = _symptoms(sky, index > _NEARLY_BRIGHT, _EXCESS / 2)
        for name, (lost, held) in _symptoms(sky, index > 1, _EXCESS).items():
            lost_h, held_h = sky.duration_h(lost), sky.duration_h(held & ~lost)
            certain = (lost_h >= _LEAST_H) & ((lost_h >= held_h) | (lost_h > _LEAST_H))
            # Lesser signs are enough to date a fault that is certain on other days.
            weak_h = sky.duration_h(weak_signs[name][0])
            likely = (weak_h > held_h) | (
                (lost_h > 0) & (np.convolve(certain, [1, 0, 1], "same") > 0)
            )
            for span in episodes(certain | likely, held_h >= 1, _BRIDGE_DAYS):
                if (lost_h * certain)[days_of(span)].sum() >= _LEAST_EPISODE_H:
                    found.append((span, name, lost_h))
        yield from _findings(case, found)


def _findings(case: Case, found: list[tuple[Span, str, Floats]]) -> Iterator[Finding]:
    """Instruments that lose the sun together share a tracker, and a finding."""
    joined: list[tuple[Span, list[str], Floats]] = []
    for span, name, lost_h in sorted(found, key=lambda part: part[0]):
        if (
            joined
            and name not in joined[-1][1]
            and max(abs(np.subtract(span, joined[-1][0]))) <= _SAME_FAULT_DAYS
        ):
            (first, last), names, _ = joined[-1]
            joined[-1] = ((first, max(last, span[1])), [*names, name], lost_h)
        else:
            joined.append((span, [name], lost_h))
    for span, names, lost_h in joined:
        if names == ["dhi"]:
            message = (
                "Diffuse is far too high under a clear sky: its shade ring or ball is "
                "probably off the sun."
            )
        elif "dhi" in names:
            message = (
                "Under a bright sky there is no direct radiation and diffuse equals global: "
                "the tracker has probably stopped."
            )
        else:
            message = (
                f"{named(names)} is missing under a bright sky: the pyrheliometer is "
                "probably off the sun, or covered."
            )
        yield Finding(
            "tracker",
            tuple(in_channel_order(names)),
            *case.dates(span),
            "error",
            message,
            "invalid",
            f"Seen in {lost_h[days_of(span)].sum():.0f} hours with global near its cloudless "
            "value.",
            case.entry("exclude", names, span),
        )
