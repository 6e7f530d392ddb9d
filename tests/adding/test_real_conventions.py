"""Real downloads whose stamps or columns follow a provider's own convention."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from heliocheck.adding.add import add_station
from heliocheck.adding.request import Request
from shared_data import SHARED_DATA, needs_shared_data

pytestmark = needs_shared_data


def added(adder, pattern, **options):
    add_station(adder.project, "roof", Request(tuple(SHARED_DATA.glob(pattern)), **options))
    [reading] = adder.readings()
    return reading


def sun_elevation_deg(moments, latitude, longitude):
    times = pd.DatetimeIndex(moments, tz="UTC")
    return pvlib.solarposition.get_solarposition(times, latitude, longitude).elevation.to_numpy()


def test_basels_hours_of_2017_have_sunshine_only_while_the_sun_is_up(adder):
    reading = added(adder, "downloads/basel2017*", latitude=47.54, longitude=7.58)
    sunny = reading.columns["sunshine"].values >= 59
    for edge in (reading.start, reading.end):
        assert sun_elevation_deg(edge[sunny], 47.54, 7.58).min() > -1


def test_the_polar_typical_year_is_dark_at_night(adder):
    reading = added(adder, "downloads/test_psm4_polar_tmy*")
    middles = reading.start + (reading.end - reading.start) // 2
    lit = reading.columns["ghi"].values > 0
    assert sun_elevation_deg(middles[lit], 64.84, -147.70).min() > -1


def test_goldens_sam_file_holds_measurements(adder):
    golden = added(adder, "weather-files/SRRL*")
    assert golden.product is None
    assert np.mean(golden.columns["ghi"].values) * 0.0864 == pytest.approx(17.081, abs=0.001)


def test_nasa_power_in_sams_layout_is_a_typical_year_of_that_product(adder):
    reading = added(adder, "downloads/blythe*")
    assert (reading.product, reading.long_term, "ghi" in reading.columns) == ("power", True, True)


def test_sapporos_normal_sunshine(adder):
    site = {"station": "sapporo", "latitude": 43.06, "longitude": 141.33}
    reading = added(adder, "jma/monthly_*", long_term=True, **site)
    assert reading.long_term
    assert reading.columns["sunshine"].values.sum() == pytest.approx(1718.0, abs=0.3)
