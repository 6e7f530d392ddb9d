"""Hand-kept tables in which time runs across as well as down: a column a month, for one."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

from heliocheck.readers.tables.names import bare
from heliocheck.readers.times.clocks import range_in
from heliocheck.readers.times.spellings import month_number
from heliocheck.readers.times.year_clues import year_in

_COUNT = re.compile(r"(\d{1,2}) ?(?:日|時|일|시|h|:00|:00:00|\.00?)?", re.ASCII)
_MAX_ROW_HEADS = 12
_MIDDAY = range(10, 15)  # no table of daylight hours lacks these
_YEARS = range(1800, 2600)


@dataclass(frozen=True)
class Grid:
    part: str  # what changes from column to column: year, month, day or hour
    first: int  # the first column of values
    numbers: tuple[int, ...]  # that part of the time, for each column from there
    ranges: bool = False  # the hours are written like 13-14, and `numbers` are their starts

    @property
    def columns(self) -> range:
        return range(self.first, self.first + len(self.numbers))


def grid_of(names: list[str]) -> Grid | None:
    """The run of years, months, days or hours that a row of names holds, if any."""
    for first in range(1, min(len(names), _MAX_ROW_HEADS)):
        head = names[first - 1]
        if head[:1].isdigit() or (len(head) > 1 and month_number(head)):
            return None  # a row of data
        if grid := _run(first, [bare(name) for name in names[first : first + 300]]):
            return grid
    return None


def _run(first: int, names: list[str]) -> Grid | None:
    counts = _leading(_count, names)
    if counts == tuple(range(1, 32)):
        return Grid("day", first, counts)
    # A thirteenth number may stand for the year, but a longer run is no months.
    if len(counts) <= 13 and (months := _months(names[:12])):
        return Grid("month", first, months)
    starts = _leading(_hour_start, names)
    for hours in (counts, starts):
        in_order = hours and hours == tuple(range(hours[0], hours[-1] + 1)) and hours[-1] <= 24
        # Sensors and layers are numbered from 1 too, so then it must be the whole day.
        if in_order and {*_MIDDAY} <= {*hours} and (len(hours) == 24 or hours[0] > 1):
            return Grid("hour", first, hours, hours is starts)
    years = _leading(_year, names)
    return Grid("year", first, years) if len(set(years)) == len(years) > 1 else None


def _months(names: list[str]) -> tuple[int, ...] | None:
    """Twelve in order from any month, as a financial year has them."""
    for shift in range(12):
        months = tuple((shift + place) % 12 + 1 for place in range(12))
        initials = ["JFMAMJJASOND"[month - 1] for month in months]
        if tuple(map(month_number, names)) == months or [*map(str.upper, names)] == initials:
            return months
    return None


def _count(name: str) -> int | None:
    return int(match[1]) if (match := _COUNT.fullmatch(name)) else None


def _hour_start(name: str) -> int | None:
    found = range_in(name)
    whole_hour = (
        found and not found[0] and found[1] % 60 == 0 and (found[2] - found[1]) % 1440 == 60
    )
    return found[1] // 60 if found and whole_hour else None


def _year(name: str) -> int | None:
    year = None if re.fullmatch(r"[A-Za-z]\d+", name) else year_in(name)  # T1, T2 are sensors
    return year if year in _YEARS else None


def _leading(read: Callable[[str], int | None], names: list[str]) -> tuple[int, ...]:
    numbers = takewhile(lambda number: number is not None, map(read, names))
    return tuple(number for number in numbers if number is not None)
