"""Monthly horizontal radiation to a plane."""

import numpy as np
from numpy.typing import ArrayLike

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.methods.inputs import Periods
from heliocheck.methods.step import Stage, Step
from heliocheck.physics import almanac, daily, monthly_tilt
from heliocheck.settings.station import Plane
from heliocheck.transposition import sky_models
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.surface import Surface
from heliocheck.transposition.transpose import Components, transpose

_MEAN_DAY_OF_MONTH = np.array([17, 16, 16, 15, 15, 11, 17, 16, 15, 15, 14, 10])
# How far the mean day's sun may be from the mean height on the days that it stands for.
_MEAN_DAY_TOLERANCE = 0.1


def _mean_declination_deg(periods: Periods, kleins_formula: bool) -> Floats:
    """The declination of the one day that stands for each period.

    That is Klein's mean day, except next to the polar night or a long gap. There it can be far
    darker than the days used, and its beam ratio many times theirs, so the day whose sun is
    nearest to their mean height takes its place.
    """
    latitude, days, weight = periods.latitude_deg, periods.declination_deg, periods.day_weight
    rows, month = np.arange(len(days)), periods.month - 1
    if kleins_formula:
        usual = almanac.cooper_declination_deg(almanac.MEAN_DAYS[month])
    else:
        usual = days[rows, _MEAN_DAY_OF_MONTH[month] - 1]
    energy = daily.incidence_integral(latitude, days) * weight
    length = daily.day_length_h(latitude, days) * weight
    mean_height = ratio(energy.sum(axis=1), length.sum(axis=1), otherwise=0.0)
    distance = np.abs(ratio(energy, length, otherwise=np.inf) - mean_height[:, None])
    height = ratio(
        daily.incidence_integral(latitude, usual), daily.day_length_h(latitude, usual), 0
    )
    alike = np.abs(height - mean_height) <= _MEAN_DAY_TOLERANCE * mean_height
    return np.where(alike, usual, days[rows, distance.argmin(axis=1)])


def diffuse_share(periods: Periods) -> Floats:
    """In the polar night all light is twilight, whatever two sensors' offsets make of it."""
    return np.where(periods.extraterrestrial == 0, 1, periods.diffuse_fraction)


def summed_beam_factor(periods: Periods, tilt_deg: ArrayLike, azimuth_deg: ArrayLike) -> Floats:
    return monthly_tilt.beam_factor(
        periods.latitude_deg, periods.declination_deg, tilt_deg, azimuth_deg, periods.day_weight
    )


def klein_components(periods: Periods, surfaces: Surface) -> Components:
    """The terms of the method `klein` on many surfaces, in MJ/m² a day."""
    # Monthly means are the same before and after noon, so a plane stands for its mirror image too.
    mirrored = np.column_stack(
        [surfaces.tilt, np.minimum(surfaces.azimuth, 360 - surfaces.azimuth)]
    )
    distinct, place = np.unique(mirrored, axis=0, return_inverse=True)
    beam_factor = summed_beam_factor(periods, *np.hsplit(distinct, 2))[place]
    diffuse = periods.ghi * diffuse_share(periods)
    return Components(
        beam_factor * (periods.ghi - diffuse),
        np.zeros(beam_factor.shape),
        np.outer(surfaces.sky_view, diffuse),
        np.outer(surfaces.ground_view, periods.albedo * periods.ghi),
    )


def _sky_for_unit_global(periods: Periods) -> Sky:
    return sky_models.mean_day_sky(
        periods.latitude_deg,
        _mean_declination_deg(periods, kleins_formula=False),
        np.nan_to_num(periods.clearness_index),
        diffuse_share(periods),
        periods.albedo,
    )


def mean_day_sky(periods: Periods) -> Sky:
    """The sky of the method `mean-day`, in MJ/m² a day. An unknown month has no samples."""
    count = len(periods.ghi)
    known_ghi = np.where(np.isnan(periods.dhi), np.nan, periods.ghi)
    return _sky_for_unit_global(periods).summed_into(np.arange(count), known_ghi, count)


def _with_sky_and_ground(
    beam_factor: Floats, periods: Periods, plane: Plane, sky_factor: float = 1.0
) -> Floats:
    return monthly_tilt.inclination_factor(
        beam_factor, diffuse_share(periods), plane.tilt, periods.albedo, sky_factor
    )


def _klein(periods: Periods, plane: Plane) -> Floats:
    beam = summed_beam_factor(periods, plane.tilt, plane.azimuth)
    return _with_sky_and_ground(beam, periods, plane)


def _klein_mean_day(periods: Periods, plane: Plane) -> Floats:
    declination = _mean_declination_deg(periods, kleins_formula=True)
    beam = monthly_tilt.beam_factor(
        periods.latitude_deg, declination[:, None], plane.tilt, plane.azimuth
    )
    return _with_sky_and_ground(beam, periods, plane)


def _liu_jordan(periods: Periods, plane: Plane) -> Floats:
    declination = _mean_declination_deg(periods, kleins_formula=True)
    southward = plane.tilt if plane.azimuth == 180 else -plane.tilt
    beam = monthly_tilt.meridian_beam_factor(periods.latitude_deg, declination, southward)
    return _with_sky_and_ground(beam, periods, plane)


def _off_the_meridian(plane: Plane) -> str | None:
    if plane.azimuth % 180 == 0 or plane.tilt % 180 == 0:
        return None
    return "lacks a plane that faces due south or north; klein-mean-day is its general form"


def _page(periods: Periods, plane: Plane) -> Floats:
    if plane.beam_factors:
        beam = floats(plane.beam_factors)[periods.month - 1]
    else:
        beam = summed_beam_factor(periods, plane.tilt, plane.azimuth)
    return _with_sky_and_ground(beam, periods, plane, plane.sky_factor)


def _klein_theilacker(periods: Periods, plane: Plane) -> Floats:
    declination = _mean_declination_deg(periods, kleins_formula=False)
    direct = monthly_tilt.klein_theilacker_beam(
        periods.latitude_deg, declination, plane.tilt, plane.azimuth, diffuse_share(periods)
    )
    return direct + _with_sky_and_ground(floats(0.0), periods, plane)


def _through_hours(periods: Periods, plane: Plane) -> Floats:
    return transpose(_sky_for_unit_global(periods), Surface.of(plane)).total[0]


STEPS = (
    Step(
        "klein",
        Stage.TILT,
        _klein,
        "Isotropic sky at any azimuth, with the beam ratio summed over the month's days",
        "Klein (1976), Eqs. 7 and 11; Baba and Kanayama (1986), Eqs. 11 to 14",
    ),
    Step(
        "klein-mean-day",
        Stage.TILT,
        _klein_mean_day,
        "Isotropic sky at any azimuth, on Klein's mean day and with his declination",
        "Klein (1976), Eqs. 4, 7 and 11 and Table 1",
    ),
    Step(
        "liu-jordan-tilt",
        Stage.TILT,
        _liu_jordan,
        "Isotropic sky, in closed form for a plane that faces due south or north",
        "Liu and Jordan, in Klein (1976), Eqs. 7 to 9",
        refusal=_off_the_meridian,
    ),
    Step(
        "page-tilt",
        Stage.TILT,
        _page,
        "Like klein, with the plane's sky_factor, and its beam_factors if they are tabulated",
        "Page (1961), in Sekihara (1965), Eq. 3",
    ),
    Step(
        "klein-theilacker",
        Stage.TILT,
        _klein_theilacker,
        "Isotropic sky, with the beam weighted towards noon as in a mean day's profile",
        "Klein and Theilacker (1981), as in TomLXXVI/python-hvac, KTMethod",
    ),
    Step(
        "mean-day",
        Stage.TILT,
        _through_hours,
        "Spreads the mean day over its hours, and tilts each under Hay and Davies' sky",
        "Handbook section 20.5.3.4, with Collares-Pereira and Rabl's profile",
    ),
)
