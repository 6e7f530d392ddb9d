"""Measured against estimated: Baba and Kanayama's Figs. 5 and 6, with residuals and runs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from heliocheck import wording
from heliocheck.channels import plane_of
from heliocheck.report.blocks import Block, Figure, Heading, Notice, Paragraph, Section, TableBlock
from heliocheck.report.comparison import Comparison, featured, grid_of, month_numbers
from heliocheck.report.figures import months as month_figures
from heliocheck.report.phrases import listed_runs
from heliocheck.report.results import StationResults
from heliocheck.report.sections import runs, statistics
from heliocheck.report.sections.caveats import caveats

_STUDY = "The Kitami study's four-way comparison"
# Baba and Kanayama's three estimates of a plane, and what each starts from.
_KITAMI_ESTIMATES = {
    "isotropic": "hourly global and direct normal",
    "berlage+isotropic": "hourly global alone",
    "yoshida+yoshida-linear+klein": "sunshine",
}


def section(results: StationResults) -> Section | None:
    chosen = results.shared(featured)
    blocks = [
        block for place, each in enumerate(chosen) for block in _channel(results, each, place < 2)
    ]
    measured = any(each.has_measurements for each in chosen)
    title = "Measured and estimated" if measured else "Estimates"
    return Section("comparisons", title, blocks) if blocks else None


def study_section(results: StationResults) -> Section | None:
    """A synthetic station is there to show the study, so its four ways are not folded away."""
    shown = (each for each in results.shared(featured) if each.synthetic)
    figures = [figure for each in shown for figure in _four_ways(results, each)]
    return Section("study", _STUDY, figures, label="The study") if figures else None


def _channel(results: StationResults, comparison: Comparison, leading: bool) -> Iterator[Block]:
    yield Heading(comparison.title)
    if not comparison.has_measurements:
        yield Notice("Estimates only: there is no usable measurement to validate them.")
    elif not comparison.validated:
        yield Notice("No month is sound enough to be scored, so nothing here is validated.")
    yield from _figures(comparison, leading)
    if not comparison.synthetic:
        yield from _four_ways(results, comparison)
    if notes := " ".join(caveats(results, comparison, comparison.shown)):
        yield Paragraph(notes)
    if comparison.validated:
        yield statistics.of_shown_methods(results, comparison)
        yield from runs.blocks(comparison, results.config.report.agreement_percent)
    if np.isfinite(comparison.residual).any():
        yield _residuals(comparison)
    yield _estimates(results, comparison)


def _four_ways(results: StationResults, comparison: Comparison) -> Iterator[Figure]:
    """The study's own comparison, without the other methods' lines."""
    scored = {m for m, row in zip(comparison.methods, comparison.scored, strict=True) if row.any()}
    if not plane_of(comparison.channel) or not scored.issuperset(_KITAMI_ESTIMATES):
        return
    four = replace(comparison, shown=list(_KITAMI_ESTIMATES))
    ways = [f"{method} from {inputs}" for method, inputs in _KITAMI_ESTIMATES.items()]
    repairs = "".join(
        f" The logbook has a repair from {event.first_day} to {event.last_day}."
        for event in results.station.events
        if event.kind == "repair" and event.concerns(four.channel)
    )
    yield Figure(
        f"four-ways-{four.channel}",
        f"{four.title}: monthly totals in the four ways of Baba and Kanayama's Fig. 6. They are "
        f"the {'synthetic ' * four.synthetic}measurement; {'; '.join(ways[:-1])}; and {ways[-1]}."
        f"{_left_out(four)}{repairs}",
        partial(month_figures.monthly, comparison=four, totals=True),
        month_figures.size_in(four, totals=True),
        main=four.synthetic,
        folded="" if four.synthetic else _STUDY,
    )


def _figures(comparison: Comparison, leading: bool) -> Iterator[Figure]:
    kind = "long-term monthly" if comparison.long_term else "monthly"
    what = "measured and estimated" if comparison.has_measurements else "estimated, not measured"
    paper = 5 if comparison.channel == "ghi" else 6 if plane_of(comparison.channel) else None
    after = f", as Baba and Kanayama's Fig. {paper}" if paper and comparison.validated else ""
    below = (
        " Below: estimated minus measured, over the same days. The blue band is the measurement's "
        f"own uncertainty of {comparison.uncertainty_percent:g} %."
        if month_figures.shows_residuals(comparison)
        else ""
    )
    yield Figure(
        f"monthly-{comparison.channel}",
        f"{comparison.title}: {kind} means, {what}.{below}{_left_out(comparison)}",
        partial(month_figures.monthly, comparison=comparison, totals=False),
        month_figures.size_in(comparison, totals=False),
        main=True,
    )
    yield Figure(
        f"totals-{comparison.channel}",
        f"{comparison.title}: {kind} totals, {what}{after}. A total is the daily mean times the "
        f"month's days, so missing days do not lower it.{_left_out(comparison)}",
        partial(month_figures.monthly, comparison=comparison, totals=True),
        month_figures.size_in(comparison, totals=True),
        main=True,
        folded=""
        if leading and after and len(month_figures.strips(comparison.months)) == 1
        else f"The same in monthly totals{after}",
    )


def _left_out(comparison: Comparison) -> str:
    text = "".join(
        f" {status.capitalize()}: {listed_runs(found, 10)}."
        for status in month_figures.SHADES
        if (found := comparison.left_out(status))
    )
    rows = [row for row, _ in comparison.shown_rows]
    if (np.isfinite(comparison.estimated) & ~comparison.sound)[rows].any():
        why = "are not scored" if comparison.has_measurements else "rest on too few good days"
        text += f" Open markers {why}."
    return text


def month_columns(months: np.ndarray) -> dict[str, Any]:
    """Long-term means have no year."""
    return ({"Year": months // 12} if months.max() >= 12 else {}) | {"Month": months % 12 + 1}


def _residuals(comparison: Comparison) -> TableBlock:
    unit, known = comparison.unit, np.isfinite(comparison.residual).any(axis=0)
    measured = f"{'Derived' if comparison.derived else 'Measured'} ({unit.daily})"
    keys = month_columns(comparison.months[known]) | {
        "Status": np.where(comparison.status == "", "scored", comparison.status)[known],
        measured: comparison.measured[known],
    }
    values = dict(zip(comparison.methods, comparison.residual[:, known], strict=True))
    return TableBlock(
        f"residuals-{comparison.channel}",
        f"Monthly residuals of every method ({unit.daily})",
        keys | values,
        dict.fromkeys([measured, *values], unit.decimals),
        folded=True,
        note="Estimated minus measured, each over the days that the method and the measurement "
        "share. A method whose own inputs are unsound in a month is not scored in it.",
        on_page=[*keys, *comparison.shown],
    )


def _estimates(results: StationResults, comparison: Comparison) -> TableBlock:
    rows = results.table("estimates")
    rows = rows[(rows.channel == comparison.channel) & (rows.year.isna() == comparison.long_term)]
    months, unit = np.unique(month_numbers(rows)), comparison.unit
    rows = rows.assign(estimated=rows.estimated.where(rows.status != "excluded"))
    [grid] = grid_of(rows, ["estimated"], comparison.methods, months) * unit.factor
    keys = month_columns(months)
    return TableBlock(
        f"estimates-{comparison.channel}",
        f"Monthly estimates of every method ({unit.daily})",
        keys | dict(zip(comparison.methods, grid, strict=True)),
        dict.fromkeys(comparison.methods, unit.decimals),
        folded=comparison.has_measurements or len(months) > 24,
        note=f"Estimates by {wording.count(len(grid), 'method')}, not measurements, over all days "
        "that have the inputs. A month with too few such days is blank.",
        on_page=[*keys, *comparison.shown],
    )
