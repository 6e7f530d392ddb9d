"""The tables of a station's observations file."""

from heliocheck.store.database import Table

FILES = Table(
    "files",
    "file_id INTEGER, source INTEGER, path VARCHAR, member VARCHAR, format VARCHAR, "
    "long_term BOOLEAN, rows_stored BIGINT, rows_rejected BIGINT, notes VARCHAR, product VARCHAR",
)
FILE_COLUMNS = Table(
    "file_columns",
    "file_id INTEGER, channel VARCHAR, column_name VARCHAR, unit VARCHAR, computed_from VARCHAR, "
    "computed_since DATE, sampled BOOLEAN",
)
REJECTED = Table(
    "rejected", "file_id INTEGER, line BIGINT, channel VARCHAR, reason VARCHAR, text VARCHAR"
)
# Each channel adds a column of values, one for the provider's flag, and one for the days that a
# value lacks: UNKNOWN_DAYS where the provider only calls it incomplete.
READINGS = Table(
    "readings", "row_id BIGINT, file_id INTEGER, line INTEGER, start_utc TIMESTAMP, seconds INTEGER"
)
# The files whose rows would be the same whatever others lay beside them.
SELF_CONTAINED = Table("self_contained", "file_id INTEGER")

OF_EACH_FILE = (FILES, FILE_COLUMNS, REJECTED, READINGS, SELF_CONTAINED)
PUBLISHED = (FILES, REJECTED)
UNKNOWN_DAYS = -1


def columns_of(channel: str) -> dict[str, str]:
    """Those that it adds to READINGS, with their types."""
    return {
        channel: "DOUBLE",
        unusable_column(channel): "BOOLEAN",
        lacking_column(channel): "TINYINT",
    }


def unusable_column(channel: str) -> str:
    return f"{channel}:unusable"


def lacking_column(channel: str) -> str:
    return f"{channel}:days_lacking"
