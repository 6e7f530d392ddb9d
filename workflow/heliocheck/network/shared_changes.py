"""Changes that the whole network shares, which no comparison within it can show."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Ints
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.network.checking import NetworkCheck
from heliocheck.network.homogenisation import medians_by_row
from heliocheck.network.tables import BOTH
from heliocheck.quality.diagnosis.changepoints import Change, LevelSeries, Sizes
from heliocheck.quality.findings import Finding, first_and_last_day
from heliocheck.wording import higher_or_lower

_FEWEST_STATIONS, _FEWEST_MONTHS = 3, 24
_FEWEST_ON_A_SIDE = 3  # months
_SIZES = {
    BOTH: Sizes(0.05, 0.1, 0.05),
    "ghi": Sizes(0.1, 0.25, 0.1),
}  # alone, it follows the weather
_SHOWN, _MOST = 0.5, 2 / 3  # so much of the change must show at this share of the stations


@dataclass(frozen=True)
class SharedLevel:
    """The stations' median over some of the panel's months, as a logarithm about zero."""

    series: str
    months: Ints
    value: Floats
    level: Floats
    findings: list[Finding]


def shared_level(check: NetworkCheck) -> SharedLevel | None:
    series = BOTH if check.levels[BOTH] else "ghi"
    regional = check.solved[series].regional[list(check.levels[series])]
    months = np.flatnonzero((~np.isnan(regional)).sum(axis=0) >= _FEWEST_STATIONS)
    if len(months) < _FEWEST_MONTHS:
        return None
    value, of_year = medians_by_row(regional[:, months].T), months % 12
    day = check.panel.months[months].astype("datetime64[D]").astype(np.int64)
    level, changes, sizes = np.zeros(len(months)), list[Change](), _SIZES[series]
    for _ in range(2):  # the seasons and the changes each blur the other
        for month in np.unique(of_year):
            value[of_year == month] -= np.median((value - level)[of_year == month])
        changes = LevelSeries(day, value, np.ones(len(day))).changes(sizes)
        level = sum((one.size * one.shape(day) for one in changes), np.zeros(len(day)))
    level += np.median(value - level)
    measured = check.solved[series].testimony[:, months]
    findings = [
        finding
        for change in changes
        if abs(change.size) >= getattr(sizes, change.kind)
        and (finding := _finding(series, change, day, measured))
    ]
    zero = np.median(value)
    return SharedLevel(series, months, value - zero, level - zero, findings)


def _finding(series: str, change: Change, day: Ints, measured: Floats) -> Finding | None:
    """None unless most stations show it, each as it was measured."""
    sides = [measured[:, (day >= a) & (day <= b)] for a, b in (change.before, change.after)]
    can_tell = np.all([(~np.isnan(one)).sum(axis=1) >= _FEWEST_ON_A_SIDE for one in sides], axis=0)
    if can_tell.sum() < _FEWEST_STATIONS:
        return None
    before, after = (medians_by_row(side[can_tell]) for side in sides)
    shown = int(((after - before) * change.size >= _SHOWN * change.size**2).sum())
    if shown < _MOST * can_tell.sum():
        return None
    months = np.array([change.first_day, change.last_day], "datetime64[D]").astype("datetime64[M]")
    return Finding(
        NEIGHBOURS,
        ("sunshine", "ghi") if series == BOTH else ("ghi",),
        *first_and_last_day(months),
        "warning",
        f"Across the whole network, global radiation {change.verb} about "
        f"{higher_or_lower(change.size)}{' for the same sunshine' * (series == BOTH)}. A change in "
        "the air, or in the instruments or processing throughout, would do this.",
        evidence=f"It shows at {shown} of the {can_tell.sum()} stations that measured before and "
        "after, so none of them is blamed, and no month is left out for it.",
    )
