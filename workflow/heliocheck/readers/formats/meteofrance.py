"""Météo-France's "données climatologiques de base": monthly, daily and hourly files.

Columns and quality codes follow the "descriptif des champs" that comes with each data set.
"""

from dataclasses import replace
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.flags import flag_by_rule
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


def _header(document: Document) -> Header | None:
    header = header_with(document, "NUM_POSTE")
    return header if header and any(map(header.has, _PRODUCTS)) else None


def is_meteofrance(document: Document) -> bool:
    return _header(document) is not None


def plan_meteofrance(document: Document, source: Source, station: Station) -> ScanPlan:
    header = _header(document)
    if header is None:
        raise document.error(
            "has no Météo-France header, NUM_POSTE;AAAAMM. Correct `format`.", kind=OtherTable
        )
    date = next(filter(header.has, _PRODUCTS))
    step, columns = _PRODUCTS[date]
    stations = [header.find(name) for name in ("NUM_POSTE", "NOM_USUEL") if header.has(name)]
    overseas = any(len(n) == 8 and n.startswith(_OVERSEAS) for n in header.sample_of(stations[0]))
    field_at = partial(_field, header)
    return ScanPlan(
        header,
        with_user_time(source, zone=STANDARD_TIME if overseas else "UTC", label="end", step=step),
        stamp_columns(header, [header.find(date)]),
        columns_named(header, columns, field_at),
        field_at,
        stations,
        aside={
            index: ""
            for index, name in enumerate(header.names)
            if name.startswith(("Q", "NB", "ETP")) or name.endswith("DAT")
        },
        read=_read,
    )


def _field(header: Header, index: int, unit: str) -> Field:
    flag, days = (prefix + header.names[index] for prefix in ("Q", "NB"))
    return Field(
        index,
        unit,
        flag=flag_by_rule(header.find(flag), _CHECKED) if header.has(flag) else None,
        days=header.find(days) if header.has(days) else None,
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
    uncounted = [field for field in plan.fields.values() if field.days is None]
    if plan.time.step == "month" and uncounted:
        name = plan.header.names[uncounted[0].index]
        rows.notes.append(
            f"{WARNING}NB{name} is absent or not used, so a sum over part of a month "
            "passes for a whole one."
        )
    return rows
