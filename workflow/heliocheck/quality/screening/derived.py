"""Channels that are worked out from others, where they are not measured."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import PLANE_PREFIX, TILT_RATIO_PREFIX
from heliocheck.physics.sunshine_from_dni import LONGEST_STEP_S, sunny_share
from heliocheck.quality.rows import Rows
from heliocheck.records.calendar import Calendar
from heliocheck.settings.quality import Quality


@dataclass(frozen=True)
class _Recipe:
    channel: str
    parents: tuple[str, ...]  # the measurements that the result depends on
    compute: Callable[[], Floats]


def _recipes(rows: Rows, quality: Quality, dni_is_sampled: bool) -> Iterator[_Recipe]:
    """Those that suit these rows' step, best first."""
    have = rows.values
    yield _Recipe(
        "sunshine", ("sunshine_fraction",), lambda: have["sunshine_fraction"] * rows.sunlit_fraction
    )
    yield _Recipe(
        "ghi", ("clearness_index",), lambda: have["clearness_index"] * rows.horizontal_w_m2
    )
    yield _Recipe("ghi", ("bhi", "dhi"), lambda: have["bhi"] + have["dhi"])
    yield _Recipe("dhi", ("ghi", "bhi"), lambda: have["ghi"] - have["bhi"])
    # Over more than an hour the mean of DNI · cos z is no longer the product of their means.
    if rows.sun and rows.step_s <= 3600:
        cos_zenith = rows.cos_zenith
        yield _Recipe("ghi", ("dni", "dhi"), lambda: have["dni"] * cos_zenith + have["dhi"])
        yield _Recipe("dhi", ("ghi", "dni"), lambda: have["ghi"] - have["dni"] * cos_zenith)
    if rows.step_s <= LONGEST_STEP_S:
        rule = (0 if dni_is_sampled else rows.step_s, quality.sunshine_dni_w_m2)
        yield _Recipe(
            "sunshine",
            ("dni",),
            lambda: sunny_share(have["dni"], rows.cos_zenith, rows.normal_w_m2, *rule),
        )
    for name in [name for name in have if name.startswith(TILT_RATIO_PREFIX) and "ghi" in have]:
        # The ratio times GHI gives back the plane's own measurement, so GHI is no parent.
        plane_w_m2 = have[name] * have["ghi"]
        yield _Recipe(name.replace(TILT_RATIO_PREFIX, PLANE_PREFIX, 1), (name,), plane_w_m2.copy)


class Deriver:
    """Derives a channel in the months before its first measurement and after its last.

    A gap in between stays a gap: a repair must show as one.
    """

    def __init__(
        self,
        calendar: Calendar,
        spans: dict[str, tuple[np.datetime64, np.datetime64]],
        quality: Quality,
        dni_is_sampled: bool,
    ) -> None:
        """Sampled values are instants, where others are means over their rows."""
        month = calendar.day.astype("datetime64[M]")
        self._unmeasured = {
            channel: (month < first.astype(month.dtype)) | (month > last.astype(month.dtype))
            for channel, (first, last) in spans.items()
        }
        self._always = np.ones(len(calendar), dtype=bool)
        self._quality, self._dni_is_sampled = quality, dni_is_sampled
        self.parents: dict[str, set[str]] = {}

    def days_of(self, channel: str) -> Mask:
        """The days on which the channel's values are derived ones."""
        return self._unmeasured.get(channel, self._always) & (channel in self.parents)

    def add_to(self, rows: Rows) -> None:
        for recipe in _recipes(rows, self._quality, self._dni_is_sampled):
            wanted = self._unmeasured.get(recipe.channel, self._always)[rows.day]
            if not wanted.any() or not all(parent in rows.values for parent in recipe.parents):
                continue
            known = rows.values.get(recipe.channel, np.full(len(wanted), np.nan))
            derived = np.maximum(recipe.compute(), 0)
            fills = wanted & np.isnan(known) & ~np.isnan(derived)
            if fills.any():
                rows.values[recipe.channel] = np.where(fills, derived, known)
                self.parents.setdefault(recipe.channel, set()).update(recipe.parents)
