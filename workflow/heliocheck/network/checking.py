"""Compare each station's sensors with its neighbours', and tell which one is off."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, any_in_row
from heliocheck.network.departures import LASTING_MONTHS, Departure, Floors, departures, spread_of
from heliocheck.network.homogenisation import Homogenisation, StationLevel
from heliocheck.network.members import MonthlyMeans
from heliocheck.network.nearness import neighbours_of
from heliocheck.network.panel import Panel, lit, part_of
from heliocheck.network.relation import Relation
from heliocheck.network.sites import Sites
from heliocheck.network.tables import BOTH
from heliocheck.records.record import Status

# Global for the same sunshine is nearly free of weather and climate; each alone is not.
_FLOORS = {BOTH: Floors(0.05, 0.08), "ghi": Floors(0.06, 0.2), "sunshine": Floors(0.06, 0.2)}
_LEAST_CLEARNESS = 0.01
_TELLING_LOG_ODDS = 3.0
_LEAST_WEATHER = 0.01  # by which two places differ over years, however many are averaged


@dataclass(frozen=True)
class Fault:
    row: int
    series: str  # in which it shows: `ghi`, `sunshine`, or BOTH for the one against the other
    departure: Departure
    channels: tuple[str, ...]  # the instrument; both if the data do not tell
    alone: dict[str, float]  # by how much each channel departs by itself, in the logarithm
    pairs: tuple[int, int] | None  # how many neighbours show the change, of how many


class NetworkCheck:
    """Three series of logarithms are homogenised. Sunshine enters as the clearness it implies."""

    def __init__(self, panel: Panel, sites: Sites) -> None:
        self.panel = panel
        fitted = panel.measured(panel.both) & lit(panel.both)
        self.relation = Relation.fitted(part_of(panel.both, fitted))
        implied = self.relation.clearness
        self.solved: dict[str, Homogenisation] = {}
        for name, means, values in (
            (BOTH, panel.both, _log(panel.both) - np.log(implied(panel.both))),
            ("ghi", panel.ghi, _log(panel.ghi)),
            ("sunshine", panel.sunshine, np.log(implied(panel.sunshine))),
        ):
            # A suspect month is checked, but does not testify.
            checked = np.where(panel.measured(means, Status.SUSPECT) & lit(means), values, np.nan)
            trusted = panel.measured(means) & lit(means)
            able = any_in_row(trusted)
            near = [neighbours_of(row, panel, sites, able) for row in range(len(able))]
            self.solved[name] = Homogenisation(checked, trusted, panel.months, near)
        self.levels = {name: solved.stations for name, solved in self.solved.items()}
        self.spread = {name: spread_of(levels) for name, levels in self.levels.items()}
        self.faults = [list(self._faults(row)) for row in range(len(panel.members))]

    def tolerance_percent(self, row: int) -> float | None:
        """The least change that counts, in the best series that the station has."""
        series = next((name for name, levels in self.levels.items() if row in levels), None)
        return 100 * _FLOORS[series].change_within(self.spread[series]) if series else None

    def faulty_months(self) -> Mask:
        faulty = np.zeros(self.panel.both.status.shape, dtype=bool)
        for fault in chain.from_iterable(self.faults):
            months = fault.departure.months
            faulty[fault.row, months[0] : months[-1] + 1] = True
        return faulty

    def _departures(self, row: int, series: str) -> list[Departure]:
        own = self.levels[series].get(row)
        return departures(own, self.spread[series], _FLOORS[series]) if own else []

    def _faults(self, row: int) -> Iterator[Fault]:
        told = np.zeros(len(self.panel.months), dtype=bool)
        for departure in self._departures(row, BOTH):
            told[departure.months] = True
            yield self._fault(row, BOTH, departure, self._instrument(row, departure))
        alone = {name: self._departures(row, name) for name in ("ghi", "sunshine")}
        for departure in alone["ghi"]:
            together = any(_is_same(departure, other) for other in alone["sunshine"])
            if together and told[departure.months].mean() < 0.5:
                told[departure.months] = True
                # Both may measure truly, at a site that has changed.
                yield self._fault(
                    row, "ghi", replace(departure, is_wrong=False), ("sunshine", "ghi")
                )
        # One channel alone is the weaker test, so it judges only where the two together cannot.
        if both := self.levels[BOTH].get(row):
            told[both.months] = True
        for name, found in alone.items():
            for departure in found:
                if told[departure.months].mean() < 0.5:
                    yield self._fault(row, name, departure, (name,))

    def _fault(self, row: int, series: str, found: Departure, channels: tuple[str, ...]) -> Fault:
        alone = {
            name: _contrast(own, found, self.spread[name])[0]
            for name in ("ghi", "sunshine")
            if (own := self.levels[name].get(row))
        }
        pairs = None
        if len(found.sound_months):
            difference = self.levels[series][row].difference
            size = np.median(difference[found.months]) - np.median(difference[found.sound_months])
            pairs = self.solved[series].pairs_showing(row, found.sound_months, found.months, size)
        return Fault(row, series, found, channels, alone, pairs)

    def _instrument(self, row: int, departure: Departure) -> tuple[str, ...]:
        """The sound one keeps to its neighbours. Both share the weather, and so the noise."""
        if all(row in self.levels[name] for name in ("ghi", "sunshine")):
            (ghi, error), (sunshine, _) = (
                _contrast(self.levels[name][row], departure, self.spread[name])
                for name in ("ghi", "sunshine")
            )
            log_odds = (ghi**2 - sunshine**2) / (2 * error**2)
            larger, smaller = sorted((abs(ghi), abs(sunshine)), reverse=True)
            if abs(log_odds) >= _TELLING_LOG_ODDS and larger >= 2 * smaller:
                return ("ghi",) if log_odds > 0 else ("sunshine",)
        return ("sunshine", "ghi")


def _is_same(one: Departure, other: Departure) -> bool:
    """A lasting change that both show. A short or constant one is the site's weather or climate."""
    lasting_change = one.kind != "apart" and len(one.months) >= LASTING_MONTHS
    shared = np.isin(one.months, other.months).mean() >= 0.5
    return bool(lasting_change and shared and one.size * other.size > 0)


def _log(means: MonthlyMeans) -> Floats:
    return np.log(np.maximum(means.clearness, _LEAST_CLEARNESS))


def _contrast(own: StationLevel, departure: Departure, spread: float) -> tuple[float, float]:
    """The departure's months against its sound ones, or the neighbours; with the standard error."""

    def known(months: Ints) -> Ints:
        return months[~np.isnan(own.difference[months])]

    inside, outside = known(departure.months), known(departure.sound_months)
    if not len(inside):
        return np.nan, np.nan
    size, error = float(np.median(own.difference[inside])), own.standard_error(inside)
    if not len(outside):
        return size, float(np.hypot(error, max(spread, _LEAST_WEATHER)))
    error = float(np.linalg.norm([error, own.standard_error(outside), _LEAST_WEATHER]))
    return size - float(np.median(own.difference[outside])), error
