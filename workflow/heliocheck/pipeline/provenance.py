"""What a station's results were made from: enough to make them again."""

import json
from pathlib import Path

from heliocheck import __version__
from heliocheck.pipeline.hashes import digest
from heliocheck.pipeline.receipts import Basis
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store import database
from heliocheck.store.database import Table

PROVENANCE = Table("provenance", "kind VARCHAR, name VARCHAR, value VARCHAR")


def record_provenance(basis: Basis, station: Station, config: Config, output: Path) -> None:
    """No time or path of the machine is recorded, so the same inputs give the same table."""

    def of_kind(prefix: str) -> dict[str, str]:
        names = sorted(name for name in basis if name.startswith(prefix))
        return {name.removeprefix(prefix): basis[name] for name in names}

    sources = [*json.loads(basis["data"]), json.loads(basis["plug-ins"])]
    libraries = of_kind("library ")
    rows = [
        *(("input", name, sha256) for files in sources for name, sha256 in files),
        ("settings", "station.yaml", station.model_dump_json(exclude={"quality"})),
        ("settings", "config.yaml", config.model_dump_json()),
        ("version", "heliocheck", __version__),
        ("version", "heliocheck code", digest(of_kind("code "))),
        ("version", "python", libraries.pop("python")),
        *(("version", name, version) for name, version in libraries.items()),
    ]
    with database.creating_tables(output) as connection:
        database.create(connection, PROVENANCE)
        database.insert_rows(connection, PROVENANCE, dict.fromkeys(rows))
