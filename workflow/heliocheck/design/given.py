"""Routes from a latitude and twelve monthly values, with no station."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, ratio
from heliocheck.design.recommended import recommended_routes
from heliocheck.design.route import ROUTES, KleinRoute, Route, by_preference
from heliocheck.errors import HeliocheckError
from heliocheck.evidence.track_records import shipped_evidence
from heliocheck.methods import monthly
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import mean_day_sky
from heliocheck.methods.typical_year import chain_named, typical_calendar, typical_months
from heliocheck.recommending.candidates import OtherStages
from heliocheck.recommending.recommend import Recommendation
from heliocheck.records.record import Channel, Record
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.wording import month_name, percent

# Refraction and twilight give a little more than geometry allows, which shows near the polar night.
_TWILIGHT_MJ_M2 = 0.2
_REFRACTION_H = 0.5
# No climate is this dull all year, so the values must be in a larger unit than stated.
_LOWEST_YEARLY_CLEARNESS = 0.2


def given_routes(latitude_deg: float, albedo: Floats, given: Mapping[str, Floats]) -> list[Route]:
    """`given` maps command-line options to twelve values: MJ/m² or hours a day, or ratios.

    NaN is a month that is not known.
    """
    months = _checked_months(replace(typical_months(latitude_deg), albedo=albedo), given)
    routes = []
    never, no_days = np.zeros(12, dtype=bool), np.full(12, np.nan)
    for name in ("map", "global", "sunshine"):
        found, outside = monthly.on_horizontal(chain_named(ROUTES[name][0]), months)
        ghi = np.where(np.isnan(found.dhi), np.nan, found.ghi)
        if name == "sunshine" and np.isnan(months.sunshine_h).all():
            continue  # the polar night would give it months of its own
        found, methods = replace(found, ghi=ghi), [ROUTES[name][0]] * 12
        routes.append(
            KleinRoute(name, methods, found, mean_day_sky(found), no_days, never, outside)
        )
    papers = by_preference([route for route in routes if route.known.any()])
    return [*recommended_routes(_as_a_station(months)), *papers] if papers else []


def _as_a_station(months: Periods) -> Recommendation:
    """One that has measured these long-term means."""
    station = Station.model_construct(
        latitude=months.latitude_deg,
        longitude=0,
        utc_offset=0,
        albedo=tuple(months.albedo),
        sources=(),
    )
    calendar = typical_calendar(months.latitude_deg)
    month = calendar.month_index
    rows = np.searchsorted(month, month), calendar.days_in_month[month]
    given = {"sunshine": months.sunshine_h, "ghi": months.ghi, "dhi": months.dhi}
    channels = {name: Channel.plain(calendar, own[month], *rows) for name, own in given.items()}
    record = Record(True, calendar, channels, pd.DataFrame())
    return Recommendation(station, Config(), [record], [], OtherStages(), shipped_evidence())


def _checked_months(months: Periods, given: Mapping[str, Floats]) -> Periods:
    for one, other in (("ghi", "clearness"), ("sunshine", "sunshine-fraction"), ("bhi", "dhi")):
        if one in given and other in given:
            raise HeliocheckError(f"--{one} and --{other} say the same thing. Give one of them.")
    unknown = np.full(12, np.nan)
    ghi = given.get("ghi", given.get("clearness", unknown) * months.extraterrestrial)
    sunshine_h = given.get("sunshine-fraction", unknown) * months.day_length_h
    check_unit = "Give means per day, and check --unit and the sign of --lat."
    ceilings: dict[str, tuple[Floats | float, str, str]] = {
        "ghi": (
            months.extraterrestrial + _TWILIGHT_MJ_M2,
            "what reaches the top of the air",
            check_unit,
        ),
        "clearness": (1, "1", "Give fractions, not percent."),
        "sunshine-fraction": (1, "1", "Give fractions, not percent."),
        "sunshine": (
            months.day_length_h + _REFRACTION_H,
            "the length of the day",
            "Give hours per day, and check the sign of --lat.",
        ),
        "bhi": (ghi, "global", "Give direct radiation on the horizontal, not facing the sun."),
        "dhi": (ghi, "global", "Check that the two are not swapped."),
    }
    for option, values in given.items():
        ceiling, what, remedy = ceilings[option]
        if (above := np.flatnonzero(values > ceiling)).size:
            month = month_name(above[0] + 1)
            raise HeliocheckError(f"--{option}: the value for {month} is above {what}. {remedy}")
        if option in ("bhi", "dhi") and np.isnan(ghi).all():
            raise HeliocheckError(f"--{option} needs global as well. Add --ghi or --clearness.")
    clearness = ratio(np.nansum(ghi), months.extraterrestrial[~np.isnan(ghi)].sum())
    if "ghi" in given and not np.isnan(ghi).any() and clearness < _LOWEST_YEARLY_CLEARNESS:
        raise HeliocheckError(
            f"--ghi: the year has only {percent(float(clearness))} of what reaches the top of the "
            "air, and no climate is so dull. If the values are in kWh/m², add --unit kWh/m2."
        )
    return replace(
        months,
        ghi=ghi,
        dhi=given.get("dhi", ghi - given.get("bhi", unknown)),
        sunshine_h=given.get("sunshine", sunshine_h),
    )
