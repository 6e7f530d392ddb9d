"""Exports and raw files of NREL's Measurement and Instrumentation Data Center.

The column of times is named after the site's standard time zone, and its stamps end the row.
"""

import re
from functools import partial

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.times.time_columns import StampColumns, stamp_columns
from heliocheck.settings.clock import offset_name
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_DATE = "DATE (MM/DD/YYYY)"
_ZONE_HOURS = {"AST": -4, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9, "HST": -10}
_KINDS = {"global": "ghi", "direct": "dni", "diffuse": "dhi"}
_KIND = re.compile(rf"(?:avg |average )?({'|'.join(_KINDS)})\b")  # hourly exports say Avg
_NOT_BROADBAND = re.compile(
    r"accum|extra|uv|\bpar\b|quantum|photo|illum|rg\d|nm\b|axis|global normal|std|max|min\b|uncorr"
    r"|flag|qc"
)
_TILTED = re.compile(r"tilt|south|north|east|west|\d-?[snew]\b|poa")


def _header(document: Document) -> tuple[Header, str] | None:
    header = header_with(document, _DATE) or header_with(document, "Year", "DOY")
    for name in header.names[:5] if header else ():
        if header and name.upper().removeprefix("HOUR-") in _ZONE_HOURS:
            return header, name
    return None


def is_midc(document: Document) -> bool:
    return _header(document) is not None


def plan_midc(document: Document, source: Source, station: Station) -> ScanPlan:
    found = _header(document)
    if found is None:
        raise document.error(f"has no MIDC header, {_DATE},MST. Correct `format`.", kind=OtherTable)
    header, clock = found
    if header.has(_DATE):
        stamps = stamp_columns(header, [header.find(_DATE), header.find(clock)])
    else:
        parts = {"year": "Year", "day_of_year": "DOY", "hour": clock}
        stamps = StampColumns({part: header.find(name) for part, name in parts.items()}, "hhmm")
    field_at = partial(Field, missing=("-7999", "-99999", "-9999", "-6999"))
    known = []
    # A value that MIDC calculated from the other two comes last.
    for index, name in sorted(
        enumerate(map(str.lower, header.names)), key=lambda p: "calc" in p[1]
    ):
        kind, unit = _KIND.match(name), stated_unit(header, index, "ghi")
        if kind and unit and not _NOT_BROADBAND.search(name):
            channel = PLANE_PREFIX if _TILTED.search(name) else _KINDS[kind[1]]
            computed_from = "ghi" if "calc" in name and channel != "ghi" else None
            known.append((channel, field_at(index, unit, computed_from)))
    zone = offset_name(_ZONE_HOURS[clock.upper().removeprefix("HOUR-")])
    time = with_user_time(source, zone=zone, label="end", order="mdy")
    if not header.has(_DATE):  # a raw file's names may stop short of sensors that came later
        header = header.widened()
    return ScanPlan(header, time, stamps, known, field_at)
