"""The NSRDB's CSV files: two lines about the site, then the values at each stamp's instant."""

from dataclasses import replace

from heliocheck.readers.files.document import Document
from heliocheck.readers.products.common import (
    required,
    sets_its_own_clock,
    site_in,
    stated_under,
    unread,
    zone_at,
)
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_COLUMNS = {name: (name.lower(), "W/m2") for name in ("GHI", "DNI", "DHI")}
_STAMP = ("year", "month", "day", "hour", "minute")
_POLAR_FROM_DEG = 60  # north of this, the series come from polar-orbiting satellites
_HALF_HOUR_S = 1800


def is_nsrdb(document: Document) -> bool:
    above = folded("".join(document.head[:6])[:20_000])
    is_theirs = "locationid" in above and ("nsrdb" in above or "localtimezone" in above)
    return is_theirs and header_with(document, *_STAMP) is not None


def plan_nsrdb(document: Document, source: Source, station: Station) -> ScanPlan:
    header = required(header_with(document, *_STAMP), document, "the NSRDB")
    about = required(header_with(document, "Location ID", "Time Zone"), document, "the NSRDB")
    # That of the stamps, which is 0 if UTC was asked for. `Local Time Zone` is the site's.
    hours = number_in(*stated_under(about, "Time Zone"))
    site = site_in(stated_under(about, "Latitude", "Longitude", "Elevation"))
    is_polar = site.latitude is not None and site.latitude > _POLAR_FROM_DEG
    return ScanPlan(
        header,
        with_user_time(source, zone=zone_at(hours), label="instant"),
        StampColumns({part: header.find(part) for part in _STAMP}),
        columns_named(header, _COLUMNS),
        site=site,
        aside=unread(header),
        read=_scan_polar if is_polar else None,
    )


def _scan_polar(plan: ScanPlan, source: Source) -> FileRows:
    """Put the polar values back on the whole hour, which typical years stamp as half past."""
    rows = scan(plan, source)
    if sets_its_own_clock(source, "instant") or (rows.wall_s % 3600 != _HALF_HOUR_S).any():
        return rows
    note = (
        "The polar series has values for whole hours, so each is read 30 minutes before its stamp."
    )
    return replace(rows, wall_s=rows.wall_s - _HALF_HOUR_S, notes=[*rows.notes, note])
