"""Models for stations with hourly data: blends of published models' daily totals."""

from collections.abc import Callable
from functools import partial

import numpy as np

from heliocheck.arrays import ratio
from heliocheck.calibration.model import FitTarget, Model, Term, season_terms
from heliocheck.methods import ground
from heliocheck.methods.availability import availability
from heliocheck.methods.chain import Chain
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.steps import STEPS
from heliocheck.transposition.surface import Surface

# The first is the starting point. The others enter as differences from it.
_SPLITS = ("dirint", "erbs", "engerer2", "udagawa-kimura")
_SPLITS_AND_SKIES = ("dirint+perez", "erbs+perez", "erbs+haydavies")
_SKIES = ("perez", "isotropic", "haydavies", "klucher")


def hourly_blends(estimator: Estimator, target: str) -> list[Callable[[], Model]]:
    """Builders, which raise CannotRunError where the station lacks their inputs."""
    if target == "ghi":
        return []
    blends = (_SPLITS_AND_SKIES, _SKIES) if estimator.plane(target) else (_SPLITS,)
    return [partial(_blend, estimator, target, names) for names in blends]


def _blend(estimator: Estimator, target: str, names: tuple[str, ...]) -> Model:
    first, *others = (Chain(tuple(STEPS[part] for part in name.split("+"))) for name in names)
    alone, paired = estimator.by_day(first, target)
    plane = estimator.plane(target)
    # Skies are right to a few percent anywhere. Splits can be a third off in a foreign climate.
    spread, usual_error = (0.03, 0.015) if plane else (0.3, 0.05)
    terms = {first.name: Term(alone.estimated, 1.0, spread, per_era=True)}
    for chain in others:
        difference = estimator.by_day(chain, target)[0].estimated - alone.estimated
        terms[f"towards_{chain.name}"] = Term(difference, spread=0.5)
    record = estimator.record
    ghi = record.channels["ghi"].value
    if plane:
        reflected = ghi * Surface.of(plane).ground_view
        terms["albedo"] = Term(reflected, spread=0.2)
        if "snow_depth" in record.channels:
            terms["snow"] = Term(reflected * ground.snow_cover(record), spread=0.3)
    else:
        terms |= season_terms(estimator, ghi)
    comparison = FitTarget(
        paired.used, paired.measured, ratio(paired.estimated, alone.estimated, 1.0)
    )
    inputs = availability(first, target, record)
    ceiling = ghi if target == "dhi" else np.inf
    return Model(first.needs, "hourly", inputs, alone.used, terms, comparison, ceiling, usual_error)
