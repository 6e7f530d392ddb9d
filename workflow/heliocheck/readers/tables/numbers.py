"""Cells to numbers, with a point or a comma as the decimal mark."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import HOURS_AND_MINUTES
from heliocheck.readers.tables.cells import Block, Cells, characters
from heliocheck.readers.tables.names import narrowed
from heliocheck.unit_names import is_spelling_of

# What spreadsheets, loggers and statistics programs write for "no value".
MISSING_WORDS = frozenset(
    {"", "na", "n/a", "#n/a", "#nv", "n.a.", "nan", "-nan", "null", "none", "missing", "<na>"}
)
_ONLY_DASHES = re.compile(r"[-–—―ー/.…*?×]+")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?0?\d{1,2})?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_DURATION = re.compile(r"(\d{1,3})(?::| ?h ?|時間)([0-5]\d)(?::([0-5]\d)| ?m(?:in)?|分)?", re.ASCII)
_WITH_UNIT = re.compile(r"([-+\d.,' ]*\d) ?([^\d.,:' ].*)")
_MAX_DIGITS = 19  # what 64 bits hold
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([10**power for power in range(_MAX_DIGITS + 1)], dtype=np.uint64)
_IN_NUMBERS = np.isin(np.arange(256), list(b"0123456789+-.,eE\0"))
_LARGEST = 1e100
POINT, COMMA = b".,"


@dataclass(frozen=True)
class Numbers:
    """Cells read with either mark as decimal. Only the whole file can tell what 1,234 means."""

    values: Floats
    unreadable: Mask
    doubtful_mark: np.ndarray  # POINT or COMMA where it could also group thousands, else 0
    decimal_marks: set[int]  # those seen where they can only be decimal


def parse_numbers(cells: Cells, missing: Iterable[str] = (), unit: str = "") -> Numbers:
    """Cells may repeat their `unit`; in hours, 7:30 is 7.5. The `missing` words give NaN."""
    values, mark, doubtful, plain = _plain_decimals(cells)
    unreadable = np.zeros(len(cells), bool)
    odd = np.flatnonzero(~plain & (cells != b""))
    if odd.size:
        scientific = _scientific(cells[odd])
        found = np.isfinite(scientific)
        values[odd[found]], odd = scientific[found], odd[~found]
    if odd.size:
        words = MISSING_WORDS | {word.strip().casefold() for word in missing}
        distinct, which = np.unique(cells[odd], return_inverse=True)
        texts = [cell.decode(errors="replace") for cell in distinct.tolist()]
        parsed = np.array([_any_number(text, words, unit) for text in texts])[which]
        values[odd], mark[odd], doubtful[odd], unreadable[odd] = parsed.T
    sure = mark[~doubtful]
    marks = {code for code in (POINT, COMMA) if (sure == code).any()}
    return Numbers(values, unreadable, mark * doubtful, marks)


def column_numbers(index: int, block: Block) -> Floats:
    return parse_numbers(block.column(index)).values


def number_in(text: str) -> float | None:
    value = _any_number(text, MISSING_WORDS, unit="")[0]
    return None if np.isnan(value) else value


def is_missing(text: str) -> bool:
    return text.casefold() in MISSING_WORDS or bool(_ONLY_DASHES.fullmatch(text))


def _plain_decimals(cells: Cells) -> tuple[Floats, np.ndarray, Mask, Mask]:
    """Read cells like -12.5 all at once, which is several times faster than float() on each."""
    codes = np.ascontiguousarray(characters(cells).T)
    digit = codes - np.uint8(ord("0"))
    is_digit = digit < 10
    is_mark = (codes == POINT) | (codes == COMMA)
    negative = codes[0] == ord("-")
    other = ~(is_digit | is_mark) & (codes != 0)
    other[0] &= ~negative
    digits, marks = is_digit.sum(0, dtype=np.uint8), is_mark.sum(0, dtype=np.uint8)
    plain = ~other.any(0) & (digits > 0) & (digits <= _MAX_DIGITS) & (marks <= 1)

    whole = np.zeros(len(cells), np.uint64)
    decimals, past_mark = np.zeros(len(cells), np.uint8), np.zeros(len(cells), bool)
    digit *= is_digit
    shift = is_digit * np.uint8(9) + np.uint8(1)
    for place in range(min(len(codes), _MAX_DIGITS + 2)):
        whole *= shift[place]
        whole += digit[place]
        past_mark |= is_mark[place]
        decimals += past_mark & is_digit[place]
    plain &= (codes[_MAX_DIGITS + 2 :] == 0).all(0)
    scale = _POWERS_OF_TEN[np.minimum(decimals, _MAX_DIGITS)]
    values = whole / scale
    long = digits > _EXACT_DIGITS
    values[long] = whole[long].astype(np.longdouble) / scale[long]
    np.negative(values, out=values, where=negative)
    values[~plain] = np.nan

    mark = (codes * is_mark).max(0) * plain
    lead = np.where(negative, digit[min(1, len(digit) - 1)], digit[0])
    doubtful = plain & (decimals == 3) & (digits <= 6) & (digits > 3) & (lead > 0)
    return values, mark, doubtful, plain


def _scientific(cells: Cells) -> Floats:
    """Cells like 1.2E+03 and +5.1 at C's speed, as whole files are written so; else NaN."""
    values = np.full(len(cells), np.nan)
    codes = characters(cells)
    numeric = _IN_NUMBERS[codes].all(1) & ((codes - np.uint8(ord("0"))) < 10).any(1)
    numeric &= ~(codes == COMMA).any(1) | ((codes | 32) == ord("e")).any(1)
    # One damaged cell sends its block's others the slow way.
    with suppress(ValueError), np.errstate(over="ignore"):
        if numeric.any():
            values[numeric] = np.strings.replace(cells[numeric], b",", b".").astype(np.float64)
    return np.where(np.abs(values) < _LARGEST, values, np.nan)


def _any_number(text: str, missing: frozenset[str], unit: str) -> tuple[float, int, bool, bool]:
    """The value, its decimal mark, whether that might group thousands, and whether it failed."""
    if text.casefold() in missing:
        return np.nan, 0, False, False
    text = narrowed(text).replace("−", "-").strip()
    text = text.removeprefix('="').removesuffix('"')
    if is_missing(text):
        return np.nan, 0, False, False
    if unit and (with_unit := _WITH_UNIT.fullmatch(text)) and is_spelling_of(with_unit[2], unit):
        text = with_unit[1]
    grouped = _GROUPED.fullmatch(text)
    if _PLAIN.fullmatch(text):
        mark = COMMA if "," in text else POINT if "." in text else 0
        return float(text.replace(",", ".")), mark, bool(grouped), False
    if grouped:
        value = float(text.replace(grouped[1], "").replace(",", "."))
        return value, ord(grouped[2] or "\0"), False, False
    if unit.startswith("h") and (clock := _DURATION.fullmatch(text)):
        minutes = int(clock[2]) + int(clock[3] or 0) / 60
        per_hour = 100 if unit.startswith(HOURS_AND_MINUTES) else 60
        return int(clock[1]) + minutes / per_hour, 0, False, False
    return np.nan, 0, False, True
