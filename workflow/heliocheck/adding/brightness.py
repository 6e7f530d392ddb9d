"""How bright a channel would be in each unit, beside what the sun can deliver."""

from dataclasses import dataclass, replace

import numpy as np

from heliocheck.arrays import Floats, Times
from heliocheck.channels import (
    PLANE_PREFIX,
    SECONDS_PER_DAY,
    STATE_CHANNELS,
    Quantity,
    family_of,
    quantity_of,
    unit_of,
)
from heliocheck.physics.sun import IntervalSun, interval_sun
from heliocheck.readers.reading import Reading
from heliocheck.settings.station import Station

_MAX_ROWS = 20_000
_LONG_RECORD_S = 20 * SECONDS_PER_DAY  # long enough to hold a bright day
# The brightest rows as a share of what the sun offers: rows up to a day long, and longer ones.
_BRIGHTEST = {
    "ghi": ((0.5, 1.1), (0.35, 0.82)),
    "dhi": ((0.2, 0.75), (0.12, 0.4)),
    "bhi": ((0.25, 0.85), (0.12, 0.7)),
    "dni": ((0.3, 0.9), (0.12, 0.7)),
    PLANE_PREFIX: ((0.1, 1.0), (0.05, 0.6)),
    "sunshine": ((0.55, 1.15), (0.25, 1.0)),
}
_RATIOS = ((0.1, 5.0), (0.1, 5.0))
_NEVER_ABOVE = 1.4
_CAN_STAY_AT_ZERO = ("bhi", "dni", "sunshine")


@dataclass(frozen=True)
class Sample:
    """Daytime rows of one channel, beside the most that the sun offers it in base units."""

    channel: str
    values: Floats
    seconds: Floats
    offered: Floats
    start: Times
    covered_s: float  # by all the rows with a value
    sunlit: Floats  # the share of each row
    only_sums: bool = False  # the values are the rises of a running total

    def over_daylight(self) -> "Sample | None":
        """The same if each value is a mean over the hours of daylight."""
        return (
            replace(self, values=self.values * self.sunlit)
            if self.step_s >= SECONDS_PER_DAY
            else None
        )

    @property
    def seasonal_spread(self) -> float:
        """How many times the brightest calendar month outdoes the dullest, beside the sun."""
        month = self.start.astype("datetime64[M]").astype(int) % 12
        shares = self.values / self.offered
        tops = [np.percentile(shares[month == one], 90) for one in np.unique(month)]
        return float(max(tops) / min(tops)) if min(tops) > 0 else 1.0

    def shares(self, unit: str) -> Floats:
        return unit_of(self.channel, unit).in_base(self.values, self.seconds) / self.offered

    def brightest(self, unit: str) -> float:
        return float(np.percentile(self.shares(unit), 97))

    @property
    def long_record(self) -> bool:
        return self.covered_s >= _LONG_RECORD_S

    @property
    def step_s(self) -> float:
        return float(np.median(self.seconds))

    @property
    def usual(self) -> tuple[float, float]:
        return _BRIGHTEST.get(family_of(self.channel), _RATIOS)[self.step_s > 1.1 * SECONDS_PER_DAY]

    def fits(self, unit: str) -> bool:
        return self.usual[0] <= self.brightest(unit) <= self.usual[1]

    def allows(self, unit: str) -> bool:
        """A stated unit is believed over a wider range than a guessed one."""
        dull = 0 if self.channel in _CAN_STAY_AT_ZERO else self.usual[0] / 25
        low = self.usual[0] / 2 if self.long_record else dull
        return low <= self.brightest(unit) <= max(_NEVER_ABOVE, self.usual[1])

    def evidence(self, unit: str) -> str:
        if quantity_of(self.channel) is Quantity.RATIO:
            return f"the highest values are about {self.brightest(unit):.2f}"
        whole = "the possible" if self.channel == "sunshine" else "the extraterrestrial"
        return f"the brightest rows reach {100 * self.brightest(unit):.0f} % of {whole}"


def can_stay_at_zero(channel: str) -> bool:
    return channel in (*_CAN_STAY_AT_ZERO, *STATE_CHANNELS, "sunshine_fraction")


def rows_with_sun(
    channels: list[str], readings: list[Reading], station: Station
) -> tuple[list[Floats], Times, Floats, IntervalSun]:
    """An even sample of the rows that have all these channels: values, starts, seconds, sun."""
    holding = [reading for reading in readings if set(channels) <= set(reading.columns)]
    every = sum(len(reading.line) for reading in holding) // _MAX_ROWS | 1
    while every > 1 and np.gcd(every, 30) > 1:  # so as to meet every time of day
        every += 2
    start = np.concatenate([reading.start[::every] for reading in holding])
    length = np.concatenate([reading.end[::every] for reading in holding]) - start
    values = [
        np.concatenate([r.columns[name].values[::every] for r in holding]) for name in channels
    ]
    half = np.minimum(length, np.timedelta64(SECONDS_PER_DAY, "s")) // 2
    middle = start + length // 2
    sun = interval_sun(middle - half, middle + half, station.latitude, station.longitude)
    return values, start, length / np.timedelta64(1, "s"), sun


def sample_of(channel: str, readings: list[Reading], station: Station) -> Sample | None:
    (values,), start, seconds, sun = rows_with_sun([channel], readings, station)
    if quantity_of(channel) is Quantity.RATIO:
        offered = np.ones_like(seconds)
    elif channel == "sunshine":
        offered = sun.sunlit_fraction
    elif family_of(channel) in ("dni", PLANE_PREFIX):
        offered = sun.normal_w_m2 * sun.sunlit_fraction
    else:
        offered = sun.horizontal_w_m2
    high_sun = sun.horizontal_w_m2 > np.where(seconds < SECONDS_PER_DAY, 150, 20)
    keep = high_sun & np.isfinite(values)
    if not can_stay_at_zero(channel):  # then a zero stands for no measurement
        keep &= values != 0
    if not keep.any():
        return None
    covered_s = sum(
        float((r.end - r.start)[np.isfinite(r.columns[channel].values)].sum().astype(float))
        for r in readings
        if channel in r.columns
    )
    return Sample(
        channel,
        values[keep],
        seconds[keep],
        offered[keep],
        start[keep],
        covered_s,
        sun.sunlit_fraction[keep],
    )
