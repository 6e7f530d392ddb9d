"""A channel that follows the sun, but several times too high or too low."""

from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, floats, ratio
from heliocheck.channels import CONVERTED_UNITS, UNITS, quantity_of, unit_of
from heliocheck.physics.monthly_tilt import sky_view
from heliocheck.quality import envelope
from heliocheck.quality.checks.base import is_pyranometer
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.episodes import supported_stretches, widened
from heliocheck.quality.diagnosis.sky import Sky
from heliocheck.quality.findings import Finding

_FACTORS = [2.8, 3.6, 6, 10, 24, 60, 100, 278, 1e3, 3600, 1e4, 1e5, 1e6]
_LEAST_FACTOR = 2.3
_LEAST_TOP_MJ_M2 = 2.0
_TYPICAL_CLEARNESS = 0.45
_CLEAR_DIRECT = 0.68  # a cloudless day's DNI, as a share of the extraterrestrial
_MOST_COST = 6.0
_NEEDED = 14.0  # about three days that are plainly out of range
_LONGEST_SNOW_DAYS = 14
_SNOW_DIMS_AT_MOST = 30.0
_LONGEST_TRACKER_DAYS = 45
_FOLLOWS_THE_SUN = 0.5  # correlation of its hours with the extraterrestrial
_FITS = 1.25  # a unit within this factor of the estimate is named

Range = tuple[Floats, Floats, Floats]  # least, typical and most, as shares of a channel's ceiling


def _ceiling(sky: Sky, name: str) -> Floats:
    if name in sky.planes:
        return sky.top * (sky.gain[name] + sky_view(sky.planes[name].tilt) + 0.05) / 2
    return sky.normal if name == "dni" else sky.top


def _shares(case: Case, sky: Sky) -> dict[str, Floats]:
    """Each day's total over the channel's natural ceiling. For a pyranometer, that is Kt."""
    shares = {"sunshine": case.sunshine_fraction} if "sunshine" in case.days else {}
    for name, values in sky.values.items():
        shares[name] = ratio(values, _ceiling(sky, name))[:, 0]
    lit = case.calendar.extraterrestrial_mj_m2 > _LEAST_TOP_MJ_M2
    return {name: np.where(lit & (share > 0), share, np.nan) for name, share in shares.items()}


def _implied_clearness(sky: Sky, name: str, share: Floats) -> Floats:
    """The Kt that a channel vouches for, if it can be true itself."""
    share = np.where(share < 1.05, share, np.nan)
    if name == "dhi":
        return np.full(len(share), np.nan)
    if name in sky.planes:  # snowy ground can double what a wall gets, so assume the least
        least = ratio(sky[name], sky.top * np.maximum(sky.gain[name], 1))[:, 0]
        return np.minimum(least, share)
    if name == "ghi":
        return share
    if name == "sunshine":
        share = np.where(sky.beam_is_seen[:, 0], np.nan, share)
    return envelope.clearness_from_sunshine(share / (1 if name == "sunshine" else _CLEAR_DIRECT))


def _most(sky: Sky, name: str) -> Floats:
    """A plane may be declared wrongly, so it gets what one that faced the sun could."""
    if name not in sky.planes:
        return floats(0.9)
    return np.fmax(ratio(0.75 * sky.normal, _ceiling(sky, name))[:, 0], 1.7)


def _plausible(sky: Sky, name: str, shares: dict[str, Floats]) -> Range:
    """Given the sky that the other channels saw."""
    others = [
        _implied_clearness(sky, other, share) for other, share in shares.items() if other != name
    ]
    unknown = np.full(len(shares[name]), np.nan)
    kt = shares["ghi"] if name != "ghi" and "ghi" in shares else unknown
    kt = np.where(kt < 1, kt, np.fmax.reduce([unknown, *others]))
    bright = kt > _TYPICAL_CLEARNESS
    if name == "dhi":
        return np.where(kt > 0.15, 0.035, 0.005), np.fmin(kt, 0.2), floats(0.55)
    if is_pyranometer(name):
        least = np.where(bright, 0.5 * kt, np.where(kt > 0.25, 0.3 * kt, 0.015))
        return (
            least,
            np.where(np.isnan(kt), _TYPICAL_CLEARNESS, kt),
            _most(sky, name),
        )
    ceiling = 1.0 if name == "sunshine" else _CLEAR_DIRECT
    typical = ceiling * np.clip((kt - 0.17) / 0.55, 0.05, 0.95) ** (1 / 0.7)
    return (
        np.where(kt > 0.55, 0.4 * typical, 1e-9),
        np.where(bright, typical, np.where(np.isnan(kt), 0.4 * ceiling, np.nan)),
        floats(1.1 * ceiling + 0.05),
    )


def _overstep(share: Floats, plausible: Range) -> Floats:
    least, _, most = plausible
    outside = np.maximum(np.maximum(np.log(share / most), np.log(least / share)), 0)
    return np.minimum(outside / 0.12, _MOST_COST)


def _cost(share: Floats, plausible: Range) -> Floats:
    """Mostly for leaving the plausible range; a little for being far from typical within it."""
    distance = np.fmin(np.nan_to_num(np.abs(np.log(share / plausible[1]))), 1.5)
    return _overstep(share, plausible) + 0.25 * distance


def wrong_units(case: Case) -> Iterator[Finding]:
    sky = case.daily()
    shares = _shares(case, sky)
    # What is too high is so whatever the others say, and must not then testify against them.
    for factors in (_FACTORS, [1 / factor for factor in _FACTORS]):
        for name, share in shares.items():
            plausible = _plausible(sky, name, shares)
            if len(shares) > 1 and np.nansum(_overstep(share, plausible)) < _NEEDED / 2:
                continue
            as_read = _cost(share, plausible)
            support = {
                factor: as_read - _cost(share / factor, plausible) - 0.05 for factor in factors
            }
            for _, span in supported_stretches(support, _NEEDED):
                misfit = (share / plausible[1])[days_of(span)]
                misfit = (
                    misfit
                    if (~np.isnan(misfit)).any()
                    else share[days_of(span)] / _TYPICAL_CLEARNESS
                )
                factor = float(np.nanmedian(misfit))
                # Dullness alone can convict only where no other instrument saw the sky.
                alone = factor < 1 and len(shares) == 1
                outside = np.nansum(_overstep(share, plausible)[days_of(span)])
                if (alone or outside >= _NEEDED / 2) and _is_a_unit(case, name, span, factor):
                    span = widened(span, ~np.isnan(case.days[name]), ~np.isnan(share))
                    yield _finding(
                        case, name, span, factor, float(np.nanmedian(share[days_of(span)]))
                    )
                    share[days_of(span)] = np.nan


def _follows(values: Floats, top: Floats) -> bool:
    together = ((values - values.mean()) * (top - top.mean())).mean()
    return bool(together > _FOLLOWS_THE_SUN * values.std() * top.std())


def _is_a_unit(case: Case, name: str, span: Span, factor: float) -> bool:
    totals = case.days[name][days_of(span)]
    if max(factor, 1 / factor) < _LEAST_FACTOR or np.nanstd(totals) < 1e-3 * np.nanmean(totals):
        return False
    if is_pyranometer(name) and case.hourly and case.hourly.has(name):
        values, top = (part[days_of(span)] for part in (case.hourly[name], case.hourly.top))
        known = ~np.isnan(values)
        if known.sum() > 2 and not _follows(values[known], top[known]):  # a dead sensor's noise
            return False
    if name == "dhi" and factor > 1 and "ghi" in case.days:
        return bool(np.nansum(totals - 1.1 * case.days["ghi"][days_of(span)]) >= 0)  # or unshaded
    if factor > 1 or case.is_most_of(name, length(span)):
        return True
    if name in ("dni", "bhi"):
        return length(span) > _LONGEST_TRACKER_DAYS
    snow = case.snow_is_credible[days_of(span)].all() and factor > 1 / _SNOW_DIMS_AT_MOST
    return not snow or length(span) > _LONGEST_SNOW_DAYS


def _likely_units(case: Case, name: str, factor: float) -> list[tuple[str, float]]:
    """Units that would put the values right, with what each multiplies them by; the best first."""
    seconds, one = floats(case.evidence.step_s[name]), floats(1)
    corrections = {
        other: float(unit.in_base(one, seconds) / unit_of(name, declared).in_base(one, seconds))
        for _, declared in sorted(case.evidence.declared.get(name, ()))
        for other, unit in UNITS[quantity_of(name)].items()
        if other not in CONVERTED_UNITS and not (other.endswith("/day") and seconds <= 86_400)
    }
    fitting = [(other, by) for other, by in corrections.items() if 1 / _FITS < by * factor < _FITS]
    return sorted(fitting, key=lambda unit: abs(np.log(unit[1] * factor)))[:3]


def _finding(case: Case, name: str, span: Span, factor: float, share: float) -> Finding:
    units = _likely_units(case, name, factor)
    decade = 10.0 ** round(np.log10(factor))
    correction = (
        1 / decade
        if 1 / _FITS < factor / decade < _FITS
        else units[0][1]
        if units
        else float(f"{1 / factor:.2g}")
    )
    size = (
        f"{float(f'{max(factor, 1 / factor):.2g}'):,g} times too {'high' if factor > 1 else 'low'}"
    )
    guess = f"It would fit {wording.listed([unit for unit, _ in units], 'or')}. " if units else ""
    return Finding(
        "unit",
        (name,),
        *case.dates(span),
        "error",
        f"{named([name])} is about {size}, as from a wrong unit or multiplier. {guess}Correct its "
        "`unit`, or declare the factor if only these days are wrong.",
        "invalid",
        f"The median day has {share:.3g} times the "
        f"{'day length' if name == 'sunshine' else 'extraterrestrial radiation'}.",
        case.entry("scale", [name], span, factor=correction),
    )
