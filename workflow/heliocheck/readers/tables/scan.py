"""Read chosen columns of a table into rows, accounting for every line."""

from dataclasses import replace

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import STATE_CHANNELS
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import limits
from heliocheck.readers.growing import Growing, unload
from heliocheck.readers.reading import Column, Rejection
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import BLANKS, Block, blocks_of
from heliocheck.readers.tables.dating import RowDates
from heliocheck.readers.tables.flags import not_understood
from heliocheck.readers.tables.gathering import Gatherer
from heliocheck.readers.tables.header import is_comment
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.several_stations import StationFilter
from heliocheck.settings.source import Source


def scan(plan: ScanPlan, source: Source, most_rows: int | None = None) -> FileRows:
    """`most_rows` ends the reading with the block that reaches it."""
    scanner = _Scanner(plan, source)
    header = plan.header
    for block in blocks_of(header.document, header.delimiter, header.first_data_line):
        scanner.take(block)
        if most_rows and scanner.rows >= most_rows:
            break
    return scanner.finish()


class _Scanner:
    def __init__(self, plan: ScanPlan, source: Source) -> None:
        self.plan, self.header, self.document = plan, plan.header, plan.header.document
        self.stations = StationFilter(
            self.document, plan.station_columns, source.station, plan.station_names, plan.any_labels
        )
        self.id_has_comment_mark = (source.station or "").startswith("#")
        self.dates, self.line, self.rows = RowDates(plan), Growing(np.int64), 0
        self.channels = {name: Gatherer(name, field, source) for name, field in plan.fields.items()}
        self.extras = {name: Growing(np.float64) for name in plan.extras}
        self.rejections: list[Rejection] = []
        self.outer_cells: tuple[list[str], ...] = ()

    def take(self, block: Block) -> None:
        if block.line[-1] > limits.MAX_ROWS:
            raise self.document.error(f"has more than {limits.MAX_ROWS:,} lines. Split it.")
        keep = self.dates.read(block)
        if not self.id_has_comment_mark:
            keep &= ~block.starting_with(b"#")
        for row in np.flatnonzero(~keep & ~block.empty()).tolist():
            self._account_for_unstamped(block, row)
        keep = self.stations.own_rows(block, keep)
        keep &= ~self._misaligned(block, keep)
        kept = np.flatnonzero(keep)
        rows = slice(None) if keep.all() else kept
        if kept.size:
            first = self.outer_cells[0] if self.outer_cells else block.cells(kept[0])
            self.outer_cells = first, block.cells(kept[-1])
        self.rows += kept.size
        self.line.extend(block.line[rows])
        self.dates.keep(rows)
        for name, read in self.plan.extras.items():
            self.extras[name].extend(read(block)[rows])
        for channel, gatherer in self.channels.items():
            cells, filled, bad = gatherer.take(block, rows)
            for line, cell in zip(block.line[rows][bad].tolist(), cells[bad].tolist(), strict=True):
                self._reject(line, "not a number", cell.decode(errors="replace"), channel)
            if channel not in STATE_CHANNELS:
                self.stations.note_values(block, kept[filled])

    def _account_for_unstamped(self, block: Block, row: int) -> None:
        text, line = block.text(row), int(block.line[row])
        if text.strip(f' \t"\xa0{self.header.delimiter}') in ("", self.plan.footer):
            return
        names = [folded(cell).lstrip("#") for cell in block.cells(row)]
        for index in (index for field in self.plan.fields.values() for index in field.columns):
            name = folded(self.header.names[index])
            moved = name in names and names[index : index + 1] != [name]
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
        line = self.line.array()
        columns, notes = self._columns(line)
        filled = np.full(len(line), not columns)
        for column in columns.values():
            filled |= ~np.isnan(column.values)
            unload(column.values)
        rows, undated = self.dates.rows(line, filled)
        real = np.ones(len(line), bool)
        for reason, wrong in undated.items():
            # A grid has an empty cell for 30 February.
            self._reject_lines(line[wrong & real & (filled | (not self.plan.stamps.fixed))], reason)
            real &= ~wrong
        notes += self.stations.check(rows.wall_s)
        if self.rejections and not (line.size if self.plan.stamps.fixed else real.any()):
            raise self._nothing_readable()
        return replace(
            rows,
            columns=columns,
            extras={name: values.array() for name, values in self.extras.items()},
            rejections=self.rejections,
            notes=[*rows.notes, *notes],
            plan=self.plan,
            outer_cells=self.outer_cells,
        ).keeping(real)

    def _columns(self, line: Ints) -> tuple[dict[str, Column], list[str]]:
        marks = {mark for one in self.channels.values() for mark in one.values.decimal_marks}
        columns, notes = {}, []
        for channel, gatherer in self.channels.items():
            columns[channel], impossible = gatherer.column(self.header, marks, line)
            self._reject_lines(line[impossible], "60 minutes or more, in hh.mm", channel)
            if flag := gatherer.field.flag:
                notes += not_understood(self.header, flag, channel, columns[channel].codes)
        return columns, notes

    def _nothing_readable(self) -> HeliocheckError:
        first = self.rejections[0]
        advice = (
            "Add the names that the header lacks, or name every column by its place, as '#3'."
            if "cells where" in first.reason
            else "Check time.column and the file's separators; docs/tables.md lists the dates "
            "that are understood."
        )
        return self.document.error(
            f"no row can be read ({first.reason}: {first.text[:80]!r}). {advice}", first.line
        )

    def _reject_lines(self, lines: Ints, reason: str, channel: str | None = None) -> None:
        """Go back for the text of rows that only the whole file shows to be wrong."""
        if not lines.size:
            return
        for block in blocks_of(self.document, self.header.delimiter, int(lines[0])):
            for row in np.flatnonzero(np.isin(block.line, lines)).tolist():
                self._reject(int(block.line[row]), reason, block.text(row), channel)
            if block.line[-1] >= lines[-1]:
                break
