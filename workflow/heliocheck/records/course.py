"""How each channel's daily total is usually spread over the hours.

A gap weighs, and is filled, by this course. An east wall gets much of its day at dawn, which is
nothing to the horizontal.
"""

from collections.abc import Mapping

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.channels import PLANE_PREFIX, plane_of
from heliocheck.physics.sunshine_from_dni import clear_dni_w_m2
from heliocheck.settings.station import Station
from heliocheck.transposition.surface import Surface

# An average sky: half of the cloudless beam, and these shares of the extraterrestrial on the
# horizontal from the sky and from the ground.
_BEAM, _SKY, _GROUND = 0.5, 0.25, 0.1
# The cloudless DNI at which a recorder first responds (WMO), and by which it responds freely.
_RECORDER_W_M2 = (120.0, 420.0)
_TRACE = 1e-6  # so that a day of very low sun has a course too


def has_own_course(channel: str) -> bool:
    """The others follow the extraterrestrial irradiance on the horizontal."""
    return channel in ("sunshine", "dni") or channel.startswith(PLANE_PREFIX)


def course(channel: str, station: Station, hours: Mapping[str, Floats]) -> Floats:
    """A weight for each hour. `hours` has the sun's columns of the table `hours`."""
    horizontal = np.asarray(hours["horizontal_w_m2"])
    if not has_own_course(channel):
        return horizontal
    zenith_deg, sunlit = np.asarray(hours["zenith_deg"]), np.asarray(hours["sunlit_fraction"])
    dni = clear_dni_w_m2(np.cos(np.radians(zenith_deg)), np.asarray(hours["normal_w_m2"]))
    if channel == "dni":
        return dni * sunlit
    if channel == "sunshine":
        return np.interp(dni, _RECORDER_W_M2, [0, 1]) * sunlit + _TRACE * horizontal
    surface = Surface.of(station.planes[plane_of(channel) or ""])
    facing = surface.cos_incidence(zenith_deg, np.asarray(hours["azimuth_deg"]))
    diffuse = horizontal * (_SKY * surface.sky_view + _GROUND * surface.ground_view)
    return _BEAM * dni * sunlit * facing + diffuse
