"""Work files are written and read through one DuckDB."""

import pandas as pd
import pytest

from heliocheck.store import database

SERIES = database.Table("series", "content BLOB")
NUMBERS = database.Table("numbers", "n INTEGER")


def test_a_file_may_hold_more_than_other_databases_have_memory(tmp_path):
    """As the hourly estimates of many planes over decades do."""
    series = bytes(1_000_000)
    with database.creating_tables(tmp_path / "large") as connection:
        database.create(connection, SERIES)
        for _ in range(420):
            connection.execute("INSERT INTO series VALUES (?)", [series])
    with database.reading_tables(tmp_path / "large") as connection:
        assert connection.execute("FROM series WHERE rowid = 419").fetchall() == [(series,)]
    (tmp_path / "large").unlink()


def test_a_failed_write_leaves_the_last_file_and_spoils_no_later_one(tmp_path):
    path = tmp_path / "work.duckdb"
    database.write_tables(path, {NUMBERS: pd.DataFrame({"n": [1]})})
    with pytest.raises(Exception, match="Could not convert"):
        database.write_tables(path, {NUMBERS: pd.DataFrame({"n": ["two"]})})
    assert database.read_tables(path)["numbers"].n.tolist() == [1]
    database.write_tables(path, {NUMBERS: pd.DataFrame({"n": [3]})})
    assert database.read_tables(path)["numbers"].n.tolist() == [3]
