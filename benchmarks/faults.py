"""Inject each kind of fault into real records, and print recall and false alarms as Markdown.

python benchmarks/faults.py [--data FOLDER] [--seed N] [--trials N] [--kind KIND] [--verbose]
"""

import argparse
import tempfile
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from faults_injected import DAY, FAULTS, Injection, Record
from faults_stations import real_stations

from heliocheck.pipeline.plan import job_from_files
from heliocheck.pipeline.stages import STAGES, Job
from heliocheck.project import Project
from heliocheck.quality.screening.screen import screen
from heliocheck.records.record import screened_records
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Station
from heliocheck.store import database

# Such a warning states what the file holds, so on an untouched record it cannot be false.
FACTS = ("outage", "impossible")
# The faults that the data's own notes list: station, kind, and the year or month they begin in.
KNOWN = (
    ("graz", "swap", "2017-01"),
    ("graz", "shading", "2017-01"),
    ("graz", "shading", "2017-11"),
    ("albuquerque", "zeros", "2020-02"),
    ("albuquerque", "zeros", "2020-06"),
    ("albuquerque", "tracker", "2020-09"),
    ("seoul", "level-step", "2017"),
    ("seoul", "level-step", "2018-02"),
    ("seoul", "level-step", "2020"),
)


def warnings_of(screened: Path) -> pd.DataFrame:
    rows = database.read_tables(screened, ["findings"])["findings"].query("severity != 'info'")
    keys = dict.fromkeys(("kind", "first_day", "last_day"), "first")
    return rows.groupby("finding_id").agg(keys | {"channel": tuple})


@dataclass
class Untouched:
    """An untouched record, screened once."""

    name: str
    job: Job
    record: Record
    warned: pd.DataFrame

    @classmethod
    def of(cls, project: Project, name: str, settings: dict) -> "Untouched":
        project.station_file(name).parent.mkdir(parents=True)
        project.station_file(name).write_text(yaml.safe_dump(settings), encoding="utf-8")
        job = job_from_files(project, name)
        for stage in ("ingest", "screen"):
            STAGES[stage](job)
        [screened] = screened_records(job.product("screen"))
        rows = database.read_tables(job.product("ingest"), ["readings"])["readings"]
        channels = [
            name
            for name in screened.channels
            if name in rows and name not in ("cloud", "snow_depth")
        ]
        day = pd.DatetimeIndex(screened.calendar.day)
        sound = pd.Series(
            np.all([screened.channels[name].coverage >= 0.95 for name in channels], axis=0), day
        )
        warned = warnings_of(job.product("screen"))
        for found in warned[warned.kind != "shading"].itertuples():
            sound[found.first_day - DAY : found.last_day + DAY] = False
        sunny = pd.Series(
            screened.channels["ghi"].value > 0.5 * screened.calendar.extraterrestrial_mj_m2, day
        )
        return cls(
            name,
            job,
            Record(job.station, rows, channels, sound, sunny, np.random.default_rng()),
            warned,
        )

    @property
    def years(self) -> float:
        return float(self.record.sound.sum() / 365.25)

    def unlisted(self) -> pd.DataFrame:
        listed = [
            found.kind in FACTS
            or any(
                (name, kind) == (self.name, found.kind) and str(found.first_day).startswith(when)
                for name, kind, when in KNOWN
            )
            for found in self.warned.itertuples()
        ]
        return self.warned[~np.array(listed, dtype=bool)]

    def screened_with(self, rows: pd.DataFrame, station: Station) -> pd.DataFrame:
        ingested, flagged, screened = (
            self.job.project.work / f"{name}.duckdb" for name in ("rows", "flagged", "screened")
        )
        with database.creating(ingested, start_from=self.job.product("ingest")) as connection:
            connection.execute("DELETE FROM readings")
            database.append(connection, "readings", rows)
        screen(station, Quality(), ingested, flagged, screened)
        return warnings_of(screened)


def judged(kind: str, injection: Injection, warned: pd.DataFrame, before: pd.DataFrame) -> dict:
    first, last = injection.period
    within = FAULTS[kind].within_days
    slack = (within or 1) * DAY
    # The real faults stay, though the injected one may move their ends.
    old = [
        any(
            was.kind == found.kind
            and {*was.channel} & {*found.channel}
            and was.first_day <= found.last_day
            and found.first_day <= was.last_day
            for was in before.itertuples()
        )
        for found in warned.itertuples()
    ]
    same = warned.set_index(list(warned)).index.isin(before.set_index(list(before)).index)
    touches = (warned.first_day <= last + slack) & (warned.last_day >= first - slack) & ~same
    names_it = warned.channel.map(lambda own: bool({*own} & {*injection.channels})).astype(bool)
    hits = warned[touches & names_it & (warned.kind == kind)]
    errors = pd.Series(
        [hits.first_day.min() - first, hits.last_day.max() - last], dtype="m8[s]"
    ).abs()
    new = warned[~np.array(old, dtype=bool)].drop(hits.index, errors="ignore")
    return {
        "found": len(hits) > 0,
        "dated": np.nan if within is None else float(len(hits) > 0 and max(errors) <= slack),
        "noticed": bool((touches & names_it).any()),
        "false": int((~touches[new.index]).sum()),
        "others": [
            f"{row.kind} {'+'.join(row.channel)} {row.first_day:%F} {row.last_day:%F}"
            for row in pd.concat([hits, new]).itertuples()
        ],
    }


def trials(bases: list[Untouched], kind: str, count: int, seed: int) -> Iterator[dict]:
    suited = [base for base in bases if FAULTS[kind].suits(base.record)]
    random = np.random.default_rng([seed, zlib.crc32(kind.encode())])
    for base in (suited[place % len(suited)] for place in random.permutation(len(suited) * count)):
        base.record.random, rows = random, base.record.rows.copy()
        try:
            injection = FAULTS[kind].inject(base.record, rows)
        except LookupError:  # the record has no such days
            continue
        station = base.job.station.model_copy(
            update={"planes": base.job.station.planes | injection.planes}
        )
        result = judged(kind, injection, base.screened_with(rows, station), base.warned)
        what = (
            f"{base.name} {'+'.join(injection.channels)} {injection.period[0]:%F} "
            f"{injection.period[1]:%F} {injection.detail}"
        )
        yield result | {"kind": kind, "years": base.years, "what": what}
        if (count := count - 1) == 0:
            return


def print_results(results: pd.DataFrame, bases: list[Untouched]) -> None:
    print("| Fault | Trials | Recall | Dated | Noticed |\n|---|--:|--:|--:|--:|")
    for kind, own in [*results.groupby("kind", sort=False), ("all", results)]:
        dated = "–" if own.dated.isna().all() else f"{own.dated.mean():.0%}"
        print(
            f"| {kind} | {len(own)} | {own.found.mean():.0%} | {dated} | {own.noticed.mean():.0%} |"
        )
    print("\n| Untouched records | Station-years | Unlisted warnings | A station-year |")
    print("|---|--:|--:|--:|")
    for label, hourly in (("Hourly or finer", [True]), ("Daily", [False]), ("All", [True, False])):
        own = [base for base in bases if base.record.hourly in hourly]
        years, count = sum(base.years for base in own), sum(len(base.unlisted()) for base in own)
        print(f"| {label} | {years:.1f} | {count} | {count / years:.2f} |")
    elsewhere = f"{results.false.sum()} in {len(results)} trials"
    print(f"\nNew warnings away from the injected fault: {elsewhere}.")


def print_shortcomings(results: pd.DataFrame, bases: list[Untouched]) -> None:
    for base in bases:
        for found in base.unlisted().itertuples():
            days = f"{found.first_day:%F} {found.last_day:%F}"
            print(f"unlisted: {base.name} {found.kind} {found.channel} {days}")
    imperfect = ~results.found | (results.dated == 0) | (results.false > 0)
    for trial in results[imperfect].itertuples():
        verdict = "found" if trial.found else "missed"
        print(f"{verdict}: {trial.kind} {trial.what}: {trial.others[:5]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--data", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "data"
    )
    parser.add_argument("--seed", type=int, default=11)
    parser.add_argument("--trials", type=int, default=30, help="for each kind")
    parser.add_argument("--kind", action="append", choices=FAULTS)
    parser.add_argument("--verbose", action="store_true", help="list the imperfect trials")
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(
            f"{options.data} is not there. Give the folder of real station files as --data."
        )
    warnings.filterwarnings("ignore", module="pvlib")
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder))
        bases = [
            Untouched.of(project, *station)
            for station in real_stations(options.data.resolve()).items()
        ]
        results = pd.DataFrame(
            trial
            for kind in options.kind or FAULTS
            for trial in trials(bases, kind, options.trials, options.seed)
        )
    if options.verbose:
        print_shortcomings(results, bases)
    print_results(results, bases)


if __name__ == "__main__":
    main()
