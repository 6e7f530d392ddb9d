"""Resampling months in blocks, because one month's error is much like the next one's."""

import numpy as np

from heliocheck.arrays import Floats

CONFIDENCE = 0.95
FEWEST_MONTHS = 6
_RESAMPLES = 2000
_SEED = 1986


class BlockBootstrap:
    """Circular moving blocks of an eighth of the months: at least two, and at most a year."""

    def __init__(self, months: int) -> None:
        from scipy.special import ndtr, stdtrit  # publishing needs this module, and not scipy

        length = int(np.clip(months // 8, 2, 12))
        blocks = -(-months // length)
        starts = np.random.default_rng(_SEED).integers(months, size=(_RESAMPLES, blocks, 1))
        drawn = ((starts + np.arange(length)) % months).reshape(_RESAMPLES, -1)[:, :months]
        drawn += months * np.arange(_RESAMPLES)[:, None]
        counts = np.bincount(drawn.ravel(), minlength=_RESAMPLES * months)
        self._weights = counts.reshape(_RESAMPLES, months).T / months
        # With few blocks plain percentiles are too close together, as z is smaller than t.
        # Overlapping blocks are worth half as many again as separate ones.
        t = stdtrit(1.5 * (blocks - 1), (1 + CONFIDENCE) / 2)  # Student's quantile
        reach = t * np.sqrt(blocks / (blocks - 1))
        self._tail = ndtr(-reach)

    def means(self, by_month: Floats) -> Floats:
        """Each resample's mean, in place of the last axis."""
        return by_month @ self._weights

    def interval(self, resampled: Floats) -> Floats:
        """The lower ends, then the upper."""
        return np.asarray(np.quantile(resampled, [self._tail, 1 - self._tail], axis=-1))
