"""The tables that screening and the gate write."""

from heliocheck.store.database import Table

CHANNELS = Table(
    "channels",
    "channel VARCHAR, long_term BOOLEAN, first_day DATE, last_day DATE, step_s INTEGER, "
    "derived_from VARCHAR, computed_from VARCHAR, computed_since DATE, computed_until DATE",
)
FINDINGS = Table(
    "findings",
    "kind VARCHAR, channel VARCHAR, first_day DATE, last_day DATE, severity VARCHAR, "
    "message VARCHAR, finding_id INTEGER, effect VARCHAR, evidence VARCHAR, suggestion VARCHAR, "
    "correction DOUBLE",
)
CHECKS = Table(
    "checks", 'channel VARCHAR, "check" VARCHAR, passed BIGINT, failed BIGINT, not_tested BIGINT'
)
MONTHLY = Table(
    "monthly",
    '"year" INTEGER, "month" INTEGER, channel VARCHAR, mean_daily DOUBLE, days_valid INTEGER, '
    "days_expected INTEGER, status VARCHAR, derived BOOLEAN, reason VARCHAR, era INTEGER, "
    "mean_before_screening DOUBLE, screening_shift DOUBLE",
)
DAILY = Table(
    "daily",
    '"day" DATE, channel VARCHAR, "value" DOUBLE, coverage DOUBLE, "valid" BOOLEAN, '
    "derived BOOLEAN",
)
EXPECTATIONS = Table(
    "expectations",
    "suite VARCHAR, channel VARCHAR, expectation VARCHAR, description VARCHAR, effect VARCHAR, "
    "success BOOLEAN, evaluated INTEGER, unexpected INTEGER, own BOOLEAN",
)

PUBLISHED = (CHANNELS, FINDINGS, CHECKS, MONTHLY, DAILY, EXPECTATIONS)

# Passed on to later stages only.
CALENDAR = Table(
    "calendar",
    'long_term BOOLEAN, "day" DATE, declination_deg DOUBLE, normal_w_m2 DOUBLE, '
    "extraterrestrial_mj_m2 DOUBLE, day_length_h DOUBLE",
)
SCREENED_DAYS = Table(
    "screened_days",
    'long_term BOOLEAN, channel VARCHAR, "value" DOUBLE, coverage DOUBLE, row_start INTEGER, '
    "row_days INTEGER, derived BOOLEAN, faulty BOOLEAN, doubtful BOOLEAN, era BIGINT, "
    "lacking DOUBLE, incomplete BOOLEAN, before_screening DOUBLE, trusted BOOLEAN, "
    "computed BOOLEAN, sums_only BOOLEAN",
)
# What a finding's figure shows. Where `x_label` is NULL, `x` is local time in days since 1970.
FINDING_CURVES = Table(
    "finding_curves",
    "finding_id INTEGER, x_label VARCHAR, y_label VARCHAR, curve VARCHAR, points BOOLEAN, "
    "x DOUBLE, y DOUBLE",
)
VALID_DAYS = Table(
    "valid_days", 'long_term BOOLEAN, channel VARCHAR, "valid" BOOLEAN, trusted BOOLEAN'
)
HOURS = "hours"  # its columns follow the station's channels
PRODUCT_DAYS = Table(
    "product_days",
    'product VARCHAR, long_term BOOLEAN, channel VARCHAR, "day" DATE, "value" DOUBLE, '
    "row_start INTEGER, row_days INTEGER",
)
PRODUCT_HOURS = "product_hours"  # as `hours`, after `product` and `long_term`
