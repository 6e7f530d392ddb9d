"""How results refer to a data file."""

from pathlib import Path

from heliocheck.errors import escape_bytes


def recorded_name(path: Path, station_folder: Path, package: str | None) -> str:
    """A name that is the same wherever the project and its packages are installed."""
    if package and package in path.parts:
        path = Path(*path.parts[len(path.parts) - 1 - path.parts[::-1].index(package) :])
    elif path.is_relative_to(station_folder):
        path = path.relative_to(station_folder)
    return escape_bytes(path.as_posix())
