"""Statistics against scipy and figures worked by hand; breakdowns against pandas."""

import numpy as np
import pytest
from scipy import stats

import synthetic
import synthetic_days
from heliocheck.scoring.statistics import error_statistics


def test_a_small_case_worked_by_hand():
    found = error_statistics(np.array([2.0, 4, 6, 8]), np.array([3.0, 4, 4, 9]))
    expected = {
        "n": 4,
        "mbe": 0,
        "mae": 1,
        "rmse": 1.5**0.5,
        "rmae": 20,
        "rrmse": 20 * 1.5**0.5,
        "max_error": -2,
        "worst": 2,
        "nse": 1 - 6 / 20,
        "willmott": 1 - 6 / 82,
        "u95": 1.96 * 3**0.5,
    }
    assert {name: found[name].item() for name in expected} == pytest.approx(expected)
    assert np.isnan(found["rksi"])


def test_each_group_agrees_with_scipy():
    random = np.random.default_rng(0)
    label = np.repeat([0, 1], [40, 60])
    measured = random.uniform(5, 25, 100)
    estimated = 0.9 * measured + random.normal(2, 1, 100)
    found = error_statistics(measured, estimated, label)
    for group in (0, 1):
        x, y = measured[label == group], estimated[label == group]
        line, area = stats.linregress(x, y), stats.wasserstein_distance(x, y)
        expected = {
            "r2": line.rvalue**2,
            "slope": line.slope,
            "intercept": line.intercept,
            "t_stat": abs(stats.ttest_rel(y, x).statistic),
            "ksi": area,
            "rksi": 100 * area / (1.63 / len(x) ** 0.5 * np.ptp([x, y])),
            "rmbe": 100 * (y.sum() / x.sum() - 1),
        }
        assert {name: found[name][group] for name in expected} == pytest.approx(expected)


def test_what_one_dark_month_cannot_give_is_undefined():
    found = error_statistics(np.zeros(1), np.ones(1))
    assert found["rmse"] == 1
    assert np.isnan([found[name] for name in ("rrmse", "r2", "nse", "t_stat", "u95")]).all()


def test_breakdowns_by_season_year_and_day(bench):
    frame = synthetic_days.weather("2001-01-01", "2002-12-31")
    bench.configure(methods={"chains": ["fao56"]})
    results = synthetic_days.run(bench, frame)
    months = results["residuals"]
    seasons = results["metrics_by_season"].set_index("season")
    winter = months[months.month.isin([12, 1, 2])]
    assert (seasons.n["DJF"], seasons.mbe["DJF"]) == (6, pytest.approx(winter.residual.mean()))
    years = results["metrics_by_year"].set_index("year").mbe
    assert years.to_dict() == pytest.approx(months.groupby("year").residual.mean().to_dict())
    worst, metrics = months.loc[months.residual.abs().idxmax()], results["metrics"].squeeze()
    assert (metrics.max_error_year, metrics.max_error_month) == (worst.year, worst.month)
    extraterrestrial, day_length = synthetic_days.sun(frame.day, 40)
    error = (0.25 + 0.5 * frame.sunshine / day_length) * extraterrestrial - frame.ghi
    daily = results["metrics_by_scale"].squeeze()
    assert (daily.scale, daily.n) == ("daily", 730)
    assert daily.rmse == pytest.approx(np.sqrt((error**2).mean()), rel=1e-3)


def test_hourly_metrics_count_daylight_and_a_missing_measurement_joins_two_steps(bench):
    frame = synthetic.weather("2021-06-01", "2021-06-30")
    frame["gti_south60"] *= 1.04
    bench.configure(methods={"chains": ["isotropic", "fao56+liu-jordan+klein"]})
    bench.add("s", synthetic.settings(), {"data.csv": frame})
    hourly = bench.run("s")["metrics_by_scale"].query("scale == 'hourly'").squeeze()
    assert hourly.n == pytest.approx((frame.ghi > 0).sum(), abs=30)
    assert hourly.rmbe == pytest.approx(100 / 1.04 - 100, abs=0.3)
    bench.add("s", synthetic.settings(["sunshine", "ghi", "gti_south60"]))
    assert bench.run("s")["step_metrics"].step.tolist() == ["sunshine", "split+tilt"]
