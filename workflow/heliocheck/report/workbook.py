"""A page's tables as one xlsx workbook."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from heliocheck.report.blocks import TableBlock
from heliocheck.report.tabular import Columns, is_numeric, row_count

_LONGEST_SHEET_NAME = 31
# The format wants a date. A fixed one gives the same bytes from the same data.
_NO_DATE = datetime(1980, 1, 1)


def write_workbook(
    path: Path, preface: Sequence[str], tables: Sequence[tuple[TableBlock, Columns]]
) -> None:
    """Text is only ever written as text, so none of it can become a formula or a link."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_DATE})
        bold = book.add_format({"bold": True})
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        contents = book.add_worksheet("Contents")
        contents.set_column(0, 0, 34)
        for row, line in enumerate(preface):
            contents.write_string(row, 0, line, None if row else bold)
        for number, (table, columns) in enumerate(tables, 1):
            name, row = _sheet_name(number, table.name), len(preface) + number
            contents.write_url(row, 0, f"internal:'{name}'!A1", string=name)
            contents.write_string(row, 1, f"{table.caption}. {table.note}".strip())
            _fill(book.add_worksheet(name), columns, heading)
    path.write_bytes(content.getvalue())


def _sheet_name(number: int, name: str) -> str:
    """The number keeps names apart that are cut to the same start."""
    name = f"{number} " + re.sub(r"[^\w-]", "-", name)
    return name.encode("utf-16-le")[: 2 * _LONGEST_SHEET_NAME].decode("utf-16-le", "ignore")


def _fill(sheet: Any, columns: Columns, heading_format: Any) -> None:
    for index, (heading, values) in enumerate(columns.items()):
        sheet.write_string(0, index, heading, heading_format)
        longest = 0 if is_numeric(values) else max(len(str(value)) for value in values)
        sheet.set_column(index, index, min(max(longest + 2, 14), 70))
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                sheet.write_string(row, index, value)
            elif value is not None:
                sheet.write_number(row, index, value)
    sheet.freeze_panes(1, 0)
    if rows := row_count(columns):
        sheet.autofilter(0, 0, rows, len(columns) - 1)
