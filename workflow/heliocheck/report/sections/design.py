"""Which way to face a plane: inclination factors, best orientations and clear days."""

from collections.abc import Iterator, Mapping
from functools import partial

import pandas as pd

from heliocheck.design import tables
from heliocheck.design.route import RECOMMENDED, ROUTES
from heliocheck.report.blocks import Block, Figure, Heading, Paragraph, Section, TableBlock
from heliocheck.report.results import StationResults
from heliocheck.report.sections import design_figures
from heliocheck.report.sections.design_figures import Charts
from heliocheck.report.sections.design_text import best_table, caveats, factor_table
from heliocheck.report.units import ShownUnit, radiation_unit


def section(results: StationResults) -> Section:
    frames = {table.name: results.table(table.name) for table in (*tables.PUBLISHED, tables.NOTES)}
    return design_section(frames, results.station.latitude, radiation_unit(results.config.report))


def design_section(
    frames: Mapping[str, pd.DataFrame], latitude_deg: float, unit: ShownUnit
) -> Section:
    months, factors = frames[tables.MONTHS.name], frames[tables.FACTORS.name]
    best, measured = frames[tables.BEST.name], frames[tables.MEASURED.name]
    blocks: list[Block] = []
    if best.empty:
        blocks.append(
            Paragraph(
                "No month has enough sunshine or global radiation on the horizontal for "
                "inclination factors, so only clear days are shown."
            )
        )
    else:
        route = months.route[months.preferred].iloc[0]
        shown = design_figures.charted_months(months)
        charts = Charts(latitude_deg, unit, route, shown, months, factors, measured, best)
        said = caveats(months, frames[tables.NOTES.name], validated=not measured.empty)
        blocks.append(Paragraph(" ".join(said)))
        blocks += _orientation(charts, frames[tables.LOSSES.name])
        blocks += _inclination(charts)
    blocks += [
        Heading("Clear days"),
        Figure(
            "clear-days",
            "Irradiance on a cloudless 21st, by Radosavljević and Đorđević's model. It depends on "
            "latitude and albedo alone: nothing here was measured.",
            partial(design_figures.clear_days, curves=frames[tables.CLEAR_DAYS.name]),
            (9, 3.4),
        ),
    ]
    return Section("design", "Design", blocks)


def _orientation(charts: Charts, losses: pd.DataFrame) -> Iterator[Block]:
    best, unit = charts.best, charts.unit
    decimals = {"Tilt (°)": 0, "Azimuth (°)": 0, "Gain over level (%)": 1}
    yield Heading("Best orientation")
    yield TableBlock(
        "best-orientation",
        "The orientation that receives most",
        best_table(charts.preferred_best, unit),
        decimals,
        note=f"Under an {charts.sky_model} sky and an open horizon. Azimuth 0° is north, 90° east "
        "and 180° south; only hourly data tell east from west."
        + " Low and high bound the 90 % interval."
        * (charts.route == RECOMMENDED),
    )
    longest = best[best.period == charts.preferred_best.period.iloc[0]]
    by_route = best_table(longest, unit)
    by_route.insert(0, "Starting from", longest.route.map(lambda route: ROUTES[route][1]))
    by_route.insert(
        1, "Method", [_method(charts, row.route, row.sky_model) for row in longest.itertuples()]
    )
    yield TableBlock(
        "best-orientation-by-route",
        "The same by the papers' methods, and under another sky",
        by_route,
        decimals,
        folded=True,
        note="These are for comparison, and are not the values to quote. A real sky is brighter "
        "near the sun, which the anisotropic one allows for.",
    )
    # The seasons around the solstices differ most from the year.
    periods = sorted(losses.period.unique(), key=lambda name: name.startswith(("March", "Sept")))[
        :3
    ]
    yield Figure(
        "orientation",
        "Above: the loss against the best orientation (★), in percent. Below: a plane that faces "
        "the equator, and its direct, sky and ground components (Sekihara's Figs. 2 and 3).",
        partial(design_figures.orientation, charts=charts, losses=losses, periods=periods),
        (9, 5.8),
    )


def _method(charts: Charts, route: str, sky_model: str) -> str:
    method = charts.months.method[charts.months.route == route].mode().iloc[0]
    if (sky_model == "anisotropic") == (route == RECOMMENDED):
        return str(method)
    return f"{method}, with an {sky_model} sky in place of its own"


def _inclination(charts: Charts) -> Iterator[Block]:
    yield Heading("Inclination factor")
    yield Figure(
        "inclination-factor",
        f"K, the radiation on a plane over that on the horizontal, from {ROUTES[charts.route][1]}. "
        "Titles give global horizontal.",
        partial(design_figures.inclination, charts=charts.of_the_preferred),
        (9, 3.8),
        main=True,
    )
    frame = factor_table(charts.facing(charts.route, 0), charts.months, charts.unit)
    yield TableBlock("inclination-factor", "K of planes that face the equator", frame, folded=True)
    if papers := charts.of_the_papers:
        yield from _by_the_papers(papers)


def _by_the_papers(charts: Charts) -> Iterator[Block]:
    method = charts.preferred_months.method.iloc[0]
    yield Figure(
        "inclination-factor-papers",
        "K by each of the papers' methods that the data allow (Baba and Kanayama's Figs. 7 to 10). "
        "Their sky is isotropic, and they are not the values to quote. Monthly methods give the "
        f"same to the east as to the west. Titles give the global horizontal that {method} has.",
        partial(design_figures.inclination, charts=charts),
        (9, 4.2),
        folded="K by the papers' methods",
    )
    yield Figure(
        "component-factors",
        f"The factors of K = (1 − f) F_D + F_S + F_ρ by {method}, where f is the diffuse share of "
        "global and ρ the albedo (Baba and Kanayama's Figs. 2 to 4).",
        partial(design_figures.component_factors, charts=charts),
        (9, 3.2),
        folded="The papers' component factors",
    )
