"""Sekihara (1965), The Amount of Solar Radiation Falling on a Tilted Surface in Tokyo.

His Q0 is no formula's, so the tables are replayed from it as printed. The steps use only ratios
of radiation, and so work in his cal/cm² a day.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.channels import JOULES_PER_CALORIE
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import summed_beam_factor
from heliocheck.methods.typical_year import papers_months
from heliocheck.reproduction.comparison import (
    MONTHS,
    PrintedQuantity,
    PrintedTable,
    estimate,
    printed,
)
from heliocheck.settings.station import Plane

PAPER = "Sekihara (1965)"

_LATITUDE_DEG = 35 + 41 / 60
_TABLE_LATITUDE_DEG = 35  # of Tables 3 and 4
_MJ_M2_PER_CAL_CM2 = JOULES_PER_CALORIE / 100
_SOLAR_CONSTANT_W_M2 = 2.0 * _MJ_M2_PER_CAL_CM2 * 1e6 / 60  # 2.0 cal/(cm²·min)

_EXTRATERRESTRIAL = printed("445 570 726 870 972 1010 990 912 783 622 484 408")
_GLOBAL = printed("240 234 341 409 447 414 436 438 329 267 227 212")
_DIFFUSE = printed("94 126 160 192 215 224 218 201 174 136 107 87")
_BEAM_FACTORS = {
    15: printed("1.44 1.32 1.15 1.05 0.98 0.96 0.97 1.02 1.10 1.26 1.39 1.48"),
    25: printed("1.67 1.45 1.21 1.06 0.94 0.91 0.92 1.00 1.13 1.34 1.58 1.71"),
    35: printed("1.84 1.53 1.25 1.02 0.89 0.83 0.84 0.91 1.13 1.42 1.72 1.91"),
    45: printed("1.96 1.58 1.25 0.97 0.80 0.73 0.75 0.88 1.11 1.44 1.81 2.05"),
}
_ON_PLANES = {
    15: printed("303 267 366 418 441 404 428 441 343 299 273 271"),
    25: printed("337 280 375 417 428 391 414 433 345 308 295 299"),
    35: printed("359 284 379 404 411 370 391 408 341 315 308 322"),
    45: printed("376 287 376 388 385 346 367 397 331 315 316 338"),
}


def _global_from(sunshine_fraction: Floats) -> Floats:
    months = papers_months(_LATITUDE_DEG)
    sunshine_h = sunshine_fraction * months.day_length_h
    return estimate(
        "page", replace(months, extraterrestrial=_EXTRATERRESTRIAL, sunshine_h=sunshine_h)
    )


def _normals() -> Periods:
    return replace(
        papers_months(_TABLE_LATITUDE_DEG),
        extraterrestrial=_EXTRATERRESTRIAL,
        ghi=_GLOBAL,
        dhi=_DIFFUSE,
        albedo=np.full(12, 0.25),
    )


def _table_1() -> PrintedTable:
    in_1957 = _global_from(printed("- - - - - - .41 .46 .21 .40 .53 .54"))
    in_1958 = _global_from(printed(".62 .60 .43 .41 .47 .40 .29 .39 .36 .34 .38 .62"))
    computed = np.concatenate([in_1957[6:], in_1958])
    calculated = printed("337 429 266 274 247 208 245 308 327 383 457 444 376 392 329 255 208 224")
    observed = printed("307 425 289 208 238 199 236 302 330 381 458 450 362 385 285 246 201 206")
    misprints = {"July 1957": "The printed 337 fits a sunshine fraction of .21, not .41."}
    return PrintedTable(
        PAPER,
        "Table 1",
        "Global radiation at Tokyo, cal/cm² a day",
        "By page, from the printed sunshine fractions and Table 2's Q0. The observed 208 of "
        "October 1957 is far from the estimate, and may be a misprint too.",
        [
            PrintedQuantity("Calculated", calculated, computed, 5, 0, misprints),
            PrintedQuantity("Observed against page", observed, computed, None, 0),
        ],
        [f"{month} 1957" for month in MONTHS[6:]] + [f"{month} 1958" for month in MONTHS],
    )


def _table_2() -> PrintedTable:
    geometric = papers_months(
        _LATITUDE_DEG, solar_constant_w_m2=_SOLAR_CONSTANT_W_M2, mean_days_only=True
    )
    sunshine_percent = printed("60 34 47 46 45 34 41 49 37 39 47 56")
    diffuse = estimate("page-diffuse", _normals())
    direct = printed("146 108 181 217 232 190 218 237 155 131 120 125")
    return PrintedTable(
        PAPER,
        "Table 2",
        "Normals at Tokyo, cal/cm² a day",
        "Q is by page from the printed Q0, and D_H by page-diffuse from the printed Q. The last "
        "row has no label: it is the direct component. Q0 is set beside the geometry for "
        "2.0 cal/(cm²·min) on Klein's mean days, which it exceeds.",
        [
            PrintedQuantity("Q", _GLOBAL, _global_from(sunshine_percent / 100), 5, 0),
            PrintedQuantity("D_H", _DIFFUSE, diffuse, 2, 0),
            PrintedQuantity("Direct", direct, _GLOBAL - diffuse, 2, 0),
            PrintedQuantity(
                "Q0", _EXTRATERRESTRIAL, geometric.extraterrestrial / _MJ_M2_PER_CAL_CM2, None, 0
            ),
        ],
    )


def _table_3() -> PrintedTable:
    return PrintedTable(
        PAPER,
        "Table 3",
        "Direct radiation on the plane over that on the horizontal, f_s",
        "These were read by graph from Page's table, which the paper does not print. They are "
        "set beside the geometric beam ratio at 35° N.",
        [
            PrintedQuantity(f"Tilt {tilt}°", cells, summed_beam_factor(_normals(), tilt, 180), None)
            for tilt, cells in _BEAM_FACTORS.items()
        ],
    )


def _on_plane(tilt_deg: int, tabulated: bool = True) -> Floats:
    beam_factors = tuple(_BEAM_FACTORS[tilt_deg]) if tabulated else None
    plane = Plane(tilt=tilt_deg, azimuth=180, beam_factors=beam_factors)
    return estimate("page-tilt", _normals(), plane)


def _table_4() -> PrintedTable:
    return PrintedTable(
        PAPER,
        "Table 4",
        "Radiation on planes that face south, cal/cm² a day",
        "By page-tilt, from the printed Q, D_H and f_s, with k = 1 and albedo 0.25.",
        [
            PrintedQuantity(f"Tilt {tilt}°", cells, _on_plane(tilt), 2, 0)
            for tilt, cells in _ON_PLANES.items()
        ],
    )


def _efficiencies() -> PrintedTable:
    ratios, level = printed("1.065 1.082 1.074 1.057"), _GLOBAL.sum()
    with_fs, geometric = (
        np.array([_on_plane(tilt, tabulated).sum() for tilt in _ON_PLANES])
        for tabulated in (True, False)
    )
    return PrintedTable(
        PAPER,
        "Table 4, last columns",
        "The sum of the months in cal/cm², and its ratio to the horizontal's",
        "With Page's f_s the best of the four slopes is 25°, as printed. With the geometric beam "
        "ratio, 25° and 35° tie and the best lies near 30°.",
        [
            PrintedQuantity("Sum", printed("4254 4322 4292 4221"), with_fs, 0.003 * level, 0),
            PrintedQuantity("Ratio", ratios, with_fs / level, 0.003),
            PrintedQuantity("Ratio against geometry", ratios, geometric / level, None),
        ],
        [f"Tilt {tilt}°" for tilt in _ON_PLANES],
    )


def printed_tables() -> Iterator[PrintedTable]:
    yield from (_table_1(), _table_2(), _table_3(), _table_4(), _efficiencies())
