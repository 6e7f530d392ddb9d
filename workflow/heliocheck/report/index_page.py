"""The index of all stations, and a page for each one that has no results. Needs no pandas."""

from collections.abc import Iterator
from itertools import compress
from pathlib import Path
from typing import Any
from urllib.parse import quote

from heliocheck import wording
from heliocheck.report import index_queries as queries
from heliocheck.report.blocks import Block, Notice, Paragraph, Section, Span, TableBlock
from heliocheck.report.pages import write_page
from heliocheck.report.phrases import channel_name, inputs_in_words
from heliocheck.report.render import render
from heliocheck.settings.config import Config
from heliocheck.store.database import Connection

Columns = dict[str, list[Any]]

_WITHOUT_RESULTS = {
    "failed": ("failed, so it has no results", "Put that right, then run heliocheck run again."),
    "skipped": ("was skipped", "The other stations are not affected."),
    "pending": ("has no results yet", "heliocheck run makes them."),
}
_MOST_FAILURES_IN_FULL = 5


def write_project_pages(results: Connection, config: Config, folder: Path) -> None:
    """`results` is the merged database, and `folder` already holds the stations' pages."""
    stations, title = _read(results, queries.STATIONS), config.report.title
    for station, name, status, message in _rows(stations, "id", "Station", "Status", "message"):
        if status in _WITHOUT_RESULTS:
            _write_without_results(folder / "stations" / station, name, status, message, title)
    sections = [Section("stations", "Stations", list(_stations(stations)))]
    if compared := list(_comparisons(results)):
        sections.append(Section("methods", "Methods across stations", compared))
    reproduced = Span("The papers' tables, reproduced", "reproduction/index.html")
    text = ": each printed value beside its recomputation, with the misprints."
    sections.append(Section("papers", "The papers", [Paragraph([reproduced, text])]))
    values = {"heading": title, "title": title, "home": None}
    write_page(
        folder / "index.html", "standalone.html", sections=render(sections, folder), **values
    )


def _read(results: Connection, query: str) -> Columns:
    found = results.execute(query)
    names, rows = [column[0] for column in found.description], found.fetchall()
    return {name: [row[place] for row in rows] for place, name in enumerate(names)}


def _rows(columns: Columns, *names: str) -> Iterator[tuple[Any, ...]]:
    return zip(*(columns[name] for name in names), strict=True)


def _page_of(station: str) -> str:
    return f"stations/{quote(station)}/index.html"


def _write_without_results(folder: Path, name: str, status: str, message: str, title: str) -> None:
    what, remedy = _WITHOUT_RESULTS[status]
    blocks = [
        {"kind": "notice", "text": message, "level": "error" if status == "failed" else "info"},
        {"kind": "paragraph", "text": remedy},
    ]
    folder.mkdir(parents=True, exist_ok=True)
    write_page(
        folder / "index.html",
        "standalone.html",
        sections=[{"anchor": "status", "title": f"This station {what}", "blocks": blocks}],
        heading=name,
        title=title,
        home="../../index.html",
    )


def _table(name: str, caption: str, columns: Columns, **options: Any) -> TableBlock:
    """Columns named in lower case are not shown. Station names link to their pages."""
    shown = {heading: values for heading, values in columns.items() if not heading.islower()}
    links = {"Station": list(map(_page_of, columns["id"]))} if "id" in columns else {}
    decimals = {heading: 1 for heading in shown if "%" in heading}
    return TableBlock(name, caption, shown, decimals, links=links, **options)


def _stations(stations: Columns) -> Iterator[Block]:
    statuses = stations["Status"]
    if not statuses:
        yield Paragraph("There are no stations yet. Add one with heliocheck add.")
        return
    counts = [
        f"{statuses.count(status)} {'done' if status == 'ok' else status}"
        for status in ("ok", "outdated", *_WITHOUT_RESULTS)
        if status in statuses
    ]
    yield Paragraph(
        f"{wording.count(len(statuses), 'station')}: {wording.listed(counts)}. At "
        f"{sum(map(bool, stations['validated']))} of them, methods could be scored."
    )
    failed = [
        row for row in _rows(stations, "id", "Station", "message", "Status") if row[3] == "failed"
    ]
    for station, name, message, _ in failed[:_MOST_FAILURES_IN_FULL]:
        yield Notice([Span(name, _page_of(station)), Span(" failed. "), message], "error")
    if len(failed) > _MOST_FAILURES_IN_FULL:
        yield Notice(f"{len(failed) - _MOST_FAILURES_IN_FULL} more failed: see the table.", "error")
    yield _table(
        "stations",
        "All stations",
        stations,
        note="A month is usable if a channel of sunshine or radiation is complete or partial in "
        "it. Findings are those of severity warning or error. rRMSE is the monthly error of the "
        "best method, in percent of the measured mean; of several planes, the median.",
        on_page=[name for name in stations if not name.islower() and "(°)" not in name],
        bars=["Global: best rRMSE (%)", "Planes: best rRMSE (%)"],
    )


def _comparisons(results: Connection) -> Iterator[Block]:
    best, overall = _read(results, queries.BEST), _read(results, queries.OVERALL)
    for columns in (best, overall):
        columns["Channel"] = [channel_name(name) for name in columns["Channel"]]
    if best["id"]:
        yield _table(
            "best-by-station",
            "The best method at each station, beside the Kitami study's estimate from sunshine",
            best,
            note="Errors of monthly means, on the months that a station's methods have in common. "
            "The Kitami estimate is yoshida for global, and yoshida+yoshida-linear+klein for a "
            "plane. Records differ in length and climate, so compare stations with care.",
            bars=["rRMSE (%)"],
        )
    if overall["Method"]:
        leading = [rank == 1 and kind != "any" for rank, kind in _rows(overall, "Rank", "From")]
        overall["From"] = list(map(inputs_in_words, overall["From"]))
        yield _table(
            "overall-leaders",
            "The method that wins most often, for each kind of input",
            {name: list(compress(own, leading)) for name, own in overall.items() if name != "Rank"},
            note="The win rate is how often a method beats another at the same station, on the "
            "same months; a tie counts half. Synthetic stations and circular scores are left out.",
            bars=["Win rate (%)"],
        )
        yield _table("overall-ranking", "The full ranking across stations", overall, folded=True)
