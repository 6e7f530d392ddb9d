"""The station's sensors against those nearby, and its global radiation estimated from them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.network import tables
from heliocheck.records.record import SCORED
from heliocheck.report.blocks import Block, Figure, Heading, Paragraph, Section, TableBlock
from heliocheck.report.comparison import month_numbers
from heliocheck.report.figures import levels
from heliocheck.report.phrases import percent
from heliocheck.report.results import StationResults
from heliocheck.report.sections.quality_findings import all_findings, told
from heliocheck.report.units import ShownUnit, radiation_unit

_AMOUNTS = {"estimated": "Estimated", "low": "Low", "high": "High", "measured": "Measured"}
_MOST_MONTHS_DRAWN = 180


def section(results: StationResults) -> Section | None:
    """None for a station that is in no network."""
    in_network = results.table(tables.NETWORK_STATIONS.name)
    if in_network.empty:
        return None
    scores, findings = in_network.iloc[0], results.shared(all_findings)
    findings = findings[findings.kind == NEIGHBOURS]
    blocks = [*_checked(results, scores, findings), *_estimated(results, scores, findings)]
    return Section(NEIGHBOURS, "Neighbours", blocks)


def _checked(results: StationResults, scores: Any, findings: pd.DataFrame) -> Iterator[Block]:
    months = results.table(tables.NETWORK_LEVELS.name)
    if months.empty:
        yield Paragraph(
            "A synthetic station is not checked against others."
            if results.station.synthetic
            else "Too few stations nearby measured at the same time to check this one."
        )
        return
    text = (
        f"A change of level counts from {percent(scores.tolerance)}, given how well the stations "
        "of this network agree."
    )
    caption = (
        "Each month against the neighbours, without the seasonal cycle of the difference. The line "
        "is the level between breaks."
    )
    if findings.empty:
        text += " None was found."
    else:
        caption += " The periods found faulty are tinted."
    if (findings.severity != "info").any():
        text += (
            " In the months of a warning, the recommended value comes from other evidence or is "
            "provisional. The methods' scores count those months until the logbook excludes them."
        )
    yield Paragraph(text)
    for finding in findings.itertuples():
        yield from told(finding)
    months = months.assign(years=months.year + (months.month - 0.5) / 12)
    by_series = months.groupby("series")[["years", "ratio", "level", "faulty"]].agg(list)
    by_series = by_series.sort_index(key=lambda names: names != tables.BOTH, kind="stable")
    series = by_series.reset_index().to_dict("list")
    draw = partial(levels.by_month, series=series, label="Departure (%)")
    yield Figure("neighbours-levels", caption, draw, levels.size_in(series))


def _estimated(results: StationResults, scores: Any, findings: pd.DataFrame) -> Iterator[Block]:
    methods = results.table("methods")
    described = methods[(methods.method == NEIGHBOURS) & (methods.kind == "fitted")]
    if described.empty:  # config.yaml does not ask for the method
        return
    method = described.iloc[0]
    yield Heading("Global radiation from the neighbours")
    if not method.ran:
        yield Paragraph(f"The method {NEIGHBOURS} gives nothing here: {method.note}.")
        return
    text = "It is estimated from this station's sunshine and the other stations' measurements."
    if pd.notna(scores.n):
        months = wording.count(int(scores.n), "month")
        text += (
            f" Against this station's own pyranometer, over {months}, the rRMSE is "
            f"{percent(scores.rrmse)} and the bias {percent(scores.rmbe, signed=True)}."
        )
    if pd.notna(scores.n_sound) and scores.n_sound < scores.n:
        text += f" Without the periods found faulty, the rRMSE is {percent(scores.rrmse_sound)}."
    if any("sunshine" in channels for channels in findings.channel):
        text += " Where the sunshine is wrong, so is this estimate, and its interval does not tell."
    if pd.notna(method.note):
        text += f" There is {method.note}."
    yield Paragraph(text)
    residuals = results.table("residuals")
    yield from _months(
        residuals[residuals.method == NEIGHBOURS], radiation_unit(results.config.report)
    )
    near = results.table(tables.NETWORK_NEIGHBOURS.name)
    columns = {
        "Neighbour": near.neighbour_name,
        "Id": near.neighbour,
        "Distance (km)": near.distance_km,
        "Higher by (m)": near.height_difference_m,
        "Counts as (km)": near.remoteness_km,
    }
    yield TableBlock(
        "neighbours",
        "The neighbours that count most",
        columns,
        dict.fromkeys(columns, 0),
        folded=True,
        note="A neighbour counts as further away if it lies at another height, or if its sunshine "
        "is less like this station's than the distance suggests.",
    )


def _months(rows: pd.DataFrame, unit: ShownUnit) -> Iterator[Block]:
    number = month_numbers(rows)
    drawn = np.arange(max(number[0], number[-1] + 1 - _MOST_MONTHS_DRAWN), number[-1] + 1)
    usable = rows.assign(measured=rows.measured.where(rows.status.isin(SCORED)))
    in_a_row = usable.set_axis(number).reindex(drawn)
    values = {name: in_a_row[name].to_numpy() * unit.factor for name in _AMOUNTS}
    caption = (
        "Monthly global radiation from the neighbours. The interval is for what a sound "
        "pyranometer would read."
    )
    if drawn[0] > number[0]:
        caption += " The table has the earlier years."
    draw = partial(levels.estimates, years=(drawn + 0.5) / 12, values=values, unit=unit.daily)
    yield Figure("neighbours-estimates", caption, draw, (9.0, 2.8))
    amounts = {
        f"{heading} ({unit.daily})": rows[name] * unit.factor for name, heading in _AMOUNTS.items()
    }
    yield TableBlock(
        "neighbours-estimates",
        "The estimates by month",
        {"Year": rows.year, "Month": rows.month, **amounts, "Status": rows.status},
        dict.fromkeys(amounts, unit.decimals),
        folded=True,
    )
