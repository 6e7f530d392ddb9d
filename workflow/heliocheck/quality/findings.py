"""Dated statements about a station's data."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
import pandas as pd

from heliocheck.arrays import Mask, Times
from heliocheck.channels import in_channel_order
from heliocheck.records import tables
from heliocheck.store.database import Table

Severity = Literal["info", "warning", "error"]
# What the gate is told: the days are faulty, their months are in doubt, the days count in their
# months but are not scored singly, only the days' sums are used and not their hours, a new era
# begins on the first day, or nothing.
Effect = Literal["invalid", "suspect", "flagged", "sums-only", "era", "none"]
MOST_POINTS = 500  # about as many as a finding's figure can show


@dataclass(frozen=True)
class Plot:
    """The numbers of a finding's figure."""

    x: np.ndarray  # local times, or numbers if there is an `x_label`
    curves: dict[str, np.ndarray]
    y_label: str
    x_label: str | None = None
    points: tuple[str, ...] = ()  # the curves that are drawn without a line


@dataclass(frozen=True)
class Finding:
    kind: str
    channels: tuple[str, ...]
    first_day: date | None
    last_day: date | None
    severity: Severity
    message: str
    effect: Effect = "none"
    evidence: str | None = None
    suggestion: str | None = None  # lines for station.yaml, mostly for its `events`
    plot: Plot | None = None
    correction: float | None = None  # the share by which the values seem to need raising

    def covers(self, days: Times) -> Mask:
        first, last = np.array([self.first_day, self.last_day], "datetime64[D]")
        return np.asarray((days >= first) & (days <= last))


def first_and_last_day(months: Times) -> tuple[date, date]:
    first, following = (month.astype("datetime64[D]") for month in (months[0], months[-1] + 1))
    return first.item(), (following - 1).item()


def logbook_entry(
    kind: str, channels: Iterable[str], first: date, last: date, **amount: float
) -> str:
    """As a line under `events` in station.yaml."""
    keys = [f"from: {first}", *[f"to: {last}"] * (kind != "instrument-change"), f"kind: {kind}"]
    keys.append(f"channels: [{', '.join(in_channel_order(channels))}]")
    keys += [f"{key}: {value:g}" for key, value in amount.items()]
    return f"- {{{', '.join(keys)}}}"


def findings_frames(findings: Iterable[Finding], first_id: int = 1) -> dict[Table, pd.DataFrame]:
    """A row for each finding and channel, in order of time; and their figures."""
    in_order = sorted(findings, key=lambda found: (found.first_day or date.min, found.kind))
    numbered = list(enumerate(in_order, start=first_id))
    rows = [
        vars(finding) | {"finding_id": number, "channel": channel}
        for number, finding in numbered
        for channel in finding.channels or [None]
    ]
    curves = [_curves(number, finding.plot) for number, finding in numbered if finding.plot]
    return {
        tables.FINDINGS: pd.DataFrame(rows, columns=tables.FINDINGS.column_names),
        tables.FINDING_CURVES: pd.concat(curves) if curves else pd.DataFrame(),
    }


def _curves(finding_id: int, plot: Plot) -> pd.DataFrame:
    x = plot.x if plot.x_label else (plot.x - np.datetime64(0, "s")) / np.timedelta64(1, "D")
    names = np.repeat(list(plot.curves), len(x))
    columns = {
        "finding_id": finding_id,
        "x_label": plot.x_label,
        "y_label": plot.y_label,
        "curve": names,
        "points": np.isin(names, plot.points),
        "x": np.tile(x, len(plot.curves)),
        "y": np.concatenate(list(plot.curves.values())),
    }
    return pd.DataFrame(columns)
