"""What a month of cloudless days would give."""

import numpy as np

from heliocheck.arrays import Floats, Ints, ratio
from heliocheck.methods.inputs import Periods
from heliocheck.methods.step import Stage, Step
from heliocheck.physics import clear_day, monthly_tilt
from heliocheck.settings.station import Plane


def _clear_day(periods: Periods, plane: Plane) -> Floats:
    def mean(tilt_deg: float) -> Floats:
        year = clear_day.daily_mj_m2(
            periods.latitude_deg, np.arange(1, 367), tilt_deg, plane.azimuth, albedo=0.0
        )
        weight = periods.day_weight
        return ratio((year[periods.day_of_year - 1] * weight).sum(axis=1), weight.sum(axis=1))

    # The ground is added afterwards, so that one year's days serve every period's albedo.
    return mean(plane.tilt) + mean(0.0) * monthly_tilt.ground_factor(plane.tilt, periods.albedo)


def irradiance_on_the_21st_w_m2(
    latitude_deg: float, month: Ints, solar_hour: Floats, plane: Plane, albedo: Floats
) -> Floats:
    """A cloudless sky's irradiance on the plane, on the days that the paper tabulates."""
    day, hour_angle_deg = clear_day.TABULATED_DAYS[month - 1], 15 * (solar_hour - 12)
    return clear_day.irradiance_w_m2(
        latitude_deg, day, hour_angle_deg, plane.tilt, plane.azimuth, albedo
    )


def total_on_the_21st_mj_m2(latitude_deg: float, month: int, plane: Plane, albedo: float) -> float:
    """The sum of `irradiance_on_the_21st_w_m2` over that day."""
    day = clear_day.TABULATED_DAYS[month - 1]
    return float(clear_day.daily_mj_m2(latitude_deg, day, plane.tilt, plane.azimuth, albedo))


STEPS = (
    Step(
        "clear-day",
        Stage.TILT,
        _clear_day,
        "Cloudless days, from latitude and date alone: neither real weather nor an upper limit",
        "Radosavljević and Đorđević, Eqs. 14 to 23 and Table 1",
        whole_model=True,
    ),
)
