"""Write rows to a CSV or Parquet file, a part at a time so that memory does not grow with them."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

import duckdb
import pandas as pd

from heliocheck import atomic
from heliocheck.api.output_paths import check_output_file
from heliocheck.errors import HeliocheckError, escape_bytes
from heliocheck.spreadsheets import as_text
from heliocheck.store import database
from heliocheck.store.database import Connection, Table, literal

_FORMATS = {
    ".csv": "FORMAT csv, HEADER, TIMESTAMPFORMAT '%Y-%m-%dT%H:%M:%SZ'",
    ".parquet": "FORMAT parquet, COMPRESSION zstd",
}
_TYPES = {
    "day": "DATE",
    **dict.fromkeys(("start_utc", "end_utc"), "TIMESTAMPTZ"),
    **dict.fromkeys(("estimated", "measured"), "DOUBLE"),
    **dict.fromkeys(("derived", "synthetic"), "BOOLEAN"),
}
_ROWS = "rows"


def export(path: Path, parts: Iterable[pd.DataFrame], project_folder: Path | None = None) -> int:
    """Replace `path` in one step unless a project reads it, and return the number of rows."""
    check_output_file(path, project_folder)
    suffix = path.suffix.lower()
    if suffix not in _FORMATS or path.is_dir():
        raise HeliocheckError(f"{path}: give the name of a file that ends in .csv or .parquet.")
    if escape_bytes(str(path)) != str(path):  # DuckDB opens no such path
        raise HeliocheckError(f"{path}: is not a name in UTF-8. Choose another name or folder.")
    try:
        with (
            atomic.replacing(path) as draft,
            # Beside the file, as the system's temporary folder may be held in memory.
            tempfile.TemporaryDirectory(dir=draft.parent) as spool,
            database.creating(Path(spool, "spool.duckdb")) as connection,
        ):
            connection.execute("SET TimeZone = 'UTC'; SET threads = 1")
            rows = _gather(connection, map(_guarded, parts) if suffix == ".csv" else parts)
            connection.execute(
                f"COPY {database.quoted(_ROWS)} TO {literal(draft)} ({_FORMATS[suffix]})"
            )
    except (OSError, duckdb.IOException) as error:
        cause = getattr(error, "strerror", None) or error
        raise HeliocheckError(f"Cannot write {path}: {cause}. Nothing was changed.") from None
    return rows


def _gather(connection: Connection, parts: Iterable[pd.DataFrame]) -> int:
    rows = 0
    for number, part in enumerate(parts):
        if not number:
            columns = (f"{database.quoted(name)} {_TYPES.get(name, 'VARCHAR')}" for name in part)
            database.create(connection, Table(_ROWS, ", ".join(columns)))
        database.append(connection, _ROWS, part)
        rows += len(part)
    return rows


def _guarded(part: pd.DataFrame) -> pd.DataFrame:
    words = part.select_dtypes("category")
    return part.assign(**{name: words[name].cat.rename_categories(as_text) for name in words})
