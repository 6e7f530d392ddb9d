"""How long each row is, judged from the distances between stamps.

A row never reaches across a gap: a longer distance counts as a new step only where it repeats
more often in a row than absent rows would explain.
"""

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY

_USUAL_STEPS_S = np.array(
    [1, 2, 3, 5, 10, 15, 20, 30]
    + [60 * minutes for minutes in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30)]
    + [3600 * hours for hours in (1, 2, 3, 4, 6, 8, 12, 24)]
)
JITTER = 0.25  # of the step: a distance this far off is still one step
_SHORTEST_RUN = 4
_SHORTEST_COARSER_RUN = 6
_LONGEST_DROPOUT_S = 2 * SECONDS_PER_DAY
_CHANCE = 0.001  # that absent rows alone make a run which is taken for a step
_STRETCH = 200  # distances that are judged together for unevenness
_FEWEST_UNEVEN = 12  # distances
_LONGEST_UNEVEN_STEP_S = 4500  # longer uneven distances are a timetable, such as 7, 14 and 21 h
_OFF_THE_USUAL = 0.05  # of a usual step; a clock that keeps further off has a step of its own


def steps_of(stamps_s: Ints, label: str) -> Ints:
    """The step at each of two or more sorted, distinct stamps."""
    distance = np.diff(stamps_s)
    _even_out(distance)
    first = np.flatnonzero(np.concatenate([[True], distance[1:] != distance[:-1]]))
    # Whole runs of equal distances stand in for their rows from here on.
    count = np.diff(first, append=len(distance))
    rounded = _rounded(distance[first], count)
    del distance
    joined = np.flatnonzero(np.diff(rounded, prepend=0))
    step, count = rounded[joined], np.add.reduceat(count, joined)

    steady = _steady(step, count)
    if not steady.any():
        return np.broadcast_to(_commonest_short(step, count), stamps_s.shape)
    if np.ptp(step[steady]) == 0:
        return np.broadcast_to(step[steady][0], stamps_s.shape)
    index = np.arange(len(step))
    known = np.flatnonzero(steady)
    before = step[known[np.maximum(np.searchsorted(known, index, "right") - 1, 0)]]
    after = step[known[np.minimum(np.searchsorted(known, index), len(known) - 1)]]
    own = np.where((step == before) | (step == after), step, np.minimum(before, after))
    # Next to a gap, a row goes with the run on its other side.
    gap = own != step
    per_distance = np.repeat(own, count)
    if label == "end":
        last = np.cumsum(count) - 1
        per_distance[last[gap]] = np.where(np.append(steady[1:], False), after, own)[gap]
        return np.concatenate([per_distance[:1], per_distance])
    head = np.cumsum(count) - count
    per_distance[head[gap]] = np.where(np.append(False, steady[:-1]), before, own)[gap]
    return np.concatenate([per_distance, per_distance[-1:]])


def _even_out(distance: Ints) -> None:
    """Where distances scatter around one step, set them to it.

    One distance cannot tell a late 5 minutes from an early 6, but the mean of many can.
    """
    changes = distance[1:] != distance[:-1]
    if len(distance) < _FEWEST_UNEVEN or not changes.any():
        return
    stretches = max(len(distance) // _STRETCH, 1)
    bounds = np.linspace(0, len(distance), stretches + 1).astype(np.int64)
    uneven = np.diff(np.searchsorted(np.flatnonzero(changes), bounds)) > np.diff(bounds) / 10
    for first, last in zip(bounds[:-1][uneven], bounds[1:][uneven], strict=True):
        stretch = distance[first:last]
        middle_s = np.percentile(stretch, [30, 70]).mean()
        single = np.abs(stretch - middle_s) < middle_s / 2  # neither a gap nor an extra record
        if single.mean() < 0.75 or middle_s > _LONGEST_UNEVEN_STEP_S:
            continue
        lengths_s, counts = np.unique(stretch, return_counts=True)
        shortest_s = lengths_s[counts >= counts.max() / 2][0]
        if (stretch % shortest_s == 0).mean() > 0.9:
            continue  # an even clock, with absent rows
        if np.count_nonzero(np.diff(stretch[single])) > single.sum() / 10:
            mean_s = stretch[single].mean()
            usual_s = _nearest_usual(np.array([mean_s]))[0]
            is_usual = abs(mean_s - usual_s) <= _OFF_THE_USUAL * usual_s
            stretch[single] = usual_s if is_usual else round(mean_s)


def _nearest_usual(distance: np.ndarray) -> Ints:
    borders = np.sqrt(_USUAL_STEPS_S[1:] * _USUAL_STEPS_S[:-1])
    return _USUAL_STEPS_S[np.searchsorted(borders, distance)]


def _rounded(distance: Ints, count: Ints) -> Ints:
    """Each distance as the usual step that it is a jittered form of, if any."""
    nearest = _nearest_usual(distance)
    error = np.abs(distance - nearest) / nearest
    # A clock that keeps an unusual step, such as 7 minutes, keeps it exactly.
    shortest_run = np.where(distance % 60 == 0, _SHORTEST_RUN, _FEWEST_UNEVEN)
    deliberate = (count >= shortest_run) & (error > _OFF_THE_USUAL)
    return np.where((error <= JITTER) & ~np.isin(distance, distance[deliberate]), nearest, distance)


def _steady(step: Ints, count: Ints) -> Mask:
    """Which runs are long enough to be the logger's own step."""
    steady = np.zeros(len(step), bool)
    long = count >= _SHORTEST_RUN
    for candidate in np.unique(step[long & (step <= SECONDS_PER_DAY)]):
        same = step == candidate
        finer = count[step < candidate].sum()
        stray = count[same & ~long].sum()
        needed = float(_SHORTEST_RUN)
        if stray and finer > stray / 2:
            share = stray / (stray + finer)
            needed = max(needed, np.log(_CHANCE / finer) / np.log(share))
        steady |= same & (count >= needed)
    return _without_dropouts(steady, step, count) if steady.any() else steady


def _without_dropouts(steady: Mask, step: Ints, count: Ints) -> Mask:
    """A brief coarser stretch is a logger dropping every other row, not one set anew."""
    runs = np.flatnonzero(steady)
    own, length = step[runs], count[runs]
    before, after = np.append(own[:1], own[:-1]), np.append(own[1:], own[-1:])
    interlude = (before == after) & (own > before) & (own * length <= _LONGEST_DROPOUT_S)
    brief = (own > np.minimum(before, after)) & (length < _SHORTEST_COARSER_RUN)
    steady[runs[interlude | brief]] = False
    return steady


def _commonest_short(step: Ints, count: Ints) -> int:
    """With no steady run: the shortest distance that is not a rarity."""
    steps, which = np.unique(step, return_inverse=True)
    total = np.bincount(which, count)
    return int(steps[total >= total.max() / 4][0])
