"""Write one station of a network, or give it the newer files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import numpy as np

from heliocheck import wording
from heliocheck.adding import yaml_edits
from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.network.holdings import Holding
from heliocheck.adding.network.ledger import LEDGER, GivenFile, Ledger
from heliocheck.adding.network.site_list import SAME_SITE_KM, SiteList, apart_km, spelled_alike
from heliocheck.adding.network.site_rows import ListedSite
from heliocheck.adding.request import Request
from heliocheck.adding.settle import NoValues
from heliocheck.adding.site import FROM_THE_FILE, states_its_place
from heliocheck.adding.staging import Staging
from heliocheck.adding.station_yaml import source_lines, station_yaml
from heliocheck.adding.understanding import Look, Understanding, first_look, understand
from heliocheck.errors import HeliocheckError
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.source import source_rows
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml, read_yaml_text

_STATION_FILE = "station.yaml"
_REPEATS_AT_A_SEAM = 0.01  # the share of rows that one station's joined downloads may repeat


class NoSite(HeliocheckError):
    pass


@dataclass
class StationWriter:
    request: Request
    sites: SiteList
    staging: Staging
    notes: dict[str, list[str]] = field(default_factory=dict)  # the stations that each concerns
    examples: dict[str, list[str]] = field(default_factory=dict)  # of what was read, by layout
    _first_drafts: dict[str, tuple[str, Draft]] = field(default_factory=dict)  # by layout

    def create(self, station_id: str, holdings: Sequence[Holding]) -> None:
        looks = [(own, *self._look(own, self.request)) for own in _read_alike(holdings)]
        files = [rows for *_, look in looks for _, part in look for rows in part]
        _check_ids_are_one_station(holdings, files)
        site, reasons = self._site_of(station_id, holdings, files)
        found = list(self._understood(station_id, looks, site, reasons))
        if not found:
            raise NoValues(station_id)
        station, key = found[0][1].station, holdings[0].key
        ledger = Ledger(
            format=key[0], station=key[1], latitude=station.latitude, longitude=station.longitude
        )
        sources = [
            (draft, self._stored(station_id, draft, own, files, ledger))
            for own, understood in found
            for draft in understood.drafts
        ]
        self._write(
            station_id, station_yaml(station, found[0][1].why, sources, "add-network"), ledger
        )

    def update(self, folder: Path, ledger: Ledger, holdings: Sequence[Holding]) -> bool:
        """Whether anything was new to the station."""
        given = {(file.sha256, file.sheet) for file in ledger.files}
        new = [one for one in holdings if (self.staging.sha256(one.path), one.sheet) not in given]
        self._compare_places(folder, ledger, holdings)
        if not new:
            return False
        station = load_yaml(folder / _STATION_FILE, Station)
        text, others = read_yaml_text(folder / _STATION_FILE).replace("\r\n", "\n"), []
        for holding in new:
            index = _source_for(holding, station, ledger)
            if index is None:
                others.append(holding)
                continue
            source = station.sources[index]
            rows = list(source_rows(source, [holding.path], station))
            _check_ids_are_one_station([holding], rows)
            file = self._given(folder.name, holding, rows)
            later = {one.path for one in ledger.files if one.last_s > file.last_s}
            before = next((path for path in source.files if path in later), None)
            if file.path not in source.files:
                text = yaml_edits.with_file(text, index, file.path, before)
                station = load_yaml(self.staging.write(folder.name, _STATION_FILE, text), Station)
            ledger.files.append(file)
        site = station.model_dump(include={"latitude", "longitude", "elevation", "utc_offset"})
        looks = [(own, *self._look(own, self.request)) for own in _read_alike(others)]
        files = [rows for *_, look in looks for _, part in look for rows in part]
        _check_ids_are_one_station(others, files)
        for own, understood in self._understood(folder.name, looks, site, {}):
            for draft in understood.drafts:
                paths = self._stored(folder.name, draft, own, files, ledger)
                text = yaml_edits.with_source(text, source_lines(draft, paths))
        self._write(folder.name, text, ledger)
        return True

    def _compare_places(self, folder: Path, ledger: Ledger, holdings: Sequence[Holding]) -> None:
        """Remember where the provider now places the station. station.yaml is the user's."""
        places = places_given(holdings, self.sites)
        if not places:
            return
        written = ledger.written_site or ledger.site
        off_km = min(apart_km(written, place) for place in places)
        if off_km > SAME_SITE_KM:
            self.note(
                folder.name,
                f"is now given a place {off_km:.0f} km from that in its station.yaml, which is "
                "kept. Correct the wrong one.",
            )
        latest = places[-1]
        if apart_km(ledger.site, latest) > SAME_SITE_KM:
            assert latest.latitude is not None and latest.longitude is not None
            ledger.latitude, ledger.longitude = latest.latitude, latest.longitude
            self.staging.write(folder.name, LEDGER, ledger.text())

    def _write(self, station_id: str, text: str, ledger: Ledger) -> None:
        load_yaml(self.staging.write(station_id, _STATION_FILE, text), Station)
        self.staging.write(station_id, LEDGER, ledger.text())

    def _look(self, holdings: list[Holding], request: Request) -> tuple[Request, Look]:
        """One table has one unit a column, which a faulty station must not be left to guess."""
        first = holdings[0]
        paths = tuple(one.path for one in holdings)
        request = replace(request, files=paths, station=first.station, sheet=first.sheet)
        if first.layout in self._first_drafts:
            channels = self._first_drafts[first.layout][1].channels
            columns = {name: one.column for name, one in channels.items()}
            units = {name: one.unit for name, one in channels.items() if one.unit}
            request = replace(request, columns={**request.columns, **columns}, units=units)
        return request, first_look(request)

    def _understood(
        self,
        station_id: str,
        looks: list[tuple[list[Holding], Request, Look]],
        site: dict[str, object],
        reasons: dict[str, str],
    ) -> Iterator[tuple[list[Holding], Understanding]]:
        for own, request, look in looks:
            request = replace(request, **site)  # type: ignore[arg-type]
            try:
                found = understand(request, look, own[0].spellings[0], reasons)
            except NoValues:
                continue
            layout, draft = own[0].layout, found.drafts[0]
            self.examples.setdefault(layout, [f"Station {station_id}", *found.lines])
            if draft.format.header:
                _credit(draft, *self._first_drafts.setdefault(layout, (station_id, draft)))
            for line in found.lines:
                if wording.WARNING in line and "holds no usable values" not in line:
                    self.note(station_id, line.partition(wording.WARNING)[2])
            yield own, found

    def note(self, station_id: str, text: str) -> None:
        self.notes.setdefault(text, []).append(station_id)

    def _site_of(
        self, station_id: str, holdings: Sequence[Holding], files: list[FileRows]
    ) -> tuple[dict[str, object], dict[str, str]]:
        """Keys of the request, and where each comes from. The list overrules the files."""
        stamps = np.concatenate([rows.wall_s for rows in files]).astype("datetime64[s]")
        first, last = (day.item().date() for day in (stamps.min(), stamps.max()))
        stated = max(holdings, key=lambda one: _last_s(one, files)).site
        site = {key: value for key, value in vars(stated).items() if value is not None}
        reasons = dict.fromkeys(site, FROM_THE_FILE)
        if (spread_km := max(apart_km(stated, one.site) for one in holdings)) > SAME_SITE_KM:
            self.note(
                station_id,
                f"its files state places {spread_km:.0f} km apart. If they are of different "
                "stations, give each an id of its own.",
            )
        spellings = [name for one in holdings for name in one.spellings]
        if places := self.sites.rows_of(spellings):
            listed = _in_force(places, last)
            own = vars(listed.site) | {"utc_offset": listed.utc_offset}
            own = {key: value for key, value in own.items() if value is not None}
            site |= own
            reasons |= dict.fromkeys(own, f"from {self.sites.where(listed)}")
            if (moved_km := apart_km(_in_force(places, first).site, listed.site)) > SAME_SITE_KM:
                self.note(station_id, f"moved by {moved_km:.0f} km within its record.")
            if (off_km := apart_km(stated, listed.site)) > SAME_SITE_KM:
                self.note(station_id, f"its files place it {off_km:.0f} km from the listed site.")
        if not ({"latitude", "longitude"} <= site.keys() or states_its_place(files)):
            raise NoSite(station_id)
        if self.request.utc_offset is not None:
            site.pop("utc_offset", None)
            reasons.pop("utc_offset", None)
        return site, reasons

    def _given(self, station_id: str, holding: Holding, files: list[FileRows]) -> GivenFile:
        return GivenFile(
            path=self.staging.store(holding.path, station_id, holding.shared),
            sha256=self.staging.sha256(holding.path),
            layout=holding.layout,
            station=holding.station and holding.key[1],
            sheet=holding.sheet,
            last_s=_last_s(holding, files),
        )

    def _stored(
        self,
        station_id: str,
        draft: Draft,
        holdings: list[Holding],
        files: list[FileRows],
        ledger: Ledger,
    ) -> list[str]:
        """The download that reaches furthest comes last, so that its revisions win."""
        given = [self._given(station_id, one, files) for one in holdings if one.path in draft.paths]
        ledger.files += given
        return list(
            dict.fromkeys(file.path for file in sorted(given, key=lambda file: file.last_s))
        )


def places_given(holdings: Sequence[Holding], sites: SiteList) -> list[StatedSite]:
    """The station's places in the list, the latest last; or else those that its files state."""
    listed = sites.rows_of([name for one in holdings for name in one.spellings])
    places = [row.site for row in listed] or [one.site for one in holdings]
    return [place for place in places if None not in (place.latitude, place.longitude)]


def _check_ids_are_one_station(holdings: Sequence[Holding], files: list[FileRows]) -> None:
    """Ids such as 01 and 1 are two stations if one table has both for the same dates."""
    for holding in (one for one in holdings if len(one.ids) > 1):
        for rows in (rows for rows in files if rows.document.path == holding.path):
            repeats = len(rows.wall_s) - len(np.unique(rows.wall_s))
            if repeats > _REPEATS_AT_A_SEAM * len(rows.wall_s):
                raise rows.document.error(
                    f"has rows for the same dates under several ids. {spelled_alike(holding.ids)} "
                    "If they are one station, spell them alike."
                )


def _read_alike(holdings: Sequence[Holding]) -> list[list[Holding]]:
    groups: dict[object, list[Holding]] = {}
    for one in holdings:
        groups.setdefault((one.layout, bool(one.station), one.sheet), []).append(one)
    return list(groups.values())


def _source_for(holding: Holding, station: Station, ledger: Ledger) -> int | None:
    """The source that reads such files already."""
    alike = {
        file.path
        for file in ledger.files
        if (file.layout, file.sheet) == (holding.layout, holding.sheet)
        and bool(file.station) == bool(holding.station)
    }
    found = [index for index, source in enumerate(station.sources) if alike & {*source.files}]
    return found[-1] if found else None


def _last_s(holding: Holding, files: list[FileRows]) -> int:
    own = (rows.wall_s for rows in files if rows.document.path == holding.path)
    return max((int(stamps.max()) for stamps in own if stamps.size), default=0)


def _in_force(places: list[ListedSite], day: date) -> ListedSite:
    return [places[0], *(place for place in places if place.start <= day)][-1]


def _credit(draft: Draft, first_id: str, first: Draft) -> None:
    """A column or unit that was taken over from the first station was not given by the user."""
    for name, channel in draft.channels.items() if draft is not first else ():
        if name in first.channels and first.channels[name].why_column != GIVEN:
            channel.why_column = f"as at {first_id}"
        if name in first.channels and first.channels[name].why_unit != GIVEN:
            channel.why_unit = f"as at {first_id}"
