"""The estimating stage: the published methods, then those fitted to the station."""

import itertools
from pathlib import Path

from heliocheck.calibration import tables
from heliocheck.calibration.calibrate import Calibration
from heliocheck.methods.chain import selected_chains, selected_fits
from heliocheck.methods.estimate import run_chains
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.writing import write_parts, write_runs
from heliocheck.records.record import judged_records
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store import database


def estimate_and_calibrate(
    station: Station, config: Config, screened: Path, judged: Path, output: Path
) -> None:
    records = judged_records(screened, judged)
    estimators = [Estimator(station, record, config.quality) for record in records]
    calibration = Calibration(estimators)
    runs = itertools.chain(
        run_chains(selected_chains(config.methods), station, estimators),
        calibration.runs(selected_fits(config.methods)),
    )
    with database.creating(output) as connection:
        connection.begin()
        write_runs(connection, runs)
        for table in tables.PUBLISHED:
            write_parts(connection, table, calibration.parts[table])
        connection.commit()
