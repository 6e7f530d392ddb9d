"""Three ways to adapt a product to a site, each as a model that `calibration` can fit.

Each is a sum of terms on the product's own hours or days, and is fitted on the terms' daily sums.
So the station may measure at any step, and what is fitted to days can be applied to hours.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from heliocheck import arrays
from heliocheck.arrays import Floats, Mask, floats, ratio
from heliocheck.calibration.fitting import Fit
from heliocheck.calibration.model import FitTarget, Model, Term
from heliocheck.channels import MJ_PER_WATT_HOUR
from heliocheck.methods.availability import Availability
from heliocheck.methods.chain import as_given
from heliocheck.products.series import Steps, index_of
from heliocheck.records.calendar import DAYS_PER_YEAR

RATIO, REGRESSION, QUANTILE_MAPPING = "ratio", "regression", "quantile mapping"

_HIGHEST_INDEX, _BINS = 2.0, 400
_KNOTS = 20
_FACTOR_LIMITS = (0.2, 5.0)
_USUAL_SINE = 0.6
_MOSTLY = 0.8
# A product misplaces single clouds. Fitted to days alone, that noise flattens the line, and
# dull and bright months are both pulled towards the mean (regression dilution).
_DAY_WEIGHT = 0.03
_USUAL_ERROR = 0.07
_SUN_HEIGHTS = 4


@dataclass(frozen=True)
class Technique:
    model: Model
    terms: dict[str, Floats]  # on the product's own steps

    def applied(self, fit: Fit, steps: Steps, chosen: Mask) -> Floats:
        """On the chosen steps."""
        total, day = np.zeros(chosen.sum()), steps.day[chosen]
        for (name, era), coefficient in zip(fit.regression.columns, fit.coefficients, strict=True):
            total += coefficient * self.terms[name][chosen] * (1 if era is None else era[day])
        return np.maximum(total * fit.drift[steps.month[chosen]], 0)


def techniques(steps: Steps, channel: str, method: str) -> list[Technique]:
    """The regression first: it shrinks towards a ratio, and so is seldom much worse."""
    record, chain = steps.estimator.record, as_given(channel, steps.hourly)
    own, measured = (
        record.channels[channel],
        record.channels[steps.estimator.measurement_of(channel)],
    )
    if steps.hourly:
        alone, paired = steps.estimator.by_day(chain, channel)
        share = ratio(paired.estimated, alone.estimated, 1.0)
        days, comparison = alone.used, FitTarget(paired.used, paired.measured, share)
    else:
        shared = steps.estimator.paired_days(chain, channel)
        days, comparison = own.valid, FitTarget(shared, measured.value)
    of_days = (np.maximum(own.row_days, measured.row_days)[comparison.days] == 1).all()
    no_channels = Availability({}, days, np.zeros(len(record.calendar.months), dtype=np.int64))
    base = Model(
        (),
        "daily" if of_days else "monthly",
        no_channels,
        days,
        {},
        comparison,
        np.inf,
        method=method,
    )
    values, clear_sky = steps.values(channel), steps.clear_sky(channel)
    values = values * (clear_sky > 0)

    def technique(name: str, terms: dict[str, Term], **settings: object) -> Technique:
        by_day = {
            key: replace(term, values=steps.by_day(term.values, channel, ~np.isnan(values)))
            for key, term in terms.items()
        }
        model = replace(base, terms=by_day, technique=name, **settings)  # type: ignore[arg-type]
        return Technique(model, {key: term.values for key, term in terms.items()})

    # With these weights, least squares gives the ratio of the sums.
    weights = np.nan_to_num(ratio(1.0, record.calendar.mean_by_month(own.value, comparison.days)))
    terms = _regression_terms(steps, values, clear_sky)
    found = [
        technique(
            REGRESSION,
            terms,
            parts_of_day=_by_sun_height(steps, channel, terms),
            usual_error=_USUAL_ERROR,
            day_weight=_DAY_WEIGHT,
        ),
        technique(
            RATIO,
            {"product": Term(values, 1.0, per_era=True)},
            scale="monthly",
            usual_error=0.0,
            plain_weights=weights,
        ),
    ]
    if of_days and comparison.days.any():
        terms, solve = _quantile_mapping(steps, channel, values, clear_sky, comparison)
        found.append(technique(QUANTILE_MAPPING, terms, solve=solve))
    return found


def _regression_terms(steps: Steps, values: Floats, clear_sky: Floats) -> dict[str, Term]:
    """The station's clear-sky index from the product's, the sun's height and the season."""
    clear_sky = clear_sky + 0 * values
    index = np.minimum(index_of(values, clear_sky), _HIGHEST_INDEX)
    day_of_year = arrays.day_of_year(steps.estimator.record.calendar.day)[steps.day]
    angle = 2 * np.pi / DAYS_PER_YEAR * day_of_year
    terms = {
        "product": Term(values, 1.0, 0.3, per_era=True),
        "clear_sky": Term(clear_sky, spread=0.3),
        "curvature": Term(values * (index - 1), spread=0.2),
        "sun_height": Term(values * (steps.sun_height_sine - _USUAL_SINE), spread=0.1),
        "clear_sun_height": Term(clear_sky * (steps.sun_height_sine - _USUAL_SINE), spread=0.2),
    }
    for name, own in {"season": values, "cloud_season": clear_sky - values}.items():
        terms[f"{name}_cos"] = Term(own * np.cos(angle), spread=0.05)
        terms[f"{name}_sin"] = Term(own * np.sin(angle), spread=0.05)
    return terms


def _by_sun_height(
    steps: Steps, channel: str, terms: dict[str, Term]
) -> list[tuple[dict[str, Floats], Floats]]:
    """Daily sums cannot show how the error follows the sun, but measured hours do."""
    record, compared = steps.estimator.record, steps.estimator.measurement_of(channel)
    if not steps.hourly or compared not in record.hours:
        return []
    measured = steps.values(compared)
    matched = ~np.isnan(measured + terms["product"].values)
    band = (steps.sun_height_sine * _SUN_HEIGHTS).astype(np.int64).clip(0, _SUN_HEIGHTS - 1)

    def summed(values: Floats, hours: Mask) -> Floats:
        sums = np.bincount(steps.day[hours], values[hours], len(record.calendar))
        return MJ_PER_WATT_HOUR * floats(sums)

    return [
        (
            {name: summed(term.values, hours) for name, term in terms.items()},
            summed(measured, hours),
        )
        for hours in (matched & (band == one) for one in range(_SUN_HEIGHTS))
    ]


def _quantile_mapping(
    steps: Steps, channel: str, values: Floats, clear_sky: Floats, comparison: FitTarget
) -> tuple[dict[str, Term], partial[Floats]]:
    """A factor that is linear in the clear-sky index between knots. Hours, if both have them."""
    record, compared = steps.estimator.record, steps.estimator.measurement_of(channel)
    measured = (
        steps.values(compared) if compared in record.hours or not steps.hourly else values * np.nan
    )
    pairs = comparison.days[steps.day] & (clear_sky > 0) & ~np.isnan(values)
    own_clear_sky, own_values, month = clear_sky, values, steps.month
    by_day = steps.hourly and (~np.isnan(measured[pairs])).mean() < _MOSTLY
    if by_day:
        share, month = comparison.share_measured, record.calendar.month_index
        own_values, own_clear_sky = (
            steps.by_day(own, channel, ~np.isnan(values)) for own in (values, clear_sky)
        )
        measured, pairs = comparison.measured / share, comparison.days & (own_clear_sky > 0)
    pairs = pairs & ~np.isnan(measured)
    index = np.minimum(index_of(own_values, own_clear_sky), _HIGHEST_INDEX)
    lit = index[index > 0]
    knots = np.unique(
        np.quantile(lit if len(lit) else [1.0], (np.arange(_KNOTS) + 0.5) / _KNOTS)
        .round(3)
        .clip(0.01)
    )
    of_steps = index[steps.day] if by_day else index
    terms = {
        f"factor_at_{knot:.3f}": Term(values * np.interp(of_steps, knots, knots == knot), 1.0)
        for knot in knots
    }

    def energy_below(of: Floats) -> Floats:
        """For each month and bin of the index. A step weighs as its clear sky does."""
        place = (index_of(of, own_clear_sky)[pairs] * (_BINS / _HIGHEST_INDEX)).astype(np.int64)
        cells = month[pairs] * _BINS + place.clip(0, _BINS - 1)
        sums = np.bincount(cells, own_clear_sky[pairs], len(record.calendar.months) * _BINS)
        return np.pad(sums.reshape(-1, _BINS).cumsum(axis=1), ((0, 0), (1, 0)))

    return terms, partial(_factors, knots, energy_below(own_values), energy_below(measured))


def _factors(knots: Floats, of_product: Floats, of_station: Floats, months: Mask) -> Floats:
    edges = np.linspace(0, _HIGHEST_INDEX, _BINS + 1)
    mapped = [
        np.interp(np.interp(knots, edges, product), station, edges)
        for product, station in zip(months @ of_product, months @ of_station, strict=True)
    ]
    return np.clip(floats(mapped) / knots, *_FACTOR_LIMITS)
