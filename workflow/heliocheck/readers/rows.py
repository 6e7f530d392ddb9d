"""A file's rows, with their stamps as written."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.readers.files.document import Document
from heliocheck.readers.reading import Column, Rejection
from heliocheck.settings.source import TimeColumns

if TYPE_CHECKING:
    from heliocheck.readers.tables.plan import ScanPlan


@dataclass(frozen=True)
class FileRows:
    """What a format's reader returns. The source's other files may still be needed for the step."""

    document: Document
    time: TimeColumns  # the format's own conventions, with the user's on top
    line: Ints
    wall_s: Ints  # seconds since 1970 on the file's own clock
    columns: dict[str, Column]
    offset_min: np.ndarray | None = None  # where stamps state it; NO_OFFSET where one does not
    is_month: Mask | None = None  # given for plain dates only: the rows that name no day
    last_day: Ints | None = None  # for plain dates, where the file states each period's end
    length_s: Ints | None = None  # where the file states how long before its stamp each row began
    extras: dict[str, Floats] = field(default_factory=dict)  # for the format's own use
    rejections: list[Rejection] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    format: str = ""
    product: str | None = None
    plan: "ScanPlan | None" = None  # how the table was read
    outer_cells: tuple[list[str], ...] = ()  # of the station's first and last row
    self_contained: bool = True  # as in Reading

    def rejecting(self, wrong: Mask, reason: str) -> "FileRows":
        stamps = self.wall_s[wrong].view("datetime64[s]")
        lost = [
            Rejection(int(line), reason, str(stamp))
            for line, stamp in zip(self.line[wrong], stamps, strict=True)
        ]
        return replace(self.keeping(~wrong), rejections=self.rejections + lost)

    def keeping(self, keep: Mask) -> "FileRows":
        if keep.all():
            return self
        columns = {
            channel: replace(column, **_arrays(column, keep))
            for channel, column in self.columns.items()
        }
        extras = {name: values[keep] for name, values in self.extras.items()}
        return replace(self, columns=columns, extras=extras, **_arrays(self, keep))


def interleaved(parts: list[FileRows]) -> FileRows:
    """The rows of a grid's columns, line by line."""
    by_line = np.argsort(np.concatenate([rows.line for rows in parts]), kind="stable")

    def joined(holders: list[Any]) -> dict[str, Any]:
        return {
            name: np.concatenate([getattr(holder, name) for holder in holders])[by_line]
            for name in _arrays(holders[0], slice(0))
        }

    columns = {}
    for channel, first in parts[0].columns.items():
        own = [rows.columns[channel] for rows in parts]
        signs = sum((column.signs for column in own), Counter[str]())
        columns[channel] = replace(first, signs=signs, **joined(own))
    return replace(
        parts[0],
        columns=columns,
        rejections=list(dict.fromkeys(lost for rows in parts for lost in rows.rejections)),
        notes=list(dict.fromkeys(note for rows in parts for note in rows.notes)),
        **joined(parts),
    )


def _arrays(holder: object, keep: Mask | slice) -> dict[str, Any]:
    arrays = vars(holder).items()
    return {name: value[keep] for name, value in arrays if isinstance(value, np.ndarray)}
