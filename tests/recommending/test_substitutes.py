"""An estimate displaces a doubted measurement only as far as the finding explains."""

import numpy as np
import pandas as pd
import pytest

import synthetic_days
from heliocheck.quality import diagnosis
from heliocheck.quality.findings import Finding, first_and_last_day
from heliocheck.recommending.by_month import departures_in
from heliocheck.recommending.series import MonthlySeries
from heliocheck.recommending.substitutes import Measurement, measured_or_substitute
from shared_data import SHARED_DATA, needs_shared_data


def chosen(estimate, half_width, correction):
    """For a suspect month that reads 10 ± 0.2, and is taken to be good to ± 2."""

    def one(value):
        return np.array([value], float)

    measured = MonthlySeries.of(one(10), one(2), "measured", "measured", provisional=True)
    substitute = MonthlySeries.of(one(estimate), one(half_width), "published", "rietveld")
    found = measured_or_substitute(
        Measurement(measured, one(10), one(0.2), one(correction)), substitute
    )
    ends = found.value - found.below, found.value + found.above
    return found.origin.item(), found.provisional.item(), *(end.item() for end in ends)


@pytest.mark.parametrize(
    ("estimate", "half_width", "correction"), [(10.5, 1, np.nan), (12.5, 1, 0.15), (8, 0.5, -0.2)]
)
def test_an_estimate_that_agrees_or_is_explained_takes_the_place(estimate, half_width, correction):
    interval = pytest.approx(estimate - half_width), pytest.approx(estimate + half_width)
    assert chosen(estimate, half_width, correction) == ("published", False, *interval)


@pytest.mark.parametrize(
    ("estimate", "correction", "origin"),
    [(8, np.nan, "published"), (8, 0.15, "measured"), (15, 0.1, "published")],
)
def test_an_unexplained_disagreement_is_provisional_and_holds_both(estimate, correction, origin):
    found, provisional, low, high = chosen(estimate, 1, correction)
    assert (found, provisional) == (origin, True)
    assert low <= min(10 - 0.2, estimate - 1) + 1e-9 and high >= max(10 + 0.2, estimate + 1) - 1e-9


def test_a_small_known_fault_is_nearer_the_truth_than_a_rough_estimate():
    assert chosen(10.5, 1.3, 0.03)[:2] == ("measured", True)


def test_a_formula_that_displaces_calculated_values_is_checked_against_them(bench):
    days = synthetic_days.weather("2001-01-01", "2001-12-31").eval("sunshine = 0.6 * sunshine")
    settings = synthetic_days.settings(days)
    settings["sources"][0]["channels"]["ghi"]["computed_from"] = "sunshine"
    bench.configure(methods={"chains": ["rietveld"]})
    bench.add("s", settings, {"data.csv": days})
    rows = bench.run("s", "design")["recommended"].query("channel == 'ghi'").set_index("month")
    assert set(rows.origin) == {"published"} and rows.provisional.all()
    assert days.ghi.groupby(days.day.dt.month).mean().between(rows.low, rows.high).all()


def test_a_departure_is_sized_from_the_stations_usual_level_and_not_its_climate():
    """A dull site, at 0.88 of its neighbours, whose pyranometer reads a tenth high in March."""
    months = pd.DataFrame({"year": 1991, "month": range(1, 13)})
    ratio = months.assign(series="ghi/sunshine", level=np.where(months.month == 3, 1.1, 1))
    levels = pd.concat([months.assign(series="ghi", level=0.88), ratio])
    finding = {"channel": "ghi", "first_day": "1991-03-01", "last_day": "1991-03-31"}
    tables = {"findings": pd.DataFrame([finding | {"severity": "warning"}])}
    found = departures_in(tables | {"network_levels": levels})
    assert found.correction.item() == pytest.approx(1 / 1.1 - 1)


def share_held(bench, monkeypatch, random, add_station):
    """Doubts a third of a sound record's months, and counts those whose interval holds them."""
    doubted = []

    def false_alarms(case):
        for month in case.calendar.months[random.random(len(case.calendar.months)) < 1 / 3]:
            correction = random.choice([None, random.uniform(-0.15, 0.15)])
            doubted.append((month.item().year, month.item().month))
            days = first_and_last_day(month[None])
            yield Finding(
                "shading", ("ghi",), *days, "warning", "", "suspect", correction=correction
            )

    monkeypatch.setattr(diagnosis, "DETECTORS", (false_alarms,))
    add_station()
    results = bench.run("s", "design")
    truth = results["monthly"].query("channel == 'ghi' and days_valid == days_expected")
    rows = truth.merge(results["recommended"]).set_index(["year", "month"])
    rows = rows[rows.index.isin(doubted)]
    assert len(rows) > 40 and set(rows.status) == {"suspect"}
    assert (rows.origin != "measured").mean() > 0.4
    return rows.mean_daily.between(rows.low, rows.high).mean()


@pytest.mark.parametrize(
    ("seed", "sunshine_seen", "chain"), [(1, 1, "local"), (2, 1, "rietveld"), (3, 0.7, "rietveld")]
)
def test_intervals_hold_sound_months_that_are_doubted_at_random(
    bench, monkeypatch, seed, sunshine_seen, chain
):
    """In the last case hills hide the sun from a SYNTHETIC recorder, and the formula is far off."""
    days = synthetic_days.weather("2001-01-01", "2015-12-31")
    days["sunshine"] *= sunshine_seen
    bench.configure(methods={"chains": [chain]})

    def add():
        bench.add("s", synthetic_days.settings(days), {"data.csv": days})

    assert share_held(bench, monkeypatch, np.random.default_rng(seed), add) >= 0.9


@needs_shared_data
def test_they_hold_at_valentia_where_the_formula_for_sunshine_does_worst(bench, monkeypatch):
    from faults_stations import real_stations

    bench.configure(methods={"chains": ["rietveld"]})

    def add():
        bench.add("s", real_stations(SHARED_DATA)["valentia"])

    assert share_held(bench, monkeypatch, np.random.default_rng(4), add) >= 0.9
