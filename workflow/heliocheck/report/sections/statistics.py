"""Tables of error statistics."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.report.blocks import TableBlock
from heliocheck.report.comparison import Comparison, cloudless_methods
from heliocheck.report.phrases import channel_name
from heliocheck.report.results import StationResults
from heliocheck.report.units import shown_unit

BASIC = ("n", "mbe", "mae", "rmse", "rmbe", "rrmse")
EVERY = (
    *BASIC,
    *("rmae", "mean_measured", "r2", "slope", "intercept", "nse", "willmott", "u95", "t_stat"),
    *("ksi", "rksi", "max_error"),
)
_IN_UNITS = {
    "mbe": "MBE",
    "mae": "MAE",
    "rmse": "RMSE",
    "mean_measured": "Measured mean",
    "intercept": "Intercept",
    "u95": "U95",
    "ksi": "KSI",
    "max_error": "Largest error",
}
_HEADINGS = {
    "n": "Months",
    "rmbe": "rMBE (%)",
    "rrmse": "rRMSE (%)",
    "rmae": "rMAE (%)",
    "r2": "R²",
    "slope": "Slope",
    "nse": "NSE",
    "willmott": "Willmott's d",
    "t_stat": "t",
    "rksi": "rKSI (%)",
}
_NOTE = "Residual is estimated minus measured. Relative errors are in percent of the measured mean."


def remarks(rows: pd.DataFrame, bounds: Sequence[str]) -> list[str]:
    circular = np.where(rows.circular, "circular", "")
    return np.where(rows.method.isin(bounds), "a cloudless sky, not an estimate", circular).tolist()


def statistics_table(
    results: StationResults,
    name: str,
    caption: str,
    rows: pd.DataFrame,
    columns: Sequence[str],
    folded: bool = True,
) -> TableBlock:
    """`rows` are one channel's. Only the basic columns go on the page."""
    unit = shown_unit(rows.channel.iloc[0], results.config.report)
    frame: dict[str, Any] = {"Method": rows.method}
    decimals, on_page = {}, ["Method"]
    for column in columns:
        if column in _IN_UNITS:
            heading, values = f"{_IN_UNITS[column]} ({unit.daily})", rows[column] * unit.factor
        else:
            heading, values = _HEADINGS[column], rows[column]
        frame[heading], decimals[heading] = values, 1 if "%" in heading else unit.decimals
        on_page += [heading] * (column in BASIC)
    if any(marks := remarks(rows, results.shared(cloudless_methods))):
        frame["Remark"] = marks
        on_page.append("Remark")
    note = f"Each method on all of its own scored months. {_NOTE}"
    return TableBlock(name, caption, frame, decimals, folded, note, on_page)


def of_shown_methods(results: StationResults, comparison: Comparison) -> TableBlock:
    metrics = results.table("metrics")
    rows = metrics[(metrics.channel == comparison.channel) & metrics.method.isin(comparison.shown)]
    rows = (rows if len(rows) else metrics[metrics.channel == comparison.channel]).sort_values(
        "rrmse", kind="stable"
    )
    name = f"statistics-{comparison.channel}"
    return statistics_table(results, name, "Error statistics", rows, BASIC, folded=False)


def of_every_method(results: StationResults, comparison: Comparison) -> TableBlock:
    metrics = results.table("metrics")
    rows = metrics[metrics.channel == comparison.channel].sort_values("rrmse", kind="stable")
    caption = f"{channel_name(comparison.channel)}: error statistics of every method"
    return statistics_table(results, f"metrics-{comparison.channel}", caption, rows, EVERY)
