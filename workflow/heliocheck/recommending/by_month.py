"""What findings and the network stage say of each month: estimates, and sizes of faults."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.methods.chain import NEIGHBOURS

_MONTH = ["year", "month"]


def estimates_in(of_network: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rows of the method `neighbours`, from the network's tables about one station."""
    rows = of_network.get("estimates", pd.DataFrame())
    return rows[rows.method == NEIGHBOURS] if len(rows) else rows


def departures_in(of_network: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The months and channels that the neighbours doubt, with the `correction` that they need."""
    findings, departures = of_network.get("findings", pd.DataFrame()), []
    for finding in findings.itertuples():
        if finding.severity == "info":
            continue
        doubted = _months_of(finding)
        levels = of_network["network_levels"]
        during = levels.set_index(_MONTH).index.isin(doubted.set_index(_MONTH).index)
        # A site that is always duller than its neighbours is no fault, so its usual level is taken
        # out. Of the series that were compared, the one that then departs most gives the size.
        sizes = _log_level_by_series(levels[during])
        sizes -= _log_level_by_series(levels[~during]).reindex(sizes.index, fill_value=0)
        correction = np.expm1(-max(sizes, key=abs, default=np.nan))
        departures.append(doubted.assign(channel=finding.channel, correction=correction))
    if not departures:
        return pd.DataFrame()
    return pd.concat(departures).drop_duplicates([*_MONTH, "channel"])


def corrections_in(findings: pd.DataFrame) -> pd.DataFrame:
    """The months and channels that findings make suspect, with the `correction` that they need.

    It is NaN where any of a month's findings gives no size.
    """
    suspect = findings[findings.effect == "suspect"].dropna(subset="first_day")
    months = [
        _months_of(finding).assign(channel=finding.channel, correction=finding.correction)
        for finding in suspect.itertuples()
    ]
    if not months:
        return pd.DataFrame()
    by_month = pd.concat(months).groupby([*_MONTH, "channel"], as_index=False)
    return by_month.correction.sum(skipna=False)


def _log_level_by_series(levels: pd.DataFrame) -> pd.Series:
    return np.log(levels["level"]).groupby(levels["series"]).median()


def _months_of(finding: Any) -> pd.DataFrame:
    months = pd.period_range(finding.first_day, finding.last_day, freq="M")
    return pd.DataFrame({"year": months.year, "month": months.month})
