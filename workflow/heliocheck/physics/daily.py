"""Whole-day sun geometry, exact for every latitude and orientation."""

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats

__all__ = [
    "cos_incidence_at",
    "day_length_h",
    "daylight_hour_angles_deg",
    "extraterrestrial_mj_m2",
    "incidence_integral",
    "noon_altitude_deg",
    "sunset_hour_angle_deg",
]

_MJ_PER_WATT_AND_RADIAN = 86_400 / (2 * np.pi) / 1e6
_DAYLIGHT_PARTS = 144


def sunset_hour_angle_deg(latitude_deg: ArrayLike, declination_deg: ArrayLike) -> Floats:
    """The hour angle of sunset on level ground, ωs = arccos(−tan φ tan δ).

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.

    Returns
    -------
    ndarray
        ωs in degrees: 0 in the polar night and 180 in the polar day.

    References
    ----------
    This is plain geometry, as in Klein (1976), Eq. 5, which is printed without its arccos.
    """
    cosine = -np.tan(np.radians(latitude_deg)) * np.tan(np.radians(declination_deg))
    return floats(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def day_length_h(latitude_deg: ArrayLike, declination_deg: ArrayLike) -> Floats:
    """The possible sunshine N = 2 ωs / 15, without refraction.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.

    Returns
    -------
    ndarray
        Hours from sunrise to sunset, from 0 to 24.

    References
    ----------
    This is plain geometry, as in Radosavljević and Đorđević (undated), Eq. 13.
    """
    return sunset_hour_angle_deg(latitude_deg, declination_deg) * 2 / 15


def noon_altitude_deg(latitude_deg: ArrayLike, declination_deg: ArrayLike) -> Floats:
    """The sun's height at solar noon, 90° − |φ − δ|.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.

    Returns
    -------
    ndarray
        Degrees above the horizon; negative in the polar night.

    References
    ----------
    This is plain geometry.
    """
    return 90 - np.abs(floats(latitude_deg) - floats(declination_deg))


def _incidence_wave(
    latitude_deg: ArrayLike, declination_deg: ArrayLike, tilt_deg: ArrayLike, azimuth_deg: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """The terms of cos i = level + swing · cos(ω − peak), with ω in radians."""
    latitude, declination = np.radians(latitude_deg), np.radians(declination_deg)
    tilt, from_south = np.radians(tilt_deg), np.radians(floats(azimuth_deg) - 180)
    southward = np.sin(tilt) * np.cos(from_south)
    level = np.sin(declination) * (np.sin(latitude) * np.cos(tilt) - np.cos(latitude) * southward)
    by_cos = np.cos(latitude) * np.cos(tilt) + np.sin(latitude) * southward
    by_sin = np.sin(tilt) * np.sin(from_south)
    return level, np.cos(declination) * np.hypot(by_cos, by_sin), np.arctan2(by_sin, by_cos)


def cos_incidence_at(
    hour_angle_deg: ArrayLike,
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    tilt_deg: ArrayLike = 0.0,
    azimuth_deg: ArrayLike = 180.0,
) -> Floats:
    """The cosine of the angle i between the sun and a plane's normal, at an hour angle.

    Parameters
    ----------
    hour_angle_deg : array_like
        Hour angle ω in degrees: 0 at solar noon, and negative before it.
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    tilt_deg : array_like, default 0.0
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    azimuth_deg : array_like, default 180.0
        Direction that the plane faces, in degrees clockwise from north (180 is south).

    Returns
    -------
    ndarray
        cos i (unitless), negative behind the plane. On the horizontal it is the sine of the sun's
        altitude.

    References
    ----------
    This is plain geometry, as in Baba and Kanayama (1986), Eqs. 2 and 3.
    """
    level, swing, peak = _incidence_wave(latitude_deg, declination_deg, tilt_deg, azimuth_deg)
    angle = np.radians(hour_angle_deg)  # expanded, so that many planes share its cosine and sine
    return floats(
        level + swing * np.cos(peak) * np.cos(angle) + swing * np.sin(peak) * np.sin(angle)
    )


def daylight_hour_angles_deg(latitude_deg: ArrayLike, declination_deg: ArrayLike) -> Floats:
    """The middles of equal parts of the daylight, to integrate over.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.

    Returns
    -------
    ndarray
        Hour angles in degrees, negative before solar noon, along a new last axis.

    References
    ----------
    This is plain geometry, for the midpoint rule.
    """
    middles = (2 * np.arange(_DAYLIGHT_PARTS) + 1) / _DAYLIGHT_PARTS - 1
    return sunset_hour_angle_deg(latitude_deg, declination_deg)[..., None] * middles


def incidence_integral(
    latitude_deg: ArrayLike,
    declination_deg: ArrayLike,
    tilt_deg: ArrayLike = 0.0,
    azimuth_deg: ArrayLike = 180.0,
    *,
    times_cos_hour_angle: bool = False,
) -> Floats:
    """∫ max(cos i, 0) dω from sunrise to sunset, where i is the angle of incidence on a plane.

    The papers' closed forms for sunrise on a plane fail where it is lit twice a day or never. Here
    cos i is positive on one arc of each turn, and that arc is intersected with the daylight arc.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    tilt_deg : array_like, default 0.0
        The plane's tilt s in degrees: 0 is level and 90 is vertical.
    azimuth_deg : array_like, default 180.0
        Direction that the plane faces, in degrees clockwise from north (180 is south).
    times_cos_hour_angle : bool, default False
        If true, max(cos i, 0) is multiplied by cos ω before it is integrated.

    Returns
    -------
    ndarray
        The integral, with the hour angle ω in radians.

    References
    ----------
    This is plain geometry. It is the integral in Baba and Kanayama (1986), Eq. 12.
    """
    level, swing, peak = _incidence_wave(latitude_deg, declination_deg, tilt_deg, azimuth_deg)
    half_arc = np.arccos(np.clip(-level / np.maximum(swing, 1e-300), -1, 1))
    sunset = np.radians(sunset_hour_angle_deg(latitude_deg, declination_deg))

    def primitive(angle: Floats) -> Floats:
        if times_cos_hour_angle:
            wave = angle * np.cos(peak) / 2 + np.sin(2 * angle - peak) / 4
            return level * np.sin(angle) + swing * wave
        return level * angle + swing * np.sin(angle - peak)

    total = np.zeros(np.broadcast(half_arc, sunset).shape)
    # The arc can reach past midnight only on the side of its peak.
    for middle in (peak, peak - np.copysign(2 * np.pi, peak)):
        first = np.clip(middle - half_arc, -sunset, sunset)
        last = np.clip(middle + half_arc, -sunset, sunset)
        if (first != last).any():
            total = total + (primitive(last) - primitive(first))
    return floats(total if times_cos_hour_angle else np.maximum(total, 0))


def extraterrestrial_mj_m2(
    latitude_deg: ArrayLike, declination_deg: ArrayLike, normal_w_m2: ArrayLike
) -> Floats:
    """H0, a day's radiation on a horizontal plane above the atmosphere.

    Parameters
    ----------
    latitude_deg : array_like
        Latitude φ in degrees, positive north.
    declination_deg : array_like
        The sun's declination δ in degrees, positive north.
    normal_w_m2 : array_like
        That day's extraterrestrial irradiance facing the sun, in W/m².

    Returns
    -------
    ndarray
        The day's total in MJ/m².

    References
    ----------
    Klein (1976), Eq. 3.
    """
    integral = incidence_integral(latitude_deg, declination_deg)
    return floats(normal_w_m2) * integral * _MJ_PER_WATT_AND_RADIAN
