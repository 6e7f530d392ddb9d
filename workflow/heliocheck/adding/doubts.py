"""Signs that a source, though it can be read, is not what the user takes it for."""

from collections.abc import Iterator

import numpy as np

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.propose import has_values
from heliocheck.adding.trial_screening import faults_in, warnings_of
from heliocheck.channels import STATE_CHANNELS
from heliocheck.readers.reading import Reading
from heliocheck.settings.station import Station
from heliocheck.wording import WARNING

_LOOKED_AT = 200_000  # rows


def add_doubts(draft: Draft, readings: list[Reading], station: Station) -> None:
    """Add the doubts to the draft's notes. Each warning will also be a finding in the results.

    Those that screening cannot find for itself go into station.yaml for that.
    """
    faults = faults_in(draft, readings, station)
    if any(fault.kind in ("clock-shift", "site") for fault in faults):
        draft.why.pop("sun", None)
    faulty = {channel for fault in faults for channel in fault.channels}
    draft.notes += [WARNING + doubt for channel, doubt in draft.misfits if channel not in faulty]
    last = max(reading.start.max() for reading in readings if reading.line.size)
    if last > np.datetime64("today") + np.timedelta64(366, "D"):
        year = last.astype("datetime64[Y]")
        draft.notes.append(
            f"{WARNING}the rows reach {year}, which is in the future. If they are a typical year, "
            "give --typical-year."
        )
    said = dict.fromkeys([*draft.notes, *draft.left_out])
    if unseen := [line.replace(WARNING, "") for line in said if WARNING in line]:
        draft.set_option("doubts", unseen, "warnings in the results, until you delete them")
    draft.notes += warnings_of(faults, readings[0].long_term)
    draft.notes += _empty_channels(draft, readings)
    channels = {channel for reading in readings for channel in reading.columns}
    if any(_mostly_contradicted(channel, readings) for channel in channels):
        draft.notes.append(
            f"{WARNING}many intervals come twice with different values, and the one read last "
            "counts. Do the rows belong to several stations or sensors?"
        )


def _empty_channels(draft: Draft, readings: list[Reading]) -> Iterator[str]:
    empty = [name for name in draft.channels if not has_values(name, readings)]
    nothing_else = set(draft.channels) - {*empty} <= set(STATE_CHANNELS)
    for name in empty:
        grave = name not in STATE_CHANNELS and (
            nothing_else or draft.channels[name].why_column == GIVEN
        )
        column = draft.channels[name].column
        columns = [reading.columns[name].values for reading in readings if name in reading.columns]
        numbers = {number for values in columns for number in np.unique(values[~np.isnan(values)])}
        held = "only zeros" if numbers == {0} else "no usable values"
        yield f"{WARNING * grave}'{column}' holds {held}, so there is no {name}."


def _mostly_contradicted(channel: str, readings: list[Reading]) -> bool:
    holding = [reading for reading in readings if channel in reading.columns]
    part = slice(_LOOKED_AT // len(holding) + 1)
    start = np.concatenate([reading.start[part] for reading in holding])
    end = np.concatenate([reading.end[part] for reading in holding])
    values = np.concatenate([reading.columns[channel].values[part] for reading in holding])
    order = np.lexsort((end, start))
    order = order[values[order] > 0]
    again = (np.diff(start[order]).astype(int) == 0) & (np.diff(end[order]).astype(int) == 0)
    return bool((again & (np.diff(values[order]) != 0)).sum() > 0.2 * len(order))
