"""The ground's albedo as users state it, in station.yaml and in options."""

import re
from typing import Any, Literal

from heliocheck.physics.clear_day import ALBEDOS
from heliocheck.settings.base import suggestion

DEFAULT_ALBEDO = 0.2

Albedo = float | tuple[float, ...] | Literal["snow"]


def parse_albedo(given: Any) -> Albedo:
    """A number, twelve from January on, a surface's name, or `snow` to follow the snow depth."""
    if given == "snow":
        return "snow"
    if isinstance(given, str) and given[:1].isalpha():
        if given not in ALBEDOS:
            raise ValueError(f"no surface is '{given}'. {suggestion(given, [*ALBEDOS, 'snow'])}")
        return ALBEDOS[given]
    if isinstance(given, str) and len(cells := re.split(r"\s*[,;]\s*|\s+", given.strip())) > 1:
        given = cells
    monthly = isinstance(given, list | tuple)
    try:
        values = tuple(float(value) for value in (given if monthly else [given]))
    except (TypeError, ValueError):
        values = ()
    if len(values) != (12 if monthly else 1) or not all(0 <= value <= 1 for value in values):
        raise ValueError(
            "give a number from 0 to 1, a list of twelve, a surface such as concrete, or `snow`."
        )
    return values if monthly else values[0]
