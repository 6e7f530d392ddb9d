"""Read chosen columns of a table into rows, accounting for every line."""

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import limits
from heliocheck.readers.reading import Column, Rejection
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import BLANKS, Block, blocks_of
from heliocheck.readers.tables.header import is_comment
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.several_stations import StationFilter
from heliocheck.readers.tables.values import Growing, Values
from heliocheck.readers.times.dates import OpenDateOrder, days_of, possible_orders
from heliocheck.readers.times.stamps import BAD_CLOCK, NO_CLOCK, NO_DATE, NO_OFFSET, Written
from heliocheck.settings.source import Source

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def scan(plan: ScanPlan, source: Source) -> FileRows:
    scanner = _Scanner(plan, source)
    header = plan.header
    for block in blocks_of(header.document, header.delimiter, header.first_data_line):
        scanner.take(block)
    return scanner.finish()


class _Scanner:
    def __init__(self, plan: ScanPlan, source: Source) -> None:
        self.plan, self.source, self.header = plan, source, plan.header
        self.document = plan.header.document
        self.stations = StationFilter(
            self.document, plan.station_columns, source.station, plan.station_names
        )
        self.line, self.offset_min = Growing(np.int64), Growing(np.int16)
        self.date, self.clock_s = Growing(np.int32), Growing(np.int32)
        self.values = {channel: Values() for channel in plan.fields}
        self.unusable = {channel: Growing(bool) for channel in plan.fields}
        self.extras = {name: Growing(np.float64) for name in plan.extras}
        self.rejections: list[Rejection] = []

    def take(self, block: Block) -> None:
        if block.line[-1] > limits.MAX_ROWS:
            raise self.document.error(f"has more than {limits.MAX_ROWS:,} lines. Split it.")
        written = self.plan.stamps.read(block)
        keep = (written.date != NO_DATE) & (written.clock_s != BAD_CLOCK)
        keep &= ~block.starting_with(b"#")
        for row in np.flatnonzero(~keep & ~block.empty()).tolist():
            self._account_for_unstamped(block, row)
        keep = self.stations.own_rows(block, keep)
        keep &= ~self._misaligned(block, keep)
        rows = slice(None) if keep.all() else np.flatnonzero(keep)
        self.line.extend(block.line[rows])
        self.date.extend(written.date[rows])
        self.clock_s.extend(written.clock_s[rows])
        self.offset_min.extend(written.offset_min[rows])
        for name, read in self.plan.extras.items():
            self.extras[name].extend(read(block)[rows])
        for channel in self.plan.fields:
            self._take_channel(channel, block, rows)

    def _take_channel(self, channel: str, block: Block, rows: Ints | slice) -> None:
        field = self.plan.fields[channel]
        cells = field.cells(block, field.index)[rows]
        numbers = parse_numbers(cells, self.source.missing, field.unit)
        bad = numbers.unreadable
        for line, cell in zip(block.line[rows][bad].tolist(), cells[bad].tolist(), strict=True):
            self._reject(line, "not a number", cell.decode(errors="replace"), channel)
        self.values[channel].extend(numbers)
        if field.unusable:
            self.unusable[channel].extend(field.unusable(block)[rows])

    def _account_for_unstamped(self, block: Block, row: int) -> None:
        text, line = block.text(row), int(block.line[row])
        if not text.strip(f' \t"\xa0{self.header.delimiter}'):
            return
        names = [folded(cell).lstrip("#") for cell in block.cells(row)]
        for field in self.plan.fields.values():
            name = folded(self.header.names[field.index])
            moved = name in names and names[field.index : field.index + 1] != [name]
            if moved and number_in(name) is None and name and not is_comment(text):
                raise self.document.error(
                    "a second header puts the columns in another order. Split the file here.", line
                )
        if not is_comment(text):
            self._reject(line, "no readable date or time", text)

    def _misaligned(self, block: Block, among: Mask) -> Mask:
        """Rows whose cells may have slipped into the wrong columns."""
        width = len(self.header.names)
        wrong = among & (block.width > width)
        if wrong.any():  # trailing separators and remarks do no harm
            surplus = (parse_numbers(block.column(index)).values for index in (width, width + 1))
            wrong &= np.logical_or(*map(np.isfinite, surplus))
        if self.header.delimiter == BLANKS:  # there is no telling which cell is absent
            wrong |= among & (block.width < width)
        for row in np.flatnonzero(wrong).tolist():
            reason = f"{block.width[row]} cells where the header has {width}"
            self._reject(int(block.line[row]), reason, block.text(row))
        return wrong

    def _reject(self, line: int, reason: str, text: str, channel: str | None = None) -> None:
        self.rejections.append(Rejection(line, reason, text[:200], channel))
        if len(self.rejections) > limits.MAX_REJECTIONS:
            raise self.document.error(
                f"more than {limits.MAX_REJECTIONS:,} rows or cells cannot be read, such as "
                f"{text[:80]!r} ({reason}). Check the columns, or list the text under `missing`.",
                line,
            )

    def finish(self) -> FileRows:
        written = Written(self.date.array(), self.clock_s.array(), self.offset_min.array())
        line = self.line.array()
        order = self.plan.time.order or self._date_order(written, line)
        day, real = days_of(written, order)
        is_month = (written.date > 0) & (written.date % 100 == 0)
        plain_dates = (written.clock_s == NO_CLOCK).all()
        if not plain_dates:  # a month among times of day is a stamp cut short
            real &= ~is_month
        columns = self._columns(line)
        impossible = ~real
        if self.plan.stamps.fixed:  # a grid has an empty cell for 30 February
            impossible &= np.isfinite(next(iter(columns.values())).values)
        self._reject_impossible_dates(line[impossible])
        wall_s = day * np.int64(SECONDS_PER_DAY)
        wall_s += np.maximum(written.clock_s, 0)
        notes = self.stations.check(wall_s)
        if self.rejections and not (line.size if self.plan.stamps.fixed else real.any()):
            raise self._nothing_readable()
        given = self.plan.time
        settled = {
            "order": order,
            "long_term": given.long_term or self.plan.stamps.has_no_year,
            "step": given.step or ("ten-day" if "dekad" in self.plan.stamps.parts else None),
        }
        return FileRows(
            self.document,
            given.model_copy(update=settled),
            line,
            wall_s,
            columns,
            offset_min=written.offset_min if (written.offset_min != NO_OFFSET).any() else None,
            is_month=is_month if plain_dates else None,
            extras={name: values.array() for name, values in self.extras.items()},
            rejections=self.rejections,
            notes=notes,
        ).keeping(real)

    def _nothing_readable(self) -> HeliocheckError:
        first = self.rejections[0]
        return self.document.error(
            f"no row can be read ({first.reason}: {first.text[:80]!r}). Check time.column and "
            "the file's separators; docs/formats.md lists the dates that are understood.",
            first.line,
        )

    def _reject_impossible_dates(self, lines: Ints) -> None:
        """Go back for the text of rows that only the whole file shows to be wrong."""
        if not lines.size:
            return
        reason = f"no such date between {limits.FIRST_YEAR} and {limits.LAST_YEAR}"
        for block in blocks_of(self.document, self.header.delimiter, int(lines[0])):
            for row in np.flatnonzero(np.isin(block.line, lines)).tolist():
                self._reject(int(block.line[row]), reason, block.text(row))
            if block.line[-1] >= lines[-1]:
                break

    def _date_order(self, written: Written, line: Ints) -> str | None:
        orders = possible_orders(written)
        if len(orders) < 2:
            return orders[0] if orders else None
        choices = " or ".join(f"{order} ({_ORDER_NAMES[order]})" for order in orders)
        cells = self.header.sample_of(self.plan.stamps.parts["stamp"])
        example = "".join(cells[1:2] or cells)
        raise self.document.error(
            f"the file does not settle the order of day and month in dates like '{example}'. "
            f"Give time.order (--date-order with `heliocheck add`): {choices}.",
            int(line[written.date < 0][:2][-1]),
            OpenDateOrder,
        )

    def _columns(self, line: Ints) -> dict[str, Column]:
        marks = {mark for values in self.values.values() for mark in values.decimal_marks}
        columns = {}
        for channel, field in self.plan.fields.items():
            values = self.values[channel].settled(self.header, self.source.decimal, marks, line)
            for code in map(number_in, (*self.source.missing, *field.missing)):
                if code is not None:
                    values[values == code] = np.nan
            columns[channel] = Column(
                self.header.names[field.index] or f"#{field.index + 1}",
                field.unit,
                values,
                self.unusable[channel].array() if field.unusable else None,
                field.computed_from,
            )
        return columns
