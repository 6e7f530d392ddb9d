"""Where the error comes from: which step, which season, which year and which time scale."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd

from heliocheck.channels import describe
from heliocheck.report.blocks import (
    Block,
    Bullets,
    Figure,
    Heading,
    Section,
    Span,
    TableBlock,
    Text,
)
from heliocheck.report.comparison import Comparison, cloudless_methods, featured
from heliocheck.report.figures import errors, layout
from heliocheck.report.phrases import channel_name, percent
from heliocheck.report.results import StationResults

_STEP_WORDS = {
    "product": "the product itself",
    "sunshine": "going from sunshine to global",
    "split": "splitting global into direct and diffuse",
    "tilt": "tilting to the plane",
}
_MOST_CHAINS_DRAWN, _MOST_CHAINS_TOLD = 10, 5
_ERRORS = {"rmbe": "rMBE (%)", "rrmse": "rRMSE (%)"}
_DECIMALS = dict.fromkeys(_ERRORS.values(), 1)


def section(results: StationResults) -> Section | None:
    chosen = [each for each in results.shared(featured) if each.validated]
    if not chosen:
        blocks: list[Block] = list(_breakdowns(results, chosen))
        return Section("errors", "Errors of single values", blocks) if blocks else None
    blocks = list(_by_step(results, chosen))
    for each in chosen:
        if each.scored.any(axis=0).sum() > 1:  # one month has no scatter and no seasons
            blocks += [Heading(each.title), *_figures(each)]
    blocks += [Heading("By season, year and time scale"), *_breakdowns(results, chosen)]
    return Section("errors", "Where the error comes from", blocks)


def _by_step(results: StationResults, chosen: list[Comparison]) -> Iterator[Block]:
    steps = results.table("step_metrics")
    if steps.empty:
        return
    yield Heading("Step by step")
    parts = {}
    for each in chosen[:_MOST_CHAINS_DRAWN]:
        own = dict(
            list(steps[(steps.channel == each.channel) & steps.rmbe.notna()].groupby("method"))
        )
        drawn = [method for method in each.shown if method in own]
        for method in drawn[: max(_MOST_CHAINS_DRAWN // len(chosen), 1)]:
            parts[each.channel, method] = own[method]
    if parts:
        told = list(parts)[:: math.ceil(len(parts) / _MOST_CHAINS_TOLD)]
        yield Bullets([_blame(*key, parts[key]) for key in told])
        labelled = {f"{method}\n{describe(name)}": rows for (name, method), rows in parts.items()}
        yield Figure(
            "error-by-step",
            "Each step's part of a method's bias. Measurements replace the steps one by one, and "
            "each step takes the change in error, so the parts add up to the whole. Where what "
            "lies between two steps is not measured, they share one part.",
            partial(errors.step_parts, parts=labelled),
            (layout.WIDTH_IN, 0.95 + 0.45 * len(parts)),
            main=True,
        )
    frame = _keys(steps) | {"Step": steps.step, "Months": steps.n} | _errors(steps)
    yield TableBlock(
        "error-by-step",
        "Each step's part of the error, for every chain",
        frame | {"Share of squared error (%)": steps.share},
        _DECIMALS | {"Share of squared error (%)": 0},
        folded=True,
        note="A negative share is a step whose error cancels another's.",
    )


def _blame(channel: str, method: str, steps: pd.DataFrame) -> Text:
    largest = steps.loc[steps.rmbe.abs().idxmax()]
    total = steps.rmbe.sum()
    doing = " and ".join(_STEP_WORDS[step] for step in largest.step.split("+"))
    text = (
        f" on {describe(channel)} has a bias of {percent(total, signed=True)}. The largest part, "
        f"{percent(largest.rmbe, signed=True)}, arises in {doing}."
    )
    if abs(total) < 0.5 * abs(largest.rmbe):
        text += " Errors of opposite sign cancel here, which they may not do elsewhere."
    return Span(method), text


def _figures(comparison: Comparison) -> Iterator[Figure]:
    yield Figure(
        f"scatter-{comparison.channel}",
        f"{comparison.title}: estimated against measured in each scored month, with the 1:1 line "
        "(left), and the seasonal bias (right).",
        partial(errors.scatter_and_seasons, comparison=comparison),
        (layout.WIDTH_IN, 4.0),
        main=True,
    )
    yield Figure(
        f"residual-map-{comparison.channel}",
        f"{comparison.title}: residuals by {'year and ' * (not comparison.long_term)}month. "
        "Red is over and blue is under; grey is not scored. The scale's ends include all beyond.",
        partial(errors.heat_map, comparison=comparison),
        errors.heat_map_size_in(comparison),
    )


def _keys(rows: pd.DataFrame) -> dict[str, pd.Series]:
    names = {channel: channel_name(channel) for channel in rows.channel.unique()}
    return {"Channel": rows.channel.map(names), "Method": rows.method}


def _errors(rows: pd.DataFrame) -> dict[str, pd.Series]:
    return {heading: rows[column] for column, heading in _ERRORS.items()}


def _breakdowns(results: StationResults, chosen: list[Comparison]) -> Iterator[TableBlock]:
    shown = {(each.channel, method) for each in chosen for method in each.shown}
    for key, count, caption in (
        ("season", "Months", "Errors by season, for every method"),
        ("year", "Months", "Errors by year, for the methods drawn"),
        ("scale", "Values", "Errors of daily and hourly values, for every method that gives them"),
    ):
        rows = results.table(f"metrics_by_{key}")
        rows = rows[~rows.method.isin(results.shared(cloudless_methods))]
        if key == "year":
            rows = rows.loc[[pair in shown for pair in zip(rows.channel, rows.method, strict=True)]]
        if len(rows):
            frame = _keys(rows) | {key.capitalize(): rows[key], count: rows.n} | _errors(rows)
            frame["Circular"] = rows.circular
            yield TableBlock(f"errors-by-{key}", caption, frame, _DECIMALS, folded=True)
