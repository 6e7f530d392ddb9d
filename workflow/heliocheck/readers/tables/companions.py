"""Find the columns that say how good a value is, and how many days it covers."""

import re

from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import legend_of
from heliocheck.readers.tables.names import bare, folded
from heliocheck.readers.tables.numbers import number_in

_FLAG = (
    r"(?:data)?(?:q[acfn]?|qaqc|dq|qual|quality|qualität|qualité|kvalitet|calidad|status|valid(?:ity)?"
    r"|flags?|flg|fl|ind|completeness|coverage|品質(?:情報)?|フラグ|플래그)"
    r"(?:control)?(?:flags?|code|flg|플래그)?"
)
_DAYS = (
    r"n|nb|nbr|num|cnt|count|日数|일수|(?:n|nb|no|num|number|anzahl)?(?:of)?"
    r"(?:valid|good|observed|obs|measured|観測|統計)?(?:days?|obs|tage|jours|d[ií]as|日数)"
    r"(?:count|valid|observed|measured|used|present|withdata|ofdata|available)?"
)
_DAYS_MISSING = (
    r"(?:n|no|num|number)?(?:of)?(?:missing|miss|lacking)(?:days?)?|days?(?:missing|lacking)"
    r"|fehltage|欠測日数"
)
_NO_FLAG_ALONE = ("q", "qa", "qn", "fl", "n")  # these also name radiation, discharge and cloud
_SHORTEST_PERIOD_DAYS = 7


def flag_beside(header: Header, index: int) -> int | None:
    named = _named_for(header, index, _FLAG + "|f")
    if named is not None:
        return named
    name = header.names[index]
    about = re.compile(rf"(quality|flag|qc)\b.*\b(for|of) {re.escape(name)}(?!\w)", re.IGNORECASE)
    for other, other_name in enumerate(header.names[:400] if name else ()):
        said = " ".join([*header.labels_of(other), legend_of(header, other_name)])
        if other != index and about.search(said):
            return other
    return _beside_or_only(header, index, _FLAG)


def days_beside(header: Header, index: int) -> tuple[str, int] | None:
    """The key, `days` or `days_missing`, and the column."""
    for key, pattern in (("days", _DAYS), ("days_missing", _DAYS_MISSING)):
        named = _named_for(header, index, pattern)
        found = _beside_or_only(header, index, pattern) if named is None else named
        if found is not None and _counts_days(header, found, key, named is not None):
            return key, found
    return None


def _counts_days(header: Header, index: int, key: str, named: bool) -> bool:
    """Most periods are whole, which tells such a count from one of sunny or rainy days."""
    counts = [number for number in map(number_in, header.sample_of(index)) if number is not None]
    if not all(count.is_integer() and 0 <= count <= 31 for count in counts):
        return False
    measured = [count for count in counts if count]
    if key == "days_missing":
        return named or len(measured) <= len(counts) / 2
    whole = sum(count >= 28 for count in measured)
    if max(measured, default=31) <= 11:
        whole = sum(count >= _SHORTEST_PERIOD_DAYS for count in measured)
    return whole >= len(measured) * (0.25 if named else 0.5) and (named or bool(measured))


def _key(label: str) -> str:
    return re.sub(r"[-.:/]", "", folded(bare(label)))


def _named_for(header: Header, index: int, pattern: str) -> int | None:
    """As Q_SS is for SS; or under the same heading, with such a word below it."""
    heads = [key for key in map(_key, header.labels_of(index)) if key]
    for other in sorted(range(len(header.names)), key=lambda at: (abs(at - index), -at))[1:400]:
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


def _beside_or_only(header: Header, index: int, pattern: str) -> int | None:
    """A column called only by such a word: the next one, or the table's only one at its edge."""
    keys = [re.sub(r"\d+$", "", _key(name)) for name in header.names]
    plain = [at for at, key in enumerate(keys) if at != index and re.fullmatch(pattern, key)]
    following = next((at for at in plain if at - index in (1, 2)), None)
    if following == index + 2 and not re.fullmatch(f"{_FLAG}|{_DAYS}", keys[index + 1]):
        following = None
    if following is not None and _holds_codes(header, following):
        return following
    if len(plain) != 1 or keys[plain[0]] in _NO_FLAG_ALONE or not _holds_codes(header, plain[0]):
        return None
    return plain[0] if plain[0] >= len(keys) - 2 or plain[0] < index <= 4 else None


def _holds_codes(header: Header, index: int) -> bool:
    return len(set(header.sample_of(index))) <= 32
