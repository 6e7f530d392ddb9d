"""Signs that a source, though it can be read, is not what the user takes it for."""

from collections.abc import Iterator

import numpy as np

from heliocheck.adding.brightness import sample_of
from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.propose import has_values
from heliocheck.channels import SECONDS_PER_DAY, STATE_CHANNELS
from heliocheck.readers.reading import Reading
from heliocheck.settings.station import Station
from heliocheck.wording import WARNING

_LOOKED_AT = 200_000  # rows
_BRIGHT_DAY = (0.25, 1.4)  # of the extraterrestrial: nearly every month has such a day
_ROWS_IN_A_MONTH = 15


def doubts(draft: Draft, readings: list[Reading], station: Station) -> Iterator[str]:
    last = max(reading.start.max() for reading in readings if reading.line.size)
    if last > np.datetime64("today") + np.timedelta64(366, "D"):
        yield f"{WARNING}the rows reach {last.astype('datetime64[Y]')}, which is in the future."
    yield from _empty_channels(draft, readings)
    yield from _day_length_as_sunshine(draft, readings, station)
    channels = {channel for reading in readings for channel in reading.columns}
    if any(_mostly_contradicted(channel, readings) for channel in channels):
        yield (
            f"{WARNING}many intervals come twice with different values, and the one read last "
            "counts. Do the rows belong to several stations or sensors?"
        )
    if "ghi" in draft.channels:
        yield from _months_out_of_scale(draft.channels["ghi"].unit or "", readings, station)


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


def _day_length_as_sunshine(
    draft: Draft, readings: list[Reading], station: Station
) -> Iterator[str]:
    given = draft.channels.get("sunshine")
    sample = sample_of("sunshine", readings, station) if given else None
    if given and given.unit and sample and sample.step_s >= SECONDS_PER_DAY:
        low, high = np.percentile(sample.shares(given.unit), [10, 90])
        if low > 0.98 and high < 1.2 and len(sample.values) >= 12 and sample.offered.min() < 0.95:
            yield (
                f"{WARNING}'{given.column}' is the day's length, which is the possible sunshine "
                "and no measurement. Screening will leave it out. Name the measured column with "
                "--channel sunshine=COLUMN, or give --channel sunshine=none."
            )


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


def _months_out_of_scale(unit: str, readings: list[Reading], station: Station) -> Iterator[str]:
    """A wrong latitude or a change of unit spoils some months and leaves others plausible."""
    if (sample := sample_of("ghi", readings, station)) is None:
        return
    shares, month = sample.shares(unit), sample.start.astype("datetime64[M]")
    months, rows = np.unique(month, return_counts=True)
    months = months[rows >= _ROWS_IN_A_MONTH]
    brightest = np.array([np.percentile(shares[month == one], 97) for one in months])
    odd = np.flatnonzero((brightest < _BRIGHT_DAY[0]) | (brightest > _BRIGHT_DAY[1]))
    if max(1, 0.15 * len(months)) < len(odd) < len(months):
        yield (
            f"{WARNING}ghi is out of scale in {len(odd)} of {len(months)} months: in "
            f"{months[odd[0]]} its brightest rows reach {100 * brightest[odd[0]]:.0f} % of the "
            "extraterrestrial. Check --lat and --lon, that the sensor is not tilted, and that the "
            "unit never changes."
        )
