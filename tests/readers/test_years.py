"""Years that are short, of an era, financial or absent; ranges, and dates written once."""

import pytest

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import document
from reading_tools import minutes, read_days, starts

CLOCK = {"zone": "UTC", "label": "end"}


def months_of(tmp_path, heading, cells, title="", **time):
    text = f"{title}{heading},month,g\n" + "".join(f"{cell},1\n" for cell in cells)
    return [start[:7] for start in starts(read_days(tmp_path, text, [heading, "month"], time=time))]


@pytest.mark.parametrize("order", [1, -1])
def test_the_order_of_rows_settles_the_century(tmp_path, order):
    years = range(1901, 2021)[::order]
    found = months_of(tmp_path, "year", [f"{year % 100:02},6" for year in years])
    assert found == [f"{year}-06" for year in years]


def test_short_years_are_not_in_the_future_unless_they_are_empty(tmp_path):
    text = "date,g\n30-Dec-42,1\n31-Dec-42,2\n"
    assert starts(read_days(tmp_path, text))[0][:4] == "1942"
    ready = "year,month,g\n" + "".join(f"{y},6,{'1' * (y < 24)}\n" for y in range(20, 99))
    assert starts(read_days(tmp_path, ready, ["year", "month"]))[0][:4] == "2020"
    assert months_of(tmp_path, "year", ["05,6", "06,6"], first_year=1900) == ["1905-06", "1906-06"]


@pytest.mark.parametrize(
    ("heading", "cells", "title", "expected"),
    [
        ("年(昭和)", ["55,1", "56,1"], "", ["1980-01", "1981-01"]),
        ("年(平成)", ["31,4", "1,5", "2,5"], "", ["2019-04", "2019-05", "2020-05"]),
        ("年", ["令和元年,5月", "R2,5月"], "", ["2019-05", "2020-05"]),
        ("年", ["20,1", "21,1"], "平成20年から\n", ["2008-01", "2009-01"]),
        ("民國", ["109,1", "110,1"], "", ["2020-01", "2021-01"]),
        ("year", ["2563,2", "2564,2"], "", ["2020-02", "2021-02"]),
        ("พ.ศ.", ["63,2", "64,2"], "", ["2020-02", "2021-02"]),
        ("year", ["2018/19,12", "2018/19,1"], "", ["2018-12", "2019-01"]),
        ("年度", ["2018,11", "2018,12", "2019,1"], "", ["2018-11", "2018-12", "2019-01"]),
    ],
)
def test_years_as_other_calendars_count_them(tmp_path, heading, cells, title, expected):
    assert months_of(tmp_path, heading, cells, title) == expected


def test_a_column_of_eras(tmp_path):
    text = "元号,年,月,g\n昭和,63,12,1\n平成,1,1,1\n"
    assert [day[:7] for day in starts(read_days(tmp_path, text, ["年", "月"]))] == [
        "1988-12",
        "1989-01",
    ]


@pytest.mark.parametrize("date", ["平成20年2月29日", "H20.2.29", "29/02/2551", "民國97年2月29日"])
def test_eras_within_a_date(tmp_path, date):
    assert starts(read_days(tmp_path, f"date,g\n{date},1\n"))[0][:10] == "2008-02-29"


def test_an_era_that_only_a_title_suggests_is_asked_about(tmp_path):
    with pytest.raises(HeliocheckError, match=r"may be those of an era.*heisei"):
        months_of(tmp_path, "年", ["10,1", "11,1"], "平成30年作成\n")
    assert months_of(tmp_path, "年", ["10,1"], "平成30年作成\n", era="none") == ["2010-01"]


def test_a_financial_year_may_be_named_for_either_end(tmp_path):
    cells = ["2019,10", "2019,12", "2019,1", "2019,9", "2020,10"]
    with pytest.raises(HeliocheckError, match="from October to September"):
        months_of(tmp_path, "year", cells)
    found = months_of(tmp_path, "year", cells, year_named_for="end")
    assert found == ["2018-10", "2018-12", "2019-01", "2019-09", "2019-10"]


@pytest.mark.parametrize(
    "dates", [("Jan-30", "Jan-31"), ("30 Jan", "31 Jan"), ("1/30", "1/31"), ("1月30日", "1月31日")]
)
def test_a_year_that_is_only_in_the_name(tmp_path, dates):
    text = "date,g\n" + "".join(f"{date},1\n" for date in (*dates, dates[1].replace("31", "29")))
    assert starts(read_days(tmp_path, text, name="roof_2019.csv"))[0][:10] == "2019-01-30"
    assert starts(read_days(tmp_path, text, time={"year": 1987}))[0][:10] == "1987-01-30"
    for name in ("roof.csv", "2018-2020.csv", "made 2021-03-04.csv", "No. 1987.csv"):
        with pytest.raises(HeliocheckError, match="its dates have no year"):
            read_days(tmp_path, text, name=name)


def test_a_financial_year_that_the_months_do_not_show_is_asked_about(tmp_path):
    with pytest.raises(HeliocheckError, match=r"Give time\.first_month"):
        read_days(tmp_path, "day,g\n1,5\n", "day", name="2018年度 1月.csv")
    reading = read_days(tmp_path, "day,g\n1,5\n", "day", "2018年度 1月.csv", {"first_month": 4})
    assert starts(reading) == ["2019-01-01 00:00"]


@pytest.mark.parametrize("name", ["roof_2018-2019.csv", "2018年度.csv", "Bern (BE).csv"])
def test_a_name_does_not_unsettle_the_years_in_the_rows(tmp_path, name):
    reading = read_days(tmp_path, "year,month,g\n18,12,5\n19,1,6\n", ["year", "month"], name)
    assert starts(reading) == ["2018-12-01 00:00", "2019-01-01 00:00"]


def test_a_month_that_is_only_in_the_name(tmp_path):
    for name in ("March 2021.csv", "Mar 21.csv", "roof_2021-03.csv", "令和3年3月.csv"):
        reading = read_days(tmp_path, "day,g\n1,5\n2,6\n", "day", name=name)
        assert starts(reading) == ["2021-03-01 00:00", "2021-03-02 00:00"]


@pytest.mark.parametrize(
    "spelled", ["{}:00-{}:00", "{}:00 - {}:00", "{}-{}", "{}時～{}時", "{}00-{}00"]
)
def test_a_range_gives_its_rows_start_whatever_the_label(tmp_path, spelled):
    rows = "".join(f"2021-03-01,{spelled.format(hour, hour + 1)},1\n" for hour in (12, 13, 14))
    reading = read_days(tmp_path, f"date,time,g\n{rows}", ["date", "time"], time=CLOCK)
    assert (starts(reading)[1], minutes(reading)) == ("2021-03-01 13:00", [60] * 3)


def test_an_offset_is_no_range(tmp_path):
    rows = "".join(f"2021-03-01 {hour}:00-07:00,1\n" for hour in (12, 13, 14))
    assert starts(read_days(tmp_path, f"date,g\n{rows}", time=CLOCK))[0] == "2021-03-01 18:00"


@pytest.mark.parametrize(
    "times", [("13.00", "13.30", "14.00"), ("13", "13.3", "14"), ("13", "13.5", "14")]
)
def test_half_hours_as_minutes_or_as_decimals(tmp_path, times):
    rows = "".join(f"2021-03-01,{time},1\n" for time in times)
    reading = read_days(tmp_path, f"date,time,g\n{rows}", ["date", "time"], time=CLOCK)
    assert (starts(reading)[2], minutes(reading)) == ("2021-03-01 13:30", [30] * 3)


def test_a_merged_date_holds_across_blocks_but_not_into_the_next_day(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "BLOCK_BYTES", 64)
    rows = "".join(f"{'2021-03-01' * (hour == 1)},{hour},1\n" for hour in range(1, 25))
    reading = read_days(tmp_path, f"date,hour,g\n{rows},1,1\n,2,1\n", ["date", "hour"], time=CLOCK)
    assert starts(reading) == [f"2021-03-01 {hour:02}:00" for hour in range(24)]
    assert [lost.line for lost in reading.rejections] == [26, 27]
