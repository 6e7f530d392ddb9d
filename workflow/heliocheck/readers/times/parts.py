"""Which part of a date or time each column holds."""

import re
from collections.abc import Sequence

from heliocheck.readers.tables.names import bare, folded
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.times.spellings import month_number, shape_of, stamp_spelling

_PART_NAMES = {
    "year": "year yr yyyy yy y jahr jaar année annee an año ano anno år vuosi rok "
    "年 년 연도 년도 年度 "
    "西暦 和暦 年份 ปี ปีพ.ศ พ.ศ fy financialyear fiscalyear wateryear",
    "month": "month mon mo mm m monat maand mois mes mês mese kuukausi månad 月 월 月份 เดือน",
    "day": "day dy dd d dom tag dag jour día dia giorno päivä 日 일 วัน",
    "day_of_year": "doy dayofyear jday julianday julian yday jd",
    "dekad": "dekad dekade decad numdecade 旬",
    "hour": "hour hr hh h hhmm hh.mm hh:mm hrmn hourminute time obstime stunde uur heure hora ora "
    "zeit uhrzeit tijd tid aika 時 時刻 時間帯 시 시각 시간",
    "minute": "minute min mi mn minuto minuut 分 분",
    "second": "second sec ss sekunde 秒 초",
    "era": "era 元号 年号",
}
_PART_BY_NAME = {name: part for part, names in _PART_NAMES.items() for name in names.split()}
IN_ORDER = ("year", "month", "day", "hour", "minute", "second")
_COUNT = re.compile(r"(\d{1,4}) ?(?:日|時|分|秒|일|시|분|초|st|nd|rd|th|h|min|s)", re.ASCII)


def part_named(name: str) -> str | None:
    """The part of a date or time that a column's name stands for."""
    plain = re.sub(r"(?<=.)(utc|gmt|lst|local)$", "", folded(bare(name)).replace("-", ""))
    return _PART_BY_NAME.get(plain.strip("#."))


def count_in(cell: str) -> int | None:
    """The number in a part that is written with its unit, such as 21日 or 21st."""
    match = _COUNT.fullmatch(folded(cell))
    return int(match[1]) if match else None


def holds_stamps(sample: Sequence[str]) -> bool:
    filled = [cell for cell in sample if cell]
    return sum(stamp_spelling(shape_of(cell)) is not None for cell in filled) > len(filled) / 2


def parts_of(names: Sequence[str], samples: Sequence[Sequence[str]]) -> list[str]:
    """What each time column holds: by its cells, else its name, else its place in the list."""
    named = [part_named(name) for name in names]
    # 2018/19 is a year and 09-10 an hour, though they could be dates.
    dated = [
        index
        for index, sample in enumerate(samples)
        if holds_stamps(sample) and not (named[index] == "year" and len(names) > 1)
    ]
    if len(names) == 1:
        filled = [cell for cell in samples[0] if cell]
        months = sum(month_number(cell) is not None for cell in filled) > len(filled) / 2
        if months and named[0] in ("month", None):
            return ["month"]
        return [str(named[0]) if named[0] in ("day", "day_of_year") and not dated else "stamp"]
    if dated and not (named[dated[0]] == "hour" and "day" in named):
        rest = iter(IN_ORDER[3:] + ("",) * len(names))
        if named[1] in ("day", "dekad") and dated == [0]:  # 2020-07 and the day beside it
            rest = iter((str(named[1]), *IN_ORDER[3:]) + ("",) * len(names))
        return [
            "stamp" if index == dated[0] else "year" if named[index] == "year" else next(rest)
            for index in range(len(names))
        ]
    if named[0] in ("year", None) and not named[1] and _is_year_day(samples[1:]):
        named[:2] = "year", "day_of_year"
    return _by_name_and_place(named)


def _is_year_day(samples: Sequence[Sequence[str]]) -> bool:
    """Whether the column after the year is no month, or the one after that no day."""
    second, third = (
        [number for number in map(number_in, sample) if number is not None]
        for sample in (*samples, ())[:2]
    )
    beyond = sum(number > 12 for number in second) > len(second) / 10
    return beyond or sum(not 1 <= number <= 31 for number in third) > len(third) / 30


def _by_name_and_place(named: list[str | None]) -> list[str]:
    parts: list[str] = []
    for part in named:
        if part == "month" and "month" in parts:  # MM for both month and minute
            part = "minute"
        if part is None or part in parts:
            last = "day" if parts[-1:] in (["day_of_year"], ["dekad"]) else "".join(parts[-1:])
            part = (*IN_ORDER, "")[IN_ORDER.index(last) + 1 if last in IN_ORDER else 0]
        parts.append(part)
    if "month" not in parts and "year" in parts:
        parts = ["day_of_year" if part == "day" else part for part in parts]
    return parts


def lacking_parts(parts: Sequence[str]) -> tuple[str, ...] | None:
    """What the file's name must add to make a month, a day or a time. None if nothing would."""
    given = set(parts) - {"era"}
    clock = given & {"hour", "minute", "second"}
    if len(set(parts)) < len(parts) or clock != set(IN_ORDER[3 : 3 + len(clock)]):
        return None
    days = ({"stamp"}, {"stamp", "day"}, {"stamp", "year"})
    dates = (*days, {"year", "month", "day"}, {"year", "day_of_year"})
    periods = ({"year", "month"}, {"year", "month", "dekad"}, {"stamp", "dekad"})
    for lacking in ((), ("year",), ("year", "month")):
        whole = given.union(lacking)
        if given.isdisjoint(lacking) and (whole - clock in dates or whole in periods) and given:
            return lacking
    return None
