"""Which stations a provider's files hold, and where."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from heliocheck.adding.network.site_list import SiteList
from heliocheck.adding.request import Request
from heliocheck.adding.site import station_of
from heliocheck.adding.survey import NO_ROWS, draft_of, given_source
from heliocheck.channels import STATE_CHANNELS
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.registry import Format, format_of
from heliocheck.readers.site import StatedSite, stated_site
from heliocheck.readers.source import chosen_documents
from heliocheck.readers.splitting import Splitter
from heliocheck.readers.tables.cells import blocks_of
from heliocheck.readers.tables.names import station_key
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.tables.several_stations import is_id_column, label_columns, station_columns
from heliocheck.readers.times.time_columns import StampColumns

_FEWEST_ROWS_AN_ID = 3  # with fewer, a column called id counts the rows
_SEVERAL = 1.3  # stations a date


@dataclass(frozen=True)
class Holding:
    """One station's share of one file."""

    path: Path
    format: str
    layout: str  # the same for files that one source can read
    spellings: list[str]  # the station's id, then its names
    site: StatedSite
    station: str | None = None  # these two as a source's keys
    sheet: str | None = None
    measured: bool = True  # False if it is seen to have no sunshine or radiation
    shared: bool = False
    values: int = 0  # how many were seen
    ids: tuple[str, ...] = ()  # each way in which its rows spell its id

    @property
    def key(self) -> tuple[str, str]:
        return self.format, station_key(self.spellings[0])


@dataclass
class Survey:
    request: Request
    sites: SiteList
    folder: Path  # for the archives
    archives: dict[Path, Path] = field(default_factory=dict)
    undated: list[str] = field(default_factory=list)  # names of rows such as "Total"
    commented_out: list[str] = field(default_factory=list)  # such as #A among the rows of A
    _ids_by_place: dict[tuple[float | None, float | None], str] = field(default_factory=dict)

    def holdings_in(self, path: Path) -> list[Holding]:
        splitter, passed_over = Splitter(), []
        found: dict[tuple[str, str], list[Holding]] = {}
        for document in chosen_documents(path, given_source(self.request)):
            try:
                for holding in list(self._in_table(document, splitter)):
                    found.setdefault(holding.key, []).append(holding)
            except OtherTable as error:
                passed_over.append(error)
        if not found and passed_over:
            raise passed_over[0]
        self.archives[path] = self.folder / f"{len(self.archives)}.zip"
        splitter.write(self.archives[path])
        holdings = []
        for own in found.values():
            own = [one for one in own if one.measured] or own
            if len(found) == 1 or splitter.separable:  # then nothing else is read with it
                own = [replace(own[0], sheet=self.request.sheet)]
            holdings += [replace(one, shared=len(found) > 1) for one in own]
        return holdings

    def _in_table(self, document: Document, splitter: Splitter) -> Iterator[Holding]:
        entry = format_of(document, self.request.format)
        if entry.side_by_side and (names := entry.side_by_side(document)):
            splitter.separable = False
            for name in names:
                site = StatedSite(name=name)
                yield Holding(
                    document.path, entry.name, entry.name, [name], site, name, document.member
                )
            return
        plan, value_columns = self._plan(entry, document)
        layout = repr(plan.header.names) if entry.header else entry.name
        whole = Holding(document.path, entry.name, layout, [], StatedSite(), None, document.member)
        found = (
            splitter.split(plan, value_columns, self.request.missing)
            if plan.station_columns
            else {}
        )
        nameless = found.pop("", None)
        if found and nameless and nameless.with_values:
            raise document.error(
                f"{nameless.with_values:,} values are in rows that name no station. Fill "
                f"the column '{plan.header.names[plan.station_columns[0]]}' in every row."
            )
        any_dated = any(own.dated for own in found.values())
        for own in (own for own in found.values() if own.dated or own.with_values):
            if any_dated and not own.dated:
                self.undated.append(own.spellings[0])
                continue
            if self._is_commented_out(own.spellings[0], found):
                self.commented_out.append(own.spellings[0])
                continue
            yield replace(
                whole,
                spellings=own.spellings,
                site=plan.site or stated_site(plan.header, [own.last_cells]),
                station=own.spellings[0],
                measured=own.with_values > 0,
                values=own.with_values,
                ids=tuple(own.ids),
            )
        if not found:
            splitter.separable = False
            site = plan.site or stated_site(
                plan.header, plan.header.sample[:1] + plan.header.sample[-1:]
            )
            names = self._name_of(document, site)
            yield replace(
                whole,
                spellings=names,
                site=site,
                measured=bool(value_columns),
                values=len(plan.header.sample),
            )

    def _is_commented_out(self, name: str, keys: Container[str]) -> bool:
        """Whether the name is another station's behind a #, and no station of the list."""
        is_marked = name.startswith("#") and station_key(name.lstrip("#")) in keys
        return is_marked and not self.sites.rows_of([name])

    def _plan(self, entry: Format, document: Document) -> tuple[ScanPlan, list[int]]:
        """With the columns that hold sunshine or radiation, or may."""
        request = self.request
        station = station_of(request, request.utc_offset or 0)
        if not entry.header:
            plan = entry.plan(document, given_source(request), station)
            known = [field.index for name, field in plan.known if name not in STATE_CHANNELS]
            asked = filter(plan.header.has, request.columns.values())
            return plan, [*known, *map(plan.header.find, asked)]
        header = entry.header(document)
        if not header.sample:
            raise document.error(NO_ROWS, kind=OtherTable)
        draft = draft_of(entry, header, None, request)
        time = {str(name): header.find(name) for name in draft.time.get("column", ())}
        plan = ScanPlan(header, given_source(request).time, StampColumns(time))
        if entry.name == "table" and time:
            plan = replace(plan, station_columns=_station_columns(plan))
        named = [
            header.find(one.column)
            for name, one in draft.channels.items()
            if name not in STATE_CHANNELS
        ]
        named += [index for rivals in draft.rivals.values() for index in rivals]
        others = set(range(len(header.names))) - {*time.values(), *plan.station_columns}
        return plan, named or sorted(others)

    def _name_of(self, document: Document, site: StatedSite) -> list[str]:
        """Of a station that its rows do not name."""
        for title in filter(None, (site.name, *document.names)):
            if spelling := self.sites.named_in(title):
                return [self.sites.id_of(spelling), spelling]
        name = site.name or document.names[0 if document.delimiter is None else -1]
        if site.latitude is None or site.longitude is None:
            return [site.name or document.names[0]]
        return [self._ids_by_place.setdefault((site.latitude, site.longitude), name)]


def _station_columns(plan: ScanPlan) -> list[int]:
    """Those called so; or else an id or a label, if dates come more than once."""
    header, stamps = plan.header, plan.stamps.parts.values()
    if station_columns(header, None):
        return station_columns(header, "any")
    ids = [index for index, name in enumerate(header.names) if is_id_column(name)]
    columns = [index for index in dict.fromkeys(ids + label_columns(header)) if index not in stamps]
    if not columns:
        return []
    names, dates, pairs, rows = set[bytes](), set[int](), set[int](), 0
    for block in blocks_of(header.document, header.delimiter, header.first_data_line):
        own = block.column(columns[0]).tolist()
        when = list(
            map(hash, zip(*(block.column(index).tolist() for index in stamps), strict=True))
        )
        names.update(own)
        dates.update(when)
        pairs.update(map(hash, zip(own, when, strict=True)))
        rows += len(own)
        if len(pairs) > _SEVERAL * len(dates):
            return columns if rows >= _FEWEST_ROWS_AN_ID * len(names) else []
    return []
