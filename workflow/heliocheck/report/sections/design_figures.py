"""The design section's figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from heliocheck.design.best import PERIODS
from heliocheck.design.outputs import CHARTED_MONTHS, TURNS_DEG
from heliocheck.design.route import RECOMMENDED, ROUTES
from heliocheck.physics import clear_day
from heliocheck.recommending.long_term import MONTH_DAYS
from heliocheck.report.figures import layout
from heliocheck.report.styles import BLUE, GREEN, ORANGE, PINK, SKY, VERMILION
from heliocheck.report.units import ShownUnit
from heliocheck.transposition.orientations import TILTS_DEG, equator_azimuth_deg, every_orientation
from heliocheck.wording import month_name

_COLOURS = (BLUE, GREEN, ORANGE, VERMILION, PINK, SKY, "black")
_ROUTE_LINES = {
    "sunshine": "-",
    "map": "-.",
    "global": "--",
    "direct": ":",
    "product": (0, (7, 1, 1, 1, 1, 1)),
}
_COMPONENTS = {"direct": _COLOURS[3], "sky": _COLOURS[0], "ground": _COLOURS[1]}
_LOSS_LEVELS = (1, 5, 10, 20, 30, 50, 70)
_SMALL = 8.5
# Of the brightest month. A darker one's K is huge, means little, and flattens the other panels.
_NEARLY_DARK = 0.01


@dataclass(frozen=True)
class Charts:
    """The design tables, and the route and months that the figures show."""

    latitude_deg: float
    unit: ShownUnit
    route: str
    shown_months: list[int]
    months: pd.DataFrame
    factors: pd.DataFrame
    measured: pd.DataFrame
    best: pd.DataFrame

    @cached_property
    def preferred_months(self) -> pd.DataFrame:
        return self.months[self.months.preferred].set_index("month")

    @property
    def sky_model(self) -> str:
        return "anisotropic" if self.route == RECOMMENDED else "isotropic"

    @cached_property
    def preferred_best(self) -> pd.DataFrame:
        return self.best[(self.best.route == self.route) & (self.best.sky_model == self.sky_model)]

    @property
    def of_the_preferred(self) -> "Charts":
        """The same charts with the preferred route alone."""
        return replace(self, months=self.months[self.months.preferred])

    @property
    def of_the_papers(self) -> "Charts | None":
        """The same charts with the papers' routes alone; None if the data allow none."""
        months = self.months[self.months.route != RECOMMENDED]
        if months.empty:
            return None
        route = months.route.iloc[0]
        months = months.assign(preferred=months.route == route)
        return replace(self, route=route, months=months, shown_months=charted_months(months))

    def azimuth(self, westward_deg: float) -> float:
        turn = westward_deg if self.latitude_deg >= 0 else -westward_deg
        return (equator_azimuth_deg(self.latitude_deg) + turn) % 360

    def facing(self, route: str, westward_deg: float) -> pd.DataFrame:
        factors = self.factors
        return factors[(factors.route == route) & (factors.azimuth == self.azimuth(westward_deg))]

    def turn_name(self, turn_deg: float) -> str:
        equator = "south" if self.latitude_deg >= 0 else "north"
        return f"{turn_deg}° from {equator}" if turn_deg else f"facing {equator}"


def charted_months(months: pd.DataFrame) -> list[int]:
    """January, April, July and October, or a neighbour of one that is missing or nearly dark."""
    own = months[months.preferred]
    known = set(own.month[own.ghi > _NEARLY_DARK * own.ghi.max()])
    choices = ((month, month + 1, (month - 2) % 12 + 1) for month in CHARTED_MONTHS)
    return [found[0] for own in choices if (found := [month for month in own if month in known])]


def _against_tilt(axes: Axes, title: str, ylabel: str = "") -> None:
    axes.set(xlabel="Tilt (°)", ylabel=ylabel, xticks=(0, 30, 60, 90), ylim=(0, None))
    axes.set_title(title)
    axes.locator_params(axis="y", nbins=5)


def inclination(figure: Figure, charts: Charts) -> None:
    routes = list(charts.months.route.unique())
    key = {
        charts.turn_name(turn): Line2D([], [], color=colour, lw=4)
        for turn, colour in zip(TURNS_DEG, _COLOURS, strict=False)
    }
    styles = [(route, *each) for route in routes for each in _route_styles(charts, route).items()]
    key |= {label: Line2D([], [], color="0.25", **style) for _, label, (_, style) in styles}
    if charts.measured.month.isin(charts.shown_months).any():
        key["measured, with its azimuth"] = Line2D([], [], color="black", marker="s", ls="", ms=5)
    margins = layout.Margins(top=layout.legend_height_in(list(key)) + 0.35, across=0.15)
    panels = layout.panels(figure, 1, len(charts.shown_months), margins)
    for route, _, (side, style) in styles:
        for turn, colour in zip(TURNS_DEG, _COLOURS, strict=False):
            rows = charts.facing(route, side * turn)
            months, tilt, factor = (rows[name].to_numpy() for name in ("month", "tilt", "factor"))
            for axes, month in zip(panels, charts.shown_months, strict=True):
                own = (months == month) & ((tilt % 15 == 0) | (route != "hourly"))
                axes.plot(tilt[own], factor[own], color=colour, **style)
    for axes, month in zip(panels, charts.shown_months, strict=True):
        points = charts.measured[charts.measured.month == month]
        if not points.empty:
            axes.plot(points.tilt, points.factor, "ks", ms=5)
            _label_azimuths(axes, points)
    layout.share_y(panels)
    for axes, month in zip(panels, charts.shown_months, strict=True):
        ghi = charts.preferred_months.ghi[month] * charts.unit.factor
        _against_tilt(axes, f"{month_name(month)}\n{ghi:.3g} {charts.unit.daily}")
    panels[0].set_ylabel("K (plane / horizontal)")
    layout.legend(figure, key)


def _route_styles(charts: Charts, route: str) -> dict[str, tuple[int, dict]]:
    """By legend label, which names the method: the side that is drawn (1 is west), and how."""
    method = charts.months.method[charts.months.route == route].mode().iloc[0]
    if route == RECOMMENDED:
        east, west = (charts.facing(route, turn).factor.to_numpy() for turn in (-90, 90))
        if not np.allclose(east, west):
            return {
                f"recommended ({method}), to the west": (1, {"ls": "-", "lw": 1.2}),
                "to the east": (-1, {"ls": "--", "lw": 1.2}),
            }
        return {f"recommended ({method})": (1, {"ls": "-", "lw": 1.2})}
    if route != "hourly":
        return {f"from {ROUTES[route][1]} ({method})": (1, {"ls": _ROUTE_LINES[route], "lw": 1.2})}
    point = {"ls": "", "ms": 5, "mfc": "none"}
    return {
        f"from hourly data ({method}), to the west": (1, point | {"marker": "o"}),
        "the same, to the east": (-1, point | {"marker": "+"}),
    }


def _label_azimuths(axes: Axes, points: pd.DataFrame) -> None:
    """Points that nearly coincide, as east and west walls do, share a label."""
    points = points.sort_values(["tilt", "factor"])
    apart = (points.tilt.diff() > 5) | (points.factor.diff().abs() > 0.1)
    for _, group in points.groupby(apart.cumsum()):
        axes.annotate(
            ", ".join(f"{azimuth:g}°" for azimuth in group.azimuth),
            (group.tilt.mean(), group.factor.mean()),
            xytext=(-6, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=7.5,
            bbox={"fc": "white", "ec": "none", "alpha": 0.75, "pad": 0.5},
        )


def component_factors(figure: Figure, charts: Charts) -> None:
    lowest_and_highest_sun = charts.shown_months[::2]
    *direct, sky, ground = layout.panels(figure, 1, len(lowest_and_highest_sun) + 2)
    for axes, month in zip(direct, lowest_and_highest_sun, strict=True):
        for turn, colour in zip(TURNS_DEG, _COLOURS, strict=False):
            rows = charts.facing(charts.route, turn).query("month == @month")
            label = f"{charts.azimuth(turn):g}°"
            axes.plot(rows.tilt, rows.beam_factor, color=colour, label=label)
        _against_tilt(axes, f"Direct, {month_name(month)}", "F_D (ratio)")
    direct[-1].legend(title="Azimuth", fontsize=_SMALL, title_fontsize=_SMALL, labelspacing=0.1)
    months = charts.preferred_months.loc[charts.shown_months]
    surfaces = every_orientation(TILTS_DEG, charts.azimuth(0))
    for (month, own), colour in zip(months.iterrows(), _COLOURS, strict=False):
        share = own.dhi / own.ghi
        label = f"{month_name(month)[:3]}, f {share:.2f}"
        sky.plot(TILTS_DEG, share * surfaces.sky_view, color=colour, label=label)
    _against_tilt(sky, "Sky", "F_S (ratio)")
    albedos = sorted({*months.albedo.round(2), clear_day.ALBEDOS["fresh-snow"]}, reverse=True)
    for albedo, colour in zip(albedos, _COLOURS, strict=False):
        factor = albedo * surfaces.ground_view
        ground.plot(TILTS_DEG, factor, color=colour, label=f"ρ {albedo:g}")
    _against_tilt(ground, "Ground", "F_ρ (ratio)")
    for axes in (sky, ground):
        axes.legend(fontsize=_SMALL, labelspacing=0.1)


def orientation(
    figure: Figure, charts: Charts, losses: pd.DataFrame, periods: Sequence[str]
) -> None:
    half_in = figure.get_figheight() / 2
    maps = layout.panels(figure, 1, len(periods), layout.Margins(bottom=half_in + 0.4, across=0.5))
    for axes, period in zip(maps, periods, strict=True):
        _loss_map(axes, charts, losses[losses.period == period], period)
    maps[0].set_ylabel("Tilt (°)")
    by_slope, by_month = layout.panels(figure, 1, 2, layout.Margins(top=half_in + 0.25))
    _efficiency(by_slope, charts, periods[0])
    _components_by_month(by_month, charts, periods[0])
    by_slope.legend(loc="upper right", ncols=4, columnspacing=0.8, handlelength=1.2)
    by_slope.set_ylim(0, 1.15 * by_slope.get_ylim()[1])


def _loss_map(axes: Axes, charts: Charts, losses: pd.DataFrame, period: str) -> None:
    equator = equator_azimuth_deg(charts.latitude_deg)

    def centred(azimuth_deg: pd.Series) -> pd.Series:
        return (azimuth_deg - equator + 180) % 360 - 180

    grid = losses.assign(turn=centred(losses.azimuth)).pivot_table("loss_percent", "tilt", "turn")
    grid[180.0] = grid[-180.0]
    axes.contourf(grid.columns, grid.index, grid, (-1, *_LOSS_LEVELS, 100), cmap="Blues", vmax=130)
    lines = axes.contour(grid.columns, grid.index, grid, _LOSS_LEVELS, colors="0.2", linewidths=0.6)
    axes.clabel(lines, fmt="%d", fontsize=8)
    best = charts.preferred_best.query("period == @period")
    star = (centred(best.azimuth.fillna(equator)), best.tilt)
    axes.plot(*star, "*", color=_COLOURS[3], ms=12, clip_on=False)
    turns = np.arange(-180, 181, 90)
    azimuths = (turns + int(equator)) % 360
    axes.set_xticks(turns, [f"{azimuth} {'NESW'[azimuth // 90]}" for azimuth in azimuths])
    axes.set(xlabel="Azimuth (°)", yticks=(0, 30, 60, 90))
    axes.set_title(period)
    axes.grid(visible=False)


def _efficiency(axes: Axes, charts: Charts, period: str) -> None:
    rows = charts.facing(charts.route, 0)
    rows = rows[rows.month.isin(PERIODS[period])]
    weight = rows.month.map(charts.preferred_months.ghi) * MONTH_DAYS[rows.month - 1]
    for column, colour in ({"factor": "black"} | _COMPONENTS).items():
        share = (rows[column] * weight).groupby(rows.tilt).sum() / weight.groupby(rows.tilt).sum()
        axes.plot(share, color=colour, label="total" if column == "factor" else column)
    _against_tilt(axes, f"Efficiency: {period}", "Plane / horizontal")


def _components_by_month(axes: Axes, charts: Charts, period: str) -> None:
    best_deg = charts.preferred_best.set_index("period").tilt[period]
    best, other = (5 * round(tilt / 5) for tilt in (best_deg, abs(charts.latitude_deg)))
    other = other if other != best else best + (10 if best <= 80 else -10)
    ghi = charts.preferred_months.ghi * charts.unit.factor
    rows = charts.facing(charts.route, 0)
    for tilt, style in ((best, ".-"), (other, ".--")):
        own = rows[rows.tilt == tilt].set_index("month").reindex(range(1, 13))
        for column, colour in _COMPONENTS.items():
            axes.plot(own[column] * ghi, style, color=colour, ms=4, lw=1.2)
    axes.set_xticks(range(1, 13), [month_name(month)[0] for month in range(1, 13)])
    axes.set(
        xlabel="Month", ylabel=f"Radiation ({charts.unit.daily})", xlim=(0.5, 12.5), ylim=(0, None)
    )
    axes.set_title(f"Components at {best}° (solid) and {other}° (dashed)")


def clear_days(figure: Figure, curves: pd.DataFrame) -> None:
    months = list(curves.month.unique())
    dawn_h = max(curves.solar_hour[curves.irradiance > 0].min() - 0.5, 0)
    # A declared plane that is one of the standard walls would only hide it.
    surfaces = curves.drop_duplicates(["tilt", "azimuth"])
    labels = [f"{row.surface} ({row.tilt:g}°, {row.azimuth:g}°)" for row in surfaces.itertuples()]
    top_in = min(layout.legend_height_in(labels), 2.0) + 0.2
    panels = layout.panels(figure, 1, len(months), layout.Margins(top=top_in, across=0.15))
    for index, surface in enumerate(surfaces.surface):
        rows = curves[curves.surface == surface]
        colour = _COLOURS[(index - 1) % len(_COLOURS)]
        dashes = ("-", "--", ":")[index // len(_COLOURS) % 3]
        for axes, month in zip(panels, months, strict=True):
            own = rows[rows.month == month]
            hours, irradiance = own.solar_hour.to_numpy(), own.irradiance.to_numpy()
            axes.plot(hours, irradiance, color=colour, ls=dashes, lw=1.2)
    layout.share_y(panels)
    for axes, month in zip(panels, months, strict=True):
        axes.set(xlabel="Solar time (h)", xticks=(0, 6, 12, 18, 24), ylim=(0, None))
        axes.set_xlim(dawn_h, 24 - dawn_h)
        axes.set_title(f"21 {month_name(month)}")
    panels[0].set_ylabel("Irradiance (W/m²)")
    layout.legend(figure, dict(zip(labels, panels[0].get_lines(), strict=True)))
