"""Radiation by day and hour, with the sun that goes with it."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.channels import plane_of
from heliocheck.quality import envelope
from heliocheck.records.calendar import Calendar
from heliocheck.settings.station import Station
from heliocheck.transposition.surface import Surface

# An hour with this clear-sky index is bright, and at least this share of it is direct.
BRIGHT, _BRIGHT_BEAM_SHARE = 0.85, 0.5
LOWEST_DAILY_SUN_DEG = 8  # on a day whose sun is lower on average, twilight blurs every ratio
LEAST_TOP_MJ_M2 = 2.0  # on a day with less, twilight and refraction outweigh the sun
UNBROKEN_SUNSHINE = 0.95  # of an hour
UNSHADED_DIFFUSE = 1.1  # times global: the most that a sensor reads without its shade
_LEAST_COS_ZENITH = 0.08  # keeps cos i / cos z finite at sunrise
_SEEN_DNI_W_M2 = 40.0  # well above a pyrheliometer's offset


@dataclass(frozen=True)
class RadiationGrid:
    """Arrays have a row for each day, and a column for each hour or one for its whole daylight.

    So one rule serves hourly and daily records. Values are measured ones in W/m², or NaN.
    """

    values: dict[str, Floats]
    top: Floats  # extraterrestrial, on the horizontal
    normal: Floats
    cos_zenith: Floats  # 0 with the sun down
    hours: Floats  # how long each column lasts
    gain: dict[str, Floats]  # of each plane's channel: cos i / cos z
    planes: dict[str, Surface]  # by channel
    azimuth_deg: Floats

    @classmethod
    def hourly(
        cls, values: dict[str, Floats], frame: pd.DataFrame, station: Station, calendar: Calendar
    ) -> "RadiationGrid":
        names = ("horizontal_w_m2", "normal_w_m2", "zenith_deg", "azimuth_deg")
        top, normal, zenith, azimuth = (by_day_and_hour(frame, name, calendar) for name in names)
        cos_zenith = np.fmax(np.cos(np.radians(zenith)), 0)
        planes = _planes(values, station)
        gain = {name: beam_gain(zenith, azimuth, plane) for name, plane in planes.items()}
        return cls(values, top, normal, cos_zenith, np.ones_like(top), gain, planes, azimuth)

    @classmethod
    def daily(
        cls, totals_mj_m2: dict[str, Floats], station: Station, calendar: Calendar
    ) -> "RadiationGrid":
        hours, normal = calendar.day_length_h[:, None], calendar.normal_w_m2[:, None]
        to_w_m2 = ratio(1e6 / 3600, hours)
        top = calendar.extraterrestrial_mj_m2[:, None] * to_w_m2
        sun = (station.latitude, calendar.declination_deg[:, None])
        planes = _planes(totals_mj_m2, station)
        gain = {name: plane.daily_beam_ratio(*sun) for name, plane in planes.items()}
        values = {name: total[:, None] * to_w_m2 for name, total in totals_mj_m2.items()}
        unknown = np.full(top.shape, np.nan)
        return cls(values, top, normal, np.fmax(top / normal, 0), hours, gain, planes, unknown)

    @property
    def is_hourly(self) -> bool:
        return self.top.shape[1] > 1

    def __getitem__(self, channel: str) -> Floats:
        return self.values.get(channel, np.broadcast_to(np.nan, self.top.shape))

    def has(self, *channels: str) -> bool:
        return all(name in self.values for name in channels)

    def on(self, days: Ints | slice) -> "RadiationGrid":
        def part(whole: dict[str, Any]) -> dict[str, Any]:
            return {
                name: array[days] for name, array in whole.items() if isinstance(array, np.ndarray)
            }

        arrays = part({own.name: getattr(self, own.name) for own in fields(self)})
        return replace(self, **arrays, values=part(self.values), gain=part(self.gain))

    def days_with(self, channel: str) -> Mask:
        return self.duration_h(~np.isnan(self[channel])) > 0

    def above(self, elevation_deg: float) -> Mask:
        return self.cos_zenith > float(np.sin(np.radians(elevation_deg)))

    def total(self, by_column: np.ndarray, where: Mask) -> Floats:
        """Each day's sum of value × hours over `where`, leaving out what is unknown."""
        return np.where(where & ~np.isnan(by_column), by_column * self.hours, 0).sum(axis=1)

    def duration_h(self, where: Mask) -> Floats:
        return np.where(where, self.hours, 0).sum(axis=1)

    @cached_property
    def clear(self) -> Floats:
        return envelope.clear_global(self.cos_zenith)

    @property
    def direct(self) -> Floats:
        """On the horizontal, from an instrument of its own."""
        return np.where(np.isnan(self["dni"]), self["bhi"], self["dni"] * self.cos_zenith)

    @property
    def beam_is_seen(self) -> Mask:
        """Where a pyrheliometer tells the sun's strength. Sunshine says only that it was out."""
        return self["dni"] > _SEEN_DNI_W_M2

    @property
    def beam(self) -> Floats:
        """The direct part of global, measured in either way."""
        direct = self.direct
        return np.clip(
            np.where(np.isnan(direct), self["ghi"] - self["dhi"], direct), 0, self["ghi"]
        )

    def beam_range(self) -> tuple[Floats, Floats]:
        ghi, beam = self["ghi"], self.beam
        unknown = np.isnan(beam)
        least = np.where(ghi > BRIGHT * self.clear, _BRIGHT_BEAM_SHARE * ghi, 0)
        return np.where(unknown, least, beam), np.where(
            unknown, envelope.most_beam(ghi, self.top), beam
        )

    def plane_range(self, channel: str) -> tuple[Floats, Floats]:
        return envelope.plane_range(
            self["ghi"], self.beam_range(), self.gain[channel], self.planes[channel]
        )


def beam_gain(zenith_deg: Floats, azimuth_deg: Floats, surface: Surface) -> Floats:
    """The beam on the surface over that on the horizontal, kept finite at sunrise."""
    cosine = surface.cos_incidence(zenith_deg, azimuth_deg)
    return cosine / np.maximum(np.cos(np.radians(zenith_deg)), _LEAST_COS_ZENITH)


def by_day_and_hour(frame: pd.DataFrame, column: str, calendar: Calendar) -> Floats:
    table = np.full((len(calendar), 24), np.nan)
    if column in frame:
        table[calendar.index_of(frame["day"].to_numpy()[::24])] = (
            frame[column].to_numpy().reshape(-1, 24)
        )
    return table


def _planes(values: dict[str, Floats], station: Station) -> dict[str, Surface]:
    return {name: Surface.of(station.planes[plane]) for name in values if (plane := plane_of(name))}
