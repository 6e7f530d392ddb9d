"""What a format tells the scanner about one file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from heliocheck.arrays import Mask
from heliocheck.channels import Quantity, quantity_of
from heliocheck.readers.files.document import OtherTable
from heliocheck.readers.tables.cells import Block, Cells
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.times.time_columns import StampColumns
from heliocheck.settings.source import Source, TimeColumns
from heliocheck.unit_names import standard_unit_name


@dataclass(frozen=True)
class Field:
    """Where a channel stands in a table."""

    index: int
    unit: str
    computed_from: str | None = None
    missing: tuple[str, ...] = ()  # the format's own codes
    unusable: Callable[[Block], Mask] | None = None  # reads the provider's flags
    cells: Callable[[Block, int], Cells] = Block.column  # replaced where cells carry signs


@dataclass(frozen=True)
class ScanPlan:
    header: Header
    time: TimeColumns
    stamps: StampColumns
    fields: dict[str, Field]
    station_columns: Sequence[int] = ()  # number and name, where rows of stations may be mixed
    station_names: Mapping[str, str] = field(default_factory=dict)  # by number, from a legend
    extras: Mapping[str, Callable[[Block], np.ndarray]] = field(default_factory=dict)


def with_user_time(source: Source, **conventions: str | None) -> TimeColumns:
    """The format's conventions, except where station.yaml says otherwise."""
    open_keys = {key: value for key, value in conventions.items() if not getattr(source.time, key)}
    return source.time.model_copy(update=open_keys)


def choose_fields(
    header: Header,
    source: Source,
    standard: dict[str, Field] | None = None,
    field_at: Callable[[int, str], Field] = Field,
) -> dict[str, Field]:
    """The channels that station.yaml names, or else the format's `standard` ones.

    A column that this file lacks is left out: instruments come and go between files.
    """
    standard = standard or {}
    if not source.channels:
        if not standard:
            raise header.document.error(
                "has no column of sunshine or radiation that is known by its name. Export one, "
                "or name it under `channels` (--channel with `heliocheck add`).",
                kind=OtherTable,
            )
        return standard
    by_index = {known.index: known for known in standard.values()}
    fields = {}
    for channel, given in source.channels.items():
        if not header.has(given.column):
            continue
        index = header.find(given.column)
        known = by_index.get(index)
        spelling = given.unit or (known.unit if known else stated_unit(header, index, channel))
        unit = standard_unit_name(channel, spelling or "")
        if unit is None and quantity_of(channel) is not Quantity.RATIO:
            raise header.document.error(
                f"the header gives no unit for '{given.column}'. Add `unit` to channel {channel}."
            )
        known = known or field_at(index, unit or "1")
        computed_from = given.computed_from or known.computed_from
        fields[channel] = replace(known, unit=unit or "1", computed_from=computed_from)
    if not fields:
        header.find(next(iter(source.channels.values())).column)
    return fields


def fields_named(
    header: Header,
    known: Mapping[str, tuple[str, str]],
    field_at: Callable[[int, str], Field] = Field,
) -> dict[str, Field]:
    """The fields of a format whose column names fix channel and unit. The first name wins."""
    fields: dict[str, Field] = {}
    for name, (channel, unit) in known.items():
        if header.has(name) and channel not in fields:
            fields[channel] = field_at(header.find(name), unit)
    return fields
