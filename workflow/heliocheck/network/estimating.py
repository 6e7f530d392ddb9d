"""The method `neighbours`: global from a station's sunshine and the others' measurements."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Ints, Mask, any_in_row, floats, ratio
from heliocheck.network.members import MonthlyMeans
from heliocheck.network.nearness import Neighbours, neighbours_of, weighted_median
from heliocheck.network.panel import Panel, lit, part_of
from heliocheck.network.relation import Relation
from heliocheck.network.sites import Sites

FEWEST_NEIGHBOURS = 3
_MOST_NEIGHBOURS = 8
_OUTLIER, _LEAST_SCATTER = 2.0, 0.01  # a ratio is winsorised at so many robust deviations


@dataclass(frozen=True)
class NeighbourFit:
    """For one station, from the others alone. Arrays run over the panel's months."""

    relation: Relation
    factor: Floats  # measured over fitted, at the nearest stations in that month
    count: Ints  # of those stations
    climate_allowance: Floats  # their weighted mean
    neighbours: Neighbours  # all that took part

    def estimate(self, means: MonthlyMeans, columns: Ints | slice = slice(None)) -> Floats:
        """MJ/m² a day. `columns` are the places of these months in the panel."""
        clearness = self.relation.clearness(means) * self.factor[columns]
        return floats(clearness * means.extraterrestrial_mj_m2)


def neighbour_fits(panel: Panel, sites: Sites, faulty: Mask) -> list[NeighbourFit]:
    sound = panel.measured(panel.both) & ~faulty
    # Who is asked does not depend on who is found faulty, and so on no station's own global.
    able = any_in_row(panel.measured(panel.both))
    return [_fit(panel, neighbours_of(row, panel, sites, able), sound) for row in range(len(able))]


def _fit(panel: Panel, near: Neighbours, sound: Mask) -> NeighbourFit:
    theirs, present = part_of(panel.both, near.rows), sound[near.rows]
    relation = Relation.fitted(part_of(theirs, present & lit(theirs)))
    ratios = np.where(lit(theirs), theirs.clearness / relation.clearness(theirs), 1.0)
    weights = near.weights(present, _MOST_NEIGHBOURS)
    middle = weighted_median(ratios, weights)
    scatter = 1.4826 * weighted_median(np.abs(ratios - middle), weights)
    limit = _OUTLIER * np.maximum(scatter, _LEAST_SCATTER)
    ratios = np.where(weights > 0, np.clip(ratios, middle - limit, middle + limit), 0)
    total = weights.sum(axis=0)
    return NeighbourFit(
        relation,
        ratio((weights * ratios).sum(axis=0), total),
        (weights > 0).sum(axis=0),
        ratio(near.climate_allowance @ weights, total),
        near.where(any_in_row(present)),
    )
