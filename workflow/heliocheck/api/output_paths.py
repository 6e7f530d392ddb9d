"""Keep a file or folder that the user names for output off everything that a project reads.

A path is judged by where it leads, so a link or another spelling makes no difference.
"""

import glob
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from heliocheck.settings.yaml_file import load_typed

_ANY_DEPTH = "**"


def check_output_file(path: Path, project_folder: Path | None = None) -> None:
    """Refuse a file that would replace an input of a project, or would become one.

    The projects are the one in `project_folder`, and those around the file and the working folder.
    """
    _check(_Output(path, is_folder=False), project_folder)


def check_output_folder(path: Path) -> None:
    """Refuse a folder whose new files might become the inputs of a project."""
    _check(_Output(path, is_folder=True), None)


def is_same_file(one: Path, other: Path) -> bool:
    """Whether both paths lead to one file or folder, which need not exist yet."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return _real(one) == _real(other)


def _real(path: Path) -> Path:
    """Follow the links. Unlike Path.resolve, this does not raise where they form a loop."""
    try:
        return Path(os.path.realpath(path))
    except ValueError:  # a character that no path can hold
        return path


@dataclass(frozen=True)
class _Output:
    path: Path
    is_folder: bool

    @property
    def places(self) -> list[Path]:
        """Where the name stands, where it leads if it is a link, and all folders above both."""
        named = Path(os.path.normpath(_real(self.path.parent) / self.path.name))
        ends = (named, _real(self.path))
        return list(dict.fromkeys(place for end in ends for place in (end, *end.parents)))

    def is_at_or_below(self, paths: Iterable[Path]) -> bool:
        """Whether the output is one of these files or folders, or lies in one of them."""
        places = self.places
        return any(is_same_file(place, path) for path in paths for place in places)

    def is_matched_by(self, folder: Path, pattern: str) -> bool:
        """Whether a source's pattern would find the output once it had been written."""
        target, visited = _real(self.path), set[tuple[Path, int]]()

        def reaches(start: Path, parts: tuple[str, ...]) -> bool:
            start = _real(start)
            if (start, len(parts)) in visited:  # links may lead in a circle
                return False
            visited.add((start, len(parts)))
            if not parts:
                return is_same_file(start, target)
            first, rest = parts[0], parts[1:]
            if self.is_folder and start == target and first != "..":
                return True
            if not glob.has_magic(first):
                return reaches(start / first, rest)
            names = [name for name in _names_in(start, target) if _glob_finds(name, first)]
            if first == _ANY_DEPTH:
                return reaches(start, rest) or any(reaches(start / name, parts) for name in names)
            return any(reaches(start / name, rest) for name in names)

        # A real name may hold [ or *, so the pattern is also tried as it stands.
        return is_same_file(folder / pattern, target) or reaches(folder, Path(pattern).parts)


def _names_in(folder: Path, target: Path) -> list[str]:
    """The names that the folder will hold once the target and its parents exist."""
    names = []
    with suppress(OSError, ValueError):
        names = [path.name for path in folder.iterdir()]
    if target.is_relative_to(folder):
        names += target.relative_to(folder).parts[:1]
    return names


def _glob_finds(name: str, pattern: str) -> bool:
    is_hidden = name.startswith(".") and not pattern.startswith(".")
    return fnmatchcase(name, pattern) and not is_hidden


def _check(output: _Output, project_folder: Path | None) -> None:
    around = [*output.places, Path.cwd(), *Path.cwd().parents]
    folders = [folder for folder in around if any(_station_files(Project(folder)))]
    if project_folder:
        folders.append(project_folder)
    for folder in dict.fromkeys(map(_real, folders)):
        if harm := _harm_to(Project(folder), output):
            raise HeliocheckError(f"{output.path} {harm} Nothing was written.")


def _station_files(project: Project) -> Iterator[Path]:
    """Each station.yaml, even of an ignored station, whose data may be wanted again."""
    with suppress(OSError, ValueError):
        yield from project.stations_folder.glob("*/station.yaml")


def _harm_to(project: Project, output: _Output) -> str | None:
    """Say what writing the output would do to the project, and what to do instead."""
    station_files = sorted(_station_files(project))
    if output.is_at_or_below([project.stations_folder, *(file.parent for file in station_files)]):
        return (
            f"lies in {project.stations_folder}, which holds the project's inputs. "
            "Choose a place outside that folder."
        )
    if output.is_at_or_below([*project.published, project.work]):
        return "lies among the results that a run writes and replaces. Choose another place."
    for path in [*station_files, *_settings_and_code(project)]:
        if is_same_file(path, output.path):
            return f"is the project's input {path}. Choose another name."
    for station_file in station_files:
        try:
            patterns = _patterns_in(station_file)
        except HeliocheckError as error:
            if output.path.is_file() and not station_file.parent.name.startswith("_"):
                return (
                    "exists, and may be the data of a station whose settings cannot be read. "
                    f"Choose a new name, or mend them: {error}"
                )
            continue
        for pattern in patterns:
            if output.is_matched_by(station_file.parent, pattern):
                return (
                    f"is where the station {station_file.parent.name} looks for its data: "
                    f"{station_file} has {pattern!r} under `files`. Choose another place."
                )
    return None


def _settings_and_code(project: Project) -> list[Path]:
    paths = [project.config_file, project.root / "Snakefile"]
    with suppress(HeliocheckError):  # a broken config.yaml is for the next run to report
        paths += map(Path, project.config.methods.plugins)
    return paths


def _patterns_in(station_file: Path) -> list[str]:
    """All its sources' `files`. A mistake in another key must not leave them unprotected."""
    sources = _as_list(load_typed(station_file).get("sources"))
    return [
        str(pattern)
        for source in sources
        if isinstance(source, dict)
        for pattern in _as_list(source.get("files"))
    ]


def _as_list(value: Any) -> list[Any]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]
