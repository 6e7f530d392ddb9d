"""SMET, the station files of MeteoIO and SNOWPACK: `key = value` lines, then columns of numbers.

A value is in SI units once it is multiplied by its `units_multiplier` and its `units_offset` added.
"""

import re
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.products.common import zone_at
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite, site_value
from heliocheck.readers.tables.cells import BLANKS
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_SIGNATURE = re.compile(r"\s*SMET\s+\d\.\d+\s+(ASCII|BINARY)")
_KEY_AND_VALUE = re.compile(r"\s*(\w+)\s*=([^#;]*)")  # either sign begins a comment
_COLUMNS = {"ISWR": ("ghi", "W/m2"), "HS": ("snow_depth", "m")}
_ASIDE = dict.fromkeys(("RSWR", "OSWR"), "reflected radiation") | dict.fromkeys(
    ("ILWR", "OLWR"), "long-wave radiation"
)
_SITE_KEYS = {
    "latitude": "latitude",
    "longitude": "longitude",
    "elevation": "altitude",
    "name": "station_name",
}


def _signature(document: Document) -> re.Match[str] | None:
    return next(filter(None, map(_SIGNATURE.match, document.head[:10])), None)


def is_smet(document: Document) -> bool:
    return _signature(document) is not None


def plan_smet(document: Document, source: Source, station: Station) -> ScanPlan:
    header, keys = _header(document)
    time = header.find("timestamp")
    # Writers stamp a whole day with either of its midnights, so those get no label here.
    whole_days = all(re.search(r"T00:00(:00)?$", cell) for cell in header.sample_of(time))
    nodata = keys.get("nodata", "-999")
    field_at = partial(Field, missing=(nodata,))
    site = {
        part: site_value(part, keys[key], key)
        for part, key in _SITE_KEYS.items()
        if keys.get(key, nodata) != nodata
    }
    return ScanPlan(
        header,
        with_user_time(
            source,
            zone=zone_at(number_in(keys.get("tz", ""))),
            label=None if whole_days else "end",
        ),
        stamp_columns(header, [time]),
        columns_named(header, _COLUMNS, field_at),
        field_at,
        site=StatedSite(**site),  # type: ignore[arg-type]
        aside={header.find(name): why for name, why in _ASIDE.items() if header.has(name)},
        read=partial(
            _scan_in_si_units,
            _number_for_each_field(header, keys, "units_multiplier", default=1),
            _number_for_each_field(header, keys, "units_offset", default=0),
        ),
    )


def _header(document: Document) -> tuple[Header, dict[str, str]]:
    """Give the header of the columns, and the keys that stand above them."""
    signature = _signature(document)
    if signature and signature[1] == "BINARY":
        raise document.error("is binary SMET. Write it as ASCII, with MeteoIO.")
    marks = (at for at, line in enumerate(document.head, 1) if line.strip().startswith("[DATA]"))
    data_mark_line = next(marks, 0)
    pairs = filter(None, map(_KEY_AND_VALUE.match, document.head[:data_mark_line]))
    keys = {pair[1].lower(): pair[2].strip() for pair in pairs}
    if not keys.get("fields"):
        raise document.error(
            "has no SMET header with `fields =` and [DATA]. Restore it, or correct `format`.",
            kind=OtherTable,
        )
    header = Header(document, BLANKS, keys["fields"].split(), data_mark_line + 1)
    if not header.has("timestamp"):
        raise document.error("has no field `timestamp`. Write it with one, as MeteoIO does.")
    return header, keys


def _number_for_each_field(
    header: Header, keys: dict[str, str], key: str, default: float
) -> list[float]:
    if key not in keys:
        return [default] * len(header.names)
    cells = keys[key].split()
    numbers = [number for number in map(number_in, cells) if number is not None]
    if not len(numbers) == len(cells) == len(header.names):
        raise header.document.error(
            f"its `{key}` does not give a number for each of the {len(header.names)} fields, so "
            "their units are unknown. Correct that line."
        )
    return numbers


def _scan_in_si_units(
    multipliers: list[float], offsets: list[float], plan: ScanPlan, source: Source
) -> FileRows:
    rows = scan(plan, source)
    for channel, field in plan.fields.items():
        values = rows.columns[channel].values
        values *= multipliers[field.index]
        values += offsets[field.index]
    return rows
