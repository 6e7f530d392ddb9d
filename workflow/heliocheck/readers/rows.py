"""A file's rows, with their stamps as written."""

from dataclasses import dataclass, field, replace

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.readers.files.document import Document
from heliocheck.readers.reading import Column, Rejection
from heliocheck.settings.source import TimeColumns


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
    extras: dict[str, Floats] = field(default_factory=dict)  # for the format's own use
    rejections: list[Rejection] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    format: str = ""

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
        arrays = {
            name: value[keep] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        columns = {
            channel: replace(
                column,
                values=column.values[keep],
                unusable=None if column.unusable is None else column.unusable[keep],
            )
            for channel, column in self.columns.items()
        }
        extras = {name: values[keep] for name, values in self.extras.items()}
        return replace(self, columns=columns, extras=extras, **arrays)  # type: ignore[arg-type]
