"""Hand-kept tables in which time runs across as well as down: a column a month, for one."""

import re
from dataclasses import dataclass
from itertools import takewhile

from heliocheck.readers.tables.names import bare
from heliocheck.readers.times.spellings import month_number

_COUNT = re.compile(r"(\d{1,2})(?:日|時|h|:00|:00:00)?", re.ASCII)
_YEAR = re.compile(r"((?:18|19|20)\d\d)年?", re.ASCII)
_MAX_ROW_HEADS = 12


@dataclass(frozen=True)
class Grid:
    part: str  # what changes from column to column: year, month, day or hour
    first: int  # the first column of values
    numbers: tuple[int, ...]  # that part of the time, for each column from there

    @property
    def columns(self) -> range:
        return range(self.first, self.first + len(self.numbers))


def grid_of(names: list[str]) -> Grid | None:
    """The run of years, months, days or hours that a row of names holds, if any."""
    for first in range(1, min(len(names), _MAX_ROW_HEADS)):
        head = names[first - 1]
        if head[:1].isdigit() or (len(head) > 1 and month_number(head)):
            return None  # a row of data
        if run := _run([bare(name) for name in names[first : first + 300]]):
            return Grid(run[0], first, run[1])
    return None


def _run(names: list[str]) -> tuple[str, tuple[int, ...]] | None:
    counts = _leading(_COUNT, names)
    for part, numbers in (("day", range(1, 32)), ("hour", range(1, 25)), ("hour", range(24))):
        if counts == tuple(numbers):
            return part, counts
    months = tuple(range(1, 13))
    initials = [name.upper() for name in names[:12]] == list("JFMAMJJASOND")
    # A thirteenth number may stand for the year, but a longer run is no months.
    if (initials or tuple(map(month_number, names[:12])) == months) and len(counts) <= 13:
        return "month", months
    years = _leading(_YEAR, names)
    return ("year", years) if len(set(years)) == len(years) > 1 else None


def _leading(pattern: re.Pattern[str], names: list[str]) -> tuple[int, ...]:
    matches = takewhile(bool, map(pattern.fullmatch, names))
    return tuple(int(match[1]) for match in matches if match)
