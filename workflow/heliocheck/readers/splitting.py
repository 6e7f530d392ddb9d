"""Go through a file once, to learn which stations it holds and to set each one's lines apart."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.files.document import OtherTable
from heliocheck.readers.files.parts import PartsWriter
from heliocheck.readers.source import plan_of
from heliocheck.readers.tables.cells import Block, blocks_of, characters
from heliocheck.readers.tables.header import Header, is_comment
from heliocheck.readers.tables.names import station_key
from heliocheck.readers.tables.numbers import parse_numbers
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

# With more undated rows than this share, dates are carried down from other stations' rows.
_UNDATED = 0.01


@dataclass
class StationLines:
    """What one table holds of one station."""

    spellings: list[str]  # its id, then its names
    last_cells: list[str]
    dated: int = 0
    with_values: int = 0
    ids: list[str] = field(default_factory=list)  # each way in which its id is spelled


@dataclass
class Splitter:
    """`split` each table of a file, then `write` the archive that `files.parts` reads."""

    separable: bool = True  # whether each station's lines can be read without the others'
    _writer: PartsWriter = field(default_factory=PartsWriter)

    def split(
        self, plan: ScanPlan, value_columns: Sequence[int] = (), missing: tuple[str, ...] = ()
    ) -> dict[str, StationLines]:
        """By key. The empty key has the rows that name no station."""
        header, found = plan.header, dict[str, StationLines]()
        self._writer.begin(header.document)
        above = [line.encode() for line in header.preamble]
        self._writer.add([], above, np.arange(len(above)) + 1)
        named = undated = 0
        for block in blocks_of(header.document, header.delimiter, header.first_data_line):
            lines, stamps = block.lines(), [*map(block.column, plan.stamps.parts.values())]
            dated = np.all([cells != b"" for cells in stamps], axis=0) & _have_digits(stamps)
            valued = np.zeros(len(lines), dtype=np.int64)
            for index in value_columns:
                valued += parse_numbers(block.column(index), missing).values > 0
            for spellings, rows in _by_station(block, header, plan.station_columns, dated):
                spellings += filter(None, [plan.station_names.get("".join(spellings[:1]))])
                keys = [*map(station_key, spellings)]
                self._writer.add(keys, [lines[row] for row in rows.tolist()], block.line[rows])
                own = found.setdefault("".join(keys[:1]), StationLines([], []))
                own.spellings = list(dict.fromkeys(own.spellings + spellings))
                own.ids = list(dict.fromkeys(own.ids + spellings[:1]))
                own.last_cells = block.cells(rows[-1])
                own.dated += int(dated[rows].sum())
                own.with_values += int((valued if keys else valued * dated)[rows].sum())
                named += len(rows) * bool(keys)
                undated += int((~dated[rows]).sum()) * bool(keys)
        self.separable &= undated <= _UNDATED * named
        return found

    def write(self, archive: Path) -> None:
        self._writer.write(archive, self.separable)


def _have_digits(columns: list[np.ndarray]) -> Mask:
    codes = np.hstack([characters(np.ascontiguousarray(cells)) for cells in columns])
    return np.asarray(((codes >= ord("0")) & (codes <= ord("9"))).any(axis=1))


def _by_station(
    block: Block, header: Header, columns: Sequence[int], dated: Mask
) -> Iterator[tuple[list[str], Ints]]:
    """Comments, repeated headers and rows that name no station have no spellings."""
    cells = [block.column(index) for index in columns]
    ids, which = np.unique(cells[0], return_inverse=True)
    order = np.argsort(which, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(which[order])) + 1):
        name = ids[which[rows[0]]].decode(errors="replace")
        # An id such as #7 differs from a remark by being one word in rows that have dates.
        is_remark = is_comment(name) and (" " in name or not dated[rows].any())
        if not name or name == header.names[columns[0]] or is_remark:
            yield [], rows
        else:
            others = [other for column in cells[1:] for other in dict.fromkeys(column[rows][::-1])]
            yield [name, *(other.decode(errors="replace") for other in others[:8] if other)], rows


def split_file(path: Path, source: Source, station: Station, archive: Path) -> None:
    splitter = Splitter()
    for document in documents_in(path, source.encoding):
        with suppress(OtherTable):
            _, plan = plan_of(document, source, station)
            if plan.station_columns:
                splitter.split(plan)
            else:
                splitter.separable = False
    splitter.write(archive)
