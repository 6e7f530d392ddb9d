"""What `heliocheck design` works on: a station's results, or values from the command line."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import get_args

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, floats
from heliocheck.design import tables
from heliocheck.design.climate import measured_factors
from heliocheck.design.given import given_routes
from heliocheck.design.route import Route
from heliocheck.design.stage import every_route, usual_albedo
from heliocheck.errors import HeliocheckError
from heliocheck.network.station_rows import ABOUT_A_STATION
from heliocheck.pipeline.plan import Plan, as_published
from heliocheck.project import Project
from heliocheck.recommending.recommend import Recommendation
from heliocheck.report.units import radiation_unit
from heliocheck.settings.albedo import DEFAULT_ALBEDO, parse_albedo
from heliocheck.settings.base import suggestion
from heliocheck.settings.report import Report
from heliocheck.settings.station import Plane
from heliocheck.store import database
from heliocheck.transposition.orientations import equator_azimuth_deg
from heliocheck.unit_names import standard_unit_name

_RADIATION_OPTIONS = ("ghi", "bhi", "dhi")


@dataclass(frozen=True)
class DesignSite:
    name: str
    latitude_deg: float
    routes: list[Route]  # the one to use comes first
    albedo: Floats
    report: Report
    planes: Mapping[str, Plane] = field(default_factory=dict)
    measured: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=tables.MEASURED.column_names)
    )
    synthetic: bool = False

    def starting_from(self, name: str | None) -> "DesignSite":
        names = [route.name for route in self.routes]
        if name is not None and name not in names:
            raise HeliocheckError(
                f"--route: the data allow no route '{name}'. {suggestion(name, names)}"
            )
        return replace(self, routes=sorted(self.routes, key=lambda route: route.name != name))

    def plane(self, tilt_deg: float | None, azimuth_deg: float | None) -> Plane | None:
        if tilt_deg is None:
            if azimuth_deg is not None:
                raise HeliocheckError("--azimuth needs --tilt as well.")
            return None
        if azimuth_deg is None:
            azimuth_deg = equator_azimuth_deg(self.latitude_deg)
        _check_range("tilt", tilt_deg, 0, 180, "0 is level and 90 a wall.")
        _check_range("azimuth", azimuth_deg, 0, 360, "0 is north, 90 east and 180 south.")
        return Plane(tilt=tilt_deg, azimuth=azimuth_deg)


def from_station(station_id: str, other_options: Sequence[str], unit: str | None) -> DesignSite:
    if other_options:
        raise HeliocheckError(
            f"--{other_options[0]} cannot go with a station, which has its own data. Leave out one."
        )
    plan = Plan(as_published(Project.here()), [station_id])
    job = plan.current_job(station_id)
    station, config = job.station, job.config
    stages = job.product("screen"), job.product("gate"), job.product("estimate")
    # The design stage has kept what the network said of the station.
    of_network = database.read_tables(job.product("design"), [one.name for one in ABOUT_A_STATION])
    found = Recommendation.of_stages(station, config, stages, of_network)
    routes = every_route(found)
    return DesignSite(
        station.name + " (synthetic data)" * station.synthetic,
        station.latitude,
        routes,
        usual_albedo(station, routes),
        _in_unit(config.report, unit),
        station.planes,
        measured_factors(station, config, found.records),
        station.synthetic,
    )


def from_values(
    latitude_deg: float | None, texts: Mapping[str, str], albedo: str | None, unit: str | None
) -> DesignSite:
    if latitude_deg is None:
        raise HeliocheckError(
            "Give a station, or --lat with twelve monthly values such as --ghi or --sunshine."
        )
    _check_range("lat", latitude_deg, -90, 90, "North is positive.")
    report = _in_unit(Report(), unit)
    given = {
        option: _twelve_values(option, text)
        / (radiation_unit(report).factor if option in _RADIATION_OPTIONS else 1)
        for option, text in texts.items()
    }
    albedos = _albedos(albedo)
    name = f"Latitude {abs(latitude_deg):g}° {'S' if latitude_deg < 0 else 'N'}"
    return DesignSite(
        name, latitude_deg, given_routes(latitude_deg, albedos, given), albedos, report
    )


def _check_range(option: str, value: float, lowest: int, highest: int, hint: str) -> None:
    if not lowest <= value <= highest:
        raise HeliocheckError(f"--{option}: {value:g} is not from {lowest} to {highest}. {hint}")


def _in_unit(report: Report, unit: str | None) -> Report:
    if unit is None:
        return report
    known = get_args(Report.model_fields["unit"].annotation)
    name = (standard_unit_name("ghi", unit) or "").removesuffix("/day")
    if name not in known:
        raise HeliocheckError(f"--unit: '{unit}' is not one of {', '.join(known)}.")
    return report.model_copy(update={"unit": name})


def _twelve_values(option: str, text: str) -> Floats:
    cells = re.split(r"\s*[,;]\s*|\s+", text.strip())
    if len(cells) != 12:
        raise HeliocheckError(
            f"--{option}: twelve values are needed, January first, and there are {len(cells)}. "
            "Separate them with commas, and write - for a month that is not known."
        )
    for cell in cells:
        if cell != "-" and not re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", cell):
            raise HeliocheckError(f"--{option}: '{cell}' is not a number of 0 or more, nor a -.")
    return floats([np.nan if cell == "-" else float(cell) for cell in cells])


def _albedos(text: str | None) -> Floats:
    try:
        albedo = DEFAULT_ALBEDO if text is None else parse_albedo(text)
    except ValueError as error:
        raise HeliocheckError(f"--albedo: {error}") from None
    if isinstance(albedo, str):
        raise HeliocheckError(
            "--albedo: `snow` follows a station's snow depth. Without a station, give twelve "
            "numbers, or fresh-snow for every month."
        )
    return np.full(12, albedo)
