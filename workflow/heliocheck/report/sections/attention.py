"""The few things that most need a reader's attention."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.channels import describe
from heliocheck.report.blocks import Span, Text
from heliocheck.report.comparison import Comparison, featured
from heliocheck.report.phrases import Run, listed_few, listed_runs, runs_of
from heliocheck.report.results import StationResults
from heliocheck.report.sections.caveats import circularity
from heliocheck.report.sections.quality_findings import SEVERITIES, all_findings, link_of, when
from heliocheck.wording import sentence_case

_MOST_FINDINGS = 3
_ODD_PERCENT = 15
_FEWEST_METHODS = 3


def needing_attention(results: StationResults) -> list[Text]:
    return [*_findings(results.shared(all_findings)), *_weak_comparisons(results)]


def _findings(findings: pd.DataFrame) -> Iterator[Text]:
    """Errors before warnings, the longest first, and one of each kind before a second."""
    # The logbook's entries are no news to its author, but they are to a reader.
    each = findings[(findings.severity != "info") | findings.effect.isin(["invalid", "era"])]
    severity = pd.Categorical(each.severity, SEVERITIES, ordered=True)
    each = each.assign(severity=severity, length=each.first_day - each.last_day)
    each = each.sort_values(["severity", "length"], kind="stable", na_position="first")
    each = each.assign(minor=each.severity == "info", repeat=each.groupby("kind").cumcount())
    each = each.sort_values(["minor", "repeat"], kind="stable")
    for row in each[:_MOST_FINDINGS].sort_values("severity", kind="stable").itertuples():
        unnamed = [
            name for name in map(describe, row.channel) if name.lower() not in row.message.lower()
        ]
        channels = f" ({listed_few(unnamed)})" if unnamed else ""
        yield Span(when(row) or sentence_case(row.kind), link_of(row)), f"{channels}: {row.message}"
    if len(each):
        others = len(each) - _MOST_FINDINGS
        more = f"{wording.count(others, 'more finding')}, and " * (others > 0)
        yield Span("Data quality", "#quality"), f" has {more}the evidence and remedies."


def _weak_comparisons(results: StationResults) -> Iterator[Text]:
    for each in results.shared(featured):
        if each.validated and (circular := [m for m in each.shown if m in each.circular]):
            yield Span(f"Circular for {describe(each.channel)}: "), circularity(circular)
        if odd := _odd_months(each):
            yield (
                Span(listed_runs(odd, 4)),
                f": every method misses {describe(each.channel)} by more than {_ODD_PERCENT} % in "
                "the same direction. Check the measurement and the inputs.",
            )


def _odd_months(comparison: Comparison) -> list[Run]:
    """Scored months in which all methods agree with each other against the measurement."""
    scored = comparison.scored
    if not scored.any():
        return []
    # In a dark month a large share can be a trifling amount.
    typical = np.mean((comparison.estimated - comparison.residual)[scored])
    large = np.abs(comparison.residual_percent) > _ODD_PERCENT
    large &= np.abs(comparison.residual) > typical * _ODD_PERCENT / 100
    sides = np.where(scored & large, np.sign(comparison.residual), 0).sum(axis=0)
    voices = scored.sum(axis=0)
    return runs_of(comparison.months[(np.abs(sides) == voices) & (voices >= _FEWEST_METHODS)])
