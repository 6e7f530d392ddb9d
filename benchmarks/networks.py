"""Take three national networks from their downloads to a report; print the figures as Markdown.

python benchmarks/networks.py [--data FOLDER] [--keep FOLDER] [--seed N] [--trials N] [PART...]
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from networks_injected import REACH_KM, Kind, checked, in_memory, own_estimate_shift, trial

from heliocheck.network.sites import Sites
from heliocheck.network.stage import network_rows
from heliocheck.network.tables import BOTH
from heliocheck.pipeline.network_job import members_of
from heliocheck.pipeline.plan import Plan
from heliocheck.project import Project
from heliocheck.settings.methods import Methods
from heliocheck.store import database

# The files, the list of sites, and a month's totals of global (MJ/m²) and sunshine (h) in them.
NETWORKS = {
    "Switzerland": ("meteoswiss/???.csv.gz", "meteoswiss/*meta*", ("BAS", 2018, 7, 739.07, 311.1)),
    "Korea": ("kma/OBS*", "kma/META*", ("101", 2018, 7, 598.56, 245.0)),
    "France": ("meteofrance/network/*", None, ("13054001", 2025, 7, 851.54, 385.67)),
}
# The pyranometers' faults that the data's notes list.
KOREAN_FAULTS = {
    "115": "2016 to 2019",
    "257": "2016 to 2019",
    "258": "2018 to 2019",
    "255": "2018 to 2019",
    "192": "2016 to 2017",
    "138": "slides until 2017",
    "136": "none",
    "100": "none",
}
WARNINGS = """
    WITH own AS (
        SELECT strftime(first_day, '%Y-%m') || ' to ' || strftime(last_day, '%Y-%m') AS period
        FROM findings
        WHERE (kind, severity, channel, station) = ('neighbours', 'warning', 'ghi', ?)
    )
    SELECT coalesce(string_agg(period, '; ' ORDER BY period), 'none') FROM own
"""
KINDS = (
    Kind("step", "ghi", 0.9),
    Kind("step", "ghi", 1.25),
    Kind("step", "ghi", 0.75),
    Kind("drift", "ghi", 0.7),
    Kind("apart", "ghi", 0.75),
    Kind("step", "sunshine", 0.6),
)
SCORES = """
    SELECT (SELECT count(*) FROM stations) AS "Stations", count(*) AS "Scored",
        median(fao.rrmse) AS "FAO-56", median(own.rrmse) AS "neighbours",
        median(rrmse_sound) AS "Sound months", weighted_avg(in_interval, own.n) AS "In interval",
        weighted_avg(in_interval_sound, n_sound) AS "Of sound months"
    FROM network_stations own JOIN metrics fao USING (station)
    WHERE own.n > 0 AND method = 'fao56' AND channel = 'ghi'
"""
Projects = dict[str, Project]


def built(root: Path, data: Path, files: str, sites: str | None) -> Project:
    def heliocheck(*arguments: object) -> None:
        command = [sys.executable, "-m", "heliocheck", *map(str, arguments)]
        subprocess.run(command, cwd=root, check=True, stdout=subprocess.DEVNULL)

    (root / "stations").mkdir(parents=True, exist_ok=True)
    (root / "config.yaml").write_text("report: {pages: none}\n", encoding="utf-8")
    listed = ["--sites", next(data.glob(sites))] if sites else []
    heliocheck("add-network", *sorted(data.glob(files)), *listed)
    heliocheck("run")
    return Project(root)


def show(rows: list[dict], decimals: int = 1) -> None:
    lines = [list(rows[0]), ["---"] * len(rows[0])]
    for row in rows:
        lines.append(
            [f"{v:.{decimals}f}" if isinstance(v, float) else str(v) for v in row.values()]
        )
    print(*(f"| {' | '.join(line)} |" for line in lines), "", sep="\n", flush=True)


def scores(projects: Projects, _: argparse.Namespace) -> None:
    rows = []
    for name, project in projects.items():
        *month, ghi, sunshine = NETWORKS[name][2]
        with database.reading(project.database) as results:
            totals = results.execute(
                "SELECT 31 * mean_daily FROM monthly WHERE (station, year, month) = (?, ?, ?) "
                "AND channel IN ('ghi', 'sunshine') ORDER BY channel",
                month,
            ).fetchall()
            np.testing.assert_allclose(np.ravel(totals), [ghi, sunshine], atol=0.006, err_msg=name)
            rows.append({"Network": name} | results.execute(SCORES).df().to_dict("records")[0])
    show(rows)
    with database.reading(projects["Korea"].database) as results:
        found = {name: results.execute(WARNINGS, [name]).fetchall()[0][0] for name in KOREAN_FAULTS}
    show([{"Station": name, "Listed": KOREAN_FAULTS[name], "Found": found[name]} for name in found])


def faults(projects: Projects, options: argparse.Namespace) -> None:
    rows, shifts = [], []
    for name in ("Switzerland", "Korea"):  # the French record is too short for lasting faults
        untouched = checked([*map(in_memory, members_of(Plan(projects[name])))])
        random = np.random.default_rng(options.seed)
        for kind in KINDS:
            done = pd.DataFrame(trial(untouched, kind, random) for _ in range(options.trials))
            rows.append({"Network": name, "Fault": kind} | done.sum().astype(int).to_dict())
        moved = np.concatenate(
            [own_estimate_shift(untouched, row, 0.7) for row in untouched.levels[BOTH]]
        )
        shifts.append(
            {"Network": name, "Median": np.median(moved), "Mean": moved.mean()}
            | {"99th percentile": np.quantile(moved, 0.99), "Most": moved.max()}
        )
    print(f"Of {options.trials} trials each:\n")
    show(rows)
    print("How far a station's estimates move, in percent, when its own global is changed:\n")
    show(shifts, 2)


def scaling(projects: Projects, _: argparse.Namespace) -> None:
    """The French stations nearest to the first, so that the density stays the same."""
    members, rows = members_of(Plan(projects["France"])), []
    order = np.argsort(Sites([one.station for one in members], REACH_KM).distances_km(0))
    for count in (20, 50, 100, 200):
        seconds = []
        for _ in range(3):
            began = time.process_time()
            network_rows([members[row] for row in order[:count]], Methods()).frames()
            seconds.append(time.process_time() - began)
        each_ms = round(1000 * min(seconds) / count)
        rows.append({"Stations": count, "Processor seconds": min(seconds), "ms each": each_ms})
    show(rows)


def main() -> None:
    parts = {part.__name__: part for part in (scores, faults, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=", ".join(parts))
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared/data")
    parser.add_argument("--keep", type=Path, help="a folder for the projects, to use them again")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--trials", type=int, default=20)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        projects = {
            name: built(
                (options.keep or Path(scratch)) / name, options.data.resolve(), files, sites
            )
            for name, (files, sites, _) in NETWORKS.items()
        }
        for part in options.parts:
            parts[part](projects, options)


if __name__ == "__main__":
    main()
