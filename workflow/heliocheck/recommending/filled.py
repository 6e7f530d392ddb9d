"""Say, for each month of the filled record, why the recommended value is another."""

from typing import Any

import numpy as np
import pandas as pd

from heliocheck.channels import describe
from heliocheck.recommending.series import DERIVED, MEASURED

_KEYS = ["year", "month", "channel"]


def with_reasons(
    filled: pd.DataFrame, recommended: pd.DataFrame, departures: pd.DataFrame
) -> pd.DataFrame:
    """The rows of `filled`, with the column `why_not_recommended`."""
    if filled.empty or recommended.empty:
        return filled
    chosen = filled[_KEYS].merge(recommended, how="left", on=_KEYS)
    doubted = set()
    if len(departures):
        doubted = set(departures[_KEYS].itertuples(index=False, name=None))
    reasons: list[str | None] = []
    for row, answer in zip(filled.itertuples(), chosen.itertuples(), strict=True):
        if np.isnan(answer.value) or abs(answer.value - row.mean_daily) <= 1e-6 * answer.value:
            reasons.append(None)
        else:
            sensors = [
                name for name in (row.channel, "sunshine") if (row.year, row.month, name) in doubted
            ]
            reasons.append(f"{_cause(row, answer, sensors)}, so recommended has {answer.method}")
    return filled.assign(why_not_recommended=reasons)


def _cause(row: Any, answer: Any, doubted_sensors: list[str]) -> str:
    if doubted_sensors and (row.is_estimate or doubted_sensors[0] == row.channel):
        return f"the neighbours doubt {describe(doubted_sensors[0])} in this month"
    if row.is_estimate and answer.origin == MEASURED:
        return "the month has enough measured days to stand by itself"
    if row.is_estimate and answer.origin == DERIVED:
        return "other measured channels give this month"
    if row.channel == "dhi":
        return "diffuse must agree with the recommended global"
    return "some of its days were calculated, or come from a channel in doubt"
