"""A source in the making, with the reason for each of its settings."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.request import validated
from heliocheck.channels import STATE_CHANNELS, UNITS, is_channel, quantity_of
from heliocheck.readers.registry import Format
from heliocheck.readers.tables.header import Header
from heliocheck.settings.source import Source

GIVEN = "as given"


@dataclass
class ChannelDraft:
    column: str
    why_column: str
    unit: str | None = None
    why_unit: str = ""
    normal_or_horizontal: bool = False  # called only "direct"
    keys: dict[str, Any] = field(default_factory=dict)  # the others of station.yaml, such as `flag`
    why: dict[str, str] = field(default_factory=dict)  # by key of `keys`

    def set(self, key: str, value: Any, why: str) -> None:
        self.keys[key], self.why[key] = value, why

    @property
    def settings(self) -> dict[str, Any]:
        return {"column": self.column, "unit": self.unit, **self.keys}


@dataclass
class Draft:
    format: Format
    paths: list[Path]
    header: Header  # of the first file
    options: dict[str, Any] = field(default_factory=dict)  # keys of the source itself
    time: dict[str, Any] = field(default_factory=dict)
    channels: dict[str, ChannelDraft] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)  # columns that names cannot rank
    why: dict[str, str] = field(default_factory=dict)  # by key of `options` and `time`
    writes_channels: bool = True  # False where the format knows its own
    notes: list[str] = field(default_factory=list)
    # By channel, what spoke against its clock or unit. Told only if screening finds no fault in it.
    misfits: list[tuple[str, str]] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # each unread column, with the reason
    excerpts: dict[str, Excerpt] = field(default_factory=dict)  # those read so far, by table

    def set_time(self, key: str, value: Any, why: str) -> None:
        self.time[key], self.why[key] = value, why

    def set_option(self, key: str, value: Any, why: str) -> None:
        self.options[key], self.why[key] = value, why

    @property
    def product(self) -> str | None:
        return self.options.get("product")

    @property
    def has_amounts(self) -> bool:
        return bool(set(self.channels) - set(STATE_CHANNELS))

    def source(self) -> Source:
        """A unit that is not known yet is stood in for."""
        channels = {
            name: channel.settings | {"unit": channel.unit or _any_unit(name, channel)}
            for name, channel in self.channels.items()
        }
        settings = {"files": "*", "format": self.format.name, "time": self.time, **self.options}
        return validated(Source, settings | {"channels": channels if self.writes_channels else {}})


def _any_unit(name: str, channel: ChannelDraft) -> str | None:
    units = UNITS[quantity_of(name)] if is_channel(name) else {}
    sums = [unit for unit in units if units[unit].summed and "running_total" in channel.keys]
    return next(iter(sums or units), None)
