"""The Baseline Surface Radiation Network's two layouts. Both stamp a row's start in UTC."""

import re
from dataclasses import replace
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.site import StatedSite, stated_site
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_COLUMNS = {"SWD": ("ghi", "W/m2"), "DIR": ("dni", "W/m2"), "DIF": ("dhi", "W/m2")}
# Logical record 0100, whose two lines for each time are joined here.
_RECORD_NAMES = [
    "day",
    "minute",
    *(name + part for name in ("SWD", "DIR", "DIF", "LWD") for part in ("", " sd", " min", " max")),
]
_RECORD_MARK = re.compile(r"\*[CU](\d{4})")


def is_station_to_archive(document: Document) -> bool:
    return any(re.match(r"\*[CU]0001", line) for line in document.head[:3])


def plan_station_to_archive(document: Document, source: Source, station: Station) -> ScanPlan:
    lines = document.text().split("\n")
    marks = {at: mark[1] for at, line in enumerate(lines) if (mark := _RECORD_MARK.match(line))}
    starts = {record: at for at, record in marks.items()}
    identity = re.match(r"\s*\d+\s+(\d\d?)\s+(\d{4})", lines[starts.get("0001", -1) + 1])
    if identity is None or "0100" not in starts:
        raise document.error(
            "lacks BSRN's logical record 0001 or 0100. Download it again, or correct `format`.",
            kind=OtherTable,
        )
    first = starts["0100"] + 1
    end = min((at for at in marks if at >= first), default=len(lines))
    text = "\n" * first + "\n".join(_one_line_each(lines[first:end])) + "\n"
    header = Header(document.rewritten(text.encode(), None), ",", _RECORD_NAMES, first + 1)
    field_at = partial(Field, missing=("-999",))
    month = {"year": int(identity[2]), "month": int(identity[1])}
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="start"),
        StampColumns({"day": 0, "hour": 1}, "minutes", month),
        columns_named(header, _COLUMNS, field_at),
        field_at,
        site=_site(lines[starts["0004"] + 6 :][:1] if "0004" in starts else []),
    )


def _site(lines: list[str]) -> StatedSite:
    """Logical record 0004 counts degrees from the South Pole and from 180° W."""
    place = re.match(r"\s*(\d+\.\d+)\s+(\d+\.\d+)\s+(-?\d+)", "".join(lines))
    if place is None:
        return StatedSite()
    north, east, height = map(float, place.groups())
    return StatedSite(round(north - 90, 3), round(east - 180, 3), height)


def _one_line_each(lines: list[str]) -> list[str]:
    """Move each continuation line up, leaving it empty so that lines keep their numbers."""
    joined: list[str] = []
    for line in lines:
        cells = line.split()
        if cells and not line[:9].strip() and joined and joined[-1].count(",") == 9:
            joined[-1] += "," + ",".join(cells[:8])
            cells = []
        # A line with a cell too few or too many has no safe reading; without commas it is refused.
        joined.append(",".join(cells) if len(cells) == 10 and line[:9].strip() else " ".join(cells))
    return joined


def is_pangaea(document: Document) -> bool:
    header = header_with(document, "Date/Time")
    described = any("DATA DESCRIPTION" in line for line in document.head[:2])
    return header is not None and (described or "SWD [W/m**2]" in header.names)


def plan_pangaea(document: Document, source: Source, station: Station) -> ScanPlan:
    header = header_with(document, "Date/Time")
    if header is None:
        raise document.error("has no Date/Time column. Correct `format`.", kind=OtherTable)
    event = re.search(r"Event\(s\):\s*\S+ \(([^)]+)\)", "\n".join(header.preamble))
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="start"),
        StampColumns({"stamp": header.find("Date/Time")}),
        columns_named(header, _COLUMNS),
        site=replace(stated_site(header, ()), name=event[1] if event else None),
    )
