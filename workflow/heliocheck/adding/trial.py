"""Read a source's files on trial, asking for whatever the readers find open."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import TypeVar

import numpy as np

from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.guess_missing import missing_codes
from heliocheck.adding.request import Request
from heliocheck.adding.site import station_of
from heliocheck.arrays import Floats
from heliocheck.readers.files.document import OpenSetting, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.source import chosen_documents, plan_of, source_rows
from heliocheck.readers.tables.cells import Block
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.tables.several_stations import OneHasValues
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

Read = TypeVar("Read")
_MOST_CELLS = 3_000_000
_FEWEST_ROWS = 20_000  # two weeks of minutes


def read_rows(draft: Draft, station: Station, request: Request) -> list[FileRows]:
    """The rows as written."""
    return _answering(
        draft, request, lambda: list(source_rows(draft.source(), draft.paths, station))
    )


def read_excerpt(
    draft: Draft, station: Station, request: Request, like: FileRows | None = None
) -> Excerpt:
    """Of the draft's first table, or of the one that gave the rows `like`."""
    document = like.document if like else draft.header.document
    if str(document) in draft.excerpts:
        return draft.excerpts[str(document)]

    def read() -> Excerpt:
        # Any channel will do to get a table's plan.
        stand_in = {"ghi": ChannelDraft("#1", "")} if draft.format.header else {}
        channels = draft.channels or stand_in
        source = replace(draft, channels=channels, writes_channels=bool(stand_in)).source()
        if like and like.time.order:
            source = source.model_copy(
                update={"time": source.time.model_copy(update={"order": like.time.order})}
            )
        for own in chosen_documents(document.path, source):
            if own.member == document.member:
                return _excerpt(plan_of(own, source, station)[1], source, draft)
        raise document.error("changed while it was read. Try again.")

    excerpt = draft.excerpts[str(document)] = _answering(draft, request, read)
    return excerpt


def _excerpt(plan: ScanPlan, source: Source, draft: Draft) -> Excerpt:
    width = len(plan.header.names)
    of_block = lru_cache(1)(partial(_numbers, width, source.missing))

    def column(index: int, block: Block) -> Floats:
        return of_block(block)[index]

    extras = {str(index): partial(column, index) for index in range(width)}
    most_rows = max(_MOST_CELLS // width, _FEWEST_ROWS)
    rows = scan(replace(plan, extras=extras), source, most_rows)
    numbers = {int(index): values for index, values in rows.extras.items()}
    declared = list(filter(None, map(number_in, source.missing)))
    for values in numbers.values():
        if codes := [*missing_codes([values]), *declared]:
            values[np.isin(values, codes)] = np.nan
    return Excerpt(
        plan, replace(rows, format=draft.format.name), numbers, len(rows.line) < most_rows
    )


def _numbers(width: int, missing: tuple[str, ...], block: Block) -> Floats:
    """A row of numbers for each column. Columns are parsed together, as a call costs the most."""
    numbers = np.full((width, len(block.line)), np.nan)
    columns = [block.column(index) for index in range(width)]
    by_size: dict[int, list[int]] = defaultdict(list)
    for index, cells in enumerate(columns):
        by_size[cells.itemsize].append(index)
    for indexes in map(np.array, by_size.values()):
        table = np.stack([columns[index] for index in indexes])
        # Columns of words and stamps would be read cell by cell, to no end.
        probes = table[:, :: len(block.line) // 50 + 1]
        unreadable = parse_numbers(probes.flatten(), missing).unreadable.reshape(probes.shape)
        numeric = unreadable.mean(axis=1) <= 0.8
        if numeric.any():
            values = parse_numbers(table[numeric].ravel(), missing, "h").values
            numbers[indexes[numeric]] = values.reshape(-1, len(block.line))
    return numbers


def _answering(draft: Draft, request: Request, read: Callable[[], Read]) -> Read:
    while True:
        try:
            return read()
        except OpenSetting as error:
            if isinstance(error, OneHasValues) and _no_other_has_values(draft, error, request):
                draft.set_option("station", error.station, "the only one that has values")
                continue
            answer = request.ask_after(error)
            section, _, key = error.key.rpartition(".")
            if key == "column":
                draft.set_time(key, [name.strip() for name in answer.split(",")], GIVEN)
            else:
                (draft.set_time if section else draft.set_option)(key, answer, GIVEN)


def _no_other_has_values(draft: Draft, error: OneHasValues, request: Request) -> bool:
    """Whether all the source's tables of several stations leave the same one."""
    source, station = draft.source(), station_of(request, request.utc_offset or 0)
    if source.station == error.station:
        return False
    for path in draft.paths:
        for document in chosen_documents(path, source):
            one_table = source.model_copy(update={"sheet": document.member})
            try:
                list(source_rows(one_table, [path], station))
            except OneHasValues as other:
                if other.station != error.station:
                    return False
            except OpenSetting:
                return False
            except OtherTable:
                continue
    return True
