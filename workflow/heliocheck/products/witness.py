"""Steps and drifts of a measurement against a product. Either of the two may have moved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Ints
from heliocheck.channels import describe, plane_of
from heliocheck.methods.outcome import MethodResult
from heliocheck.quality.diagnosis.changepoints import Change, LevelSeries, Sizes
from heliocheck.quality.findings import Finding, Plot, first_and_last_day
from heliocheck.records.products import FINDING_KIND
from heliocheck.settings.station import Station

_FEWEST_MONTHS = 20  # with fewer, a change cannot be told from the seasons
_FEWEST_ON_A_SIDE = 3
_DARK = 0.15  # of the mean month; a darker one's ratio is mostly noise
# A product's direct and diffuse follow its aerosols, and so wander twice as far as its global.
_SIZES, _SIZES_OF_PARTS = Sizes(0.04, 0.1, 0.04), Sizes(0.1, 0.2, 0.1)
_PARTS = ("dni", "dhi")
_SAME_CHANGE_DAYS = 190
_SHOWN = 0.5  # of a change, for another product to show it too


@dataclass(frozen=True)
class _Witness:
    """The logarithm of measured over product in each scored month, less its seasonal cycle."""

    product: str
    day: Ints  # each month's first
    value: Floats
    changes: list[Change]

    def size_of(self, change: Change) -> float | None:
        sides = [
            self.value[(self.day >= first) & (self.day <= last)]
            for first, last in (change.before, change.after)
        ]
        if min(map(len, sides)) < min(_FEWEST_ON_A_SIDE, 1 + np.ptp(change.after) // 30):
            return None
        return float(np.median(sides[1]) - np.median(sides[0]))


def changes_against_products(
    station: Station, compared: Mapping[str, Mapping[str, MethodResult]]
) -> Iterator[Finding]:
    """`compared` is by channel and product. A change that several of them show is told once."""
    for channel in (name for name in compared if name in ("ghi", *_PARTS) or plane_of(name)):
        sizes = _SIZES_OF_PARTS if channel in _PARTS else _SIZES
        witnesses = [
            witness
            for product, outcome in compared[channel].items()
            if (witness := _witness(product, outcome, sizes))
        ]
        told: list[Change] = []
        # The steadiest product dates a change best.
        for witness in sorted(witnesses, key=lambda one: np.median(np.abs(np.diff(one.value)))):
            for change in witness.changes:
                if not any(_are_one(change, other) for other in told):
                    told.append(change)
                    yield _finding(station, channel, change, witness, witnesses)


def _witness(product: str, outcome: MethodResult, sizes: Sizes) -> _Witness | None:
    paired, months = outcome.paired, outcome.record.calendar.months
    if paired is None or not paired.scored.any():
        return None
    least = np.minimum(paired.measured, paired.estimated)
    used = paired.scored & (least > _DARK * paired.measured[paired.scored].mean())
    if used.sum() < _FEWEST_MONTHS:
        return None
    day = months[used].astype("datetime64[D]").astype(np.int64)
    raw = np.log(paired.measured[used] / paired.estimated[used])
    angle = np.outer(months[used].astype(np.int64) * np.pi / 6, (1, 2))
    seasons = np.hstack([np.cos(angle), np.sin(angle)])
    shapes = [(day - day[0]) / np.ptp(day)]
    for _ in range(2):  # the seasons and the changes each blur the other
        fitted = np.linalg.lstsq(np.column_stack([seasons, np.ones(len(day)), *shapes]), raw)[0]
        value = raw - seasons @ fitted[: seasons.shape[1]]
        changes = LevelSeries(day, value, np.ones(len(day))).changes(sizes)
        shapes = [change.shape(day) for change in changes]
    large = [change for change in changes if abs(change.size) >= getattr(sizes, change.kind)]
    return _Witness(product, day, value, large)


def _are_one(change: Change, other: Change) -> bool:
    gap = max(change.first_day, other.first_day) - min(change.last_day, other.last_day)
    return change.size * other.size > 0 and gap <= _SAME_CHANGE_DAYS


def _finding(
    station: Station, channel: str, change: Change, first: _Witness, witnesses: list[_Witness]
) -> Finding:
    sizes = {one.product: size for one in witnesses if (size := one.size_of(change)) is not None}
    shown = {first.product} | {n for n, size in sizes.items() if size / change.size >= _SHOWN}
    showing = [one.product for one in witnesses if one.product in shown]
    others = [name for name in sizes if name not in shown]
    days = first_and_last_day(
        np.array([change.first_day, change.last_day], "datetime64[D]").astype("datetime64[M]")
    )
    logged = station.has_logged_change((channel,), days[0])
    evidence = (
        f"{wording.count(len(first.day), 'month')} were compared with {first.product}, with the "
        "seasonal cycle of their ratio taken out."
    )
    if len(sizes) > 1:
        each = wording.listed(
            f"{100 * np.expm1(size):+z.0f} % against {name}" for name, size in sizes.items()
        )
        evidence += f" Between the same periods it changes by {each}."
    return Finding(
        FINDING_KIND,
        (channel,),
        *days,
        "info" if logged else "warning",
        f"Measured {describe(channel)} {change.verb} about "
        f"{wording.higher_or_lower(change.size)} against {wording.listed(showing)}. "
        + ("The logbook has a change of instrument then." if logged else _which(showing, others)),
        evidence=f"{evidence} No month is left out for it.",
        plot=_plot([one for one in witnesses if one.product in (*showing, *others)]),
    )


def _which(showing: list[str], others: list[str]) -> str:
    either = "Either the instrument or the product changed"
    if others:
        return f"{either}; it does not show against {wording.listed(others, 'or')}."
    if len(showing) > 1:
        return (
            "That points to the instrument, unless these products share the satellite or the "
            "inputs that changed."
        )
    return f"{either}, and two series cannot tell which."


def _plot(witnesses: list[_Witness]) -> Plot:
    day = np.unique(np.concatenate([one.day for one in witnesses]))
    curves = {}
    for one in witnesses:
        curves[one.product] = np.full(len(day), np.nan)
        centred = one.value - np.median(one.value)
        curves[one.product][np.searchsorted(day, one.day)] = 100 * np.expm1(centred)
    middle = (day + 14).astype("datetime64[D]")
    return Plot(middle, curves, "Measured against\nproduct (%)", points=tuple(curves))
