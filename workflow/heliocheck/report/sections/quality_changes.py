"""Residuals before and after each instrument change or level step."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import months_of
from heliocheck.channels import describe
from heliocheck.records.record import SCORED
from heliocheck.report.blocks import Block, Figure, Heading, Paragraph, TableBlock
from heliocheck.report.figures import layout
from heliocheck.report.results import StationResults
from heliocheck.report.sections.quality_findings import all_findings
from heliocheck.report.styles import style_of

if TYPE_CHECKING:
    import matplotlib.figure

_MONTHS_COMPARED = 36  # on each side
_LEAST_PAIRED_MONTHS = 3
_METHODS_SHOWN = 3
_CHANNELS_DRAWN = 2


def blocks(results: StationResults) -> Iterator[Block]:
    changes = results.shared(all_findings).query("effect == 'era'")
    if changes.empty:
        return
    yield Heading("Before and after a change of instrument")
    residuals = _scored_residuals(results)
    days_by_channel: dict[str, set[pd.Timestamp]] = {}
    for change in changes.itertuples():
        # A recorder that is only ever an input shows in the residuals of what it estimates.
        scored = list(residuals.channel.unique())
        for channel in [name for name in change.channel if name in scored] or scored:
            days_by_channel.setdefault(channel, set()).add(change.first_day)
    rows = [
        {"Change on": day, "Channel": channel, "Method": method} | compared
        for channel, days in days_by_channel.items()
        for day in sorted(days)
        for method, own in residuals[residuals.channel == channel].groupby("method", sort=False)
        if (compared := _before_and_after(own, day, days))
    ]
    if not rows:
        yield Paragraph("No method has a usable month on both sides of a change.")
        return
    table = pd.DataFrame(rows)
    note = (
        f"Up to {_MONTHS_COMPARED} usable months on each side, as far as the next change, for the "
        "methods that fit best. "
        "Residual is estimated minus measured, so an instrument that reads higher lowers it."
    )
    yield TableBlock(
        "instrument-changes",
        "Mean residual before and after",
        table,
        dict.fromkeys(table, 1),
        note=note,
    )
    for channel in table.Channel.unique()[:_CHANNELS_DRAWN]:
        days = sorted(days_by_channel[channel])
        on = wording.listed(wording.day_range(day, day) for day in days)
        draw = partial(_draw, rows=residuals[residuals.channel == channel], days=days)
        caption = f"Monthly residuals of {describe(channel)}. Lines mark {on}."
        yield Figure(f"instrument-changes-{channel}", caption, draw, (layout.WIDTH_IN, 2.3))


def _scored_residuals(results: StationResults) -> pd.DataFrame:
    """Of each channel's best methods, leaving out `clear-day` and those refitted to each era."""
    rankings = results.table("rankings")
    metrics = results.table("metrics")
    metrics = metrics[metrics.method.isin(rankings.method[~rankings.fitted])]
    best = (
        metrics.sort_values(["circular", "rrmse", "method"]).groupby("channel").head(_METHODS_SHOWN)
    )
    rows = results.table("residuals").merge(best[["channel", "method"]])
    rows = rows[rows.status.isin(SCORED) & rows.year.notna() & (rows.measured > 0)]
    months = months_of(rows.year, rows.month)
    return rows.assign(
        start=months.astype("datetime64[s]"), end=(months + 1).astype("datetime64[s]")
    ).sort_values(["start", "method"])


def _before_and_after(
    rows: pd.DataFrame, day: pd.Timestamp, days: set[pd.Timestamp]
) -> dict[str, object]:
    """A month with a change in it belongs to neither side."""
    earlier = max((other for other in days if other < day), default=rows.start.min())
    later = min((other for other in days if other > day), default=rows.end.max())
    before = rows[(rows.start >= earlier) & (rows.end <= day)].tail(_MONTHS_COMPARED)
    after = rows[(rows.start >= day) & (rows.end <= later)].head(_MONTHS_COMPARED)
    if before.empty or after.empty:
        return {}
    # A method's error has a season, which must not pass for the instrument's.
    shared = list({*before.month} & {*after.month})
    paired = len(shared) >= _LEAST_PAIRED_MONTHS
    if paired:
        before, after = (side[side.month.isin(shared)] for side in (before, after))
    means = (
        side.groupby("month")[["residual", "measured"]].mean().sum() for side in (before, after)
    )
    was, now = (100 * total.residual / total.measured for total in means)
    return {
        "Months before": len(before),
        "Months after": len(after),
        "Same seasons": paired,
        "Before (%)": was,
        "After (%)": now,
        "Change (points)": now - was,
    }


def _draw(figure: "matplotlib.figure.Figure", rows: pd.DataFrame, days: list[pd.Timestamp]) -> None:
    [axes] = layout.panels(figure, margins=layout.Margins(right=0.4, bottom=0.3))
    reach = np.timedelta64(31 * _MONTHS_COMPARED, "D")
    rows = rows[rows.start.between(days[0] - reach, days[-1] + reach)]
    keys = {}
    for method, own in rows.groupby("method"):
        middle = own.start + (own.end - own.start) / 2
        colour, marker, _ = style_of(method)
        percent = 100 * own.residual / own.measured
        [keys[method]] = axes.plot(middle, percent, ls="", color=colour, marker=marker, ms=3.5)
    for day in days:
        axes.axvline(day, color="k", lw=1, ls="--")
    axes.axhline(0, color="#555555", lw=0.7)
    axes.set_ylabel("Residual (% of measured)")
    layout.legend(figure, keys)
