"""The range in which a channel's day should lie, given the sky that the other channels saw."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.quality import envelope
from heliocheck.quality.checks.base import is_pyranometer
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.diagnosis.sky import LEAST_TOP_MJ_M2, RadiationGrid

_ROUNDING = 1.05  # a share above this is impossible, and says nothing of the sky
_GROUND_VIEW = 0.05  # so that a plane that faces down has a scale too

# The clearness index of a dark, a dull, an ordinary and a sunny day, and the most that any has.
_DARK, _DULL, _ORDINARY, _SUNNY, _CLEAREST = 0.15, 0.25, 0.45, 0.55, 0.9
# A pyranometer reads at least these shares of the others' clearness on ordinary and on dull days,
# and this clearness under the thickest cloud.
_LEAST_ORDINARY, _LEAST_DULL, _THICKEST_CLOUD = 0.5, 0.3, 0.015
# Diffuse as a share of the extraterrestrial: under the cleanest sky, usually, and at most.
_CLEANEST_DIFFUSE, _DARKEST_DIFFUSE, _USUAL_DIFFUSE, _MOST_DIFFUSE = 0.035, 0.005, 0.2, 0.55
# A plane may be declared wrongly, so it may get what one that faced the sun could: this share of
# the extraterrestrial DNI, or this multiple of its scale.
_FACING_THE_SUN, _MOST_ON_A_PLANE = 0.75, 1.7
CLOUDLESS = {"sunshine": 1.0, "dni": 0.68, "bhi": 0.68}  # shares on a cloudless day
_BEYOND_CLOUDLESS = 1.16
_LEAST_SUN = 0.4  # of what a sunny day's clearness implies


@dataclass(frozen=True)
class Range:
    """Of each day's share. `typical` is NaN where no other channel tells it."""

    least: Floats
    typical: Floats
    most: Floats

    def excess(self, share: Floats) -> Floats:
        """The logarithm of the factor by which a share lies outside."""
        return np.maximum(np.maximum(np.log(share / self.most), np.log(self.least / share)), 0)


def _scale(sky: RadiationGrid, name: str) -> Floats:
    if name in sky.planes:
        return sky.top * (sky.gain[name] + sky.planes[name].sky_view + _GROUND_VIEW) / 2
    return sky.normal if name == "dni" else sky.top


def shares_of(case: Case, sky: RadiationGrid) -> dict[str, Floats]:
    """Each row's total over what the sun offers the channel. For global, the clearness index."""
    shares = {"sunshine": case.sunshine_fraction} if "sunshine" in case.days else {}
    for name, values in sky.values.items():
        shares[name] = ratio(values, _scale(sky, name))[:, 0]
    lit = case.starts_a_row & (case.calendar.extraterrestrial_mj_m2 > LEAST_TOP_MJ_M2)
    return {name: np.where(lit & (share > 0), share, np.nan) for name, share in shares.items()}


def _implied_clearness(sky: RadiationGrid, name: str, share: Floats) -> Floats:
    share = np.where(share < _ROUNDING, share, np.nan)
    if name == "ghi":
        return share
    if name == "dhi":
        return np.full(len(share), np.nan)
    if name in sky.planes:  # snowy ground can double what a wall gets, so assume the least
        return np.minimum(ratio(sky[name], sky.top * np.maximum(sky.gain[name], 1))[:, 0], share)
    if name == "sunshine":
        share = np.where(sky.beam_is_seen[:, 0], np.nan, share)
    return envelope.clearness_from_sunshine(share / CLOUDLESS[name])


def plausible_range(sky: RadiationGrid, name: str, shares: dict[str, Floats]) -> Range:
    unknown = np.full(len(shares[name]), np.nan)
    others = [_implied_clearness(sky, other, own) for other, own in shares.items() if other != name]
    kt = shares["ghi"] if name != "ghi" and "ghi" in shares else unknown
    kt = np.where(kt < 1, kt, np.fmax.reduce([unknown, *others]))
    if name == "dhi":
        least = np.where(kt > _DARK, _CLEANEST_DIFFUSE, _DARKEST_DIFFUSE)
        return Range(least, np.minimum(kt, _USUAL_DIFFUSE), floats(_MOST_DIFFUSE))
    if is_pyranometer(name):
        least = np.select(
            [kt > _ORDINARY, kt > _DULL], [_LEAST_ORDINARY * kt, _LEAST_DULL * kt], _THICKEST_CLOUD
        )
        facing_the_sun = ratio(_FACING_THE_SUN * sky.normal, _scale(sky, name))[:, 0]
        most = np.fmax(facing_the_sun, _MOST_ON_A_PLANE) if name in sky.planes else _CLEAREST
        return Range(least, kt, floats(most))
    typical = CLOUDLESS[name] * envelope.sunshine_from_clearness(kt)
    return Range(
        np.where(kt > _SUNNY, _LEAST_SUN * typical, np.finfo(float).tiny),
        np.where(kt > _ORDINARY, typical, np.nan),
        floats(_BEYOND_CLOUDLESS * CLOUDLESS[name]),
    )
