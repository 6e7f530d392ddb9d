"""What the logbook does to rows. The stored values are never touched."""

from collections.abc import Sequence

import numpy as np

from heliocheck.arrays import Mask
from heliocheck.quality.rows import Rows
from heliocheck.records.calendar import Calendar
from heliocheck.settings.logbook import Event


def rows_touched(event: Event, rows: Rows, calendar: Calendar) -> Mask:
    first, last = _day_range(event, calendar)
    return (rows.day + rows.days > first) & (rows.day <= last)


def _day_range(event: Event, calendar: Calendar) -> list[int]:
    days: list[int] = calendar.index_of(
        np.array([event.first_day, event.last_day], "datetime64[D]")
    ).tolist()
    return days


def correct(rows: Rows, events: Sequence[Event], calendar: Calendar) -> list[tuple[Event, Mask]]:
    """Swaps and scales in the logbook's order, and returns the swaps with their rows.

    A ten-day or monthly row is corrected if its middle lies within the entry's dates.
    """
    swaps = []
    for event in (event for event in events if event.kind in ("swap", "scale")):
        first, last = _day_range(event, calendar)
        middle = rows.day + rows.days // 2
        inside = (middle >= first) & (middle <= last)
        present = [name for name in event.channels if name in rows.values]
        if not present or not inside.any():
            continue
        if event.factor:
            for name in set(present):
                rows.values[name][inside] *= event.factor
        else:
            for name in event.channels:
                rows.values.setdefault(name, np.full(len(inside), np.nan))
            exchange(rows.values, event, inside)
            swaps.append((event, inside))
    return swaps


def exchange(columns: dict[str, np.ndarray], swap: Event, inside: Mask) -> None:
    one, other = (columns[name] for name in swap.channels)
    one[inside], other[inside] = other[inside], one[inside]
