"""A plane whose data fit another tilt or azimuth than the declared one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, floats
from heliocheck.channels import describe, plane_of
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.episodes import cusum_episodes, widened
from heliocheck.quality.diagnosis.sky import RadiationGrid, beam_gain
from heliocheck.quality.findings import Finding, Plot
from heliocheck.transposition.orientations import best_fitting
from heliocheck.transposition.surface import Surface
from heliocheck.wording import percent

_LOWEST_SUN_DEG = 15  # below this, horizons and cosine errors blur a plane's course
_WINDOW_DAYS = 45  # a sensor that was moved for less is not found
_LEAST_HOURS, _MOST_HOURS = 25, 300
# Misfits are mean absolute errors, as shares of the mean reading. The declared plane must miss by
# the first, and the fitted one by under this share of that, and by under the third.
_WORTH_FITTING, _BETTER, _WORST_FIT = 0.035, 0.5, 0.07
_FAR_OFF_DEG, _WORST_FIT_FAR_OFF = 20.0, 0.12  # so gross an error shows in a noisy sensor too
# A sunny hour has this clear-sky index, and this share of its global is direct.
_SUNNY_INDEX, _SUNNY_BEAM_SHARE = 0.6, 0.5
# Where only global is measured: a cloudless hour's index, its direct share, and by how much
# further off the plane must then be.
_CLOUDLESS_INDEX, _CLEAR_BEAM_SHARE, _WITHOUT_BEAM = 0.9, 0.8, 1.5
_CALIBRATION, _ANY_CALIBRATION = 1.06, 10.0  # how far a sensor may read high or low
# A day's evidence is its gain in misfit in these steps, and at most this many of them.
_MISFIT_STEP, _MOST_EVIDENCE = 0.02, 2.0
_THRESHOLD = 10.0  # five clear-cut days
# Every orientation is tried under each of these, so the verdict rests on no one sky model:
# the circumsolar share of the diffuse, and the albedo.
_SKIES = ((0.0, 0.2), (0.6, 0.2), (0.0, 0.7), (0.6, 0.7))


@dataclass(frozen=True)
class _SunnyHours:
    """As flat arrays."""

    day: Ints
    hour: Ints
    zenith_deg: Floats
    azimuth_deg: Floats
    ghi: Floats
    beam: Floats
    measured: Floats

    def where(self, chosen: Mask | slice) -> "_SunnyHours":
        return _SunnyHours(*(part[chosen] for part in vars(self).values()))

    def during(self, span: Span) -> "_SunnyHours":
        inside = self.where((self.day >= span[0]) & (self.day <= span[1]))
        return inside.where(slice(None, None, len(inside.day) // _MOST_HOURS + 1))

    def expected(self, surface: Surface) -> Iterator[Floats]:
        gain, view = beam_gain(self.zenith_deg, self.azimuth_deg, surface), surface.sky_view
        for circumsolar, albedo in _SKIES:
            diffuse = (self.ghi - self.beam) * (circumsolar * gain + (1 - circumsolar) * view)
            yield self.beam * gain + diffuse + albedo * self.ghi * surface.ground_view

    def misfit(self, surface: Surface, calibration: float = _CALIBRATION) -> Floats:
        errors = []
        for expected in self.expected(surface):
            scale = self.measured.sum() / expected.sum(axis=-1, keepdims=True)
            errors.append(
                np.abs(
                    expected * np.clip(scale, 1 / calibration, calibration) - self.measured
                ).mean(axis=-1)
            )
        return floats(np.min(errors, axis=0) / self.measured.mean())

    def daily_misfit(self, surface: Surface, days: int) -> Floats:
        errors = [
            np.bincount(self.day, np.abs(expected - self.measured), days)
            for expected in self.expected(surface)
        ]
        total = np.bincount(self.day, self.ghi, days)
        return np.min(errors, axis=0) / np.where(
            np.bincount(self.day, minlength=days) > 1, total, np.nan
        )


def _sunny_hours(sky: RadiationGrid, channel: str) -> _SunnyHours:
    ghi, beam = sky["ghi"], sky.beam
    beam = np.where(
        np.isnan(beam) & (ghi > _CLOUDLESS_INDEX * sky.clear), _CLEAR_BEAM_SHARE * ghi, beam
    )
    sunny = (
        sky.above(_LOWEST_SUN_DEG)
        & (beam > _SUNNY_BEAM_SHARE * ghi)
        & (ghi > _SUNNY_INDEX * sky.clear)
        & (sky[channel] > 0)
    )
    zenith_deg = np.degrees(np.arccos(sky.cos_zenith[sunny]))
    day, hour = np.nonzero(sunny)
    return _SunnyHours(
        day, hour, zenith_deg, *(part[sunny] for part in (sky.azimuth_deg, ghi, beam, sky[channel]))
    )


def _better_fit(hours: _SunnyHours, declared: Surface, least_deg: float) -> Surface | None:
    if len(hours.day) < _LEAST_HOURS:
        return None
    # A sensor that only reads high or low is for the level test.
    as_declared = float(hours.misfit(declared, _ANY_CALIBRATION))
    if as_declared < _WORTH_FITTING:
        return None
    fitted, misfit = best_fitting(hours.misfit)
    apart_deg = fitted.angle_to_deg(declared)
    worst = _WORST_FIT if apart_deg < _FAR_OFF_DEG else _WORST_FIT_FAR_OFF
    better = apart_deg >= least_deg and misfit < min(_BETTER * as_declared, worst)
    return fitted if better else None


def orientations(case: Case) -> Iterator[Finding]:
    sky, days = case.hourly, len(case.calendar)
    if sky is None:
        return
    least_deg = case.thresholds.orientation_deg * (
        1 if any(map(sky.has, ("dni", "bhi", "dhi"))) else _WITHOUT_BEAM
    )
    for channel, declared in sky.planes.items():
        hours = _sunny_hours(sky, channel)
        as_declared = hours.daily_misfit(declared, days)
        evidence: dict[str, Floats] = {}
        windows = [(first, first + _WINDOW_DAYS - 1) for first in range(0, days, _WINDOW_DAYS)]
        for window in [(0, days), *windows]:
            if (
                any(
                    np.nansum(known[days_of(window)]) > _THRESHOLD / 2
                    for known in evidence.values()
                )
                and length(window) <= _WINDOW_DAYS
            ):
                continue
            if plane_fitted := _better_fit(hours.during(window), declared, least_deg):
                evidence[_as_in_station_yaml(plane_fitted)] = np.clip(
                    (as_declared - hours.daily_misfit(plane_fitted, days)) / _MISFIT_STEP,
                    -_MOST_EVIDENCE,
                    _MOST_EVIDENCE,
                )
        for _, span in cusum_episodes(evidence, _THRESHOLD):
            if fitted := _better_fit(hours.during(span), declared, least_deg):
                span = widened(span, sky.days_with(channel), ~np.isnan(as_declared))
                yield _finding(case, channel, span, hours.during(span), declared, fitted)


def _as_in_station_yaml(surface: Surface) -> str:
    return f"{{tilt: {surface.tilt:.0f}, azimuth: {surface.azimuth:.0f}}}"


def _finding(
    case: Case,
    channel: str,
    span: Span,
    hours: _SunnyHours,
    declared: Surface,
    fitted: Surface,
) -> Finding:
    def by_hour(values: Floats) -> Floats:
        return (np.bincount(hours.hour, values) / np.maximum(np.bincount(hours.hour), 1))[shown]

    shown = np.unique(hours.hour)
    curves = {
        describe(channel): by_hour(hours.measured),
        "as declared": by_hour(next(hours.expected(declared))),
        "as fitted": by_hour(next(hours.expected(fitted))),
    }
    throughout = case.is_most_of(channel, length(span))
    before, after = (float(hours.misfit(plane)) for plane in (declared, fitted))
    geometry = f"{plane_of(channel)}: {_as_in_station_yaml(fitted)}"
    return Finding(
        "orientation",
        (channel,),
        *case.dates(span),
        "error",
        f"{named([channel])} fits tilt {fitted.tilt:.0f}° and azimuth {fitted.azimuth:.0f}°, "
        f"not the declared {declared.tilt:g}° and {declared.azimuth:g}°. "
        + (
            "Check it under `planes`: azimuth 0 is north and 180 south."
            if throughout
            else "The sensor was probably moved."
        ),
        "suspect",
        f"Sunny hours miss the declared plane by {percent(before)} and the fitted one by "
        f"{percent(after)}, each under the sky that suits it best.",
        f"planes: {{{geometry}}}" if throughout else case.entry("exclude", [channel], span),
        Plot(shown + 0.5, curves, "Mean of sunny hours\n(W/m²)", "Hour of the day"),
    )
