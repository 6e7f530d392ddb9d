"""The design sentences and tables that the page and the command share."""

from collections.abc import Iterator

import pandas as pd

from heliocheck import wording
from heliocheck.arrays import Floats
from heliocheck.design.climate import FEWEST_PROVISIONAL_DAYS
from heliocheck.design.route import RECOMMENDED, ROUTES
from heliocheck.report.units import ShownUnit


def caveats(months: pd.DataFrame, notes: pd.DataFrame, validated: bool) -> Iterator[str]:
    """What the preferred route's numbers rest on."""
    own = months[months.preferred]
    methods, start = own.method.value_counts().index, ROUTES[own.route.iloc[0]][1]
    days = int(own.days_used.sum())
    basis = wording.count(days, "day") if days else "monthly means"
    start += f" ({basis})" * (own.route.iloc[0] != RECOMMENDED)
    named_methods = (
        f"methods {wording.listed(methods)}" if len(methods) > 1 else f"method {methods[0]}"
    )
    yield f"These results start from {start}, by the {named_methods}."
    if own.route.iloc[0] == "product":
        yield "The product is an estimate, and is used as it came, without adapting."
    yield from notes.statement
    if set(months.route) <= {"sunshine", "product", RECOMMENDED}:
        yield "There is no measured radiation to go with it, so nothing could be validated."
    elif not validated:
        yield "No measured plane checks them."
    if own.route.iloc[0] == "sunshine":
        yield "Yoshida's coefficients are Japan's; elsewhere totals can be off by over 10 %."

    def named(chosen: pd.Series) -> str:
        return wording.listed(map(wording.month_name, own.month[chosen]))

    if len(own) < 12:
        yield f"The data cover only {named(own.ghi.notna())}."
        yield "A season or year is left out unless all of its sunlit months are known."
    if own.provisional.any():
        yield f"Provisional: {named(own.provisional)}. " + (
            "No such month is whole and sound, and the interval allows for that."
            if own.route.iloc[0] == RECOMMENDED
            else "The quality checks passed no such month, so the valid days (at least "
            f"{FEWEST_PROVISIONAL_DAYS}) of suspect or excluded ones stand in."
        )
    if own.out_of_range.any():
        yield f"The method is used outside its stated range in {named(own.out_of_range)}."


def best_table(best: pd.DataFrame, unit: ShownUnit) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Period": best.period + best.provisional.map({True: " (provisional)", False: ""}),
            "Tilt (°)": best.tilt,
            "Azimuth (°)": best.azimuth,
            f"On the plane ({unit.daily})": best.mean_daily * unit.factor,
            "Gain over level (%)": 100 * (best.factor - 1),
        }
        | interval_columns(best.low, best.high, unit)
    )


def interval_columns(low: Floats, high: Floats, unit: ShownUnit) -> dict[str, Floats]:
    """The ends of the 90 % interval, on the routes that have one."""
    ends = {f"Low ({unit.daily})": low * unit.factor, f"High ({unit.daily})": high * unit.factor}
    return ends if pd.notna(low).any() else {}


def factor_table(factors: pd.DataFrame, months: pd.DataFrame, unit: ShownUnit) -> pd.DataFrame:
    """`factors` are the preferred route's, at one azimuth."""
    by_tilt = factors[factors.tilt.isin(range(15, 91, 15))].pivot_table("factor", "month", "tilt")
    own = months[months.preferred].set_index("month").loc[by_tilt.index]
    level = {
        "Month": own.index.map(wording.month_name),
        f"Global ({unit.daily})": own.ghi * unit.factor,
        "Diffuse share": own.dhi / own.ghi,
        "Albedo": own.albedo,
    }
    return pd.DataFrame(level).join(by_tilt.rename(columns="K at {:g}°".format))
