"""Time the whole default workflow, and set each time beside one from the same run.

python benchmarks/speed.py [baseline] [stations] [month] [add] [memory]
"""

import argparse
import compileall
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import speed_data
from speed_measuring import peak_memory, wall_s

from heliocheck.project import Project
from heliocheck.running.verify import differences

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "22387ea"
HELIOCHECK = [sys.executable, "-m", "heliocheck"]
RUN = [*HELIOCHECK, "run", "--cores", "2"]
SCRIPT = [sys.executable, str(ROOT / "benchmarks/baseline.py"), "minutes.csv", "out.csv"]
REPEATS = 3


def emptied(folder: Path) -> Path:
    for name in ("results", ".snakemake"):
        shutil.rmtree(folder / name, ignore_errors=True)
    return folder


def show(label: str, own: float, other: float, goal: float, unit: str = "s") -> None:
    verdict = "met" if own / other <= goal else "missed"
    figures = f"{own:8.1f} of {other:7.1f} {unit:<2} = {own / other:.2f}"
    print(f"{label:<52}{figures}   goal {goal:.2f}, {verdict}", flush=True)


def against_the_script(folder: Path) -> None:
    speed_data.minute_project(folder, 10)
    pairs = [(wall_s(RUN, emptied(folder)), wall_s(SCRIPT, folder)) for _ in range(REPEATS)]
    own_s, script_s = map(statistics.median, zip(*pairs, strict=True))
    show("Ten years of minutes, against the script", own_s, script_s, 1 / 3)
    for label, command in {"Nothing to do": RUN, "--help": [*HELIOCHECK, "--help"]}.items():
        print(f"{label:<52}{min(wall_s(command, folder) for _ in range(REPEATS)):8.2f} s")
    own, script = peak_memory(RUN, emptied(folder)), peak_memory(SCRIPT, folder)
    show("Memory of all processes, against the script", own.total_mb, script.total_mb, 1, "MB")


def against_the_first_release(scratch: Path) -> None:
    speed_data.network_project(folder := scratch / "project", 50)
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE])
    subprocess.run(["tar", "-x", "-C", scratch], input=archive, check=True)
    compileall.compile_dir(scratch / "workflow", quiet=1)
    first_s = wall_s(RUN, folder, PYTHONPATH=str(scratch / "workflow"))
    label = f"Fifty daily stations, against {FIRST_RELEASE}"
    show(label, wall_s(RUN, emptied(folder)), first_s, 1 / 2)
    (folder / "config.yaml").write_text("report: {pages: none}\n", encoding="utf-8")
    show("The same with no pages", wall_s(RUN, emptied(folder)), first_s, 1 / 5)


def one_more_month(folder: Path) -> None:
    *_, last = speed_data.monthly_files_project(folder, 10)
    aside = last.rename(last.with_suffix(".later"))
    wall_s(RUN, folder)
    aside.rename(last)
    update_s = wall_s(RUN, folder)
    updated = Project(folder, (folder / "results").rename(folder / "updated"))
    show("One new monthly file, against the full run", update_s, wall_s(RUN, emptied(folder)), 0.5)
    if found := list(differences(updated, Project(folder))):
        sys.exit("\n".join(["The two runs' results differ:", *found]))
    print("Their tables and report files are identical.")


def adding(folder: Path) -> None:
    speed_data.minute_project(folder, 1)
    place = ["--lat", "47.05", "--lon", "15.44", "--plane", "south30=30,180"]
    ingest_s = wall_s(
        [*RUN, "--", "results/work/stations/minutes/ingest.duckdb", "-q", "all"], folder
    )
    add_s = wall_s([*HELIOCHECK, "add", "again", "minutes.csv", *place], folder)
    show("add on a year of minutes, against ingesting it", add_s, ingest_s, 2)


def thirty_years(folder: Path) -> None:
    speed_data.minute_project(folder, 30)
    largest_mb = peak_memory(RUN, folder).largest_mb
    show("Thirty years in one file, the largest process", largest_mb, 1000, 1, "MB")


PARTS: dict[str, Callable[[Path], None]] = {
    "baseline": against_the_script,
    "stations": against_the_first_release,
    "month": one_more_month,
    "add": adding,
    "memory": thirty_years,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all if none is named")
    parts = parser.parse_args().parts or PARTS
    compileall.compile_dir(ROOT / "workflow", quiet=1)  # as installing does
    for part in parts:
        if part not in PARTS:
            parser.error(f"there is no part {part}")
        with tempfile.TemporaryDirectory() as temporary:
            PARTS[part](Path(temporary) / part)
