"""A SYNTHETIC network through the workflow: its tables, its pages, and what is run again."""

import shutil

import pandas as pd
import pytest

from heliocheck.pipeline.stages import STAGES
from report_tools import table_of, text_of, texts_in_figure
from synthetic_network import SITES, months
from workbench import Workbench, edit, jobs_run


@pytest.fixture
def copy(network, tmp_path):
    return Workbench(shutil.copytree(network.root, tmp_path / "copy"))


def test_the_method_and_the_finding_are_in_the_usual_tables(network):
    def stations(table, where):
        return "".join(
            network.query(f"SELECT DISTINCT station FROM {table} WHERE {where} ORDER BY 1").station
        )

    assert (
        stations("estimates", "method = 'neighbours' AND estimated BETWEEN low AND high")
        == "abcdefg"
    )
    assert (
        stations("residuals", "method = 'neighbours' AND low < high AND measured > 0") == "abcdef"
    )
    assert stations("metrics", "method = 'neighbours'") == "abcdef"
    assert stations("findings", "kind = 'neighbours'") == "f"
    kinds = network.query(
        "SELECT count(DISTINCT kind) AS n FROM findings GROUP BY station, finding_id"
    )
    assert set(kinds.n) == {1}
    errors = network.query("FROM metrics WHERE station = 'a'").set_index("method").rrmse
    assert errors["neighbours"] < 2.5 and errors["fao56"] > 15


def test_the_neighbours_are_recommended_where_nothing_sound_is_measured(network):
    rows = network.query("FROM recommended WHERE channel = 'ghi' ORDER BY station, year, month")
    origins = rows.groupby("station").origin.agg(set)
    assert (origins["a"], origins["g"]) == ({"measured"}, {"neighbours"})
    assert {*rows.query("station == 'f' and origin == 'neighbours'").year} == {2014, 2015}
    truth = months()
    true = truth.ghi / pd.to_datetime(truth.month).dt.days_in_month
    assert rows.value.tolist() == pytest.approx(true.tolist(), rel=0.06)
    year = network.query("FROM long_term WHERE station = 'g' AND month IS NULL").p50.item()
    assert year == pytest.approx(true[truth.station == "g"].mean(), rel=0.01)

    page = network.root / "results/report/stations/g"
    assert f"{round(365.25 * year, -1):,.0f} MJ/m² a year" in text_of(page, "recommended")
    assert {*table_of(page, "recommended").Origin} == {"neighbours"}
    level = network.command("design", "g", "--tilt", "0", "--csv").stdout.splitlines()[1]
    assert float(level.split(",")[2]) == pytest.approx(year, rel=1e-3)


def test_the_index_is_the_networks_page(network):
    folder = network.root / "results/report"
    assert {"Against its neighbours (1)"} <= set(texts_in_figure(folder, "map"))
    assert {"fao56", "neighbours (fitted)"} <= set(texts_in_figure(folder, "method-errors"))
    assert "=Gg <b>'s (sunshine)" in texts_in_figure(folder, "levels")
    levels = table_of(folder, "levels").set_index(["Station", "Year"])["Against the neighbours (%)"]
    assert levels["Ff", 2014] == pytest.approx(-25, abs=2) and abs(levels["Ff", 2016]) < 2
    assert "At 1 of them, a sensor's level departs" in text_of(folder)


def test_only_the_listed_pages_are_drawn_and_they_tell_of_the_neighbours(network):
    folder = network.root / "results/report"
    assert {path.parent.name for path in folder.glob("stations/*/index.html")} == {"f", "g"}
    index = (folder / "index.html").read_text(encoding="utf-8")
    assert "stations/f/index.html" in index and "stations/a/" not in index
    told = text_of(folder / "stations/f", "neighbours")
    assert "- {from: 2014-01-01, to: 2015-12-31, kind: exclude, channels: [ghi]}" in told
    assert "1 January 2014 to 31 December 2015" in text_of(folder / "stations/f", "summary")
    assert len(table_of(folder / "stations/g", "neighbours-estimates")) == 120
    assert "'=Gg" not in set(table_of(folder / "stations/f", "neighbours").Neighbour)


@pytest.mark.parametrize(("latitude", "told"), [(SITES.latitude[5] - 0.1, "abcdefg"), (40.0, "")])
def test_a_new_station_redoes_only_the_answers_and_pages_of_those_it_informs(copy, latitude, told):
    own = months().query("station == 'g'")[["month", "sunshine", "ghi"]]
    channels = {
        "sunshine": {"column": "sunshine", "unit": "h"},
        "ghi": {"column": "ghi", "unit": "MJ/m2"},
    }
    source = {"files": ["own.csv"], "time": {"column": "month"}, "channels": channels}
    site = {
        "name": "Newcomer",
        "latitude": float(latitude),
        "longitude": 7.6,
        "utc_offset": 1,
    }
    copy.add("new", site | {"sources": [source]}, {"own.csv": own})
    finished = copy.command("run")
    assert finished.returncode == 0, finished.stdout
    of_others = {(name, stage) for name in told for stage in ("design", "report")}
    assert jobs_run(finished) == {("new", stage) for stage in STAGES} | of_others
    folder = copy.root / "results/report/stations/f"
    assert (table_of(folder, "neighbours").Neighbour[0] == "Newcomer") == bool(told)


def test_the_suggested_logbook_line_settles_the_finding_and_pages_can_be_switched_off(copy):
    [line] = copy.query("FROM findings WHERE kind = 'neighbours'").suggestion
    edit(copy.root / "stations/f/station.yaml", "sources:", f"events:\n{line}\nsources:")
    edit(copy.root / "config.yaml", "pages:\n  - f\n  - g", "pages: none")
    finished = copy.command("run")
    assert finished.returncode == 0, finished.stdout
    assert copy.query("FROM findings WHERE kind = 'neighbours'").empty
    assert (
        copy.query("FROM metrics WHERE station = 'f' AND method = 'neighbours'").rrmse.item() < 2.5
    )
    assert not list(copy.root.glob("results/report/stations/*/index.html"))
    assert "Checked by the neighbours" in text_of(copy.root / "results/report")


def test_a_shared_file_is_split_once(network):
    assert len(list(network.root.glob("results/work/*/*.zip"))) == 1


def test_what_the_neighbours_revise_on_a_synthetic_stations_page_is_labelled(copy):
    with (copy.root / "stations/g/station.yaml").open("a", encoding="utf-8") as settings:
        settings.write("\nsynthetic: true\n")
    assert copy.command("run").returncode == 0
    page = copy.root / "results/report/stations/g"
    months = table_of(page, "recommended")
    assert ({*months.Origin}, {*months.Data}) == ({"neighbours"}, {"synthetic"})
    assert any("Synthetic data" in text for text in texts_in_figure(page, "long-term"))
