"""Where NetCDF's cell methods and time bounds put a row."""

import numpy as np
import pytest

from heliocheck.readers import read_source
from heliocheck.settings.station import Station


@pytest.mark.parametrize(
    ("methods", "start", "sampled"),
    [
        ("time: mean", "10:00", False),
        ("area: point time: mean", "10:00", False),
        ("time: point", "10:30", True),
        ("area: mean time: point", "10:30", True),
        ("time: area: point", "10:30", True),
    ],
)
def test_a_mean_fills_its_bounds_and_a_sample_is_centred_on_its_time(
    tmp_path, methods, start, sampled
):
    """SYNTHETIC. The first time is 11:00, and its bounds are 10:00 and 11:00."""
    path, hours = tmp_path / "roof.nc", np.arange(11, 17)
    with pytest.importorskip("netCDF4").Dataset(path, "w") as dataset:
        dataset.createDimension("time", len(hours))
        dataset.createDimension("ends", 2)
        time, ghi = (dataset.createVariable(name, "f8", ("time",)) for name in ("time", "rsds"))
        time.units, time.bounds, time[:] = "hours since 2021-06-01", "edges", hours
        dataset.createVariable("edges", "f8", ("time", "ends"))[:] = np.c_[hours - 1, hours]
        ghi.units, ghi.cell_methods, ghi[:] = "W m-2", methods, 500
    source = {"files": "*.nc", "channels": {"ghi": {"column": "rsds"}}}
    station = Station(latitude=50, longitude=0, utc_offset=0, sources=[source])
    [reading] = read_source(station.sources[0], [path], station)
    assert reading.start[0] == np.datetime64(f"2021-06-01T{start}")
    assert reading.sampled == sampled
