"""Grids, footnotes and tables that hold more than one series. All values are invented."""

import pytest

import format_samples as samples
from heliocheck.errors import HeliocheckError
from reading_tools import days, minutes, read, starts, values

MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


def cells(numbers):
    return ",".join(map(str, numbers))


def read_table(folder, text, time, column="g", clock=None, **source):
    channels = {"ghi": {"column": column, "unit": "MJ/m2"}}
    time = {"column": time, **(clock or {})}
    return read(folder, text, utc_offset=0, time=time, channels=channels, **source)


def by_day(reading):
    return dict(zip((start[:10] for start in starts(reading)), values(reading), strict=True))


def test_years_across(tmp_path):
    text = "Month,2018,2019,2021,Mean\nJan,1,2,3,9\nFeb,4,,6,9\n"
    assert by_day(read_table(tmp_path, text, "Month", "2018")) == {
        "2018-01-01": 1,
        "2019-01-01": 2,
        "2021-01-01": 3,
        "2018-02-01": 4,
        "2019-02-01": None,
        "2021-02-01": 6,
    }


@pytest.mark.parametrize(
    ("names", "february", "april"),
    [("Year,Month", "2019,2", "2019,4"), ("Month", "2019-02", "2019-04")],
)
def test_days_across(tmp_path, names, february, april):
    text = (
        f"{names},{cells(range(1, 32))},Sum\n"
        f"{february},{cells(range(101, 129))},,,,9\n{april},{cells(range(201, 232))},9\n"
    )
    reading = read_table(tmp_path, text, names.split(","), "1")
    assert days(reading) == [1] * 58
    assert (by_day(reading)["2019-02-28"], by_day(reading)["2019-04-01"]) == (128, 201)
    assert [lost.line for lost in reading.rejections] == [3]  # a value for 31 April


def test_days_down_and_months_across(tmp_path):
    text = f"Year,Day,{MONTHS}\n2019,1,{cells(range(1, 13))}\n2019,2,{cells(range(21, 33))}\n"
    reading = read_table(tmp_path, text, ["Year", "Day"], "Jan")
    assert (by_day(reading)["2019-03-02"], set(days(reading))) == (23, {1})


def test_a_grids_row_without_a_year_does_not_take_the_one_above(tmp_path):
    reading = read_table(
        tmp_path, f"Year,{MONTHS}\n2019{',5' * 12}\n\n{',6' * 12}\n", "Year", "Jan"
    )
    assert (values(reading), [lost.line for lost in reading.rejections]) == ([5] * 12, [4])


def test_hours_across(tmp_path):
    text = f"date,{cells(range(1, 25))}\n2019-06-01,{cells(range(101, 125))}\n"
    reading = read_table(tmp_path, text, "date", "1", {"zone": "UTC", "label": "end"})
    assert (starts(reading)[-1], values(reading)[-1]) == ("2019-06-01 23:00", 124)
    assert minutes(reading) == [60] * 24


@pytest.mark.parametrize(
    ("column", "message"), [("Jan", "its dates have no year"), ("Feb", "only the first, 'Jan'")]
)
def test_days_do_not_pass_for_years(tmp_path, column, message):
    text = f"Day,{MONTHS}\n1{',5' * 12}\n2{',6' * 12}\n"
    with pytest.raises(HeliocheckError, match=message):
        read_table(tmp_path, text, "Day", column)


def test_a_year_written_once_holds_until_the_months_start_again(tmp_path):
    text = "year,month,g,note\n2018,Nov,1,new\n,Dec,2,\n,Jan,3,\n2019,Feb,4,\n,Mar,5,\n"
    reading = read_table(tmp_path, text, ["year", "month"])
    assert by_day(reading) == {"2018-11-01": 1, "2018-12-01": 2, "2019-02-01": 4, "2019-03-01": 5}
    assert [lost.line for lost in reading.rejections] == [4]


@pytest.mark.parametrize(
    ("legend", "expected"),
    [
        ("A * follows an estimate.\nFrom the automatic sensor: #", [10, 20.5, 30.5]),
        ("A * follows an estimate.\nSensor fault: #", [10, 20.5, None]),
        ("# estimated by the observer", [10, None, None]),
    ],
)
def test_a_footnote_sign_counts_only_where_it_is_explained(tmp_path, legend, expected):
    rows = "yyyy mm  t   g\n2019  1 3.1 10\n2019  2 3.1 20.5*\n2019  3 3.1 30.5#  Provisional\n"
    reading = read_table(tmp_path, f"{legend}\n{rows}", ["yyyy", "mm"])
    assert values(reading) == expected
    assert len(reading.rejections) == expected.count(None)
    assert len(reading.notes) == 2 - expected.count(None)


@pytest.mark.parametrize("name", ["station_abbr", "where", "element"])
def test_series_are_not_mixed_whatever_their_column_is_called(tmp_path, name):
    text = f"{name},t,g\nA,2019-01-01,1\nA,2019-01-02,2\nB,2019-01-01,3\nB,2019-01-02,4\n"
    with pytest.raises(HeliocheckError, match=r"several stations.*: A, B"):
        read_table(tmp_path, text, "t")
    assert values(read_table(tmp_path, text, "t", station="a")) == [1, 2]


def test_a_station_that_cannot_be_looked_for_is_not_ignored(tmp_path):
    with pytest.raises(HeliocheckError, match="no column in which to look for '7'"):
        read_table(tmp_path, "n,t,g\n7,2019-01-01,1\n8,2019-01-01,2\n", "t", station="7")


def test_a_forgotten_column_of_days_is_noticed_but_copies_are_not_refused(tmp_path):
    text = "year,month,day,g\n" + "".join(f"2019,1,{day},{day}\n" for day in range(1, 6)) * 3
    with pytest.raises(HeliocheckError, match="share each stamp in year, month"):
        read_table(tmp_path, text, ["year", "month"])
    assert len(read_table(tmp_path, text, ["year", "month", "day"]).line) == 15


def test_a_knmi_station_is_chosen_by_its_name(tmp_path):
    assert values(read(tmp_path, samples.KNMI_EXPORT, station="ergens")) == [210, None]


def test_names_of_time_parts_are_not_taken_for_a_row_of_units(tmp_path):
    text = "a,b,c,d,e,f,h1\nx,1,-,-,2,3,4\nYear,Month,Day,Hour,Minute,g\n"
    text += "2019,1,1,0,30,7\n2019,1,1,1,30,8\n"
    time = ["Year", "Month", "Day", "Hour", "Minute"]
    assert values(read_table(tmp_path, text, time, clock={"zone": "UTC", "label": "end"})) == [7, 8]


@pytest.mark.parametrize(
    ("name", "unit"), [("Exposure (MJ/m*m)", "MJ/m2"), ("Solar W/m² (S/N: 12)", "W/m2")]
)
def test_a_unit_in_the_name_need_not_be_repeated(tmp_path, name, unit):
    text = f"t,{name}\n2019-01-01,1\n2019-01-02,2\n"
    reading = read(tmp_path, text, time={"column": "t"}, channels={"ghi": {"column": "#2"}})
    assert reading.columns["ghi"].unit == unit


def test_an_error_page_is_called_one(tmp_path):
    with pytest.raises(HeliocheckError, match="is a web page"):
        read_table(tmp_path, "\n<!DOCTYPE html>\n<title>404, 1</title>\n", "t")
