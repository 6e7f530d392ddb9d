"""Keep a station's last ingest, so that the next reads only the files that are new or changed."""

import json
import os
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from heliocheck import atomic
from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.receipts import Basis, read_receipt
from heliocheck.project import Project


def _folder(project: Project, station_id: str) -> Path:
    return project.station_work(station_id) / "last-ingest"


def keep(project: Project, station_id: str) -> None:
    """Snakemake deletes a job's outputs before it runs. Second links to them take no space."""
    receipt = project.receipt("ingest", station_id)
    # Only a shortcut, and some file systems have no such links.
    with suppress(OSError), atomic.replacing(_folder(project, station_id)) as draft:
        draft.mkdir()
        for path in (receipt, receipt.with_suffix(".duckdb")):
            os.link(path, draft / path.name)


def forget(project: Project, station_id: str) -> None:
    atomic.remove(_folder(project, station_id))


def unchanged_files(
    project: Project, station_id: str, basis: Basis
) -> tuple[Path, list[tuple[int, str]]]:
    """The kept database, and the source and name of its files before the first that differs."""
    path = _folder(project, station_id) / "ingest.json"
    last, files = read_receipt(path), []
    if (
        last
        and _way_of_reading(last.basis) == _way_of_reading(basis)
        and not last.damaged(path, FileHashes(project.file_hashes))
    ):
        pairs = zip(_files(last.basis), _files(basis), strict=False)
        files = [then[:2] for then, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
    return path.with_suffix(".duckdb"), files


def _files(basis: Basis) -> list[tuple[int, str, str]]:
    by_source = enumerate(json.loads(basis["data"]))
    return [(source, name, content) for source, files in by_source for name, content in files]


def _way_of_reading(basis: Basis) -> dict[str, object]:
    """The code, the libraries and the settings, but not the list of files."""
    sources = json.loads(basis.get("sources", "null"), object_hook=lambda keys: keys | {"files": 0})
    return basis | {"sources": sources, "data": None, "station.yaml": None}
