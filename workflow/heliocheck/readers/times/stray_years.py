"""Rows whose year breaks the sequence of those around them."""

from itertools import pairwise

import numpy as np

from heliocheck.arrays import Ints
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.rows import FileRows

_JUMP_S = 300 * SECONDS_PER_DAY
_YEAR_S = 365.2425 * SECONDS_PER_DAY
# Rows on either side of a stray month of them are still this close.
_NEIGHBOURS_S = 100 * SECONDS_PER_DAY
# A table with a column a year, or sorted by month, jumps all the time.
_FEWEST_ROWS_A_JUMP = 5


def without_stray_years(rows: FileRows) -> FileRows:
    """They are rejected and not corrected: which of a row's cells was mistyped is a guess."""
    distance_s = np.diff(rows.wall_s)
    jumps = np.flatnonzero((distance_s > _JUMP_S) | (distance_s < -_JUMP_S)) + 1
    if not 0 < _FEWEST_ROWS_A_JUMP * len(jumps) <= len(rows.wall_s):
        return rows
    stamps, lines = rows.wall_s, rows.line
    step_s = float(np.median(distance_s))
    edges = [0, *jumps.tolist(), len(stamps)]
    kept = np.ones(len(stamps), dtype=bool)
    for begin, end in pairwise(edges):
        around = [place for place in (begin - 1, end) if 0 <= place < len(stamps)]
        if kept[around].all() and _is_stray(stamps[begin:end], stamps[around], step_s, begin == 0):
            own, usual = stamps[[begin, around[0]]].astype("datetime64[s]").astype("datetime64[Y]")
            reason = (
                f"its year, {own}, is out of sequence, as line {lines[around[0]]} is in {usual}. "
                "Correct the date"
            )
            stray = np.zeros_like(kept)
            stray[begin:end] = True
            rows = rows.rejecting(stray[kept], reason)
            kept &= ~stray
    return rows


def _is_stray(run: Ints, neighbours: Ints, step_s: float, is_first: bool) -> bool:
    if len(neighbours) == 2 and np.ptp(neighbours) > _NEIGHBOURS_S:
        return False
    if len(neighbours) == 2 and len(run) == 1:
        return True
    moved = _in_the_years_of(run[[0, -1]], int(neighbours[0]))
    if len(neighbours) == 2:  # several rows, which another year would put between the two
        return bool(neighbours.min() < moved.min() and moved.max() < neighbours.max())
    # At either end of a file a real gap is possible, so the row must fit the very next step.
    distance_s = (moved[0] - neighbours[0]) * (-1 if is_first else 1)
    return len(run) == 1 and bool(abs(distance_s - step_s) < abs(step_s) / 2)


def _in_the_years_of(stamps: Ints, near_s: int) -> Ints:
    """Moved by whole years, to lie as close as they can."""
    times = stamps.astype("datetime64[s]")
    months = times.astype("datetime64[M]")
    moved = months + 12 * round((near_s - int(stamps[0])) / _YEAR_S) + (times - months)
    return np.asarray(moved.astype(np.int64))
