"""Findings about values that were measured over only a part of their period, or beyond a month."""

from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Mask
from heliocheck.quality.findings import Effect, Finding
from heliocheck.quality.screening.daily import Days
from heliocheck.quality.screening.scan import Evidence


def part_sum_findings(evidence: Evidence) -> Iterator[Finding]:
    for channel, days in evidence.days.items():
        yield from _counted(channel, days, evidence)
        yield from _uncounted(channel, days, evidence)


def across_months(days: Days, evidence: Evidence) -> Mask:
    """The days of rows, such as weeks, that lie in two months."""
    month = evidence.calendar.month_index
    last = np.minimum(days.row_start + days.row_days - 1, len(month) - 1)
    return np.asarray(month[days.row_start] != month[last])


def _counted(channel: str, days: Days, evidence: Evidence) -> Iterator[Finding]:
    calendar, quality = evidence.calendar, evidence.quality
    lacking = np.rint(calendar.sum_by_month(days.lacking)).astype(int)
    may_be_a_run = (lacking >= quality.invalid_days_in_a_row) & (lacking < quality.invalid_days)
    for month in np.flatnonzero(may_be_a_run):
        message = (
            f"The provider's value lacks {wording.count(lacking[month], 'day')}, which may be in "
            "a row. It is taken as the mean of the others."
        )
        yield _finding(channel, calendar.month_index == month, evidence, message, "suspect")
    if lacking.any():
        message = (
            f"In {wording.count(int((lacking > 0).sum()), 'month')} the provider's value lacks "
            "days. It is taken as the mean of the others, and the days lacking count as invalid."
        )
        yield _finding(channel, days.lacking > 0, evidence, message)


def _uncounted(channel: str, days: Days, evidence: Evidence) -> Iterator[Finding]:
    longer = days.row_days > 1
    for first in np.unique(days.row_start[days.incomplete & longer]):
        message = (
            "The provider calls this value incomplete, and does not say how many days it lacks. "
            "A sum is then too low."
        )
        yield _finding(channel, days.row_start == first, evidence, message, "suspect")
    if (single := days.incomplete & ~longer).any():
        message = (
            f"The provider calls {wording.count(int(single.sum()), 'day')} incomplete but "
            "usable. They count, and their months are at best partial."
        )
        yield _finding(channel, single, evidence, message)
    if (across := across_months(days, evidence)).any():
        message = (
            "Rows that lie in two months are shared between them by the sun's course, not by "
            "the weather. Those months are at best partial."
        )
        yield _finding(channel, across, evidence, message)


def _finding(
    channel: str, days: Mask, evidence: Evidence, message: str, effect: Effect = "none"
) -> Finding:
    first, last = evidence.calendar.day[days][[0, -1]].tolist()
    doubt = effect == "suspect"
    return Finding(
        "incomplete", (channel,), first, last, "warning" if doubt else "info", message, effect
    )
