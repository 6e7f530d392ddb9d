"""Stamps that are a little early or late leave no gaps, whatever their phase."""

import numpy as np
import pandas as pd
import pytest

from reading_tools import minutes, read_stamps

UTC_END = {"zone": "UTC", "label": "end"}


def stamps(step_s, phase_s, jitter_s, rows=600):
    jitter = np.random.default_rng(3).integers(-jitter_s, jitter_s + 1, rows)
    seconds = np.arange(rows) * step_s + phase_s + jitter
    return pd.Timestamp("2023-06-01") + pd.to_timedelta(seconds, "s")


@pytest.mark.parametrize(
    ("step_s", "phase_s", "jitter_s"),
    [(300, 150, 8), (300, 150, 60), (300, 0, 70), (60, 24, 12), (3600, 1320, 300), (75, 0, 0)],
)
def test_uneven_stamps_give_the_rows_of_even_ones(tmp_path, step_s, phase_s, jitter_s):
    reading = read_stamps(tmp_path, stamps(step_s, phase_s, jitter_s), **UTC_END)
    assert list(reading.end) == list(stamps(step_s, phase_s, 0).to_numpy())
    assert set(minutes(reading)) == {step_s / 60}


def test_gaps_and_extra_records_stay_what_they_are(tmp_path):
    uneven = list(stamps(300, 150, 20))
    extra = uneven[400] + pd.Timedelta("70s")
    reading = read_stamps(
        tmp_path, [*uneven[:100], *uneven[101:401], extra, *uneven[401:]], **UTC_END
    )
    assert list(reading.end) == list(stamps(300, 150, 0).delete(100).to_numpy())
    assert (set(minutes(reading)), len(reading.rejections)) == ({5}, 1)


@pytest.mark.parametrize(("step_s", "jitter_s"), [(300, 8), (301, 20), (327, 3)])
def test_days_of_uneven_or_drifting_stamps_are_whole(bench, step_s, jitter_s):
    ends = stamps(step_s, 150, jitter_s, 4 * 86400 // step_s)
    hour = ends.hour + (ends.minute - 2.5) / 60
    # Half a sine of 14 hours with a peak of 700 W/m² holds 700 * 14 * 2 / pi Wh/m².
    ghi = np.where(abs(hour - 12) < 7, 700 * np.cos((hour - 12) / 14 * np.pi), 0).round(1)
    source = {"files": "a.csv", "time": {"column": "t", **UTC_END}}
    source["channels"] = {"ghi": {"column": "g", "unit": "W/m2"}}
    station = {"latitude": 40, "longitude": 0, "utc_offset": 0, "sources": [source]}
    bench.add("s", station, {"a.csv": pd.DataFrame({"t": ends, "g": ghi})})
    days = bench.run("s", "gate")["daily"].query("channel == 'ghi' and valid")
    assert days.value.tolist() == pytest.approx([700 * 14 * 2 / np.pi * 0.0036] * 4, rel=0.01)
