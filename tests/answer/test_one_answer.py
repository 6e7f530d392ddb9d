"""One question has one number, at SYNTHETIC stations of every kind: see conftest.py."""

import io
import json
from contextlib import chdir

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

import heliocheck
from heliocheck.cli import app
from report_tools import table_of, text_of, texts_in_figure

ADJUSTED = " (adjusted)"
SAME_MONTH = """
    one.station = other.station AND one.channel = other.channel AND one.month = other.month
    AND one.year IS NOT DISTINCT FROM other.year
"""
# The planes of station.yaml that are neither measured nor given by a product.
UNMEASURED_PLANES = """
    SELECT DISTINCT station, 'gti_' || surface AS channel, tilt, azimuth FROM clear_days planes
    WHERE (station, 'gti_' || surface) NOT IN (SELECT (station, channel) FROM channels)
"""
MONTH_NAME = "coalesce(monthname(make_date(2001, month, 1)), 'Year')"


def assert_same(rows, first, second, tolerance=1e-6):
    assert len(rows)
    differing = rows[~np.isclose(rows[first], rows[second], rtol=tolerance, atol=1e-8)]
    assert differing.empty, differing.to_string(max_rows=12)


def stations_with_an_answer(project):
    return set(project.query("SELECT station FROM recommended WHERE channel = 'ghi'").station)


def page_of(project, station):
    return project.root / "results/report/stations" / station


def test_an_unmeasured_level_plane_is_global(project):
    rows = project.query(
        """FROM recommended one JOIN recommended other USING (station, month)
        WHERE one.year IS NOT DISTINCT FROM other.year
            AND (one.channel, other.channel) = ('ghi', 'gti_level')"""
    )
    assert set(rows.station) == stations_with_an_answer(project)
    for column in ("value", "low", "high"):
        assert_same(rows, column, f"{column}_1")


def test_the_design_tables_give_an_unmeasured_plane_its_recommended_value(project):
    rows = project.query(
        f"""FROM long_term JOIN ({UNMEASURED_PLANES}) USING (station, channel)
        JOIN inclination_factors USING (station, month, tilt, azimuth)
        WHERE route = 'recommended'"""
    )
    assert set(rows.station[rows.tilt > 0]) == stations_with_an_answer(project)
    assert_same(rows, "p50", "mean_daily")


def test_the_design_command_gives_it_the_same_value_and_interval(project):
    planes = project.query(f"FROM ({UNMEASURED_PLANES}) WHERE channel = 'gti_any'")
    long_term = project.query(f"SELECT *, {MONTH_NAME} AS Period FROM long_term")
    assert len(planes)
    for plane in planes.itertuples():
        arguments = f"design {plane.station} --tilt {plane.tilt} --azimuth {plane.azimuth} --csv"
        with chdir(project.root):
            printed = CliRunner().invoke(app, arguments.split(), catch_exceptions=False).stdout
        expected = long_term.query("station == @plane.station and channel == @plane.channel")
        rows = pd.read_csv(io.StringIO(printed)).merge(expected)
        assert len(rows) == len(expected)
        for column, heading in {"p50": "On the plane", "low": "Low", "high": "High"}.items():
            assert_same(rows, column, f"{heading} (MJ/m² a day)")


def test_no_plane_beats_the_best_orientation(project):
    usual_sky = "(sky_model = 'anisotropic') = (route = 'recommended')"
    rows = project.query(
        f"""WITH planes AS (
            SELECT station, 'recommended' AS route, month, p50 AS received
            FROM long_term SEMI JOIN ({UNMEASURED_PLANES}) USING (station, channel)
            UNION ALL SELECT station, route, month, mean_daily FROM inclination_factors
        )
        SELECT station, route, period, max(received) AS received, any_value(mean_daily) AS best
        FROM (SELECT *, {MONTH_NAME} AS period FROM planes)
        JOIN best_orientations USING (station, route, period) WHERE {usual_sky} GROUP BY ALL"""
    )
    assert set(rows.station) == stations_with_an_answer(project)
    beaten = rows[rows.received > rows.best * (1 + 1e-9)]
    assert beaten.empty, beaten.to_string()


def test_the_map_of_losses_agrees_with_the_inclination_factors(project):
    rows = project.query(
        """WITH years AS (
            SELECT station, tilt, azimuth, 'Year' AS period, weighted_avg(
                mean_daily, [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month]
            ) AS received
            FROM inclination_factors WHERE route = 'recommended' GROUP BY ALL HAVING count(*) = 12
        )
        SELECT received / best.mean_daily AS by_factors, 1 - loss_percent / 100 AS by_losses
        FROM years JOIN orientation_losses USING (station, tilt, azimuth, period)
        JOIN (FROM best_orientations WHERE low IS NOT NULL) best USING (station, period)"""
    )
    # The map comes from the condensed sky of the search, and shows whole percents.
    assert_same(rows, "by_factors", "by_losses", tolerance=5e-4)


def test_every_recommended_estimate_is_in_estimates_under_its_methods_name(project):
    rows = project.query(
        f"""SELECT one.*, estimated FROM recommended one
        LEFT JOIN estimates other ON {SAME_MONTH} AND one.method = other.method
        WHERE origin NOT IN ('measured', 'derived')"""
    )
    assert_same(rows, "value", "estimated")
    assert project.query("FROM estimates ANTI JOIN methods USING (station, channel, method)").empty
    twice = "SELECT station, year, month, channel, method FROM estimates GROUP BY ALL"
    assert project.query(f"{twice} HAVING count(*) > 1").empty


def test_a_measured_value_is_the_one_in_monthly(project):
    rows = project.query(
        f"FROM recommended one JOIN monthly other ON {SAME_MONTH} "
        "WHERE method = if(derived, 'derived', 'measured')"
    )
    assert_same(rows, "value", "mean_daily")
    assert not rows.query("derived and origin == 'measured'").size


def test_a_name_is_adjusted_only_where_days_are_missing(project):
    adjusted = set(project.query(f"FROM recommended WHERE method LIKE '%{ADJUSTED}'").station)
    whole = {"three-sensors-1", "product-1", "product-2", "monthly-1", "monthly-2", "unmeasured"}
    assert not adjusted & whole
    assert {"daily-2", "sunshine-1", "hourly-1", "three-days-1"} <= adjusted


def test_the_papers_routes_give_their_methods_estimates(project):
    rows = project.query(
        f"""WITH pooled AS (
            SELECT station, channel, method, month, weighted_avg(estimated, days_used) AS estimated
            FROM estimates WHERE status IN ('complete', 'partial') GROUP BY ALL
        )
        FROM pooled JOIN ({UNMEASURED_PLANES}) USING (station, channel)
        JOIN design_months USING (station, method, month)
        JOIN inclination_factors USING (station, route, month, tilt, azimuth)
        WHERE route <> 'recommended' AND NOT provisional"""
    )
    assert {"hourly", "global"} <= set(rows.route)
    # A pooled day has the mean of its years' declinations.
    assert_same(rows, "estimated", "mean_daily", tolerance=1e-4)


def test_where_filled_differs_from_recommended_a_column_says_why(project):
    rows = project.query(
        f"SELECT one.*, value FROM filled one JOIN recommended other ON {SAME_MONTH}"
    )
    differs = ~np.isclose(rows.mean_daily, rows.value, rtol=1e-6, atol=0)
    assert differs.any() and not differs.all()
    assert rows.why_not_recommended.notna().tolist() == differs.tolist()


def test_a_month_that_a_fit_fills_whole_is_that_fits_estimate(project):
    rows = project.query(
        f"""FROM filled one JOIN estimates other ON {SAME_MONTH} AND one.method = other.method
        WHERE days_estimated = days_used AND NOT EXISTS (
            FROM monthly other WHERE {SAME_MONTH} AND days_valid > 0
        )"""
    )
    assert {"local", "sat-adapted"} <= set(rows.method)
    assert_same(rows, "mean_daily", "estimated")


def test_exported_days_average_to_the_recommended_month(project):
    recommended = project.query(
        """FROM recommended WHERE method LIKE '%perez-driesse' OR method LIKE '%brl'
        OR method IN ('local', 'sat', 'sat-adapted')"""
    )
    days = heliocheck.open_results(project.root).estimates("daily", method={*recommended.method})
    keys = ["station", "channel", "method", days.day.dt.year, days.day.dt.month.rename("month")]
    means = days.groupby(keys).estimated.mean().rename_axis(index={"day": "year"}).reset_index()
    rows = recommended.merge(means, how="left")
    assert {"perez-driesse", "sat+brl+perez-driesse", "sat-adapted+perez-driesse"} <= {*rows.method}
    assert_same(rows, "value", "estimated", tolerance=1e-5)


@pytest.mark.parametrize("station", ["three-sensors-1", "sunshine-1", "adapted-1", "doubted"])
def test_the_page_its_workbook_and_its_explorer_show_the_tables(project, station):
    page = page_of(project, station)
    stored = project.query(f"FROM recommended WHERE station = '{station}'")
    book = CalamineWorkbook.from_path(page / "tables.xlsx")
    [sheet] = (name for name in book.sheet_names if name.endswith(" recommended"))
    headings, *cells = book.get_sheet_by_name(sheet).to_python()
    for shown in (table_of(page, "recommended"), pd.DataFrame(cells, columns=headings)):
        assert shown.Method.tolist() == stored.method.tolist()
        assert shown["Value (MJ/m² a day)"].tolist() == pytest.approx(stored.value, rel=1e-5)

    best = project.query(f"FROM best_orientations WHERE station = '{station}' AND low IS NOT NULL")
    designed = table_of(page, "best-orientation")["On the plane (MJ/m² a day)"]
    assert designed.tolist() == pytest.approx(best.mean_daily, rel=1e-5)

    estimated = stored[~stored.origin.isin(["measured", "derived"]) & ~stored.provisional]
    about = json.loads((page / "explorer/about.js").read_text().partition("=")[2].rstrip(";\n"))
    drawn = {series["key"] for channel in about["channels"] for series in channel["series"]}
    assert set(estimated.channel + "/" + estimated.method) <= drawn

    [method] = stored.method[stored.channel == "gti_any"].mode()
    assert method in text_of(page, "design")
    assert any(method in text for text in texts_in_figure(page, "inclination-factor"))


def test_the_neighbours_reach_every_part_of_the_results(project):
    page = page_of(project, "doubted")
    ranked = project.query("FROM rankings WHERE method = 'neighbours' AND input_group = 'any'")
    assert "doubted" in set(ranked.station[ranked["rank"].notna()])
    assert "neighbours" in set(table_of(page, "ranking-ghi").Method)
    assert "lower against the neighbours" in text_of(page, "summary")
    assert "lower against the neighbours" in (page / "explorer/about.js").read_text()
    sheets = CalamineWorkbook.from_path(page / "tables.xlsx").sheet_names
    assert any(name.endswith(" neighbours-estimates") for name in sheets)
    why = project.query("FROM filled WHERE station = 'doubted' AND year = 2014")
    assert set(why.why_not_recommended) == {
        "the neighbours doubt global horizontal in this month, so recommended has neighbours"
    }
    level = table_of(page, "inclination-factor")["Global (MJ/m² a day)"]
    months = project.query(
        "FROM long_term WHERE station = 'doubted' AND channel = 'ghi' AND month > 0"
    )
    assert level.tolist() == pytest.approx(months.p50, rel=1e-5)


def test_diffuse_from_global_and_direct_is_called_derived(project):
    origins = project.query(
        "SELECT origin FROM recommended WHERE station = 'hourly-1' AND channel = 'dhi' "
        "UNION SELECT origin FROM filled WHERE station = 'hourly-1' AND channel = 'dhi'"
    ).origin
    assert "derived" in set(origins) and "measured" not in set(origins)


def test_changed_coefficients_are_used_and_the_page_warns_of_them(project):
    rows = project.query(
        "FROM recommended JOIN estimates USING (station, year, month, channel, method) "
        "WHERE station = 'sunshine-1' AND method = 'rietveld'"
    )
    assert len(rows) > 40
    assert "config.yaml changes the coefficients of rietveld" in text_of(
        page_of(project, "sunshine-1"), "recommended"
    )
