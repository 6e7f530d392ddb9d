"""Stamps that are off the sun's time. Dawn and dusk show it under any cloud."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, floats, ratio
from heliocheck.channels import describe, in_channel_order
from heliocheck.quality.checks.base import is_pyranometer
from heliocheck.quality.daylight import DAY_MIN, LEAST_NIGHT_H, minutes_late
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length
from heliocheck.quality.diagnosis.episodes import cusum_episodes, widened
from heliocheck.quality.diagnosis.sky import RadiationGrid
from heliocheck.quality.findings import MOST_POINTS, Finding, Plot

_LIT = 0.01  # of its brightest hour
_DAYLIGHT_OF_USUAL_PEAK = 0.05  # a day that stays dimmer has only some night rows
_LEAST_SWING = 0.3  # of the sun's light over a day, as a share of that at noon
_HORIZON_DEG = 4  # with the sun lower than this, a missing hour is as good as dark
_DAYLIGHT_TOLERANCE_H = 3  # light that is cut short, as by zeros, has another middle
_ABOVE_THE_SUN_W_M2 = 30.0
# The error of one day's estimate: from dawn and dusk; from the rows of a file that lacks the low
# sun; and from the brightest hours, under the midnight sun.
_ERROR_MIN, _ERROR_WITHOUT_DAWN_MIN, _ERROR_WITHOUT_NIGHT_MIN = 12.0, 22.0, 70.0
_LOPSIDED_MIN = 25.0  # a plane whose own facing moves its light by more tells nothing
_CLEAR_DIFFUSE_SHARE = 0.2  # of the direct part, that sky and ground add to a plane
_MOST_ERRORS = 3.0  # beyond so many, a day is just an outlier
_PENALTY = 0.5  # each day, for assuming a fault
_THRESHOLD, _FEWEST_DAYS = 5.5, 3  # three clear-cut days
_NEARLY_ALL = 0.7  # of the evidence that a short record could give
# Weeks of morning fog can pass for half an hour, so its evidence is cut and then divided.
_FOG_PENALTY, _FOG_DISCOUNT = 0.2, 5.0
_TRIED_WITHIN_MIN = 20.0  # what a suggested shift may leave of the median lag
_SUMMER_TIME_DAYS = range(120, 260)
_SUMMER_DECLINATION_DEG = 5
_PLOT_MARGIN_DAYS = 45


@dataclass(frozen=True)
class _Lag:
    """By how much each day's light comes after the sun's; NaN where the day cannot tell."""

    minutes: Floats
    error_min: Floats

    def evidence_for(self, shift_min: int) -> Floats:
        def errors(left: Floats) -> Floats:
            return np.minimum(np.abs(_wrapped(left)) / self.error_min, _MOST_ERRORS)

        return errors(self.minutes) - errors(self.minutes - shift_min)


def _wrapped(minutes: Floats) -> Floats:
    return (minutes + DAY_MIN / 2) % DAY_MIN - DAY_MIN / 2


def _minutes_after(values: Floats, top: Floats, has_night: Mask) -> Floats:
    day, hour = np.divmod(np.arange(values.size), 24)
    return minutes_late(day, floats(hour), values.ravel(), np.nan_to_num(top).ravel(), has_night)


def _lag(sky: RadiationGrid, channel: str) -> _Lag:
    values, night = np.nan_to_num(sky[channel]), sky.top == 0
    gaps = (np.isnan(sky[channel]) & sky.above(_HORIZON_DEG)).any(axis=1)
    has_night = night.sum(axis=1) >= LEAST_NIGHT_H
    lit = values - values.min(axis=1, keepdims=True) > _LIT * values.max(axis=1, keepdims=True)
    usable = np.abs(lit.sum(axis=1) - (~night).sum(axis=1)) <= _DAYLIGHT_TOLERANCE_H
    usable &= sky.above(_HORIZON_DEG).any(axis=1)
    # Near a pole the sun circles at one height, and only clouds give the light a middle.
    usable &= np.ptp(sky.top, axis=1) > _LEAST_SWING * sky.top.max(axis=1)
    minutes = _minutes_after(values, sky.top, has_night)
    error_min = np.select(
        [~has_night, gaps], [_ERROR_WITHOUT_NIGHT_MIN, _ERROR_WITHOUT_DAWN_MIN], _ERROR_MIN
    )
    if channel in sky.planes:
        sunny = np.nan_to_num(sky.clear * (sky.gain[channel] + _CLEAR_DIFFUSE_SHARE))
        lopsided = np.abs(_minutes_after(sunny, sky.top, has_night)) > _LOPSIDED_MIN
        usable &= has_night & ~gaps & ~lopsided
    else:
        # A gap moves the middle too, so such a day speaks for a shift only if it outshines the sun.
        scale = np.maximum(ratio(values.max(axis=1), sky.top.max(axis=1), 1.0), 1)[:, None]
        impossible = (values > scale * (sky.top + _ABOVE_THE_SUN_W_M2)).any(axis=1)
        usable &= ~gaps | (has_night & (impossible | (np.abs(minutes) < error_min)))
    return _Lag(np.where(usable, minutes, np.nan), error_min)


def _evidence_by_shift(lag: _Lag, half_hours: bool, record_days: int) -> dict[int, Floats]:
    shifts = range(-DAY_MIN // 2, DAY_MIN // 2 + 1, 30 if half_hours else 60)
    late = np.abs(lag.minutes) > lag.error_min
    odd = _Lag(lag.minutes[late], lag.error_min[late])
    evidence = {}
    for shift in shifts:
        fewest_days = min(record_days, _FEWEST_DAYS) if abs(shift) >= 60 else _FEWEST_DAYS
        if shift and (odd.evidence_for(shift) > 0).sum() >= fewest_days:
            # A record that is too short for the usual threshold is judged by all of its days.
            clear_cut = float(_discounted(min(abs(shift) / _ERROR_MIN, _MOST_ERRORS), shift))
            weight = max(_THRESHOLD / (_NEARLY_ALL * record_days * clear_cut), 1)
            evidence[shift] = weight * _discounted(lag.evidence_for(shift), shift)
    return evidence


def _discounted(evidence: Floats | float, shift_min: int) -> Floats:
    if abs(shift_min) < 60:
        return floats((evidence - _PENALTY - _FOG_PENALTY) / _FOG_DISCOUNT)
    return floats(evidence - _PENALTY)


def shifts(case: Case) -> Iterator[Finding]:
    sky = case.hourly
    if sky is None:
        return
    reported: dict[str, Mask] = {name: np.zeros(len(case.calendar), bool) for name in case.days}
    lags = {name: _lag(sky, name) for name in filter(is_pyranometer, sky.values)}
    for channel, lag in lags.items():
        left = _Lag(np.where(reported[channel], np.nan, lag.minutes), lag.error_min)
        # A plane sees more of one twilight than of the other, which is worth some minutes.
        precise = lag.error_min[~np.isnan(lag.minutes)] == _ERROR_MIN
        half_hours = channel not in sky.planes and 2 * precise.sum() > len(precise)
        # By the channel's usual scale, so that neither a wrong unit nor a spike shortens a record.
        peaks = np.nan_to_num(sky[channel]).max(axis=1)
        lit_days = int((peaks > _DAYLIGHT_OF_USUAL_PEAK * np.median(peaks)).sum())
        evidence = _evidence_by_shift(left, half_hours, max(lit_days, 1))
        for shift, span in cusum_episodes(evidence, _THRESHOLD):
            span = widened(span, sky.days_with(channel), lag.evidence_for(shift) < -1)
            if channels := _on_the_same_clock(case, lags, channel, span, shift):
                for name in channels:
                    reported[name][days_of(span)] = True
                yield _finding(case, channels, span, shift, channel, lag)


def _on_the_same_clock(
    case: Case, lags: dict[str, _Lag], channel: str, span: Span, shift: int
) -> list[str]:
    """The channels of each source in which most pyranometers show the shift.

    One logger has one clock. Only a shift throughout can be one column's alone, in a table that
    was joined from two files.
    """
    votes = {
        name: np.sign(np.nansum(lag.evidence_for(shift)[days_of(span)]))
        for name, lag in lags.items()
    }
    sources: dict[int, set[str]] = {}
    for name, declared in case.evidence.declared.items():
        for source, _ in declared:
            sources.setdefault(source, set()).update({name} & case.days.keys())
    shifted = {
        name
        for names in sources.values()
        if sum(votes.get(name, 0) for name in names) > 0
        for name in names
    }
    if channel in shifted:
        return in_channel_order(shifted)
    throughout = case.is_most_of(channel, length(span)) and abs(shift) >= 60
    return in_channel_order(name for name in votes if votes[name] > 0) if throughout else []


def _cause(case: Case, channels: list[str], span: Span, shift: int) -> str:
    hemisphere = np.sign(case.evidence.station.latitude)
    summer = case.calendar.declination_deg[days_of(span)].mean() * hemisphere
    if shift == 60 and length(span) in _SUMMER_TIME_DAYS and summer > _SUMMER_DECLINATION_DEG:
        return (
            "This looks like undeclared summer time: give `time.zone` as a name such as "
            "Europe/Vienna."
        )
    if all(case.is_most_of(name, length(span)) for name in channels):
        return "Check `time.zone`, `time.label` and the longitude."
    return "The logger's clock was probably set wrongly."


def _finding(
    case: Case, channels: list[str], span: Span, shift: int, shown_by: str, lag: _Lag
) -> Finding:
    known = np.flatnonzero(~np.isnan(lag.minutes[days_of(span)])) + span[0]
    left_min = float(np.median(_wrapped(lag.minutes[known] - shift)))
    uncertainty_min = 2 * np.median(lag.error_min[known]) / np.sqrt(len(known))
    mends = max(abs(left_min), uncertainty_min) <= _TRIED_WITHIN_MIN
    late_min, is_slight = shift + left_min, abs(shift) < 60
    if is_slight:  # zones differ by whole hours, but a logger's clock may be off by any minutes
        shift = 10 * round(late_min / 10)
    first, last = max(span[0] - _PLOT_MARGIN_DAYS, 0), span[1] + _PLOT_MARGIN_DAYS
    shown = slice(first, last + 1, length(span) // MOST_POINTS + 1)
    suggestion = None if is_slight else case.entry("exclude", channels, span)
    if mends:
        suggestion = case.entry("clock-shift", channels, span, minutes=-shift)
    return Finding(
        "clock-shift",
        tuple(channels),
        *case.dates(span),
        "warning" if is_slight else "error",
        f"The stamps are about {abs(shift)} minutes {'ahead of' if shift > 0 else 'behind'} the "
        f"sun. {_cause(case, channels, span, shift)}",
        "sums-only" if is_slight else "invalid",
        f"On {wording.count(len(known), 'day')}, the daylight in {describe(shown_by)} comes a "
        f"median {abs(late_min):.0f} minutes {'late' if shift > 0 else 'early'}.",
        suggestion,
        Plot(
            case.calendar.day[shown],
            {describe(shown_by): lag.minutes[shown]},
            "Daylight is late by\n(minutes)",
            points=(describe(shown_by),),
        ),
    )
