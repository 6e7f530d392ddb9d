"""Read one cell of a list of sites: the whole of it, or not at all."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from heliocheck.readers.site import site_value
from heliocheck.readers.tables.names import narrowed, words
from heliocheck.readers.tables.numbers import number_in
from heliocheck.settings.clock import parse_zone

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_PACKED_ANGLE = re.compile(r"\d{6,7}[a-z]")  # 402443N
_OTHER_AXIS = {"latitude": {"e", "w", "east", "west"}, "longitude": {"n", "s", "north", "south"}}
_SAME_ANGLE_DEG = 1e-5

_ELEVATION = re.compile(r"([-+]?[\d.,'’ ]*\d(?:e[-+]?\d+)?)\.? ?([^\d.,]\D*)?")
_METRES_IN = {"km": 1000.0} | dict.fromkeys(("ft", "feet", "foot", "'", "′"), 0.3048)
_METRES = re.compile(r"(m|met(er|re)s?|masl|mamsl|msnm|mslm|asl|amsl)\b.*")
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d?([.,])\d{3}")
_LOWEST_M, _HIGHEST_M = -500, 9000
_CODES_FOR_UNKNOWN = (-99, -99.9, -99.99)  # longer codes lie outside the range


class UnreadableCell(ValueError):
    """Its message says how to write the cell."""


def degrees_in(axis: str, text: str, label: str) -> float:
    """Read a latitude or a longitude, in decimal degrees or with minutes and seconds."""
    text = re.sub(r"(?<=\d)-(?=\d)", " ", narrowed(text).casefold())  # 45-30-15
    if re.search(r"\d[^\d.,;]+\d+,\d", text):  # minutes or seconds with a decimal comma
        text = text.replace(",", ".")
    if _OTHER_AXIS[axis] & {*words(text)[:1], *words(text)[-1:]}:
        raise UnreadableCell(f"Its point of the compass is not that of a {axis}")
    degrees = site_value(axis, text, label)
    if not isinstance(degrees, float) or not _uses_every_number(degrees, text):
        raise UnreadableCell("Write it in degrees, as -8.25 or 8°15'")
    return degrees


def _uses_every_number(degrees: float, text: str) -> bool:
    """`site_value` also reads sentences, so it passes over whatever follows an angle."""
    if number_in(text) is not None or _PACKED_ANGLE.fullmatch(text):
        return True
    parts = [float(part.replace(",", ".")) for part in _NUMBER.findall(text)]
    whole = sum(part / 60**place for place, part in enumerate(parts))
    # A longitude beyond 180° has been turned into one west of Greenwich.
    differences = (abs(whole - abs(degrees)), abs(whole - 360 - degrees))
    return len(parts) <= 3 and min(differences) < _SAME_ANGLE_DEG


def elevation_m_in(text: str, label: str, coordinates: Sequence[str]) -> float:
    """Read an elevation. The row's `coordinates` show the decimal mark, and so what 1,276 is."""
    advice = "Write it in metres and without a mark for thousands, as 1276"
    match = _ELEVATION.fullmatch(narrowed(text).casefold().replace("−", "-"))
    if not match:
        raise UnreadableCell(advice)
    digits, unit = match[1], match[2] or ""
    metres_per_unit = _metres_per_unit(unit, label)
    if (doubtful := _THOUSANDS_OR_DECIMALS.fullmatch(digits)) and metres_per_unit != 1000:
        decimal_marks = set(re.findall(r"[.,](?=\d)", " ".join(coordinates)))
        if not decimal_marks or doubtful[1] in decimal_marks:
            raise UnreadableCell(advice)
        digits = digits.replace(doubtful[1], "")
    number = number_in(digits)
    if number is None or metres_per_unit is None:
        raise UnreadableCell(advice)
    elevation_m = round(number * metres_per_unit, 1)
    if number in _CODES_FOR_UNKNOWN or not _LOWEST_M <= elevation_m <= _HIGHEST_M:
        raise UnreadableCell("No station lies there. Correct it, or leave it empty")
    return elevation_m


def _metres_per_unit(unit: str, label: str) -> float | None:
    """The cell's unit comes before the column's. None if the cell's is unknown."""
    if not unit:
        return next((_METRES_IN[word] for word in words(label) if word in _METRES_IN), 1.0)
    if _METRES.fullmatch(unit):
        return 1.0
    return _METRES_IN.get(unit.split()[0].rstrip("."))


def utc_offset_h_in(text: str) -> float:
    """Read a fixed offset, as 9, +05:30 or UTC-3."""
    with suppress(ValueError):
        offset = parse_zone(narrowed(text).replace(",", ".")).utcoffset(None)
        if offset is not None:
            return offset.total_seconds() / 3600
    raise UnreadableCell("Write it in hours ahead of UTC, as 9 or -03:30")


def first_day_in(text: str) -> date:
    """Read the day from which a row holds. A year or a month stands for its first day."""
    advice = "Write it as 2005-03-01"
    text = narrowed(text)
    if packed := re.match(r"(\d{4})(\d\d)(\d\d)?", text):
        parts = [int(part) for part in packed.groups() if part]
    else:
        parts = [int(part) for part in re.findall(r"\d+", text)[:3]]
        if re.search(r"[a-su-z]", text, re.IGNORECASE):  # a month's name; T only parts off a time
            raise UnreadableCell(advice)
    if len(parts) == 3 and parts[2] > 31:
        first, second, year = parts
        if "." in text or first > 12 or first == second:
            parts = [year, second, first]
        elif second > 12:
            parts = [year, first, second]
        else:
            raise UnreadableCell(f"Either its day or its month may come first. {advice}")
    with suppress(ValueError, OverflowError):
        if parts and parts[0] > 1000:
            return date(*[*parts, 1, 1][:3])
    raise UnreadableCell(advice)
