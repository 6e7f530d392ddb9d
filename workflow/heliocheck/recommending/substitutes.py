"""Choose between a measurement that is in doubt and the estimate that would take its place."""

from dataclasses import dataclass, replace

import numpy as np

from heliocheck.arrays import Floats
from heliocheck.recommending.series import Z_90, MonthlySeries, chosen_where, first_of

# A finding's size is a median or a lower bound, so a single month may need this multiple of it.
MOST_OF_A_CORRECTION = 2.0


@dataclass(frozen=True)
class Measurement:
    """A channel's measured months, and what is known against them."""

    series: MonthlySeries  # its intervals take in the doubts
    as_read: Floats  # its values, and those of months that were set aside as calculated
    sound_half_width: Floats  # from the instrument and the missing days alone
    correction: Floats  # the share by which findings say it should be raised; NaN if none says


def measured_or_substitute(measured: Measurement, substitute: MonthlySeries) -> MonthlySeries:
    """Each sound month as measured, and each other one as whichever is likely to be nearer.

    If the two disagree by more than their errors and the findings explain, neither is trusted
    alone: the month is provisional, and its interval holds both.
    """
    doubted = measured.series
    correction, has_size = np.nan_to_num(measured.correction), ~np.isnan(measured.correction)
    excess = substitute.value - measured.as_read
    reach = MOST_OF_A_CORRECTION * correction * measured.as_read
    explained = np.clip(excess, np.minimum(reach, 0), np.maximum(reach, 0))
    tolerance = np.hypot(substitute.below, measured.sound_half_width)
    conflict = (doubted.provisional | ~doubted.known) & (np.abs(excess - explained) > tolerance)

    known_error = np.hypot(Z_90 * correction * doubted.value, measured.sound_half_width)
    is_nearer = np.where(has_size, known_error, doubted.below) < substitute.below
    # A substitute that is lower than a reading which is too low only makes it worse.
    is_nearer |= conflict & (excess * correction < 0)
    chosen = chosen_where(is_nearer & doubted.known, doubted, first_of(doubted, substitute))

    to_far_ends = np.maximum(
        np.abs(chosen.value - measured.as_read) + measured.sound_half_width,
        np.abs(chosen.value - substitute.value) + substitute.below,
    )
    below, above = (
        np.where(conflict, np.maximum(side, to_far_ends), side)
        for side in (chosen.below, chosen.above)
    )
    return replace(chosen, below=below, above=above, provisional=chosen.provisional | conflict)
