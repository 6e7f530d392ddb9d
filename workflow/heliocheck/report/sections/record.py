"""What was measured and when: the channels, the coverage calendar, and views of hourly data."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import Floats, Ints, ratio
from heliocheck.channels import Quantity, describe, in_channel_order, is_channel, quantity_of
from heliocheck.quality.coverage import is_amount
from heliocheck.records.record import STATUS_NAMES
from heliocheck.report.blocks import Block, Figure, Heading, TableBlock
from heliocheck.report.comparison import month_numbers
from heliocheck.report.figures import layout, record
from heliocheck.report.phrases import channel_name
from heliocheck.report.results import StationResults
from heliocheck.report.units import shown_unit

_MOST_MAP_COLUMNS = 1500  # about the pixels that there are
_MOST_HOURLY_CHANNELS = 8


def overview(results: StationResults) -> Iterator[Block]:
    if len(results.table("channels")):
        yield _channels(results)
        yield from _calendar(results)
        yield from _monthly_means(results)


def _channels(results: StationResults) -> TableBlock:
    rows, monthly = results.table("channels"), results.table("monthly")
    counts = monthly.groupby([monthly.year.isna(), "channel", "status"]).size().to_dict()
    keys = list(zip(rows.long_term, rows.channel, strict=True))
    frame = {
        "Channel": rows.channel.map(channel_name),
        "Origin": list(map(_origin, rows.itertuples())),
        "Step": list(map(_step, rows.long_term, rows.step_s.fillna(0))),
        "From": rows.first_day.mask(rows.long_term),
        "To": rows.last_day.mask(rows.long_term),
    }
    for status in STATUS_NAMES:
        frame[f"Months {status}"] = [counts.get((*key, status), 0) for key in keys]
    note = "Complete and partial months count in metrics and fits; the others are only drawn."
    return TableBlock("channels", "Channels and their months", frame, note=note)


def _origin(channel: pd.Series) -> str:
    if pd.notna(channel.derived_from):
        return f"derived from {wording.listed(channel.derived_from.split(','))}"
    if pd.isna(channel.computed_from):
        return "measured"
    if pd.notna(channel.computed_until):
        years = dict.fromkeys(
            str(day.year) for day in (channel.computed_since, channel.computed_until)
        )
        return f"seems calculated from {channel.computed_from} ({' to '.join(years)})"
    since = "" if pd.isna(channel.computed_since) else f" since {channel.computed_since.year}"
    return f"calculated from {channel.computed_from} by the provider{since}"


def _step(long_term: bool, step_s: int) -> str:
    if long_term or step_s >= 28 * 86_400:
        return "long-term means" if long_term else "month"
    for size_s, name in ((86_400, "d"), (3600, "h"), (60, "min"), (1, "s")):
        if step_s >= size_s:
            return f"{step_s / size_s:.3g} {name}"
    return ""


def _monthly_means(results: StationResults) -> Iterator[TableBlock]:
    monthly = results.table("monthly")
    numbers = month_numbers(monthly)
    months = np.unique(numbers)
    frame = {"Year": [month // 12 or None for month in months.tolist()], "Month": months % 12 + 1}
    decimals = {}
    for channel in in_channel_order(monthly.channel.unique()):
        if is_amount(channel):
            own = (monthly.channel == channel).to_numpy()
            rows = monthly[own].set_axis(numbers[own]).reindex(months)
            unit = shown_unit(channel, results.config.report)
            name = channel_name(channel) + ", derived" * bool(rows.derived.any())
            frame[f"{name} ({unit.daily})"] = rows.mean_daily * unit.factor
            frame[f"{name}: status"] = rows.status
            decimals[f"{name} ({unit.daily})"] = unit.decimals
    if decimals:
        yield TableBlock(
            "measurements", "Monthly means of the valid days", frame, decimals, folded=True
        )


def _calendar(results: StationResults) -> Iterator[Figure]:
    daily = results.table("daily")
    seen = daily.day[daily.coverage > 0]
    if seen.empty:
        return
    daily = daily[daily.day.between(seen.min(), seen.max())]
    channels = in_channel_order(daily.channel.unique())
    days = pd.date_range(seen.min(), seen.max()).to_numpy().astype("datetime64[D]")
    states = np.full((len(channels), len(days)), record.NO_DATA)
    row = pd.Index(channels).get_indexer(daily.channel)
    states[row, (daily.day - seen.min()).dt.days] = _states(daily, results.table("monthly"))
    derived = set(daily.channel[daily.derived].unique())
    labels = [channel_name(name) + "\n(derived)" * (name in derived) for name in channels]
    yield Figure(
        "coverage",
        "Coverage calendar: every day of every channel. A day that is not valid has too few good "
        "readings, or a finding says that it is wrong.",
        partial(record.calendar, states=states, channels=labels, days=days),
        record.calendar_size_in(len(channels), days),
        main=True,
    )


def _states(daily: pd.DataFrame, monthly: pd.DataFrame) -> Ints:
    """Each day's place in DAY_STATES."""
    keys = {"channel": daily.channel, "year": daily.day.dt.year, "month": daily.day.dt.month}
    status = pd.DataFrame(keys).merge(monthly[[*keys, "status"]], how="left").status.to_numpy()
    valid = daily["valid"].to_numpy()
    cases = {
        "valid, in an excluded month": valid & (status == "excluded"),
        "valid, in a suspect month": valid & (status == "suspect"),
        "valid": valid,
        "not valid": daily.coverage.to_numpy() > 0,
    }
    places = [list(record.DAY_STATES).index(name) for name in cases]
    return np.select(list(cases.values()), places, record.NO_DATA)


def hourly_views(results: StationResults) -> Iterator[Block]:
    hours, described = results.table("hours"), results.table("channels")
    derived = set(described.channel[described.derived_from.notna()])
    channels = [
        name
        for name in in_channel_order(filter(is_channel, hours.columns))
        if quantity_of(name) is Quantity.RADIATION and name not in derived and hours[name].any()
    ][:_MOST_HOURLY_CHANNELS]
    if not channels:
        return
    seen = hours.day[hours[channels].notna().any(axis=1)]
    hours = hours[hours.day.between(seen.min(), seen.max())]
    day = hours.day.to_numpy().astype("datetime64[D]")
    span = int((day[-1] - day[0]).astype(np.int64)) + 1
    width = math.ceil(span / _MOST_MAP_COLUMNS)
    cell = np.arange(len(day)) % 24, (day - day[0]).astype(np.int64) // width
    maps = {channel_name(name): _cell_means(hours[name].to_numpy(), *cell) for name in channels}
    yield Heading("Hour by hour")
    yield Figure(
        "day-by-hour",
        "Hourly means by day and hour of standard time. Grey is missing or rejected. A clock "
        "error shifts the band of daylight, and shade cuts into it."
        + f" Each column is the mean of {width} days."
        * (width > 1),
        partial(record.day_by_hour, maps=maps, days=day[[0, -1]]),
        (layout.WIDTH_IN, 0.65 + 1.1 * len(maps)),
    )
    calendar = results.table("calendar")
    declination = calendar[~calendar.long_term].set_index("day").declination_deg
    lit = hours[hours.sunlit_fraction > 0.5]
    if len(lit):
        yield Figure(
            "sun-path",
            f"The highest hourly {wording.listed(map(describe, channels))} at each position of "
            "the sun. The centre is overhead, and the rings are 60°, 30° and 0° above the horizon. "
            "An obstacle is a dark patch among bright cells.",
            partial(
                record.sun_paths,
                values={channel_name(name): lit[name].to_numpy() for name in channels},
                hour_angle_deg=lit.hour_angle_deg.to_numpy(),
                declination_deg=declination.reindex(lit.day).to_numpy(),
                latitude_deg=results.station.latitude,
            ),
            record.sun_paths_size_in(len(channels)),
        )


def _cell_means(values: Floats, hour: Ints, column: Ints) -> Floats:
    known, size = np.isfinite(values), 24 * (column.max() + 1)
    cell = (column * 24 + hour)[known]
    return (
        ratio(np.bincount(cell, values[known], size), np.bincount(cell, None, size))
        .reshape(-1, 24)
        .T
    )
