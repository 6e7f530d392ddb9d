"""Klein (1976), Calculation of Monthly Average Insolation on Tilted Surfaces: Tables 2 to 6."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.methods.inputs import Periods
from heliocheck.methods.typical_year import papers_months
from heliocheck.physics.almanac import KLEIN_SOLAR_CONSTANT_W_M2
from heliocheck.reproduction.comparison import PrintedQuantity, PrintedTable, estimate, printed
from heliocheck.settings.station import Plane

PAPER = "Klein (1976)"

_EXTRATERRESTRIAL_KJ = {
    25: "- - - - 39356 40046 39606 37832 34238 29413 24909 22669",
    30: "- 25679 - 36436 39569 40706 40071 37534 32917 27213 22161 19714",
    35: "- 23072 29200 35497 39530 41129 40292 36976 31348 24820 19296 16537",
    40: "- 20319 27040 34303 39247 41328 40281 36166 29542 22255 - 13626",
    45: "- 17448 - 32869 38737 41322 40055 35118 27515 19541 13344 10579",
    50: "- 14490 22131 31207 38025 41147 39644 33851 25283 16705 10342 7605",
}
_BEAM_FACTORS = {  # latitude and tilt: by Eq. 8, and by Page
    (30, 30): (
        "1.66 1.43 1.20 1.00 0.87 0.87 0.84 0.94 1.12 1.35 1.60 1.74",
        "1.61 1.40 1.18 0.99 0.89 0.84 0.85 0.94 1.09 1.30 1.53 1.67",
    ),
    (30, 90): (
        "1.59 1.13 0.67 0.30 0.11 0.05 0.08 0.21 0.50 0.97 1.46 1.74",
        "1.49 1.06 0.64 0.29 0.13 0.06 0.09 0.21 0.45 0.88 1.33 1.61",
    ),
    (40, 40): (
        "2.26 1.79 1.38 1.06 0.88 0.80 0.83 0.98 1.24 1.64 2.12 2.42",
        "2.15 1.72 1.35 1.07 0.90 0.84 0.85 0.98 1.20 1.57 1.98 2.30",
    ),
    (40, 90): (
        "2.32 1.59 0.96 0.48 0.25 0.17 0.21 0.37 0.74 1.36 2.10 2.58",
        "2.11 1.50 0.93 0.48 0.27 0.19 0.22 0.37 0.69 1.24 1.86 2.36",
    ),
}
_MADISON_PLANES = {  # azimuth: Rb, R, and kJ/m² a day on the plane
    180: (
        "2.53 1.95 1.46 1.09 0.88 0.80 0.84 0.99 1.30 1.77 2.36 2.75",
        "1.92 1.57 1.28 1.03 0.90 0.85 0.87 0.98 1.19 1.49 1.75 2.04",
        "12300 14500 18000 17100 17900 19600 20300 19400 19500 16800 11000 11500",
    ),
    195: (
        "2.47 1.90 1.44 1.09 0.89 0.81 0.85 1.00 1.30 1.73 2.30 2.68",
        "1.88 1.54 1.27 1.03 0.91 0.86 0.88 0.98 1.18 1.47 1.71 2.00",
        "12100 14200 17800 17100 18000 19700 20400 19400 19400 16500 10800 11300",
    ),
}


def _months(latitude_deg: float) -> Periods:
    months = papers_months(
        latitude_deg, solar_constant_w_m2=KLEIN_SOLAR_CONSTANT_W_M2, mean_days_only=True
    )
    return replace(months, albedo=np.full(12, 0.2))


def _beam_factor(method: str, latitude_deg: float, plane: Plane) -> Floats:
    """What a plane receives when all light is direct and the ground is black."""
    all_direct = replace(
        _months(latitude_deg), ghi=np.ones(12), dhi=np.zeros(12), albedo=np.zeros(12)
    )
    return estimate(method, all_direct, plane)


def _table_2() -> PrintedTable:
    quantities = []
    for latitude, cells in _EXTRATERRESTRIAL_KJ.items():
        computed = 1000 * _months(latitude).extraterrestrial
        quantities.append(
            PrintedQuantity(f"{latitude}° N", printed(cells), computed, 0.01 * computed, 0)
        )
    return PrintedTable(
        PAPER,
        "Table 2",
        "Extraterrestrial radiation, kJ/m² a day",
        "On Table 1's mean days, with Klein's declination and his solar constant of 4871 "
        "kJ/(m²·h). The scan is poor: it has lost the latitudes, which are inferred, and only "
        "cells with one clear reading are compared.",
        quantities,
    )


def _table_3() -> PrintedTable:
    own, pages = [], []
    misprint = {"June": "0.87 repeats May's value. June must lie below July's 0.84."}
    for (latitude, tilt), (by_equation, by_page) in _BEAM_FACTORS.items():
        name = f"{latitude}° N, tilt {tilt}°"
        computed = _beam_factor("liu-jordan-tilt", latitude, Plane(tilt=tilt, azimuth=180))
        misprints = misprint if (latitude, tilt) == (30, 30) else {}
        own.append(
            PrintedQuantity(name, printed(by_equation), computed, 0.006, misprints=misprints)
        )
        pages.append(PrintedQuantity(f"Page's, {name}", printed(by_page), computed, None))
    return PrintedTable(
        PAPER,
        "Table 3",
        "The beam ratio Rb of planes that face south",
        "By liu-jordan-tilt. Page's values come from a standard curve of direct radiation that the "
        "paper does not give, so they are only set beside the geometric ones.",
        own + pages,
    )


def _ratios(
    latitude_deg: float, plane: Plane, clearness: str, *columns: str, july: str | None = None
) -> list[PrintedQuantity]:
    """The columns are R by Eq. 10a, by Eq. 10b, and as measured."""
    months = _months(latitude_deg)
    months = replace(months, ghi=printed(clearness) * months.extraterrestrial)
    by_liu_jordan, by_page = (
        estimate(f"{split}+klein-mean-day", months, plane) / months.ghi
        for split in ("liu-jordan", "page-diffuse")
    )
    first, second, measured = map(printed, columns)
    misprints = {"July": july} if july else {}
    return [
        PrintedQuantity("R by liu-jordan", first, by_liu_jordan, 0.01, misprints=misprints),
        PrintedQuantity("R by page-diffuse", second, by_page, 0.01),
        PrintedQuantity("Measured R against liu-jordan", measured, by_liu_jordan, None),
        PrintedQuantity("Measured R against page-diffuse", measured, by_page, None),
    ]


def _table_4() -> PrintedTable:
    return PrintedTable(
        PAPER,
        "Table 4",
        "Plane over horizontal, R, for a south wall at Blue Hill",
        "From the printed clearness indices, by each split and klein-mean-day, with albedo 0.2.",
        _ratios(
            42 + 13 / 60,
            Plane(tilt=90, azimuth=180),
            "0.411 0.445 0.445 0.440 0.481 0.524 0.528 0.485 0.485 0.466 0.421 0.422",
            "1.72 1.31 0.91 0.62 0.47 0.41 0.42 0.55 0.79 1.18 1.61 1.91",
            "1.55 1.22 0.87 0.62 0.48 0.42 0.44 0.55 0.77 1.11 1.46 1.72",
            "1.80 1.38 0.93 0.61 0.44 0.39 0.42 0.54 0.79 1.23 1.60 1.94",
        ),
    )


def _table_5() -> PrintedTable:
    return PrintedTable(
        PAPER,
        "Table 5",
        "Plane over horizontal, R, for a 38° plane that faces north at Highett",
        "As Table 4, in the southern hemisphere.",
        _ratios(
            -37.9,
            Plane(tilt=38, azimuth=0),
            "0.46 0.46 0.41 0.40 0.34 0.34 0.37 0.39 0.38 0.39 0.41 0.42",
            "0.88 0.96 1.09 1.27 1.41 1.54 1.55 1.34 1.14 0.99 0.90 0.86",
            "0.89 0.96 1.06 1.21 1.33 1.44 1.42 1.28 1.10 0.98 0.90 0.87",
            "0.85 0.94 1.10 1.29 1.37 1.50 1.50 1.34 1.15 0.98 0.88 0.84",
            july="The printed clearness index fits the other column, but not this value.",
        ),
    )


def _table_6() -> PrintedTable:
    ghi_kj = printed("6412 9224 13992 16527 19821 23073 23241 19762 16397 11277 6311 5632")
    months = replace(_months(43), ghi=ghi_kj / 1000)
    quantities = [
        PrintedQuantity(
            "H0",
            printed("13226 18612 25762 33429 39011 41348 40136 35552 28499 20684 14472 11785"),
            1000 * months.extraterrestrial,
            3,
            0,
        ),
        PrintedQuantity(
            "Clearness index",
            printed("0.485 0.496 0.543 0.494 0.508 0.558 0.579 0.556 0.575 0.545 0.435 0.473"),
            months.clearness_index,
            0.002,
            misprints={"December": "The row's own 5632 / 11785 is 0.478. It may be the scan."},
        ),
        PrintedQuantity(
            "Diffuse fraction",
            printed("0.384 0.374 0.337 0.376 0.365 0.325 0.310 0.327 0.313 0.335 0.428 0.390"),
            estimate("liu-jordan", months) / months.ghi,
            0.002,
        ),
    ]
    for azimuth, (beam, whole, on_plane_kj) in _MADISON_PLANES.items():
        plane = Plane(tilt=43, azimuth=azimuth)
        on_plane = estimate("liu-jordan+klein-mean-day", months, plane)
        at = f"at {azimuth}°"
        quantities += [
            PrintedQuantity(
                f"Rb {at}", printed(beam), _beam_factor("klein-mean-day", 43, plane), 0.013
            ),
            PrintedQuantity(f"R {at}", printed(whole), on_plane / months.ghi, 0.006),
            PrintedQuantity(f"H_T {at}", printed(on_plane_kj), 1000 * on_plane, 55, 0),
        ]
    return PrintedTable(
        PAPER,
        "Table 6",
        "43° planes at Madison, with radiation in kJ/m² a day",
        "By liu-jordan+klein-mean-day, facing south (180°) and 15° west of it. The scan's 130 and "
        "3.18 in September are read as 1.30 and 1.18.",
        quantities,
    )


def printed_tables() -> Iterator[PrintedTable]:
    yield from (_table_2(), _table_3(), _table_4(), _table_5(), _table_6())
