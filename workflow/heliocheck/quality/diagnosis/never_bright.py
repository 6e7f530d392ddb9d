"""Spells without one bright row that last longer than any weather does.

They show a channel that is several times too low where no other channel can, because there is
none or because it is just as wrong.
"""

from collections.abc import Iterator

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.quality.checks.base import is_pyranometer
from heliocheck.quality.diagnosis.case import Case, Span, days_of
from heliocheck.quality.diagnosis.episodes import episodes

# Pairs of a share of the extraterrestrial radiation, or of the day's length, and the days for which
# no real sky stays below it. By whether the sensor is a pyranometer, and whether rows are longer
# than a day. Under a high sun, the brightest day of the dullest real spells has a clearness index
# of 0.21 in ten days and 0.33 in twenty; the dullest month has 0.24; and the sunshine fraction
# reaches 0.4 on one day in thirty. The limits leave room for monsoon coasts and for coastal fog.
_NEVER_SO_DULL = {
    (True, False): ((0.12, 10), (0.25, 20)),
    (True, True): ((0.09, 7), (0.17, 28), (0.25, 150)),
    (False, False): ((0.15, 45), (0.25, 100)),
    (False, True): ((0.05, 120), (0.12, 200)),
}
_DIFFUSE_SHARE = 0.2  # of those limits, as a clean desert sky has little diffuse
# Winter fog and a valley's shade can last for months, so a day of low sun counts for less.
_HIGH_SUN_MJ_M2, _LOW_SUN_WEIGHT = 28.0, 0.25
_WHOLE_RECORD_WEIGHT = 2.0  # a wrong unit is the likelier if the sensor never read more


def never_bright_spans(case: Case, channel: str, share: Floats) -> list[Span]:
    """The spells in which `share`, given on the first day of each row, is too low to be weather."""
    too_dull = np.zeros(len(share), dtype=bool)
    for span in _spells(case, channel, share):
        too_dull[days_of(span)] = True
    return episodes(too_dull)


def _spells(case: Case, channel: str, share: Floats) -> Iterator[Span]:
    known = ~np.isnan(share)
    high_sun = case.calendar.extraterrestrial_mj_m2 > _HIGH_SUN_MJ_M2
    for long_rows in (False, True):
        rows = known & ((case.period_days > 1) == long_rows)
        weighted_days = rows * case.period_days * np.where(high_sun, 1, _LOW_SUN_WEIGHT)
        for limit, least_days in _NEVER_SO_DULL[is_pyranometer(channel), long_rows]:
            dull = rows & (share < limit * (_DIFFUSE_SHARE if channel == "dhi" else 1))
            weight = _WHOLE_RECORD_WEIGHT if dull.sum() == known.sum() else 1
            for span in episodes(dull, known, bridge_days=len(share)):
                if weight * weighted_days[days_of(span)].sum() >= least_days:
                    yield case.to_row_end(span)
