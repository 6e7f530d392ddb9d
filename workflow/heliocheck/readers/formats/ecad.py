"""Daily series of the European Climate Assessment & Dataset. Each file has a legend."""

import re
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.flags import flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station

_COLUMNS = {
    "SS": ("sunshine", "0.1h"),
    "QQ": ("ghi", "W/m2"),
    "CC": ("cloud", "okta"),
    "SD": ("snow_depth", "cm"),
}
_VALID = Flag(column="Q_", usable=("0",))  # 1 is suspect, 9 missing
_NAME = re.compile(r"series of station (.+?) \(STAID")


def is_ecad(document: Document) -> bool:
    return header_with(document, "SOUID", "DATE") is not None


def plan_ecad(document: Document, source: Source, station: Station) -> ScanPlan:
    header = header_with(document, "SOUID", "DATE")
    if header is None:
        raise document.error("has no ECA&D header, SOUID,DATE. Correct `format`.", kind=OtherTable)
    name = _NAME.search(" ".join(header.preamble))
    field_at = partial(_field, header)
    return ScanPlan(
        header,
        with_user_time(source, step="1d"),
        stamp_columns(header, [header.find("DATE")]),
        columns_named(header, _COLUMNS, field_at),
        field_at,
        [header.find("STAID")] if header.has("STAID") else [],
        site=StatedSite(name=name[1].strip('" ') if name else None),
    )


def _field(header: Header, index: int, unit: str) -> Field:
    name = f"Q_{header.names[index]}"
    # The codes stand in the last column, whatever has become of its name.
    at = header.find(name) if header.has(name) else index + 1
    flag = flag_by_rule(at, _VALID) if at < len(header.names) else None
    return Field(index, unit, missing=("-9999",), flag=flag)
