"""What a table's header, its title and the names of its sheet and file say of its years."""

import datetime
import re

import numpy as np

from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import narrowed
from heliocheck.readers.times.spellings import (
    ERA_BY_NAME,
    ERAS,
    month_number,
    shape_of,
    stamp_spelling,
)
from heliocheck.readers.times.stamps import parse_stamps
from heliocheck.readers.times.years import YearRule, likely_year
from heliocheck.settings.source import TimeColumns

_ERA_NAME = "|".join(name for name in ERA_BY_NAME if len(name) > 1)
_ERA = re.compile(rf"({_ERA_NAME})\s*(\d{{1,3}}|元)?")
_BUDDHIST = re.compile(r"พ\.?ศ|buddhist")
_BUDDHIST_ERA = re.compile(r"\bb\.?e\b")  # in a title, BE is as likely Bern or Belgium
_SOME_ERA = re.compile("和暦|元号|[ก-ฮ]")  # a Thai heading, too
_FINANCIAL = re.compile(r"(financial|fiscal|tax)[-_ ]?y(ea)?r")
_JAPANESE = re.compile("[ぁ-ヿ]|時間|日射")
# Numbers that are not the year of the data: a station's, or the day on which a file was made.
_NO_PERIOD = re.compile(
    r"(\b(no|nr|id|number|station|site|stn|est|established|founded|since|seit|created|printed|elev\w*"
    r"|alt\w*|height)[.:#=]|\b(no|nr|id|established|founded|since|seit|created|printed)|[#©])"
    r"[ _-]*\d+|\d{4} ?m\b|\d{4}([-_./]?)[01]\d\4[0-3]\d|[0-3]?\d[-./][0-3]?\d[-./]\d{4}"
)
_TWO_YEARS = re.compile(r"(\d\d(\d\d))[-/–](?:\d\d)?(\d\d)", re.ASCII)
_YEAR_CELL = re.compile(
    rf"(?:fy ?|({'|'.join(ERA_BY_NAME)})[. ]?)?(\d{{1,4}}|元) ?(?:年度?|년도?)?"
)
_YEAR = r"((?:18|19|20)\d\d|25[0-7]\d)"
_NAMED_YEAR = re.compile(rf"(?<![\d.]){_YEAR}(?:[-_./ 年]?(0[1-9]|1[0-2])|[-_./ 年]([1-9]))?(?!\d)")


def year_in(cell: str) -> int | None:
    """The year of a cell such as 2018年, 平成20, FY2018 or 2018/19."""
    text = narrowed(cell).casefold().strip()
    if (two := _TWO_YEARS.fullmatch(text)) and (int(two[2]) + 1) % 100 == int(two[3]):
        return int(two[1])
    match = _YEAR_CELL.fullmatch(text)
    if match is None:
        return None
    return int(match[2].replace("元", "1")) + (ERAS[ERA_BY_NAME[match[1]]][0] if match[1] else 0)


def year_rule(
    header: Header,
    parts: dict[str, int],
    time: TimeColumns,
    apart: bool,
    first_month: int | None,
    named: bool,
) -> YearRule:
    """`first_month` is that of a grid's columns, and `named` says that a name gave the year."""
    dating = [parts[part] for part in ("year", "stamp") if part in parts]
    heading = _plain(" ".join(label for index in dating for label in header.labels_of(index)))
    around = _plain(" ".join([*header.titles, *header.document.names]))
    era: str | None = time.era or _earliest_era(heading)
    if era is None and (_BUDDHIST.search(f"{heading} {around}") or _BUDDHIST_ERA.search(heading)):
        era = "buddhist"
    in_title = _earliest_era(around)
    if era is None and not in_title and _SOME_ERA.search(heading):
        era = "unknown"
    stated = {int(number.replace("元", "1")) for _, number in _ERA.findall(around) if number}
    years = header.sample_of(parts["year"])[:20] if "year" in parts else header.names[:20]
    labels = _plain(" ".join([heading, around, *years]))
    # A name such as 2018-2019 says nothing against years that the rows state themselves.
    two_years = any(map(_names_two_years, [*years, *(header.document.names if named else ())]))
    from_start = "年度" in labels or two_years
    # In Chinese, 年度 heads any column of years.
    japanese = "年度" in heading and _JAPANESE.search(" ".join(header.preamble))
    return YearRule(
        header.document,
        era,
        (in_title, stated) if in_title else None,
        time.first_year,
        apart,
        time.first_month or first_month,
        time.year_named_for or ("start" if from_start else None),
        bool(_FINANCIAL.search(labels)) and not re.search(r"\bfy", labels),
        surely_financial=bool(two_years or japanese or (named and "年度" in around)),
    )


def _names_two_years(text: str) -> bool:
    """2011-12 is taken for a month unless it is written with a stroke."""
    found = _TWO_YEARS.search(text)
    following = found and (int(found[2]) + 1) % 100 == int(found[3])
    return bool(
        found and following and (int(found[3]) > 12 or "-" not in found[0] or len(found[0]) > 7)
    )


def period_named(header: Header) -> tuple[int | None, int | None]:
    """The year and month in the sheet's name, else in a title, else in the file's name."""
    names = header.document.names
    texts = [*names[:-1], *header.titles, names[-1]]
    found = [_period_in(_plain(text)) for text in texts]
    # A title may also hold the year in which the table was made, so all must agree.
    years = {year for year, _ in found if year}
    own = found[0][0] if header.document.member else None
    year = own or (years.pop() if len(years) == 1 else None)
    months = [month for named, month in found if month and named in (None, year)]
    return year, months[0] if months else None


def _period_in(text: str) -> tuple[int | None, int | None]:
    spelling = stamp_spelling(shape_of(text))
    if spelling and not spelling.has_no_year and (spelling.month or spelling.era):  # Apr 18, H30.1
        date = parse_stamps(np.array([text.encode()]), frozenset()).date.astype(np.int64)
        return int(likely_year(date // 10_000)[0]), int(date[0] // 100 % 100)
    text = _NO_PERIOD.sub(" ", text)
    dated = _NAMED_YEAR.findall(text)
    years = {int(year) for year, _, _ in dated}
    years |= {
        int(number.replace("元", "1")) + ERAS[ERA_BY_NAME[era]][0]
        for era, number in _ERA.findall(text)
        if number
    }
    years = {year for year in years if not datetime.date.today().year < year < 2400}
    months = {int(padded or single) for _, padded, single in dated if padded or single}
    words = re.findall(r"\d{1,2}[月월]|[^\W\d_]{3,}|^\d\d?$", text)
    months |= set(filter(None, map(month_number, words)))
    return (years.pop() if len(years) == 1 else None), (months.pop() if len(months) == 1 else None)


def _earliest_era(text: str) -> str | None:
    named = {ERA_BY_NAME[name] for name, _ in _ERA.findall(text)}
    return next((era for era in ERAS if era in named), None)


def _plain(text: str) -> str:
    return narrowed(text).casefold()
