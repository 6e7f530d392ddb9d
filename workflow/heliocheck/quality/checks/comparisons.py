"""Channels against each other. A failure does not say which is wrong, so nothing is rejected."""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import plane_of
from heliocheck.quality import envelope
from heliocheck.quality.checks.base import CheckContext, CheckResult, radiation
from heliocheck.quality.rows import Rows
from heliocheck.settings.station import Plane
from heliocheck.transposition.surface import Surface

_COS_75, _COS_80, _COS_85, _COS_93 = np.cos(np.radians([75, 80, 85, 93])).tolist()
_BRIGHT_W_M2 = 150.0
_DNI_PER_METRE = 0.03
# Task 16's clear sky: global is 0.8 of the extraterrestrial, and 0.165 of global is diffuse.
_CLEAR_GLOBAL = 0.8
_CLEAR_DIRECT = _CLEAR_GLOBAL * (1 - 0.165)  # 0.668
_DAILY_FROM_W_M2 = 10.0  # in a day of less, rounding decides
_SUNNY_SEASON_W_M2 = 50.0  # extraterrestrial; below it twilight outweighs sunshine


def _have(rows: Rows, *channels: str) -> bool:
    return all(name in rows.values for name in channels)


def _comparable(rows: Rows, site: CheckContext, *others: str) -> Mask:
    """Where global is large enough, and the other channels are there."""
    ghi = rows.values["ghi"]
    if rows.sun:
        tested = (ghi > site.limits.compared_from_w_m2) & (rows.sun.cos_zenith > _COS_93)
    else:
        tested = ghi > _DAILY_FROM_W_M2
    for name in others:
        tested &= ~np.isnan(rows.values[name])
    return tested


def _instantaneous(rows: Rows) -> bool:
    """Whether the mean of DNI · cos z is still the product of their means."""
    return rows.step_s <= 3600


def _by_sun_height(rows: Rows, high: float, low: float) -> Floats:
    return np.where(rows.cos_zenith > _COS_75, high, low)


def closure(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    direct = "dni" if _have(rows, "dni") and _instantaneous(rows) else "bhi"
    if _have(rows, "ghi", direct, "dhi"):
        have = rows.values
        parts = have[direct] * (rows.cos_zenith if direct == "dni" else 1) + have["dhi"]
        tolerance = _by_sun_height(rows, site.limits.closure, site.limits.closure_low_sun)
        failed = np.abs(have["ghi"] - parts) > tolerance * parts
        yield CheckResult(("ghi", direct, "dhi"), _comparable(rows, site, direct, "dhi"), failed)


def diffuse_ratio(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    if _have(rows, "ghi", "dhi"):
        highest = _by_sun_height(rows, site.limits.diffuse_ratio, site.limits.diffuse_ratio_low_sun)
        failed = rows.values["dhi"] > highest * rows.values["ghi"]
        yield CheckResult(("ghi", "dhi"), _comparable(rows, site, "dhi"), failed)


def k_index(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    """Kt, Kn, Kn against Kt, and the diffuse ratio under a bright sky."""
    if not (_have(rows, "ghi") and _instantaneous(rows)):
        return
    limits, ghi, top = site.limits, rows.values["ghi"], rows.horizontal_w_m2
    tested = _comparable(rows, site) & (top > 0)
    yield CheckResult(("ghi",), tested, ghi >= limits.highest_clearness * top)
    if _have(rows, "dni"):
        dni = rows.values["dni"]
        highest = limits.highest_dni_w_m2 + _DNI_PER_METRE * (site.station.elevation or 0)
        yield CheckResult(("dni",), tested, dni >= highest)
        yield CheckResult(("ghi", "dni"), tested & ~np.isnan(dni), dni * rows.cos_zenith > ghi)
    if _have(rows, "dhi"):
        bright = (
            (ghi > limits.bright_clearness * top)
            & (ghi > _BRIGHT_W_M2)
            & (rows.cos_zenith > _COS_85)
        )
        yield CheckResult(("dhi",), bright, rows.values["dhi"] >= limits.bright_diffuse_ratio * ghi)


def tracker_off(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    def share_of_clear(contrast: float) -> float:
        return (1 - contrast) / (1 + contrast)

    if _have(rows, "ghi", "dni") and _instantaneous(rows):
        ghi, dni, limits = rows.values["ghi"], rows.values["dni"], site.limits
        bright = (
            ghi >= share_of_clear(limits.tracker_off_global) * _CLEAR_GLOBAL * rows.horizontal_w_m2
        )
        no_beam = (
            dni <= share_of_clear(limits.tracker_off_direct) * _CLEAR_DIRECT * rows.normal_w_m2
        )
        yield CheckResult(("dni",), (rows.cos_zenith > _COS_85) & ~np.isnan(ghi), bright & no_beam)


def tilted(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    planes = {name: own for name in radiation(rows) if (own := plane_of(name))}
    if not (planes and _have(rows, "ghi")) or (rows.sun and not _instantaneous(rows)):
        return
    tested = _comparable(rows, site) & (rows.cos_zenith > _COS_80)
    ghi, cos_zenith = rows.values["ghi"][tested], rows.cos_zenith[tested]
    beam = np.full(len(ghi), np.nan)
    if _have(rows, "dni") and rows.sun:
        beam = np.clip(rows.values["dni"][tested] * cos_zenith, 0, ghi)
    elif _have(rows, "dhi"):
        beam = np.clip(ghi - rows.values["dhi"][tested], 0, ghi)
    beams = (beam, beam)
    if np.isnan(beam).any():
        most = envelope.most_beam(ghi, rows.horizontal_w_m2[tested])
        beams = (np.fmax(beam, 0), np.where(np.isnan(beam), most, beam))
    for channel, name in planes.items():
        plane = site.station.planes[name]
        gain = (
            rows.facing(plane)[tested] / cos_zenith
            if rows.sun
            else _daily_gain(rows, site, plane)[tested]
        )
        least, most = envelope.plane_range(ghi, beams, gain, Surface.of(plane))
        values, failed = rows.values[channel][tested], np.zeros_like(tested)
        failed[tested] = (values < (1 - site.limits.tilted) * least) | (
            values > (1 + site.limits.tilted) * most
        )
        yield CheckResult((channel,), tested, failed)


def _daily_gain(rows: Rows, site: CheckContext, plane: Plane) -> Floats:
    middle = np.clip(rows.day + rows.days // 2, 0, len(site.calendar) - 1)
    declination_deg = site.calendar.declination_deg[middle]
    return Surface.of(plane).daily_beam_ratio(site.station.latitude, declination_deg)


def sunshine_global(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    if _have(rows, "ghi", "sunshine") and not rows.sun:
        implied = envelope.clearness_from_sunshine(
            ratio(rows.values["sunshine"], rows.sunlit_fraction)
        )
        excess = ratio(rows.values["ghi"], rows.horizontal_w_m2) - implied
        tested = (rows.horizontal_w_m2 > _SUNNY_SEASON_W_M2) & ~np.isnan(excess)
        tolerance = site.limits.sunshine_clearness
        yield CheckResult(
            ("ghi", "sunshine"),
            tested,
            (excess < -tolerance) | (excess > envelope.BRIGHT_SIDE * tolerance),
        )
