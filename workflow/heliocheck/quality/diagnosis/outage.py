"""Days without enough good data that nothing else explains."""

from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Mask, runs
from heliocheck.channels import describe
from heliocheck.quality.coverage import is_amount
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length
from heliocheck.quality.findings import Finding
from heliocheck.wording import percent, sentence_case

_LONGEST_REPAIR_DAYS = 180
_EMPTY_DAYS_HOLD = 0.25  # at most, with the parts of the first and the last


def lacking_days(case: Case, channel: str) -> Mask:
    return case.evidence.days[channel].coverage < case.evidence.quality.day_coverage


def _expected_days(case: Case, channel: str) -> Mask:
    """From its first value to its last, and the rest of those months where the files have rows."""
    month = case.calendar.month_index
    first, last = case.evidence.measured_spans[channel]
    expected = np.zeros(len(month), dtype=bool)
    expected[days_of(case.evidence.row_span)] = True
    return expected & (month >= month[first]) & (month <= month[last])


def outages(case: Case) -> Iterator[Finding]:
    measured = [
        name
        for name in case.evidence.measured_spans
        if is_amount(name) and name in case.evidence.days
    ]
    channels_by_span: dict[Span, list[str]] = {}
    for channel in measured:
        for span in runs(
            lacking_days(case, channel) & _expected_days(case, channel) & ~case.explained[channel]
        ):
            channels_by_span.setdefault(span, []).append(channel)
    for span, channels in channels_by_span.items():
        yield _finding(case, channels, span, measured)


def _finding(case: Case, channels: list[str], span: Span, measured: list[str]) -> Finding:
    days, quality = length(span), case.evidence.quality
    long = days >= quality.invalid_days_in_a_row
    held = float(np.mean([case.evidence.days[name].coverage[days_of(span)] for name in channels]))
    running = [name for name in measured if lacking_days(case, name)[days_of(span)].mean() < 0.5]
    seen = f"{sentence_case(wording.listed(map(describe, running)))} went on recording." * bool(
        running
    )
    suggestion: str | None = case.entry("exclude", channels, span)
    cause = "Cause unknown."
    if held > _EMPTY_DAYS_HOLD:
        # Its good hours are still scored, so there is nothing to declare.
        cause, suggestion = "Parts of the day are missing.", None
        seen = (
            f"Good rows cover {percent(held)} of the day's usual course, and a valid day needs "
            f"{percent(quality.day_coverage)}. {seen}"
        )
    elif long and days <= _LONGEST_REPAIR_DAYS:
        suggestion = case.entry("repair", channels, span)
        cause = "Probably a repair, or the logger was down."
        if running:
            cause = "The instrument was probably away for repair or calibration."
    return Finding(
        "outage",
        tuple(channels),
        *case.dates(span),
        "warning" if long else "info",
        f"{wording.count(days, 'day')}{' in a row' * (days > 1)} without enough good data. {cause}",
        evidence=seen.strip() or "No other channel of radiation or sunshine went on recording.",
        suggestion=suggestion,
    )
