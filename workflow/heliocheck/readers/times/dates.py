"""Settle the order of day and month over a whole file, and count the days."""

import numpy as np

from heliocheck.arrays import Ints, Mask, months_of
from heliocheck.readers.files import limits
from heliocheck.readers.times.stamps import Written
from heliocheck.readers.times.years import YearRule, likely_year

ORDERS = ("dmy", "mdy", "ymd")


def days_of(
    written: Written, order: str | None, rule: YearRule, filled: Mask
) -> tuple[np.ndarray, Mask]:
    """Days since 1970, and which are real dates. A month counts as its first day."""
    first = _run_starts(written.date)
    if not first.size:
        return written.date, filled
    date = written.date[first].astype(np.int64)
    year, month, day = _parts(date, order or "dmy")
    dated = (month >= 1) & (month <= 12)
    if dated.any():
        has_value = np.logical_or.reduceat(filled, first)
        year[dated] = rule.calendar_years(year[dated], month[dated], has_value[dated])
    days, valid = _days(year, month, day, date < 0)
    rows = np.diff(first, append=len(written.date))
    return np.repeat(days.astype(np.int32), rows), np.repeat(valid, rows)


def possible_orders(written: Written) -> list[str]:
    """The orders that the file allows: none if no date needs one, one if it settles the matter."""
    dates = np.unique(written.date[_run_starts(written.date)]).astype(np.int64)
    dates = dates[dates < 0]
    if not dates.size:
        return []
    parts = {order: _parts(dates, order) for order in ORDERS}
    read = {
        order: _days(likely_year(year), month, day, dates < 0)
        for order, (year, month, day) in parts.items()
    }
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


def orders_agreeing(written: Written, orders: list[str], beside: dict[str, Ints]) -> list[str]:
    """The orders under which the dates have the year, month or day that stands `beside` them.

    Numbers below zero there are unknown.
    """

    def agrees(order: str) -> bool:
        year, month, day = _parts(written.date.astype(np.int64), order)
        in_date = {"year": year, "month": month, "day": day}
        return all(
            (in_date[part] % 100 == stated % 100)[(written.date < 0) & (stated >= 0)].all()
            for part, stated in beside.items()
        )

    return list(filter(agrees, orders))


def _run_starts(date: np.ndarray) -> Ints:
    return np.flatnonzero(np.concatenate([[True], date[1:] != date[:-1]])[: len(date)])


def _parts(date: Ints, order: str) -> tuple[Ints, Ints, Ints]:
    year, month, day = np.abs(date) // 10_000, np.abs(date) // 100 % 100, np.abs(date) % 100
    is_open = date < 0
    if order == "dmy":
        month, day = np.where(is_open, day, month), np.where(is_open, month, day)
    elif order == "ymd":
        year, month, day = np.where(is_open, [month, day, year], [year, month, day])
    return year, month, day


def _days(year: Ints, month: Ints, day: Ints, is_open: Mask) -> tuple[Ints, Mask]:
    valid = (year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR)
    valid &= (month >= 1) & (month <= 12) & ((day >= 1) | ~is_open)
    months = months_of(year, month)
    days = months.astype("datetime64[D]") + np.maximum(day - 1, 0)
    return days.astype(np.int64), valid & (days.astype("datetime64[M]") == months)
