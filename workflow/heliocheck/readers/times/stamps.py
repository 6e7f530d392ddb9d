"""A block's time cells to dates and times of day, as written."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.tables.cells import Cells, characters
from heliocheck.readers.tables.names import narrowed
from heliocheck.readers.times.spellings import (
    ERAS,
    SHAPE_OF_BYTE,
    ZONE_HOURS,
    Spelling,
    clock_spelling,
    stamp_spelling,
)
from heliocheck.readers.times.years import likely_year

NO_DATE = 0
NO_CLOCK, BAD_CLOCK = -1, -2
NO_OFFSET = np.iinfo(np.int16).min
COUNTED_TIMES = frozenset({"epoch", "serial", "year_month"})
YEAR_AND_DAY = "yyddd"  # among `counts`: five digits are a year and its day, and not Excel's
_EXCEL_DAY_OF_1970 = 25_569
_FULL_WIDTH = "０".encode()[:2]


@dataclass(frozen=True)
class Written:
    """What the time cells say, before the whole file settles what they leave open."""

    # yyyymmdd, with day 00 for a month, and the year as short as it was written. Negative where
    # the order is open: 03/04/2020 is -20200304.
    date: NDArray[np.int32]
    clock_s: NDArray[np.int32]
    offset_min: NDArray[np.int16]

    @classmethod
    def blank(cls, rows: int) -> Self:
        return cls(
            np.full(rows, NO_DATE, np.int32),
            np.full(rows, NO_CLOCK, np.int32),
            np.full(rows, NO_OFFSET, np.int16),
        )

    @property
    def is_month(self) -> Mask:
        return np.asarray((self.date > 0) & (self.date % 100 == 0))


def parse_stamps(cells: Cells, counts: frozenset[str], year: int | None = None) -> Written:
    """Cells that hold a date, with or without a time.

    Any total or fragment of a line looks like one of COUNTED_TIMES, so only `counts` are read.
    `year` is given where the dates have none.
    """
    cells = _narrowed(cells)
    written = Written.blank(len(cells))
    for shape, rows in _shapes(cells):
        spelling = stamp_spelling(shape)
        if spelling is None or (COUNTED_TIMES - counts) & spelling.digits.keys():
            continue
        if spelling.has_no_year and year is None:
            continue
        field = _fields(cells[rows], spelling)
        if "epoch" in field or "serial" in field:
            counted = _counted_time(field, spelling)
            written.date[rows], written.clock_s[rows], written.offset_min[rows] = counted
            if "serial" in field and YEAR_AND_DAY in counts:
                written.date[rows] = date_of_year_day(*np.divmod(field["serial"], 1000))
            continue
        written.date[rows] = _date(_with_year(field, spelling, year), spelling)
        if "hour" in field:
            written.clock_s[rows] = _clock_s(field, spelling)
            written.offset_min[rows] = _offset_min(field, spelling)
    return written


def parse_clocks(cells: Cells) -> Written:
    """Cells that hold a time of day, such as 13:00 or 1:00 PM."""
    cells = _narrowed(cells)
    written = Written.blank(len(cells))
    written.clock_s[:] = BAD_CLOCK
    for shape, rows in _shapes(cells):
        # Spreadsheets put a date of their own before a lone time.
        spelling = clock_spelling(shape) or stamp_spelling(shape)
        if spelling and "hour" in spelling.digits:
            field = _fields(cells[rows], spelling)
            written.clock_s[rows] = _clock_s(field, spelling)
            written.offset_min[rows] = _offset_min(field, spelling)
    return written


def _narrowed(cells: Cells) -> Cells:
    if (text := cells.tobytes()).isascii() or _FULL_WIDTH not in text:
        return cells
    return np.array([narrowed(cell.decode(errors="replace")).encode() for cell in cells.tolist()])


def date_of_day(days_since_1970: Ints) -> Ints:
    day = days_since_1970.astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    months = month.astype(np.int64)
    return (months // 12 + 1970) * 10_000 + (months % 12 + 1) * 100 + (day - month).astype(int) + 1


def date_of_year_day(year: Ints, day_of_year: Ints) -> Ints:
    """A short year stays short."""
    full = likely_year(year)
    new_year = (full - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    date = date_of_day(new_year + day_of_year - 1)
    return np.where((date // 10_000 == full) & (year >= 0), year * 10_000 + date % 10_000, NO_DATE)


def _shapes(cells: Cells) -> Iterator[tuple[bytes, Ints | slice]]:
    shaped = cells.tobytes().translate(SHAPE_OF_BYTE)
    if shaped == shaped[: cells.itemsize] * len(cells):
        yield shaped[: cells.itemsize].rstrip(b"\0"), slice(None)
        return
    distinct, which = np.unique(np.frombuffer(shaped, cells.dtype), return_inverse=True)
    groups = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
    yield from zip(distinct.tolist(), groups, strict=True)


def _fields(cells: Cells, spelling: Spelling) -> dict[str, Ints]:
    codes = characters(cells)
    field = {}
    for name, (start, end) in spelling.digits.items():
        number: np.ndarray = np.zeros(len(cells), np.int32 if end - start < 9 else np.int64)
        for place in range(start, end):
            number *= 10
            number += codes[:, place] - np.uint8(ord("0"))
        field[name] = number.astype(np.int64, copy=False)
    return field


def _with_year(field: dict[str, Ints], spelling: Spelling, year: int | None) -> dict[str, Ints]:
    ones = np.ones_like(next(iter(field.values())))
    if spelling.era:  # an era's first year has a name, and no number
        return field | {"year": field.get("year", ones) + ERAS[spelling.era][0]}
    if year is None:
        return field
    if spelling.has_no_year:
        return field | {"last" if "first" in field else "year": year * ones}
    if spelling.month and field.keys() == {"year"} and (field["year"] < 100).all():
        return {"day": field["year"], "year": year * ones}  # Jan-01 is a day here
    return field


def _date(field: dict[str, Ints], spelling: Spelling) -> Ints:
    if "packed" in field:
        packed = field["packed"]
        year_first = (packed // 1_000_000 >= 18) & (packed // 100 % 100 <= 12)
        return np.where(year_first, packed, -(packed % 10_000 * 10_000 + packed // 10_000))
    if "year_month" in field:
        return field["year_month"] * 100
    if "last" in field:
        return -(field["last"] * 10_000 + field["first"] * 100 + field["middle"])
    year = field["year"]
    if "day_of_year" in field:
        of_an_era = year * 1000 + field["day_of_year"]  # 1070401 is 1 April of year 107
        return np.where(year < 1300, of_an_era, date_of_year_day(year, field["day_of_year"]))
    date = year * 10_000 + (spelling.month or field["month"]) * 100
    return np.where(field["day"] > 0, date + field["day"], NO_DATE) if "day" in field else date


def _counted_time(
    field: dict[str, Ints], spelling: Spelling
) -> tuple[Ints, Ints | int, Ints | int]:
    """Excel's day numbers and Unix time."""
    if "serial" in field:
        date = date_of_day(field["serial"] - _EXCEL_DAY_OF_1970)
        if "fraction" not in field:
            return date, NO_CLOCK, NO_OFFSET
        start, end = spelling.digits["fraction"]
        seconds = field["fraction"] / 10 ** (end - start) * SECONDS_PER_DAY
        resolution_s = 1 if end - start > 5 else 60
        return date, np.rint(seconds / resolution_s).astype(np.int64) * resolution_s, NO_OFFSET
    count = field["epoch"]
    # Ten digits from 1900010100 on are yyyymmddhh; Unix time gets there in 2030.
    packed = (count >= 1_900_010_100) & (count // 10_000 % 100 <= 12) & (count % 100 <= 24)
    packed &= spelling.digits["epoch"] == (0, 10) and "more" not in field
    return (
        np.where(packed, count // 100, date_of_day(count // SECONDS_PER_DAY)),
        np.where(packed, count % 100 * 3600, count % SECONDS_PER_DAY),
        np.where(packed, NO_OFFSET, 0),
    )


def _clock_s(field: dict[str, Ints], spelling: Spelling) -> Ints:
    hour, minute, second = field["hour"], field.get("minute", 0), field.get("second", 0)
    valid = np.less(minute, 60) & np.less_equal(second, 60)
    if half := spelling.words.get("half"):
        valid = valid & (hour <= 12)
        hour = hour % 12 + 12 * (half == "p")
    clock_s = hour * 3600 + minute * 60 + second + np.greater_equal(field.get("tenths", 0), 5)
    return np.where(valid & (clock_s <= SECONDS_PER_DAY), clock_s, BAD_CLOCK)


def _offset_min(field: dict[str, Ints], spelling: Spelling) -> Ints | int:
    if "zone_hour" in field:
        minutes = field["zone_hour"] * 60 + field.get("zone_minute", 0)
        return -minutes if spelling.words["sign"] == "-" else minutes
    return ZONE_HOURS[spelling.words["zone"]] * 60 if "zone" in spelling.words else NO_OFFSET
