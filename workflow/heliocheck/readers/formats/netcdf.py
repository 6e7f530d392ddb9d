"""A NetCDF file's series, in the text that `files.netcdf` makes of them."""

from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.files.netcdf import CLIMATOLOGY, SAMPLED, TITLE, WITH_BOUNDS
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import head_rows
from heliocheck.readers.tables.plan import ScanPlan, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station


def is_netcdf(document: Document) -> bool:
    return document.delimiter == "\t" and document.head[0].startswith(f"{TITLE}\t")


def netcdf_header(document: Document) -> Header:
    if not is_netcdf(document):
        raise document.error("is not NetCDF. Correct `format`.", kind=OtherTable)
    _, names, *others = head_rows(document, "\t", 4)
    return Header(document, "\t", names, 5, tuple(others))


def plan_netcdf(document: Document, source: Source, station: Station) -> ScanPlan:
    header = netcdf_header(document)
    if not source.channels:
        raise document.error(
            "NetCDF variables have no fixed names, so its source needs `channels`. "
            "`heliocheck add` works them out.",
            kind=OtherTable,
        )
    _, meaning, note, _ = document.head[0].split("\t")
    label = {WITH_BOUNDS: "start", SAMPLED: "instant"}.get(meaning)
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label=label, long_term=meaning == CLIMATOLOGY),
        StampColumns({"stamp": 0}),
        station_columns=[header.find("station")] if header.has("station") else [],
        read=partial(_scan_with_note, note) if note else None,
    )


def _scan_with_note(note: str, plan: ScanPlan, source: Source) -> FileRows:
    rows = scan(plan, source)
    rows.notes.append(note)
    return rows
