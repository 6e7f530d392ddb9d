"""A fitted method's estimates, each from a fit that never saw that year or block of months."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.calibration.fitting import Fit, Fitter, Folds, by_preference
from heliocheck.calibration.model import Model
from heliocheck.methods.availability import circular_days, trusted_days
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.outcome import MethodResult, Months, PairedSeries
from heliocheck.records.record import Record, Status


@dataclass(frozen=True)
class HeldOut:
    outcome: MethodResult
    folds: Folds
    drift: Floats  # the factor in each month's estimate
    main_model: Model  # the one that estimated most of the scored months


def unmeasured_months(record: Record, target: str) -> Mask:
    """The months with nothing to hold out. The fit on all months estimates them, as in `filled`."""
    return record.calendar.sum_by_month(record.channels[target].valid) == 0


def held_out(
    estimator: Estimator, target: str, fitters: list[Fitter], final_fits: list[Fit]
) -> HeldOut:
    """Each month is estimated by the most preferred model whose inputs are sound in it."""
    calendar = estimator.record.calendar
    scored = np.any([fitter.regression.scored for fitter in fitters], axis=0)
    folds = Folds.of(calendar, scored)
    assembly = _Assembly(estimator, target)
    unmeasured = unmeasured_months(estimator.record, target)
    for months in folds.left_out_in_turn(scored):
        if (months & ~unmeasured).any():
            fits = [fit for fitter in fitters if (fit := fitter.fit(~months))]
            assembly.add(months & ~unmeasured, by_preference(fits))
    assembly.add(unmeasured, final_fits)
    models = [fitter.regression.model for fitter in reversed(fitters)]
    main_model = max(models, key=assembly.scored_months.__getitem__)
    return HeldOut(assembly.outcome(), folds, assembly.drift, main_model)


class _Assembly:
    def __init__(self, estimator: Estimator, target: str) -> None:
        self._estimator, self._target = estimator, target
        self._calendar = estimator.record.calendar
        months, days = len(self._calendar.months), len(self._calendar)
        self.drift, self._spread = np.ones(months), np.full(months, np.nan)
        self._input_status = np.full(months, Status.EXCLUDED.value)
        self._alone, self._compared, self._measured = np.full((3, days), np.nan)
        self._circular, self._scored_singly, self._single = np.zeros((3, days), dtype=bool)
        self.scored_months: Counter[Model] = Counter()
        self._known: dict[Model, tuple[np.ndarray, Mask, Mask]] = {}

    def add(self, months: Mask, fits: list[Fit]) -> None:
        for worst in (Status.PARTIAL, Status.EXCLUDED):
            for fit in fits:
                status, has_days, _ = self._about(fit)
                taken = months & has_days & fit.in_season & (status <= worst)
                if taken.any():
                    self._take(fit, taken)
                months = months & ~taken

    def _about(self, fit: Fit) -> tuple[np.ndarray, Mask, Mask]:
        """What does not change from fold to fold: status, months with inputs, circular days."""
        model = fit.regression.model
        if model not in self._known:
            self._known[model] = (
                self._estimator.status(model.days, model.inputs.status),
                self._calendar.sum_by_month(model.days) > 0,
                circular_days(self._estimator.record, self._target, model.inputs.usable),
            )
        return self._known[model]

    def _take(self, fit: Fit, months: Mask) -> None:
        status, _, circular = self._about(fit)
        comparison = fit.regression.model.comparison
        days = months[self._calendar.month_index]
        compared = days & comparison.days
        estimated = fit.regression.daily(fit.coefficients, fit.drift)
        self._alone[days] = estimated[days]
        self._compared[compared] = (estimated * comparison.share_measured)[compared]
        self._measured[compared] = comparison.measured[compared]
        self._circular[days] = circular[days]
        self._single[days] = fit.regression.model.scale != "monthly"
        trusted = trusted_days(self._estimator.record, self._target, fit.regression.model.inputs)
        self._scored_singly[days] = (trusted & fit.regression.by_day[self._calendar.month_index])[
            days
        ]
        self.scored_months[fit.regression.model] += int((months & fit.regression.scored).sum())
        self._input_status[months] = status[months]
        self.drift[months], self._spread[months] = fit.drift[months], fit.spread[months]

    def outcome(self) -> MethodResult:
        record = self._estimator.record
        of_both = np.maximum(self._input_status, record.channels[self._target].status)
        alone = self._months(self._alone, np.full(len(self._alone), np.nan), self._input_status)
        paired = self._months(self._compared, self._measured, of_both)
        days = paired.days & self._scored_singly
        daily = PairedSeries(days, self._compared, self._measured, self._circular)
        series = {"daily": np.where(self._single, self._alone, np.nan)}
        return MethodResult(record, alone, paired, self._circular, {"daily": daily}, series=series)

    def _months(self, estimated: Floats, measured: Floats, status: np.ndarray) -> Months:
        days = ~np.isnan(estimated)
        mean = self._calendar.mean_by_month(estimated, days)
        return Months(
            days,
            mean,
            self._calendar.mean_by_month(measured, days),
            self._estimator.status(days, status),
            half_width=self._spread * np.sqrt(mean),
        )
