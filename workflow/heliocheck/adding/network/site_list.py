"""A provider's list of its stations' places, in its own layout or as a plain table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from heliocheck import wording
from heliocheck.errors import HeliocheckError
from heliocheck.physics.distance import distance_km
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.files.document import Document
from heliocheck.readers.site import StatedSite, site_value
from heliocheck.readers.tables.cells import BLANKS, blocks_of, split_lines
from heliocheck.readers.tables.names import folded, station_key, words
from heliocheck.readers.tables.numbers import number_in
from heliocheck.readers.tables.several_stations import is_id_column

# A column has a role if one of these words is in its name.
_WORDS = {
    "latitude": "lat latitude latitud latitudine breite breitengrad 위도 緯度",
    "longitude": "lon long lng longitude longitud longitudine länge laenge längengrad 경도 経度",
    "elevation": "elevation elev altitude altitud alt alti height hght höhe hoehe stationshöhe "
    "stationshoehe 노장해발고도 標高 海面上の高さ",
    "name": "name staname stationname sitename nom nombre nome stationsname 지점명 地点名 観測所名",
    "id": "id abbr code wmo indicativo 観測所番号",
    "start": "start begin from von 시작일",
    "minutes": "min minutes 分",
}
_HEADER_LINES = 100
SAME_SITE_KM = 2.0


@dataclass(frozen=True)
class ListedSite:
    site: StatedSite
    line: int
    start: str = ""  # as YYYYMMDD, where the list has a row for each of a station's places
    utc_offset: float | None = None


def apart_km(one: StatedSite, other: StatedSite) -> float:
    """0 where either place is unknown."""
    angles = [one.latitude, one.longitude, other.latitude, other.longitude]
    known = [angle for angle in angles if angle is not None]
    return float(distance_km(*known)) if len(known) == len(angles) else 0.0


class SiteList:
    def __init__(self, path: Path | None) -> None:
        self.path = path
        # For each column that can identify a station, ids before names: its rows by key.
        self._columns: list[dict[str, list[ListedSite]]] = []
        if path and not any(map(self._read, documents_in(path))):
            raise HeliocheckError(
                f"{path}: has no table of places. It needs a row of names with the station, "
                "latitude and longitude, as in `station,latitude,longitude,elevation`."
            )

    def _read(self, document: Document) -> bool:
        for number, delimiter, names in _rows_of_names(document):
            roles = {
                role: [at for at, name in enumerate(names) if {*words(name)} & {*known.split()}]
                for role, known in _WORDS.items()
            }
            ids = [at for at, name in enumerate(names) if is_id_column(name)] + roles["id"]
            ids = [at for at in dict.fromkeys(ids) if at not in roles["name"]]
            if not (roles["latitude"] and roles["longitude"] and len(names) > 2):
                continue
            ids = ids if ids or roles["name"] else [0]
            columns = {at: defaultdict[str, list[ListedSite]](list) for at in ids + roles["name"]}
            for block in blocks_of(document, delimiter, number + 1):
                for row, line in enumerate(block.line.tolist()):
                    cells = _aligned(block.cells(row), len(names), delimiter, roles["name"])
                    if listed := _listed(names, cells, roles, line):
                        for at, by_key in columns.items():
                            by_key[station_key(cells[at])].append(listed)
            if any(columns.values()):
                self._columns = list(columns.values())
                return True
        return False

    def rows_of(self, spellings: Sequence[str]) -> list[ListedSite]:
        """A station's places, the latest last. Its id is tried before its names."""
        for spelling in filter(None, spellings):
            for column in self._columns:
                if rows := column.get(station_key(spelling)):
                    rows = sorted(rows, key=lambda row: row.start)
                    first, last = rows[0], rows[-1]
                    if first.start == last.start and apart_km(first.site, last.site) > SAME_SITE_KM:
                        raise HeliocheckError(
                            f"{self.path}, lines {first.line} and {last.line}: two places for "
                            f"'{spelling}'. Remove the wrong one."
                        )
                    return rows
        return []

    def named_in(self, title: str) -> str | None:
        """The station that a file's or a sheet's name holds, as it is spelled there."""
        parts = re.findall(r"[^\W_]+", title)
        for size in range(len(parts), 0, -1):
            runs = (" ".join(parts[at : at + size]) for at in range(len(parts) - size + 1))
            found = {rows[-1].line: run for run in (title, *runs) if (rows := self.rows_of([run]))}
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
        row = self.rows_of([spelling])[-1]
        return next(
            (key for key, rows in self._columns[0].items() if key and row in rows), spelling
        )


def _rows_of_names(document: Document) -> Iterator[tuple[int, str, list[str]]]:
    for number, line in enumerate(document.head[:_HEADER_LINES], 1):
        marks = [document.delimiter] if document.delimiter else [";", "\t", ",", "|"]
        for delimiter in [mark for mark in marks if mark in line] or [BLANKS]:
            names = split_lines([line[:20_000].lstrip("# ")], delimiter)[0]
            yield number, delimiter, names


def _aligned(cells: list[str], width: int, delimiter: str, name_columns: list[int]) -> list[str]:
    """Between blanks, the surplus cells are the further words of the name."""
    if delimiter == BLANKS and name_columns and len(cells) > width:
        first, last = name_columns[0], name_columns[0] + len(cells) - width + 1
        cells[first:last] = [" ".join(cells[first:last])]
    slipped = any(number_in(cell) is not None for cell in cells[width:])
    return [""] * width if slipped else (cells + [""] * width)[:width]


def _listed(
    names: list[str], cells: list[str], roles: dict[str, list[int]], line: int
) -> ListedSite | None:
    found = {}
    for key in ("latitude", "longitude", "elevation", "name"):
        minutes = [cells[at] for at in roles[key] if at in roles["minutes"] and key[0] == "l"]
        texts = (
            (" ".join([cells[at], *minutes]), names[at])
            for at in roles[key]
            if at not in roles["minutes"]
        )
        values = (site_value(key, text, label) for text, label in texts)
        found[key] = next((value for value in values if value is not None), None)
    if found["latitude"] is None or found["longitude"] is None:
        return None
    starts = (re.sub(r"\D", "", cells[at]) for at in roles["start"])
    start = next((text[:8] for text in starts if re.match(r"(18|19|20)\d\d", text)), "")
    offsets = (cell for name, cell in zip(names, cells, strict=True) if folded(name) == "utcoffset")
    site = StatedSite(**found)  # type: ignore[arg-type]
    return ListedSite(site, line, start, number_in(next(offsets, "")))
