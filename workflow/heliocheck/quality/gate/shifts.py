"""How far screening moved each monthly mean, and whether the days that it took were typical."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, Mask, correlation, ratio
from heliocheck.channels import describe
from heliocheck.quality.coverage import is_amount
from heliocheck.quality.findings import Finding
from heliocheck.records.record import Record, Status
from heliocheck.settings.quality import Quality

# Another channel tells a day's weather if the two go together this well, on this many days.
_LEAST_CORRELATION, _FEWEST_DAYS = 0.6, 10
_TELLING_COVERAGE = 0.5  # failing that, the day's own good hours do, if they cover this much
_TRIFLING_MEAN = 0.5  # MJ/m² or hours a day; a bias is a share of at least this


@dataclass(frozen=True)
class MonthShifts:
    """One channel's months."""

    mean_before: Floats
    shift: Floats  # of the mean, as a share of the one before
    days_lost: Floats
    # By what share the mean of the days kept misses that of the days kept and lost. NaN where
    # nothing tells what the lost days were like.
    sampling_bias: Floats


def month_shifts(record: Record, name: str, valid: dict[str, Mask]) -> MonthShifts:
    calendar, channel = record.calendar, record.channels[name]
    whole_as_read = ~np.isnan(channel.before_screening)
    lost = whole_as_read & ~valid[name]
    mean = calendar.mean_by_month(channel.value, valid[name])
    before = calendar.mean_by_month(channel.before_screening, whole_as_read)
    # The lost values are wrong, so they cannot tell their own days' weather.
    likely = np.where(valid[name], channel.value, np.nan)
    days_lost = calendar.sum_by_month(lost)
    if is_amount(name):
        for month in np.flatnonzero((days_lost > 0) & ~np.isnan(mean)):
            days = np.flatnonzero(calendar.month_index == month)
            unknown = lost[days] & np.isnan(likely[days])
            likely[days[unknown]] = _from_other_channels(record, name, valid, days)[unknown]
        in_part = ~channel.faulty & (channel.coverage >= _TELLING_COVERAGE) & (channel.coverage < 1)
        likely = np.where(lost & in_part & np.isnan(likely), channel.value, likely)
    known = ~np.isnan(likely)
    unbiased = calendar.mean_by_month(likely, known)
    bias = (mean - unbiased) / np.maximum(unbiased, _TRIFLING_MEAN)
    blind = (days_lost > 0) & (calendar.sum_by_month(lost & known) == 0)
    return MonthShifts(before, ratio(mean, before) - 1, days_lost, np.where(blind, np.nan, bias))


def _from_other_channels(record: Record, name: str, valid: dict[str, Mask], days: Ints) -> Floats:
    """A month's days by linear regression, each on the best correlated channel that has it."""
    own, estimates = record.channels[name].value[days], []
    for other in (other for other in record.channels if is_amount(other) and other != name):
        channel = record.channels[other]
        values = np.where(valid[other] & (channel.row_days == 1), channel.value, np.nan)[days]
        both = valid[name][days] & ~np.isnan(values)
        if (
            both.sum() >= _FEWEST_DAYS
            and (fit := correlation(values[both], own[both])) >= _LEAST_CORRELATION
        ):
            line = np.polyfit(values[both], own[both], 1)
            estimates.append((fit, np.maximum(np.polyval(line, values), 0)))
    best = np.full(len(days), np.nan)
    for _, estimate in sorted(estimates, key=lambda pair: pair[0]):
        best = np.where(np.isnan(estimate), best, estimate)
    return best


def shift_findings(
    record: Record, name: str, shifts: MonthShifts, status: Ints, quality: Quality
) -> Iterator[Finding]:
    """For each month that still has a mean to quote, and whose mean has moved or is biased."""
    calendar, bias = record.calendar, np.abs(shifts.sampling_bias)
    moved = (np.abs(shifts.shift) > quality.month_shift) & (status < Status.SUSPECT)
    biased = bias > min(quality.month_shift, quality.sampling_bias)
    for month in np.flatnonzero((moved | biased) & (status < Status.EXCLUDED)):
        first, last = calendar.day[calendar.month_index == month][[0, -1]].tolist()
        shift, days_lost = shifts.shift[month], int(shifts.days_lost[month])
        suspect = bias[month] > quality.sampling_bias
        doubt = biased[month] or np.isnan(bias[month])
        yield Finding(
            "mean-shift",
            (name,),
            first,
            last,
            "warning" if suspect or (doubt and status[month] < Status.SUSPECT) else "info",
            _change(name, shift) + _cause(days_lost, shifts.sampling_bias[month], biased[month]),
            "suspect" if suspect else "none",
            f"As read, the mean is {shifts.mean_before[month]:.3g} "
            f"{'hours' if name == 'sunshine' else 'MJ/m²'} a day."
            if is_amount(name)
            else None,
            correction=-float(shifts.sampling_bias[month]) if suspect else None,
        )


def _change(channel: str, shift: float) -> str:
    mean = f"the month's mean of {describe(channel)}"
    if (size := wording.percent(abs(shift), 1)) == wording.percent(0, 1):
        return f"Screening hardly moved {mean}. "
    return f"Screening {'raised' if shift > 0 else 'lowered'} {mean} by {size}. "


def _cause(days_lost: int, bias: float, biased: bool) -> str:
    if not days_lost:
        return "Gaps within its days were filled, or single values left out."
    lost = f"It left out {wording.count(days_lost, 'day')}"
    if np.isnan(bias):
        return f"{lost}, and nothing tells whether the weather then was like the rest."
    if not biased:
        return f"{lost}, with weather like the rest."
    weather, error = ("duller", "high") if bias > 0 else ("brighter", "low")
    size = wording.percent(abs(bias))
    return f"{lost}, {weather} than the rest, so the mean is about {size} too {error}."
