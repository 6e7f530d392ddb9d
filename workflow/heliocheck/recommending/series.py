"""Monthly values with their 90 % intervals, and the choice among several such series."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, Mask
from heliocheck.records.calendar import Calendar

# The origins of a value.
MEASURED = "measured"
DERIVED = "derived"  # worked out from other measured channels
LOCAL = "local"
PRODUCT = "product"
NEIGHBOURS = "neighbours"
PUBLISHED = "published"

Z_90 = 1.645  # standard deviations in the half width of a 90 % interval
_LAST = 1e6  # a cost above that of any sound month


@dataclass(frozen=True)
class MonthlySeries:
    """MJ/m² a day in each month of a calendar; NaN where there is none."""

    value: Floats
    below: Floats  # to the interval's lower end
    above: Floats
    origin: np.ndarray
    method: np.ndarray
    provisional: Mask  # made of too few days, or of values that a finding doubts

    @classmethod
    def of(
        cls,
        value: Floats,
        half_width: Floats,
        origin: ArrayLike,
        method: ArrayLike,
        provisional: Mask | bool = False,
    ) -> "MonthlySeries":
        def each(given: ArrayLike, kind: type) -> np.ndarray:
            return np.broadcast_to(np.asarray(given, kind), value.shape)

        value = np.where(np.isnan(half_width), np.nan, value)
        words = each(origin, object), each(method, object)
        return cls(value, half_width, half_width, *words, each(provisional, bool))

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.value)

    @property
    def is_observed(self) -> Mask:
        """The months that are measured, or derived from measurements without any model."""
        return self.known & np.isin(self.origin, (MEASURED, DERIVED))

    def only(self, months: Mask) -> "MonthlySeries":
        return replace(self, value=np.where(months, self.value, np.nan))

    def in_doubt(self, share: Floats) -> "MonthlySeries":
        """Provisional, and wider by `share` of the value, in the months where that is not NaN."""
        half_width = self.below + np.nan_to_num(share) * self.value
        provisional = self.provisional | ~np.isnan(share)
        return replace(self, below=half_width, above=half_width, provisional=provisional)

    def standing_for_the_climate(self, calendar: Calendar) -> Mask:
        """The sound months; provisional ones only for a month of the year that has no other."""
        sound = self.known & ~self.provisional
        return np.asarray(sound | (self.known & ~np.isin(calendar.month, calendar.month[sound])))


def first_of(*candidates: MonthlySeries) -> MonthlySeries:
    """In each month the first that is sound, or else the one with the narrowest interval."""
    costs = [np.where(own.provisional, _LAST + own.below, n) for n, own in enumerate(candidates)]
    return _cheapest(candidates, costs)


def first_known(*candidates: MonthlySeries) -> MonthlySeries:
    """In each month the first that has a value, sound or not."""
    return _cheapest(candidates, [np.full(len(one.value), n) for n, one in enumerate(candidates)])


def chosen_where(months: Mask, chosen: MonthlySeries, other: MonthlySeries) -> MonthlySeries:
    """`chosen` in these months, and `other` in the rest."""
    return first_known(chosen.only(months), other)


def narrowest_of(*candidates: MonthlySeries) -> MonthlySeries:
    return _cheapest(candidates, [own.below + _LAST * own.provisional for own in candidates])


def _cheapest(candidates: Sequence[MonthlySeries], costs: list[Floats]) -> MonthlySeries:
    chosen = np.where([own.known for own in candidates], costs, np.inf).argmin(axis=0)
    columns = ([getattr(own, field.name) for own in candidates] for field in fields(MonthlySeries))
    return MonthlySeries(*(np.array(rows)[chosen, np.arange(len(chosen))] for rows in columns))
