"""A table as plain values, as a CSV file, and as the cells of a page. Needs no pandas."""

import csv
import math
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape

from heliocheck.report.blocks import TableBlock
from heliocheck.spreadsheets import as_text

Value = str | int | float | None
Columns = dict[str, list[Value]]

_BADGED = ("Status", "Severity", "Result")
_TONES = {
    "good": ("ok", "complete", "passed", "measured", "derived"),
    "doubt": ("warning", "suspect", "outdated", "filled", "extended"),
    "bad": ("error", "failed", "excluded"),
}
_TONE_OF = {word: tone for tone, words in _TONES.items() for word in words}
# A column's class, by its longest text: short ones never wrap, and prose keeps a readable width.
_SHORT_LENGTH, _PROSE_LENGTH = 18, 45


def columns_of(table: TableBlock) -> Columns:
    return {str(heading): _plain(table.frame[heading]) for heading in table.frame}


def _plain(column: Any) -> list[Value]:
    if hasattr(column, "to_numpy"):  # only pandas knows all of its missing values
        is_float = column.dtype == float
        column = (
            column if is_float else column.astype(object).where(column.notna(), None)
        ).tolist()
    return list(map(_value, column.tolist() if hasattr(column, "tolist") else column))


def _value(value: Any) -> Value:
    if isinstance(value, float):
        # Six digits are more than any sensor gives, and keep rounding noise out of the files.
        return float(f"{value:z.6g}") if math.isfinite(value) else None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, str | int):
        return value
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values()), []))


def write_csv(columns: Columns, path: Path) -> None:
    # With the byte order mark, Excel reads the file as UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(as_text, columns))
        writer.writerows(zip(*(map(as_text, own) for own in columns.values()), strict=True))


def is_numeric(values: Sequence[Value]) -> bool:
    return not any(isinstance(value, str) for value in values)


def html_rows(table: TableBlock, columns: Columns, most_bytes: int) -> list[Markup]:
    """The first rows, as many as fit in `most_bytes`."""
    cells = {heading: _cells(table, heading, values) for heading, values in columns.items()}
    cells |= _with_bars(cells, {heading: columns[heading] for heading in table.bars})
    rows = []
    for row in map("".join, zip(*cells.values(), strict=True)):
        most_bytes -= len(row.encode(errors="replace"))
        if most_bytes < 0:
            break
        rows.append(Markup(row))
    return rows


def _cells(table: TableBlock, heading: str, values: list[Value]) -> list[str]:
    """End tags are optional in HTML, and would be a third of a large table."""
    if is_numeric(values):
        decimals = table.decimals.get(heading, 2)
        return [f"<td>{_number(value, decimals)}" for value in values]
    texts = ["" if value is None else str(escape(value)) for value in values]
    longest = max(len(str(value)) for value in values)
    kind = "prose" if longest > _PROSE_LENGTH else "text" if longest > _SHORT_LENGTH else "short"
    if heading in table.links:
        pairs = zip(table.links[heading], texts, strict=True)
        texts = [f'<a href="{escape(href)}">{text}</a>' if href else text for href, text in pairs]
    elif heading in _BADGED:
        texts = [
            f"<mark class={_TONE_OF[text]}>{text}</mark>" if text in _TONE_OF else text
            for text in texts
        ]
    return [f"<td class={kind}>{text}" for text in texts]


def _number(value: Value, decimals: int) -> str:
    if value is None:
        return "–"
    return f"{value:z.{decimals}f}" if isinstance(value, float) else str(value)


def _with_bars(cells: dict[str, list[str]], barred: dict[str, list[Any]]) -> dict[str, list[str]]:
    """A table's bars share one scale."""
    largest = max((value for own in barred.values() for value in own if value), default=1)
    return {
        heading: [
            cell.replace("<td", f'<td class=bar style="--share:{(value or 0) / largest:.0%}"')
            for cell, value in zip(cells[heading], values, strict=True)
        ]
        for heading, values in barred.items()
    }
