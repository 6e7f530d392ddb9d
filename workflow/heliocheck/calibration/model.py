"""A channel's daily values as a sum of terms whose coefficients are to be fitted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from heliocheck import arrays
from heliocheck.arrays import Floats, Mask
from heliocheck.methods.availability import Availability
from heliocheck.methods.chain import Need
from heliocheck.methods.estimator import Estimator
from heliocheck.physics import daily
from heliocheck.records.calendar import DAYS_PER_YEAR


@dataclass(frozen=True)
class Term:
    values: Floats  # MJ/m² on each day, for a coefficient of 1
    prior: float = 0.0  # the coefficient before the station is heard
    spread: float = 0.05  # how far from that it may plausibly be
    per_era: bool = False  # whether a new instrument may change it


@dataclass(frozen=True)
class FitTarget:
    """The measurements that a model is fitted to and scored on."""

    days: Mask
    measured: Floats
    # Takes an estimate of the whole day to the hours that were measured.
    share_measured: Floats | float = 1.0


@dataclass(frozen=True, eq=False)
class Model:
    needs: tuple[Need, ...]
    scale: str  # of the inputs: hourly, daily or monthly
    inputs: Availability
    days: Mask  # on which it can estimate
    terms: dict[str, Term]
    comparison: FitTarget
    ceiling: Floats | float
    # Of a month, as a share of the mean. The larger, the more months it takes to leave the priors.
    usual_error: float = 0.05
    # Set for Ångström's line and a plain ratio: least squares on months with these weights alone.
    plain_weights: Floats | None = None
    # Of the days' departures from their month's mean, in a fit to days.
    day_weight: float = 1.0
    # Daily sums over some of the hours, of the terms and as measured. Their means are fitted too.
    parts_of_day: Sequence[tuple[dict[str, Floats], Floats]] = ()
    method: str = "local"  # that it belongs to
    technique: str = ""  # of an adapted product
    # Takes the place of least squares: a row of coefficients for each row of training months.
    solve: Callable[[Mask], Floats] | None = None


def season_terms(estimator: Estimator, values: Floats, prefix: str = "") -> dict[str, Term]:
    """Let the coefficient of `values` follow the noon sun and the time of year."""
    calendar = estimator.record.calendar
    noon_deg = daily.noon_altitude_deg(estimator.station.latitude, calendar.declination_deg)
    days_gone = arrays.day_of_year(calendar.day) - 1
    angle = 2 * np.pi * days_gone / DAYS_PER_YEAR
    return {
        f"{prefix}sun_height": Term(values * (np.sin(np.radians(np.maximum(noon_deg, 0))) - 0.7)),
        f"{prefix}season_cos": Term(values * np.cos(angle), spread=0.015),
        f"{prefix}season_sin": Term(values * np.sin(angle), spread=0.015),
    }
