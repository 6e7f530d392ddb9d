"""The figure that shows a finding, unless its detector has a better one."""

import numpy as np

from heliocheck.arrays import ratio
from heliocheck.channels import describe
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.findings import MOST_POINTS, Finding, Plot

_HOURLY_UP_TO_DAYS = 8


def days_around(case: Case, finding: Finding) -> Plot | None:
    """The finding's channels beside global, with some days before and after."""
    inside = np.flatnonzero(finding.covers(case.calendar.day))
    names = [name for name in dict.fromkeys([*finding.channels, "ghi"]) if name in case.days]
    if not len(inside) or not names:
        return None
    sky = case.hourly
    if sky and sky.has(*names) and len(inside) <= _HOURLY_UP_TO_DAYS:
        days = slice(max(inside[0] - 1, 0), inside[-1] + 2)
        times = case.calendar.day[days, None] + np.timedelta64(30, "m") * np.arange(1, 48, 2)
        curves = {describe(name): sky[name][days].ravel() for name in names}
        return Plot(times.ravel(), curves | {"extraterrestrial": sky.top[days].ravel()}, "W/m²")
    margin = max(len(inside) // 3, 10)
    days = slice(
        max(inside[0] - margin, 0), inside[-1] + margin + 1, len(inside) // MOST_POINTS + 1
    )
    ceilings = {"sunshine": case.calendar.day_length_h}
    curves = {
        describe(name): ratio(
            case.days[name], ceilings.get(name, case.calendar.extraterrestrial_mj_m2)
        )[days]
        for name in names
    }
    unit = "extraterrestrial or day length" if "sunshine" in names else "extraterrestrial"
    noon = case.calendar.day[days] + np.timedelta64(12, "h")
    return Plot(noon, curves, f"Day's total ÷\n{unit}", points=tuple(curves))
