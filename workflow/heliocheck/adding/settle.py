"""Settle what a source's headers left open, by reading its files."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from heliocheck.adding.account import unread_columns
from heliocheck.adding.copies import files_named
from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.guess_channels import BY_FORMAT
from heliocheck.adding.guess_clock import settle_clock
from heliocheck.adding.guess_flags import write_companions
from heliocheck.adding.guess_missing import find_missing_codes, find_signs_for_zero
from heliocheck.adding.guess_units import find_hours_and_minutes, settle_units
from heliocheck.adding.propose import choose_open_columns, replace_empty_columns
from heliocheck.adding.request import Request
from heliocheck.adding.running_totals import find_running_totals
from heliocheck.adding.shapes import Shapes
from heliocheck.adding.survey import NO_ROWS, apply_channel_options
from heliocheck.adding.trial import read_excerpt, read_rows
from heliocheck.channels import CONVERTED_UNITS
from heliocheck.errors import HeliocheckError
from heliocheck.readers.amounts import own_amounts
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.readers.source import place_all
from heliocheck.readers.tables.grid import grid_of
from heliocheck.settings.clock import STANDARD_TIME
from heliocheck.settings.station import Station

_MOST_LAYOUTS = 10
_MOST_REJECTED, _FEW_REJECTED = 3, 100  # for each value that was read, and in all


class NoValues(HeliocheckError):
    """The files can be read, but hold nothing for this station."""


def first_rows(draft: Draft, station: Station, request: Request) -> list[FileRows]:
    """Enough to find the station's place and clock."""
    files = (
        read_rows(draft, station, request)
        if draft.channels
        else [read_excerpt(draft, station, request).rows]
    )
    if not any(rows.line.size for rows in files):
        raise files[0].document.error(NO_ROWS)
    return files


def settle(
    draft: Draft, files: list[FileRows], station: Station, request: Request
) -> tuple[list[FileRows], list[Reading]]:
    """Complete the draft, and read the files by it as `heliocheck run` will."""
    request.begin(f"Trying the columns of {files_named(draft.paths)}")
    files = _settle_columns(draft, files, station, request)
    files = _settle_cells(draft, files, station, request)
    _check_enough_was_read(draft, files)
    request.begin("Placing the rows in time")
    readings = _settle_time(draft, files, station, request)
    if "sheet" not in draft.options and (rivals := _rival_sheets(readings)):
        problem = f"{readings[0].path}: several of its tables cover the same time."
        draft.set_option("sheet", request.ask(problem, "--sheet", rivals), GIVEN)
        files = _settle_cells(draft, read_rows(draft, station, request), station, request)
        readings = _settle_time(draft, files, station, request)
    request.begin("Checking the units against the sun")
    read_as = set(draft.channels)
    settle_units(draft, readings, station, request)
    renamed = not read_as.issuperset(draft.channels)  # "direct" has turned out to be bhi
    if renamed or any(channel.unit in CONVERTED_UNITS for channel in draft.channels.values()):
        files = read_rows(draft, station, request)
        readings = _placed(draft, files, station)
    if draft.format.header:
        write_companions(draft, files, readings)
    _account(draft, files, station, request)
    return files, readings


def _check_enough_was_read(draft: Draft, files: list[FileRows]) -> None:
    """What is left of a table that was mostly rejected would only mislead the guesses after it."""
    lost = [(rows, one) for rows in files for one in rows.rejections]
    held = sum(
        int(np.isfinite(one.values).sum()) for rows in files for one in rows.columns.values()
    )
    if lost and (not held or len(lost) > max(_MOST_REJECTED * held, _FEW_REJECTED)):
        rows, first = lost[len(lost) // 2]
        raise rows.document.error(
            f"most rows or cells cannot be read ({first.reason}: {first.text[:80]!r}). Check "
            "--time and --channel, or give the text with --missing; docs/tables.md lists the "
            "dates that are understood.",
            first.line,
        )
    if not held:
        columns = ", ".join(channel.column for channel in draft.channels.values())
        raise NoValues(
            f"{draft.paths[0]}: the chosen columns hold no values: {columns}. Give others with "
            "--channel, or another station's file."
        )


def _settle_columns(
    draft: Draft, files: list[FileRows], station: Station, request: Request
) -> list[FileRows]:
    if grid_of(draft.header.names):
        return files
    before = deepcopy(draft.channels)
    own = next((rows for rows in files if str(rows.document) == str(draft.header.document)), None)
    excerpt = read_excerpt(draft, station, request, own)
    choose_open_columns(draft, excerpt, Shapes(excerpt, station), request)
    if draft.format.header:
        find_missing_codes(draft, files)
    if before == draft.channels:
        replace_empty_columns(draft, files, excerpt)
    if before != draft.channels:
        apply_channel_options(draft, request)
        files = read_rows(draft, station, request)
    for rows in files if not draft.writes_channels else ():  # a format's files may differ
        for name, column in rows.columns.items():
            known = ChannelDraft(column.name, BY_FORMAT, column.unit, BY_FORMAT)
            draft.channels.setdefault(name, known)
    return files


def _settle_cells(
    draft: Draft, files: list[FileRows], station: Station, request: Request
) -> list[FileRows]:
    """What a cell means comes before what a column's values do."""
    if draft.format.header:
        find_missing_codes(draft, files)
        if find_signs_for_zero(draft, files, request) | find_hours_and_minutes(draft, files):
            files = read_rows(draft, station, request)
    if "first_month" not in draft.time and (turn := _new_year_between_sheets(files)):
        problem = f"{turn.document}: follows December under the same year, as in a financial year."
        draft.set_time(
            "first_month", request.ask(problem, "--first-month", ("4", "1", "...")), GIVEN
        )
        files = read_rows(draft, station, request)
    if find_running_totals(draft, files, request):
        files = read_rows(draft, station, request)
    return files


def _new_year_between_sheets(files: list[FileRows]) -> FileRows | None:
    """A sheet for January that follows December's, where both take one year from a name."""
    named = [rows for rows in files if rows.plan and rows.plan.stamps.named and rows.line.size]
    for earlier, later in pairwise(named):
        months = np.array([earlier.wall_s[-1], later.wall_s[0]], "datetime64[s]").astype(
            "datetime64[M]"
        )
        if earlier.document.path == later.document.path and np.diff(months).astype(int)[0] == -11:
            return later
    return None


def _settle_time(
    draft: Draft, files: list[FileRows], station: Station, request: Request
) -> list[Reading]:
    order = next(filter(None, (rows.time.order for rows in files)), None)
    if draft.format.header and order and "order" not in draft.time:
        draft.set_time("order", order, "the only order that suits all the dates")
    timed = [rows for rows in files if rows.is_month is None and rows.line.size]
    if timed and not files[0].time.long_term:
        settle_clock(draft, *_with_steps(timed, station), station, request)
    return _placed(draft, files, station)


def _placed(draft: Draft, files: list[FileRows], station: Station) -> list[Reading]:
    chosen = draft.source().time.model_dump(include={"zone", "label"}, exclude_none=True)

    def on_chosen_clock(rows: FileRows) -> FileRows:
        ranges = {"label": "start"} if rows.plan and rows.plan.stamps.range_min else {}
        return replace(rows, time=rows.time.model_copy(update=chosen | ranges))

    return list(own_amounts(place_all(map(on_chosen_clock, files), station), station))


def _account(draft: Draft, files: list[FileRows], station: Station, request: Request) -> None:
    layouts: dict[str, FileRows] = {}
    for rows in (rows for rows in files if rows.line.size):
        layouts.setdefault(repr(rows.plan and rows.plan.header.names), rows)
    for rows in list(layouts.values())[:_MOST_LAYOUTS]:
        assert rows.plan
        if not grid_of(rows.plan.header.names):
            excerpt = read_excerpt(draft, station, request, rows)
            lines = unread_columns(draft, rows.plan, excerpt, Shapes(excerpt, station))
            draft.left_out += [line for line in lines if line not in draft.left_out]


def _with_steps(files: list[FileRows], station: Station) -> tuple[list[FileRows], list[np.ndarray]]:
    """The rows that can be placed and the length of each, which needs no zone or label."""
    anyhow = [
        replace(rows, time=rows.time.model_copy(update={"zone": STANDARD_TIME, "label": "start"}))
        for rows in files
    ]
    placed = list(zip(files, own_amounts(place_all(anyhow, station), station), strict=True))
    return (
        [
            replace(
                rows.keeping(np.isin(rows.line, reading.line))
                if len(rows.line) > len(reading.line)
                else rows,
                columns=reading.columns,
            )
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
