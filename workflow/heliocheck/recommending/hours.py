"""The real hours that stand for some months of the answer, and the sky that they make."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import MJ_PER_WATT_HOUR, PLANE_PREFIX
from heliocheck.evidence.track_records import Task
from heliocheck.methods.availability import CannotRunError, availability
from heliocheck.methods.chain import Chain
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.hourly import HorizontalHours
from heliocheck.transposition.sky import Sky

_MOST_DAYS = 0.8  # of those with global, for their hours to stand for the month
_ROUNDS = 40  # each brings a month's diffuse about half of the way to its target


@dataclass(frozen=True)
class HourlySource:
    """The station's or a product's hours, in the months whose recommended global is theirs."""

    estimator: Estimator
    chain: Chain  # a transposition, after a decomposition if only global is known
    task: Task  # whose errors a plane under this sky has
    hours: HorizontalHours
    days: Mask
    months: Mask

    @classmethod
    def of(
        cls, estimator: Estimator, chain: Chain, task: Task, wanted: Mask, day_coverage: float
    ) -> "HourlySource | None":
        """Takes the `wanted` months that have sound hours on most of their days, if any do."""
        record, calendar = estimator.record, estimator.record.calendar
        with suppress(CannotRunError):
            inputs = availability(chain, PLANE_PREFIX, record)
            months = wanted & ~record.in_doubt(inputs.usable, inputs.status)
            if not months.any() or record.hours.empty:
                return None
            hours = estimator.runner.horizontal(chain, inputs.usable)
            days = inputs.days & (hours.coverage >= day_coverage)
            with_global = calendar.sum_by_month(record.channels["ghi"].valid)
            months &= calendar.sum_by_month(days) >= _MOST_DAYS * with_global
            lit = np.bincount(estimator.runner.day, hours.ghi > 0, len(days)) > 0
            months &= calendar.sum_by_month(days & lit) > 0
            if months.any():
                days &= months[calendar.month_index]
                return cls(estimator, chain, task, hours, days, months)
        return None

    @property
    def is_decomposed(self) -> bool:
        """Whether a model split its global into direct and diffuse."""
        return len(self.chain.steps) > 1

    @cached_property
    def diffuse_share(self) -> Floats:
        """Diffuse over global in each of its months; NaN in the others."""
        return ratio(self._monthly_sum(self.hours.dhi), self._monthly_sum(self.hours.ghi))

    def sky(self, ghi: Floats, diffuse_share: Floats) -> Sky:
        """The sky of its months in MJ/m² a day, brought to this global in each.

        Where `diffuse_share` is not NaN, the hours' diffuse is brought to that share of global.
        """
        calendar, hours = self.estimator.record.calendar, self._with_diffuse(diffuse_share)
        by_day = self.estimator.runner.sky(self.chain.steps[-1].name, hours, self.days)
        to_mean_day = ratio(ghi, self._monthly_sum(hours.ghi))
        return by_day.summed_into(calendar.month_index, to_mean_day[calendar.month_index], len(ghi))

    def _monthly_sum(self, w_m2: Floats) -> Floats:
        """MJ/m² over the days used of each month."""
        day, calendar = self.estimator.runner.day, self.estimator.record.calendar
        by_day = np.bincount(day, w_m2, len(calendar)) * MJ_PER_WATT_HOUR * self.hours.day_scale
        return calendar.sum_by_month(np.where(self.days, by_day, 0))

    def _with_diffuse(self, wanted_share: Floats) -> HorizontalHours:
        """Multiplies each hour's ratio of diffuse to direct by one factor a month.

        So an overcast hour stays overcast, and no part of global becomes negative.
        """
        runner, hours = self.estimator.runner, self.hours
        if np.isnan(wanted_share[self.months]).all():
            return hours
        month = self.estimator.record.calendar.month_index[runner.day]
        direct, total = hours.ghi - hours.dhi, self._monthly_sum(hours.ghi)
        factor, changed = np.ones(len(total)), hours
        for _ in range(_ROUNDS):
            share = ratio(self._monthly_sum(changed.dhi), total)
            step = ratio(wanted_share * (1 - share), share * (1 - wanted_share), 2.0)
            factor *= np.clip(np.nan_to_num(step, nan=1.0), 0.5, 2)
            gain = ratio(hours.ghi, direct + factor[month] * hours.dhi, 1.0)
            changed = runner.with_direct(hours, hours.dni * gain)
        return changed
