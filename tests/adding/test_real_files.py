"""Real files through `add` and the stages. Check values are plain pandas sums of each file."""

import pandas as pd
import pvlib
import pytest
from typer.testing import CliRunner

from heliocheck.cli import app
from heliocheck.errors import HeliocheckError
from shared_data import SHARED_DATA, needs_shared_data

pytestmark = needs_shared_data

TOKYO, MANNHEIM = "--lat 35.69 --lon 139.75", "--lat 49.5063 --lon 8.5584"
DE_BILT, GRAAFF_REINET = "--lat 52.10 --lon 5.18", "--lat -32.48547 --lon 24.58582"
# Files, options, year, month or None for all, and sums in MJ/m² or hours.
CHECKS = [
    ("jma/tokyo-daily/*", TOKYO, 2020, 8, {"ghi": 637.90, "sunshine": 254.7}),
    ("jma/tokyo_2025*", TOKYO, 2025, 2, {"ghi": 409.88, "sunshine": 217.0}),
    ("jma/monthly_*", "--lat 43.06 --lon 141.33 --station 札幌", 2024, None, {"sunshine": 1919.5}),
    ("jma/tenday_*", "--lat 38.26 --lon 140.90 --station Sendai", 2020, None, {"sunshine": 1797.2}),
    ("dwd/produkt_st_tag_*", MANNHEIM, 2020, 7, {"ghi": 688.29, "dhi": 255.33, "sunshine": 282.5}),
    (
        "dwd/*Trier*",
        "--lat 49.7479 --lon 6.6583",
        2023,
        7,
        {"ghi": 587.03, "dhi": 295.30, "sunshine": 218.38},
    ),
    ("dwd/Testdaten_1h*", MANNHEIM, 1979, 7, {"ghi": 526.77, "sunshine": 190.8}),
    ("dwd/Testdaten_24h*", MANNHEIM, 1979, 7, {"ghi": 526.77, "sunshine": 190.8}),
    ("knmi/etmgeg_*", DE_BILT, 2018, 7, {"ghi": 730.03, "sunshine": 340.6}),
    ("knmi/uurgeg_*", DE_BILT, 2000, 7, {"ghi": 426.83, "sunshine": 122.6}),
    ("toa5/*GRT_D*", GRAAFF_REINET, 2014, 6, {"ghi": 350.7, "dhi": 69.6}),
    ("toa5/*GRT_H*", GRAAFF_REINET, 2014, 6, {"ghi": 350.7, "dhi": 69.6}),
    (
        "bsrn/ASP_*",
        "--lat -23.798 --lon 133.888 --utc-offset 0",
        2020,
        2,
        {"ghi": 798.92, "dhi": 184.99, "sunshine": 301.4},
    ),
    (
        "bsrn/qiq*",
        "--lat 47.796 --lon 124.485 --utc-offset 0",
        2024,
        1,
        {"ghi": 199.09, "dhi": 77.31},
    ),
    ("networks/surfrad*", "--lat 37.70 --lon -105.92", 2016, 1, {"ghi": 12.222}),
    ("networks/midc*", "--lat 39.91 --lon -105.235", 2018, 10, {"ghi": 11.125}),
    ("networks/SRML*", "--lat 44.05 --lon -123.07", 2018, 1, {"ghi": 2.660}),
    ("tables/OBS_ASOS_*", "--lat 37.57 --lon 126.97", 2018, 7, {"ghi": 561.10}),
    (
        "tables/dly2275.csv",
        "--lat 51.938 --lon -10.241",
        2018,
        7,
        {"ghi": 598.70, "sunshine": 199.2},
    ),
    ("tables/nl1.xlsx", "--lat 51.97 --lon 5.67", 2006, 7, {"ghi": 690.51}),
    (
        "albuquerque/*",
        "--lat 35.05 --lon -106.54 --plane south35=35,180",
        2020,
        7,
        {"ghi": 819.55, "gti_south35": 740.47},
    ),
]


DAVIS = "--lat 38.54 --lon -121.76 --plane south=38.5,180 --channel ghi=#7 --channel gti_south=#6"
# Files, options, and for some months the means a day in MJ/m² or hours.
MORE_PROVIDERS = [
    ("metoffice/lerwick*", "", {(2020, 6, "sunshine"): 5.03}),
    (
        "metoffice/midas*",
        "",
        {(1991, 7, "ghi"): 17.737, (1991, 7, "sunshine"): 7.181, (1991, 3, "dhi"): 4.870},
    ),
    (
        "meteofrance/MENSQ*",
        "--station Courbevoie",
        {(2003, 7, "ghi"): 19.663, (1993, 8, "ghi"): 16.79},
    ),
    (
        "ecad/*",
        "--lat 46.248 --lon 6.128",
        {(2003, 8, "ghi"): 20.017, (2003, 8, "sunshine"): 9.507},
    ),
    ("fluxnet/*", "--lat 36.4267 --lon -99.42", {(2011, 7, "ghi"): 25.247}),
    ("taipei/*", "", {(2021, 7, "ghi"): 20.265, (2021, 7, "sunshine"): 7.007}),
    ("davis/*", DAVIS, {(2014, 7, "ghi"): 28.339, (2014, 7, "gti_south"): 28.057}),
    (
        "svalbard/*",
        "--plane south=45,180",
        {(2025, 5, "ghi"): 16.581, (2025, 5, "gti_south"): 19.788},
    ),
    (
        "meteoswiss/BAS*",
        "--lat 47.54 --lon 7.58",
        {(2018, 7, "ghi"): 739.07 / 31, (2018, 7, "sunshine"): 311.1 / 31},
    ),
    (
        "kma/OBS*",
        "--lat 37.9 --lon 127.74 --station 101",
        {(2018, 7, "ghi"): 598.56 / 31, (2018, 7, "sunshine"): 245.0 / 31},
    ),
]


@pytest.fixture
def add(bench, monkeypatch):
    def run(files, options):
        monkeypatch.chdir(bench.root)
        paths = map(str, sorted(SHARED_DATA.glob(files)))
        return (
            CliRunner()
            .invoke(app, ["add", "real", *paths, *options.split()], catch_exceptions=False)
            .output
        )

    return run


@pytest.mark.parametrize(
    ("files", "options", "year", "month", "sums"), CHECKS, ids=[check[0] for check in CHECKS]
)
def test_check_values(bench, add, files, options, year, month, sums):
    assert "WARNING" not in add(files, options)
    monthly = bench.run("real", until="gate")["monthly"]
    monthly = monthly[(monthly.year == year) & ((monthly.month == month) | (month is None))]
    totals = (monthly.mean_daily * monthly.days_valid).groupby(monthly.channel).sum()
    assert {channel: totals[channel] for channel in sums} == pytest.approx(sums, rel=0.005)


@pytest.mark.parametrize(
    ("files", "options", "means"), MORE_PROVIDERS, ids=[row[0] for row in MORE_PROVIDERS]
)
def test_more_providers(bench, add, files, options, means):
    warnings = [line for line in add(files, options).splitlines() if "WARNING" in line]
    # Geneva's global is about eight times too low in the summers from 2016 on.
    assert bool(warnings) == (files == "ecad/*")
    assert all("times too low" in line for line in warnings)
    monthly = bench.run("real", until="gate")["monthly"].set_index(["year", "month", "channel"])
    assert monthly.mean_daily[list(means)].to_dict() == pytest.approx(means, rel=0.005)


@pytest.mark.parametrize(
    ("files", "month", "offset_h", "hours_a_day"),
    [("metoffice/lerwick*", "1933-01", 0, 0.642), ("taipei/*", "2020-12", 8, 0.545)],
)
def test_very_dull_months_are_stored_as_the_file_has_them(
    bench, add, files, month, offset_h, hours_a_day
):
    add(files, "")
    rows = bench.run("real", until="ingest")["readings"]
    own = (rows.start_utc + pd.Timedelta(hours=offset_h)).dt.to_period("M") == month
    assert rows.sunshine[own].sum() / 31 == pytest.approx(hours_a_day, rel=0.005)


def test_goldens_planes_are_stored_so_that_pvlibs_perez_has_its_known_bias(bench, add):
    """No day there is whole, so the reference is by rows and not by months."""
    planes = {1: (40, 180), 2: (90, 0), 3: (90, 90), 4: (90, 180), 5: (90, 270)}
    named = (
        f"--plane p{n}={tilt},{azimuth} --channel gti_p{n}=Gc{n}"
        for n, (tilt, azimuth) in planes.items()
    )
    add(
        "golden/*",
        f"--lat 39.742 --lon -105.18 --channel dni=I --channel albedo=rho {' '.join(named)}",
    )
    rows = bench.run("real", until="ingest")["readings"]
    middle = pd.DatetimeIndex(rows.start_utc + pd.to_timedelta(rows.seconds / 2, "s"), tz="UTC")
    rows = rows.set_index(middle)
    sun = pvlib.solarposition.get_solarposition(middle, 39.742, -105.18, 1829)
    sky = (sun.apparent_zenith, sun.azimuth, rows.dni, rows.ghi, rows.dhi)
    more = {"dni_extra": pvlib.irradiance.get_extra_radiation(middle), "albedo": rows.albedo}
    bias = [
        100
        * (
            pvlib.irradiance.get_total_irradiance(
                *angles, *sky, model="perez", **more
            ).poa_global.sum()
            / rows[f"gti_p{n}"].sum()
            - 1
        )
        for n, angles in planes.items()
    ]
    assert bias == pytest.approx([0.8, 0.2, -0.8, 3.5, 1.8], abs=0.15)


def test_holzkirchens_clock_and_walls(bench, add):
    add("holzkirchen/*.xlsx", "--lat 47.874 --lon 11.728 --plane south=90,180 --unit snow_depth=mm")
    source = bench.run("real", until="ingest").job.station.sources[0]
    assert source.time.zone == "+01:00"
    assert {name: given.column for name, given in source.channels.items()} == {
        "ghi": "Radiation_Global",
        "dhi": "Radiation_Diffuse",
        "gti_south": "Radiation_South",
        "snow_depth": "SnowHight",
    }


def test_a_loggers_maximum_is_not_taken_for_a_total(add):
    with pytest.raises(HeliocheckError, match=r"Maxima.*SlrMJ_Max"):
        add("toa5/Station_Daily.dat", "--lat 40 --lon -100")


def test_the_sun_notices_the_wrong_hemisphere(add):
    with pytest.raises(HeliocheckError, match="Check --lat"):
        add("toa5/*GRT_D*", "--lat 32.48547 --lon 24.58582")
