"""PVGIS's hourly series, typical years and monthly means. Times are UTC.

A satellite's value is that of the stamp's instant, as at HH:10. A reanalysis's is the mean of the
hour around its stamp. So either stands for the hour of which the stamp is the middle.
"""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.files.document import Document
from heliocheck.readers.products.common import number_after, required, unread, with_lines
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.numbers import parse_numbers
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns, stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Plane, Station
from heliocheck.transposition.surface import Surface

_TYPICAL = {"G(h)": ("ghi", "W/m2"), "Gb(n)": ("dni", "W/m2"), "Gd(h)": ("dhi", "W/m2")}
_MONTHLY = {"H(h)_m": ("ghi", "kWh/m2"), "Hb(n)_m": ("dni", "kWh/m2")}
_LEVEL = {"G(i)": ("ghi", "W/m2"), "Gb(i)": ("bhi", "W/m2"), "Gd(i)": ("dhi", "W/m2")}
_STAMPS = ("time(UTC)", "time", "year")
_PARTS = ("Gb(i)", "Gd(i)", "Gr(i)")
_SAME_ANGLE_DEG = 0.5


def is_pvgis(document: Document) -> bool:
    return any(
        line.lstrip('"').startswith("Latitude (decimal degrees)") for line in document.head[:3]
    )


def plan_pvgis(document: Document, source: Source, station: Station) -> ScanPlan:
    document = _without_legend(document)
    layouts = (("time(UTC)",), ("time", "H_sun"), ("year", "month"))
    found = next(filter(None, (header_with(document, *names) for names in layouts)), None)
    header = required(found, document, "PVGIS's hourly, typical or monthly series")
    place = (
        number_after(f"{key} .*\\):", header) for key in ("Latitude", "Longitude", "Elevation")
    )
    plan = ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="instant", step="1h"),
        StampColumns(
            {"stamp": next(map(header.find, filter(header.has, _STAMPS)))}, respell=_without_colon
        ),
        site=StatedSite(next(place), next(place), next(place)),
        aside=unread(header),
    )
    if header.has("year"):
        stamps = stamp_columns(header, [header.find("year"), header.find("month")])
        return replace(plan, time=source.time, stamps=stamps, known=columns_named(header, _MONTHLY))
    if header.has("H_sun"):
        return _on_its_plane(plan, station)
    later_s = round(60 * (number_after(r"Time Offset \(h\):", header) or 0)) * 60
    return replace(
        plan,
        time=plan.time.model_copy(update={"typical_year": True}),
        known=columns_named(header, _TYPICAL),
        read=partial(_scan_later, later_s),
    )


def _without_legend(document: Document) -> Document:
    lines = document.text().splitlines()
    while len(lines) > 1 and not re.match(r'"?\d', lines[-1]):
        lines.pop()
    return with_lines(document, lines)


def _without_colon(stamps: Cells) -> Cells:
    return np.char.replace(stamps, b":", b"")


def _scan_later(later_s: int, plan: ScanPlan, source: Source) -> FileRows:
    """A typical year is stamped on the hour, and says how much later its radiation is for."""
    rows = scan(plan, source)
    return replace(rows, wall_s=rows.wall_s + later_s)


def _on_its_plane(plan: ScanPlan, station: Station) -> ScanPlan:
    header = plan.header
    tilt, from_south = (number_after(f"{key}:", header) for key in ("Slope", "Azimuth"))
    if tilt is None or from_south is None:
        raise header.document.error(
            "its radiation is on a plane that tracks the sun, and heliocheck knows only fixed "
            "ones. Download it for a fixed plane, best with slope 0 and radiation components."
        )
    if tilt == 0:
        return replace(plan, known=columns_named(header, _LEVEL))
    plane = Plane(tilt=tilt, azimuth=(180 + from_south) % 360)
    alike = (name for name, own in station.planes.items() if _is_same(own, plane))
    name = next(alike, f"tilt{plane.tilt:.0f}_az{plane.azimuth:.0f}")
    if header.has("G(i)"):
        field, aside = Field(header.find("G(i)"), "W/m2"), plan.aside
    else:
        parts = [*map(header.find, _PARTS)]
        field = Field(parts[0], "W/m2", cells=partial(_summed, parts))
        aside = {**plan.aside, **dict.fromkeys(parts, f"added to {_PARTS[0]}, for the whole")}
    return replace(plan, known=[(PLANE_PREFIX + name, field)], planes={name: plane}, aside=aside)


def _is_same(one: Plane, other: Plane) -> bool:
    return Surface.of(one).angle_to_deg(Surface.of(other)) <= _SAME_ANGLE_DEG


def _summed(parts: list[int], block: Block, _: int) -> Cells:
    total = np.sum([parse_numbers(block.column(index)).values for index in parts], axis=0)
    return np.char.encode(np.char.mod("%.2f", total))
