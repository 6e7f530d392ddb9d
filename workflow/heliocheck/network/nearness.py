"""Which stations are neighbours, and how much each one's word counts."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.network.panel import Panel
from heliocheck.network.sites import Sites

_MOST_CANDIDATES = 40  # so that the work for one station does not grow with the network
_KM_PER_M_OF_HEIGHT = 0.1  # as in weather services' spatial checks: 100 m count as 10 km
_SOFTENING_KM = 50.0  # keeps the very nearest from outweighing all others
# Two folders may hold one station, from two providers or at two time steps.
_SAME_SUNSHINE_KM, _SAME_SUNSHINE = 10.0, 0.003
_FEWEST_TO_CORRELATE = 12  # months
_MOST_STRETCH = 2.0
# Clearness rises with height, and haze varies from region to region.
_PER_KM_OF_HEIGHT, _PER_100_KM = 0.1, 0.02


@dataclass(frozen=True)
class Neighbours:
    """One station's, from the most alike to the least."""

    rows: Ints  # in the panel
    distance_km: Floats
    height_difference_m: Floats
    remoteness_km: Floats  # the distance, lengthened for another height or other weather

    @property
    def climate_allowance(self) -> Floats:
        """By what share each one's global may differ from the station's, for the same sunshine."""
        by_height = _PER_KM_OF_HEIGHT * self.height_difference_m / 1000
        return np.hypot(by_height, _PER_100_KM * self.distance_km / 100)

    def where(self, chosen: Mask) -> "Neighbours":
        return Neighbours(**{name: values[chosen] for name, values in vars(self).items()})

    def weights(self, present: Mask, most: int) -> Floats:
        """For each neighbour and month. The first `most` that are `present` share a month."""
        counted = present & (np.cumsum(present, axis=0) <= most)
        return counted / (self.remoteness_km[:, None] + _SOFTENING_KM)


def neighbours_of(row: int, panel: Panel, sites: Sites, able: Mask) -> Neighbours:
    """Among the stations that are `able` to tell something. Their global plays no part."""
    apart = np.where(able, sites.distances_km(row), np.inf)
    height = np.nan_to_num(sites.elevation_m - sites.elevation_m[row])
    remoteness = np.hypot(apart, _KM_PER_M_OF_HEIGHT * height)
    within = np.flatnonzero(apart <= sites.reach_km)
    rows = within[np.argsort(remoteness[within], kind="stable")[:_MOST_CANDIDATES]]
    scatter = _sunshine_scatter(row, rows, panel)
    other_site = ~((apart[rows] < _SAME_SUNSHINE_KM) & (scatter < _SAME_SUNSHINE))
    rows, scatter = rows[other_site], scatter[other_site]
    stretched = remoteness[rows] * _stretch(scatter, remoteness[rows])
    order = np.argsort(stretched, kind="stable")
    return Neighbours(rows[order], apart[rows[order]], height[rows[order]], stretched[order])


def _sunshine_scatter(row: int, rows: Ints, panel: Panel) -> Floats:
    """Of each one's difference from this station in the sunshine fraction; NaN if unknown.

    It is taken from month-to-month changes, on which a step in either recorder has little effect.
    """
    fraction = panel.sunshine.sunshine_fraction
    change = np.abs(np.diff(fraction[rows] - fraction[row], axis=1))
    known = (~np.isnan(change)).sum(axis=1)
    return np.where(known >= _FEWEST_TO_CORRELATE, ratio(np.nansum(change, axis=1), known), np.nan)


def _stretch(scatter: Floats, remoteness_km: Floats) -> Floats:
    """Above 1 where the sunshine is less alike than usual at that distance.

    A coast or a ridge between two stations shows in this way, without a map.
    """
    unlike = scatter**2 / (remoteness_km + _SOFTENING_KM)
    if np.isnan(unlike).all():
        return np.ones(len(scatter))
    usual = ratio(unlike, np.nanmedian(unlike), 1.0)
    return np.nan_to_num(usual, nan=1.0).clip(1 / _MOST_STRETCH, _MOST_STRETCH)


def weighted_median(values: Floats, weights: Floats) -> Floats:
    """Down the first axis; NaN where nothing has weight."""
    if not len(values):
        return np.full(values.shape[1:], np.nan)
    values = np.where(weights > 0, values, np.nan)
    order = np.argsort(values, axis=0)
    values, weights = (np.take_along_axis(own, order, 0) for own in (values, weights))
    below = np.cumsum(weights, axis=0)
    halves = (below >= below[-1] * share for share in (0.5 - 1e-9, 0.5 + 1e-9))
    lower, upper = (np.take_along_axis(values, half.argmax(0)[None], 0)[0] for half in halves)
    return np.asarray((lower + upper) / 2)
