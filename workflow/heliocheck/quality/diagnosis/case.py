"""A record under diagnosis: its measurements, less the days that findings already explain."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.channels import Quantity, describe, in_channel_order, quantity_of
from heliocheck.quality.coverage import is_amount
from heliocheck.quality.diagnosis.sky import RadiationGrid, by_day_and_hour
from heliocheck.quality.findings import Finding, logbook_entry
from heliocheck.quality.screening.scan import Evidence
from heliocheck.records.calendar import Calendar
from heliocheck.records.snow_season import days_into_snow_season
from heliocheck.settings.quality import Diagnosis
from heliocheck.wording import sentence_case

Span = tuple[int, int]  # first and last day, as indices in the calendar

_SNOW_ALBEDO = 0.5
_MUCH_OF_A_MONTH_DAYS = 10


@dataclass(frozen=True)
class Case:
    evidence: Evidence
    # Where some channel has ten-day or monthly rows, all channels and the sun are averaged over
    # them, so that like is compared with like. `period` is the first day of each day's row.
    period: Ints
    calendar: Calendar
    days: dict[str, Floats]  # MJ/m² or hours of each measured amount; NaN unless the day is whole
    hourly: RadiationGrid | None
    explained: dict[str, Mask]
    calculated: dict[str, Mask] = field(default_factory=dict)  # days that are no measurement

    @classmethod
    def of(cls, evidence: Evidence, as_read: bool) -> "Case":
        calendar, least = evidence.calendar, evidence.quality.day_coverage
        restored_days = evidence.as_read.days if as_read else {}
        restored_hours = evidence.as_read.hours if as_read else evidence.hours[:0]
        amounts = list(filter(is_amount, evidence.days))
        period = np.min(
            [np.arange(len(calendar)), *(evidence.days[name].row_start for name in amounts)], axis=0
        )

        def by_period(by_day: Floats) -> Floats:
            return np.bincount(period, by_day)[period] / np.bincount(period)[period]

        days, hours = {}, {}
        for name in amounts:
            # A channel made from other radiation would only confirm it. One made from a ratio
            # is a measurement in another form.
            borrowed = evidence.derived[name] & any(map(is_amount, evidence.parents.get(name, ())))
            if borrowed.all():
                continue
            value = np.full(len(calendar), np.nan)
            for own in filter(None, (evidence.days[name], restored_days.get(name))):
                value = np.where((own.coverage >= least) & ~borrowed, own.value, value)
            days[name] = by_period(value)
            if name in evidence.hours and quantity_of(name) is Quantity.RADIATION:
                kept, restored = (
                    by_day_and_hour(frame, name, calendar)
                    for frame in (evidence.hours, restored_hours)
                )
                hours[name] = np.where(np.isnan(restored), kept, restored)
                hours[name][borrowed] = np.nan
        hourly = (
            RadiationGrid.hourly(hours, evidence.hours, evidence.station, calendar)
            if hours
            else None
        )
        explained = {name: np.zeros(len(calendar), dtype=bool) for name in evidence.days}
        sun = (
            calendar.declination_deg,
            calendar.normal_w_m2,
            calendar.extraterrestrial_mj_m2,
            calendar.day_length_h,
        )
        case = cls(
            evidence, period, Calendar(calendar.day, *map(by_period, sun)), days, hourly, explained
        )
        for event in (event for event in evidence.station.events if event.excludes):
            for name in filter(event.concerns, explained):
                explained[name] |= case.within(event.first_day, event.last_day)
        return case

    @cached_property
    def period_days(self) -> Ints:
        return np.bincount(self.period)[self.period]

    @property
    def thresholds(self) -> Diagnosis:
        return self.evidence.quality.diagnosis

    def daily(self) -> RadiationGrid:
        radiation = {name: days for name, days in self.days.items() if name != "sunshine"}
        return RadiationGrid.daily(radiation, self.evidence.station, self.calendar)

    def skies(self) -> Iterator[RadiationGrid]:
        """The hours, then the days on which some channel has a total but no hours."""
        daily = self.daily()
        if self.hourly is None:
            yield daily
            return
        yield self.hourly
        coarse = np.zeros((len(self.calendar), 1), dtype=bool)
        for name, values in daily.values.items():
            coarse |= ~np.isnan(values) & np.isnan(self.hourly[name]).all(axis=1, keepdims=True)
        if coarse.any():
            yield replace(
                daily,
                values={name: np.where(coarse, v, np.nan) for name, v in daily.values.items()},
            )

    @property
    def sunshine_fraction(self) -> Floats:
        return ratio(self.days.get("sunshine", np.nan), self.calendar.day_length_h)

    @cached_property
    def snow_is_possible(self) -> Mask:
        in_season = days_into_snow_season(self.evidence.station, self.calendar.day) > 0
        lies = (self.snow_depth_cm > 0) | (self._state("albedo") > _SNOW_ALBEDO)
        return np.asarray(in_season | lies)

    @property
    def snow_depth_cm(self) -> Floats:
        return self._state("snow_depth")

    def _state(self, channel: str) -> Floats:
        days = self.evidence.days.get(channel)
        return days.value if days else np.full(len(self.calendar), np.nan)

    @property
    def starts_a_row(self) -> Mask:
        """A ten-day or monthly row is one observation, however many days it is spread over."""
        return np.asarray(self.period == np.arange(len(self.calendar)))

    @property
    def clearness_index(self) -> Floats:
        return ratio(self.days.get("ghi", np.nan), self.calendar.extraterrestrial_mj_m2)

    def within(self, first_day: date | None, last_day: date | None) -> Mask:
        day = self.calendar.day
        return (day >= np.datetime64(first_day, "D")) & (day <= np.datetime64(last_day, "D"))

    def to_row_end(self, span: Span) -> Span:
        return span[0], int((self.period + self.period_days - 1)[span[1]])

    def dates(self, span: Span) -> tuple[date, date]:
        first, last = self.calendar.day[list(span)].tolist()
        return first, last

    def is_most_of(self, channel: str, days: int) -> bool:
        first, last = self.evidence.measured_spans.get(channel, self.evidence.row_span)
        return 2 * days > last - first + 1

    def entry(self, kind: str, channels: Iterable[str], span: Span, **amount: float) -> str:
        first, last = self.dates(span)
        return logbook_entry(kind, channels, first, last, **amount)

    def rescale(self, channel: str, factor_by_day: Floats) -> None:
        """For the diagnosis only: no result is ever corrected by it."""
        self.days[channel] *= factor_by_day
        if self.hourly and self.hourly.has(channel):
            self.hourly.values[channel] *= factor_by_day[:, None]

    def set_aside(self, finding: Finding) -> None:
        inside = finding.covers(self.calendar.day)
        if finding.kind == "computed":
            [name] = finding.channels
            self.calculated[name] = inside | self.calculated.get(name, False)
        if finding.effect == "sums-only" and self.hourly:
            for name in filter(self.hourly.has, finding.channels):
                self.hourly[name][inside] = np.nan
        spoils = finding.effect in ("invalid", "suspect")
        if not spoils and finding.kind not in ("zeros", "impossible"):
            return
        hidden = inside
        if finding.kind == "level-step":  # its ends are vague, and its months are lost anyway
            days_inside = self.calendar.sum_by_month(inside)[self.calendar.month_index]
            hidden = inside | (days_inside > _MUCH_OF_A_MONTH_DAYS)
        for name in finding.channels:
            # A doubtful day is still a valid one, so a gap in it still needs telling. A wrong
            # orientation, though, makes gaps of its own through the plane's limits.
            self.explained[name] |= inside & (
                finding.effect != "suspect" or finding.kind == "orientation"
            )
            if spoils and name in self.days:
                self.days[name][hidden] = np.nan
            if spoils and self.hourly and self.hourly.has(name):
                self.hourly[name][hidden] = np.nan


def named(channels: Iterable[str]) -> str:
    """The channels in words, to start a sentence."""
    text = wording.listed(map(describe, in_channel_order(channels)))
    return sentence_case(text)


def days_of(span: Span) -> slice:
    return slice(span[0], span[1] + 1)


def length(span: Span) -> int:
    return span[1] - span[0] + 1
