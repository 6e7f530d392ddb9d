"""What a table's header and the legend above it say of one column."""

import re
from collections.abc import Sequence

from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.names import bare, bracketed
from heliocheck.unit_names import standard_unit_name

_WORD_BREAK = re.compile(r"[\s_,/-]+|(?<=[a-z])(?=[A-Z])")


def stated_unit(header: Header, index: int, channel: str) -> str | None:
    """The unit in brackets, in a row of units, in a legend above, or at the end of the name."""
    labels = header.labels_of(index)
    return unit_in(labels, legend_of(header, labels[0]), channel)


def unit_in(labels: Sequence[str], legend: str, channel: str) -> str | None:
    """The channel's unit that a column's labels, with its name first, or its legend state."""
    name, *others = labels
    spellings = [unit for text in (*labels, legend) for unit in bracketed(text)]
    spellings += [part for text in others for part in text.split(" or ")]
    spellings += re.findall(r" in (\S+)$", legend)
    ends = [bare(name)[match.end() :] for match in _WORD_BREAK.finditer(bare(name))]
    spellings += [end for end in ends if end.lower() not in ("s", "in", "m", "1", "-")]
    spellings += [f"{end}/m2" for end in ends if end.lower() in ("mj", "kj", "kwh", "wh", "kw")]
    return next(filter(None, (standard_unit_name(channel, text) for text in spellings)), None)


def legend_of(header: Header, name: str) -> str:
    """What a line above the table, such as `sun: - Sunshine duration (hours)`, says of a name."""
    lines = [line for line in header.legend_lines if name and name.lower() in line.lower()]
    if not lines:
        return ""
    entry = rf"[-#\s\d]*{re.escape(name)}(?:\s*[:=]|\s\s)[-\s]*(.+)"
    matches = (re.match(entry, line, re.IGNORECASE) for line in lines)
    return next((match[1][:400] for match in matches if match), "")
