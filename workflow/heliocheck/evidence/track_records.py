"""The best published method for each kind of input, and the 90 % interval of its errors."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from heliocheck.arrays import Floats, floats
from heliocheck.transposition.surface import Surface

# By the height of the noon sun, which means the same in both hemispheres: the lowest in each
# season, and the one that its errors stand for.
SEASONS = {"low sun": (-90, 22), "middle sun": (30, 42), "high sun": (55, 67)}
# The same for a plane's tilt.
STEEPNESS = {"shallow": (0, 35), "steep": (46, 90)}
LEVEL = "level"

_MOST_WIDENING = 3.0  # under a sun lower than any in the evidence


class Task(NamedTuple):
    """What is to be estimated, and from what."""

    estimate: str
    input: str


GLOBAL_FROM_SUNSHINE = Task("global", "sunshine")
GLOBAL_FROM_A_PRODUCT = Task("global", "a product")
DIFFUSE_FROM_HOURS = Task("diffuse", "hourly global")
DIFFUSE_FROM_MONTHS = Task("diffuse", "monthly global")
PLANE_FROM_COMPONENTS = Task("a plane", "hourly global and direct")
PLANE_FROM_HOURS = Task("a plane", "hourly global")
PLANE_FROM_MONTHS = Task("a plane", "monthly global and diffuse")

Row = Mapping[str, Any]


@dataclass(frozen=True)
class TrackRecord:
    method: str
    groups: int  # networks and single sites
    sites: int
    months: int
    latitudes: tuple[float, float]  # the lowest and highest, north or south
    highest_m: float
    lowest_sun_deg: float
    half_widths: Floats  # as shares, with a row for each steepness and a column for each season

    def half_width(self, noon_deg: Floats, surface: Surface | None = None) -> Floats:
        """The interval's half width in each month, as a share of the estimate.

        With several surfaces there is a row for each. A level one is global itself, and adds no
        error.
        """
        heights = [usual for _, usual in SEASONS.values()]
        shallow, *steep = (np.interp(noon_deg, heights, row) for row in self.half_widths)
        lower = max(self.lowest_sun_deg, 1) / np.maximum(noon_deg, 0.1)
        widening = np.clip(lower, 1, _MOST_WIDENING)
        if surface is None:
            return floats(shallow * widening)
        known_at_deg = [0, *(usual for _, usual in STEEPNESS.values()), 180]
        known = floats([0 * shallow, shallow, steep[0], 2 * steep[0]])
        return surface.interpolation_weights(known_at_deg) @ known * widening


Evidence = Mapping[Task, TrackRecord]


def evidence_from(tasks: Iterable[Row], errors: Iterable[Row]) -> Evidence:
    """The rows of tasks.csv and errors.csv."""
    widths: dict[Task, list[float]] = {}
    for row in errors:
        widths.setdefault(_task(row), []).append(float(row["half_width"]) / 100)
    return {
        _task(row): TrackRecord(
            row["method"],
            int(row["groups"]),
            int(row["sites"]),
            int(row["months"]),
            (float(row["lowest_latitude"]), float(row["highest_latitude"])),
            float(row["highest_m"]),
            float(row["lowest_sun_deg"]),
            np.reshape(widths[_task(row)], (-1, len(SEASONS))),
        )
        for row in tasks
    }


def _task(row: Row) -> Task:
    return Task(row["estimate"], row["input"])


def shipped_rows(name: str) -> list[Row]:
    text = resources.files("heliocheck.evidence").joinpath(name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def shipped_evidence() -> Evidence:
    return evidence_from(shipped_rows("tasks.csv"), shipped_rows("errors.csv"))
