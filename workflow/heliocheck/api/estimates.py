"""The daily and hourly estimates in the stations' work files, as rows beside the measurements."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import months_of
from heliocheck.errors import HeliocheckError
from heliocheck.methods import tables
from heliocheck.methods.finer import FinerSeries, finer_estimates, finer_names
from heliocheck.pipeline.plan import Plan, as_published
from heliocheck.pipeline.stages import Job
from heliocheck.project import Project
from heliocheck.records.record import STATUS_NAMES, Record, Status, judged_records
from heliocheck.settings.base import suggestion
from heliocheck.store.querying import executed
from heliocheck.store.stage_tables import StageTables

SCALES = ("daily", "hourly")
_HOUR = np.timedelta64(3600, "s")
_DECIMALS = 5  # the digits beyond come from storing the estimates in four bytes
_WHO_HAS_THEM = {
    "daily": "Hourly chains, sunshine models, `local` and products have them, where their inputs "
    "are dated, and daily or finer. Monthly splits and tilts, and `neighbours`, give only "
    "monthly means",
    "hourly": "Only hourly chains and hourly products have them, where their inputs are dated, "
    "and hourly or finer. The others give days, or only monthly means",
}


@dataclass(frozen=True)
class Selection:
    """An empty tuple stands for all."""

    scale: str
    stations: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()

    def wants(self, channel: str, method: str) -> bool:
        return channel in (self.channels or [channel]) and method in (self.methods or [method])


class FinerRows:
    """Making one checks the selection, so that nothing is refused halfway through the rows."""

    def __init__(self, folder: Path, selection: Selection) -> None:
        if selection.scale not in SCALES:
            raise HeliocheckError(
                f"The scale is daily or hourly, not '{selection.scale}'. Monthly estimates are in "
                "the table `estimates`."
            )
        self._selection = selection
        plan = Plan(as_published(Project(folder, runs_in_root=True)).checked(), selection.stations)
        names = selection.stations or plan.stations
        states = {name: plan.state_of(name) for name in names if not selection.stations}
        without = {
            name: state for name, state in states.items() if state.status in ("failed", "skipped")
        }
        self.warnings = [
            f"{name} is left out, as its status is {state.status}: {state.message}"
            for name, state in without.items()
        ]
        jobs = [plan.current_job(name) for name in names if name not in without]
        held = [
            (job.station_id, channel, method)
            for job in jobs
            for channel, method in finer_names(_tables_of(job), selection.scale)
            if selection.wants(channel, method)
        ]
        self._check(plan.project, held)
        self._jobs = [job for job in jobs if job.station_id in {row[0] for row in held}]

    def _check(self, project: Project, held: list[tuple[str, str, str]]) -> None:
        """Every name that was asked for must give some rows."""
        own = self._selection
        asked = {"station": own.stations, "channel": own.channels, "method": own.methods}
        lacking = {
            kind: [name for name in names if name not in {row[place] for row in held}]
            for place, (kind, names) in enumerate(asked.items())
        }
        if held and not any(lacking.values()):
            return
        with executed(project.database, f"FROM {tables.METHODS.name}") as result:
            methods = result.df()
        for kind in ("channel", "method"):
            known = methods[kind].dropna().unique()
            for name in (name for name in lacking[kind] if name not in known):
                raise HeliocheckError(
                    f"The estimates have no {kind} '{name}'. {suggestion(name, known)}"
                )
        for kind, names in asked.items():
            if wanted := lacking[kind] or names:
                methods = methods[methods[kind].isin(wanted)]
        why = f"{_WHO_HAS_THEM[own.scale]}, which are in the table `estimates`."
        if methods.empty and own.methods:
            why = "The table `methods` says which channels each method estimates, and where."
        elif len(methods) and not methods.ran.any():
            first = methods.iloc[0]
            why += f" At {first.station}, {first.method} did not run: {first.note}."
        named = [f"the {kind} {wording.listed(names)}" for kind, names in lacking.items() if names]
        which = f" for {wording.listed(named)}" if named else ""
        raise HeliocheckError(
            " ".join([f"There are no {own.scale} estimates{which}.", why, *self.warnings])
        )

    def __iter__(self) -> Iterator[pd.DataFrame]:
        """One method's series of one channel at a time, with its text as categories."""
        scale = self._selection.scale
        for job in self._jobs:
            records = judged_records(job.product("screen"), job.product("gate"))
            record = next((one for one in records if not one.long_term), None)
            stages = _tables_of(job)
            monthly = stages[tables.ESTIMATES.name]
            months = monthly.dropna(subset="year").groupby(["channel", "method"])
            by_series = dict(iter(months))
            for series in finer_estimates(stages, scale, self._selection.wants):
                own = by_series.get((series.channel, series.method), monthly[:0])
                yield _rows(job, scale, series, own, record)


def _tables_of(job: Job) -> StageTables:
    """The design stage adds the methods that only the recommended values needed."""
    return StageTables(map(job.product, ("estimate", "design")))


def _rows(
    job: Job, scale: str, series: FinerSeries, monthly: pd.DataFrame, record: Record | None
) -> pd.DataFrame:
    known = ~np.isnan(series.values)
    starts, hourly = series.starts[known], scale == "hourly"
    # An hour belongs to the day of its middle.
    local = (
        starts + _HOUR // 2 + np.timedelta64(job.station.utc_offset_s, "s") if hourly else starts
    )
    begin = pd.DatetimeIndex(starts).as_unit("us").tz_localize("UTC" if hourly else None)
    times = {"start_utc": begin, "end_utc": begin + _HOUR} if hourly else {"day": begin}
    unit = "h" if series.channel == "sunshine" else "W/m2" if hourly else "MJ/m2"
    measured, derived, measured_status = _measurements(
        record, series.channel, local, starts if hourly else None
    )

    def same(text: str) -> pd.Categorical:
        return pd.Categorical.from_codes(np.zeros(len(starts), np.int8), [text])

    return pd.DataFrame(
        {
            "station": same(job.station_id),
            **times,
            "channel": same(series.channel),
            "method": same(series.method),
            "estimated": series.values[known].astype(np.float64).round(_DECIMALS),
            "measured": measured,
            "unit": same(unit),
            "status": pd.Categorical.from_codes(_status(monthly, local), STATUS_NAMES),
            "measured_status": pd.Categorical.from_codes(measured_status, STATUS_NAMES),
            "derived": derived,
            "synthetic": job.station.synthetic,
        }
    )


def _status(monthly: pd.DataFrame, local: np.ndarray) -> np.ndarray:
    """A month with good hours but no whole day has no monthly estimate, and is excluded."""
    months = pd.Index(months_of(monthly.year, monthly.month).astype(np.int64))
    codes = np.array([*map(STATUS_NAMES.index, monthly.status), Status.EXCLUDED])
    return codes[months.get_indexer(local.astype("datetime64[M]").astype(np.int64))]


def _measurements(
    record: Record | None, name: str, local: np.ndarray, hours_utc: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The value, whether it is derived, and its month's status, which is -1 without a value."""
    size = len(local)
    if record is None or name not in record.channels:
        return np.full(size, np.nan), np.zeros(size, bool), np.full(size, -1)
    channel, wanted = record.channels[name], record.calendar.index_of(local)
    day = wanted.clip(0, len(record.calendar) - 1)  # a product may reach beyond the record
    if hours_utc is None:
        value = np.where(channel.row_days[day] == 1, channel.value[day], np.nan)
    elif name in record.hours:
        by_hour = record.hours.set_index("start_utc")[name].reindex(hours_utc).to_numpy()
        value = np.where((channel.valid | channel.trusted)[day], by_hour, np.nan)
    else:
        value = np.full(size, np.nan)
    held = (day == wanted) & ~np.isnan(value)
    status = channel.status[record.calendar.month_index[day]]
    return np.where(held, value, np.nan), held & channel.derived[day], np.where(held, status, -1)
