"""What the network stage has found, as rows of its tables."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Times, floats, months_of
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.methods.outcome import MethodResult
from heliocheck.methods.tables import ESTIMATES, METHODS
from heliocheck.methods.writing import estimate_columns, pair_columns
from heliocheck.network import tables
from heliocheck.network.members import Member
from heliocheck.network.nearness import Neighbours
from heliocheck.quality.findings import Finding, findings_frames
from heliocheck.records.tables import FINDINGS
from heliocheck.scoring.score import monthly_metrics, scored_months
from heliocheck.scoring.statistics import error_statistics
from heliocheck.scoring.tables import METRICS_BY_SCALE, RESIDUALS
from heliocheck.store.database import Table

_METHOD = {"channel": "ghi", "method": NEIGHBOURS}
_LISTED_NEIGHBOURS = 8


class NetworkRows:
    def __init__(self) -> None:
        self._parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
        self._single: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._stations: dict[str, dict[str, Any]] = {}

    def _add(self, table: Table, station: str | None, columns: dict[str, Any]) -> None:
        self._parts[table.name].append(pd.DataFrame(columns | {"station": station}))

    def station(self, station: str, **known: Any) -> None:
        self._stations.setdefault(station, {"station": station}).update(known)

    def findings(self, station: str | None, findings: list[Finding]) -> None:
        """A station's are numbered from 1, and are put after its own when they are merged."""
        if findings:
            earlier = sum(map(len, self._parts[FINDINGS.name])) if station is None else 0
            frame = findings_frames(findings, earlier + 1)[FINDINGS]
            self._parts[FINDINGS.name].append(frame.assign(station=station))

    def levels(
        self, station: str | None, months: Times, log_ratio: Floats, log_level: Floats, **keys: Any
    ) -> None:
        year, month = np.divmod(months.astype(np.int64), 12)
        values = {"ratio": np.exp(log_ratio), "level": np.exp(log_level)}
        self._add(
            tables.NETWORK_LEVELS,
            station,
            {"year": year + 1970, "month": month + 1} | values | keys,
        )

    def neighbours(self, station: str, near: Neighbours, members: Sequence[Member]) -> None:
        columns = vars(near) | {
            "neighbour": np.array([members[row].id for row in near.rows]),
            "neighbour_name": np.array([members[row].station.name for row in near.rows]),
            "rank": np.arange(len(near.rows)) + 1,
        }
        first = {name: values[:_LISTED_NEIGHBOURS] for name, values in columns.items()}
        self._add(tables.NETWORK_NEIGHBOURS, station, first)

    def method(self, station: str, ran: bool, note: str | None) -> None:
        described = {
            "inputs": "sunshine",
            "kind": "fitted",
            "input_group": "sunshine and neighbours",
        }
        row = {"station": station, "ran": ran, "note": note}
        self._single[METHODS.name].append(_METHOD | described | row)

    def estimates(self, station: str, result: MethodResult, faulty_months: Times) -> None:
        self._add(ESTIMATES, station, _METHOD | estimate_columns(result))
        pairs = pair_columns(result)
        pairs["residual"] = pairs["estimated"] - pairs["measured"]
        self._add(RESIDUALS, station, _METHOD | pairs)
        self._score_sound_months(station, self._parts[RESIDUALS.name][-1], faulty_months)
        for scale, series in result.finer.items():
            if (used := series.used & ~np.isnan(series.estimated)).any():
                found = error_statistics(series.measured[used], series.estimated[used])
                keys = {"scale": scale, "circular": bool((series.circular & used).any())}
                self._add(METRICS_BY_SCALE, station, _METHOD | keys | found)

    def _score_sound_months(self, station: str, residuals: pd.DataFrame, faulty: Times) -> None:
        scored = scored_months(residuals)
        scored = scored[~scored.circular]
        sound = scored[~np.isin(months_of(scored.year, scored.month), faulty)]
        for suffix, months in (("", scored), ("_sound", sound)):
            if len(months):
                found = error_statistics(floats(months.measured), floats(months.estimated))
                scores = {name: found[name][0] for name in ("n", "rmbe", "rrmse")}
                scores["in_interval"] = (
                    100 * months.measured.between(months.low, months.high).mean()
                )
                self.station(station, **{name + suffix: value for name, value in scores.items()})

    def frames(self) -> dict[Table, pd.DataFrame]:
        joined = {
            name: pd.concat(own, ignore_index=True) for name, own in self._parts.items() if own
        }
        joined |= {name: pd.DataFrame(rows) for name, rows in self._single.items()}
        joined[tables.NETWORK_STATIONS.name] = pd.DataFrame(list(self._stations.values()))
        if RESIDUALS.name in joined:
            scored = scored_months(joined[RESIDUALS.name])
            metrics = monthly_metrics(scored, ["station", *_METHOD])
            joined |= {table.name: frame for table, frame in metrics.items()}
        return {
            table: joined.get(table.name, pd.DataFrame()).filter(table.column_names)
            for table in (*tables.PUBLISHED, *tables.EXTENDED)
        }
