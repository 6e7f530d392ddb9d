"""Stations' levels against their neighbours, and the estimates made from those."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from heliocheck.arrays import Floats, floats, runs
from heliocheck.network.tables import BOTH
from heliocheck.report.figures import layout
from heliocheck.report.styles import BLUE, ORANGE, VERMILION

_TITLES = {
    BOTH: "Global for the same sunshine",
    "ghi": "Global alone",
    "sunshine": "Sunshine alone, as the global that it implies",
}
_SUFFIXES = {BOTH: "", "ghi": " (global)", "sunshine": " (sunshine)"}
_LONGEST_NAME, _LONGEST_ID = 28, 10
_MONTH = 1 / 12


def by_year(figure: Figure, cells: Sequence[tuple[Any, ...]]) -> None:
    """A cell is a station's id and name, the series, a year, its level in % and faulty months."""
    labels = {id_: _label(id_, name, series) for id_, name, series, *_ in cells}
    place = {id_: row for row, id_ in enumerate(labels)}
    row = np.array([place[cell[0]] for cell in cells])
    year, percent, faulty = (np.array([cell[column] for cell in cells]) for column in (3, 4, 5))
    grid = np.full((len(labels), np.ptp(year) + 1), np.nan)
    grid[row, year - year.min()] = percent
    limit = float(np.clip(10 * np.ceil(np.quantile(np.abs(percent), 0.98) / 10), 10, 40))
    colours = matplotlib.colormaps["RdBu_r"].with_extremes(bad="#d9d9d9")
    margins = layout.Margins(left=layout.room_for(labels.values()), top=0.5, bottom=0.35)
    [axes] = layout.panels(figure, margins=margins)
    extent = (year.min() - 0.5, year.max() + 0.5, len(labels) - 0.5, -0.5)
    layout.show_cells(axes, colours(grid / (2 * limit) + 0.5, bytes=True), extent)
    axes.plot(year[faulty > 0], row[faulty > 0], "o", ms=3, color="black", mec="white", mew=0.5)
    axes.set_yticks(range(len(labels)), labels.values(), fontsize=7.5)
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    ticks = np.linspace(-limit, limit, 5).tolist()
    layout.colour_bar(figure, colours, ticks, "Against the neighbours (%); grey if not compared")


def _label(station: str, name: str, series: str) -> str:
    is_told = station.lower() in name.lower() or len(station) > _LONGEST_ID
    return name[:_LONGEST_NAME] + f" {station}" * (not is_told) + _SUFFIXES[series]


def size_in(series: Mapping[str, Sequence[Any]]) -> tuple[float, float]:
    return layout.WIDTH_IN, 0.2 + 1.75 * len(series["series"])


def by_month(figure: Figure, series: Mapping[str, Sequence[Any]], label: str) -> None:
    """A panel for each row of `series`, whose columns hold lists."""
    count = len(series["series"])
    panels = layout.panels(figure, count, margins=layout.Margins(bottom=0.3, down=0.55))
    several_networks = len(set(series.get("network", ()))) > 1
    for place, axes in enumerate(panels):
        years, ratio, level = (floats(series[name][place]) for name in ("years", "ratio", "level"))
        # A line must not bridge months that were not compared.
        gaps = np.flatnonzero(np.diff(years) > 1.5 * _MONTH) + 1
        line = (np.insert(own, gaps, np.nan) for own in (years, 100 * (level - 1)))
        axes.axhline(0, color="#555555", lw=0.7)
        axes.plot(years, 100 * (ratio - 1), ".", ms=3, color=BLUE, mew=0)
        axes.plot(*line, color=VERMILION, drawstyle="steps-mid")
        for first, last in runs(np.array(series["faulty"][place])):
            span = years[first] - _MONTH / 2, years[last] + _MONTH / 2
            axes.axvspan(*span, facecolor="#fdf0d5", edgecolor=ORANGE, lw=0.8, zorder=0)
        network = f"Network {series['network'][place]}: " if several_networks else ""
        axes.set_title(network + _TITLES[series["series"][place]], loc="left")
        axes.set_ylabel(label, fontsize=8)
        _years_axis(axes, years if several_networks else np.concatenate(series["years"]))


def estimates(figure: Figure, years: Floats, values: Mapping[str, Floats], unit: str) -> None:
    """`values` has `estimated`, `low`, `high` and `measured`, for months in a row."""
    [axes] = layout.panels(figure, margins=layout.Margins(top=0.35, bottom=0.3))
    band = axes.fill_between(years, values["low"], values["high"], color=VERMILION, alpha=0.2, lw=0)
    [line] = axes.plot(years, values["estimated"], color=VERMILION, lw=1, marker=".", ms=2)
    keys = {"neighbours": line, "90 % interval": band}
    if not np.isnan(values["measured"]).all():
        [keys["measured"]] = axes.plot(years, values["measured"], "o", ms=2.5, color="black")
    axes.set(ylim=(0, None), ylabel=unit)
    _years_axis(axes, years)
    layout.legend(figure, keys)


def _years_axis(axes: Axes, years: Floats) -> None:
    axes.set_xlim(np.floor(years.min()), np.ceil(years.max()))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))
