"""What a reader must know before quoting a channel's numbers."""

from collections.abc import Iterator, Sequence

import numpy as np

from heliocheck import wording
from heliocheck.channels import describe
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.report.comparison import Comparison
from heliocheck.report.phrases import listed_few, listed_runs, runs_of
from heliocheck.report.results import StationResults


def caveats(
    results: StationResults, comparison: Comparison, methods: Sequence[str]
) -> Iterator[str]:
    if comparison.long_term:
        yield "These are long-term means, which hide the scatter of single months."
    if comparison.derived:
        yield (
            f"Derived: {describe(comparison.channel)} is worked out from other channels where it "
            "was not measured."
        )
    if circular := [method for method in methods if method in comparison.circular]:
        yield f"Circular: {circularity(circular)}"
    outside: dict[str, list[str]] = {}
    for method in methods:
        row = comparison.methods.index(method)
        beyond, known = comparison.out_of_range[row], np.isfinite(comparison.estimated[row])
        if beyond.any():
            some = f"in {listed_runs(runs_of(comparison.months[beyond]), 4)}"
            outside.setdefault("throughout" if beyond[known].all() else some, []).append(method)
    if outside:
        uses = (f"{wording.listed(names)} {when}" for when, names in outside.items())
        yield f"Used outside the stated range: {'; '.join(uses)}."
    described = results.table("methods")
    own = described[(described.channel == comparison.channel) & described.method.isin(methods)]
    for note, names in own[own.kind != "fitted"].groupby("note", sort=False).method:
        yield f"Assumed for {wording.listed(names)}: {note}."
    if fitted := own.method[(own.kind == "fitted") & (own.method != NEIGHBOURS)].tolist():
        yield (
            f"Fitted to this station, and scored on months left out of the fit: "
            f"{wording.listed(fitted)}."
        )


def circularity(methods: Sequence[str]) -> str:
    return (
        f"the inputs of {listed_few(methods)} share a sensor with the values compared, so that "
        "score is no independent test."
    )
