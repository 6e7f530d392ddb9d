"""How far a file's daylight lies from the sun's, under one reading of its stamps.

The measure is the one that screening uses. The sun's light is taken on the very same rows, so
absent rows and coarse steps cancel.
"""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Ints
from heliocheck.channels import PLANE_PREFIX, SECONDS_PER_DAY
from heliocheck.physics.sun import interval_sun
from heliocheck.quality.daylight import DAY_MIN, LEAST_NIGHT_H, minutes_late
from heliocheck.readers.rows import FileRows
from heliocheck.readers.times.stamps import NO_OFFSET
from heliocheck.readers.times.zones import to_utc
from heliocheck.records.course import course
from heliocheck.settings.station import Station

_MAX_ROWS = 100_000
_MAX_DAYS = 400
_FLATTENING = 0.1  # in looking for whole days, light of this share of a bright hour counts half
_LONGEST_DAY_S = (24 - LEAST_NIGHT_H) * 3600
_LONGEST_STEP_S = 3 * 3600
_START_IN_STEPS = {"end": -1.0, "start": 0.0, "instant": -0.5}
_PREFERRED = ("ghi", "dhi", "bhi", "dni", "sunshine")


@dataclass(frozen=True)
class Timing:
    late_min: float  # the data's noon after the sun's, on the median day
    misfit_min: float  # the same without its sign, averaged over the calendar months


@dataclass(frozen=True)
class Daylight:
    """Sample days of one channel, on the file's own clock."""

    channel: str
    wall_s: Ints
    offset_min: Ints
    step_s: Ints
    values: Floats
    day: Ints  # numbered from 0

    @property
    def days(self) -> int:
        return int(self.day.max()) + 1

    def timing(self, station: Station, zone: str, label: str) -> Timing:
        utc_s = to_utc(self.wall_s, zone, station)[0]
        utc_s = np.where(self.offset_min == NO_OFFSET, utc_s, self.wall_s - 60 * self.offset_min)
        start = (utc_s + np.rint(_START_IN_STEPS[label] * self.step_s).astype(np.int64)).astype(
            "datetime64[s]"
        )
        sun = interval_sun(start, start + self.step_s, station.latitude, station.longitude)
        names = ("horizontal_w_m2", "normal_w_m2", "zenith_deg", "azimuth_deg", "sunlit_fraction")
        expected = course(self.channel, station, {name: getattr(sun, name) for name in names})
        has_night = np.bincount(self.day, sun.sunlit_fraction * self.step_s) <= _LONGEST_DAY_S
        clock_h = self.wall_s % SECONDS_PER_DAY / 3600
        late_min = minutes_late(self.day, clock_h, np.maximum(self.values, 0), expected, has_night)
        late_min = np.where(np.bincount(self.day, expected) > 0, late_min, DAY_MIN / 2)
        first_rows = np.unique(self.day, return_index=True)[1]
        month = (
            self.wall_s[first_rows].astype("datetime64[s]").astype("datetime64[M]").astype(int) % 12
        )
        months, days = np.unique(month, return_counts=True)
        by_month = np.abs([np.median(late_min[month == number]) for number in months])
        return Timing(float(np.median(late_min)), float(np.average(by_month, weights=days)))


def daylight_of(files: list[FileRows], steps_s: list[Ints]) -> Daylight | None:
    """From the channel that shows dawn and dusk best. None if no day has both."""
    present = {channel for rows in files for channel in rows.columns}
    planes = sorted(channel for channel in present if channel.startswith(PLANE_PREFIX))
    for channel in (*filter(present.__contains__, _PREFERRED), *planes):
        parts = [
            _fine_rows(rows, step_s, channel)
            for rows, step_s in zip(files, steps_s, strict=True)
            if channel in rows.columns
        ]
        wall_s, offset_min, step_s, values = map(np.concatenate, zip(*parts, strict=True))
        if (values > 0).any() and (days := _whole_days(wall_s, step_s, values)) is not None:
            rows, day = days
            return Daylight(
                channel, wall_s[rows], offset_min[rows], step_s[rows], values[rows], day
            )
    return None


def _fine_rows(rows: FileRows, step_s: Ints, channel: str) -> tuple[Ints, Ints, Ints, Floats]:
    values = rows.columns[channel].values
    keep = np.isfinite(values) & (step_s <= _LONGEST_STEP_S)
    if len(keep) > 10 * _MAX_ROWS:  # three days in a row leave at least two whole
        keep &= rows.wall_s // (3 * SECONDS_PER_DAY) % (len(keep) // (5 * _MAX_ROWS)) == 0
    offsets = np.broadcast_to(NO_OFFSET if rows.offset_min is None else rows.offset_min, keep.shape)
    return rows.wall_s[keep], offsets[keep].astype(np.int64), step_s[keep], values[keep]


def _whole_days(wall_s: Ints, step_s: Ints, values: Floats) -> tuple[Ints, Ints] | None:
    """The rows of days that are lit, and covered from dim morning to dim evening."""
    light = _flattened(values)
    noon_s = np.angle((_turning(wall_s) * light).sum()) / (2 * np.pi) * SECONDS_PER_DAY
    order = np.argsort(wall_s, kind="stable")
    day = ((wall_s[order] - noon_s + SECONDS_PER_DAY / 2) // SECONDS_PER_DAY).astype(np.int64)
    whole = []
    for rows in np.split(order, np.flatnonzero(np.diff(day)) + 1):
        lit = np.flatnonzero(light[rows] > 0.3)
        if len(lit) < 3 or light[rows].max() < 0.6:
            continue
        daytime = rows[max(lit[0] - 1, 0) : lit[-1] + 2]
        span_s = np.ptp(wall_s[daytime]) + step_s[daytime[0]]
        dim_ends = max(light[rows[0]], light[rows[-1]]) < 0.6 or span_s > 22 * 3600
        if dim_ends and step_s[daytime].sum() >= 0.9 * span_s:
            whole.append(rows)
    if not whole:
        return None
    wanted = min(len(whole), _MAX_DAYS, max(_MAX_ROWS // max(map(len, whole)), 1))
    chosen = [whole[index] for index in np.linspace(0, len(whole) - 1, wanted).astype(int)]
    return np.concatenate(chosen), np.repeat(np.arange(wanted), list(map(len, chosen)))


def _turning(wall_s: Ints) -> np.ndarray:
    return np.exp(2j * np.pi * (wall_s % SECONDS_PER_DAY) / SECONDS_PER_DAY)


def _flattened(light: Floats) -> Floats:
    light = np.maximum(light, 0)
    bright = np.percentile(light[light > 0], 95) if light.any() else 1.0
    return light / (light + _FLATTENING * bright)
