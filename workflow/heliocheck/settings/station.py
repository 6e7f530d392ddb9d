"""station.yaml."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, field_serializer, model_validator

from heliocheck.channels import plane_of
from heliocheck.settings.albedo import Albedo, parse_albedo
from heliocheck.settings.base import Settings, suggestion, wrong_at
from heliocheck.settings.clock import hours_from_solar_time
from heliocheck.settings.logbook import Event
from heliocheck.settings.quality import Quality
from heliocheck.settings.source import Source, check_channel_name

# No clock is further than this from the sun; a wrong sign usually is.
MAX_CLOCK_ERROR_H = 4.0
# What a BSRN station reaches for global and diffuse is 1.8 to 2.4 % (Vuilleumier et al. 2014).
DEFAULT_UNCERTAINTY_PERCENT = 2.0
_SAME_CHANGE_DAYS = 180  # monthly means date a change no better


class Plane(Settings):
    """A fixed plane of station.yaml, as a tilt step is given it.

    Attributes
    ----------
    tilt : float
        Degrees from the horizontal: 0 is level, 90 is vertical and 180 faces down.
    azimuth : float
        Direction that the plane faces, in degrees clockwise from north (180 is south).
    sky_factor : float, default 1.0
        Page's k, which scales the sky's light (unitless). Only page-tilt uses it.
    beam_factors : tuple of float, optional
        Page's tabulated beam ratios f_s, from January to December. Only page-tilt uses them.
    """

    tilt: float = Field(ge=0, le=180)
    azimuth: float = Field(ge=0, le=360)
    sky_factor: float = Field(1.0, gt=0, le=2)
    beam_factors: tuple[Annotated[float, Field(ge=0)], ...] | None = Field(
        None, min_length=12, max_length=12
    )


def _albedo_if_given(given: Any) -> Albedo | None:
    return None if given is None else parse_albedo(given)


class Station(Settings):
    version: int = Field(1, ge=1)
    name: str = ""
    latitude: float = Field(ge=-90, le=90)
    longitude: float = Field(ge=-180, le=180)
    elevation: float | None = Field(None, ge=-500, le=9000)
    utc_offset: float = Field(ge=-12, le=14)
    credit: str = ""
    synthetic: bool = False
    worked_example: bool = False  # from a paper; the index lists these apart
    # Without one, it follows the snow depth if that is known, and is DEFAULT_ALBEDO if not.
    albedo: Annotated[Albedo | None, PlainValidator(_albedo_if_given)] = None
    planes: dict[str, Plane] = Field(default_factory=dict)
    uncertainty: dict[str, Annotated[float, Field(ge=0, le=50)]] = Field(default_factory=dict)
    sources: tuple[Source, ...] = Field(min_length=1)
    events: tuple[Event, ...] = ()
    quality: Quality = Quality()  # only the keys given count: see Quality.overridden_by

    @field_serializer("quality")
    def _given_keys(self, quality: Quality) -> dict[str, Any]:
        return quality.model_dump(exclude_unset=True)

    @field_serializer("albedo")
    def _as_given(self, albedo: Albedo | None) -> float | str | list[float] | None:
        return list(albedo) if isinstance(albedo, tuple) else albedo

    @property
    def utc_offset_s(self) -> int:
        return round(self.utc_offset * 3600)

    def uncertainty_percent(self, channel: str) -> float:
        """Of the instrument's monthly mean, as the half width of a 90 % interval."""
        return self.uncertainty.get(channel, DEFAULT_UNCERTAINTY_PERCENT)

    def has_logged_change(self, channels: Sequence[str], near: date) -> bool:
        return any(
            event.kind == "instrument-change"
            and any(map(event.concerns, channels))
            and abs((event.first_day - near).days) <= _SAME_CHANGE_DAYS
            for event in self.events
        )

    @model_validator(mode="after")
    def _clock_fits_longitude(self) -> Self:
        error_h = hours_from_solar_time(self.utc_offset, self.longitude)
        near_pole = abs(self.latitude) > 66
        # Keeping UTC itself is a deliberate choice that networks make.
        if error_h > MAX_CLOCK_ERROR_H and self.utc_offset != 0 and not near_pole:
            raise wrong_at(
                ("utc_offset",),
                f"UTC{self.utc_offset:+g} is {error_h:.1f} h from solar time at longitude "
                f"{self.longitude:g}. Check both signs: east is positive.",
            )
        return self

    @model_validator(mode="after")
    def _planes_are_declared(self) -> Self:
        for name in self.planes:
            # The name becomes part of column and file names, and those may ignore case.
            if not re.fullmatch(r"\w[\w-]{0,39}", name):
                raise wrong_at(("planes", name), "use up to 40 letters, digits, '_' and '-'.")
            if sum(other.lower() == name.lower() for other in self.planes) > 1:
                raise wrong_at(("planes", name), "differs from another only in case. Rename it.")
        named: list[tuple[tuple[str | int, ...], str]] = []
        for index, source in enumerate(self.sources):
            named += [(("sources", index, "channels", name), name) for name in source.channels]
        for index, event in enumerate(self.events):
            named += [(("events", index, "channels"), name) for name in event.channels]
        for name in self.uncertainty:
            check_channel_name(name, ("uncertainty", name))
            named.append((("uncertainty", name), name))
        for at, channel in named:
            plane = plane_of(channel)
            if plane is not None and plane not in self.planes:
                raise wrong_at(
                    at,
                    f"there is no plane '{plane}'. Add its tilt and azimuth under `planes`. "
                    + (suggestion(plane, self.planes) if self.planes else ""),
                )
        return self
