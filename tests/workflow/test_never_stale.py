"""Results are labelled by what made them, and damaged ones are made again."""

import os
import re
import time

import duckdb
import pandas as pd
import pytest

import synthetic_days
from heliocheck.pipeline import runner, stages
from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.receipts import read_receipt
from heliocheck.project import Project
from run_tools import PLUGIN, paused_in_estimate
from workbench import edit, jobs_run, published_files

LINE = "SELECT estimated FROM estimates WHERE method = 'mine' AND month = 6"
JUNE_MJ_M2 = synthetic_days.sun(pd.date_range("2021-06-01", "2021-06-30"), 43.8)[0].mean()


def status_of(bench):
    return bench.query("FROM stations").status.item()


def test_a_setting_edited_during_a_run_and_restored(done):
    with paused_in_estimate(done) as run:
        edit(done.root / "config.yaml", "chains:", "coefficients: {mine: {a: 0.1}}\n  chains:")
    assert run.returncode == 1
    assert "one: outdated: Its inputs have changed since these results (methods)" in run.output
    assert status_of(done) == "outdated"
    assert '"a"' not in done.query("FROM provenance WHERE name = 'config.yaml'").value.item()

    edit(done.root / "config.yaml", "coefficients: {mine: {a: 0.1}}\n  ", "")
    assert jobs_run(done.command("run")) == set()
    assert status_of(done) == "ok"
    # The plug-in gives K = a = 0.5.
    assert done.query(LINE).estimated.item() == pytest.approx(0.5 * JUNE_MJ_M2, rel=0.002)


def test_files_broken_during_a_run_leave_the_last_results_standing(done):
    before = done.query("FROM monthly")
    with paused_in_estimate(done) as run:
        (done.root / "stations/one/data.csv").unlink()
    assert run.returncode == 1
    assert re.search("one: outdated: .* changed during the run", run.output)
    assert status_of(done) == "outdated"
    assert done.query("FROM monthly").equals(before)
    assert "yoshida" in set(done.query("FROM metrics").method)
    assert done.command("query", "--station", "one", "FROM observations").returncode == 0


@pytest.mark.parametrize(("edits", "status"), [(1, "ok"), (9, "overtaken")])
def test_a_file_that_changes_while_it_is_read(done, monkeypatch, edits, status):
    monkeypatch.chdir(done.root)
    ingest, left = stages.STAGES["ingest"], iter(range(edits))

    def while_a_logger_writes(job):
        ingest(job)
        if (day := next(left, None)) is not None:
            with (done.root / "stations/one/data.csv").open("a") as file:
                file.write(f"2021-08-0{day + 1},1,12\n")

    monkeypatch.setitem(stages.STAGES, "ingest", while_a_logger_writes)
    project = Project()
    output = project.station_work("one") / "ingest.duckdb"
    order = runner.Order(project, {}, done.root / "log", FileHashes(project.file_hashes))
    runner.run_stage(order, "one", "ingest", [], [output])
    assert read_receipt(project.receipt("ingest", "one")).status == status
    assert bool(Plan(project).why_due("ingest", "one")) == (status != "ok")
    if status == "ok":
        with duckdb.connect(output, read_only=True) as connection:
            assert connection.execute("SELECT count(*) FROM readings").fetchone() == (62,)


def test_stages_that_saw_different_settings_make_no_result(done):
    edit(done.root / "config.yaml", "klein", "berlage")
    only = ["--allowed-rules", "estimate", "score", "publish", "published_file"]
    finished = done.command("run", "--", "results/heliocheck.duckdb", *only)
    assert ("one", "estimate") in jobs_run(finished)
    assert (finished.returncode, status_of(done)) == (1, "outdated")
    assert "berlage" not in set(done.query("FROM methods").method)


def test_every_work_file_and_published_file_is_watched(done, monkeypatch):
    monkeypatch.chdir(done.root)
    unwatched = ("file-hashes.json", "run.lock", "summary.done")
    paths = [
        path
        for top in ("work", "report", "observations", "heliocheck.duckdb")
        for path in [done.root / "results" / top, *(done.root / "results" / top).rglob("*")]
        if path.is_file() and not path.name.startswith(".") and path.name not in unwatched
        if path.parent.name != "last-ingest"  # is checked when it is used: see test_new_files.py
    ]
    kinds = {
        (path.parent, path.suffix if path.parent.name != "one" else path.name): path
        for path in paths
    }
    assert len(kinds) > 25
    for path in kinds.values():
        whole = path.read_bytes()
        path.write_bytes(whole[:-3] + b"  }")
        assert not Plan(Project()).nothing_is_due(), f"{path} was edited"
        path.unlink()
        assert not Plan(Project()).nothing_is_due(), f"{path} was deleted"
        path.write_bytes(whole)
    assert Plan(Project()).nothing_is_due()


def test_edited_results_are_put_back_from_work_files_that_the_edits_did_not_reach(done):
    before, results = published_files(done), done.root / "results"
    (results / "report/stations/one/tables/channels.csv").write_text("my note")
    (results / "report/index.html").write_text("")
    (results / "report/stations/one/tables.xlsx").unlink()
    with (results / "observations/one.duckdb").open("r+b") as file:
        file.write(b"junk")
    with duckdb.connect(results / "heliocheck.duckdb") as connection:
        connection.execute("UPDATE stations SET elevation = 1")
    finished = done.command("run")
    assert (finished.returncode, jobs_run(finished)) == (0, set())
    after = published_files(done)
    assert {name for name in before if after[name] != before[name]} <= {"heliocheck.duckdb"}
    assert done.query("FROM stations WHERE elevation = 1").empty
    assert all(path.stat().st_nlink == 1 for path in results.rglob("*") if path.is_file())


def test_a_failed_plugin_is_tried_again_and_an_edited_one_reruns_from_estimating(done):
    (done.root / "mine.py").write_text(PLUGIN.replace("a +", "float(open('a.txt').read()) +"))
    done.configure(methods={"plugins": ["mine.py"], "chains": ["mine"]})
    failed = done.without_pages().command("run")
    assert failed.returncode == 1
    assert "one: estimate, failed\n\tmine.py, line 10: FileNotFoundError" in failed.stdout
    (done.root / "a.txt").write_text("0.25")
    assert done.command("run").returncode == 0
    assert done.query(LINE).estimated.item() == pytest.approx(0.25 * JUNE_MJ_M2, rel=0.002)

    edit(done.root / "mine.py", "def ", "# checked\ndef ")
    assert "one: estimate is due: plug-ins changed" in done.command("run", "--", "-n").stdout


def test_odd_names_and_dates_of_data_files(done):
    odd = done.root / "stations/one/{august} <results>.csv"
    odd.write_text("day,sunshine,ghi\n2021-08-01,1,12\n2021-08-02,2,13\n")
    tomorrow = time.time() + 86_400  # as from an archive made in a later time zone
    for name in ("data.csv", "station.yaml"):
        os.utime(done.root / "stations/one" / name, (tomorrow, tomorrow))
    finished = done.command("run", "--", "--until", "ingest")
    assert (finished.returncode, jobs_run(finished)) == (0, {("one", "ingest")}), finished.stderr
    assert odd.name in (done.root / "results/work/stations/one/ingest.json").read_text()
