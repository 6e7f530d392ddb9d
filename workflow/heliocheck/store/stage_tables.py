"""Read a station's tables from its stages' files, as they are published."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from heliocheck.store import database


def stacked(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The rows of all the parts. An empty part would only spoil the columns' types."""
    with_rows = [part for part in parts if len(part)] or parts[:1]
    return pd.concat(with_rows, ignore_index=True) if len(with_rows) > 1 else with_rows[0]


class StageTables:
    """`tables["findings"]` has the rows that all of these stages wrote to that table, in order."""

    def __init__(self, files: Iterable[Path]) -> None:
        self.files = list(files)
        self._read: dict[str, pd.DataFrame] = {}

    @cached_property
    def _files_by_table(self) -> dict[str, list[Path]]:
        found: dict[str, list[Path]] = {}
        for path in self.files:
            with database.reading_tables(path) as connection:
                for (name,) in connection.execute("SHOW TABLES").fetchall():
                    found.setdefault(name, []).append(path)
        return found

    def files_with(self, name: str) -> list[Path]:
        return self._files_by_table[name]

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            parts = [database.read_tables(path, [name])[name] for path in self.files_with(name)]
            self._read[name] = stacked(parts)
        return self._read[name]
