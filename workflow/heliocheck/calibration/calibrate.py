"""Fit `angstrom-fit` and `local` to a station, or say why they cannot be."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, ratio
from heliocheck.calibration import eras, models, tables
from heliocheck.calibration.filling import filled_months
from heliocheck.calibration.fitting import (
    FEWEST_MONTHLY_MEANS,
    FEWEST_MONTHS_OF_DAYS,
    Fit,
    Fitter,
    Folds,
    by_preference,
)
from heliocheck.calibration.held_out import held_out
from heliocheck.calibration.model import Model
from heliocheck.calibration.regression import Regression
from heliocheck.channels import describe
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import input_group, input_list
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.outcome import Months, Run
from heliocheck.methods.writing import Columns
from heliocheck.store.database import Table


class Calibration:
    """Collects the rows of this package's tables while the fitted methods are run."""

    def __init__(self, estimators: list[Estimator]) -> None:
        self._estimators = estimators
        self._parts: dict[Table, list[Columns]] = defaultdict(list)
        self._filling: dict[str, list[Fit]] = defaultdict(list)  # by channel, worst first

    def parts(self) -> dict[Table, list[Columns]]:
        """With the record filled by all that were fitted."""
        filled = [
            filled_months(self._measuring(target), target, by_preference(fits))
            for target, fits in self._filling.items()
        ]
        return {table: self._parts[table] for table in tables.PUBLISHED} | {
            tables.FILLED_BY_FITS: filled
        }

    def _measuring(self, target: str) -> Estimator:
        # Dated months come first; long-term means serve only where there is none.
        estimator = next((e for e in self._estimators if target in e.record.channels), None)
        if estimator is None:
            raise CannotRunError(f"lacks measured {target} to be fitted to")
        return estimator

    def runs(self, methods: list[str]) -> Iterator[Run]:
        measured = [name for each in self._estimators for name in models.local_targets(each)]
        for method in methods:
            for target in dict.fromkeys(["ghi", *(measured if method == "local" else ())]):
                try:
                    yield self._run(method, target)
                except CannotRunError as reason:
                    yield self.not_fitted(method, target, reason)

    def not_fitted(self, method: str, target: str, reason: CannotRunError) -> Run:
        self._record(method, target, f"{method} was not fitted to {describe(target)}: it {reason}.")
        return Run(target, method, "fitted", "", "", [], str(reason))

    def _run(self, method: str, target: str) -> Run:
        estimator = self._measuring(target)
        build = models.local_models if method == "local" else models.angstrom_line
        fitters = fitters_of(estimator, target, build(estimator, target))
        fits = by_preference(final_fits(estimator, target, fitters))
        checked = held_out(estimator, target, fitters, fits)
        paired = checked.outcome.paired
        if not fits or paired is None or not paired.scored.any():
            raise CannotRunError("has too few sound months, too far apart, to be checked on them")
        self.report(method, target, paired, checked.folds, checked.drift, fits)
        if method == "local":
            self.fill_with(target, fits)
        main = checked.main_model
        needs = [*main.needs, *[("snow_depth",)] * ("snow" in main.terms)]
        group = input_group(needs, main.scale == "hourly")
        note = "scored out of sample"
        return Run(target, method, "fitted", input_list(needs), group, [checked.outcome], note)

    def fill_with(self, target: str, fits: list[Fit]) -> None:
        """`fits` go from best to worst. They come before earlier ones, unless clearly worse."""
        self._filling[target] += reversed(fits)

    def report(
        self, method: str, target: str, paired: Months, folds: Folds, drift: Floats, fits: list[Fit]
    ) -> None:
        """`paired` and its `drift` are out of sample; `fits` are on all months, best first."""
        for preference, fit in enumerate(fits, 1):
            keys = {"channel": target, "method": method, "preference": preference}
            self._parts[tables.COEFFICIENTS].append(
                keys | _coefficients(self._measuring(target), fit)
            )
        scored = paired.scored
        inside = (np.abs(paired.estimated - paired.measured) <= paired.half_width)[scored]
        undrifted = (paired.estimated / drift - paired.measured)[scored]
        left_out = "year" if folds.by_year else "block of two months"
        months = wording.count(int(scored.sum()), "month")
        statement = (
            f"{method} was fitted to {describe(target)} on {months}, and scored with each "
            f"{left_out} left out in turn. Its 90 % intervals held {inside.sum()} of them."
        )
        if not folds.by_year:
            statement += " So short a record cannot show how the fit changes from year to year."
        self._record(
            method,
            target,
            statement,
            months=scored.sum(),
            held_out="years" if folds.by_year else "blocks",
            coverage=100 * inside.mean(),
            rrmse_without_drift=100
            * float(ratio(np.sqrt(np.mean(undrifted**2)), paired.measured[scored].mean())),
            drift_months=fits[0].memory_months,
        )

    def _record(self, method: str, target: str, statement: str, **figures: object) -> None:
        row = {"channel": target, "method": method, "fitted": bool(figures), "statement": statement}
        self._parts[tables.CALIBRATIONS].append(
            {name: [(row | figures).get(name)] for name in tables.CALIBRATIONS.column_names}
        )


def fitters_of(estimator: Estimator, target: str, candidates: list[Model]) -> list[Fitter]:
    """For those of the models that have enough months."""
    fitters, counts = [], []
    daily = estimator.record.channels[target].row_days == 1
    for model in candidates:
        regression = Regression(
            estimator, target, model, eras.logged_eras(estimator, target, model)
        )
        of_days = daily[model.comparison.days].all() and not estimator.record.long_term
        enough = FEWEST_MONTHS_OF_DAYS if of_days else FEWEST_MONTHLY_MEANS
        counts.append((int(regression.scored.sum()), enough))
        if counts[-1][0] >= enough:
            fitters.append(Fitter(regression, estimator.record.calendar))
    if not fitters:
        most, enough = max(counts)
        raise CannotRunError(
            f"has too little data: {wording.count(most, 'sound month')} with {target} and its "
            f"inputs, where a fit needs {enough}"
        )
    return fitters


def final_fits(estimator: Estimator, target: str, fitters: list[Fitter]) -> list[Fit]:
    """On all months and with all eras. They fill the record and are never scored."""
    fits = []
    for model in (fitter.regression.model for fitter in fitters):
        regression = Regression(estimator, target, model, eras.all_eras(estimator, target, model))
        fits.append(Fitter(regression, estimator.record.calendar).fit(regression.scored))
    return [fit for fit in fits if fit]


def _coefficients(estimator: Estimator, fit: Fit) -> Columns:
    model, day = fit.regression.model, estimator.record.calendar.day
    names, spans = zip(*fit.regression.columns, strict=True)
    ends = np.array(
        [[None] * 2 if span is None else day[span][[0, -1]] for span in spans], "datetime64[s]"
    )
    prior = [model.terms[name].prior for name in names]
    return {
        "model": model.technique or f"{model.scale} {input_group(model.needs, hourly=False)}",
        "term": np.array(names),
        "value": fit.coefficients,
        "prior": np.where(np.isnat(ends[:, 0]) & (model.plain_weights is None), prior, np.nan),
        "first_day": ends[:, 0],
        "last_day": ends[:, 1],
    }
