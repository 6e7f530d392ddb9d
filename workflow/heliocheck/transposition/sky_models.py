"""Make a `Sky` from horizontal radiation: from real hours, or from monthly means."""

from typing import Protocol

import numpy as np

from heliocheck.arrays import Floats, floats
from heliocheck.physics import monthly_tilt
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.surface import unit_vectors

# Closer to the horizon, dividing by cos z turns a watt of twilight into a blazing sun. There no
# model is asked, and the sky is isotropic.
MAX_ZENITH_DEG = 87.0
# The models that say where diffuse comes from, whatever the surface. Each has the zenith angle
# beyond which it stops raising the circumsolar part.
SKY_MODELS = {"isotropic": 90.0, "haydavies": 89.0, "perez": 85.0, "perez-driesse": 85.0}


class HourlyIrradiance(Protocol):
    """Hours with their sun. Irradiances are in W/m², and global is the sum of its parts."""

    @property
    def zenith_deg(self) -> Floats: ...
    @property
    def azimuth_deg(self) -> Floats: ...
    @property
    def normal_w_m2(self) -> Floats: ...
    @property
    def albedo(self) -> Floats: ...
    @property
    def ghi(self) -> Floats: ...
    @property
    def dni(self) -> Floats: ...
    @property
    def dhi(self) -> Floats: ...


def hourly_sky(model: str, hours: HourlyIrradiance) -> Sky:
    """The sky of each hour by one of SKY_MODELS, in W/m². Each hour is a period of its own."""
    sun, count = unit_vectors(hours.zenith_deg, hours.azimuth_deg), len(hours.ghi)
    circumsolar, horizon = np.zeros((2, count))
    # Perez's model is undefined with no diffuse at all.
    modelled = (hours.zenith_deg < MAX_ZENITH_DEG) & (hours.dhi > 0)
    if model != "isotropic" and modelled.any():
        circumsolar[modelled], horizon[modelled] = _anisotropy(model, hours, modelled)
    return Sky(
        sun,
        hours.dni,
        circumsolar,
        hours.dhi - circumsolar * sun[:, 2],
        horizon,
        hours.albedo * hours.ghi,
        np.arange(count),
        count,
    )


def _anisotropy(model: str, hours: HourlyIrradiance, chosen: np.ndarray) -> tuple[Floats, Floats]:
    """The circumsolar and horizon parts of a `Sky`, from pvlib's parts on a wall facing the sun."""
    from pvlib import irradiance

    zenith_deg, dhi = hours.zenith_deg[chosen], hours.dhi[chosen]
    on_wall = irradiance.get_sky_diffuse(
        surface_tilt=90,
        surface_azimuth=0,
        solar_zenith=zenith_deg,
        solar_azimuth=0,
        dni=hours.dni[chosen],
        ghi=hours.ghi[chosen],
        dhi=dhi,
        dni_extra=hours.normal_w_m2[chosen],
        model=model,
        return_components=True,
    )
    not_isotropic = dhi - 2 * on_wall["poa_isotropic"]  # a wall sees half of the sky
    cos_zenith = np.cos(np.radians(np.minimum(zenith_deg, SKY_MODELS[model])))
    return not_isotropic / cos_zenith, on_wall.get("poa_horizon", np.zeros(len(dhi)))


def mean_day_sky(
    latitude_deg: float,
    declination_deg: Floats,
    clearness_index: Floats,
    diffuse_fraction: Floats,
    albedo: Floats,
) -> Sky:
    """The sky of each month's mean day, by the handbook's route, for a global of 1."""
    day = monthly_tilt.mean_day_hours(
        latitude_deg, declination_deg, clearness_index, diffuse_fraction
    )
    latitude, declination = np.radians(latitude_deg), np.radians(declination_deg)[:, None]
    hour_angle = np.radians(day.hour_angle_deg)
    from_axis = np.cos(declination) * np.cos(hour_angle)
    east = -np.cos(declination) * np.sin(hour_angle)
    north = np.cos(latitude) * np.sin(declination) - np.sin(latitude) * from_axis
    months, parts = hour_angle.shape
    ghi = (day.direct + day.circumsolar) * day.cos_zenith + day.isotropic
    return Sky(
        np.stack([east, north, day.cos_zenith], axis=-1).reshape(-1, 3),
        day.direct.ravel(),
        day.circumsolar.ravel(),
        day.isotropic.ravel(),
        np.zeros(months * parts),
        (floats(albedo)[:, None] * ghi).ravel(),
        np.repeat(np.arange(months), parts),
        months,
    )
