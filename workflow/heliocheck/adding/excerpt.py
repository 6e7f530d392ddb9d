"""The first rows of one table, with every column as numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heliocheck.arrays import Floats, Ints
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.numbers import is_missing
from heliocheck.readers.tables.plan import ScanPlan


@dataclass(frozen=True)
class Excerpt:
    plan: ScanPlan
    rows: FileRows
    numbers: dict[int, Floats]
    whole: bool  # the table has no more rows

    def is_empty(self, index: int) -> bool:
        if not self.whole or not np.isnan(self.numbers[index]).all():
            return False
        cells = self.plan.header.sample_of(index)
        return not any(cell[:1].isalpha() and not is_missing(cell) for cell in cells)

    @cached_property
    def days_of_months(self) -> Ints | None:
        """The length of each row's month, if the rows are months."""
        months = self.rows.wall_s.astype("datetime64[s]").astype("datetime64[M]")
        if len(np.unique(months)) < 0.9 * len(months):
            return None
        return ((months + 1).astype("datetime64[D]") - months.astype("datetime64[D]")).astype(int)
