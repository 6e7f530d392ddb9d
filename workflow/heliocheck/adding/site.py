"""The station itself: its place, its planes and its standard time."""

import re

from heliocheck.adding.draft import GIVEN
from heliocheck.adding.nearby_zones import civil_zone, nearby_zones
from heliocheck.adding.request import Request, validated
from heliocheck.readers.registry import FORMATS
from heliocheck.readers.rows import FileRows
from heliocheck.readers.times.stamps import NO_OFFSET
from heliocheck.settings.clock import SOLAR_TIME, hours_from_solar_time
from heliocheck.settings.station import Station

_SAME_PLACE_DEG = 0.3
_SAME_ZONE_KM = 500
_MAX_FROM_SOLAR_H = 3


def station_of(request: Request, utc_offset: float) -> Station:
    return validated(
        Station,
        {
            "name": request.name,
            "latitude": request.latitude,
            "longitude": request.longitude,
            "elevation": request.elevation,
            "utc_offset": utc_offset,
            "albedo": request.albedo,
            "planes": request.planes,
            "sources": [
                {"files": "*", "channels": {name: {"column": "any"} for name in request.columns}}
            ],
        },
    )


def standard_time(request: Request, files: list[FileRows]) -> tuple[float, str]:
    """The station's UTC offset in hours, and why."""
    if request.utc_offset is not None:
        return request.utc_offset, GIVEN
    cities = nearby_zones(request.latitude, request.longitude)
    city = next(c for c in cities if c.distance_km < _SAME_ZONE_KM or c.standard_h % 0.5 == 0)
    for rows in files:
        entry = FORMATS[rows.format]
        if entry.utc_offset is not None:
            return entry.utc_offset, f"as at all {entry.name.upper()} stations"
        stated = _stated_offset(rows, request)
        summer_time = city.has_summer_time and stated == city.standard_h + 1
        if stated and _near_solar(stated, request, _MAX_FROM_SOLAR_H) and not summer_time:
            return stated, "that of the stamps"
    fits_sun = _near_solar(city.standard_h, request, 0.75)
    if _near_solar(city.standard_h, request, _MAX_FROM_SOLAR_H) and (
        fits_sun or city.distance_km < _SAME_ZONE_KM
    ):
        return city.standard_h, f"a guess: standard time in {city.name}, which is near"
    return round(request.longitude / 15), "a guess from the longitude"


def _stated_offset(rows: FileRows, request: Request) -> float | None:
    if rows.offset_min is not None and (rows.offset_min != NO_OFFSET).any():
        return int(rows.offset_min[rows.offset_min != NO_OFFSET].min()) / 60
    zone = request.zone if FORMATS[rows.format].header else rows.time.zone
    return None if zone in (None, SOLAR_TIME) else civil_zone(str(zone)).standard_h


def _near_solar(utc_offset: float, request: Request, within_h: float) -> bool:
    return hours_from_solar_time(utc_offset, request.longitude) <= within_h


def place_warnings(request: Request, files: list[FileRows]) -> list[str]:
    """Where a file's own header or provider puts the station somewhere else."""
    warnings = []
    entry = FORMATS[files[0].format]
    south, north, west, east = entry.region or (-90, 90, -180, 180)
    if not (south <= request.latitude <= north and west <= request.longitude <= east):
        warnings.append(
            f"WARNING: {entry.name.upper()} stations lie at latitudes {south} to {north} and "
            f"longitudes {west} to {east}. Check --lat and --lon."
        )
    top = "\n".join(files[0].document.head[:40])
    for name, given_deg in (("latitude", request.latitude), ("longitude", request.longitude)):
        stated = re.search(
            rf"{name} ?[:=] ?(-?\d{{1,3}}\.\d+)(?![\d°]| ?[SW]\b)", top, re.IGNORECASE
        )
        if stated and abs(float(stated[1]) - given_deg) > _SAME_PLACE_DEG:
            warnings.append(
                f"WARNING: {files[0].document} gives the {name} as {stated[1]}, not {given_deg:g}."
            )
    return warnings
