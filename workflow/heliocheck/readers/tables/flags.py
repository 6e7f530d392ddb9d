"""Quality codes beside a value: what each means, by station.yaml, a legend or its own word."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial

import numpy as np

from heliocheck import wording
from heliocheck.readers.tables.cells import Cells
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import legend_of
from heliocheck.readers.tables.names import narrowed, words
from heliocheck.readers.tables.numbers import is_missing, number_in
from heliocheck.settings.source import Flag


class Usability(IntEnum):
    USABLE = 0
    INCOMPLETE = 1
    UNUSABLE = 2
    NOT_UNDERSTOOD = 3


# The first that matches counts. What was filled in or estimated is no measurement.
_WORDS = (
    (
        Usability.USABLE,
        r"\b(no|not|without|keine?) (known )?(suspect|error|problem|missing|fehler)",
    ),
    (
        Usability.USABLE,
        r"\b(not (yet )?|un)(checked|tested|verified|validated|controlled)|ungeprüft",
    ),
    (Usability.UNUSABLE, r"invalid|not valid|not usable"),
    (Usability.INCOMPLETE, r"incomplet|partial|not complete|unvollständig|準正常"),
    (
        Usability.UNUSABLE,
        r"suspect|doubt|dubious|question|unreliab|unusable|\bbad|poor|wrong|incorrect|err"
        r"|fail|fault|reject|missing|no data|^not\b|out of range|estimat|interpolat|fill|^ng$|fehl"
        r"|zweifel|schlecht|ungültig|douteu|manquant|dudos|sospech|欠測|疑問|不足|異常|오류|결측",
    ),
    (
        Usability.USABLE,
        r"valid|good|\bok\b|normal|correct|measured|observed|checked|verified|approved|accept"
        r"|pass|complete|reliab|provisional|\bgut|gültig|geprüft|\bbon|正常|정상",
    ),
)
_CODE = re.compile(
    r"(?<![\w.:-])['\"(]?(-?\d{1,3}|[A-Za-z]{1,2}|[*?]|other)['\")]? ?(?:=|:| - ) ?(?=\D)"
)
_AS_TWO_CELLS = re.compile(r'^"?([A-Z]|\d\d?)"? +"?(?=[^\W\d])')
OTHER_CODES = "other"  # in a legend, all that it does not list
_YES, _NO = ("1", "yes", "y", "true", "t", "ja", "x"), ("0", "no", "n", "false", "f", "nein")
# What a column of yes and no is asked, and what yes and no then mean.
QUESTIONS = {
    r"(missing|error|suspect|bad|invalid|estimated|interpolated|(gap)?filled|rejected)": (
        Usability.UNUSABLE,
        Usability.USABLE,
    ),
    r"(incomplete|gaps?)": (Usability.INCOMPLETE, Usability.USABLE),
    r"(complete)": (Usability.USABLE, Usability.INCOMPLETE),
    r"(ok|good|valid|usable)": (Usability.USABLE, Usability.UNUSABLE),
}
_ABOUT_FLAGS = re.compile(r"legend|flag|quali|\bqc\b|code|品質|플래그", re.IGNORECASE)


@dataclass(frozen=True)
class FlagColumn:
    index: int
    quality: Callable[[str], Usability]  # of a code, as `code_in` spells it
    legend: dict[str, Usability] = field(default_factory=dict)
    tolerant: bool = False  # the provider uses incomplete hours and days in its own statistics

    def read(self, cells: Cells, counted: np.ndarray, codes: Counter[str]) -> np.ndarray:
        """Each cell's Usability. The `counted` cells are added to `codes`."""
        distinct, which = np.unique(cells, return_inverse=True)
        spelled = [code_in(cell.decode(errors="replace")) for cell in distinct.tolist()]
        for code, times in zip(spelled, np.bincount(which, counted).tolist(), strict=True):
            codes.update({code: int(times)} if times else {})
        return np.array([self.quality(code) for code in spelled], np.int8)[which]


def code_in(cell: str) -> str:
    """One spelling for 1, 01 and 1.0, since spreadsheets rewrite them."""
    number = number_in(cell)
    if number is not None:
        return f"{number:.10g}"
    return (
        ""
        if is_missing(cell) and cell not in ("*", "?", "×") and cell.lower() != "missing"
        else narrowed(cell).strip().casefold()
    )


def flag_by_rule(index: int, rule: Flag) -> FlagColumn:
    usable, unusable, incomplete = (
        {code_in(code) for code in codes} for codes in (rule.usable, rule.unusable, rule.incomplete)
    )

    def quality(code: str) -> Usability:
        if code in incomplete:
            return Usability.INCOMPLETE
        too_few = rule.at_least is not None and not (number_in(code) or 0) >= rule.at_least
        wrong = code in unusable or (code and (too_few or (usable and code not in usable)))
        return Usability.UNUSABLE if wrong else Usability.USABLE

    return FlagColumn(index, quality)


def flag_by_legend(header: Header, index: int) -> FlagColumn:
    legend = _legend(header, index) or _answers(header, index)
    return FlagColumn(index, partial(_by_legend, legend), legend)


def not_understood(
    header: Header, flag: FlagColumn, channel: str, codes: Counter[str]
) -> list[str]:
    """A note on the codes whose meaning is open. Their values are used."""
    unknown = [
        code for code, _ in codes.most_common() if flag.quality(code) is Usability.NOT_UNDERSTOOD
    ]
    if not unknown:
        return []
    shown = [f"{code[:20]} ({wording.count(codes[code], 'value')})" for code in unknown[:6]]
    column = header.reference_to(flag.index)
    option = wording.option("--flag", f"{channel}={column}:CODE,CODE")
    return [
        f"{wording.WARNING * (len(codes) > 1)}The flag '{column}' of {channel} is not understood: "
        f"{', '.join(shown)}{' and others' * (len(unknown) > 6)}. These values are used. Give the "
        f"usable codes under `flag` ({option} with `heliocheck add`)."
    ]


def _by_legend(legend: dict[str, Usability], code: str) -> Usability:
    if code in legend or not code:
        return legend.get(code, Usability.USABLE)
    return legend.get(OTHER_CODES, _meaning(code))


def holds_quality_words(header: Header, index: int) -> bool:
    cells = set(filter(None, map(code_in, set(header.sample_of(index)))))
    understood = [
        len(cell) < 30 and _meaning(cell) is not Usability.NOT_UNDERSTOOD for cell in cells
    ]
    return 0 < len(cells) <= 8 and sum(understood) > len(cells) / 2


def _answers(header: Header, index: int) -> dict[str, Usability]:
    """The legend of a column such as `is_suspect`, whose name is a question."""
    name = " ".join(words(header.names[index]))
    cells = {code_in(cell) for cell in header.sample_of(index)} - {""}
    for question, (yes, no) in QUESTIONS.items():
        counts = yes is Usability.INCOMPLETE and all(map(str.isdecimal, cells))
        if re.search(rf"\b{question}\b", name) and (counts or cells <= {*_YES, *_NO}):
            others = {OTHER_CODES: yes} if counts else {}
            return dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no) | others
    return {}


def _meaning(text: str) -> Usability:
    plain = narrowed(text).casefold().replace("_", " ").strip(" '\"")
    found = (quality for quality, pattern in _WORDS if re.search(pattern, plain))
    return next(found, Usability.NOT_UNDERSTOOD)


def _legend(header: Header, index: int) -> dict[str, Usability]:
    """From the column's labels or legend, else from lines on flags that name no other column."""
    own = " ".join([*header.labels_of(index), legend_of(header, header.names[index])])
    others = [name for name in header.names if len(name) > 2 and name != header.names[index]]
    general, inside = [], False
    for line in (_AS_TWO_CELLS.sub(r"\1 = ", line.lstrip("#/%! ")) for line in header.titles):
        foreign = header.names[index] not in line and any(
            re.search(rf"(?<!\w){re.escape(name)}(?!\w)", line) for name in others
        )
        inside = not foreign and bool(_ABOUT_FLAGS.search(line) or (inside and _CODE.match(line)))
        general += [line] if inside else []
    for text in (own, " ; ".join(general)):
        _, *pairs = _CODE.split(narrowed(text))
        legend: dict[str, Usability] = {}
        for code, said in zip(map(code_in, pairs[::2]), pairs[1::2], strict=True):
            meaning = _meaning(said.partition(";")[0])
            # Two legends that disagree belong to other columns.
            legend[code] = (
                meaning if legend.get(code, meaning) is meaning else Usability.NOT_UNDERSTOOD
            )
        if legend:
            return legend
    return {}
