"""A daily product at a SYNTHETIC station: adapting, filling, and the product as a witness."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

import synthetic_days
from product_tools import rows, with_product


@cache
def truth():
    return synthetic_days.weather("2001-01-01", "2008-12-31")[["day", "ghi"]]


def satellite(seed=1, winter_excess=0.0):
    """A tenth too high, with noise by the day and by the month."""
    days, random = truth(), np.random.default_rng(seed)
    month = pd.factorize(days.day.dt.to_period("M"))[0]
    noise = random.normal(0, 0.04, len(days)) + random.normal(0, 0.01, month[-1] + 1)[month]
    season = winter_excess * np.cos(2 * np.pi * days.day.dt.day_of_year / 365.25)
    return days.assign(ghi=days.ghi * (1.1 + noise + season))


def run(bench, measured, station_id="s", events=(), until="score", **products):
    settings = synthetic_days.settings(measured, events=list(events))
    for name in products:
        settings = with_product(settings, ["ghi"], name)
    files = {f"{name}.csv": frame for name, frame in products.items()}
    bench.configure(methods={"chains": ["local"]})
    bench.add(station_id, settings, {"data.csv": measured} | files)
    return bench.run(station_id, until)


def monthly(frame):
    return frame.groupby([frame.day.dt.year, frame.day.dt.month]).ghi.mean()


def times(frame, factor, since):
    return frame.assign(ghi=frame.ghi * np.where(frame.day >= since, factor, 1))


def test_the_ratio_is_that_of_the_other_years_and_a_seasonal_error_needs_more(bench):
    product = satellite(winter_excess=0.1)
    results = run(bench, truth(), sat=product)
    measured, raw = monthly(truth()), monthly(product)
    scaled = pd.concat(
        raw[[year]] * measured.drop(year).sum() / raw.drop(year).sum() for year in range(2001, 2009)
    )
    by_ratio = 100 * np.sqrt(((scaled - measured) ** 2).mean()) / measured.mean()
    trials = results["adaptations"].set_index("technique")
    assert trials.rrmse["ratio"] == pytest.approx(by_ratio, rel=1e-6)
    assert trials.chosen["regression"]
    assert rows(results, "metrics", "sat-adapted").rrmse.item() < by_ratio / 3
    assert trials.query("trained_on == 'one year'").rrmse.item() < by_ratio / 2
    assert 80 <= rows(results, "calibrations", "sat-adapted").coverage.item() <= 98


def test_quantile_mapping_is_chosen_for_an_error_that_only_it_can_follow(bench):
    """The product is right on dull days and on bright ones, and low in between."""
    above_air = synthetic_days.sun(truth().day, 40)[0]
    bent = np.interp(
        truth().ghi / above_air, [0, 0.4, 0.5, 0.58, 0.6, 1], [0, 0.4, 0.41, 0.43, 0.6, 1]
    )
    trials = run(bench, truth(), sat=truth().assign(ghi=bent * above_air))["adaptations"]
    assert trials.technique[trials.chosen].item() == "quantile mapping"


def test_a_years_measurements_have_no_say_in_its_own_estimates(bench):
    changed = truth().assign(ghi=truth().ghi * np.where(truth().day.dt.year == 2004, 0.97, 1))
    before, after = (
        rows(run(bench, measured, name, sat=satellite()), "estimates", "sat-adapted")
        for name, measured in (("a", truth()), ("b", changed))
    )
    moved = (after.estimated / before.estimated - 1).abs().groupby(before.year).max()
    assert moved[2004] < 1e-4  # only the knots of quantile mapping see the product's whole record
    assert moved.drop(2004).min() > 1e-3


def test_it_fills_and_extends_the_record_as_an_estimate(bench):
    kept = truth().day.between("2004-01-01", "2007-12-31") & (
        truth().day.dt.to_period("M") != "2005-06"
    )
    results = run(bench, truth()[kept], until="design", sat=satellite())
    filled = results["filled"].set_index(["year", "month"])
    assert filled.origin.value_counts().to_dict() == {"extended": 48, "measured": 47, "filled": 1}
    estimated = filled[filled.is_estimate]
    assert (set(estimated.method), len(estimated)) == ({"sat-adapted"}, 49)
    true = monthly(truth())[estimated.index].to_numpy()
    assert estimated.mean_daily.to_numpy() == pytest.approx(true, rel=0.06)
    assert np.mean((estimated.low < true) & (true < estimated.high)) > 0.8
    assert results["monthly"].mean_daily.notna().sum() == 47


def test_sunshine_fills_where_it_is_known_and_the_product_elsewhere(bench):
    days = synthetic_days.weather("2001-01-01", "2008-12-31").query("day >= '2003'")
    days = days.assign(ghi=days.ghi.where(days.day >= "2005"))
    poor = satellite().assign(ghi=lambda own: own.ghi * (1 + 0.1 * np.sin(own.index / 17)))
    filled = run(bench, days, until="design", sat=poor)["filled"].dropna(subset="method")
    by_year = filled.groupby("year").method.agg(set).to_dict()
    assert list(by_year.values()) == [{"sat-adapted"}] * 2 + [{"local"}] * 2


def witnessed(results):
    return results["findings"].query("kind == 'product'")


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_seasons_and_noise_are_no_change(bench, seed):
    assert witnessed(run(bench, truth(), sat=satellite(seed, winter_excess=0.1))).empty


def test_a_step_is_dated_and_blamed_on_neither(bench):
    product = satellite(winter_excess=0.05)
    cases = {
        "sensor": (times(truth(), 0.94, "2005-04"), product),
        "satellite": (truth(), times(product, 1 / 0.94, "2005-04")),
    }
    for name, (measured, sat) in cases.items():
        results = run(bench, measured, name, sat=sat)
        [finding] = witnessed(results).itertuples()
        assert abs((finding.first_day - pd.Timestamp("2005-04")).days) < 62
        assert re.search("steps to about [567] % lower against sat", finding.message)
        assert "cannot tell which" in finding.message
        assert (finding.effect, pd.isna(finding.suggestion)) == ("none", True)
        assert not results["findings"].duplicated(["finding_id", "channel"]).any()


def test_a_drift(bench):
    ageing = truth().assign(ghi=truth().ghi * np.linspace(1, 0.92, len(truth())))
    [message] = witnessed(run(bench, ageing, sat=satellite())).message
    assert re.search("drifts to about [789] % lower", message)


def test_two_products_give_one_finding_that_says_what_each_shows(bench):
    one, other = satellite(1), satellite(2)
    [both] = witnessed(run(bench, times(truth(), 0.94, "2005-04"), "a", p=one, q=other)).message
    assert "against p and q. That points to the instrument" in both
    [single] = witnessed(run(bench, truth(), "b", p=times(one, 0.94, "2005-04"), q=other)).message
    assert "higher against p." in single
    assert "does not show against q" in single


def test_a_logged_change_is_no_warning(bench):
    event = {"from": "2005-04-01", "kind": "instrument-change", "channels": ["ghi"]}
    results = run(bench, times(truth(), 0.94, "2005-04"), events=[event], sat=satellite())
    assert witnessed(results).severity.tolist() == ["info"]
    assert rows(results, "metrics", "sat-adapted").rrmse.item() < 1.5


def test_a_products_code_for_missing_is_left_out(bench):
    product = satellite()
    product.loc[100:400, "ghi"] = 999
    results = run(bench, truth(), sat=product)
    assert witnessed(results).severity.tolist() == ["warning"]
    assert rows(results, "metrics", "sat").rmbe.item() == pytest.approx(10, abs=0.5)
