"""The papers' stations, through the same stages as any other."""

from functools import cache

import numpy as np
import pytest

from heliocheck.methods.chain import DEFAULT_CHAINS
from heliocheck.report.results import StationResults
from heliocheck.report.sections import stated_ranges
from heliocheck.reproduction.compare import comparisons
from workbench import Workbench

CAL_CM2 = 0.041868


@pytest.fixture(scope="module")
def station(tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp("papers"))
    alone = ["page", "fao56", "page-diffuse", "klein"]
    papers = [name for name in DEFAULT_CHAINS if name.startswith(("page", "liu-jordan"))]
    bench.configure(methods={"chains": alone + papers})

    @cache
    def run(station_id):
        bench.add_bundled(station_id)
        return bench.run(station_id)

    return run


@cache
def _cells():
    return comparisons()


def printed(table, quantity):
    cells = _cells()
    return cells.printed[cells.source.str.match(table) & (cells.quantity == quantity)].to_numpy()


def estimated(results, channel, method):
    rows = results["estimates"].query("channel == @channel and method == @method")
    return rows.sort_values(["year", "month"]).estimated.to_numpy()


def measured(results, channel):
    rows = results["monthly"].query("channel == @channel")
    return rows.sort_values(["year", "month"]).mean_daily.to_numpy()


KLEINS = [("blue-hill", "gti_south90", "Klein.*4"), ("highett", "gti_north38", "Klein.*5")]


@pytest.mark.parametrize(("name", "plane", "table"), KLEINS)
def test_kleins_finding(station, name, plane, table):
    metrics = station(name)["metrics"].query("channel == @plane").set_index("method")
    better, worse = metrics.loc["liu-jordan+klein"], metrics.loc["page-diffuse+klein"]
    assert better.n == worse.n == 12
    assert better.rmse < worse.rmse
    assert better.mae < worse.mae


@pytest.mark.parametrize(("name", "plane", "table"), KLEINS)
def test_tabulated_ratios_give_kleins_columns(station, name, plane, table):
    results = station(name)
    ghi = measured(results, "ghi")
    assert measured(results, plane) / ghi == pytest.approx(
        printed(table, "Measured R against liu-jordan")
    )
    expected = printed(table, "R by liu-jordan")
    expected = np.where(expected == 1.55, 1.526, expected)  # the misprint
    found = estimated(results, plane, "liu-jordan+klein-mean-day") / ghi
    assert found == pytest.approx(expected, abs=0.01)
    found = estimated(results, plane, "page-diffuse+liu-jordan-tilt") / ghi
    assert found == pytest.approx(printed(table, "R by page-diffuse"), abs=0.01)


def test_use_beyond_pages_latitudes_is_marked(station):
    for name, outside in (("blue-hill", True), ("highett", False)):
        marked = station(name)["residuals"].groupby("method").out_of_range.mean()
        assert marked["page-diffuse+klein"] == outside
        assert marked["liu-jordan+klein"] == 0


def test_the_report_lists_use_outside_a_range(station):
    def section(name):
        job = station(name).job
        return stated_ranges.section(
            StationResults(name, job.station, job.project.config, station(name).tables)
        )

    row = section("blue-hill").blocks[0].frame.loc["page-diffuse+klein"]
    assert row.tolist()[1:] == [12, 12, "page-diffuse: latitudes from 40° S to 40° N"]
    assert section("highett") is None


def test_madison(station):
    # A station's H0 is up to 5 % above Klein's, which moves the split a little.
    for plane, azimuth in (("gti_south43", 180), ("gti_south43-west15", 195)):
        found = 1000 * estimated(station("madison"), plane, "liu-jordan+klein-mean-day")
        assert found == pytest.approx(printed("Klein.*6", f"H_T at {azimuth}°"), rel=0.015)


def test_changchun(station):
    found = estimated(station("changchun"), "gti_south50", "page-diffuse+liu-jordan-tilt")
    assert found / 0.0036 == pytest.approx([3689], rel=0.015)


def test_the_insolation_map_route_at_kitami(station):
    results = station("kitami-map")
    found = [estimated(results, f"gti_south{tilt}", "klein")[0] / 5.6 for tilt in (30, 60, 90)]
    assert found == pytest.approx([1.54, 1.83, 1.76], abs=0.04)
    direct, diffuse = (estimated(results, name, "page-diffuse") for name in ("bhi", "dhi"))
    assert direct + diffuse == pytest.approx([5.6])


def test_tokyo_in_1957_and_1958(station):
    results = station("tokyo-1957")
    observed = printed("Sekihara.*Table 1", "Observed against page")
    assert measured(results, "ghi") / CAL_CM2 == pytest.approx(observed)
    # Sekihara's Q0 is up to 6 % above a station's. His first month is misprinted.
    calculated = printed("Sekihara.*Table 1", "Calculated")
    assert estimated(results, "ghi", "page")[1:] / CAL_CM2 == pytest.approx(
        calculated[1:], rel=0.06
    )
    page, fao = (estimated(results, "ghi", method)[2] for method in ("page", "fao56"))
    assert fao / page == pytest.approx((0.25 + 0.5 * 0.21) / (0.23 + 0.52 * 0.21))


def test_tokyos_normals_give_sekiharas_ratios(station):
    results = station("tokyo-normals")
    level = estimated(results, "ghi", "page").sum()
    found = [
        estimated(results, f"gti_south{tilt}", "page+page-diffuse+page-tilt").sum() / level
        for tilt in (15, 25, 35, 45)
    ]
    assert found == pytest.approx([1.065, 1.082, 1.074, 1.057], abs=0.005)
    assert results["metrics"].empty
