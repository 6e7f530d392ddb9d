"""A station's unchanged files are not read again, and the result is that of reading them all."""

import os
import shutil

import pandas as pd
import pytest

import synthetic
from heliocheck.pipeline import runner
from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.receipts import read_receipt
from heliocheck.project import Project
from heliocheck.readers import source as source_reader
from heliocheck.running.verify import differences
from heliocheck.store import database
from workbench import edit, jobs_run

GHI = {"column": "ghi", "unit": "MJ/m2"}
SUNSHINE = {"column": "sunshine", "unit": "h"}


def month(number, stamp="%Y-%m-%d", days=31, **columns):
    """SYNTHETIC days."""
    day = pd.date_range(f"2021-{number}-01", periods=days)
    day = day[day.month == number]
    return pd.DataFrame({"day": day.strftime(stamp), "ghi": number + day.day / 8, **columns})


class Logger:
    """A station with a file a month. Its ingest runs as Snakemake has it run."""

    def __init__(self, bench, monkeypatch):
        self.bench, self.opened, self.params = bench, [], {"code readers": "a"}
        self.folder = bench.root / "stations/s"
        self.kept = bench.root / "results/work/stations/s/last-ingest/ingest.duckdb"
        read_file = source_reader._Reader.read_file

        def counted(reader, path):
            self.opened.append(path.name)
            return read_file(reader, path)

        monkeypatch.setattr(source_reader._Reader, "read_file", counted)

    def set_up(self, content, **keys):
        source = {"files": ["*.csv"], "time": {"column": "day"}, "channels": {"ghi": GHI}} | keys
        self.bench.add("s", synthetic.settings(sources=[source], planes={}), content)

    def write(self, name, frame):
        frame.to_csv(self.folder / name, index=False)

    def ingest(self, results="results"):
        project = Project(self.bench.root, self.bench.root / results)
        output = project.station_work("s") / "ingest.duckdb"
        output.unlink(missing_ok=True)
        log, hashes = self.bench.root / "log", FileHashes(project.file_hashes)
        runner.run_stage(
            runner.Order(project, self.params, log, hashes), "s", "ingest", [], [output]
        )
        receipt = read_receipt(project.receipt("ingest", "s"))
        return database.read_tables(output) if receipt.status == "ok" else receipt.message

    def update(self):
        """The files that are read. The tables must be those of a first run."""
        self.opened.clear()
        self.tables, opened = self.ingest(), list(self.opened)
        first_run = self.ingest(f"fresh-{len(os.listdir(self.bench.root))}")  # noqa: PTH208
        assert self.tables.keys() == first_run.keys()
        for name, table in first_run.items():
            pd.testing.assert_frame_equal(self.tables[name], table, check_exact=True, obj=name)
        return opened


@pytest.fixture
def logger(bench, monkeypatch):
    return Logger(bench, monkeypatch)


@pytest.fixture
def spring(logger):
    logger.set_up({f"{number}.csv": month(number) for number in (3, 4, 5)})
    logger.ingest()
    return logger


def test_only_a_new_month_is_read(spring):
    spring.write("6.csv", month(6))
    assert spring.update() == ["6.csv"]
    assert len(spring.tables["readings"]) == 31 + 30 + 31 + 30
    spring.write("7.csv", month(7, days=9))
    assert spring.update() == ["7.csv"]
    spring.write("7.csv", month(7))
    assert spring.update() == ["7.csv"]


def test_reading_starts_at_the_first_file_that_differs(spring):
    then = (spring.folder / "4.csv").stat()
    edit(spring.folder / "4.csv", "4.125", "bad!!")
    os.utime(spring.folder / "4.csv", ns=(then.st_atime_ns, then.st_mtime_ns))
    assert spring.update() == ["4.csv", "5.csv"]
    assert spring.tables["rejected"].text.tolist() == ["bad!!"]
    (spring.folder / "4.csv").unlink()
    assert spring.update() == ["5.csv"]
    assert spring.tables["rejected"].empty
    (spring.folder / "5.csv").unlink()
    assert spring.update() == []
    spring.write("2.csv", month(2))
    assert spring.update() == ["2.csv", "3.csv"]


def test_a_file_may_be_added_to_the_list_in_station_yaml(logger):
    logger.set_up({"3.csv": month(3), "4.csv": month(4)}, files=["3.csv"])
    logger.ingest()
    logger.set_up({}, files=["3.csv", "4.csv"])
    assert logger.update() == ["4.csv"]


def test_a_channel_comes_and_goes_with_its_file(logger):
    files = {"3.csv": month(3, sunshine=2), "4.csv": month(4, sunshine=2)}
    channels = {"ghi": GHI, "sunshine": SUNSHINE}
    logger.set_up(files, channels=channels)
    logger.ingest()
    logger.write("5.csv", month(5))
    assert logger.update() == ["5.csv"]
    logger.write("3.csv", month(3))
    logger.update()
    logger.write("4.csv", month(4, sunshine=3))
    assert logger.update() == ["4.csv", "5.csv"]
    (logger.folder / "4.csv").unlink()
    assert "there is no column 'sunshine'" in logger.ingest()


@pytest.mark.parametrize("change", ["unit", "code", "damage"])
def test_all_is_read_again_unless_the_rest_is_as_it_was(spring, change):
    if change == "unit":
        edit(spring.folder / "station.yaml", "MJ/m2", "kWh/m2")
    elif change == "code":
        spring.params = {"code readers": "b"}
    else:
        with spring.kept.open("r+b") as file:
            file.seek(-3000, os.SEEK_END)
            file.write(b"damage")
    assert spring.update() == ["3.csv", "4.csv", "5.csv"]


def test_a_new_file_takes_the_order_of_day_and_month_from_the_old_ones(logger):
    logger.set_up({"3.csv": month(3, "%d/%m/%Y")})
    logger.ingest()
    logger.write("4.csv", month(4, "%d/%m/%Y", days=9))
    assert "3.csv" in logger.update()
    assert str(logger.tables["readings"].start_utc.max()) == "2021-04-08 15:00:00"  # UTC+9


def test_a_running_total_goes_on_from_the_old_files(logger):
    totals = {"channels": {"ghi": GHI | {"running_total": "year"}}}
    logger.set_up({"3.csv": month(3).assign(ghi=range(500, 810, 10))}, **totals)
    logger.ingest()
    logger.write("4.csv", month(4).assign(ghi=range(807, 1107, 10)))
    logger.update()
    assert logger.tables["readings"].ghi[31] == 7


def test_short_files_learn_their_step_from_old_and_new_ones(logger):
    def hours(*stamps):
        return pd.DataFrame({"day": [f"2021-03-01 {stamp}" for stamp in stamps], "ghi": 0.1})

    time = {"column": "day", "zone": "UTC", "label": "end"}
    logger.set_up({"a.csv": hours(*(f"0{hour}:00" for hour in range(1, 8)))}, time=time)
    logger.ingest()
    logger.write("b.csv", hours("08:00", "10:00"))
    logger.update()
    assert set(logger.tables["readings"].seconds) == {3600}


def test_a_bad_new_file_is_named_and_costs_nothing_once_it_is_mended(spring):
    (spring.folder / "6.csv").write_text("<html>")
    assert "6.csv: is a web page" in spring.ingest()
    spring.write("6.csv", month(6))
    assert spring.update() == ["6.csv"]


def test_a_run_with_a_new_month_publishes_what_a_forced_one_does(done):
    august = month(8, sunshine=3).to_csv(index=False)
    (done.root / "stations/one/later.csv").write_text(august)
    log = done.root / "results/logs/stations/one/ingest.log"
    assert ("one", "ingest") in jobs_run(done.without_pages().command("run"))
    assert "Not read again: 1 unchanged file." in log.read_text()
    updated = Project(done.root, shutil.copytree(done.root / "results", done.root / "updated"))
    assert ("one", "ingest") in jobs_run(done.command("run", "--", "--forcerun", "ingest"))
    assert "Not read again" not in log.read_text()
    assert list(differences(updated, Project(done.root))) == []
