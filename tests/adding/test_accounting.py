"""Every column is read or named, and the site comes from the file and the zones' boundaries."""

import numpy as np
import pytest

from adding_tools import chosen, daily, hours
from heliocheck.adding.request import parse_flags
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.site import stated_site
from heliocheck.readers.tables.layout import find_header

NOWHERE = {"latitude": None, "longitude": None, "utc_offset": None}


@pytest.mark.parametrize(
    ("place", "offset"),
    [
        ((43.82, 143.92), 9),  # Kitami, whose nearest city in the zone table is in Russia
        ((26.2, 127.7), 9),
        ((28.6, 77.2), 5.5),
        ((42.2, -8.7), 1),
        ((14.0, -0.03), 0),
        ((-23.8, 133.9), 9.5),
    ],
)
def test_standard_time_follows_the_borders(adder, place, offset):
    site = {"latitude": place[0], "longitude": place[1], "utc_offset": None}
    adder.add(daily()[["date", "ghi"]], units={"ghi": "Wh/m2"}, **site)
    assert adder.project.station("roof").utc_offset == offset


@pytest.mark.parametrize(
    ("title", "columns", "height"),
    [
        ("Station name: Kitami\nLatitude: 43.8\nLongitude: 143.9\nElevation: 104 m\n", {}, 104),
        ("Station: Kitami\nLat 43°48'N Lon 143°54'E Alt 341 ft\n", {}, 103.9),
        ("Station,Lat,Lon,Elev\nKitami,43.8,143.9,104\n", {}, 104),
        ("", {"station": "Kitami", "lat": 43.8, "lon": -216.1 % 360, "alt": 104}, 104),
    ],
)
def test_the_site_comes_from_the_file(adder, title, columns, height):
    adder.add(title + daily().assign(**columns).to_csv(index=False), **NOWHERE)
    station = adder.project.station("roof")
    found = (station.name, station.latitude, station.longitude, station.elevation)
    assert found == ("Kitami", pytest.approx(43.8), pytest.approx(143.9), height)


def test_the_site_is_asked_for_and_options_win_over_the_file(adder):
    with pytest.raises(HeliocheckError, match=r"does not state the station's place\. Give --lat"):
        adder.add(daily(), **NOWHERE)
    adder.add("Latitude: 12.5 S, Longitude: 70 W, Elevation: 3000\n" + daily().to_csv(index=False))
    assert adder.project.station("roof").elevation is None
    assert "gives the latitude as -12.5, not 43.8 and the longitude as -70" in adder.printed


def test_a_dead_sensor_gives_way_and_the_rest_are_named(adder):
    frame = hours()[["stamp"]].assign(ghi_1=np.nan, ghi_2=hours().ghi, ch7=hours().dni)
    frame = frame.assign(S_60=hours().gti_south60, ghi_2_max=hours().ghi * 1.2, volts=12.5)
    assert chosen(adder.add(frame)) == {"ghi": ("ghi_2", "W/m2")}
    for line in (
        "ghi_1: no values",
        "ch7: varies as radiation does",
        "--plane S_60=60,180 --channel gti_S_60=S_60",
        "ghi_2_max: by name an extreme",
        "volts: no sign",
    ):
        assert line in adder.printed
        assert line in adder.project.station_file("roof").read_text(encoding="utf-8")


def test_a_plane_finds_the_column_with_its_angles(adder):
    frame = hours()[["stamp", "ghi"]].assign(S_90=hours().ghi, S_60=hours().gti_south60)
    source = adder.add(frame, planes={"roof": {"tilt": 60, "azimuth": 180}})
    assert source.channels["gti_roof"].column == "S_60"


def test_a_heading_holds_for_the_columns_that_it_spans(adder):
    rows = hours()[["stamp", "gti_south60", "ghi"]].to_csv(index=False, header=False)
    source = adder.add(f"日時,日射量 (W/m2),\n,傾斜面,水平面\n{rows}")
    assert (list(source.channels), adder.readings()[0].columns["ghi"].values[11]) == (
        ["ghi"],
        hours().ghi[11],
    )


def test_values_propose_a_column_and_confirm_a_name(adder):
    frame = hours()[["stamp"]].assign(
        a=hours().sunshine, b=hours().ghi, c=np.arange(len(hours())) % 7
    )
    with pytest.raises(
        HeliocheckError, match=r"--channel ghi=b .* --channel sunshine=a .*\(b, a\)"
    ):
        adder.add(frame)
    source = adder.add(frame.rename(columns={"a": "Sol", "b": "strahl"}))
    assert chosen(source) == {"sunshine": ("Sol", "h"), "ghi": ("strahl", "W/m2")}


def test_an_option_applies_before_a_formats_own_columns_are_missed(adder):
    rows = "".join(
        f"9;{day:%Y%m%d};{value * 0.36:.0f};eor\n" for day, value in daily()[["date", "ghi"]].values
    )
    source = adder.add(f"STATIONS_ID;MESS_DATUM;XY;eor\n{rows}", columns={"ghi": "XY"})
    assert (source.format, chosen(source)) == ("dwd", {"ghi": ("XY", "J/cm2")})


def test_what_was_understood_of_a_flag_is_written_down(adder):
    frame = daily().assign(ghi_qc=[1] * 30 + [3])
    flag = (
        adder.add("ghi_qc: 1 = good, 2 = incomplete, 3 = bad\n" + frame.to_csv(index=False))
        .channels["ghi"]
        .flag
    )
    assert (flag.column, flag.usable, flag.incomplete) == ("ghi_qc", ("1",), ("2",))
    assert "1 unusable" in adder.printed


def test_the_flag_option():
    assert parse_flags(["ghi=a:b:0, 1", "dhi=n:>=50", "dni=none"]) == {
        "ghi": {"column": "a:b", "usable": ["0", "1"]},
        "dhi": {"column": "n", "at_least": "50"},
        "dni": {"column": "none"},
    }
    with pytest.raises(HeliocheckError, match="give the column and its usable codes"):
        parse_flags(["ghi=QC"])


def test_no_unit_is_offered_where_none_fits(adder):
    with pytest.raises(HeliocheckError, match="No usual unit fits") as refusal:
        adder.add(daily()[["date"]].assign(ghi=daily().ghi * 1e7))
    assert "--unit" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Latitud: 33.45 Sur Longitud: 70.68 Oeste", (-33.45, -70.68)),
        ("Latitud: 40° 24' N Longitud: 3° 42' O", (40.4, -3.7)),
        ("Breite: 48° 15' N Länge: 16° 21' O", (48.25, 16.35)),
        ("Lat 532400N Long 0061500W", (53.4, -6.25)),
        ("Latitude (S): 1.25E+01; Longitude (W): 47.9", (None, -47.9)),
        ("Lon/Lat: 8.55, 47.38", (None, None)),
        ("Latitude: 33.4 zuider Longitude: 18.5 E", (None, 18.5)),
    ],
)
def test_a_hemisphere_is_read_or_the_place_is_not(tmp_path, text, place):
    reading = tmp_path / "a.csv"
    reading.write_text(f"{text}\ndate,ghi\n2020-06-01,20\n2020-06-02,21\n", encoding="utf-8")
    site = stated_site(find_header(next(documents_in(reading))), ())
    assert (site.latitude, site.longitude) == place


@pytest.mark.parametrize(
    "name", ["Global_S60", "Rayonnement global incliné", "Globalstrahlung Modulebene", "GHI_ERA5"]
)
def test_a_plane_or_a_model_is_not_taken_for_global(adder, name):
    frame = hours()[["stamp", "sunshine"]].assign(**{name: hours().gti_south60})
    assert list(adder.add(frame).channels) == ["sunshine"]
    assert f"{name}: " in adder.printed


def test_a_table_that_is_mostly_rejected_says_why(adder):
    frame = hours()[["stamp"]].assign(ghi=[f"{value:.0f} foo" for value in hours().ghi])
    with pytest.raises(HeliocheckError, match=r"most rows or cells cannot be read \(not a number"):
        adder.add(frame)


def test_a_pyranometer_that_is_only_zeros_is_absent_and_no_wrong_unit(adder):
    adder.add(daily()[["date", "sunshine"]].assign(**{"ghi (MJ/m2)": 0}))
    assert "'ghi (MJ/m2)' holds only zeros" in adder.printed


def test_a_providers_faulty_sensor_does_not_keep_out_its_sunshine(adder):
    rows = "".join(
        f"9;{day:%Y%m%d};0.1;{hours:.1f}\n" for day, hours in daily()[["date", "sunshine"]].values
    )
    adder.add(f"STATIONS_ID;MESS_DATUM;FG_STRAHL;SD_STRAHL\n{rows}")
    assert "WARNING: with ghi in J/cm2, the brightest rows reach 0 %" in adder.printed


def dwd_solar_days():
    rows = (
        f"9;{day.date:%Y%m%d};{1 + 2 * (number < 4)};2500;{day.ghi * 0.36:.0f};eor\n"
        for number, day in enumerate(daily().itertuples())
    )
    return "STATIONS_ID;MESS_DATUM;QN_592;ATMO_STRAHL;FG_STRAHL;eor\n" + "".join(rows)


def test_dwds_level_of_checking_is_no_flag_and_its_long_wave_is_not_offered(adder):
    adder.add(dwd_solar_days())
    assert "QN_592: how far DWD's checks went" in adder.printed
    assert "ATMO_STRAHL: long-wave radiation." in adder.printed
    assert adder.readings()[0].notes == []


def test_dwds_level_of_checking_can_be_made_a_flag(adder):
    adder.add(dwd_solar_days(), flags={"ghi": {"column": "QN_592", "usable": ["1"]}})
    assert adder.readings()[0].columns["ghi"].unusable.sum() == 4
