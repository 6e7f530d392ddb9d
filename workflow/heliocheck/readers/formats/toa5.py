"""Campbell Scientific's TOA5 tables: a line about the logger, then names, units and processing."""

from dataclasses import replace

from heliocheck.channels import Quantity, quantity_of, unit_of
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.header import Header, is_comment
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.layout import find_delimiter, head_rows
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.clock import STANDARD_TIME
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_STATISTICS = {"max": "a maximum", "min": "a minimum", "std": "a standard deviation"} | {
    "tmx": "the time of a maximum",
    "tmn": "the time of a minimum",
    "smm": "a sample at an extreme",
}
_OUT_OF_RANGE = ("-7999", "7999", "-6999")  # what the loggers' two-byte numbers store for NAN


def is_toa5(document: Document) -> bool:
    return any(line.lstrip("\"' ").upper().startswith("TOA5") for line in document.head[:15])


def toa5_header(document: Document) -> Header:
    delimiter = find_delimiter(document)
    rows = [(at, row) for at, row in enumerate(head_rows(document, delimiter, 20)) if any(row)]
    rows = [(at, row) for at, row in rows if not is_comment(row[0])]
    while rows and "TOA5" not in map(str.upper, rows[0][1]):
        rows.pop(0)
    if len(rows) < 3:
        raise document.error("lacks TOA5's four header lines. Correct `format`.", kind=OtherTable)
    below = [(at, row) for at, row in rows[2:4] if not row[0][:1].isdigit()]
    last = (below or rows[1:2])[-1][0]
    return Header(document, delimiter, rows[1][1], last + 2, tuple(row for _, row in below))


def plan_toa5(document: Document, source: Source, station: Station) -> ScanPlan:
    header = toa5_header(document)
    if not source.channels:
        raise document.error(
            "a logger's columns have no fixed names, so its source needs `channels`. "
            "`heliocheck add` works them out.",
            kind=OtherTable,
        )
    named = source.time.column or ("TS" if header.has("TS") else "#1",)  # the stamps' unit
    stamps = stamp_columns(header, [header.find(name) for name in named])
    return ScanPlan(header, source.time, stamps, read=_read)


def _read(plan: ScanPlan, source: Source) -> FileRows:
    header, fields = plan.header, dict(plan.fields)
    for channel, field in fields.items():
        if problem := _unfit(header, channel, field):
            raise header.document.error(
                f"'{header.names[field.index]}' {problem}", header.first_data_line - 1
            )
        if field.unit == "W/m2":  # 7999 can be a true sum, but no true irradiance
            fields[channel] = replace(field, missing=_OUT_OF_RANGE)
    radiation = {c: f for c, f in fields.items() if quantity_of(c) is Quantity.RADIATION}
    sampled = bool(radiation) and all(
        _processing(header, field.index) == "smp" and not unit_of(channel, field.unit).summed
        for channel, field in radiation.items()
    )
    label = "instant" if sampled else "end"
    time = with_user_time(source, zone=STANDARD_TIME, label=label)
    rows = scan(replace(plan, time=time, fields=fields), source)
    # A spreadsheet drops the 00:00 of a daily table, whose rows still end at that midnight.
    return replace(rows, is_month=None)


def _processing(header: Header, index: int) -> str:
    return "".join(header.labels_of(index)[2:3]).lower()


def _unfit(header: Header, channel: str, field: Field) -> str | None:
    processing = _processing(header, field.index)
    if field.running_total:  # its maximum is its last value
        return None
    if processing in _STATISTICS:
        return f"is {_STATISTICS[processing]}, not a mean or a total. Choose an Avg or Tot column."
    summed = unit_of(channel, field.unit).summed
    if (
        field.unit != stated_unit(header, field.index, channel)
        or quantity_of(channel) is not Quantity.RADIATION
    ):
        return None
    if processing == ("avg" if summed else "tot"):
        return (
            f"is marked {processing.title()} in {field.unit}, so its value depends on the "
            f"logger's scan rate. Choose another column, or give channel {channel} its true `unit`."
        )
    return None
