"""Store every row of a station's files as it was read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.arrays import Ints
from heliocheck.channels import SECONDS_PER_DAY, plane_of
from heliocheck.errors import HeliocheckError
from heliocheck.parallel import prefetched
from heliocheck.readers import read_source
from heliocheck.readers.growing import unload
from heliocheck.readers.reading import Column, Reading
from heliocheck.settings.station import Station
from heliocheck.store import database, tables
from heliocheck.store.database import Connection, quoted
from heliocheck.store.names import recorded_name

_ROWS_PER_INSERT = 24 * 122_880  # whole row groups, which DuckDB compresses on several cores


@dataclass(frozen=True)
class EarlierIngest:
    """An ingest by the same code and settings, whose first files have not changed since."""

    database: Path
    unchanged: Sequence[tuple[int, str]]  # each one's source and recorded name, in order


def ingest(
    station: Station,
    files: Sequence[Sequence[Path]],
    folder: Path,
    output: Path,
    earlier: EarlierIngest,
) -> int:
    """`files` holds each source's paths. Those below `folder` are recorded relative to it.

    `earlier` only saves time. If the remaining files cannot be read by themselves, all are read.
    Returns the number of files that were not read again.
    """
    if earlier.unchanged and (kept := _self_contained_start(earlier)):
        with suppress(HeliocheckError), database.creating(output, earlier.database) as connection:
            _remove_after(connection, kept)
            _add_files(_Writer(connection), station, files, folder, kept)
            return len(kept)
    with database.creating(output) as connection:
        for table in tables.OF_EACH_FILE:
            database.create(connection, table)
        _add_files(_Writer(connection), station, files, folder, {})
    return 0


@contextmanager
def stored_in_memory(readings: Sequence[Reading]) -> Iterator[Connection]:
    """A database like the one that `ingest` writes, of one source's rows, for a trial."""
    with database.in_memory() as connection:
        for table in tables.OF_EACH_FILE:
            database.create(connection, table)
        writer = _Writer(connection)
        for reading in readings:
            writer.add(reading, 0, "")
        writer.finish()
        yield connection


def _self_contained_start(earlier: EarlierIngest) -> dict[tuple[int, str], int]:
    """The unchanged files before any that is not self-contained, each with its last file_id."""
    with database.reading_tables(earlier.database) as connection:
        found = connection.execute(
            "SELECT source, path, max(file_id) FROM files GROUP BY source, path "
            "HAVING bool_and(file_id IN (FROM self_contained))"
        ).fetchall()
    last_id = {(source, name): file_id for source, name, file_id in found}
    return {file: last_id[file] for file in takewhile(last_id.__contains__, earlier.unchanged)}


def _remove_after(connection: Connection, kept: Mapping[tuple[int, str], int]) -> None:
    before = _channels_in(connection)
    for table in tables.OF_EACH_FILE:
        connection.execute(f"DELETE FROM {table.name} WHERE file_id > {max(kept.values())}")
    for channel in before - _channels_in(connection):
        for name in tables.columns_of(channel):
            connection.execute(f"ALTER TABLE readings DROP COLUMN {quoted(name)}")


def _channels_in(connection: Connection, source: int | None = None) -> set[str]:
    own = "true" if source is None else f"source = {source}"
    query = f"SELECT channel FROM file_columns JOIN files USING (file_id) WHERE {own}"
    return {name for (name,) in connection.execute(query).fetchall()}


def _add_files(
    writer: "_Writer",
    station: Station,
    files: Sequence[Sequence[Path]],
    folder: Path,
    kept: Mapping[tuple[int, str], int],
) -> None:
    connection = writer.connection
    for index, (source, paths) in enumerate(zip(station.sources, files, strict=True)):
        names = {path: recorded_name(path, folder, source.package) for path in paths}
        unread = [path for path in paths if (index, names[path]) not in kept]
        seen = _channels_in(connection, index) if kept else ()
        for reading in prefetched(read_source(source, unread, station, seen)):
            if len(unread) < len(paths) and not reading.self_contained:
                raise HeliocheckError(f"{reading.path} must be read with the files before it.")
            _check_planes(reading, station)
            writer.add(reading, index, names[reading.path])
        # Only a reading of all the files can say what is wrong with a column that none has.
        if len(unread) < len(paths) and source.channels.keys() - _channels_in(connection, index):
            raise HeliocheckError("A declared column went with a file that has changed.")
    if not writer.finish():
        raise HeliocheckError(
            f"{files[0][0]}: no value could be read for any channel. Check `channels` and "
            f"`missing` in {folder / 'station.yaml'}."
        )


def _check_planes(reading: Reading, station: Station) -> None:
    for channel in reading.columns:
        plane = plane_of(channel)
        if plane is not None and plane not in station.planes:
            raise HeliocheckError(
                f"{reading.path}: holds the channel {channel}. Add the tilt and azimuth of "
                f"'{plane}' under `planes` in station.yaml."
            )


class _Writer:
    """Adds to what the tables hold. Small files share a transaction, as each commit is slow."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.channels = _channels_in(connection)
        [(self.files_stored, self.rows_stored)] = connection.execute(
            "SELECT count(*), coalesce(sum(rows_stored), 0) FROM files"
        ).fetchall()
        self.rows_committed = self.rows_stored
        connection.begin()

    def add(self, reading: Reading, source: int, path: str) -> None:
        self._describe(reading, source, path)
        for channel in reading.columns:
            self._make_room(channel)
        for first in range(0, len(reading.line), _ROWS_PER_INSERT):
            self._add_rows(reading, slice(first, first + _ROWS_PER_INSERT))
            for array in (reading.line, *(column.values for column in reading.columns.values())):
                unload(array)
            if self.rows_stored - self.rows_committed >= _ROWS_PER_INSERT:
                self._commit()
        self.files_stored += 1

    def finish(self) -> bool:
        """Whether any value is stored."""
        self.connection.commit()
        held = " OR ".join(f"{quoted(name)} IS NOT NULL" for name in self.channels) or "false"
        return bool(self.connection.execute(f"FROM readings WHERE {held} LIMIT 1").fetchall())

    def _describe(self, reading: Reading, source: int, path: str) -> None:
        whole_rows = sum(rejection.channel is None for rejection in reading.rejections)
        file = (self.files_stored, source, path, reading.member, reading.format, reading.long_term)
        counts = (len(reading.line), whole_rows, "\n".join(reading.notes), reading.product)
        columns = [
            (
                self.files_stored,
                channel,
                column.name,
                column.unit,
                column.computed_from,
                column.computed_since,
                reading.sampled,
            )
            for channel, column in reading.columns.items()
        ]
        database.insert_rows(self.connection, tables.FILES, [file + counts])
        database.insert_rows(self.connection, tables.FILE_COLUMNS, columns)
        if reading.self_contained:
            database.insert_rows(self.connection, tables.SELF_CONTAINED, [[self.files_stored]])
        rejected = pd.DataFrame(map(vars, reading.rejections)).assign(file_id=self.files_stored)
        database.append(self.connection, tables.REJECTED.name, rejected)

    def _make_room(self, channel: str) -> None:
        if channel not in self.channels:
            self.channels.add(channel)
            self._commit()
            for name, kind in tables.columns_of(channel).items():
                self.connection.execute(f"ALTER TABLE readings ADD COLUMN {quoted(name)} {kind}")
            self._commit()

    def _commit(self) -> None:
        self.connection.commit().begin()
        self.rows_committed = self.rows_stored

    def _add_rows(self, reading: Reading, part: slice) -> None:
        start = reading.start[part]
        seconds = (reading.end[part] - start) // np.timedelta64(1, "s")
        columns = {
            "row_id": self.rows_stored + np.arange(len(start)),
            "file_id": np.full(len(start), self.files_stored, dtype=np.int32),
            "line": reading.line[part],
            "start_utc": start.astype("datetime64[us]"),
            "seconds": seconds,
        }
        for channel, column in reading.columns.items():
            columns[channel] = column.values[part]
            if column.unusable is not None:
                columns[tables.unusable_column(channel)] = column.unusable[part]
            if column.incomplete is not None or column.days is not None:
                columns[tables.lacking_column(channel)] = days_lacking(column, part, seconds)
        database.append(self.connection, "readings", pd.DataFrame(columns, copy=False))
        self.rows_stored += len(start)


def days_lacking(column: Column, part: slice, seconds: Ints) -> np.ndarray:
    """As tables.READINGS holds them."""
    lacking = np.zeros(len(seconds), np.int8)
    if column.days is not None:
        lacking[:] = np.nan_to_num(np.rint(seconds / SECONDS_PER_DAY - column.days[part]))
    if column.incomplete is not None:
        lacking[column.incomplete[part] & (lacking == 0)] = tables.UNKNOWN_DAYS
    return lacking
