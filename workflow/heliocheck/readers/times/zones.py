"""Clock time to UTC, through a fixed offset, a zone with summer time, or true solar time."""

from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.physics.sun import ephemeris
from heliocheck.settings.clock import SOLAR_TIME, STANDARD_TIME, parse_zone
from heliocheck.settings.station import Station

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_utc(wall_s: Ints, zone_name: str, station: Station) -> tuple[Ints, Mask]:
    """Seconds since 1970 of clock readings in file order, and which the clock never showed."""
    skipped = np.zeros(len(wall_s), bool)
    if zone_name == STANDARD_TIME:
        return wall_s - station.utc_offset_s, skipped
    if zone_name == SOLAR_TIME:
        mean_s = wall_s - round(station.longitude * 240)
        time_equation_min = ephemeris(mean_s.astype("datetime64[s]"))[1]
        return mean_s - np.rint(time_equation_min).astype(np.int64) * 60, skipped
    zone = parse_zone(zone_name)
    if (fixed := zone.utcoffset(None)) is not None or not wall_s.size:
        return wall_s - round((fixed or timedelta()).total_seconds()), skipped

    first_s, last_s = int(wall_s.min()) - SECONDS_PER_DAY, int(wall_s.max()) + SECONDS_PER_DAY
    utc_s = wall_s - _offset_s(zone, first_s)
    newest_first = wall_s[0] > wall_s[-1]
    for change_s, before_s, after_s in _changes(zone, first_s, last_s):
        # Both clocks' readings at the moment of change; between them lies the odd hour.
        low_s, high_s = sorted((change_s + before_s, change_s + after_s))
        later = wall_s >= high_s
        odd = np.flatnonzero((wall_s >= low_s) & (wall_s <= high_s))
        odd = odd[::-1] if newest_first else odd
        if after_s < before_s:
            later[odd] = _second_pass(wall_s[odd], odd, high_s)
        else:
            # A row may end at 02:00 although the clock is already set to 03:00.
            on_edge = (wall_s[odd] == low_s) & (high_s not in wall_s[odd])
            skipped[odd] = ~later[odd] & ~on_edge
        np.subtract(utc_s, after_s - before_s, out=utc_s, where=later)
    return utc_s, skipped


def _second_pass(wall_s: Ints, rows: Ints, end_s: int) -> list[bool]:
    """Which readings of the repeated hour came after the clock was set back."""
    result: list[bool] = []
    for stretch in np.split(wall_s, np.flatnonzero(np.abs(np.diff(rows)) > 1) + 1):
        readings, set_back = stretch.tolist(), False
        seen: set[int] = set()
        for index, reading in enumerate(readings):
            set_back |= index > 0 and reading < readings[index - 1]
            closes_hour = reading == end_s and index == len(readings) - 1
            result.append(set_back or reading in seen or closes_hour)
            seen.add(reading)
    return result


def _offset_s(zone: tzinfo, utc_s: int) -> int:
    offset = (_EPOCH + timedelta(seconds=utc_s)).astimezone(zone).utcoffset()
    return round((offset or timedelta()).total_seconds())


def _changes(zone: tzinfo, first_s: int, last_s: int) -> list[tuple[int, int, int]]:
    """The moment of each change of offset, and the offsets before and after it."""
    changes = []
    week_s = 7 * SECONDS_PER_DAY
    for low_s in range(first_s, last_s, week_s):
        high_s = low_s + week_s
        before_s, after_s = _offset_s(zone, low_s), _offset_s(zone, high_s)
        if before_s == after_s:
            continue
        while high_s - low_s > 1:
            middle_s = (low_s + high_s) // 2
            unchanged = _offset_s(zone, middle_s) == before_s
            low_s, high_s = (middle_s, high_s) if unchanged else (low_s, middle_s)
        changes.append((high_s, before_s, after_s))
    return changes
