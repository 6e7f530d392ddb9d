"""Nothing that the user names for output may replace an input, or become one. SYNTHETIC data."""

import os

import pandas as pd
import pytest
from typer.testing import CliRunner

import heliocheck
from heliocheck import HeliocheckError
from heliocheck.api.exporting import export
from heliocheck.cli import app
from report_tools import files_in

ROWS = [pd.DataFrame({"estimated": [1.5]})]
PATTERNS = ["data/*.csv", "../../../logger/*.csv", "../../../archive/**/20??.csv", "../../a[1].csv"]


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A project whose station reads files inside and outside of it. Its settings have a mistake."""
    texts = {
        "study/stations/roof/station.yaml": f"latitud: 45\nsources: [{{files: {PATTERNS}}}]\n",
        "study/config.yaml": "methods: {plugins: [steps.py]}\n",
        "study/steps.py": "STEPS = []\n",
        "study/stations/roof/data/2011.csv": "measured\n",
        "study/results/heliocheck.duckdb": "published\n",
        "study/a[1].csv": "measured\n",
        "logger/2011.csv": "measured\n",
        "elsewhere/linked.csv": "measured\n",
    }
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    links = {
        "study/stations/roof/data/2010.csv": "elsewhere/linked.csv",
        "study/shortcut": "logger",
        "study/data.csv": "logger/2011.csv",
        "study/config.csv": "study/config.yaml",
        "study/station.csv": "study/stations/roof/station.yaml",
        "study/steps.csv": "study/steps.py",
        "study/database.csv": "study/results/heliocheck.duckdb",
    }
    for name, target in links.items():
        (tmp_path / name).symlink_to(tmp_path / target)
    os.link(tmp_path / "logger/2011.csv", tmp_path / "study/second-name.csv")
    monkeypatch.chdir(tmp_path / "study")
    return tmp_path / "study"


@pytest.mark.parametrize(
    "name",
    [
        "stations/roof/data/2011.csv",
        "new/../stations/roof/data/2011.csv",
        "stations/roof/data/new.csv",
        "stations/new/days.csv",
        "../logger/2011.csv",
        "../logger/new.csv",
        "../archive/not/yet/2012.csv",
        "../elsewhere/linked.csv",
        "a[1].csv",
        "shortcut/new.csv",
        "data.csv",
        "second-name.csv",
        "config.csv",
        "station.csv",
        "steps.csv",
        "database.csv",
        "results/report/stations/roof/monthly.csv",
    ],
)
def test_an_export_is_refused(project, name):
    before = files_in(project.parent)
    with pytest.raises(HeliocheckError, match="Nothing was written"):
        export(project / name, ROWS)
    assert files_in(project.parent) == before


@pytest.mark.parametrize(
    "name", ["days.csv", "results/days.csv", "../logger/days.parquet", "../archive/days.csv"]
)
def test_any_other_file_is_written_and_replaced(project, name):
    assert export(project / name, ROWS) == export(project / name, ROWS) == 1


def test_the_project_is_known_from_the_results_or_from_the_path(project, monkeypatch):
    monkeypatch.chdir(project.parent)
    with pytest.raises(HeliocheckError, match="where the station roof looks for its data"):
        export(project.parent / "logger/2011.csv", ROWS, project)
    with pytest.raises(HeliocheckError, match="holds the project's inputs"):
        export(project / "stations/roof/data/2011.csv", ROWS)


def test_no_file_is_replaced_while_a_stations_inputs_are_unknown(project):
    (project / "stations/roof/station.yaml").write_text("sources: [")
    with pytest.raises(HeliocheckError, match="settings cannot be read"):
        export(project.parent / "logger/2011.csv", ROWS)
    assert export(project / "new.csv", ROWS) == 1


@pytest.mark.parametrize("folder", ["stations/charts", "../archive/charts"])
def test_folders_are_refused_too(project, days, folder):
    design = ["design", "--lat", "45", "--clearness", ",".join(["0.5"] * 12), "--out", folder]
    for arguments in (design, ["init", folder]):
        assert "Nothing was written" in str(CliRunner().invoke(app, arguments).exception)
    with pytest.raises(HeliocheckError, match="Nothing was written"):
        heliocheck.validate(days, folder=folder)
    assert not (project / folder).exists()


def test_the_command_and_the_method_leave_the_measurements(copy, monkeypatch):
    path = copy.root / "stations/roof/data/logger.csv"
    before = path.read_bytes()
    with pytest.raises(HeliocheckError, match="holds the project's inputs"):
        heliocheck.open_results(copy.root).export(path)
    monkeypatch.chdir(copy.root)
    finished = CliRunner().invoke(app, ["export", "stations/roof/data/logger.csv"])
    assert "holds the project's inputs" in str(finished.exception)
    assert path.read_bytes() == before
