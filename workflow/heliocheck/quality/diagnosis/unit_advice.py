"""By what factor a channel is off, and whether one unit or multiplier puts it right."""

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, floats
from heliocheck.channels import CONVERTED_UNITS, SECONDS_PER_DAY, UNITS, quantity_of, unit_of
from heliocheck.quality.diagnosis.case import Case, Span, days_of, named
from heliocheck.quality.diagnosis.plausible import Range
from heliocheck.quality.findings import Finding
from heliocheck.records.calendar import DAYS_PER_YEAR

_FEWEST_ROWS = 5
_NEAR_DAYS = 45  # of the same season, in any year
_BRIGHT_QUANTILE = 0.9
# The share that a channel reaches at that quantile, in most climates; for days and for longer rows.
_BRIGHT_SHARE = {
    "sunshine": (0.87, 0.6),
    "dni": (0.58, 0.4),
    "bhi": (0.58, 0.4),
    "dhi": (0.3, 0.27),
}
_BRIGHT_CLEARNESS = (0.7, 0.58)

_NAMED_WITHIN = 1.25  # a unit this close to the estimate is named
# A correction is tried if it is this close, and the next one that differs by more than rounding
# is this many times as far off.
_TRIED_WITHIN, _SAME_FACTOR, _RUNNER_UP = 1.12, 1.04, 2.5
_MOST_IMPLAUSIBLE = 0.03  # of the rows, once corrected
_WATT_HOUR_IN_KJ = 3.6
_MOST_UNITS_NAMED = 3


def error_factor(case: Case, name: str, share: Floats, plausible: Range, span: Span) -> float:
    """Against the other channels if they tell, and else by the brightest rows.

    Either is taken relative to the channel's own sound rows of that season, where it has some.
    """
    inside = np.zeros(len(share), dtype=bool)
    inside[days_of(span)] = True
    day_of_year = np.arange(len(share)) % DAYS_PER_YEAR
    in_season = np.abs((day_of_year - day_of_year[sum(span) // 2] + 182) % DAYS_PER_YEAR - 182)
    sound = ~inside & (plausible.excess(share) == 0)
    sound &= in_season <= (span[1] - span[0]) / 2 + _NEAR_DAYS
    against_others = share / plausible.typical
    if name == "dhi":  # under cloud it is all of global, which is the one sure relation
        against_others = share / np.where(case.clearness_index < 1, case.clearness_index, np.nan)
    quantile = _BRIGHT_QUANTILE if name == "dhi" else 0.5
    long_rows = bool(case.period_days[span[0]] > 1)
    usual = _BRIGHT_SHARE.get(name, _BRIGHT_CLEARNESS)[long_rows]
    compared = ~np.isnan(against_others)
    if (compared & inside).sum() < min(_FEWEST_ROWS, (~np.isnan(share) & inside).sum()):
        values, quantile, level = share, _BRIGHT_QUANTILE, usual
    else:
        values, level = against_others, 1.0
    if (sound & ~np.isnan(values)).sum() >= _FEWEST_ROWS:
        level = float(np.nanquantile(values[sound], quantile))
    return float(np.nanquantile(values[inside], quantile)) / level


def _conversions(case: Case, name: str) -> dict[str, float]:
    """What the values are multiplied by, if they are in fact in each other unit."""
    seconds, one = floats(case.evidence.step_s[name]), floats(1)
    return {
        other: float(unit.in_base(one, seconds) / unit_of(name, declared).in_base(one, seconds))
        for _, declared in sorted(case.evidence.declared.get(name, ()))
        for other, unit in UNITS[quantity_of(name)].items()
        if other not in CONVERTED_UNITS
        and not (other.endswith("/day") and seconds <= SECONDS_PER_DAY)
    }


def _tried(
    corrections: list[float], factor: float, share: Floats, plausible: Range
) -> float | None:
    """The one correction that fits the error, if it makes the rows plausible."""

    def distance(correction: float) -> float:
        return abs(float(np.log(correction * factor)))

    best = min(corrections, key=distance)
    others = [one for one in corrections if abs(np.log(one / best)) > np.log(_SAME_FACTOR)]
    if distance(best) > min(np.log(_TRIED_WITHIN), min(map(distance, others)) / _RUNNER_UP):
        return None
    excess = plausible.excess(share * best)
    return best if (excess > 0).sum() <= _MOST_IMPLAUSIBLE * (excess >= 0).sum() else None


def _is_a_few_sums(case: Case, share: Floats, span: Span) -> bool:
    """Among other rows. Any factor that brings so few back into range would seem to fit them."""
    known = ~np.isnan(share)  # on the first day of each row
    inside = known[days_of(span)].sum()
    return bool(case.period_days[span[0]] > 1 and inside < min(_FEWEST_ROWS, known.sum()))


def unit_finding(
    case: Case, name: str, share: Floats, plausible: Range, span: Span, factor: float
) -> Finding:
    conversions = _conversions(case, name)
    units = sorted(
        (
            unit
            for unit, by in conversions.items()
            if 1 / _NAMED_WITHIN < by * factor < _NAMED_WITHIN
        ),
        key=lambda unit: abs(np.log(conversions[unit] * factor)),
    )[:_MOST_UNITS_NAMED]
    multipliers = [10.0**power for power in range(-7, 8)]
    multipliers += [_WATT_HOUR_IN_KJ, 1 / _WATT_HOUR_IN_KJ] * (name != "sunshine")
    own = np.full(len(share), np.nan)
    own[days_of(span)] = share[days_of(span)]
    corrections = [*multipliers, *conversions.values()]
    short_sums = factor < 1 and _is_a_few_sums(case, share, span)
    correction = None if short_sums else _tried(corrections, factor, own, plausible)
    size = f"{float(f'{max(factor, 1 / factor):.2g}'):,g}"
    advice = f"It may be in {wording.listed(units, 'or')}. " if units else ""
    if short_sums:
        advice = "A total over only a part of its period would do this, as would another unit."
    elif correction:
        advice += (
            f"Multiplied by {correction:.4g} it is plausible. Correct its `unit`, or declare the "
            "factor if only these days are wrong."
        )
    else:
        advice += "No one unit or multiplier is shown to put it right: check the file's notes."
    return Finding(
        "unit",
        (name,),
        *case.dates(span),
        "error",
        f"{named([name])} is about {size} times too {'high' if factor > 1 else 'low'}. {advice}",
        "invalid",
        f"The median day has {np.nanmedian(own):.3g} times the "
        f"{'day length' if name == 'sunshine' else 'extraterrestrial radiation'}.",
        case.entry("scale", [name], span, factor=correction)
        if correction
        else case.entry("exclude", [name], span),
    )
