"""What the products' formats share, with each other and with some stations' formats."""

import re
from collections.abc import Iterable

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.numbers import number_in
from heliocheck.settings.clock import offset_name
from heliocheck.settings.source import Source

NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"
_CLEAR_SKY = re.compile(r"clear.?sky|^clrsky", re.IGNORECASE)


def required(header: Header | None, document: Document, provider: str) -> Header:
    if header is None:
        raise document.error(f"has no header of {provider}. Correct `format`.", kind=OtherTable)
    return header


def number_after(label: str, header: Header) -> float | None:
    """`label` is a pattern for what stands before the number, in the lines above the data."""
    found = re.search(rf"{label}[\s,;\"]*{NUMBER}", "\n".join(header.preamble))
    return float(found[1].replace(",", ".")) if found else None


def stated_under(about: Header, *names: str) -> list[str]:
    """From a table of one row, such as the site's."""
    row = about.sample[0] if about.sample else [""] * len(about.names)
    return [row[about.find(name)] if about.has(name) else "" for name in names]


def zone_at(offset_h: float | None) -> str | None:
    """None for what is no offset from UTC, so that the user is asked."""
    return offset_name(offset_h) if offset_h is not None and abs(offset_h) <= 14 else None


def sets_its_own_clock(source: Source, usual_label: str) -> bool:
    """Say whether station.yaml places the stamps, so that a format must not move them as well."""
    return source.time.zone is not None or source.time.label not in (None, usual_label)


def site_in(cells: Iterable[str]) -> StatedSite:
    """From the latitude, the longitude and the elevation."""
    latitude, longitude, elevation = map(number_in, cells)
    return StatedSite(latitude, longitude, elevation)


def unread(header: Header) -> dict[int, str]:
    """The `aside` of a plan: a product's columns are known, so none is guessed at."""
    return {
        index: "for a cloudless sky, so no estimate of the weather" * bool(_CLEAR_SKY.search(name))
        or "other quantities"
        for index, name in enumerate(header.names)
    }


def with_lines(document: Document, lines: Iterable[str]) -> Document:
    return document.rewritten("".join(f"{line}\n" for line in lines).encode(), document.delimiter)
