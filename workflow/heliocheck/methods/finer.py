"""Daily and hourly estimates in the stages' databases, where they are kept as bytes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from heliocheck.methods import tables
from heliocheck.methods.outcome import MethodResult, Run
from heliocheck.store import database
from heliocheck.store.database import Connection, Table
from heliocheck.store.stage_tables import StageTables


class FinerSeries(NamedTuple):
    channel: str
    method: str
    starts: np.ndarray  # of each day in the station's standard time, or of each hour in UTC
    values: np.ndarray  # MJ/m² a day or W/m², or hours of sunshine; NaN where there is none


class FinerWriter:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._axes: dict[bytes, int] = {}
        for table in (tables.FINER_PAIRS, tables.FINER_ESTIMATES, tables.FINER_AXES):
            database.create(connection, table)

    def write(self, run: Run, outcome: MethodResult) -> None:
        keys, record = (run.channel, run.method), outcome.record
        for scale, paired in outcome.finer.items():
            used = paired.used & ~np.isnan(paired.estimated - paired.measured)
            if used.any():
                pairs = np.array([paired.measured[used], paired.estimated[used]], tables.FINER_TYPE)
                circular = bool((paired.circular & used).any())
                self._insert(tables.FINER_PAIRS, *keys, scale, circular, pairs.tobytes())
        for scale, values in () if record.long_term else outcome.series.items():
            if not np.isnan(values).all():
                starts = record.calendar.day if scale == "daily" else record.hours["start_utc"]
                axis = self._axis(np.asarray(starts, tables.AXIS_TYPE).tobytes())
                series = values.astype(tables.FINER_TYPE).tobytes()
                self._insert(tables.FINER_ESTIMATES, *keys, scale, axis, series)

    def _axis(self, starts: bytes) -> int:
        if starts not in self._axes:
            self._axes[starts] = len(self._axes)
            self._insert(tables.FINER_AXES, self._axes[starts], starts)
        return self._axes[starts]

    def _insert(self, table: Table, *row: object) -> None:
        places = ", ".join("?" * len(row))
        self._connection.execute(f"INSERT INTO {table.name} VALUES ({places})", row)


def finer_names(stages: StageTables, scale: str) -> list[tuple[str, str]]:
    """The channel and method of each series at this scale."""
    listed = f"SELECT channel, method FROM {tables.FINER_ESTIMATES.name} WHERE scale = ?"
    names = []
    for path in stages.files_with(tables.FINER_ESTIMATES.name):
        with database.reading_tables(path) as connection:
            names += connection.execute(listed, [scale]).fetchall()
    return names


def finer_estimates(
    stages: StageTables, scale: str, is_wanted: Callable[[str, str], bool]
) -> Iterator[FinerSeries]:
    """`scale` is `daily` or `hourly`, and `is_wanted` takes a channel and a method."""
    name = tables.FINER_ESTIMATES.name
    listed = f"SELECT rowid, channel, method, axis FROM {name} WHERE scale = ? ORDER BY rowid"
    for path in stages.files_with(name):
        with database.reading_tables(path) as connection:
            axes = dict(connection.execute(f"FROM {tables.FINER_AXES.name}").fetchall())
            for row, channel, method, axis in connection.execute(listed, [scale]).fetchall():
                if is_wanted(channel, method):
                    [(series,)] = connection.execute(
                        f"SELECT series FROM {name} WHERE rowid = {row}"
                    ).fetchall()
                    starts = np.frombuffer(axes[axis], tables.AXIS_TYPE)
                    values = np.frombuffer(series, tables.FINER_TYPE)
                    yield FinerSeries(channel, method, starts, values)
