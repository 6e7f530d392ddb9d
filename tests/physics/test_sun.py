import numpy as np
import pandas as pd
import pvlib
import pytest

from heliocheck.physics import daily, sun

TOKYO = (35.69, 139.76)
HOUR = np.timedelta64(1, "h")


def beam_w_m2(found, dni, tilt, azimuth):
    return dni * max(sun.cos_incidence(found.zenith_deg, found.azimuth_deg, tilt, azimuth), 0)


@pytest.mark.parametrize("site", [TOKYO, (-33.87, 151.21), (78.2, 15.6), (0.0, -179.0)])
def test_instants_agree_with_the_full_spa(site):
    times = pd.date_range("1957-01-01", "2030-01-01", periods=1500).floor("s")
    expected = pvlib.solarposition.spa_python(times.tz_localize("UTC"), *site)
    found = sun.interval_sun(times.to_numpy(), times.to_numpy(), *site)
    assert found.zenith_deg == pytest.approx(expected.zenith.to_numpy(), abs=0.005)
    turn = (found.azimuth_deg - expected.azimuth.to_numpy() + 180) % 360 - 180
    assert np.abs(turn * np.sin(np.radians(found.zenith_deg))).max() < 0.005


def test_an_hour_is_lit_by_the_sun_of_its_middle():
    start = np.datetime64("2021-03-20T23:00")  # 08:00 to 09:00 JST
    found = sun.interval_sun(start, start + HOUR, *TOKYO)
    assert beam_w_m2(found, 800, 90, 90) == pytest.approx(609, abs=2)


def test_the_sunrise_hour_takes_the_sun_of_its_sunlit_minutes():
    start = np.datetime64("2021-12-20T21:00")  # 06:00 to 07:00 JST
    found = sun.interval_sun(start, start + HOUR, *TOKYO)
    assert found.sunlit_fraction * 60 == pytest.approx(9, abs=0.7)
    assert 89 < found.zenith_deg < 90


def test_the_resolution_of_stamps_does_not_matter():
    starts = [np.datetime64("2021-03-21T00:00", unit) for unit in ("m", "s", "us", "ns")]
    zeniths = [float(sun.interval_sun(start, start + HOUR, *TOKYO).zenith_deg) for start in starts]
    assert zeniths == pytest.approx([zeniths[0]] * 4, abs=1e-9)


def test_the_southern_noon_sun_is_in_the_north():
    noon = np.datetime64("2021-06-21T01:57")
    found = sun.interval_sun(noon, noon, -33.87, 151.21)
    assert beam_w_m2(found, 800, 34, 0) == pytest.approx(735, abs=2)
    assert beam_w_m2(found, 800, 34, 180) == 0


@pytest.mark.parametrize("latitude", [-90, -66.4, -20, 0, 45, 66.4, 75, 90])
@pytest.mark.parametrize("hours", [1, 3, 12])
def test_interval_energy_matches_a_sum_over_minutes(latitude, hours):
    minutes = pd.date_range("2020-06-20 00:00:30", periods=1440, freq="min", tz="UTC")
    zenith = pvlib.solarposition.spa_python(minutes, latitude, 25.0).zenith.to_numpy()
    height = np.maximum(np.cos(np.radians(zenith)), 0).reshape(-1, 60 * hours)
    start = np.datetime64("2020-06-20T00:00") + np.arange(0, 24, hours) * HOUR
    found = sun.interval_sun(start, start + hours * HOUR, latitude, 25.0)
    assert found.horizontal_w_m2 / found.normal_w_m2 == pytest.approx(height.mean(1), abs=3e-4)
    assert found.sunlit_fraction == pytest.approx((height > 0).mean(1), abs=0.02)


def test_polar_night_and_day():
    assert daily.day_length_h(70, [-21.3, 23.1]).tolist() == [0, 24]


@pytest.mark.parametrize("site", [TOKYO, (-33.87, 151.21), (78.2, 15.6)])
def test_the_fast_sun_and_its_incidence_agree_with_pvlib(site):
    times = pd.date_range("2020-01-01", "2021-01-01", periods=1500).floor("s")
    expected = pvlib.solarposition.spa_python(times.tz_localize("UTC"), *site)
    found = sun.instant_sun(times.to_numpy(), *site)
    for tilt, azimuth in [(0, 180), (60, 180), (90, 75), (120, 330)]:
        cosine = pvlib.irradiance.aoi_projection(tilt, azimuth, expected.zenith, expected.azimuth)
        assert sun.cos_incidence_of(found, tilt, azimuth) == pytest.approx(cosine.values, abs=2e-4)
