"""Array types, and the array idioms that several stages share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = np.nan) -> Floats:
    """`top / bottom` where `bottom` is positive, `otherwise` elsewhere. NaN stays NaN."""
    top, bottom = np.broadcast_arrays(floats(top), floats(bottom))
    undefined = np.where(np.isnan(top) | np.isnan(bottom), np.nan, otherwise)
    return np.divide(top, bottom, out=undefined, where=bottom > 0)


def any_in_row(mask: Mask) -> Mask:
    return np.asarray(mask.any(axis=1))


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The first and last index of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def epoch_seconds(times: ArrayLike) -> Floats:
    """Seconds since 1970 of datetime64 values, whatever their resolution."""
    return floats((np.asarray(times) - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def day_of_year(days: Times) -> Ints:
    """From 1, for datetime64 days."""
    return (days - days.astype("datetime64[Y]")).astype(np.int64) + 1


def months_of(year: ArrayLike, month: ArrayLike) -> Times:
    """As datetime64 months. January is 1."""
    year, month = (np.asarray(own, dtype=np.int64) for own in (year, month))
    return ((year - 1970) * 12 + month - 1).astype("datetime64[M]")


def robust_deviation(values: Floats) -> float:
    """The median absolute deviation, scaled to equal the standard deviation of normal values."""
    return float(1.4826 * np.median(np.abs(values - np.median(values))))


def correlation(one: Floats, other: Floats) -> float:
    """Pearson's; 0 if either is constant."""
    together = ((one - one.mean()) * (other - other.mean())).mean()
    return float(ratio(together, one.std() * other.std(), 0.0))
