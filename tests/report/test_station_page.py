"""What a station's page says, against the stored results and figures worked out by hand."""

import json
import re
import zipfile

import matplotlib
import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import synthetic
import synthetic_days
from heliocheck.pipeline.plan import job_from_files
from heliocheck.pipeline.stages import STAGES
from heliocheck.project import Project
from heliocheck.report import station_page
from heliocheck.report.results import StationResults
from heliocheck.report.sections import comparisons, ranking, summary
from heliocheck.report.styles import style_of
from heliocheck.store.stage_tables import StageTables
from report_tools import AWKWARD_NAME, files_in, loaded_bytes, table_of, text_of, texts_in_figure


@pytest.fixture
def rewrite(tmp_path, monkeypatch):
    """Writes a station's page again from its stored stages, with other report settings."""

    def write(bench, station_id, sections=None, threads=1, **settings):
        project = Project(bench.root)
        job = job_from_files(project, station_id)
        report = project.config.report.model_copy(update=settings)
        config = project.config.model_copy(update={"report": report})
        tables = StageTables(map(job.product, STAGES))
        if sections:
            monkeypatch.setattr(station_page, "SECTIONS", [module.section for module in sections])
        results = StationResults(station_id, job.station, config, tables)
        station_page.write_station_page(results, tmp_path / "page", threads)
        return tmp_path / "page"

    return write


def test_the_page_opens_with_the_answer(published, hourly_page):
    said = text_of(hourly_page, "summary")
    [best] = published.query(
        "SELECT * FROM rankings WHERE channel = 'ghi' AND input_group = 'any' AND rank = 1"
    ).itertuples()
    assert re.search(rf"Sunshine {best.method} \(fitted here\) {best.rrmse:.1f} %", said)
    ranking = text_of(hourly_page, "ranking")
    assert "RMSE is the root mean square error" in ranking[: ranking.index("Global horizontal")]
    assert "The record covers 12 months, Jan–Dec 1981. Usable months: 10." in said
    assert "22 August to 9 September 1981" in said
    # The invented plane is exactly isotropic.
    leaders = table_of(hourly_page, "best-methods").set_index(["Channel", "From"])
    assert leaders["rRMSE (%)"]["Plane south60", "hourly global and direct or diffuse"] < 1
    assert "clear-day" not in said


def test_figures_draw_the_kitami_methods_and_name_the_repair(hourly_page):
    for name, unit in (("monthly", "(MJ/m² a day)"), ("totals", "(MJ/m² a month)")):
        texts = texts_in_figure(hourly_page, f"{name}-gti_south60")
        kitami = {
            "synthetic measurement",
            "isotropic",
            "berlage+isotropic",
            "yoshida+yoshida-linear+klein",
        }
        assert kitami | {"excluded month", "Aug–Sep 1981", unit} <= set(texts)
        assert f"Synthetic data: nothing here was measured. {AWKWARD_NAME}" in texts
    assert len(table_of(hourly_page, "statistics-gti_south60")) <= 6
    assert len(table_of(hourly_page, "metrics-gti_south60")) > 20


def test_a_method_keeps_its_colour(hourly_page):
    for name in ("monthly", "totals", "scatter", "ranking"):
        svg = (hourly_page / f"figures/{name}-gti_south60.svg").read_text(encoding="utf-8")
        assert style_of("berlage+isotropic").color in svg
    drawn = table_of(hourly_page, "statistics-gti_south60").Method
    assert len({style_of(method).color for method in drawn}) == len(drawn)


def test_every_figure_and_table_is_a_file_and_a_sheet(hourly_page):
    page = (hourly_page / "index.html").read_text(encoding="utf-8")
    figures, tables = (re.findall(f'id="{kind}-([^"]*)"', page) for kind in ("figure", "table"))
    assert {"coverage", "day-by-hour", "sun-path", "residual-map-ghi"} <= set(figures)
    expected = [f"{name}.{kind}" for name in figures for kind in ("png", "svg")]
    assert sorted(path.name for path in hourly_page.glob("figures/*")) == sorted(expected)
    assert sorted(path.stem for path in hourly_page.glob("tables/*")) == sorted(tables)
    main = json.loads((hourly_page / "figures.json").read_text(encoding="utf-8"))
    assert any(
        "Fig. 6" in each["caption"] and (hourly_page / each["png"]).exists() for each in main
    )
    assert loaded_bytes(hourly_page) < 3e6

    book = CalamineWorkbook.from_path(hourly_page / "tables.xlsx")
    assert len(book.sheet_names) == len(tables) + 1
    assert book.get_sheet_by_name("Contents").to_python()[0][0] == AWKWARD_NAME
    sheet = book.get_sheet_by_name(f"{tables.index('metrics-ghi') + 1} metrics-ghi").to_python()
    assert [row[4] for row in sheet[1:]] == table_of(hourly_page, "metrics-ghi").iloc[:, 4].tolist()
    with zipfile.ZipFile(hourly_page / "tables.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    assert "'=2+2" in table_of(hourly_page, "settings").Value.tolist()


@pytest.mark.parametrize(("unit", "mj"), [("kWh/m2", 3.6), ("cal/cm2", 0.041868)])
def test_the_unit_drives_figures_and_tables(published, rewrite, unit, mj):
    folder = rewrite(published, "hourly 北見", [comparisons], unit=unit, methods=("perez",))
    march = published.query(
        "FROM residuals WHERE channel = 'gti_south60' AND method = 'perez' AND month = 3"
    ).iloc[0]
    shown = f"({unit.replace('2', '²')} a day)"
    row = table_of(folder, "residuals-gti_south60").set_index("Month").loc[3]
    assert row[f"Measured {shown}"] == pytest.approx(march.measured / mj, rel=1e-5)
    assert row["perez"] == pytest.approx(march.residual / mj, rel=1e-5)
    texts = texts_in_figure(folder, "monthly-gti_south60")
    assert {shown, "perez"} <= set(texts) and "isotropic" not in texts
    assert "MJ" not in text_of(folder)


def test_files_depend_on_neither_threads_nor_the_users_style(published, hourly_page, rewrite):
    with matplotlib.rc_context({"lines.linewidth": 9, "font.family": "serif", "text.color": "r"}):
        again = files_in(rewrite(published, "hourly 北見", threads=2))
    first = files_in(hourly_page)
    assert [name for name in first | again if first.get(name) != again.get(name)] == []


def test_a_station_with_only_sunshine_validates_nothing(report):
    folder = report / "stations/sunshine"
    assert "Nothing could be validated" in text_of(folder, "summary")
    assert "best method" not in text_of(folder, "summary")
    texts = texts_in_figure(folder, "monthly-ghi")
    assert "yoshida (estimate)" in texts and "synthetic measurement" not in texts
    assert table_of(folder, "estimates-ghi").yoshida.count() == 12
    assert "Lacks hourly ghi" in text_of(folder, "methods")


def test_runs_and_the_worst_month_are_those_put_into_the_data(bench, monkeypatch):
    """Global follows FAO-56's line exactly, except in the months that are scaled."""
    days = synthetic_days.weather("2001-01-01", "2002-06-30")
    top, length = synthetic_days.sun(days.day, 40.0)
    scales = {"2001-03": 0.94, "2001-04": 0.94, "2001-07": 1.08, "2002-05": 1.04, "2002-06": 1.04}
    scale = days.day.dt.strftime("%Y-%m").map(scales).fillna(1)
    days["ghi"] = (0.25 + 0.5 * days.sunshine / length) * top * scale
    bench.configure(methods={"chains": ["fao56", "clear-day"]})
    sections = [summary.section, comparisons.section, ranking.section]
    monkeypatch.setattr(station_page, "SECTIONS", sections)
    folder = synthetic_days.run(bench, days, until="report").folder / "page"
    said = text_of(folder, "comparisons")
    assert "fao56 is within 3 % in 13 of 18 months. Over in Mar–Apr 2001." in said
    assert "Under in Jul 2001 and May–Jun 2002. Worst month: Jul 2001" in said
    [worst] = table_of(folder, "runs-ghi")["Its residual (%)"]
    assert worst == pytest.approx(100 * (1 / 1.08 - 1), abs=0.2)
    assert "checked on 18 months Sunshine fao56" in text_of(folder, "summary")
    remarks = table_of(folder, "metrics-ghi").set_index("Method").Remark
    assert remarks["clear-day"] == "a cloudless sky, not an estimate"


@pytest.mark.parametrize(
    ("station_id", "phrases"),
    [
        ("madison", ["Nothing could be validated", "12 long-term means"]),  # only clear-day scores
        ("blue-hill", ["checked on 12 long-term means", "These are long-term means"]),
        ("tokyo-1957", ["Jul 1957: every method misses", "snow index is 0"]),
    ],
)
def test_what_a_number_rests_on_is_said(bench, monkeypatch, station_id, phrases):
    monkeypatch.setattr(station_page, "SECTIONS", [summary.section, comparisons.section])
    bench.add_bundled(station_id)
    said = text_of(bench.run(station_id, "report").folder / "page")
    assert [phrase for phrase in phrases if phrase not in said] == []


@pytest.mark.parametrize("rows", [slice(11, 13), slice(0, 72)])
def test_a_very_short_record_gets_a_page(bench, rows):
    hours = synthetic.weather("2021-06-01", "2021-06-03")[rows]
    bench.configure(methods={"chains": ["yoshida", "isotropic"]})
    bench.add("short", synthetic.settings(), {"data.csv": hours})
    folder = bench.run("short", "report").folder / "page"
    assert "Nothing could be validated" in text_of(folder, "summary")


def test_eighty_years_stay_under_three_megabytes(bench):
    days = synthetic_days.weather("1941-01-01", "2020-12-31")
    months = days.groupby([days.day.dt.year.rename("year"), days.day.dt.month.rename("month")])
    frame = months[["sunshine", "ghi"]].sum().reset_index()
    frame["gti_south60"] = frame.ghi * (1.3 + 0.55 * np.cos(np.pi * frame.month / 6))
    tilted = ("yoshida+yoshida-linear+klein", "page+page-diffuse+page-tilt", "liu-jordan+klein")
    planes = {"south60": {"tilt": 60, "azimuth": 180}}
    bench.configure(methods={"chains": ["yoshida", "page", "fao56", *tilted]})
    folder = synthetic_days.run(bench, frame, until="report", planes=planes).folder / "page"
    assert loaded_bytes(folder) < 3e6
    assert "too heavy" not in text_of(folder)
    assert len(table_of(folder, "residuals-gti_south60")) == 960
