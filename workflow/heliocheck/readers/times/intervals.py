"""Give every stamp the interval that its row covers."""

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.times.jitter import without_jitter
from heliocheck.readers.times.steps import steps_of

_DRIFT = 0.1  # of the step; a wider space between two rows is a gap
_MONTHS_IN_A_RUN = 3


def clock_intervals(
    stamps_s: Ints, label: str, step_s: int | None, neighbours_s: Ints, by_clock: bool
) -> tuple[Ints, Ints, Mask] | None:
    """Start, end and strays of rows with a time of day; None if they leave the step open."""
    ordered = not neighbours_s.size and bool((stamps_s[1:] > stamps_s[:-1]).all())
    distinct = stamps_s if ordered else _distinct(np.concatenate([stamps_s, neighbours_s]))
    if step_s is None and len(distinct) < 2:
        return None
    step = np.broadcast_to(step_s, distinct.shape) if step_s else steps_of(distinct, label)
    if step_s is None and step.max() > SECONDS_PER_DAY:
        return None
    steadied = without_jitter(distinct, step) if by_clock else distinct
    start = steadied - (step if label == "end" else step // 2 if label == "instant" else 0)
    end = start + step
    stray = _strays(start, end)
    if stray.any():
        kept = start[~stray], end[~stray]
        _close_seams(*kept, label)
        start[~stray], end[~stray] = kept
    else:
        _close_seams(start, end, label)
    if ordered:
        return start, end, stray
    at = np.searchsorted(distinct, stamps_s)
    return start[at], end[at], stray[at]


def _distinct(stamps_s: Ints) -> Ints:
    stamps_s.sort(kind="stable")  # nearly sorted already
    return stamps_s[np.concatenate([[True], stamps_s[1:] != stamps_s[:-1]])]


def _strays(start: Ints, end: Ints) -> Mask:
    """Extra records, such as a service visit's, between two rows that meet without them."""
    stray = np.zeros(len(start), bool)
    rows = np.flatnonzero(start[1:] < end[:-1])
    following = np.minimum(np.searchsorted(start, end[rows]), len(start) - 1)
    meets = start[following] == end[rows]
    for row, after in zip(rows[meets].tolist(), following[meets].tolist(), strict=True):
        if not stray[row]:
            stray[row + 1 : after] = True
    return stray


def _close_seams(start: Ints, end: Ints, label: str) -> None:
    """Let neighbours meet where a clock drifts or is set, as true solar hours do against UTC."""
    rows = np.flatnonzero(start[1:] != end[:-1])
    step = np.minimum(end[rows] - start[rows], end[rows + 1] - start[rows + 1])
    seam = start[rows + 1] - end[rows]
    leaves_both = (end[rows] < end[rows + 1]) & (start[rows] < start[rows + 1])
    rows = rows[leaves_both & (seam <= np.minimum(step * _DRIFT, 3600))]
    if label == "end":
        start[rows + 1] = end[rows]
    else:
        end[rows] = start[rows + 1]


def calendar_intervals(
    day: Ints, is_month: Mask, step: str | int | None, neighbours: Ints
) -> tuple[Ints, Ints] | None:
    """First day, and the day after the last, of rows with a plain date. A number is in days.

    None for weeks and the like, whose rows may be sums or single days.
    """
    month_start, month_end = _month_of(day)
    if step is None:
        dates = np.unique(np.concatenate([day[~is_month], neighbours]))
        step = _calendar_step(dates)
        if step == 1 and _evenly_apart(dates):
            return None
        if step == 1:
            is_month = is_month | np.isin(day, _monthly_stretches(dates))
    if step == "month":
        return month_start, month_end
    if isinstance(step, int):
        start, end = day, day + step
    else:
        third = np.minimum((day - month_start) // 10, 2)
        start = month_start + 10 * third
        end = np.where(third == 2, month_end, start + 10)
    return np.where(is_month, month_start, start), np.where(is_month, month_end, end)


def _month_of(day: Ints) -> tuple[Ints, Ints]:
    month = day.astype("datetime64[D]").astype("datetime64[M]")
    start, end = (edge.astype("datetime64[D]").astype(np.int64) for edge in (month, month + 1))
    return start, end


def _calendar_step(dates: Ints) -> str | int:
    if len(dates) < 2:
        return 1
    month_start, month_end = _month_of(dates)
    number, is_last = dates - month_start + 1, dates == month_end - 1
    closest = np.diff(dates).min()
    mid_month = len(dates) >= 6 and ((number >= 14) & (number <= 16)).all()
    if 28 <= closest <= 31 and ((number == 1).all() or is_last.all() or mid_month):
        return "month"
    on_thirds = np.isin(number, (1, 11, 21)).all() or (np.isin(number, (10, 20)) | is_last).all()
    return "ten-day" if on_thirds and len(dates) >= 3 and closest <= 11 else 1


def _evenly_apart(dates: Ints) -> bool:
    distance = np.diff(dates)
    if len(distance) < 5 or distance.min() == 1:
        return False
    return bool((np.abs(distance - np.median(distance)) <= 1).mean() > 0.7)


def _monthly_stretches(dates: Ints) -> Ints:
    """Firsts of the month that follow each other, in a file that is daily elsewhere."""
    month_start, month_end = _month_of(dates)
    alone = (dates == month_start) & (np.append(dates[1:], month_end[-1:]) >= month_end)
    window = np.ones(_MONTHS_IN_A_RUN)
    if len(dates) <= _MONTHS_IN_A_RUN or not (np.diff(dates) <= 31).any():
        return dates[:0]
    full = np.convolve(alone, window, "valid") == _MONTHS_IN_A_RUN
    return dates[np.convolve(full, window) > 0]
