"""Runs that no weather makes: a frozen logger, zeros for missing values, the day's length."""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.quality.checks.base import CheckContext, CheckResult, is_pyranometer, radiation
from heliocheck.quality.rows import Rows

_STUCK_ROWS = 4
_STUCK_DIFFUSE_ROWS = 7  # a clear sky's diffuse is flat about noon
# Coarsely rounded readings repeat by chance in dull weather, so dim ones must repeat for longer.
_DIM_W_M2 = 60.0
_DIM_STUCK_S = 6 * 3600
# A smooth curve rounds to a plateau, and leaves it by a few units of the last digit.
_ONE_DIGIT, _GENTLE_DIGITS = 1.5, 3.5
_GENTLE_SHARE = 0.1
_CHANCE_RUNS = 0.01  # expected in the rows at hand, above which a run of days is no evidence
_AROUND_ROWS = 15
_CODE_W_M2 = 2000.0  # beyond this a repeated value is a code, and impossible
# Extraterrestrial irradiance under which the darkest cloud could round to zero: a sun 10° up,
# or a day of 3 MJ/m².
_DAYLIGHT_W_M2 = 235.0
_DAYLIGHT_DAILY_W_M2 = 35.0
_LIT_GHI_W_M2 = 30.0
_STORM_W_M2 = 20.0
_LONGEST_DARKNESS_S = 6 * 3600
# Zeros that lead into light this dim cannot be far wrong, while leaving out their dull days would
# raise the month's mean.
_GLOOMY_CLEARNESS, _SUN_IS_UP_W_M2 = 0.1, 100.0
_ZERO_DAILY_W_M2 = 0.1
_SUNNY_CLEARNESS = 0.45  # a row this bright may have had sunshine
# No recorder responds to a sun on the horizon, so even a desert stays further short on average.
_SHORT_OF_DAY_LENGTH_H = 0.1
_DAY_LENGTHS_DIFFER_H = 0.4  # from one formula to another
_WHOLE_DAYS_IN_A_ROW = 14
_POLAR_H = (3.0, 23.0)  # outside these lengths, none or all of the possible sunshine is ordinary


def _long_runs(member: Mask, rows: Rows, counted: Mask | Floats, least_s: float) -> Ints:
    """Begin and end of the runs of `member` that last `least_s`, with rows weighed by `counted`."""
    edges = np.flatnonzero(np.diff(member, prepend=False, append=False))
    if not len(edges):
        return edges.reshape(-1, 2)
    seconds = np.add.reduceat(np.append(rows.seconds * counted, 0), edges)[::2]
    return edges.reshape(-1, 2)[seconds >= least_s]


def _dead(channel: str, zero: Mask, lit: Mask, rows: Rows, site: CheckContext) -> Mask:
    """Long runs of zeros, except real darkness: that fades in and out, and is over in hours."""
    values = rows.values[channel]
    bounds = _long_runs(zero & (rows.sunlit_fraction > 0), rows, lit, site.limits.zero_minutes * 60)
    beside = np.clip(bounds - np.array([1, 0]), 0, len(values) - 1)
    light, top = values[beside], rows.horizontal_w_m2[beside]
    brief = np.diff(bounds)[:, 0] * rows.step_s <= _LONGEST_DARKNESS_S
    dim = (light > site.limits.zero_w_m2) & (light < _STORM_W_M2)
    dark = dim.all(axis=1)
    if channel == "ghi":  # a wall or a shaded sensor is dim under any sky
        gloomy = (light > 0) & (light < _GLOOMY_CLEARNESS * top) & (top > _SUN_IS_UP_W_M2)
        # Under rain the day may break hours late, or end hours early.
        dark |= gloomy.any(axis=1) & (gloomy | dim | (top == 0)).all(axis=1)
    return _filled(bounds[~(dark & brief)], len(values))


def _filled(bounds: Ints, size: int) -> Mask:
    mask = np.zeros(size, dtype=bool)
    for begin, end in bounds.tolist():
        mask[begin:end] = True
    return mask


def _is_plateau(runs: Ints, values: Floats, lit: Mask) -> Mask:
    """Whether rounding explains each run. A frozen logger jumps when it wakes."""
    steps = np.abs(np.diff(values))[lit[1:] & lit[:-1]]
    digit = steps[steps > 0].min(initial=np.inf)
    level = values[runs[:, :1]]
    around = values[np.clip(runs - np.array([1, 0]), 0, len(values) - 1)]
    jump = np.abs(around - level)
    most = np.clip(_GENTLE_SHARE * level, _ONE_DIGIT * digit, _GENTLE_DIGITS * digit)
    gentle = (jump > 0) & (jump <= most) & np.isfinite(digit)
    unseen = runs == np.array([0, len(values)])  # it may go on beyond the rows at hand
    return np.asarray((gentle | unseen).all(axis=1) & gentle.any(axis=1))


def _is_chance(runs: Ints, repeats: Mask, lit: Mask) -> Mask:
    """Whether each run is to be expected, given how often the rows around it repeat."""
    others = lit & ~_filled(runs, len(lit))
    around = [slice(max(begin - _AROUND_ROWS, 0), end + _AROUND_ROWS) for begin, end in runs]
    share = np.array(
        [(repeats & others)[near].sum() / max(others[near].sum(), 1) for near in around]
    )
    return np.asarray(lit.sum() * share ** (np.diff(runs)[:, 0] - 1) > _CHANCE_RUNS)


def stuck(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    limits = site.limits
    if rows.step_s > SECONDS_PER_DAY:
        return
    tested = radiation(rows)
    if not rows.sun and "sunshine" in rows.values:
        tested["sunshine"] = rows.values["sunshine"]
    sunlit = rows.horizontal_w_m2 > (0 if rows.sun else _DAYLIGHT_DAILY_W_M2)
    for channel, values in tested.items():
        least_rows = _STUCK_DIFFUSE_ROWS if channel == "dhi" else _STUCK_ROWS
        least_s = max(limits.stuck_minutes * 60, least_rows * rows.step_s)
        # A pyrheliometer rests on its offset for as long as there is cloud.
        zero = limits.zero_w_m2 if is_pyranometer(channel) else _DIM_W_M2
        lit = sunlit & (values > (zero if rows.sun else 0)) & (values < _CODE_W_M2)
        repeats = np.append(lit[:-1] & (values[1:] == values[:-1]), False)
        edges = np.flatnonzero(np.diff(repeats, prepend=False)).reshape(-1, 2) + np.array([0, 1])
        if rows.sun:
            needed_s = np.where(
                values[edges[:, 0]] < _DIM_W_M2, max(_DIM_STUCK_S, least_s), least_s
            )
        else:
            needed_s = np.asarray(
                limits.stuck_days * SECONDS_PER_DAY * (1 + (channel == "sunshine"))
            )
        runs = edges[(edges[:, 1] - edges[:, 0]) * rows.step_s >= needed_s]
        if len(runs):
            innocent = _is_plateau(runs, values, lit)
            runs = runs[~(innocent if rows.sun else innocent | _is_chance(runs, repeats, lit))]
        yield CheckResult((channel,), lit, _filled(runs, len(values)))


def _logger_down(zero: dict[str, Mask], daylight: Mask, rows: Rows, site: CheckContext) -> Mask:
    """Where every channel reads zero, and more than dull weather and a weak sensor is to blame.

    That takes a second pyranometer, bright rows next to the zeros, or more than one whole day.
    """
    if "ghi" not in zero:
        return np.zeros_like(daylight)
    ghi = rows.values["ghi"]
    dead = _dead("ghi", zero["ghi"], daylight, rows, site)
    silent = (own | np.isnan(rows.values[name]) for name, own in zero.items())
    all_zero = np.logical_and.reduce([*silent, ghi <= 0])
    if not dead.any() or sum(map(is_pyranometer, zero)) > 1:
        return np.asarray(dead & all_zero)
    day = rows.day - rows.day.min()
    # Nights between whole days of zeros join them into one run.
    all_day = (np.bincount(day, dead) > 0) & (np.bincount(day, daylight & (ghi > 0)) == 0)
    bounds = _long_runs(dead | all_day[day], rows, dead, 0)
    beside = np.clip(bounds - np.array([1, 0]), 0, len(ghi) - 1)
    sunny = daylight[beside] & (ghi[beside] > _SUNNY_CLEARNESS * rows.horizontal_w_m2[beside])
    days = np.diff(bounds)[:, 0] * rows.step_s / SECONDS_PER_DAY
    shown = (sunny.any(axis=1) & bool(rows.sun)) | (days >= 2)
    recording = np.append(0, np.cumsum(dead & ~all_zero))
    return (
        _filled(bounds[shown & (np.diff(recording[bounds])[:, 0] == 0)], len(ghi)) & dead & all_zero
    )


def zeros(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    limits = site.limits
    highest = limits.zero_w_m2 if rows.sun else _ZERO_DAILY_W_M2
    daylight = rows.horizontal_w_m2 > (_DAYLIGHT_W_M2 if rows.sun else _DAYLIGHT_DAILY_W_M2)
    sunlit = rows.sunlit_fraction > 0
    zero = {
        name: (values <= highest) & (values >= (limits.lowest_offset_w_m2 if rows.sun else 0))
        for name, values in radiation(rows).items()
    }
    if "sunshine" in rows.values:
        zero["sunshine"] = rows.values["sunshine"] == 0
    all_dead = _logger_down(zero, daylight, rows, site)
    for channel, reads_zero in zero.items():
        if not is_pyranometer(channel):
            # Cloud gives a true zero, so only the rest of the station or sheer length can tell.
            sunless = _long_runs(reads_zero, rows, rows.sunlit_fraction, limits.sunless_h * 3600)
            dead = _filled(sunless, len(sunlit))
            yield CheckResult((channel,), sunlit, dead | (all_dead & reads_zero))
            continue
        lit = daylight
        if rows.sun and channel != "ghi" and "ghi" in zero:
            ghi = rows.values["ghi"]
            untold = np.isnan(ghi) | _dead("ghi", zero["ghi"], daylight, rows, site)
            lit = (ghi > _LIT_GHI_W_M2) | (daylight & untold)
        dead = _dead(channel, reads_zero, lit, rows, site)
        yield CheckResult((channel,), lit | dead, dead)
    if "albedo" in rows.values:  # no ground is black, and at night there is nothing to reflect
        yield CheckResult(("albedo",), np.ones_like(sunlit), rows.values["albedo"] == 0)


def day_length(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    if rows.sun or "sunshine" not in rows.values:
        return
    possible_h = rows.sunlit_fraction * 24
    tested = (possible_h > _POLAR_H[0]) & (possible_h < _POLAR_H[1])
    short_h = possible_h - rows.values["sunshine"] * 24
    whole = tested & (short_h < _DAY_LENGTHS_DIFFER_H)
    runs = _long_runs(whole, rows, whole, _WHOLE_DAYS_IN_A_ROW * SECONDS_PER_DAY)
    as_long = [short_h[begin:end].mean() < _SHORT_OF_DAY_LENGTH_H for begin, end in runs]
    yield CheckResult(("sunshine",), tested, _filled(runs[np.array(as_long, bool)], len(whole)))
