"""Sound SYNTHETIC data stay, the right channel is blamed, and advice mends what it is given for."""

import numpy as np
import pandas as pd
import pytest
import yaml

import faulty
import synthetic
import synthetic_days
from faulty import alarms, screened


def daily(bench, frame, until="screen", **changes):
    return synthetic_days.run(bench, frame, until=until, **changes)


def by_month(frame):
    keys = [frame.day.dt.year.rename("year"), frame.day.dt.month.rename("month")]
    return frame.groupby(keys)[[name for name in frame if name != "day"]].sum().reset_index()


def only(results, kind):
    [row] = results["findings"].query("kind == @kind").drop_duplicates("finding_id").itertuples()
    return row


@pytest.mark.parametrize("rows", [lambda frame: frame, by_month])
def test_dull_winters_of_sunshine_are_weather(bench, rows):
    frame = synthetic_days.weather("2001-01-01", "2010-12-31", 60).drop(columns="ghi")
    frame.loc[frame.day.dt.month.isin([11, 12, 1, 2]), "sunshine"] *= 0.15
    assert alarms(daily(bench, rows(frame), latitude=60)) == []


@pytest.mark.parametrize("rows", [lambda frame: frame, by_month])
def test_sunshine_alone_that_is_never_bright_has_a_wrong_unit(bench, rows):
    frame = synthetic_days.weather("2001-01-01", "2003-12-31").drop(columns="ghi")
    found = alarms(daily(bench, rows(frame.assign(sunshine=frame.sunshine / 60))))
    assert found == [("unit", "sunshine", "2001-01-01", "2003-12-31")]


@pytest.mark.parametrize(
    ("error", "remedy"), [(0.1, 10), (1 / 3.6, 3.6), (100, 0.01), (1 / 6, None)]
)
def test_a_factor_is_offered_only_if_a_known_one_mends_the_data(bench, error, remedy):
    frame = synthetic_days.weather("2001-01-01", "2003-12-31")
    frame.loc[frame.day.between("2002-05-01", "2002-08-31"), "ghi"] *= error
    [entry] = yaml.safe_load(only(daily(bench, frame), "unit").suggestion)
    assert entry.get("factor") == pytest.approx(remedy)
    assert {kind for kind, *_ in alarms(daily(bench, frame, events=[entry]))} == set()


@pytest.mark.parametrize("rows", [lambda frame: frame, by_month])
@pytest.mark.parametrize(("latitude", "longitude"), [(-49.5, 8.5), (8.5, 49.5)])
def test_a_slip_in_the_coordinates_is_one_finding(bench, rows, latitude, longitude):
    frame = rows(synthetic_days.weather("2001-01-01", "2002-12-31", 49.5))
    results = daily(bench, frame, "gate", latitude=latitude, longitude=longitude)
    assert alarms(results) == [("site", "sunshine+ghi", "2001-01-01", "2002-12-31")]
    assert set(results["monthly"].status) == {"excluded"}
    suggested = yaml.safe_load(only(results, "site").suggestion)
    assert suggested == {"latitude": 49.5, "longitude": 8.5}


def test_a_latitude_that_no_slip_explains_gets_no_suggestion(bench):
    frame = synthetic_days.weather("2001-01-01", "2002-12-31", 49.5)
    found = only(daily(bench, frame, latitude=4.95, longitude=120), "site")
    assert "near 50°" in found.message
    assert pd.isna(found.suggestion)


@pytest.mark.parametrize("wrong", [{"latitude": -43.8}, {"longitude": -23.9}])
def test_a_week_of_hours_tells_a_wrong_sign(bench, wrong):
    true = {"latitude": 43.8, "longitude": 23.9}  # the same local times, eight zones to the west
    settings = synthetic.settings(["ghi"], utc_offset=1, **true | wrong)
    settings["sources"][0]["time"]["zone"] = "+01:00"
    bench.add("s", settings, {"data.csv": faulty.hours("2021-06-01", "2021-06-07")})
    results = bench.run("s", "screen")
    assert [kind for kind, *_ in alarms(results)] == ["site"]
    assert yaml.safe_load(only(results, "site").suggestion) == true


def test_one_low_monthly_total_may_be_a_part_sum_and_gets_no_factor(bench):
    frame = synthetic_days.weather("2001-01-01", "2003-12-31")
    frame.loc[frame.day.between("2002-05-01", "2002-05-31"), "ghi"] /= 3.6
    [entry] = yaml.safe_load(only(daily(bench, by_month(frame)), "unit").suggestion)
    assert entry["kind"] == "exclude"


def test_a_year_of_monthly_totals_in_kwh_gets_its_factor(bench):
    frame = synthetic_days.weather("2001-01-01", "2005-12-31")
    frame.loc[frame.day.between("2003-01-01", "2003-12-31"), "ghi"] /= 3.6
    [entry] = yaml.safe_load(only(daily(bench, by_month(frame)), "unit").suggestion)
    assert (entry["kind"], entry.get("factor")) == ("scale", 3.6)


def test_a_wrong_unit_in_one_winter_month_is_no_wrong_site(bench):
    frame = synthetic_days.weather("2001-12-01", "2002-01-31", 49.5).drop(columns="sunshine")
    found = alarms(daily(bench, frame.assign(ghi=frame.ghi * 3.6), latitude=49.5))
    assert [kind for kind, *_ in found] == ["unit"]


def dead_in_dull_hours():
    frame = faulty.hours("2021-06-01", "2021-06-30")
    dull = frame.groupby(frame.stamp.dt.date).sunshine.transform("sum") < 4
    frame.loc[dull, "sunshine"] = 0
    frame.loc[dull, "ghi"] *= 0.7
    truth = frame.sunshine.sum() / 30, frame.ghi.sum() * 0.0036 / 30
    frame.loc[dull & frame.stamp.dt.hour.between(9, 11), "ghi"] = 0
    return frame, truth


def test_zeros_in_global_take_no_sunshine_and_make_their_month_suspect(bench):
    frame, (sunshine, ghi) = dead_in_dull_hours()
    results = screened(bench, frame, ["sunshine", "ghi"], "gate")
    months = results["monthly"].set_index("channel")
    assert months.mean_daily.sunshine == pytest.approx(sunshine)
    assert months.status.to_dict() == {"sunshine": "complete", "ghi": "suspect"}
    as_read = frame.ghi.sum() * 0.0036 / 30
    assert months.mean_before_screening.ghi == pytest.approx(as_read)
    assert months.screening_shift.ghi == pytest.approx(100 * (months.mean_daily.ghi / as_read - 1))
    bias = 100 * (months.mean_daily.ghi / ghi - 1)
    said = float(only(results, "mean-shift").message.split("about ")[1].split("%")[0])
    assert said == pytest.approx(bias, rel=0.3)


def test_losing_typical_days_is_told_but_keeps_the_month(bench):
    frame = synthetic_days.weather("2001-06-01", "2001-06-30")
    frame.loc[(frame.ghi - frame.ghi.mean()).abs().nsmallest(2).index, "ghi"] = 999
    results = daily(bench, frame, "gate")
    assert results["monthly"].query("channel == 'ghi'").status.item() == "partial"
    assert "weather like the rest" in only(results, "mean-shift").message


def test_ten_days_of_possible_sunshine_do_not_convict_global(bench):
    frame = synthetic_days.weather("2001-01-01", "2001-03-31")
    inside = frame.day.between("2001-01-11", "2001-01-20")
    frame.loc[inside, "sunshine"] = synthetic_days.sun(frame.day[inside], 40)[1].round(1)
    assert alarms(daily(bench, frame)) == [("day-length", "sunshine", "2001-01-11", "2001-01-20")]


def test_channels_that_do_not_close_are_all_kept(bench):
    frame = faulty.hours("2021-06-01", "2021-06-30")
    frame.loc[synthetic.on_days(frame, "2021-06-10", "2021-06-11"), "ghi"] *= 1.15
    results = screened(bench, frame, ["ghi", "dni", "dhi"], "score")
    assert only(results, "closure").effect == "flagged"
    assert set(results["monthly"].status) == {"complete"}
    assert set(results["metrics_by_scale"].query("scale == 'daily'").n) == {28}


def test_one_column_of_a_logger_has_no_clock_of_its_own(bench):
    frame = faulty.hours("2021-01-01", "2021-03-31")
    inside = synthetic.on_days(frame, "2021-02-01", "2021-02-12")
    frame.loc[inside, "gti_south60"] = frame.gti_south60.shift(1)[inside]
    found = alarms(screened(bench, frame, faulty.RADIATION))
    assert "clock-shift" not in {kind for kind, *_ in found}


def test_a_sensor_that_also_fails_in_spring_had_no_snow_in_winter(bench):
    frame = faulty.hours("2021-01-01", "2021-05-31", 38.5)
    for days in (("2021-02-28", "2021-03-03"), ("2021-04-20", "2021-04-23")):
        frame.loc[synthetic.on_days(frame, *days), "gti_south60"] *= 0.2
    found = alarms(screened(bench, frame, faulty.RADIATION, latitude=38.5))
    assert [kind for kind, *_ in found] == ["disagreement"] * 2


def test_a_day_with_all_of_the_extraterrestrial_total_is_left_out(bench):
    frame = synthetic_days.weather("2001-12-01", "2002-01-31", 52.5)
    frame.loc[frame.day == "2002-01-02", ["ghi", "sunshine"]] = 6.5, 0
    results = daily(bench, frame, "gate", latitude=52.5)
    assert alarms(results)[0] == ("rare", "ghi", "2002-01-02", "2002-01-02")
    assert results["daily"].query("not valid").channel.tolist() == ["ghi"]


def test_an_outage_of_mornings_says_what_the_days_hold(bench):
    frame = faulty.hours("2021-06-01", "2021-06-30")
    frame = frame[
        ~(synthetic.on_days(frame, "2021-06-10", "2021-06-16") & (frame.stamp.dt.hour < 9))
    ]
    found = only(screened(bench, frame, ["ghi"]), "outage")
    assert "Parts of the day are missing" in found.message
    assert 75 < int(found.evidence.split("cover ")[1][:2]) < 90
    assert pd.isna(found.suggestion)


def measured_looking(first_day, last_day):
    frame = synthetic_days.weather(first_day, last_day)
    top, length = synthetic_days.sun(frame.day, 40)
    frame.ghi += top * np.random.default_rng(3).normal(0, 0.035, len(frame)).clip(-0.1, 0.08)
    return frame, top, length


def test_calculated_years_are_circular_and_stay_out_of_the_scores(bench):
    frame, top, length = measured_looking("2001-01-01", "2006-12-31")
    early = frame.day < "2003-08-01"
    frame.loc[early, "ghi"] = ((0.2 + 0.55 * frame.sunshine / length) * top).round(1)
    results = daily(bench, frame, "score")
    found = only(results, "computed")
    assert (found.channel, found.first_day) == ("ghi", pd.Timestamp("2001-01-01"))
    assert abs(found.last_day - pd.Timestamp("2003-07-31")).days <= 3
    residuals = results["residuals"].query("method == 'fao56'")
    assert residuals.circular.groupby(residuals.year).sum().tolist() == [12, 12, 7, 0, 0, 0]
    scores = results["metrics"].query("method in ('fao56', 'local')")
    assert scores[["n", "circular"]].values.tolist() == [[41, False]] * 2


def test_a_record_calculated_throughout_is_scored_as_circular(bench):
    frame, top, length = measured_looking("2001-01-01", "2002-12-31")
    frame["sunshine"] = (length * (frame.ghi / top - 0.3).clip(0) / 0.55).round(1)
    results = daily(bench, frame, "score")
    assert alarms(results) == [("computed", "sunshine", "2001-01-01", "2002-12-31")]
    assert results["metrics"].query("method == 'fao56'").circular.item()


def test_a_desert_is_not_calculated(bench):
    frame, top, length = measured_looking("2001-01-01", "2003-12-31")
    clear = np.random.default_rng(5).random(len(frame)) < 0.8
    frame.loc[clear, "sunshine"], frame.loc[clear, "ghi"] = 0.92 * length[clear], 0.72 * top[clear]
    assert alarms(daily(bench, frame)) == []
