"""Fitted methods on SYNTHETIC stations, whose true relations are known."""

import numpy as np
import pytest

import synthetic
import synthetic_days
from synthetic_days import run
from workbench import Workbench

FITTED = ["angstrom-fit", "local"]
# What competes with `local` for a plane in a year of sunshine alone, and in one of global.
PUBLISHED_CHAINS = {2019: "fao56+erbs-monthly+mean-day", 2020: "erbs-monthly+mean-day"}


@pytest.fixture
def bench(bench):
    bench.configure(methods={"chains": FITTED})
    return bench


@pytest.fixture(scope="module")
def eight_years():
    return synthetic_days.weather("2001-01-01", "2008-12-31")


@pytest.fixture(scope="module")
def plain(tmp_path_factory, eight_years):
    return run(Workbench(tmp_path_factory.mktemp("plain")), eight_years)


def rows(results, table, method="local", channel="ghi"):
    return results[table].query("method == @method and channel == @channel")


def coefficients(results, method="local", channel="ghi"):
    found = rows(results, "coefficients", method, channel)
    return found[(found.preference == 1) & found.first_day.isna()].set_index("term").value


def by_month(frame):
    return frame.groupby([frame.day.dt.year.rename("year"), frame.day.dt.month.rename("month")])


def test_the_line_is_least_squares_on_monthly_means_and_is_scored_without_its_year(
    plain, eight_years
):
    extraterrestrial, day_length = synthetic_days.sun(eight_years.day, 40)
    months = by_month(eight_years.assign(h0=extraterrestrial, length=day_length)).mean()
    fraction, clearness = months.sunshine / months.length, months.ghi / months.h0
    line = coefficients(plain, "angstrom-fit")[["b", "a"]].tolist()
    assert line == pytest.approx(np.polyfit(fraction, clearness, 1), abs=0.001)
    others = np.polyfit(fraction.drop(2004), clearness.drop(2004), 1)
    expected = np.polyval(others, fraction[2004]) * months.h0[2004]
    found = rows(plain, "residuals", "angstrom-fit").query("year == 2004").estimated
    assert found.tolist() == pytest.approx(expected.tolist(), rel=3e-4)


def test_local_finds_the_curve_and_beats_the_line(plain):
    found = coefficients(plain)[["a", "b", "curvature"]].tolist()
    assert found == pytest.approx([0.18, 0.55, 0.25], abs=0.03)
    rrmse = plain["metrics"].query("channel == 'ghi'").set_index("method").rrmse
    assert rrmse["local"] < 1.3  # the noise alone is 1.1 %
    assert rrmse["local"] < rrmse["angstrom-fit"]


@pytest.mark.parametrize(("year", "factor"), [(2005, 0.7), (2004, 1.1), (2008, 0.8)])
def test_a_years_measurements_do_not_reach_its_own_estimates(
    bench, plain, eight_years, year, factor
):
    changed = eight_years.copy()
    changed.loc[changed.day.dt.year == year, "ghi"] *= factor
    results = run(bench, changed)
    for method in FITTED:
        before, after = (
            rows(each, "estimates", method).set_index("year")[["estimated", "low", "high"]]
            for each in (plain, results)
        )
        np.testing.assert_allclose(after.loc[year], before.loc[year], rtol=1e-12)
        assert not np.allclose(after.drop(year), before.drop(year), rtol=1e-4)


def test_a_single_year_is_scored_in_blocks_that_do_not_leak(bench, eight_years):
    year = eight_years[:365]
    before = run(bench, year, "before")
    assert rows(before, "calibrations").held_out.item() == "blocks"
    after = run(
        bench, year.assign(ghi=year.ghi * np.where(year.day.dt.month == 5, 0.95, 1)), "after"
    )
    same = np.isclose(*(rows(each, "estimates").estimated for each in (before, after)), rtol=1e-12)
    assert (np.flatnonzero(same) + 1).tolist() == [5, 6]


@pytest.mark.parametrize(
    ("days", "channels", "reason"),
    [
        (151, ["sunshine", "ghi"], "5 sound months with ghi and its inputs, where a fit needs 6"),
        (365, ["sunshine"], "lacks measured ghi"),
        (365, ["ghi"], "lacks sunshine"),
    ],
)
def test_too_little_data_gets_a_statement_and_no_fit(bench, eight_years, days, channels, reason):
    results = run(bench, eight_years[["day", *channels]][:days], until="design")
    assert results["calibrations"].fitted.tolist() == [False, False]
    assert results["calibrations"].statement.str.contains(reason).all()
    for table in ("residuals", "coefficients", "filled", "rankings"):
        assert results[table].empty


def test_a_logged_instrument_change_gets_a_level_of_its_own(bench, eight_years):
    changed = eight_years.assign(ghi=eight_years.ghi * np.where(eight_years.day < "2005", 1, 0.9))
    event = {"from": "2005-01-01", "kind": "instrument-change", "channels": ["ghi"]}
    results = run(bench, changed, events=[event])
    assert rows(results, "metrics_by_year").rmbe.abs().max() < 1.2
    eras = rows(results, "coefficients").query("term == 'b'").dropna(subset="first_day")
    assert eras.first_day.dt.year.tolist() == [2001, 2005]
    assert -eras.value.diff().iloc[1] == pytest.approx(0.055, abs=0.015)


def test_an_ageing_sensor_is_followed(bench, eight_years):
    ageing = eight_years.assign(ghi=eight_years.ghi * np.linspace(1.05, 0.95, len(eight_years)))
    results = run(bench, ageing)
    calibration = rows(results, "calibrations").squeeze()
    assert rows(results, "metrics").rrmse.item() < 0.6 * calibration.rrmse_without_drift


def test_gaps_are_filled_and_the_record_extended_with_marked_estimates(bench, eight_years):
    day = eight_years.day
    hidden = (day < "2004") | day.between("2006-07-01", "2006-08-10")
    gappy = eight_years.assign(ghi=eight_years.ghi.mask(hidden))
    gappy.loc[day.between("2002-03-01", "2002-03-31"), "sunshine"] = np.nan
    filled = run(bench, gappy, until="design")["filled"].set_index(["year", "month"])
    truth = by_month(eight_years).ghi.mean().drop((2002, 3))  # with no input, no month
    assert filled.index.tolist() == truth.index.tolist()
    assert filled.origin.value_counts().to_dict() == {"measured": 58, "extended": 35, "filled": 2}
    assert (filled.is_estimate == (filled.origin != "measured")).all()
    measured, estimates = filled[~filled.is_estimate], filled[filled.is_estimate]
    assert measured.mean_daily.tolist() == pytest.approx(truth[measured.index].tolist())
    assert measured.low.isna().all()
    assert truth[estimates.index].between(estimates.low, estimates.high).mean() >= 0.8
    july, august = filled.loc[2006, 7], filled.loc[2006, 8]
    assert (august.days_measured, august.days_estimated) == (21, 10)
    assert august.high - august.low < 0.7 * (july.high - july.low) < 0.05 * july.mean_daily


def test_a_summer_fit_does_not_reach_into_winter(bench, eight_years):
    two = eight_years[:730]
    summer = two.assign(ghi=two.ghi.where(two.day.between("2002-04-01", "2002-09-30")))
    filled = run(bench, summer, until="design")["filled"]
    assert filled.query("year == 2001").month.tolist() == list(range(2, 12))


def test_monthly_totals_are_enough(bench, eight_years):
    totals = by_month(eight_years)[["sunshine", "ghi"]].sum().reset_index()
    results = run(bench, totals)
    metrics = rows(results, "metrics").squeeze()
    assert (metrics.n, rows(results, "coefficients").model.iloc[0]) == (96, "monthly sunshine")
    assert metrics.rrmse < 1.6
    assert results["metrics_by_scale"].empty


def test_cloud_is_used_where_known_without_costing_other_months(bench, eight_years):
    extraterrestrial, day_length = synthetic_days.sun(eight_years.day, 40)
    fraction = eight_years.sunshine / day_length
    thin = fraction * np.random.default_rng(0).uniform(0, 1, 96)[by_month(eight_years).ngroup()]
    veiled = eight_years.assign(
        ghi=eight_years.ghi - 0.1 * thin * extraterrestrial,
        cloud=(1 - fraction + thin).where(eight_years.day >= "2006"),
    )
    results = run(bench, veiled)
    assert coefficients(results)["thin_cloud"] == pytest.approx(-0.1, abs=0.04)
    assert rows(results, "metrics").n.item() == 96
    rrmse = rows(results, "metrics_by_year").set_index("year").rrmse
    assert rrmse.loc[2006:].mean() < 0.7 * rrmse.loc[:2005].mean()


def test_the_polar_night_is_estimated_as_dark(bench):
    arctic = synthetic_days.weather("2001-01-01", "2003-12-31", latitude=79)
    arctic.loc[arctic.day < "2002", "ghi"] = np.nan
    filled = (
        run(bench, arctic, until="design", latitude=79)["filled"]
        .query("year == 2001")
        .set_index("month")
    )
    assert filled.mean_daily[[1, 11, 12]].tolist() == [0, 0, 0]
    assert filled.mean_daily[6] > 15


def test_local_finds_a_planes_sky_and_albedo(bench):
    frame = synthetic.weather("2021-01-01", "2022-12-31")
    frame["gti_south60"] += (0.45 - 0.2) * frame.ghi * 0.25  # an isotropic sky over bright ground
    bench.configure(methods={"chains": ["local", "perez"]})
    bench.add("s", synthetic.settings(), {"data.csv": frame})
    results = bench.run("s", "design")
    found = coefficients(results, channel="gti_south60")
    assert found["albedo"] == pytest.approx(0.25, abs=0.08)
    assert found["towards_isotropic"] == pytest.approx(1, abs=0.3)
    ranking = results["rankings"].query("input_group == 'hourly ghi and dni or dhi'")
    assert ranking.method.tolist() == ["local", "perez"]
    assert ranking.rrmse.iloc[0] < 0.7
    assert ranking.tier.tolist() == [1, 2]


def test_a_logbook_that_excludes_all_sunshine_is_named_as_the_reason(bench, eight_years):
    event = {"from": "2001-01-01", "to": "2001-12-31", "kind": "exclude", "channels": ["sunshine"]}
    results = run(bench, eight_years[:365], events=[event])
    assert rows(results, "calibrations").statement.item().endswith("no valid day of sunshine.")


def test_a_plane_is_extended_from_daily_global_and_then_from_sunshine_alone(bench):
    hours = synthetic.weather("2019-01-01", "2022-12-31")
    day = (hours.stamp - np.timedelta64(1, "m")).dt.normalize().rename("day")
    truth = hours.groupby(day)[["sunshine", "ghi", "gti_south60"]].sum() * [1, 0.0036, 0.0036]
    truth = truth.reset_index()
    known = truth.assign(
        ghi=truth.ghi.where(truth.day >= "2020"),
        gti_south60=truth.gti_south60.where(truth.day >= "2021"),
    )
    site = {key: value for key, value in synthetic.settings().items() if key != "sources"}
    bench.configure(methods={"chains": ["local", *PUBLISHED_CHAINS.values()]})
    results = run(bench, known, until="design", **site)
    filled = results["filled"].query("channel == 'gti_south60' and is_estimate")
    filled = filled.set_index(["year", "month"])
    actual = by_month(truth).gti_south60.mean()[filled.index]
    assert len(filled) == 24
    assert actual.between(filled.low, filled.high).mean() >= 0.8
    for year, chain in PUBLISHED_CHAINS.items():
        published = rows(results, "estimates", chain, "gti_south60").set_index(["year", "month"])
        own, theirs = (
            np.linalg.norm(each[year] - actual[year])
            for each in (filled.mean_daily, published.estimated)
        )
        assert own < theirs
