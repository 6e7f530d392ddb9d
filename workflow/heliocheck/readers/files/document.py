"""One table's worth of text, whatever file, archive or workbook it came from."""

import codecs
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import IO

from heliocheck.arrays import Ints
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import limits
from heliocheck.readers.files.encoding import detect_encoding

BLOCK_BYTES = 1 << 20  # a block's working arrays then stay in the processor's cache
HEAD_LINES = 1000
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)
_SUFFIXES = re.compile(r"(\.[A-Za-z][A-Za-z\d]{1,6})+$")


class OtherTable(HeliocheckError):
    """Not the table that the source describes. In an archive or workbook it is passed over."""


class OpenSetting(HeliocheckError):
    """The file leaves a key of its source open. `heliocheck add` asks for it."""

    key = ""  # as in station.yaml, such as time.order


@dataclass(frozen=True)
class Document:
    path: Path
    open: Callable[[], IO[bytes]]
    member: str | None = None
    encoding: str | None = None  # None: detect it
    delimiter: str | None = None  # known for sheets and Parquet, whose numbers are typed too
    # Where the text is one station's part of a file, the number that each line has there.
    line_numbers: Ints | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{self.path} ({self.member})" if self.member else str(self.path)

    def error(
        self, problem: str, line: int | None = None, kind: type[HeliocheckError] = HeliocheckError
    ) -> HeliocheckError:
        return kind(f"{self}{f', line {line}' if line else ''}: {problem}")

    def needs(self, key: str, problem: str, line: int | None = None) -> OpenSetting:
        error = OpenSetting(str(self.error(problem, line)))
        error.key = key
        return error

    @property
    def names(self) -> list[str]:
        """The sheet's or member's name, then the file's, without folders and suffixes."""
        names = [(self.member or "").rpartition("/")[2], self.path.name]
        return [_SUFFIXES.sub("", _as_text(name)) for name in names if name]

    def rewritten(self, text: bytes, delimiter: str | None) -> "Document":
        """The same file in another layout, which keeps its line numbers."""
        return replace(self, open=lambda: io.BytesIO(text), encoding="utf-8", delimiter=delimiter)

    @cached_property
    def head(self) -> list[str]:
        """The first lines; `head[0]` is line 1."""
        first = next(self.blocks(), b"")
        return [line.decode(errors="replace") for line in first.split(b"\n", HEAD_LINES)[:-1]]

    def text(self) -> str:
        return b"".join(self.blocks()).decode(errors="replace")

    def blocks(self) -> Iterator[bytes]:
        """Whole lines in UTF-8, each ended by a line feed, without NUL padding."""
        rest = b""
        for chunk in self._utf8_chunks():
            text = rest + chunk
            held = b"\r" * min(len(text) - len(text.rstrip(b"\r")), 2)  # its line feed may follow
            text = _plain_lines(text[: len(text) - len(held)])
            cut = text.rfind(b"\n") + 1 if len(chunk) > BLOCK_BYTES // 8 else 0
            rest = text[cut:] + held
            if len(text) - text.rfind(b"\n") > limits.MAX_LINE_BYTES:
                raise self.error(
                    f"a line is longer than the limit of {limits.MAX_LINE_BYTES:,} bytes. "
                    "Is this a table of measurements?"
                )
            if cut:
                yield text[:cut]
        if rest:
            yield _plain_lines(rest).removesuffix(b"\n") + b"\n"

    def _utf8_chunks(self) -> Iterator[bytes]:
        decoder = None
        for chunk in self._chunks():
            if decoder is None:
                encoding = self.encoding or detect_encoding(chunk)
                decoder = codecs.getincrementaldecoder(encoding)("replace")
                wide = codecs.lookup(encoding).name.startswith(("utf-16", "utf-32"))
            if not wide and chunk.isascii() and not decoder.getstate()[0]:
                yield chunk
                continue
            try:
                yield decoder.decode(chunk).replace("\ufeff", "").encode(errors="replace")
            except UnicodeError:
                raise self.error(f"not {encoding} text. Correct `encoding`.") from None

    def _chunks(self) -> Iterator[bytes]:
        total = 0
        try:
            packed = self.path.stat().st_size
            by_ratio = max(packed * limits.MAX_PACKING_RATIO, limits.ANY_PACKING_BYTES)
            allowed = min(limits.MAX_FILE_BYTES, by_ratio)
            with self.open() as file:
                while chunk := file.read(BLOCK_BYTES):
                    total += len(chunk)
                    if total > allowed:
                        raise self.error(
                            f"unpacks to more than {allowed:,} bytes, the limit for a file of "
                            "its size. Unpack it yourself, and split it if need be."
                        )
                    yield chunk
        except DAMAGE as error:
            raise self.error(unreadable(error)) from None


def _as_text(name: str) -> str:
    """Put ? for each byte that is not UTF-8, as the digits of an escape could pass for a year."""
    return name.encode(errors="replace").decode()


def unreadable(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"cannot be read ({error.strerror}). Check its name and permissions."
    return f"is damaged or cut short ({str(error)[:200]}). Download or save it again."


def _plain_lines(text: bytes) -> bytes:
    for filler in (b"\0", b"\x1a"):  # logger padding, and the end-of-file mark of DOS
        if filler in text:
            text = text.replace(filler, b"")
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text
