"""A channel that follows the sun, but several times too high or too low."""

from collections.abc import Iterable, Iterator

import numpy as np

from heliocheck.arrays import Floats, correlation
from heliocheck.quality.checks.base import is_pyranometer
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length
from heliocheck.quality.diagnosis.episodes import cusum_episodes, widened
from heliocheck.quality.diagnosis.never_bright import never_bright_spans
from heliocheck.quality.diagnosis.plausible import Range, plausible_range, shares_of
from heliocheck.quality.diagnosis.sky import UNSHADED_DIFFUSE
from heliocheck.quality.diagnosis.unit_advice import error_factor, unit_finding
from heliocheck.quality.findings import Finding

_FACTORS = [2.8, 3.6, 6, 10, 24, 60, 100, 278, 1e3, 3600, 1e4, 1e5, 1e6]
_LEAST_FACTOR = 2.3  # below this it is a change of level

# A row's cost, as a negative log-likelihood. It rises by 1 for each 12 % outside the plausible
# range, up to a limit, and a little with the logarithm of its distance from the typical.
_OUTSIDE, _MOST_OUTSIDE = 0.12, 6.0
_ATYPICAL, _MOST_ATYPICAL = 0.25, 1.5
_PENALTY = 0.05  # each row, for assuming a fault
_THRESHOLD = 14.0  # about three days that are plainly out of range
_NEARLY_ALL = 0.7  # of the evidence that a short record could give
_LONG_ROW_WEIGHT = 3.0  # a month's mean is surer than a day, but is not thirty of them
_USUAL_SHARE = {"dhi": 0.2, "dni": 0.27, "bhi": 0.27, "sunshine": 0.4}  # with nothing to go by
_USUAL_CLEARNESS = 0.45

# For so long, a covered pyranometer or a stopped tracker is the likelier cause of low values.
_LONGEST_SNOW_DAYS, _SNOW_DIMS_AT_MOST = 14, 30.0
_LONGEST_TRACKER_DAYS = 45
_ABOUT_TENFOLD = 1.3
_FOLLOWS_THE_SUN = 0.5  # correlation of its hours with what the sun offers it
_CONSTANT = 1e-3  # coefficient of variation


def _outside(share: Floats, plausible: Range) -> Floats:
    return np.minimum(plausible.excess(share) / _OUTSIDE, _MOST_OUTSIDE)


def _cost(share: Floats, plausible: Range, typical: Floats) -> Floats:
    distance = np.fmin(np.nan_to_num(np.abs(np.log(share / typical))), _MOST_ATYPICAL)
    return _outside(share, plausible) + _ATYPICAL * distance


def wrong_units(case: Case) -> Iterator[Finding]:
    """Findings of channels that are off by a factor: against the sun, or against each other."""
    sky = case.daily()
    shares = shares_of(case, sky)
    # What is too high is so whatever the others say, and must not then count against them.
    for factors in (_FACTORS, [1 / factor for factor in _FACTORS]):
        for name, share in shares.items():
            plausible = plausible_range(sky, name, shares)
            spans = _spans(case, name, share, plausible, factors)
            yield from _findings(case, name, share, plausible, spans)
    for name, share in shares.items():
        alone = plausible_range(sky, name, {name: share})
        yield from _findings(case, name, share, alone, never_bright_spans(case, name, share))


def _findings(
    case: Case, name: str, share: Floats, plausible: Range, spans: Iterable[Span]
) -> list[Finding]:
    """Those of `spans` that a unit explains. They are then blanked in `share`."""
    present, known = ~np.isnan(case.days[name]), ~np.isnan(share)
    findings, explained = [], np.zeros(len(share), dtype=bool)
    for narrow in spans:
        span = case.to_row_end(widened(narrow, present, known))
        factor = error_factor(case, name, share, plausible, span)
        if _is_a_unit(case, name, span, factor):
            findings.append(unit_finding(case, name, share, plausible, span, factor))
            explained[days_of(span)] = True
    share[explained] = np.nan
    return findings


def _spans(
    case: Case, name: str, share: Floats, plausible: Range, factors: list[float]
) -> Iterator[Span]:
    """The spans that lie outside the plausible range, and that one of the factors brings back."""
    known, weight = ~np.isnan(share), np.where(case.period_days > 1, _LONG_ROW_WEIGHT, 1)
    outside = weight * _outside(share, plausible)
    # A record that is too short for the usual threshold is judged by all of its rows.
    threshold = min(_THRESHOLD, _NEARLY_ALL * _MOST_OUTSIDE * weight[known].sum())
    if not known.any() or np.nansum(outside) < threshold / 2:
        return
    typical = plausible.typical
    if factors[0] > 1:
        typical = np.where(np.isnan(typical), _USUAL_SHARE.get(name, _USUAL_CLEARNESS), typical)
    as_read = _cost(share, plausible, typical)
    evidence = {
        factor: weight * (as_read - _cost(share / factor, plausible, typical) - _PENALTY)
        for factor in factors
    }
    joined: list[tuple[float, Span]] = []
    for factor, span in sorted(cusum_episodes(evidence, threshold), key=lambda found: found[1]):
        # The seasons can make one fault fit two neighbouring factors in turn.
        if joined and not known[joined[-1][1][1] + 1 : span[0]].any():
            earlier, (first, _) = joined[-1]
            if abs(np.log(factor / earlier)) < np.log(_LEAST_FACTOR):
                span = (first, span[1])
                joined.pop()
        joined.append((factor, span))
    yield from (span for _, span in joined if np.nansum(outside[days_of(span)]) >= threshold / 2)


def _is_a_unit(case: Case, name: str, span: Span, factor: float) -> bool:
    """Not if a dead sensor, an unshaded one, snow or a tracker is the likelier cause."""
    totals = case.days[name][days_of(span)]
    constant = length(span) > case.period_days[span[0]] and np.nanstd(
        totals
    ) < _CONSTANT * np.nanmean(totals)
    if max(factor, 1 / factor) < _LEAST_FACTOR or constant:
        return False
    if is_pyranometer(name) and case.hourly and case.hourly.has(name):
        sun = case.hourly.top * (1 + case.hourly.gain.get(name, 1))
        values, top = case.hourly[name][days_of(span)], sun[days_of(span)]
        known = ~np.isnan(values)
        if known.sum() > 2 and correlation(values[known], top[known]) < _FOLLOWS_THE_SUN:
            return False
    if name == "dhi" and factor > 1 and "ghi" in case.days:
        return bool(np.nansum(totals - UNSHADED_DIFFUSE * case.days["ghi"][days_of(span)]) >= 0)
    if factor > 1 or case.is_most_of(name, length(span)):
        return True
    if name in ("dni", "bhi"):
        return length(span) > _LONGEST_TRACKER_DAYS
    if length(span) > _LONGEST_SNOW_DAYS or factor < 1 / _SNOW_DIMS_AT_MOST or name == "sunshine":
        return True
    lost_digit = abs(np.log(10 * factor)) < np.log(_ABOUT_TENFOLD)
    return bool(lost_digit and not case.snow_is_possible[days_of(span)].all())
