"""The methods fitted to the station, and the record that they fill."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.channels import in_channel_order
from heliocheck.report.blocks import Block, Bullets, Figure, Section, TableBlock
from heliocheck.report.comparison import featured, month_numbers
from heliocheck.report.figures import layout, months
from heliocheck.report.phrases import channel_name, channel_title
from heliocheck.report.results import StationResults
from heliocheck.report.units import radiation_unit


def section(results: StationResults) -> Section | None:
    fits = results.table("calibrations")
    if not fits.fitted.any():
        return None  # the methods section says what each fit lacked
    drawn = fits.channel.isin([each.channel for each in results.shared(featured)])
    blocks: list[Block] = [Bullets(fits.statement[drawn | (not drawn.any())].tolist())]
    filled = results.table("filled")
    if len(filled):
        blocks += [*_figure(results, filled), _filled_table(results, filled)]
    blocks.append(_coefficients(results.table("coefficients")))
    return Section("calibration", "Local fit", blocks)


def _figure(results: StationResults, filled: pd.DataFrame) -> Iterator[Figure]:
    """Of the first channel that has a month to fill."""
    for channel in in_channel_order(filled.channel[filled.is_estimate].unique())[:1]:
        rows, unit = filled[filled.channel == channel], radiation_unit(results.config.report)
        numbers = month_numbers(rows)
        span = np.arange(numbers.min(), numbers.max() + 1)
        own = rows.set_axis(numbers).reindex(span)
        yield Figure(
            f"filled-{channel}",
            f"{channel_title(channel, results.station)}: the record filled by "
            f"{wording.listed(rows.method.value_counts().index)}. "
            f"Of {wording.count(len(rows), 'month')}, {rows.is_estimate.sum()} hold estimated days "
            "and must not be quoted as measurements.",
            partial(
                months.filled,
                months=span,
                values=own[["mean_daily", "low", "high"]].to_numpy().T * unit.factor,
                estimate=own.is_estimate.eq(True).to_numpy(bool),
                label=f"{channel_name(channel)}\n({unit.daily})",
            ),
            (layout.WIDTH_IN, 2.9),
        )


def _filled_table(results: StationResults, rows: pd.DataFrame) -> TableBlock:
    unit = radiation_unit(results.config.report)
    values = {
        f"{heading} ({unit.daily})": rows[column] * unit.factor
        for column, heading in {"mean_daily": "Mean", "low": "Low", "high": "High"}.items()
    }
    keys = {"Channel": rows.channel.map(channel_name), "Year": rows.year, "Month": rows.month}
    days = {"Days measured": rows.days_measured, "Days estimated": rows.days_estimated}
    why = {"Why the recommended value differs": rows.why_not_recommended}
    return TableBlock(
        "filled",
        "The filled record",
        keys | {"Status": rows.origin, "Method": rows.method} | values | days | why,
        dict.fromkeys(values, unit.decimals),
        folded=True,
        note="Filled and extended months are estimates; low and high bound their 90 % interval.",
    )


def _coefficients(rows: pd.DataFrame) -> TableBlock:
    frame = {
        "Channel": rows.channel.map(channel_name),
        "Method": rows.method,
        "Model": rows.model,
        "Preference": rows.preference,
        "Term": rows.term,
        "Value": rows["value"],
        "Prior": rows.prior,
        "From": rows.first_day,
        "To": rows.last_day,
    }
    return TableBlock(
        "coefficients", "Fitted coefficients", frame, {"Value": 4, "Prior": 4}, folded=True
    )
