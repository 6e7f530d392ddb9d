"""Signs after a number, as in 175.1#, that the lines above a table explain."""

import re

import numpy as np

from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.header import Header

_SIGN = re.compile(r"(?<![^\s(\"'])(?:[*#$+]|\|\|)(?![^\s,.:=)\"'])")
# A sign that says anything else, or nothing, may mark a bad value, which then stays rejected.
_HARMLESS = re.compile(r"estimat|provisional|sensor|recorder|automatic|data from", re.IGNORECASE)
_DOUBT = re.compile(r"suspect|doubt|fault|fail|incomplete|unreliab|invalid|error", re.IGNORECASE)


def harmless_signs(header: Header) -> dict[str, str]:
    """Each sign that leaves its value usable, with the line that says so."""
    signs: dict[str, str] = {}
    for line in header.preamble:
        text = line.strip().removeprefix("#").strip()[:300]
        if _HARMLESS.search(text) and not _DOUBT.search(text):
            signs |= dict.fromkeys(_SIGN.findall(text), text)
    return signs


def without_signs(signs: bytes, block: Block, index: int) -> Cells:
    return np.strings.rstrip(block.column(index), signs + b" ")
