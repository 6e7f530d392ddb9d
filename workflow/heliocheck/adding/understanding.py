"""From one station's files to its settings, with the lines that say what was understood."""

from dataclasses import dataclass, replace

from heliocheck import wording
from heliocheck.adding.copies import files_named
from heliocheck.adding.doubts import add_doubts
from heliocheck.adding.draft import Draft
from heliocheck.adding.propose import OnlyTilted
from heliocheck.adding.request import Request
from heliocheck.adding.settle import first_rows, settle
from heliocheck.adding.site import place_warnings, standard_time, station_of, with_stated_site
from heliocheck.adding.summary import describe_site, describe_source, entry
from heliocheck.adding.survey import draft_sources
from heliocheck.errors import HeliocheckError
from heliocheck.readers.rows import FileRows
from heliocheck.settings.source import NO_COLUMN
from heliocheck.settings.station import Station

Look = list[tuple[Draft, list[FileRows]]]


@dataclass(frozen=True)
class Understanding:
    station: Station  # without its sources
    why: dict[str, str]  # by key of station.yaml
    drafts: list[Draft]
    lines: list[str]


def first_look(request: Request) -> Look:
    """Each source by its header, with enough rows to find the place and the clock."""
    station = station_of(request, request.utc_offset or 0)
    request.begin(f"Reading {files_named(request.files)}")
    drafts = draft_sources(request, station)
    return [(draft, first_rows(draft, station, request)) for draft in drafts]


def understand(
    request: Request, look: Look, default_name: str, reasons: dict[str, str] | None = None
) -> Understanding:
    """`reasons` say where the keys of the request's site come from, if not from options."""
    every_file = [rows for _, files in look for rows in files]
    request, why = with_stated_site(request, every_file)
    stated = (rows.plan.planes for rows in every_file if rows.plan)
    planes = {
        name: own.model_dump(exclude_unset=True) for one in stated for name, own in one.items()
    }
    request = replace(
        request, name=request.name or default_name, planes={**planes, **request.planes}
    )
    utc_offset, why["utc_offset"] = standard_time(request, every_file)
    station, why = station_of(request, utc_offset), why | (reasons or {})

    lines = list(describe_site(station, why))
    settled: list[Draft] = []
    left_out: list[OnlyTilted] = []
    for draft, first in look:
        try:
            part, readings = settle(draft, first, station, request)
        except OnlyTilted as error:
            left_out.append(error)
            continue
        settled.append(draft)
        draft.notes += place_warnings(station, first)
        add_doubts(draft, readings, station)
        lines += ["", _heading(draft), *describe_source(draft, part, readings, station)]
    if not settled:
        raise left_out[0]
    lines += [entry("note", f"{wording.WARNING}{error}") for error in left_out]
    _check_options_were_used(settled, request)
    return Understanding(station, why, settled, lines)


def _heading(draft: Draft) -> str:
    return entry("", files_named(draft.paths)).strip()


def _check_options_were_used(drafts: list[Draft], request: Request) -> None:
    channels = {channel for draft in drafts for channel in draft.channels}
    for channel, column in request.columns.items():
        if channel not in channels and column.lower() != NO_COLUMN:
            raise HeliocheckError(f"--channel {channel}={column}: no file has a column '{column}'.")
    if request.albedo == "snow" and "snow_depth" not in channels:
        raise HeliocheckError(
            "--albedo snow follows the snow depth, and none was taken from the files. Give "
            "--channel snow_depth=COLUMN and --unit snow_depth=UNIT, or the albedo as a number."
        )
    for channel, option in request.channels_named.items():
        if channel not in channels and option != "--channel":
            raise HeliocheckError(
                f"{option} {channel}: no column was found for it. "
                f"Give --channel {channel}=COLUMN too."
            )
