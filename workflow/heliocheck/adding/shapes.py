"""What a column's values look like over the day and the year, whatever it is called."""

from collections.abc import Callable
from typing import Any

import numpy as np

from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.running_totals import rises_of
from heliocheck.arrays import Floats, Ints
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.physics.sun import interval_sun
from heliocheck.settings.station import Station

RADIATION, SUNSHINE, DAY_LENGTH = "radiation", "sunshine", "the day's length"
EITHER = "sunshine or radiation"  # months, or a season without sunless days, do not show which
_FEWEST_VALUES = 12
_PER_HOUR = (1, 10, 60, 3600)  # h, 0.1h, min and s
_DARK = 0.05  # of the brightest hour's mean


class Shapes:
    def __init__(self, excerpt: Excerpt, station: Station) -> None:
        self._excerpt = excerpt
        self._wall_s, self._first = np.unique(excerpt.rows.wall_s, return_index=True)
        steps = np.diff(self._wall_s)
        self._step_s = float(np.median(steps)) if steps.size else SECONDS_PER_DAY
        noon = (self._wall_s + int(self._step_s // 2)).astype("datetime64[s]")
        noon = noon.astype("datetime64[D]").astype("datetime64[s]")
        days, which = np.unique(noon, return_inverse=True)
        sun = interval_sun(days, days + SECONDS_PER_DAY, station.latitude, 0.0)
        self._extraterrestrial, self._sunlit = (
            sun.horizontal_w_m2[which],
            sun.sunlit_fraction[which],
        )
        self._month = noon.astype("datetime64[M]").astype(np.int64) % 12

    def of(self, index: int) -> str | None:
        values = self._values(index)
        known = np.isfinite(values)
        if known.sum() < _FEWEST_VALUES or len(np.unique(values[known])) < 3:
            return None
        low, high = _percentiles(values[known], 2, 98)
        if low < -_DARK * high:
            return None
        if self._step_s < 0.9 * SECONDS_PER_DAY:
            return self._over_the_day(values[known], self._wall_s[known], self._sunlit[known])
        lit = known & (self._extraterrestrial > 30)
        return self._over_the_year(values, lit) if lit.sum() >= _FEWEST_VALUES else None

    def ignores_the_night(self, index: int) -> bool:
        """Whether whole days of rows, with nights in them, show no hour that is much the darker."""
        values = self._values(index)
        used = np.isfinite(values) & (self._sunlit < 0.8)
        if self._step_s > 3600 or used.sum() * self._step_s < 2 * SECONDS_PER_DAY:
            return False
        curve = _mean_day(values[used], self._wall_s[used], np.median)
        return len(curve) == 24 and bool(curve.min() > 0.5 * curve.max() > 0)

    def is_flat(self, index: int) -> bool:
        """Whether the column never changes, or at least not from day to night."""
        values = self._excerpt.numbers[index]
        constant = self._excerpt.whole and len(np.unique(values[np.isfinite(values)])) == 1
        return constant or self.ignores_the_night(index)

    def _values(self, index: int) -> Floats:
        """In order of time; of a running total, its rises."""
        values = self._excerpt.numbers[index][self._first]
        rises = rises_of(values)
        return values if rises is None else rises

    def _over_the_day(self, values: Floats, wall_s: Ints, sunlit: Floats) -> str | None:
        """The clock's zone is not known yet, so only the curve counts, and not its hour."""
        if sunlit.min() < 0.9:  # the midnight sun hides the night
            values, wall_s = values[sunlit < 0.9], wall_s[sunlit < 0.9]
        curve = _mean_day(values, wall_s, np.mean)
        if len(curve) < 4 or curve.max() <= 0:
            return None
        dark_h = (curve < _DARK * curve.max()).mean() * 24
        whole_days = len(curve) * max(self._step_s, 3600) >= 0.9 * SECONDS_PER_DAY
        one_hump = np.abs(np.diff(curve, append=curve[0])).sum() < 3 * np.ptp(curve)
        # With no nights, the peak must lie within the day. The zenith angle's is at an end.
        ends = curve[[0, -1]]
        dim_ends = ends.min() <= 0.35 * curve.max() and ends.max() < 0.9 * curve.max()
        if not one_hump or not (dark_h >= 2 if whole_days else dim_ends):
            return None
        # Sunshine cannot exceed its row, and often fills it.
        top = np.percentile(values, 99.5)
        fills = any(abs(top / (self._step_s / 3600 * size) - 1) < 0.05 for size in _PER_HOUR)
        return SUNSHINE if fills and (values >= 0.98 * top).mean() > 0.015 else RADIATION

    def _over_the_year(self, values: Floats, lit: np.ndarray) -> str | None:
        values, month = values[lit], self._month[lit]
        possible_h = self._sunlit[lit] * self._step_s / 3600
        daily = self._step_s < 2 * SECONDS_PER_DAY
        low, high, top = _percentiles(values / possible_h, 10, 90, 99)
        if any(low > 0.98 * size and high < 1.15 * size for size in _PER_HOUR):
            return DAY_LENGTH
        share = values / self._extraterrestrial[lit]
        if not daily:
            return (
                EITHER
                if _follows(values, month, self._extraterrestrial[lit], np.mean, 0.25)
                else None
            )
        within_day = any(0.7 < top / size < 1.03 for size in _PER_HOUR)
        # No pyranometer reads next to nothing on as many days as a sunshine recorder does.
        sunless = (values < 0.02 * _percentiles(values, 90)[0]).mean() > 0.01
        if within_day and sunless and _has_ceiling(values / possible_h, 70):
            return SUNSHINE if _follows(values, month, possible_h, np.max, 0.25) else None
        if sunless or not _has_ceiling(share, 50):
            return None
        follows = _follows(values, month, self._extraterrestrial[lit], np.max, 0.2)
        if not follows or np.median(np.abs(np.diff(share))) <= 0.02 * np.median(share):
            return None
        return EITHER if within_day else RADIATION


def _mean_day(values: Floats, wall_s: Ints, summary: Callable[[Floats], Any]) -> Floats:
    """A value for each hour that has rows, beginning after the longest stretch that has none."""
    hour = wall_s % SECONDS_PER_DAY // 3600
    hours = np.flatnonzero(np.bincount(hour))
    if not hours.size:
        return values[:0]
    hours = np.roll(hours, -np.diff(hours, prepend=hours[-1] - 24).argmax())
    return np.array([summary(values[hour == one]) for one in hours])


def _percentiles(values: Floats, *percents: float) -> Floats:
    """As np.percentile, whose overhead would be most of the work in a wide table."""
    places = np.array(percents) / 100 * (len(values) - 1)
    return np.interp(places, np.arange(len(values)), np.sort(values))


def _has_ceiling(share: Floats, from_percentile: float) -> bool:
    """Clear days crowd under a limit, where wind and rain have a long tail."""
    low, high, top = _percentiles(share, from_percentile, 90, 99)
    return bool(top < 1.5 * high and top - high < 1.2 * (high - low) + 0.05 * high)


def _follows(
    values: Floats, month: Ints, sun: Floats, summary: Callable[[Floats], Any], most: float
) -> bool:
    """Whether the months keep in step with the sun, and do not lag it as warmth does."""
    months = np.unique(month)
    own, offered = (np.array([summary(x[month == one]) for one in months]) for x in (values, sun))

    def misfit(expected: Floats) -> float:
        return float(np.std(own / expected) / max(np.mean(own / expected), 1e-9))

    if len(months) < 12 or np.ptp(offered) < 0.3 * offered.max():
        return misfit(offered) < most
    return misfit(offered) < min(most, misfit(np.roll(offered, 1)), misfit(np.ones(12)))
