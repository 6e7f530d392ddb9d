"""Write a fault into one station of a network, after its own screening, and look for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from heliocheck.network.checking import NetworkCheck
from heliocheck.network.estimating import neighbour_fits
from heliocheck.network.members import Member
from heliocheck.network.panel import Panel, part_of
from heliocheck.network.sites import Sites
from heliocheck.network.tables import BOTH

REACH_KM = 300
_DATED_MONTHS = 12
Month = str | np.datetime64


@dataclass(frozen=True)
class Kind:
    shape: str  # step, drift or apart
    channel: str
    factor: float

    def __str__(self) -> str:
        return f"{self.channel} {self.shape}, {100 * (self.factor - 1):+.0f} %"


def in_memory(member: Member) -> Member:
    records = member.load()
    return replace(member, load=lambda: records)


def scaled(
    member: Member,
    channel: str,
    factor: float,
    first: Month = "1000-01",
    last: Month = "3000-01",
    ramp: bool = False,
) -> Member:
    """Times `factor` from the month `first` to `last`; a ramp reaches it only in the last."""
    [record] = member.load()
    month, first, last = (np.asarray(own, "M8[M]") for own in (record.calendar.day, first, last))
    share = ((month >= first) & (month <= last)) * ((month - first) / (last - first) if ramp else 1)
    own = record.channels[channel]
    own = replace(own, value=own.value * (1 + share * (factor - 1)))
    changed = replace(record, channels=record.channels | {channel: own})
    return replace(member, load=lambda: [changed])


def checked(members: Sequence[Member]) -> NetworkCheck:
    return NetworkCheck(Panel.of(members), Sites([one.station for one in members], REACH_KM))


def _with(check: NetworkCheck, row: int, member: Member) -> NetworkCheck:
    members = list(check.panel.members)
    members[row] = member
    return checked(members)


def _warned(check: NetworkCheck) -> set[int]:
    return {one.row for own in check.faults for one in own if not one.departure.is_brief}


def trial(untouched: NetworkCheck, kind: Kind, random: np.random.Generator) -> dict[str, float]:
    """At a station without findings, for a fifth to two fifths of its record."""
    compared = untouched.levels[BOTH]
    longest = max(len(own.months) for own in compared.values())
    sound = [
        row
        for row, own in compared.items()
        if not untouched.faults[row] and len(own.months) >= longest / 2
    ]
    row = random.choice(sound)
    months = compared[row].months
    if kind.shape != "apart":
        length = round(len(months) * random.uniform(0.2, 0.4))
        months = months[random.integers(len(months) - length + 1) :][:length]
    first, last = untouched.panel.months[months[[0, -1]]]
    member = untouched.panel.members[row]
    faulty = scaled(member, kind.channel, kind.factor, first, last, ramp=kind.shape == "drift")
    check = _with(untouched, row, faulty)
    hits = [one for one in check.faults[row] if np.isin(one.departure.months, months).any()]
    taken = np.concatenate([one.departure.months for one in hits] or [[np.inf]])
    return {
        "found": bool(hits),
        "dated": max(abs(taken.min() - months[0]), abs(taken.max() - months[-1])) <= _DATED_MONTHS,
        "shape": any(one.departure.kind == kind.shape for one in hits),
        "named": bool(hits) and all(one.channels == (kind.channel,) for one in hits),
        "misnamed": any(kind.channel not in one.channels for one in hits),
        "others": len(_warned(check) - _warned(untouched) - {row}),
    }


def own_estimate_shift(untouched: NetworkCheck, row: int, factor: float) -> np.ndarray:
    """In percent, for each month, when the second half of the station's global is scaled."""
    months = untouched.panel.months[untouched.levels[BOTH][row].months]
    changed = scaled(untouched.panel.members[row], "ghi", factor, months[len(months) // 2])
    estimates = []
    for check in (untouched, _with(untouched, row, changed)):
        sites = Sites([one.station for one in check.panel.members], REACH_KM)
        fit = neighbour_fits(check.panel, sites, check.faulty_months())[row]
        estimates.append(fit.estimate(part_of(check.panel.sunshine, row)))
    shift = 100 * np.abs(estimates[1] / estimates[0] - 1)
    return shift[~np.isnan(shift)]
