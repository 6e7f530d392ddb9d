"""The scoring stage: each month's residual, and each method's metrics."""

from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.arrays import floats, ratio
from heliocheck.methods.tables import FINER_PAIRS, FINER_TYPE, PAIRS, STEP_PAIRS
from heliocheck.records.record import SCORED
from heliocheck.scoring import tables
from heliocheck.scoring.statistics import error_statistics
from heliocheck.store import database

_METHOD = ["channel", "method"]
# Named by their months, which holds in both hemispheres and in the tropics.
_SEASONS = ("DJF", "MAM", "JJA", "SON")


def score(estimated: Path, output: Path) -> None:
    names = (PAIRS.name, STEP_PAIRS.name)
    pairs, step_pairs = database.read_tables(estimated, names).values()
    residuals = pairs.assign(residual=pairs.estimated - pairs.measured)
    scored = scored_months(residuals)
    steps = _dated_where_possible(
        step_pairs.assign(residual=step_pairs.estimated - step_pairs.measured)
    )
    frames = {
        tables.RESIDUALS: residuals,
        **monthly_metrics(scored, _METHOD),
        tables.METRICS_BY_SCALE: _finer_metrics(estimated),
        tables.STEP_RESIDUALS: steps,
        tables.STEP_METRICS: _step_metrics(steps),
    }
    database.write_tables(
        output, {table: frame.filter(table.column_names) for table, frame in frames.items()}
    )


def scored_months(residuals: pd.DataFrame) -> pd.DataFrame:
    """The rows that count. Long-term means count only for a channel with no dated month."""
    return _dated_where_possible(
        residuals[residuals.status.isin(SCORED) & residuals.residual.notna()]
    )


def monthly_metrics(scored: pd.DataFrame, keys: list[str]) -> dict[database.Table, pd.DataFrame]:
    season = pd.Categorical.from_codes(scored.month.to_numpy(np.int64) % 12 // 3, _SEASONS)
    return {
        tables.METRICS: _metrics(scored, keys),
        tables.METRICS_BY_SEASON: _metrics(scored.assign(season=season), [*keys, "season"]),
        tables.METRICS_BY_YEAR: _metrics(scored[scored.year.notna()], [*keys, "year"]),
    }


def _dated_where_possible(months: pd.DataFrame) -> pd.DataFrame:
    dated = months.year.notna()
    return months[dated | ~months.channel.isin(months.channel[dated].unique())]


def _metrics(months: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A row for each value of `keys`, in the order in which they first appear."""
    if months.empty:
        return pd.DataFrame()
    label = months.groupby(keys, sort=False).ngroup().to_numpy()
    order = np.argsort(label, kind="stable")
    months, label = months.iloc[order], label[order]
    found = error_statistics(months.measured.to_numpy(), months.estimated.to_numpy(), label)
    worst = months.iloc[found["worst"]].reset_index(drop=True)
    if "circular" in months:
        found["circular"] = np.bincount(label, months.circular) > 0
    return worst[keys].assign(**found, max_error_year=worst.year, max_error_month=worst.month)


def _step_metrics(steps: pd.DataFrame) -> pd.DataFrame:
    """A step's share is its error's product with the chain's, over the chain's squared."""
    if steps.empty:
        return pd.DataFrame()
    keys = [*_METHOD, "step"]
    total = steps.groupby([*_METHOD, "year", "month"], dropna=False).residual.transform("sum")
    products = steps.assign(own=steps.residual * total, whole=total**2)
    sums = products.groupby(keys, sort=False)[["own", "whole"]].sum()
    return _metrics(steps, keys).assign(share=100 * ratio(sums.own, sums.whole))


def _finer_metrics(estimated: Path) -> pd.DataFrame:
    rows = []
    with database.reading_tables(estimated) as connection:
        described = (
            f"SELECT rowid, channel, method, scale, circular FROM {FINER_PAIRS.name} ORDER BY rowid"
        )
        for row, channel, method, scale, circular in connection.execute(described).fetchall():
            [(pairs,)] = connection.execute(
                f"SELECT pairs FROM {FINER_PAIRS.name} WHERE rowid = {row}"
            ).fetchall()
            found = error_statistics(*floats(np.frombuffer(pairs, FINER_TYPE).reshape(2, -1)))
            keys = {"channel": channel, "method": method, "scale": scale, "circular": circular}
            rows.append(keys | {name: values[0] for name, values in found.items()})
    return pd.DataFrame(rows)
