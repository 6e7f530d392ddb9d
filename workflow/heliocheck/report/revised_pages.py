"""Redraw the recommended values on the published pages of stations whose neighbours change them."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from heliocheck.parallel import run_all
from heliocheck.recommending.tables import PUBLISHED
from heliocheck.report.blocks import Section
from heliocheck.report.pages import replace_in_page
from heliocheck.report.render import Attribution, render
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store.database import Connection, literal


def revise_station_pages(
    results: Connection, config: Config, folder: Path, stations: Mapping[str, Station], threads: int
) -> None:
    if not stations:
        return  # and pandas is not loaded
    from heliocheck.report.sections.recommended import recommended_section

    tasks = []
    for name, station in stations.items():
        page = folder / "stations" / name
        frames = {
            table.name: results.execute(f"FROM {table.name} WHERE station = {literal(name)}").df()
            for table in PUBLISHED
        }
        section = recommended_section(frames, station, config.report, with_neighbours=True)
        if section and (page / "index.html").exists():
            source = Attribution.of_station(station.name or name, station.synthetic)
            tasks.append(partial(_replace, section, page, source))
    run_all(tasks, threads)


def _replace(section: Section, folder: Path, source: Attribution) -> None:
    [rendered] = render([section], folder, source)
    replace_in_page(folder / "index.html", section.anchor, rendered)
