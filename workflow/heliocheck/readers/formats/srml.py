"""Archival files of the University of Oregon's Solar Radiation Monitoring Laboratory.

The header holds the station, the year and an element number for each value and flag pair. Rows
give the day of the year and the time at which they end, in local standard time.
"""

import re

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.tables.flags import flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_delimiter, head_rows
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station

_HEADER = re.compile(r"\s*\d{5}[\s,;]+(19|20)\d\d([\s,;]+\d{4}[\s,;]+0)+[\s,;]*")
_ELEMENTS = {"100": "ghi", "201": "dni", "300": "dhi"}  # a fourth digit counts the instruments
_TILTED = re.compile(r"1[1-9]\d\d")  # the second digit is the tilt, the third the bearing
_BAD = Flag(column="0", unusable=("99",))
_MOUNTAIN_TIME_FROM_DEG = -116.5  # Boise and the stations east of it


def is_srml(document: Document) -> bool:
    return any(map(_HEADER.fullmatch, document.head[:1]))


def plan_srml(document: Document, source: Source, station: Station) -> ScanPlan:
    if not is_srml(document):
        raise document.error(
            "is not SRML's line of element numbers. Correct `format`.", 1, OtherTable
        )
    delimiter = find_delimiter(document)
    names = head_rows(document, delimiter, 1)[0]
    header = Header(document, delimiter, names, 2)
    known = [
        (_ELEMENTS.get(name[:3], PLANE_PREFIX), _field(index, "W/m2"))
        for name, index in sorted((name, index) for index, name in enumerate(names) if index >= 2)
        if name[:3] in _ELEMENTS or _TILTED.fullmatch(name)
    ]
    zone = "-07:00" if station.longitude > _MOUNTAIN_TIME_FROM_DEG else "-08:00"
    year = int(re.findall(r"\d+", document.head[0])[1])
    return ScanPlan(
        header,
        with_user_time(source, zone=zone, label="end"),
        StampColumns({"day_of_year": 0, "hour": 1}, "hhmm", {"year": year}),
        known,
        _field,
        aside={
            at: "spectral and weather elements" if name > "4" else "flags"
            for at, name in enumerate(names)
            if name > "4" or name == "0"
        },
    )


def _field(index: int, unit: str) -> Field:
    return Field(index, unit, missing=("-999",), flag=flag_by_rule(index + 1, _BAD))
