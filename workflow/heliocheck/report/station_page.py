"""A station's page."""

from dataclasses import replace
from pathlib import Path

from heliocheck import __version__, atomic
from heliocheck.report.blocks import Section
from heliocheck.report.pages import write_page
from heliocheck.report.render import SYNTHETIC, WORKBOOK, Attribution, render
from heliocheck.report.results import StationResults
from heliocheck.report.sections import (
    calibration,
    comparisons,
    design,
    error_sources,
    explorer,
    methods,
    neighbours,
    products,
    provenance,
    quality,
    ranking,
    recommended,
    record,
    summary,
)
from heliocheck.settings.station import Station


def _data_quality(results: StationResults) -> Section:
    judged = quality.section(results)
    blocks = [*record.overview(results), *judged.blocks, *record.hourly_views(results)]
    return replace(judged, blocks=blocks)


# Each returns a Section, or None if it has nothing to say about this station.
SECTIONS = (
    recommended.section,
    summary.section,
    neighbours.section,
    comparisons.study_section,
    explorer.section,
    comparisons.section,
    ranking.section,
    products.section,
    error_sources.section,
    calibration.section,
    _data_quality,
    design.section,
    methods.section,
    provenance.section,
)

# The details fold away. By anchor: each one's name in the navigation, and the line that it shows.
_DETAILS = {
    "neighbours": ("", "The sensors against those nearby, and global estimated from them."),
    "explore": ("Explore", "Zoom from decades to hours, with the estimates and the findings."),
    "comparisons": ("Months", "Month by month, for the leading methods and the papers'."),
    "ranking": ("", "Every method's error, and which differences could be chance."),
    "products": ("", "Satellite and reanalysis series, as they came and adapted to the site."),
    "errors": ("Errors", "By step of a method, season, year, day and hour."),
    "calibration": ("", "Methods fitted to this station, and the record with its gaps filled."),
    "quality": ("Quality", "What the checks found, what was left out, and what to mend."),
    "design": ("", "Which way to face a plane, and what another orientation loses."),
    "methods": ("", "What each method does, where it comes from, and what it lacked."),
    "provenance": ("", "The files, settings and versions that made this page."),
}
_DEMONSTRATION = "This page demonstrates the workflow and validates nothing."


def _folded(section: Section) -> Section:
    label, line = _DETAILS.get(section.anchor, (section.label, section.folded))
    return replace(section, label=label, folded=line)


def write_station_page(results: StationResults, folder: Path, threads: int = 1) -> None:
    """The files are the same for any number of `threads`."""
    sections = [_folded(section) for build in SECTIONS if (section := build(results))]
    station = results.station
    name, place = station.name or results.station_id, _place(station)
    warning = SYNTHETIC if station.synthetic else ""
    preface = (name, warning, place, station.credit, f"Made with heliocheck {__version__}.")
    source = Attribution.of_station(name, station.synthetic, [line for line in preface if line])
    with atomic.replacing(folder) as draft:
        write_page(
            draft / "index.html",
            "standalone.html",
            sections=render(sections, draft, source, threads),
            heading=name,
            title=results.config.report.title,
            home="../../index.html",
            details=(place, station.credit),
            warning=warning and f"{warning} {_DEMONSTRATION}",
            workbook=WORKBOOK,
        )


def _place(station: Station) -> str:
    parts = [
        f"{abs(station.latitude):.3f}° {'NS'[station.latitude < 0]}",
        f"{abs(station.longitude):.3f}° {'EW'[station.longitude < 0]}",
        *([] if station.elevation is None else [f"{station.elevation:g} m"]),
        f"UTC{station.utc_offset:+g}",
    ]
    return ", ".join(parts)
