"""Exports and raw files of NREL's Measurement and Instrumentation Data Center.

The column of times is named after the site's standard time zone, and its stamps end the row.
"""

import re
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, choose_fields, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns, stamp_columns
from heliocheck.settings.clock import offset_name
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_DATE = "DATE (MM/DD/YYYY)"
_ZONE_HOURS = {"AST": -4, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9, "HST": -10}
_KINDS = {"global": "ghi", "direct": "dni", "diffuse": "dhi"}
_NOT_BROADBAND_HORIZONTAL = re.compile(
    r"accum|extra|uv|\bpar\b|quantum|photo|illum|rg\d|nm\b|tilt|south|north|east|west|\d-?[snew]\b"
    r"|axis|poa|global normal|std|max|min\b|uncorr|flag|qc",
    re.IGNORECASE,
)


def _header(document: Document) -> tuple[Header, str] | None:
    header = header_with(document, _DATE) or header_with(document, "Year", "DOY")
    for name in header.names[:5] if header else ():
        if header and name.upper().removeprefix("HOUR-") in _ZONE_HOURS:
            return header, name
    return None


def is_midc(document: Document) -> bool:
    return _header(document) is not None


def read_midc(document: Document, source: Source, station: Station) -> FileRows:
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
    standard: dict[str, Field] = {}
    # A value that MIDC calculated from the other two comes last.
    for index, name in sorted(enumerate(header.names), key=lambda pair: "calc" in pair[1]):
        channel = _KINDS.get(name.lower().partition(" ")[0])
        unit = channel and stated_unit(header, index, channel)
        if channel and unit and not _NOT_BROADBAND_HORIZONTAL.search(name):
            computed_from = "ghi" if "calc" in name and channel != "ghi" else None
            standard.setdefault(channel, field_at(index, unit, computed_from))
    zone = offset_name(_ZONE_HOURS[clock.upper().removeprefix("HOUR-")])
    time = with_user_time(source, zone=zone, label="end", order="mdy")
    return scan(
        ScanPlan(header, time, stamps, choose_fields(header, source, standard, field_at)), source
    )
