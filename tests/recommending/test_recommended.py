"""Which evidence a SYNTHETIC station's months get, and what widens their intervals."""

import numpy as np
import pandas as pd
import pvlib
import pytest

import synthetic
import synthetic_days
from heliocheck.errors import HeliocheckError
from heliocheck.methods.ground import SNOW_ALBEDO
from heliocheck.project import Project
from product_tools import only_product, with_product
from synthetic_days import sun, weather
from workbench import Workbench

PLANES = {f"south{tilt}": {"tilt": tilt, "azimuth": 180} for tilt in (0, 20, 45, 90)}


def recommended(results, channel="ghi"):
    rows = results["recommended"].query("channel == @channel").set_index(["year", "month"])
    return rows.assign(up=rows.high / rows.value - 1, down=1 - rows.low / rows.value)


def by_month(frame):
    return frame.drop(columns="day").groupby([frame.day.dt.year, frame.day.dt.month]).mean()


def notes(results, channel):
    return " ".join(results["recommendation_notes"].query("channel == @channel").statement)


def run(bench, frame, **changes):
    bench.configure(methods={"chains": ["local"]})
    return synthetic_days.run(bench, frame, until="design", **changes)


@pytest.fixture(scope="module")
def from_sunshine(tmp_path_factory):
    frame = weather("2001-01-01", "2001-12-31", latitude=50).drop(columns="ghi")
    bench = Workbench(tmp_path_factory.mktemp("sunshine"))
    return frame, run(bench, frame, planes=PLANES, latitude=50.0)


def test_sunshine_alone_gets_rietvelds_global_and_pages_diffuse(from_sunshine):
    frame, results = from_sunshine
    above, day_length = sun(frame.day, 50)
    months = by_month(frame.assign(above=above, day_length=day_length))
    clearness = 0.18 + 0.62 * months.sunshine / months.day_length
    ghi, dhi = recommended(results), recommended(results, "dhi")
    assert ghi.value.tolist() == pytest.approx((clearness * months.above).tolist(), rel=0.01)
    assert (dhi.value / ghi.value).tolist() == pytest.approx(list(1 - 1.13 * clearness), abs=0.01)
    assert {*results["recommended"].origin} == {"published"}
    assert len(results["recommended"]) == 12 * (2 + len(PLANES))
    assert "global from sunshine" in notes(results, "gti_south45")


def test_a_planes_interval_starts_from_globals_and_grows_with_tilt_and_low_sun(from_sunshine):
    results = from_sunshine[1]
    widths = pd.DataFrame({name: recommended(results, f"gti_{name}").down for name in PLANES})
    assert widths.south0.tolist() == pytest.approx(recommended(results).down.tolist())
    december, june = widths.loc[2001, 12], widths.loc[2001, 6]
    assert december.is_monotonic_increasing
    assert june.south0 < june.south45 < june.south90
    assert december.south45 > 1.3 * june.south45


@pytest.mark.parametrize(
    ("changes", "unknown"),
    [({}, True), ({"albedo": [0.6] + [0.2] * 11}, False), ({"latitude": 20.0}, False)],
)
def test_unknown_snow_raises_the_upper_end_in_winter(bench, changes, unknown):
    changes = {"latitude": 50.0} | changes
    frame = weather("2001-01-01", "2001-12-31", changes["latitude"]).drop(columns="sunshine")
    wall = recommended(run(bench, frame, planes=PLANES, **changes), "gti_south90").loc[2001]
    assert (wall.up[2] > 1.02 * wall.down[2]) == unknown
    assert wall.up[7] == pytest.approx(wall.down[7])


def test_the_measurement_comes_first_then_a_fit_and_a_raw_product_last(bench):
    truth = weather("2001-01-01", "2006-12-31")
    year = truth.day.dt.year
    own = truth.assign(
        ghi=truth.ghi.where(year <= 2004), sunshine=truth.sunshine.where(year < 2006)
    )
    product = truth[["day"]].assign(ghi=1.1 * truth.ghi)[year != 2005]
    settings = with_product(synthetic_days.settings(own, uncertainty={"ghi": 3}), ["ghi"])
    bench.configure(methods={"chains": ["local"]})
    bench.add("s", settings, {"data.csv": own, "sat.csv": product})
    found, true = recommended(bench.run("s", "design")), by_month(truth).ghi
    sources = {
        year: {*zip(rows.origin, rows.method, strict=True)} for year, rows in found.groupby("year")
    }
    assert sources[2004] == {("measured", "measured")}
    assert sources[2005] == {("local", "local")}
    assert sources[2006] == {("product", "sat-adapted")}
    assert found.value.tolist() == pytest.approx(true.tolist(), rel=0.04)
    assert found.up[2004].tolist() == pytest.approx([0.03] * 12)
    assert (found.up[2005] > 0.03).all()

    bench.add("raw", only_product(settings, ["ghi"]), {"sat.csv": product})
    raw = recommended(bench.run("raw", "design")).loc[2006]
    assert raw.value.tolist() == pytest.approx((1.1 * true[2006]).tolist())
    assert {*raw.method} == {"sat"} and (raw.up > 0.1).all()


def test_a_month_with_half_its_days_is_provisional_and_set_to_its_own_sun(bench):
    frame = weather("2001-01-01", "2001-12-31")[["day", "ghi"]]
    kept = frame[~frame.day.between("2001-03-16", "2001-03-31")]
    found = recommended(run(bench, kept)).loc[2001]
    above = sun(pd.date_range("2001-03-01", "2001-03-31"), 40)[0]
    expected = by_month(kept).ghi[2001, 3] * above.mean() / above[:15].mean()
    assert found.value[3] == pytest.approx(expected, rel=0.005)
    assert found.provisional.tolist() == [month == 3 for month in range(1, 13)]
    assert found.up[3] > 4 * found.up[4]


def test_a_suspect_month_is_the_last_resort(bench):
    days = weather("2001-01-01", "2001-06-30")
    frame = days.drop(columns="day").groupby(days.day.dt.strftime("%Y-%m")).sum().reset_index()
    frame.loc[3, "ghi"] *= 23 / 30
    found = {}
    for name, own in {"both": frame, "alone": frame.drop(columns="sunshine")}.items():
        settings = synthetic_days.settings(own)
        settings["sources"][0]["channels"]["ghi"]["days"] = "counted"
        bench.add(name, settings, {"data.csv": own.assign(counted=[31, 28, 31, 23, 31, 30])})
        found[name] = recommended(bench.run(name, "design")).loc[2001, 4]
    assert (found["both"].origin, found["both"].provisional) == ("published", False)
    assert (found["alone"].origin, found["alone"].provisional) == ("measured", True)
    assert found["alone"].up > 0.2


def test_an_unmeasured_wall_from_hours_is_brl_and_pvlibs_perez(bench):
    hours = synthetic.weather("2021-04-01", "2021-05-31")
    planes = {"east": {"tilt": 90, "azimuth": 90}}
    bench.configure(methods={"chains": ["fao56"]})
    bench.add("s", synthetic.settings(["ghi"], planes=planes), {"data.csv": hours})
    middle = pd.DatetimeIndex(hours.stamp - pd.Timedelta("9h30min"), tz="UTC")
    place = pvlib.solarposition.ephemeris(middle, synthetic.LATITUDE, synthetic.LONGITUDE)
    ghi = pd.Series(hours.ghi.to_numpy(), middle)
    cos_zenith = np.cos(np.radians(place.zenith)).where(place.zenith < 87)
    top = pvlib.irradiance.get_extra_radiation(middle) * cos_zenith
    day, lit = middle.tz_convert("+09:00").date, top.notna()
    of_day = ghi.where(lit).groupby(day).transform("sum") / top.groupby(day).transform("sum")
    around = pd.concat([(ghi / top).shift(hours) for hours in (1, -1)], axis=1).mean(axis=1)
    # Ridley, Boland and Lauret (2010)
    exponent = -5.38 + 6.63 * ghi / top + 0.006 * place.solar_time - 0.007 * place.elevation
    dhi = ghi * (1 / (1 + np.exp(exponent + 1.75 * of_day + 1.31 * around))).fillna(1)
    wall = pvlib.irradiance.get_total_irradiance(
        *(90, 90, place.zenith, place.azimuth, ((ghi - dhi) / cos_zenith).fillna(0), ghi, dhi),
        dni_extra=pvlib.irradiance.get_extra_radiation(middle),
        albedo=0.2,
        model="perez-driesse",
    ).poa_global.fillna(0)
    expected = wall.groupby(middle.tz_convert("+09:00").month).mean() * 0.0864
    results = bench.run("s", "design")
    found = recommended(results, "gti_east")
    assert found.value.tolist() == pytest.approx(expected.tolist(), rel=0.02)
    assert {*found.method} == {"brl+perez-driesse"}
    factors = results["inclination_factors"].query("route == 'recommended'")
    designed = factors.query("tilt == 90 and azimuth == 90").mean_daily.dropna()
    assert designed.tolist() == pytest.approx(found.value.tolist())


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"latitude": 5.0}, "nearer the equator"),
        ({"latitude": 70.0}, "beyond latitude"),
        ({"elevation": 4000}, "no station was above"),
        ({}, None),
    ],
)
def test_a_site_outside_the_evidence_is_told_so(bench, changes, why):
    frame = weather("2001-01-01", "2001-12-31", changes.get("latitude", 40.0))
    results = run(bench, frame[["day", "sunshine"]], planes=PLANES, **changes)
    assert ("outside the experience" in notes(results, "ghi")) == bool(why)
    assert (why or "") in notes(results, "ghi")
    rows = results["recommended"]
    assert len(rows) == 12 * (2 + len(PLANES))
    assert np.all((rows.low >= 0) & (rows.low <= rows.value) & (rows.value <= rows.high))


@pytest.mark.parametrize(
    ("given", "named"), [({"gh": 2}, "ghi"), ({"gti_roof": 2}, "roof"), ({"ghi": -1}, "ghi")]
)
def test_a_wrong_uncertainty_is_named(bench, given, named):
    bench.add("s", synthetic_days.settings(weather("2001-01-01", "2001-01-02"), uncertainty=given))
    with pytest.raises(HeliocheckError, match=f"(?s)uncertainty.*{named}"):
        Project(bench.root).station("s")


def test_a_known_snow_depth_sets_the_albedo_unless_station_yaml_does(bench):
    frame = weather("2001-01-01", "2001-01-31", latitude=50)[["day", "ghi"]].assign(snow_depth=30)
    by_depth, bare = (
        recommended(run(bench, frame, planes=PLANES, latitude=50.0, **given), "gti_south90").value
        for given in ({}, {"albedo": 0.2})
    )
    # A wall sees half of the ground.
    expected = frame.ghi.mean() * (SNOW_ALBEDO - 0.2) / 2
    assert by_depth.item() - bare.item() == pytest.approx(expected)
