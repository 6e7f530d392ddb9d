"""Daily and hourly station files of KNMI, from its archive or its web export."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import ScanPlan, choose_fields, fields_named, with_user_time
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
_STATION = re.compile(r"^# *(\d+):?(?: +-?\d+\.\d+){3} +(.*\S)", re.MULTILINE)  # lon, lat, height
# KNMI, "Zonneschijnmetingen": Campbell-Stokes recorders gave way to a calculation in 1992.
_CALCULATED_SINCE = date(1992, 1, 1)


def is_knmi(document: Document) -> bool:
    return header_with(document, "STN", "YYYYMMDD") is not None


def read_knmi(document: Document, source: Source, station: Station) -> FileRows:
    header = header_with(document, "STN", "YYYYMMDD")
    if header is None:
        raise document.error(
            "has no KNMI header, # STN,YYYYMMDD. Correct `format`.", kind=OtherTable
        )
    standard = fields_named(header, _COLUMNS)
    if "cloud" in standard:  # 9: the sky cannot be seen
        standard["cloud"] = replace(standard["cloud"], missing=("9",))
    hour = next(({"hour": header.find(name)} for name in ("H", "HH") if header.has(name)), {})
    plan = ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end", step="1h" if hour else "1d"),
        StampColumns({"stamp": header.find("YYYYMMDD")} | hour),
        choose_fields(header, source, standard),
        [header.find("STN")],
        dict(_STATION.findall("\n".join(document.head[: header.first_data_line]))),
    )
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
