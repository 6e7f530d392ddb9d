"""What a channel can read, judged by the sun alone."""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import Quantity, family_of, plane_of, quantity_of
from heliocheck.quality.checks.base import CheckContext, CheckResult, radiation
from heliocheck.quality.rows import Rows

# Below this cosine of the zenith (6° up) a thermopile's offset can outweigh the light.
_LOW_SUN = 0.1
_NIGHT = -0.2  # an hour with its middle 11.5° below the horizon is dark throughout
_DARK_W_M2 = 20.0
_BEAM_AT_NIGHT_W_M2 = 100.0
_ROUNDED_SUNSHINE = 1.05  # of the interval: ten minutes are written as 0.17 h
_HIGHEST_RATIO = {"cloud": 1.125, "sunshine_fraction": 1.05, "tilt_ratio_": 100.0}  # okta 9: fog


def possible(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    every = np.ones(len(rows.day), dtype=bool)
    for channel, values in rows.values.items():
        too_high = values > _highest(channel, rows, site)
        yield CheckResult((channel,), every, too_high | _too_low(channel, rows, site))


def _night(rows: Rows) -> Mask:
    if rows.sun and rows.step_s <= 3600:
        return rows.sun.cos_zenith < _NIGHT
    return np.zeros(len(rows.day), dtype=bool)


def _too_low(channel: str, rows: Rows, site: CheckContext) -> Mask:
    values, limits = rows.values[channel], site.limits
    if quantity_of(channel) is not Quantity.RADIATION:
        return values < 0
    if not rows.sun:
        polar_night = rows.horizontal_w_m2 < limits.twilight_w_m2
        return values < np.where(polar_night, limits.lowest_offset_w_m2, 0.0)
    # A thermopile also dips below zero by day, in a thunderstorm. It gets there through the dark,
    # which a code for missing data does not.
    dark = np.pad(values < _DARK_W_M2, 1)
    offset_shows = (rows.cos_zenith < _LOW_SUN) | dark[:-2] | dark[2:]
    return (values < limits.lowest_offset_w_m2) | ((values < limits.lowest_w_m2) & ~offset_shows)


def _highest(channel: str, rows: Rows, site: CheckContext) -> Floats | float:
    limits, quantity = site.limits, quantity_of(channel)
    if quantity is Quantity.SUNSHINE and rows.sun:
        return np.where(_night(rows), 0, _ROUNDED_SUNSHINE)
    if quantity is Quantity.SUNSHINE:
        return rows.sunlit_fraction + limits.sunshine_margin_h / 24
    if quantity is Quantity.DEPTH:
        return limits.deepest_snow_cm
    if quantity is not Quantity.RADIATION:
        return _HIGHEST_RATIO.get(family_of(channel), 1.0)
    if not rows.sun:
        return _extraterrestrial(channel, rows) + limits.twilight_w_m2
    if channel == "dni":
        return np.where(_night(rows), _BEAM_AT_NIGHT_W_M2, rows.normal_w_m2)
    if channel == "dhi":
        return limits.diffuse_factor * rows.bsrn_scale() + limits.diffuse_margin_w_m2
    return limits.global_factor * _scale(channel, rows, site) + limits.global_margin_w_m2


def _extraterrestrial(channel: str, rows: Rows) -> Floats:
    faces_sun = channel == "dni" or plane_of(channel)
    return rows.normal_w_m2 * rows.sunlit_fraction if faces_sun else rows.horizontal_w_m2


def _scale(channel: str, rows: Rows, site: CheckContext) -> Floats:
    return rows.bsrn_scale(site.station.planes.get(plane_of(channel) or ""))


def rare(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    limits = site.limits
    every = np.ones(len(rows.day), dtype=bool)
    for channel, values in radiation(rows).items():
        if not rows.sun:
            highest = (
                limits.rare_daily_clearness * _extraterrestrial(channel, rows)
                + limits.twilight_w_m2
            )
        elif channel == "dni":
            highest = (
                limits.rare_direct_factor * rows.bsrn_scale() / np.maximum(rows.cos_zenith, 1e-9)
                + limits.rare_direct_margin_w_m2
            )
        elif channel == "dhi":
            highest = (
                limits.rare_diffuse_factor * rows.bsrn_scale() + limits.rare_diffuse_margin_w_m2
            )
        else:
            highest = (
                limits.rare_global_factor * _scale(channel, rows, site)
                + limits.rare_global_margin_w_m2
            )
        yield CheckResult(
            (channel,), every, (values < limits.rare_lowest_w_m2) | (values > highest)
        )


def night_offset(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    night, largest = _night(rows), site.limits.night_offset_w_m2
    for channel, values in radiation(rows).items():
        yield CheckResult((channel,), night, (values > largest) | (values < -largest))
