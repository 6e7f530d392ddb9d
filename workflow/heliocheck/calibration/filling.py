"""The record with its gaps filled and its span extended, by `local` and by adapted products."""

import numpy as np

from heliocheck.arrays import Floats, ratio
from heliocheck.calibration.eras import first_to_last
from heliocheck.calibration.fitting import Fit
from heliocheck.calibration.held_out import unmeasured_months
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.writing import Columns, month_columns, rows_where
from heliocheck.records.record import Status


def filled_months(estimator: Estimator, target: str, fits: list[Fit]) -> Columns:
    """Measured days are kept, unless their month is suspect. `fits` go from best to worst."""
    record = estimator.record
    calendar, channel = record.calendar, record.channels[target]
    month = calendar.month_index
    kept = channel.valid & ~record.in_doubt([target], channel.status)[month]
    value = np.where(kept, channel.value, np.nan)
    half_width, drift = np.zeros(len(calendar)), np.ones(len(calendar))
    days_by_method: dict[str, Floats] = {}
    for fit in fits:
        model = fit.regression.model
        estimated = fit.regression.daily(fit.coefficients, fit.drift)
        if fit.final_days is not None:  # in measured months they are held out, and not final
            is_final = unmeasured_months(record, target)[month] & ~np.isnan(fit.final_days)
            estimated = np.where(is_final, fit.final_days, estimated)
        sound = fit.in_season & ~record.in_doubt(model.inputs.usable, model.inputs.status)
        taken = np.isnan(value) & model.days & sound[month]
        value[taken] = estimated[taken]
        half_width[taken] = fit.half_width(calendar.mean_by_month(estimated, model.days))[
            month[taken]
        ]
        drift[taken] = fit.drift[month[taken]]
        days_by_method[model.method] = days_by_method.get(model.method, 0) + calendar.sum_by_month(
            taken
        )

    known = ~np.isnan(value)
    days_measured, days_known = calendar.sum_by_month(kept), calendar.sum_by_month(known)
    is_estimate = days_known > days_measured
    # As if days erred independently, which makes a part of a month err the most.
    margin = np.sqrt(ratio(calendar.sum_by_month(half_width**2), days_known))
    margin = np.where(is_estimate, margin, np.nan)
    mean = calendar.mean_by_month(value, known)
    within = first_to_last(calendar.sum_by_month(channel.valid) > 0)
    derived = calendar.sum_by_month(kept & channel.derived) > 0
    busiest = np.argmax([*days_by_method.values()], axis=0)
    columns = month_columns(record) | {
        "channel": target,
        "mean_daily": mean,
        "low": np.maximum(mean - margin, 0),
        "high": mean + margin,
        "is_estimate": is_estimate,
        "origin": np.select(
            [~is_estimate & derived, ~is_estimate, within],
            ["derived", "measured", "filled"],
            "extended",
        ),
        "days_measured": days_measured,
        "days_estimated": days_known - days_measured,
        "days_expected": calendar.days_in_month,
        "drift": calendar.mean_by_month(drift, known & ~kept),
        "method": np.where(is_estimate, np.array([*days_by_method], object)[busiest], None),
    }
    return rows_where(
        columns, estimator.status(known, np.zeros_like(channel.status)) < Status.SUSPECT
    )
