"""Open-Meteo's CSV files. Radiation is the mean of the period before its stamp, unless `instant`.

All stamps have the one offset in the first lines, even across a change to summer time. Where
that offset is no whole number of hours, hourly values are those of its whole hours alone.
"""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.files.document import Document
from heliocheck.readers.products.common import (
    required,
    sets_its_own_clock,
    site_in,
    stated_under,
    unread,
    with_lines,
    zone_at,
)
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.names import bare, folded
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

# A name may go on with `_instant`, and with the weather model's.
_COLUMNS = {
    "shortwave_radiation_sum": ("ghi", "MJ/m2"),
    "shortwave_radiation": ("ghi", "W/m2"),
    "direct_radiation": ("bhi", "W/m2"),
    "diffuse_radiation": ("dhi", "W/m2"),
    "direct_normal_irradiance": ("dni", "W/m2"),
    "global_tilted_irradiance": (PLANE_PREFIX, "W/m2"),
}
_OTHER = re.compile(r"clear_sky|spread|member|previous_day")
_NAMES = re.compile(r'(^|[,;\t])"?time"?([,;\t]|$)', re.IGNORECASE)
_CELL_KM = 20.0  # the place given is the middle of a cell, of 0.25° in ERA5


def is_open_meteo(document: Document) -> bool:
    return "utcoffsetseconds" in folded("".join(document.head[:4])[:2000])


def plan_open_meteo(document: Document, source: Source, station: Station) -> ScanPlan:
    about = required(header_with(document, "utc_offset_seconds"), document, "Open-Meteo")
    if about.has("location_id"):
        raise document.error("holds several places. Download the station's alone.")
    header, others = _table_with_radiation(document)
    known = _known(header)
    means = [one for one in known if "_instant" not in header.names[one[1].index].lower()]
    time = header.find("time")
    stamps = stamp_columns(header, [time])
    offset_s = number_in(*stated_under(about, "utc_offset_seconds"))
    timed = "epoch" in stamps.counts or any(":" in cell for cell in header.sample_of(time))
    daily = any(field.unit != "W/m2" for _, field in known)
    clock = {
        "zone": zone_at(offset_s and offset_s / 3600),
        "label": "start" if daily else "end" if means else "instant",
    }
    return ScanPlan(
        header,
        with_user_time(source, **clock if timed else {}),
        stamps,
        means or known,
        site=site_in(stated_under(about, "latitude", "longitude", "elevation")),
        cell_km=_CELL_KM,
        aside=unread(header),
        read=partial(_scan, others, 0 if daily else round(offset_s or 0)),
    )


def _known(header: Header) -> list[tuple[str, Field]]:
    found = []
    for index, name in enumerate(bare(name).lower() for name in header.names):
        start = next(filter(name.startswith, _COLUMNS), None)
        if start and not _OTHER.search(name):
            channel, unit = _COLUMNS[start]
            found.append((channel, Field(index, unit)))
    return found


def _table_with_radiation(document: Document) -> tuple[Header, int]:
    """A download has a table for each step asked for, finest first. Also gives how many others."""
    lines = document.text().splitlines()
    starts = [number for number, line in enumerate(lines) if _NAMES.search(line)]
    if not starts:
        raise document.error("has no table with a column `time`. Download it again.")
    first = next(
        (at for at in starts if any(name in lines[at].lower() for name in _COLUMNS)), starts[0]
    )
    end = next((at for at in starts if at > first), len(lines))
    numbers = [*range(starts[0]), *range(first, end)]
    kept = with_lines(document, (lines[at] for at in numbers))
    # The names count as standing where the first table's do; each row keeps its own number.
    numbers[starts[0]] = starts[0]
    kept = replace(kept, line_numbers=np.array(numbers) + 1)
    return required(header_with(kept, "time"), document, "Open-Meteo"), len(starts) - 1


def _scan(other_tables: int, offset_s: int, plan: ScanPlan, source: Source) -> FileRows:
    rows = scan(plan, source)
    if other_tables:
        rows.notes.append("It has tables at several steps. Only the first with radiation is read.")
    if sets_its_own_clock(source, "end"):
        return rows
    return _on_whole_utc_hours(rows, offset_s)


def _on_whole_utc_hours(rows: FileRows, offset_s: int) -> FileRows:
    """Move hourly stamps by the minutes of the offset, which Open-Meteo prints but does not use."""
    unused_s = int(math.fmod(offset_s, 3600))  # has the offset's sign
    in_unix_time = rows.offset_min is not None
    utc_s = rows.wall_s if in_unix_time else rows.wall_s - offset_s
    if not unused_s or ((utc_s + unused_s) % 3600).any():
        return rows
    note = (
        f"Hours are read {abs(unused_s) // 60} minutes {'after' if unused_s > 0 else 'before'} "
        "their stamps, as Open-Meteo cuts the zone's offset to whole hours."
    )
    return replace(rows, wall_s=rows.wall_s + unused_s, notes=[*rows.notes, note])
