"""The hourly steps and their guards, on SYNTHETIC hours, against pvlib called directly."""

import numpy as np
import pandas as pd
import pvlib
import pytest

import synthetic
from heliocheck.methods.chain import Chain
from heliocheck.methods.ground import daily_albedo
from heliocheck.methods.hourly import HourlyRunner
from heliocheck.methods.step import Stage
from heliocheck.methods.steps import STEPS
from heliocheck.records.record import judged_records
from workbench import Workbench

SPLITS = [name for name, step in STEPS.items() if step.hourly and step.stage is Stage.SPLIT]
SKIES = [name for name, step in STEPS.items() if step.hourly and step.stage is Stage.TILT]


def judged(bench, frame, settings):
    bench.add("s", settings, {"data.csv": frame})
    job = bench.run("s", until="gate").job
    return job.station, judged_records(job.product("screen"), job.product("gate"))[0]


class Hourly:
    def __init__(self, station, record):
        self.station, self.record = station, record
        self.hours = record.hours.set_index(pd.DatetimeIndex(record.hours.start_utc, tz="UTC"))

    def run(self, name, target, inputs=("ghi",)):
        usable = {name: self.record.channels[name].valid for name in inputs}
        plane = self.station.planes["south60"] if target.startswith("gti") else None
        runner = HourlyRunner(self.station, self.record)
        return runner.run(Chain((STEPS[name],)), usable, target, plane).by_hour


@pytest.fixture(scope="module")
def march(tmp_path_factory):
    frame = synthetic.weather("2021-03-01", "2021-03-31")
    bench = Workbench(tmp_path_factory.mktemp("march"))
    return Hourly(*judged(bench, frame, synthetic.settings(elevation=900)))


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """Days of one to five sunlit hours, with readings that checks would have rejected."""
    frame = synthetic.weather("2021-01-01", "2021-01-31", latitude=65)
    bench = Workbench(tmp_path_factory.mktemp("awkward"))
    station, record = judged(bench, frame, synthetic.settings(latitude=65))
    random = np.random.default_rng(0)
    for name in ("ghi", "dni", "dhi"):
        record.hours[name] = random.choice([0, 1, 40, 200], len(record.hours)).astype(float)
        record.channels[name].value[:] = 1.0
    return Hourly(station, record)


@pytest.mark.parametrize("name", ["erbs", "erbs-driesse", "orgill-hollands", "disc", "dirint"])
def test_splits_agree_with_pvlib_on_a_regular_series(march, name):
    hours = march.hours
    options = {"pressure": pvlib.atmosphere.alt2pres(900)} if name.startswith("di") else {}
    ghi = hours.ghi.where(hours.zenith_deg < 87)
    found = getattr(pvlib.irradiance, name.replace("-", "_"))(
        ghi, hours.zenith_deg, hours.index, **options
    )
    expected = found if name == "dirint" else found["dni"]
    high = (hours.zenith_deg < 70).to_numpy()
    assert march.run(name, "dni")[high] == pytest.approx(expected[high].to_numpy(), abs=3)


def test_brl_takes_its_neighbours_and_day_from_the_right_hours(march):
    day = march.hours[(march.hours.day == "2021-03-10") & (march.hours.zenith_deg < 87)]
    cos_zenith = np.cos(np.radians(day.zenith_deg))
    ghi, extraterrestrial = day.ghi / day.sunlit_fraction, day.normal_w_m2 * cos_zenith
    k = ghi / extraterrestrial
    persistence = pd.concat([k.shift(1), k.shift(-1)], axis=1).mean(axis=1)
    exponent = -5.38 + 6.63 * k + 0.006 * (12 + day.hour_angle_deg / 15) + 1.31 * persistence
    exponent += 1.75 * ghi.sum() / extraterrestrial.sum() - 0.007 * (90 - day.zenith_deg)
    found = pd.Series(march.run("brl", "dhi"), march.hours.index)[day.index]
    assert found.tolist() == pytest.approx((day.ghi / (1 + np.exp(exponent))).tolist())


@pytest.mark.parametrize("name", SKIES)
def test_skies_agree_with_pvlib(march, name):
    hours = march.hours
    expected = pvlib.irradiance.get_total_irradiance(
        *(60, 180, hours.zenith_deg, hours.azimuth_deg, hours.dni, hours.ghi, hours.dhi),
        dni_extra=hours.normal_w_m2,
        albedo=0.2,
        model=name,
    )["poa_global"]
    high = (hours.zenith_deg < 80).to_numpy()
    found = march.run(name, "gti_south60", ("ghi", "dni"))
    assert found[high] == pytest.approx(expected[high].to_numpy(), rel=1e-3)


@pytest.mark.parametrize("name", SPLITS)
def test_splits_stay_physical_at_the_horizon(awkward, name):
    hours = awkward.hours
    dni, dhi, bhi = (awkward.run(name, target) for target in ("dni", "dhi", "bhi"))
    assert ((dni >= 0) & (dni <= hours.normal_w_m2) & (dhi >= 0)).all()
    assert dhi + bhi == pytest.approx(hours.ghi.to_numpy())
    assert not dni[hours.zenith_deg >= 87].any()
    assert dni.any()


@pytest.mark.parametrize("name", SKIES)
def test_skies_stay_finite_with_no_diffuse_or_more_than_global(awkward, name):
    hours = awkward.hours
    found = awkward.run(name, "gti_south60", ("ghi", "dni", "dhi"))
    assert ((found >= 0) & (found <= hours.normal_w_m2 + 12 * hours.ghi)).all()


def test_carpentras_counts_the_bright_rows(bench):
    frame = synthetic.weather("2021-06-01", "2021-06-30", step_min=10)
    middle = pd.DatetimeIndex(frame.stamp - pd.Timedelta(minutes=5))
    sun = pvlib.solarposition.get_solarposition(middle.tz_localize("+09:00"), 43.8, 143.9)
    height = np.maximum(np.cos(np.radians(sun.zenith.to_numpy())), 0)
    threshold = (0.73 + 0.06 * np.cos(2 * np.pi * middle.day_of_year / 365)) * 1080 * height**1.25
    bright = (frame.ghi > threshold) & (sun.elevation.to_numpy() > 3)
    bench.configure(methods={"chains": ["carpentras"]})
    bench.add("s", synthetic.settings(), {"data.csv": frame})
    june = bench.run("s")["residuals"].query("channel == 'sunshine'").squeeze()
    assert june.estimated == pytest.approx(bright.sum() / 6 / 30, abs=0.02)
    assert june.measured == pytest.approx(frame.sunshine.sum() / 30)


def test_a_measured_albedo_is_weighted_by_daylight(bench):
    frame = synthetic.weather("2021-03-01", "2021-03-31")
    frame["albedo"] = np.where(frame.ghi > 0, 0.6, 0.0)
    frame.loc[synthetic.on_days(frame, "2021-03-05", "2021-03-05"), "albedo"] = np.nan
    settings = synthetic.settings(albedo=0.3)
    settings["sources"][0]["channels"]["albedo"] = {"column": "albedo", "unit": "1"}
    albedo = daily_albedo(*judged(bench, frame, settings))
    assert albedo == pytest.approx([0.6] * 4 + [0.3] + [0.6] * 26)
