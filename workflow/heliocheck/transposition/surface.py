"""A receiving surface, and its geometry towards the sun, the sky and the ground."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.physics import daily, monthly_tilt, sun
from heliocheck.settings.station import Plane

_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


def unit_vectors(zenith_deg: ArrayLike, azimuth_deg: ArrayLike) -> Floats:
    """Directions as their east, north and up parts, along a new last axis."""
    zenith, azimuth = np.broadcast_arrays(np.radians(zenith_deg), np.radians(azimuth_deg))
    outward = np.sin(zenith)
    return np.stack([outward * np.sin(azimuth), outward * np.cos(azimuth), np.cos(zenith)], axis=-1)


@dataclass(frozen=True, eq=False)
class Surface:
    """A fixed plane, or many of them if the angles are arrays. Results broadcast against them."""

    tilt: Floats | float  # degrees: 0 is level, 90 is a wall and 180 faces down
    azimuth: Floats | float  # degrees clockwise from north

    @classmethod
    def of(cls, plane: Plane) -> Self:
        """The surface that a plane of station.yaml describes."""
        return cls(plane.tilt, plane.azimuth)

    @classmethod
    def joined(cls, surfaces: Iterable["Surface"]) -> Self:
        """All of these in one flat array, in their order."""
        tilts, azimuths = np.hstack(
            [np.reshape([one.tilt, one.azimuth], (2, -1)) for one in surfaces]
        )
        return cls(floats(tilts), floats(azimuths))

    def __len__(self) -> int:
        return int(np.size(self.tilt))

    def __getitem__(self, index: Any) -> Self:
        return type(self)(np.ravel(self.tilt)[index], np.ravel(self.azimuth)[index])

    def __iter__(self) -> Iterator[Self]:
        return (self[place] for place in range(len(self)))

    @property
    def columns(self) -> dict[str, Floats | float]:
        """The angles under the names that they have in tables."""
        return {"tilt": self.tilt, "azimuth": self.azimuth}

    @property
    def normal(self) -> Floats:
        """The direction that it faces, as `unit_vectors` gives directions."""
        return unit_vectors(self.tilt, self.azimuth)

    @property
    def sky_view(self) -> Floats:
        """The share of an isotropic sky's light on the horizontal that reaches it."""
        return monthly_tilt.sky_view(self.tilt)

    @property
    def ground_view(self) -> Floats:
        """The share of the ground's reflected light that reaches it."""
        return 1 - self.sky_view

    @property
    def horizon_view(self) -> Floats:
        """The light that it gets from a bright band along the horizon, over what a wall gets."""
        return floats(np.sin(np.radians(self.tilt)))

    @property
    def is_level(self) -> np.ndarray:
        return np.equal(self.tilt, 0)

    @property
    def faces_downwards(self) -> bool:
        return bool(np.any(np.greater(self.tilt, 90)))

    @property
    def compass_point(self) -> str:
        """The nearest of the eight, such as `south-west`."""
        return _COMPASS[round(float(self.azimuth) / 45) % len(_COMPASS)]

    def cos_incidence(self, zenith_deg: ArrayLike, sun_azimuth_deg: ArrayLike) -> Floats:
        """The cosine of the sun's angle of incidence; 0 with the sun behind the surface."""
        cosine = sun.cos_incidence(zenith_deg, sun_azimuth_deg, self.tilt, self.azimuth)
        return np.maximum(cosine, 0)

    def cos_incidence_of(self, position: sun.IntervalSun) -> Floats:
        """Like `cos_incidence`, for a single surface, and fast enough for years of minutes."""
        cosine = sun.cos_incidence_of(position, float(self.tilt), float(self.azimuth))
        return np.maximum(cosine, 0)

    def daily_beam_ratio(
        self, latitude_deg: float, declination_deg: Floats, in_the_dark: float = np.nan
    ) -> Floats:
        """A day's beam on the surface over that on the horizontal, above the atmosphere."""
        on_surface = daily.incidence_integral(
            latitude_deg, declination_deg, self.tilt, self.azimuth
        )
        on_horizontal = daily.incidence_integral(latitude_deg, declination_deg)
        return ratio(on_surface, on_horizontal, in_the_dark)

    def angle_to_deg(self, other: "Surface") -> float:
        """The angle between the directions that two single surfaces face."""
        return float(np.degrees(np.arccos(np.clip(self.normal @ other.normal, -1, 1))))

    def interpolation_weights(self, tilts_deg: Sequence[float]) -> Floats:
        """Weights on values that are known at `tilts_deg`, which interpolate them to its tilt."""
        each_alone = np.eye(len(tilts_deg))
        return np.stack([np.interp(self.tilt, tilts_deg, one) for one in each_alone], axis=-1)


LEVEL_SURFACE = Surface(0.0, 180.0)
