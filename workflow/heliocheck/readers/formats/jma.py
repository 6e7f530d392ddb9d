"""Downloads from the Japan Meteorological Agency's past weather data service (obsdl).

The layout, flags and signs follow the service's help pages, obsdl/top/help3 and help4.
"""

import re
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile

import numpy as np

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.formats.jma_stations import japanese_name
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.flags import FlagColumn, Usability
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_delimiter, head_rows
from heliocheck.readers.tables.names import bare, bracketed, folded
from heliocheck.readers.tables.numbers import column_numbers
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.tables.several_stations import which_station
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
# Normal, and with no more gaps than JMA's own statistics allow: up to a fifth.
_QUALITIES = {"8": Usability.USABLE, "5": Usability.INCOMPLETE}
_SIGNS = {")": Usability.INCOMPLETE, "]": Usability.UNUSABLE}
_RENUMBERED = re.compile(r"^unnamed.*|(?<=\D)[._]?\d+$", re.IGNORECASE)  # repeats, by a program
_OWN_NAMES = ("日照時間(時間)", "日射量(MJ/㎡)")
_JOINED = re.compile(f"(.*?)[-_ /:・]*({_QUALITY}|{_NONE_OBSERVED}|{_SERIES})")
_LABEL = re.compile("情報|均質|平年|過去|起[時日]")
_NORMAL = re.compile(r"平年値(\([^)]*\))?")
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
    repeats = any(line.count(name) > 1 for line in document.head[:12] for name in _OWN_NAMES)
    return ("ダウンロードした時刻" in top or _QUALITY in top or repeats) and "年" in top


def plan_jma(document: Document, source: Source, station: Station) -> ScanPlan:
    header, stations, labels = _header(document)
    first, last = _stamp_columns(header)
    own = _own_columns(document, stations, source.station)
    dated, normals = _items(header, labels, own)
    items = dated | normals
    time_names = "".join(header.names[index] for index in first.parts.values())
    daily_or_finer = last is None and "日" in time_names
    # Other stations' and the flags' columns repeat the names; hidden, they cannot be chosen.
    names = [name if index in items else "" for index, name in enumerate(header.names)]
    for index in normals:
        names[index] += " 平年値"
    monthly = last is None and not daily_or_finer and "dekad" not in first.parts
    known = _known_columns(header, dated, daily_or_finer)
    known_normals = [
        (channel, field)
        for channel, field in _known_columns(header, normals, daily_or_finer)
        if any(header.sample_of(field.index))
    ]
    aside = {index: "" for index in range(len(names)) if index not in dated}
    if source.time.long_term and known_normals:
        if not monthly:
            raise document.error("its normals are not those of months. Download monthly values.")
        aside |= {field.index: "dated values, read without --long-term" for _, field in known}
        known = known_normals
    else:
        way = "give --long-term" if monthly else "download monthly values and give --long-term"
        advice = f"JMA's normals. To read them instead, as long-term means, {way}"
        aside |= {field.index: advice for _, field in known_normals}
    step = "1h" if "時" in time_names else "1d" if daily_or_finer else None
    return ScanPlan(
        replace(header, names=names),
        with_user_time(source, zone="+09:00", label="end", step=step),
        first,
        known,
        lambda index, unit: _field(items.get(index, _Item(index)), unit),
        site=StatedSite(name=stations[own[-1]] or None),
        ends=last,
        aside=aside,
        read=partial(_read, items, set(normals)),
    )


def _read(items: dict[int, _Item], normals: set[int], plan: ScanPlan, source: Source) -> FileRows:
    chosen_normals = normals & {field.index for field in plan.fields.values()}
    if chosen_normals and not plan.time.long_term:
        raise plan.header.document.error(
            f"{plan.header.names[min(chosen_normals)]} holds normals, which belong to no year. "
            "Give time.long_term (--long-term with `heliocheck add`)."
        )
    extras = {
        channel: partial(column_numbers, series)
        for channel, field in plan.fields.items()
        if (series := items.get(field.index, _Item(0)).series) is not None
    }
    rows = scan(replace(plan, extras=extras), source)
    rows.notes.extend(_breaks_in_series(rows))
    return _each_month_once(rows) if chosen_normals else rows


def _each_month_once(rows: FileRows) -> FileRows:
    """Keep the first row of each calendar month, as every year repeats the same normals."""
    month = rows.wall_s.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12
    keep = np.zeros(len(month), bool)
    keep[np.unique(month, return_index=True)[1]] = True
    if not keep.all():
        rows.notes.append("The normals are the same in every year, so each month's is read once.")
    return rows.keeping(keep)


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
    time = _time_column(rows[at]) or 0
    below = list(takewhile(lambda row: not "".join(row[time:])[:1].isdigit(), rows[at + 1 :]))
    width = max(map(len, (rows[at], *below)))
    # A header that was made one row has the labels among its names, or joined to them.
    cells = [_RENUMBERED.sub("", cell) for cell in (rows[at] + [""] * width)[:width]]
    parted = [_JOINED.fullmatch(cell) for cell in cells]
    names = _written_out(
        [m[1] if m else cell for m, cell in zip(parted, cells, strict=True)], width
    )
    # A remark fills one cell, and mostly the first.
    labels = [
        (row + [""] * width) for row in below if not any(row[time : time + 1]) or _QUALITY in row
    ]
    labels = [row for row in labels if sum(map(bool, row)) > 1 or _LABEL.search("".join(row))]
    labels.append([match[2] if match else "" for match in parted])
    above = (
        row
        for row in reversed(rows[:at])
        if any(row[time + 1 :]) and folded("".join(row[time : time + 1])) in _PERIOD_HEADS
    )
    stations = _written_out(next(above, []), width)
    stations = [name if bracketed(item) else "" for name, item in zip(stations, names, strict=True)]
    return Header(document, delimiter, names, at + len(below) + 2), stations, labels


def _written_out(row: list[str], width: int) -> list[str]:
    """A spreadsheet may have merged the cells that repeat, and a program may have numbered them."""
    cells = [_RENUMBERED.sub("", cell) for cell in (row + [""] * width)[:width]]
    for index in range(1, width):
        cells[index] = cells[index] or cells[index - 1]
    return cells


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


def stations_side_by_side(document: Document) -> list[str]:
    return _named(_header(document)[1])


def _named(stations: list[str]) -> list[str]:
    return list(dict.fromkeys(name for name in stations if name not in _PERIOD_HEADS))


def _own_columns(document: Document, stations: list[str], wanted: str | None) -> list[int]:
    found = _named(stations)
    if not found:
        return list(range(len(stations)))
    chosen = found
    if wanted is not None:
        spellings = {folded(wanted), japanese_name(wanted)}
        chosen = [name for name in found if spellings & {folded(name), folded(bare(name))}]
    if len(chosen) != 1:
        raise which_station(document, found, wanted)
    return [index for index, name in enumerate(stations) if name == chosen[0]]


def _items(
    header: Header, labels: list[list[str]], columns: list[int]
) -> tuple[dict[int, _Item], dict[int, _Item]]:
    """Find the measured values and the normals, by column. Only the first carry no label."""
    labelled: dict[tuple[str, str], int] = {}
    for index in columns:
        label = "".join(folded(row[index]) for row in labels)
        name = header.names[index]
        repeated = labelled.setdefault((name, label), index) != index
        if repeated and not label and folded(bare(name)) in _ITEMS and any(header.sample_of(index)):
            raise header.document.error(
                f"has several columns of {name} that its header does not tell apart. The row of "
                f"stations above the names, or the row with {_QUALITY} below them, was removed or "
                "moved. Use the download as it came.",
                header.first_data_line - 1,
            )
    dated, normals = {}, {}
    for (name, label), index in labelled.items():
        flags = (labelled.get((name, label + flag)) for flag in (_QUALITY, _NONE_OBSERVED, _SERIES))
        if not label:
            dated[index] = _Item(index, *flags)
        elif _NORMAL.fullmatch(label):
            normals[index] = _Item(index, *flags)
    return dated, normals


def _known_columns(
    header: Header, items: dict[int, _Item], daily_or_finer: bool
) -> list[tuple[str, Field]]:
    named = ((_ITEMS.get(folded(bare(header.names[index]))), item) for index, item in items.items())
    known = [(entry[0], _field(item, entry[1])) for entry, item in named if entry]
    unwanted = {"sunshine_fraction"} if "sunshine" in dict(known) else set()
    if not daily_or_finer:  # a month's deepest snow says little about the month
        unwanted.add("snow_depth")
    return [(channel, field) for channel, field in known if channel not in unwanted]


def _field(item: _Item, unit: str) -> Field:
    if item.quality is None:  # the download with signs after the numbers
        flag = FlagColumn(item.value, lambda cell: _SIGNS.get(cell[-1:], Usability.USABLE))
    else:
        flag = FlagColumn(item.quality, lambda code: _QUALITIES.get(code, Usability.UNUSABLE))
    return Field(item.value, unit, flag=replace(flag, tolerant=True), cells=partial(_cells, item))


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
    return np.where((cells == b"") & (column_numbers(item.none_observed, block) == 1), b"0", cells)


def _breaks_in_series(rows: FileRows) -> list[str]:
    notes = []
    for channel in rows.columns:
        series = rows.extras.get(channel, np.empty(0))
        for row in np.flatnonzero(np.diff(series) > 0)[:10]:
            day = rows.wall_s[row + 1].astype("datetime64[s]").astype("datetime64[D]")
            notes.append(f"JMA marks a change of site or method for {channel} on {day}.")
    return notes
