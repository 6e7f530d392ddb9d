"""The first rows of one table, with every column as numbers."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats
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
        words = any(
            cell[:1].isalpha() and not is_missing(cell)
            for cell in self.plan.header.sample_of(index)
        )
        return self.whole and not words and bool(np.isnan(self.numbers[index]).all())
