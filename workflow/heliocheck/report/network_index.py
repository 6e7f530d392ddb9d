"""What the index says of the stations together: a map, their levels, and the methods' errors.

Figures' modules are imported only when there is something to draw, as matplotlib is slow to load.
"""

from collections.abc import Iterator
from functools import partial
from statistics import median

from heliocheck import wording
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.report import network_queries as queries
from heliocheck.report.blocks import Block, Figure, Heading, Notice, Paragraph, Span
from heliocheck.report.merged import Merged, QueryColumns, rows_of
from heliocheck.report.phrases import percent

_FEWEST_STATIONS = 3
_MOST_IN_CHART = 70
_DEPARTURE = "Against the neighbours (%)"


def station_map(merged: Merged) -> Iterator[Block]:
    sites = merged.read(queries.SITES)
    if len(sites["station"]) < _FEWEST_STATIONS:
        return
    from heliocheck.report.figures import station_map as drawing

    scored = {
        name: sum(value is not None for value in sites[name])
        for name in ("of_neighbours", "of_best")
    }
    by_neighbours = 2 * scored["of_neighbours"] > scored["of_best"]
    errors = sites["of_neighbours" if by_neighbours else "of_best"]
    method = f"the method {NEIGHBOURS}" if by_neighbours else "the best method"
    yield Figure(
        "map",
        f"The stations. On the left, the monthly error of global radiation by {method}; a hollow "
        "station has no score. On the right, their warnings and errors, apart from gaps and "
        "notes on files. Synthetic stations and worked examples are not shown. "
        "The relief is pvlib's map of heights, from Mapzen's terrain tiles.",
        partial(drawing.draw, sites=sites, errors=errors),
        drawing.size_in(sites),
    )


def checks(merged: Merged) -> Iterator[Block]:
    yearly = merged.read(queries.YEARLY_LEVELS)
    if not yearly["id"]:
        return
    from heliocheck.report.figures import levels

    found = merged.read(queries.FINDINGS)
    warned = {name for name, severity in rows_of(found, "id", "Severity") if severity != "info"}
    yield Paragraph(
        f"{wording.count(len(set(yearly['id'])), 'station')} could be compared with their "
        "neighbours. "
        + (
            f"At {len(warned)} of them, a sensor's level departs from those around it. Such "
            "periods stay out of the network's fits, but count in each station's own metrics until "
            "its logbook excludes them."
            if warned
            else "No sensor's level departs from those around it for long."
        )
    )
    shown = _furthest(yearly)
    left_out = len(set(yearly["id"])) - len(shown)
    rows = rows_of(yearly, "id", "Station", "Series", "Year", _DEPARTURE, "Faulty months")
    yield Figure(
        "levels",
        "Each station's level against its neighbours, year by year. A dot marks a year with months "
        "found faulty. The level is that of global for the same sunshine, unless the name says "
        "otherwise; sunshine counts by the global that it implies."
        + f" The {left_out} stations that keep closest are only in the table."
        * bool(left_out),
        partial(levels.by_year, cells=[row for row in rows if row[0] in shown]),
        (9.0, 0.85 + 0.15 * len(shown)),
    )
    yield merged.table("levels", "The levels, by station and year", yearly, folded=True)
    if found["id"]:
        yield merged.table(
            "neighbours-findings",
            "Sensors that depart from their neighbours",
            found,
            on_page=["Station", "Id", "From", "To", "Severity", "Channels", "Message"],
        )
    yield from _shared(merged)


def _furthest(yearly: QueryColumns) -> set[str]:
    furthest: dict[str, tuple[bool, float]] = {}
    for station, departure, faulty in rows_of(yearly, "id", _DEPARTURE, "Faulty months"):
        furthest[station] = max(furthest.get(station, (False, 0)), (faulty > 0, abs(departure)))
    return set(sorted(furthest, key=furthest.__getitem__)[-_MOST_IN_CHART:])


def _shared(merged: Merged) -> Iterator[Block]:
    from heliocheck.report.figures import levels

    shared = merged.read(queries.SHARED_LEVELS)
    if not shared["series"]:
        return
    yield Heading("Changes that the whole network shares")
    found = merged.read(queries.SHARED_FINDINGS)
    for first, last, message, evidence in rows_of(found):
        yield Notice([Span(f"{wording.day_range(first, last)}. "), f"{message} {evidence}"])
    if not found["message"]:
        yield Paragraph("None was found.")
    yield Figure(
        "shared-level",
        "The median of the stations, without the seasons and without each one's own changes. The "
        "line is the level fitted to it.",
        partial(levels.by_month, series=shared, label="Against its usual (%)"),
        levels.size_in(shared),
    )


def methods(merged: Merged) -> Iterator[Block]:
    errors = merged.read(queries.ERRORS)
    if max(map(len, errors["errors"]), default=0) >= _FEWEST_STATIONS:
        from heliocheck.report.figures import method_errors

        yield Figure(
            "method-errors",
            "Each method's monthly error in global radiation, over all usable months. A dot is a "
            "station, the bar holds the middle half of them, and the upright line is their median. "
            f"Of the fitted methods, only {NEIGHBOURS} works without a pyranometer on site.",
            partial(method_errors.draw, methods=errors),
            (9.0, 0.8 + 0.24 * len(errors["method"])),
        )
    scores = merged.read(queries.SCORES)
    if scores["id"]:
        yield Paragraph(_how_well(scores))
        yield merged.table(
            "neighbours-scores",
            f"The method {NEIGHBOURS} at each station that has a pyranometer",
            scores,
            folded=True,
            note="Sound months are those outside the periods that the neighbours found faulty.",
            bars=["rRMSE (%)"],
        )


def _how_well(scores: QueryColumns) -> str:
    def summed_up(months: str, error: str, inside: str) -> str:
        rows = [row for row in rows_of(scores, months, error, inside) if row[0]]
        held = sum(n * share for n, _, share in rows) / sum(n for n, *_ in rows)
        return (
            f"its median rRMSE is {percent(median(row[1] for row in rows))}, and its 90 % interval "
            f"holds {percent(held)} of the months."
        )

    text = (
        f"The method {NEIGHBOURS} estimates global radiation from a station's sunshine and the "
        f"other stations' measurements. At the {wording.count(len(scores['id']), 'station')} where "
        f"it can be tested, {summed_up('Months', 'rRMSE (%)', 'In the 90 % interval (%)')}"
    )
    if any(scores["Sound months"]) and scores["Sound months"] != scores["Months"]:
        sound = summed_up("Sound months", "Their rRMSE (%)", "Of them in the interval (%)")
        text += (
            f" Without the periods found faulty, {sound} The interval is meant for a sound sensor."
        )
    return text
