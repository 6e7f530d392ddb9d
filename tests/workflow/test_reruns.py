"""Which stages a change makes due."""

import os
import shutil

import pytest

import heliocheck
from heliocheck.pipeline import fingerprints
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.stages import STAGES
from heliocheck.project import Project
from workbench import edit

AFTER_INGEST = set(STAGES) - {"ingest"}


@pytest.fixture
def due(done, monkeypatch):
    monkeypatch.chdir(done.root)

    def stages():
        plan = Plan(Project())
        return {stage for stage in STAGES if not plan.stamp("one", stage).exists()}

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
    assert due() == set()


def test_a_logbook_entry_does_not_read_the_files_again(done, due):
    entry = "events: [{from: 2021-06-03, kind: exclude}]\nlatitude"
    edit(done.root / "stations/one/station.yaml", "latitude", entry)
    assert due() == AFTER_INGEST


def test_a_threshold(done, due):
    edit(done.root / "config.yaml", "methods:", "quality: {invalid_days: 9}\nmethods:")
    assert due() == AFTER_INGEST


def test_another_method(done, due):
    edit(done.root / "config.yaml", "klein", "berlage")
    assert {"estimate", "score", "report"} <= due() <= AFTER_INGEST - {"screen", "gate"}


@pytest.mark.parametrize(
    ("module", "stages"),
    [
        ("physics/sun.py", set(STAGES)),
        ("quality/gate/judge.py", AFTER_INGEST),
        ("scoring/score.py", {"score", "report"}),
        ("report/templates/base.html", {"report"}),
        ("cli/run.py", set()),
    ],
)
def test_changed_code(due, tmp_path, monkeypatch, request, module, stages):
    package = shutil.copytree(heliocheck.__path__[0], tmp_path / "heliocheck")
    (package / module).write_text("changed")
    monkeypatch.setattr(heliocheck, "__file__", str(package / "__init__.py"))
    fingerprints.code_digest.cache_clear()
    request.addfinalizer(fingerprints.code_digest.cache_clear)
    assert due() == stages


def test_a_station_threshold_that_equals_the_default(done, due):
    edit(
        done.root / "stations/one/station.yaml", "latitude", "quality: {invalid_days: 11}\nlatitude"
    )
    assert due() == AFTER_INGEST
