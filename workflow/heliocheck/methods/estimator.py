"""One chain's estimates of one channel: on their own, and paired with measurements."""

import contextlib
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.channels import STATE_CHANNELS, plane_of
from heliocheck.methods import monthly
from heliocheck.methods.availability import (
    Availability,
    CannotRunError,
    availability,
    circular_days,
    status_of_days,
    trusted_days,
    whole_rows,
    with_partial_days,
)
from heliocheck.methods.chain import Chain
from heliocheck.methods.hourly import HourlyRunner
from heliocheck.methods.inputs import Periods
from heliocheck.methods.outcome import MethodResult, Months, PairedSeries
from heliocheck.methods.step import Stage
from heliocheck.records.products import MEASURED
from heliocheck.records.record import Record
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Plane, Station

_STEP_NAMES = {Stage.GLOBAL: "sunshine", Stage.SPLIT: "split", Stage.TILT: "tilt"}


class Estimator:
    """If `record` holds a product, `on_measurements` is the station's own, on the same calendar."""

    def __init__(
        self,
        station: Station,
        record: Record,
        quality: Quality,
        on_measurements: Self | None = None,
    ) -> None:
        self.station = station
        self.record = record
        self._on_measurements = on_measurements
        self._calendar = record.calendar
        self.quality = quality
        self._unmeasured = np.full(len(record.calendar), np.nan)
        self._periods: dict[tuple[bytes, tuple[str, ...]], Periods] = {}
        self._by_day: dict[tuple[str, str], tuple[PairedSeries, PairedSeries]] = {}

    @cached_property
    def runner(self) -> HourlyRunner:
        return HourlyRunner(self.station, self.record)

    def holding(self, product: Record) -> Self:
        return type(self)(self.station, product, self.quality, self)

    def measurement_of(self, target: str) -> str:
        """Its name in the record."""
        return (
            MEASURED + target if self._on_measurements and target not in STATE_CHANNELS else target
        )

    def estimate(self, chain: Chain, target: str) -> MethodResult:
        inputs = self._inputs(chain, target)
        series, hours = {}, None
        if chain.hourly:
            series["hourly"], hours = self._run_hours(chain, target, inputs)
        days = self.by_day(chain, target)[0].used if chain.hourly else inputs.days
        alone = self._over(chain, target, inputs, days, paired=False)
        if np.isnan(alone.estimated).all() and not (hours and hours.used.any()):
            raise CannotRunError("no day has all of its inputs")
        series["daily"] = np.where(days, self._single_days(chain, target, inputs), np.nan)
        if (compared := self.measurement_of(target)) not in self.record.channels:
            return MethodResult(self.record, alone, series=series)
        paired = self._over(chain, target, inputs, self._paired_days(chain, target, inputs))
        circular = circular_days(self.record, compared, inputs.usable)
        trusted = paired.days & trusted_days(self.record, compared, inputs)
        daily = self._daily_pairs(chain, target, inputs, trusted, series["daily"])
        finer = {"daily": replace(daily, circular=circular)}
        if hours:
            finer["hourly"] = replace(hours, circular=circular[self.runner.day])
        by_step = self._by_step(chain, target)
        return MethodResult(self.record, alone, paired, circular, finer, by_step, series)

    def by_day(self, chain: Chain, target: str) -> tuple[PairedSeries, PairedSeries]:
        """An hourly chain's daily totals: over all its hours, and over those that were measured."""
        if (chain.name, target) not in self._by_day:
            self._run_hours(chain, target, self._inputs(chain, target))
        return self._by_day[chain.name, target]

    def paired_days(self, chain: Chain, target: str) -> Mask:
        return self._paired_days(chain, target, self._inputs(chain, target))

    def status(self, days: Mask, of_channels: Ints) -> Ints:
        """Of each month's mean over `days`."""
        return np.maximum(of_channels, status_of_days(self._calendar, days, self.quality))

    def plane(self, target: str) -> Plane | None:
        return self.station.planes.get(plane_of(target) or "")

    def _inputs(self, chain: Chain, target: str) -> Availability:
        inputs = availability(chain, target, self.record)
        plane, refusal = self.plane(target), chain.steps[-1].refusal
        if plane and refusal and (reason := refusal(plane)):
            raise CannotRunError(reason)
        if self.station.elevation is None and any(step.uses_elevation for step in chain.steps):
            raise CannotRunError("lacks the elevation in station.yaml")
        return inputs

    def _paired_days(self, chain: Chain, target: str, inputs: Availability) -> Mask:
        if chain.hourly:
            return self.by_day(chain, target)[1].used
        compared = self.measurement_of(target)
        shared = inputs.days & self.record.channels[compared].valid
        return whole_rows(self.record, shared, [compared, *inputs.usable])

    def _over(
        self, chain: Chain, target: str, inputs: Availability, days: Mask, paired: bool = True
    ) -> Months:
        status, measured = inputs.status, self._unmeasured
        if paired:
            channel = self.record.channels[self.measurement_of(target)]
            status, measured = np.maximum(status, channel.status), channel.value
        mean, status = self._calendar.mean_by_month, self.status(days, status)
        if chain.hourly:
            series = self.by_day(chain, target)[paired]
            return Months(days, mean(series.estimated, days), mean(series.measured, days), status)
        if chain.last_stage is Stage.GIVEN:
            given = self.record.channels[target].value
            return Months(days, mean(given, days), mean(measured, days), status)
        key = (days.tobytes(), tuple(inputs.usable))
        if key not in self._periods:
            self._periods[key] = monthly.months_of(self.station, self.record, days, list(key[1]))
        estimated, outside = monthly.run(chain, self._periods[key], self.plane(target), target)
        return Months(days, estimated, mean(measured, days), status, outside)

    def _run_hours(
        self, chain: Chain, target: str, inputs: Availability
    ) -> tuple[Floats, PairedSeries | None]:
        """Keeps the daily totals. Returns all hours, and the daylight ones if they were measured.

        A good hour counts even where its day or month has too many gaps to.
        """
        compared = self.measurement_of(target)
        runner, channel = self.runner, self.record.channels.get(compared)
        of_hours = with_partial_days(self.record, target, inputs)
        estimated, by_day, coverage = runner.run(chain, of_hours.usable, target, self.plane(target))
        enough = self.quality.day_coverage
        alone = PairedSeries(inputs.days & (coverage >= enough), by_day, self._unmeasured)
        paired, hours = replace(alone, used=np.zeros_like(alone.used)), None
        if channel:
            paired = PairedSeries(alone.used & channel.valid, by_day, channel.value)
            if compared in self.record.hours:
                # Days that were measured by the hour are compared hour for hour.
                by_hour = runner.measured(compared, channel.valid)
                has_hours = (runner.coverage(~np.isnan(by_hour), target) > 0.5) & (
                    channel.row_days == 1
                )
                shared = ~np.isnan(estimated - by_hour)
                of_shared_hours, coverage = runner.daily(estimated, shared, target)
                paired = PairedSeries(
                    paired.used & (~has_hours | (coverage >= enough)),
                    np.where(has_hours, of_shared_hours, by_day),
                    np.where(has_hours, runner.daily(by_hour, shared, target)[0], channel.value),
                )
                good = runner.measured(compared, trusted_days(self.record, compared, of_hours))
                hours = PairedSeries(runner.daylight & ~np.isnan(estimated - good), estimated, good)
            paired = replace(paired, used=whole_rows(self.record, paired.used, [compared]))
        self._by_day[chain.name, target] = (alone, paired)
        return estimated, hours

    def _single_days(self, chain: Chain, target: str, inputs: Availability) -> Floats:
        """Of the monthly steps, only sunshine models are commonly applied to single days."""
        if chain.hourly:
            return self.by_day(chain, target)[0].estimated
        single = self._single(*inputs.usable)
        if chain.last_stage is Stage.GIVEN:
            return np.where(single, self.record.channels[target].value, np.nan)
        if chain.last_stage is not Stage.GLOBAL or not (single & inputs.days).any():
            return self._unmeasured
        periods = monthly.days_of(self.station, self.record, list(inputs.usable))
        return np.where(single, monthly.run(chain, periods)[0], np.nan)

    def _single(self, *channels: str) -> Mask:
        """The days that lie in no ten-day or monthly row."""
        single = np.ones(len(self._calendar), dtype=bool)
        for name in channels:
            single &= self.record.channels[name].row_days == 1
        return single

    def _daily_pairs(
        self, chain: Chain, target: str, inputs: Availability, days: Mask, estimated: Floats
    ) -> PairedSeries:
        compared = self.measurement_of(target)
        days = days & self._single(compared, *inputs.usable)
        if chain.hourly:
            return replace(self.by_day(chain, target)[1], used=days)
        return PairedSeries(days, estimated, self.record.channels[compared].value)

    def _by_step(self, chain: Chain, target: str) -> dict[str, Months]:
        """Measurements replace the chain's steps one by one, and each takes the change in error.

        Where what lies between two steps is not measured, they share one part.
        """
        of_product = bool(self._on_measurements) and chain.last_stage is not Stage.GIVEN
        if len(chain.steps) + of_product == 1:
            return {}
        names = ["product"] * of_product + [_STEP_NAMES[step.stage] for step in chain.steps]
        own, whole = self._on_measurements or self, self._inputs(chain, target)
        tails = {0: (self, chain, whole)}
        days = self._paired_days(chain, target, whole)
        of_rows = [self.measurement_of(target), *chain.channels_in(self.record.channels)]
        for first in range(1, len(names)):
            tail = Chain(chain.steps[first - of_product :])
            with contextlib.suppress(CannotRunError):
                inputs = own._inputs(tail, target)
                shared = days & own._paired_days(tail, target, inputs)
                shared = whole_rows(
                    self.record, shared, [*of_rows, *map(self.measurement_of, inputs.usable)]
                )
                if own._over(tail, target, inputs, shared).scored.any():
                    tails[first], days = (own, tail, inputs), shared
        if len(tails) == 1:
            return {}
        means = [one._over(tail, target, inputs, days) for one, tail, inputs in tails.values()]
        errors = [months.estimated - months.measured for months in means]
        errors.append(np.zeros_like(errors[0]))
        status = np.max([months.status for months in means], axis=0)
        measured = np.where(np.isnan(sum(errors)), np.nan, means[0].measured)
        cuts = [*tails, len(names)]
        return {
            "+".join(names[cuts[n] : cuts[n + 1]]): Months(
                days, measured + errors[n] - errors[n + 1], measured, status
            )
            for n in range(len(tails))
        }
