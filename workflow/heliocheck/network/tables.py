"""The tables that the network stage writes. docs/network.md describes them."""

from heliocheck.methods.tables import ESTIMATES, METHODS
from heliocheck.records.tables import FINDINGS
from heliocheck.scoring import tables as scoring
from heliocheck.store.database import Table

BOTH = "ghi/sunshine"  # the series of global for the same sunshine; the others are the channels

NETWORK_STATIONS = Table(
    "network_stations",
    "station VARCHAR, network INTEGER, tolerance DOUBLE, n INTEGER, rmbe DOUBLE, rrmse DOUBLE, "
    "in_interval DOUBLE, n_sound INTEGER, rmbe_sound DOUBLE, rrmse_sound DOUBLE, "
    "in_interval_sound DOUBLE",
)
NETWORK_NEIGHBOURS = Table(
    "network_neighbours",
    'station VARCHAR, neighbour VARCHAR, "rank" INTEGER, distance_km DOUBLE, '
    "height_difference_m DOUBLE, remoteness_km DOUBLE, neighbour_name VARCHAR",
)
NETWORK_LEVELS = Table(
    "network_levels",
    'station VARCHAR, network INTEGER, "year" INTEGER, "month" INTEGER, series VARCHAR, '
    'ratio DOUBLE, "level" DOUBLE, faulty BOOLEAN',
)

PUBLISHED = (NETWORK_STATIONS, NETWORK_NEIGHBOURS, NETWORK_LEVELS)

# The stations' own tables that gain rows.
EXTENDED = tuple(
    table.by_station()
    for table in (
        FINDINGS,
        METHODS,
        ESTIMATES,
        scoring.RESIDUALS,
        scoring.METRICS,
        scoring.METRICS_BY_SEASON,
        scoring.METRICS_BY_YEAR,
        scoring.METRICS_BY_SCALE,
    )
)
