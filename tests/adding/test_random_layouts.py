"""Known weather in random layouts is read right, or refused by its cause.

`LAYOUT_ROUNDS=3000 pytest tests/adding/test_random_layouts.py -s` tries more, and counts them.
"""

import os
import random
import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import synthetic
from heliocheck.adding.add import add_station
from heliocheck.adding.request import Request
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from heliocheck.readers import read_source
from random_layouts import UNITS, Writer, save

FIRST = int(os.environ.get("LAYOUT_FIRST", "0"))
ROUNDS = int(os.environ.get("LAYOUT_ROUNDS", "60"))


def monthly_means(project, station_id):
    """From the rows as `run` reads them, by arithmetic of this test's own."""
    station = project.station(station_id)
    parts = {}
    for source, paths in zip(
        station.sources, project.source_files(station_id, station), strict=True
    ):
        for reading in read_source(source, paths, station):
            days = (reading.end - reading.start) / np.timedelta64(1, "D")
            middle = reading.start + (reading.end - reading.start) // 2 + np.timedelta64(9, "h")
            for channel, column in reading.columns.items():
                means = {"W/m2": 1e6 / 86400 / days, "kW/m2": 1e3 / 86400 / days}
                size = (UNITS[channel] | means)[column.unit]
                rows = pd.DataFrame({"amount": column.values / size, "days": days})
                rows["days"] = (
                    days if column.days is None else np.where(column.days > 0, column.days, days)
                )
                rows.index = pd.DatetimeIndex(middle)
                parts.setdefault(channel, []).append(
                    rows.dropna() if column.unusable is None else rows[~column.unusable].dropna()
                )
    means = {}
    for channel, rows in parts.items():
        rows = pd.concat(rows)
        sums = rows.groupby(rows.index.to_period("M")).sum()
        hourly = rows.days.max() < 0.5  # then the night may be left out
        means[channel] = sums.amount / (sums.index.days_in_month if hourly else sums.days)
    return means


def open_question(layout, said, means):
    """The cause, if what was said leaves something to the user."""
    for channel in layout.truth.keys() - means.keys() if means else ():
        column = layout.causes[f"not read: {channel}"]["columns"][channel]
        assert re.search(rf"{column}[^\n]*: [^\n]*--channel", said), f"{channel} is lost in silence"
        return f"not read: {channel}"
    return next((cause for cause in layout.causes if cause in said), None)


def tried(layout, paths, project):
    """`right`, `right once asked` or `refused`. Anything else fails."""
    site = {"latitude": layout.latitude, "longitude": synthetic.LONGITUDE, "utc_offset": 9}
    options = dict(layout.options)
    for attempt in range(7):
        try:
            said = "\n".join(add_station(project, f"s{attempt}", Request(paths, **site, **options)))
            means = monthly_means(project, f"s{attempt}")
        except HeliocheckError as error:
            said, means = str(error), None
        cause = open_question(layout, said, means)
        if cause is None:
            assert means, f"refused for no true cause: {said}"
            break
        if layout.causes[cause] is None:
            return "refused"
        for key, answer in layout.causes[cause].items():
            options[key] = options.get(key, {}) | answer if isinstance(answer, dict) else answer
    else:
        pytest.fail(f"the answer was not taken: {said}")
    assert means.keys() == layout.truth.keys(), said
    for channel, truth in layout.truth.items():
        assert means[channel].to_dict() == pytest.approx(truth.to_dict(), rel=0.005), said
    for column in layout.unread:
        assert re.search(rf"{column}[^\n]*: [^\n]*--channel", said), (
            f"{column} is not named: {said}"
        )
    return "right once asked" if attempt else "right"


def test_right_or_refused_by_its_cause(tmp_path):
    outcomes, failures = Counter(), []
    for seed in range(FIRST, FIRST + ROUNDS):
        folder = tmp_path / str(seed)
        (folder / "stations").mkdir(parents=True)
        layout = Writer(seed).write()
        try:
            outcomes[tried(layout, save(layout, folder, random.Random(seed)), Project(folder))] += 1
        except (AssertionError, pytest.fail.Exception) as error:
            failures.append(f"seed {seed}, {layout.traits}: {error}")
    print(dict(outcomes), f"and {len(failures)} failed")
    assert not failures, "\n\n".join(failures)
    assert outcomes["right"] > ROUNDS / 2, "a reader that always asks is of no use"
