"""`heliocheck query` reads what it is asked to, and writes nothing."""

import pytest

from heliocheck.errors import HeliocheckError
from heliocheck.store import database
from heliocheck.store.querying import run_query


@pytest.fixture
def project(bench, monkeypatch):
    for name in ("heliocheck", "observations/a"):
        with database.creating(bench.root / f"results/{name}.duckdb") as connection:
            connection.execute("CREATE TABLE numbers AS SELECT 7 AS n")
    (bench.root / "stations/d.csv").write_text("n,m\n7,8\n")
    monkeypatch.chdir(bench.root)
    monkeypatch.setenv("HOME", str(bench.root))
    return bench


def files_in(bench):
    return {path: path.is_file() and path.read_bytes() for path in bench.root.rglob("*")}


@pytest.mark.parametrize(
    "sql",
    [
        "COPY (SELECT 1) TO 'stations/d.csv'",
        "FROM 'stations/d.csv'; /* then */ copy numbers TO 'new.csv'",
        "EXPLAIN ANALYZE COPY numbers TO 'new.csv'",
        "PREPARE later AS COPY numbers TO 'new.csv'; EXECUTE later",
        "EXPORT DATABASE 'exported'",
        "ATTACH 'results/observations/a.duckdb' AS o (READ_WRITE); DROP TABLE o.numbers",
        "ATTACH 'results/observations/a.duckdb' AS o; INSERT INTO o.numbers VALUES (1)",
        "ATTACH 'new.duckdb' AS o (READ_ONLY false)",
        "ATTACH 'new.duckdb'",
        "SET log_query_path = 'stations/d.csv'; SELECT 1",
        "PRAGMA enable_profiling; PRAGMA profiling_output = 'new.txt'; SELECT 1",
        "FROM enable_logging(storage = 'file', storage_path = 'logs')",
        "FROM query('FROM enable_' || 'logging(storage = ''file'', storage_path = ''logs'')')",
        "SET enable_external_access = true; COPY numbers TO 'new.csv'",
        "CREATE PERSISTENT SECRET s (TYPE http)",
        "CREATE TABLE more AS FROM numbers",
    ],
)
def test_nothing_is_written(project, sql):
    before = files_in(project)
    with pytest.raises(HeliocheckError):
        run_query(project.root / "results/heliocheck.duckdb", sql)
    assert files_in(project) == before


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT n FROM numbers JOIN 'stations/d.csv' USING (n)",
        "SET threads = 1; CREATE TEMP TABLE t AS FROM read_csv('stations/d.csv'); SELECT n FROM t",
        "ATTACH 'results/observations/a.duckdb' AS o (READ_ONLY); FROM o.numbers",
        "SELECT n AS checkpoint FROM numbers",
    ],
)
def test_other_files_can_still_be_read(project, sql):
    assert run_query(project.root / "results/heliocheck.duckdb", sql)[1] == [(7,)]


def test_the_command_says_how_to_save_a_result(project):
    refused = project.command("query", "COPY numbers TO 'stations/d.csv'")
    assert refused.returncode == 1
    assert "--csv > FILE" in refused.stderr
    assert (project.root / "stations/d.csv").read_text() == "n,m\n7,8\n"
