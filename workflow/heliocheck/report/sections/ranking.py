"""The ranking of each channel's methods."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.report.blocks import Block, Figure, Heading, Paragraph, Section, TableBlock
from heliocheck.report.comparison import Comparison, comparisons, featured
from heliocheck.report.figures import ranking as ranking_figure
from heliocheck.report.phrases import channel_name, inputs_in_words
from heliocheck.report.results import StationResults
from heliocheck.report.sections import statistics
from heliocheck.scoring.ranking import ANY_INPUTS

_LEADERS_DRAWN = 6
_PERCENTAGES = {
    "rrmse": "rRMSE (%)",
    "rrmse_low": "rRMSE low (%)",
    "rrmse_high": "rRMSE high (%)",
    "rmbe": "rMBE (%)",
    "rmbe_low": "rMBE low (%)",
    "rmbe_high": "rMBE high (%)",
}
INTERVAL = "95 % interval"


def section(results: StationResults) -> Section | None:
    drawn = [each for each in results.shared(featured) if each.validated]
    if not drawn:
        return None
    blocks: list[Block] = [
        Paragraph(
            "Methods are ranked by the RMSE of their monthly means, on the months that all of "
            f"them cover. The {INTERVAL}s come from resampling blocks of months; methods whose "
            "difference could be chance, or lies within the measurement's uncertainty, are tied."
        )
    ]
    for each in drawn:
        blocks += [Heading(each.title), *_figure(results, each), *_tables(results, each)]
    names = {each.channel for each in drawn}
    others = [e for e in results.shared(comparisons) if e.validated and e.channel not in names]
    if others:
        blocks += [Heading("Other channels")]
        blocks += [block for each in others for block in _tables(results, each)]
    return Section("ranking", "Ranking", blocks)


def of_channel(results: StationResults, channel: str) -> pd.DataFrame:
    rankings = results.table("rankings")
    return rankings[rankings.channel == channel]


def _figure(results: StationResults, comparison: Comparison) -> Iterator[Figure]:
    own = of_channel(results, comparison.channel)
    groups = own[own.input_group != ANY_INPUTS].set_index("method").input_group
    ranked = own[(own.input_group == ANY_INPUTS) & own.rrmse.notna()]
    if len(ranked) < 2:
        return
    inputs = ranked.method.map(groups).map(inputs_in_words)
    wanted = np.arange(len(ranked)) < _LEADERS_DRAWN
    wanted |= ranked.method.isin(comparison.shown) | ~inputs.duplicated()
    marks = np.where(ranked.circular, " (circular)", np.where(ranked.fitted, " (fitted)", ""))
    rows = ranked.assign(
        inputs=inputs, label=ranked["rank"].astype(str) + ". " + ranked.method + marks
    )
    rows, months = rows[wanted], wording.count(int(ranked.n.iloc[0]), "month")
    which = (
        f"all {len(ranked)} methods"
        if wanted.all()
        else f"of {len(ranked)} methods, the leaders, the best from each input, and the papers'"
    )
    certainty = (
        f"Lines are {INTERVAL}s. Shaded rows are the best and those tied with it."
        if rows.rrmse_low.notna().any()
        else "So few months give no intervals, and cannot tell the methods apart."
    )
    title = f"{channel_name(comparison.channel)}, {months}"
    yield Figure(
        f"ranking-{comparison.channel}",
        f"{comparison.title}: {which}, on {months} in common. {certainty} The blue band is the "
        f"measurement's own uncertainty of {comparison.uncertainty_percent:g} %.",
        partial(
            ranking_figure.ranking,
            rows=rows,
            coloured=comparison.shown,
            title=title,
            uncertainty=comparison.uncertainty_percent,
        ),
        ranking_figure.size_in(rows),
        main=True,
    )


def _tables(results: StationResults, comparison: Comparison) -> Iterator[TableBlock]:
    rows = of_channel(results, comparison.channel)
    marks = zip(rows.fitted, rows.circular, rows.note.fillna(""), strict=True)
    frame = {
        "From": rows.input_group.map(inputs_in_words),
        "Rank": rows["rank"],
        "Tier": rows.tier,
        "Method": rows.method,
        "Months": rows.n,
        **{heading: rows[column] for column, heading in _PERCENTAGES.items()},
        "Remark": [
            "; ".join(filter(None, ["fitted" * fitted, "circular" * circular, note]))
            for fitted, circular, note in marks
        ],
    }
    yield TableBlock(
        f"ranking-{comparison.channel}",
        f"{channel_name(comparison.channel)}: the full ranking, overall and by kind of input",
        frame,
        dict.fromkeys(_PERCENTAGES.values(), 1),
        folded=True,
        note=f"Low and high bound the {INTERVAL}. Methods of one tier are tied with its first.",
    )
    yield statistics.of_every_method(results, comparison)
