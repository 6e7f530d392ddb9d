"""The station's place and name, where its file states them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from heliocheck.readers.tables.cells import split_lines
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import bare, bracketed, folded, narrowed
from heliocheck.readers.tables.numbers import number_in

_KEYS = {
    "latitude": "latitude|latitud|lat|breitengrad|breite|緯度|北緯|위도",
    "longitude": "longitude|longitud|long|lon|lng|längengrad|länge|経度|東経|經度|경도",
    "elevation": "station ?height|elevation|altitude|altitud|elev|alti|alt|stationshöhe|höhe|標高",
    "name": "station ?name|site ?name|nom ?usuel|stationsname|station|지점명|地点名",
}
_ANGLE = (
    r"([nsew])? ?([-+]?\d{1,3}(?:[.,]\d+)?) ?(?:[°º度:]|deg(?:rees)?)? ?"
    r"(?:(?<=[°º度:g ])(\d\d?(?:\.\d+)?) ?['′’分:] ?(?:(\d\d?(?:\.\d+)?) ?(?:\"|''|′′|秒)?)?)?"
    r"[ ,;\t]?(north|south|east|west|[nsew](?![a-z]))?"
)
_HEIGHT = r"(-?\d{1,4}(?:[.,]\d+)?)(?![\d.]) ?(ft|feet)?"
_ABOVE_THE_SEA = re.compile(r"(-?\d{1,4}(?:\.\d+)?) ?m(?:etres|eters)? ?(?:amsl|a\.?s\.?l|above)")
_LIMITS = {"latitude": (-90, 90), "longitude": (-180, 360), "elevation": (-500, 9000)}


@dataclass(frozen=True)
class StatedSite:
    latitude: float | None = None
    longitude: float | None = None
    elevation: float | None = None
    name: str | None = None


def stated_site(header: Header, outer_cells: Sequence[list[str]]) -> StatedSite:
    """From columns that are the same in the station's first and last row, or from above them."""
    found: dict[str, float | str] = {}
    for label, text in (*_in_rows(header, outer_cells), *_in_titles(header)):
        for key, pattern in _KEYS.items():
            if key not in found and re.fullmatch(pattern.replace(" ?", ""), folded(bare(label))):
                value = _value(key, text, " ".join(bracketed(label)))
                found |= {} if value is None else {key: value}
    if height := _ABOVE_THE_SEA.search(" ".join(header.titles)):
        found.setdefault("elevation", float(height[1]))
    if "latitude" not in found:  # then an elevation may be the sun's
        found.pop("elevation", None)
    return StatedSite(**found)  # type: ignore[arg-type]


def _in_rows(header: Header, outer_cells: Sequence[list[str]]) -> Iterator[tuple[str, str]]:
    for name, *cells in zip(header.names, *outer_cells, strict=False):
        if len(set(cells)) == 1:
            yield name, cells[0]


def _in_titles(header: Header) -> Iterator[tuple[str, str]]:
    """As `Latitude: 51.9`, in two cells side by side, or in a small table of their own."""
    lines = [narrowed(line[:2000]).lstrip("#/%! ") for line in header.preamble[:200]]
    rows = split_lines(lines, header.delimiter)
    keys = "|".join(pattern for key, pattern in _KEYS.items() if key != "name")
    label = re.compile(rf"(?<![a-z])((?:{keys})(?: ?[(\[][^)\]]*[)\]])?)\.?[\s:=,;\"]*", re.I)
    for line, row, below in zip(lines, rows, [*rows[1:], []], strict=False):
        if row[1:] == header.names[1:]:
            continue
        if not re.search(r"\d", line) and sum(map(bool, row)) > 2:
            yield from zip(row, below, strict=False)
            continue
        for match in label.finditer(line):
            yield match[1], line[match.end() :]
        if named := re.match(rf"({_KEYS['name']}) ?[:=,;\t][\s,;\"]*([^\t;\"]+)", line, re.I):
            yield named[1], named[2].rstrip(", ")


def _value(key: str, text: str, unit: str) -> float | str | None:
    if key == "name":
        return text.strip()[:100] if text.strip() and number_in(text) is None else None
    text = narrowed(text).casefold().replace("−", "-").strip()
    value = None
    if key == "elevation" and (match := re.match(_HEIGHT, text)):
        feet = match[2] or unit.lower() in ("ft", "feet")
        value = round(float(match[1].replace(",", ".")) * (0.3048 if feet else 1), 1)
    elif key != "elevation" and (match := re.match(_ANGLE, text)):
        if text[match.end() :][:1].isdigit() and text[match.end() - 1] not in ",;\t":
            return None  # degrees and minutes with no signs, or a grid reference
        degrees = float(match[2].replace(",", "."))
        value = abs(degrees) + float(match[3] or 0) / 60 + float(match[4] or 0) / 3600
        side = (
            match[1] or match[5] or "".join(re.findall(r"\b(south|west|s|w)\b", unit.lower())[:1])
        )
        value = round(-value if match[2][0] == "-" or side[:1] in ("s", "w") else value, 6)
    if value is None or not _LIMITS[key][0] <= value <= _LIMITS[key][1]:
        return None
    return round(value - 360, 6) if key == "longitude" and value > 180 else value
