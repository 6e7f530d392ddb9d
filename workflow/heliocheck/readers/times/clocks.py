"""A time of day that is written as a number, or as a range such as 13:00-14:00."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from heliocheck.arrays import Floats, Ints
from heliocheck.readers.tables.cells import Cells
from heliocheck.readers.tables.names import folded, narrowed
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.times.stamps import BAD_CLOCK

_DAY_MIN = 1440
_TIME = r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)? ?(?:時|h|([ap])\.?m\.?)?"
_RANGE = re.compile(rf"(.+[ T]|){_TIME} ?(?:[-–—~〜]|to|bis) ?{_TIME}", re.ASCII | re.IGNORECASE)


def range_in(cell: str) -> tuple[str, int, int] | None:
    """Any date, and the minutes of the day at which the range starts and ends."""
    match = _RANGE.fullmatch(narrowed(cell).strip())
    if match is None or (match[1] and not match[3]):
        return None
    start, end = (_minutes(*match.groups()[at : at + 3]) for at in (1, 4))
    if bool(match[4]) != bool(match[7]):  # 11-12pm leaves its start open
        return None
    end += end % 60 == 59
    return (match[1], start, end) if max(start, end) <= _DAY_MIN else None


def _minutes(hour: str, minute: str | None, half: str | None) -> int:
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    return hours * 60 + int(minute or 0)


def range_minutes(sample: Sequence[str]) -> int | None:
    """The length of the ranges in these cells; None if they are no ranges.

    13:00-14:00 could also be a time and its offset from UTC, but an offset does not move on.
    """
    filled = list(filter(None, sample[:200]))
    ranges = list(filter(None, map(range_in, filled)))
    if len(ranges) <= len(filled) / 2:
        return None
    lengths = Counter((end - start - 1) % _DAY_MIN + 1 for _, start, end in ranges)
    length, rows = lengths.most_common(1)[0]
    ends = {end for _, _, end in ranges}
    moves_on = len(ends) > 2 or (len(ends) == 2 and len(lengths) == 1)
    return length if rows > len(ranges) / 2 and (moves_on or ends == {_DAY_MIN}) else None


def range_starts(cells: Cells) -> Cells:
    def start_of(cell: bytes) -> bytes:
        found = range_in(cell.decode(errors="replace"))
        if found is None:
            return b"?" if cell else cell
        return f"{found[0]}{found[1] // 60:02}:{found[1] % 60:02}".encode()

    distinct, which = np.unique(cells, return_inverse=True)
    return np.array([start_of(cell) for cell in distinct.tolist()])[which]


def hour_scale(sample: Sequence[str], labels: Sequence[str]) -> str:
    """How a lone column of numbers gives the time of day: `hours`, `hhmm`, `hh.mm` or `days`."""
    numbers = [number for number in map(number_in, sample) if number is not None]
    if any(len(cell) in (3, 4) and cell.isdecimal() for cell in sample) or (
        sum(number > 24 for number in numbers) > len(numbers) / 10
    ):
        return "hhmm"
    if any(re.search(r"hh?[.,]mm", folded(label)) for label in labels):
        return "hh.mm"
    if numbers and max(numbers) <= 1 and any(0 < number < 1 for number in numbers):
        return "days"
    hundredths = {round(number % 1 * 100) for number in numbers}
    # Half hours are .0 and .5 as decimals, and tenths of an hour would go on to .9.
    return "hh.mm" if hundredths - {0, 25, 50} and max(hundredths) < 60 else "hours"


def seconds_of(number: Floats, scale: str) -> Ints:
    number = np.where((number >= 0) & (number <= 2400), number, np.nan)
    if scale in ("hhmm", "hh.mm"):
        number = np.rint(number * 100) if scale == "hh.mm" else number
        minutes = np.where(number % 100 < 60, number // 100 * 60 + number % 100, np.nan)
    else:
        minutes = number * {"days": _DAY_MIN, "hours": 60, "minutes": 1}[scale]
    return np.nan_to_num(np.rint(minutes) * 60, nan=BAD_CLOCK).astype(np.int64)
