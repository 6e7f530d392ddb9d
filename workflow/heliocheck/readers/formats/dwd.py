"""Station files of the Deutscher Wetterdienst's Climate Data Center (produkt_*.txt)."""

from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import split_lines
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.names import station_key
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_COLUMNS = {
    # solar: daily, hourly and ten-minute
    "FG_STRAHL": ("ghi", "J/cm2"),
    "FD_STRAHL": ("dhi", "J/cm2"),
    "SD_STRAHL": ("sunshine", "h"),
    "FG_LBERG": ("ghi", "J/cm2"),
    "FD_LBERG": ("dhi", "J/cm2"),
    "SD_LBERG": ("sunshine", "min"),
    "GS_10": ("ghi", "J/cm2"),
    "DS_10": ("dhi", "J/cm2"),
    "SD_10": ("sunshine", "h"),
    # hourly sun and cloudiness
    "SD_SO": ("sunshine", "min"),
    "V_N": ("cloud", "okta"),
    # climate: daily and monthly
    "SDK": ("sunshine", "h"),
    "NM": ("cloud", "okta"),
    "SHK_TAG": ("snow_depth", "cm"),
    "SH_TAG": ("snow_depth", "cm"),
    "MO_SD_S": ("sunshine", "h"),
    "MO_N": ("cloud", "okta"),
}
_LONG_WAVE = ("ATMO_STRAHL", "ATMO_LBERG", "LS_10")
_TEN_MINUTE_UTC_SINCE_S = np.datetime64("2000-01-01", "s").astype(np.int64)  # CET before


def _header(document: Document) -> Header | None:
    return header_with(document, "STATIONS_ID", "MESS_DATUM") or header_with(
        document, "STATIONS_ID", "MESS_DATUM_BEGINN"
    )


def is_dwd(document: Document) -> bool:
    return _header(document) is not None


def _step(header: Header) -> str | None:
    if not header.has("MESS_DATUM"):
        if header.has("JA_SD_S"):
            raise header.document.error("holds yearly sums. Download monthly or daily ones.")
        return "month"
    if header.has("GS_10") or header.has("SD_10"):
        return "10min"
    return "1h" if header.has("FG_LBERG") or header.has("SD_SO") else None


def plan_dwd(document: Document, source: Source, station: Station) -> ScanPlan:
    header = _header(document)
    if header is None:
        raise document.error(
            "has no DWD header, STATIONS_ID;MESS_DATUM. Correct `format`.", kind=OtherTable
        )
    field_at = partial(Field, missing=("-999",))
    known = [  # cloud amount -1: the sky cannot be seen
        (channel, replace(field, missing=("-999", "-1")) if channel == "cloud" else field)
        for channel, field in columns_named(header, _COLUMNS, field_at)
    ]
    step = _step(header)
    date = header.find("MESS_DATUM_BEGINN" if step == "month" else "MESS_DATUM")
    levels = [at for at, name in enumerate(header.names) if name.upper().startswith(("QN", "QUAL"))]
    long_wave = [header.find(name) for name in _LONG_WAVE if header.has(name)]
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end", step=step),
        stamp_columns(header, [date]),
        known,
        field_at,
        [header.find("STATIONS_ID")],
        site=_site(header, source),
        aside=dict.fromkeys(levels, "how far DWD's checks went, which marks no value as wrong")
        | dict.fromkeys(long_wave, "long-wave radiation"),
        read=_read,
    )


def _site(header: Header, source: Source) -> StatedSite | None:
    """The zip lists the station's places over time, the latest last. It may hold others' too."""
    document, numbers = header.document, header.sample_of(header.find("STATIONS_ID"))
    own = station_key(source.station or "".join(numbers[:1]))
    for member in documents_in(document.path) if document.member else ():
        if "Metadaten_Geographie" in (member.member or ""):
            rows = split_lines(member.head[1:], ";")
            rows = [row for row in rows if len(row) >= 7 and station_key(row[0]) == own]
            for _, height, north, east, _, _, name, *_ in rows[-1:]:
                return StatedSite(number_in(north), number_in(east), number_in(height), name)
    return None


def _read(plan: ScanPlan, source: Source) -> FileRows:
    rows, header = scan(plan, source), plan.header
    if (header.has("GS_10") or header.has("SD_10")) and source.time.zone is None:
        cet = rows.wall_s < _TEN_MINUTE_UTC_SINCE_S
        return replace(rows, offset_min=np.where(cet, 60, 0).astype(np.int16))
    if header.has("SD_SO") and source.time.zone is None:
        rows.notes.append(
            "Hours are read as UTC. Where DWD's Metadaten_Parameter file says WOZ, as it often "
            "does before 2001, give that period a source of its own with `time: {zone: solar}`."
        )
    return rows
