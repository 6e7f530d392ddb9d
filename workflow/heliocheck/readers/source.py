"""Read all the files of one source."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

import numpy as np

from heliocheck.errors import HeliocheckError
from heliocheck.readers.amounts import own_amounts
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.files.document import Document, OpenSetting, OtherTable
from heliocheck.readers.files.parts import own_parts
from heliocheck.readers.reading import Reading
from heliocheck.readers.registry import Format, format_of, product_in
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.fields import choose_fields
from heliocheck.readers.tables.names import folded
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.placing import place
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.readers.times.typical_year import undated_if_typical
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_NEIGHBOURS = 8  # files on either side that may tell a short file's step
_ENOUGH_ROWS = 48


def read_source(
    source: Source, paths: Sequence[Path], station: Station, seen: Iterable[str] = ()
) -> Iterator[Reading]:
    """One Reading for each file, archive member or sheet, in order.

    The channels `seen` in other files of the source may be absent from all of these.
    """
    return own_amounts(place_all(source_rows(source, paths, station, seen), station), station)


def place_all(files: Iterable[FileRows], station: Station) -> Iterator[Reading]:
    earlier: deque[FileRows] = deque(maxlen=_NEIGHBOURS)
    waiting: deque[FileRows] = deque()

    def release() -> Reading:
        rows = waiting.popleft()
        neighbours: list[FileRows] = []
        if not _shows_its_step(rows):
            rows, neighbours = replace(rows, self_contained=False), [*earlier, *map(_ends, waiting)]
        earlier.append(_ends(rows))
        return place(rows, station, neighbours)

    for rows in files:
        waiting.append(rows)
        settled = _shows_its_step(rows)
        del rows  # a large file's stamps must not outlive its reading
        while waiting and (settled or len(waiting) > _NEIGHBOURS):
            yield release()
    while waiting:
        yield release()


def _shows_its_step(rows: FileRows) -> bool:
    if rows.time.step or len(rows.line) > _ENOUGH_ROWS:
        return True
    distance = np.diff(np.unique(rows.wall_s))
    return len(distance) >= 4 and bool(np.median(distance) <= 1.15 * distance.min())


def _ends(rows: FileRows) -> FileRows:
    keep = np.zeros(len(rows.line), bool)
    keep[:_ENOUGH_ROWS] = keep[-_ENOUGH_ROWS:] = True
    return rows.keeping(keep)


def source_rows(
    source: Source, paths: Sequence[Path], station: Station, seen: Iterable[str] = ()
) -> Iterator[FileRows]:
    """Each table's rows, with stamps as written."""
    reader = _Reader(source, paths, station)
    for channel in seen:
        reader.unseen.pop(channel, None)
    for path in paths:
        yield from reader.read_file(path)
    reader.check_channels()


def chosen_documents(path: Path, source: Source) -> Iterator[Document]:
    """The file's documents, or only the part, sheet or member that the source names."""
    found = False
    others: list[str] = []
    for document in own_parts(path, source.station) or documents_in(path, source.encoding):
        member = document.member or ""
        name = PurePosixPath(member).name
        if source.sheet and name and folded(source.sheet) not in (folded(name), folded(member)):
            others.append(name)
        else:
            found = True
            yield document
    if not found:
        names = ", ".join(others[:30])
        problem = f"has no sheet '{source.sheet}'. Choose from: {names}" if names else "is empty"
        raise HeliocheckError(f"{path}: {problem}.")


def plan_of(document: Document, source: Source, station: Station) -> tuple[Format, ScanPlan]:
    """The document's format and plan, with no fields chosen yet."""
    entry = format_of(document, source.format)
    plan = entry.plan(document, source, station)
    header, named = plan.header, source.time.column
    if entry.header is None and named and all(map(header.has, named)):
        plan = replace(plan, stamps=stamp_columns(header, [*map(header.find, named)], plan.time))
    return entry, plan


class _Reader:
    def __init__(self, source: Source, paths: Sequence[Path], station: Station) -> None:
        self.source, self.paths, self.station = source, paths, station
        self.date_order: str | None = None
        self.unseen = dict(source.channels)

    def read_file(self, path: Path) -> Iterator[FileRows]:
        """The last table waits for the notes on any members that are passed over after it."""
        held: list[FileRows] = []
        passed_over: list[tuple[Document, OtherTable]] = []
        for document in chosen_documents(path, self.source):
            try:
                held.append(self._read(document))
            except OtherTable as error:
                passed_over.append((document, error))
            if len(held) > 1:
                yield held.pop(0)
        if not held:
            raise passed_over[0][1]
        if passed_over:
            names = ", ".join(str(document.member) for document, _ in passed_over[:30])
            held[0].notes.append(f"Passed over, as they lack the source's columns: {names}.")
        yield held.pop()

    def _read(self, document: Document) -> FileRows:
        try:
            rows = self._read_as(document, self.source)
        except OpenSetting as error:
            if error.key != "time.order":
                raise
            order = self.date_order or self._order_in_other_files()
            if order is None:
                raise
            time = self.source.time.model_copy(update={"order": order})
            rows = self._read_as(document, self.source.model_copy(update={"time": time}))
            rows = replace(rows, self_contained=False)
        self.date_order = rows.time.order or self.date_order
        for channel, given in self.source.channels.items():
            if channel in rows.columns:
                self.unseen.pop(channel, None)
            else:
                rows.notes.append(f"This file has no column '{given.column}' for {channel}.")
        return rows

    def _read_as(self, document: Document, source: Source) -> FileRows:
        entry, plan = plan_of(document, source, self.station)
        plan = replace(plan, fields=choose_fields(plan, source))
        product = source.product or product_in(document, entry)
        if source.time.typical_year and not product:
            raise document.error("a typical year is no measurement. Give its source a `product`.")
        rows = replace((plan.read or scan)(plan, source), format=entry.name, product=product)
        if product and not source.product:
            rows.notes.append(f"This is no measurement, and is read as the product {product}.")
        return undated_if_typical(rows) if product else rows

    def _order_in_other_files(self) -> str | None:
        for path in self.paths:
            for document in chosen_documents(path, self.source):
                try:
                    if order := self._read_as(document, self.source).time.order:
                        return order
                except (OpenSetting, OtherTable):
                    continue
        return None

    def check_channels(self) -> None:
        """A column that no file has is a mistake. Asking for it alone raises the right error."""
        if self.unseen and self.paths:
            alone = self.source.model_copy(update={"channels": self.unseen})
            next(_Reader(alone, self.paths, self.station).read_file(self.paths[0]))
