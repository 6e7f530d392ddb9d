"""Settle the order of day and month over a whole file, and count the days."""

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import limits
from heliocheck.readers.times.stamps import Written, full_year

ORDERS = ("dmy", "mdy", "ymd")


class OpenDateOrder(HeliocheckError):
    """The file's dates can be read in more than one order."""


def days_of(written: Written, order: str | None) -> tuple[np.ndarray, Mask]:
    """Days since 1970, and which are real dates. A month counts as its first day."""
    first = _run_starts(written.date)
    day, valid = _days(written.date[first].astype(np.int64), order or "dmy")
    rows = np.diff(first, append=len(written.date))
    return np.repeat(day.astype(np.int32), rows), np.repeat(valid, rows)


def possible_orders(written: Written) -> list[str]:
    """The orders that the file allows: none if no date needs one, one if it settles the matter."""
    dates = np.unique(written.date[_run_starts(written.date)]).astype(np.int64)
    dates = dates[dates < 0]
    if not dates.size:
        return []
    read = {order: _days(dates, order) for order in ORDERS}
    most = max(valid.sum() for _, valid in read.values())
    days = {order: day[valid] for order, (day, valid) in read.items() if valid.sum() == most}
    if most == 0:
        return []
    # With two-digit years, the wrong end for the year scatters a few weeks over decades.
    span = {order: np.ptp(day) for order, day in days.items()}
    if "ymd" in days and len(days) > 1:
        others = min(span[order] for order in days if order != "ymd")
        if span["ymd"] * 5 < others:
            return ["ymd"]
        if span["ymd"] > others * 1.5:
            del days["ymd"]
    # Times of day that run on from one date to the next show that those are consecutive days.
    if len(np.unique(written.clock_s[:5000])) > 2:
        steps = {order: (np.diff(np.sort(day)) == 1).sum() for order, day in days.items()}
        days = {order: day for order, day in days.items() if steps[order] == max(steps.values())}
    first, *others_days = days.values()
    return [] if others_days and all((day == first).all() for day in others_days) else list(days)


def _run_starts(date: np.ndarray) -> Ints:
    return np.flatnonzero(np.concatenate([[True], date[1:] != date[:-1]])[: len(date)])


def _days(date: Ints, order: str) -> tuple[Ints, Mask]:
    year, month, day = np.abs(date) // 10_000, np.abs(date) // 100 % 100, np.abs(date) % 100
    is_open = date < 0
    if order == "dmy":
        month, day = np.where(is_open, day, month), np.where(is_open, month, day)
    elif order == "ymd":
        year, month, day = np.where(is_open, [month, day, year], [year, month, day])
    year = np.where(is_open, full_year(year), year)
    valid = (year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR)
    valid &= (month >= 1) & (month <= 12) & ((day >= 1) | ~is_open)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.maximum(day - 1, 0)
    return days.astype(np.int64), valid & (days.astype("datetime64[M]") == months)
