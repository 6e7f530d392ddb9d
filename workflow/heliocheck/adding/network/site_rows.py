"""What the columns of a list of sites mean, and the site that one of its rows gives."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TypeVar

from heliocheck.adding.network import site_cells
from heliocheck.adding.network.site_cells import UnreadableCell
from heliocheck.readers.site import StatedSite, site_value
from heliocheck.readers.tables.cells import BLANKS
from heliocheck.readers.tables.names import bare, folded, words
from heliocheck.readers.tables.numbers import is_missing, number_in
from heliocheck.readers.tables.several_stations import is_id_column

# A column has a role if one of these words is in its name.
_WORDS = {
    "latitude": "lat latitude latitud latitudine breite breitengrad 위도 緯度",
    "longitude": "lon long lng longitude longitud longitudine länge laenge längengrad 경도 経度",
    "elevation": "elevation elev altitude altitud alt alti stationshöhe stationshoehe 노장해발고도 "
    "標高 海面上の高さ",
    "height": "height hght höhe hoehe",
    "instrument": "sensor instrument anemometer barometer mast tower canopy agl",
    "name": "name staname stationname sitename nom nombre nome stationsname 지점명 地点名 観測所名",
    "id": "id abbr code wmo indicativo 観測所番号",
    "start": "start begin from von 시작일",
    "minutes": "min minute minutes 分",
    "seconds": "sec second seconds 秒",
    "hemisphere": "hemisphere hem hemi",
}
_SIDES = {"latitude": ("n", "s", "north", "south"), "longitude": ("e", "w", "o", "east", "west")}

Value = TypeVar("Value")


@dataclass(frozen=True)
class ListedSite:
    """One row of the list. Its place is unknown if that could not be read."""

    site: StatedSite
    line: int
    spelling: str  # of the station's id
    start: date = date.min  # where the list has a row for each of a station's places
    utc_offset: float | None = None
    unread: tuple[tuple[str, str], ...] = ()  # each role whose cell was not read, and why

    @property
    def has_place(self) -> bool:
        return self.site.latitude is not None and self.site.longitude is not None


class SiteColumns:
    """The roles of a list's columns, going by a row of `names`."""

    def __init__(self, names: list[str], delimiter: str) -> None:
        self.names, self._delimiter = names, delimiter
        self._roles = roles = {
            role: [at for at, name in enumerate(names) if {*words(name)} & {*known.split()}]
            for role, known in _WORDS.items()
        }
        roles["longitude"] = [at for at in roles["longitude"] if at not in roles["name"]]
        # Only one column is the elevation: another height must not fill its empty cells.
        heights = roles["elevation"] + roles["height"]
        roles["elevation"] = [at for at in heights if at not in roles["instrument"]][:1]
        roles["utc_offset"] = [
            at for at, name in enumerate(names) if folded(bare(name)) == "utcoffset"
        ]
        roles["hemisphere"] += [at for at, name in enumerate(names) if _is_named_for_sides(name)]
        ids = [at for at, name in enumerate(names) if is_id_column(name)] + roles["id"]
        ids = [at for at in dict.fromkeys(ids) if at not in roles["name"]]
        self.identifying = (ids + roles["name"]) or [0]  # ids come before names
        self.used = set(self.identifying)  # and those from which a row has been read

    @property
    def give_places(self) -> bool:
        return bool(self._roles["latitude"] and self._roles["longitude"] and len(self.names) > 2)

    def read(self, cells: list[str], line: int) -> tuple[list[str], ListedSite]:
        """Return the row's cell in each identifying column, and its site."""
        width, count = len(self.names), len(cells)
        cells = self._with_whole_name(cells)
        has_slipped = any(number_in(cell) is not None for cell in cells[width:])
        cells = (cells + [""] * width)[:width]
        ids = [cells[at] for at in self.identifying]
        if has_slipped:
            why = f"has {count} cells under {width} names. Quote a cell that holds the separator."
            return ids, ListedSite(StatedSite(), line, ids[0], unread=(("latitude", why),))

        unread: dict[str, str] = {}
        value_of = partial(self._first_value, cells, unread)
        coordinates = [cells[at] for axis in _SIDES for at in self._roles[axis]]
        names = (site_value("name", cells[at], "") for at in self._roles["name"])
        site = StatedSite(
            value_of("latitude", partial(site_cells.degrees_in, "latitude")),
            value_of("longitude", partial(site_cells.degrees_in, "longitude")),
            value_of("elevation", partial(site_cells.elevation_m_in, coordinates=coordinates)),
            next((str(name) for name in names if name), None),
        )
        start = value_of("start", lambda text, _: site_cells.first_day_in(text))
        utc_offset = value_of("utc_offset", lambda text, _: site_cells.utc_offset_h_in(text))
        numeric = [at for role in (*_SIDES, "elevation") for at in self._roles[role]]
        if self._delimiter == BLANKS and count <= max(numeric):
            why = f"has {count} cells under {width} names, so some may be in the wrong column."
            unread.setdefault("row", f"{why} Write NA for an empty cell.")
        return ids, ListedSite(
            site, line, ids[0], start or date.min, utc_offset, (*unread.items(),)
        )

    def _with_whole_name(self, cells: list[str]) -> list[str]:
        """Between blanks, the surplus cells are the further words of the name."""
        surplus = len(cells) - len(self.names)
        if self._delimiter != BLANKS or not self._roles["name"] or surplus <= 0:
            return cells
        first = self._roles["name"][0]
        end = first + surplus + 1
        return [*cells[:first], " ".join(cells[first:end]), *cells[end:]]

    def _first_value(
        self, cells: list[str], unread: dict[str, str], role: str, read: Callable[[str, str], Value]
    ) -> Value | None:
        """Read the first of the role's columns that can be read, or else note why none can."""
        problems = []
        for columns in self._cells_of(role, cells):
            text = " ".join(cells[at] for at in columns)
            try:
                value = read(text, self.names[columns[0]])
            except UnreadableCell as advice:
                problems.append(f"has '{text}' as its {role}, which is not used. {advice}.")
            else:
                self.used.update(columns)
                return value
        if problems:
            unread[role] = problems[0]
        return None

    def _cells_of(self, role: str, cells: list[str]) -> list[list[int]]:
        """The columns of each value that the row has for the role. An angle may take several."""
        roles = self._roles
        filled = [at for at in roles[role] if not is_missing(cells[at])]
        if role not in _SIDES:
            return [[at] for at in filled]
        further = [at for at in filled if at != roles[role][0]]  # the first has the degrees
        parts = [at for part in ("minutes", "seconds") for at in further if at in roles[part]]
        sides = [at for at in further + roles["hemisphere"] if cells[at].casefold() in _SIDES[role]]
        return [[at, *parts, *sides[:1]] for at in filled if at not in parts + sides]


def _is_named_for_sides(name: str) -> bool:
    """Whether a column is called N/S or E/W."""
    return re.sub(r"[\W_]", "", name.casefold()) in ("ns", "sn", "ew", "we")
