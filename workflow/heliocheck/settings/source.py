"""One entry under `sources` in station.yaml: which files, and how to read them."""

import codecs
import re
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from heliocheck import channels
from heliocheck.settings.base import Day, Settings, Texts, suggestion, wrong_at
from heliocheck.settings.clock import (
    CALENDAR_STEPS,
    SOLAR_TIME,
    STANDARD_TIME,
    parse_zone,
    step_seconds,
)
from heliocheck.unit_names import standard_unit_name

ADAPTED = "-adapted"  # after a product's name, the method that fits it to the station
NO_COLUMN = "none"
COUNT_KEYS = ("days", "days_missing", "coverage")
YEAR_IN_NAME = "name"
BLANK = "blank"  # stands for an empty cell under `zero`
Era = Literal["meiji", "taisho", "showa", "heisei", "reiwa", "buddhist", "minguo", "none"]
Year = Annotated[int, Field(ge=1800, le=2100)]


def check_channel_name(name: str, at: tuple[str | int, ...]) -> None:
    if not channels.is_channel(name):
        raise wrong_at(at, f"unknown channel '{name}'. {suggestion(name, channels.CHANNEL_NAMES)}")


class TimeColumns(Settings):
    column: Texts = ()
    zone: str | None = None
    label: Literal["start", "end", "instant"] | None = None
    long_term: bool = False  # twelve long-term means; `column` holds the month
    typical_year: bool = False  # a product's rows stand for no real dates
    step: str | None = None  # only where the stamps cannot show it
    # Only where the dates cannot show it. The last two say what five digits are.
    order: Literal["dmy", "mdy", "ymd", "yyddd", "excel"] | None = None
    end: str | None = None  # the column of each row's last day
    year: Year | Literal["name"] | None = None  # of dates that have none
    first_year: Year | None = None  # two-digit years are this one or later
    era: Era | None = None
    first_month: int | None = Field(None, ge=1, le=12)  # of a financial year,
    year_named_for: Literal["start", "end"] | None = None  # and which end gives it its number

    @field_validator("zone")
    @classmethod
    def _known_zone(cls, zone: str | None) -> str | None:
        if zone is not None and zone not in (SOLAR_TIME, STANDARD_TIME):
            parse_zone(zone)
        return zone

    @field_validator("step")
    @classmethod
    def _known_step(cls, step: str | None) -> str | None:
        if step is not None and step not in CALENDAR_STEPS:
            step_seconds(step)
        return step


class Flag(Settings):
    """A column of quality codes. An empty cell leaves its value usable."""

    column: str
    usable: Texts = ()  # any other code is not
    unusable: Texts = ()  # any other code is usable
    incomplete: Texts = ()  # not measured throughout the interval
    at_least: float | None = None  # where the flag is a share or a count of good readings

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, given: object) -> object:
        return {"column": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        rules = [bool(self.usable), bool(self.unusable), self.at_least is not None]
        if sum(rules) > 1 or not (any(rules) or self.incomplete or self.column == NO_COLUMN):
            raise ValueError(
                "give one of `usable`, `unusable` and `at_least` beside `column`, as in "
                "{column: QC, usable: [0, 1]}."
            )
        return self


class ChannelColumn(Settings):
    column: str
    unit: str | None = None
    computed_from: str | None = None  # the provider calculated it from this channel
    computed_since: Day | None = None  # if it was measured before that
    flag: Flag | None = None
    days: str | None = None  # the column of how many days a longer row's value covers,
    days_missing: str | None = None  # or of how many it lacks,
    coverage: str | None = None  # or of its readings, hours or percent of its period
    running_total: Literal["day", "month", "year"] | None = None  # when the count starts again


class Source(Settings):
    files: Texts = Field(min_length=1)
    package: str | None = Field(None, pattern=r"^[A-Za-z_]\w*$")  # `files` lie in this package
    format: str | None = None
    product: str | None = None  # its channels are this satellite's or reanalysis's estimates
    time: TimeColumns = TimeColumns()
    missing: Texts = ()
    zero: Texts = ()  # signs that mean none of it
    channels: dict[str, ChannelColumn] = Field(default_factory=dict)
    station: str | None = None  # the name or number, in a file of several stations
    sheet: str | None = None  # the sheet of a workbook, or the file in an archive
    encoding: str | None = None
    doubts: Texts = ()  # each becomes a warning in the results
    decimal: Literal[".", ","] | None = None

    @field_validator("product")
    @classmethod
    def _usable_as_a_method(cls, product: str | None) -> str | None:
        if product is not None and (
            not re.fullmatch(r"[A-Za-z][A-Za-z\d_.-]{0,29}", product) or product.endswith(ADAPTED)
        ):
            raise ValueError(
                "name it with a letter and up to 29 more letters, digits, '.', '_' and '-', such "
                f"as cams or era5. It becomes a method's name, and must not end in {ADAPTED}."
            )
        return product

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            if encoding is not None:
                codecs.getincrementaldecoder(encoding)("replace").decode("a".encode(encoding))
        except (LookupError, ValueError):
            raise ValueError("not a text encoding. Give one such as utf-8 or cp1250.") from None
        return encoding

    @model_validator(mode="after")
    def _known_channels_and_units(self) -> Self:
        for name, given in self.channels.items():
            check_channel_name(name, ("channels", name))
            if given.computed_from:
                check_channel_name(given.computed_from, ("channels", name, "computed_from"))
            elif given.computed_since:
                raise wrong_at(("channels", name, "computed_since"), "needs `computed_from` too.")
            if sum(bool(getattr(given, key)) for key in COUNT_KEYS) > 1:
                raise wrong_at(("channels", name), f"give only one of {', '.join(COUNT_KEYS)}.")
            if given.unit is not None and not standard_unit_name(name, given.unit):
                known = ", ".join(channels.UNITS[channels.quantity_of(name)])
                raise wrong_at(
                    ("channels", name, "unit"),
                    f"'{given.unit}' is not a unit of {name}. Choose from: {known}.",
                )
        return self
