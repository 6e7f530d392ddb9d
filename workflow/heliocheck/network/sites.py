"""Where the stations lie, and which of them form a network."""

from collections.abc import Sequence

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.physics.distance import distance_km
from heliocheck.settings.station import Station

_SAME_SITE_KM = 1.0  # two folders may hold one station, from two providers or at two time steps


class Sites:
    def __init__(self, stations: Sequence[Station], reach_km: float) -> None:
        self.reach_km = reach_km
        self._latitude, self._longitude, self.elevation_m = (
            np.array([getattr(station, key) for station in stations], dtype=float)
            for key in ("latitude", "longitude", "elevation")
        )
        self._real = np.array([not station.synthetic for station in stations], dtype=bool)

    def distances_km(self, row: int) -> Floats:
        """To the other real stations; infinite to the rest."""
        north, east = self._latitude, self._longitude
        apart = distance_km(north[row], east[row], north, east)
        return np.where(self._real & (apart >= _SAME_SITE_KM), apart, np.inf)

    def groups(self) -> list[list[int]]:
        """Each holds the stations that a chain of neighbours links: one network."""
        left, groups = np.ones(len(self._real), dtype=bool), []
        for first in np.argsort(~self._real, kind="stable").tolist():
            if not left[first]:
                continue
            left[first], group = False, [first]
            for row in group:  # which grows meanwhile
                if self._real[row]:
                    north, east = self._latitude, self._longitude
                    near = left & (distance_km(north[row], east[row], north, east) <= self.reach_km)
                    left &= ~near
                    group += np.flatnonzero(near).tolist()
            groups.append(sorted(group))
        return groups
