"""The files that were given, and where their copies go in the station's folder."""

import re
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath

from heliocheck import wording
from heliocheck.adding.draft import Draft
from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.document import unreadable


def files_in(given: tuple[Path, ...]) -> tuple[Path, ...]:
    try:
        return tuple(_files(given))
    except OSError as error:
        raise HeliocheckError(f"{error.filename}: {unreadable(error)}") from None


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


def files_named(paths: Sequence[Path]) -> str:
    more = f" and {wording.count(len(paths) - 1, 'more file')}" if paths[1:] else ""
    return f"{paths[0].name}{more}"


def plan_copies(drafts: Sequence[Draft]) -> list[dict[PurePosixPath, Path]]:
    """Each source's files by their new place. Several sources get a folder each."""
    taken: set[str] = set()
    copies = []
    for draft in drafts:
        folder = PurePosixPath("data")
        if len(drafts) > 1:
            folder /= unused_name(_folder_name(draft), taken)
        copies.append(places_in(folder, draft.paths))
    return copies


def places_in(folder: PurePosixPath, paths: Sequence[Path]) -> dict[PurePosixPath, Path]:
    names: set[str] = set()
    return {folder / unused_name(file_name(path), names): path for path in paths}


def make_copies(station_folder: Path, copies: dict[PurePosixPath, Path]) -> None:
    for place, original in copies.items():
        (station_folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, station_folder / place)


def patterns(copies: dict[PurePosixPath, Path]) -> list[str]:
    """Globs that next month's file will match too."""
    found = [f"{path.parent}/*{_lasting_suffix(path)}" for path in copies]
    everything = [pattern for pattern in found if pattern.endswith("*")]
    return everything[:1] or list(dict.fromkeys(found))


def _lasting_suffix(path: PurePosixPath) -> str:
    """Some loggers count in the suffix, as in .001 and .002."""
    return path.suffix if re.fullmatch(r"\.[A-Za-z][A-Za-z\d]*", path.suffix) else ""


def _folder_name(draft: Draft) -> str:
    if draft.format.header is None:
        return draft.format.name
    return "-".join(list(draft.channels)[:3])


def file_name(path: Path) -> str:
    """Hidden files, lock files and station.yaml are not taken for data."""
    name = path.name.encode(errors="replace").decode()
    return f"_{name}" if name.startswith((".", "~$")) or name == "station.yaml" else name


def unused_name(name: str, taken: set[str]) -> str:
    path, number = PurePosixPath(name), 1
    while name.lower() in taken:
        number += 1
        name = f"{path.stem}_{number}{path.suffix}"
    taken.add(name.lower())
    return name
