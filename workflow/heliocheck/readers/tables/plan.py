"""What a format tells the scanner about one file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from heliocheck.channels import PLANE_PREFIX
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.flags import FlagColumn
from heliocheck.readers.tables.header import Header
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source, TimeColumns
from heliocheck.settings.station import Plane


@dataclass(frozen=True)
class Field:
    """Where a channel stands in a table."""

    index: int
    unit: str
    computed_from: str | None = None
    missing: tuple[str, ...] = ()  # the format's own codes
    flag: FlagColumn | None = None
    count: tuple[str, int] | None = None  # one of COUNT_KEYS, and its column
    running_total: str | None = None
    computed_since: date | None = None
    cells: Callable[[Block, int], Cells] = Block.column  # replaced where cells carry signs

    @property
    def columns(self) -> list[int]:
        found = (
            self.index,
            self.flag.index if self.flag else None,
            self.count[1] if self.count else None,
        )
        return [index for index in found if index is not None]


FieldAt = Callable[[int, str], Field]  # from a column and its unit


@dataclass(frozen=True)
class ScanPlan:
    header: Header
    time: TimeColumns
    stamps: StampColumns
    # The columns that the format knows, best first. A tilted one's channel is PLANE_PREFIX.
    known: Sequence[tuple[str, Field]] = ()
    field_at: FieldAt = Field  # gives any other column the format's codes and flags
    station_columns: Sequence[int] = ()  # number and name, where rows of stations may be mixed
    any_labels: bool = False  # those columns are just the table's columns of words
    station_names: Mapping[str, str] = field(default_factory=dict)  # by number, from a legend
    site: StatedSite | None = None  # where the format states it in its own way
    cell_km: float = 0.0  # how far a product's grid may put that place from the one asked for
    planes: Mapping[str, Plane] = field(default_factory=dict)  # that the file states
    ends: StampColumns | None = None  # of each row's last day
    extras: Mapping[str, Callable[[Block], np.ndarray]] = field(default_factory=dict)
    aside: Mapping[int, str] = field(default_factory=dict)  # why a column is of no use
    footer: str | None = None  # a line that closes the data
    read: "Callable[[ScanPlan, Source], FileRows] | None" = None  # where a scan is not all
    fields: dict[str, Field] = field(default_factory=dict)  # those chosen, by channel

    @property
    def standard(self) -> dict[str, Field]:
        """What is read unless station.yaml names the channels."""
        fields: dict[str, Field] = {}
        for channel, known in self.known:
            if channel != PLANE_PREFIX:
                fields.setdefault(channel, known)
        return fields


def with_user_time(source: Source, **conventions: str | bool | None) -> TimeColumns:
    """The format's conventions, except where station.yaml says otherwise."""
    open_keys = {key: value for key, value in conventions.items() if not getattr(source.time, key)}
    return source.time.model_copy(update=open_keys)


def columns_named(
    header: Header, names: Mapping[str, tuple[str, str]], field_at: FieldAt = Field
) -> list[tuple[str, Field]]:
    """The known columns of a format whose names fix channel and unit."""
    return [
        (channel, field_at(header.find(name), unit))
        for name, (channel, unit) in names.items()
        if header.has(name)
    ]
