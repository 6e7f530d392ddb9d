"""One pass over a record's rows, a year at a time so that memory does not grow with it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import in_channel_order
from heliocheck.parallel import prefetched
from heliocheck.quality.checks.base import CheckContext
from heliocheck.quality.coverage import is_amount
from heliocheck.quality.rows import Overlaps, Rows, merge
from heliocheck.quality.screening.daily import DailyBuilder, Days
from heliocheck.quality.screening.derived import Deriver
from heliocheck.quality.screening.flags import Flagger
from heliocheck.quality.screening.hourly import HOUR_S, hourly_means
from heliocheck.records.calendar import Calendar
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Station
from heliocheck.store.observations import Observations, StoredRows

# A day with more than this rejected has a fault worth diagnosing, not a stray value.
_STRAY_S = 1800
_STRAY_SHARE = 0.02  # of its extraterrestrial energy


@dataclass
class Totals:
    """Hourly and daily values, as they grow."""

    daily: DailyBuilder
    hourly: list[pd.DataFrame] = field(default_factory=list)

    def add(self, steps: list[Rows]) -> None:
        if fine := [rows for rows in steps if rows.step_s <= HOUR_S]:
            hours = hourly_means(fine, self.daily.station, self.daily.calendar)
            self.hourly.append(hours.frame)
            self.daily.add_hours(hours)
        for rows in (rows for rows in steps if rows.sun):
            self.daily.mark_incomplete(rows)
        for rows in steps[len(fine) :]:
            self.daily.add_rows(rows)

    @property
    def days(self) -> dict[str, Days]:
        return {name: self.daily.channels[name] for name in in_channel_order(self.daily.channels)}

    @property
    def hours(self) -> pd.DataFrame:
        return pd.concat(self.hourly, ignore_index=True) if self.hourly else pd.DataFrame()


@dataclass(frozen=True)
class Evidence:
    """What the pass leaves, for findings to be drawn from."""

    station: Station
    quality: Quality
    long_term: bool
    calendar: Calendar
    days: dict[str, Days]
    hours: pd.DataFrame
    as_read: Totals  # the days with many rejected values, with those values back in
    failures: pd.DataFrame  # flags.FAILURE_COLUMNS
    parents: dict[str, set[str]]  # of each derived channel
    derived: dict[str, Mask]  # the days on which each channel is
    step_s: dict[str, int]  # the finest
    measured_spans: dict[str, tuple[int, int]]  # first and last calendar day with a stored value
    row_span: tuple[int, int]  # the same of all rows, blank ones too
    declared: dict[str, set[tuple[int, str]]]  # each measured channel's sources and units

    def before_screening(self, channel: str) -> Floats:
        """The plain sum of each whole day's values as read: nothing rejected, and no gap filled."""
        value = np.full(len(self.calendar), np.nan)
        for days in filter(None, (self.days[channel], self.as_read.days.get(channel))):
            whole = days.coverage >= self.quality.day_coverage
            value = np.where(whole, days.value * days.coverage, value)
        return value


def scan(
    observations: Observations,
    flagger: Flagger,
    station: Station,
    quality: Quality,
    long_term: bool,
) -> Evidence:
    ends = np.array(list(observations.spans.values()))
    calendar = Calendar.covering(ends.min(), ends.max(), station.latitude, station.utc_offset_s)
    site = CheckContext(station, quality.limits, calendar)
    sampled = observations.is_sampled("dni")
    deriver, deriver_as_read = (
        Deriver(calendar, observations.spans, quality, sampled) for _ in range(2)
    )
    kept, as_read = (
        Totals(DailyBuilder(station, calendar, quality.day_coverage)) for _ in range(2)
    )
    step_s: dict[str, int] = {}
    for year in prefetched(_years(observations, site)):
        steps = [_checked(*step, flagger, site) for step in year]
        for rows, restored in steps:
            deriver.add_to(rows)
            if restored:
                deriver_as_read.add_to(restored)
            step_s |= {
                name: min(rows.step_s, step_s.get(name, rows.step_s)) for name in rows.values
            }
        kept.add([rows for rows, _ in steps])
        as_read.add([restored for _, restored in steps if restored])

    def indices(span: object) -> tuple[int, int]:
        first, last = np.clip(calendar.index_of(np.array(span)), 0, len(calendar) - 1).tolist()
        return first, last

    return Evidence(
        station,
        quality,
        long_term,
        calendar,
        days=kept.days,
        hours=kept.hours,
        as_read=as_read,
        failures=flagger.take_failures(),
        parents=deriver.parents,
        derived={name: deriver.days_of(name) for name in kept.days},
        step_s=step_s,
        measured_spans={name: indices(span) for name, span in observations.spans.items()},
        row_span=indices(observations.row_span),
        declared=observations.declared,
    )


def _years(
    observations: Observations, site: CheckContext
) -> Iterator[list[tuple[StoredRows, Rows, Overlaps]]]:
    """Each year's rows by step, as stored and as merged."""
    years = site.calendar.day.astype("datetime64[Y]")
    for year in np.unique(years):
        days = site.calendar.day[years == year]
        yield [
            (stored, *merge(stored, site.station, site.calendar))
            for stored in observations.between(days[0], days[-1])
            if stored.values
        ]


def _checked(
    stored: StoredRows, rows: Rows, overlaps: Overlaps, flagger: Flagger, site: CheckContext
) -> tuple[Rows, Rows | None]:
    as_read = flagger.check(stored, rows, overlaps, site)
    for channel, values in rows.values.items():
        if is_amount(channel):  # what is still below zero is a night offset
            np.maximum(values, 0, out=values)
    return rows, _restored(rows, as_read, site)


def _restored(rows: Rows, as_read: dict[str, Floats], site: CheckContext) -> Rows | None:
    """The days with more than stray values rejected, as they were read."""
    affected = np.zeros(len(site.calendar), dtype=bool)
    back = {}
    for channel, values in as_read.items():
        rejected = np.isnan(rows.values[channel]) & (values >= site.limits.lowest_offset_w_m2)
        day, seconds = rows.day[rejected], rows.seconds[rejected]
        energy_mj_m2 = (
            np.bincount(day, seconds * rows.horizontal_w_m2[rejected], len(affected)) / 1e6
        )
        many = (np.bincount(day, seconds, len(affected)) > _STRAY_S) | (
            energy_mj_m2 > _STRAY_SHARE * site.calendar.extraterrestrial_mj_m2
        )
        if is_amount(channel) and many.any():
            back[channel] = rejected & many[rows.day]
            affected |= many
    if not back:
        return None
    chosen = np.flatnonzero(affected[rows.day])
    restored = rows.take(chosen)
    for channel, rejected in back.items():
        read = np.maximum(as_read[channel][chosen], 0)
        restored.values[channel] = np.where(rejected[chosen], read, restored.values[channel])
    return restored
