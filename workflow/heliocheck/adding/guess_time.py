"""Find the columns that date a table's rows."""

import re

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.readers.tables.grid import grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.times.spellings import clock_spelling, month_number, shape_of
from heliocheck.readers.times.time_columns import holds_stamps, part_named

_DATE_NAME = re.compile(
    "dat|time|stamp|day|month|epoch|yyyy|zeit|tag|fecha|日|月|일", re.IGNORECASE
)
_RANGES = {"year": (0, 2100), "day": (1, 366), "day_of_year": (1, 366), "dekad": (1, 3)} | {
    "hour": (0, 2400),
    "minute": (0, 60),
    "second": (0, 60),
}


def guess_time_columns(draft: Draft, header: Header, request: Request) -> None:
    given = request.time_columns
    if not given and (found := _time_columns(header)):
        example = " ".join(header.sample[0][index] for index in found)
        draft.set_time("column", [header.reference_to(i) for i in found], f"starts {example}")
        return
    if not given:
        columns = [header.reference_to(index) for index in range(min(len(header.names), 40))]
        problem = f"{header.document}: no column is known to hold the date."
        given = (request.ask(problem, "--time COLUMN[,COLUMN...]", columns),)
    names = [
        part.strip() for text in given for part in ([text] if header.has(text) else text.split(","))
    ]
    draft.set_time("column", [header.reference_to(header.find(name)) for name in names], GIVEN)


def _time_columns(header: Header) -> list[int]:
    if (grid := grid_of(header.names)) and grid.part in ("year", "month"):
        other = "year" if grid.part == "month" else "month"
        # Only what stands before the values dates them: D is December, and a last Year the total.
        named = _parts(header, other)[:1] + _parts(header, "day")[:1]
        return [index for index in named if index < grid.first] or [grid.first - 1]
    width = len(header.names)
    dated = [index for index in range(width) if _is_date(header, index)]
    # Written-out dates come before numbers that might be dates.
    dated.sort(key=lambda index: number_in(header.sample_of(index)[0]) is not None)
    year, month = _parts(header, "year")[:1], _parts(header, "month")[:1]
    if dated and not (year and month and year < dated[:1] and _is_number(header, dated[0])):
        chosen = dated[:1]
        return chosen if _has_clock(header, chosen[0]) else _with_finer(header, chosen, ["day"])
    if year and month:
        return _with_finer(header, year + month, ["day", "dekad"])
    if year and (day := _parts(header, "day_of_year") or _parts(header, "day")):
        return _with_finer(header, year + day[:1], [])
    named_months = [i for i in range(width) if all(map(month_number, header.sample_of(i)[:12]))]
    lone = month or [index for index in named_months[:1] if not _is_number(header, index)]
    return lone if len(header.sample) <= 14 else []  # twelve long-term means, and a footer


def _with_finer(header: Header, chosen: list[int], day_parts: list[str]) -> list[int]:
    """Add day, hour and minute. A name like H or min counts only where the rows need it."""
    for parts in (day_parts, ["hour"], ["minute"], ["second"]):
        keys = [tuple(row[index] for index in chosen) for row in header.sample]
        repeats = len(set(keys)) < 0.9 * len(keys)
        candidates = [i for part in parts for i in _parts(header, part) if i not in chosen]
        following = chosen[-1] + 1
        if parts == ["hour"] and following < len(header.names):
            belongs = repeats or following in candidates or not header.names[following]
            if belongs and _holds_clocks(header, following):
                return [*chosen, following]
        if parts == ["minute"]:  # MM is both month and minute
            candidates += [index for index in _parts(header, "month", False) if index > chosen[-1]]
        plain = [index for index in candidates if _is_plainly_of_the_stamp(header, index, chosen)]
        if parts == ["day"] and not (repeats and len(header.sample[0][chosen[0]]) <= 7):
            continue  # the date has its day already
        if usable := candidates if repeats else plain:
            chosen = [*chosen, usable[0]]
            if _holds_clocks(header, usable[0]):
                break
        elif parts != day_parts:
            break
    return chosen


def _is_plainly_of_the_stamp(header: Header, index: int, chosen: list[int]) -> bool:
    """Further along the row, a day or time that keeps changing is that of a maximum."""
    name = header.names[index]
    spelled_out = len(name) > 3 or not name.isascii()
    return spelled_out and (index <= max(chosen) + 1 or len(set(header.sample_of(index))) <= 2)


def _parts(header: Header, part: str, check: bool = True) -> list[int]:
    named = [index for index, name in enumerate(header.names) if part_named(name) == part]
    return [index for index in named if not check or _holds_part(header, index, part)]


def _holds_part(header: Header, index: int, part: str) -> bool:
    def fits(cell: str) -> bool:
        number = number_in(cell)
        if part == "month":
            return month_number(cell.removesuffix(".0")) is not None
        if number is None:
            return part == "dekad" or (part == "hour" and bool(clock_spelling(shape_of(cell))))
        low, high = _RANGES[part]
        return low <= number <= high and (number.is_integer() or part == "hour")

    cells = header.sample_of(index)
    if part == "year":  # often written only where it changes
        cells = list(filter(None, cells))
    return sum(map(fits, cells)) > len(cells) / 2


def _is_number(header: Header, index: int) -> bool:
    return number_in(header.sample_of(index)[0]) is not None


def _is_date(header: Header, index: int) -> bool:
    cells = header.sample_of(index)[:200]
    if not holds_stamps(cells) or sum(map(bool, cells)) <= len(cells) / 2:
        return False
    if not _is_number(header, index) or _DATE_NAME.search(header.names[index]):
        return True
    # Station numbers and pressures can look like dates, but a changing yyyymmdd is one.
    return bool(re.fullmatch(r"(18|19|20)\d\d[01]\d[0-3]\d+", cells[0])) and len(set(cells)) > 1


def _has_clock(header: Header, index: int) -> bool:
    """Whether the stamps carry times of day other than a spreadsheet's 00:00."""
    cells = header.sample_of(index)
    timed = any(":" in cell or (len(cell) >= 10 and cell.isdecimal()) for cell in cells)
    return timed and len(set(cells)) > len(cells) / 2


def _holds_clocks(header: Header, index: int) -> bool:
    cells = header.sample_of(index)[:50]
    clocks = sum(":" in cell and bool(clock_spelling(shape_of(cell))) for cell in cells)
    return clocks > len(cells) / 2
