"""The checks that run on each value at its native step."""

from collections.abc import Iterator

import numpy as np

from heliocheck.quality.checks import comparisons, limits, repeats
from heliocheck.quality.checks.base import Check, CheckContext, CheckResult
from heliocheck.quality.corrections import rows_touched
from heliocheck.quality.rows import Rows


def _logbook(rows: Rows, site: CheckContext) -> Iterator[CheckResult]:
    for event in (event for event in site.station.events if event.excludes):
        inside = rows_touched(event, rows, site.calendar)
        yield CheckResult(tuple(filter(event.concerns, rows.values)), np.ones_like(inside), inside)


CHECKS = (
    Check("logbook", _logbook, "Not excluded by the logbook", rejects=True),
    Check("stuck", repeats.stuck, "The value changes"),
    Check("zeros", repeats.zeros, "Not a zero that stands for a missing value", rejects=True),
    Check("possible", limits.possible, "Within the physically possible limits", rejects=True),
    Check("day-length", repeats.day_length, "Not the possible sunshine", rejects=True),
    Check("rare", limits.rare, "Within the extremely rare limits"),
    Check("night-offset", limits.night_offset, "Near zero at night"),
    Check("closure", comparisons.closure, "Direct and diffuse add up to global"),
    Check("diffuse-ratio", comparisons.diffuse_ratio, "Diffuse is not above global"),
    Check("k-index", comparisons.k_index, "The transmittances are plausible together"),
    Check("tracker-off", comparisons.tracker_off, "A bright sky has direct radiation"),
    Check("tilted", comparisons.tilted, "The plane fits the horizontal under some sky"),
    Check("sunshine-global", comparisons.sunshine_global, "Sunshine and global agree"),
)
