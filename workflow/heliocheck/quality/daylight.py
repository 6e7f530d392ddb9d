"""By how much each day's measured light comes after the sun's.

The middle of a day's light is its phase on the 24-hour circle. The light is flattened first, so
that dawn and dusk decide the middle, and clouds and hills hardly do.
"""

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, ratio

DAY_MIN = 1440
LEAST_NIGHT_H = 3  # with less, a day has no dawn and dusk to go by
_LOPSIDED = 0.1  # the mean of rows' places on the unit circle, if they lack over two hours of it
_HALF_LIT = 0.05  # light of this share of the day's mean counts half


def minutes_late(
    day: Ints, clock_h: Floats, measured: Floats, expected: Floats, has_night: Mask
) -> Floats:
    """For each day, the minutes from the middle of the expected light to that of the measured.

    The first four arrays have a value for each row. `day` counts from 0 and never falls, and
    `has_night` has a value for each day. Only the shapes of the two curves matter.
    """
    turning = np.exp(2j * np.pi * clock_h / 24)
    first_rows = np.flatnonzero(np.diff(day, prepend=-1))

    # Where a file leaves out its nights, the dimmest row is daylight and no offset of the sensor.
    goes_round = np.abs(np.add.reduceat(turning, first_rows)) < _LOPSIDED * np.bincount(day)

    def middle(light: Floats) -> np.ndarray:
        above_night = light - np.where(goes_round, np.minimum.reduceat(light, first_rows), 0)[day]
        mean = (np.bincount(day, above_night) / np.bincount(day))[day]
        flattened = ratio(above_night, above_night + _HALF_LIT * mean)
        return np.add.reduceat(np.where(has_night[day], flattened, light) * turning, first_rows)

    return np.angle(middle(measured) * np.conj(middle(expected))) / (2 * np.pi) * DAY_MIN
