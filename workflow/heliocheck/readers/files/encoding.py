"""Tell a text file's encoding from its first bytes."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The encoding, the strict form that everyday text keeps to, and its script. Western accents
# also decode as these, but then stand inside Latin words.
_EAST_ASIAN = (
    ("cp949", "euc_kr", re.compile("(?<![a-z])[가-힣](?![a-z])")),
    ("cp932", "cp932", re.compile("(?<![a-z])[ぁ-ヿ一-鿿！-～](?![a-z])")),
)


def detect_encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    pairs = len(head[:400]) // 2
    even_nuls, odd_nuls = head[:400:2].count(0), head[1:400:2].count(0)
    if abs(even_nuls - odd_nuls) > max(pairs / 3, 1):
        return "utf-16-be" if even_nuls > odd_nuls else "utf-16-le"
    if head.isascii():
        return "utf-8"
    foreign = b"\n".join([line for line in head.splitlines() if not line.isascii()][:200])
    if _fitting(foreign, "utf-8") is not None:
        return "utf-8"
    for encoding, strict, script in _EAST_ASIAN:
        text = _fitting(foreign, strict) or ""
        if len(script.findall(text)) > sum(not letter.isascii() for letter in text) / 2:
            return encoding
    return "cp1252"


def _fitting(raw: bytes, encoding: str) -> str | None:
    """The decoded text, unless more than the odd damaged character fails."""
    text = codecs.getincrementaldecoder(encoding)("replace").decode(raw)
    foreign = sum(not letter.isascii() for letter in text)
    return text if text.count("\ufffd") <= foreign / 10 else None
