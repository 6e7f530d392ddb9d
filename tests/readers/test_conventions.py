"""What providers' files mean without saying it. All numbers are invented."""

import netCDF4
import numpy as np
import pandas as pd
import pytest

import format_samples as samples
from heliocheck.errors import HeliocheckError
from reading_tools import days, minutes, read, read_all, starts, usable_values, values


def test_meteofrance_api_files_need_no_flags(tmp_path):
    text = "POSTE;DATE;T;INS;GLO;GLO2\n76116001;2023060112;14,4;30;250;240,0\n"
    reading = read(tmp_path, text)
    assert (reading.format, starts(reading)) == ("meteofrance", ["2023-06-01 11:00"])
    assert (values(reading), values(reading, "sunshine")) == ([250], [30])


def test_another_french_table_is_not_given_meteofrance_units(tmp_path):
    with pytest.raises(HeliocheckError, match="no service's own format"):
        read(tmp_path, "POSTE;DATE;INST\nJardin;20230601;7,5\n")


@pytest.mark.parametrize(("number", "start"), [("97502001", "15:00"), ("97302005", "14:00")])
def test_saint_pierre_keeps_its_meridians_time_and_guiana_its_legal_time(tmp_path, number, start):
    text = f"NUM_POSTE;AAAAMMJJHH;GLO;QGLO\n{number};2022060112;250;1\n"
    assert starts(read(tmp_path, text, utc_offset=-3)) == [f"2022-06-01 {start}"]


def test_meteoswiss_homogeneous_months(tmp_path):
    text = "station_abbr;reference_timestamp;ghs000m0;shs000m0\nBER;01.02.2001 00:00;77;6240\n"
    reading = read(tmp_path, text)
    assert (starts(reading), days(reading)) == (["2001-01-31 23:00"], [28])
    read_as = {name: (*column.values, column.unit) for name, column in reading.columns.items()}
    assert read_as == {"ghi": (77, "W/m2"), "sunshine": (6240, "min")}


SWISS_HOURS = """station_abbr;reference_timestamp;htoauths;gre000h0
PAY;31.12.2017 12:00;12;200
PAY;01.01.2018 12:00;11;210
"""


def test_meteoswiss_hours_end_at_forty_past_until_2018(tmp_path):
    reading = read(tmp_path, SWISS_HOURS)
    assert starts(reading) == ["2017-12-31 11:40", "2018-01-01 11:00"]
    assert (minutes(reading), values(reading, "snow_depth")) == ([60, 60], [12, 11])
    short_names = "abbr;time;sre000h0\nBAS;201706011200;60\n"
    assert starts(read(tmp_path, short_names)) == ["2017-06-01 11:40"]


@pytest.mark.parametrize(
    ("time", "start"),
    [({"zone": "UTC"}, "11:00"), ({"label": "start"}, "12:00"), ({"label": "end"}, "11:40")],
)
def test_a_source_that_sets_its_own_clock_is_not_moved_twice(tmp_path, time, start):
    assert starts(read(tmp_path, SWISS_HOURS, time=time))[0] == f"2017-12-31 {start}"


@pytest.mark.parametrize(
    ("offset_s", "stamps", "start"),
    [
        (19800, ["2023-06-01T12:00", "2023-06-01T13:00"], "06:00"),  # as if at UTC+5
        (20700, ["2023-06-01T12:00", "2023-06-01T13:00"], "06:00"),
        (-12600, ["2023-06-01T12:00", "2023-06-01T13:00"], "14:00"),  # as if at UTC-3
        (19800, ["1685601000", "1685604600"], "06:00"),  # 06:30 and 07:30 UTC
        (19800, ["2023-06-01T12:30", "2023-06-01T13:30"], "06:00"),  # on whole hours of UTC
        (19800, ["2023-06-01T12:00", "2023-06-01T12:15"], "06:15"),  # quarter hours are exact
    ],
)
def test_open_meteo_hours_lie_on_whole_hours_of_utc(tmp_path, offset_s, stamps, start):
    text = f"latitude,longitude,utc_offset_seconds\n47,15,{offset_s}\n\ntime,shortwave_radiation\n"
    text += "".join(f"{stamp},500\n" for stamp in stamps)
    assert starts(read(tmp_path, text))[0] == f"2023-06-01 {start}"


@pytest.mark.parametrize(
    ("latitude", "minute", "start"), [(65, 30, "11:30"), (65, 0, "11:30"), (47, 30, "12:00")]
)
def test_nsrdb_polar_values_are_for_the_whole_hour(tmp_path, latitude, minute, start):
    text = f"Source,Location ID,Latitude,Longitude,Time Zone\nNSRDB,1,{latitude},15,0\n"
    text += f"Year,Month,Day,Hour,Minute,GHI\n2020,6,1,12,{minute},500\n2020,6,1,13,{minute},400\n"
    assert starts(read(tmp_path, text))[0] == f"2020-06-01 {start}"


@pytest.mark.parametrize(
    ("name", "first_day", "length_days", "typical"),
    [
        ("download.csv", "2059-01-01", 365, True),
        ("site_tmy.csv", "2019-01-01", 365, True),
        ("download.csv", "2019-01-01", 365, False),
        ("site_tmy.csv", "2018-01-01", 730, False),
        ("forecast.csv", "today", 14, False),
    ],
)
def test_a_year_that_only_stands_in_for_a_date(tmp_path, name, first_day, length_days, typical):
    noons = pd.date_range(first_day, periods=length_days).strftime("%Y-%m-%dT12:00:00Z")
    text = "ghi,period_end,period\n" + "".join(f"500,{noon},PT60M\n" for noon in noons)
    [reading] = read_all(tmp_path, {name: text})
    assert (reading.long_term, len(reading.line)) == (typical, length_days)


def test_sam_hours_start_at_their_stamp(tmp_path):
    reading = read(tmp_path, samples.SAM)
    assert (reading.format, reading.product) == ("sam", None)
    assert starts(reading) == ["2020-06-01 10:00", "2020-06-01 11:00"]
    found = [values(reading, channel) for channel in ("ghi", "dni", "dhi")]
    assert found == [[500, 600], [300, None], [230, 240]]


def test_sam_files_with_short_names_a_row_of_units_and_minutes(tmp_path):
    text = "lat,lon,tz\n47,15,-2\nyr,mo,day,hr,min,gh\nyr,mo,day,hr,min,W/m2\n"
    text += "2020,6,1,11,30,500\n2020,6,1,12,30,600\n"
    reading = read(tmp_path, text)
    assert starts(reading) == ["2020-06-01 13:00", "2020-06-01 14:00"]
    assert (values(reading), reading.rejections) == ([500, 600], [])


def test_smet_gives_its_zone_missing_code_and_scale(tmp_path):
    reading = read(tmp_path, samples.SMET)
    assert starts(reading) == ["2020-06-01 09:30", "2020-06-01 10:00"]
    assert (values(reading), values(reading, "snow_depth")) == ([500, None], [0.25, None])
    assert reading.columns["snow_depth"].unit == "m"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ASCII", "BINARY", "is binary SMET"),
        ("1 1 1 1 0.01", "1 1 0.01", "`units_multiplier` does not give a number for each"),
        ("timestamp", "julian", "no field `timestamp`"),
    ],
)
def test_smet_files_that_cannot_be_read_say_why(tmp_path, old, new, cause):
    with pytest.raises(HeliocheckError, match=cause):
        read(tmp_path, samples.SMET.replace(old, new))


def test_dssat_values_stay_under_their_names_when_cells_are_blank(tmp_path):
    reading = read(tmp_path, samples.DSSAT, utc_offset=0)
    dates = [start[:10] for start in starts(reading)]
    assert dates == ["1999-12-31", "2000-01-01", "2000-01-02", "2000-02-29"]
    assert values(reading) == [4.5, 5.5, None, None]
    assert (reading.line.tolist(), reading.rejections) == ([6, 7, 9, 10], [])


def test_dssat_long_years_joined_files_and_a_row_that_fits_no_columns(tmp_path):
    text = "@  DATE  SRAD  TMAX\n1948153  25.0  30.0\n1948154 7\n@  DATE  TMAX  SRAD\n"
    reading = read(tmp_path, text + "1948155  31.0  26.0\n", utc_offset=0)
    assert (starts(reading)[0], values(reading)) == ("1948-06-01 00:00", [25, 26])
    assert [rejection.line for rejection in reading.rejections] == [3]


JMA_NORMALS = """ダウンロードした時刻：2025/01/05 10:00:00

,北見,北見,北見,北見
年月,日照時間(時間),日照時間(時間),日照時間(時間),日照時間(時間)
,,,平年値(時間),平年値(時間)
,,品質情報,,品質情報
2023/1,110.0,8,101.5,8
2023/2,120.0,8,111.5,0
2024/1,130.0,8,101.5,8
"""


def test_jma_normals_are_long_term_means_with_their_own_flags(tmp_path):
    assert values(read(tmp_path, JMA_NORMALS), "sunshine") == [110, 120, 130]
    normals = read(tmp_path, JMA_NORMALS, time={"long_term": True})
    assert (normals.long_term, usable_values(normals, "sunshine")) == (True, [101.5, None])


def test_jma_normals_never_pass_for_dated_values_or_days_for_months(tmp_path):
    with pytest.raises(HeliocheckError, match="holds normals, which belong to no year"):
        read(tmp_path, JMA_NORMALS, channels={"sunshine": {"column": "日照時間(時間) 平年値"}})
    daily = JMA_NORMALS.replace("年月,", "年月日,").replace("2023/", "2023/1/")
    with pytest.raises(HeliocheckError, match="Download monthly values"):
        read(tmp_path, daily, time={"long_term": True})


def read_netcdf(folder, counts, edges=None, **time_attributes):
    with netCDF4.Dataset(folder / "data.nc", "w") as dataset:
        dataset.createDimension("time", len(counts))
        dataset.createDimension("edge", 2)
        dataset.createVariable("time", "f8", ("time",))[:] = counts
        dataset["time"].setncatts(time_attributes)
        if edges is not None:
            dataset.createVariable("edges", "f8", ("time", "edge"))[:] = edges
        dataset.createVariable("rsds", "f4", ("time",))[:] = 100 + np.arange(len(counts))
        dataset["rsds"].units = "W m-2"
    channels = {"ghi": {"column": "rsds"}}
    return read_all(folder, {"data.nc": None}, utc_offset=0, channels=channels)[0]


def climatology(folder, attribute, frequency, periods):
    """Each row runs from a period's start in 1991 to its end in 2020."""
    firsts = pd.date_range("1991-01-01", periods=periods, freq=frequency)
    lasts = pd.date_range("2020-01-01", periods=periods + 1, freq=frequency)[1:]
    bounds = np.column_stack([(edge - firsts[0]).days for edge in (firsts, lasts)])
    attributes = {"units": "days since 1991-01-01", attribute: "edges"}
    return read_netcdf(folder, bounds[:, 0] + 5128, bounds, **attributes)


@pytest.mark.parametrize("attribute", ["climatology", "bounds"])
def test_netcdf_climatologies_are_long_term_means(tmp_path, attribute):
    reading = climatology(tmp_path, attribute, "MS", 12)
    assert reading.long_term and values(reading) == list(range(100, 112))
    assert [int(start[5:7]) for start in starts(reading)] == list(range(1, 13))
    assert "of 1991 to 2020" in reading.notes[0]


@pytest.mark.parametrize(("frequency", "periods"), [("QS", 4), ("D", 40)])
def test_netcdf_climatologies_of_seasons_or_days_are_refused(tmp_path, frequency, periods):
    with pytest.raises(HeliocheckError, match="not one of calendar months"):
        climatology(tmp_path, "climatology", frequency, periods)


@pytest.mark.parametrize(("calendar", "day"), [("gregorian", 11), ("proleptic_gregorian", 1)])
def test_netcdf_time_may_count_from_the_gap_of_1582(tmp_path, calendar, day):
    count = (np.datetime64("2021-07-01") - np.datetime64("1582-10-14")).astype(int)
    units = "days since 1582-10-14 00:00"
    reading = read_netcdf(tmp_path, [count, count + 1], units=units, calendar=calendar)
    assert starts(reading)[0] == f"2021-07-{day:02} 00:00"


@pytest.mark.parametrize(
    ("units", "cause"),
    [
        ("months since 2020-01-01", "in 'months', which has no fixed length"),
        ("days since 2020-02-30", "from '2020-02-30', which is no date"),
    ],
)
def test_netcdf_time_that_cannot_be_counted_names_the_part_at_fault(tmp_path, units, cause):
    with pytest.raises(HeliocheckError, match=cause):
        read_netcdf(tmp_path, [0, 1], units=units)
