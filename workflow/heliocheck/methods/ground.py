"""The ground's albedo and snow cover."""

from collections.abc import Callable

import numpy as np

from heliocheck.arrays import Floats, ratio, runs
from heliocheck.errors import HeliocheckError
from heliocheck.records.record import Record
from heliocheck.records.snow_season import days_into_snow_season
from heliocheck.settings.albedo import DEFAULT_ALBEDO
from heliocheck.settings.station import Station

# Liu and Jordan's range for bare to snow-covered ground, as given by Klein (1976).
SNOW_ALBEDO = 0.7
FULL_COVER_DEPTH_CM = 2.5
SNOW_INDEX_DEPTH_CM = 10.0
LONGEST_BRIDGED_GAP_DAYS = 3
_DAYS_TO_FULL_COVER = 60  # into the snow season, from when snow may lie all month


def daily_albedo(station: Station, record: Record) -> Floats:
    """Each day's albedo, for every estimate, fit and recommended value.

    A measured albedo comes first, then the one in station.yaml. Where that gives none, or says
    `snow`, the albedo follows the snow depth, and the ground is bare if no depth is known.
    """
    calendar = record.calendar
    if station.albedo == "snow" and "snow_depth" not in record.channels and not record.long_term:
        raise HeliocheckError(
            "station.yaml: key albedo: `snow` follows the channel snow_depth, which no source has. "
            "Add the channel, or give the albedo as a number."
        )
    if _follows_snow(station):
        albedo = DEFAULT_ALBEDO + (SNOW_ALBEDO - DEFAULT_ALBEDO) * snow_cover(record)
    else:
        albedo = stated_albedo(station)[calendar.month[calendar.month_index] - 1]
    if "albedo" in record.channels:
        measured = _measured_albedo(record)
        return np.where(np.isnan(measured), albedo, measured)
    return albedo


def stated_albedo(station: Station) -> Floats:
    """The albedo from January to December by station.yaml alone, with no snow depth known."""
    return np.full(12, DEFAULT_ALBEDO if _follows_snow(station) else station.albedo, np.float64)


def _follows_snow(station: Station) -> bool:
    return station.albedo in (None, "snow")


def unrecorded_snow(station: Station, record: Record) -> Floats:
    """The share of each month in which snow may lie that `daily_albedo` knows nothing of."""
    calendar = record.calendar
    may_lie = np.clip(days_into_snow_season(station, calendar.day) / _DAYS_TO_FULL_COVER, 0, 1)
    if np.ptp(stated_albedo(station)) > 0:  # twelve albedos allow for the winter
        may_lie[:] = 0
    if _follows_snow(station) and (depth := record.channels.get("snow_depth")):
        # A blank depth means no snow only in the years in which depths were kept.
        year = calendar.year[calendar.month_index]
        may_lie[np.isin(year, year[depth.valid])] = 0
    if albedo := record.channels.get("albedo"):
        may_lie[albedo.valid] = 0
    return calendar.sum_by_month(may_lie) / calendar.days_in_month


def mean_albedo(albedo: Floats, ghi: Floats, mean: Callable[[Floats], Floats]) -> Floats:
    """Of the periods that `mean` averages days into: the share of their global that is reflected.

    A day without global weighs as much as the others do on average. Where there is no light at
    all, the days count alike.
    """
    known, light = ~np.isnan(ghi), np.nan_to_num(ghi)
    weighted = ratio(mean(albedo * light), mean(light))
    whole = weighted * mean(1.0 * known) + mean(albedo * ~known)
    return np.where(np.isnan(whole), mean(albedo), whole)


def _measured_albedo(record: Record) -> Floats:
    """Hours are weighted by their global, as an albedometer reads nonsense in the dark."""
    channel, hours = record.channels["albedo"], record.hours
    if "albedo" not in hours:
        return channel.value
    light = hours["ghi"].to_numpy() if "ghi" in hours else hours["horizontal_w_m2"].to_numpy()
    reflected = light * hours["albedo"].to_numpy()
    known = ~np.isnan(reflected)
    day = record.calendar.index_of(hours["day"].to_numpy())[known]
    size = len(record.calendar)
    weighted = ratio(np.bincount(day, reflected[known], size), np.bincount(day, light[known], size))
    return np.where(channel.valid & ~np.isnan(weighted), weighted, channel.value)


def snow_cover(record: Record) -> Floats:
    """The share of the ground under snow on each day.

    Depth is interpolated across short gaps. Longer ones count as bare ground: many services
    leave the depth blank when there is no snow.
    """
    channel = record.channels.get("snow_depth")
    if channel is None:
        return np.zeros(len(record.calendar))
    depth_cm = np.nan_to_num(channel.value)
    for first, last in runs(~channel.valid):
        if first > 0 and last + 1 < len(depth_cm) and last - first < LONGEST_BRIDGED_GAP_DAYS:
            ends = depth_cm[first - 1], depth_cm[last + 1]
            depth_cm[first - 1 : last + 2] = np.linspace(*ends, last - first + 3)
    return np.clip(depth_cm / FULL_COVER_DEPTH_CM, 0, 1)


def snow_index(record: Record) -> Floats:
    """Yoshida's G10 for each month; NaN where no daily snow depth is known."""
    calendar = record.calendar
    depth = record.channels.get("snow_depth")
    if depth is None:
        return np.full(len(calendar.months), np.nan)
    known = depth.valid & (depth.row_days == 1)
    snowy = known & (depth.value >= SNOW_INDEX_DEPTH_CM)
    return ratio(calendar.sum_by_month(snowy), calendar.sum_by_month(known))
