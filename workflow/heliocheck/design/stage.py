"""The design stage, which follows the network: the final rankings, the answer and its design."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats
from heliocheck.design import tables
from heliocheck.design.climate import measured_factors, station_routes
from heliocheck.design.outputs import design_frames
from heliocheck.design.recommended import recommended_routes
from heliocheck.design.route import Route
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.methods.ground import stated_albedo
from heliocheck.methods.tables import ESTIMATES, METHODS
from heliocheck.methods.writing import write_runs
from heliocheck.network.station_rows import ABOUT_A_STATION
from heliocheck.recommending.method_names import MethodNames
from heliocheck.recommending.recommend import Recommendation
from heliocheck.records.tables import FINDINGS
from heliocheck.scoring.ranking import rankings
from heliocheck.scoring.score import scored_months
from heliocheck.scoring.tables import RANKINGS, RESIDUALS
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store import database
from heliocheck.store.stage_tables import StageTables, stacked


def design(
    station: Station,
    config: Config,
    earlier: Mapping[str, Path],
    of_network: Mapping[str, pd.DataFrame],
    output: Path,
) -> None:
    """Write the last of a station's tables, and the network's rows about it.

    `earlier` has the files of the stages screen, gate, estimate and score.
    """
    own = StageTables(earlier.values())
    of_network = _following_own_rows(of_network, own)
    methods, estimates, residuals = (
        stacked([own[table.name], of_network[table.name]])
        for table in (METHODS, ESTIMATES, RESIDUALS)
    )
    ranked = rankings(scored_months(residuals), methods, station.uncertainty_percent)
    stages = earlier["screen"], earlier["gate"], earlier["estimate"]
    found = Recommendation.of_stages(station, config, stages, of_network)
    names, routes = MethodNames(methods, estimates), every_route(found)
    frames = {
        RANKINGS: ranked.filter(RANKINGS.column_names),
        **found.frames(names),
        **design_frames(routes, station.latitude, usual_albedo(station, routes), station.planes),
        tables.MEASURED: measured_factors(station, config, found.records),
        **{table: of_network[table.name] for table in ABOUT_A_STATION},
    }
    with database.creating_tables(output) as connection:
        for table, frame in frames.items():
            database.create(connection, table)
            database.append(connection, table.name, frame)
        write_runs(connection, names.runs)


def _following_own_rows(
    of_network: Mapping[str, pd.DataFrame], own: StageTables
) -> dict[str, pd.DataFrame]:
    """The network's rows, made to fit after the station's own in the same tables."""
    rows = {
        table.name: of_network.get(table.name, pd.DataFrame(columns=table.column_names))
        for table in ABOUT_A_STATION
    }
    if NEIGHBOURS in set(own[METHODS.name].method):  # a plug-in had the name before heliocheck did
        rows |= {name: frame[:0] for name, frame in rows.items() if "method" in frame}
    findings, last_id = rows[FINDINGS.name], max(own[FINDINGS.name].finding_id, default=0)
    return rows | {FINDINGS.name: findings.assign(finding_id=findings.finding_id + last_id)}


def every_route(found: Recommendation) -> list[Route]:
    """The recommended route, and then the papers' by preference."""
    papers = station_routes(found.station, found.config, found.records, found.products)
    return [*recommended_routes(found), *papers]


def usual_albedo(station: Station, routes: list[Route]) -> Floats:
    """The albedo by month: the preferred route's, or station.yaml's where that has none."""
    stated = stated_albedo(station)
    return np.where(routes[0].known, routes[0].months.albedo, stated) if routes else stated
