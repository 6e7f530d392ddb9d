"""Fit a model to training months, making every choice by cross-validation among them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.calibration.regression import Drift, Regression
from heliocheck.evidence.hindcasts import shipped_hindcasts
from heliocheck.records.calendar import Calendar

COVERAGE = 0.9
# Scored months needed for a fit, where they have daily values and where they have only a mean.
FEWEST_MONTHS_OF_DAYS = 6
FEWEST_MONTHLY_MEANS = 10

_BLOCK_MONTHS = 2
_FEWEST_TO_HOLD_OUT_A_YEAR = 10  # months left when any one year is
_INNER_FOLDS = 10
_MEMORIES_MONTHS = (6, 24)
_NEAR_MONTHS = 12
_SEASON_REACH_MONTHS = 2
_FEWEST_FOR_QUANTILE = 30
# Poorer inputs are preferred only if their error is below this share of the richer ones'.
_CLEARLY_BETTER = 0.9


@dataclass(frozen=True)
class Folds:
    label: Ints  # of each month
    by_year: bool

    def left_out_in_turn(self, scored: Mask) -> Iterator[Mask]:
        """The folds with nothing to hold out come as one, and so share a fit."""
        label = np.where(np.isin(self.label, self.label[scored]), self.label, np.iinfo(int).min)
        return (label == fold for fold in np.unique(label))

    @classmethod
    def of(cls, calendar: Calendar, scored: Mask) -> "Folds":
        in_each_year = np.bincount(calendar.year[scored] - calendar.year[0], minlength=1)
        if scored.sum() - in_each_year.max() >= _FEWEST_TO_HOLD_OUT_A_YEAR:
            return cls(calendar.year, True)
        return cls(_blocks(calendar), False)


def _blocks(calendar: Calendar) -> Ints:
    return calendar.months.astype(np.int64) // _BLOCK_MONTHS


@dataclass(frozen=True)
class Fit:
    """Arrays other than `coefficients` run over months."""

    regression: Regression
    training: Mask
    coefficients: Floats
    drift: Floats
    memory_months: float | None
    errors: Floats  # cross-validated among the training months; NaN elsewhere
    spread: Floats  # times the root of an estimate, its interval's half width
    in_season: Mask  # whether the fit has seen this time of year
    # The method's daily estimates, where they are more than the regression's. They run over days.
    final_days: Floats | None = None

    def half_width(self, estimated: Floats) -> Floats:
        return self.spread * np.sqrt(np.maximum(estimated, 0))


class Fitter:
    def __init__(self, regression: Regression, calendar: Calendar) -> None:
        self.regression = regression
        self._calendar = calendar
        self.folds = Folds.of(calendar, regression.scored)
        plain = regression.model.plain_weights is not None
        memories = _MEMORIES_MONTHS if self.folds.by_year and not plain else ()
        self._drifts = [Drift(regression, memory, self.folds.label) for memory in memories]

    def fit(self, training: Mask) -> Fit | None:
        """None if the months are too few to hold some of them out."""
        regression = self.regression
        training = training & regression.scored
        label = self.folds.label
        if len(np.unique(label[training])) < 2:  # as when one year of two is left
            label = _blocks(self._calendar)
        labels = np.unique(label[training])
        if len(labels) < 2:
            return None
        count = min(len(labels), _INNER_FOLDS)
        inner = np.searchsorted(labels, label) % count
        months = np.vstack([training & (inner != np.arange(count)[:, None]), training])
        coefficients = regression.coefficients(months)
        own_fold = (inner, np.arange(len(inner)))
        checked = regression.by_month(coefficients)[own_fold]
        in_no_era = regression.by_month(coefficients * ~regression.of_era)[own_fold]
        return self._with_drift(training, coefficients[-1], checked, in_no_era)

    def _with_drift(
        self, training: Mask, coefficients: Floats, checked: Floats, in_no_era: Floats
    ) -> Fit:
        """`checked` and `in_no_era` are estimates made without the month's own inner fold."""
        fitted, measured = self.regression.by_month(coefficients), self.regression.measured
        candidates = np.array(
            [checked, *(checked * drift.factor(fitted, training, True) for drift in self._drifts)]
        )
        best = int(((candidates - measured)[:, training] ** 2).sum(axis=1).argmin())
        drift = self._drifts[best - 1] if best else None
        # The less the training months say about a month's level, the wider its interval.
        trials = [candidates[best], self._at_the_other_halfs_level(checked, training), in_no_era]
        near, far, unknown_era = np.maximum.accumulate(
            [_spread(measured[training], trial[training]) for trial in trials]
        )
        era = self.regression.eras.by_month
        own = np.select(
            [self._near(training), np.isin(era, era[training])], [near, far], unknown_era
        )
        # A short record cannot show how its level wanders over decades. Long real ones do.
        months_away = np.abs(_nearest(training) - np.arange(len(training))).min(axis=0)
        added = shipped_hindcasts().added_half_width(months_away / 12) * (
            months_away > _NEAR_MONTHS
        )
        return Fit(
            self.regression,
            training,
            coefficients,
            drift.factor(fitted, training) if drift else np.ones(len(training)),
            drift.memory_months if drift else None,
            np.where(training, candidates[best] - measured, np.nan),
            np.maximum(own, np.hypot(near, added * np.sqrt(measured[training].mean()))),
            self._in_season(training),
        )

    def _at_the_other_halfs_level(self, checked: Floats, training: Mask) -> Floats:
        """A rehearsal of extending the record, in which a slow change of level shows."""
        early = np.cumsum(training) <= training.sum() / 2
        early_level, late_level = (
            ratio(self.regression.measured[half].sum(), checked[half].sum(), 1.0)
            for half in (training & early, training & ~early)
        )
        return checked * np.where(early, late_level, early_level)

    def _in_season(self, training: Mask) -> Mask:
        calendar = self._calendar
        apart = np.abs(calendar.month[:, None] - np.unique(calendar.month[training]))
        seen = np.minimum(apart, 12 - apart).min(axis=1) <= _SEASON_REACH_MONTHS
        return np.asarray(seen | (calendar.sum_by_month(calendar.extraterrestrial_mj_m2) == 0))

    def _near(self, training: Mask) -> Mask:
        """The months close enough to a training month of their era to know its drift."""
        era, nearest = self.regression.eras.by_month, _nearest(training)
        month = np.arange(len(era))
        return np.asarray(
            ((np.abs(nearest - month) <= _NEAR_MONTHS) & (era[nearest] == era)).any(0)
        )


def _nearest(training: Mask) -> Ints:
    """For each month, the training month before it and the one after."""
    trained = np.flatnonzero(training)
    after = np.searchsorted(trained, np.arange(len(training)))
    return trained[np.clip([after - 1, after], 0, len(trained) - 1)]


def _spread(measured: Floats, estimated: Floats) -> float:
    """The size that 90 % of new errors stay within, over the root of the estimate."""
    errors = np.sort(ratio(np.abs(estimated - measured), np.sqrt(np.abs(estimated)), 0.0))
    count = len(errors)
    if count >= _FEWEST_FOR_QUANTILE:
        return float(errors[int(np.ceil((count + 1) * COVERAGE)) - 1])
    students_t = stdtrit(count - 1, (1 + COVERAGE) / 2)
    return float(students_t * np.sqrt(np.mean(errors**2)))


def by_preference(fits: list[Fit]) -> list[Fit]:
    """`fits` go from the poorest inputs to the richest; the result from the best to the worst."""
    ordered: list[Fit] = []
    for fit in fits:
        beaten_by = [n for n, other in enumerate(ordered) if _clearly_better(other, fit)]
        ordered.insert(max(beaten_by, default=-1) + 1, fit)
    return ordered


def _clearly_better(fit: Fit, other: Fit) -> bool:
    common = fit.training & other.training
    own, others = (np.linalg.norm(one.errors[common]) for one in (fit, other))
    return bool(own < _CLEARLY_BETTER * others)
