"""Files of many blocks, whose columns wait on disk."""

import threading

import numpy as np
import pandas as pd
import pytest

import synthetic
from heliocheck.parallel import prefetched
from heliocheck.readers import growing
from heliocheck.readers.files import document


def test_columns_that_are_kept_on_disk_are_stored_as_written(bench, monkeypatch):
    monkeypatch.setattr(growing, "_MOST_BYTES_IN_MEMORY", 5000)
    monkeypatch.setattr(document, "BLOCK_BYTES", 8000)
    times = pd.date_range("2021-06-01", periods=6000, freq="min")
    ghi = np.arange(6000) / 8
    written = np.where(ghi % 100 == 1, -999, ghi)  # blanked in place, after the file is mapped
    source = {
        "files": ["a.csv"],
        "time": {"column": "time", "zone": "UTC", "label": "start"},
        "channels": {"ghi": {"column": "ghi", "unit": "W/m2"}},
        "missing": ["-999"],
    }
    frame = pd.DataFrame({"time": times, "ghi": written})
    bench.add("s", synthetic.settings(sources=[source], planes={}), {"a.csv": frame})
    stored = bench.run("s", "ingest")["readings"]
    np.testing.assert_array_equal(stored.ghi, np.where(written < 0, np.nan, ghi))
    assert stored.start_utc.tolist() == times.tolist()
    assert stored.line.tolist() == list(range(2, 6002))


def test_the_next_item_is_made_while_one_is_in_use_and_its_error_waits_its_turn():
    begun = threading.Event()

    def items():
        yield None
        begun.set()
        raise KeyError("second")

    ahead = prefetched(items())
    assert next(ahead) is None
    assert begun.wait(30)
    with pytest.raises(KeyError, match="second"):
        next(ahead)
