"""Add a satellite or reanalysis series to a station that exists: all of it, or nothing."""

import filecmp
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from heliocheck.adding import yaml_edits
from heliocheck.adding.copies import make_copies, patterns, places_in, unused_name
from heliocheck.adding.draft import Draft
from heliocheck.adding.providers import MEASURED
from heliocheck.adding.request import Request
from heliocheck.adding.site import station_of
from heliocheck.adding.staging import Staging
from heliocheck.adding.station_yaml import source_lines
from heliocheck.adding.survey import names_a_product
from heliocheck.adding.understanding import Understanding, first_look, understand
from heliocheck.errors import HeliocheckError
from heliocheck.methods.chain import check_product_name
from heliocheck.project import Project
from heliocheck.readers.files.containers import documents_in
from heliocheck.readers.registry import format_of, product_in
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml, read_yaml_text

_FOLDER = "products"
_OF_THE_STATION = ("latitude", "longitude", "elevation", "utc_offset")


def is_a_product(request: Request) -> bool:
    """By the option, or by what the first file is or says of itself."""
    if request.product:
        return request.product != MEASURED
    try:
        return any(
            product_in(document, format_of(document, request.format))
            for document in documents_in(request.files[0], request.encoding)
        ) or names_a_product(request, station_of(request, 0))
    except HeliocheckError:
        return False


def check_product_names(project: Project, drafts: list[Draft]) -> None:
    for name in filter(None, (draft.product for draft in drafts)):
        check_product_name(name, project.config.methods)


def add_product(project: Project, station_id: str, request: Request) -> list[str]:
    """Returns the lines that say what was understood."""
    station, path = project.station(station_id), project.station_file(station_id)
    request = _at_the_station(request, station, path)
    held = list(zip(station.sources, project.source_files(station_id, station), strict=True))
    twins = _sources_reading(request.files, held)
    if twins and not (request.zone or request.label):  # one table has one clock
        request = replace(request, zone=twins[0].time.zone, label=twins[0].time.label)
    found = understand(request, first_look(request), station_id)
    check_product_names(project, found.drafts)
    for draft in found.drafts:
        _check_it_is_new(draft, _sources_reading(draft.paths, held))
    request.begin("Copying the files")
    try:
        with tempfile.TemporaryDirectory(prefix=".adding-", dir=project.stations_folder) as folder:
            staging = Staging(project.stations_folder, Path(folder))
            text = _with_product(path, station, found, staging.folder / station_id)
            load_yaml(staging.write(station_id, path.name, text), Station)
            staging.commit()
    except OSError as error:
        raise HeliocheckError(
            f"Cannot write to {path.parent}: {error.strerror}. Nothing was changed."
        ) from None
    about_files = found.lines[found.lines.index("") :]
    return [f"Station {station_id}", *about_files, "", f"Added to {path}. Next: heliocheck run"]


def _at_the_station(request: Request, station: Station, path: Path) -> Request:
    own = station.model_dump(include={*_OF_THE_STATION, "name", "albedo"})
    planes = {name: plane.model_dump() for name, plane in station.planes.items()}
    changed = [key for key, value in own.items() if getattr(request, key) not in (None, value)]
    changed += [
        f"plane {name}"
        for name, given in request.planes.items()
        if not given.items() <= planes.get(name, given).items()
    ]
    if changed:
        raise HeliocheckError(
            f"The station has another {changed[0]} in {path}. Leave that option out, or edit the "
            "file."
        )
    site = {key: own[key] for key in _OF_THE_STATION}
    return replace(request, **site, planes={**request.planes, **planes})


def _sources_reading(files: Sequence[Path], held: list[tuple[Source, list[Path]]]) -> list[Source]:
    return [
        source
        for source, paths in held
        if any(filecmp.cmp(new, old, shallow=False) for new in files for old in paths)
    ]


def _check_it_is_new(draft: Draft, of_the_same_files: list[Source]) -> None:
    """A column of the station's own measurements would pass for a perfect product."""
    if not draft.product:
        raise HeliocheckError(
            f"{draft.paths[0]}: is not known to be a product. Give --product NAME if it is one. "
            "Measurements go beside the station's other files."
        )
    header, columns = draft.header, {one.column for one in draft.channels.values()}
    for source in of_the_same_files:
        read = {one.column for one in source.channels.values() if header.has(one.column)} or columns
        if same := {*map(header.find, read)} & {*map(header.find, filter(header.has, columns))}:
            origin = f"the product {source.product}" if source.product else "a measurement"
            raise HeliocheckError(
                f"{draft.paths[0]}: the station reads the column '{header.names[min(same)]}' of "
                f"this file already, as {origin}. Name the product's own with --channel ghi=COLUMN."
            )


def _with_product(path: Path, station: Station, found: Understanding, target: Path) -> str:
    """Copies the files below `target`, and returns station.yaml with their sources."""
    text = read_yaml_text(path).replace("\r\n", "\n")
    for name, plane in found.station.planes.items():
        if name not in station.planes:
            text = yaml_edits.with_plane(text, name, plane.model_dump(include={"tilt", "azimuth"}))
    folders = {own.name.lower() for own in (path.parent / _FOLDER).glob("*")}
    for draft in found.drafts:
        folder = PurePosixPath(_FOLDER, unused_name(str(draft.product).replace(".", "-"), folders))
        copies = places_in(folder, draft.paths)
        make_copies(target, copies)
        text = yaml_edits.with_source(text, source_lines(draft, patterns(copies)))
    return text
