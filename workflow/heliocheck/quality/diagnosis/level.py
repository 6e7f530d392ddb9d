"""An instrument whose level steps, strays for some months, or drifts."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, floats
from heliocheck.channels import describe
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.changepoints import Change
from heliocheck.quality.diagnosis.references import RatioSeries, ratio_series, sizes_of
from heliocheck.quality.findings import MOST_POINTS, Finding, Plot

_SAME_CHANGE_DAYS = 60
_COMPARED_DAYS = 730  # on each side
_SHARED = 0.4  # of a change, that the other references must show for global to be its source
_SOUND_QUANTILE = 0.75  # with only sunshine to go by, the highest lasting level is the right one
_DATING_DAYS, _SPARSE_DAYS = 5, 10
_FEW_TELLING_DAYS = 3  # an end that rests on no more is twice as uncertain
_HARMLESS = 0.025  # error in a month's mean
_YEAR_DAYS, _MONTH_DAYS = 365, 30
# A last level that is off by this much, and lasts under this share of the one before, is a fault
# and no new era.
_FAILING, _SHORT_END = 0.22, 1 / 3


def levels(case: Case) -> Iterator[Finding]:
    every = [series for series in ratio_series(case) if series.is_long_enough]
    if np.median(case.period_days) > 1 and any(series.reference for series in every):
        every = [series for series in every if series.reference]  # totals have no clearest days
    # A day's total is a poor sign of a clear day, so those only judge between other references.
    searched = every if case.hourly else [series for series in every if series.reference] or every
    reported: list[tuple[str, Change]] = []
    errors: dict[str, Floats] = {}
    searched = sorted(searched, key=_dates_best)
    queue = deque((series, len(searched) > 1) for series in searched)
    while queue:
        series, may_wait = queue.popleft()
        found = _changes(case, series)
        if may_wait and any(_begins_or_ends_in_a_gap(series, change) for change in found):
            queue.append((series, False))  # another series may date it better
            continue
        earlier, error = list(reported), dict[str, list[Change]]()
        for change in found:
            channel, sure = _source_of(series, change, every)
            # Clear days change with the haze too, and then the other instruments go along.
            if series.reference is None and _shared(series, change, every) <= _SHARED:
                continue
            if not any(name in (channel, "ghi") and _same(change, one) for name, one in earlier):
                reported.append((channel, change))
                yield _finding(case, channel, sure, series, change)
                if series.reference and change.kind != "excursion" and channel != "sunshine":
                    error.setdefault(channel, []).append(change)
        for channel, changes in error.items():
            errors.setdefault(channel, _log_error(series, changes, channel, every))
        _hide_excursions(reported[len(earlier) :], every)
    # Later detectors would only report the same change again, under other names.
    for channel, log_error in errors.items():
        case.rescale(channel, np.exp(-log_error))


def _dates_best(series: RatioSeries) -> tuple[bool, float]:
    """The most precise series comes first, but one of a few clear days last."""
    return (
        series.series().spacing_days >= _SPARSE_DAYS,
        series.tolerance * series.series().standard_error,
    )


def _changes(case: Case, series: RatioSeries) -> list[Change]:
    sizes = sizes_of(case, series.tolerance)
    found = series.series().changes(sizes) if series.is_long_enough else []
    least = {"step": 0, "excursion": sizes.excursion, "drift": sizes.drift}
    return [change for change in found if abs(change.size) >= least[change.kind]]


def _begins_or_ends_in_a_gap(series: RatioSeries, change: Change) -> bool:
    before = series.log_ratio[max(change.first_day - _MONTH_DAYS, 0) : change.first_day]
    after = series.log_ratio[change.last_day + 1 :][:_MONTH_DAYS]
    return change.kind != "drift" and bool(np.isnan(before).all() or np.isnan(after).all())


def _hide_excursions(reported: list[tuple[str, Change]], every: list[RatioSeries]) -> None:
    """A series that sees only a part of one would take its end for a lasting step."""
    for channel, change in reported:
        for series in every:
            if change.kind == "excursion" and channel in ("ghi", series.reference):
                series.log_ratio[change.first_day : change.last_day + 1] = np.nan


def _log_error(
    series: RatioSeries, changes: list[Change], channel: str, every: list[RatioSeries]
) -> Floats:
    """On each day. Another radiometer tells which of the levels is right, if there is one."""
    day = np.arange(len(series.log_ratio))
    changed = np.sum([change.size * change.shape(day) for change in changes], axis=0)
    radiometers = [one for one in every if one.reference in ("dni", "dhi") and channel == "ghi"]
    anchor = [series, *radiometers][-1]
    if anchor.reference == "sunshine":
        offset = -np.quantile(changed[~np.isnan(anchor.log_ratio)], _SOUND_QUANTILE)
    else:
        offset = np.nanmedian(anchor.log_ratio - changed) if anchor.is_long_enough else 0.0
    return floats((changed + offset) * (1 if channel == "ghi" else -1))


def _same(change: Change, earlier: Change) -> bool:
    near = (
        change.first_day - _SAME_CHANGE_DAYS <= earlier.last_day
        and earlier.first_day - _SAME_CHANGE_DAYS <= change.last_day
    )
    return near and change.size * earlier.size > 0


def _contrast(log_ratio: Floats, change: Change) -> float:
    before, after = log_ratio[days_of(change.before)], log_ratio[days_of(change.after)]
    if change.kind != "drift":
        before, after = before[-_COMPARED_DAYS:], after[:_COMPARED_DAYS]
    if min((~np.isnan(side)).sum() for side in (before, after)) < 2:
        return np.nan
    return float(np.nanmedian(after) - np.nanmedian(before))


def _shared(series: RatioSeries, change: Change, every: list[RatioSeries]) -> float:
    """How much of a change the other series show, by their median; NaN if none can tell."""
    own = np.nan_to_num(_contrast(series.log_ratio, change)) or change.size
    shares = [_contrast(other.log_ratio, change) / own for other in every if other is not series]
    return np.nan if np.isnan(shares).all() else float(np.nanmedian(shares))


def _source_of(series: RatioSeries, change: Change, every: list[RatioSeries]) -> tuple[str, bool]:
    """Global, if it changed against the other references too; and whether any could tell."""
    shared = _shared(series, change, every)
    if series.reference is None or np.isnan(shared):
        return "ghi", series.reference is None
    return ("ghi" if shared > _SHARED else series.reference), True


def _finding(case: Case, channel: str, sure: bool, series: RatioSeries, change: Change) -> Finding:
    sign = 1 if channel == "ghi" else -1
    other = "ghi" if channel != "ghi" else series.reference
    against = f"for the same {describe(other)}" if other else "on the clearest days"
    percent = wording.higher_or_lower(sign * change.size)
    subject = named([channel])
    if channel == "sunshine":  # its ratio to global is not in proportion to its own error
        subject, percent, against = (
            f"{subject} changed: global",
            wording.higher_or_lower(change.size),
            "for the same sunshine",
        )
    span = case.to_row_end((change.first_day, change.last_day))
    evidence = (
        f"Medians of {(~np.isnan(series.log_ratio[days_of(change.before)])).sum()} days "
        f"before and {(~np.isnan(series.log_ratio[days_of(change.after)])).sum()} after."
    )
    if not sure and other:
        evidence += f" No third instrument tells whether {describe(other)} changed instead."
    base = Finding(
        "level-step",
        (channel,),
        *case.dates(span),
        "warning",
        "",
        evidence=evidence,
        plot=_plot(case, series, change, sign, against),
    )
    short_end = (
        length(change.after) < min(_YEAR_DAYS, _SHORT_END * length(change.before))
        and np.isnan(series.log_ratio[change.after[1] + 1 :]).all()
    )
    if change.kind == "step" and short_end and abs(change.size) > _FAILING:
        span = (
            change.first_day,
            case.evidence.measured_spans.get(channel, case.evidence.row_span)[1],
        )
    elif change.kind == "step":
        return _step(
            case, base, span[0], f"{subject} steps to about {percent} than before, {against}."
        )
    elif change.kind == "drift":
        message = (
            f"{subject} drifts to about {percent}, {against}. Ageing or dirt would do this: "
            "check the calibration."
        )
        return replace(
            base, kind="drift", message=message, suggestion=case.entry("note", [channel], span)
        )
    span = _to_month_edges(case, span, change.size, series)
    return replace(
        base,
        first_day=case.dates(span)[0],
        last_day=case.dates(span)[1],
        message=f"{subject} is about {percent} than before, {against}. Cause unknown: a stand-in "
        "instrument, dirt or a wrong multiplier would do this.",
        effect="suspect",
        correction=None if channel == "sunshine" else float(np.expm1(-sign * change.size)),
        suggestion=case.entry("exclude", [channel], span),
    )


def _to_month_edges(case: Case, span: Span, size: float, series: RatioSeries) -> Span:
    """Ratios cannot date a change to the day, so spare a month that it hardly touches."""
    month = case.calendar.month_index[days_of(span)]
    telling = ~np.isnan(series.log_ratio[days_of(span)])

    def spared(stub: Mask) -> int:
        slight = min(_HARMLESS * _MONTH_DAYS / abs(size), _DATING_DAYS)
        vague = telling[stub].sum() <= _FEW_TELLING_DAYS
        return int(stub.sum()) * bool(stub.sum() <= slight * (2 if vague else 1))

    first, last = span[0] + spared(month == month[0]), span[1] - spared(month == month[-1])
    return (first, last) if first <= last else span


def _step(case: Case, base: Finding, day: int, message: str) -> Finding:
    date = case.dates((day, day))[0]
    base = replace(base, last_day=date)
    for event in case.evidence.station.events:
        near = abs((event.first_day - date).days) <= _SAME_CHANGE_DAYS
        if event.kind == "instrument-change" and event.concerns(base.channels[0]) and near:
            logged = wording.day_range(event.first_day, event.first_day)
            return replace(
                base,
                severity="info",
                message=f"{message} The logbook has an instrument change on {logged}.",
            )
    return replace(
        base,
        message=f"{message} Probably an instrument change or a new calibration; a new era starts "
        "here.",
        effect="era",
        suggestion=case.entry("instrument-change", base.channels, (day, day)),
    )


def _plot(case: Case, series: RatioSeries, change: Change, sign: int, against: str) -> Plot:
    day = np.flatnonzero(~np.isnan(series.log_ratio))
    day = day[(day > change.first_day - _COMPARED_DAYS) & (day < change.last_day + _COMPARED_DAYS)]
    day = day[:: len(day) // MOST_POINTS + 1]
    level = np.exp(
        sign * (series.log_ratio[day] - np.nanmedian(series.log_ratio[days_of(change.before)]))
    )
    return Plot(case.calendar.day[day], {against: level}, "Level ÷ level before", points=(against,))
