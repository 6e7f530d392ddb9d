"""The estimating stage: the published methods, those fitted to the station, and its products."""

import itertools
from pathlib import Path

from heliocheck.calibration.calibrate import Calibration
from heliocheck.methods.chain import selected_chains, selected_fits, without_products
from heliocheck.methods.estimate import run_chains
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.writing import write_parts, write_runs
from heliocheck.products.runs import ProductRuns
from heliocheck.products.tables import ADAPTATIONS, ADAPTED_VALUES
from heliocheck.products.witness import changes_against_products
from heliocheck.quality.findings import findings_frames
from heliocheck.records.products import with_products
from heliocheck.records.record import judged_records
from heliocheck.records.tables import FINDINGS
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store import database


def estimate_and_calibrate(
    station: Station, config: Config, screened: Path, judged: Path, output: Path
) -> None:
    records, products = with_products(judged_records(screened, judged), screened, station)
    estimators = [Estimator(station, record, config.quality) for record in records]
    calibration = Calibration(estimators)
    of_products = ProductRuns(estimators, calibration, config.methods)
    runs = itertools.chain(
        run_chains(selected_chains(without_products(config.methods)[0]), station, estimators),
        calibration.runs(selected_fits(config.methods)),
        of_products.runs(products),
    )
    first_finding_id = _next_finding_id(screened, judged)
    with database.creating_tables(output) as connection:
        write_runs(connection, runs)
        for table, parts in (calibration.parts() | {ADAPTATIONS: of_products.trials}).items():
            write_parts(connection, table, parts)
        database.create(connection, ADAPTED_VALUES)
        for row in of_products.adapted_values:
            connection.execute(f"INSERT INTO {ADAPTED_VALUES.name} VALUES (?, ?, ?)", row)
        found = changes_against_products(station, of_products.compared)
        for table, frame in findings_frames(found, first_finding_id).items():
            database.create(connection, table)
            database.append(connection, table.name, frame)


def _next_finding_id(*earlier: Path) -> int:
    tables = (database.read_tables(path, [FINDINGS.name])[FINDINGS.name] for path in earlier)
    return 1 + sum(table.finding_id.nunique() for table in tables)
