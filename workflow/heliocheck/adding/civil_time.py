"""The civil time zone of a place, from the zones' real boundaries."""

from datetime import datetime, timedelta

from heliocheck.settings.clock import parse_zone

_REFERENCE_YEAR = 2025


def zone_at(latitude_deg: float, longitude_deg: float) -> str | None:
    """Its IANA name. At sea that is the nautical zone."""
    from tzfpy import get_tz

    name = get_tz(longitude_deg, latitude_deg)
    try:
        parse_zone(name)
    except ValueError:  # the boundaries know a zone that the installed rules do not
        return None
    return name


def offsets_h(zone: str, year: int = _REFERENCE_YEAR) -> tuple[float, float]:
    """Standard time and summer time, which are equal where the clocks stay."""
    offsets = [parse_zone(zone).utcoffset(datetime(year, month, 15)) for month in (1, 7)]
    hours = [(offset or timedelta()) / timedelta(hours=1) for offset in offsets]
    return min(hours), max(hours)
