"""What every reader returns."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from heliocheck.arrays import Floats, Ints, Mask, Times

# Long-term means and typical years have no year. Their rows take the months of this common year,
# which only serves to place the sun.
LONG_TERM_YEAR = 2001


@dataclass(frozen=True)
class Column:
    """One channel of one file."""

    name: str  # as the file calls it
    unit: str  # a key of channels.UNITS
    values: Floats  # in `unit`; NaN where missing or rejected
    unusable: Mask | None = None  # where the provider's own quality flag says not to use it
    incomplete: Mask | None = None  # where it says that an unknown part is lacking
    tolerated: bool = False  # that part is small, so that an hour or a day still counts
    days: Floats | None = None  # how many days each value covers, where a column says so
    counted: str | None = None  # what the file's own `counts` are: one of COUNT_KEYS
    counts: Floats | None = None
    running_total: str | None = None  # the period after which the file's count starts again
    codes: Counter[str] = field(default_factory=Counter)  # in its flag's column, beside a value
    signs: Counter[str] = field(default_factory=Counter)  # the cells that were read as missing
    computed_from: str | None = None  # the channel that the provider calculated it from
    computed_since: date | None = None  # if it was measured before that


@dataclass(frozen=True)
class Rejection:
    """A row, or one cell of it, that could not be stored."""

    line: int
    reason: str
    text: str
    channel: str | None = None  # None: the whole row


@dataclass(frozen=True)
class Reading:
    """The rows of one file, in any order. Each covers `start` to `end`: datetime64[s], UTC."""

    path: Path
    format: str
    line: Ints
    start: Times
    end: Times
    columns: dict[str, Column]
    rejections: list[Rejection] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what the user should know about the reading
    long_term: bool = False
    member: str | None = None  # the file inside an archive, or the sheet
    product: str | None = None  # then its values are estimates, never measurements
    # No other file helped with the order of day and month, the step or a running total.
    self_contained: bool = True
    sampled: bool = False  # values are of the instant at each row's middle, and no means
