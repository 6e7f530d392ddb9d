"""Tell whether a column that is called only "direct" faces the sun or lies flat."""

import numpy as np

from heliocheck.adding.brightness import rows_with_sun
from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.channels import unit_of
from heliocheck.readers.reading import Reading
from heliocheck.settings.station import Station


def tell_normal_from_horizontal(
    draft: Draft, readings: list[Reading], station: Station, request: Request
) -> None:
    """Direct radiation on the horizontal is part of the global; facing the sun it can exceed it."""
    names: list[str] = [name for name in ("dni", "ghi", "dhi") if name in draft.channels]
    names = [name for name in names if all(name in reading.columns for reading in readings)]
    raw, _, seconds, sun = rows_with_sun(names or ["dni"], readings, station)
    power = {
        name: unit_of(name, draft.channels[name].unit or "").in_base(values, seconds)
        for name, values in zip(names or ["dni"], raw, strict=True)
    }
    direct, given = power["dni"], draft.channels["dni"]
    bright = (direct > 50) & (sun.horizontal_w_m2 > 20)
    above = bright & (direct > 1.1 * power.get("ghi", sun.horizontal_w_m2))
    if above.sum() > 0.02 * bright.sum():
        given.why_column = "by its name; normal, as it exceeds what a horizontal plane gets"
        return
    closure = np.abs(power.get("ghi", np.nan) - power.get("dhi", np.nan) - direct)[bright]
    if (closure < 0.03 * direct[bright]).sum() > 0.6 * bright.sum():
        channel, given.why_column = "bhi", "by its name; horizontal, as it is global less diffuse"
    else:
        problem = f"{draft.paths[0]}: '{given.column}' may face the sun (dni) or lie flat (bhi)."
        answer = request.ask(problem, f"--channel CHANNEL={given.column}", ("dni", "bhi"))
        channel, given.why_column = answer.partition("=")[0], GIVEN
    draft.channels[channel] = draft.channels.pop("dni")
