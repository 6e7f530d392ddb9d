"""Downloads from the Korea Meteorological Administration's data portal (ASOS), at any step.

Stamps end their row, in Korean standard time. Rows of minutes hold the day's running totals.
"""

from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.tables.flags import flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.names import bare
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station

_COLUMNS = {
    "sunshine": ("합계 일조시간", "합계 일조 시간", "일조"),
    "ghi": ("합계 일사량", "합계 일사", "일사"),
    "cloud": ("평균 전운량", "평균운량", "전운량"),
    "snow_depth": ("일 최심적설", "적설"),
}
_NORMAL = Flag(column="QC", usable=("0",))  # 1 is an error, 9 missing


def is_kma(document: Document) -> bool:
    return header_with(document, "지점", "일시") is not None


def plan_kma(document: Document, source: Source, station: Station) -> ScanPlan:
    header = header_with(document, "지점", "일시")
    if header is None:
        raise document.error("has no KMA header, 지점,일시. Correct `format`.", kind=OtherTable)
    stamps = header.sample_of(header.find("일시"))
    minutes = sum(":" in cell and cell.split(":")[1] != "00" for cell in stamps) > len(stamps) / 2
    field_at = partial(_field, header, minutes)
    known = [
        (channel, field_at(header.find(name), unit))
        for channel, names in _COLUMNS.items()
        for name in names
        if header.has(name) and (unit := stated_unit(header, header.find(name), channel))
    ]
    clock = {"zone": "+09:00", "label": "end"} if _have_hours(stamps) else {}
    return ScanPlan(
        header,
        with_user_time(source, **clock),
        stamp_columns(header, [header.find("일시")]),
        known,
        field_at,
        [header.find(name) for name in ("지점", "지점명") if header.has(name)],
    )


def _have_hours(stamps: list[str]) -> bool:
    """A spreadsheet may add 00:00 to days and months."""
    return any(":" in cell and cell.split()[-1].strip("0:") for cell in stamps)


def _field(header: Header, minutes: bool, index: int, unit: str) -> Field:
    name = bare(header.names[index])
    flag = f"{name} QC플래그"
    return Field(
        index,
        unit,
        flag=flag_by_rule(header.find(flag), _NORMAL) if header.has(flag) else None,
        running_total="day" if minutes and name in ("일조", "일사") else None,
    )
