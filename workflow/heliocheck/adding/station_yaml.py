"""Write station.yaml, with the reason for each guess beside it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import yaml

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.channels import in_channel_order
from heliocheck.settings.albedo import DEFAULT_ALBEDO
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import FORMAT_VERSION
from heliocheck.wording import printable


def station_yaml(
    station: Station,
    why: Mapping[str, str],
    sources: Sequence[tuple[Draft, list[str]]],
    command: str = "add",
) -> str:
    def source(key: str) -> str:
        return f"; {why[key]}" if key in why else ""

    lines = [
        f"# Written by `heliocheck {command}`. "
        "Edit it freely; comments say why a value was chosen.",
        _line(0, "version", FORMAT_VERSION),
        _line(0, "name", station.name, why.get("name", GIVEN)),
        _line(0, "latitude", station.latitude, f"north positive{source('latitude')}"),
        _line(0, "longitude", station.longitude, f"east positive{source('longitude')}"),
        _line(0, "elevation", station.elevation, f"m{source('elevation')}")
        if station.elevation is not None
        else "# elevation: 100  # m",
        _line(0, "utc_offset", station.utc_offset, why["utc_offset"]),
        _line(0, "albedo", station.albedo)
        if station.albedo is not None
        else f"# albedo: {DEFAULT_ALBEDO}  # or twelve numbers; by default it follows snow_depth",
        f"{'' if station.planes else '# '}planes:  # azimuth 0 north, 90 east, 180 south",
        *(
            _line(1, name, plane.model_dump(exclude_unset=True))
            for name, plane in station.planes.items()
        ),
        *(() if station.planes else ("#   south30: {tilt: 30, azimuth: 180}",)),
        "sources:",
        *(line for draft, patterns in sources for line in source_lines(draft, patterns)),
        "# events:  # the station's logbook",
        "#   - {from: 2020-08-22, to: 2020-09-09, kind: repair, channels: [ghi], note: serviced}",
    ]
    return "\n".join(lines) + "\n"


def source_lines(draft: Draft, patterns: list[str]) -> Iterator[str]:
    globs = any("*" in pattern for pattern in patterns)
    why_files = (
        "new files that match are read too" if globs else "where they overlap, the last wins"
    )
    yield "  - " + _line(0, "files", patterns, why_files)
    yield _line(2, "format", draft.format.name, draft.format.description)
    for key, value in draft.options.items():
        yield _line(2, key, value, draft.why[key])
    if draft.time:
        yield "    time:"
        for key, value in draft.time.items():
            single = key == "column" and len(value) == 1
            yield _line(3, key, value[0] if single else value, draft.why[key])
    if draft.writes_channels:
        yield "    channels:"
        for name in in_channel_order(draft.channels):
            channel = draft.channels[name]
            why = {"column": channel.why_column, "unit": channel.why_unit, **channel.why}
            said = (f"{key.capitalize().replace('_', ' ')}: {text}." for key, text in why.items())
            yield f"      # {_comment(' '.join(said))}"
            yield _line(3, name, channel.settings)
    for line in draft.left_out:
        yield f"    # Not read: {_comment(line)}"


def _line(depth: int, key: str, value: Any, why: str = GIVEN) -> str:
    comment = "" if why == GIVEN else f"  # {_comment(why)}"
    return f"{'  ' * depth}{flow(key)}: {flow(value)}{comment}"


def flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    odd = isinstance(value, str) and not value.isprintable()
    style = '"' if odd else None
    text = yaml.safe_dump(
        [value], default_flow_style=True, default_style=style, allow_unicode=True, width=10**9
    )
    return text.strip()[1:-1]


def _comment(text: str) -> str:
    return re.sub(r"\s+", " ", printable(text))
