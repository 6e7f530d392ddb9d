"""Cut delimited text into cells, a block of lines at a time.

CSV libraries either lose line numbers or give up their speed at the first untidy row. Finding the
separators with numpy keeps both, so tidy and untidy files take the same path.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from heliocheck.arrays import Ints, Mask
from heliocheck.readers.files.document import Document

Cells = NDArray[np.bytes_]

BLANKS = " "  # as a delimiter: any run of spaces and tabs
MAX_CELL_BYTES = 64  # longer than any number or stamp
_MAX_LINES_IN_CELL = 20
_LINE_FEED, _QUOTE, _SPACE = b'\n" '
_KEEP_FIRST = np.tri(MAX_CELL_BYTES + 1, MAX_CELL_BYTES, -1, dtype=np.uint8)


class Block:
    """Consecutive lines, with the position of every cell."""

    def __init__(self, text: bytes, delimiter: str, first_line: int) -> None:
        quoted = b'"' in text
        if quoted:
            text = _join_broken_cells(text, delimiter)
        if delimiter == BLANKS:
            text = _single_blanks(text)
        self._text = text + bytes(MAX_CELL_BYTES)
        self._delimiter = delimiter
        self._padded = quoted or b"'" in text or (delimiter != "\t" and b"\t" in text)
        codes = np.frombuffer(text, np.uint8)
        ends = np.flatnonzero((codes == ord(delimiter)) | (codes == _LINE_FEED))
        if quoted:
            ends = ends[~_inside_quotes(codes, ends)]
        self._bounds = np.concatenate([[-1], ends])  # cell i lies between bounds i and i + 1
        last_cell = np.flatnonzero(codes[ends] == _LINE_FEED)
        self.width: Ints = np.diff(last_cell, prepend=-1)
        self._first_cell = last_cell - self.width + 1
        self.line: Ints = np.arange(first_line, first_line + len(last_cell))

    def column(self, index: int) -> Cells:
        """Each line's cell without padding or quotes; empty where the line is shorter."""
        start, length = self._extent(index)
        size = int(np.clip(length.max(initial=1), 1, MAX_CELL_BYTES))
        windows = np.ndarray(len(self._text) - size, f"S{size}", self._text, strides=(1,))
        cells = windows[start]
        codes = characters(cells)
        if length.min(initial=size) < size:
            codes *= _KEEP_FIRST[:, :size].take(np.minimum(length, size), axis=0)
        text = np.frombuffer(self._text, np.uint8)
        last = text.take(start + length - 1)
        if self._padded or (codes[:, 0] == _SPACE).any() or (last == _SPACE).any():
            cells = np.strings.strip(cells, b" \t\"'")
        for row in np.flatnonzero(length > size):
            whole = self._text[start[row] : start[row] + length[row]].strip(b" \t\"'")
            cells[row] = whole if len(whole) <= size else whole[: size - 3] + b"..."
        return cells

    def _extent(self, index: int) -> tuple[Ints, Ints]:
        """Where each line's cell starts, and its length."""
        if index < (width := self.width.min()) == self.width.max():
            start = self._bounds[index:-1:width] + 1
            return start, self._bounds[index + 1 :: width] - start
        cell = self._first_cell + np.minimum(index, self.width - 1)
        start = self._bounds[cell] + 1
        return start, np.where(index < self.width, self._bounds[cell + 1] - start, 0)

    def starting_with(self, mark: bytes) -> Mask:
        return np.frombuffer(self._text, np.uint8)[self._bounds[self._first_cell] + 1] == mark[0]

    def empty(self) -> Mask:
        """The lines with nothing but separators."""
        length = self._bounds[self._first_cell + self.width] - self._bounds[self._first_cell]
        return length == self.width

    def text(self, row: int) -> str:
        first = self._first_cell[row]
        line = self._text[self._bounds[first] + 1 : self._bounds[first + self.width[row]]]
        return line.decode(errors="replace")

    def lines(self) -> list[bytes]:
        return self._text.split(b"\n")[:-1]

    def cells(self, row: int) -> list[str]:
        line = self.text(row)
        if '"' not in line and "'" not in line:
            return list(map(str.strip, line.split(self._delimiter)))
        first = self._first_cell[row]
        bounds = self._bounds[first : first + self.width[row] + 1].tolist()
        return [
            _unquoted(self._text[before + 1 : end].decode(errors="replace").strip())
            for before, end in pairwise(bounds)
        ]


def characters(cells: Cells) -> NDArray[np.uint8]:
    """The same memory as a row of byte codes for each cell; zeros follow its end."""
    return cells.view(np.uint8).reshape(len(cells), cells.itemsize)


def blocks_of(document: Document, delimiter: str, from_line: int = 1) -> Iterator[Block]:
    line, numbers = 1, document.line_numbers
    if numbers is not None:
        from_line = int(np.searchsorted(numbers, from_line)) + 1
    for text in document.blocks():
        if line < from_line:
            *skipped, text = text.split(b"\n", from_line - line)
            line += len(skipped)
        if text:
            block = Block(text, delimiter, line)
            line += len(block.line)
            if numbers is not None:
                block.line = numbers[block.line - 1]
            yield block


def split_lines(lines: list[str], delimiter: str) -> list[list[str]]:
    """The cells of a few lines, one list for each."""
    if not lines:
        return []
    block = Block("".join(f"{line}\n" for line in lines).encode(), delimiter, 1)
    return [block.cells(row) for row in range(len(lines))]


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'":
        return cell[1:-1].replace('""', '"').strip()
    return cell


def _inside_quotes(codes: NDArray[np.uint8], ends: Ints) -> Mask:
    """Which separators are quoted text. A line with an unpaired quote has none."""
    quotes_before = np.searchsorted(np.flatnonzero(codes == _QUOTE), ends)
    line_end = codes[ends] == _LINE_FEED
    line = np.cumsum(line_end) - line_end
    by_line = np.concatenate([[0], quotes_before[line_end]])
    paired = np.diff(by_line) % 2 == 0
    return ((quotes_before - by_line[line]) % 2 == 1) & paired[line]


def _join_broken_cells(text: bytes, delimiter: str) -> bytes:
    """Put a quoted cell with line breaks on one line. Empty lines keep the numbering."""
    codes = np.frombuffer(text, np.uint8)
    quotes = np.searchsorted(np.flatnonzero(codes == _QUOTE), np.flatnonzero(codes == _LINE_FEED))
    unpaired = np.flatnonzero(np.diff(quotes, prepend=0) % 2).tolist()
    if len(unpaired) < 2:
        return text
    lines = text.split(b"\n")
    separator = re.escape(delimiter.encode())
    opens = re.compile(rb'(?:^|%s)"(?:[^"]|"")*$' % separator)
    closes = re.compile(rb'(?:[^"]|"")*"(?:$|%s)' % separator)
    while len(unpaired) > 1:
        first, last = unpaired.pop(0), unpaired[0]
        near = last - first < _MAX_LINES_IN_CELL
        if near and opens.search(lines[first]) and closes.match(lines[last]):
            joined = b" ".join(lines[first : last + 1])
            lines[first : last + 1] = [joined] + [b""] * (last - first)
            unpaired.pop(0)
    return b"\n".join(lines)


def _single_blanks(text: bytes) -> bytes:
    codes = np.frombuffer(text.replace(b"\t", b" "), np.uint8)
    previous = np.concatenate([[_LINE_FEED], codes[:-1]])
    repeated = (codes == _SPACE) & ((previous == _SPACE) | (previous == _LINE_FEED))
    return codes[~repeated].tobytes().replace(b" \n", b"\n")
