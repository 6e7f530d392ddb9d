"""Daily and hourly station files of KNMI, from its archive or its web export."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.plan import ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_COLUMNS = {
    "Q": ("ghi", "J/cm2"),
    "SQ": ("sunshine", "0.1h"),
    "NG": ("cloud", "okta"),
    "N": ("cloud", "okta"),
}
_STATION = re.compile(r"^# *(\d+):?" + r" +(-?\d+\.\d+)" * 3 + r" +(.*\S)", re.MULTILINE)
# KNMI, "Zonneschijnmetingen": Campbell-Stokes recorders gave way to a calculation in 1992.
_CALCULATED_SINCE = date(1992, 1, 1)


def is_knmi(document: Document) -> bool:
    return header_with(document, "STN", "YYYYMMDD") is not None


def plan_knmi(document: Document, source: Source, station: Station) -> ScanPlan:
    header = header_with(document, "STN", "YYYYMMDD")
    if header is None:
        raise document.error(
            "has no KNMI header, # STN,YYYYMMDD. Correct `format`.", kind=OtherTable
        )
    known = [  # cloud amount 9: the sky cannot be seen
        (channel, replace(field, missing=("9",)) if channel == "cloud" else field)
        for channel, field in columns_named(header, _COLUMNS)
    ]
    hour = next(({"hour": header.find(name)} for name in ("H", "HH") if header.has(name)), {})
    listed = _STATION.findall("\n".join(header.preamble))
    sites = [
        StatedSite(float(north), float(east), float(height), name)
        for number, east, north, height, name in listed
        if len(listed) == 1 or folded(source.station or "") in (number, folded(name))
    ]
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end", step="1h" if hour else "1d"),
        StampColumns({"stamp": header.find("YYYYMMDD")} | hour),
        known,
        station_columns=[header.find("STN")],
        station_names={number: name for number, *_, name in listed},
        site=sites[0] if sites else StatedSite(),
        aside={header.find("SP"): "SQ as a share of the possible"} if header.has("SP") else {},
        read=_read,
    )


def _read(plan: ScanPlan, source: Source) -> FileRows:
    rows = scan(plan, source)
    sunshine = rows.columns.get("sunshine")
    if sunshine is not None and sunshine.name.upper() == "SQ":
        sunshine.values[sunshine.values == -1] = 0  # under 0.05 h
        if (rows.wall_s > np.datetime64(_CALCULATED_SINCE, "s").astype(np.int64)).any():
            rows.columns["sunshine"] = replace(
                sunshine, computed_from="ghi", computed_since=_CALCULATED_SINCE
            )
            rows.notes.append("Since 1992 KNMI has calculated sunshine from global radiation.")
    return rows
