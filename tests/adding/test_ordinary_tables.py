"""Plain tables that must be read without a question, or refused for their true cause."""

import time
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from adding_tools import chosen, daily, hours
from heliocheck.adding.add import add_station
from heliocheck.errors import HeliocheckError
from reading_tools import values


def refusal(adder, content, **options):
    with pytest.raises(HeliocheckError) as caught:
        adder.add(content, **options)
    return str(caught.value)


def hourly(**columns):
    return pd.DataFrame({"time": hours().stamp, **columns})


def first_days(adder):
    """The dates of the rows on the station's clock, which is nine hours ahead of UTC."""
    local = adder.readings()[0].start + np.timedelta64(9, "h")
    return local.astype("datetime64[D]").astype(str).tolist()


def test_direct_that_lies_flat_is_only_said_to_be_read(adder):
    ghi = hours().ghi
    source = adder.add(hourly(ghi=ghi, direct_radiation=0.7 * ghi, dhi=0.3 * ghi))
    assert source.channels["bhi"].column == "direct_radiation"
    assert "not read" not in adder.printed
    assert "no usable values" not in adder.printed


def test_the_keys_of_a_table_about_the_site_name_no_column(adder):
    site = "Place,Latitude,Elevation\nKitami,43.82,84\n"
    table = hourly(temp=5.0, ghi=hours().ghi, wind=2.0).to_csv(index=False)
    assert adder.add(site + table).channels["ghi"].column == "ghi"


def ranger():
    return 2 + np.random.default_rng(0).normal(0, 0.02, len(hours())).round(3)


def test_the_upper_short_wave_sensor_is_global_and_a_sonic_ranger_is_not(adder):
    ghi = hours().ghi
    source = adder.add(hourly(SWUpper=ghi, SWLower=0.2 * ghi, SR_L=0, SR_U=ranger()))
    assert chosen(source) == {"ghi": ("SWUpper", "W/m2")}
    assert "SR_L and SR_U: no sign" in adder.printed


def test_values_overrule_a_vague_name_and_the_refusal_proposes_another_column(adder):
    table = hourly(CM3=hours().ghi, SR_U=ranger())
    said = refusal(adder, table)
    assert "only its name suggests that 'SR_U' is ghi" in said
    assert "--channel ghi=COLUMN (CM3, none)" in said
    assert chosen(adder.add(table, columns={"ghi": "CM3"})) == {"ghi": ("CM3", "W/m2")}


def test_a_length_is_no_radiation(adder):
    source = adder.add(hourly(**{"SR (m)": ranger(), "SR_2": hours().ghi}))
    assert source.channels["ghi"].column == "SR_2"


@pytest.mark.parametrize(
    "name",
    [
        "Solar (lux)",
        "Light [klx]",
        "Solar radiation (µmol/m2/s)",
        "Radiation (umol m-2 s-1)",
        "PARin",
        "Radiation (UV)",
        "Ultraviolet radiation (W/m2)",
        "照度",
    ],
)
def test_light_in_one_band_is_never_offered_as_global(adder, name):
    table = hourly(**{name: hours().ghi * 2, "x7": hours().ghi})
    said = refusal(adder, table)
    assert "ghi=x7" in said
    assert name not in said


def test_hints_for_a_table_of_daylight_hours(adder):
    ghi = hours().ghi
    zenith = 10 + 78 * (1 - ghi / ghi.max()) ** 3
    table = hourly(ghi=ghi, z=zenith, x7=0.9 * ghi, cams=1.1 * ghi, TOA=1.5 * ghi)[ghi > 20]
    adder.add(table)
    assert "x7: varies as radiation does" in adder.printed
    assert "z: no sign" in adder.printed
    assert "TOA: by name another quantity" in adder.printed
    assert "cams: by name from a satellite or a model" in adder.printed
    add_station(
        adder.project, "roof", adder.request(table, product="cams", columns={"ghi": "cams"})
    )
    assert chosen(adder.project.station("roof").sources[1]) == {"ghi": ("cams", "W/m2")}


def long_table(heading):
    """Only West's totals are the sunshine of `daily`."""
    parts = [
        pd.DataFrame(
            {
                "Statistic": statistic,
                "date": daily().date,
                heading: station,
                "VALUE": (daily().sunshine * share * size).round(2),
            }
        )
        for statistic, share in (("Longest spell", 0.5), ("Total", 1))
        for station, size in (("East", 0.9), ("West", 1))
    ]
    return pd.concat(parts).sort_values("date", kind="stable")


@pytest.mark.parametrize("station", ["West + Total", "Total + West"])
@pytest.mark.parametrize("heading", ["Weather station", "station"])
def test_a_series_is_chosen_by_station_and_statistic(adder, heading, station):
    table, options = long_table(heading), {"columns": {"sunshine": "VALUE"}}
    said = refusal(adder, table, station="West", **options)
    assert "'Statistic'" in said
    assert '"West + Total"' in said
    adder.add(table, station=station, units={"sunshine": "h"}, **options)
    assert values(adder.readings()[0], "sunshine") == daily().sunshine.round(2).tolist()


def test_a_refusal_names_both_columns_that_tell_series_apart(adder):
    table, options = long_table("Weather station"), {"columns": {"sunshine": "VALUE"}}
    said = refusal(adder, table, **options)
    assert "'Statistic' and 'Weather station'" in said
    assert '"Total + West"' in said
    assert "Total, East, West" in refusal(adder, table, station="North", **options)


def two_stations(heading, measuring):
    parts = [
        daily().assign(**{heading: name}, **({} if name == measuring else {"ghi": np.nan}))
        for name in ("East", "West")
    ]
    return pd.concat(parts).drop(columns="sunshine").rename(columns={"ghi": "ghi (Wh/m2)"})


@pytest.mark.parametrize("heading", ["station", "place"])
def test_the_only_station_with_values_is_taken(adder, heading):
    assert adder.add(two_stations(heading, "West")).station == "West"
    assert "the only one that has values" in adder.printed
    assert values(adder.readings()[0]) == pytest.approx(daily().ghi.tolist())


def test_files_that_leave_different_stations_are_asked_about(adder):
    requests = [
        adder.request(two_stations("station", one), f"{one}.csv") for one in ("East", "West")
    ]
    both = replace(requests[0], files=requests[0].files + requests[1].files)
    with pytest.raises(HeliocheckError, match="--station"):
        add_station(adder.project, "roof", both)


@pytest.mark.parametrize("spelling", ["%d/%m/%Y", "%m/%d/%Y"])
def test_columns_of_year_and_month_fix_the_date_order(adder, spelling):
    months = pd.date_range("2019-01", periods=24, freq="MS")
    table = pd.DataFrame({"date": months.strftime(spelling), "year": months.year})
    adder.add(table.assign(month=months.month, **{"sunshine (h)": 150 + months.month % 3 * 9}))
    assert first_days(adder) == months.strftime("%Y-%m-%d").tolist()


def dated(first, heading, spell, days=40):
    dates = pd.date_range(first, periods=days)
    sunshine = np.random.default_rng(0).uniform(-2, 8, days).clip(0).round(1)
    table = pd.DataFrame({heading: [*map(spell, dates)], "sunshine (h)": sunshine})
    return table, dates.strftime("%Y-%m-%d").tolist()


def short(day):
    return f"{day:%y%j}"


def excel(day):
    return (day - pd.Timestamp("1899-12-30")).days


@pytest.mark.parametrize(
    ("first", "heading", "spell"),
    [
        ("1991-01-01", "DATE", short),
        ("1999-12-10", "DATE", short),
        ("2005-03-01", "date", short),
        ("2020-12-10", "date", short),
        ("2021-03-01", "YYDDD", short),
        ("2003-01-01", "YRDOY", lambda day: int(short(day))),
        ("1991-01-01", "DATE", lambda day: f"{day:%Y%j}"),
        ("1991-12-10", "t", lambda day: f"{day:%Y%j}"),
        ("2023-04-01", "date", excel),
    ],
)
def test_a_year_and_its_day_in_one_number(adder, first, heading, spell):
    table, expected = dated(first, heading, spell)
    adder.add(table)
    assert first_days(adder) == expected


@pytest.mark.parametrize(
    ("order", "first", "spell"), [("yyddd", "2021-02-01", short), ("excel", "1957-07-31", excel)]
)
def test_five_digits_that_may_be_either_are_asked_about(adder, order, first, spell):
    table, expected = dated(first, "date", spell)
    assert "--date-order (yyddd, excel)" in refusal(adder, table)
    adder.add(table, date_order=order)
    assert first_days(adder) == expected


def test_thousands_of_other_columns_take_seconds(adder):
    others = pd.DataFrame(1, daily().index, [f"c{number}" for number in range(8000)])
    text = daily().join(others).to_csv(index=False)
    began = time.process_time()
    source = adder.add(text)
    assert time.process_time() - began < 10  # about 2 s, where quadratic work takes 20
    assert set(source.channels) == {"ghi", "sunshine"}
