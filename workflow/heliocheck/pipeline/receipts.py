"""Receipts: what a job really used, what it wrote, and how it went.

Snakemake's own metadata say what a job was meant to use, are written for failed jobs too, and do
not notice a damaged output. So each job writes a receipt as its last output.
"""

import json
import os
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from heliocheck import atomic
from heliocheck.pipeline.hashes import FileHashes, digest

# By name, each setting, file, package of code and library that a result was made from, with the
# ids of the receipts before it. `Plan.value_of` says what each name stands for.
Basis = dict[str, str]


@dataclass(frozen=True)
class Receipt:
    basis: Basis
    # `failed` stands until the basis changes. `crashed` may have a cause outside the basis, and
    # `overtaken` means that an input changed under the job; both are tried again.
    status: Literal["ok", "failed", "crashed", "overtaken"] = "ok"
    message: str = ""  # why it is not ok; or, if it is, why a page could not be drawn
    outputs: dict[str, str] = field(default_factory=dict)  # hashes, by path from the receipt
    notes: dict[str, Any] = field(default_factory=dict)
    id: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def is_complete(self) -> bool:
        return self.status == "ok" and not self.message

    @property
    def is_final(self) -> bool:
        """Whether running the job again on the same basis would change nothing."""
        return self.is_complete or self.status == "failed"

    def damaged(self, path: Path, hashes: FileHashes) -> list[str]:
        """The outputs that are no longer as they were written. `path` is the receipt's own."""
        return [
            name
            for name, content in self.outputs.items()
            if hashes.of(Path(os.path.normpath(path.parent / name))) != content
        ]


def write_receipt(
    path: Path, receipt: Receipt, outputs: Iterable[Path], hashes: FileHashes
) -> None:
    written = {os.path.relpath(file, path.parent): hashes.of(file) for file in outputs}
    fields = vars(receipt) | {"outputs": written}
    atomic.write_text(path, json.dumps(fields | {"checksum": digest(fields)}, indent=1))


def read_receipt(path: Path) -> Receipt | None:
    """None if it is absent or damaged."""
    try:
        fields = dict(json.loads(path.read_text(encoding="utf-8")))
        return Receipt(**fields) if fields.pop("checksum", None) == digest(fields) else None
    except (OSError, ValueError, TypeError):
        return None
