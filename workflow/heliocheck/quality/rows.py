"""Rows at their native step, one per interval, with the sun that shone on each."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, Times, floats, ratio
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.physics.sun import IntervalSun, instant_sun, interval_sun
from heliocheck.records.calendar import Calendar
from heliocheck.settings.station import Plane, Station
from heliocheck.store.observations import StoredRows
from heliocheck.transposition.surface import Surface

# Two files agree when they differ by no more than this share: the same data, rounded differently.
SAME_VALUE_TOLERANCE = 0.005
_INSTANT_S = 120  # the middle of a row this short stands for all of it

Arrays = TypeVar("Arrays", "Rows", IntervalSun)


@dataclass(frozen=True)
class Rows:
    """Values are in base units (channels.Quantity); NaN is missing or rejected."""

    step_s: int
    start: Times
    seconds: Ints
    day: Ints  # index in the calendar; the first day of a longer row
    days: Ints  # how many days a row covers; 1 for any shorter row
    sun: IntervalSun | None  # for rows shorter than a day
    sunlit_fraction: Floats
    normal_w_m2: Floats
    horizontal_w_m2: Floats
    values: dict[str, Floats]
    days_lacking: dict[str, Ints] = field(default_factory=dict)  # as in StoredRows
    _facing: dict[Plane, Floats] = field(default_factory=dict, init=False)
    _scale: dict[Plane | None, Floats] = field(default_factory=dict, init=False)

    def take(self, chosen: Ints) -> "Rows":
        sun = _part_of(self.sun, chosen) if self.sun else None
        values = {name: column[chosen] for name, column in self.values.items()}
        lacking = {name: column[chosen] for name, column in self.days_lacking.items()}
        return replace(_part_of(self, chosen), sun=sun, values=values, days_lacking=lacking)

    @cached_property
    def cos_zenith(self) -> Floats:
        """0 with the sun down. For a day or longer, the mean over its daylight."""
        if self.sun:
            return np.maximum(self.sun.cos_zenith, 0)
        return ratio(self.horizontal_w_m2, self.normal_w_m2 * self.sunlit_fraction, 0.0)

    def facing(self, plane: Plane) -> Floats:
        """The cosine of the sun's incidence, 0 behind the plane; for rows shorter than a day."""
        assert self.sun
        if plane not in self._facing:
            sun = self.sun
            cosine = Surface.of(plane).cos_incidence_of(sun)
            # Refraction keeps a wall lit for some minutes after the geometric sunset.
            self._facing[plane] = floats(cosine * (sun.cos_zenith > -0.02))
        return self._facing[plane]

    def bsrn_scale(self, plane: Plane | None = None) -> Floats:
        """S · μ^1.2, of which BSRN's limits are multiples. A plane may be better lit."""
        if plane not in self._scale:
            cosine = np.maximum(self.cos_zenith, self.facing(plane)) if plane else self.cos_zenith
            power = np.power(cosine, 1.2, out=np.zeros(len(cosine)), where=cosine > 0)
            self._scale[plane] = self.normal_w_m2 * power
        return self._scale[plane]


def _part_of(whole: Arrays, chosen: Ints) -> Arrays:
    parts = {part.name: getattr(whole, part.name) for part in fields(whole)}
    arrays: dict[str, Any] = {
        name: part[chosen] for name, part in parts.items() if isinstance(part, np.ndarray)
    }
    return replace(whole, **arrays)


@dataclass(frozen=True)
class Overlaps:
    """How stored rows map onto intervals. The masks run over the stored rows."""

    interval: Ints | slice
    repeated: dict[str, Mask]  # equal to the value that counts
    overruled: dict[str, Mask]  # different from it


def merge(stored: StoredRows, station: Station, calendar: Calendar) -> tuple[Rows, Overlaps]:
    """One value per interval and channel. Of several usable ones, the last that was read wins."""
    in_order = (np.diff(stored.start) > np.timedelta64(0)).all()
    if in_order:
        start, seconds, interval = stored.start, stored.seconds, np.arange(len(stored.start))
    else:
        start, first, interval = np.unique(stored.start, return_index=True, return_inverse=True)
        seconds = stored.seconds[first]
    overlaps = Overlaps(slice(None) if in_order else interval, {}, {})
    values, days_lacking = {}, dict(stored.days_lacking)
    for channel, read in stored.values.items():
        usable = np.where(stored.unusable[channel], np.nan, read)
        if in_order:
            values[channel] = usable
            continue
        present = np.flatnonzero(~np.isnan(usable))
        winner = np.full(len(start), -1)
        np.maximum.at(winner, interval[present], present)
        values[channel] = np.where(winner >= 0, usable[winner], np.nan)
        if channel in days_lacking:
            days_lacking[channel] = days_lacking[channel][winner]
        lost = ~np.isnan(usable) & (winner[interval] != np.arange(len(read)))
        same = np.isclose(usable, values[channel][interval], rtol=SAME_VALUE_TOLERANCE)
        overlaps.repeated[channel], overlaps.overruled[channel] = lost & same, lost & ~same
    rows = _with_sun(stored.step_s, start, seconds, values, station, calendar)
    return replace(rows, days_lacking=days_lacking), overlaps


def _with_sun(
    step_s: int,
    start: Times,
    seconds: Ints,
    values: dict[str, Floats],
    station: Station,
    calendar: Calendar,
) -> Rows:
    day = calendar.index_of(
        start + (station.utc_offset_s + np.minimum(seconds, SECONDS_PER_DAY) // 2)
    )
    days = np.maximum(np.rint(seconds / SECONDS_PER_DAY), 1).astype(np.int64)
    if step_s < SECONDS_PER_DAY:
        if step_s <= _INSTANT_S:
            sun = instant_sun(start + seconds // 2, station.latitude, station.longitude)
        else:
            sun = interval_sun(start, start + seconds, station.latitude, station.longitude)
        sunlight = (sun.sunlit_fraction, sun.normal_w_m2, sun.horizontal_w_m2)
        return Rows(step_s, start, seconds, day, days, sun, *sunlight, values)

    def mean(by_day: Floats) -> Floats:
        total = np.concatenate([[0.0], np.cumsum(by_day)])
        return (total[np.clip(day + days, 0, len(calendar))] - total[np.maximum(day, 0)]) / days

    sunlight = (
        mean(calendar.day_length_h / 24),
        mean(calendar.normal_w_m2),
        mean(calendar.extraterrestrial_mj_m2 * 1e6 / SECONDS_PER_DAY),
    )
    return Rows(step_s, start, seconds, day, days, None, *sunlight, values)
