"""Daily files of NOAA's SURFRAD network: two lines about the site, then value and flag pairs."""

import re

from heliocheck.arrays import Mask
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import BLANKS, Block
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.plan import (
    Field,
    ScanPlan,
    choose_fields,
    fields_named,
    with_user_time,
)
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_WIDTH = 48
_NAMES = {8: "dw_solar", 10: "uw_solar", 12: "direct_n", 14: "diffuse"}
_COLUMNS = {"dw_solar": ("ghi", "W/m2"), "direct_n": ("dni", "W/m2"), "diffuse": ("dhi", "W/m2")}
_SITE_LINE = re.compile(r"\s*-?[\d.]+\s+-?[\d.]+\s+-?[\d.]+\s*m\s+version\s+\d+")


def is_surfrad(document: Document) -> bool:
    return any(map(_SITE_LINE.match, document.head[1:2]))


def read_surfrad(document: Document, source: Source, station: Station) -> FileRows:
    if not is_surfrad(document):
        raise document.error(
            "is not SURFRAD's line about the site. Correct `format`.", 2, OtherTable
        )
    header = Header(document, BLANKS, [_NAMES.get(index, "") for index in range(_WIDTH)], 3)
    plan = ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end"),
        StampColumns({"year": 0, "month": 2, "day": 3, "hour": 4, "minute": 5}),
        choose_fields(header, source, fields_named(header, _COLUMNS, _field), _field),
    )
    return scan(plan, source)


def _field(index: int, unit: str) -> Field:
    def unusable(block: Block) -> Mask:
        return block.column(index + 1) != b"0"  # 1 is bad, 2 questionable

    return Field(index, unit, missing=("-9999.9",), unusable=unusable)
