"""The days of a record, with the sun's course on each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, Times, ratio
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.physics import daily, sun

DAYS_PER_YEAR = 365.25


@dataclass(frozen=True)
class Calendar:
    """Every day of a run of whole months, in the station's standard time."""

    day: Times
    declination_deg: Floats
    normal_w_m2: Floats
    extraterrestrial_mj_m2: Floats
    day_length_h: Floats

    @classmethod
    def covering(
        cls,
        first_day: np.datetime64,
        last_day: np.datetime64,
        latitude_deg: float,
        utc_offset_s: int,
    ) -> "Calendar":
        first_month, last_month = np.array([first_day, last_day], "datetime64[M]")
        day = np.arange(first_month, last_month + 1, dtype="datetime64[D]")
        noon_utc = day + np.timedelta64(12 * 3600 - utc_offset_s, "s")
        declination_deg, _, normal_w_m2 = sun.ephemeris(noon_utc)
        return cls(
            day,
            declination_deg,
            normal_w_m2,
            daily.extraterrestrial_mj_m2(latitude_deg, declination_deg, normal_w_m2),
            daily.day_length_h(latitude_deg, declination_deg),
        )

    def __len__(self) -> int:
        return len(self.day)

    @cached_property
    def months(self) -> Times:
        return np.unique(self.day.astype("datetime64[M]"))

    @cached_property
    def month_index(self) -> Ints:
        """For each day, its month's place in `months`."""
        return (self.day.astype("datetime64[M]") - self.months[0]).astype(np.int64)

    @cached_property
    def days_in_month(self) -> Ints:
        return np.bincount(self.month_index)

    @cached_property
    def year(self) -> Ints:
        return self.months.astype(np.int64) // 12 + 1970

    @cached_property
    def month(self) -> Ints:
        return self.months.astype(np.int64) % 12 + 1

    def index_of(self, local_times: Times) -> Ints:
        # Integer division is ten times as fast as numpy's own conversion to days.
        seconds = local_times.astype("datetime64[s]", copy=False).view(np.int64)
        return seconds // SECONDS_PER_DAY - self.day[0].astype(np.int64)

    def sum_by_month(self, by_day: np.ndarray) -> Floats:
        return np.bincount(self.month_index, weights=by_day).astype(np.float64)

    def mean_by_month(self, by_day: Floats, days: Mask) -> Floats:
        """The mean over `days`; NaN for a month with none."""
        return ratio(self.sum_by_month(np.where(days, by_day, 0)), self.sum_by_month(days))

    def longest_run_by_month(self, by_day: np.ndarray) -> Ints:
        """The most consecutive True days within each month."""
        starts_month = np.diff(self.month_index, prepend=-1) > 0
        position = np.arange(len(self))
        last_break = np.maximum.accumulate(
            np.where(~by_day, position, np.where(starts_month, position - 1, -1))
        )
        return np.maximum.reduceat(position - last_break, np.flatnonzero(starts_month))
