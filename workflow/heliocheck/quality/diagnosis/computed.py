"""Global that was calculated from sunshine, or sunshine from global, and so measures nothing.

A day's sunshine leaves open how thick its clouds were. So measured global scatters widely about
any formula of it, on partly cloudy days in a desert as much as anywhere.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import arrays
from heliocheck.arrays import Floats, Ints, Mask, floats
from heliocheck.channels import describe
from heliocheck.quality.diagnosis.case import Case, Span, days_of, named
from heliocheck.quality.diagnosis.episodes import cusum_episodes, widened
from heliocheck.quality.findings import Finding, Plot
from heliocheck.records.calendar import DAYS_PER_YEAR

COMPUTED_FROM = {"ghi": "sunshine", "sunshine": "ghi"}

# Standard deviations of the clearness index about the fit. In a station-year they are at most
# 0.007 where global is calculated, and at least 0.033 at nine stations that measure it.
_MOST_SCATTER, _LEAST_MEASURED_SCATTER, _MEASURED_SCATTER = 0.012, 0.025, 0.04
# Formulas are applied to days, so global that comes by the hour must keep closer still to one.
_MOST_SCATTER_OF_HOURS = 0.006
_PARTLY_CLOUDY = (0.03, 0.7)  # sunshine fraction
_PARTLY_CLOUDY_CLEARNESS = 0.42
_LEAST_CORRELATION = 0.7  # of the clearness index with the sunshine fraction
_LEAST_TOP_MJ_M2 = 4.0  # below this, rounding scatters the index
_WINDOW_DAYS = 365
_FEWEST_DAYS = 50  # partly cloudy ones in a window: over three for each term of the fit
_FEWEST_SUNLESS_DAYS, _MOSTLY = 10, 2 / 3  # of which a formula fits this share or more
_REFITS, _OUTLIER = 2, 3.0  # standard deviations
_ROUNDING = 0.002
_MOST_EVIDENCE = 3.0  # of one day, so that a few stray ones do not end a period
_THRESHOLD = 40.0  # about a month of days on the formula
_MEASURED_DAYS = 365  # with so many besides, the calculated days are not scored at all
_MOST_POINTS = 400


@dataclass(frozen=True)
class _Days:
    clearness: Floats
    fraction: Floats
    season: Floats  # radians

    def terms(self, days: Ints) -> Floats:
        """Any usual sunshine formula, with coefficients that change through the year."""
        share, angle = self.fraction[days], self.season[days]
        shapes = [np.ones(len(days)), share, np.sqrt(share)]
        waves = [np.ones(len(days)), np.cos(angle), np.sin(angle)]
        more = [np.cos(2 * angle), np.sin(2 * angle), share**2, share == 0]
        return np.column_stack([shape * wave for shape in shapes for wave in waves] + more)

    @property
    def partly_cloudy(self) -> Mask:
        return (self.fraction > _PARTLY_CLOUDY[0]) & (self.fraction < _PARTLY_CLOUDY[1])


@dataclass(frozen=True)
class _Fit:
    middle_day: float
    coefficients: Floats
    scale: float  # of the clearness index, so that a wrong unit cannot pass for a tight fit
    scatter: float


def calculated_periods(case: Case) -> Iterator[Finding]:
    calendar = case.calendar
    usable = (case.period_days == 1) & (calendar.extraterrestrial_mj_m2 > _LEAST_TOP_MJ_M2)
    usable &= (case.clearness_index > 0) & (case.sunshine_fraction >= 0)
    season = 2 * np.pi * arrays.day_of_year(calendar.day) / DAYS_PER_YEAR
    days = _Days(case.clearness_index, np.where(usable, case.sunshine_fraction, np.nan), season)
    fits = list(_fits(days, usable))
    most = _MOST_SCATTER_OF_HOURS if case.hourly and case.hourly.has("ghi") else _MOST_SCATTER
    scatters = np.array([fit.scatter for fit in fits])
    if not (scatters < most).any():
        return
    if scatters.max() > _LEAST_MEASURED_SCATTER:
        fits = [fit for fit in fits if fit.scatter < most]
    elif np.median(scatters) >= most:  # no part is plainly measured, so all is calculated or none
        return
    residual = _residuals(days, usable, fits)
    # Under a cloudless sky a measurement keeps to a formula too.
    telling = usable & (days.fraction < _PARTLY_CLOUDY[1])
    evidence = np.log(_MEASURED_SCATTER / _MOST_SCATTER) - (residual / _MOST_SCATTER) ** 2 / 2
    evidence = np.where(telling, np.fmax(evidence, -_MOST_EVIDENCE), np.nan)
    channel = _calculated_channel(days, residual)
    if channel == "sunshine":
        evidence[days.fraction == 0] = np.nan
    present = ~np.isnan(case.days[channel])
    if scatters.max() <= _LEAST_MEASURED_SCATTER:
        evidence = np.where(usable, _MOST_EVIDENCE, np.nan)
    spans = [
        widened(span, present, ~np.isnan(evidence))
        for _, span in cusum_episodes({channel: evidence}, _THRESHOLD)
    ]
    measured = usable.copy()
    for span in spans:
        measured[days_of(span)] = False
    for span in spans:
        yield _finding(case, channel, span, days, residual, measured)


def _fits(days: _Days, usable: Mask) -> Iterator[_Fit]:
    """One for each year, every half year."""
    for first in range(-_WINDOW_DAYS // 2, len(usable), _WINDOW_DAYS // 2):
        window = np.flatnonzero(usable[max(first, 0) : first + _WINDOW_DAYS]) + max(first, 0)
        cloudy, clearness = days.partly_cloudy[window], days.clearness[window]
        if cloudy.sum() < _FEWEST_DAYS:
            continue
        if arrays.correlation(clearness, days.fraction[window]) < _LEAST_CORRELATION:
            continue  # a stuck sensor fits any formula
        terms, fitted_on = days.terms(window), np.ones_like(cloudy)
        for _ in range(1 + _REFITS):  # without the outliers of the last fit
            coefficients = floats(np.linalg.lstsq(terms[fitted_on], clearness[fitted_on])[0])
            left = clearness - terms @ coefficients
            scatter = arrays.robust_deviation(left[cloudy])
            fitted_on = np.abs(left) <= _OUTLIER * max(scatter, _ROUNDING)
        scale = float(clearness[cloudy].mean()) / _PARTLY_CLOUDY_CLEARNESS
        yield _Fit(float(window.mean()), coefficients, scale, scatter / scale)


def _residuals(days: _Days, usable: Mask, fits: list[_Fit]) -> Floats:
    """About the nearest fit, which is carried a year beyond its window to find where it ends."""
    residual, day = np.full(len(usable), np.nan), np.flatnonzero(usable)
    distance = np.abs(day[:, None] - [fit.middle_day for fit in fits])
    nearest = np.where(distance.min(axis=1) < 1.5 * _WINDOW_DAYS, distance.argmin(axis=1), -1)
    for place, fit in enumerate(fits):
        own = day[nearest == place]
        residual[own] = (days.clearness[own] - days.terms(own) @ fit.coefficients) / fit.scale
    return residual


def _calculated_channel(days: _Days, residual: Floats) -> str:
    """A formula gives all sunless days one global, while its inverse leaves them their own."""
    tight = np.abs(residual) < 2 * _MOST_SCATTER
    sunless = np.flatnonzero((days.fraction == 0) & ~np.isnan(residual))
    # Those between two days on the formula lie within a calculated period.
    cloudy = np.flatnonzero(days.partly_cloudy)
    following = np.clip(np.searchsorted(cloudy, sunless), 1, len(cloudy) - 1)
    sunless = sunless[tight[cloudy[following - 1]] & tight[cloudy[following]]]
    varied = len(sunless) >= _FEWEST_SUNLESS_DAYS and tight[sunless].mean() < _MOSTLY
    return "sunshine" if varied else "ghi"


def _finding(
    case: Case, channel: str, span: Span, days: _Days, residual: Floats, measured: Mask
) -> Finding:
    inside = np.flatnonzero(~np.isnan(days.fraction[days_of(span)])) + span[0]
    cloudy = inside[days.partly_cloudy[inside] & ~np.isnan(residual[inside])]
    left_out = measured.sum() >= _MEASURED_DAYS
    groups = {"these days": inside, "other days": np.flatnonzero(measured)}
    shown = {name: own[:: len(own) // _MOST_POINTS + 1] for name, own in groups.items() if len(own)}
    every = np.concatenate(list(shown.values()))
    curves = {
        name: np.where(np.isin(every, own), days.clearness[every], np.nan)
        for name, own in reversed(shown.items())
    }
    return Finding(
        "computed",
        (channel,),
        *case.dates(span),
        "warning",
        f"{named([channel])} seems calculated from {describe(COMPUTED_FROM[channel])}, and not "
        "measured. Comparing the two is circular"
        + (", so only the rest of the record is scored." if left_out else "."),
        "suspect" if left_out else "none",
        f"On {len(cloudy):,} partly cloudy days the clearness index scatters by "
        f"{arrays.robust_deviation(residual[cloudy]):.3f} about a formula of the sunshine. "
        f"Measurements scatter by about {_MEASURED_SCATTER}.",
        case.entry("note", [channel], span),
        Plot(days.fraction[every], curves, "Clearness index", "Sunshine fraction", tuple(curves)),
    )
