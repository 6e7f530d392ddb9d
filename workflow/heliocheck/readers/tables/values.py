"""Gather a column's numbers over a whole file, and settle what its separators mean."""

import numpy as np

from heliocheck.arrays import Floats, Ints
from heliocheck.readers.growing import Growing
from heliocheck.readers.tables.cells import MAX_CELL_BYTES
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.numbers import COMMA, POINT, Numbers, parse_numbers


class Values:
    def __init__(self) -> None:
        self._values, self._doubtful_mark = Growing(np.float64), Growing(np.uint8)
        self.decimal_marks: set[int] = set()

    def extend(self, numbers: Numbers) -> None:
        self._values.extend(numbers.values)
        self._doubtful_mark.extend(numbers.doubtful_mark)
        self.decimal_marks |= numbers.decimal_marks

    def settled(self, header: Header, decimal: str | None, marks: set[int], line: Ints) -> Floats:
        """The numbers, with 1,234 and 1.234 as thousands where the file's `marks` show that."""
        values, doubtful = self._values.array(), self._doubtful_mark.array()
        marks = {ord(decimal)} if decimal else self.decimal_marks or marks
        for mark in (POINT, COMMA):
            rows = doubtful == mark
            # A sheet's number cells have points, whatever its text cells have.
            typed = mark == POINT and header.document.delimiter and self.decimal_marks != {COMMA}
            if not rows.any() or typed:
                continue
            known = marks or _marks_in_sample(header)
            # Between semicolons, 1.234 among whole hundreds is likelier a thousand than not.
            grouped = header.delimiter == ";" and (values[~rows] >= 100).any()
            if not known and (mark == COMMA or grouped):
                raise header.document.needs(
                    "decimal",
                    f"a number like 1{chr(mark)}234 may hold a decimal "
                    f"{'comma' if mark == COMMA else 'point'} or a thousands separator. "
                    "Give `decimal` (--decimal with `heliocheck add`): ',' or '.'.",
                    int(line[rows][0]),
                )
            if known and mark not in known:
                values[rows] = np.rint(values[rows] * 1000)
        return values


def _marks_in_sample(header: Header) -> set[int]:
    cells = [cell.encode()[:MAX_CELL_BYTES] for row in header.sample for cell in row]
    return parse_numbers(np.array(cells or [b""])).decimal_marks
