"""The index of all stations, and a page for each one that has no results. Needs no pandas."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from pathlib import Path
from urllib.parse import quote

from heliocheck import wording
from heliocheck.records.calendar import DAYS_PER_YEAR
from heliocheck.report import index_queries as queries
from heliocheck.report import network_index
from heliocheck.report.blocks import Block, Notice, Paragraph, Section, Span, Text
from heliocheck.report.merged import Merged, QueryColumns, rows_of
from heliocheck.report.pages import write_page
from heliocheck.report.phrases import channel_name, inputs_in_words, step_anchor
from heliocheck.report.render import render
from heliocheck.report.units import ShownUnit, radiation_unit
from heliocheck.settings.config import Config
from heliocheck.store.database import Connection

_WITHOUT_RESULTS = {
    "failed": ("failed, so it has no results", "Put that right, then run heliocheck run again."),
    "skipped": ("was skipped", "The other stations are not affected."),
    "pending": ("has no results yet", "heliocheck run makes them."),
}
_WITHOUT_PAGE = ("has results, but no page", "heliocheck query reads its tables.")
_MOST_FAILURES_IN_FULL = 5
_WHAT_IT_IS = (
    "This report says how much solar radiation each station receives, and how well it can be "
    "estimated where it is not measured."
)
_METHOD = "Global: best method"
_LABELS = {
    _METHOD: "Best method for global",
    "Global: best rRMSE (%)": "Its error (%)",
    "Planes: best rRMSE (%)": "Error on planes (%)",
}
_HOW_TO_READ = (
    "Global radiation is all the sunlight on level ground, and a plane is a tilted surface. Its "
    "yearly value is the recommended one, which may be an estimate. An error is the best method's "
    "typical miss of a month's mean; of several planes, the median. A usable month has enough good "
    "days of sunshine or radiation, and findings are the checks' warnings and errors. Circular "
    "means that a method's input came from the sensor that it is compared with."
)
_PAPERS = Paragraph(
    [
        "heliocheck follows a few classic papers. Their examples show how it works, and are not "
        "records to quote. ",
        Span("The papers' tables, reproduced", "reproduction/index.html"),
        " sets each printed value beside its recomputation, with the misprints.",
    ]
)


def write_project_pages(
    results: Connection, config: Config, folder: Path, network_problem: str = "", threads: int = 1
) -> None:
    """`results` is the merged database, and `folder` already holds the stations' pages."""
    merged = Merged(results, folder)
    stations, title = merged.read(queries.STATIONS), config.report.title
    for station, name, status, message in rows_of(stations, "id", "Station", "Status", "message"):
        if config.report.has_page(station) and not merged.page_of(station):
            _write_in_place_of_page(folder / "stations" / station, name, status, message, title)
    unit = radiation_unit(config.report)
    stations[_yearly(unit)] = [p50 and p50 * DAYS_PER_YEAR * unit.factor for p50 in stations["p50"]]
    apart = [bool(flag) for flag in stations["worked_example"]]
    own, examples = (_rows(stations, [flag == side for flag in apart]) for side in (False, True))
    blocks = [*_overview(merged, stations), *_table(merged, "stations", "The stations", own, unit)]
    blocks += [Paragraph(_HOW_TO_READ, minor=True)] * bool(apart)
    sections = [Section("stations", "Stations", [*blocks, *network_index.station_map(merged)])]
    if network_problem:
        notice = Notice(f"The stations were not compared. {network_problem}", "error")
        sections.insert(0, Section("network", "The network", [notice]))
    elif checked := list(network_index.checks(merged)):
        line = "Sensors whose level departs from those around them."
        sections.append(Section("network", "Checked by the neighbours", checked, line))
    blocks = list(_table(merged, "worked-examples", "The worked examples", examples, unit))
    sections.append(Section("papers", "The papers' worked examples", [_PAPERS, *blocks]))
    if compared := [*network_index.methods(merged), *_comparisons(merged)]:
        line = "Which methods do best, station by station and over all."
        sections.insert(-1, Section("methods", "Methods across stations", compared, line))
    values = {"heading": title, "title": title, "home": None, "lead": _lead(merged, own, examples)}
    rendered = render(sections, folder, threads=threads)
    write_page(folder / "index.html", "standalone.html", sections=rendered, **values)


def _rows(columns: QueryColumns, wanted: list[bool]) -> QueryColumns:
    return {name: list(compress(own, wanted)) for name, own in columns.items()}


def _yearly(unit: ShownUnit) -> str:
    return f"Global ({unit.name} a year)"


def _lead(merged: Merged, *groups: QueryColumns) -> Text:
    """It points to the first station with a page, and rather to one with measurements."""
    rows = [row for own in groups for row in rows_of(own, "id", "Station", "Status", "validated")]
    drawn = [row for row in rows if row[2] not in _WITHOUT_RESULTS and merged.page_of(row[0])]
    if not drawn:
        return _WHAT_IT_IS
    station, name, *_ = max(drawn, key=lambda row: bool(row[3]))
    start = " Start with a station's page, such as ", merged.link(station, name)
    return _WHAT_IT_IS, *start, ", which opens with the answers."


def write_notice_page(folder: Path, title: str, message: str) -> None:
    """Write an index that says only why the real one could not be drawn."""
    blocks = [{"kind": "notice", "text": message, "level": "error"}]
    section = {"anchor": "status", "title": "This report has no index", "blocks": blocks}
    values = {"heading": title, "title": title, "home": None}
    write_page(folder / "index.html", "standalone.html", sections=[section], **values)


def _write_in_place_of_page(folder: Path, name: str, status: str, message: str, title: str) -> None:
    what, remedy = _WITHOUT_RESULTS.get(status, _WITHOUT_PAGE)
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


def _overview(merged: Merged, stations: QueryColumns) -> Iterator[Block]:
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
        f"{sum(map(bool, stations['validated']))} of them, methods could be scored against "
        "measurements."
    )
    failed = [
        row for row in rows_of(stations, "id", "Station", "message", "Status") if row[3] == "failed"
    ]
    for station, name, message, _ in failed[:_MOST_FAILURES_IN_FULL]:
        yield Notice([merged.link(station, name), Span(" failed. "), message], "error")
    if len(failed) > _MOST_FAILURES_IN_FULL:
        yield Notice(f"{len(failed) - _MOST_FAILURES_IN_FULL} more failed: see the table.", "error")


def _table(
    merged: Merged, name: str, caption: str, stations: QueryColumns, unit: ShownUnit
) -> Iterator[Block]:
    if stations["id"]:
        shown = [
            "Station",
            "Record",
            "Usable months",
            _yearly(unit),
            *_LABELS,
            "Findings",
            "Remark",
        ]
        shown += ["Status"] * ({*stations["Status"]} != {"ok"})
        options = {"on_page": shown, "labels": _LABELS, "bars": list(_LABELS)[1:]}
        table = merged.table(name, caption, stations, **options)
        methods = [
            page and f"{page}#{quote(step_anchor(method))}" if method else ""
            for page, method in zip(table.links["Station"], stations[_METHOD], strict=True)
        ]
        decimals = table.decimals | {_yearly(unit): 0}
        yield replace(table, decimals=decimals, links={**table.links, _METHOD: methods})


def _comparisons(merged: Merged) -> Iterator[Block]:
    best, overall = merged.read(queries.BEST), merged.read(queries.OVERALL)
    for columns in (best, overall):
        columns["Channel"] = [channel_name(name) for name in columns["Channel"]]
    if best["id"]:
        yield merged.table(
            "best-by-station",
            "The best method at each station, beside the Kitami study's estimate from sunshine",
            best,
            note="Errors of monthly means, on the months that a station's methods have in common. "
            "The Kitami estimate is yoshida for global, and yoshida+yoshida-linear+klein for a "
            "plane. Records differ in length and climate, so compare stations with care.",
            bars=["rRMSE (%)"],
        )
    if overall["Method"]:
        leading = [rank == 1 and kind != "any" for rank, kind in rows_of(overall, "Rank", "From")]
        overall["From"] = list(map(inputs_in_words, overall["From"]))
        yield merged.table(
            "overall-leaders",
            "The method that wins most often, for each kind of input",
            _rows({name: own for name, own in overall.items() if name != "Rank"}, leading),
            note="The win rate is how often a method beats another at the same station, on the "
            "same months; a tie counts half. Synthetic stations and circular scores are left out.",
            bars=["Win rate (%)"],
        )
        yield merged.table(
            "overall-ranking", "The full ranking across stations", overall, folded=True
        )
