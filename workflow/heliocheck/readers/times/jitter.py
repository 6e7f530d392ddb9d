"""Put uneven stamps back on the beat of the logger that wrote them."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from heliocheck.arrays import Floats, Ints
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.times.steps import JITTER

_FURTHEST_MOVE = 0.35  # of the step
_NEIGHBOURS = 10  # rows on either side that show the beat
_ROWS_AT_ONCE = 100_000


def without_jitter(stamps_s: Ints, step_s: Ints) -> Ints:
    """Sorted, distinct stamps, moved onto round times or else into step with their neighbours."""
    grid_s = np.minimum(step_s, 900).astype(np.int16)  # zones differ by quarter hours
    off_s = (stamps_s % grid_s).astype(np.int16)
    if not off_s.any():
        return stamps_s
    off_s = np.where(off_s > grid_s // 2, off_s - grid_s, off_s)
    near = np.abs(off_s) <= np.minimum(grid_s * np.float32(JITTER), 120)
    moved_s = stamps_s - off_s * near if near.mean() >= 0.95 else stamps_s.copy()
    changes = np.flatnonzero(np.diff(step_s)) + 1
    for first, last in pairwise([0, *changes, len(stamps_s)]):
        if step_s[first] < SECONDS_PER_DAY:
            moved_s[first:last] = _on_the_beat(moved_s[first:last], int(step_s[first]))
    return moved_s


def _on_the_beat(stamps_s: Ints, step_s: int) -> Ints:
    """A running median of the phase takes off jitter, but follows a clock that drifts or is set."""
    if not (np.diff(stamps_s) % step_s).any():
        return stamps_s
    phase_s = np.unwrap(stamps_s % step_s, period=step_s).astype(float)
    # Stamps that are early and late by turns mislead these two medians in opposite directions.
    beat_s = (_running_median(phase_s, _NEIGHBOURS) + _running_median(phase_s, _NEIGHBOURS - 1)) / 2
    jitter_s = np.percentile(np.abs(_centred(phase_s - beat_s, step_s)), 95)
    usual_s = np.percentile(beat_s, 50, method="nearest")
    wander_s = np.abs(_centred(beat_s - usual_s, step_s))
    if jitter_s > 0 and np.percentile(wander_s, 99) <= jitter_s:
        # One rounded phase for the whole file lets overlapping downloads agree on their rows.
        grain_s = np.clip(step_s // 10, 1, 60)
        beat_s = np.where(wander_s <= 2 * jitter_s, round(usual_s / grain_s) * grain_s, beat_s)
    error_s = _centred(phase_s - beat_s, step_s).astype(np.int64)
    moved_s = np.where(np.abs(error_s) <= _FURTHEST_MOVE * step_s, stamps_s - error_s, stamps_s)
    # Of two stamps on one beat, the further is an extra record and stays where it is.
    crowded = np.flatnonzero(np.diff(moved_s) < step_s / 2)
    extra = crowded + (np.abs(error_s[crowded + 1]) > np.abs(error_s[crowded]))
    moved_s[extra] = stamps_s[extra]
    return moved_s if (np.diff(moved_s) >= 0).all() else stamps_s


def _running_median(values: Floats, reach: int) -> Floats:
    windows = sliding_window_view(np.pad(values, reach, mode="edge"), 2 * reach + 1)
    parts = np.array_split(windows, len(values) // _ROWS_AT_ONCE + 1)
    return np.concatenate([np.sort(part)[:, reach].copy() for part in parts])


def _centred(seconds: Floats, step_s: int) -> Floats:
    """The same offsets from a beat, between minus and plus half a step."""
    return (seconds + step_s / 2) % step_s - step_s / 2
