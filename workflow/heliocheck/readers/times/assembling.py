"""Put each row's stamp together from its cells."""

from collections.abc import Callable

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.reading import LONG_TERM_YEAR
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import parse_numbers
from heliocheck.readers.times.clocks import range_starts, seconds_of
from heliocheck.readers.times.parts import count_in
from heliocheck.readers.times.spellings import ERA_BY_NAME, ERAS, month_number
from heliocheck.readers.times.stamps import (
    BAD_CLOCK,
    NO_CLOCK,
    NO_DATE,
    Written,
    date_of_year_day,
    parse_clocks,
    parse_stamps,
)
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.readers.times.year_clues import year_in

_COARSE_TO_FINE = ("era", "year", "month", "stamp", "dekad", "day", "day_of_year", "hour", "minute")
_DITTO = (b"", "〃".encode())
_DEKADS = {"1": 1, "2": 11, "3": 21, "i": 1, "ii": 11, "iii": 21} | {
    "上旬": 1,
    "中旬": 11,
    "下旬": 21,
}


class StampReader:
    """Reads a file's blocks in order. A date that is written once holds for the rows below it."""

    def __init__(self, columns: StampColumns) -> None:
        self._columns = columns
        self._above: dict[str, bytes] = {}

    def read(self, block: Block) -> tuple[Written, np.ndarray]:
        """The stamps, and for each row how many of its parts came from above."""
        columns = self._columns
        cells = {part: block.column(index) for part, index in columns.parts.items()}
        if columns.respell:
            cells["stamp"] = columns.respell(cells["stamp"])
        carried = np.zeros(len(block.line), np.int8)
        *coarser, finest = [part for part in _COARSE_TO_FINE if part in cells]
        for part in coarser:
            blank = np.isin(cells[part], _DITTO)
            cells[part] = self._carried_down(part, cells[part], blank)
            carried += blank & (cells[finest] != b"")
        if columns.range_min and "hour" not in columns.fixed:
            cells[finest] = range_starts(cells[finest])
        for part, number in columns.fixed.items():
            cells[part] = np.full(len(block.line), str(number).encode())
        return _assemble(cells, columns), carried

    def _carried_down(self, part: str, cells: Cells, blank: Mask) -> Cells:
        if blank.any():
            written = np.maximum.accumulate(np.where(blank, 0, np.arange(len(cells)) + 1))
            cells = np.append(self._above.get(part, b""), cells)[written]
        self._above[part] = cells[-1]
        return cells


def runs_backwards(wall_s: Ints, carried: np.ndarray) -> Mask:
    """The rows for which a date from above cannot hold, as their hours or months start again."""
    wrong = np.zeros(len(wall_s), bool)
    for row in np.flatnonzero((wall_s[1:] < wall_s[:-1]) & (carried[1:] > 0)) + 1:
        if not wrong[row]:
            rewritten = carried[row:] < carried[row]
            wrong[row : row + (rewritten.argmax() if rewritten.any() else len(rewritten))] = True
    return wrong


def _assemble(cells: dict[str, Cells], columns: StampColumns) -> Written:
    if "stamp" in cells:
        written = _whole_dates(cells, columns)
    else:
        date = _split_date(cells)
        written = Written.blank(len(date))
        written.date[:] = date
    if "hour" not in cells:
        return written
    clock = parse_clocks(cells["hour"])
    number = parse_numbers(cells["hour"]).values
    clock_s = np.where(np.isnan(number), clock.clock_s, seconds_of(number, columns.scale))
    for part, size_s in (("minute", 60), ("second", 1)):
        if part in cells:
            count = _whole(cells[part], 60)
            clock_s = np.where((clock_s < 0) | (count < 0), BAD_CLOCK, clock_s + count * size_s)
    clock_s[clock_s > SECONDS_PER_DAY] = BAD_CLOCK
    timed = (written.clock_s != NO_CLOCK) & (written.clock_s != 0)  # the stamp has its own time
    return Written(
        written.date, np.where(timed, written.clock_s, clock_s).astype(np.int32), clock.offset_min
    )


def _whole_dates(cells: dict[str, Cells], columns: StampColumns) -> Written:
    if "year" not in cells:
        written = parse_stamps(cells["stamp"], columns.counts)
    else:
        written, years = Written.blank(len(cells["stamp"])), _years(cells)
        for year in np.unique(years[years >= 0]).tolist():
            own = parse_stamps(cells["stamp"][years == year], columns.counts, year)
            for name, column in vars(own).items():
                getattr(written, name)[years == year] = column
    if (day := _days(cells)) is not None:
        written.date[:] = np.where(written.is_month & (day > 0), written.date + day, NO_DATE)
    return written


def _split_date(cells: dict[str, Cells]) -> Ints:
    year = _years(cells) if "year" in cells else np.full(len(cells["month"]), LONG_TERM_YEAR)
    if "day_of_year" in cells:
        return date_of_year_day(year, _whole(cells["day_of_year"], 366))
    month = _each(cells["month"], lambda text: month_number(text.removesuffix(".0")))
    day = _days(cells)
    valid = (year >= 0) & (month > 0) & (True if day is None else day > 0)
    return np.where(valid, year * 10_000 + month * 100 + (0 if day is None else day), NO_DATE)


def _days(cells: dict[str, Cells]) -> Ints | None:
    if "dekad" in cells:
        return _each(cells["dekad"], lambda text: _DEKADS.get(text.lower()))
    return _whole(cells["day"], 31) if "day" in cells else None


def _years(cells: dict[str, Cells]) -> Ints:
    year = _whole(cells["year"], 9999, year_in)
    if "era" not in cells:
        return year
    starts = {name: ERAS[era][0] for name, era in ERA_BY_NAME.items()}
    before = _each(cells["era"], lambda text: starts.get(folded(text)))
    return np.where(year >= 1000, year, np.where((year > 0) & (before > 0), year + before, -1))


def _whole(cells: Cells, highest: int, spelled: Callable[[str], int | None] = count_in) -> Ints:
    """Whole numbers from 0 to `highest`; -1 for anything else."""
    numbers = parse_numbers(cells)
    number = numbers.values
    if numbers.unreadable.any():
        number[numbers.unreadable] = _each(cells[numbers.unreadable], spelled)
    valid = (number >= 0) & (number <= highest) & (number == np.floor(number))
    return np.where(valid, number, -1).astype(np.int64)


def _each(cells: Cells, read: Callable[[str], int | None]) -> Ints:
    """-1 where `read` gives None."""
    distinct, which = np.unique(cells, return_inverse=True)
    numbers = (read(cell.decode(errors="replace")) for cell in distinct.tolist())
    return np.array([-1 if number is None else number for number in numbers])[which]
