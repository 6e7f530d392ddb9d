"""Gather one channel's cells over a whole file, with their flags and day counts."""

from collections import Counter

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.channels import HOURS_AND_MINUTES, Quantity, quantity_of
from heliocheck.readers.growing import Growing, unload
from heliocheck.readers.reading import Column
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.flags import Usability
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import narrowed
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.tables.plan import Field
from heliocheck.readers.tables.values import Values
from heliocheck.settings.source import BLANK, Source

_CAN_BE_NONE = (Quantity.RADIATION, Quantity.SUNSHINE, Quantity.DEPTH)


class Gatherer:
    def __init__(self, channel: str, field: Field, source: Source) -> None:
        self.field, self.values = field, Values()
        self._source = source
        self._zero = source.zero if quantity_of(channel) in _CAN_BE_NONE else ()
        self._usability, self._counts = Growing(np.int8), Growing(np.float64)
        self._signs: Counter[str] = Counter()
        self._codes: Counter[str] = Counter()

    def take(self, block: Block, rows: Ints | slice) -> tuple[Cells, Mask, Mask]:
        """The cells, which of them hold a number, and which cannot be read."""
        field = self.field
        cells = field.cells(block, field.index)[rows]
        if self._zero:
            cells = self._with_zeros(cells)
        numbers = parse_numbers(cells, self._source.missing, field.unit)
        filled = ~np.isnan(numbers.values)
        if not filled.all():
            signs, times = np.unique(cells[~filled], return_counts=True)
            for sign, count in zip(signs.tolist(), times.tolist(), strict=True):
                self._signs[sign.decode(errors="replace") or BLANK] += count
        self.values.extend(numbers)
        if field.flag:
            codes = block.column(field.flag.index)[rows]
            counted = filled & ~np.isin(numbers.values, self._numbers_meaning_missing)
            self._usability.extend(field.flag.read(codes, counted, self._codes))
        if field.count:
            self._counts.extend(parse_numbers(block.column(field.count[1])[rows], unit="%").values)
        return cells, filled, numbers.unreadable

    def _with_zeros(self, cells: Cells) -> Cells:
        distinct, which = np.unique(cells, return_inverse=True)
        signs = {narrowed(sign).strip() for sign in self._zero}
        texts = (narrowed(cell.decode(errors="replace")) or BLANK for cell in distinct.tolist())
        return np.where(np.array([text in signs for text in texts], bool)[which], b"0", cells)

    @property
    def _numbers_meaning_missing(self) -> list[float]:
        codes = map(number_in, (*self._source.missing, *self.field.missing))
        return [code for code in codes if code is not None]

    def column(self, header: Header, marks: set[int], line: Ints) -> tuple[Column, Mask]:
        """The column, and the numbers that its unit cannot have."""
        field = self.field
        values = self.values.settled(header, self._source.decimal, marks, line)
        values[np.isin(values, self._numbers_meaning_missing)] = np.nan
        for code in map(number_in, self._zero):
            values[values == code] = 0
        impossible = np.zeros(len(values), bool)
        if field.unit.startswith(HOURS_AND_MINUTES):
            values, impossible = _decimal_hours(values)
        usability = self._usability.array()
        incomplete = usability == Usability.INCOMPLETE
        column = Column(
            header.names[field.index] or f"#{field.index + 1}",
            field.unit.replace(HOURS_AND_MINUTES, "h"),
            values,
            unusable=usability == Usability.UNUSABLE if field.flag else None,
            incomplete=incomplete if incomplete.any() else None,
            tolerated=bool(field.flag and field.flag.tolerant),
            counted=field.count[0] if field.count else None,
            counts=self._counts.array() if field.count else None,
            running_total=field.running_total,
            codes=self._codes,
            signs=self._signs,
            computed_from=field.computed_from,
            computed_since=field.computed_since,
        )
        unload(values)
        return column, impossible


def _decimal_hours(written: Floats) -> tuple[Floats, Mask]:
    """8.18 is 8 hours and 18 minutes. Numbers below zero are codes, and stay as they are."""
    minutes = np.round(written % 1 * 100, 6)
    impossible = (written > 0) & (minutes >= 60)
    hours = np.where(written > 0, np.floor(written) + minutes / 60, written)
    return np.where(impossible, np.nan, hours), impossible
