"""A project folder: its config, its stations and where results go."""

import glob
import importlib.util
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from heliocheck import WORKFLOW
from heliocheck.errors import HeliocheckError, escape_bytes
from heliocheck.settings.config import Config, load_config
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml

# Ids become parts of paths, links and Snakemake wildcards.
_STATION_ID = re.compile(r"\w(?:[\w .()+-]{0,62}[\w)])?")

SHARED_FOLDER = "_shared"  # in `stations`, for the files that hold several of them

# The files that match a pattern and that users' own rules make, whether or not they exist yet.
MadeByRules = Callable[[Path], list[Path]]


class MissingPackageError(HeliocheckError):
    """A station's data lie in an optional package. The station is skipped, not failed."""


def bundled_folder() -> Path:
    """Where the Snakefile, rules and example stations are: in the wheel, or in the checkout."""
    return Path(WORKFLOW).parents[1]


def check_station_id(station_id: str) -> None:
    if not _STATION_ID.fullmatch(station_id):
        raise HeliocheckError(
            f"{station_id!r} cannot be a station's id. Use up to 64 letters, digits, spaces and "
            "_ - . + ( ), beginning with a letter or digit."
        )


@dataclass(frozen=True)
class Project:
    root: Path = Path()
    results_folder: Path | None = None  # if not the usual one
    overrides: Mapping[str, Any] = field(default_factory=dict)  # of config.yaml, by Snakemake
    uses_config_file: bool = True
    runs_in_root: bool = False  # so its receipts name the plug-ins from there, wherever we are

    @classmethod
    def here(cls) -> "Project":
        return cls().checked()

    def checked(self) -> "Project":
        if not self.stations_folder.is_dir():
            raise HeliocheckError(
                f"{self.root.absolute()} is not a heliocheck project: it has no stations folder. "
                "Change to your project's folder, or start one with `heliocheck init DIR`."
            )
        return self

    @property
    def config_file(self) -> Path:
        return self.root / "config.yaml"

    @property
    def stations_folder(self) -> Path:
        return self.root / "stations"

    @property
    def results(self) -> Path:
        return self.results_folder or self.root / "results"

    @property
    def database(self) -> Path:
        return self.results / "heliocheck.duckdb"

    @property
    def report(self) -> Path:
        return self.results / "report"

    @property
    def published(self) -> tuple[Path, ...]:
        return self.database, self.report, self.observations_folder

    @property
    def work(self) -> Path:
        return self.results / "work"

    @property
    def observations_folder(self) -> Path:
        return self.results / "observations"

    @property
    def stations_work(self) -> Path:
        return self.work / "stations"

    @property
    def network_database(self) -> Path:
        return self.work / "network.duckdb"

    @property
    def split_files(self) -> Path:
        return self.work / "split-files"

    @property
    def file_hashes(self) -> Path:
        return self.work / "file-hashes.json"

    @property
    def logs(self) -> Path:
        return self.results / "logs"

    @property
    def benchmarks(self) -> Path:
        return self.results / "benchmarks"

    def receipt(self, job: str, station_id: str | None = None) -> Path:
        return (self.station_work(station_id) if station_id else self.work) / f"{job}.json"

    def station_work(self, station_id: str) -> Path:
        return self.stations_work / station_id

    def page(self, station_id: str) -> Path:
        return self.report / "stations" / station_id

    def observations(self, station_id: str) -> Path:
        return self.observations_folder / f"{station_id}.duckdb"

    @cached_property
    def config(self) -> Config:
        has_file = self.uses_config_file and self.config_file.exists()
        config = load_config(self.config_file if has_file else None, self.overrides)
        folder = Path() if self.runs_in_root else self.root
        return config.model_copy(update={"methods": config.methods.located_in(folder)})

    def station_ids(self) -> list[str]:
        folders = (path for path in self.stations_folder.iterdir() if path.is_dir())
        # A name that is not UTF-8 is no valid id, but its station's failure must be recorded.
        names = (escape_bytes(path.name) for path in folders)
        return sorted(name for name in names if not name.startswith((".", "_")))

    def station_file(self, station_id: str) -> Path:
        return self.stations_folder / station_id / "station.yaml"

    def station(self, station_id: str) -> Station:
        check_station_id(station_id)
        path = self.station_file(station_id)
        if not path.exists():
            raise HeliocheckError(
                f"{path} does not exist. Write it, or begin the folder's name with _ to have "
                "the folder ignored."
            )
        station = load_yaml(path, Station)
        return station if station.name else station.model_copy(update={"name": station_id})

    def source_files(
        self, station_id: str, station: Station, made: MadeByRules | None = None
    ) -> list[list[Path]]:
        """Each source's files: patterns in the order given, each one's matches sorted by name."""
        path = self.station_file(station_id)
        return [
            _files_of(source, path.parent, f"{path}: key sources[{index}]", made)
            for index, source in enumerate(station.sources)
        ]


def _files_of(
    source: Source, station_folder: Path, where: str, made: MadeByRules | None
) -> list[Path]:
    folder = _package_folder(source.package) if source.package else station_folder
    found: list[Path] = []
    for pattern in source.files:
        try:
            matches = _matching(folder, pattern)
        except (OSError, ValueError) as error:
            raise HeliocheckError(
                f"{where}.files: {pattern!r} is no usable path: {error}"
            ) from None
        awaited = [path for path in made(folder / pattern) if not path.exists()] if made else []
        if not matches and not awaited:
            raise HeliocheckError(
                f"{where}.files: no file matches {pattern!r} in {folder}. "
                "Correct the pattern or put the file there."
            )
        found += [*map(_readable, matches), *awaited]
    return list(dict.fromkeys(found))


def _readable(path: Path) -> Path:
    try:
        with path.open("rb"):
            return path
    except OSError as error:
        raise HeliocheckError(
            f"{path}: cannot be read ({error.strerror}). Check the file and its permissions."
        ) from None


def _matching(folder: Path, pattern: str) -> list[Path]:
    if (folder / pattern).is_file():  # a real name may hold [ or *
        return [folder / pattern]
    # glob.glob takes absolute patterns and leaves out hidden files; Path.glob does neither.
    names = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    paths = (folder / name for name in sorted(names))
    return [path for path in paths if _is_data(path)]


def _is_data(path: Path) -> bool:
    # A dangling link is kept, so that it is reported. ~$ marks Excel's lock files.
    exists_or_dangles = path.is_file() or not path.exists()
    return exists_or_dangles and path.name != "station.yaml" and not path.name.startswith("~$")


def _package_folder(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise MissingPackageError(
            f"its data come with the package {package}. "
            f"To get them: pip install {package.replace('_', '-')}"
        )
    return Path(next(iter(spec.submodule_search_locations)))
