"""Put a stamp together from one column or several."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.reading import LONG_TERM_YEAR
from heliocheck.readers.tables.cells import BLANKS, Block, Cells
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import bare, folded
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.times.spellings import month_number, shape_of, stamp_spelling
from heliocheck.readers.times.stamps import (
    BAD_CLOCK,
    COUNTED_TIMES,
    NO_CLOCK,
    NO_DATE,
    Written,
    date_of_year_day,
    full_year,
    parse_clocks,
    parse_stamps,
)

_PART_NAMES = {
    "year": "year yr yyyy yy y jahr jaar année annee an año ano anno år rok 年 년 연도 년도",
    "month": "month mon mo mm m monat maand mois mes mês mese 月 월",
    "day": "day dy dd d dom tag dag jour día dia giorno 日 일",
    "day_of_year": "doy dayofyear jday julianday julian yday jd",
    "dekad": "dekad dekade decad 旬",
    "hour": "hour hr hh h hhmm hrmn hourminute time stunde uur heure hora ora zeit uhrzeit "
    "tijd tid 時 時刻 시 시각 시간",
    "minute": "minute min mi mn minuto minuut 分 분",
    "second": "second sec ss sekunde 秒 초",
}
_PART_BY_NAME = {name: part for part, names in _PART_NAMES.items() for name in names.split()}
_IN_ORDER = ("year", "month", "day", "hour", "minute", "second")
# What the rows of a grid may give, by the part that runs across it.
_DOWN = {
    "year": (("month",), ("month", "day")),
    "month": (("year",), ("year", "day")),
    "day": (("stamp",), ("year", "month")),
    "hour": (("stamp",), ("year", "month", "day")),
}
_DEKADS = {"1": 1, "2": 11, "3": 21, "i": 1, "ii": 11, "iii": 21} | {
    "上旬": 1,
    "中旬": 11,
    "下旬": 21,
}


@dataclass(frozen=True)
class StampColumns:
    parts: dict[str, int]  # the column of each part: stamp, year, hour and so on
    scale: str = "hours"  # of plain numbers in the hour's column; also hhmm, days or minutes
    fixed: dict[str, int] = field(default_factory=dict)  # parts that the header gives
    counts: frozenset[str] = frozenset()  # the COUNTED_TIMES that this file uses

    @property
    def has_no_year(self) -> bool:
        return {*self.parts, *self.fixed} == {"month"}

    def read(self, block: Block) -> Written:
        cells = {part: block.column(index) for part, index in self.parts.items()}
        for part, number in self.fixed.items():
            cells[part] = np.full(len(block.line), str(number).encode())
        return _assemble(cells, self)


def stamp_columns(header: Header, columns: Sequence[int]) -> StampColumns:
    indexes, after = list(columns), columns[-1] + 1
    unnamed = header.delimiter == BLANKS and header.names[after : after + 1] == [""]
    if unnamed and any(":" in cell for cell in header.sample_of(after)):
        indexes.append(after)  # blanks have parted the time of day from its date
    names = [header.names[index] for index in indexes]
    parts = _parts_of(names, [header.sample_of(index) for index in indexes])
    if not header.sample:
        return StampColumns({"stamp": indexes[0]})
    if not _is_complete(parts):
        raise header.document.error(
            f"the columns {', '.join(names)} do not make a date. In time.column, list a date and "
            "a time, or year, month, day, hour and minute as far as the file has them."
        )
    by_part = dict(zip(parts, indexes, strict=True))
    lone_hour = "hour" in by_part and "minute" not in by_part
    return StampColumns(
        by_part,
        _hour_scale(header.sample_of(by_part["hour"])) if lone_hour else "hours",
        counts=_counts_in(header.sample_of(by_part["stamp"]) if "stamp" in by_part else []),
    )


def grid_stamp_columns(header: Header, columns: Sequence[int], across: str) -> StampColumns:
    """The columns that date the rows of a grid, whose header gives the part `across`."""
    parts = next((parts for parts in _DOWN[across] if len(parts) == len(columns)), ())
    named = [part_named(header.names[index]) or "" for index in columns]
    by_part = dict(zip(named if set(named) == set(parts) else parts, columns, strict=False))
    if "year" in parts and "year" not in named:  # days must not pass for 2001 to 2031
        numbers = map(number_in, header.sample_of(by_part["year"]))
        parts = parts if any(number and number > 31 for number in numbers) else ()
    if not parts:
        needed = " or ".join(" and ".join(parts) for parts in _DOWN[across])
        raise header.document.error(
            f"has a column for each {across}, so its rows need {needed.replace('stamp', 'date')}. "
            "Add what is lacking as a column, and name it in time.column (--time with "
            "`heliocheck add`). For long-term means, let the months run down a column."
        )
    sample = header.sample_of(by_part["stamp"]) if "stamp" in by_part else []
    return StampColumns(by_part, counts=_counts_in(sample))


def _counts_in(sample: Sequence[str]) -> frozenset[str]:
    spellings = filter(None, (stamp_spelling(shape_of(cell)) for cell in sample))
    found = Counter(name for spelling in spellings for name in spelling.digits)
    return frozenset(name for name in COUNTED_TIMES if found[name] > len(sample) / 4)


def part_named(name: str) -> str | None:
    """The part of a date or time that a column's name stands for."""
    plain = re.sub(r"(?<=.)(utc|gmt|lst|local)$", "", folded(bare(name)).replace("-", ""))
    return _PART_BY_NAME.get(plain.strip("#."))


def holds_stamps(sample: Sequence[str]) -> bool:
    filled = [cell for cell in sample if cell]
    return sum(stamp_spelling(shape_of(cell)) is not None for cell in filled) > len(filled) / 2


def _parts_of(names: Sequence[str], samples: Sequence[Sequence[str]]) -> list[str]:
    """What each time column holds: by its cells, else its name, else its place in the list."""
    if len(names) == 1:
        filled = [cell for cell in samples[0] if cell]
        months = sum(month_number(cell) is not None for cell in filled) > len(filled) / 2
        return ["month" if months and part_named(names[0]) in ("month", None) else "stamp"]
    dated = [index for index, sample in enumerate(samples) if holds_stamps(sample)]
    if dated:
        rest = iter(_IN_ORDER[3:] + ("",) * len(names))
        if part_named(names[1]) == "day" and dated == [0]:  # 2020-07 and the day beside it
            rest = iter(_IN_ORDER[2:] + ("",) * len(names))
        return ["stamp" if index == dated[0] else next(rest) for index in range(len(names))]
    parts: list[str] = []
    for name in names:
        part = part_named(name)
        if part == "month" and "month" in parts:  # MM for both month and minute
            part = "minute"
        if part is None or part in parts:
            last = "day" if parts[-1:] in (["day_of_year"], ["dekad"]) else "".join(parts[-1:])
            part = (*_IN_ORDER, "")[_IN_ORDER.index(last) + 1 if last in _IN_ORDER else 0]
        parts.append(part)
    if "month" not in parts:
        parts = ["day_of_year" if part == "day" else part for part in parts]
    return parts


def _is_complete(parts: Sequence[str]) -> bool:
    """Whether the parts name a month, a day or a time, with none missing in between."""
    given = set(parts)
    clock = given & {"hour", "minute", "second"}
    days = ({"stamp"}, {"stamp", "day"}, {"year", "month", "day"}, {"year", "day_of_year"})
    periods = ({"month"}, {"year", "month"}, {"year", "month", "dekad"})
    return (
        len(given) == len(parts)
        and clock == set(_IN_ORDER[3 : 3 + len(clock)])
        and (given - clock in days or given in periods)
    )


def _hour_scale(sample: Sequence[str]) -> str:
    """How a lone column of numbers gives the time of day: `hours`, `hhmm` or `days`."""
    numbers = [number for number in map(number_in, sample) if number is not None]
    if any(len(cell) in (3, 4) and cell.isdecimal() for cell in sample) or (
        sum(number > 24 for number in numbers) > len(numbers) / 10
    ):
        return "hhmm"
    fractions = numbers and max(numbers) <= 1 and any(0 < number < 1 for number in numbers)
    return "days" if fractions else "hours"


def _assemble(cells: dict[str, Cells], columns: StampColumns) -> Written:
    if "stamp" in cells:
        written = parse_stamps(cells["stamp"], columns.counts)
        if "day" in cells:
            day = _whole(cells["day"], 31)
            is_month = (written.date > 0) & (written.date % 100 == 0)
            written.date[:] = np.where(is_month & (day > 0), written.date + day, NO_DATE)
    else:
        date = _split_date(cells, months_run_down="month" in columns.parts)
        written = Written.blank(len(date))
        written.date[:] = date
    if "hour" not in cells:
        return written
    clock = parse_clocks(cells["hour"])
    number = parse_numbers(cells["hour"]).values
    clock_s = np.where(np.isnan(number), clock.clock_s, _seconds(number, columns.scale))
    for part, size_s in (("minute", 60), ("second", 1)):
        if part in cells:
            count = _whole(cells[part], 60)
            clock_s = np.where((clock_s < 0) | (count < 0), BAD_CLOCK, clock_s + count * size_s)
    clock_s[clock_s > SECONDS_PER_DAY] = BAD_CLOCK
    timed = (written.clock_s != NO_CLOCK) & (written.clock_s != 0)  # the stamp has its own time
    return Written(
        written.date, np.where(timed, written.clock_s, clock_s).astype(np.int32), clock.offset_min
    )


def _split_date(cells: dict[str, Cells], months_run_down: bool) -> Ints:
    if "year" in cells:
        year = _whole(cells["year"], 9999)
        year = np.where(year < 0, 0, full_year(year))
    else:
        year = np.full(len(cells["month"]), LONG_TERM_YEAR)
    if "day_of_year" in cells:
        return date_of_year_day(year, _whole(cells["day_of_year"], 366))
    names, which = np.unique(cells["month"], return_inverse=True)
    texts = [name.decode(errors="replace").removesuffix(".0") for name in names.tolist()]
    month = np.array([month_number(text) or 0 for text in texts])[which]
    if months_run_down and "year" in cells and (blank := cells["year"] == b"").any():
        year = _carried_down(year, month, blank)
    day = np.zeros_like(month)
    if "day" in cells:
        day = _whole(cells["day"], 31)
    elif "dekad" in cells:
        texts = [cell.decode(errors="replace").lower() for cell in cells["dekad"].tolist()]
        day = np.array([_DEKADS.get(text, 0) for text in texts])
    valid = (year > 0) & (month > 0) & ((day > 0) | cells.keys().isdisjoint({"day", "dekad"}))
    return np.where(valid, year * 10_000 + month * 100 + day, NO_DATE)


def _carried_down(year: Ints, month: Ints, blank: Mask) -> Ints:
    """A year that is written once holds for the rows below, until the months start again."""
    rows = np.arange(len(year))
    written = np.maximum.accumulate(np.where(blank, 0, rows))
    latest_month = month[np.maximum.accumulate(np.where(month > 0, rows, 0))]
    restarts = np.cumsum(np.diff(latest_month, prepend=0) < 0)
    return np.where(restarts == restarts[written], year[written], 0)


def _whole(cells: Cells, highest: int) -> Ints:
    """Whole numbers from 0 to `highest`; -1 for anything else."""
    number = parse_numbers(cells).values
    valid = (number >= 0) & (number <= highest) & (number == np.floor(number))
    return np.where(valid, number, -1).astype(np.int64)


def _seconds(number: Floats, scale: str) -> Ints:
    number = np.where((number >= 0) & (number <= 2400), number, np.nan)
    if scale == "hhmm":
        minutes = np.where(number % 100 < 60, number // 100 * 60 + number % 100, np.nan)
    else:
        minutes = number * {"days": 1440, "hours": 60, "minutes": 1}[scale]
    return np.nan_to_num(np.rint(minutes) * 60, nan=BAD_CLOCK).astype(np.int64)
