"""A station's days, hours and month statuses, as the gate and later stages see them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Ints, Mask, Times
from heliocheck.records import tables
from heliocheck.records.calendar import Calendar
from heliocheck.store import database


class Status(IntEnum):
    """A month's status, from best to worst."""

    COMPLETE = 0
    PARTIAL = 1
    SUSPECT = 2
    EXCLUDED = 3


STATUS_NAMES = [status.name.lower() for status in Status]
SCORED = STATUS_NAMES[: Status.SUSPECT]  # the months that enter metrics and fits


@dataclass(frozen=True)
class Channel:
    """Arrays run over the calendar's days, except `status`, which runs over its months."""

    value: Floats  # MJ/m², hours, or a state's mean; after the gate, NaN unless the day is valid
    coverage: Floats
    row_start: Ints  # see daily.Days
    row_days: Ints
    derived: Mask
    faulty: Mask  # a finding says that the day is wrong
    doubtful: Mask  # a finding casts doubt on the day's month
    era: Ints  # 0, 1, 2...: steps at each instrument change or level step, its parents' too
    lacking: Floats  # see daily.Days
    incomplete: Mask  # the day's value counts, but keeps its month from being complete
    before_screening: Floats  # see scan.Evidence
    trusted: Mask  # nothing doubts the day, so its good hours count even if it is not valid
    sums_only: Mask  # the day's sum counts, but its hours are off the sun's time and are blank
    parents: tuple[str, ...]  # what the derived days come from
    computed: Mask  # the days that were calculated, as the provider says or the data show,
    computed_from: str | None  # and from what
    status: Ints

    @classmethod
    def plain(cls, calendar: Calendar, value: Floats, row_start: Ints, row_days: Ints) -> "Channel":
        """Values that nothing doubts, and that no instrument stands behind."""
        never, zeros = np.zeros(len(value), dtype=bool), np.zeros(len(value))
        return cls(
            value,
            coverage=1.0 * ~np.isnan(value),
            row_start=row_start,
            row_days=row_days,
            derived=never,
            faulty=never,
            doubtful=never,
            era=zeros.astype(np.int64),
            lacking=zeros,
            incomplete=never,
            before_screening=value,
            trusted=~never,
            sums_only=never,
            parents=(),
            computed=never,
            computed_from=None,
            status=np.zeros(len(calendar.months), dtype=np.int64),
        )

    @property
    def valid(self) -> Mask:
        return ~np.isnan(self.value)

    def whole_rows(self, days: Mask) -> Mask:
        """`days`, less those of any ten-day or monthly row that they hold only a part of."""
        return days & (np.bincount(self.row_start, ~days)[self.row_start] == 0)


@dataclass(frozen=True)
class Record:
    """A station has a dated record, one of long-term means, or both."""

    long_term: bool
    calendar: Calendar
    channels: dict[str, Channel]
    hours: pd.DataFrame  # see hourly.hourly_means; values are in base units

    def in_doubt(self, channels: Iterable[str], status: Ints) -> Mask:
        """The suspect months, and those that would be had gaps not excluded them."""
        doubtful = sum(
            (self.channels[name].doubtful for name in channels), np.zeros(len(self.calendar))
        )
        hidden = (status == Status.EXCLUDED) & (self.calendar.sum_by_month(doubtful) > 0)
        return np.asarray((status == Status.SUSPECT) | hidden)

    def month_keys(self) -> pd.DataFrame:
        year = pd.array(
            [None] * len(self.calendar.months) if self.long_term else self.calendar.year, "Int64"
        )
        return pd.DataFrame({"year": year, "month": self.calendar.month})


def screened_records(screened: Path) -> list[Record]:
    """The records before the gate: every day has its value, and no month a status."""
    names = (tables.CALENDAR.name, tables.CHANNELS.name, tables.SCREENED_DAYS.name, tables.HOURS)
    calendars, described, days, hours = database.read_tables(screened, names).values()
    records = []
    for long_term, frame in calendars.groupby("long_term"):
        arrays = {field.name: frame[field.name].to_numpy() for field in fields(Calendar)}
        calendar = Calendar(**arrays | {"day": arrays["day"].astype("datetime64[D]")})
        own_days = days[days.long_term == long_term].groupby("channel")
        channels = {
            row.channel: _channel(row, own_days.get_group(row.channel), calendar)
            for row in described[described.long_term == long_term]
            .fillna({"derived_from": "", "computed_from": ""})
            .itertuples()
        }
        # Long-term means have no hours, and must not seem to have the dated record's channels.
        foreign = set(described.channel) - set(channels)
        own_hours = hours[:0].drop(columns=foreign, errors="ignore") if long_term else hours
        for name, channel in channels.items():
            if channel.sums_only.any():
                own_hours = without_hours_of(own_hours, name, calendar.day[channel.sums_only])
        records.append(Record(long_term, calendar, channels, own_hours))
    return records


def without_hours_of(hours: pd.DataFrame, channel: str, days: Times) -> pd.DataFrame:
    """The table of hours with one channel blank on these days."""
    if channel not in hours:
        return hours
    on_those_days = np.isin(hours.day.to_numpy("datetime64[D]"), days)
    return hours.assign(**{channel: hours[channel].mask(on_those_days)})


def _channel(described: pd.Series, days: pd.DataFrame, calendar: Calendar) -> Channel:
    arrays = {name: days[name].to_numpy() for name in days.columns.drop(["long_term", "channel"])}
    return Channel(
        **arrays,
        parents=tuple(described.derived_from.split(",")) if described.derived_from else (),
        computed_from=described.computed_from or None,
        status=np.zeros(len(calendar.months), dtype=np.int64),
    )


def judged_records(screened: Path, judged: Path) -> list[Record]:
    """The records after the gate: invalid days are blank, and months have their status."""
    names = (tables.VALID_DAYS.name, tables.MONTHLY.name)
    valid_days, monthly = database.read_tables(judged, names).values()
    days = valid_days.groupby(["long_term", "channel"])
    status = monthly.status.map(STATUS_NAMES.index).groupby([monthly.year.isna(), monthly.channel])
    records = screened_records(screened)
    for record in records:
        for name, channel in record.channels.items():
            key = (record.long_term, name)
            record.channels[name] = replace(
                channel,
                value=np.where(days.get_group(key).valid, channel.value, np.nan),
                trusted=days.get_group(key).trusted.to_numpy(),
                status=status.get_group(key).to_numpy(np.int64),
            )
    return records
