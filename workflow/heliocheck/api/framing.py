"""A station's files as one frame, with all that `validate` needs to give the workflow's numbers."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta, timezone
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import pandas as pd

from heliocheck import wording
from heliocheck.adding.copies import files_in, patterns, plan_copies
from heliocheck.adding.draft import Draft
from heliocheck.adding.request import Request
from heliocheck.adding.understanding import Understanding, first_look, understand
from heliocheck.api.joining import joined
from heliocheck.api.keywords import in_keywords
from heliocheck.api.row_lengths import DURATION, common_step
from heliocheck.errors import HeliocheckError
from heliocheck.readers import read_source
from heliocheck.readers.reading import Reading
from heliocheck.store.tables import lacking_column

_SITE = ("name", "latitude", "longitude", "elevation", "utc_offset")


def frame_of(request: Request) -> tuple[pd.DataFrame, list[str]]:
    """The frame, and what to warn of."""
    request = replace(request, files=files_in(request.files))
    found = understand(request, first_look(request), default_name="")
    station = found.station
    readings = [
        reading
        for draft, paths in zip(found.drafts, _in_the_order_of_a_run(found.drafts), strict=True)
        for reading in read_source(draft.source(), paths, station)
    ]
    filled = [reading for reading in readings if reading.line.size]
    _check_they_are_of_one_kind(filled)
    frame, units, doubts = joined(filled)

    start = frame.index.get_level_values("start").to_numpy() + station.utc_offset_s
    seconds = frame.index.get_level_values("seconds").to_numpy()
    instant = _are_samples(found.drafts, filled)
    step = common_step(start, seconds, by_calendar=not instant)
    if step is None:
        frame[DURATION] = seconds.astype("timedelta64[s]")
    stamps = (start + instant * (seconds // 2)).astype("datetime64[s]")
    zone = timezone(timedelta(seconds=station.utc_offset_s))
    frame.index = pd.DatetimeIndex(stamps, name="time").tz_localize(zone)

    empty = dict.fromkeys(name for one in filled for name in one.columns if name not in units)
    frame.attrs = {
        "units": units,
        "label": "instant" if instant else "start",
        "step": step,
        "site": {key: getattr(station, key) for key in _SITE},
        "planes": {
            name: own.model_dump(exclude_unset=True) for name, own in station.planes.items()
        },
        "part_sums": [name for name in units if lacking_column(name) in frame],
        "long_term": filled[0].long_term,
        "product": filled[0].product,
        "computed": _computed(filled),
        "files": [str(path.absolute()) for path in request.files],
        "guesses": in_keywords("\n".join(found.lines).strip("\n")),
        "not_read": [
            *(in_keywords(line) for draft in found.drafts for line in draft.left_out),
            *(f"{name} (holds no usable value)" for name in empty),
        ],
    }
    return frame, [*dict.fromkeys(_warnings(found, readings)), *doubts]


def _in_the_order_of_a_run(drafts: list[Draft]) -> Iterator[list[Path]]:
    """Where files overlap the last wins, and a run finds them by their patterns and names."""
    for copies in plan_copies(drafts):
        places = sorted(copies, key=str)
        matched = (own for glob in patterns(copies) for own in places if fnmatch(str(own), glob))
        yield [copies[place] for place in dict.fromkeys([*matched, *places])]


def _check_they_are_of_one_kind(readings: list[Reading]) -> None:
    kinds = {
        (f"the product {one.product}" if one.product else "measurements")
        + " without real dates" * one.long_term: one.path.name
        for one in readings
    }
    if len(kinds) > 1:
        held = wording.listed(f"{name} holds {kind}" for kind, name in kinds.items())
        raise HeliocheckError(
            f"One frame cannot keep these apart: {held}. Read them one at a time, or add them to "
            "a station of a project."
        )


def _are_samples(drafts: list[Draft], readings: list[Reading]) -> bool:
    """Measured DNI decides, as sunshine is derived in another way from samples of it."""
    if measured := [one for one in readings if "dni" in one.columns and not one.product]:
        return all(reading.sampled for reading in measured)
    deciding = [draft for draft in drafts if "dni" in draft.channels] or drafts
    return all(draft.time.get("label") == "instant" for draft in deciding)


def _computed(readings: list[Reading]) -> dict[str, dict[str, Any]]:
    """As in station.yaml. If files differ, the earliest day counts, as it does in a run."""
    columns = [(name, column) for one in readings for name, column in one.columns.items()]
    columns.sort(key=lambda named: named[1].computed_since or date.min, reverse=True)
    return {
        name: {
            "computed_from": column.computed_from,
            "computed_since": column.computed_since and column.computed_since.isoformat(),
        }
        for name, column in columns
        if column.computed_from
    }


def _warnings(found: Understanding, readings: list[Reading]) -> Iterator[str]:
    notes = (note for reading in readings for note in reading.notes)
    for line in (*found.lines, *map(wording.printable, notes)):
        if wording.WARNING in line:
            yield line.partition(wording.WARNING)[2]
    if lost := [(reading, one) for reading in readings for one in reading.rejections]:
        reading, first = lost[0]
        yield (
            f"{len(lost):,} of the rows or cells could not be read and are left out. The first is "
            f"in {reading.path.name}, line {first.line}: {first.reason}: {first.text[:50]!r}."
        )
