"""The one answer to quote: a yearly value for each plane and for global, and what it rests on."""

import re
from collections.abc import Iterator
from functools import partial

import pandas as pd

from heliocheck import wording
from heliocheck.channels import in_channel_order, plane_of
from heliocheck.recommending import tables
from heliocheck.recommending.notes import OUTSIDE
from heliocheck.recommending.series import DERIVED, MEASURED
from heliocheck.records.calendar import DAYS_PER_YEAR
from heliocheck.report.blocks import (
    Block,
    Figure,
    NextColumn,
    Notice,
    Paragraph,
    Section,
    Span,
    TableBlock,
)
from heliocheck.report.comparison import plain_names
from heliocheck.report.figures import long_term as long_term_figure
from heliocheck.report.phrases import channel_name, linked_method
from heliocheck.report.results import StationResults
from heliocheck.report.units import ShownUnit, radiation_unit
from heliocheck.settings.station import Station
from heliocheck.transposition.surface import Surface

MOST_PLANES_IN_FULL = 2
_INTERVAL = "Nine times in ten, a sound instrument would read within a 90 % interval."
_ENDS = {"low": "Low", "high": "High"}
_table = partial(TableBlock, folded=True)


def section(results: StationResults) -> Section | None:
    monthly, long_term, notes = (
        results.table(table.name) for table in (tables.RECOMMENDED, tables.LONG_TERM, tables.NOTES)
    )
    station, report = results.station, results.config.report
    if long_term.empty:
        return None
    unit, channels = radiation_unit(report), in_channel_order(long_term.channel.unique())
    planes = [name for name in channels if plane_of(name)]
    told = planes[:MOST_PLANES_IN_FULL] + [name for name in channels if name == "ghi"]
    blocks: list[Block] = []
    for channel in told:
        own = long_term[long_term.channel == channel]
        blocks.append(Paragraph([f"{_title(channel, station)}: ", *_answer(own, unit)]))
        rows, own_notes = monthly[monthly.channel == channel], notes[notes.channel == channel]
        blocks.append(_basis(rows, own_notes, in_full=channel == told[0]))
    outside = notes.statement[notes.channel.isin(told) & (notes.kind == OUTSIDE)]
    blocks += [Notice(statement) for statement in outside[:1]]
    of_years = long_term.note[long_term.channel.isin(told) & long_term.month.isna()].dropna()
    # A plane's note mostly repeats global's, which comes first, with other figures.
    of_years = of_years[~of_years.str.replace(r"\d+", "", regex=True).duplicated()]
    remarks = [_INTERVAL, *of_years]
    statements = {"Channel": notes.channel.map(channel_name), "Statement": notes.statement}
    blocks += [
        Paragraph(" ".join(remarks), minor=True),
        NextColumn(),
        *_figure(long_term, told, unit),
        NextColumn(),
        _long_term_table(long_term, unit, folded=len(planes) <= MOST_PLANES_IN_FULL),
        _monthly_table(monthly, unit),
        _table("recommendation-notes", "What the values and intervals rest on", statements),
    ]
    return Section("recommended", "How much radiation", blocks, label="How much")


def _title(channel: str, station: Station) -> str:
    if plane := station.planes.get(plane_of(channel) or ""):
        facing = Surface.of(plane).compass_point
        return f"{channel_name(channel)} (tilted {plane.tilt:g}°, facing {facing})"
    return f"{channel_name(channel)} (all light on level ground)"


def _answer(rows: pd.DataFrame, unit: ShownUnit) -> list[str | Span]:
    for year in rows[rows.month.isna()].itertuples():
        p50, low, high, p90 = (
            _rounded(value * DAYS_PER_YEAR * unit.factor)
            for value in (year.p50, year.low, year.high, year.p90)
        )
        return [
            Span(f"{p50} {unit.name} a year"),
            f", or {year.p50 * unit.factor:.{unit.decimals - 1}f} a day. The 90 % interval is "
            f"{low} to {high}."
            + f" Nine years in ten should exceed {p90} (P90)."
            * pd.notna(year.p90),
        ]
    held = {*rows.month.astype(int)}
    verb, months = ("lacks", {*range(1, 13)} - held) if len(held) > 6 else ("has only", held)
    names = wording.listed(map(wording.month_name, sorted(months)))
    return [f"there is no yearly value, as the record {verb} {names}."]


def _rounded(value: float) -> str:
    """To three digits, which is already more than an estimate can give."""
    return f"{float(f'{value:.3g}'):,.0f}"


def _basis(months: pd.DataFrame, notes: pd.DataFrame, in_full: bool) -> Paragraph:
    """The methods and, where the first answer was never measured, the evidence behind them."""
    statements = notes.statement[notes.kind != OUTSIDE]
    in_full &= not months.origin.isin([MEASURED, DERIVED]).any()
    methods = sorted(plain_names(months.method) - {MEASURED, DERIVED}, key=len, reverse=True)
    named = rf"(?<=by )({'|'.join(map(re.escape, methods))})(?![\w+-])" if methods else "$^"
    parts = re.split(named, " ".join(statements if in_full else statements[:1]))
    words = (linked_method(part) if part in methods else [part] for part in parts)
    return Paragraph([word for own in words for word in own], minor=True)


def _figure(long_term: pd.DataFrame, channels: list[str], unit: ShownUnit) -> Iterator[Figure]:
    months = long_term.dropna(subset="month")
    if months.month.nunique() > 1:
        lines = {channel_name(name): months[months.channel == name] for name in channels}
        yield Figure(
            "long-term",
            "Each month of the year, with its 90 % interval.",
            partial(long_term_figure.draw, lines=lines, unit=unit),
            long_term_figure.SIZE_IN,
            main=True,
        )


def _in_unit(rows: pd.DataFrame, headings: dict[str, str], unit: ShownUnit) -> dict[str, pd.Series]:
    return {f"{name} ({unit.daily})": rows[key] * unit.factor for key, name in headings.items()}


def _long_term_table(rows: pd.DataFrame, unit: ShownUnit, folded: bool) -> TableBlock:
    rows = rows.sort_values("month", key=pd.Series.notna, kind="stable")
    values = _in_unit(rows, {"p50": "P50", **_ENDS, "p90": "P90"}, unit)
    period = ["Year" if pd.isna(month) else wording.month_name(int(month)) for month in rows.month]
    keys = {"Channel": rows.channel.map(channel_name), "Period": period, "Years": rows.years}
    return _table(
        "long-term",
        "The long-term values, for the year and each month",
        keys | values | {"Note": rows.note},
        decimals=dict.fromkeys(values, unit.decimals),
        folded=folded,
        on_page=[*keys, *values],
        note="Low and high bound the 90 % interval of P50.",
    )


def _monthly_table(rows: pd.DataFrame, unit: ShownUnit) -> TableBlock:
    values = _in_unit(rows, {"value": "Value", **_ENDS}, unit)
    keys = {"Channel": rows.channel.map(channel_name), "Year": rows.year, "Month": rows.month}
    about = {"Origin": rows.origin, "Method": rows.method, "Provisional": rows.provisional}
    return _table(
        "recommended",
        "The recommended value of every month",
        keys | values | about,
        decimals=dict.fromkeys(values, unit.decimals),
        note="Only the origin measured is a measurement, and derived is worked out from "
        "measurements alone. Low and high bound the 90 % interval. An adjusted value is the "
        "method's, carried to the whole month or to the recommended global and diffuse.",
    )
