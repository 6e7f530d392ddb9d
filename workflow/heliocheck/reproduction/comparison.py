"""A printed table beside its recomputation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats
from heliocheck.methods import monthly
from heliocheck.methods.inputs import Periods
from heliocheck.methods.typical_year import chain_named
from heliocheck.settings.station import Plane
from heliocheck.wording import month_name

MONTHS = tuple(month_name(month) for month in range(1, 13))


def printed(cells: str) -> Floats:
    """A row or column of a table. A dash is a cell that is not there, or cannot be read."""
    return floats([np.nan if cell == "-" else float(cell) for cell in cells.split()])


def estimate(method: str, months: Periods, plane: Plane | None = None) -> Floats:
    """By the same steps and runner as on a station."""
    return monthly.run(chain_named(method), months, plane)[0]


@dataclass(frozen=True)
class PrintedQuantity:
    name: str
    printed: Floats
    computed: ArrayLike
    tolerance: ArrayLike | None  # None where the two are not meant to agree
    decimals: int = 3
    misprints: Mapping[str, str] = field(default_factory=dict)  # by label: what is wrong


@dataclass(frozen=True)
class PrintedTable:
    paper: str
    name: str
    title: str
    remarks: str
    quantities: Sequence[PrintedQuantity]
    labels: Sequence[str] = MONTHS

    @property
    def source(self) -> str:
        return f"{self.paper}, {self.name}"

    def rows(self) -> Iterator[tuple[object, ...]]:
        """In the order of the columns of `tables.REPRODUCTION`."""
        for quantity in self.quantities:
            tolerance = np.nan if quantity.tolerance is None else quantity.tolerance
            columns = np.broadcast_arrays(quantity.printed, quantity.computed, tolerance)
            for label, was, now, allowed in zip(self.labels, *map(floats, columns), strict=True):
                if not np.isnan(was):
                    note = quantity.misprints.get(label)
                    numbers = (was, now, now - was, allowed)
                    verdict = _verdict(now - was, allowed, note)
                    yield (self.source, quantity.name, label, *numbers, verdict, note)


def _verdict(difference: float, tolerance: float, misprint: str | None) -> str:
    if np.isnan(tolerance):
        return "for comparison"
    if abs(difference) <= tolerance:
        return "agrees"
    return "misprint" if misprint else "differs"
