"""What commit 22387ea stored still opens, and what it offered is still there.

That commit made both files in 22387ea/. The project has two SYNTHETIC stations from `add`, a
plug-in, and its results and work files less the figures and spreadsheets. Never remake them.
"""

import json
import tarfile
from pathlib import Path

import pandas as pd
import pytest

import interface
from heliocheck.store import database
from workbench import Workbench, jobs_run

STORED = Path(__file__).parent / "22387ea"
REWORDED = {"day's usual course": "extraterrestrial energy"}
_ENDS = ["rmbe_low", "rmbe_high", "rrmse_low", "rrmse_high"]
# That commit's intervals were too narrow, and so it told too many methods apart.
REVISED = {
    "rankings": [*_ENDS, "tier", "tied_with_best", "note"],
    "overall_rankings": ["rank", "win_rate", "among_best"],
    "design_months": ["preferred"],
    "orientation_losses": ["loss_percent"],  # by the preferred route
}
# That commit gave pooled months a typical year's sun, and so missed the same method's estimates.
POOLED = ("best_orientations", "inclination_factors")
# Later releases add rows to these, with new values of this column.
GROWING = {
    "checks": "check",
    "expectations": "description",
    "methods": "method",
    "estimates": "method",
}


def tables_of(bench):
    tables = database.read_tables(bench.root / "results/heliocheck.duckdb")
    return {name: table for name, table in tables.items() if name != "provenance"}


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """The project, with its tables as stored, after a run of one station, and after a full run."""
    folder = tmp_path_factory.mktemp("stored")
    with tarfile.open(STORED / "project.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    bench = Workbench(folder / "project")
    assert bench.command("query", "SELECT count(*) FROM monthly").stdout.split()[-1] == "72"
    states = [tables_of(bench)]
    for arguments, station in [(["--station", "monthly"], "monthly"), ([], "daily")]:
        finished = bench.command("run", *arguments)
        assert finished.returncode == 0, finished.stderr
        assert {name for name, _ in jobs_run(finished)} == {station}
        states.append(tables_of(bench))
    return bench, *states


def test_a_station_that_is_not_rerun_keeps_its_results(upgraded):
    _, stored, partly, _ = upgraded
    assert partly["stations"].status.tolist() == ["outdated", "ok"]
    for name in ("monthly", "metrics", "design_months"):
        kept, before = (tables[name].query("station == 'daily'") for tables in (partly, stored))
        assert len(kept)
        pd.testing.assert_frame_equal(kept[before.columns], before)


def test_a_rerun_gives_the_stored_tables(upgraded):
    _, stored, _, rerun = upgraded
    for name, table in stored.items():
        now = rerun[name][table.columns]
        if "route" in table:  # the recommended one is new, and is preferred
            now = now[now.route != "recommended"].reset_index(drop=True)
        now, table = (own.drop(columns=REVISED.get(name, [])) for own in (now, table))
        if name == "metrics_by_scale":  # that commit left out the good days of excluded months
            assert now.method.tolist() == table.method.tolist()
            assert now.rrmse.tolist() == pytest.approx(table.rrmse.tolist(), rel=0.03)
            continue
        now = now.replace({"description": REWORDED}, regex=True) if name == "expectations" else now
        if key := GROWING.get(name):
            now = now[now[key].isin(table[key])].reset_index(drop=True)
        if name in POOLED:
            assert now.route.tolist() == table.route.tolist()
            assert now.factor.tolist() == pytest.approx(table.factor.tolist(), rel=0.01)
            assert now.tilt.tolist() == pytest.approx(table.tilt.tolist(), abs=1)
            pd.testing.assert_series_equal(now.azimuth, table.azimuth)
            continue
        # The ends of intervals carry Student's t, which that commit had to four digits.
        pd.testing.assert_frame_equal(now, table, rtol=1e-4, obj=name)


def test_options_keys_columns_and_python_names_are_all_there(upgraded):
    promised = json.loads((STORED / "interface.json").read_text(encoding="utf-8"))
    present = interface.describe(upgraded[0].root)
    for name, members in promised.items():
        kind, _, own = name.partition(" ")
        found = present[kind][own]
        assert [member for member in found if member in members] == members, name
        if kind == "python" and own.split(".")[-1].islower():
            assert found[: len(members)] == members, f"{own} takes its arguments in another order"


def test_its_slurm_profile_and_its_targets_still_fit_the_rules(upgraded):
    bench = upgraded[0]
    targets = ["all", "results", "gate", "reproduce", "publish", "main_figures", "data_docs"]
    planned = bench.command("run", "--", *targets, "-nF", "--profile", "profiles/slurm")
    assert planned.returncode == 0, planned.stderr
    assert "Group job after_gate" in planned.stdout
    assert not list(bench.root.glob("results/work/**/*.*.json"))
