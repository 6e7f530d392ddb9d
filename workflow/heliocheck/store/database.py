"""Declared tables, and DuckDB files that appear whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from heliocheck import atomic
from heliocheck.errors import HeliocheckError, escape_bytes

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1

Connection = duckdb.DuckDBPyConnection

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that older clients open the results
}
_LIMITED = _SETTINGS | {"memory_limit": "400MB"}
_FORMAT_TABLE = f"CREATE OR REPLACE TABLE format AS SELECT {FORMAT_VERSION} AS version"
_IDLE: dict[int, list[Connection]] = {}  # by process


class DatabaseInUseError(HeliocheckError):
    pass


class NewerFormatError(HeliocheckError):
    pass


@dataclass(frozen=True)
class Table:
    name: str
    columns: str  # as in CREATE TABLE

    @property
    def column_names(self) -> list[str]:
        return [column.split()[0].strip('"') for column in self.columns.split(",")]

    def by_station(self) -> "Table":
        """As it is in a database of several stations."""
        return Table(self.name, f"station VARCHAR, {self.columns}")


def quoted(name: str) -> str:
    """`name` as an SQL identifier."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: str | Path) -> str:
    """`text` as an SQL string, for the places that take no parameter."""
    return "'" + str(text).replace("'", "''").replace("\0", "\ufffd") + "'"


@contextmanager
def creating(path: Path, start_from: Path | None = None) -> Iterator[Connection]:
    """A new database, or a copy of `start_from`, that replaces `path` when the block succeeds."""
    with atomic.replacing(path) as draft:
        if start_from:
            shutil.copyfile(start_from, draft)
        with duckdb.connect(draft, config=_LIMITED) as connection:
            connection.execute("SET enable_progress_bar = false")
            connection.execute(_FORMAT_TABLE)
            yield connection
            # Closing would swallow a failed checkpoint and leave the data in the log.
            connection.execute("CHECKPOINT")
        # A log left by a user's own writes would be replayed into the new file.
        path.with_name(f"{path.name}.wal").unlink(missing_ok=True)


@contextmanager
def reading(path: Path) -> Iterator[Connection]:
    """In a DuckDB of its own, whose settings the caller may change."""
    with _explaining(path):
        connection = duckdb.connect(path, read_only=True, config=_LIMITED)
    with connection:
        connection.execute("SET enable_progress_bar = false")
        _refuse_newer_format(connection, path)
        yield connection


@contextmanager
def creating_tables(path: Path) -> Iterator[Connection]:
    """Like `creating`, for a work file of plain tables, in one transaction."""
    with atomic.replacing(path) as draft, _shared_duckdb() as connection:
        # Small blocks suit small tables, and a draft needs no log.
        options = "BLOCK_SIZE 16384, RECOVERY_MODE no_wal_writes"
        connection.execute(f"ATTACH {literal(draft)} AS file ({options}); USE file; BEGIN")
        connection.execute(_FORMAT_TABLE)
        yield connection
        connection.execute("COMMIT; CHECKPOINT")


@contextmanager
def in_memory() -> Iterator[Connection]:
    """An empty database that ends with the block."""
    with _shared_duckdb() as connection:
        connection.execute("ATTACH ':memory:' AS file; USE file")
        yield connection


@contextmanager
def reading_tables(path: Path) -> Iterator[Connection]:
    """For plain queries."""
    with _shared_duckdb() as connection:
        with _explaining(path):
            connection.execute(f"ATTACH {literal(path)} AS file (READ_ONLY, TYPE duckdb); USE file")
        _refuse_newer_format(connection, path)
        yield connection


@contextmanager
def _shared_duckdb() -> Iterator[Connection]:
    """To attach a `file` to. Starting DuckDB takes longer than most reads and writes."""
    idle = _IDLE.setdefault(os.getpid(), [])  # a forked process lacks the threads of its parent's
    try:
        connection = idle.pop()
    except IndexError:
        # It has no limit of memory: DuckDB must hold all of a station's hourly estimates at once.
        connection = duckdb.connect(config=_SETTINGS | {"temp_directory": ""})
        connection.execute("SET enable_progress_bar = false")
    try:
        yield connection
        connection.execute("USE memory; DETACH file")
    except BaseException:
        connection.close()
        raise
    idle.append(connection)


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    if escape_bytes(str(path)) != str(path):
        raise HeliocheckError(f"{path}: DuckDB opens only paths in UTF-8. Rename the folder.")
    try:
        yield
    except duckdb.Error as error:
        if "Could not set lock" in str(error):
            raise DatabaseInUseError(
                f"{path} is open for writing in another program. Close it there, or open it "
                "read-only (duckdb -readonly)."
            ) from None
        if "different configuration" in str(error):
            raise DatabaseInUseError(
                f"{path} is open in another DuckDB connection of this program. Close that one."
            ) from None
        raise HeliocheckError(
            f"{path} cannot be opened: {error}\nDelete it and run `heliocheck run` to rebuild it."
        ) from None


@contextmanager
def attached(connection: Connection, path: Path, alias: str) -> Iterator[None]:
    connection.execute(f"ATTACH {literal(path)} AS {alias} (READ_ONLY)")
    yield
    connection.execute(f"DETACH {alias}")


def is_whole(path: Path) -> bool:
    """Whether `path` opens, here or in the program that holds it. A newer format is refused."""
    try:
        with reading(path):
            return True
    except NewerFormatError:
        raise
    except HeliocheckError as error:
        return isinstance(error, DatabaseInUseError)


def _refuse_newer_format(connection: Connection, path: Path) -> None:
    try:
        [(version,)] = connection.execute("SELECT max(version) FROM format").fetchall()
    except duckdb.Error:
        version = None
    if version is None:
        raise HeliocheckError(
            f"{path} was not written by heliocheck. Move it away and run `heliocheck run`."
        )
    if version > FORMAT_VERSION:
        raise NewerFormatError(
            f"{path} has format {version}, from a newer heliocheck; this one reads up to format "
            f"{FORMAT_VERSION}. Upgrade heliocheck."
        )


def create(connection: Connection, table: Table) -> None:
    """Create the table, unless another writer to this database has done so."""
    connection.execute(f"CREATE TABLE IF NOT EXISTS {quoted(table.name)} ({table.columns})")


def append(connection: Connection, name: str, frame: "pd.DataFrame") -> None:
    """Adds rows by column name. pandas' NaN becomes NULL."""
    if len(frame):  # DuckDB finds the variable by its name
        connection.execute(f"INSERT INTO {quoted(name)} BY NAME FROM frame")


def insert_rows(connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
    """For a few rows. Binding them as parameters would make DuckDB import pandas."""
    written = [
        f"({', '.join('NULL' if value is None else literal(str(value)) for value in row)})"
        for row in rows
    ]
    if written:
        connection.execute(f"INSERT INTO {quoted(table.name)} VALUES {', '.join(written)}")


def write_tables(path: Path, frames: Mapping[Table, "pd.DataFrame"]) -> None:
    with creating_tables(path) as connection:
        for table, frame in frames.items():
            create(connection, table)
            append(connection, table.name, frame)


def read_tables(path: Path, names: Iterable[str] | None = None) -> dict[str, "pd.DataFrame"]:
    """The named tables, or all of them, in the order in which their rows were written."""
    with reading_tables(path) as connection:
        if names is None:
            names = [name for (name,) in connection.execute("SHOW TABLES").fetchall()]
        return {name: connection.execute(f"FROM {quoted(name)}").df() for name in names}
