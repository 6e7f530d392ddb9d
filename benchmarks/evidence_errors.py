"""Each published method's monthly errors at the real sites, and the tables that sum them up."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd
from evidence_sites import CREDITS, RealSite

from heliocheck.evidence import track_records as tasks
from heliocheck.evidence.track_records import LEVEL, SEASONS, STEEPNESS, Row, Task
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import Chain, as_given
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.step import Stage
from heliocheck.methods.steps import STEPS
from heliocheck.methods.typical_year import chain_named
from heliocheck.physics import daily
from heliocheck.transposition.sky_models import SKY_MODELS

COVERAGE = 0.9
# The errors at one site share its bias. 1 + this ÷ groups is close to Student's t over z.
FEW_GROUPS = 1.2
_PRIOR_GROUPS = 2  # what a task's other seasons count for, in one season's width
_FULL_WEIGHT_MONTHS = 6
_FEWEST_HOURS = 100  # to stand for a month, where no day is whole
_SPLIT_WHERE_UNMEASURED = "page-diffuse"


def _steps(stage: Stage, hourly: bool) -> list[str]:
    """Those that need nothing but the task's input, and take any plane."""
    return [
        name
        for name, step in STEPS.items()
        if (step.stage, step.hourly) == (stage, hourly)
        and {*step.needs} <= ({"sunshine"} if stage is Stage.GLOBAL else set())
        and not (step.whole_model or step.uses_elevation or step.refusal)
    ]


def _candidates(channel: str) -> dict[Task, list[str]]:
    if channel == "ghi":
        return {tasks.GLOBAL_FROM_SUNSHINE: _steps(Stage.GLOBAL, False)}
    if channel == "dhi":
        return {
            tasks.DIFFUSE_FROM_HOURS: _steps(Stage.SPLIT, True),
            tasks.DIFFUSE_FROM_MONTHS: _steps(Stage.SPLIT, False),
        }
    # Only a method that gives a sky can serve every surface alike.
    return {
        tasks.PLANE_FROM_COMPONENTS: list(SKY_MODELS),
        tasks.PLANE_FROM_HOURS: [
            f"{split}+{sky}" for split in _steps(Stage.SPLIT, True) for sky in SKY_MODELS
        ],
        tasks.PLANE_FROM_MONTHS: ["mean-day"],
    }


def errors_at(site: RealSite) -> pd.DataFrame:
    """A row for each task, method, channel and sound month."""
    estimator, products = site.estimator_and_products()
    held, found = estimator.record.channels, []
    for channel in site.channels(estimator.record):
        for task, methods in _candidates(channel).items():
            split = task == tasks.PLANE_FROM_MONTHS and "dhi" not in held
            for method in methods:
                chain = chain_named(f"{_SPLIT_WHERE_UNMEASURED}+{method}" if split else method)
                rows = _errors(site, estimator, chain, channel)
                found += [own.assign(**task._asdict(), method=method) for own in rows]
    for product in products:
        rows = _errors(site, estimator.holding(product.record), as_given("ghi", True), "ghi")
        keys = tasks.GLOBAL_FROM_A_PRODUCT._asdict() | {"method": "as it came"}
        found += [own.assign(**keys, channel=product.name) for own in rows]
    station = estimator.station
    place = {"latitude": abs(station.latitude), "elevation": station.elevation}
    return pd.concat(found or [pd.DataFrame()]).assign(group=site.group, site=site.name, **place)


def _errors(
    site: RealSite, estimator: Estimator, chain: Chain, channel: str
) -> Iterator[pd.DataFrame]:
    calendar, plane = estimator.record.calendar, estimator.plane(channel)
    with suppress(CannotRunError):
        result = estimator.estimate(chain, channel)
        assert result.paired
        assert result.circular_days is not None
        estimated, measured, used = (
            result.paired.estimated,
            result.paired.measured,
            result.paired.scored,
        )
        if not used.any() and (hours := result.finer.get("hourly")):
            month = calendar.month_index[estimator.runner.day][hours.used]
            estimated, measured, count = (
                np.bincount(month, own, len(used))
                for own in (hours.estimated[hours.used], hours.measured[hours.used], None)
            )
            used = count >= _FEWEST_HOURS
        used &= (estimated > 0) & (calendar.sum_by_month(result.circular_days) == 0)
        used &= ~site.is_faulty(
            calendar.months, channel, *chain.channels_in(estimator.record.channels)
        )
        noon_deg = daily.noon_altitude_deg(estimator.station.latitude, calendar.declination_deg)
        columns = {
            "noon_deg": (calendar.sum_by_month(noon_deg) / calendar.days_in_month)[used],
            "error": measured[used] / estimated[used] - 1,
        }
        yield pd.DataFrame(columns).assign(channel=channel, tilt=plane.tilt if plane else np.nan)


def weights(rows: pd.DataFrame) -> pd.Series:
    """Each network or single site counts once, and each site once in it; less with few months."""
    months = rows.groupby("site").site.transform("size").clip(lower=_FULL_WEIGHT_MONTHS)
    return 1 / months / rows.groupby("group").site.transform("nunique")


def weighted_quantile(values: pd.Series, by: pd.Series, share: float) -> float:
    return float(np.quantile(values, share, weights=by, method="inverted_cdf"))


def half_width(rows: pd.DataFrame) -> float:
    return weighted_quantile(rows.error.abs(), weights(rows), COVERAGE)


def _rms(rows: pd.DataFrame) -> float:
    return float(np.sqrt(np.average(rows.error**2, weights=weights(rows))))


def counts(rows: pd.DataFrame) -> dict[str, int]:
    return {"groups": rows.group.nunique(), "sites": rows.site.nunique(), "months": len(rows)}


def credits(rows: pd.DataFrame) -> str:
    return "; ".join(sorted({CREDITS[group] for group in rows.group.unique()}))


def _classes(values: pd.Series, limits: dict[str, tuple[int, int]]) -> np.ndarray:
    lowest = [least for least, _ in limits.values()]
    return np.array([*limits])[np.searchsorted(lowest, values, side="right") - 1]


def _best_method(errors: pd.DataFrame, task: Task) -> str:
    rows = errors[(errors.estimate == task.estimate) & (errors.input == task.input)]
    return min(rows.groupby("method"), key=lambda pair: _rms(pair[1]))[0]


def summed_up(errors: pd.DataFrame) -> tuple[list[Row], list[Row]]:
    """The rows of tasks.csv and of errors.csv."""
    of_tasks, cells = [], []
    for (estimate, given), every in errors.groupby(["estimate", "input"], sort=False):
        if Task(estimate, given) == tasks.PLANE_FROM_HOURS:
            # There is one sky, so a plane has the same split of global as the recommended diffuse.
            steps = tasks.DIFFUSE_FROM_HOURS, tasks.PLANE_FROM_COMPONENTS
            every = every[every.method == "+".join(_best_method(errors, task) for task in steps)]
        method = _best_method(every, Task(estimate, given))
        rows = every[every.method == method]
        keys = {"estimate": estimate, "input": given}
        ranges = {
            "lowest_latitude": rows.latitude.min(),
            "highest_latitude": rows.latitude.max(),
            "highest_m": rows.elevation.astype(float).fillna(0).max(),
            "lowest_sun_deg": rows.noon_deg.min(),
        }
        of_tasks.append(
            keys
            | {"method": method, "rivals": every.method.nunique() - 1}
            | counts(rows)
            | {name: round(value) for name, value in ranges.items()}
            | {"credits": credits(rows)}
        )
        cells += [keys | cell for cell in _cells(rows)]
    return of_tasks, cells


def _cells(rows: pd.DataFrame) -> Iterator[dict]:
    """No interval is narrower than that of a higher sun, or of a shallower plane."""
    level = rows.tilt.isna().all()
    steepness = np.full(len(rows), LEVEL) if level else _classes(rows.tilt, STEEPNESS)
    season, least = _classes(rows.noon_deg, SEASONS), np.zeros(len(SEASONS))
    for steep in [LEVEL] if level else STEEPNESS:
        # Only when a site is left out can a steepness have no months at all.
        alike = rows[steepness == steep] if steep in steepness else rows
        cells = [rows[(steepness == steep) & (season == name)] for name in SEASONS]
        widths = []
        for cell in cells:
            own = [half_width(cell) if len(cell) else 0, half_width(alike)]
            shares = [weights(cell).sum(), _PRIOR_GROUPS]
            widths.append(np.sqrt(np.average(np.square(own), weights=shares)))
        widths = np.multiply(widths, 1 + FEW_GROUPS / alike.group.nunique())
        least = np.maximum(np.maximum.accumulate(widths[::-1])[::-1], least)
        for name, cell, width in zip(SEASONS, cells, least, strict=True):
            figures = {"half_width": width}
            if len(cell):
                # As elsewhere, a bias is positive where the estimate is too high.
                bias = np.average(1 / (1 + cell.error) - 1, weights=weights(cell))
                figures = {"bias": bias, "error": _rms(cell)} | figures
            percents = {key: round(100 * float(value), 1) for key, value in figures.items()}
            blank = dict.fromkeys(("bias", "error"))
            yield {"steepness": steep, "season": name} | counts(cell) | blank | percents
