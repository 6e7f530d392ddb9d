"""Column names as people write them: their spelling, and the unit inside them."""

import re
import unicodedata
from functools import lru_cache

from heliocheck.readers.files.limits import MAX_COLUMNS

_REMEMBERED = 2 * MAX_COLUMNS  # a wide header's names are compared with each other
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


def narrowed(text: str) -> str:
    """Full-width letters and digits, and signs such as ² and ㎡, in their plain forms."""
    return unicodedata.normalize("NFKC", text)


@lru_cache(_REMEMBERED)
def folded(name: str) -> str:
    """The name without what editors and people vary: case, width, spaces and underscores."""
    return re.sub(r"[\s_\u200b]+", "", narrowed(name).casefold())


@lru_cache(_REMEMBERED)
def bare(name: str) -> str:
    """The name without its brackets and what is in them."""
    return _BRACKETED.sub(" ", narrowed(name)).strip()


def bracketed(name: str) -> list[str]:
    return _BRACKETED.findall(narrowed(name))


def words(name: str) -> list[str]:
    """`SlrMJ_Tot` is slr, mj, tot."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", narrowed(name))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def station_key(name: str) -> str:
    """A station's name or number, however a spreadsheet has respelled it."""
    # A gap between two digits tells 1_11 from 11_1.
    parts = re.split(r"(?<=\d)[\s_]+(?=\d)", narrowed(name))
    key = "_".join(map(folded, parts)).removesuffix(".0")
    return key.lstrip("0") or key[:1]
