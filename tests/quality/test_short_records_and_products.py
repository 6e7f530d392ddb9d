"""Whatever feeds the answer has its clock and unit tested. The records are SYNTHETIC."""

import pandas as pd
import pytest

import faulty
import synthetic
import synthetic_days
from faulty import alarms, screened
from product_tools import only_product, with_product


@pytest.fixture(autouse=True)
def few_methods(bench):
    bench.configure(methods={"chains": ["rietveld"]})


def test_forty_days_in_another_unit_are_found_in_a_record_of_sixty(bench):
    hours = faulty.hours("2021-05-01", "2021-06-30")
    hours.loc[hours.stamp <= "2021-06-10", "ghi"] /= 3.6
    assert alarms(screened(bench, hours, ["ghi"])) == [("unit", "ghi", "2021-05-01", "2021-06-09")]


@pytest.mark.parametrize(
    ("kind", "spoil"),
    [
        ("unit", lambda hours: hours.assign(ghi=10 * hours.ghi)),
        ("clock-shift", lambda hours: hours.assign(stamp=hours.stamp + pd.Timedelta("2h"))),
    ],
)
def test_two_days_are_enough(bench, kind, spoil):
    hours = spoil(faulty.hours("2021-05-01", "2021-05-02"))
    assert kind in {kind for kind, *_ in alarms(screened(bench, hours, ["ghi"]))}


@pytest.mark.parametrize(("factor", "until"), [(0.001, "2021-07-02"), (1000, "2021-05-02")])
def test_values_out_of_scale_do_not_make_a_long_record_a_short_one(bench, factor, until):
    hours = faulty.hours("2021-05-01", "2021-06-30")
    one_day = hours.stamp.dt.strftime("%m-%d") == "05-20"
    hours["ghi"] = hours.ghi.mask(one_day, hours.ghi.shift(1))
    hours.loc[hours.stamp < until, "ghi"] *= factor
    assert "clock-shift" not in {kind for kind, *_ in alarms(screened(bench, hours, ["ghi"]))}


def test_daily_means_taken_for_monthly_sums_give_no_answer(bench):
    days = synthetic_days.weather("2011-01-01", "2012-12-31")
    means = days.groupby(days.day.dt.strftime("%Y-%m"))[["sunshine", "ghi"]].mean().reset_index()
    results = synthetic_days.run(bench, means, until="design")
    assert {channel for kind, channel, *_ in alarms(results) if kind == "unit"} == {
        "ghi",
        "sunshine",
    }
    assert results["recommended"].empty


def test_a_foggy_coasts_winter_is_weather(bench):
    """Lima's sunshine is about a tenth of the possible from June to September."""
    days = synthetic_days.weather("2011-01-01", "2012-12-31", latitude=-12).drop(columns="ghi")
    days.loc[days.day.dt.month.between(6, 9), "sunshine"] *= 0.18
    sums = days.groupby(days.day.dt.strftime("%Y-%m"))[["sunshine"]].sum().reset_index()
    assert alarms(synthetic_days.run(bench, sums, until="screen", latitude=-12)) == []


def test_a_product_in_a_wrong_unit_stays_out_of_the_long_term_value(bench):
    measured = synthetic_days.weather("2011-01-01", "2012-12-31")[["day", "ghi"]]
    product = synthetic_days.weather("2003-01-01", "2005-12-31").eval("ghi = ghi / 3.6")
    settings = with_product(synthetic_days.settings(measured), ["ghi"])
    bench.add("s", settings, {"data.csv": measured, "sat.csv": product})
    results = bench.run("s", "design")
    [finding] = results["findings"].query("severity == 'error'").itertuples()
    assert finding.kind == "product" and "times too low" in finding.message
    year = results["long_term"].query("channel == 'ghi' and month.isna()")
    assert year.p50.item() == pytest.approx(measured.ghi.mean(), rel=0.002)


def test_a_product_half_an_hour_early_turns_no_plane_to_the_east(bench):
    hours = synthetic.weather("2021-03-01", "2021-04-30")
    early = hours.assign(stamp=hours.stamp - pd.Timedelta("30min"))
    bench.add("s", only_product(synthetic.settings(["ghi"]), ["ghi"]), {"sat.csv": early})
    results = bench.run("s", "design")
    assert "30 minutes behind the sun" in " ".join(results["findings"].message)
    best = results["best_orientations"].query("route == 'recommended'")
    assert len(best) and set(best.azimuth) == {180}
