"""Screen real records untouched and with faults written in; print recall and harm as Markdown.

python benchmarks/faults.py [--data FOLDER] [--seed N] [--trials N] [--kind KIND] [--verbose]
"""

import argparse
import tempfile
import warnings
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import pandas as pd
from faults_harm import SHIFT_PERCENT
from faults_injected import FAULTS
from faults_stations import (
    LISTED,
    further_hourly_stations,
    network_stations,
    real_stations,
    set_aside,
)
from faults_trials import Untouched, trial

from heliocheck.project import Project

# Such a warning states what the file holds, so on an untouched record it cannot be false.
FACTS = ("outage", "impossible", "incomplete", "mean-shift", "unreadable", "file-note", "conflict")
MOST_LOST_PERCENT = 1
Groups = dict[str, list[Untouched]]


def is_listed(
    name: str, channels: tuple[str, ...], first: pd.Timestamp, last: pd.Timestamp
) -> bool:
    return any(
        {*listed.split()} & {*channels} and f"{first:%Y-%m}" <= end and f"{last:%Y-%m}" >= begin
        for listed, begin, end in LISTED.get(name, ())
    )


def unlisted(base: Untouched) -> pd.DataFrame:
    warned = base.warned[~base.warned.kind.isin(FACTS)].dropna(subset="first_day")
    listed = [is_listed(base.name, w.channel, w.first_day, w.last_day) for w in warned.itertuples()]
    return warned[~np.array(listed, dtype=bool)]


def sound_months(base: Untouched) -> pd.DataFrame:
    listed = [is_listed(base.name, (m.channel,), m.start, m.start) for m in base.harm.itertuples()]
    return base.harm[~np.array(listed, dtype=bool)]


def trials(pool: Executor, bases: list[Untouched], options: argparse.Namespace) -> pd.DataFrame:
    """The records that suit a kind of fault take turns."""
    suited = list(pool.map(Untouched.suits, bases))
    results = []
    for kind in options.kind or FAULTS:
        turns = enumerate(
            cycle([b for b, kinds in zip(bases, suited, strict=True) if kind in kinds])
        )
        done: list[dict] = []
        for _ in range(5):
            batch = islice(turns, options.trials - len(done))
            running = [pool.submit(trial, base, kind, n, options.seed) for n, base in batch]
            done += filter(None, (one.result() for one in running))
        results += done
    return pd.DataFrame(results)


def print_recall(results: dict[str, pd.DataFrame]) -> None:
    print("| Fault |" + "".join(f" {group}: trials | Recall | Dated |" for group in results))
    print("|---|" + "--:|" * 3 * len(results))
    for kind in [*dict.fromkeys(pd.concat(results.values()).kind), "all"]:
        cells = []
        for every in results.values():
            own = every if kind == "all" else every[every.kind == kind]
            shares = (own.found.mean(), own.dated.mean())
            cells += [str(len(own)), *("–" if pd.isna(s) else f"{s:.0%}" for s in shares)]
        print(f"| {kind} | {' | '.join(cells)} |")
    print(f"\n| Trials in which | {' | '.join(results)} |\n|---|{'--:|' * len(results)}")
    counts = {
        "no warning of any kind names the channel there": lambda own: ~own.noticed,
        "a sound channel is left out or doubted too": lambda own: own.innocent,
        "a correction is suggested": lambda own: own.advised,
        "a suggested correction is wrong": lambda own: own.ill_advised,
        "a new warning appears away from the fault": lambda own: own.false > 0,
    }
    for label, count in counts.items():
        print(f"| {label} | {' | '.join(str(count(own).sum()) for own in results.values())} |")


def print_harm(groups: Groups) -> None:
    print(
        "| Untouched records | Records | Sound months | Lost | Lost (%) | "
        f"Records that lose over {MOST_LOST_PERCENT} % | Counted months shifted over "
        f"{SHIFT_PERCENT} % | Of these, untold | Unlisted warnings a station-year |\n|---|"
        + "--:|"
        * 8
    )
    steps = {"under a day": (0, 80_000), "days": (80_000, 90_000), "months": (90_000, np.inf)}
    for group, bases in groups.items():
        for step, (shortest, longest) in steps.items():
            own = [base for base in bases if shortest < base.step_s <= longest]
            sound = [sound_months(base) for base in own]
            months, every = pd.concat(sound), pd.concat(base.harm for base in own)
            shifted = every[every["shift"] > SHIFT_PERCENT]
            over = sum(100 * one.lost.sum() > MOST_LOST_PERCENT * len(one) for one in sound)
            rate = sum(len(unlisted(base)) for base in own) / sum(base.years for base in own)
            print(
                f"| {group}, {step} | {len(own)} | {len(months):,} | {months.lost.sum()} "
                f"| {100 * months.lost.mean():.1f} | {over} "
                f"| {len(shifted)} | {(~shifted.told).sum()} | {rate:.2f} |"
            )


def print_shortcomings(groups: Groups, results: dict[str, pd.DataFrame]) -> None:
    for base in (base for bases in groups.values() for base in bases):
        months = sound_months(base)
        untold = base.harm[(base.harm["shift"] > SHIFT_PERCENT) & ~base.harm.told]
        if months.lost.any() or len(untold):
            print(
                f"harm: {base.name} loses {months.lost.sum()} of {len(months)} sound months", end=""
            )
            print(
                *(
                    f"; untold {m.channel} {m.start:%Y-%m} {m.shift:.1f}"
                    for m in untold[:4].itertuples()
                )
            )
        for found in unlisted(base).itertuples():
            days = f"{found.first_day:%F} {found.last_day:%F}"
            print("unlisted:", base.name, found.kind, "+".join(found.channel), days, found.effect)
    for own in results.values():
        imperfect = ~own.found | (own.dated == 0) | (own.false > 0) | own.innocent | own.ill_advised
        for one in own[imperfect].itertuples():
            verdict = "ill-advised" if one.ill_advised else "found" if one.found else "missed"
            print(f"{verdict}: {one.kind} {one.what}: {one.others[:5]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--data", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "data"
    )
    parser.add_argument("--seed", type=int, default=13)
    parser.add_argument("--trials", type=int, default=30, help="for each kind and group of records")
    parser.add_argument("--kind", action="append", choices=FAULTS)
    parser.add_argument(
        "--set-aside", action="store_true", help="add the records that are set aside"
    )
    parser.add_argument("--verbose", action="store_true", help="list every shortcoming")
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(
            f"{options.data} is not there. Give the folder of real station files as --data."
        )
    warnings.filterwarnings("ignore", module="pvlib")
    data = options.data.resolve()
    stations = real_stations(data) | further_hourly_stations(data) | network_stations(data)
    aside = set_aside(list(stations))
    names = {"Development": [name for name in stations if name not in aside]}
    names |= (
        {"Set aside": [name for name in stations if name in aside]} if options.set_aside else {}
    )
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor() as pool:
        screened = partial(Untouched.of, Project(Path(folder)))
        groups = {
            group: list(pool.map(screened, own, map(stations.get, own)))
            for group, own in names.items()
        }
        results = {
            group: trials(pool, own, options) for group, own in groups.items() if options.trials
        }
    if options.verbose:
        print_shortcomings(groups, results)
    print_harm(groups)
    if results:
        print()
        print_recall(results)


if __name__ == "__main__":
    main()
