"""Daily weather files of the DSSAT crop models (*.WTH).

A line that begins with @ names the columns below it. Each value ends under the end of its name, and
may be blank. A date is the year, in two digits or four, followed by the day of the year.
"""

import re
from functools import partial
from itertools import pairwise

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.products.common import with_lines
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_DAILY_NAMES = re.compile(r"\s*@\s*DATE\s+\w", re.IGNORECASE)
_SITE_NAMES = re.compile(r"\s*@.*LAT.*LONG", re.IGNORECASE)
_NAME = re.compile(r"[^@\s]+")
_VALUE = re.compile(r"-?[^\s-]+|-+")  # a minus sign may touch the value before it
_DATE = re.compile(r"(\d{0,2}|\d{4})(\d{3})")  # a spreadsheet drops the zeros of 00001
_COLUMNS = {"SRAD": ("ghi", "MJ/m2"), "SUNH": ("sunshine", "h")}
_MISSING = ("-99", "-999")


def _names_line(document: Document) -> int | None:
    return next((at for at, line in enumerate(document.head) if _DAILY_NAMES.match(line)), None)


def is_dssat(document: Document) -> bool:
    return _names_line(document) is not None


def plan_dssat(document: Document, source: Source, station: Station) -> ScanPlan:
    names_at = _names_line(document)
    if names_at is None:
        raise document.error("has no DSSAT header, @DATE SRAD. Correct `format`.", kind=OtherTable)
    header = _as_table(document, names_at)
    field_at = partial(Field, missing=_MISSING)
    return ScanPlan(
        header,
        with_user_time(source, step="1d"),
        StampColumns({"year": 0, "day_of_year": 1}),
        columns_named(header, _COLUMNS, field_at),
        field_at,
        site=_site(document.head[:names_at]),
    )


def _as_table(document: Document, names_at: int) -> Header:
    """Rewrite the days with tabs between their cells. Other lines stay, to be rejected by name."""
    lines = document.text().expandtabs().splitlines()
    names_line = lines[names_at]
    quantities = _NAME.findall(names_line.upper())[1:]
    for at in range(names_at, len(lines)):
        if _DAILY_NAMES.match(lines[at]):  # files that were joined may differ in their columns
            names_line, lines[at] = lines[at], ""
            continue
        cells = _cells_by_name(names_line, lines[at])
        if date := _DATE.fullmatch(cells.get("DATE", "")):
            values = (cells.get(name, "") for name in quantities)
            lines[at] = "\t".join([date[1].zfill(2), date[2], *values])
    names = ["YEAR", "DOY", *quantities]
    lines[names_at] = "\t".join(names)
    return Header(with_lines(document, lines), "\t", names, names_at + 2)


def _cells_by_name(names_line: str, line: str) -> dict[str, str]:
    """Match a line's values to their names. Nothing is matched if that would be a guess."""
    name_ending_at = {name.end(): name[0].upper() for name in _NAME.finditer(names_line)}
    values = list(_VALUE.finditer(line.partition("!")[0]))
    if len(values) == len(name_ending_at):
        return dict(zip(name_ending_at.values(), (value[0] for value in values), strict=True))
    cells = {}
    for value in values:
        # A letter that flags a value stands in the blank after it.
        name = name_ending_at.get(value.end()) or name_ending_at.get(value.end() - 1)
        if name is None:
            return {}
        cells[name] = value[0]
    return cells


def _site(lines: list[str]) -> StatedSite:
    stated: dict[str, str] = {}
    filled = [line for line in lines if line.strip()]
    for line, below in pairwise(filled):
        if _SITE_NAMES.match(line):
            stated = _cells_by_name(line, below)

    def number_under(part_of_name: str, limit: float) -> float | None:
        numbers = (number_in(cell) for name, cell in stated.items() if part_of_name in name)
        number = next(numbers, None)
        if number is None or abs(number) > limit or number in map(float, _MISSING):
            return None
        return number

    return StatedSite(
        number_under("LAT", 90), number_under("LONG", 180), number_under("ELEV", 9000)
    )
