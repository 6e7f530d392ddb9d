"""Values that cover only a part of their period, and the day's length given as sunshine."""

import numpy as np
import pandas as pd
import pytest

import synthetic


def judged(bench, files, channels, **time):
    source = {"files": ["*.csv"], "time": {"column": "date", **time}, "channels": channels}
    bench.add("s", synthetic.settings(sources=[source]), files)
    return bench.run("s", until="gate")


def test_a_sum_is_the_mean_of_its_own_days(bench):
    counts = {4: 30, 5: 28, 6: 22, 7: 5, 8: 10}
    rows = "".join(f"2020-{month:02},{18 * days},{days},ok\n" for month, days in counts.items())
    files = {
        "a.csv": f"date,g,n,q\n{rows}2020-09,400,30,I\n",
        "b.csv": "date,g,n,q\n2020-08,527,31,ok\n",  # a later download, with the whole month
    }
    flag = {"column": "q", "incomplete": ["I"]}
    results = judged(
        bench, files, {"ghi": {"column": "g", "unit": "MJ/m2", "days": "n", "flag": flag}}
    )
    monthly = results["monthly"]
    assert monthly.mean_daily[:5].tolist() == pytest.approx([18, 18, 18, 18, 17])
    assert monthly.days_valid[:5].tolist() == [30, 28, 22, 5, 31]
    assert " ".join(monthly.status) == "complete partial suspect excluded complete suspect"
    assert results["observations"].sort_values("start_utc").days_lacking.tolist()[:4] == [
        0,
        3,
        8,
        26,
    ]
    assert "does not say how many days" in monthly.reason[5]


def test_an_incomplete_day_is_lost_and_a_week_in_two_months_completes_neither(bench):
    days = pd.date_range("2020-06-01", "2020-07-31").strftime("%F")
    frame = pd.DataFrame({"date": days, "g": 15 + np.arange(61) % 7, "g_flag": "good"})
    frame.loc[3, "g_flag"] = "incomplete"
    ghi = {"ghi": {"column": "g", "unit": "MJ/m2"}}
    monthly = judged(bench, {"a.csv": frame}, ghi)["monthly"]
    assert (monthly.status.tolist(), monthly.days_valid.tolist()) == (
        ["partial", "complete"],
        [29, 31],
    )
    weeks = pd.DataFrame({"date": days[::7], "g": 120 + np.arange(9)})
    assert judged(bench, {"a.csv": weeks}, ghi, step="7d")["monthly"].status[0] == "partial"


def test_a_day_within_jmas_tolerance_counts_but_completes_no_month(bench):
    rows = "".join(f"2020/6/{day},{15 + day % 7},{5 if day == 4 else 8}\n" for day in range(1, 31))
    text = f"年月日,全天日射量(MJ/㎡),全天日射量(MJ/㎡)\n,,品質情報\n{rows}"
    bench.add("s", synthetic.settings(sources=[{"files": "a.csv"}]), {"a.csv": text})
    month = bench.run("s", until="gate")["monthly"].iloc[0]
    assert (month.status, month.days_valid) == ("partial", 30)


@pytest.mark.parametrize(("short_h", "rejected"), [(0, True), (0.3, False)])
def test_the_days_length_is_no_sunshine_but_a_cloudless_desert_is(bench, short_h, rejected):
    days = pd.date_range("2020-01-01", "2020-12-31")
    declination = 0.409 * np.sin(2 * np.pi * days.day_of_year / 365 - 1.39)  # FAO-56, equation 24
    length_h = 24 / np.pi * np.arccos(-np.tan(np.radians(synthetic.LATITUDE)) * np.tan(declination))
    frame = pd.DataFrame({"date": days, "s": np.round(length_h - short_h, 2)})
    results = judged(bench, {"a.csv": frame}, {"sunshine": {"column": "s", "unit": "h"}})
    assert ("day-length" in set(results["findings"].kind)) == rejected
    assert results["monthly"].days_valid.sum() == (0 if rejected else 366)
