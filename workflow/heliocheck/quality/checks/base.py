"""What a check is given, and what it returns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import Quantity, quantity_of
from heliocheck.quality.rows import Rows
from heliocheck.records.calendar import Calendar
from heliocheck.settings.quality import Limits
from heliocheck.settings.station import Station


@dataclass(frozen=True)
class CheckContext:
    station: Station
    limits: Limits
    calendar: Calendar


@dataclass(frozen=True)
class CheckResult:
    """A value that is missing or not `tested` has neither passed nor failed."""

    channels: tuple[str, ...]
    tested: Mask
    failed: Mask


@dataclass(frozen=True)
class Check:
    """Checks run in order, and a value that one rejects is missing for the rest."""

    name: str
    run: Callable[[Rows, CheckContext], Iterator[CheckResult]]
    description: str
    rejects: bool = False


def radiation(rows: Rows) -> dict[str, Floats]:
    return {
        name: values
        for name, values in rows.values.items()
        if quantity_of(name) is Quantity.RADIATION
    }


def is_pyranometer(channel: str) -> bool:
    """Whether the channel sees the sky, and so reads above zero under any cloud."""
    return quantity_of(channel) is Quantity.RADIATION and channel not in ("dni", "bhi")
