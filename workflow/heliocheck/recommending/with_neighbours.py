"""What the network stage adds to a station's own evidence: estimates, and doubts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from heliocheck.methods.chain import NEIGHBOURS

_MONTH = ["year", "month"]


def estimates_in(of_network: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rows of the method `neighbours`, from the network's tables about one station."""
    rows = of_network.get("estimates", pd.DataFrame())
    return rows[rows.method == NEIGHBOURS] if len(rows) else rows


def departures_in(of_network: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The months and channels that the neighbours doubt, with the `share` by which they depart."""
    findings, departures = of_network.get("findings", pd.DataFrame()), []
    for finding in findings.itertuples():
        if finding.severity == "info":
            continue
        months = pd.period_range(finding.first_day, finding.last_day, freq="M")
        doubted = pd.DataFrame({"year": months.year, "month": months.month})
        # Of the series that were compared, the one that departs most.
        levels = doubted.merge(of_network["network_levels"])
        size = np.abs(np.log(levels["level"])).groupby(levels["series"]).median().max()
        departures.append(doubted.assign(channel=finding.channel, share=np.expm1(size)))
    if not departures:
        return pd.DataFrame()
    return pd.concat(departures).drop_duplicates([*_MONTH, "channel"])
