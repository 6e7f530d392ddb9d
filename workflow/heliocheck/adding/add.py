"""Add a station to a project: all of it, or nothing."""

import tempfile
from dataclasses import replace
from pathlib import Path, PurePosixPath

from heliocheck.adding.copies import files_in, make_copies, patterns, plan_copies
from heliocheck.adding.product import add_product, check_product_names, is_a_product
from heliocheck.adding.request import Request
from heliocheck.adding.station_yaml import station_yaml
from heliocheck.adding.understanding import first_look, understand
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project, check_station_id
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml


def add_station(project: Project, station_id: str, request: Request) -> list[str]:
    """Returns the lines that say what was understood."""
    request = replace(request, files=files_in(request.files))
    if station_id in project.station_ids() and is_a_product(request):
        return add_product(project, station_id, request)
    _check_id_is_free(project, station_id)
    found = understand(request, first_look(request), station_id)
    check_product_names(project, found.drafts)
    copies = plan_copies(found.drafts)
    sources = list(zip(found.drafts, map(patterns, copies), strict=True))
    text = station_yaml(found.station, found.why, sources)
    request.begin("Copying the files")
    _create(project, station_id, text, {new: old for part in copies for new, old in part.items()})
    wrote = f"Wrote {project.station_file(station_id)}. Next: heliocheck run"
    return [f"Station {station_id}", *found.lines, "", wrote]


def _check_id_is_free(project: Project, station_id: str) -> None:
    check_station_id(station_id)
    if station_id.startswith("_"):
        raise HeliocheckError("Folders that begin with _ are ignored. Choose another id.")
    for folder in project.stations_folder.iterdir():
        if folder.name.lower() == station_id.lower():
            raise HeliocheckError(
                f"{folder} exists already, and is never overwritten. Choose another id, or put "
                "new files beside the station's others. A satellite or reanalysis series can be "
                "added to it with --product."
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
            make_copies(folder, copies)
            (folder / "station.yaml").write_text(text, encoding="utf-8")
            load_yaml(folder / "station.yaml", Station)
            _check_id_is_free(project, station_id)
            folder.rename(project.stations_folder / station_id)
    except OSError as error:
        raise HeliocheckError(
            f"Cannot write to {project.stations_folder}: {error.strerror}. Nothing was added."
        ) from None
