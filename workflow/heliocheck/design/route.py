"""A route: twelve typical months on the horizontal, and the way from them to any plane."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import diffuse_share, mean_day_parts, summed_beam_factor
from heliocheck.physics import monthly_tilt
from heliocheck.settings.station import Plane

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


class Parts(NamedTuple):
    """The terms of the inclination factor K: a row for each plane, a column for each month."""

    direct: Floats
    sky: Floats
    ground: Floats

    @property
    def factor(self) -> Floats:
        return self.direct + self.sky + self.ground


@dataclass(frozen=True)
class Route:
    name: str
    months: Periods  # January to December; global is NaN in a month without data
    days_used: Floats  # NaN for long-term means
    provisional: Mask  # made of the valid days of suspect or excluded months
    out_of_range: Mask
    own_method: str = field(default="", kw_only=True)  # where ROUTES has none, such as cams+klein
    notes: Sequence[tuple[str, str]] = field(default=(), kw_only=True)  # kinds and statements
    usually_anisotropic: ClassVar[bool] = False

    @property
    def method(self) -> str:
        return self.own_method or ROUTES[self.name][0]

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.months.ghi)

    @property
    def knows_hours(self) -> bool:
        return False

    def margins(self, plane: Plane, mean_daily: Floats) -> tuple[Floats, Floats]:
        """Down and up to the ends of each month's 90 % interval. The papers' routes have none."""
        return mean_daily * np.nan, mean_daily * np.nan

    def parts(self, tilt_deg: Floats, azimuth_deg: Floats, anisotropic: bool = False) -> Parts:
        tilt, azimuth = tilt_deg[:, None], azimuth_deg[:, None]
        ground = monthly_tilt.ground_factor(tilt, self.months.albedo)
        return Parts(*self._direct_and_sky(tilt, azimuth, anisotropic), ground)

    def _direct_and_sky(
        self, tilt: Floats, azimuth: Floats, anisotropic: bool
    ) -> tuple[Floats, Floats]:
        # A mean day is the same before and after noon, so a plane stands for its mirror image too.
        mirrored = np.hstack([tilt, np.minimum(azimuth, 360 - azimuth)])
        planes, own = np.unique(mirrored, axis=0, return_inverse=True)
        tilt, azimuth = np.hsplit(planes, 2)
        if anisotropic:
            direct, sky = mean_day_parts(self.months, tilt, azimuth)
        else:
            diffuse = diffuse_share(self.months)
            direct = (1 - diffuse) * summed_beam_factor(self.months, tilt, azimuth)
            sky = diffuse * monthly_tilt.sky_view(tilt)
        return direct[own], sky[own]


def unit_vectors(zenith_deg: Floats, azimuth_deg: Floats) -> Floats:
    """East, north and up, along a new last axis. A plane's normal has its tilt as zenith angle."""
    zenith, azimuth = np.radians(zenith_deg), np.radians(azimuth_deg)
    parts = (np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith))
    return np.stack(parts, axis=-1)


@dataclass(frozen=True)
class HourlyRoute(Route):
    """Light from the sun's direction is kept as vectors in MJ/m² a day, by month and patch of sky.

    A plane takes the same from a patch's sum as from its hours one by one, unless the plane's
    own horizon crosses the patch, where they graze it anyway. So years cost no more than one.
    """

    beam: Floats
    circumsolar: Floats  # the share of diffuse that an anisotropic sky puts around the sun,
    horizon: Floats  # and by month what it adds from the horizon to a wall

    @property
    def knows_hours(self) -> bool:
        return True

    def _direct_and_sky(
        self, tilt: Floats, azimuth: Floats, anisotropic: bool
    ) -> tuple[Floats, Floats]:
        normal = unit_vectors(tilt[:, 0], azimuth[:, 0])

        def caught(vectors: Floats) -> Floats:
            return np.maximum(vectors @ normal.T, 0).sum(axis=1).T

        view = monthly_tilt.sky_view(tilt)
        sky = self.months.dhi * view
        if anisotropic:
            sky += caught(self.circumsolar) - self.circumsolar[..., 2].sum(axis=1) * view
            sky += self.horizon * np.sin(np.radians(tilt))
        return ratio(caught(self.beam), self.months.ghi, 0.0), ratio(sky, self.months.ghi, 0.0)


def by_preference(routes: list[Route]) -> list[Route]:
    """The fullest year first, then one that is mostly sound, then the nearest to measurement."""

    def rank(route: Route) -> tuple[int, bool, int]:
        return -route.known.sum(), route.provisional.sum() > 3, list(ROUTES).index(route.name)

    return sorted(routes, key=rank)
