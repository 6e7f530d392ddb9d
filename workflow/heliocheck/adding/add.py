"""Add a station to a project: all of it, or nothing."""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from heliocheck import wording
from heliocheck.adding.copies import patterns, plan_copies
from heliocheck.adding.doubts import doubts
from heliocheck.adding.draft import Draft
from heliocheck.adding.propose import OnlyTilted
from heliocheck.adding.request import Request
from heliocheck.adding.settle import first_rows, settle
from heliocheck.adding.site import place_warnings, standard_time, station_of, with_stated_site
from heliocheck.adding.station_yaml import station_yaml
from heliocheck.adding.summary import describe_site, describe_source, entry
from heliocheck.adding.survey import draft_sources
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project, check_station_id
from heliocheck.readers.files.document import unreadable
from heliocheck.settings.source import NO_COLUMN
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml


def add_station(project: Project, station_id: str, request: Request) -> list[str]:
    """Returns the lines that say what was understood."""
    _check_id_is_free(project, station_id)
    try:
        paths = tuple(_files(request.files))
    except OSError as error:
        raise HeliocheckError(f"{error.filename}: {unreadable(error)}") from None
    request = replace(request, files=paths)
    station = station_of(request, request.utc_offset or 0)
    drafts = draft_sources(request, station)
    files = [first_rows(draft, station, request) for draft in drafts]
    every_file = [rows for part in files for rows in part]
    request, why = with_stated_site(request, every_file)
    request = replace(request, name=request.name or station_id)
    utc_offset, why["utc_offset"] = standard_time(request, every_file)
    station = station_of(request, utc_offset)

    lines = [f"Station {station_id}", *describe_site(station, why)]
    lines += [entry("note", note) for part in files for note in place_warnings(station, part)]
    settled: list[Draft] = []
    left_out: list[OnlyTilted] = []
    for draft, first in zip(drafts, files, strict=True):
        try:
            part, readings = settle(draft, first, station, request)
        except OnlyTilted as error:
            left_out.append(error)
            continue
        settled.append(draft)
        draft.notes += doubts(draft, readings, station)
        lines += ["", _heading(draft), *describe_source(draft, part, readings, station)]
    if not settled:
        raise left_out[0]
    lines += [entry("note", f"{wording.WARNING}{error}") for error in left_out]
    drafts = settled
    _check_options_were_used(drafts, request)
    copies = plan_copies(drafts)
    text = station_yaml(station, why, list(zip(drafts, map(patterns, copies), strict=True)))
    _create(project, station_id, text, {new: old for part in copies for new, old in part.items()})
    return [*lines, "", f"Wrote {project.station_file(station_id)}. Next: heliocheck run"]


def _check_id_is_free(project: Project, station_id: str) -> None:
    check_station_id(station_id)
    if station_id.startswith("_"):
        raise HeliocheckError("Folders that begin with _ are ignored. Choose another id.")
    for folder in project.stations_folder.iterdir():
        if folder.name.lower() == station_id.lower():
            raise HeliocheckError(
                f"{folder} exists already, and is never overwritten. Choose another id, or put "
                "new files beside the station's others."
            )


def _files(given: tuple[Path, ...]) -> Iterator[Path]:
    """Each file once, with folders opened."""
    seen: set[Path] = set()
    for path in given:
        inside = (
            sorted(p for p in path.iterdir() if p.is_file() and not p.name.startswith((".", "~$")))
            if path.is_dir()
            else [path]
        )
        if not inside or not path.exists():
            problem = "holds no files" if path.exists() else "does not exist"
            raise HeliocheckError(f"{path} {problem}. Check the name.")
        for file in inside:
            if file.resolve() not in seen:
                seen.add(file.resolve())
                yield file


def _heading(draft: Draft) -> str:
    more = f" and {wording.count(len(draft.paths) - 1, 'more file')}" if draft.paths[1:] else ""
    return entry("", f"{draft.paths[0].name}{more}").strip()


def _check_options_were_used(drafts: list[Draft], request: Request) -> None:
    channels = {channel for draft in drafts for channel in draft.channels}
    for channel, column in request.columns.items():
        if channel not in channels and column.lower() != NO_COLUMN:
            raise HeliocheckError(f"--channel {channel}={column}: no file has a column '{column}'.")
    if request.albedo == "snow" and "snow_depth" not in channels:
        raise HeliocheckError(
            "--albedo snow follows the snow depth, and none was taken from the files. Give "
            "--channel snow_depth=COLUMN and --unit snow_depth=UNIT, or the albedo as a number."
        )
    for channel, option in request.channels_named.items():
        if channel not in channels and option != "--channel":
            raise HeliocheckError(
                f"{option} {channel}: no column was found for it. "
                f"Give --channel {channel}=COLUMN too."
            )


def _create(
    project: Project, station_id: str, text: str, copies: dict[PurePosixPath, Path]
) -> None:
    """Build the folder under a hidden name, and give it its own in one step."""
    try:
        with tempfile.TemporaryDirectory(
            prefix=".adding-", dir=project.stations_folder
        ) as workshop:
            folder = Path(workshop, station_id)
            for place, original in copies.items():
                (folder / place).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(original, folder / place)
            (folder / "station.yaml").write_text(text, encoding="utf-8")
            load_yaml(folder / "station.yaml", Station)
            _check_id_is_free(project, station_id)
            folder.rename(project.stations_folder / station_id)
    except OSError as error:
        raise HeliocheckError(
            f"Cannot write to {project.stations_folder}: {error.strerror}. Nothing was added."
        ) from None
