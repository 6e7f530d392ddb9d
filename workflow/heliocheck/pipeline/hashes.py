"""Hashes of files and code. Snakemake's own checks miss imported code and back-dated files."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import heliocheck
from heliocheck import atomic


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:16]


@cache
def code_digest(package: str) -> str:
    """Of one of heliocheck's packages; with "heliocheck", of the modules beside them."""
    top = Path(heliocheck.__file__).parent
    if package == "heliocheck":
        return digest([(path.name, _sha256(path)) for path in sorted(top.glob("*.py"))])
    return _content(top / package)


def touches(path: Path) -> str:
    """Differs after any write to a file, or below a folder.

    It includes the change time, which unlike the modification time cannot be set back.
    """
    found = _files_below(path) if path.is_dir() else [("", str(path))] * path.exists()
    stats = ((name, os.stat(file)) for name, file in found)  # noqa: PTH116
    return digest([(name, s.st_size, s.st_mtime_ns, s.st_ctime_ns, s.st_ino) for name, s in stats])


def _files_below(folder: Path | str, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Relative name and path, as text: a network's report has tens of thousands of files."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith(".") or entry.name == "__pycache__":
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _files_below(entry.path, f"{prefix}{entry.name}/")
        else:
            yield prefix + entry.name, entry.path


def _content(path: Path) -> str:
    if path.is_dir():
        return digest([(name, _sha256(Path(file))) for name, file in _files_below(path)])
    return _sha256(path)


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class FileHashes:
    """The hashes of files and folders, remembered between runs while they are untouched."""

    def __init__(self, memory: Path) -> None:
        self._memory, self._learnt = memory, False
        try:
            self._known = dict(json.loads(memory.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            self._known = {}

    def of(self, path: Path) -> str:
        """For a file, its SHA-256. Empty if it is absent or cannot be read."""
        try:
            return self._of(path)
        except OSError:
            return ""

    def _of(self, path: Path) -> str:
        state = touches(path)
        known_state, _, content = str(self._known.get(str(path))).partition(" ")
        if known_state != digest(state, content):  # so a damaged memory is not believed
            content = _content(path)
            self._known[str(path)], self._learnt = f"{digest(state, content)} {content}", True
        return content

    def remember(self) -> None:
        # Only a shortcut: a full disk or a second writer must not make anything fail.
        if self._learnt and self._memory.parent.is_dir():
            kept = {name: known for name, known in self._known.items() if os.path.lexists(name)}
            with contextlib.suppress(OSError):
                atomic.write_text(self._memory, json.dumps(kept))
