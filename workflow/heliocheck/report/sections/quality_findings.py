"""What went wrong and when, with the evidence and what to write in the logbook."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import pandas as pd

from heliocheck import wording
from heliocheck.report.blocks import (
    Block,
    Code,
    Figure,
    Heading,
    Notice,
    Paragraph,
    Span,
    TableBlock,
)
from heliocheck.report.figures import layout
from heliocheck.report.phrases import link_to_days
from heliocheck.report.results import StationResults
from heliocheck.report.styles import BLUE, GREEN, ORANGE, PINK, SKY, VERMILION
from heliocheck.wording import sentence_case

if TYPE_CHECKING:
    import matplotlib.figure

_COLOURS = (VERMILION, BLUE, GREEN, PINK, ORANGE, SKY)
_MOST_TOLD = 15
_MOST_DRAWN = 5
SEVERITIES = ["error", "warning", "info"]
_EFFECTS = {
    "invalid": "These days are left out.",
    "suspect": "These months are marked suspect, and left out of metrics and fits.",
    "flagged": "These days count in their months, but not in daily or hourly metrics.",
    "sums-only": "The sums of these days count, but their hours are not used.",
}


def all_findings(results: StationResults) -> pd.DataFrame:
    """One row a finding, in order of time; `channel` holds a list."""
    rows = results.table("findings")
    channels = rows.groupby("finding_id").channel.agg(lambda names: list(names.dropna()))
    return rows.drop_duplicates("finding_id").set_index("finding_id").assign(channel=channels)


def when(finding: Any) -> str:
    return (
        "" if pd.isna(finding.first_day) else wording.day_range(finding.first_day, finding.last_day)
    )


def link_of(finding: Any) -> str:
    """To its days in the explorer; empty if it has none."""
    if pd.isna(finding.first_day):
        return ""
    return link_to_days(finding.channel, finding.first_day, finding.last_day)


def blocks(results: StationResults) -> Iterator[Block]:
    findings = results.shared(all_findings)
    serious = findings[findings.severity != "info"]
    yield Heading("Findings")
    counts = [wording.count(int((serious.severity == name).sum()), name) for name in SEVERITIES[:2]]
    yield Paragraph(
        f"{wording.listed(counts)}. Nothing is corrected unless you declare it under events in "
        "station.yaml."
        if len(serious)
        else "No warning and no error."
    )
    gravest = serious.assign(
        place=serious.severity.map(SEVERITIES.index),
        plain=serious.kind == "outage",
        brevity=serious.first_day - serious.last_day,
    ).sort_values(["place", "plain", "brevity"], kind="stable")
    curves = results.table("finding_curves")
    drawn = gravest.index[gravest.index.isin(curves.finding_id)][:_MOST_DRAWN]
    for finding in gravest[:_MOST_TOLD].sort_index().itertuples():
        yield from told(finding)
        if finding.Index in drawn:
            own = curves[curves.finding_id == finding.Index]
            caption = (
                f"{finding.kind.capitalize()}, {when(finding)}."
                + " The finding's days are tinted." * bool(own.x_label.isna().all())
            )
            yield Figure(
                f"finding-{finding.Index}",
                caption,
                partial(_draw, curves=own, finding=finding),
                (layout.WIDTH_IN, 2.0),
            )
    if len(gravest) > _MOST_TOLD:
        yield Paragraph(f"The table has the other {len(gravest) - _MOST_TOLD}.")
    if len(findings):
        yield _table(findings)


def told(finding: Any) -> Iterator[Block]:
    """One finding in full: its message, its evidence and its suggestion."""
    title = ", ".join(filter(None, [when(finding), finding.kind]))
    channels = f" ({', '.join(finding.channel)})" if finding.channel else ""
    text = [Span(f"{sentence_case(title)}{channels}. "), finding.message]
    if link := link_of(finding):
        text += [" ", Span("See these days", link), "."]
    yield Notice(text, finding.severity)
    words: list[str | Span] = []
    if pd.notna(finding.evidence):
        words += [Span("Evidence: "), f"{finding.evidence} {_EFFECTS.get(finding.effect, '')} "]
    if pd.notna(finding.suggestion):
        where = "logbook entry" if finding.suggestion.startswith("-") else "setting"
        words += [Span(f"Suggested {where}:")]
    if words:
        yield Paragraph(words)
    if pd.notna(finding.suggestion):
        yield Code(finding.suggestion)


def _table(findings: pd.DataFrame) -> TableBlock:
    columns = {
        "From": findings.first_day,
        "To": findings.last_day,
        "Severity": findings.severity,
        "Kind": findings.kind,
        "Channels": findings.channel.map(", ".join),
        "Message": findings.message,
        "Evidence": findings.evidence,
        "Effect": findings.effect,
        "Suggestion": findings.suggestion,
    }
    return TableBlock(
        "findings",
        "All findings, minor ones too",
        columns,
        folded=True,
        on_page=list(columns)[:6],
        links={"From": list(map(link_of, findings.itertuples()))},
    )


def _draw(figure: "matplotlib.figure.Figure", curves: pd.DataFrame, finding: Any) -> None:
    from matplotlib import dates

    [axes] = layout.panels(figure, margins=layout.Margins(left=0.9, right=0.45, bottom=0.42))
    keys = {}
    for (name, own), colour in zip(
        curves.groupby("curve", sort=False), cycle(_COLOURS), strict=False
    ):
        style: dict[str, Any] = {"ls": "", "marker": ".", "ms": 3.5} if own.points.iloc[0] else {}
        style |= (
            {"color": "#999999", "lw": 0.8} if name == "extraterrestrial" else {"color": colour}
        )
        [keys[name]] = axes.plot(own.x, own.y, **style)
    x_label, y_label = curves.x_label.iloc[0], curves.y_label.iloc[0]
    if pd.isna(x_label):
        first, last = dates.date2num([finding.first_day, finding.last_day])
        axes.axvspan(first, last + 1, facecolor="#fdf0d5", edgecolor="#e69f00", lw=0.8, zorder=0)
        locator = dates.AutoDateLocator(minticks=3, maxticks=9)
        axes.xaxis.set(major_locator=locator, major_formatter=dates.DateFormatter("%Y-%m-%d"))
    else:
        axes.set_xlabel(x_label)
    axes.set_ylabel(y_label)
    layout.legend(figure, keys)
