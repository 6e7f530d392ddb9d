"""The commands, through Snakemake, as a user runs them."""

import json
import re
import shutil

import duckdb

from heliocheck.pipeline.stages import STAGES
from heliocheck.project import bundled_folder
from workbench import Workbench, edit, jobs_run, published_files

PROMISED_COLUMNS = {
    "monthly": "station year month channel mean_daily days_valid days_expected status",
    "residuals": "station year month channel method measured estimated residual days_used status",
    "metrics": "station channel method n mbe mae rmse rmbe rrmse",
    "findings": "station kind channel first_day last_day severity message",
}


def plain_snakemake(bench):
    return bench.snakemake("--snakefile", str(bundled_folder() / "Snakefile"))


def test_a_run_shows_progress_and_says_where_the_report_is(first_run):
    bench, finished = first_run
    assert (finished.returncode, finished.stderr) == (0, "")
    assert jobs_run(finished) == {("one", stage) for stage in STAGES}
    assert "one (synthetic): 2 of 2 months usable" in finished.stdout
    assert "results/report/index.html" in finished.stdout
    assert all(line.isprintable() for line in finished.stdout.split("\n"))
    for table, columns in PROMISED_COLUMNS.items():
        assert set(columns.split()) <= set(bench.query(f"FROM {table}").columns)
    page = (bench.root / "results/report/stations/one/index.html").read_text(encoding="utf-8")
    assert "Synthetic data" in page
    table = bench.root / "results/report/stations/one/tables/channels.csv"
    assert [row.split(",")[-1] for row in table.read_text().splitlines()] == [
        "Data",
        *["synthetic"] * 2,
    ]


def test_a_second_run_does_nothing(done):
    before = published_files(done)
    finished = done.command("run")
    assert (finished.returncode, jobs_run(finished)) == (0, set())
    assert "1 station done" in finished.stdout
    assert "Nothing to be done" in plain_snakemake(done).stderr
    assert published_files(done) == before


def test_stations_come_fail_and_go_without_touching_the_others(done):
    stations = done.root / "stations"
    for name in ("copy of 北見", "typo", "unreadable"):
        shutil.copytree(stations / "one", stations / name)
    edit(stations / "typo/station.yaml", "latitude", "lattitude")
    edit(stations / "unreadable/data.csv", "ghi", "<b>other</b>")
    finished = done.command("run")

    assert finished.returncode == 1
    expected = {("copy of 北見", stage) for stage in STAGES} | {("unreadable", "ingest")}
    assert jobs_run(finished) == expected
    assert "Traceback" not in finished.stdout + finished.stderr
    index = (done.root / "results/report/index.html").read_text(encoding="utf-8")
    for shown in (finished.stdout, index):
        assert "stations/typo/station.yaml, line 3: key lattitude" in shown
        assert "stations/unreadable/data.csv" in shown
    assert "<b>other" not in index
    assert set(done.query("FROM metrics").station) == {"one", "copy of 北見"}
    assert plain_snakemake(done).returncode == 1

    for name in ("copy of 北見", "typo", "unreadable"):
        shutil.rmtree(stations / name)
    finished = done.command("run")
    assert (finished.returncode, jobs_run(finished)) == (0, set())
    assert done.query("FROM stations").station.tolist() == ["one"]
    assert not [path for path in (done.root / "results").rglob("*") if "北見" in path.name]


def test_one_station_can_be_run_and_the_others_are_not_passed_off_as_current(done):
    stations = done.root / "stations"
    for name in ("007", "later"):
        shutil.copytree(stations / "one", stations / name)
    edit(stations / "one/station.yaml", "43.8", "43.9")
    (stations / "007/data.csv").write_text("")
    finished = done.command("run", "--station", "007")
    assert jobs_run(finished) == {("007", "ingest")}
    statuses = done.query("FROM stations").set_index("station").status.to_dict()
    assert statuses == {"007": "failed", "later": "pending", "one": "outdated"}
    assert "Did you mean 'later'" in done.command("run", "--station", "latter").stderr


def test_a_report_option_reruns_only_reports_and_a_deleted_report_comes_back(done):
    done.configure(methods={"chains": ["yoshida", "klein"]}, report={"unit": "kWh/m2"})
    assert jobs_run(done.command("run")) == {("one", "report")}
    before = published_files(done)
    shutil.rmtree(done.root / "results/report")
    assert jobs_run(done.command("run")) == set()
    assert published_files(done).keys() == before.keys()


def test_verify_finds_nothing_on_another_core_count_and_then_names_each_change(done):
    finished = done.command("verify", "--cores", "1")
    assert (finished.returncode, "identical" in finished.stdout) == (0, True), finished.stdout

    edit(done.root / "stations/one/data.csv", "12.5", "12.6")
    with duckdb.connect(done.root / "results/heliocheck.duckdb") as connection:
        connection.execute("UPDATE stations SET elevation = 1")
    before = published_files(done)
    finished = done.command("verify")
    assert finished.returncode == 1
    for difference in (
        "input data.csv has changed",
        "table monthly differs",
        "table stations differs",
    ):
        assert f"one: {difference}" in finished.stdout
    assert "table channels" not in finished.stdout
    assert published_files(done) == before


def test_snakemakes_own_report_and_data_docs(done):
    assert done.command("run", "--", "data_docs").returncode == 0
    assert "one days" in (done.root / "results/data_docs/index.html").read_text(encoding="utf-8")
    assert done.command("run", "--", "--report", "all.html").returncode == 0
    report = (done.root / "all.html").read_text(encoding="utf-8")
    figures = json.loads((done.root / "results/report/stations/one/figures.json").read_bytes())
    assert figures
    for figure in figures:
        assert f"{figure['name']}.png" in report
        assert max(re.findall(r"[a-z ]+", figure["caption"]), key=len) in report


def test_query(done):
    sql = "SELECT month, '=1+1' AS text, -0.5::DOUBLE AS number FROM monthly WHERE channel = 'ghi'"
    assert (
        done.command("query", sql, "--csv").stdout
        == "month,text,number\n6,'=1+1,-0.5\n7,'=1+1,-0.5\n"
    )
    counted = done.command("query", "SELECT count(*) AS n FROM observations", "--station", "one")
    assert counted.stdout.split() == ["n", "122"]
    for wrong in ("SELECT nothing FROM monthly", "DROP TABLE monthly", ""):
        refused = done.command("query", wrong)
        assert (refused.returncode, refused.stderr[:7]) == (1, "error: ")


def test_init_keeps_what_is_there(bench):
    project = Workbench(bench.root / "new project")
    project.configure(report={"title": "mine"})
    assert bench.command("init", "new project", "--examples").returncode == 0
    assert "mine" in (project.root / "config.yaml").read_text()
    assert (project.root / "stations/graz/station.yaml").exists()
    assert "rule station_page:" in project.snakemake("-n").stdout
    assert "berlage+isotropic" in project.command("methods").stdout


def test_outside_a_project_and_with_a_wrong_config(bench):
    bench.configure(qualty={})
    assert "line 1: key qualty: unknown key. Did you mean 'quality'" in bench.command("run").stderr
    bench.configure(report={"methods": ["local", "peres"]})
    assert (
        "'peres' is not among methods.chains. Did you mean 'perez'" in bench.command("run").stderr
    )
    (bench.root / "stations").rmdir()
    assert "heliocheck init" in bench.command("run").stderr


def test_a_station_whose_package_is_absent_is_skipped_with_the_remedy(bench):
    edit(bench.add_bundled("graz") / "station.yaml", "sunpeek_exampledata", "absent_data")
    finished = bench.command("run")
    assert finished.returncode == 0
    assert "graz: skipped" in finished.stdout
    assert "pip install absent-data" in finished.stdout
