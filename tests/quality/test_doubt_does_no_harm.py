"""Terrain, dark rain and a slow clock cost no month of sums. The records are SYNTHETIC."""

import numpy as np
import pandas as pd
import pvlib
import pytest

import faulty
import synthetic
from faulty import RADIATION, alarms, screened


def monthly_global(results):
    return results["monthly"].query("channel == 'ghi'").set_index(["year", "month"])


def as_read(hours):
    """Each month's mean of global in MJ/m² a day, by plain pandas."""
    start = hours.stamp - pd.Timedelta("1h")
    return (hours.ghi.groupby([start.dt.year, start.dt.month]).mean() * 0.0864).tolist()


def behind(first_day, last_day, hides):
    """Days that are clear or cloudy at random, with no sun where `hides(sun, stamps)` is true."""
    hours = pd.DataFrame({"stamp": pd.date_range(first_day, last_day, freq="h")[1:]})
    sun, random = faulty.sun(hours), np.random.default_rng(0)
    sunny = (random.random(len(hours) // 24) < 0.5).repeat(24)
    shines = sunny & ~hides(sun, hours.stamp) & (sun.elevation > 5)
    dimming = np.where(sunny, 0.2, random.uniform(0.15, 0.6, len(hours)))
    clear = pvlib.clearsky.haurwitz(sun.zenith).ghi * random.normal(1, 0.02, len(hours))
    return hours.assign(ghi=clear * np.where(shines, 1, dimming), sunshine=1.0 * shines)


def test_a_valleys_months_count_and_are_recommended_as_measured(bench):
    hours = behind("2021-03-01", "2021-07-01", lambda sun, _: sun.elevation < 25)
    bench.configure(methods={"chains": ["rietveld"]})
    results = screened(bench, hours, ["ghi", "sunshine"], "design", planes={})
    [note] = results["findings"].query("kind == 'shading'").itertuples()
    assert (note.severity, note.effect) == ("info", "none") and "terrain" in note.message
    recommended = results["recommended"].query("channel == 'ghi'")
    assert recommended.value.tolist() == pytest.approx(as_read(hours), rel=1e-3)
    assert set(recommended.origin) == {"measured"} and not recommended.provisional.any()


@pytest.mark.parametrize(("built", "effect"), [("2020-01-01", "none"), ("2021-12-21", "suspect")])
def test_a_lone_sensors_obstacle_spoils_months_only_if_it_is_new(bench, built, effect):
    def hides(sun, stamps):
        return sun.azimuth.between(185, 215) & (sun.elevation < 35) & (stamps > built)

    results = screened(bench, behind("2020-09-01", "2022-04-01", hides), ["ghi"])
    found = results["findings"].query("kind == 'shading'")
    assert set(zip(found.severity, found.effect, strict=True)) == {("warning", effect)}


def test_shade_higher_than_most_terrain_is_a_warning_though_its_months_count(bench):
    def hides(sun, _):
        return sun.elevation.between(28, 42)

    hours = behind("2021-04-15", "2021-07-01", hides)
    found = screened(bench, hours, ["ghi"])["findings"].query("kind == 'shading'")
    assert (found.severity.item(), found.effect.item()) == ("warning", "none")


def test_an_obstacle_and_a_few_shaded_hours_far_from_it_are_not_terrain(bench):
    def hides(sun, stamps):
        fog = (stamps < "2020-10-20") & (stamps.dt.hour == 8)
        return (sun.azimuth.between(185, 225) & (sun.elevation < 34)) | fog

    results = screened(bench, behind("2020-10-01", "2021-04-01", hides), ["ghi"])
    found = results["findings"].query("kind == 'shading'")
    assert " and " in found.message.item().split(".")[0]  # it names two parts of the sky
    assert found.severity.item() == "warning"


@pytest.fixture
def december():
    hours = faulty.hours("2021-12-01", "2021-12-31")
    days, morning = hours.stamp.dt.day.isin([6, 14, 22]), hours.stamp.dt.hour <= 10
    return hours, days, morning


def test_dark_mornings_under_rain_are_measurements(bench, december):
    hours, rainy, morning = december
    gloom = 70 * np.cos(np.radians(faulty.sun(hours).zenith)).clip(0) + hours.stamp.dt.hour % 3
    hours["ghi"] = hours.ghi.mask(rainy, gloom.where(~morning & (hours.ghi > 0), 0))
    results = screened(bench, hours, ["ghi"], "gate")
    assert alarms(results) == []
    assert monthly_global(results).mean_daily.tolist() == pytest.approx(as_read(hours), rel=1e-3)


def test_zeros_that_end_in_bright_light_are_still_missing_values(bench, december):
    hours, down, morning = december
    hours.loc[down & morning, "ghi"] = 0
    assert monthly_global(screened(bench, hours, ["ghi"], "gate")).days_valid.item() == 28


def test_a_clock_half_an_hour_off_keeps_the_sums_and_loses_the_hours(bench):
    hours = faulty.hours("2021-04-01", "2021-05-31")
    late = hours.assign(stamp=hours.stamp + pd.Timedelta("30min"))
    bench.configure(methods={"chains": ["perez", "klein"]})
    results = screened(bench, late, RADIATION, "design")
    assert [kind for kind, *_ in alarms(results) if kind != "outage"] == ["clock-shift"]
    months = monthly_global(results).loc[2021].loc[[4, 5]]
    assert set(months.status) <= {"complete", "partial"}
    assert months.mean_daily.tolist() == pytest.approx(as_read(hours), rel=0.01)
    assert set(results["metrics"].method) == {"klein"}
    factors = results["inclination_factors"].query("route == 'recommended' and tilt == 90")
    east, west = (factors.query(f"azimuth == {to}").factor.tolist() for to in (90, 270))
    assert east == pytest.approx(west)


def test_no_clock_is_read_from_a_sun_that_circles_the_pole(bench):
    start = pd.date_range("2011-11-01", "2012-01-31 23:00", freq="h", tz="UTC")
    zenith = pvlib.solarposition.ephemeris(start + pd.Timedelta("30min"), -89.98, 143.9).zenith
    cloud = 1 + 0.1 * np.sin(2 * np.pi * np.arange(len(start)) / 24.3)  # it lasts most of a day
    ghi = pvlib.clearsky.haurwitz(zenith).ghi.to_numpy() * cloud
    hours = pd.DataFrame({"stamp": start.tz_localize(None) + pd.Timedelta("10h"), "ghi": ghi})
    results = screened(bench, hours, ["ghi"], latitude=-89.98, planes={})
    assert "clock-shift" not in {kind for kind, *_ in alarms(results)}


def test_an_albedo_of_zero_is_no_value(bench):
    hours = synthetic.weather("2021-06-01", "2021-06-30")
    hours["albedo"] = np.where(hours.stamp <= "2021-06-21", 0, 0.2)
    settings = synthetic.settings(["ghi", "albedo"])
    settings["sources"][0]["channels"]["albedo"]["unit"] = "1"
    bench.add("s", settings, {"data.csv": hours})
    results = bench.run("s", "gate")
    assert ("zeros", "albedo", "2021-06-01", "2021-06-20") in alarms(results)
    june = results["monthly"].query("channel == 'albedo'").squeeze()
    assert (june.mean_daily, june.status) == (pytest.approx(0.2), "excluded")
