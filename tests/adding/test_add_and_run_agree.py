"""What `add` doubts is a finding of the run, and its refusals name a way on. Data are SYNTHETIC."""

import pandas as pd
import pytest

import synthetic
from adding_tools import hours
from heliocheck.errors import HeliocheckError

GIVEN = {"zone": "+09:00", "label": "end", "units": {"ghi": "W/m2"}}


def warned_by_the_run(adder):
    findings = adder.bench.run("roof", "screen")["findings"]
    return findings.query("severity != 'info' and kind != 'outage'")


@pytest.mark.parametrize("minutes", [0, 10, -20, 30, 60])
def test_they_agree_about_the_clock(adder, minutes):
    rows = synthetic.weather("2021-03-10", "2021-04-09", step_min=10)[["stamp", "ghi"]]
    adder.add(rows.assign(stamp=rows.stamp + pd.Timedelta(minutes=minutes)), **GIVEN)
    found = warned_by_the_run(adder)
    assert ("agrees with the sun" in adder.printed) == found.empty
    assert all(message in adder.printed for message in found.message)
    if abs(minutes) != 20:  # which is at the edge of what the sun shows
        assert found.empty == (abs(minutes) < 20)


def test_they_agree_about_a_unit_that_changes(adder):
    rows = synthetic.weather("2021-05-01", "2021-06-30")[["stamp", "ghi"]]
    rows.loc[rows.stamp > "2021-06-10", "ghi"] *= 3.6
    adder.add(rows, **GIVEN)
    [message] = warned_by_the_run(adder).query("kind == 'unit'").message
    assert f"WARNING: 10 to 30 June 2021: {message}" in adder.printed


def test_a_doubt_that_only_add_can_see_stays_until_it_is_deleted(adder):
    rows = hours()[["stamp", "sunshine"]]
    late = rows.assign(stamp=rows.stamp + pd.Timedelta("1h"))
    source = adder.add(late, **GIVEN | {"units": {"sunshine": "h"}})
    [doubt] = source.doubts
    assert "min after the sun's" in doubt and f"WARNING: {doubt}" in adder.printed
    assert doubt in warned_by_the_run(adder).query("kind == 'doubt'").message.item()

    path = adder.project.station_file("roof")
    path.write_text("".join(line for line in path.open() if "doubts:" not in line))
    assert "doubt" not in set(warned_by_the_run(adder).kind)


def test_a_file_that_states_another_place_is_a_finding(adder):
    table = hours()[["stamp", "ghi"]].to_csv(index=False)
    adder.add("Latitude: 45.4\nLongitude: 141.7\n" + table, **GIVEN)
    assert "45.4" in warned_by_the_run(adder).query("kind == 'doubt'").message.item()


def test_an_unread_column_that_may_count_the_days_measured_is_a_finding(adder):
    months = pd.period_range("2019-01", "2020-12", freq="M")
    counted = months.days_in_month - 9 * (months.month == 5)
    table = pd.DataFrame({"month": months, "sunshine (h)": counted * 4.3, "x": counted})
    adder.add(table.assign(**{"sunshine (h)": table["sunshine (h)"] + table.index}))
    assert "--days sunshine=x" in warned_by_the_run(adder).query("kind == 'doubt'").message.item()


def test_a_file_without_its_nights_and_low_sun_is_timed_truly(adder):
    rows = synthetic.weather("2021-01-01", "2021-12-31")[["stamp", "ghi"]]
    source = adder.add(rows[rows.ghi > 30])
    assert (source.time.zone, source.time.label) == ("+09:00", "end")
    assert not source.doubts and "WARNING" not in adder.printed


def test_hourly_langleys_centred_on_their_stamps(adder):
    tens = synthetic.weather("2021-03-10", "2021-04-09", step_min=10)
    centre = (tens.stamp - pd.Timedelta("5min")).dt.round("h")
    rows = (tens.ghi.groupby(centre).mean() * 3600 / 41_868).rename("SI").reset_index()
    with pytest.raises(HeliocheckError, match=r"--unit ghi=UNIT \(cal/cm2\)"):
        adder.add(rows, columns={"ghi": "SI"})
    source = adder.add(rows, columns={"ghi": "SI"}, units={"ghi": "cal/cm2"})
    assert source.time.label == "instant"
    assert warned_by_the_run(adder).empty


@pytest.mark.parametrize(("name", "step_min"), [("TIMESTAMP_MIDDLE", 10), ("time", 30)])
def test_stamps_in_the_middle_of_their_rows(adder, name, step_min):
    rows = synthetic.weather("2021-03-10", "2021-03-19", step_min=step_min)[["stamp", "ghi"]]
    rows["stamp"] -= pd.Timedelta(minutes=step_min / 2)
    adder.add(rows.rename(columns={"stamp": name}))
    assert adder.readings()[0].start[0] == pd.Timestamp("2021-03-09 15:00")  # in UTC


def test_a_refusal_names_the_guess_of_a_running_total(adder):
    days = pd.date_range("2021-05-01", "2021-07-31")
    rows = pd.DataFrame({"date": days.date, "sunshine (h)": [n % 9 for n in range(1, 93)]})
    with pytest.raises(HeliocheckError, match=r"running total.*--running-total sunshine=none"):
        adder.add(rows)
    adder.add(rows, running_totals={"sunshine": "none"})
    assert adder.readings()[0].columns["sunshine"].values.sum() == rows["sunshine (h)"].sum()
