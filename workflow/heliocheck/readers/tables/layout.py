"""Find a table's delimiter, its header rows and its first row of data."""

import re
from collections import Counter
from functools import lru_cache
from itertools import pairwise, takewhile
from statistics import mode

from heliocheck.readers.files import limits
from heliocheck.readers.files.document import Document
from heliocheck.readers.tables.cells import BLANKS, split_lines
from heliocheck.readers.tables.grid import grid_of
from heliocheck.readers.tables.header import MARKED_ID, Header, is_comment
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import is_missing, number_in
from heliocheck.readers.tables.several_stations import is_id_column
from heliocheck.readers.times.clocks import range_in
from heliocheck.readers.times.spellings import (
    clock_spelling,
    month_number,
    shape_of,
    stamp_spelling,
)
from heliocheck.unit_names import is_unit_spelling

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)
_HEADER_ROWS = 8
_NAMES_JUDGED = 400  # of a row, to tell whether it names the columns
_TIME_PARTS = ("m", "mm", "hour", "hr", "minute", "min", "second")  # no units beside a year


def find_header(document: Document) -> Header:
    delimiter = find_delimiter(document)
    lines = document.head
    rows = head_rows(document, delimiter)
    has_marked_ids = _has_marked_ids(lines)
    first = _first_data_row(lines, rows, has_marked_ids)
    widths = [_filled_width(row) for row in rows[first : first + 20] if any(row)] or [0]
    width = mode(widths) if delimiter == BLANKS else max(widths)
    above = [
        [re.sub(r"^(#+|//|%|!)\s*(?=\D|$)", "", row[0]), *row[1:]]
        for row in rows[:first]
        if any(re.search(r"\w", cell) for cell in row)
    ][-_HEADER_ROWS:]
    above = _below_the_site_table(above, width)
    if delimiter == BLANKS:
        above = [_join_units([cell for cell in row if cell]) for row in above]
        # Blanks part sentences into cells too, and hide which cells a row of units leaves empty.
        above = [row for row in above if abs(len(row) - width) <= 1] or above[-1:]
    # Titles and remarks fill a cell or two; rows of names and units run across the table.
    across = [
        row for row in above if sum(map(bool, row)) > 1 or (len(row) >= width > 1 and not row[0])
    ]
    across = [row for row in across if row is across[-1] or not _explains_a_code(row, width)]
    if not across:
        return Header(document, delimiter, [""] * max(width, 1), first + 1)
    names = max(reversed(across), key=lambda row: _naming_score(row, width))
    others = _rows_beside(names, above, width)
    if delimiter == BLANKS:
        others = tuple(row for row in others if len(row) == len(names))
    if delimiter == BLANKS and width == len(names) + 1:
        names, *rest = (_widen_stamp(row, rows[first]) for row in (names, *others))
        others = tuple(rest)
    spanning = () if delimiter == BLANKS else _spanning(across, len(names))
    return Header(document, delimiter, names, first + 1, others, spanning, has_marked_ids)


def _has_marked_ids(lines: list[str]) -> bool:
    """Whether a line begins with an id such as #7, below a line that names a column of ids."""
    first = next((at for at, line in enumerate(lines) if MARKED_ID.match(line)), 0)
    return any(is_id_column(re.split(r"[,;|\t]", line)[0].strip('"')) for line in lines[:first])


def _below_the_site_table(above: list[list[str]], width: int) -> list[list[str]]:
    """Leave out a small table about the site: a row of keys, and a row of their values.

    Its keys would otherwise be read as parts of the names of the columns that lie below them.
    """
    for at, (keys, values) in enumerate(pairwise(above[:-1])):
        beneath = dict(zip(map(folded, keys), values, strict=False))
        latitude = beneath.get("latitude", beneath.get("lat", ""))
        if number_in(latitude) is not None and _filled_width(keys) != width:
            return above[at + 2 :]
    return above


def _explains_a_code(row: list[str], width: int) -> bool:
    code = re.fullmatch(r"[A-Z]|\d\d?", row[0], re.ASCII)
    return width > 2 and sum(map(bool, row)) == 2 and bool(code and row[1])


def _spanning(across: list[list[str]], width: int) -> tuple[list[str], ...]:
    """A heading also holds for the blank cells to its right that have a heading of their own."""
    rows = []
    for upper, lower in pairwise([(row + [""] * width)[:width] for row in across[-3:]]):
        for index in range(2, width):
            if not upper[index] and lower[index] and lower[index - 1]:
                upper[index] = upper[index - 1]
        rows.append(upper)
    return tuple(rows)


def _rows_beside(names: list[str], above: list[list[str]], width: int) -> tuple[list[str], ...]:
    """The header's other rows: all below the names, and full ones straight above them."""
    at = next(index for index, row in enumerate(above) if row is names)
    upper = takewhile(
        lambda row: sum(map(bool, row)) > width / 2 and not _explains_a_code(row, width),
        reversed(above[:at]),
    )
    return tuple(row for row in (*above[at + 1 :], *upper) if len(row) > 1)


def header_with(document: Document, *required: str) -> Header | None:
    """The header of a format whose row of names is known by the names in it."""
    wanted = {folded(name) for name in required}
    for number, line in enumerate(document.head[:400], 1):
        spelled = folded(line[:2000])
        if not all(name in spelled for name in wanted):
            continue
        for delimiter in _DELIMITERS[:-1]:
            names = split_lines([line], delimiter)[0]
            names[0] = names[0].lstrip("# ")
            if wanted <= set(map(folded, names)):
                return Header(document, delimiter, names, number + 1)
    return None


def head_rows(document: Document, delimiter: str, lines: int = 400) -> list[list[str]]:
    if max((line.count(delimiter) for line in document.head), default=0) >= limits.MAX_COLUMNS:
        raise document.error(
            f"has more than the limit of {limits.MAX_COLUMNS:,} columns. Export fewer."
        )
    return split_lines(document.head[:lines], delimiter)


def find_delimiter(document: Document) -> str:
    """The separator that cuts the last lines of the file's head into the cleanest cells."""
    if document.delimiter:
        return document.delimiter
    has_marked_ids = _has_marked_ids(document.head)
    lines = [line[:2000] for line in document.head if not is_comment(line, has_marked_ids)]
    lines = [line for line in lines if line.strip()]
    lines = [line for line in lines if re.search(r"\d", line)][-40:] or lines[-1:]

    def cleanness(delimiter: str) -> float:
        rows = split_lines(lines, delimiter)
        clean = [sum(map(_is_value_or_gap, row)) / len(row) for row in rows if len(row) > 1]
        # Blanks also part a date from its time, so any other separator that works comes first.
        return round(sum(clean) / max(len(rows), 1), 1) * (0.6 if delimiter == BLANKS else 1)

    present = [mark for mark in _DELIMITERS if any(mark in line for line in lines)]
    return max(present, key=cleanness, default=",")


@lru_cache(4096)
def _is_value(cell: str) -> bool:
    if not re.search(r"\d", cell):
        return False
    shape = shape_of(cell)
    return number_in(cell) is not None or bool(
        stamp_spelling(shape) or clock_spelling(shape) or range_in(cell)
    )


def _is_value_or_gap(cell: str) -> bool:
    return is_missing(cell) or _is_value(cell)


def _filled_width(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _first_data_row(lines: list[str], rows: list[list[str]], has_marked_ids: bool) -> int:
    """The first row that is built like the bulk of the rows with values."""
    kinds = [
        None if is_comment(line, has_marked_ids) or grid_of(row) else _kind(row[:40])
        for line, row in zip(lines, rows, strict=False)
    ]
    common = Counter(kind for kind in reversed(kinds) if kind).most_common(1)
    if not common:
        return max((index + 1 for index, row in enumerate(rows) if any(row)), default=0)
    alike = [index for index, kind in enumerate(kinds) if kind == common[0][0]]
    usual = mode(_build(rows[index]) for index in alike)
    first = next(
        index
        for index in alike
        if _build(rows[index]) == usual or not _names_follow(rows[index + 1 :], kinds[index + 1 :])
    )
    # Rows with a damaged stamp are data too, to be rejected by name.
    while first and (
        (kinds[first - 1] and _is_damaged_data(rows, first - 1))
        or _dates_those_below(rows, first - 1)
    ):
        first -= 1
    return first


def _is_damaged_data(rows: list[list[str]], at: int) -> bool:
    """Values beside an unreadable stamp, unless they are the names, as in `date,30,60`."""
    row = rows[at]
    fits = len(row) >= len(rows[at + 1]) and sum(map(_is_value_or_gap, row)) >= len(row) - 1
    has_header = any(len(above) == len(row) == _filled_width(above) for above in rows[:at])
    return fits and has_header and bool(row[0])


def _dates_those_below(rows: list[list[str]], at: int) -> bool:
    """The first of the rows that share a merged date is built unlike the rest."""
    row, below = rows[at], rows[at + 1]
    merged = len(row) == len(below) and not below[0] and re.search(r"\d", row[0])
    values = [
        _is_value_or_gap(row[index])
        for index, cell in enumerate(below)
        if merged and _is_value(cell)
    ]
    return bool(values) and all(values) and not grid_of(row)


def _build(row: list[str]) -> tuple[int, int]:
    return len(row), sum(_is_value(cell) and number_in(cell) is None for cell in row[:40])


def _names_follow(rows: list[list[str]], kinds: list[tuple[str, int] | None]) -> bool:
    """Whether another header comes next, so that the row before is part of a preamble."""
    filled = ((row, kind) for row, kind in zip(rows, kinds, strict=True) if any(row))
    row, kind = next(filled, ([], None))
    return kind is None and sum(map(bool, row)) > 1 and not any(map(_is_value, row))


def _kind(row: list[str]) -> tuple[str, int] | None:
    """Where a row of data has its date, or else its first value. None for any other row."""
    for index, cell in enumerate(row):
        hours = len(cell) <= 5 and range_in(cell)  # 10-11, where 9-10 is no date
        if number_in(cell) is None and stamp_spelling(shape_of(cell)) and not hours:
            titled = index and any(before.endswith(":") for before in row[:index])
            return None if titled else ("date", index)
    values = [index for index, cell in enumerate(row) if _is_value(cell) or month_number(cell)]
    words = sum(not is_missing(cell) for cell in row) - len(values)
    if not values or len(values) < words or len(row) < 2:
        return None
    return "values", sum(map(bool, row[: values[0]]))  # a year may be written only once


def _naming_score(row: list[str], width: int) -> tuple[float, bool]:
    names = {cell for cell in row[:_NAMES_JUDGED] if cell and not _is_value(cell)}
    dated = not {"year", "yyyy"}.isdisjoint(map(folded, names))
    names = {n for n in names if not is_unit_spelling(n) or (dated and folded(n) in _TIME_PARTS)}
    count = len(names) + (len(grid.numbers) if (grid := grid_of(row)) else 0)
    fits = width - 1 <= len(row) and _filled_width(row) <= 2 * width + 20
    return min(count, max(width, 2)) * (1 if fits else 0.3), _filled_width(row) == width


def _join_units(cells: list[str]) -> list[str]:
    """Between blanks, `ghi (W/m2)` is still one name."""
    joined: list[str] = []
    for cell in cells:
        if joined and cell[0] in "([" and joined[-1][-1] not in ")]":
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _widen_stamp(names: list[str], data: list[str]) -> list[str]:
    """Between blanks, a stamp's time of day is a column without a name."""
    clock = next((index for index, cell in enumerate(data) if ":" in cell), None)
    return [*names[:clock], "", *names[clock:]] if clock else names
