"""MeteoSwiss station files: its open data, its climate network (NBCN) and IDAWEB orders.

A parameter's name ends in its step: z0 for ten minutes, h0, d0 and m0. Times are UTC. Ten-minute
and hourly stamps end their row, while daily and monthly ones begin it. Before 2018, the hour
stamped 16:00 ran from 15:40 to 16:40.
"""

import re
from dataclasses import replace

import numpy as np

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.products.common import sets_its_own_clock
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_STATION_AND_TIME = (
    ("station_abbr", "reference_timestamp"),
    ("station/location", "date"),
    ("stn", "time"),
    ("abbr", "time"),
)
_PARAMETERS = {
    "sre000": ("sunshine", "min"),
    "gre000": ("ghi", "W/m2"),
    "shs000": ("sunshine", "min"),  # the homogeneous series
    "ghs000": ("ghi", "W/m2"),
    "ods000": ("dhi", "W/m2"),
    "nto000": ("cloud", "%"),
    "hto000": ("snow_depth", "cm"),
    "htoaut": ("snow_depth", "cm"),
}
_OTHER_RADIATION = ("oli", "olo", "osr")
# Temperature, humidity, pressure, rain, wind, foehn and evaporation, by a code's first letter.
_OTHER_WEATHER = re.compile(r"[tuprfdwe][a-z\d]{7}")
_STEPS = {"z0": "10min", "h0": "1h", "d0": "1d", "m0": "month", "y0": ""}
# Snow depth is read at the stamp and not averaged, so its finer steps have other endings.
_SNOW_AT_THE_STAMP = {"z0": "htoauts0", "h0": "htoauths"}
_WHOLE_HOURS_SINCE_S = np.datetime64("2018-01-01", "s").astype(np.int64)
_EARLY_HOURS_END_AFTER_S = 40 * 60


def _header(document: Document) -> tuple[Header, tuple[str, str], str] | None:
    """The header, its columns of station and time, and the ending of its parameters."""
    for names in _STATION_AND_TIME:
        header = header_with(document, *names)
        for ending in _STEPS:
            if header and any(header.has(start + ending) for start in _PARAMETERS):
                return header, names, ending
    return None


def is_meteoswiss(document: Document) -> bool:
    return _header(document) is not None


def plan_meteoswiss(document: Document, source: Source, station: Station) -> ScanPlan:
    found = _header(document)
    if found is None:
        raise document.error(
            "has no MeteoSwiss header with gre000 or sre000. Correct `format`.",
            kind=OtherTable,
        )
    header, (station_column, time_column), ending = found
    if not _STEPS[ending]:
        raise document.error(
            "holds yearly values. Download monthly or finer ones.", kind=OtherTable
        )
    clock = {"zone": "UTC", "label": "end"} if ending in ("z0", "h0") else {}
    columns = {start + ending: known for start, known in _PARAMETERS.items()}
    if ending in _SNOW_AT_THE_STAMP:
        columns[_SNOW_AT_THE_STAMP[ending]] = ("snow_depth", "cm")
    return ScanPlan(
        header,
        with_user_time(source, step=_STEPS[ending], order="dmy", **clock),
        stamp_columns(header, [header.find(time_column)]),
        columns_named(header, columns),
        station_columns=[header.find(station_column)],
        aside=_other_quantities(header),
        read=_scan_hours if ending == "h0" else None,
    )


def _other_quantities(header: Header) -> dict[int, str]:
    """Set aside the parameters whose codes show that they are no sunshine or solar radiation."""
    aside = {}
    for index, name in enumerate(header.names):
        if name.lower().startswith(_OTHER_RADIATION):
            aside[index] = "long-wave or reflected radiation"
        elif _OTHER_WEATHER.fullmatch(name):
            aside[index] = ""
    return aside


def _scan_hours(plan: ScanPlan, source: Source) -> FileRows:
    """Move the hours before 2018 to their true ends, unless the source sets its own clock."""
    rows = scan(plan, source)
    early = (rows.wall_s < _WHOLE_HOURS_SINCE_S) & (rows.wall_s % 3600 == 0)
    if sets_its_own_clock(source, "end") or not early.any():
        return rows
    note = "Hours before 2018 are read as ending 40 minutes after their stamps, as MeteoSwiss says."
    wall_s = np.where(early, rows.wall_s + _EARLY_HOURS_END_AFTER_S, rows.wall_s)
    return replace(rows, wall_s=wall_s, notes=[*rows.notes, note])
