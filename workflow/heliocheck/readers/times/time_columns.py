"""Work out how a table's time columns, its header and its name make a stamp."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from heliocheck.readers.tables.cells import BLANKS, Cells
from heliocheck.readers.tables.grid import Grid
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.times.clocks import hour_scale, range_minutes
from heliocheck.readers.times.parts import holds_stamps, lacking_parts, part_named, parts_of
from heliocheck.readers.times.spellings import ERA_BY_NAME, shape_of, stamp_spelling
from heliocheck.readers.times.stamps import COUNTED_TIMES, YEAR_AND_DAY
from heliocheck.readers.times.year_clues import period_named, year_in
from heliocheck.settings.source import TimeColumns

# What the rows of a grid may give, by the part that runs across it.
_DOWN = {
    "year": (("month",), ("month", "day")),
    "month": (("year",), ("day",), ("year", "day")),
    "day": (("stamp",), ("month",), ("year", "month")),
    "hour": (("stamp",), ("day",), ("month", "day"), ("year", "month", "day")),
}


@dataclass(frozen=True)
class StampColumns:
    parts: dict[str, int]  # the column of each part: stamp, year, hour and so on
    scale: str = "hours"  # of plain numbers in the hour's column; see clocks.seconds_of
    fixed: dict[str, int] = field(default_factory=dict)  # parts that the header or a name gives
    counts: frozenset[str] = frozenset()  # the COUNTED_TIMES that this file uses
    range_min: int | None = None  # where each time is a range, of which the start is read
    first_month: int | None = None  # of a grid's columns
    named: str = ""  # the period that was taken from a name
    respell: Callable[[Cells], Cells] | None = None  # a format's own stamps, in a usual spelling

    @property
    def has_no_year(self) -> bool:
        return {*self.parts, *self.fixed} == {"month"}


def stamp_columns(
    header: Header, columns: Sequence[int], time: TimeColumns | None = None
) -> StampColumns:
    indexes, after = list(columns), columns[-1] + 1
    unnamed = header.delimiter == BLANKS and header.names[after : after + 1] == [""]
    if unnamed and any(":" in cell for cell in header.sample_of(after)):
        indexes.append(after)  # blanks have parted the time of day from its date
    if not header.sample:
        return StampColumns({"stamp": indexes[0]})
    names = [header.names[index] for index in indexes]
    time = time or TimeColumns()
    samples = [header.sample_of(index) for index in indexes]
    if time.order == YEAR_AND_DAY:
        samples[0] = [cell and cell.zfill(5) for cell in samples[0]]
    parts = parts_of(names, samples)
    lacking = lacking_parts(parts)
    if lacking is None:
        raise header.document.error(
            f"the columns {', '.join(map(header.reference_to, indexes))} do not make a date. In "
            "time.column, list a date and a time, or year, month, day, hour and minute as far as "
            "the file has them."
        )
    by_part = dict(zip(parts, indexes, strict=True))
    scale = "hours"
    if "hour" in by_part and "minute" not in by_part:
        scale = hour_scale(header.sample_of(by_part["hour"]), header.labels_of(by_part["hour"]))
    clock = by_part.get("hour", by_part.get("stamp"))
    cells = [] if clock is None else header.sample_of(clock)
    ranged = "hour" in by_part or any(":" in cell for cell in cells)
    stamps = StampColumns(by_part, scale, range_min=range_minutes(cells) if ranged else None)
    long_term = parts == ["month"] and (time.long_term or time.year is None)
    return _completed(stamps, header, () if long_term else lacking, time)


def grid_stamp_columns(
    header: Header, columns: Sequence[int], grid: Grid, time: TimeColumns
) -> StampColumns:
    """The columns that date the rows of a grid, whose header gives one part of the time."""
    named = [part_named(header.names[index]) or "" for index in columns]
    layouts = [parts for parts in _DOWN[grid.part] if len(parts) == len(columns)]
    fitting = (
        dict(zip(named if set(named) == set(parts) else parts, columns, strict=True))
        for parts in layouts
    )
    by_part = next((found for found in fitting if _holds_parts(header, found)), None)
    if by_part is None:
        needed = " or ".join(" and ".join(parts) for parts in _DOWN[grid.part])
        raise header.document.error(
            f"has a column for each {grid.part}, so its rows need {needed.replace('stamp', 'date')}"
            ". Add what is lacking as a column, and name it in time.column (--time with "
            "`heliocheck add`). For long-term means, let the months run down a column."
        )
    stamps = StampColumns(
        by_part,
        range_min=60 if grid.ranges else None,
        first_month=grid.numbers[0] if grid.part == "month" else None,
    )
    return _completed(stamps, header, lacking_parts([*by_part, grid.part]) or (), time)


def _holds_parts(header: Header, by_part: dict[str, int]) -> bool:
    """Days must not pass for the years 2001 to 2031, nor years for days."""
    for part, index in by_part.items():
        cells = header.sample_of(index)
        name = part_named(header.names[index])
        if part == "stamp" and not holds_stamps(cells):
            return False
        if part == "year" and name != "year":
            return any((year_in(cell) or 0) > 31 for cell in cells)
        if part == "day" and len(by_part) == 1:
            return name == "day" or {number_in(cell) for cell in cells} >= set(range(1, 29))
    return True


def _completed(
    stamps: StampColumns, header: Header, lacking: Sequence[str], time: TimeColumns
) -> StampColumns:
    """With the era's column, and with what the columns lack taken from a name."""
    parts = dict(stamps.parts)
    dates = header.sample_of(parts["stamp"]) if "stamp" in parts else []
    if dates and "year" not in parts and have_no_year(dates):
        lacking = ("year",)
    for index, name in enumerate(header.names if "year" in parts else ()):
        if part_named(name) in ("era", "year") and folded(header.sample[0][index]) in ERA_BY_NAME:
            parts["era"] = index
    stamps = replace(stamps, parts=parts, counts=_counts_in(dates))
    if time.order == YEAR_AND_DAY and dates:
        counts = frozenset({"serial", YEAR_AND_DAY})
        stamps = replace(stamps, counts=counts, respell=_with_leading_zeros)
    if not lacking:
        return stamps
    year, month = period_named(header)
    year = time.year if isinstance(time.year, int) else year
    if year is None:
        raise header.document.needs(
            "time.year",
            "its dates have no year, and the title and the names of the sheet and file do not "
            "give exactly one. Put the year in the file's name, or give time.year (--year with "
            "`heliocheck add`).",
        )
    if "month" not in lacking:
        return replace(stamps, fixed={"year": year}, named=str(year))
    if month is None:
        raise header.document.error(
            "its days have no month, and the title and the names of the sheet and file do not "
            f"give exactly one. Name the file or sheet like {year}-03."
        )
    return replace(stamps, fixed={"year": year, "month": month}, named=f"{year}-{month:02}")


def _with_leading_zeros(cells: Cells) -> Cells:
    """A spreadsheet writes 1 January 2005, which is 05001, as 5001."""
    return np.where(np.strings.isdigit(cells), np.strings.zfill(cells, 5), cells)


def have_no_year(dates: Sequence[str]) -> bool:
    filled = list(dict.fromkeys(filter(None, dates)))[:400]
    spellings = [stamp_spelling(shape_of(cell)) for cell in filled]
    if sum(bool(found and found.has_no_year) for found in spellings) > len(filled) / 2:
        return True
    # Jan-01 is a month of 2001, unless Jan-02 comes next.
    months = [
        found.month
        for cell, found in zip(filled, spellings, strict=True)
        if found and found.month and found.digits.keys() == {"year"} and not cell[-4:].isdecimal()
    ]
    repeats = sum(month == following for month, following in pairwise(months))
    return repeats > len(filled) / 2


def _counts_in(sample: Sequence[str]) -> frozenset[str]:
    spellings = filter(None, (stamp_spelling(shape_of(cell)) for cell in sample))
    found = Counter(name for spelling in spellings for name in spelling.digits)
    filled = sum(map(bool, sample))
    return frozenset(name for name in COUNTED_TIMES if found[name] > filled / 4)
