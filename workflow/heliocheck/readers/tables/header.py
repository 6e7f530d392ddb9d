"""A table's header, and finding a column in it by name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.tables.cells import split_lines
from heliocheck.readers.tables.names import bare, folded
from heliocheck.settings.base import suggestion
from heliocheck.settings.source import NO_COLUMN

_SAMPLE_CELLS = 20_000
_COMMENT_MARKS = ("#", "//", "%", "!")
MARKED_ID = re.compile(r'"?#[\w-]+"?[,;|\t]')


@dataclass(frozen=True)
class Header:
    document: Document
    delimiter: str
    names: list[str]
    first_data_line: int
    other_rows: tuple[list[str], ...] = ()  # units, and further rows of names
    spanning: tuple[list[str], ...] = ()  # upper rows, with merged cells written out
    has_marked_ids: bool = False  # rows begin with a station's id such as #7, and are no comments

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first rows of data, each as wide as the header."""
        width = len(self.names)
        lines = self.document.head[self.first_data_line - 1 :][: max(_SAMPLE_CELLS // width, 50)]
        lines = [line for line in lines if not is_comment(line, self.has_marked_ids)]
        rows = split_lines(lines, self.delimiter)
        return [(row + [""] * width)[:width] for row in rows if any(row)]

    def sample_of(self, index: int) -> list[str]:
        return [row[index] for row in self.sample]

    def labels_of(self, index: int) -> list[str]:
        """All that the header says of a column, its name first."""
        own = [row[index] for row in (self.names, *self.other_rows) if index < len(row)]
        return own + [row[index] for row in self.spanning if row[index] not in (*own, "")]

    @cached_property
    def preamble(self) -> list[str]:
        """The lines above the data."""
        return self.document.head[: self.first_data_line - 1]

    @cached_property
    def legend_lines(self) -> list[str]:
        """The starts of the lines above the data that may explain a name, as `sun: hours` does."""
        return [
            line[:1000]
            for line in self.preamble
            if re.search(r"[:=]|\s\s", line[:1000])
            and not all(name in line for name in self.names[:5])
        ]

    @cached_property
    def titles(self) -> list[str]:
        """The lines above the data that are no part of the header, without their separators."""
        lines = [line[:2000] for line in self.preamble]
        rows = zip(lines, split_lines(lines, self.delimiter), strict=True)
        own = [row[1:] for row in (self.names, *self.other_rows)]
        return [
            line.replace(self.delimiter, " ").strip() for line, row in rows if row[1:] not in own
        ]

    def reference_to(self, index: int) -> str:
        """How station.yaml names the column: `#3` if it has no name of its own."""
        name = self.names[index]
        own = name and name.lower() != NO_COLUMN and self._matches(name) == [index]
        return name if own else f"#{index + 1}"

    def name_of(self, index: int) -> str:
        """For messages: the reference, and any name that it does not show."""
        reference = self.reference_to(index)
        label = " ".join(filter(None, self.labels_of(index)))[:80]
        return (
            reference if reference == self.names[index] or not label else f"{reference} ({label})"
        )

    def widened_for(self, references: Sequence[str]) -> "Header":
        """Where every column is named by its place, rows may be wider than the header."""
        by_place = references and all(re.fullmatch(r"#\d+", name) for name in references)
        return self.widened() if by_place else self

    def widened(self) -> "Header":
        """With a nameless column for each cell that all rows have beyond the last name."""
        lines = self.document.head[self.first_data_line - 1 :][:50]
        width = min(map(len, split_lines(list(filter(None, lines)), self.delimiter)), default=0)
        return replace(self, names=self.names + [""] * (width - len(self.names)))

    def find(self, name: str) -> int:
        found = self._matches(name)
        if len(found) == 1:
            return found[0]
        if found:
            places = " or ".join(f"'#{index + 1}'" for index in found[:10])
            problem = f"{len(found)} columns are called '{name}'. Name one by its place: {places}."
        else:
            known = [known[:60] for known in self.names[:200] if known]
            problem = f"there is no column '{name}'. {suggestion(name, known)}"
            if self.names[:1] == [""]:
                problem += " The first column has no name: call it '#1'."
        line = max(self.first_data_line - 1, 1)
        raise self.document.error(problem, line, HeliocheckError if found else OtherTable)

    def has(self, name: str) -> bool:
        return bool(self._matches(name))

    def _matches(self, name: str) -> list[int]:
        if place := re.fullmatch(r"#([1-9]\d{0,5})", name):
            return [int(place[1]) - 1] if int(place[1]) <= len(self.names) else []
        for exact, loose, without_brackets in self._columns_by_label:
            key = folded(name)
            if found := exact.get(name) or loose.get(key) or without_brackets.get(key):
                return found
        return self._matches(f"#{name}") if name.isdecimal() and not any(self.names) else []

    @cached_property
    def _columns_by_label(self) -> list[tuple[dict[str, list[int]], ...]]:
        """For each header row, its columns by their labels in three ever looser spellings."""
        rows = (row[: len(self.names)] for row in (self.names, *self.other_rows))
        return [
            (_places(row), _places(map(folded, row)), _places(map(folded, map(bare, row))))
            for row in rows
        ]


def _places(labels: Iterable[str]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        places.setdefault(label, []).append(index)
    return places


def is_comment(line: str, has_marked_ids: bool = False) -> bool:
    if has_marked_ids and MARKED_ID.match(line):
        return False
    return line.lstrip(' "').startswith(_COMMENT_MARKS)
