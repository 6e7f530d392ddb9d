"""A route: twelve typical months on the horizontal, and the way from them to any plane."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import klein_components
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.surface import Surface
from heliocheck.transposition.transpose import Components, transpose

RECOMMENDED = "recommended"
# Route: its method, and what it starts from. They are in order of preference.
ROUTES = {
    RECOMMENDED: ("", "the recommended values"),
    "hourly": ("isotropic", "hourly global and direct"),
    "direct": ("klein", "monthly global and direct"),
    "map": ("klein", "long-term global and direct"),
    "global": ("liu-jordan+klein", "global alone"),
    "product": ("", "a product"),  # by the best of the above that it allows
    "sunshine": ("yoshida+yoshida-linear+klein", "sunshine"),
}
_FIRST_DAYS_OF_PARTS = (0, 8, 16, 24)


@dataclass(frozen=True)
class Route:
    """Arrays run from January to December, and radiation is in MJ/m² a day."""

    name: str
    methods: Sequence[str]  # the one that each month mostly rests on
    months: Periods  # global is NaN in a month without data
    sky: Sky  # anisotropic, whether or not the route's own method is
    days_used: Floats  # NaN for long-term means
    provisional: Mask  # made of the valid days of suspect or excluded months
    out_of_range: Mask
    usually_anisotropic: ClassVar[bool] = False

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.months.ghi)

    @property
    def notes(self) -> Sequence[tuple[str, str]]:
        """The kind and the statement of each note on what its intervals rest on."""
        return ()

    def received(self, surfaces: Surface, anisotropic: bool) -> Components:
        """What each surface receives in each month."""
        return transpose(self._sky(anisotropic), surfaces)

    def quick_totals(self, anisotropic: bool) -> Callable[[Surface], Floats]:
        """A function that is close to the total of `received`, and quick enough for a search."""
        condensed = self._sky(anisotropic).condensed()
        return lambda surfaces: transpose(condensed, surfaces).total

    def intervals(self, surfaces: Surface, periods: Sequence[Sequence[int]]) -> Floats:
        """Rows of low and high ends, for each surface in its period. The papers give none."""
        return np.full((2, len(periods)), np.nan)

    def _sky(self, anisotropic: bool) -> Sky:
        return self.sky if anisotropic else self.sky.made_isotropic()


class KleinRoute(Route):
    """A route of the papers that starts from monthly means. Its own method is a closed form."""

    def received(self, surfaces: Surface, anisotropic: bool) -> Components:
        if anisotropic:
            return super().received(surfaces, anisotropic)
        return klein_components(self.months, Surface.joined([surfaces]))

    def quick_totals(self, anisotropic: bool) -> Callable[[Surface], Floats]:
        if anisotropic:
            return super().quick_totals(anisotropic)
        # A few suns stand for the month's days, each for the days around it.
        weight, declination_deg = self.months.day_weight, self.months.declination_deg
        weights, weighted_deg = (
            np.add.reduceat(by_day, _FIRST_DAYS_OF_PARTS, axis=1)
            for by_day in (weight, weight * declination_deg)
        )
        declination_deg = ratio(weighted_deg, weights, 0.0)
        months = replace(self.months, day_weight=weights, declination_deg=declination_deg)
        return lambda surfaces: klein_components(months, Surface.joined([surfaces])).total


def by_preference(routes: list[Route]) -> list[Route]:
    """The fullest year first, then one that is mostly sound, then the nearest to measurement."""

    def rank(route: Route) -> tuple[int, bool, int]:
        return -route.known.sum(), route.provisional.sum() > 3, list(ROUTES).index(route.name)

    return sorted(routes, key=rank)
