"""P50 and P90 of SYNTHETIC monthly totals, worked out again with scipy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import synthetic_days


def long_term(bench, shares, months=range(1, 13), **changes):
    """Each year is one and the same year, times its share."""
    days = pd.date_range("2001-01-01", "2001-12-31")
    usual = pd.Series(0.5 * synthetic_days.sun(days, 40)[0]).groupby(days.month).mean()
    rows = [
        (f"{year}-{month:02}", share * usual[month] * pd.Period(f"{year}-{month}").days_in_month)
        for year, share in enumerate(shares, 2001)
        for month in months
    ]
    frame = pd.DataFrame(rows, columns=["month", "ghi"])
    bench.configure(methods={"chains": ["fao56"]})
    found = synthetic_days.run(bench, frame, until="design", **changes)["long_term"]
    return found.set_index(found.month.fillna(0)), usual, usual[days.month].mean()


@pytest.mark.parametrize("uncertainty", [0, 5])
def test_p90_holds_the_spread_and_an_error_that_does_not_average_out(bench, uncertainty):
    shares = np.tile([0.96, 1.0, 1.04, 1.02, 0.98], 4)
    found, by_month, by_year = long_term(bench, shares, uncertainty={"ghi": uncertainty})
    new_year = stats.t.ppf(0.9, 19) * shares.std(ddof=1) * np.sqrt(1 + 1 / 20)
    own_error = stats.norm.ppf(0.9) / stats.norm.ppf(0.95) * uncertainty / 100
    p50 = np.array([by_year, *by_month])
    assert found.p50.tolist() == pytest.approx(p50, rel=1e-3)
    assert found.p90.tolist() == pytest.approx(p50 * (1 - np.hypot(new_year, own_error)), rel=1e-3)
    of_the_mean = np.hypot(stats.t.ppf(0.95, 19) * stats.sem(shares), uncertainty / 100)
    assert found.high[0] / found.p50[0] - 1 == pytest.approx(of_the_mean, rel=1e-3)
    assert {*found.years} == {20} and found.note.isna().all()


def test_a_short_record_says_so(bench):
    two = long_term(bench, [1.0, 1.02])[0]
    assert two.p90.isna().all() and "too short" in two.note[0]
    four = long_term(bench, [1.0, 1.02, 0.97, 1.0])[0]
    assert four.p90.notna().all() and "4 years is short" in four.note[0]


def test_a_change_of_level_is_told(bench):
    shares = np.tile([0.99, 1.01], 6) * np.repeat([1, 1.06], 6)
    assert "from 2007 on it is 6 % higher" in long_term(bench, shares)[0].note[0]


def test_a_year_that_lacks_a_month_has_no_value(bench):
    assert long_term(bench, [1.0], months=range(1, 12))[0].month.tolist() == [*range(1, 12)]
