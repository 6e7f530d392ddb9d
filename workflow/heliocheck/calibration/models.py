"""The models that `angstrom-fit` and `local` may use for a channel, poorest inputs first.

docs/calibration.md spells out each term.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.calibration.blends import hourly_blends
from heliocheck.calibration.model import FitTarget, Model, Term, season_terms
from heliocheck.channels import PLANE_PREFIX
from heliocheck.methods import ground
from heliocheck.methods.availability import CannotRunError, availability_of, whole_rows
from heliocheck.methods.estimator import Estimator
from heliocheck.records.record import Status
from heliocheck.transposition.surface import Surface

# Page's direct share of global is this times the clearness index.
_PAGE_DIRECT = 1.13
# Of a, b and curvature: Ögelman's curve, and what Page's split leaves of it as diffuse.
_Priors = tuple[float, float, float]
_GLOBAL: _Priors = (0.195, 0.534, 0.14)
_DIFFUSE: _Priors = (0.15, -0.02, 0.35)


class _DailyInputs:
    """One set of input channels by day, for a model of `target`."""

    def __init__(
        self, estimator: Estimator, target: str, channels: tuple[str, ...], scale: str
    ) -> None:
        self.estimator, self.record = estimator, estimator.record
        self.calendar = self.record.calendar
        self.target, self.scale = target, scale
        self.needs = tuple((name,) for name in channels)
        # Cloud only refines: a day without it takes its month's mean.
        amounts = [name for name in channels if name != "cloud"]
        availability_of(self.needs, False, target, self.record)
        self.inputs = availability_of([(name,) for name in amounts], False, target, self.record)
        by_day = np.all([self.record.channels[name].row_days == 1 for name in amounts], axis=0)
        self.has_longer_rows = bool((self.inputs.days & ~by_day).any())
        self.days = self.inputs.days & (by_day | (scale == "monthly"))
        if "cloud" in channels:
            sound = self.record.channels["cloud"].status < Status.SUSPECT
            self.days &= sound[self.calendar.month_index]
        self.extraterrestrial = self.calendar.extraterrestrial_mj_m2

    def __getitem__(self, channel: str) -> Floats:
        return self.record.channels[channel].value

    @property
    def sunshine_fraction(self) -> Floats:
        return np.clip(ratio(self["sunshine"], self.calendar.day_length_h, 0.0), 0, 1)

    @property
    def clearness(self) -> Floats:
        return np.clip(ratio(self["ghi"], self.extraterrestrial, 0.0), 0, 1)

    def monthly_mean(self, values: Floats, days: Mask | None = None) -> Floats:
        calendar = self.calendar
        return calendar.mean_by_month(values, self.days if days is None else days)[
            calendar.month_index
        ]

    def at_scale(self, values: Floats) -> Floats:
        """For terms that are not linear, as a curve through days is not the one through months."""
        return self.monthly_mean(values) if self.scale == "monthly" else values

    def snow(self, values: Floats, spread: float) -> dict[str, Term]:
        if "snow_depth" not in self.record.channels:
            return {}
        return {"snow": Term(values * ground.snow_cover(self.record), spread=spread)}

    def model(self, terms: dict[str, Term], ceiling: Floats | float) -> Model:
        measured = self.record.channels[self.target]
        channels = [self.target, *self.inputs.usable]
        shared = whole_rows(self.record, self.days & measured.valid, channels)
        comparison = FitTarget(shared, measured.value)
        return Model(self.needs, self.scale, self.inputs, self.days, terms, comparison, ceiling)


def angstrom_line(estimator: Estimator, target: str) -> list[Model]:
    given = _DailyInputs(estimator, target, ("sunshine",), "monthly")
    # So scaled, a month's days add up to H0 · n/N of the month's means.
    by_hour = ratio(
        given.monthly_mean(given.extraterrestrial),
        given.monthly_mean(given.calendar.day_length_h),
        0.0,
    )
    terms = {"a": Term(given.extraterrestrial), "b": Term(given["sunshine"] * by_hour)}
    monthly = given.calendar.mean_by_month(given.extraterrestrial, given.days)
    weights = np.nan_to_num(ratio(1.0, monthly**2))
    return [replace(given.model(terms, np.inf), usual_error=0.0, plain_weights=weights)]


def local_models(estimator: Estimator, target: str) -> list[Model]:
    """Raises CannotRunError, with what the poorest lacks, if the station has inputs for none."""
    recipes = _PLANE if estimator.plane(target) else _RECIPES[target]
    models, reasons = [], []
    for channels, build in recipes:
        try:
            by_month = _DailyInputs(estimator, target, channels, "monthly")
            by_day = _DailyInputs(estimator, target, channels, "daily")
        except CannotRunError as reason:
            reasons.append(reason)
            continue
        if not by_month.days.any():
            reasons.append(CannotRunError(f"has no valid day of {wording.listed(channels)}"))
        models += [build(by_month)] if by_month.has_longer_rows else []
        models += [build(by_day)] if by_day.days.any() else []
    for blend in hourly_blends(estimator, target):
        with contextlib.suppress(CannotRunError):
            models.append(blend())
    if not models:
        raise reasons[0] if reasons else CannotRunError("lacks hourly ghi")
    return models


def _sunshine_terms(given: _DailyInputs, unit: Floats, priors: _Priors) -> dict[str, Term]:
    a, b, curvature = priors
    fraction = given.sunshine_fraction
    typical = given.at_scale(fraction)
    terms = {
        "a": Term(unit, a, 0.3, per_era=True),
        "b": Term(unit * fraction, b, 0.3, per_era=True),
        "curvature": Term(unit * (np.sqrt(typical) - typical), curvature, 0.1),
        **season_terms(given.estimator, unit),
        **season_terms(given.estimator, unit * fraction, "b_"),
        **given.snow(unit, 0.05),
    }
    if ("cloud",) in given.needs:
        thin = given["cloud"] + fraction - 1
        usual = given.monthly_mean(thin, ~np.isnan(thin))
        terms["thin_cloud"] = Term(unit * np.nan_to_num(np.where(np.isnan(thin), usual, thin)))
    return terms


def _from_sunshine(priors: _Priors, given: _DailyInputs) -> Model:
    return given.model(
        _sunshine_terms(given, given.extraterrestrial, priors), given.extraterrestrial
    )


def _diffuse_from_global(given: _DailyInputs) -> Model:
    ghi, clearness = given["ghi"], given.at_scale(given.clearness)
    terms = {
        "global": Term(ghi, 1.0, 0.5, per_era=True),
        "clearness": Term(ghi * clearness, -_PAGE_DIRECT, 1.0),
        "clearness_squared": Term(ghi * clearness**2, spread=1.0),
        "clearness_cubed": Term(ghi * clearness**3, spread=1.0),
        **season_terms(given.estimator, ghi),
        **given.snow(ghi, 0.1),
    }
    if ("sunshine",) in given.needs:
        fraction = given.sunshine_fraction
        terms["sunshine"] = Term(ghi * fraction, spread=0.5)
        terms["sunshine_root"] = Term(ghi * np.sqrt(given.at_scale(fraction)), spread=0.5)
    return given.model(terms, ghi)


def _plane_geometry(given: _DailyInputs) -> tuple[Floats, Floats, float]:
    """The plane's share of diffuse global, its gain per unit of direct/H0, and its ground view."""
    station, calendar = given.estimator.station, given.calendar
    plane = given.estimator.plane(given.target)
    assert plane
    surface = Surface.of(plane)
    ground_view = float(surface.ground_view)
    beam_ratio = surface.daily_beam_ratio(station.latitude, calendar.declination_deg, 0.0)
    share = 1 - ground_view * (1 - ground.daily_albedo(station, given.record))
    return share, given.extraterrestrial * (beam_ratio - 1 + ground_view), ground_view


def _plane_from_sunshine(given: _DailyInputs) -> Model:
    share, gain, _ = _plane_geometry(given)
    fraction = given.sunshine_fraction
    # Direct starts from fao56+page-diffuse: direct/H0 = 1.13 (0.25 + 0.5 n/N)².
    terms = _sunshine_terms(given, given.extraterrestrial * share, _GLOBAL) | {
        "direct": Term(gain, _PAGE_DIRECT / 16, 0.1),
        "direct_sunshine": Term(gain * fraction, _PAGE_DIRECT / 4, 0.2),
        "direct_sunshine_squared": Term(
            gain * fraction * given.at_scale(fraction), _PAGE_DIRECT / 4, 0.2
        ),
    }
    return given.model(terms, np.inf)


def _plane_from_global(given: _DailyInputs) -> Model:
    share, gain, ground_view = _plane_geometry(given)
    ghi, clearness = given["ghi"], given.clearness
    has_diffuse = ("dhi",) in given.needs
    terms = {
        "sky_and_ground": Term(ghi * share, 1.0, 0.1, per_era=True),
        "direct_clearness": Term(gain * clearness, spread=0.2),
        "direct_clearness_squared": Term(
            gain * clearness * given.at_scale(clearness), 0.0 if has_diffuse else _PAGE_DIRECT, 0.3
        ),
        **season_terms(given.estimator, ghi),
        **given.snow(ghi * ground_view, 0.3),
    }
    if has_diffuse:
        direct = np.clip(ratio(ghi - given["dhi"], given.extraterrestrial, 0.0), 0, 1)
        terms["direct"] = Term(gain * direct, 1.0, 0.2)
    return given.model(terms, np.inf)


_Recipes = tuple[tuple[tuple[str, ...], Callable[[_DailyInputs], Model]], ...]

_RECIPES: dict[str, _Recipes] = {
    "ghi": (
        (("sunshine",), partial(_from_sunshine, _GLOBAL)),
        (("sunshine", "cloud"), partial(_from_sunshine, _GLOBAL)),
    ),
    "dhi": (
        (("sunshine",), partial(_from_sunshine, _DIFFUSE)),
        (("ghi",), _diffuse_from_global),
        (("sunshine", "ghi"), _diffuse_from_global),
    ),
    "dni": (),
}
_PLANE: _Recipes = (
    (("sunshine",), _plane_from_sunshine),
    (("ghi",), _plane_from_global),
    (("ghi", "dhi"), _plane_from_global),
)


def local_targets(estimator: Estimator) -> Iterator[str]:
    """The measured channels that `local` has models for."""
    return (name for name in estimator.record.channels if name in _RECIPES or _is_plane(name))


def _is_plane(channel: str) -> bool:
    return channel.startswith(PLANE_PREFIX)
