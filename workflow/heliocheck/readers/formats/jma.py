"""Downloads from the Japan Meteorological Agency's past weather data service (obsdl).

The layout, flags and signs follow the service's help pages, obsdl/top/help3 and help4.
"""

import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.formats.jma_stations import japanese_name
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_delimiter, head_rows
from heliocheck.readers.tables.names import bare, bracketed, folded
from heliocheck.readers.tables.numbers import parse_numbers
from heliocheck.readers.tables.plan import Field, ScanPlan, choose_fields, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.tables.several_stations import which_station
from heliocheck.readers.times.dates import days_of
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_ITEMS = {
    "日照時間": ("sunshine", "h"),
    "日射量": ("ghi", "MJ/m2"),
    "全天日射量": ("ghi", "MJ/m2"),
    "合計全天日射量": ("ghi", "MJ/m2"),
    "平均全天日射量": ("ghi", "MJ/m2/day"),
    "雲量": ("cloud", "tenths"),
    "平均雲量": ("cloud", "tenths"),
    "積雪": ("snow_depth", "cm"),
    "最深積雪": ("snow_depth", "cm"),
    "日照率": ("sunshine_fraction", "%"),
}
_TIME_PARTS = {"年月日時": "stamp", "年月日": "stamp", "年月": "stamp"} | {
    "年": "year",
    "月": "month",
    "日": "day",
    "時": "hour",
    "旬": "dekad",
}
_QUALITY, _NONE_OBSERVED, _SERIES = "品質情報", "現象なし情報", "均質番号"
_USABLE = (8, 5)  # normal, and with no more gaps than JMA's own statistics allow
_PERIOD_HEADS = ("", "集計開始", "集計終了")


@dataclass(frozen=True)
class _Item:
    """One station's columns of one quantity."""

    value: int
    quality: int | None = None
    none_observed: int | None = None
    series: int | None = None


def is_jma(document: Document) -> bool:
    top = "".join(document.head[:12])
    return ("ダウンロードした時刻" in top or _QUALITY in top) and "年" in top


def read_jma(document: Document, source: Source, station: Station) -> FileRows:
    header, stations, labels = _header(document)
    first, last = _stamp_columns(header)
    items = _items(header, labels, _own_columns(document, stations, source.station))
    time_names = "".join(header.names[index] for index in first.parts.values())
    daily_or_finer = last is None and "日" in time_names
    # Other stations' and the flags' columns repeat the names; hidden, they cannot be chosen.
    names = [name if index in items else "" for index, name in enumerate(header.names)]
    header = replace(header, names=names)
    standard = _standard_fields(header, items, daily_or_finer)
    fields = choose_fields(
        header, source, standard, lambda index, unit: _field(items.get(index, _Item(index)), unit)
    )
    extras = {
        channel: partial(_numbers, series)
        for channel, field in fields.items()
        if (series := items.get(field.index, _Item(0)).series) is not None
    }
    if last:
        extras["last_day"] = partial(_last_day, last)
    step = "1h" if "時" in time_names else "1d" if daily_or_finer else None
    time = with_user_time(source, zone="+09:00", label="end", step=step)
    rows = scan(ScanPlan(header, time, first, fields, extras=extras), source)
    rows.notes.extend(_breaks_in_series(rows))
    return _with_periods(rows) if last else rows


def _header(document: Document) -> tuple[Header, list[str], list[list[str]]]:
    """The items, the station above each, and the rows of labels below."""
    delimiter = find_delimiter(document)
    rows = head_rows(document, delimiter, 40)
    at = next((at for at, row in enumerate(rows) if _time_column(row) is not None), None)
    if at is None:
        raise document.error(
            "has no JMA header row that starts with 年月日. Download whole periods, not the same "
            "days of each year, and leave the header as it is.",
            kind=OtherTable,
        )
    below, time = rows[at + 1 :], _time_column(rows[at]) or 0
    labels = below[
        : next((n for n, row in enumerate(below) if any(row[time : time + 1])), len(below))
    ]
    width = len(rows[at])
    above = next((row for row in reversed(rows[:at]) if any(row)), [""])
    stations = above if folded("".join(above[time : time + 1])) in _PERIOD_HEADS else []
    stations = [
        name if bracketed(item) else "" for name, item in zip(stations, rows[at], strict=False)
    ]
    header = Header(document, delimiter, rows[at], at + len(labels) + 2)
    return header, (stations + [""] * width)[:width], [(row + [""] * width) for row in labels]


def _time_column(row: list[str]) -> int | None:
    return next((index for index, name in enumerate(row) if folded(name) in _TIME_PARTS), None)


def _stamp_columns(header: Header) -> tuple[StampColumns, StampColumns | None]:
    """The columns of a row's date, and of its last day where rows cover several."""
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for index, name in enumerate(header.names):
        part = _TIME_PARTS.get(folded(name))
        if part:
            (last if part in first else first)[part] = index
    for parts in filter(None, (first, last)):
        if "stamp" not in parts and not {"year", "month"} <= parts.keys():
            raise header.document.error("has no months. Download monthly or finer values.")
    return StampColumns(first), StampColumns(last) if last else None


def _own_columns(document: Document, stations: list[str], wanted: str | None) -> list[int]:
    found = list(dict.fromkeys(name for name in stations if name not in _PERIOD_HEADS))
    if not found:
        return list(range(len(stations)))
    chosen = found
    if wanted is not None:
        spellings = {folded(wanted), japanese_name(wanted)}
        chosen = [name for name in found if spellings & {folded(name), folded(bare(name))}]
    if len(chosen) != 1:
        raise which_station(document, found, wanted)
    return [index for index, name in enumerate(stations) if name == chosen[0]]


def _items(header: Header, labels: list[list[str]], columns: list[int]) -> dict[int, _Item]:
    """The measured values, by column. Normals, anomalies and times of extremes carry a label."""
    labelled: dict[tuple[str, str], int] = {}
    for index in columns:
        label = "".join(folded(row[index]) for row in labels)
        labelled.setdefault((header.names[index], label), index)
    return {
        index: _Item(
            index, *(labelled.get((name, flag)) for flag in (_QUALITY, _NONE_OBSERVED, _SERIES))
        )
        for (name, label), index in labelled.items()
        if not label
    }


def _standard_fields(
    header: Header, items: dict[int, _Item], daily_or_finer: bool
) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for index, item in items.items():
        if known := _ITEMS.get(folded(bare(header.names[index]))):
            fields.setdefault(known[0], _field(item, known[1]))
    if "sunshine" in fields:
        fields.pop("sunshine_fraction", None)
    if not daily_or_finer:  # a month's deepest snow says little about the month
        fields.pop("snow_depth", None)
    return fields


def _field(item: _Item, unit: str) -> Field:
    return Field(item.value, unit, unusable=partial(_unusable, item), cells=partial(_cells, item))


def _cells(item: _Item, block: Block, index: int) -> Cells:
    """The values without their signs. `--` is none of it, which differs from not measured."""
    distinct, which = np.unique(block.column(index), return_inverse=True)
    plain = [
        re.sub(rb"^#$|(?<=\d)[-+]? ?[)\]*]*$", b"", re.sub(rb"^--[ )\]]*$", b"0", cell))
        for cell in distinct.tolist()
    ]
    cells = np.array(plain)[which]
    if item.none_observed is None:
        return cells
    return np.where((cells == b"") & (_numbers(item.none_observed, block) == 1), b"0", cells)


def _unusable(item: _Item, block: Block) -> Mask:
    too_many_gaps = np.strings.endswith(block.column(item.value), b"]")
    if item.quality is None:
        return too_many_gaps
    return too_many_gaps | ~np.isin(_numbers(item.quality, block), _USABLE)


def _numbers(index: int, block: Block) -> Floats:
    return parse_numbers(block.column(index)).values


def _last_day(stamps: StampColumns, block: Block) -> Floats:
    written = stamps.read(block)
    day, real = days_of(written, None)
    next_month = day.astype("datetime64[D]").astype("datetime64[M]") + 1
    month_end = next_month.astype("datetime64[D]").astype(np.int64) - 1
    return np.where(real, np.where(written.date % 100 == 0, month_end, day), np.nan)


def _with_periods(rows: FileRows) -> FileRows:
    days = rows.extras["last_day"] - rows.wall_s // SECONDS_PER_DAY + 1
    fits = (days >= 1) & (days <= 31)
    if rows.line.size and not fits.any():
        raise rows.document.error(
            "has rows of more than a month. Download monthly or finer values."
        )
    rows = rows.rejecting(~fits, "the period does not end within a month of its start")
    return replace(rows, last_day=rows.extras["last_day"].astype(np.int64))


def _breaks_in_series(rows: FileRows) -> list[str]:
    notes = []
    for channel in rows.columns:
        series = rows.extras.get(channel, np.empty(0))
        for row in np.flatnonzero(np.diff(series) > 0)[:10]:
            day = rows.wall_s[row + 1].astype("datetime64[s]").astype("datetime64[D]")
            notes.append(f"JMA marks a change of site or method for {channel} on {day}.")
    return notes
