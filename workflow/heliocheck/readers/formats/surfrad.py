"""Daily files of NOAA's SURFRAD network: two lines about the site, then value and flag pairs."""

import re

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import BLANKS
from heliocheck.readers.tables.flags import flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station

_WIDTH = 48
_NAMES = {8: "dw_solar", 10: "uw_solar", 12: "direct_n", 14: "diffuse"}
_COLUMNS = {"dw_solar": ("ghi", "W/m2"), "direct_n": ("dni", "W/m2"), "diffuse": ("dhi", "W/m2")}
_GOOD = Flag(column="flag", usable=("0",))  # 1 is bad, 2 questionable
_SITE_LINE = re.compile(r"\s*(-?\d+\.?\d*)\s+-?(\d+\.?\d*)\s+(-?\d+\.?\d*)\s*m\s+version\s+\d+")


def is_surfrad(document: Document) -> bool:
    return any(map(_SITE_LINE.match, document.head[1:2]))


def plan_surfrad(document: Document, source: Source, station: Station) -> ScanPlan:
    site = _SITE_LINE.match("".join(document.head[1:2]))
    if site is None:
        raise document.error(
            "is not SURFRAD's line about the site. Correct `format`.", 2, OtherTable
        )
    header = Header(document, BLANKS, [_NAMES.get(index, "") for index in range(_WIDTH)], 3)
    north, west, height = map(float, site.groups())  # west is written with either sign
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end"),
        StampColumns({"year": 0, "month": 2, "day": 3, "hour": 4, "minute": 5}),
        columns_named(header, _COLUMNS, _field),
        _field,
        site=StatedSite(north, -west, height, document.head[0].strip()),
        aside=dict.fromkeys(range(_WIDTH), "reflected, long-wave and other quantities"),
    )


def _field(index: int, unit: str) -> Field:
    return Field(index, unit, missing=("-9999.9",), flag=flag_by_rule(index + 1, _GOOD))
