"""Days that no weather makes, though they are within the physically possible limits."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from heliocheck import wording
from heliocheck.arrays import ratio, runs
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.quality.diagnosis.case import Case, days_of, length
from heliocheck.quality.diagnosis.episodes import episodes
from heliocheck.quality.diagnosis.sky import LEAST_TOP_MJ_M2
from heliocheck.quality.findings import Finding
from heliocheck.wording import percent

_CLEARER_A_KM = 0.02
# Over ice or on a peak the limit is the site's own: its bright days' clearness and this margin.
_BRIGHT_QUANTILE, _BEYOND_BRIGHT = 0.9, 0.15

_STEADY_DAYS = 7
_STEADY_RANGE = 0.04  # of the sunshine fraction: rounding, and formulas of the day's length
_SUNNY = 0.5
# The clearness index of changing weather: its range, and the median departure from its median.
# A desert's sensor that drops out has the first and not the second.
_WEATHER_RANGE, _WEATHER_SCATTER = 0.3, 0.03


def too_bright_days(case: Case) -> Iterator[Finding]:
    top, limits = case.calendar.extraterrestrial_mj_m2, case.evidence.quality.limits
    clearness = np.where(top > LEAST_TOP_MJ_M2, case.clearness_index, np.nan)
    if np.isnan(clearness).all():
        return
    # A change of level has been taken out by now, which must make no day too bright.
    clearness = np.minimum(clearness, ratio(case.evidence.days["ghi"].value, top))
    limit = max(
        limits.rare_daily_clearness + _CLEARER_A_KM * (case.evidence.station.elevation or 0) / 1000,
        float(np.nanquantile(clearness, _BRIGHT_QUANTILE)) + _BEYOND_BRIGHT,
    )
    twilight_mj_m2 = limits.twilight_w_m2 * SECONDS_PER_DAY / 1e6
    for span in episodes(clearness * top > limit * top + twilight_mj_m2):
        yield Finding(
            "rare",
            ("ghi",),
            *case.dates(span),
            "warning",
            "Global horizontal is more than the clearest sky lets through. Cause unknown.",
            "invalid",
            f"It is {percent(clearness[days_of(span)].max())} of the extraterrestrial total, where "
            f"{percent(limit)} is the most that is plausible here.",
            case.entry("exclude", ["ghi"], span),
        )


def steady_sunshine(case: Case) -> Iterator[Finding]:
    """The check `day-length` needs no global, but takes two weeks of daily rows to be sure."""
    fraction = np.where(case.period_days == 1, case.sunshine_fraction, np.nan)
    windows = sliding_window_view(fraction, _STEADY_DAYS)
    begins = (np.ptp(windows, axis=1) < _STEADY_RANGE) & (windows[:, 0] > _SUNNY)
    for span in runs(np.convolve(begins, np.ones(_STEADY_DAYS)) > 0):
        clearness = case.clearness_index[days_of(span)]
        clearness = clearness[~np.isnan(clearness)]
        if len(clearness) < _STEADY_DAYS or np.ptp(clearness) < _WEATHER_RANGE:
            continue
        if np.median(np.abs(clearness - np.median(clearness))) > _WEATHER_SCATTER:
            yield Finding(
                "day-length",
                ("sunshine",),
                *case.dates(span),
                "error",
                "Sunshine duration follows the length of the day and not the weather, as the "
                "possible sunshine does.",
                "invalid",
                f"For {wording.count(length(span), 'day')} it stays near "
                f"{percent(np.median(fraction[days_of(span)]))} of the day's length, while global "
                f"ranges from {percent(clearness.min())} to {percent(clearness.max())} of the "
                "extraterrestrial.",
                case.entry("exclude", ["sunshine"], span),
            )
