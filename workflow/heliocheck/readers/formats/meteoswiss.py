"""MeteoSwiss station files: its open data, its climate network (NBCN) and IDAWEB orders.

A parameter's name ends in its step: z0 for ten minutes, h0, d0 and m0. Times are UTC. Ten-minute
and hourly stamps end their row, while daily and monthly ones begin it.
"""

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import ScanPlan, columns_named, with_user_time
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_STATION_AND_TIME = (
    ("station_abbr", "reference_timestamp"),
    ("station/location", "date"),
    ("stn", "time"),
)
_PARAMETERS = {
    "sre000": ("sunshine", "min"),
    "gre000": ("ghi", "W/m2"),
    "ods000": ("dhi", "W/m2"),
    "nto000": ("cloud", "%"),
    "hto000": ("snow_depth", "cm"),
    "htoaut": ("snow_depth", "cm"),
}
_STEPS = {"z0": "10min", "h0": "1h", "d0": "1d", "m0": "month", "y0": ""}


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
    return ScanPlan(
        header,
        with_user_time(source, step=_STEPS[ending], order="dmy", **clock),
        stamp_columns(header, [header.find(time_column)]),
        columns_named(header, {start + ending: known for start, known in _PARAMETERS.items()}),
        station_columns=[header.find(station_column)],
    )
