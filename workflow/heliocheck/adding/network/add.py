"""Add each station in a provider's files, or update it: all of them, or nothing."""

import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from heliocheck import wording
from heliocheck.adding.copies import files_in
from heliocheck.adding.network.holdings import Holding, Survey
from heliocheck.adding.network.ledger import Ledger, ledgers_in
from heliocheck.adding.network.site_list import SiteList, apart_km
from heliocheck.adding.network.stations import NoSite, StationWriter, places_given
from heliocheck.adding.request import Request
from heliocheck.adding.settle import NoValues
from heliocheck.adding.staging import Staging
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from heliocheck.readers.files.parts import using_parts
from heliocheck.readers.formats.jma_stations import japanese_name
from heliocheck.readers.tables.names import station_key
from heliocheck.settings.base import suggestion

ShowProgress = Callable[[str, int, int], None]  # of what, how many are done, and of how many
Stations = dict[tuple[str, str], list[Holding]]

_SAME_STATION_KM = 30.0  # further apart, two providers have used one number
_MOST_NAMED = 12


@dataclass
class _Outcome:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    unmeasured: list[str] = field(default_factory=list)
    unplaced: list[str] = field(default_factory=list)


def add_network(
    project: Project, request: Request, sites: Path | None, only: Sequence[str], show: ShowProgress
) -> list[str]:
    """Returns the lines that say what was done."""
    listed = SiteList(files_in((sites,))[0] if sites else None)
    paths = [path for path in files_in(request.files) if not (sites and path.samefile(sites))]
    try:
        with tempfile.TemporaryDirectory(prefix=".adding-", dir=project.stations_folder) as folder:
            survey, stations = Survey(request, listed, Path(folder)), Stations()
            request.begin(f"Looking for stations in {wording.count(len(paths), 'file')}")
            for done, path in enumerate(paths, 1):
                for holding in survey.holdings_in(path):
                    stations.setdefault(holding.key, []).append(holding)
                show("files read", done, len(paths))
            request.begin("Reading each station's rows")
            quiet = replace(request, progress=None)  # `show` counts the stations instead
            writer = StationWriter(quiet, listed, Staging(project.stations_folder, Path(folder)))
            with using_parts(survey.archives):
                outcome = _write(project, _chosen(stations, only, listed), writer, show)
            for name in survey.undated:
                writer.note(name, "its rows have no date, so it is taken to be no station.")
            for name in survey.commented_out:
                writer.note(name, "is taken for another station's rows that are commented out.")
            _check_something_was_found(outcome, writer, sites)
            writer.staging.commit()
    except OSError as error:
        raise HeliocheckError(
            f"Cannot write to {project.stations_folder}: {error.strerror}. Nothing was changed."
        ) from None
    return [wording.printable(line) for line in _summary(outcome, writer, sites)]


def _chosen(stations: Stations, only: Sequence[str], sites: SiteList) -> Stations:
    if not only:
        return stations
    known = {}
    for key, holdings in stations.items():
        names = [name for one in holdings for name in (*one.spellings, one.site.name) if name]
        known[key] = names + [row.site.name for row in sites.rows_of(names) if row.site.name]
    chosen = Stations()
    for name in only:
        keys = {station_key(name), japanese_name(name)}
        found = [key for key, names in known.items() if keys & {*map(station_key, names)}]
        if not found:
            every = dict.fromkeys(name for names in known.values() for name in names)
            raise HeliocheckError(
                f"--station {name}: the files hold no such station. {suggestion(name, every)}"
            )
        chosen |= {key: stations[key] for key in found}
    return chosen


def _write(
    project: Project, stations: Stations, writer: StationWriter, show: ShowProgress
) -> _Outcome:
    outcome, ledgers = _Outcome(), ledgers_in(project.stations_folder)
    taken = {path.name.lower() for path in project.stations_folder.iterdir()}
    measuring = []
    for holdings in stations.values():
        if measured := [one for one in holdings if one.measured]:
            measuring.append(measured)
        else:
            outcome.unmeasured.append(holdings[0].spellings[0])
    # A table's units are guessed once, so the fullest record goes first.
    measuring.sort(key=lambda holdings: -sum(one.values for one in holdings))
    for done, holdings in enumerate(measuring, 1):
        name = holdings[0].spellings[0]
        for doubt in writer.sites.doubts_about([id_ for one in holdings for id_ in one.spellings]):
            writer.note(name, doubt)
        try:
            if folder := _folder_of(holdings, ledgers, writer.sites):
                changed = writer.update(folder, ledgers[folder], holdings)
                (outcome.updated if changed else outcome.unchanged).append(folder.name)
            else:
                station_id = _free_id(name, holdings[0].format, taken)
                writer.create(station_id, holdings)
                outcome.added.append(station_id)
                for namesake in _namesakes(holdings, ledgers):
                    writer.note(
                        station_id,
                        f"has the same id as {namesake}, but lies over {_SAME_STATION_KM:g} km "
                        "from it, so it is added as another station. If they are one, correct the "
                        f"place in the list or in {namesake / 'station.yaml'}, delete "
                        f"{namesake.with_name(station_id)} and run this command again.",
                    )
        except NoValues:
            outcome.unmeasured.append(name)
        except NoSite:
            outcome.unplaced.append(name)
        except HeliocheckError as error:
            raise HeliocheckError(f"station {name}: {error}\nNothing was changed.") from None
        show("stations", done, len(measuring))
    return outcome


def _namesakes(holdings: list[Holding], ledgers: dict[Path, Ledger]) -> list[Path]:
    """The folders of the stations with this id in files of this format."""
    key = holdings[0].key
    return [folder for folder, ledger in ledgers.items() if (ledger.format, ledger.station) == key]


def _folder_of(
    holdings: list[Holding], ledgers: dict[Path, Ledger], sites: SiteList
) -> Path | None:
    """The folder with this id whose place fits, be it the provider's last or the user's."""
    places, found = places_given(holdings, sites), []
    for folder in _namesakes(holdings, ledgers):
        known = filter(None, (ledgers[folder].site, ledgers[folder].written_site))
        nearest_km = min((apart_km(one, place) for one in known for place in places), default=0)
        if nearest_km < _SAME_STATION_KM:
            found.append(folder)
    found = [folder for folder in found if not folder.name.startswith("_")] or found[:1]
    if len(found) > 1:
        raise HeliocheckError(
            f"it could be {wording.listed(map(str, found), 'or')}. Give --sites, or delete "
            "network.json in the folder that is not to be updated."
        )
    return found[0] if found else None


def _free_id(name: str, provider: str, taken: set[str]) -> str:
    plain = re.sub(r"[^\w-]+", "-", name)[:50].strip("-_") or "station"
    numbered = (f"{plain}-{number}" for number in range(2, len(taken) + 3))
    free = next(
        id_ for id_ in (plain, f"{provider}-{plain}", *numbered) if id_.lower() not in taken
    )
    taken.add(free.lower())
    return free


def _some(names: Sequence[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] * (len(names) > _MOST_NAMED)
    return wording.listed([*sorted(names)[:_MOST_NAMED], *more])


def _unplaced(outcome: _Outcome, sites: Path | None) -> str:
    where = f"Neither the files nor {sites} give" if sites else "The files do not give"
    advice = "Add them to the list" if sites else "Give the provider's list of stations as --sites"
    return (
        f"{where} the place of {wording.count(len(outcome.unplaced), 'station')}: "
        f"{_some(outcome.unplaced)}. {advice}; a table of station, latitude and longitude will do."
    )


def _check_something_was_found(
    outcome: _Outcome, writer: StationWriter, sites: Path | None
) -> None:
    if outcome.added or outcome.updated or outcome.unchanged:
        return
    if outcome.unplaced:
        raise HeliocheckError("\n".join([*_warnings(writer), _unplaced(outcome, sites)]))
    raise HeliocheckError(
        f"The files hold {wording.count(len(outcome.unmeasured), 'station')}, and none with "
        "sunshine or radiation. Download those too, or name their columns with --channel."
    )


def _warnings(writer: StationWriter) -> Iterator[str]:
    for note, names in writer.notes.items():
        yield f"{wording.WARNING}{_some(list(dict.fromkeys(names)))}: {note}"


def _summary(outcome: _Outcome, writer: StationWriter, sites: Path | None) -> Iterator[str]:
    for lines in list(writer.examples.values())[:3]:
        yield from (f"{lines[0]}, as an example", *lines[1:], "")
    if unused := writer.sites.unused_columns:
        yield f"These columns of {sites} are not used: {_some(unused)}."
    yield from _warnings(writer)
    if outcome.unplaced:
        yield f"{wording.WARNING}{_unplaced(outcome, sites)} They were left out."
    for verb, names, why in (
        ("Added", outcome.added, ""),
        ("Updated", outcome.updated, ""),
        ("Left", outcome.unchanged, " unchanged, with no new file"),
        ("Skipped", outcome.unmeasured, " with no sunshine or radiation"),
    ):
        if names:
            yield f"{verb} {wording.count(len(names), 'station')}{why}: {_some(names)}."
    yield "Next: heliocheck run"
