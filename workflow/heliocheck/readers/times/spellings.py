"""The ways in which people write a date and a time of day.

A cell's shape is the cell with every digit set to 0. A file has few shapes, so each is matched
once, and the match says where the fields stand in all the cells of that shape.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from heliocheck.readers.tables.names import narrowed

_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février febrero febbraio februari fevereiro",
    "march märz maerz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
# Abbreviations that mean one offset the world over (CST and IST do not).
ZONE_HOURS = {"z": 0, "utc": 0, "ut": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "mez": 1} | {
    "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "sast": 2, "jst": 9, "kst": 9, "aest": 10,
    "est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "akst": -9, "hst": -10,
}  # fmt: skip

# The Western year before each era's first, and the names that it goes by.
ERAS = {
    "meiji": (1867, "明治"),
    "taisho": (1911, "大正 t"),
    "showa": (1925, "昭和 s"),
    "heisei": (1988, "平成 h"),
    "reiwa": (2018, "令和 r"),
    "minguo": (1911, "民國 民国"),
}
ERA_BY_NAME = {name: era for era, (_, names) in ERAS.items() for name in (era, *names.split())}

_WORD = r"(?P<name>(?:[a-z]|[\x80-\xff]){3,12})\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_NTH = r"(?:st|nd|rd|th)?"


def _bytes(*words: str) -> str:
    """Shapes are matched byte by byte, so that a position in the match is one in the cell."""
    return "(?:" + "|".join(word.encode().decode("latin-1") for word in words) + ")"


_YEAR, _MONTH, _DAY = _bytes("年", "년"), _bytes("月", "월"), _bytes("日", "일")
_CLOCK = (
    rf"(?P<hour>00?)(?:(?:[:.h]|{_bytes('時', '시')} ?)(?P<minute>00)(?:[:.](?P<second>00)"
    rf"(?:[.,](?P<tenths>0)0*)?)?{_bytes('分', '분')}?|h|{_bytes('時', '시')})?"
    r"(?: ?(?P<half>[ap])\.?m\.?| uhr)?"
)
_PACKED_CLOCK = r"(?P<hour>00)(?P<minute>00)(?P<second>00)?"
_ZONE = (
    rf" ?(?P<zone>{'|'.join(ZONE_HOURS)})?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?)?"
)
_ERA_YEAR = rf"(?P<era>{_bytes(*ERA_BY_NAME)})[. ]?(?:(?P<year>00?0?)|{_bytes('元')})"
_YEARLESS_DAYS = (
    r"(?P<first>00?)(?:/|\.(?=00?\.))(?P<middle>00?)\.?",
    r"(?P<month>00)-(?P<day>00)",
    rf"(?P<day>00?){_NTH}[-/. ]*{_WORD}",
    rf"{_WORD}[-/ ]*(?P<day>00?){_NTH}",
    rf"(?P<month>00?){_MONTH} ?(?P<day>00?){_DAY}",
)
_DAYS = (
    r"(?P<year>0000)[-/. ] ?(?P<month>00?)[-/. ] ?(?P<day>00?)\.?",
    r"(?P<first>00?)[-/. ] ?(?P<middle>00?)[-/. ] ?(?P<last>0000|00)\.?",
    rf"{_WEEKDAY}(?P<day>00?){_NTH}[-/. ]*{_WORD}[-/, ]*(?P<year>0000|00)",
    rf"{_WEEKDAY}{_WORD}[-/ ]*(?P<day>00?){_NTH}[-/, ]+(?P<year>0000|00)",
    rf"(?P<year>0000)[-/ ]{_WORD}[-/ ](?P<day>00?)",
    rf"(?P<year>0{{1,4}}){_YEAR} ?(?P<month>00?){_MONTH} ?(?P<day>00?){_DAY}",
    rf"{_ERA_YEAR}(?:[-/.]|{_YEAR}) ?(?P<month>00?)(?:[-/.]|{_MONTH}) ?(?P<day>00?){_DAY}?",
    r"(?P<year>000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
    r"(?P<packed>00000000)(?:\.0)?",
    r"(?P<year>0000)-?(?P<day_of_year>000)",
)
_OTHERS = (
    rf"(?P<year>0000)(?:[-/.m]|{_YEAR} ?)(?P<month>00?){_MONTH}?",
    rf"{_ERA_YEAR}(?:{_YEAR} ?|(?<=00)[./])(?P<month>00?){_MONTH}?",
    r"(?P<month>00?)[-/.](?P<year>0000)",
    rf"{_WORD}[-/, ]*(?P<year>0000|00)",
    rf"(?P<year>0000)[-/ ]{_WORD}",
    r"(?P<year_month>000000)(?:\.0)?",
    r"(?P<serial>00000)(?:[.,](?P<fraction>0{1,12})0*)?",
    rf"(?P<packed>00000000){_PACKED_CLOCK}{_ZONE}",
    r"(?P<packed>00000000)(?P<hour>00):(?P<minute>00)",
    r"(?P<epoch>0{9,10})(?P<more>000){0,3}(?:\.0+)?",
)
_STAMPS = [
    re.compile(pattern)
    for pattern in (
        *(rf"{day},? +(?=00?:00){_CLOCK}" for day in _YEARLESS_DAYS),
        *_DAYS,
        *_OTHERS,
        *_YEARLESS_DAYS,
        *(
            rf"{day}(?:[t_:-]|,? +|(?<=[\x80-\xff])){clock}{_ZONE}"
            for day in _DAYS
            for clock in (_CLOCK, _PACKED_CLOCK)
        ),
    )
]
_TIME_OF_DAY = re.compile(_CLOCK + _ZONE)
_PACKED_TIME_OF_DAY = re.compile(rf"{_PACKED_CLOCK}(?= ?[a-z]){_ZONE}")
SHAPE_OF_BYTE = bytes.maketrans(
    b"123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", b"000000000abcdefghijklmnopqrstuvwxyz"
)


@dataclass(frozen=True)
class Spelling:
    digits: dict[str, tuple[int, int]]  # where each numeric field starts and ends
    words: dict[str, str] = field(default_factory=dict)
    month: int | None = None  # where it is named
    era: str | None = None

    @property
    def has_no_year(self) -> bool:
        dated = {"day", "first"} & self.digits.keys()
        return bool(dated) and not self.era and self.digits.keys().isdisjoint({"year", "last"})


@lru_cache(maxsize=4096)
def stamp_spelling(shape: bytes) -> Spelling | None:
    if b"0" not in shape or shape == b"0":
        return None
    text = shape.decode("latin-1")
    spellings = (_spelling(pattern.fullmatch(text)) for pattern in _STAMPS)
    return next(filter(None, spellings), None)


def clock_spelling(shape: bytes) -> Spelling | None:
    text = shape.decode("latin-1")
    return _spelling(_TIME_OF_DAY.fullmatch(text) or _PACKED_TIME_OF_DAY.fullmatch(text))


def shape_of(text: str) -> bytes:
    return narrowed(text).encode().translate(SHAPE_OF_BYTE)


def _spelling(match: re.Match[str] | None) -> Spelling | None:
    if match is None:
        return None
    found = {name: text for name, text in match.groupdict().items() if text}
    month = None
    if name := found.pop("name", None):
        month = month_number(name.encode("latin-1").decode(errors="replace"))
        if month is None:
            return None
    era = ERA_BY_NAME.get(found.pop("era", "").encode("latin-1").decode())
    digits = {name: match.span(name) for name, text in found.items() if text[0] == "0"}
    words = {name: found[name] for name in found.keys() - digits.keys()}
    return Spelling(digits, words, month, era)


@lru_cache(maxsize=4096)
def month_number(text: str) -> int | None:
    """The month that `Jan`, `März`, `7`, `07` or `7月` names."""
    word = narrowed(text).casefold().strip().rstrip(".月월")
    if word.isascii() and word.isdecimal():
        return int(word) if len(word) <= 2 and 1 <= int(word) <= 12 else None
    if len(word) < 3 or word[0].isdigit():
        return None
    months = [
        month
        for month, names in enumerate(_MONTH_NAMES, 1)
        if any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None
