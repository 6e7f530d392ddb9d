"""The design tables, from routes of any origin."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.design import tables
from heliocheck.design.best import Search
from heliocheck.design.route import Route
from heliocheck.methods.steps.clear_day import irradiance_on_the_21st_w_m2
from heliocheck.settings.station import Plane
from heliocheck.store.database import Table
from heliocheck.transposition.orientations import TILTS_DEG, equator_azimuth_deg, every_orientation
from heliocheck.transposition.surface import LEVEL_SURFACE, Surface

CHARTED_MONTHS = (1, 4, 7, 10)
TURNS_DEG = (0, 30, 60, 90)  # away from the equator, to each side
STANDARD_SURFACES = {
    "level roof": Plane(tilt=0, azimuth=180),
    "north wall": Plane(tilt=90, azimuth=0),
    "east wall": Plane(tilt=90, azimuth=90),
    "south wall": Plane(tilt=90, azimuth=180),
    "west wall": Plane(tilt=90, azimuth=270),
}


def design_frames(
    routes: list[Route], latitude_deg: float, albedo: Floats, planes: Mapping[str, Plane]
) -> dict[Table, pd.DataFrame]:
    """`routes` begin with the preferred one. `albedo`, by month, is for the clear days."""
    turns = floats([*TURNS_DEG, 180, *(-turn for turn in TURNS_DEG[1:])])
    grid = every_orientation(TILTS_DEG, np.sort((equator_azimuth_deg(latitude_deg) + turns) % 360))
    searches = [Search(route, False, planes.values()) for route in routes]
    # The first of the papers' routes has both skies, as the recommended one before it has.
    with_both = routes[: 1 + any(route.usually_anisotropic for route in routes[:1])]
    searches += [Search(route, True, planes.values()) for route in with_both]
    preferred = [searches[len(routes) * route.usually_anisotropic] for route in routes[:1]]
    parts: dict[Table, Iterable[pd.DataFrame]] = {
        tables.MONTHS: (typical_values(route, route is routes[0]) for route in routes),
        tables.FACTORS: (factors(route, grid, route.usually_anisotropic) for route in routes),
        tables.MEASURED: (),
        tables.BEST: (search.best for search in searches),
        tables.LOSSES: (search.losses() for search in preferred),
        tables.NOTES: (notes(route) for route in routes[:1]),
        tables.CLEAR_DAYS: (
            clear_days(latitude_deg, albedo, plane, CHARTED_MONTHS).assign(surface=name)
            for name, plane in {**STANDARD_SURFACES, **planes}.items()
        ),
    }
    return {
        table: pd.concat([*frames] or [pd.DataFrame()], ignore_index=True).reindex(
            columns=table.column_names
        )
        for table, frames in parts.items()
    }


def notes(route: Route) -> pd.DataFrame:
    return pd.DataFrame(route.notes, columns=tables.NOTES.column_names)


def typical_values(route: Route, preferred: bool) -> pd.DataFrame:
    columns = {name: getattr(route.months, name) for name in ("month", "ghi", "dhi", "albedo")}
    return pd.DataFrame(columns).assign(
        route=route.name,
        method=route.methods,
        preferred=preferred,
        days_used=route.days_used,
        provisional=route.provisional,
        out_of_range=route.out_of_range,
    )[route.known]


def factors(route: Route, surfaces: Surface, anisotropic: bool) -> pd.DataFrame:
    """K and its terms for each surface, in the months that have any light."""
    months = route.months
    level, received = (route.received(one, anisotropic) for one in (LEVEL_SURFACE, surfaces))
    columns = {
        "month": months.month,
        **surfaces[:, None].columns,
        "beam_factor": ratio(received.beam, level.beam),
        "direct": ratio(received.beam, months.ghi),
        "sky": ratio(received.circumsolar + received.sky, months.ghi),
        "ground": ratio(received.ground, months.ghi),
        "factor": ratio(received.total, months.ghi),
        "mean_daily": received.total,
    }
    lit = months.ghi > 0
    return pd.DataFrame(
        {
            name: np.broadcast_to(values, received.beam.shape)[:, lit].ravel()
            for name, values in columns.items()
        }
    ).assign(route=route.name)


def clear_days(
    latitude_deg: float, albedo: Floats, plane: Plane, months: Sequence[int]
) -> pd.DataFrame:
    """W/m² through the 21st of each month, by quarter hours of solar time."""
    quarters = np.arange(97) / 4
    month, hour = np.repeat(months, len(quarters)), np.tile(quarters, len(months))
    irradiance = irradiance_on_the_21st_w_m2(latitude_deg, month, hour, plane, albedo[month - 1])
    rows = pd.DataFrame({"month": month, "solar_hour": hour, "irradiance": irradiance})
    return rows.assign(**Surface.of(plane).columns)
