"""Each channel's measurements and estimates, laid out by method and month in the report's unit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Ints, Mask, months_of, ratio
from heliocheck.channels import in_channel_order, plane_of
from heliocheck.products.tables import INPUT_GROUP
from heliocheck.recommending.series import DERIVED, MEASURED
from heliocheck.recommending.tables import ADJUSTED
from heliocheck.records.record import SCORED
from heliocheck.report.phrases import Run, channel_title, runs_of
from heliocheck.report.results import StationResults
from heliocheck.report.styles import default_methods
from heliocheck.report.units import ShownUnit, shown_unit
from heliocheck.scoring.ranking import ANY_INPUTS


@dataclass(frozen=True)
class Comparison:
    """Grids have a row for each of `methods` and a column for each of `months`."""

    channel: str
    title: str
    unit: ShownUnit
    long_term: bool
    derived: bool  # the "measurement" was worked out from other channels
    methods: list[str]  # best first
    shown: list[str]  # those that figures draw
    circular: set[str]
    months: Ints  # without a break; see `month_numbers`
    measured: Floats  # by month
    status: np.ndarray  # by month: `suspect`, `excluded`, or empty for one that counts
    estimated: Floats  # over the days compared
    residual: Floats
    sound: Mask  # scored or, with nothing measured, estimated from enough good days
    out_of_range: Mask
    uncertainty_percent: float  # of the measurement
    synthetic: bool = False  # the "measurement" was invented

    @property
    def validated(self) -> bool:
        return bool(self.scored.any())

    @property
    def has_measurements(self) -> bool:
        return bool(np.isfinite(self.measured).any())

    @property
    def scored(self) -> Mask:
        return self.sound & np.isfinite(self.residual)

    @property
    def shown_rows(self) -> list[tuple[int, str]]:
        return [(self.methods.index(method), method) for method in self.shown]

    @property
    def residual_percent(self) -> Floats:
        return 100 * ratio(self.residual, self.estimated - self.residual)

    def label(self, method: str) -> str:
        return f"{method} (circular)" if method in self.circular else method

    def left_out(self, status: str) -> list[Run]:
        return runs_of(self.months[self.status == status])


def month_numbers(rows: pd.DataFrame) -> Ints:
    """Counted from January of the year 0, where long-term means lie."""
    return rows.year.to_numpy(np.int64, na_value=0) * 12 + rows.month.to_numpy(np.int64) - 1


def days_in(months: Ints) -> Ints:
    """A long-term February has 28."""
    first = months_of(np.maximum(months // 12, 1), months % 12 + 1)
    return ((first + 1).astype("datetime64[D]") - first.astype("datetime64[D]")).astype(np.int64)


def grid_of(rows: pd.DataFrame, columns: list[str], methods: list[str], months: Ints) -> Floats:
    """For each of `columns`, its values by method and month; NaN where there is no row."""
    row = pd.Index(methods).get_indexer(rows.method)
    column = pd.Index(months).get_indexer(month_numbers(rows))
    inside = (row >= 0) & (column >= 0)
    grids = np.full((len(columns), len(methods), len(months)), np.nan)
    grids[:, row[inside], column[inside]] = rows[columns].to_numpy(np.float64)[inside].T
    return grids


def cloudless_methods(results: StationResults) -> list[str]:
    """Methods such as `clear-day`, which model a cloudless sky and estimate no real weather."""
    methods = results.table("methods")
    return list(methods.method[methods.kind == "bound"].unique())


def product_methods(results: StationResults) -> set[str]:
    """Those that start from a product."""
    methods = results.table("methods")
    return set(methods.method[methods.input_group == INPUT_GROUP])


def plain_names(recommended_methods: pd.Series) -> set[str]:
    """The methods that these recommended values come from, whether or not they were adjusted."""
    return {method.removesuffix(ADJUSTED) for method in recommended_methods.unique()}


def methods_behind_the_answer(results: StationResults) -> dict[str, list[str]]:
    """By channel, the methods that its recommended values name, the commonest first."""
    rows = results.table("recommended")
    counts = rows[~rows.origin.isin([MEASURED, DERIVED])].groupby("channel").method.value_counts()
    found: dict[str, list[str]] = {}
    for channel, method in counts.index:
        found.setdefault(channel, []).append(method)
    return found


def comparisons(results: StationResults) -> list[Comparison]:
    """One for each channel that some method estimates."""
    residuals = results.table("residuals")
    by_channel = dict(
        list(residuals[~residuals.method.isin(cloudless_methods(results))].groupby("channel"))
    )
    return [_comparison(results, name, by_channel[name]) for name in in_channel_order(by_channel)]


def featured(results: StationResults) -> list[Comparison]:
    """Those that get figures: global, the planes, and diffuse where it is measured."""
    every = results.shared(comparisons)
    chosen = [
        each
        for each in every
        if each.channel == "ghi"
        or plane_of(each.channel)
        or (each.channel == "dhi" and each.validated and not each.derived)
    ]
    if not any(each.validated for each in chosen):
        chosen += sorted((e for e in every if e.validated), key=lambda each: each.derived)[:1]
    return sorted(chosen or every[:1], key=lambda each: (not each.validated, each.channel == "dhi"))


def _comparison(results: StationResults, channel: str, rows: pd.DataFrame) -> Comparison:
    rows = _one_record(rows.assign(sound=rows.status.isin(SCORED)))
    long_term = bool(rows.year.isna().all())
    monthly = results.table("monthly")
    monthly = monthly[(monthly.channel == channel) & (monthly.year.isna() == long_term)]
    monthly = monthly[monthly.mean_daily.notna()]
    headline = []
    if monthly.empty:
        behind = results.shared(methods_behind_the_answer).get(channel, [])
        headline = [method.removesuffix(ADJUSTED) for method in behind[:1]]
        # Residuals call such months excluded; the estimates keep the status of their inputs.
        estimates = results.table("estimates")
        rows = estimates[
            (estimates.channel == channel)
            & (estimates.year.isna() == long_term)
            & estimates.method.isin([*rows.method.unique(), *headline])
        ]
        rows = rows.assign(sound=rows.status.isin(SCORED), measured=np.nan, circular=False)
    known = month_numbers(monthly)
    if rows.measured.isna().all():  # nothing to compare, so nothing to narrow the view to
        known = np.union1d(known, month_numbers(rows))
    months = np.arange(12) if long_term else np.arange(known.min(), known.max() + 1)
    ranked = _ranked(results, channel)
    methods = list(dict.fromkeys([*ranked, *rows.method.unique()]))
    wanted = [name for name in dict.fromkeys(results.config.report.methods) if name in methods]
    columns = ["measured", "estimated", "days_used", "sound", "out_of_range"]
    measured, estimated, days, sound, outside = grid_of(rows, columns, methods, months)
    unit = shown_unit(channel, results.config.report)
    own = monthly.set_axis(month_numbers(monthly)).reindex(months)
    leading = ranked or [method for method in headline if method in methods]
    shown = wanted or default_methods(methods, leading, results.shared(product_methods))
    drawn = [methods.index(method) for method in shown]
    return Comparison(
        channel,
        channel_title(channel, results.station),
        unit,
        long_term,
        bool(monthly.derived.any()),
        methods,
        shown,
        set(rows.method[rows.circular]),
        months,
        _measured_line(measured[drawn], days[drawn], own.mean_daily.to_numpy()) * unit.factor,
        _statuses(own.status, rows, months),
        estimated * unit.factor,
        (estimated - measured) * unit.factor,
        sound == 1,
        outside == 1,
        results.station.uncertainty_percent(channel),
        results.station.synthetic,
    )


def _one_record(rows: pd.DataFrame) -> pd.DataFrame:
    """As in scoring, long-term means stand in only where dated months have less to show."""
    dated = rows.year.notna()
    for telling in (rows.sound & rows.residual.notna(), rows.residual.notna()):
        if telling.any():
            return rows[dated == (telling & dated).any()]
    return rows[dated == dated.any()]


def _ranked(results: StationResults, channel: str) -> list[str]:
    rankings = results.table("rankings")
    own = rankings[(rankings.channel == channel) & (rankings.input_group == ANY_INPUTS)]
    return (
        own.dropna(subset="rank").sort_values(["circular", "rank"], kind="stable").method.tolist()
    )


def _measured_line(paired: Floats, days: Floats, of_all_days: Floats) -> Floats:
    """Over the days of the method that has most, so that a gap does not look like an error."""
    fullest = np.where(np.isnan(paired), -1, days).argmax(axis=0)
    line = paired[fullest, np.arange(paired.shape[1])]
    return np.where(np.isnan(line), of_all_days, line)


def _statuses(of_channel: pd.Series, rows: pd.DataFrame, months: Ints) -> np.ndarray:
    """A month is left out when no method can be scored in it, whichever channel is at fault."""
    if of_channel.isna().all():
        return np.full(len(months), "")
    numbers = month_numbers(rows)
    suspect = np.isin(months, numbers[rows.status == "suspect"]) | (of_channel == "suspect")
    counts = np.isin(months, numbers[rows.sound])
    # With no estimate at all, a sound measurement is just that.
    counts |= ~np.isin(months, numbers) & of_channel.isin(SCORED)
    return np.select([np.asarray(counts), np.asarray(suspect)], ["", "suspect"], "excluded")
