"""Find the columns that say how good a value is, and how much of its period it covers."""

import re
from functools import lru_cache

from heliocheck.readers.files.limits import MAX_COLUMNS
from heliocheck.readers.tables.flags import QUESTIONS, holds_quality_words
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import legend_of
from heliocheck.readers.tables.names import bare, folded
from heliocheck.readers.tables.numbers import number_in

_FLAG = (
    r"(?:data|is)?(?:q[acfn]?|qaqc|dq|qual|quality|qualität|güte|qualité|kvalitet|calidad|status"
    rf"|validity|attributes|flags?|flg|fl|ind|品質(?:情報)?|フラグ|플래그|{'|'.join(QUESTIONS)})"
    r"(?:control)?(?:flags?|code|flg|플래그)?"
)
_NUMBER_OF = r"(?:n|nb|no|num|number|anzahl)?(?:of)?"
_MEASURED = r"(?:valid|good|observed|obs|measured|used|present|withdata|ofdata|available|観測|統計)"
_DAY = r"(?:days?|obs|tage|jours|d[ií]as|日数|일수)"
# By the key of station.yaml: the names that leave no doubt, and those that the values must confirm.
_COUNTS = {
    "days": (
        rf"{_NUMBER_OF}(?:{_MEASURED}{_DAY}|{_DAY}{_MEASURED})|資料数",
        rf"n|nb|nbr|num|cnt|count|{_NUMBER_OF}{_DAY}(?:count)?",
    ),
    "days_missing": (
        rf"{_NUMBER_OF}(?:missing|miss|lacking){_DAY}|{_DAY}(?:missing|lacking)|fehltage|欠測日数",
        rf"{_NUMBER_OF}(?:missing|miss)",
    ),
    "coverage": (
        rf"(?:data)?(?:coverage|completeness|availability)|{_MEASURED}(?:hours|readings|samples)"
        rf"|(?:hours|readings|samples){_MEASURED}",
        r"(?:n|nb|no|num|number)(?:of)?(?:hours|hrs|readings|samples|records)",
    ),
}
_NO_FLAG_ALONE = ("q", "qa", "qn", "fl", "n")  # these also name radiation, discharge and cloud


def flag_beside(header: Header, index: int) -> int | None:
    named = _named_for(header, index, f"{_FLAG}|f|code")
    if named is not None and _holds_codes(header, named, 200):
        return named
    name = header.names[index]
    about = re.compile(rf"(quality|flag|qc)\b.*\b(for|of) {re.escape(name)}(?!\w)", re.IGNORECASE)
    for other, other_name in enumerate(header.names[:400] if name else ()):
        said = " ".join([*header.labels_of(other), legend_of(header, other_name)])
        if other != index and about.search(said):
            return other
    flags = [at for at in range(min(len(header.names), 400)) if is_plain_flag(header, at)]
    # Some tables put each flag before its value. They have one after the date, and none last.
    if len(flags) > 1 and flags[0] == 1 and flags[-1] < _last(header):
        return index - 1 if index - 1 in flags else None
    return _beside_or_only(header, index, flags)


def is_plain_flag(header: Header, index: int) -> bool:
    """By a name that does not say whose flag it is, or by its words."""
    key = re.sub(r"\d+$", "", _key(header.names[index]))
    named = re.fullmatch(f"{_FLAG}|code", key) and _holds_codes(header, index, 32)
    nameless = not key or is_remark(header, index)
    return bool(named or (nameless and holds_quality_words(header, index)))


def is_remark(header: Header, index: int) -> bool:
    return bool(
        re.fullmatch("remarks?|notes?|comments?|備考|bemerkung(en)?", _key(header.names[index]))
    )


def count_beside(header: Header, index: int) -> tuple[str, int] | None:
    """The key, `days`, `days_missing` or `coverage`, and the column."""
    keys = [_key(name) for name in header.names]
    for key, (sure, likely) in _COUNTS.items():
        for pattern in (sure, likely):
            named = _named_for(header, index, pattern)
            fits = re.compile(pattern).fullmatch
            plain = [at for at, name in enumerate(keys) if fits(name)]
            found = _beside_or_only(header, index, plain) if named is None else named
            if found is None or (
                re.fullmatch(r"(sun|日照).*(?<!valid)(days|日数)", keys[found])
                and pattern == likely
            ):
                continue  # sunshine days are the sunny ones
            if _counts(header, found, key, pattern == sure, named is not None):
                return key, found
    return None


def _counts(header: Header, index: int, key: str, sure: bool, named: bool) -> bool:
    """Most periods are whole, which tells a count of measured days from one of rainy days."""
    counts = [number for number in map(number_in, header.sample_of(index)) if number is not None]
    measured = [count for count in counts if count]
    if key == "coverage":
        return bool(measured) and (
            sure or sum(n >= 0.9 * max(counts) for n in counts) > len(counts) / 2
        )
    if not all(count.is_integer() and 0 <= count <= 31 for count in counts):
        return False
    if key == "days_missing":
        return sure or (len(measured) <= len(counts) / 2 and max(counts, default=0) > 1)
    whole = sum(count >= (28 if max(counts, default=31) > 11 else 7) for count in measured)
    return sure or (whole >= len(measured) * (0.25 if named else 0.5) and (named or bool(measured)))


@lru_cache(MAX_COLUMNS)  # each name of a wide header is asked for once for each other
def _key(label: str) -> str:
    return re.sub(r"[-.:/?]", "", folded(bare(label)))


def _named_for(header: Header, index: int, pattern: str) -> int | None:
    """As Q_SS is for SS; or under the same heading, with such a word below it."""
    heads = [key for key in map(_key, header.labels_of(index)) if key]
    around = range(max(index - 400, 0), min(index + 400, len(header.names)))
    for other in sorted(around, key=lambda at: (abs(at - index), -at))[1:400]:
        labels = [key for key in map(_key, header.labels_of(other)) if key]
        for label in labels[:1] if heads else ():
            rests = (label.removeprefix(heads[0]), label.removesuffix(heads[0]))
            if any(rest != label and re.fullmatch(pattern, rest) for rest in rests):
                return other
        words = [label for label in labels if re.fullmatch(pattern, label)]
        rest = set(labels) - set(words)
        if words and rest and rest <= set(heads) and 0 < other - index <= 3:
            return other
    return None


def _beside_or_only(header: Header, index: int, plain: list[int]) -> int | None:
    """Of columns that do not say whose they are: the next, or the only one at the table's edge."""
    plain = [at for at in plain if at != index]
    if index + 1 in plain or (index + 2 in plain and _is_companion(header, index + 1)):
        return index + 1 if index + 1 in plain else index + 2
    if len(plain) != 1 or _key(header.names[plain[0]]) in _NO_FLAG_ALONE:
        return None
    return (
        plain[0] if plain[0] >= _last(header) or not _has_values_before(header, plain[0]) else None
    )


def _is_companion(header: Header, index: int) -> bool:
    counts = "|".join(pattern for pair in _COUNTS.values() for pattern in pair)
    return bool(re.fullmatch(f"{_FLAG}|{counts}", _key(header.names[index])))


def _last(header: Header) -> int:
    return max((index for index, name in enumerate(header.names) if name), default=0)


def _has_values_before(header: Header, index: int) -> bool:
    """Dates, their parts and stations' numbers are whole numbers or no numbers."""
    numbers = (number_in(cell) for row in header.sample[:30] for cell in row[:index])
    return index > 5 or any(number % 1 for number in numbers if number)


def _holds_codes(header: Header, index: int, most: int) -> bool:
    return len(set(header.sample_of(index))) <= most
