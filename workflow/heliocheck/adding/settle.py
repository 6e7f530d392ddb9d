"""Read a source's files on trial, and settle what their headers left open."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.guess_clock import settle_clock
from heliocheck.adding.guess_missing import find_missing_codes
from heliocheck.adding.guess_units import settle_units
from heliocheck.adding.request import NO_COLUMN, Request
from heliocheck.adding.survey import apply_units
from heliocheck.channels import UNITS, quantity_of
from heliocheck.errors import HeliocheckError
from heliocheck.readers.formats.table import OpenTime
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.readers.source import place_all, source_rows
from heliocheck.readers.tables.several_stations import OpenStation
from heliocheck.readers.tables.values import OpenDecimalMark
from heliocheck.readers.times.dates import OpenDateOrder
from heliocheck.settings.station import Station


def read_rows(draft: Draft, station: Station, request: Request) -> list[FileRows]:
    """The rows as written, after asking for whatever the readers find open."""
    while True:
        units = {name: next(iter(UNITS[quantity_of(name)])) for name in draft.channels}
        try:
            return list(source_rows(draft.source(units), draft.paths, station))
        except OpenDateOrder as error:
            draft.set_time("order", request.ask_after(error, "--date-order"), GIVEN)
        except OpenTime as error:
            names = request.ask_after(error, "--time").split(",")
            draft.set_time("column", [name.strip() for name in names], GIVEN)
        except OpenStation as error:
            draft.set_option("station", request.ask_after(error, "--station"), GIVEN)
        except OpenDecimalMark as error:
            draft.set_option("decimal", request.ask_after(error, "--decimal"), GIVEN)


def settle(
    draft: Draft, files: list[FileRows], station: Station, request: Request
) -> list[Reading]:
    """Complete the draft, and read the files by it as `heliocheck run` will."""
    if not draft.channels and _adopt_standard_channels(draft, files, request):
        files = read_rows(draft, station, request)
    if not any(rows.line.size for rows in files):
        raise files[0].document.error("has no rows of measurements. Is it the right file?")
    if draft.format.header:
        find_missing_codes(draft, files)
        order = next(filter(None, (rows.time.order for rows in files)), None)
        if order and "order" not in draft.time:
            draft.set_time("order", order, "the only order that suits all the dates")
    timed = [rows for rows in files if rows.is_month is None and rows.line.size]
    if timed and not files[0].time.long_term:
        settle_clock(draft, *_with_steps(timed, station), station, request)
    chosen = draft.source({}).time.model_dump(include={"zone", "label"}, exclude_none=True)
    files = [replace(rows, time=rows.time.model_copy(update=chosen)) for rows in files]
    readings = list(place_all(files, station))
    if "sheet" not in draft.options and (rivals := _rival_sheets(readings)):
        problem = f"{readings[0].path}: several of its tables cover the same time."
        draft.set_option("sheet", request.ask(problem, "--sheet", rivals), GIVEN)
        return settle(draft, read_rows(draft, station, request), station, request)
    settle_units(draft, readings, station, request)
    if not any(np.isfinite(r.columns[c].values).any() for r in readings for c in r.columns):
        raise HeliocheckError(
            f"{draft.paths[0]}: the chosen columns hold no values. Give others with --channel."
        )
    return readings


def _adopt_standard_channels(draft: Draft, files: list[FileRows], request: Request) -> bool:
    """Start from the channels that the format knows. True if options change them."""
    for rows in files:
        for channel, column in rows.columns.items():
            known = ChannelDraft(column.name, "by the format", column.unit, "by the format")
            draft.channels.setdefault(channel, known)
    for channel, column_name in request.columns.items():
        draft.writes_channels = True
        draft.channels.pop(channel, None)
        if column_name.lower() != NO_COLUMN:
            draft.channels[channel] = ChannelDraft(column_name, GIVEN)
    apply_units(draft, request)
    return draft.writes_channels


def _with_steps(files: list[FileRows], station: Station) -> tuple[list[FileRows], list[np.ndarray]]:
    """The rows that can be placed and the length of each, which needs no zone or label."""
    anyhow = [
        replace(rows, time=rows.time.model_copy(update={"zone": "UTC", "label": "start"}))
        for rows in files
    ]
    placed = list(zip(files, place_all(anyhow, station), strict=True))
    return (
        [
            rows
            if len(rows.line) == len(reading.line)
            else rows.keeping(np.isin(rows.line, reading.line))
            for rows, reading in placed
        ],
        [(reading.end - reading.start).astype(np.int64) for _, reading in placed],
    )


def _rival_sheets(readings: list[Reading]) -> list[str]:
    """Sheets of one workbook with the same stamps are several stations or sensors."""

    def rivals() -> Iterator[str]:
        sheets = [reading for reading in readings if reading.member and reading.line.size]
        for first, second in combinations(sheets[:40], 2):
            alike = first.path == second.path and first.columns.keys() == second.columns.keys()
            same_step = first.end[0] - first.start[0] == second.end[0] - second.start[0]
            if (
                alike
                and same_step
                and np.isin(first.start[:1000], second.start[:1000]).mean() > 0.5
            ):
                yield from (str(first.member), str(second.member))

    return list(dict.fromkeys(rivals()))
