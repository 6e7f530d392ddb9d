"""Turn what a column holds into each row's own amount, once the rows' intervals are known."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from heliocheck.arrays import Floats, Mask
from heliocheck.channels import DAYLIGHT_MEAN, SECONDS_PER_DAY
from heliocheck.errors import HeliocheckError
from heliocheck.physics.sun import interval_sun
from heliocheck.readers.reading import Column, Reading, Rejection
from heliocheck.settings.station import Station

_DAY = np.timedelta64(SECONDS_PER_DAY, "s")
_WHOLE, _ENOUGH_OF_A_DAY = 0.995, 0.95
_PERIODS = {"day": "D", "month": "M", "year": "Y"}
_Count = tuple[np.datetime64, float]  # a running total, and when it was reached


def own_amounts(readings: Iterable[Reading], station: Station) -> Iterator[Reading]:
    """A running total may go on from one file to the next."""
    latest: dict[str, _Count] = {}
    for reading in readings:
        columns, lost = dict(reading.columns), list(reading.rejections)
        for channel, column in columns.items() if reading.line.size else ():
            if column.incomplete is not None and not column.tolerated:
                short = column.incomplete & (reading.end - reading.start < 1.5 * _DAY)
                assert column.unusable is not None
                column = replace(
                    column, unusable=column.unusable | short, incomplete=column.incomplete & ~short
                )
            if column.counted == "coverage":
                column = _with_coverage(column, reading)
            elif column.counted:
                column, wrong = _with_days(column, reading)
                reason = "its count of days does not fit its period"
                for line, value in zip(reading.line[wrong], column.values[wrong], strict=True):
                    lost.append(Rejection(int(line), reason, f"{value:g}", channel))
                column = replace(column, values=np.where(wrong, np.nan, column.values))
            if column.running_total:
                values, latest[channel] = _differences(
                    column, reading, station, latest.get(channel)
                )
                column = replace(column, values=values, running_total=None)
            if column.unit == DAYLIGHT_MEAN:
                column = _over_whole_days(column, reading, station)
            columns[channel] = column
        runs_on = any(column.running_total for column in reading.columns.values())
        alone = reading.self_contained and not runs_on
        yield replace(reading, columns=columns, rejections=lost, self_contained=alone)


def _with_days(column: Column, reading: Reading) -> tuple[Column, Mask]:
    """With `days` for each longer row that has a value, and where that count is impossible."""
    length = np.rint((reading.end - reading.start) / _DAY)
    assert column.counts is not None
    days = length - column.counts if column.counted == "days_missing" else column.counts
    counted = (length > 1) & ~np.isnan(column.values)
    # A sum of no days is written as 0, and is merely missing.
    nothing = counted & (days == 0) & (column.values == 0)
    wrong = counted & ~nothing & ((days < 1) | (days > length))
    incomplete = counted & np.isnan(days) & (column.counted == "days")
    if column.incomplete is not None:
        incomplete |= column.incomplete
    return replace(
        column,
        values=np.where(nothing, np.nan, column.values),
        days=np.where(counted & ~nothing & ~wrong, days, np.nan),
        incomplete=incomplete,
    ), wrong


def _with_coverage(column: Column, reading: Reading) -> Column:
    """Which hours are lacking is unknown, and the night's are no loss, so nothing is scaled up."""
    assert column.counts is not None
    if not (column.counts > 0).any():
        return column
    length = (reading.end - reading.start) / _DAY
    # Whole is 1, 100 %, all of the row's hours, or else as many readings as the best rows have.
    rate, highest = column.counts / length, np.nanmax(column.counts)
    wholes = [size for size in (1, 100) if 0.5 * size < highest <= size]
    shares = (
        [rate / 24] if 12 < np.nanmax(rate) <= 24 else [column.counts / size for size in wholes]
    )
    share = shares[0] if shares else rate / np.nanpercentile(rate, 90, method="higher")
    too_little = (length < 1.5) & (share < _ENOUGH_OF_A_DAY)
    nothing = np.zeros(len(share), bool)
    return replace(
        column,
        unusable=too_little | (nothing if column.unusable is None else column.unusable),
        incomplete=(share < _WHOLE) | (nothing if column.incomplete is None else column.incomplete),
    )


def starts_again(previous: Floats, total: Floats) -> Mask:
    """Where a running total has been reset since the row before."""
    # Loggers start again at any hour, so a fall says when. A small one is the night's offset.
    return (previous > 0) & (total < previous / 2)


def _differences(
    column: Column, reading: Reading, station: Station, before: _Count | None
) -> tuple[Floats, _Count]:
    """A row after a gap is missing too, since its rise belongs partly to the gap."""
    start, first, row = np.unique(reading.start, return_index=True, return_inverse=True)
    end, total = reading.end[first], column.values[first]
    if column.unusable is not None:
        total = np.where(column.unusable[first], np.nan, total)
    before = before or (start[0], np.nan)
    previous = np.append(before[1], total[:-1])
    previous[np.append(before[0], end[:-1]) != start] = np.nan
    restarts = starts_again(previous, total)
    offset = np.timedelta64(station.utc_offset_s, "s")
    unit = f"datetime64[{_PERIODS[column.running_total or 'day']}]"
    opens = (start + offset).astype(unit) == start + offset
    whole_days = end - start >= _DAY
    # A financial year's count does not start in January.
    by_calendar = np.isnan(previous) | (whole_days & (column.running_total != "year"))
    if column.running_total == "year" and (restarts & ~opens).any():
        opens[:] = False
    restarts |= (opens & by_calendar) | (np.isnan(previous) & (total == 0))
    amounts = np.where(restarts, total, np.round(total - previous, 9))
    if column.running_total == "year" and restarts[0] and len(total) > 2:
        # A count that never starts again may open a file at any height.
        amounts[0] = amounts[0] if amounts[0] <= 2 * np.nanmax(amounts[1:], initial=0) else np.nan
    return amounts[row], (end[-1], float(total[-1]))


def _over_whole_days(column: Column, reading: Reading, station: Station) -> Column:
    if (reading.end - reading.start < _DAY * 0.95).any():
        raise HeliocheckError(
            f"{reading.path}: {DAYLIGHT_MEAN} is for days and longer rows. Give '{column.name}' "
            "the unit W/m2."
        )
    noon = reading.start + (reading.end - reading.start) // 2
    sun = interval_sun(noon - _DAY // 2, noon + _DAY // 2, station.latitude, station.longitude)
    return replace(column, values=column.values * sun.sunlit_fraction, unit="W/m2")
