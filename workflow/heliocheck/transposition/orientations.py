"""Sets of surfaces to try, and the search for the one that does best."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats
from heliocheck.transposition.surface import Surface

TILT_STEP_DEG, AZIMUTH_STEP_DEG = 5, 10
TILTS_DEG = np.arange(0.0, 91, TILT_STEP_DEG)
_MOST_SMALL_MOVES = 20
# The least gain for turning away from due south or north. Summing a day in steps gives as much.
_WORTH_TURNING = 1e-4

# A score for each surface (a row) in each of several periods (a column). Higher is better.
Scores = Callable[[Surface], Floats]


def equator_azimuth_deg(latitude_deg: float) -> float:
    """The azimuth of a surface that faces the equator."""
    return 180.0 if latitude_deg >= 0 else 0.0


def every_orientation(tilts_deg: ArrayLike, azimuths_deg: ArrayLike) -> Surface:
    """Each tilt at the first azimuth, then each at the second, and so on."""
    tilts, azimuths = np.meshgrid(floats(tilts_deg), floats(azimuths_deg) % 360)
    return Surface(tilts.ravel(), azimuths.ravel())


def coarse_grid(latitude_deg: float) -> Surface:
    """All orientations from level to vertical. Those that face the equator come first."""
    turns = np.arange(0, 360, AZIMUTH_STEP_DEG)
    return every_orientation(TILTS_DEG, equator_azimuth_deg(latitude_deg) + turns)


def best_surfaces(scores_of: Scores, grid: Surface, grid_scores: Floats) -> Surface:
    """For each period, the surface that scores highest, to whole degrees.

    The search climbs from the best of the grid. In a tie, the surface found first stays.
    """
    # A level surface has no azimuth to start from.
    best = grid[np.where(grid.is_level[:, None], -np.inf, grid_scores).argmax(axis=0)]
    for tilt_reach, azimuth_reach in ((0, AZIMUTH_STEP_DEG), (TILT_STEP_DEG, 0)):
        best = _best_nearby(scores_of, best, tilt_reach, azimuth_reach)
    for _ in range(_MOST_SMALL_MOVES):
        last, best = best, _best_nearby(scores_of, best, 1, 2)
        if np.array_equal(last.normal, best.normal):
            break
    return best


def nearest_on_grid(surfaces: Surface) -> Surface:
    """The surfaces of `coarse_grid` that are nearest to these."""
    tilt = np.rint(floats(surfaces.tilt) / TILT_STEP_DEG) * TILT_STEP_DEG
    azimuth = np.rint(floats(surfaces.azimuth) / AZIMUTH_STEP_DEG) * AZIMUTH_STEP_DEG
    return Surface(tilt, azimuth % 360)


def best_fitting(misfit_of: Callable[[Surface], Floats]) -> tuple[Surface, float]:
    """The surface that misfits least, and its misfit: a coarse grid, then a fine one around it.

    `misfit_of` is given a column of surfaces, to broadcast against a row of hours.
    """
    coarse = every_orientation(np.arange(0, 91, 10), np.arange(0, 360, 20))
    centre = coarse[int(misfit_of(coarse[:, None]).argmin())]
    fine = every_orientation(
        np.abs(centre.tilt + np.arange(-8, 9)), centre.azimuth + np.arange(-14, 15, 2)
    )
    misfits = misfit_of(fine[:, None])
    return fine[int(misfits.argmin())], float(misfits.min())


def _best_nearby(
    scores_of: Scores, centres: Surface, tilt_reach_deg: int, azimuth_reach_deg: int
) -> Surface:
    tilt_moves, azimuth_moves = np.meshgrid(
        _nearest_first(tilt_reach_deg), _nearest_first(azimuth_reach_deg)
    )
    tilts = np.clip(centres.tilt + tilt_moves.reshape(-1, 1), 0, 90)
    azimuths = (centres.azimuth + azimuth_moves.reshape(-1, 1)) % 360
    period = np.arange(len(centres))
    scores = scores_of(Surface(tilts.ravel(), azimuths.ravel())).reshape(*tilts.shape, len(period))
    turned = azimuths % 180 != 0
    winner = (scores[:, period, period] * (1 - _WORTH_TURNING * turned)).argmax(axis=0)
    return Surface(tilts[winner, period], azimuths[winner, period])


def _nearest_first(reach_deg: int) -> Floats:
    return floats(sorted(range(-reach_deg, reach_deg + 1), key=abs))
