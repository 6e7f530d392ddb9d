"""The tables of recommended values. docs/recommended.md describes them."""

from heliocheck.calibration.tables import FILLED_BY_FITS
from heliocheck.store.database import Table

# After a method's name: its value was carried to the whole month, or to the recommended global or
# diffuse. No step can have this name.
ADJUSTED = " (adjusted)"

RECOMMENDED = Table(
    "recommended",
    '"year" INTEGER, "month" INTEGER, channel VARCHAR, "value" DOUBLE, low DOUBLE, high DOUBLE, '
    "origin VARCHAR, method VARCHAR, provisional BOOLEAN",
)
LONG_TERM = Table(
    "long_term",
    'channel VARCHAR, "month" INTEGER, years INTEGER, p50 DOUBLE, p90 DOUBLE, low DOUBLE, '
    "high DOUBLE, note VARCHAR",
)
NOTES = Table("recommendation_notes", "channel VARCHAR, kind VARCHAR, statement VARCHAR")
FILLED = Table("filled", f"{FILLED_BY_FITS.columns}, why_not_recommended VARCHAR")

PUBLISHED = (RECOMMENDED, LONG_TERM, NOTES, FILLED)
