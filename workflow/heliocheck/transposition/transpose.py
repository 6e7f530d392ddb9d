"""What a sky delivers to a surface, by component."""

from typing import NamedTuple

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.sky_models import SKY_MODELS, HourlyIrradiance, hourly_sky
from heliocheck.transposition.surface import Surface

# These two brighten the sky by a factor that depends on the surface, so they have no `Sky` of
# their own. Each is given with the model that has the same circumsolar part.
_BRIGHTENING_MODELS = {"reindl": "haydavies", "klucher": "isotropic"}
_MOST_COSINES = 500_000  # at a time, so that they stay in the processor's cache


class Components(NamedTuple):
    """Radiation on surfaces in the sky's unit, with a row a surface and a column a period."""

    beam: Floats
    circumsolar: Floats
    sky: Floats  # the rest of diffuse, with the horizon's part
    ground: Floats

    @property
    def total(self) -> Floats:
        return self.beam + self.circumsolar + self.sky + self.ground


def transpose(sky: Sky, surfaces: Surface) -> Components:
    """The radiation that each surface receives in each of the sky's periods."""
    surfaces = Surface.joined([surfaces])
    beam, circumsolar = _from_the_suns_direction(sky, surfaces)
    diffuse = np.outer(surfaces.sky_view, sky.total(sky.isotropic))
    diffuse += np.outer(surfaces.horizon_view, sky.total(sky.horizon))
    diffuse += _shortfall_below_zero(sky, surfaces)
    ground = np.outer(surfaces.ground_view, sky.total(sky.reflected))
    return Components(beam, circumsolar, diffuse, ground)


def transpose_hours(model: str, hours: HourlyIrradiance, surface: Surface) -> Components:
    """Each hour's irradiance on one surface, in W/m², by any of pvlib's models of diffuse."""
    if model in SKY_MODELS:
        return transpose(hourly_sky(model, hours), surface)
    from pvlib import irradiance

    parts = transpose(hourly_sky(_BRIGHTENING_MODELS[model], hours), surface)
    diffuse = irradiance.get_sky_diffuse(
        surface.tilt,
        surface.azimuth,
        hours.zenith_deg,
        hours.azimuth_deg,
        hours.dni,
        hours.ghi,
        hours.dhi,
        dni_extra=hours.normal_w_m2,
        model=model,
    )
    return parts._replace(sky=diffuse - parts.circumsolar)


def _from_the_suns_direction(sky: Sky, surfaces: Surface) -> tuple[Floats, Floats]:
    """Beam and circumsolar. A sparse product sums the samples into periods for many surfaces."""
    if len(surfaces) == 1:
        cos_incidence = np.maximum(sky.sun @ surfaces.normal[0], 0)
        beam, circumsolar = (
            sky.total(light * cos_incidence) for light in (sky.direct, sky.circumsolar)
        )
        return beam[None], circumsolar[None]
    from scipy.sparse import csc_array

    normals, periods = surfaces.normal.T, sky.period_count
    sums = np.zeros((2 * periods, len(surfaces)))
    at_a_time = max(_MOST_COSINES // len(surfaces), periods)
    for first in range(0, len(sky.period), at_a_time):
        part = slice(first, first + at_a_time)
        cos_incidence = sky.sun[part] @ normals
        np.maximum(cos_incidence, 0, out=cos_incidence)
        light = np.column_stack([sky.direct[part], sky.circumsolar[part]]).ravel()
        rows = (sky.period[part, None] + [0, periods]).ravel()
        column_starts = np.arange(0, len(light) + 1, 2)
        shape = (2 * periods, len(cos_incidence))
        sums += csc_array((light, rows, column_starts), shape) @ cos_incidence
    return sums[:periods].T, sums[periods:].T


def _shortfall_below_zero(sky: Sky, surfaces: Surface) -> Floats | float:
    """What must be added so that no sample's diffuse is negative.

    Perez's dark horizon can outweigh the little sky that a steep surface sees. That is rare, so
    only the samples in which it does so on the steepest surface are worked out one by one.
    """
    steepest = surfaces[int(np.argmin(surfaces.sky_view))]
    least = sky.isotropic * steepest.sky_view + sky.horizon * steepest.horizon_view
    dark = sky.only((least < 0) | (sky.isotropic < 0))
    if not len(dark.period):
        return 0.0
    diffuse = np.maximum(dark.sun @ surfaces.normal.T, 0) * dark.circumsolar[:, None]
    diffuse += np.outer(dark.isotropic, surfaces.sky_view)
    diffuse += np.outer(dark.horizon, surfaces.horizon_view)
    shortfall = np.zeros((sky.period_count, len(surfaces)))
    np.add.at(shortfall, dark.period, np.maximum(-diffuse, 0))
    return shortfall.T
