"""Place a file's rows in time: from stamps as written to intervals in UTC."""

from dataclasses import replace

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.errors import HeliocheckError
from heliocheck.physics.distance import distance_km
from heliocheck.readers.reading import LONG_TERM_YEAR, Reading
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import stated_site
from heliocheck.readers.times.intervals import calendar_intervals, clock_intervals
from heliocheck.readers.times.stamps import NO_OFFSET
from heliocheck.readers.times.stray_years import without_stray_years
from heliocheck.readers.times.typical_year import wrapped
from heliocheck.readers.times.zones import to_utc
from heliocheck.settings.clock import CALENDAR_STEPS, SOLAR_TIME, step_seconds
from heliocheck.settings.station import Station
from heliocheck.wording import WARNING

_SAME_PLACE_KM = 5.0  # about a geostationary satellite's pixel


def place(rows: FileRows, station: Station, neighbours: list[FileRows]) -> Reading:
    """The rows with their intervals in UTC. `neighbours` help to tell the step of a short file."""
    rows = without_stray_years(rows)
    if not rows.line.size:
        start = end = rows.wall_s
    elif rows.length_s is not None:
        end = _utc(rows, station)[0]
        start = end - rows.length_s
    elif rows.is_month is not None or _are_days(rows, neighbours):
        start, end = _calendar_bounds(rows, station, neighbours)
        _refuse_overlaps(rows, start, end)
    else:
        rows, start, end = _clock_bounds(rows, station, neighbours)
    if rows.time.typical_year:
        start, end = wrapped(start, end, station.utc_offset_s)
    return Reading(
        path=rows.document.path,
        member=rows.document.member,
        format=rows.format,
        line=rows.line,
        start=start.view("datetime64[s]"),
        end=end.view("datetime64[s]"),
        columns=rows.columns,
        rejections=sorted(rows.rejections, key=lambda rejection: rejection.line),
        notes=[*rows.notes, *_made_for_elsewhere(rows, station)],
        long_term=rows.time.long_term or rows.time.typical_year,
        product=rows.product,
        self_contained=rows.self_contained,
        sampled=rows.time.label == "instant",
    )


def _made_for_elsewhere(rows: FileRows, station: Station) -> list[str]:
    if not (rows.product and rows.plan):
        return []
    site = rows.plan.site or stated_site(rows.plan.header, rows.outer_cells)
    if site.latitude is None or site.longitude is None:
        return []
    apart_km = distance_km(site.latitude, site.longitude, station.latitude, station.longitude)
    warning = (
        f"{WARNING}the series is for latitude {site.latitude:g} and longitude {site.longitude:g}, "
        f"{apart_km:,.0f} km from the station. Download it for the station's own place."
    )
    return [warning] if apart_km > _SAME_PLACE_KM + rows.plan.cell_km else []


def _are_days(rows: FileRows, neighbours: list[FileRows]) -> bool:
    """Whether stamps with a time of day stand for whole days or longer periods."""
    if rows.time.long_term or rows.time.step in CALENDAR_STEPS:
        return True
    if rows.time.step and step_seconds(rows.time.step) < SECONDS_PER_DAY:
        return False
    if any((part.wall_s[:100] % SECONDS_PER_DAY).any() for part in (rows, *neighbours)):
        return False
    if (rows.wall_s % SECONDS_PER_DAY).any():
        return False
    # Midnights in a stated zone are that zone's days, but only days have a fixed length.
    days = np.unique(np.concatenate([part.wall_s for part in (rows, *neighbours)]))
    daily = (np.diff(days) == SECONDS_PER_DAY).any()
    zoned = rows.time.zone is not None or rows.offset_min is not None
    return not (zoned and rows.time.label in ("start", "end") and (daily or len(days) == 1))


def _calendar_bounds(
    rows: FileRows, station: Station, neighbours: list[FileRows]
) -> tuple[Ints, Ints]:
    # Midnight at the end of a period belongs to the day before; a plain date is always itself.
    back_s = int(rows.is_month is None and rows.time.label == "end")
    day = (rows.wall_s - back_s) // SECONDS_PER_DAY
    others = [(part.wall_s - back_s) // SECONDS_PER_DAY for part in neighbours]
    step: str | int | None = rows.time.step
    if rows.time.long_term:
        month = day.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) % 12
        first = np.datetime64(f"{LONG_TERM_YEAR}-01") + month
        day, step = first.astype("datetime64[D]").astype(np.int64), "month"
    elif rows.time.step and step not in CALENDAR_STEPS:
        step, rest = divmod(step_seconds(rows.time.step), SECONDS_PER_DAY)
        if rest:
            raise rows.document.error(
                f"the stamps have no time of day, but time.step is {rows.time.step}. "
                "Add the column of hours to time.column."
            )
        day = day - (step - 1) * back_s
    is_month = np.zeros(len(day), bool) if rows.is_month is None else rows.is_month
    if rows.last_day is None:
        bounds = calendar_intervals(day, is_month, step, np.concatenate([day[:0], *others]))
    else:
        bounds = day, rows.last_day + 1
    if bounds is None:
        raise _needs(rows, "step", "such as 1d, 7d or month: the dates are several days apart")
    start, end = bounds
    return (
        start * SECONDS_PER_DAY - station.utc_offset_s,
        end * SECONDS_PER_DAY - station.utc_offset_s,
    )


def _refuse_overlaps(rows: FileRows, start: Ints, end: Ints) -> None:
    start, first = np.unique(start, return_index=True)
    overlaps = end[first][:-1] > start[1:]
    if overlaps.sum() > max(len(overlaps) / 2, 1):
        days = int(np.median(end[first] - start)) // SECONDS_PER_DAY
        raise rows.document.error(
            f"holds overlapping sums: each row covers {days} days, and the next begins before it "
            "ends. Such running sums cannot be taken apart. Download daily values, or periods "
            "that follow each other.",
            int(rows.line[first[1:][overlaps][0]]),
        )


def _clock_bounds(
    rows: FileRows, station: Station, neighbours: list[FileRows]
) -> tuple[FileRows, Ints, Ints]:
    if rows.time.label is None:
        raise _needs(rows, "label", "start, end or instant: the moment of a row that it stamps")
    utc_s, skipped = _utc(rows, station)
    if skipped.any():
        reason = f"clocks in {rows.time.zone} skipped this time; is the zone right?"
        rows = rows.rejecting(skipped, reason)
        utc_s = utc_s[~skipped]
        if not utc_s.size:
            return rows, utc_s, utc_s
    others = [_utc(part, station)[0] for part in neighbours if part.is_month is None]
    step_s = step_seconds(rows.time.step) if rows.time.step else None
    label = str(rows.time.label)
    bounds = clock_intervals(
        utc_s,
        label,
        step_s,
        np.concatenate([utc_s[:0], *others]),
        by_clock=rows.time.zone != SOLAR_TIME,
    )
    if bounds is None:
        raise _needs(rows, "step", "such as 10min, 1h or month: these stamps do not show it")
    start, end, stray = bounds
    shortest_s, longest_s = _length_range_s(start, end)
    if longest_s >= 2 * shortest_s:
        note = f"The step changes: rows last from {shortest_s / 60:g} to {longest_s / 60:g} min."
        rows = replace(rows, notes=[*rows.notes, note])
    if stray.any():
        return rows.rejecting(stray, "an extra record between two rows"), start[~stray], end[~stray]
    return rows, start, end


def _length_range_s(start: Ints, end: Ints) -> tuple[int, int]:
    """Of rows as long as the next, which leaves out those cut short at a seam."""
    every = len(start) // 1_000_000 + 1
    length = end[::every] - start[::every]
    repeated = length[1:][length[1:] == length[:-1]]
    return (int(repeated.min()), int(repeated.max())) if repeated.size else (1, 1)


def _utc(rows: FileRows, station: Station) -> tuple[Ints, Mask]:
    """A stamp's own offset comes before the source's zone."""
    offset_min = rows.offset_min
    if offset_min is not None and (offset_min != NO_OFFSET).all():
        return rows.wall_s - offset_min * np.int32(60), np.zeros(len(offset_min), bool)
    if rows.time.zone is None:
        raise _needs(rows, "zone", "UTC, an offset such as +09:00, or a name such as Europe/Vienna")
    utc_s, skipped = to_utc(rows.wall_s, rows.time.zone, station)
    if offset_min is None:
        return utc_s, skipped
    stated = offset_min != NO_OFFSET
    return np.where(stated, rows.wall_s - offset_min * np.int32(60), utc_s), skipped & ~stated


def _needs(rows: FileRows, key: str, choices: str) -> HeliocheckError:
    problem = f"give time.{key} (--{key} with `heliocheck add`), {choices}."
    return rows.document.needs(f"time.{key}", problem)
