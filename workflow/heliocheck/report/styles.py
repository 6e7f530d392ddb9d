"""Each method's colour and marker, and which methods a figure shows."""

import zlib
from collections.abc import Container, Sequence
from typing import NamedTuple

from heliocheck.settings.source import ADAPTED


class Style(NamedTuple):
    color: str
    marker: str
    linestyle: str = "-"


# The palettes of Okabe and Ito and of Paul Tol, which colour-blind readers can tell apart.
BLUE, GREEN, ORANGE, VERMILION, PINK, SKY = (
    "#0072b2",
    "#009e73",
    "#e69f00",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
UNCERTAINTY = "#cfdcec"  # of the measurement
_OTHER_COLOURS = ("#882255", "#332288", "#999933")

# The Kitami study's methods come first. Those that share a colour never estimate the same channel.
_KITAMI = {
    "yoshida": Style(VERMILION, "s"),
    "isotropic": Style(BLUE, "^"),
    "berlage+isotropic": Style(GREEN, "D"),
    "yoshida+yoshida-linear+klein": Style(VERMILION, "s"),
    "yoshida+yoshida-cloud+klein": Style(PINK, "v"),
    "berlage": Style(GREEN, "D"),
    "yoshida-linear": Style(VERMILION, "s"),
    "yoshida-cloud": Style(PINK, "v"),
}
_OTHER_PAPERS = {
    "page": Style(ORANGE, "v"),
    "liu-jordan": Style(BLUE, "^"),
    "page-diffuse": Style(ORANGE, "v"),
    "liu-jordan+klein-mean-day": Style("#8c6d31", "<"),
    "page+page-diffuse+page-tilt": Style(ORANGE, "v"),
    "page-diffuse+liu-jordan-tilt": Style("#777777", ">"),
}
_FITTED = {
    "local": Style(SKY, "P", "--"),
    "angstrom-fit": Style("#777777", "X", "--"),
    "neighbours": Style(GREEN, "o", "--"),
}
_RESERVED = _KITAMI | _OTHER_PAPERS | _FITTED

_FEWEST_OF_THE_PAPERS = 3
_ENOUGH_LINES = 5


def style_of(method: str) -> Style:
    """It follows from the name alone, so it is the same on every page."""
    if method in _RESERVED:
        return _RESERVED[method]
    if ADAPTED in method:
        return style_of(method.replace(ADAPTED, ""))._replace(marker="P", linestyle=":")
    number = zlib.crc32(method.encode())
    return Style(_OTHER_COLOURS[number % 3], "ph*Xd"[number // 3 % 5], "--")


def default_methods(
    available: Sequence[str], ranked: Sequence[str], of_products: Container[str]
) -> list[str]:
    """The papers' methods, the best, the best that is not fitted, a product, and runners-up."""
    kitami = [method for method in _KITAMI if method in available]
    others = [method for method in _OTHER_PAPERS if method in available]
    papers = kitami + others[: max(_FEWEST_OF_THE_PAPERS - len(kitami), 0)]
    published = [method for method in ranked if method not in _FITTED and ADAPTED not in method]
    products = [method for method in (*ranked, *available) if method in of_products]
    raw = [method for method in products if ADAPTED not in method]
    chosen = list(dict.fromkeys([*papers, *ranked[:1], *published[:1], *products[:1], *raw[:1]]))
    for method in ranked[:3] or available[:3]:
        taken = {style_of(other).color for other in chosen}
        if len(chosen) < _ENOUGH_LINES and style_of(method).color not in taken:
            chosen.append(method)
    return chosen
