"""What `heliocheck design` prints and writes."""

import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.cli.columns import print_columns
from heliocheck.cli.design_site import DesignSite
from heliocheck.design import outputs, tables
from heliocheck.design.best import Search
from heliocheck.errors import HeliocheckError
from heliocheck.methods.steps.clear_day import total_on_the_21st_mj_m2
from heliocheck.report.sections.design_text import (
    best_table,
    caveats,
    factor_table,
    interval_columns,
)
from heliocheck.report.units import ShownUnit, radiation_unit
from heliocheck.settings.station import Plane
from heliocheck.transposition.orientations import TILTS_DEG, equator_azimuth_deg, every_orientation
from heliocheck.transposition.surface import Surface
from heliocheck.wording import month_name


@dataclass(frozen=True)
class Shown:
    notes: str
    tables: dict[str, pd.DataFrame]  # by title


def months(site: DesignSite, plane: Plane | None, anisotropic: bool | None) -> Shown:
    """The best orientations, or how `plane` compares with them. None is the route's own sky."""
    usual = any(route.usually_anisotropic for route in site.routes[:1])
    anisotropic = usual if anisotropic is None else anisotropic
    search = Search(site.routes[0], anisotropic, site.planes.values()) if site.routes else None
    if search is None or not search.periods:
        raise HeliocheckError(
            f"{site.name}: no month has sunshine or global radiation to start from. Give a station "
            "that has some, or --ghi or --sunshine; --clear-day MONTH needs neither."
        )
    route, unit = site.routes[0], radiation_unit(site.report)
    typical = pd.concat(outputs.typical_values(each, each is route) for each in site.routes)
    notes = [
        f"{site.name}.",
        *caveats(typical, outputs.notes(route), validated=not site.measured.empty),
    ]
    if anisotropic and not usual:
        notes.append("Its isotropic sky is replaced by Hay and Davies' anisotropic one.")
    elif usual and not anisotropic:
        notes.append("Its sky is replaced by an isotropic one, for which there is no interval.")
    elif usual:
        notes.append("Low and high bound the 90 % interval.")
    if plane:
        title = f"Tilt {plane.tilt:g}°, azimuth {plane.azimuth:g}°"
        terms = outputs.factors(route, Surface.of(plane), anisotropic)
        found = {title: _plane_table(search, Surface.of(plane), terms, unit)}
    else:
        facing = every_orientation(TILTS_DEG, equator_azimuth_deg(site.latitude_deg))
        found = {
            "Best orientation (azimuth 0 north, 90 east)": best_table(search.best, unit),
            "Inclination factor K, facing the equator": factor_table(
                outputs.factors(route, facing, anisotropic), typical, unit
            ),
        }
    return Shown(" ".join(notes), found)


def _plane_table(
    search: Search, surface: Surface, terms: pd.DataFrame, unit: ShownUnit
) -> pd.DataFrame:
    best, [mean_daily] = search.best, search.mean_daily(surface)
    low, high = search.intervals(Surface.joined([surface] * len(best)))
    terms = terms.set_index(terms.month.map(month_name)).reindex(best.period).reset_index(drop=True)
    level = best.mean_daily / best.factor
    return pd.DataFrame(
        {
            "Period": best.period,
            f"Global ({unit.daily})": level * unit.factor,
            f"On the plane ({unit.daily})": mean_daily * unit.factor,
            "K": mean_daily / level,
            "F_D": terms.beam_factor,
            "F_S": terms.sky,
            "F_ρ": terms.ground,
            # The best is found to whole degrees, so a plane between them can beat it by a hair.
            "Loss against the best (%)": np.maximum(100 * (1 - mean_daily / best.mean_daily), 0),
        }
        | interval_columns(low, high, unit)
    )


def clear_day(site: DesignSite, plane: Plane | None, month: int) -> Shown:
    name = f"tilt {plane.tilt:g}°, azimuth {plane.azimuth:g}°" if plane else ""
    surfaces = {name: plane} if plane else {**outputs.STANDARD_SURFACES, **site.planes}
    unit, albedo = radiation_unit(site.report), site.albedo[month - 1]
    curves, totals = {}, []
    for name, surface in surfaces.items():
        rows = outputs.clear_days(site.latitude_deg, site.albedo, surface, [month])
        curves[f"{name} (W/m²)"] = rows.set_index("solar_hour").irradiance
        total = total_on_the_21st_mj_m2(site.latitude_deg, month, surface, albedo)
        totals.append((name, total * unit.factor))
    frame = pd.DataFrame(curves).loc[np.arange(25.0)].rename_axis("Solar time (h)").reset_index()
    return Shown(
        f"{site.name}. Radosavljević and Đorđević's clear-day model, with albedo {albedo:.2f}.",
        {
            f"A cloudless 21 {month_name(month)}": frame,
            "The whole day": pd.DataFrame(totals, columns=["Surface", f"Total ({unit.name})"]),
        },
    )


def show(shown: Shown, as_csv: bool, synthetic: bool) -> None:
    print(
        textwrap.fill(shown.notes, 100, break_on_hyphens=False), file=sys.stderr if as_csv else None
    )
    if as_csv:
        first = next(iter(shown.tables.values()))
        marked = first.assign(Data="synthetic") if synthetic else first
        marked.to_csv(sys.stdout, index=False, lineterminator="\n")
        return
    for title, frame in shown.tables.items():
        print(f"\n{title}")
        rows = [list(map(_cell, row, frame.columns)) for row in frame.itertuples(index=False)]
        print_columns(list(frame), rows)


def _cell(value: object, heading: str) -> object:
    if not isinstance(value, float):
        return value
    if np.isnan(value):
        return "-"
    return round(value) if heading.endswith(("(°)", "(h)", "(W/m²)")) else round(value, 3)


def write_charts(site: DesignSite, plane: Plane | None, folder: Path) -> None:
    from heliocheck.api.output_paths import check_output_folder
    from heliocheck.report.pages import write_page
    from heliocheck.report.render import SYNTHETIC, Attribution, render
    from heliocheck.report.sections.design import design_section

    planes = {**site.planes, **({"your plane": plane} if plane else {})}
    frames = outputs.design_frames(site.routes, site.latitude_deg, site.albedo, planes)
    frames[tables.MEASURED] = site.measured
    by_name = {table.name: frame for table, frame in frames.items()}
    section = design_section(by_name, site.latitude_deg, radiation_unit(site.report))
    warning = SYNTHETIC if site.synthetic else ""
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise HeliocheckError(f"--out: {folder} is in use. Name a new or empty folder.")
        check_output_folder(folder)
        sections = render([section], folder, Attribution(warning, synthetic=site.synthetic))
        values = {
            "heading": site.name,
            "title": site.report.title,
            "home": None,
            "warning": warning,
        }
        write_page(folder / "index.html", "standalone.html", sections=sections, **values)
    except OSError as error:
        raise HeliocheckError(f"--out: {folder} cannot be written: {error.strerror}.") from None
    print(f"Wrote {folder / 'index.html'}", file=sys.stderr)
