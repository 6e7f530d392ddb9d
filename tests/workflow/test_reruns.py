"""Which stages a change makes due."""

import os
import re
import shutil
from importlib import metadata
from pathlib import Path

import pytest

import heliocheck
from heliocheck.pipeline import hashes, plan
from heliocheck.pipeline.receipts import read_receipt
from heliocheck.pipeline.stages import STAGES
from heliocheck.project import Project
from import_tools import imported_modules, libraries_in
from workbench import edit, jobs_run

AFTER_INGEST = set(STAGES) - {"ingest"}
AFTER_GATE = {"estimate", "score", "design", "report"}


@pytest.fixture
def due(done, monkeypatch, request):
    monkeypatch.chdir(done.root)

    def forget():
        hashes.code_digest.cache_clear()
        plan.software_version.cache_clear()

    def stages():
        forget()
        now = plan.Plan(Project())
        return {stage for stage in STAGES if now.why_due(stage, "one")}

    request.addfinalizer(forget)
    assert stages() == set()
    return stages


def test_changed_data_of_the_same_size_and_an_older_time(done, due):
    path = done.root / "stations/one/data.csv"
    before = path.stat()
    edit(path, "12.5", "12.6")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert due() == set(STAGES)


def test_a_new_file(done, due):
    (done.root / "stations/one/more.csv").write_text("day,sunshine,ghi\n2021-08-01,1,12\n")
    assert due() == set(STAGES)


def test_touching_and_commenting_change_nothing(done, due):
    (done.root / "stations/one/data.csv").touch()
    edit(done.root / "stations/one/station.yaml", "latitude", "# checked\nlatitude")
    edit(done.root / "config.yaml", "methods:", "mine: {a: 1}\nreport: {unit: MJ/m2}\nmethods:")
    assert due() == set()
    assert "Nothing to be done" in done.command("run", "--", "-n").stdout


def test_a_logbook_entry_does_not_read_the_files_again(done, due):
    entry = "events: [{from: 2021-06-03, kind: exclude}]\nlatitude"
    edit(done.root / "stations/one/station.yaml", "latitude", entry)
    assert due() == AFTER_INGEST
    planned = done.command("run", "--", "-n").stdout
    assert "one: screen is due: station.yaml changed" in planned
    assert "rule screen:" in planned and "rule ingest:" not in planned


def test_a_threshold(done, due):
    edit(done.root / "config.yaml", "methods:", "quality: {invalid_days: 9}\nmethods:")
    assert due() == AFTER_INGEST


def test_another_method(done, due):
    edit(done.root / "config.yaml", "klein", "berlage")
    assert due() == AFTER_GATE


def test_a_station_threshold_that_equals_the_default(done, due):
    edit(
        done.root / "stations/one/station.yaml", "latitude", "quality: {invalid_days: 11}\nlatitude"
    )
    assert due() == AFTER_INGEST


@pytest.mark.parametrize(
    ("module", "stages"),
    [
        ("physics/sun.py", set(STAGES)),
        ("quality/gate/judge.py", AFTER_INGEST),
        ("scoring/score.py", {"score", "design", "report"}),
        ("report/templates/base.html", {"report"}),
        ("cli/run.py", set()),
    ],
)
def test_changed_code(due, tmp_path, monkeypatch, module, stages):
    package = shutil.copytree(heliocheck.__path__[0], tmp_path / "heliocheck")
    (package / module).write_text("changed")
    monkeypatch.setattr(heliocheck, "__file__", str(package / "__init__.py"))
    assert due() == stages


def upgraded(library, folder):
    """A folder that, first on the path, makes the library seem to be of another version."""
    record = folder / "site" / f"{library.replace('-', '_')}-99.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Name: {library}\nVersion: 99\n")
    return str(record.parent)


@pytest.mark.parametrize(
    ("library", "stages"),
    [
        ("numpy", set(STAGES)),
        ("great-expectations", AFTER_GATE | {"gate"}),
        ("scipy", AFTER_GATE),
        ("matplotlib", {"report"}),
        ("typer", set()),
    ],
)
def test_an_upgraded_library(due, tmp_path, monkeypatch, library, stages):
    monkeypatch.syspath_prepend(upgraded(library, tmp_path))
    assert metadata.version(library) == "99"
    assert due() == stages


def test_a_run_after_an_upgrade_records_the_version(done, tmp_path):
    environment = os.environ | {"PYTHONPATH": upgraded("xlsxwriter", tmp_path)}
    assert jobs_run(done.command("run", env=environment)) == {("one", "report")}
    assert done.query("FROM provenance WHERE name = 'xlsxwriter'").value.item() == "99"


def test_what_is_due_runs_while_the_gate_judges_another_station(done):
    """Snakemake by itself overlooks a job that is due if anything above it runs."""
    shutil.copytree(done.root / "stations/one", done.root / "stations/two")
    (done.root / "results/work/stations/one/score.duckdb").write_bytes(b"cut short")
    finished = done.command("run")
    assert finished.returncode == 0, finished.stdout
    expected = {("two", stage) for stage in STAGES} | {
        ("one", stage) for stage in AFTER_GATE - {"estimate"}
    }
    assert jobs_run(finished) == expected


def test_snakemakes_own_records_are_not_needed(done):
    shutil.rmtree(done.root / ".snakemake")
    edit(done.root / "config.yaml", "klein", "berlage")
    planned = done.command("run", "--", "-n", "--rerun-triggers", "mtime").stdout
    assert {"estimate", "station_page", "publish"} <= set(re.findall(r"rule (\w+):", planned))


def reached_from(module, seen):
    """Every module that importing this one can lead to, in functions too."""
    if module.startswith("heliocheck.api"):  # which the package names only for type checkers
        return seen
    path = Path(heliocheck.__path__[0]).parent / module.replace(".", "/")
    for source in (path.with_suffix(".py"), path / "__init__.py"):
        if module not in seen and source.exists():
            seen.add(module)
            for name in imported_modules(source):
                seen |= {name} if not name.startswith("heliocheck") else set()
                for candidate in (name, name.rpartition(".")[0]):
                    reached_from(candidate, seen)
    return seen


@pytest.mark.parametrize(
    ("receipt", "module"),
    [
        ("stations/one/ingest", "store.ingest"),
        ("stations/one/screen", "quality.screening.screen"),
        ("stations/one/gate", "quality.gate.judge"),
        ("stations/one/estimate", "estimation.stage"),
        ("stations/one/score", "scoring.score"),
        ("stations/one/design", "design.stage"),
        ("stations/one/report", "report.station_page"),
        ("network", "network.stage"),
        ("reproduce", "report.reproduction_page"),
    ],
)
def test_the_rules_name_all_the_code_and_libraries_that_a_job_imports(first_run, receipt, module):
    basis = read_receipt(first_run[0].root / f"results/work/{receipt}.json").basis
    modules = reached_from(f"heliocheck.{module}", set())
    packages = {name.split(".")[1] for name in modules if re.match(r"heliocheck\.\w+\.", name)}
    # These follow the library that they serve, or act only before the job.
    libraries = libraries_in(modules) - {"markupsafe", "pydantic-core", "pyyaml"}
    needed = {f"code {name}" for name in packages} | {f"library {name}" for name in libraries}
    assert "library numpy" in needed
    assert needed - set(basis) == set()
    assert "code api" not in basis
