"""Archival files of the University of Oregon's Solar Radiation Monitoring Laboratory.

The header holds the station, the year and an element number for each value and flag pair. Rows
give the day of the year and the time at which they end, in local standard time.
"""

import re

from heliocheck.arrays import Mask
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import Block
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_delimiter, head_rows
from heliocheck.readers.tables.plan import Field, ScanPlan, choose_fields, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_HEADER = re.compile(r"\s*\d{5}[\s,;]+(19|20)\d\d([\s,;]+\d{4}[\s,;]+0)+[\s,;]*")
_ELEMENTS = {"100": "ghi", "201": "dni", "300": "dhi"}  # a fourth digit counts the instruments
_MOUNTAIN_TIME_FROM_DEG = -116.5  # Boise and the stations east of it


def is_srml(document: Document) -> bool:
    return any(map(_HEADER.fullmatch, document.head[:1]))


def read_srml(document: Document, source: Source, station: Station) -> FileRows:
    if not is_srml(document):
        raise document.error(
            "is not SRML's line of element numbers. Correct `format`.", 1, OtherTable
        )
    delimiter = find_delimiter(document)
    names = head_rows(document, delimiter, 1)[0]
    header = Header(document, delimiter, names, 2)
    standard: dict[str, Field] = {}
    for name, index in sorted((name, index) for index, name in enumerate(names) if index >= 2):
        if name[:3] in _ELEMENTS:
            standard.setdefault(_ELEMENTS[name[:3]], _field(index, "W/m2"))
    zone = "-07:00" if station.longitude > _MOUNTAIN_TIME_FROM_DEG else "-08:00"
    year = int(re.findall(r"\d+", document.head[0])[1])
    plan = ScanPlan(
        header,
        with_user_time(source, zone=zone, label="end"),
        StampColumns({"day_of_year": 0, "hour": 1}, "hhmm", {"year": year}),
        choose_fields(header, source, standard, _field),
    )
    return scan(plan, source)


def _field(index: int, unit: str) -> Field:
    def unusable(block: Block) -> Mask:
        return block.column(index + 1) == b"99"

    return Field(index, unit, missing=("-999",), unusable=unusable)
