"""A typical year, whose months come from different years, moved into one that stands for none."""

import re
from dataclasses import replace

import numpy as np

from heliocheck.arrays import Ints
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.reading import LONG_TERM_YEAR
from heliocheck.readers.rows import FileRows

_FEWEST_YEARS, _FEWEST_DAYS_A_MONTH = 3, 20
_NEW_YEAR = np.datetime64(f"{LONG_TERM_YEAR}-01")
_YEAR_S = 365 * SECONDS_PER_DAY
_BEYOND_ANY_FORECAST = np.datetime64("2049-12-30")  # fixed, so that a file always reads alike
_NAME_OF_ONE = re.compile(r"(?<![a-z])(tmy|tgy|tdy|typical)(?![a-z])", re.IGNORECASE)
_NOTE = "This is a typical year. It has no real dates, so it is not compared with dated months."


def undated_if_typical(rows: FileRows) -> FileRows:
    """It is one if the source or the format says so, or if its dates or its name show it."""
    moment = (rows.wall_s - (rows.time.label == "end")).astype("datetime64[s]")
    month = moment.astype("datetime64[M]")
    if rows.time.long_term or not moment.size:
        return rows
    if not (rows.time.typical_year or _has_chosen_months(moment) or _has_token_year(rows, moment)):
        return rows
    moved = _NEW_YEAR + month.astype(np.int64) % 12
    shift = moved.astype("datetime64[s]") - month.astype("datetime64[s]")
    leap_day = (moment + shift).astype("datetime64[M]") != moved
    return replace(
        rows,
        wall_s=rows.wall_s + shift.astype(np.int64),
        time=rows.time.model_copy(update={"typical_year": True}),
        notes=[*rows.notes, _NOTE + " 29 February is left out." * bool(leap_day.any())],
    ).keeping(~leap_day)


def _has_chosen_months(moments: np.ndarray) -> bool:
    days = np.unique(moments.astype("datetime64[D]"))
    months, counts = np.unique(days.astype("datetime64[M]").astype(np.int64), return_counts=True)
    year, month = np.divmod(months[counts >= _FEWEST_DAYS_A_MONTH], 12)
    return sorted(month) == list(range(12)) and len(set(year)) >= _FEWEST_YEARS


def _has_token_year(rows: FileRows, moments: np.ndarray) -> bool:
    """Say whether the rows share one year that only stands in for a date, as Solcast's 2059 does.

    That is a year beyond any forecast, or the one whole year of a file that is named as typical.
    """
    span_days = (moments.max() - moments.min()) / np.timedelta64(1, "D")
    if span_days > 366:
        return False
    if moments.min() > _BEYOND_ANY_FORECAST:
        return True
    return bool(span_days > 330) and any(map(_NAME_OF_ONE.search, rows.document.names))


def wrapped(start_s: Ints, end_s: Ints, utc_offset_s: int) -> tuple[Ints, Ints]:
    """The rows that the station's time zone pushes past New Year go to the year's other end."""
    middle_s = (start_s + end_s) // 2 + utc_offset_s
    years = (middle_s - _NEW_YEAR.astype("datetime64[s]").astype(np.int64)) // _YEAR_S
    return start_s - years * _YEAR_S, end_s - years * _YEAR_S
