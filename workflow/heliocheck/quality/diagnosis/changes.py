"""Find steps, excursions and drifts in a noisy series of logarithms."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

import numpy as np

from heliocheck.arrays import Floats, Ints

_BLOCK_DAYS = 10
_MOST_BLOCKS = 700
_LEAST_NOISE = 0.012
_PENALTY = 22.0  # variances for each step; weather persists, so far more than for white noise
_YEAR_DAYS = 365
_SEASON_DAYS = 150
_LEAST_DAYS = 20
_KNOTS = 24


@dataclass(frozen=True)
class Change:
    """Days are the first and last that the change takes; a step's are the same."""

    kind: Literal["step", "excursion", "drift"]
    first_day: int
    last_day: int
    size: float  # in the logarithm
    before: tuple[int, int]  # the days between which it shows
    after: tuple[int, int]


@dataclass(frozen=True)
class Sizes:
    """The smallest of each kind, in the logarithm."""

    step: float
    excursion: float
    drift: float


class LevelSeries:
    """Values on some days. Medians of about ten days are segmented, so outliers do no harm."""

    def __init__(self, day: Ints, value: Floats) -> None:
        self.day, self.value = day, value
        spacing = float(np.median(np.diff(day)))
        size = max(
            int(np.clip(_BLOCK_DAYS / spacing, 1, min(5, len(day) // 8))),
            len(day) // _MOST_BLOCKS + 1,
        )
        self._size = size
        # A level that rests on only a few single days must be twice as far off.
        self._least_count = 2 if spacing >= _BLOCK_DAYS else 15
        whole = len(day) // size * size
        self._blocks = np.median(value[:whole].reshape(-1, size), axis=1)
        self._block_day = day[:whole].reshape(-1, size).mean(axis=1)
        lagged = self._blocks[2:] - self._blocks[:-2]
        noise = 1.4826 * np.median(np.abs(lagged - np.median(lagged))) / np.sqrt(2)
        self._penalty = _PENALTY * max(float(noise), _LEAST_NOISE) ** 2

    def _partition(self) -> list[int]:
        """The least-squares partition, with a penalty for each cut; as places in `value`."""
        total = np.concatenate([[0.0], np.cumsum(self._blocks)])
        count = len(self._blocks)
        cost, start = np.full(count + 1, np.inf), np.zeros(count + 1, dtype=int)
        cost[0] = 0
        for end in range(2, count + 1):
            begin = np.arange(end - 1)
            costs = cost[: end - 1] - (total[end] - total[: end - 1]) ** 2 / (end - begin)
            start[end] = costs.argmin()
            cost[end] = costs[start[end]] + self._penalty
        cuts = [start[count]]
        while cuts[-1]:
            cuts.append(start[cuts[-1]])
        return [int(cut) * self._size for cut in reversed(cuts)] + [len(self.value)]

    def _level(self, begin: int, end: int) -> float:
        return float(np.median(self.value[begin:end]))

    def _days(self, begin: int, end: int) -> int:
        return int(self.day[end - 1] - self.day[begin] + np.median(np.diff(self.day)))

    def _sharpened(self, cuts: list[int]) -> list[int]:
        for place in range(1, len(cuts) - 1):
            begin, cut, end = cuts[place - 1 : place + 2]
            part = self.value[begin:end]
            nearer_after = np.abs(part - self._level(begin, cut)) - np.abs(
                part - self._level(cut, end)
            )
            cuts[place] = begin + 1 + int(np.cumsum(nearer_after)[:-1].argmin())
        return cuts

    def cuts(self, sizes: Sizes) -> list[int]:
        """Where the level changes by enough. The shorter a level lasts, the more that takes."""
        cuts = self._sharpened(self._partition())
        while len(cuts) > 2:
            levels = [self._level(*part) for part in pairwise(cuts)]
            days = np.array([self._days(*part) for part in pairwise(cuts)])
            shorter = np.minimum(days[:-1], days[1:])
            needed = np.interp(
                shorter,
                [_LEAST_DAYS - 1, _LEAST_DAYS, 60, _SEASON_DAYS, _YEAR_DAYS],
                [
                    9,
                    1.5 * sizes.excursion,
                    sizes.excursion,
                    (sizes.excursion + sizes.step) / 2,
                    sizes.step,
                ],
            )
            strength = np.abs(np.diff(levels)) / needed
            few = np.diff(cuts) < self._least_count
            strength[few[:-1] | few[1:]] /= 2
            if strength.min() >= 1:
                break
            del cuts[int(strength.argmin()) + 1]
        return self._sharpened(cuts)

    def levels(self, cuts: list[int]) -> Floats:
        return np.repeat([self._level(*part) for part in pairwise(cuts)], np.diff(cuts))

    def _span(self, begin: int, end: int) -> tuple[int, int]:
        return int(self.day[begin]), int(self.day[end - 1])

    def _is_passing(self, part: tuple[int, int]) -> bool:
        """Whether a level lasts too briefly to be an era, or the record's normal one."""
        days = self._days(*part)
        return days <= _YEAR_DAYS + _LEAST_DAYS and 2 * days < self._days(0, len(self.day))

    def changes(self, sizes: Sizes) -> list[Change]:
        parts = list(pairwise(self.cuts(sizes)))
        found = []
        place = 1
        while place < len(parts) - 1:
            before, own, after = (self._level(*part) for part in parts[place - 1 : place + 2])
            departure = min(own - before, own - after, key=abs)
            if (own - before) * (own - after) > 0 and self._is_passing(parts[place]):
                span = self._span(*parts.pop(place))
                if abs(departure) >= sizes.excursion:
                    found.append(
                        Change(
                            "excursion", *span, own - before, self._span(*parts[place - 1]), span
                        )
                    )
                if abs(after - before) < sizes.step * 1.25:
                    parts[place - 1 : place + 1] = [(parts[place - 1][0], parts[place][1])]
            else:
                place += 1
        steps = [
            (one, other, self._level(*other) - self._level(*one)) for one, other in pairwise(parts)
        ]
        if not steps and not found:
            return list(filter(None, [self._drift(parts, sizes)]))
        for _, chain in groupby(steps, key=lambda step: step[2] > 0):
            found += self._steps_or_drift(list(chain), sizes)
        return found

    def _steps_or_drift(
        self, chain: list[tuple[tuple[int, int], tuple[int, int], float]], sizes: Sizes
    ) -> list[Change]:
        # Any step looks like a ramp across the hole that an excursion leaves.
        hole = len(chain) == 1 and chain[0][0][1] != chain[0][1][0]
        if not hole and (drift := self._drift([chain[0][0], *(step[1] for step in chain)], sizes)):
            return [drift]
        return [
            Change(
                "step",
                int(self.day[after[0]]),
                int(self.day[after[0]]),
                size,
                self._span(*before),
                self._span(*after),
            )
            for before, after, size in chain
        ]

    def _drift(self, parts: list[tuple[int, int]], sizes: Sizes) -> Change | None:
        """The best ramp through these levels, if it fits better than the steps between them."""
        inside = [
            (self._block_day >= self.day[begin]) & (self._block_day <= self.day[end - 1])
            for begin, end in parts
        ]
        as_steps = sum(self._blocks[part].var() * part.sum() for part in inside if part.any())
        day, value = self._block_day[np.any(inside, axis=0)], self._blocks[np.any(inside, axis=0)]
        knots = np.linspace(self.day[parts[0][0]], self.day[parts[-1][1] - 1], _KNOTS)
        first, last = (knots[side] for side in np.triu_indices(_KNOTS, 1))
        if len(day) < 8:
            return None
        ramps = np.clip((day - first[:, None]) / (last - first)[:, None], 0, 1)
        ramps -= ramps.mean(axis=1, keepdims=True)
        size = ramps @ value / np.maximum((ramps**2).sum(axis=1), 1e-9)
        as_ramp = value.var() * len(value) - size * (ramps @ value)
        best = int(as_ramp.argmin())
        # A ramp has as many free numbers as a step and a half.
        better = as_ramp[best] + 1.25 * self._penalty < as_steps + (len(parts) - 1) * self._penalty
        if not better or abs(size[best]) < sizes.drift or last[best] - first[best] < _SEASON_DAYS:
            return None
        begin, end = round(first[best]), round(last[best])
        quarter = (end - begin) // 4
        return Change(
            "drift",
            begin,
            end,
            float(size[best]),
            (int(knots[0]), begin + quarter),
            (end - quarter, int(knots[-1])),
        )
