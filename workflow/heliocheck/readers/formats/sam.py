"""Weather files in the CSV layout of NREL's System Advisor Model (SAM).

A row of names and a row of values describe the site, and the table follows. Anyone may write such a
file, so it can hold measurements or a product. The names are those that SAM's own reader accepts.
"""

from dataclasses import replace
from functools import partial
from itertools import product

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.files.document import Document
from heliocheck.readers.products.common import required, site_in, stated_under, zone_at
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "long", "lng")
_ELEVATION = ("elevation", "elev", "el", "site elevation", "altitude")
_ZONE = ("time zone", "tz")
_STAMP = {
    "year": ("year", "yr"),
    "month": ("month", "mo"),
    "day": ("day",),
    "hour": ("hour", "hr"),
    "minute": ("minute", "min"),
}
_CHANNELS = {
    "ghi": ("ghi", "gh", "global", "global horizontal", "global horizontal irradiance"),
    "dni": ("dni", "dn", "beam", "direct normal", "direct normal irradiance"),
    "dhi": ("dhi", "df", "diffuse", "diffuse horizontal", "diffuse horizontal irradiance"),
    PLANE_PREFIX: ("poa", "plane", "plane of array", "plane of array irradiance"),
}


def _headers(document: Document) -> tuple[Header, Header] | None:
    """Find the header of the row about the site, and that of the table below it."""
    about = _header_with_any(document, _LATITUDE, _ZONE)
    if about is None:
        return None
    table = _header_with_any(document, *(_STAMP[part] for part in ("year", "month", "day", "hour")))
    if table is None or table.first_data_line < about.first_data_line + 2:
        return None
    if not _columns(table, _CHANNELS):
        return None
    if table.sample and all(number_in(cell) is None for cell in table.sample[0]):  # a row of units
        table = replace(
            table, first_data_line=table.first_data_line + 1, other_rows=(table.sample[0],)
        )
    return about, table


def _header_with_any(document: Document, *spellings: tuple[str, ...]) -> Header | None:
    found = (header_with(document, *names) for names in product(*spellings))
    return next(filter(None, found), None)


def _columns(header: Header, spellings: dict[str, tuple[str, ...]]) -> dict[str, int]:
    """Give the column of each key that the header has under one of its spellings."""
    names = {key: next(filter(header.has, known), None) for key, known in spellings.items()}
    return {key: header.find(name) for key, name in names.items() if name}


def _stated(about: Header, spellings: tuple[str, ...]) -> str:
    return next(filter(None, stated_under(about, *spellings)), "")


def is_sam(document: Document) -> bool:
    return _headers(document) is not None


def plan_sam(document: Document, source: Source, station: Station) -> ScanPlan:
    about, table = _headers(document) or (None, None)
    about, table = (required(header, document, "a SAM weather file") for header in (about, table))
    stamp = _columns(table, _STAMP)
    zone = zone_at(number_in(_stated(about, _ZONE)))
    field_at = partial(Field, missing=("-999",))
    return ScanPlan(
        table,
        with_user_time(source, zone=zone, label=_label(table, stamp)),
        StampColumns(stamp),
        [
            (channel, field_at(index, stated_unit(table, index, "ghi") or "W/m2"))
            for channel, index in _columns(table, _CHANNELS).items()
        ],
        field_at,
        site=site_in(_stated(about, names) for names in (_LATITUDE, _LONGITUDE, _ELEVATION)),
    )


def _label(table: Header, stamp: dict[str, int]) -> str | None:
    """Say what a stamp marks, or None where writers differ and the sun has to tell.

    SAM takes hour 0 for the day's first hour, and a stated minute for the moment of the values.
    """
    if 24 in map(number_in, table.sample_of(stamp["hour"])):
        return None
    if "minute" not in stamp:
        return "start"
    if 0 in map(number_in, table.sample_of(stamp["minute"])):
        return None
    return "instant"
