"""Any table whose columns station.yaml names."""

from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows, interleaved
from heliocheck.readers.tables.footnotes import harmless_signs, without_signs
from heliocheck.readers.tables.grid import Grid, grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import find_header
from heliocheck.readers.tables.plan import Field, ScanPlan
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.tables.several_stations import (
    Labels,
    is_id_column,
    label_columns,
    stamps_repeat,
    station_columns,
    telling_apart,
    which_series,
)
from heliocheck.readers.times.time_columns import grid_stamp_columns, stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station


def plan_table(document: Document, source: Source, station: Station) -> ScanPlan:
    if not source.time.column or not source.channels:
        raise document.error(
            "is in no service's own format, so its source needs time.column and channels. "
            "`heliocheck add` works them out.",
            kind=OtherTable,
        )
    named = [given.column for given in source.channels.values()]
    header = find_header(document).widened_for([*source.time.column, *named])
    time_columns = [header.find(name) for name in source.time.column]
    chosen = [header.find(name) for name in named if header.has(name)]
    grid = grid_of(header.names)
    if grid and chosen == [grid.first]:
        stamps = grid_stamp_columns(header, time_columns, grid, source.time)
    elif grid and grid.part != "year" and any(index in grid.columns for index in chosen):
        raise document.error(
            f"has a column for each {grid.part}, all of one channel. Name only the first, "
            f"'{header.names[grid.first]}', under `channels`."
        )
    else:
        grid, stamps = None, stamp_columns(header, time_columns, source.time)
    end = source.time.end
    signs = "".join(harmless_signs(header)).encode()
    stations = station_columns(header, source.station)
    return ScanPlan(
        header,
        source.time,
        stamps,
        field_at=partial(Field, cells=partial(without_signs, signs)) if signs else Field,
        station_columns=stations,
        any_labels=bool(stations) and not is_id_column(header.names[stations[0]]),
        ends=stamp_columns(header, [header.find(end)], source.time) if end else None,
        aside=dict.fromkeys(grid.columns, "") if grid else {},
        read=partial(_read, grid),
    )


def _read(grid: Grid | None, plan: ScanPlan, source: Source) -> FileRows:
    rows = _scan_grid(plan, source, grid) if grid else _scan_one_series(plan, source)
    rows.notes.extend(_notes_on_signs(plan.header))
    return rows


def _notes_on_signs(header: Header) -> list[str]:
    signs = harmless_signs(header)
    return [f'Values marked {sign} are used: "{why}"' for sign, why in signs.items()]


def _scan_one_series(plan: ScanPlan, source: Source) -> FileRows:
    """Repeated stamps may be several series under any label, or lack a column of their time."""
    rows = scan(plan, source)
    many_repeat = stamps_repeat(rows.wall_s)
    if many_repeat or (plan.any_labels and len(np.unique(rows.wall_s)) < 0.99 * len(rows.wall_s)):
        _refuse_mixed_series(plan, source)
    if many_repeat and _too_coarse(rows):
        raise rows.document.needs(
            "time.column",
            f"many rows share each stamp in {', '.join(source.time.column)}. Add the column of "
            "days, hours or minutes to time.column (--time with `heliocheck add`).",
        )
    return rows


def _refuse_mixed_series(plan: ScanPlan, source: Source) -> None:
    labels = {index: Labels(index) for index in label_columns(plan.header)}
    if not labels:
        return
    extras = {str(index): column.codes for index, column in labels.items()}
    rows = scan(replace(plan, extras=extras), source)
    codes = {index: rows.extras[str(index)] for index in labels}
    columns = telling_apart(codes, rows.wall_s)
    if any(np.ptp(codes[index]) for index in columns):
        filled = np.any([~np.isnan(column.values) for column in rows.columns.values()], axis=0)
        spelled = {index: labels[index].spelled(codes[index]) for index in columns}
        raise which_series(plan.header, spelled, filled, source.station)


def _too_coarse(rows: FileRows) -> bool:
    """Whether whole hours or days each hold several values. Mere copies of a row do no harm."""
    wall_s = rows.wall_s[:5000]
    most = max(
        len(np.unique(wall_s + 1j * np.nan_to_num(column.values[:5000])))
        for column in rows.columns.values()
    )
    return not (wall_s % 3600).any() and most > 2.2 * len(np.unique(wall_s))


def _scan_grid(plan: ScanPlan, source: Source, grid: Grid) -> FileRows:
    """Each column of values in turn; station.yaml names the first."""
    ((channel, field),) = plan.fields.items()
    parts = [
        _scan_one_series(
            replace(
                plan,
                stamps=replace(plan.stamps, fixed=plan.stamps.fixed | {grid.part: number}),
                fields={channel: replace(field, index=index, flag=None, count=None)},
            ),
            source,
        )
        for index, number in zip(grid.columns, grid.numbers, strict=True)
    ]
    return interleaved(parts)
