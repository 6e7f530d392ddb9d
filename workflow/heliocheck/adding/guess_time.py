"""Find the columns that date a table's rows."""

import re
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.readers.tables.grid import grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import words
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.times.clocks import range_in
from heliocheck.readers.times.parts import count_in, holds_stamps, part_named
from heliocheck.readers.times.spellings import clock_spelling, month_number, shape_of
from heliocheck.readers.times.stamps import YEAR_AND_DAY
from heliocheck.readers.times.time_columns import have_no_year
from heliocheck.readers.times.year_clues import period_named, year_in
from heliocheck.readers.times.years import likely_year
from heliocheck.settings.source import YEAR_IN_NAME

_DATE_NAME = re.compile(
    "dat|time|stamp|day|month|epoch|yyyy|ddd|doy|julian|zeit|tag|fecha|日|月|일", re.IGNORECASE
)
_YEAR_AND_DAY_NAME = re.compile(r"y[-_ ]?ddd|(yy|yr|year)[-_ ]?(doy|day)", re.IGNORECASE)
_END_NAME = re.compile(r"(?<![a-z])(to|end|ende|until|last|bis|fin)(?![a-z])|終|종료")
_LONG_TERM = re.compile("normal|climat|long.?term|平年|langjährig|평년", re.IGNORECASE)
_EXCEL_DAY_0 = date(1899, 12, 30)
_RANGES = {"year": (0, 2600), "day": (1, 366), "day_of_year": (1, 366), "dekad": (1, 3)} | {
    "hour": (0, 2400),
    "minute": (0, 60),
    "second": (0, 60),
}


def guess_time_columns(draft: Draft, header: Header, request: Request) -> None:
    given = request.time_columns
    if not given and (found := _time_columns(header)):
        why = f"starts {' '.join(header.sample[0][index] for index in found)}"
    else:
        if not given:
            columns = [header.reference_to(index) for index in range(min(len(header.names), 40))]
            problem = f"{header.document}: no column is known to hold the date."
            given = (request.ask(problem, "--time COLUMN[,COLUMN...]", columns),)
        names = [
            part for text in given for part in ([text] if header.has(text) else text.split(","))
        ]
        found, why = [header.find(name.strip()) for name in names], GIVEN
    draft.set_time("column", [header.reference_to(index) for index in found], why)
    if "order" not in draft.time:
        _guess_five_digits(draft, header, found[0], request)
    if len(found) == 1 and not grid_of(header.names):
        _guess_end(draft, header, found[0])
        _guess_year(draft, header, found[0])


def _guess_five_digits(draft: Draft, header: Header, index: int, request: Request) -> None:
    """21032 is 1 February 2021 as a year and its day, and 31 July 1957 as Excel's day number."""
    numbers = _years_and_days(header, index)
    if not numbers or max(numbers) > 99_999:
        return
    this_year = date.today().year
    first = min(numbers)
    jumps = [(a, b) for a, b in pairwise(sorted(numbers)) if a // 1000 != b // 1000]
    if _YEAR_AND_DAY_NAME.search(" ".join(header.labels_of(index))):
        why = "a year and its day, by the column's name"
    elif first < 10_000 or first > (date(this_year + 1, 12, 31) - _EXCEL_DAY_0).days:
        why = "a year and its day; as Excel's day numbers they would be no likely dates"
    elif any(b - a < 700 for a, b in jumps):  # from December to January
        why = "a year and its day, as the count starts again with each year"
    elif first // 1000 > this_year % 100 and not jumps:
        return  # Excel's days of recent decades are likelier than a year so long ago
    else:
        year = int(likely_year(np.array([first // 1000]))[0])
        problem = (
            f"{header.document}: {first} in '{header.name_of(index)}' may be day {first % 1000} of "
            f"{year}, or Excel's number for {_EXCEL_DAY_0 + timedelta(first)}."
        )
        draft.set_time("order", request.ask(problem, "--date-order", ("yyddd", "excel")), GIVEN)
        return
    draft.set_time("order", YEAR_AND_DAY, why)


def _years_and_days(header: Header, index: int) -> list[int]:
    """The column's numbers, if they can all be a year followed by its day, as 91001 and 1991001."""
    # Only the name can show that a spreadsheet has dropped leading zeros.
    named = _YEAR_AND_DAY_NAME.search(" ".join(header.labels_of(index)))
    shape = re.compile(rf"(\d{{{1 if named else 5},5}}|(?:18|19|20)\d{{5}})(?:\.\d+)?", re.ASCII)
    cells = list(filter(None, header.sample_of(index)))
    numbers = [int(match[1]) for match in map(shape.fullmatch, cells) if match]
    if len(numbers) < 0.8 * len(cells) or max(numbers, default=0) <= 366:
        return []
    return numbers if all(1 <= number % 1000 <= 366 for number in numbers) else []


def _guess_end(draft: Draft, header: Header, start: int) -> None:
    for index, name in enumerate(header.names[start + 1 : start + 3], start + 1):
        pairs = list(zip(header.sample_of(start), header.sample_of(index), strict=True))
        plain = not any(":" in cell or (len(cell) > 9 and cell.isdecimal()) for cell in pairs[0])
        named = _END_NAME.search(" ".join(words(name))) and "end" not in draft.time
        if named and plain and _is_date(header, index) and any(a != b for a, b in pairs):
            draft.set_time("end", header.reference_to(index), "by its name")


def _guess_year(draft: Draft, header: Header, index: int) -> None:
    """Twelve months are long-term means, unless a name gives them one year."""
    months = all(map(month_number, header.sample_of(index)[:12]))
    said = " ".join([*header.preamble, *header.document.names])
    settled = draft.time.keys() & {"year", "long_term"} or _LONG_TERM.search(said)
    if months and len(header.sample) <= 14 and not settled and period_named(header)[0]:
        why = "the name or title gives one; if these are long-term means, give --long-term"
        draft.set_time("year", YEAR_IN_NAME, why)


def _time_columns(header: Header) -> list[int]:
    if grid := grid_of(header.names):
        # Only what stands before the values dates them: D is December, and a last Year the total.
        parts = (part for part in ("year", "month", "day") if part != grid.part)
        named = [
            index for part in parts for index in _parts(header, part)[:1] if index < grid.first
        ]
        dated = [index for index in range(grid.first) if _is_date(header, index)]
        return dated[:1] if dated and grid.part in ("day", "hour") else named or [grid.first - 1]
    if not any(header.names):
        return _by_place(header)
    year, month = _parts(header, "year")[:1], _parts(header, "month")[:1]
    year_day = (_parts(header, "day_of_year") or _parts(header, "day"))[:1]
    dated = [index for index in range(len(header.names)) if _is_date(header, index)]
    dated = [
        index for index in dated if index not in year and part_named(header.names[index]) != "hour"
    ] or [i for i in dated if not (year or month)]
    # Written-out dates come before numbers that might be dates.
    dated.sort(key=lambda index: _is_number(header, index))
    in_parts = len(year + month + year_day) > 1 and year + month < dated[:1]
    if dated and not (in_parts and _is_number(header, dated[0])):
        chosen = (
            year + dated[:1] if year and have_no_year(header.sample_of(dated[0])) else dated[:1]
        )
        return chosen if _has_clock(header, dated[0]) else _with_finer(header, chosen, ["day"])
    if month and (year or _parts(header, "day")):
        return _with_finer(header, year + month, ["day", "dekad"])
    if year_day:
        return _with_finer(header, year + year_day, [])
    named_months = [
        index
        for index in range(len(header.names))
        if all(map(month_number, header.sample_of(index)[:12])) and not _is_number(header, index)
    ]
    return (month or named_months)[:1] if len(header.sample) <= 14 else []  # twelve and a footer


def _by_place(header: Header) -> list[int]:
    """With no names: a date, or a year and as many columns after it as tell the rows apart."""
    width = min(len(header.names), 8)
    for index in range(width):
        if _is_date(header, index):
            return [index] if _has_clock(header, index) else _with_finer(header, [index], [])
        years = {number_in(cell) or 0 for cell in header.sample_of(index)}
        if all(1850 <= year <= 2100 and float(year).is_integer() for year in years):
            for last in range(index + 2, min(index + 5, width - 1) + 1):
                keys = {tuple(row[index:last]) for row in header.sample}
                whole = all((number_in(cell) or 0) % 1 == 0 for key in keys for cell in key)
                if whole and len(keys) >= 0.98 * len(header.sample):
                    return list(range(index, last))
    return []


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
        if parts == ["hour"] and repeats and not candidates:
            candidates = _hours_by_their_values(header, keys, chosen)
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


def _hours_by_their_values(
    header: Header, keys: list[tuple[str, ...]], chosen: list[int]
) -> list[int]:
    """The columns that count up through each day."""

    def counts_up(index: int) -> bool:
        cells = header.sample_of(index)[:200]
        hours = [number_in(cell.replace(":", "")) for cell in cells]
        same_day = [
            at for at in range(1, len(cells)) if keys[at] == keys[at - 1] or not any(keys[at])
        ]
        steps = Counter((hours[at] or 0) - (hours[at - 1] or 0) for at in same_day).most_common(1)
        in_a_day = all(
            hour is not None and 0 <= hour <= (24 if steps and steps[0][0] < 10 else 2400)
            for hour in hours
        )
        return bool(in_a_day and steps and steps[0][0] > 0 and steps[0][1] > 0.8 * len(same_day))

    return [
        index
        for index in range(min(len(header.names), 40))
        if index not in chosen and counts_up(index)
    ]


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
        if number is None and (spelled := (year_in if part == "year" else count_in)(cell)):
            number = float(spelled)
        if part == "month":
            return month_number(cell.removesuffix(".0")) is not None
        if number is None:
            return part == "dekad" or (
                part == "hour" and bool(clock_spelling(shape_of(cell)) or range_in(cell))
            )
        low, high = _RANGES[part]
        return low <= number <= high and (number.is_integer() or part == "hour")

    cells = header.sample_of(index)
    if part in ("year", "month", "day"):  # often written only where it changes
        cells = list(filter(None, cells))
    return sum(map(fits, cells)) > len(cells) / 2


def _is_number(header: Header, index: int) -> bool:
    return number_in(header.sample_of(index)[0]) is not None


def _is_date(header: Header, index: int) -> bool:
    cells = header.sample_of(index)[:200]
    likely = _DATE_NAME.search(header.names[index]) or re.fullmatch(r"\d{7}", "".join(cells[:1]))
    if likely and len(set(_years_and_days(header, index))) > 1:
        return True
    # A date may be written once for all its hours, but then it is in the first row.
    if not holds_stamps(cells) or (sum(map(bool, cells)) <= len(cells) / 2 and not cells[0]):
        return False
    if not _is_number(header, index):
        return True
    if _DATE_NAME.search(header.names[index]):
        numbers = list(filter(None, map(number_in, cells)))
        steps = [abs(b - a) for a, b in pairwise(numbers) if a != b]
        # Excel's day numbers look like a day's length in seconds, but move a month at most.
        return min(numbers) > 99_999 or sum(step <= 31 for step in steps) >= 0.8 * len(steps)
    # Station numbers and pressures can look like dates, but a changing yyyymmdd is one.
    return bool(re.fullmatch(r"(18|19|20)\d\d[01]\d[0-3]\d+", cells[0])) and len(set(cells)) > 1


def _has_clock(header: Header, index: int) -> bool:
    """Whether the stamps carry times of day other than a spreadsheet's 00:00."""
    cells = header.sample_of(index)
    timed = any(":" in cell or (len(cell) >= 10 and cell.isdecimal()) for cell in cells)
    return timed and len(set(cells)) > len(cells) / 2


def _holds_clocks(header: Header, index: int) -> bool:
    cells = header.sample_of(index)[:50]
    clocks = sum(
        bool(re.search(":|[ap]m", cell.lower()))
        and bool(clock_spelling(shape_of(cell)) or range_in(cell))
        for cell in cells
    )
    return clocks > len(cells) / 2
