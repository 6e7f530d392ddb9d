"""Read a source's files on trial, asking for whatever the readers find open."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.guess_missing import missing_codes
from heliocheck.adding.request import Request
from heliocheck.arrays import Floats
from heliocheck.readers.files.document import OpenSetting
from heliocheck.readers.rows import FileRows
from heliocheck.readers.source import chosen_documents, plan_of, source_rows
from heliocheck.readers.tables.cells import Block
from heliocheck.readers.tables.numbers import number_in, parse_numbers
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.scan import scan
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
    extras = {str(index): partial(_numbers, index, source.missing) for index in range(width)}
    most_rows = max(_MOST_CELLS // width, _FEWEST_ROWS)
    rows = scan(replace(plan, extras=extras), source, most_rows)
    numbers = {int(index): values for index, values in rows.extras.items()}
    for values in numbers.values():
        values[
            np.isin(
                values, [*missing_codes([values]), *filter(None, map(number_in, source.missing))]
            )
        ] = np.nan
    return Excerpt(
        plan, replace(rows, format=draft.format.name), numbers, len(rows.line) < most_rows
    )


def _numbers(index: int, missing: tuple[str, ...], block: Block) -> Floats:
    cells = block.column(index)
    # Columns of words and stamps would be read cell by cell, to no end.
    if parse_numbers(cells[:: len(cells) // 50 + 1].copy(), missing).unreadable.mean() > 0.8:
        return np.full(len(cells), np.nan)
    return parse_numbers(cells, missing, "h").values


def _answering(draft: Draft, request: Request, read: Callable[[], Read]) -> Read:
    while True:
        try:
            return read()
        except OpenSetting as error:
            answer = request.ask_after(error)
            section, _, key = error.key.rpartition(".")
            if key == "column":
                draft.set_time(key, [name.strip() for name in answer.split(",")], GIVEN)
            else:
                (draft.set_time if section else draft.set_option)(key, answer, GIVEN)
