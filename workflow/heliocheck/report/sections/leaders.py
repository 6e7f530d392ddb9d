"""The best method for each channel and kind of input, as a few plain rows and as a table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from heliocheck import wording
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.report.blocks import PlainTable, Span, TableBlock, Text
from heliocheck.report.comparison import Comparison
from heliocheck.report.phrases import channel_name, inputs_in_words, linked_method, percent
from heliocheck.report.results import StationResults
from heliocheck.report.sections.ranking import INTERVAL, of_channel
from heliocheck.scoring.bootstrap import FEWEST_MONTHS
from heliocheck.scoring.ranking import ANY_INPUTS
from heliocheck.wording import sentence_case


@dataclass(frozen=True)
class Leader:
    """Rows of the table `rankings`, for one kind of input."""

    best: Any
    published: Any  # the best that is not fitted to the station; None if there is none
    tied: int
    errors: list[float]  # the rRMSE of every method ranked


def leaders_of(results: StationResults, channel: str) -> dict[str, Leader]:
    """By kind of input, best first. A circular score leads only where there is no other."""
    groups: dict[str, list[Any]] = {}
    for row in of_channel(results, channel).dropna(subset="rrmse").itertuples():
        groups.setdefault(row.input_group, []).append(row)
    leaders = {}
    for group, rows in groups.items():
        rows.sort(key=lambda row: (row.circular, row.rank))
        published = next((row for row in rows if not row.fitted), None)
        tied = sum(row.tier == rows[0].tier for row in rows) - 1
        leaders[group] = Leader(rows[0], published, tied, [row.rrmse for row in rows])
    return dict(sorted(leaders.items(), key=lambda item: item[1].best.rrmse))


def too_few_to_tell(comparison: Comparison, leaders: dict[str, Leader]) -> Text:
    """The best of many on so few months is best by luck, and its error flatters it."""
    overall = leaders.get(ANY_INPUTS) or next(iter(leaders.values()))
    if not overall.tied or overall.best.n >= FEWEST_MONTHS:
        return ""
    low, middle, high = map(percent, np.percentile(overall.errors, [0, 50, 100]))
    return (
        link_to(comparison),
        f": {_months(comparison, overall)} cannot tell {len(overall.errors)} methods apart. Their "
        "median error is ",
        Span(middle),
        f", ranging from {low} for ",
        *_named(overall.best),
        f" to {high}.",
    )


def advice(channels: list[tuple[Comparison, dict[str, Leader]]]) -> PlainTable:
    rows = [row for channel in channels for row in _advice_on(*channel)]
    return PlainTable(("If you have", "Use", "Error", "Bias", "Tied with"), rows)


def _advice_on(comparison: Comparison, leaders: dict[str, Leader]) -> Iterator[list[Text]]:
    kinds = {kind: own for kind, own in leaders.items() if kind != ANY_INPUTS}
    counts = [own.best.n for own in kinds.values()]
    fullest = max(kinds.values(), key=lambda own: own.best.n)
    months = "up to " * (min(counts) < max(counts)) + _months(comparison, fullest)
    meaning = " (the sky's light)" * (comparison.channel == "dhi")
    yield [(link_to(comparison), f"{meaning}, checked on {months}")]
    for kind, leader in kinds.items():
        tied = wording.count(leader.tied, "other") if leader.tied else ""
        yield [sentence_case(inputs_in_words(kind)), *_scored(leader.best), tied]
        if leader.best.fitted and leader.published and not _is_outdone(kind, kinds):
            yield ["The same, with no fitting", *_scored(leader.published), ""]


def _is_outdone(kind: str, kinds: dict[str, Leader]) -> bool:
    """Whether a published method does better with only some of these inputs."""
    words = {name: {*re.findall(r"\w+", name)} for name in kinds}
    fewer = (kinds[name].published for name in kinds if words[name] < words[kind])
    return any(row and row.rrmse < kinds[kind].published.rrmse for row in fewer)


def _scored(row: Any) -> list[Text]:
    return [_named(row), [Span(percent(row.rrmse))], percent(row.rmbe, signed=True)]


def _named(row: Any) -> list[str | Span]:
    fitted_here = row.fitted and row.method != NEIGHBOURS
    marks = ", ".join(["fitted here"] * fitted_here + ["circular"] * row.circular)
    return [*linked_method(row.method), f" ({marks})" if marks else ""]


def _months(comparison: Comparison, leader: Leader) -> str:
    return wording.count(int(leader.best.n), "long-term mean" if comparison.long_term else "month")


def link_to(comparison: Comparison) -> Span:
    return Span(channel_name(comparison.channel), f"#figure-monthly-{comparison.channel}")


def table(leaders: dict[str, dict[str, Leader]]) -> TableBlock:
    rows = [
        (channel, kind, leader)
        for channel, own in leaders.items()
        for kind, leader in own.items()
        if kind != ANY_INPUTS
    ]
    best = [leader.best for _, _, leader in rows]
    frame = {
        "Channel": [channel_name(channel) for channel, _, _ in rows],
        "From": [inputs_in_words(kind) for _, kind, _ in rows],
        "Best method": [row.method for row in best],
        "rRMSE (%)": [row.rrmse for row in best],
        INTERVAL: [
            "" if np.isnan(row.rrmse_low) else f"{row.rrmse_low:.1f} to {row.rrmse_high:.1f}"
            for row in best
        ],
        "rMBE (%)": [row.rmbe for row in best],
        "Months": [int(row.n) for row in best],
        "Remark": [_remark(leader) for _, _, leader in rows],
    }
    return TableBlock(
        "best-methods",
        "The best method for each kind of input",
        frame,
        {"rRMSE (%)": 1, "rMBE (%)": 1},
        note="The errors are of monthly means. Each row is scored on the months that its own "
        "methods have in common.",
        bars=["rRMSE (%)"],
        folded=True,
    )


def _remark(leader: Leader) -> str:
    parts = ["circular"] * leader.best.circular + ["fitted"] * leader.best.fitted
    if leader.tied and leader.best.n < FEWEST_MONTHS:
        parts.append("too few months to tell")
    elif leader.tied:
        parts.append(f"tied with {wording.count(leader.tied, 'other')}")
    if leader.best.fitted and leader.published:
        parts.append(
            f"best published: {leader.published.method}, {percent(leader.published.rrmse)}"
        )
    return "; ".join(parts)
