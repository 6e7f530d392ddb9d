"""Pick one station's rows from a file that may hold several."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, compress

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.document import Document, OpenSetting
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import bare, folded, station_key
from heliocheck.readers.tables.numbers import is_missing

_STATION_COLUMN = re.compile(
    r"(stations?|stn|site|estaci[oó]n)(id|name|no|nr|num|number|code|abbr|/location)?"
    r"|numposte|地点|지점명?"
)
_ANY_ID = re.compile(r"(wmo|sta|location)(id|no|code)?|id|code")  # which may also count the rows
_AND = " + "  # between the labels that together choose a series, as in `Westpoint + Sunshine`


class OneHasValues(OpenSetting):
    """The file holds several stations, but only one of them has values. `add` takes that one."""

    key = "station"

    def __init__(self, message: str, station: str = "") -> None:
        super().__init__(message)
        self.station = station


def is_id_column(name: str) -> bool:
    return any(pattern.fullmatch(folded(bare(name))) for pattern in (_STATION_COLUMN, _ANY_ID))


def which_station(document: Document, found: Iterable[str], given: str | None) -> HeliocheckError:
    problem = f"has no station '{given}'" if given else "holds several stations or series"
    return document.needs(
        "station",
        f"{problem}. Give `station` (--station with `heliocheck add`): "
        f"{', '.join(list(found)[:60])}.",
    )


def _only_one(document: Document, station: str) -> OneHasValues:
    problem = (
        f"holds several stations or series, of which only '{station}' has values. Give that as "
        "`station` (--station with `heliocheck add`)."
    )
    return OneHasValues(str(document.error(problem)), station)


def which_series(
    header: Header, labels: Mapping[int, Sequence[str]], filled: Mask, given: str | None
) -> HeliocheckError:
    """For rows that the `labels`, by column, tell apart. `filled` marks the rows with values."""
    before = [given] if given else []
    of_rows = [_AND.join([*before, *cells]) for cells in zip(*labels.values(), strict=True)]
    measuring = list(dict.fromkeys(compress(of_rows, filled)))
    if len(measuring) == 1:
        return _only_one(header.document, measuring[0])
    names = wording.listed([f"'{header.name_of(index)}'" for index in labels])
    choices = measuring or list(dict.fromkeys(of_rows))
    if len(labels) > 1 and len(choices) > 12:
        each = (", ".join(list(dict.fromkeys(cells))[:60]) for cells in labels.values())
        listing = f'one of each, as in "{choices[0]}": {"; and ".join(each)}'
    elif len(labels) > 1 or given:
        listing = ", ".join(f'"{choice}"' for choice in choices[:60])
    else:
        listing = ", ".join(choices[:60])
    return header.document.needs(
        "station",
        f"holds several stations or series, told apart by {names}. Give `station` (--station with "
        f"`heliocheck add`): {listing}.",
    )


def station_columns(header: Header, wanted: str | None) -> list[int]:
    """A table's columns that name stations. One that is asked for may stand in any label."""
    names = [folded(bare(name)) for name in header.names]
    columns = [index for index, name in enumerate(names) if _STATION_COLUMN.fullmatch(name)]
    if wanted is None:
        return columns
    columns = columns or [index for index, name in enumerate(names) if _ANY_ID.fullmatch(name)]
    columns = list(dict.fromkeys(columns + label_columns(header)))
    if header.sample and not columns:
        raise header.document.error(
            f"has no column in which to look for '{wanted}'. Call that column station, or leave "
            "out `station` (--station with `heliocheck add`)."
        )
    return columns


def label_columns(header: Header) -> list[int]:
    """The first few columns that hold a word in nearly every row."""

    def is_label(index: int) -> bool:
        cells = header.sample_of(index)[:50]
        return sum(cell[:1].isalpha() and not is_missing(cell) for cell in cells) > 0.8 * len(cells)

    return list(filter(is_label, range(min(len(header.names), 40))))[:4]


def stamps_repeat(wall_s: Ints) -> bool:
    """Whether many do. A few probes spare a long file the sorting."""
    probes = wall_s[:: len(wall_s) // 7 + 1]
    return sum(int((wall_s == stamp).sum()) > 1 for stamp in probes) > len(probes) / 4


class Labels:
    """One column's labels as numbers, which a scan can gather."""

    def __init__(self, index: int) -> None:
        self._index = index
        self._codes: dict[bytes, int] = {}

    def codes(self, block: Block) -> Floats:
        labels, which = np.unique(block.column(self._index), return_inverse=True)
        codes = [self._codes.setdefault(label, len(self._codes)) for label in labels.tolist()]
        return np.array(codes, float)[which]

    def spelled(self, codes: Floats) -> list[str]:
        labels = [label.decode(errors="replace") for label in self._codes]
        return [labels[code] for code in codes.astype(int).tolist()]


def telling_apart(codes: Mapping[int, Floats], wall_s: Ints) -> tuple[int, ...]:
    """The fewest of these columns under whose labels each stamp comes once. Empty if none do."""
    for size in range(1, len(codes) + 1):
        for columns in combinations(codes, size):
            series: np.ndarray = np.zeros(len(wall_s))
            for index in columns:
                series = np.unique(series + 1j * codes[index], return_inverse=True)[1]
            if len(np.unique(wall_s + 1j * series)) >= 0.99 * len(wall_s):
                return columns
    return ()


class StationFilter:
    """For files in which a column says which station each row belongs to."""

    def __init__(
        self,
        document: Document,
        columns: Sequence[int],
        wanted: str | None,
        names: Mapping[str, str],
        any_labels: bool = False,
    ) -> None:
        """With `any_labels` the columns may name other things than stations, such as statistics."""
        self._any_labels = any_labels
        self._labels: dict[str, None] = {}
        self._document, self._columns, self._wanted, self._names = document, columns, wanted, names
        self._found: dict[str, str] = {}  # how each is spelled, by the key of its first column
        self._own: set[str] = set()
        self._with_values: set[str] = set()

    def own_rows(self, block: Block, among: Mask) -> Mask:
        if not self._columns:
            return among
        rows = np.flatnonzero(among)
        cells = [block.column(index)[rows] for index in self._columns]
        # The whole text is tried too, as a station's own name may have a plus in it.
        parts = self._wanted.split(_AND) if self._wanted is not None else []
        whole = station_key(self._wanted or "")
        holding = {key: np.zeros(len(rows), bool) for key in (whole, *map(station_key, parts))}
        for place, column in enumerate(cells):
            distinct, first = np.unique(column, return_index=True)
            for cell, row in zip(distinct.tolist()[:10_000], first.tolist(), strict=False):
                name = cell.decode(errors="replace")
                spellings = list(filter(None, (name, self._names.get(name))))
                for key in holding.keys() & map(station_key, spellings):
                    holding[key] |= column == cell
                if self._any_labels and name:
                    self._labels[name] = None
                if place == 0 and name:
                    beside = [other[row].decode(errors="replace") for other in cells[1:2]]
                    self._found[station_key(name)] = " or ".join(filter(None, spellings + beside))
        own = holding[whole] | np.all([holding[station_key(part)] for part in parts], axis=0)
        self._own |= _keys(cells[0][own])
        chosen = np.zeros(len(among), bool)
        chosen[rows[own]] = True
        return chosen

    def note_values(self, block: Block, rows: Ints) -> None:
        if self._columns and len(self._found) > 1:
            self._with_values |= _keys(block.column(self._columns[0])[rows])
        else:
            self._with_values |= self._own if rows.size else set()

    def check(self, wall_s: Ints) -> list[str]:
        """Refuse to mix stations. One that follows another may be the same under a new number."""
        if self._wanted is not None and self._found and not wall_s.size:
            raise which_station(self._document, self._labels or self._found.values(), self._wanted)
        own = {key: name for key, name in self._found.items() if key in self._own}
        if len(own) < 2:
            return []
        if len(np.unique(wall_s)) >= 0.99 * len(wall_s):
            names = ", ".join(list(own.values())[:10])
            return [f"The stations {names} follow each other and are read as one."]
        if self._any_labels:
            return []  # the table's reader finds the labels that tell its series apart
        measuring = [name for key, name in own.items() if key in self._with_values]
        if len(measuring) == 1:
            raise _only_one(self._document, measuring[0].partition(" or ")[0])
        raise which_station(self._document, measuring or own.values(), None)


def _keys(cells: Cells) -> set[str]:
    return {station_key(cell.decode(errors="replace")) for cell in np.unique(cells).tolist()}
