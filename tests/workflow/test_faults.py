"""Whatever interrupts a run, the last results stay whole and the next run recovers."""

import os
import resource
import signal

import duckdb
import pytest

from heliocheck.pipeline.stages import STAGES
from run_tools import running, wait_until
from workbench import edit, published_files

FIRST_OF_JUNE = "SELECT value FROM daily WHERE channel = 'ghi' AND day = '2021-06-01'"


@pytest.fixture
def changed(done):
    """A project with good results and a changed input."""
    edit(done.root / "stations/one/data.csv", "12.5", "12.6")
    return done


def first_to_appear(paths, process):
    return wait_until(lambda: [path for path in paths if path.exists()], process)[0]


def draft_of(bench, stage):
    """What exists while the stage is writing."""
    product = {"screen": "observations.duckdb", "report": "page"}.get(stage, f"{stage}.duckdb")
    return bench.root / f"results/work/stations/one/.{product}.new"


def assert_recovers(bench):
    finished = bench.command("run")
    assert finished.returncode == 0, finished.stderr
    assert bench.query(FIRST_OF_JUNE).value.item() == pytest.approx(12.6)
    assert not list((bench.root / "results").rglob(".*.new"))


def test_a_kill_in_the_middle_of_every_stage(changed):
    before = published_files(changed)
    drafts = {draft_of(changed, stage) for stage in STAGES}
    drafts.add(changed.root / "results/.heliocheck.duckdb.new")
    while drafts:
        with running(changed) as process:
            drafts.remove(first_to_appear(drafts, process))
        assert published_files(changed) == before
    assert_recovers(changed)


def test_a_disk_that_takes_no_more(changed):
    before = published_files(changed.without_pages())
    limit = (100_000, 100_000)  # bytes a file: like a full disk, this makes writes fail
    finished = changed.command(
        "run", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    )
    assert finished.returncode == 1
    assert "File too large" in finished.stderr
    assert "Traceback" not in finished.stderr
    assert published_files(changed) == before
    assert_recovers(changed)


def test_two_runs_at_once_while_a_user_holds_the_database(changed):
    changed.without_pages()
    with duckdb.connect(changed.root / "results/heliocheck.duckdb") as held:
        assert (
            "open for writing in another program" in changed.command("query", "FROM monthly").stderr
        )
        with running(changed) as first:
            first_to_appear([draft_of(changed, "ingest")], first)
            os.killpg(first.pid, signal.SIGSTOP)
            second = changed.command("run")
            os.killpg(first.pid, signal.SIGCONT)
            assert first.wait(timeout=300) == 0
        assert second.returncode == 1
        assert f"Another run is working in this project: process {first.pid} on" in second.stderr
        assert held.execute(FIRST_OF_JUNE).fetchone() == pytest.approx((12.5,))
    assert_recovers(changed)


def test_a_database_from_a_newer_release_is_refused_and_kept(changed):
    with duckdb.connect(changed.root / "results/heliocheck.duckdb") as connection:
        connection.execute("UPDATE format SET version = version + 1")
    before = published_files(changed)
    for command in (["run"], ["query", "FROM monthly"], ["verify"]):
        refused = changed.command(*command)
        assert refused.returncode == 1
        assert "from a newer heliocheck" in refused.stderr
    assert published_files(changed) == before


def test_a_damaged_database_is_rebuilt(done):
    (done.root / "results/heliocheck.duckdb").write_bytes(b"cut short")
    assert done.command("run").returncode == 0
    assert done.query(FIRST_OF_JUNE).value.item() == pytest.approx(12.5)
