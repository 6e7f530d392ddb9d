"""Methods that were used outside the range for which their authors state them."""

import pandas as pd

from heliocheck.methods.chain import known_steps
from heliocheck.methods.step import Step
from heliocheck.report.blocks import Section, TableBlock
from heliocheck.report.results import StationResults


def section(results: StationResults) -> Section | None:
    estimates = results.table("estimates")
    by_month = estimates.groupby(["method", "year", "month"], dropna=False).out_of_range.any()
    counts = by_month.groupby("method").agg(["sum", "size"]).query("sum > 0")
    if counts.empty:
        return None
    steps = known_steps(results.config.methods)
    frame = pd.DataFrame(
        {
            "Method": counts.index,
            "Months outside": counts["sum"],
            "Months estimated": counts["size"],
            "Stated range": [_stated_range(method, steps) for method in counts.index],
        }
    )
    caption = "These months are estimated and scored, and marked out_of_range in the database"
    return Section(
        "ranges", "Use outside stated ranges", [TableBlock("stated-ranges", caption, frame)]
    )


def _stated_range(method: str, known: dict[str, Step]) -> str:
    steps = (known[name] for name in method.split("+") if name in known)
    return "; ".join(f"{step.name}: {step.stated_range}" for step in steps if step.stated_range)
