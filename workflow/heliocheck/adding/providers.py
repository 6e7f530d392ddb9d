"""Notice that a file in a layout which anyone may write holds a satellite or reanalysis series.

The evidence is only a name, so `add` uses it and writes down its decision. Readers never do.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.readers.tables.header import Header

MEASURED = "none"  # as the product's name, says that the files hold measurements
# By the product's name, what files call it or its variables. Words that also name people, places
# or other things, such as Sarah, Ceres and power, need more beside them.
_PROVIDERS = {
    "solargis": "solargis",
    "solcast": "solcast",
    "solaranywhere": "solar ?anywhere",
    "meteonorm": "meteonorm",
    "helioclim": "helioclim",
    "pvgis": "pvgis",
    "nsrdb": "nsrdb",
    "cams": "cams",
    "open-meteo": "open ?meteo",
    "power": "nasa ?power|power larc|allsky sfc sw",
    "sarah": "sarah ?[23e]",
    "cmsaf": "cm ?saf",
    "lsasaf": "lsa ?saf",
    "ceres": "ceres (syn|ebaf)",
    "era5": "(ag)?era ?5(land)?",
    "era-interim": "era ?interim",
    "cerra": "cerra",
    "merra2": "merra|swgdn",
    "jra": "jra ?(55|3q)",
    "cfsr": "cfsr",
    "daymet": "daymet",
    "gridmet": "gridmet",
}
# What a file may say of itself without naming its maker.
_KINDS = {
    "reanalysis": "reanalys[ie]s|ssrd",
    "satellite": "satellite (derived|based|data|estimates?)",
    "tmy": "tmy[23x]?|typical meteorological year",
}
_OF_MEASUREMENTS = (
    "ground|measured|meas|measurements|observed|obs|observations?|pyranometers?|in ?situ|logger"
    "|vs|versus|validation|comparison|gap ?fill(ed|ing)?|filled"
)


@dataclass(frozen=True)
class NamedProduct:
    name: str
    place: str  # where the file names it, such as "its header"
    certain: bool  # nothing in the file speaks of measurements, or of several series


def product_named(draft: Draft, header: Header) -> NamedProduct | None:
    """Find a product in the columns that the draft reads, the file's header or its name."""
    if not draft.format.open_layout:
        return None
    read = {header.find(channel.column) for channel in draft.channels.values()}
    places = {
        "the name of its column": _labels(header, read),
        "its header": _as_words(header.titles),
        "its name": _as_words(header.document.names),
    }
    found = [
        (name, place)
        for products in (_PROVIDERS, _KINDS)
        for place, text in places.items()
        for name in _products_in(text, products)
    ]
    if not found:
        return None
    # Where some columns are called after a product, the others may be measured.
    called_after_one = {
        index
        for index in range(len(header.names))
        if _products_in(_labels(header, [index]), _PROVIDERS | _KINDS)
    }
    if called_after_one and read:
        certain = read <= called_after_one
        evidence = _labels(header, read)
    else:
        certain = True
        evidence = " ".join(places.values())
    return NamedProduct(*found[0], certain and not _mentions(evidence, _OF_MEASUREMENTS))


def settle_product(named: NamedProduct, header: Header, request: Request) -> tuple[str, str]:
    """Give the product's name, or MEASURED, and the reason. Where the file is unclear, ask."""
    if named.certain:
        return named.name, f"by {named.place}; if the values are measured, give --product none"
    problem = (
        f"{header.document}: {named.place} suggests the product {named.name}, but the file may "
        "hold measurements. Say which product the values are, or none if they are measured."
    )
    return request.ask(problem, "--product", (named.name, MEASURED)), GIVEN


def _labels(header: Header, columns: Iterable[int]) -> str:
    return _as_words(label for index in columns for label in header.labels_of(index))


def _as_words(texts: Iterable[str]) -> str:
    return re.sub(r"[\W_]+", " ", " ".join(texts).casefold())


def _products_in(text: str, products: dict[str, str]) -> list[str]:
    return [name for name, pattern in products.items() if _mentions(text, pattern)]


def _mentions(text: str, pattern: str) -> bool:
    return re.search(f"(?<![a-z])({pattern})(?![a-z])", text) is not None
