"""What the user gave `add`, `add-network` or `read`, and how to ask for what is still open."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files.document import OpenSetting
from heliocheck.settings.source import NO_COLUMN

Model = TypeVar("Model", bound=BaseModel)
_OPTION_OF_KEY = {
    "latitude": "lat",
    "longitude": "lon",
    "planes": "plane",
    "channels": "channel",
    "order": "date-order",
    "end": "time-end",
}


@dataclass(frozen=True)
class Request:
    files: tuple[Path, ...]
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    name: str | None = None
    elevation: float | None = None
    albedo: str | None = None
    planes: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    format: str | None = None
    time_columns: tuple[str, ...] = ()
    zone: str | None = None
    label: str | None = None
    step: str | None = None
    date_order: str | None = None
    long_term: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)  # by channel
    units: Mapping[str, str] = field(default_factory=dict)  # by channel
    missing: tuple[str, ...] = ()
    station: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    prompt: Callable[[str], str] | None = None  # None where there is nobody to ask
    progress: Callable[[str], None] | None = None  # None where nobody watches
    time_end: str | None = None
    year: str | None = None
    first_year: int | None = None
    era: str | None = None
    first_month: int | None = None
    year_named_for: str | None = None
    zero: tuple[str, ...] = ()
    flags: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by channel, as `flag`
    days: Mapping[str, str] = field(default_factory=dict)  # by channel
    coverages: Mapping[str, str] = field(default_factory=dict)  # by channel
    running_totals: Mapping[str, str] = field(default_factory=dict)  # by channel
    product: str | None = None
    typical_year: bool = False

    @property
    def channels_named(self) -> dict[str, str]:
        """Each channel that an option names, with that option."""
        options = {
            "--running-total": self.running_totals,
            "--days": self.days,
            "--coverage": self.coverages,
            "--flag": self.flags,
            "--unit": self.units,
            "--channel": self.columns,
        }
        return {channel: option for option, given in options.items() for channel in given}

    def begin(self, step: str) -> None:
        """Say that a step which may take a while has begun."""
        if self.progress:
            self.progress(step)

    def ask(self, problem: str, option: str, choices: Iterable[str] = ()) -> str:
        """The user's answer. Without a terminal, stop and name the option that gives it."""
        among = f" ({', '.join(list(choices)[:40])})" if choices else ""
        if self.prompt is None:
            raise HeliocheckError(f"{problem} Give {option}{among}.")
        return self.prompt(f"{problem}\n{option}{among}").strip()

    def ask_after(self, error: OpenSetting) -> str:
        """The same for a reader's error, which names its option already."""
        if self.prompt is None:
            raise error
        key = error.key.removeprefix("time.")
        return self.prompt(f"{error}\n--{'time' if key == 'column' else _option_of(key)}").strip()


def _option_of(key: str) -> str:
    return _OPTION_OF_KEY.get(key, key.replace("_", "-"))


def pairs(option: str, given: Iterable[str], example: str) -> dict[str, str]:
    """Repeated options of the form KEY=VALUE."""
    found: dict[str, str] = {}
    for text in given:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals and value) or key in found:
            raise HeliocheckError(f"{option} {text}: write it like {example}, once for each name.")
        found[key] = value
    return found


def parse_planes(given: Iterable[str]) -> dict[str, dict[str, float]]:
    planes = {}
    for name, text in pairs("--plane", given, "south30=30,180").items():
        try:
            tilt, azimuth = map(float, text.split(","))
        except ValueError:
            tilt = azimuth = math.nan
        if not math.isfinite(tilt + azimuth):
            raise HeliocheckError(
                f"--plane {name}={text}: give tilt and azimuth in degrees, like {name}=30,180. "
                "Azimuth 0 is north, 90 east and 180 south."
            )
        planes[name] = {"tilt": tilt, "azimuth": azimuth}
    return planes


def parse_flags(given: Iterable[str]) -> dict[str, dict[str, Any]]:
    flags: dict[str, dict[str, Any]] = {}
    for channel, text in pairs("--flag", given, "ghi=QC:0,1").items():
        column, _, codes = (part.strip() for part in text.rpartition(":"))
        if text.lower() == NO_COLUMN:
            flags[channel] = {"column": NO_COLUMN}
        elif not (column and codes):
            raise HeliocheckError(
                f"--flag {channel}={text}: give the column and its usable codes, like "
                f"{channel}=QC:0,1, or the least usable number, like '{channel}=QC:>=0.9'."
            )
        elif codes.startswith(">="):
            flags[channel] = {"column": column, "at_least": codes[2:].strip()}
        else:
            flags[channel] = {"column": column, "usable": [*map(str.strip, codes.split(","))]}
    return flags


def validated(model: type[Model], settings: Mapping[str, Any]) -> Model:
    """Settings made from options, with any fault laid at the option's door."""
    try:
        return model.model_validate(settings)
    except ValidationError as error:
        problem = error.errors()[0]
        path = [str(key) for key in (*problem["loc"], *problem.get("ctx", {}).get("path", ()))]
        keys = [key for key in path if key not in ("sources", "time") and not key.isdecimal()]
        of_channel = keys[:1] == ["channels"] and len(keys) > 2
        key, *rest = [keys[2], keys[1]] if of_channel else keys or ["channel"]
        option, rest = _option_of(key), [] if key == "year" else rest
        message = problem["msg"].removeprefix("Value error, ").replace("Input should", "should")
        message = message.replace("Add its tilt and azimuth under `planes`", "Add it with --plane")
        message = message if message.endswith("?") else f"{message.rstrip('. ')}."
        if option == "lat" and abs(settings["longitude"]) <= 90 < abs(settings["latitude"]):
            message += " Are --lat and --lon swapped?"
        raise HeliocheckError(f"--{' '.join([option, *rest])}: {message}") from None
