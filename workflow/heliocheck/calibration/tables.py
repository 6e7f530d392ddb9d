"""The tables that calibration writes. docs/calibration.md describes them."""

from heliocheck.store.database import Table

CALIBRATIONS = Table(
    "calibrations",
    "channel VARCHAR, method VARCHAR, fitted BOOLEAN, months INTEGER, held_out VARCHAR, "
    "coverage DOUBLE, rrmse_without_drift DOUBLE, drift_months INTEGER, statement VARCHAR",
)
COEFFICIENTS = Table(
    "coefficients",
    'channel VARCHAR, method VARCHAR, model VARCHAR, preference INTEGER, term VARCHAR, "value" '
    "DOUBLE, prior DOUBLE, first_day DATE, last_day DATE",
)
PUBLISHED = (CALIBRATIONS, COEFFICIENTS)

# It is published as `filled` once the recommended values are known, with a column about them.
FILLED_BY_FITS = Table(
    "filled_by_fits",
    '"year" INTEGER, "month" INTEGER, channel VARCHAR, mean_daily DOUBLE, low DOUBLE, '
    "high DOUBLE, is_estimate BOOLEAN, origin VARCHAR, days_measured INTEGER, "
    "days_estimated INTEGER, days_expected INTEGER, drift DOUBLE, method VARCHAR",
)
