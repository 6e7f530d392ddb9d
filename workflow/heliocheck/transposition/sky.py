"""The light of a series of periods, sorted by the direction that it comes from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, floats, ratio

_LIGHT = ("direct", "circumsolar", "isotropic", "horizon", "reflected")
_PATCH_SIZE = np.radians(2.0)


@dataclass(frozen=True, eq=False)
class Sky:
    """Samples of light, each with the sun in one place, whose sums are the periods' totals.

    A sample is a real hour, or one of the weighted hours that stand for a month. All the light is
    in one unit, such as W/m² or MJ/m² a day. Global is the sum of the parts and is not stored, so
    a level surface always receives exactly global.
    """

    sun: Floats  # a unit vector for each sample: east, north and up
    direct: Floats  # on a surface that faces the sun
    circumsolar: Floats  # diffuse from around the sun, on a surface that faces the sun
    isotropic: Floats  # the rest of diffuse, on the horizontal
    horizon: Floats  # what a brighter horizon adds to a wall; negative if it is darker
    reflected: Floats  # from level ground: albedo times global
    period: Ints  # that each sample belongs to, counted from 0
    period_count: int

    @classmethod
    def joined(cls, skies: Sequence["Sky"]) -> Self:
        """The samples of several skies that have the same periods."""
        arrays = {
            name: np.concatenate([getattr(sky, name) for sky in skies])
            for name in ("sun", "period", *_LIGHT)
        }
        return cls(**arrays, period_count=skies[0].period_count)

    @property
    def cos_zenith(self) -> Floats:
        return np.maximum(self.sun[:, 2], 0)

    def total(self, by_sample: Floats) -> Floats:
        """The sum over each period's samples."""
        return floats(np.bincount(self.period, by_sample, self.period_count))

    def only(self, samples: Mask) -> Self:
        if samples.all():
            return self
        names = ("sun", "period", *_LIGHT)
        return replace(self, **{name: getattr(self, name)[samples] for name in names})

    def scaled(self, by_sample: Floats) -> Self:
        return replace(self, **{name: getattr(self, name) * by_sample for name in _LIGHT})

    def summed_into(self, new_period: Ints, weight: Floats, period_count: int) -> Self:
        """A sky of longer periods, each a weighted sum of the present ones.

        `new_period` and `weight` have a value for each present period. One whose weight is 0 or
        NaN is left out.
        """
        kept = self.only((weight > 0)[self.period])
        kept = kept.scaled(weight[kept.period])
        return replace(kept, period=new_period[kept.period], period_count=period_count)

    def made_isotropic(self) -> Self:
        """The same global and direct, with diffuse equally bright in all directions."""
        none = np.zeros(len(self.period))
        diffuse = self.isotropic + self.circumsolar * self.cos_zenith
        return replace(self, circumsolar=none, isotropic=diffuse, horizon=none)

    def condensed(self) -> Self:
        """A close copy with few samples: one for each period and each small patch of sky.

        Light adds up as a vector, so a surface receives the same from a patch as from its samples
        unless the surface's own edge crosses the patch. There the sun only grazes it.
        """
        across = round(2 / _PATCH_SIZE) + 3
        cells = np.rint(self.sun / _PATCH_SIZE).astype(np.int64) + across // 2
        key = np.ravel_multi_index((self.period, *cells.T), (self.period_count, *[across] * 3))
        _, first, patch = np.unique(key, return_index=True, return_inverse=True)
        sums = {name: floats(np.bincount(patch, getattr(self, name))) for name in _LIGHT}
        from_the_sun = self.direct + self.circumsolar
        vectors = np.column_stack([np.bincount(patch, from_the_sun * part) for part in self.sun.T])
        # Shorter than a unit vector by just as much as the samples' directions differ.
        sun = ratio(vectors, (sums["direct"] + sums["circumsolar"])[:, None], 0.0)
        return type(self)(sun, period=self.period[first], period_count=self.period_count, **sums)
