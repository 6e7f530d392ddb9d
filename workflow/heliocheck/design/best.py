"""The best orientation for each month, season and year, and the loss away from it."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats
from heliocheck.design.route import Route
from heliocheck.recommending.long_term import ALL_MONTHS, MONTH_DAYS
from heliocheck.settings.station import Plane
from heliocheck.transposition.orientations import best_surfaces, coarse_grid, nearest_on_grid
from heliocheck.transposition.surface import Surface
from heliocheck.wording import month_name

YEAR = "Year"
# Named by their months, as the hemispheres disagree on which is summer.
SEASONS = {
    "December to February": (12, 1, 2),
    "March to May": (3, 4, 5),
    "June to August": (6, 7, 8),
    "September to November": (9, 10, 11),
}
PERIODS = {YEAR: ALL_MONTHS} | SEASONS | {month_name(month): (month,) for month in ALL_MONTHS}


class Search:
    """The best orientations on one route, under one kind of sky."""

    def __init__(self, route: Route, anisotropic: bool, planes: Iterable[Plane] = ()) -> None:
        """The search is to whole degrees, but any of `planes` that does better is the best."""
        self._route, self._anisotropic = route, anisotropic
        ghi = np.nan_to_num(route.months.ghi)
        member = {name: np.isin(ALL_MONTHS, months) for name, months in PERIODS.items()}
        # A period counts when the sun rises in it. The polar night needs no data.
        dark = route.months.extraterrestrial == 0
        known, lit = route.known | dark, (ghi > 0) & ~dark
        self.periods = [name for name, one in member.items() if known[one].all() and lit[one].any()]
        days = np.array([member[name] * MONTH_DAYS for name in self.periods]).reshape(-1, 12)
        self._month_weights = days / days.sum(axis=1, keepdims=True)
        self._ghi = self._month_weights @ ghi
        self._provisional = (days * route.provisional).any(axis=1)
        self._quick_totals = route.quick_totals(anisotropic)
        self._grid = coarse_grid(route.months.latitude_deg)
        self._on_grid = self._roughly(self._grid)
        self.best = self._best(planes) if self.periods else pd.DataFrame()

    def mean_daily(self, surfaces: Surface) -> Floats:
        """MJ/m² a day: a row for each surface and a column for each period."""
        return self._by_period(self._route.received(surfaces, self._anisotropic).total)

    def intervals(self, surfaces: Surface) -> Floats:
        """A row of low ends and one of high ends, for as many surfaces as there are periods."""
        if self._anisotropic != self._route.usually_anisotropic:  # no evidence for the other sky
            return np.full((2, len(self.periods)), np.nan)
        return self._route.intervals(surfaces, [PERIODS[name] for name in self.periods])

    def losses(self) -> pd.DataFrame:
        """The loss on each surface of the grid, by year and season, or by month if need be."""
        if not self.periods:
            return pd.DataFrame()
        long = [name for name in self.periods if len(PERIODS[name]) > 1]
        loss = 100 * (1 - self._on_grid / self.best.mean_daily.to_numpy())
        frame = pd.DataFrame(np.maximum(loss, 0), columns=self.periods)[long or self.periods]
        angles = self._grid.columns
        return frame.assign(**angles).melt([*angles], var_name="period", value_name="loss_percent")

    def _roughly(self, surfaces: Surface) -> Floats:
        return self._by_period(self._quick_totals(surfaces))

    def _by_period(self, by_month: Floats) -> Floats:
        return np.round(np.nan_to_num(by_month) @ self._month_weights.T, 10)  # so ties are exact

    def _best(self, planes: Iterable[Plane]) -> pd.DataFrame:
        found = best_surfaces(self._roughly, self._grid, self._on_grid)
        # The quick totals could miss a hair's difference, so the exact ones decide between each
        # period's find and the surfaces that other tables show.
        finalists = Surface.joined([found, nearest_on_grid(found), *map(Surface.of, planes)])
        exact, period = self.mean_daily(finalists), np.arange(len(self.periods))
        is_beaten = exact.max(axis=0) > exact[period, period]
        winner = np.where(is_beaten, exact.argmax(axis=0), period)
        best, mean_daily = finalists[winner], exact[winner, period]
        low, high = self.intervals(best)
        rows = pd.DataFrame({"period": self.periods, **best.columns})
        rows.loc[best.is_level, "azimuth"] = np.nan
        return rows.assign(
            route=self._route.name,
            sky_model="anisotropic" if self._anisotropic else "isotropic",
            mean_daily=mean_daily,
            factor=mean_daily / self._ghi,
            provisional=self._provisional,
            low=low,
            high=high,
        )
