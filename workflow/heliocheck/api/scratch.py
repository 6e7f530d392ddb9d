"""Temporary files that last as long as something refers to them, in whichever process that is."""

import io
import multiprocessing
import os
import shutil
import tempfile
import weakref
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self


class Scratch:
    """A temporary folder. TemporaryDirectory would warn when it is collected, its ordinary end."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="heliocheck-")).absolute()
        self.remove = weakref.finalize(self, _remove, self.folder, os.getpid())


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked worker must not take it from its parent
        shutil.rmtree(folder, ignore_errors=True)


class PortableFolder:
    """A temporary folder that no longer changes, and whose pickle carries its files.

    A pool may end its workers without letting them tidy up. So in a worker the files wait in
    memory, as a zip archive, and are on disk only while they are being read.
    """

    def __init__(self, files: Scratch | bytes) -> None:
        if isinstance(files, Scratch) and _in_a_worker():
            scratch, files = files, _packed(files.folder)
            scratch.remove()
        self._files = files

    @contextmanager
    def opened(self) -> Iterator[Path]:
        """Yield the folder, which is sure to exist only within the block."""
        files = self._files
        scratch = _unpacked(files) if isinstance(files, bytes) else files
        if not _in_a_worker():
            self._files = scratch
        try:
            yield scratch.folder
        finally:
            if _in_a_worker() and scratch is not files:
                scratch.remove()

    def __reduce__(self) -> tuple[type[Self], tuple[bytes]]:
        files = self._files
        return type(self), (files if isinstance(files, bytes) else _packed(files.folder),)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self  # nothing writes to the files, so copies can share them


def _in_a_worker() -> bool:
    return multiprocessing.parent_process() is not None


def _packed(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder))
    return content.getvalue()


def _unpacked(content: bytes) -> Scratch:
    scratch = Scratch()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        archive.extractall(scratch.folder)
    return scratch
