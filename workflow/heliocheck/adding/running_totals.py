"""Recognise sums that run on from row to row, or that overlap."""

import re

import numpy as np

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.arrays import Floats, Ints
from heliocheck.channels import SECONDS_PER_DAY, Quantity, quantity_of, unit_of
from heliocheck.readers.amounts import starts_again
from heliocheck.readers.rows import FileRows
from heliocheck.wording import WARNING, count, option

_FEWEST_RISES = 10
_LOOKED_AT = 500_000  # rows
_MOVING = re.compile(r"(running|rolling|moving)[-_ ]?(\d|sum|mean|av)|gleitend|移動", re.IGNORECASE)
_FEWEST_DAYS = 90
_NO_MIDNIGHT_SUN_DEG = 65


def rises_of(values: Floats) -> Floats | None:
    """Each row's rise, if the values climb and only ever fall by starting again."""
    previous = np.append(np.nan, values[:-1])
    rises = values - previous
    restarts = starts_again(previous, values)
    climbing = (rises > 0) & (previous > 0)
    fallen = -rises[(rises < 0) & ~restarts].sum()
    if (
        climbing.sum() < max(_FEWEST_RISES, 3 * restarts.sum())
        or fallen > 0.02 * rises[climbing].sum()
    ):
        return None
    if restarts.sum() < 2:  # then spring must not pass for a count, so the weather must show in it
        steps = rises[climbing]
        grown = np.nanmax(values) > 5 * np.nanmin(values[values > 0]) or climbing.sum() > 400
        if not grown or np.abs(np.diff(steps)).mean() < 0.02 * steps.mean():
            return None
    return np.where(restarts, values, rises)


def find_running_totals(draft: Draft, files: list[FileRows], request: Request) -> bool:
    """True if a channel is now known to be one."""
    found = False
    for name, channel in draft.channels.items():
        holding = [rows for rows in files if name in rows.columns]
        amount = quantity_of(name) in (Quantity.RADIATION, Quantity.SUNSHINE)
        if not amount or not holding or holding[0].columns[name].running_total:
            continue
        wall_s, values = _in_order(name, holding)
        is_sum = channel.unit is None or unit_of(name, channel.unit).summed
        if name not in request.running_totals and is_sum and rises_of(values) is not None:
            period, restarts = _period(wall_s, values)
            why = f"it only climbs, and starts again {count(restarts, 'time')}"
            channel.set("running_total", period, why)
            draft.writes_channels = found = True
        elif problem := _overlapping(channel.column, wall_s, values, request.latitude or 0):
            if channel.why_unit != GIVEN:
                raise holding[0].document.error(
                    f"{problem} Such overlapping sums cannot be taken apart. "
                    "Use each row's own values, or "
                    f"leave it out with {option('--channel', f'{name}=none')}."
                )
            draft.notes.append(f"{WARNING}{problem} It is read as it stands, as --unit is given.")
    return found


def _in_order(name: str, files: list[FileRows]) -> tuple[Ints, Floats]:
    wall_s = np.concatenate([rows.wall_s[:_LOOKED_AT] for rows in files])[:_LOOKED_AT]
    values = np.concatenate([rows.columns[name].values[:_LOOKED_AT] for rows in files])[:_LOOKED_AT]
    known = np.isfinite(values)
    wall_s, first = np.unique(wall_s[known], return_index=True)
    return wall_s, values[known][first]


def _period(wall_s: Ints, values: Floats) -> tuple[str, int]:
    restarts = wall_s[1:][starts_again(values[:-1], values[1:])]
    spans = (
        np.diff(restarts)
        if len(restarts) > 1
        else np.diff([wall_s[0], *restarts, wall_s[-1]]).max()
    )
    days = float(np.median(spans)) / SECONDS_PER_DAY
    return "day" if days < 2 else "month" if 20 < days < 45 else "year", len(restarts)


def _overlapping(column: str, wall_s: Ints, values: Floats, latitude_deg: float) -> str | None:
    """A change in a sum over n days is undone n days later; one in the weather, the next day."""
    if _MOVING.search(column):
        return f"'{column}' is by its name a moving sum or mean."
    hours = np.unique(wall_s % SECONDS_PER_DAY // 3600)
    whole_days = len(hours) == 24 and len(values) > 72 and abs(latitude_deg) < _NO_MIDNIGHT_SUN_DEG
    if whole_days and np.percentile(values, 5) > 0.15 * np.percentile(values, 95) > 0:
        return f"'{column}' does not fall to zero at night, like a sum over the last 24 hours."
    if len(values) < _FEWEST_DAYS or np.median(np.diff(wall_s)) != SECONDS_PER_DAY:
        return None
    change = np.diff(values)
    change = np.clip(change, *np.percentile(change, [1, 99]))
    if np.mean(change == 0) > 0.3 or change.std() == 0:
        return None
    change -= change.mean()
    echo = (
        np.array([(change[days:] * change[:-days]).mean() for days in range(1, 32)]) / change.var()
    )
    if echo[0] > -0.18 and echo[1:].min() < -0.33:
        return f"'{column}' moves like a sum or mean over the last {echo[1:].argmin() + 2} days."
    return None
