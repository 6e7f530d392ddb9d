"""Real stations, against independent pandas and pvlib scripts' figures."""

import numpy as np
import pandas as pd
import pytest
from evidence_hindcasts import hindcasts_at
from evidence_sites import RealSite

from heliocheck.evidence.hindcasts import shipped_hindcasts
from shared_data import SHARED_DATA, needs_shared_data
from workbench import Workbench


def station(latitude, longitude, utc_offset, *sources, **more):
    place = {"latitude": latitude, "longitude": longitude, "utc_offset": utc_offset}
    return place | {"sources": list(sources)} | more


def own_format(pattern):
    return {"files": [str(SHARED_DATA / pattern)]}


def table(pattern, stamp, zone, **columns):
    channels = {
        name: {"column": column, "unit": "mm" if name == "snow_depth" else "W/m2"}
        for name, column in columns.items()
    }
    time = {"column": stamp, "zone": zone, "label": "end"}
    return own_format(pattern) | {"format": "table", "time": time, "channels": channels}


LONG_RECORDS = {  # and the manual's rRMSE of `local`, and of the best published method
    "tokyo": (station(35.69, 139.75, 9, own_format("jma/tokyo-daily/*")), 2.0, 3.2),
    "mannheim": (station(49.5063, 8.5584, 1, own_format("dwd/produkt_st_tag_*")), 3.2, 5.2),
    "de-bilt": (station(52.1, 5.18, 0, own_format("knmi/etmgeg_260.txt")), 3.3, 5.0),
}


@pytest.fixture(scope="module", params=LONG_RECORDS)
def long_record(request, tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp(request.param))
    bench.add(request.param, LONG_RECORDS[request.param][0])
    return bench.run(request.param, "design")


@needs_shared_data
def test_local_global_out_of_sample(long_record):
    name = long_record.job.station_id
    metrics = long_record["metrics"].query("channel == 'ghi'").set_index("method")
    published = long_record["rankings"].query("channel == 'ghi' and not fitted").rrmse.min()
    assert [metrics.rrmse["local"], published] == pytest.approx(LONG_RECORDS[name][1:], abs=0.1)
    assert metrics.n["local"] == metrics.n["fao56"]
    # KNMI calculates its sunshine from global.
    assert metrics.circular["local"] == metrics.circular["fao56"] == (name == "de-bilt")
    circular_years = set(long_record["residuals"].query("channel == 'ghi' and circular").year)
    assert circular_years == (set(range(1992, 2020)) if name == "de-bilt" else set())


@needs_shared_data
@pytest.mark.parametrize("method", ["local", "angstrom-fit"])
def test_the_intervals_hold_nine_held_out_months_in_ten(long_record, method):
    months = long_record["residuals"].query(
        "channel == 'ghi' and method == @method and status in ['complete', 'partial']"
    )
    coverage = 100 * months.measured.between(months.low, months.high).mean()
    assert 85 <= coverage <= 95
    stored = long_record["calibrations"].query("channel == 'ghi' and method == @method")
    assert stored.coverage.item() == pytest.approx(coverage)


@needs_shared_data
def test_years_hindcast_from_five_at_either_end_lie_in_their_intervals(long_record):
    months = hindcasts_at(RealSite(long_record.job, {}, pd.DataFrame()), shipped_hindcasts())
    held = months.measured.between(months.low, months.high).groupby(months.kept).mean()
    assert len(held) == 2 and held.min() >= 0.8


def test_perez_at_graz(graz):
    months = graz["residuals"].query("method == 'perez'").set_index("month").loc[[3, 5, 7, 10]]
    errors = 100 * months.residual / months.measured
    assert errors.tolist() == pytest.approx([-0.5, -0.8, -1.3, -0.3], abs=1)


def test_the_steps_errors_at_graz_add_up_to_the_chains(graz):
    parts = (
        graz["step_residuals"].query("method == 'berlage+isotropic'").set_index(["step", "month"])
    )
    percent = 100 * parts.residual / parts.measured
    months = [3, 5, 7, 10]
    isotropic, chain = np.array([-7.3, -3.6, -3.7, -7.0]), np.array([-0.9, -1.7, -2.4, -5.6])
    assert percent["tilt"][months].tolist() == pytest.approx(isotropic, abs=1)
    assert percent["split"][months].tolist() == pytest.approx(chain - isotropic, abs=1.5)
    keys = ["channel", "method", "month"]
    both = graz["step_residuals"].groupby([*keys, "days_used"]).residual.sum().reset_index()
    both = both.merge(graz["residuals"], on=[*keys, "days_used"])
    assert len(both) > 50
    assert both.residual_x.tolist() == pytest.approx(both.residual_y.tolist())
    assert graz["step_metrics"].groupby(keys[:2]).share.sum().to_numpy() == pytest.approx(100)
    kitami = graz["step_metrics"].query("method == 'yoshida+yoshida-linear+klein'")
    assert kitami.step.tolist() == ["sunshine", "split", "tilt"]


@needs_shared_data
def test_the_years_bias_at_albuquerque(bench):
    """Plain pvlib gives -1.5 and +1.5 % as read, where direct and diffuse exceed global by 0.7 %.

    The expected values are its results once each day's direct is scaled to global less diffuse.
    """
    horizontal = table("albuquerque/xtrain.csv", "#1", "-07:00", ghi="ghi", dni="dni", dhi="dhi")
    tilted = table("albuquerque/ytrain.csv", "#1", "-07:00", gti_roof="gpoa")
    planes = {"roof": {"tilt": 35, "azimuth": 180}}
    bench.configure(methods={"chains": ["isotropic", "perez"]})
    bench.add("s", station(35.05, -106.54, -7, horizontal, tilted, planes=planes))
    rmbe = bench.run("s")["metrics"].set_index("method").rmbe
    assert rmbe.to_dict() == pytest.approx({"isotropic": -2.4, "perez": 0.6}, abs=0.5)


@needs_shared_data
@pytest.mark.parametrize(
    ("albedo", "percent", "within"), [("snow", 0, 5), (None, 0, 5), (0.2, -12.9, 2)]
)
def test_january_under_snow_at_holzkirchen(bench, albedo, percent, within):
    columns = {
        "ghi": "Radiation_Global",
        "dhi": "Radiation_Diffuse",
        "gti_south": "Radiation_South",
    }
    source = table("holzkirchen/*.xlsx", "DATE", "+01:00", snow_depth="SnowHight", **columns)
    planes = {"south": {"tilt": 90, "azimuth": 180}}
    bench.configure(methods={"chains": ["perez"]})
    bench.add("s", station(47.874, 11.728, 1, source, planes=planes, albedo=albedo))
    january = bench.run("s")["residuals"].query("month == 1").squeeze()
    assert 100 * january.residual / january.measured == pytest.approx(percent, abs=within)
