"""Whatever becomes of a station's SYNTHETIC files, a later ingest ends as a first one would."""

import os
import random

import pandas as pd

import synthetic
from heliocheck.pipeline import runner
from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.receipts import read_receipt
from heliocheck.project import Project
from heliocheck.store import database

CHANNELS = {
    "ghi": {"column": "ghi", "unit": "MJ/m2"},
    "sunshine": {"column": "sunshine", "unit": "h"},
}
JAPANESE_NAME = os.fsdecode("日射.csv".encode("cp932"))
AS_RECORDED = r"\x93\xfa\x8e\xcb.csv"


def month(number, stamp="%Y-%m-%d", days=28, **columns):
    day = pd.date_range(f"2021-{number}-01", periods=days)
    return pd.DataFrame({"day": day.strftime(stamp), "ghi": 3 + day.day / 8, **columns})


def station_with(bench, files):
    source = {"files": ["*.csv"], "time": {"column": "day"}, "channels": CHANNELS}
    return bench.add("s", synthetic.settings(sources=[source], planes={}), files)


def ingest(bench, results="results"):
    """The stage's tables as text, or its refusal."""
    project = Project(bench.root, bench.root / results)
    output = project.station_work("s") / "ingest.duckdb"
    output.unlink(missing_ok=True)
    order = runner.Order(project, {}, bench.root / "log", FileHashes(project.file_hashes))
    runner.run_stage(order, "s", "ingest", [], [output])
    receipt = read_receipt(project.receipt("ingest", "s"))
    if receipt.status != "ok":
        return receipt.message
    return {name: table.to_csv() for name, table in database.read_tables(output).items()}


def test_the_only_file_with_a_declared_column_is_deleted(bench):
    folder = station_with(bench, {"3.csv": month(3), "4.csv": month(4, sunshine=2)})
    assert "readings" in ingest(bench)
    (folder / "4.csv").unlink()
    assert "there is no column 'sunshine'" in ingest(bench)


def test_random_changes(bench):
    draw = random.Random(0)
    folder = station_with(bench, {"1.csv": month(1), "3.csv": month(3, sunshine=2)})
    ingest(bench)
    for turn in range(8):
        number = draw.randint(2, 4)
        if (path := folder / f"{number}.csv").exists() and draw.random() < 0.6:
            path.unlink()
        else:
            stamp, days = draw.choice(["%Y-%m-%d", "%d/%m/%Y"]), draw.choice([2, 9, 28, 28])
            columns = draw.choice([{}, {"sunshine": 2}, {"sunshine": "bad"}])
            month(number, stamp, days, **columns).to_csv(path, index=False)
        assert ingest(bench) == ingest(bench, f"first-{turn}")


def test_a_name_that_is_not_utf8_is_recorded_with_its_bytes(bench):
    station_with(bench, {JAPANESE_NAME: month(3, sunshine=2)})
    results = bench.without_pages().run("s", "report")
    assert results["files"].path.tolist() == [AS_RECORDED]
    assert set(results["observations"].file) == {AS_RECORDED}
    assert results["provenance"].query("kind == 'input'").name.tolist() == [AS_RECORDED]


def test_a_station_folder_with_such_a_name_is_refused_by_name(bench):
    (bench.root / "stations" / JAPANESE_NAME).mkdir()
    [(name, inputs)] = Plan(Project(bench.root)).stations.items()
    assert name == AS_RECORDED and "cannot be a station's id" in inputs.problem.message


def test_a_refusal_names_such_a_file(bench):
    station_with(bench, {JAPANESE_NAME: "<html>"})
    assert f"{AS_RECORDED}: is a web page" in ingest(bench)
