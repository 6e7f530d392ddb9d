"""Read a station's tables from its stages' files, as they are published."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from heliocheck.store import database
from heliocheck.store.database import quoted

_TABLES = """
    SELECT table_name, estimated_size < 5000 AND sql NOT LIKE '%BLOB%' AS is_small
    FROM duckdb_tables() WHERE database_name = current_database()
"""


def stacked(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The rows of all the parts. An empty part would only spoil the columns' types."""
    with_rows = [part for part in parts if len(part)] or parts[:1]
    return pd.concat(with_rows, ignore_index=True) if len(with_rows) > 1 else with_rows[0]


class StageTables:
    """`tables["findings"]` has the rows that all of these stages wrote to that table, in order."""

    def __init__(self, files: Iterable[Path], read_ahead: bool = False) -> None:
        """`read_ahead` is quicker if most tables are wanted, as each file is opened once."""
        self._files_by_table: dict[str, list[Path]] = {}
        self._parts: dict[tuple[Path, str], pd.DataFrame] = {}
        self._stacked: dict[str, pd.DataFrame] = {}
        for path in files:
            with database.reading_tables(path) as connection:
                for name, is_small in connection.execute(_TABLES).fetchall():
                    self._files_by_table.setdefault(name, []).append(path)
                    if read_ahead and is_small:
                        self._parts[path, name] = connection.execute(f"FROM {quoted(name)}").df()

    def files_with(self, name: str) -> list[Path]:
        return self._files_by_table[name]

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._stacked:
            self._stacked[name] = stacked(
                [self._part(path, name) for path in self.files_with(name)]
            )
        return self._stacked[name]

    def _part(self, path: Path, name: str) -> pd.DataFrame:
        if (path, name) in self._parts:
            return self._parts.pop((path, name))
        return database.read_tables(path, [name])[name]
