"""A provider's list of its stations' places, in its own layout or as a plain table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from pathlib import Path

from heliocheck import wording
from heliocheck.adding.network.site_rows import ListedSite, SiteColumns
from heliocheck.errors import HeliocheckError, escape_bytes
from heliocheck.physics.distance import distance_km
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.files.document import Document
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import BLANKS, blocks_of, split_lines
from heliocheck.readers.tables.names import station_key

_HEADER_LINES = 100
SAME_SITE_KM = 2.0
_SAME_SPOT_KM = 0.001


def apart_km(one: StatedSite, other: StatedSite) -> float:
    """0 where either place is unknown."""
    angles = [one.latitude, one.longitude, other.latitude, other.longitude]
    known = [angle for angle in angles if angle is not None]
    return float(distance_km(*known)) if len(known) == len(angles) else 0.0


def spelled_alike(spellings: Sequence[str]) -> str:
    """Explain that these ids pass for one, and how to part them."""
    return (
        f"The ids {wording.listed(map(repr, spellings))} count as one, since spreadsheets change "
        "case, blanks and leading zeros. If they are different stations, rename one of them in "
        "the files and in the list."
    )


class SiteList:
    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.unused_columns: list[str] = []
        # For each column that can identify a station, ids before names: its rows by key.
        self._columns: list[dict[str, list[ListedSite]]] = []
        self._first_problem = ""
        if path and not any(map(self._read, documents_in(path))):
            raise HeliocheckError(
                self._first_problem
                or f"{path}: has no table of places. It needs a row of names with the station, "
                "latitude and longitude, as in `station,latitude,longitude,elevation`."
            )

    def _read(self, document: Document) -> bool:
        for number, delimiter, names in _rows_of_names(document):
            table = SiteColumns(names, delimiter)
            if not table.give_places:
                continue
            columns = [defaultdict[str, list[ListedSite]](list) for _ in table.identifying]
            rows = []
            for block in blocks_of(document, delimiter, number + 1):
                for index, line in enumerate(block.line.tolist()):
                    ids, row = table.read(block.cells(index), line)
                    rows.append(row)
                    for by_key, id_ in zip(columns, ids, strict=True):
                        by_key[station_key(id_)].append(row)
            if any(row.has_place for row in rows):
                self._columns = list(columns)
                self.unused_columns = [
                    name for at, name in enumerate(names) if name and at not in table.used
                ]
                return True
            problems = (f"{self.where(row)} {why}" for row in rows for _, why in row.unread)
            self._first_problem = self._first_problem or next(problems, "")
        return False

    def where(self, row: ListedSite) -> str:
        """Name the list and the row's line in it."""
        return f"{escape_bytes(self.path.name) if self.path else ''}, line {row.line}"

    def _all_rows_of(self, spellings: Sequence[str]) -> list[ListedSite]:
        """A station's rows, with a place or without. Its id is tried before its names."""
        for spelling in filter(None, spellings):
            for column in self._columns:
                if rows := column.get(station_key(spelling)):
                    return sorted(rows, key=lambda row: row.start)
        return []

    def rows_of(self, spellings: Sequence[str]) -> list[ListedSite]:
        """A station's places, the latest last."""
        rows = [row for row in self._all_rows_of(spellings) if row.has_place]
        latest = [row for row in rows if row.start == rows[-1].start]
        for one, other in combinations(latest, 2):
            allowed_km = _SAME_SPOT_KM if _only_pass_for_one(one, other) else SAME_SITE_KM
            if apart_km(one.site, other.site) > allowed_km:
                raise HeliocheckError(
                    f"{self.path}, lines {one.line} and {other.line}: two places for "
                    f"'{spellings[0]}'. {self._advice_on_two_places(one, other)}"
                )
        return rows

    def _advice_on_two_places(self, one: ListedSite, other: ListedSite) -> str:
        if _only_pass_for_one(one, other):
            return spelled_alike([one.spelling, other.spelling])
        for row in (one, other):
            if why := dict(row.unread).get("start"):
                return f"Line {row.line} {why}"
        return "Remove the wrong one."

    def doubts_about(self, spellings: Sequence[str]) -> Iterator[str]:
        """Name each cell in the station's rows that was not read, or that another row overrules."""
        rows = self._all_rows_of(spellings)
        for row in rows:
            for role, why in row.unread:
                if role != "start" or len(rows) > 1:  # a date only chooses among several rows
                    yield f"{self.where(row)} {why}"
        for one, other in pairwise(row for row in rows if row.has_place):
            differ = (one.site, one.utc_offset) != (other.site, other.utc_offset)
            if one.start == other.start and differ:
                yield f"{self.where(one)} is overruled by line {other.line}. Remove the wrong one."

    def named_in(self, title: str) -> str | None:
        """The station that a file's or a sheet's name holds, as it is spelled there."""
        parts = re.findall(r"[^\W_]+", title)
        for size in range(len(parts), 0, -1):
            runs = (" ".join(parts[at : at + size]) for at in range(len(parts) - size + 1))
            listed = ((run, self._all_rows_of([run])) for run in (title, *runs))
            found = {rows[-1].line: run for run, rows in listed if rows}
            if len(found) > 1:
                raise HeliocheckError(
                    f"'{title}' could be the station {wording.listed(found.values(), 'or')} of "
                    f"{self.path}. Rename the file, or give its rows a column called station."
                )
            if found:
                return next(iter(found.values()))
        return None

    def id_of(self, spelling: str) -> str:
        """One key for a station, whether a file's name gives its id or its name."""
        row = self._all_rows_of([spelling])[-1]
        return next(
            (key for key, rows in self._columns[0].items() if key and row in rows), spelling
        )


def _only_pass_for_one(one: ListedSite, other: ListedSite) -> bool:
    """Whether the rows' ids are spelled differently, as 01 and 1, and yet have one key."""
    same_key = station_key(one.spelling) == station_key(other.spelling)
    return same_key and one.spelling != other.spelling


def _rows_of_names(document: Document) -> Iterator[tuple[int, str, list[str]]]:
    for number, line in enumerate(document.head[:_HEADER_LINES], 1):
        marks = [document.delimiter] if document.delimiter else [";", "\t", ",", "|"]
        for delimiter in [mark for mark in marks if mark in line] or [BLANKS]:
            names = split_lines([line[:20_000].lstrip("# ")], delimiter)[0]
            yield number, delimiter, names
