"""Find steps, excursions and drifts in a noisy series of logarithms.

Medians of about ten days are segmented by optimal partitioning (Jackson et al. 2005), so that
outliers do no harm. A level that returns is an excursion. The rest is fitted with steps and a ramp.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from heliocheck.arrays import Floats, Ints, floats, robust_deviation
from heliocheck.partitioning import optimal_partition
from heliocheck.quality.diagnosis.steps_and_ramp import Blocks, LevelModel, best_model, ramp

_BLOCK_DAYS, _MOST_IN_A_BLOCK = 10, 5
_FEWEST_BLOCKS, _MOST_BLOCKS = 8, 700
_LEAST_NOISE = 0.012  # a pyranometer's own change with temperature and sun height
# A level that rests on fewer single days than this must be twice as far off.
_FEWEST_DAYS = 15
_FEWEST_AT_AN_END = 5  # values, for a level there to count as lasting
# A level of under the first many days is weather. At each of the others it must be off by: this
# multiple of an excursion, an excursion, the mean of that and a step, and a step.
_SHORTEST_DAYS, _BRIEF_DAYS, _SEASON_DAYS, _YEAR_DAYS = 20, 60, 150, 365
_SHORTEST_MULTIPLE = 1.5
_MONTHLY_DAYS = 28  # values this far apart are months, of which one can be an excursion
_RETURNS = 1.25  # steps: within this, the level after an excursion is the one before


@dataclass(frozen=True)
class Change:
    """Days are the first and last that the change takes; a step's are the same."""

    kind: Literal["step", "excursion", "drift"]
    first_day: int
    last_day: int
    size: float  # in the logarithm
    before: tuple[int, int]  # the days between which it shows
    after: tuple[int, int]

    @property
    def verb(self) -> str:
        """As in `global steps to about 8 % lower`."""
        return {"step": "steps to", "drift": "drifts to", "excursion": "is for a time"}[self.kind]

    def shape(self, day: Ints) -> Floats:
        """From 0 where the change is absent to 1 where it is complete."""
        if self.kind == "drift":
            return ramp(day, self.first_day, self.last_day)
        return floats((day >= self.first_day) & ((day <= self.last_day) | (self.kind == "step")))


@dataclass(frozen=True)
class Sizes:
    """The smallest of each kind, in the logarithm."""

    step: float
    excursion: float
    drift: float

    def for_a_level_of(self, days: Floats) -> Floats:
        """The shorter a level lasts, the further off it must be."""
        lengths = [_SHORTEST_DAYS, _BRIEF_DAYS, _SEASON_DAYS, _YEAR_DAYS]
        brief = self.excursion
        sizes = [_SHORTEST_MULTIPLE * brief, brief, (brief + self.step) / 2, self.step]
        return np.interp(days, lengths, sizes, left=np.inf)


class LevelSeries:
    """Values on some days. `noisiness` is each one's scatter, relative to the least."""

    def __init__(self, day: Ints, value: Floats, noisiness: Floats) -> None:
        self.day, self.value, self._noisiness = day, value, noisiness
        self.spacing_days = float(np.median(np.diff(day)))
        most = min(_MOST_IN_A_BLOCK, len(day) // _FEWEST_BLOCKS)
        self._size = max(
            int(np.clip(_BLOCK_DAYS / self.spacing_days, 1, most)), len(day) // _MOST_BLOCKS + 1
        )
        days, values, noise = (
            part[: len(day) // self._size * self._size].reshape(-1, self._size)
            for part in (day, value, noisiness)
        )
        medians, weight = np.median(values, axis=1), noise.mean(axis=1) ** -2
        # Next neighbours share their weather, so the noise is taken from the next but one.
        scatter = robust_deviation((medians[2:] - medians[:-2]) * np.sqrt(weight[1:-1] / 2))
        self._blocks = Blocks(
            days[:, 0].astype(np.int64),
            days.mean(axis=1),
            medians,
            weight,
            max(scatter, _LEAST_NOISE),
        )

    def _optimal_partition(self) -> list[int]:
        """As places in `value`."""
        blocks = self._blocks
        cuts = optimal_partition(blocks.value, blocks.weight, blocks.penalty, shortest=2)
        return [cut * self._size for cut in cuts] + [len(self.value)]

    def _level(self, begin: int, end: int) -> float:
        return float(np.median(self.value[begin:end]))

    def _days(self, begin: int, end: int) -> float:
        return float(self.day[end - 1] - self.day[begin] + self.spacing_days)

    def _least_departure(self, begin: int, end: int, sizes: Sizes) -> float:
        """A level at either end of the record is not seen to return, so it can only be a step."""
        few = self.spacing_days < _BLOCK_DAYS and end - begin < _FEWEST_DAYS
        days = self._days(begin, end)
        at_an_end = begin == 0 or end >= len(self.day)
        season = (
            1.0 if at_an_end or days >= _YEAR_DAYS else float(self._noisiness[begin:end].mean())
        )
        if at_an_end and days >= _BRIEF_DAYS and end - begin >= _FEWEST_AT_AN_END:
            days = max(days, _SEASON_DAYS)
        return float(sizes.for_a_level_of(np.array(days))) * season * (2 if few else 1)

    def _segments(self, sizes: Sizes) -> list[tuple[int, int]]:
        """Between the cuts at which the level changes by enough."""
        cuts = _to_the_day(self.value, self._optimal_partition())
        while len(cuts) > 2:
            levels = [self._level(*part) for part in pairwise(cuts)]
            least = np.array([self._least_departure(*part, sizes) for part in pairwise(cuts)])
            strength = np.abs(np.diff(levels)) / np.maximum(least[:-1], least[1:])
            if strength.min() >= 1:
                break
            del cuts[int(strength.argmin()) + 1]
        return list(pairwise(_to_the_day(self.value, cuts)))

    def _span(self, begin: int, end: int) -> tuple[int, int]:
        return int(self.day[begin]), int(self.day[end - 1])

    def _is_passing(self, part: tuple[int, int]) -> bool:
        """Whether a level lasts too briefly to be an era, or the record's normal one."""
        days = self._days(*part)
        return days <= _YEAR_DAYS + _SHORTEST_DAYS and 2 * days < self._days(0, len(self.day))

    def changes(self, sizes: Sizes) -> list[Change]:
        """An excursion or a drift may be below its size; it then only clears the view of steps."""
        parts, excursions, place = self._segments(sizes), [], 1
        while place < len(parts) - 1:
            before, own, after = (self._level(*part) for part in parts[place - 1 : place + 2])
            if (own - before) * (own - after) > 0 and self._is_passing(parts[place]):
                span, earlier = self._span(*parts.pop(place)), self._span(*parts[place - 1])
                gross = min(abs(own - before), abs(own - after)) >= sizes.excursion
                size = own - before if gross else min(own - before, own - after, key=abs)
                if (
                    self.spacing_days >= _MONTHLY_DAYS
                    or span[1] - span[0] >= _SHORTEST_DAYS - _BLOCK_DAYS
                ):
                    excursions.append(Change("excursion", *span, size, earlier, span))
                if abs(after - before) < _RETURNS * sizes.step:
                    parts[place - 1 : place + 1] = [(parts[place - 1][0], parts[place][1])]
            else:
                place += 1
        lasting = np.ones(len(self.day), dtype=bool)
        for excursion in excursions:
            lasting &= excursion.shape(self.day) == 0
        kept = lasting[: len(self._blocks.day) * self._size].reshape(-1, self._size).all(axis=1)

        def least_step(first_day: int, last_day: int) -> float:
            begin, end = np.searchsorted(self.day, [first_day, last_day + 1]).tolist()
            return self._least_departure(begin, end, sizes)

        steps = [int(self.day[begin]) for begin, _ in parts[1:]]
        model = best_model(
            self._blocks.where(np.asarray(kept)), steps, int(self.day[-1]), least_step
        )
        found = _dated(model, self.day[lasting], self.value[lasting])
        return excursions + [self._after_excursion(change, excursions) for change in found]

    def _after_excursion(self, change: Change, excursions: list[Change]) -> Change:
        """A step beside an excursion came with its end, when the instrument was replaced."""
        for one in excursions:
            if change.kind == "step" and 0 < one.first_day - change.first_day < _BRIEF_DAYS:
                day = int(self.day[np.searchsorted(self.day, one.last_day) + 1])
                return replace(change, first_day=day, last_day=day)
        return change

    @property
    def standard_error(self) -> float:
        """Of the whole series' mean."""
        return self._blocks.noise / float(np.sqrt(self._blocks.weight.sum()))


def _to_the_day(value: Floats, cuts: list[int]) -> list[int]:
    """Each cut moved to where the values are nearest to the medians on either side."""
    for place in range(1, len(cuts) - 1):
        begin, cut, end = cuts[place - 1 : place + 2]
        before, after = np.median(value[begin:cut]), np.median(value[cut:end])
        nearer_after = np.abs(value[begin:end] - before) - np.abs(value[begin:end] - after)
        cuts[place] = begin + 1 + int(np.cumsum(nearer_after)[:-1].argmin())
    return cuts


def _dated(model: LevelModel, day: Ints, value: Floats) -> list[Change]:
    found, whole = [], (int(day[0]), int(day[-1]))
    if model.ramp:
        first, last = model.ramp
        value = value - model.ramp_size * ramp(day, first, last)
        quarter = (last - first) // 4
        ends = (whole[0], first + quarter), (last - quarter, whole[1])
        found.append(Change("drift", first, last, model.ramp_size, *ends))
    cuts = _to_the_day(value, [0, *np.searchsorted(day, model.steps).tolist(), len(day)])
    for (begin, cut), (_, end) in pairwise(pairwise(cuts)):
        size = float(np.median(value[cut:end]) - np.median(value[begin:cut]))
        before, after = (int(day[begin]), int(day[cut - 1])), (int(day[cut]), int(day[end - 1]))
        found.append(Change("step", after[0], after[0], size, before, after))
    return found
