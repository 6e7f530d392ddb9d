"""The explorer's section, and the data files that templates/explorer.js loads."""

import base64
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.arrays import months_of
from heliocheck.channels import STATE_CHANNELS, in_channel_order, plane_of
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.methods.finer import finer_estimates
from heliocheck.recommending.tables import ADJUSTED
from heliocheck.records import tables
from heliocheck.records.record import SCORED
from heliocheck.report.blocks import Explorer, Paragraph, Section
from heliocheck.report.comparison import comparisons, methods_behind_the_answer
from heliocheck.report.phrases import channel_title, link_to_days
from heliocheck.report.results import StationResults
from heliocheck.report.sections.quality_findings import all_findings, when
from heliocheck.report.styles import style_of
from heliocheck.report.units import shown_unit

_KEPT, _LEFT_OUT = " kept", " left out"  # no method's name begins with a space
_LOOK = ("label", "colour", "dash")
_DASHES = {"-": "solid", "--": "dash", ":": "dot"}
_HALF_HOUR, _HALF_DAY = np.timedelta64(30, "m"), np.timedelta64(12, "h")
_DAY_MS = 86_400_000

# By channel and method, at the middle of each month, day or hour in the station's standard time.
SeriesByKey = dict[tuple[str, str], pd.Series]


def section(results: StationResults) -> Section | None:
    methods = {each.channel: each.shown for each in results.shared(comparisons)}
    for channel, names in results.shared(methods_behind_the_answer).items():
        plain = [name.removesuffix(ADJUSTED) for name in names]
        methods[channel] = [*methods.get(channel, ()), *names, *plain]
    if NEIGHBOURS in set(results.table("estimates").method):
        methods["ghi"] = [*methods.get("ghi", ()), NEIGHBOURS]
    scales = {
        "months": dict(_months(results, methods)),
        "days": dict(_days(results)) | _estimates(results, "daily", methods),
        "hours": dict(_hours(results)) | _estimates(results, "hourly", methods),
    }
    scales = {
        scale: {key: one for key, one in own.items() if one.notna().any()}
        for scale, own in scales.items()
    }
    if not any(scales.values()):  # long-term means have no time to zoom into
        return None
    for scale in ("months", "days"):
        scales[scale] = {
            key: own * _daily_unit(key[0], results)[2] for key, own in scales[scale].items()
        }
    text = (
        "Drag across the chart, or use the buttons, to zoom from months to days and hours. Point "
        "at it for the values, and click a name to hide its line. Methods that work on monthly "
        "means have no days or hours, and an hour whose values failed the checks is not drawn."
    )
    write = partial(_write, scales=scales, about=_about(results, scales))
    return Section("explore", "Explore the data", [Paragraph(text, minor=True), Explorer(write)])


def _series(middles: Any, values: Any, wanted: Any = True) -> pd.Series:
    values = np.where(wanted, np.asarray(values, np.float32), np.nan)
    return pd.Series(values, np.asarray(middles, "datetime64[s]"))


def _both(
    channel: str, middles: Any, values: Any, kept: Any
) -> Iterator[tuple[tuple[str, str], pd.Series]]:
    yield (channel, _KEPT), _series(middles, values, kept)
    yield (channel, _LEFT_OUT), _series(middles, values, ~kept)


def _months(
    results: StationResults, methods: dict[str, list[str]]
) -> Iterator[tuple[tuple[str, str], pd.Series]]:
    def middles(rows: pd.DataFrame) -> np.ndarray:
        return months_of(rows.year, rows.month).astype("datetime64[D]") + 15

    for channel, rows in results.table("monthly").dropna(subset="year").groupby("channel"):
        yield from _both(channel, middles(rows), rows.mean_daily, rows.status.isin(SCORED))
    estimates = results.table("estimates").dropna(subset="year")
    for (channel, method), rows in estimates.groupby(["channel", "method"]):
        if method in methods.get(channel, ()):
            sound = rows.status.isin(SCORED)
            yield (channel, method), _series(middles(rows), rows.estimated, sound)


def _dated_days(results: StationResults) -> dict[str, pd.DataFrame]:
    """By channel, with each day's value as it was read unless the day is valid."""
    day = results.table(tables.CALENDAR.name).query("not long_term").day.to_numpy()
    days = results.table(tables.SCREENED_DAYS.name).query("not long_term")
    judged = results.table(tables.VALID_DAYS.name).query("not long_term").groupby("channel")
    found = {}
    for channel, rows in days.groupby("channel"):
        valid, trusted = (judged.get_group(channel)[n].to_numpy() for n in ("valid", "trusted"))
        value = np.where(valid, rows.value, rows.before_screening.fillna(rows.value))
        value = np.where(rows.row_days == 1, value, np.nan)
        found[channel] = pd.DataFrame({"value": value, "valid": valid, "trusted": trusted}, day)
    return found


def _days(results: StationResults) -> Iterator[tuple[tuple[str, str], pd.Series]]:
    for channel, days in results.shared(_dated_days).items():
        yield from _both(channel, days.index + _HALF_DAY, days.value, days.valid)


def _hours(results: StationResults) -> Iterator[tuple[tuple[str, str], pd.Series]]:
    hours = results.table(tables.HOURS)
    for channel, days in results.shared(_dated_days).items():
        if channel in hours and len(hours):
            kept = (days.valid | days.trusted).reindex(hours.day, fill_value=False).to_numpy()
            yield from _both(channel, hours.start_utc + _to_middle(results), hours[channel], kept)


def _to_middle(results: StationResults) -> np.timedelta64:
    """From an hour's start in UTC."""
    return np.timedelta64(results.station.utc_offset_s, "s") + _HALF_HOUR


def _estimates(results: StationResults, scale: str, methods: dict[str, list[str]]) -> SeriesByKey:
    later = _HALF_DAY if scale == "daily" else _to_middle(results)
    found = finer_estimates(results.tables, scale, lambda name, one: one in methods.get(name, ()))
    return {(own.channel, own.method): _series(own.starts + later, own.values) for own in found}


def _daily_unit(channel: str, results: StationResults) -> tuple[str, int, float]:
    """Its name, its decimals, and its factor on a stored value."""
    if channel in STATE_CHANNELS:
        return ("cm", 0, 1) if channel == "snow_depth" else ("of 1", 2, 1)
    unit = shown_unit(channel, results.config.report)
    return unit.daily, unit.decimals, unit.factor


def _channel(channel: str, keys: list[str], results: StationResults) -> dict[str, Any]:
    daily = _daily_unit(channel, results)[:2]
    hourly = daily if channel in STATE_CHANNELS else ("W/m²", 0)
    monthly = results.table("monthly")
    kept = "derived" if monthly.derived[monthly.channel == channel].any() else "measured"
    looks = {
        _KEPT: ("synthetic" if results.station.synthetic else kept, "#1c2126", "solid"),
        _LEFT_OUT: ("left out", "#7d868f", None),
    }
    series = []
    for key in sorted(keys, key=lambda key: key not in looks):
        style = style_of(key)
        look = looks.get(key, (key, style.color, _DASHES[style.linestyle]))
        series.append({"key": channel + "/" + key} | dict(zip(_LOOK, look, strict=True)))
    units = {"months": daily, "days": daily, "hours": ("h", 2) if channel == "sunshine" else hourly}
    title = channel_title(channel, results.station)
    return {"name": channel, "title": title, "units": units, "series": series}


def _about(results: StationResults, scales: dict[str, SeriesByKey]) -> dict[str, Any]:
    keys = dict.fromkeys(key for own in scales.values() for key in own)
    names = in_channel_order({channel for channel, _ in keys})
    # Global and the planes come first, and of them what was measured.
    names.sort(key=lambda name: ((name, _KEPT) not in keys, name != "ghi" and not plane_of(name)))
    findings = results.shared(all_findings).dropna(subset="first_day")
    findings = findings[(findings.severity != "info") | (findings.effect != "none")]
    known = [own.dropna().index for scale in scales.values() for own in scale.values()]
    first, last = min(own.min() for own in known), max(own.max() for own in known)
    months = np.array([first, last], "datetime64[M]") + np.array([0, 1])
    return {
        "zone": f"UTC{results.station.utc_offset:+g}",
        "span": [_ms(month) for month in months],
        "channels": [_channel(n, [key for own, key in keys if own == n], results) for n in names],
        "findings": [
            {"first": _ms(row.first_day), "last": _ms(row.last_day) + _DAY_MS, "when": when(row)}
            | {"channels": row.channel, "severity": row.severity, "message": row.message}
            | {"link": link_to_days(row.channel, row.first_day, row.last_day)}
            for row in findings.itertuples()
        ],
    }


def _ms(time: Any) -> int:
    return int(np.datetime64(time, "ms").astype(np.int64))


def _write(folder: Path, scales: dict[str, SeriesByKey], about: dict[str, Any]) -> None:
    """Hours go in a file for each year, so that a view loads only its own."""
    folder.mkdir(exist_ok=True)
    files = []
    for scale, series in ((scale, own) for scale, own in scales.items() if own):
        frame = pd.concat({"/".join(key): own for key, own in series.items()}, axis=1, sort=True)
        for year, rows in frame.groupby(frame.index.year * (scale == "hours")):
            name, minutes = f"{scale}{year or ''}", rows.index.to_numpy("datetime64[m]")
            own = {key: _base64(one, "<f4") for key, one in rows.items() if one.notna().any()}
            _write_script(folder, name, {"minutes": _base64(minutes, "<i4"), "series": own})
            ends = {"first": _ms(minutes[0]), "last": _ms(minutes[-1])}
            files.append({"name": name, "scale": scale} | ends)
    _write_script(folder, "about", about | {"files": files})


def _base64(values: Any, kind: str) -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()


def _write_script(folder: Path, name: str, content: dict[str, Any]) -> None:
    (folder / f"{name}.js").write_text(f"explorerFiles.{name} = {json.dumps(content)};\n", "ascii")
