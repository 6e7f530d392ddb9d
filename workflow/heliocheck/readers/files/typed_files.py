"""Workbooks and Parquet, rewritten as tab-separated text so that one reader serves all tables."""

import datetime as dt
import io
import re
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import limits
from heliocheck.readers.files.document import BLOCK_BYTES, Document, unreadable

_DECLARED_CORNER = re.compile(rb'dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_HALF_SECOND = dt.timedelta(milliseconds=500)


def sheet_documents(document: Document) -> Iterator[Document]:
    """One document for each sheet that holds anything. Its lines are the sheet's rows."""
    for name, rows in _sheets(document):
        text = _as_text(rows)
        if text.strip():
            # Text pasted into one column still has its own separators.
            sheet = document.rewritten(text, "\t" if b"\t" in text else None)
            yield replace(sheet, member=f"{document.member}/{name}" if document.member else name)


def _sheets(document: Document) -> Iterator[tuple[str, list[list[Any]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    content = io.BytesIO()
    copy_to(document, content, limits.MAX_WORKBOOK_BYTES)
    try:
        workbook = CalamineWorkbook.from_filelike(content)
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            if (last_row + 1) * (last_column + 1) > limits.MAX_SHEET_CELLS:
                raise _too_wide(document)
            yield name, sheet.to_python(skip_empty_area=False)
    except BaseException as error:
        # The library's Rust core reports some damage as a panic, which is no Exception.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise document.error(unreadable(error)) from None
        raise


def refuse_vast_sheets(document: Document, workbook: zipfile.ZipFile) -> None:
    """One stray cell in a far corner makes the library lay out all the cells up to it."""
    for entry in workbook.infolist():
        if entry.filename.startswith("xl/worksheets/"):
            with workbook.open(entry) as sheet:
                declared = _DECLARED_CORNER.findall(sheet.read(4096))
            # Formatting alone widens the declared range, so only filled cells prove the matter.
            if _span(declared) > limits.MAX_SHEET_CELLS and (
                _span(_FILLED_CELL.findall(workbook.read(entry))) > limits.MAX_SHEET_CELLS
            ):
                raise _too_wide(document)


def _span(cells: list[tuple[bytes, bytes]]) -> int:
    """How many cells lie from A1 to the furthest of these columns and rows."""
    letters = max((column for column, _ in cells), key=lambda text: (len(text), text), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return columns * max((int(row) for _, row in cells), default=0)


def _too_wide(document: Document) -> HeliocheckError:
    return document.error(
        f"a sheet spans more than the limit of {limits.MAX_SHEET_CELLS:,} cells. Delete any "
        "stray cells far from the table, or save it as CSV."
    )


def _as_text(rows: list[list[Any]]) -> bytes:
    return "".join("\t".join(map(_cell_text, row)) + "\n" for row in rows).encode(errors="replace")


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, dt.datetime):  # Excel keeps times as fractions, a hair off the second
        return f"{min(cell, dt.datetime.max - _HALF_SECOND) + _HALF_SECOND:%Y-%m-%d %H:%M:%S}"
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return " ".join(str(cell).replace('"', "'").split())


def parquet_documents(document: Document) -> Iterator[Document]:
    """The file as one document. Line 1 is the column names, so row n is line n + 1."""
    import duckdb

    with tempfile.TemporaryDirectory() as folder:
        # A copy also keeps DuckDB from taking the file's name as a pattern.
        parquet, text = Path(folder, "table.parquet"), Path(folder, "table.tsv")
        with parquet.open("wb") as copy:
            copy_to(document, copy, limits.MAX_FILE_BYTES)
        try:
            with duckdb.connect(config={"autoinstall_known_extensions": False}) as database:
                table = database.read_parquet(str(parquet))
                rows, columns = table.shape
                if rows > limits.MAX_ROWS or columns > limits.MAX_COLUMNS:
                    raise document.error(
                        f"has more than the limit of {limits.MAX_ROWS:,} rows or "
                        f"{limits.MAX_COLUMNS:,} columns. Split it."
                    )
                table.write_csv(str(text), sep="\t", header=True)
        except (duckdb.Error, UnicodeError) as error:
            reason = str(error).replace(str(parquet), document.path.name).partition("\n")[0]
            raise document.error(unreadable(ValueError(reason))) from None
        yield replace(document, open=lambda: text.open("rb"), encoding="utf-8", delimiter="\t")


def copy_to(document: Document, target: IO[bytes], limit_bytes: int) -> None:
    with document.open() as file:
        while chunk := file.read(BLOCK_BYTES):
            target.write(chunk)
            if target.tell() > limit_bytes:
                raise document.error(f"larger than the limit of {limit_bytes:,} bytes. Split it.")
    target.seek(0)
