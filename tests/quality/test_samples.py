"""Samples of DNI keep the threshold, also where only their file says that they are samples."""

import warnings

import pandas as pd
import pytest

import heliocheck

SITE = {"latitude": 43.8, "longitude": 143.9, "utc_offset": 9}
# SYNTHETIC. Two half hours are above 120 W/m², which makes one hour of sunshine.
STAMPS = pd.date_range("2021-06-01 00:15", periods=48, freq="30min")
DNI = [{22: 150.0, 23: 160.0}.get(row, 0.0) for row in range(48)]


def toa5(folder, processing="Smp"):
    head = ["TOA5,roof,CR1000", "TIMESTAMP,RECORD,DNI", "TS,RN,W/m^2", f",,{processing}"]
    rows = [f"{stamp},{row},{DNI[row]}" for row, stamp in enumerate(STAMPS)]
    (folder / "roof.dat").write_text("\n".join([*head, *rows, ""]), encoding="utf-8")
    return folder / "roof.dat"


def netcdf(folder):
    with pytest.importorskip("netCDF4").Dataset(folder / "roof.nc", "w") as dataset:
        dataset.createDimension("time", len(DNI))
        time, dni = (dataset.createVariable(name, "f8", ("time",)) for name in ("time", "DNI"))
        time.units, time[:] = "minutes since 2021-05-31 15:15", range(0, 1440, 30)
        dni.units, dni.cell_methods, dni[:] = "W m-2", "time: point", DNI
    return folder / "roof.nc"


def sunshine_h(bench, write):
    source = {"files": "roof.*", "channels": {"dni": {"column": "DNI", "unit": "W/m2"}}}
    write(bench.add("s", SITE | {"sources": [source]}))
    return bench.run("s", "gate")["daily"].query("channel == 'sunshine'").value.iloc[0]


@pytest.mark.parametrize("write", [toa5, netcdf])
def test_a_run_counts_the_samples_above_the_threshold(bench, write):
    assert sunshine_h(bench, write) == pytest.approx(1.0)


def test_a_loggers_means_keep_the_ramp(bench):
    assert sunshine_h(bench, lambda folder: toa5(folder, "Avg")) < 0.5


@pytest.mark.parametrize(("write", "zone"), [(toa5, "+09:00"), (netcdf, None)])
def test_a_frame_of_samples_keeps_their_stamps(tmp_path, write, zone):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        frame = heliocheck.read(write(tmp_path), channels={"dni": "DNI"}, zone=zone, **SITE)
    assert frame.attrs["label"] == "instant"
    assert frame.index.tz_localize(None).tolist() == STAMPS.tolist()
