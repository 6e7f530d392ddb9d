"""Run a chain of monthly steps."""

from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck import arrays
from heliocheck.arrays import Floats, Mask, floats
from heliocheck.methods import ground
from heliocheck.methods.chain import Chain
from heliocheck.methods.inputs import Periods
from heliocheck.methods.step import Stage, Step
from heliocheck.records.calendar import Calendar
from heliocheck.records.record import Record
from heliocheck.settings.station import Plane, Station

_LEVEL = Plane(tilt=0, azimuth=180)


def months_of(station: Station, record: Record, days: Mask, inputs: list[str]) -> Periods:
    """Each month's means over `days`. Only the channels in `inputs` are shown to the steps."""
    calendar = record.calendar

    def by_day(name: str) -> Floats:
        return record.channels[name].value if name in inputs else np.full(len(days), np.nan)

    mean = partial(calendar.mean_by_month, days=days)
    return replace(
        blank_months(station.latitude, calendar, days),
        elevation_m=station.elevation,
        albedo=ground.mean_albedo(ground.daily_albedo(station, record), by_day("ghi"), mean),
        sunshine_h=mean(by_day("sunshine")),
        cloud=mean(by_day("cloud")),
        snow_index=np.nan_to_num(ground.snow_index(record)),
        ghi=mean(by_day("ghi")),
        dhi=mean(by_day("dhi")),
    )


def days_of(station: Station, record: Record, inputs: list[str]) -> Periods:
    """Each day as a period of its own, with its month's snow index and mid-month sun."""
    calendar = record.calendar
    months = months_of(station, record, np.ones(len(calendar), dtype=bool), [])
    month = calendar.month_index
    unknown = np.full(len(calendar), np.nan)
    given = {name: record.channels[name].value for name in inputs}
    return replace(
        months,
        month=months.month[month],
        day_of_year=arrays.day_of_year(calendar.day)[:, None],
        declination_deg=calendar.declination_deg[:, None],
        day_weight=np.ones((len(calendar), 1)),
        mid_month_declination_deg=months.mid_month_declination_deg[month],
        extraterrestrial=calendar.extraterrestrial_mj_m2,
        day_length_h=calendar.day_length_h,
        albedo=months.albedo[month],
        sunshine_h=given.get("sunshine", unknown),
        cloud=given.get("cloud", unknown),
        snow_index=months.snow_index[month],
        ghi=unknown,
        dhi=unknown,
    )


def blank_months(latitude_deg: float, calendar: Calendar, days: Mask) -> Periods:
    """The sun's course over `days` of each month, with nothing measured and no snow."""
    first_day = np.cumsum(calendar.days_in_month) - calendar.days_in_month
    in_month = np.arange(31) < calendar.days_in_month[:, None]
    day = np.where(in_month, first_day[:, None] + np.arange(31), 0)
    unknown = np.full(len(first_day), np.nan)
    return Periods(
        latitude_deg=latitude_deg,
        elevation_m=None,
        month=calendar.month,
        day_of_year=arrays.day_of_year(calendar.day)[day],
        declination_deg=calendar.declination_deg[day],
        day_weight=floats(days[day] & in_month),
        mid_month_declination_deg=calendar.declination_deg[first_day + 14],
        extraterrestrial=calendar.mean_by_month(calendar.extraterrestrial_mj_m2, days),
        day_length_h=calendar.mean_by_month(calendar.day_length_h, days),
        albedo=unknown,
        sunshine_h=unknown,
        cloud=unknown,
        snow_index=np.zeros(len(first_day)),
        ghi=unknown,
        dhi=unknown,
    )


def run(
    chain: Chain, periods: Periods, plane: Plane | None = None, target: str | None = None
) -> tuple[Floats, Mask]:
    """What the chain's last step estimates, and where a step was outside its stated range.

    A split estimates diffuse, unless `target` is bhi.
    """
    periods, outside = on_horizontal(chain, periods)
    last = chain.steps[-1]
    if last.stage is Stage.GLOBAL:
        return periods.ghi, outside
    if last.stage is Stage.SPLIT:
        return periods.ghi - periods.dhi if target == "bhi" else periods.dhi, outside
    result = last.function(periods, plane or _LEVEL, **last.coefficients)
    return result if last.whole_model else result * periods.ghi, outside | _outside(last, periods)


def on_horizontal(chain: Chain, periods: Periods) -> tuple[Periods, Mask]:
    """`periods` with the global and diffuse that the steps before the tilt estimate."""
    dark = periods.extraterrestrial == 0
    outside = np.zeros(len(dark), dtype=bool)
    for step in (step for step in chain.steps if step.stage < Stage.TILT):
        outside |= _outside(step, periods)
        share = np.clip(step.function(periods, **step.coefficients), 0, 1)
        if step.stage is Stage.GLOBAL:
            periods = replace(periods, ghi=np.where(dark, 0, share) * periods.extraterrestrial)
        else:
            periods = replace(periods, dhi=np.where(dark, 1, share) * periods.ghi)
    return periods, outside


def _outside(step: Step, periods: Periods) -> Mask:
    within = step.within_range(periods) if step.within_range else np.True_
    return ~within & (periods.extraterrestrial > 0)
