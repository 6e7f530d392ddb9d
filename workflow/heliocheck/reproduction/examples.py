"""Two worked Januaries: Baba and Kanayama's at Kitami, and the handbook's at Changchun."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from heliocheck.arrays import Floats, floats
from heliocheck.methods.steps.monthly_tilt import summed_beam_factor
from heliocheck.methods.typical_year import papers_months
from heliocheck.physics import almanac, daily, monthly_tilt
from heliocheck.reproduction.comparison import PrintedQuantity, PrintedTable, estimate, printed
from heliocheck.settings.station import Plane

_KITAMI_TILTS_DEG = floats([0, 30, 60, 90])
_WH_PER_MJ = 1e6 / 3600


def _january_beam_factor(latitude_deg: float) -> Floats:
    months = papers_months(latitude_deg, almanac.baba_declination_deg)
    return summed_beam_factor(months, _KITAMI_TILTS_DEG[:, None], 180)[:, 0]


def _kitami() -> PrintedTable:
    ghi, bhi, albedo = 5.6, 2.5, 0.5
    months = replace(
        papers_months(44, almanac.baba_declination_deg),
        ghi=np.full(12, ghi),
        dhi=np.full(12, ghi - bhi),
        albedo=np.full(12, albedo),
    )
    planes = (Plane(tilt=tilt, azimuth=180) for tilt in _KITAMI_TILTS_DEG)
    factor = [estimate("klein", months, plane)[0] / ghi for plane in planes]
    at_40, at_45 = _january_beam_factor(40), _january_beam_factor(45)
    interpolated = at_40 + (at_45 - at_40) * 4 / 5
    sky = months.diffuse_fraction[0] * monthly_tilt.sky_view(_KITAMI_TILTS_DEG)
    ground = monthly_tilt.ground_factor(_KITAMI_TILTS_DEG, albedo)
    return PrintedTable(
        "Baba and Kanayama (1986)",
        "Table 1",
        "The inclination factor at Kitami in January, facing south",
        "The table swaps its labels: global is 5.6 and direct 2.5 MJ/m² a day, and M is their "
        "ratio. F_D is summed over January's days with the paper's declination, and its 44° column "
        "is interpolated, as in the paper. K is by klein at 44° N, with albedo 0.5.",
        [
            PrintedQuantity("F_D at 40° N", printed("1.00 2.01 2.48 2.28"), at_40, 0.02),
            PrintedQuantity("F_D at 45° N", printed("1.00 2.30 2.98 2.86"), at_45, 0.02),
            PrintedQuantity("F_D at 44° N", printed("1.00 2.24 2.88 2.75"), interpolated, 0.02),
            PrintedQuantity(
                "F_D · M", printed("0.45 1.00 1.29 1.23"), interpolated * bhi / ghi, 0.02
            ),
            PrintedQuantity("F_S", printed("0.55 0.51 0.41 0.28"), sky, 0.01),
            PrintedQuantity("F_ρ", printed("0.0 0.03 0.13 0.25"), ground, 0.01),
            PrintedQuantity("K", printed("1.00 1.54 1.83 1.76"), factor, 0.04),
        ],
        [f"Tilt {tilt:g}°" for tilt in _KITAMI_TILTS_DEG],
    )


def _changchun() -> PrintedTable:
    latitude, ghi_wh, plane = 43.8, 1861, Plane(tilt=50, azimuth=180)
    months = replace(
        papers_months(latitude, mean_days_only=True),
        ghi=np.full(12, ghi_wh / _WH_PER_MJ),
        albedo=np.full(12, 0.2),
    )
    diffuse_wh, closed_wh, through_hours_wh = (
        estimate(f"page-diffuse{tilt}", months, plane)[0] * _WH_PER_MJ
        for tilt in ("", "+liu-jordan-tilt", "+mean-day")
    )
    declination = almanac.cooper_declination_deg(almanac.MEAN_DAYS[0])
    sunrise, on_plane = -daily.sunset_hour_angle_deg([latitude, latitude - plane.tilt], declination)
    beam = monthly_tilt.meridian_beam_factor(latitude, declination, plane.tilt)
    rows = {  # printed, computed and tolerance
        "Declination (°)": (-20.92, declination, 0.01),
        "Sunrise angle (°)": (-68.50, sunrise, 0.01),
        "B0d (Wh/m²)": (3586, months.extraterrestrial[0] * _WH_PER_MJ, 0.004 * 3586),
        "Clearness index": (0.519, months.clearness_index[0], 0.003),
        "Diffuse fraction F_Dm": (0.414, diffuse_wh / ghi_wh, 0.003),
        "Diffuse (Wh/m²)": (770, diffuse_wh, 5),
        "Direct (Wh/m²)": (1091, ghi_wh - diffuse_wh, 5),
        "The plane's own sunrise angle (°)": (-92.38, on_plane, 0.01),
        "RB": (2.741, beam, 0.003),
    }
    as_printed_wh = ghi_wh * monthly_tilt.inclination_factor(2.741, 770 / ghi_wh, plane.tilt, 0.2)
    was, now, tolerance = floats(list(rows.values())).T
    return PrintedTable(
        "Handbook section 20.5.3.4",
        "Example",
        "January on a 50° plane that faces south at Changchun",
        f"The text stops before its result. Its printed values lead to {as_printed_wh:.0f} Wh/m² a "
        f"day. From global alone it is {closed_wh:.0f} by the closed form "
        f"(page-diffuse+liu-jordan-tilt), and {through_hours_wh:.0f} through the mean day's hours "
        "under an anisotropic sky (page-diffuse+mean-day).",
        [PrintedQuantity("Value", was, now, tolerance)],
        list(rows),
    )


def printed_tables() -> Iterator[PrintedTable]:
    yield from (_kitami(), _changchun())
