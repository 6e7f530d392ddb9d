"""The runs of months in which each method is over or under, as in Baba and Kanayama's text."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.report.blocks import Block, Bullets, Span, TableBlock, Text
from heliocheck.report.comparison import Comparison
from heliocheck.report.phrases import Run, listed_runs, month_label, percent, run_label, runs_of


@dataclass(frozen=True)
class Deviations:
    scored: int
    agreeing: int
    over: list[Run]
    under: list[Run]
    worst_month: int
    worst: float  # its residual, the largest in size
    worst_percent: float


def deviations(comparison: Comparison, agreement_percent: float) -> dict[str, Deviations]:
    """By method. A month that is not scored ends a run."""
    found = {}
    grids = (comparison.scored, comparison.residual, comparison.estimated - comparison.residual)
    for method, scored, residual, measured in zip(comparison.methods, *grids, strict=True):
        if scored.any():
            months, residual, measured = (
                comparison.months[scored],
                residual[scored],
                measured[scored],
            )
            side = np.sign(residual) * (np.abs(residual) > measured * agreement_percent / 100)
            worst = np.abs(residual).argmax()
            found[method] = Deviations(
                len(months),
                int((side == 0).sum()),
                runs_of(months[side > 0]),
                runs_of(months[side < 0]),
                int(months[worst]),
                float(residual[worst]),
                float(100 * residual[worst] / measured[worst]) if measured[worst] else np.nan,
            )
    return found


def blocks(comparison: Comparison, agreement_percent: float) -> Iterator[Block]:
    found = deviations(comparison, agreement_percent)
    within = f"within {agreement_percent:g}\N{NO-BREAK SPACE}%"
    yield Bullets(
        [
            _sentences(name, found[name], within, comparison)
            for name in comparison.shown
            if name in found
        ]
    )
    worst = f"Its residual ({comparison.unit.daily})"
    frame = {
        "Method": list(found),
        "Months": [own.scored for own in found.values()],
        f"Months {within}": [own.agreeing for own in found.values()],
        "Over": [listed_runs(own.over) for own in found.values()],
        "Under": [listed_runs(own.under) for own in found.values()],
        "Worst month": [month_label(own.worst_month) for own in found.values()],
        worst: [own.worst for own in found.values()],
        "Its residual (%)": [own.worst_percent for own in found.values()],
    }
    in_full = {
        "Every run over": ["; ".join(map(run_label, own.over)) for own in found.values()],
        "Every run under": ["; ".join(map(run_label, own.under)) for own in found.values()],
    }
    yield TableBlock(
        f"runs-{comparison.channel}",
        "Runs of months over and under, for every method",
        frame | in_full,
        {worst: comparison.unit.decimals, "Its residual (%)": 1},
        folded=True,
        note="The worst month has the largest residual. A month that is not scored ends a run.",
        on_page=list(frame),
    )


def _sentences(method: str, own: Deviations, within: str, comparison: Comparison) -> Text:
    text = f" is {within} in {own.agreeing} of {wording.count(own.scored, 'month')}."
    for side, runs in (("Over", own.over), ("Under", own.under)):
        text += f" {side} in {listed_runs(runs, 5)}." if runs else ""
    size = f"{own.worst:+z.{comparison.unit.decimals}f} {comparison.unit.daily}".replace("-", "−")
    share = "" if np.isnan(own.worst_percent) else f" ({percent(own.worst_percent, signed=True)})"
    return Span(method), f"{text} Worst month: {month_label(own.worst_month)}, {size}{share}."
