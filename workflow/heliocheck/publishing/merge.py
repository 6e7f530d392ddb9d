"""Join the stations' tables into heliocheck.duckdb."""

from collections.abc import Container, Mapping
from contextlib import ExitStack
from pathlib import Path

from heliocheck.calibration import tables as calibration_tables
from heliocheck.design import tables as design_tables
from heliocheck.methods import tables as method_tables
from heliocheck.network import tables as network_tables
from heliocheck.pipeline.plan import Plan, State
from heliocheck.pipeline.provenance import PROVENANCE
from heliocheck.pipeline.stages import STAGES, Job
from heliocheck.products import tables as product_tables
from heliocheck.recommending import tables as recommending_tables
from heliocheck.records import tables as quality_tables
from heliocheck.reproduction.tables import REPRODUCTION
from heliocheck.scoring import tables as scoring_tables
from heliocheck.scoring.across_stations import create_overall_rankings
from heliocheck.store import database
from heliocheck.store import tables as store_tables
from heliocheck.store.database import Connection, Table, literal, quoted

REPRODUCED = "reproduction.duckdb"

STATIONS = Table(
    "stations",
    "station VARCHAR, name VARCHAR, status VARCHAR, message VARCHAR, latitude DOUBLE, "
    "longitude DOUBLE, elevation DOUBLE, utc_offset DOUBLE, synthetic BOOLEAN, credit VARCHAR, "
    "worked_example BOOLEAN",
)

# Any stage's table of one of these names is copied, with `station` as its first column.
STATION_TABLES = {
    table.name: table.by_station()
    for table in (
        *store_tables.PUBLISHED,
        *quality_tables.PUBLISHED,
        *method_tables.PUBLISHED,
        *calibration_tables.PUBLISHED,
        *product_tables.PUBLISHED,
        *scoring_tables.PUBLISHED,
        *recommending_tables.PUBLISHED,
        *design_tables.PUBLISHED,
        PROVENANCE,
    )
}


def merge(
    connection: Connection,
    plan: Plan,
    states: Mapping[str, State],
    kept: Container[str],
) -> None:
    """The rows of the stations in `kept` come from the database attached as `previous`."""
    for table in (STATIONS, *STATION_TABLES.values(), *network_tables.PUBLISHED):
        database.create(connection, table)
    with database.attached(connection, plan.project.work / REPRODUCED, "papers"):
        name = quoted(REPRODUCTION.name)
        connection.execute(f"CREATE TABLE {name} AS FROM papers.{name}")
    for station_id, state in states.items():
        if station_id in kept:
            _keep(connection, station_id, state)
            continue
        station = plan.stations[station_id].station
        if state.has_results:
            job = plan.last_job(station_id)
            station = job.station
            _copy(connection, job)
        known = (station.model_dump() if station else {"name": station_id}) | vars(state)
        row = [station_id, *(known.get(name) for name in STATIONS.column_names[1:])]
        database.insert_rows(connection, STATIONS, [row])
    create_overall_rankings(connection)


def merge_network(connection: Connection, path: Path) -> None:
    """After `merge`, add the network's own tables, and the findings that are no single station's.

    What the network says of a station in the usual tables has come with that station's files.
    """
    has_results = "station IN (SELECT station FROM stations WHERE status IN ('ok', 'outdated'))"
    wanted = {table.name: f"station IS NULL OR {has_results}" for table in network_tables.PUBLISHED}
    wanted[quality_tables.FINDINGS.name] = "station IS NULL"
    with database.attached(connection, path, "stage"):
        for name, rows in wanted.items():
            connection.execute(
                f"INSERT INTO {quoted(name)} BY NAME FROM stage.{quoted(name)} WHERE {rows} "
                "ORDER BY rowid"
            )


def _copy(connection: Connection, job: Job) -> None:
    with ExitStack() as stack:
        for stage in STAGES:
            stack.enter_context(database.attached(connection, job.product(stage), f"{stage}_stage"))
        connection.begin()  # a commit for each table would take longer than the copying
        for stage in STAGES:
            for (name,) in connection.execute(f"SHOW TABLES FROM {stage}_stage").fetchall():
                if name in STATION_TABLES:
                    connection.execute(
                        f"INSERT INTO {quoted(name)} BY NAME SELECT {literal(job.station_id)} "
                        f"AS station, * FROM {stage}_stage.{quoted(name)}"
                    )
        connection.commit()


def _keep(connection: Connection, station_id: str, state: State) -> None:
    own = f"WHERE station = {literal(station_id)}"
    for (name,) in connection.execute("SHOW TABLES FROM previous").fetchall():
        if name in (STATIONS.name, *STATION_TABLES):
            table = quoted(name)
            connection.execute(f"INSERT INTO {table} BY NAME FROM previous.{table} {own}")
    status, message = literal(state.status), literal(state.message)
    connection.execute(f"UPDATE stations SET status = {status}, message = {message} {own}")
