"""Logbook entries correct what is computed, and never what is stored. SYNTHETIC data."""

import pandas as pd
import pytest
import yaml

import faulty
import synthetic
import synthetic_days
from faulty import alarms, screened
from heliocheck.errors import HeliocheckError
from heliocheck.report.results import StationResults
from heliocheck.report.sections import quality

CHANNELS = ["ghi", "dni", "gti_south60"]
FIRST, LAST = "2020-12-27", "2021-01-06"  # rows are screened a year at a time


def swapped(frame, inside):
    frame.loc[inside, ["ghi", "dni"]] = frame.loc[inside, ["dni", "ghi"]].to_numpy(copy=True)


def scaled(frame, inside):
    frame.loc[inside, "ghi"] *= 1000


def late(frame, inside):
    frame.loc[inside, CHANNELS] = frame[CHANNELS].shift(2)[inside]


def plane_early(frame, inside):
    frame.loc[inside, "gti_south60"] = frame.gti_south60.shift(-1)[inside]


@pytest.mark.parametrize("spoil", [swapped, scaled, late, plane_early])
def test_the_suggested_entry_restores_the_true_values(bench, spoil):
    true = faulty.hours("2020-12-01", "2021-01-31")
    frame = true.copy()
    spoil(frame, synthetic.on_days(frame, FIRST, LAST))
    # A plane can be on another clock only if it comes from another logger.
    loggers = [CHANNELS[:-1], CHANNELS[-1:]] if spoil is plane_early else [CHANNELS]
    sources = [synthetic.settings(own)["sources"][0] for own in loggers]
    before = screened(bench, frame, CHANNELS, sources=sources)
    [suggestion] = before["findings"].query("severity == 'error'").suggestion.unique()
    assert before["screened_days"].faulty.any()  # undeclared, it is left out and not corrected

    after = screened(bench, frame, CHANNELS, sources=sources, events=yaml.safe_load(suggestion))
    assert alarms(after) == []
    for name in CHANNELS:
        sums = true[name].to_numpy().reshape(-1, 24).sum(axis=1) * 0.0036
        assert after["screened_days"].query("channel == @name").value.tolist() == pytest.approx(
            sums
        )
        noon = after["hours"][name].to_numpy()[11::24]
        assert noon.tolist() == pytest.approx(true[name].to_numpy()[11::24])
        stored = after["observations"].query("channel == @name").sort_values("line")
        assert stored.value.tolist() == pytest.approx(frame[name].tolist())
        assert (stored.used | (stored.failed == "duplicate")).all()  # night rows that now meet


def test_a_flag_stays_with_the_cell_that_was_read(bench):
    frame = faulty.hours("2020-12-01", "2021-01-31")
    swapped(frame, frame.stamp.notna())
    frame.loc[frame.stamp == "2021-01-05 12:00", "dni"] = -999
    event = {"from": "2020-12-01", "kind": "swap", "channels": ["ghi", "dni"]}  # and onward
    results = screened(bench, frame, CHANNELS, events=[event])
    assert results["observations"].query("not used")[["channel", "value"]].values.tolist() == [
        ["dni", -999]
    ]
    assert alarms(results) == [("impossible", "ghi", "2021-01-05", "2021-01-05")]


def test_a_declared_gap_is_not_reported_again(bench):
    frame = faulty.hours("2020-12-01", "2021-01-31")
    event = {"from": FIRST, "to": LAST, "kind": "Repair"}
    results = screened(
        bench, frame[~synthetic.on_days(frame, FIRST, LAST)], CHANNELS, events=[event]
    )
    assert set(results["findings"].kind) == {"repair", "derived"}


def test_a_correction_that_misses_the_record_is_a_warning(bench):
    event = {"from": "2011-01-01", "to": "2011-01-31", "kind": "clock_shift", "minutes": 60}
    results = screened(bench, faulty.hours("2020-12-01", "2021-01-31"), ["ghi"], events=[event])
    assert "corrects nothing" in results["findings"].query("severity == 'warning'").message.item()


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ({"kind": "swap", "channels": ["ghi"]}, "two channels"),
        ({"kind": "swap", "channels": ["ghi", "sunshine"]}, "one quantity"),
        ({"kind": "scale", "channels": ["ghi"]}, "needs `factor`"),
        ({"kind": "scale", "factor": 2}, "needs `channels`"),
        ({"kind": "clock shift"}, "needs `minutes`"),
        ({"kind": "repair", "factor": 2}, "kind scale"),
    ],
)
def test_incomplete_entries_are_refused(bench, entry, complaint):
    with pytest.raises(HeliocheckError, match=rf"line \d+: key events.*{complaint}"):
        screened(bench, pd.DataFrame(), ["ghi"], events=[{"from": FIRST, **entry}])


def test_the_report_compares_residuals_across_an_instrument_change(bench):
    frame = synthetic_days.weather("2001-01-01", "2004-12-31")
    frame.loc[frame.day >= "2003-01-01", "ghi"] *= 1.1
    event = {"from": "2003-01-01", "kind": "instrument_change", "channels": "ghi", "note": "CM21"}
    settings = synthetic_days.settings(frame, events=[event])
    bench.configure(methods={"chains": ["fao56"]})
    bench.add("s", settings, {settings["sources"][0]["files"][0]: frame})
    results = bench.run("s", "design")
    assert alarms(results) == []  # the step that is found is the one declared
    job = results.job
    stored = StationResults("s", job.station, job.config, results.tables)
    tables = {
        block.name: block.frame
        for block in quality.section(stored).blocks
        if hasattr(block, "frame")
    }
    assert tables["logbook"]["Note"] == ["CM21"]
    row = tables["instrument-changes"].squeeze()
    assert (row["Months before"], row["Months after"]) == (24, 24)
    assert (100 + row["Before (%)"]) / (100 + row["After (%)"]) == pytest.approx(1.1, abs=0.01)
