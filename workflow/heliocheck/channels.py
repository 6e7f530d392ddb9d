"""What a station can measure, and the units that each quantity may come in."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from heliocheck.arrays import Floats

JOULES_PER_CALORIE = 4.1868  # the international table calorie, as in radiation yearbooks
SECONDS_PER_DAY = 86_400
MJ_PER_WATT_HOUR = 3600 / 1e6


class Quantity(StrEnum):
    """Each quantity has one base unit: a mean over the row's interval."""

    RADIATION = "radiation"  # W/m²
    SUNSHINE = "sunshine"  # share of the interval
    CLOUD = "cloud"  # share of the sky
    DEPTH = "depth"  # cm
    RATIO = "ratio"  # 1


@dataclass(frozen=True)
class Unit:
    to_base: float
    summed: bool = False  # a sum over the row's interval, so still to be divided by its seconds

    def in_base(self, values: Floats, interval_s: Floats) -> Floats:
        return values * self.to_base / interval_s if self.summed else values * self.to_base


def _sums_and_daily_means(sizes: dict[str, float]) -> dict[str, Unit]:
    sums = {name: Unit(size, summed=True) for name, size in sizes.items()}
    return sums | {f"{name}/day": Unit(size / SECONDS_PER_DAY) for name, size in sizes.items()}


_JOULES_PER_M2 = {
    "MJ/m2": 1e6,
    "kJ/m2": 1e3,
    "J/m2": 1.0,
    "J/cm2": 1e4,
    "0.1MJ/m2": 1e5,
    "0.01MJ/m2": 1e4,
    "kWh/m2": 3.6e6,
    "Wh/m2": 3600.0,
    "cal/cm2": JOULES_PER_CALORIE * 1e4,
}
# Readers convert these two, so that they are never stored.
HOURS_AND_MINUTES = "hh.mm"
DAYLIGHT_MEAN = "W/m2/daylight"
CONVERTED_UNITS = (HOURS_AND_MINUTES, f"{HOURS_AND_MINUTES}/day", DAYLIGHT_MEAN)
_SHARES = {"1": Unit(1.0), "%": Unit(0.01)}

UNITS: dict[Quantity, dict[str, Unit]] = {
    Quantity.RADIATION: {
        "W/m2": Unit(1.0),
        "kW/m2": Unit(1e3),
        "cal/cm2/min": Unit(JOULES_PER_CALORIE * 1e4 / 60),
    }
    | {"MJ/m2/h": Unit(1e6 / 3600), "kJ/m2/h": Unit(1e3 / 3600)}
    | _sums_and_daily_means(_JOULES_PER_M2)
    | {DAYLIGHT_MEAN: Unit(1.0)},
    Quantity.SUNSHINE: _sums_and_daily_means(
        {"h": 3600.0, "0.1h": 360.0, "min": 60.0, "s": 1.0, HOURS_AND_MINUTES: 3600.0}
    ),
    Quantity.CLOUD: _SHARES | {"tenths": Unit(0.1), "okta": Unit(0.125)},
    Quantity.DEPTH: {"cm": Unit(1.0), "mm": Unit(0.1), "m": Unit(100.0), "in": Unit(2.54)},
    Quantity.RATIO: _SHARES,
}

PLANE_PREFIX = "gti_"
TILT_RATIO_PREFIX = "tilt_ratio_"

# Channel, or the prefix of a plane's channel: its quantity and its name in reports.
CHANNELS: dict[str, tuple[Quantity, str]] = {
    "sunshine": (Quantity.SUNSHINE, "sunshine duration"),
    "ghi": (Quantity.RADIATION, "global horizontal"),
    "dni": (Quantity.RADIATION, "direct normal"),
    "dhi": (Quantity.RADIATION, "diffuse horizontal"),
    "bhi": (Quantity.RADIATION, "direct horizontal"),
    PLANE_PREFIX: (Quantity.RADIATION, "plane"),
    "cloud": (Quantity.CLOUD, "cloud amount"),
    "snow_depth": (Quantity.DEPTH, "snow depth"),
    "albedo": (Quantity.RATIO, "albedo"),
    "sunshine_fraction": (Quantity.RATIO, "sunshine fraction"),
    "clearness_index": (Quantity.RATIO, "clearness index"),
    TILT_RATIO_PREFIX: (Quantity.RATIO, "tilt ratio of plane"),
}

CHANNEL_NAMES = tuple(f"{key}<plane>" if key.endswith("_") else key for key in CHANNELS)

# States of the sky and ground. Everything else is an amount that the sun delivers, or a ratio
# that stands for one.
STATE_CHANNELS = ("cloud", "snow_depth", "albedo")


def plane_of(channel: str) -> str | None:
    """The plane that `gti_<plane>` or `tilt_ratio_<plane>` belongs to."""
    for prefix in (PLANE_PREFIX, TILT_RATIO_PREFIX):
        if channel.startswith(prefix):
            return channel.removeprefix(prefix)
    return None


def family_of(channel: str) -> str:
    """The channel's key in CHANNELS."""
    return channel.removesuffix(plane_of(channel) or "")


def is_channel(name: str) -> bool:
    return plane_of(name) != "" and family_of(name) in CHANNELS


def quantity_of(channel: str) -> Quantity:
    return CHANNELS[family_of(channel)][0]


def describe(channel: str) -> str:
    return f"{CHANNELS[family_of(channel)][1]} {plane_of(channel) or ''}".strip()


def in_channel_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (list(CHANNELS).index(family_of(name)), name))


def unit_of(channel: str, unit: str) -> Unit:
    return UNITS[quantity_of(channel)][unit]
