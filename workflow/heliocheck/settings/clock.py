"""How station.yaml writes a time zone and a step."""

import re
import zoneinfo
from datetime import timedelta, timezone, tzinfo

from heliocheck.settings.base import suggestion

SOLAR_TIME = "solar"
STANDARD_TIME = "standard"  # the station's utc_offset
CALENDAR_STEPS = ("ten-day", "month")
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+]?)(\d{1,2})(?::?([0-5]\d)|(\.\d{1,2}))?", re.ASCII)
_STEP = re.compile(r"(\d{1,5})? ?(s|min|h|hour|d|day)s?", re.ASCII)
_STEP_UNITS_S = {"s": 1, "min": 60, "h": 3600, "hour": 3600, "d": 86_400, "day": 86_400}


def parse_zone(name: str) -> tzinfo:
    text = name.strip().lower().replace("−", "-")
    if offset := _OFFSET.fullmatch("0" if text in ("utc", "gmt", "ut", "z") else text):
        hours = int(offset[2]) + int(offset[3] or 0) / 60 + float(offset[4] or 0)
        if hours <= 14:
            return timezone(timedelta(hours=-hours if offset[1] == "-" else hours))
    try:
        return zoneinfo.ZoneInfo(name.strip())
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggestion(
            name, sorted(zone for zone in zoneinfo.available_timezones() if "/" in zone)
        )
        raise ValueError(
            f"'{name}' is not a time zone. Give UTC, an offset such as +09:00, a name such as "
            f"Europe/Vienna, {STANDARD_TIME} or {SOLAR_TIME}. "
            f"{hint if hint.startswith('Did') else ''}".strip()
        ) from None


def step_seconds(step: str) -> int:
    """The length of a step such as `10min`; not for CALENDAR_STEPS."""
    match = _STEP.fullmatch(step.strip().lower())
    seconds = int(match[1] or 1) * _STEP_UNITS_S[match[2]] if match else 0
    if not 0 < seconds <= 31 * 86_400:
        raise ValueError(f"'{step}' is not a step. Give one like 10min, 1h, 1d, ten-day or month.")
    return seconds


def offset_name(hours: float) -> str:
    """9 is +09:00."""
    minutes = round(abs(hours) * 60)
    return f"{'-' if hours < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}" if minutes else "UTC"


def hours_from_solar_time(utc_offset: float, longitude_deg: float) -> float:
    """How far a clock is from mean solar time, the shorter way round the dial."""
    return abs((utc_offset - longitude_deg / 15 + 12) % 24 - 12)
