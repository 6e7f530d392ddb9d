"""One channel of a product, adapted to the station without the months that it is scored on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.calibration.calibrate import final_fits, fitters_of
from heliocheck.calibration.fitting import Fit, Fitter, Folds
from heliocheck.calibration.held_out import unmeasured_months
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.estimator import Estimator
from heliocheck.products.series import Steps
from heliocheck.products.tables import ONE_YEAR
from heliocheck.products.techniques import techniques

_MONTHS_OF_A_YEAR = 8  # sound ones, for it to stand for a year of measuring


@dataclass(frozen=True)
class Adaptation:
    """`values` is on the product's own steps, and the other arrays run over months."""

    values: Floats
    spread: Floats  # see `Fit`
    drift: Floats
    folds: Folds
    final: Fit  # on all months
    trials: list[dict[str, object]]  # rows of the table `adaptations`


def adapted(steps: Steps, station: Estimator, channel: str, method: str) -> Adaptation:
    """`station` is the estimator on the measurements."""
    candidates = {one.model: one for one in techniques(steps, channel, method)}
    fitters = fitters_of(station, channel, list(candidates))
    scored, measured = fitters[0].regression.scored, fitters[0].regression.measured
    folds, months = fitters[0].folds, len(scored)
    values = np.full(len(steps.day), np.nan)
    spread, drift = np.full(months, np.nan), np.ones(months)
    by_technique = {one.regression.model.technique: np.full(months, np.nan) for one in fitters}

    def estimate(wanted: Mask, fit: Fit | None) -> None:
        if fit:
            taken = wanted & fit.in_season
            chosen = taken[steps.month]
            values[chosen] = candidates[fit.regression.model].applied(fit, steps, chosen)
            spread[taken], drift[taken] = fit.spread[taken], fit.drift[taken]

    unmeasured = unmeasured_months(station.record, channel)
    for left_out in folds.left_out_in_turn(scored):
        fits = _fits(fitters, ~left_out)
        for fit in fits:
            by_technique[fit.regression.model.technique][left_out] = _by_month(fit)[left_out]
        estimate(left_out & ~unmeasured, best_of(fits))
    final = best_of(final_fits(station, channel, fitters))
    if final is None or not (scored := scored & ~np.isnan(spread)).any():
        raise CannotRunError("has too few sound months, too far apart, to be checked on them")
    estimate(unmeasured, final)
    others = "other years" if folds.by_year else "other months"
    trials = [
        _trial(
            name, others, own[scored], measured[scored], name == final.regression.model.technique
        )
        for name, own in by_technique.items()
    ]
    trials += _from_one_year(fitters, station.record.calendar.year)
    return Adaptation(values, spread, drift, folds, final, trials)


def _fits(fitters: list[Fitter], training: Mask) -> list[Fit]:
    return [fit for fitter in fitters if (fit := fitter.fit(training))]


def _by_month(fit: Fit) -> Floats:
    return fit.regression.by_month(fit.coefficients) * fit.drift


def best_of(fits: list[Fit]) -> Fit | None:
    """A later one must gain a standard error in cross-validation, or it may win by luck."""
    best = fits[0] if fits else None
    for fit in fits[1:]:
        assert best
        gain = (best.errors**2 - fit.errors**2)[fit.training]
        if gain.mean() > gain.std(ddof=1) / np.sqrt(len(gain)):
            best = fit
    return best


def _from_one_year(fitters: list[Fitter], year: np.ndarray) -> Iterator[dict[str, object]]:
    """What a campaign of one year gains: each year trains alone, and the others score it."""
    scored, measured = fitters[0].regression.scored, fitters[0].regression.measured
    pairs, checked = [], np.zeros_like(scored)
    for own in (year == one for one in np.unique(year[scored])):
        rest = scored & ~own
        if min((own & scored).sum(), rest.sum()) < _MONTHS_OF_A_YEAR:
            continue
        if fit := best_of(_fits(fitters, own)):
            rest &= fit.in_season
            # Without drift, which would carry that year's end into the next.
            pairs.append([fit.regression.by_month(fit.coefficients)[rest], measured[rest]])
            checked |= rest
    if checked.any():
        estimated, truth = np.hstack(pairs)
        yield _trial("best", ONE_YEAR, estimated, truth, False) | {"n": int(checked.sum())}


def _trial(
    technique: str, trained_on: str, estimated: Floats, measured: Floats, chosen: bool
) -> dict[str, object]:
    error = 100 * (estimated - measured) / measured.mean()
    keys = {"technique": technique, "trained_on": trained_on, "chosen": chosen, "n": len(error)}
    return keys | {"rmbe": error.mean(), "rrmse": np.sqrt(np.mean(error**2))}
