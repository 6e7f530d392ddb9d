"""P50 and P90 of each month and of the year."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtrit

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, Mask, floats, ratio
from heliocheck.recommending.series import Z_90, MonthlySeries
from heliocheck.records.record import Record

ALL_MONTHS = tuple(range(1, 13))
MONTH_DAYS = floats([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_FEWEST_YEARS = 3  # for a spread
_ENOUGH_YEARS = 10
_LEAST_SHARE_OF_MONTHS = 0.75  # for a year to count: nine of twelve
_FEWEST_FOR_A_CHANGE, _LEAST_CHANGE = 6, 0.03

Row = dict[str, Any]


def long_term_rows(
    record: Record, channel: str, series: MonthlySeries, dark: Mask
) -> Iterator[Row]:
    """The year's row, if every month with any sun is known, and then each known month's.

    `dark` marks the months of the year in which the sun does not rise.
    """
    used = series.standing_for_the_climate(record.calendar)
    known = np.isin(ALL_MONTHS, record.calendar.month[used])
    if (known | dark).all():
        row, years, shares = _over_months(record, series, used, ALL_MONTHS)
        notes = row["note"], _change_of_level(years, shares), _new_instrument(record, channel, used)
        yield row | {"month": None, "note": " ".join(filter(None, notes)) or None}
    for month in np.compress(known, ALL_MONTHS).tolist():
        yield _over_months(record, series, used, (month,))[0] | {"month": month}


def long_term_interval(
    record: Record, series: MonthlySeries, months: Sequence[int]
) -> tuple[float, float]:
    """The 90 % interval of the long-term mean over these months of the year."""
    row = _over_months(record, series, series.standing_for_the_climate(record.calendar), months)[0]
    return row["low"], row["high"]


def _over_months(
    record: Record, series: MonthlySeries, used: Mask, months: Sequence[int]
) -> tuple[Row, Ints, Floats]:
    """The row of some months of the year together, and each year's share of their usual sum."""
    calendar = record.calendar
    used = used & np.isin(calendar.month, months)
    month = calendar.month[used] - 1
    usual = floats(
        [
            ratio(np.bincount(month, values[used], 12), np.bincount(month, None, 12), 0.0)
            for values in (series.value, series.below, series.above)
        ]
    )
    days = MONTH_DAYS * np.isin(ALL_MONTHS, months)
    means = usual @ days / days.sum()
    years, year = np.unique(calendar.year[used], return_inverse=True)
    totals, usual_totals = (
        np.bincount(year, values * calendar.days_in_month[used])
        for values in (series.value[used], usual[0, month])
    )
    enough = np.bincount(year) >= _LEAST_SHARE_OF_MONTHS * len(months)
    shares = ratio(totals, usual_totals, 1.0)[enough]
    return _row(record, means, means[0] * shares), years[enough], shares


def _row(record: Record, means: Floats, of_years: Floats) -> Row:
    """The estimate's own error is taken as the same in every year, so it never averages out."""
    (p50, below, above), count = means, len(of_years)
    row = {"years": None if record.long_term else count, "p50": p50, "p90": None, "note": None}
    if record.long_term:
        row["note"] = "A mean or typical year does not show how low a poor year may be (P90)."
    elif count < _FEWEST_YEARS:
        row["note"] = (
            "The record is too short to show how low a poor year may be (P90), which takes "
            f"{_FEWEST_YEARS} years. These values are for the months on record."
        )
    else:
        spread = of_years.std(ddof=1)
        of_a_new_year = stdtrit(count - 1, 0.9) * spread * np.sqrt(1 + 1 / count)
        row["p90"] = max(p50 - np.hypot(of_a_new_year, ndtri(0.9) * below / Z_90), 0)
        below, above = np.hypot([below, above], stdtrit(count - 1, 0.95) * spread / np.sqrt(count))
        if count < _ENOUGH_YEARS:
            row["note"] = f"A record of {count} years is short, and may not show the climate."
    return row | {"low": max(p50 - below, 0), "high": p50 + above}


def _change_of_level(years: Ints, shares: Floats) -> str:
    """Student's t-test between the two halves of the record."""
    if len(years) < _FEWEST_FOR_A_CHANGE:
        return ""
    early, late = np.array_split(shares, 2)
    variance = (len(early) * early.var() + len(late) * late.var()) / (len(years) - 2)
    error = np.sqrt(variance * (1 / len(early) + 1 / len(late)))
    if abs(late.mean() - early.mean()) <= max(
        stdtrit(len(years) - 2, 0.975) * error, _LEAST_CHANGE
    ):
        return ""
    size = wording.higher_or_lower(np.log(late.mean() / early.mean()))
    return (
        f"The level changes: from {years[len(early)]} on it is {size} than before, so the mean of "
        "all years may not hold for the next."
    )


def _new_instrument(record: Record, channel: str, used: Mask) -> str:
    own = record.channels.get(channel) or record.channels.get("ghi")
    days = used[record.calendar.month_index] & own.valid if own else used[:0]
    if own is None or not days.any() or np.ptp(own.era[days]) == 0:
        return ""
    return "The record spans a change of instrument or a step in its level."
