"""Météo-France's "données climatologiques de base": monthly, ten-day, daily and hourly.

Columns and quality codes follow the "descriptif des champs" that comes with each data set.
"""

import re
from dataclasses import replace
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.flags import flag_by_legend, flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.clock import SOLAR_TIME, STANDARD_TIME
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station
from heliocheck.wording import WARNING

_SUMS = {"INST": ("sunshine", "min"), "GLOT": ("ghi", "J/cm2"), "DIFT": ("dhi", "J/cm2")} | {
    "DIRT": ("dni", "J/cm2")
}
_HOURS = {"INS": ("sunshine", "min"), "GLO": ("ghi", "J/cm2"), "DIF": ("dhi", "J/cm2")} | {
    "DIR": ("dni", "J/cm2")
}
_SOLAR_HOURS = {f"{name}2": meaning for name, meaning in _HOURS.items()}
# By the name of the date's column: the step, and the columns.
_PRODUCTS = {
    "AAAAMM": ("month", _SUMS),
    "AAAAMMJJ": ("1d", _SUMS | {"NEIGETOT06": ("snow_depth", "cm")}),
    "AAAAMMJJHH": ("1h", _HOURS | _SOLAR_HOURS | {"NEIGETOT": ("snow_depth", "cm")}),
}
_CHECKED = Flag(column="Q", usable=("0", "1", "9"))  # 2 is doubtful
_OVERSEAS = ("97", "98")  # departments whose hours are stamped in local time
_SAINT_PIERRE, _SAINT_PIERRE_ZONE = "975", "-04:00"  # its meridian's; the legal time is UTC-3
_STATION_NUMBER = re.compile(r"\d{7,8}")  # a spreadsheet drops the zero of departments 01 to 09


def _header(document: Document) -> tuple[Header, str, str] | None:
    """The header, its column of dates, and the product. The API's files say POSTE and DATE."""
    if header := header_with(document, "NUM_POSTE"):
        return next(((header, date, date) for date in _PRODUCTS if header.has(date)), None)
    header = header_with(document, "POSTE", "DATE")
    if header is None or not _is_from_the_api(header):
        return None
    digits = {len(cell) for cell in header.sample_of(header.find("DATE"))}
    return next(((header, "DATE", date) for date in _PRODUCTS if len(date) in digits), None)


def _is_from_the_api(header: Header) -> bool:
    """Tell the API's files from other French tables, by a flag or by the station's number."""
    names = _SUMS | _HOURS | _SOLAR_HOURS
    if any(header.has(f"Q{name}") for name in names):
        return True
    numbered = any(map(_STATION_NUMBER.fullmatch, header.sample_of(header.find("POSTE"))))
    return numbered and not names.keys().isdisjoint(name.upper() for name in header.names)


def is_meteofrance(document: Document) -> bool:
    return _header(document) is not None


def plan_meteofrance(document: Document, source: Source, station: Station) -> ScanPlan:
    found = _header(document)
    if found is None:
        raise document.error(
            "has no Météo-France header, NUM_POSTE;AAAAMM. Correct `format`.", kind=OtherTable
        )
    header, date, product = found
    step, columns = _PRODUCTS[product]
    time = [date, "NUM_DECADE"] if header.has("NUM_DECADE") else [date]
    stations = [
        header.find(name) for name in ("NUM_POSTE", "POSTE", "NOM_USUEL") if header.has(name)
    ]
    zone = _zone(header.sample_of(stations[0]), step)
    field_at = partial(_field, header)
    return ScanPlan(
        header,
        with_user_time(source, zone=zone, label="end", step="ten-day" if time[1:] else step),
        stamp_columns(header, [*map(header.find, time)]),
        _on_one_clock(columns_named(header, columns, field_at), header, source),
        field_at,
        stations,
        aside={
            index: "INST as a share of the possible" if name == "SIGMA" else ""
            for index, name in enumerate(header.names)
            if name not in columns
        },
        read=_read,
    )


def _zone(station_numbers: list[str], step: str) -> str:
    """Give the zone of the stamps, by the department with which a station's number begins."""
    numbers = [number for number in station_numbers if len(number) == 8]
    if step == "1h" and any(number.startswith(_SAINT_PIERRE) for number in numbers):
        return _SAINT_PIERRE_ZONE
    return STANDARD_TIME if any(number.startswith(_OVERSEAS) for number in numbers) else "UTC"


def _on_one_clock(
    known: list[tuple[str, Field]], header: Header, source: Source
) -> list[tuple[str, Field]]:
    """The solar hours if one is asked for, or if the file begins with them alone."""
    names = [header.names[field.index].upper() for _, field in known]
    filled = {name for name in names if any(header.sample_of(header.find(name)))}
    asked = {given.column.upper() for given in source.channels.values()}
    wanted = asked & {*_HOURS, *_SOLAR_HOURS} or filled
    if wanted & _HOURS.keys() or not wanted & _SOLAR_HOURS.keys():
        return known
    return [pair for name, pair in zip(names, known, strict=True) if name not in _HOURS]


def _field(header: Header, index: int, unit: str) -> Field:
    flag, days = (prefix + header.names[index] for prefix in ("Q", "NB"))
    # The agricultural ten-day files have codes of their own, which are named but not understood.
    code = f"C{header.names[index]}"
    other = flag_by_legend(header, header.find(code)) if header.has(code) else None
    return Field(
        index,
        unit,
        flag=flag_by_rule(header.find(flag), _CHECKED) if header.has(flag) else other,
        count=("days", header.find(days)) if header.has(days) else None,
    )


def _read(plan: ScanPlan, source: Source) -> FileRows:
    names = {plan.header.names[field.index].upper() for field in plan.fields.values()}
    solar, clock = names & _SOLAR_HOURS.keys(), names & _HOURS.keys()
    if solar and clock:
        raise plan.header.document.error(
            f"{min(solar)} is in true solar time and {min(clock)} is not. Choose the columns "
            "that end in 2 for all of sunshine and radiation, or for none; `none` leaves one out."
        )
    if solar:
        plan = replace(
            plan, time=plan.time.model_copy(update={"zone": source.time.zone or SOLAR_TIME})
        )
    rows = scan(plan, source)
    uncounted = [field for field in plan.fields.values() if field.count is None]
    if plan.time.step == "month" and uncounted:
        name = plan.header.names[uncounted[0].index]
        rows.notes.append(
            f"{WARNING}NB{name} is absent or not used, so a sum over part of a month "
            "passes for a whole one."
        )
    return rows
