"""What the network says of each single station, and whether that has changed."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from heliocheck.network import tables
from heliocheck.store import database
from heliocheck.store.database import Table, quoted

# A network's number shifts when a station is added elsewhere, and says nothing of this one.
_NOT_ABOUT_IT = ("station", "network")


def _about_one_station(table: Table) -> Table:
    columns = zip(table.column_names, table.columns.split(", "), strict=True)
    return Table(table.name, ", ".join(text for name, text in columns if name not in _NOT_ABOUT_IT))


ABOUT_A_STATION = tuple(map(_about_one_station, (*tables.PUBLISHED, *tables.EXTENDED)))


def digests_by_station(frames: Mapping[Table, pd.DataFrame]) -> dict[str, str]:
    """A hash of each station's rows, for the stations that have any."""
    hashes: dict[str, list[bytes]] = defaultdict(list)
    for table, frame in frames.items():
        if frame.empty:
            continue
        rows = frame.reindex(columns=_about_one_station(table).column_names)
        # A column's type can follow another station's rows, as when one of them lacks a value.
        rows = rows.astype(dict.fromkeys(rows.select_dtypes(["number", "bool"]), float))
        by_row = pd.util.hash_pandas_object(rows, index=False).to_numpy()
        for station, places in frame.groupby("station").indices.items():
            hashes[station] += [table.name.encode(), by_row[places].tobytes()]
    return {
        name: hashlib.sha256(b"".join(parts)).hexdigest()[:16] for name, parts in hashes.items()
    }


def rows_about(station_id: str, network_file: Path) -> dict[str, pd.DataFrame]:
    """The station's rows of each table in ABOUT_A_STATION."""
    with database.reading_tables(network_file) as connection:
        return {
            table.name: connection.execute(
                f"SELECT {', '.join(map(quoted, table.column_names))} FROM {quoted(table.name)} "
                "WHERE station = ? ORDER BY rowid",
                [station_id],
            ).df()
            for table in ABOUT_A_STATION
        }
