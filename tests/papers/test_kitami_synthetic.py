"""The bundled SYNTHETIC station in Kitami's configuration, from its generator to its page."""

import gzip
import io
from dataclasses import replace

import make_kitami_synthetic as generator
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from heliocheck.cli import app
from heliocheck.pipeline.plan import job_from_files
from heliocheck.pipeline.stages import STAGES
from heliocheck.project import Project
from heliocheck.report.blocks import Figure
from heliocheck.report.results import StationResults
from heliocheck.report.sections import comparisons
from heliocheck.store.stage_tables import StageTables
from report_tools import table_of, text_of, texts_in_figure
from workbench import Workbench

STATION = "kitami-synthetic"
FOUR_WAYS = "four-ways-gti_south60"
ESTIMATES = ["isotropic", "berlage+isotropic", "yoshida+yoshida-linear+klein"]
LABEL = "Synthetic data: nothing here was measured."


def read(path):
    return pd.read_csv(path, comment="#", index_col=0, parse_dates=True)


@pytest.fixture(scope="module")
def hours():
    return read(generator.FILE).shift(freq="-1h")  # by their starts


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp("kitami"))
    bench.configure(methods={"chains": ["yoshida", *ESTIMATES, "perez"]})
    bench.add_bundled(STATION)
    bench.printed = bench.command("run").stdout
    return bench


@pytest.fixture(scope="module")
def page(project):
    return project.root / "results/report/stations" / STATION


def labelled(folder):
    """Whether each figure and CSV file of a page says that it is synthetic."""
    figures = [texts_in_figure(folder, path.stem) for path in folder.glob("figures/*.svg")]
    tables = [table_of(folder, path.stem) for path in folder.glob("tables/*.csv")]
    assert figures and tables
    return all(any(LABEL in (text or "") for text in texts) for texts in figures) and all(
        (table.Data == "synthetic").all() for table in tables
    )


def test_the_generator_gives_the_bundled_data(tmp_path):
    path = tmp_path / "again.csv.gz"
    generator.write(generator.hours(), path)
    again, bundled = read(path), read(generator.FILE)
    pd.testing.assert_frame_equal(again, bundled, check_exact=False, rtol=0, atol=1)
    assert again.sunshine_h.to_numpy() == pytest.approx(bundled.sunshine_h.to_numpy(), abs=0.11)
    assert path.read_bytes()[3:8] == bytes(5)  # gzip's flags and time: no name and no date


def test_the_weather_is_near_what_the_paper_prints(hours):
    daily_mj_m2 = hours.global_w_m2 * 0.0864
    assert daily_mj_m2[hours.index.month == 1].mean() == pytest.approx(5.6, rel=0.1)
    assert 31 * daily_mj_m2["1978-07"].mean() == pytest.approx(600, rel=0.1)


def test_the_radiometers_lack_19_days_and_nothing_else_is_missing(hours):
    missing = hours.isna()
    assert missing.sum().tolist() == [0, 19 * 24, 19 * 24, 19 * 24, 0]
    assert set(hours.index[missing.any(axis=1)].strftime("%Y-%m")) == {"1981-08", "1981-09"}


def test_the_repair_months_and_only_they_are_excluded(project):
    left_out = project.query("FROM monthly WHERE status <> 'complete' AND NOT derived")
    assert set(zip(left_out.channel, left_out.year, left_out.month, strict=True)) == {
        (channel, 1981, month) for channel in ("ghi", "dni", "gti_south60") for month in (8, 9)
    }
    assert (left_out.status == "excluded").all() and left_out.reason.str.contains("repair").all()
    scored = project.query("FROM metrics WHERE channel = 'gti_south60'").set_index("method")
    assert scored.n[ESTIMATES].tolist() == [58] * 3
    assert project.query("FROM findings WHERE severity <> 'info'").empty


def test_the_figure_has_the_papers_four_series_and_flags_the_repair(page):
    texts = texts_in_figure(page, FOUR_WAYS)
    legend = texts[texts.index("synthetic measurement") :]
    series = [text for text in legend if LABEL not in text]
    assert series == ["synthetic measurement", *ESTIMATES, "excluded month"]
    assert {"1978", "1982", "Aug–Sep 1981"} <= set(texts)
    assert "a repair from 1981-08-22 to 1981-09-09" in text_of(page, "study")


@pytest.mark.parametrize("synthetic", [True, False])
def test_the_figure_is_folded_unless_the_station_is_synthetic(project, synthetic):
    job = job_from_files(Project(project.root), STATION)
    tables = StageTables(map(job.product, STAGES))
    results = StationResults(STATION, job.station, job.project.config, tables)
    results = replace(results, station=job.station.model_copy(update={"synthetic": synthetic}))
    sections = filter(None, (comparisons.study_section(results), comparisons.section(results)))
    blocks = [block for section in sections for block in section.blocks]
    found = [each for each in blocks if isinstance(each, Figure) and "four-ways" in each.name]
    assert [(each.name, bool(each.folded)) for each in found] == [(FOUR_WAYS, not synthetic)]


def test_the_data_and_the_report_are_labelled(project, page):
    assert "synthetic" in generator.FILE.name
    assert gzip.decompress(generator.FILE.read_bytes()).startswith(b"# Synthetic data")
    assert "demonstrates the workflow and validates nothing" in text_of(page)
    assert labelled(page)
    contents = CalamineWorkbook.from_path(page / "tables.xlsx").get_sheet_by_index(0).to_python()
    assert any(LABEL in row[0] for row in contents)
    assert table_of(page.parents[1], "worked-examples").Station.item().endswith("(synthetic)")
    assert f"{STATION} (synthetic): " in project.printed
    assert project.query("FROM stations").synthetic.item()


def test_what_the_design_command_gives_is_labelled(project, tmp_path, monkeypatch):
    monkeypatch.chdir(project.root)
    done = CliRunner().invoke(app, ["design", STATION, "--csv", "--out", str(tmp_path)])
    assert "(synthetic data)" in done.stderr
    assert set(pd.read_csv(io.StringIO(done.stdout)).Data) == {"synthetic"}
    assert LABEL in text_of(tmp_path) and labelled(tmp_path)


def test_it_is_ranked_alone_and_not_across_stations(project):
    assert not project.query("FROM rankings").empty
    assert project.query("FROM overall_rankings").empty
