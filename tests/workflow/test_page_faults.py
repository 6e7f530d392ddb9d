"""A fault in drawing a page costs that page, and no table. The station is SYNTHETIC."""

from argparse import Namespace

import pytest

from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.runner import Order
from heliocheck.project import Project
from heliocheck.publishing.summary import print_summary
from heliocheck.running import dispatch
from report_tools import text_of
from workbench import jobs_run

# A plug-in is loaded by every job that lists the methods, as the station's page does.
BREAKS_PAGES = """\
import pathlib, sys

STEPS = []
if pathlib.Path("broken").exists() and "heliocheck.report.station_page" in sys.modules:
    sys.modules["heliocheck.report.station_page"].render = None
"""


def test_a_station_keeps_its_tables_and_its_page_is_tried_again(done):
    before = done.query("FROM recommended")
    (done.root / "mine.py").write_text(BREAKS_PAGES)
    (done.root / "broken").touch()
    done.configure(methods={"chains": ["yoshida"], "plugins": ["mine.py"]})
    finished = done.command("run")
    assert finished.returncode == 1
    assert "one: ok: Its page could not be drawn (TypeError" in finished.stdout
    assert done.query("FROM stations").status.item() == "ok"
    assert done.query("FROM recommended").equals(before)
    page = done.root / "results/report/stations/one"
    assert "has results, but no page" in text_of(page)
    assert not (page / "tables").exists()

    (done.root / "broken").unlink()
    again = done.command("run")
    assert (again.returncode, jobs_run(again)) == (0, {("one", "report")})
    assert "How much radiation" in text_of(page)


@pytest.mark.parametrize(
    ("job", "function", "told"),
    [
        ("publish", "heliocheck.publishing.publish.write_project_pages", "The index"),
        (
            "reproduce",
            "heliocheck.report.reproduction_page.write_reproduction_page",
            "The page of the papers' tables",
        ),
    ],
)
def test_the_projects_pages_cost_no_table_either(done, monkeypatch, capsys, job, function, told):
    monkeypatch.chdir(done.root)
    monkeypatch.setattr(function, lambda *_: 1 / 0)
    project = Project()
    project.database.unlink()
    order = Order(project, {}, done.root / "log", FileHashes(project.file_hashes))
    outputs = [project.work / name for name in ("reproduction.duckdb", "reproduction")]
    given = Namespace(stations=["one"], output=[*outputs, project.receipt("reproduce")])
    for name in dict.fromkeys([job, "publish"]):
        dispatch._PROJECT_JOBS[name](order, given)
    assert len(done.query("FROM recommended"))
    assert (project.report / "index.html").exists()
    assert print_summary(Plan(project)) == 1
    assert f"report: failed: {told} could not be drawn" in capsys.readouterr().out
    assert Plan(project).why_due(job, None)
