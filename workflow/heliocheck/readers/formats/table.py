"""Any table whose columns station.yaml names."""

from dataclasses import replace
from typing import Any

import numpy as np

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.footnotes import harmless_signs, without_signs
from heliocheck.readers.tables.grid import Grid, grid_of
from heliocheck.readers.tables.layout import find_header
from heliocheck.readers.tables.plan import ScanPlan, choose_fields
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.tables.several_stations import (
    label_codes,
    label_columns,
    stamps_repeat,
    station_columns,
    tells_apart,
)
from heliocheck.readers.times.time_columns import grid_stamp_columns, stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station


class OpenTime(HeliocheckError):
    """The time columns do not tell the rows apart."""


def read_table(document: Document, source: Source, station: Station) -> FileRows:
    if not source.time.column or not source.channels:
        raise document.error(
            "is in no service's own format, so its source needs time.column and channels. "
            "`heliocheck add` works them out.",
            kind=OtherTable,
        )
    header = find_header(document)
    time_columns = [header.find(name) for name in source.time.column]
    signs = harmless_signs(header)
    fields = {
        channel: without_signs(field, "".join(signs))
        for channel, field in choose_fields(header, source).items()
    }
    stations = station_columns(header, source.station)
    grid = grid_of(header.names)
    if grid and [field.index for field in fields.values()] == [grid.first]:
        stamps = grid_stamp_columns(header, time_columns, grid.part)
        rows = _scan_grid(ScanPlan(header, source.time, stamps, fields, stations), source, grid)
    elif grid and grid.part != "year" and any(f.index in grid.columns for f in fields.values()):
        raise document.error(
            f"has a column for each {grid.part}, all of one channel. Name only the first, "
            f"'{header.names[grid.first]}', under `channels`."
        )
    else:
        stamps = stamp_columns(header, time_columns)
        rows = _scan_one_series(ScanPlan(header, source.time, stamps, fields, stations), source)
    rows.notes.extend(f'Values marked {sign} are used: "{why}"' for sign, why in signs.items())
    return rows


def _scan_one_series(plan: ScanPlan, source: Source) -> FileRows:
    """Repeated stamps may be several series under any label, or lack a column of their time."""
    rows = scan(plan, source)
    if not stamps_repeat(rows.wall_s):
        return rows
    for index in label_columns(plan.header) if source.station is None else ():
        labelled = scan(replace(plan, extras={"label": label_codes(index)}), source)
        if tells_apart(labelled.extras["label"], labelled.wall_s):
            scan(replace(plan, station_columns=[index]), source)  # asks which
    if _too_coarse(rows):
        raise rows.document.error(
            f"many rows share each stamp in {', '.join(source.time.column)}. Add the column of "
            "days, hours or minutes to time.column (--time with `heliocheck add`).",
            kind=OpenTime,
        )
    return rows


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
                stamps=replace(plan.stamps, fixed={grid.part: number}),
                fields={channel: replace(field, index=index)},
            ),
            source,
        )
        for index, number in zip(grid.columns, grid.numbers, strict=True)
    ]
    by_line = np.argsort(np.concatenate([rows.line for rows in parts]), kind="stable")
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(rows, name) for rows in parts])[by_line]
        for name, value in vars(parts[0]).items()
        if isinstance(value, np.ndarray)
    }
    values = np.concatenate([rows.columns[channel].values for rows in parts])[by_line]
    return replace(
        parts[0],
        columns={channel: replace(parts[0].columns[channel], values=values)},
        rejections=list(dict.fromkeys(lost for rows in parts for lost in rows.rejections)),
        **arrays,
    )
