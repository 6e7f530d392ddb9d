"""`validate`."""

import re
import shutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import yaml

from heliocheck.adding.new_project import start_project
from heliocheck.api import in_process
from heliocheck.api.arguments import Names, PathLike, Planes, absolute, by_name, chosen, planes_of
from heliocheck.api.frame_station import RowKeys, write_station
from heliocheck.api.keywords import in_keywords
from heliocheck.api.output_paths import check_output_folder
from heliocheck.api.results import Results
from heliocheck.api.running import run
from heliocheck.api.scratch import PortableFolder, Scratch
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project, check_station_id
from heliocheck.running.method_names import checked_method_names

_USUAL_ID = "station"


def validate(
    frame: pd.DataFrame,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    units: Mapping[str, str] | None = None,
    planes: Planes | None = None,
    label: Literal["start", "end", "instant"] | None = None,
    step: str | None = None,
    long_term: bool = False,
    albedo: float | Sequence[float] | str | None = None,
    events: Sequence[Mapping[str, Any]] | None = None,
    elevation: float | None = None,
    uncertainty: Mapping[str, float] | None = None,
    name: str | None = None,
    synthetic: bool = False,
    methods: Names | None = None,
    folder: PathLike | None = None,
) -> Results:
    """Screen one station's measurements, score the methods against them, and recommend values.

    These are the workflow's own stages, so the numbers are those of ``heliocheck run``. No project
    is needed. A frame from `read` needs no other argument, and any but `label` takes the place
    of what `read` found.

    Parameters
    ----------
    frame : pandas.DataFrame
        Columns are named as channels: ``sunshine``, ``ghi``, ``dni``, ``dhi``, ``gti_<plane>`` and
        the others in docs/station.md. NaN is a missing value. The index is a DatetimeIndex or a
        PeriodIndex, in any order, with rows of up to a month. Stamps without a time zone are in
        the station's standard time. Stamps that are all midnights are dates, in any zone.
    latitude, longitude : float
        In degrees. North and east are positive.
    utc_offset : float
        The station's standard time, in hours ahead of UTC. Days and months are cut in it.
    units : dict
        Each channel's unit, as ``{"sunshine": "h", "ghi": "MJ/m2"}``. ``"W/m2"`` is a row's mean,
        ``"MJ/m2"`` its sum and ``"MJ/m2/day"`` its mean day. A ratio needs none.
    planes : dict, optional
        Tilt and azimuth in degrees by name, as ``{"south30": (30, 180)}`` or as in station.yaml.
        Azimuth 0 is north and 90 east. A plane need not be measured.
    label : {"start", "end", "instant"}, optional
        The moment of its row that a stamp gives. Stamps with a time of day need it. With
        ``"end"``, a midnight closes the day before.
    step : str, optional
        The length of a row where the stamps cannot show it, as ``"1h"``, ``"7d"`` or ``"month"``.
    long_term : bool, default False
        The rows are long-term monthly means. The index may then be the months 1 to 12.
    albedo : float, twelve floats or str, default 0.2
        Of the ground, from 0 to 1; or a surface's name; or ``"snow"`` to follow ``snow_depth``.
    events : list of dict, optional
        The logbook, as ``[{"from": "2021-08-22", "to": "2021-09-09", "kind": "repair"}]``.
    elevation : float, optional
        In metres above the sea.
    uncertainty : dict, optional
        How far each channel's monthly mean may be off, in percent. The default is 2.
    name : str, optional
        The station's name. It is also its id in the tables if it can be one; otherwise the id is
        ``"station"``.
    synthetic : bool, default False
        Label the data as invented, wherever they are shown.
    methods : str or list of str, default "default"
        The methods to run, as ``methods.chains`` in config.yaml.
    folder : str or path, optional
        A new or empty folder, in which to keep the station as an ordinary project with its
        report. Without it no report is drawn, and the files go when the `Results` does.

    Returns
    -------
    Results

    Raises
    ------
    HeliocheckError
        If the frame or an argument is wrong or leaves something open. A fault in the measurements
        is no error: it is a row of the table ``findings``.

    Warns
    -----
    UserWarning
        Of columns that are not used, and of repeated stamps.
    """
    if not isinstance(frame, pd.DataFrame):
        raise HeliocheckError(
            f"validate takes a DataFrame, not a {type(frame).__name__}. `read` makes one of a "
            'file, and series.to_frame("ghi") of a Series.'
        )
    kept = None if folder is None else _new_folder(folder)
    given = {
        "name": name,
        "latitude": latitude,
        "longitude": longitude,
        "elevation": elevation,
        "utc_offset": utc_offset,
        "synthetic": synthetic or None,
        "albedo": albedo,
        "planes": planes_of(planes),
        "uncertainty": uncertainty,
        "events": events,
    }
    keys = RowKeys(by_name("units", units, '{"ghi": "W/m2"}'), label, step, long_term)
    config = {"methods": {"chains": list(chosen("methods", methods) or ["default"])}}
    scratch, station_id = Scratch(), _id_from(name)
    project = Project(scratch.folder)
    with _ending_on_error(scratch, project.stations_folder / station_id):
        doubts = write_station(project.stations_folder / station_id, frame, given, keys)
        _configure(project, config | {"report": {"pages": "none"}})
        checked_method_names(project)
        job = in_process.ingested(project, station_id)
        for text in doubts:
            warnings.warn(text, stacklevel=2)
        if kept is None:
            in_process.finish(job)
            return Results(PortableFolder(scratch), _files_behind(frame))
        _keep(project, Project(kept), config)
    scratch.remove()
    run(kept)
    return Results(kept, _files_behind(frame))


def _files_behind(frame: pd.DataFrame) -> list[Path]:
    """The files that `read` made the frame of. Any other frame's attrs are the user's."""
    return [Path(name) for name in frame.attrs.get("files", ())] if "guesses" in frame.attrs else []


def _id_from(name: str | None) -> str:
    try:
        check_station_id(station_id := str(name or _USUAL_ID))
    except HeliocheckError:
        return _USUAL_ID
    return _USUAL_ID if station_id.startswith("_") else station_id


def _new_folder(folder: PathLike) -> Path:
    path = absolute(folder)
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise HeliocheckError(
            f"{path} exists already, and is never overwritten. Choose another `folder`, or open "
            "that one with `open_results`."
        )
    check_output_folder(path)
    return path


def _configure(project: Project, config: Mapping[str, Any]) -> None:
    project.config_file.write_text(yaml.safe_dump(dict(config)), encoding="utf-8")


def _keep(trial: Project, project: Project, config: Mapping[str, Any]) -> None:
    start_project(project.root)
    try:
        shutil.copytree(trial.stations_folder, project.stations_folder, dirs_exist_ok=True)
        if config["methods"]["chains"] != ["default"]:
            _configure(project, config)
    except OSError as error:
        raise HeliocheckError(f"Cannot write to {project.root}: {error}.") from None


@contextmanager
def _ending_on_error(scratch: Scratch, station_folder: Path) -> Iterator[None]:
    """A notebook keeps a traceback, which would keep the folder. Messages lose its paths."""
    try:
        yield
    except BaseException as error:
        scratch.remove()
        if not isinstance(error, HeliocheckError):
            raise
        files = rf"{re.escape(str(station_folder))}/data/[\w-]+\.csv(, line \d+)?"
        message = re.sub(files, "The frame", str(error))
        message = message.replace("config.yaml: key methods.chains", "methods")
        raise HeliocheckError(in_keywords(re.sub(r"(?m)^validate: (key )?", "", message))) from None
