"""Monthly mean radiation on a tilted plane, as a ratio to that on the horizontal."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.physics import daily

__all__ = [
    "beam_factor",
    "ground_factor",
    "inclination_factor",
    "klein_theilacker_beam",
    "mean_day_parts",
    "meridian_beam_factor",
    "sky_view",
]

# A sun within 3° of the horizon is given no aureole: tilting would multiply it twentyfold or more.
LOWEST_SUN_HEIGHT = np.sin(np.radians(3))


def sky_view(tilt_deg: ArrayLike) -> Floats:
    """The share of an isotropic sky's light that reaches a plane, (1 + cos s)/2.

    Parameters
    ----------
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.

    Returns
    -------
    ndarray
        The share, from 0 to 1.

    References
    ----------
    This is plain geometry, as in Baba and Kanayama (1986), Eq. 1.
    """
    return floats((1 + np.cos(np.radians(tilt_deg))) / 2)


def ground_factor(tilt_deg: ArrayLike, albedo: ArrayLike) -> Floats:
    """The light that the ground reflects onto a plane, F_ρ = ρ (1 − cos s)/2.

    Parameters
    ----------
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    albedo : array_like
        The ground's albedo ρ, from 0 to 1.

    Returns
    -------
    ndarray
        Reflected radiation on the plane over global (unitless).

    References
    ----------
    Baba and Kanayama (1986), Eq. 14.
    """
    return floats(albedo) * (1 - sky_view(tilt_deg))


def inclination_factor(
    beam_factor: ArrayLike,
    diffuse_fraction: ArrayLike,
    tilt_deg: ArrayLike,
    albedo: ArrayLike,
    sky_factor: ArrayLike = 1.0,
) -> Floats:
    """The inclination factor, K = (1 − f) Rb + k f (1 + cos s)/2 + ρ (1 − cos s)/2.

    Parameters
    ----------
    beam_factor : array_like
        Rb, direct radiation on the plane over that on the horizontal (unitless).
    diffuse_fraction : array_like
        f, diffuse over global radiation on the horizontal, from 0 to 1.
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    albedo : array_like
        The ground's albedo ρ, from 0 to 1.
    sky_factor : array_like, default 1.0
        k (unitless). With 1 the sky is isotropic. Page puts it between 1.2 on the sun's side and
        0.8 away from it.

    Returns
    -------
    ndarray
        Radiation on the plane over global (unitless).

    References
    ----------
    With k = 1 it is Baba and Kanayama (1986), Eq. 11, and the R of Klein (1976), Eq. 7. The factor
    k is from Page (1961), in Sekihara (1965), Eq. 3.
    """
    diffuse = floats(diffuse_fraction)
    sky = floats(sky_factor) * diffuse * sky_view(tilt_deg)
    return floats((1 - diffuse) * floats(beam_factor) + sky + ground_factor(tilt_deg, albedo))


def _with_last_axis(*values: ArrayLike) -> tuple[Floats, ...]:
    return tuple(floats(value)[..., None] for value in values)


def beam_factor(
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    tilt_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    day_weight: ArrayLike = 1.0,
) -> Floats:
    """The beam ratio of a plane at any azimuth, summed over several days.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north. It has an extra last axis, the days,
        which is summed.
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    azimuth_deg : array_like
        Direction that the plane faces, in degrees clockwise from north (180 is south).
    day_weight : array_like, default 1.0
        Each day's weight in that sum (unitless), along the same last axis.

    Returns
    -------
    ndarray
        Direct radiation on the plane over that on the horizontal (unitless); 0 where the sun never
        rises.

    References
    ----------
    It is the F_D of Baba and Kanayama (1986), Eq. 12. With a single day it is the Rb of Klein
    (1976), Eq. 11.
    """
    latitude, tilt, azimuth = _with_last_axis(latitude_deg, tilt_deg, azimuth_deg)
    on_plane = daily.incidence_integral(latitude, declination_deg, tilt, azimuth)
    horizontal = daily.incidence_integral(latitude, declination_deg)
    top, bottom = ((part * floats(day_weight)).sum(axis=-1) for part in (on_plane, horizontal))
    return ratio(top, bottom, otherwise=0.0)


def meridian_beam_factor(
    latitude_deg: ArrayLike, declination_deg: ArrayLike, southward_tilt_deg: ArrayLike
) -> Floats:
    """Liu and Jordan's closed form of the beam ratio Rb, for a plane facing south or north.

    The plane is parallel to level ground at latitude φ − s. Past a pole, that ground has its noon
    at midnight, so the plane is lit from its own sunrise angle outwards.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    southward_tilt_deg : array_like
        The plane's tilt s in degrees. A positive tilt faces south, and a negative one north.

    Returns
    -------
    ndarray
        Direct radiation on the plane over that on the horizontal (unitless); 0 where the sun never
        rises.

    References
    ----------
    Liu and Jordan, in Klein (1976), Eqs. 8 and 9.
    """
    parallel_deg = floats(latitude_deg) - floats(southward_tilt_deg)
    parallel, declination = np.radians(parallel_deg), np.radians(declination_deg)
    level, swing = np.sin(parallel) * np.sin(declination), np.cos(parallel) * np.cos(declination)
    sunset = np.radians(daily.sunset_hour_angle_deg(latitude_deg, declination_deg))
    own = np.radians(daily.sunset_hour_angle_deg(parallel_deg, declination_deg))
    to_own, to_sunset = (
        2 * (level * angle + swing * np.sin(angle)) for angle in (np.minimum(own, sunset), sunset)
    )
    on_plane = np.maximum(np.where(swing >= 0, to_own, to_sunset - to_own), 0)
    return ratio(on_plane, daily.incidence_integral(latitude_deg, declination_deg), otherwise=0.0)


def _global_profile(latitude_deg: ArrayLike, declination_deg: ArrayLike) -> tuple[Floats, Floats]:
    """Collares-Pereira and Rabl's a and b.

    An hour's share of global is (a + b cos ω) times its share of the extraterrestrial radiation.
    Under the midnight sun b fades as the sun's height ceases to vary, for a pole has no noon.
    """
    season = np.sin(np.radians(daily.sunset_hour_angle_deg(latitude_deg, declination_deg) - 60))
    steadiness = np.tan(np.radians(latitude_deg)) * np.tan(np.radians(declination_deg))
    return 0.409 + 0.5016 * season, (0.6609 - 0.4767 * season) / np.maximum(steadiness, 1)


def klein_theilacker_beam(
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    tilt_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    diffuse_fraction: ArrayLike,
) -> Floats:
    """Direct radiation on a plane, weighted towards noon as in a mean day's profile.

        max(0, ∫ (a − f + b cos ω) max(cos i, 0) dω / ∫ cos z dω)

    ω is the hour angle, i the angle of incidence and z the zenith angle. Under the midnight sun the
    profile's a and b would lose up to 16 % of the day's global, and with a sun that barely rises
    add 5 %, so there they are scaled to keep it.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    azimuth_deg : array_like
        Direction that the plane faces, in degrees clockwise from north (180 is south).
    diffuse_fraction : array_like
        f, diffuse over global radiation on the horizontal, from 0 to 1.

    Returns
    -------
    ndarray
        Direct radiation on the plane over global (unitless).

    References
    ----------
    Klein and Theilacker (1981), as in TomLXXVI/python-hvac, `KTMethod`. The profile is that of
    Collares-Pereira and Rabl (1979).
    """
    day = (latitude_deg, declination_deg)
    a, b = _global_profile(*day)
    horizontal = daily.incidence_integral(*day)
    mean_cos = ratio(daily.incidence_integral(*day, times_cos_hour_angle=True), horizontal, 1.0)
    rises = daily.cos_incidence_at(0, *day) > LOWEST_SUN_HEIGHT
    kept = np.where(rises & (daily.sunset_hour_angle_deg(*day) < 179.9), 1, a + b * mean_cos)
    plain = daily.incidence_integral(*day, tilt_deg, azimuth_deg)
    weighted = daily.incidence_integral(*day, tilt_deg, azimuth_deg, times_cos_hour_angle=True)
    on_plane = (a * plain + b * weighted) / kept - floats(diffuse_fraction) * plain
    return ratio(np.maximum(on_plane, 0), horizontal, otherwise=0.0)


def mean_day_parts(
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    tilt_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    clearness_index: ArrayLike,
    diffuse_fraction: ArrayLike,
) -> tuple[Floats, Floats]:
    """Direct and sky radiation on a plane, by way of the mean day's hours.

    Global follows Collares-Pereira and Rabl's profile and diffuse the extraterrestrial one, both
    scaled to keep their totals. The sky is Hay and Davies': a share of diffuse equal to the beam's
    transmittance comes from the sun's direction.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    tilt_deg : array_like
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    azimuth_deg : array_like
        Direction that the plane faces, in degrees clockwise from north (180 is south).
    clearness_index : array_like
        K, global over extraterrestrial radiation on the horizontal (unitless).
    diffuse_fraction : array_like
        f, diffuse over global radiation on the horizontal, from 0 to 1.

    Returns
    -------
    direct : ndarray
        Direct radiation on the plane over global (unitless).
    sky : ndarray
        Sky radiation on the plane over global (unitless). Neither part includes the ground's light.

    References
    ----------
    The route is that of the handbook's section 20.5.3.4. The profile is from Collares-Pereira and
    Rabl (1979), and the sky from Hay and Davies (1980).
    """
    day = mean_day_hours(latitude_deg, declination_deg, clearness_index, diffuse_fraction)
    geometry = _with_last_axis(latitude_deg, declination_deg, tilt_deg, azimuth_deg)
    facing = np.maximum(daily.cos_incidence_at(day.hour_angle_deg, *geometry), 0)
    direct, circumsolar = ((part * facing).sum(axis=-1) for part in (day.direct, day.circumsolar))
    return direct, circumsolar + day.isotropic.sum(axis=-1) * sky_view(tilt_deg)


class MeanDayHours(NamedTuple):
    """Equal parts of a day's daylight, along the last axis. Light is a share of its global."""

    hour_angle_deg: Floats
    cos_zenith: Floats
    direct: Floats  # on a plane that faces the sun
    circumsolar: Floats  # on a plane that faces the sun
    isotropic: Floats  # on the horizontal


def mean_day_hours(
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    clearness_index: ArrayLike,
    diffuse_fraction: ArrayLike,
) -> MeanDayHours:
    """Spread a day's radiation over its daylight, as `mean_day_parts` describes."""
    latitude, declination, clearness, diffuse = _with_last_axis(
        latitude_deg, declination_deg, clearness_index, diffuse_fraction
    )
    hour_angle = daily.daylight_hour_angles_deg(latitude_deg, declination_deg)
    height = np.maximum(daily.cos_incidence_at(hour_angle, latitude, declination), 0)
    per_height = ratio(1.0, height.sum(axis=-1, keepdims=True), otherwise=0.0)

    def with_mean_one(profile: Floats) -> Floats:
        mean = (profile * height).sum(axis=-1, keepdims=True) * per_height
        return profile * ratio(1.0, mean, otherwise=0.0)

    # Each is the hour's clearness over the day's, so nothing is divided by a low sun's height.
    a, b = _global_profile(latitude, declination)
    whole = with_mean_one(a + b * np.cos(np.radians(hour_angle)))
    beam = with_mean_one(np.maximum(whole - diffuse, 0)) * (1 - diffuse)
    circumsolar = (whole - beam) * np.minimum(beam * clearness, 1) * (height > LOWEST_SUN_HEIGHT)
    isotropic = np.maximum(whole - beam - circumsolar, 0) * height * per_height
    # Where the sun does not rise, its twilight has no course over the day.
    isotropic = np.where(per_height > 0, isotropic, diffuse / hour_angle.shape[-1])
    return MeanDayHours(hour_angle, height, beam * per_height, circumsolar * per_height, isotropic)
