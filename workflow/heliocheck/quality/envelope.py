"""What any sky can deliver. These are bounds, so judging by them favours no ranked method."""

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.transposition.surface import Surface

FRESH_SNOW_ALBEDO = 0.9
# Thin cloud and snow make bright days without sunshine, so that side of the band is wider.
BRIGHT_SIDE = 1.75

# The middle of the band that days fill at all kinds of sites: the clearness index with no
# sunshine, its rise to a cloudless day, and the power of the sunshine fraction between.
_SUNLESS, _RISE, _POWER = 0.17, 0.55, 0.7
# The direct share of global is at most this line in the clearness index, and this much.
_BEAM_SLOPE, _BEAM_INTERCEPT, _MOST_BEAM = 2.5, -0.1, 0.95
# The sky that gives a plane least is brightest overhead, and the one that gives it most has this
# share about the sun and this much more along the horizon.
_OVERCAST_POWER = 1.5
_DIM_CIRCUMSOLAR, _BRIGHT_CIRCUMSOLAR, _HORIZON = 0.6, 0.7, 0.2


def clear_global(cos_zenith: Floats) -> Floats:
    """Haurwitz's (1945) cloudless sky, in W/m². It needs no inputs."""
    return 1098 * cos_zenith * np.exp(-0.059 / np.maximum(cos_zenith, 1e-3))


def most_beam(ghi: Floats, extraterrestrial: Floats) -> Floats:
    """The most of `ghi` that can be direct: a dark sky has no beam."""
    clearness = ghi / np.maximum(extraterrestrial, 1)
    return ghi * np.clip(_BEAM_SLOPE * clearness + _BEAM_INTERCEPT, 0, _MOST_BEAM)


def clearness_from_sunshine(fraction: Floats) -> Floats:
    """The middle of a broad band; not an estimate."""
    return _SUNLESS + _RISE * np.clip(fraction, 0, 1) ** _POWER


def sunshine_from_clearness(clearness: Floats) -> Floats:
    """The inverse, kept off its ends: no day is sure to be sunless or cloudless."""
    return np.clip((clearness - _SUNLESS) / _RISE, 0.05, 0.95) ** (1 / _POWER)


def plane_range(
    ghi: Floats, beams: tuple[Floats, Floats], beam_gain: Floats, surface: Surface
) -> tuple[Floats, Floats]:
    """The least and the most that a plane can receive, over ground from black to snow.

    `beams` bounds the direct part of `ghi`, and `beam_gain` is cos i / cos z.
    """
    view = float(surface.sky_view)
    overcast = view**_OVERCAST_POWER
    dimmest = overcast + _DIM_CIRCUMSOLAR * np.minimum(beam_gain - overcast, 0)
    brightest = view + _BRIGHT_CIRCUMSOLAR * np.maximum(beam_gain - view, 0)
    brightest = brightest + _HORIZON * surface.horizon_view
    least = np.minimum(*(beam * beam_gain + (ghi - beam) * dimmest for beam in beams))
    most = np.maximum(*(beam * beam_gain + (ghi - beam) * brightest for beam in beams))
    return least, most + FRESH_SNOW_ALBEDO * ghi * (1 - view)
