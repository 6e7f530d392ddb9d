"""The section of a station's page that depends on the other stations.

It is put into the published copy of the page, so that adding a station redraws no other's page.
"""

from collections.abc import Container, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from heliocheck import wording
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.parallel import run_all
from heliocheck.report import network_queries as queries
from heliocheck.report.blocks import (
    Block,
    Code,
    Figure,
    Heading,
    Notice,
    Paragraph,
    Section,
    Span,
    TableBlock,
)
from heliocheck.report.merged import Merged, QueryColumns, rows_of
from heliocheck.report.pages import add_to_page
from heliocheck.report.phrases import link_to_days, percent
from heliocheck.report.render import Attribution, render
from heliocheck.report.units import ShownUnit, radiation_unit
from heliocheck.settings.config import Config
from heliocheck.store.database import Connection, literal

_AMOUNTS = {"estimated": "Estimated", "low": "Low", "high": "High", "measured": "Measured"}
_LEAD = "The sensors against those nearby, and global radiation estimated from them."
_MOST_MONTHS_DRAWN = 180
_FINDING = ("From", "To", "Severity", "Channels", "Message", "Evidence", "Suggestion")


def add_to_station_pages(
    results: Connection, config: Config, folder: Path, kept: Container[str], threads: int = 1
) -> None:
    """The pages of the stations in `kept` are from an earlier run, and have their section."""
    merged, tasks = Merged(results, folder), []
    members, findings = merged.read(queries.MEMBERS), merged.read(queries.FINDINGS)
    for row in rows_of(members):
        member = dict(zip(members, row, strict=True))
        station = member["station"]
        if station in kept or not merged.page_of(station):
            continue
        found = [own[1:] for own in rows_of(findings, "id", *_FINDING) if own[0] == station]
        blocks = [
            *_checked(merged, member, found),
            *_estimated(merged, member, found, radiation_unit(config.report)),
        ]
        source = Attribution.of_station(member["name"], member["synthetic"])
        section = Section(NEIGHBOURS, "Neighbours", blocks, folded=_LEAD)
        tasks.append(partial(_add, section, _alert(found), folder / "stations" / station, source))
    run_all(tasks, threads)


def _add(section: Section, alert: Notice | None, folder: Path, source: Attribution) -> None:
    [rendered] = render([section], folder, source)
    add_to_page(folder / "index.html", rendered, alert)


def _alert(found: list[tuple[Any, ...]]) -> Notice | None:
    periods = [wording.day_range(*own[:2]) for own in found if own[2] != "info"]
    if not periods:
        return None
    text = (
        f" show a sensor at another level from {wording.listed(periods)}. The recommended "
        "values allow for this; the methods' scores do not, until it is in the logbook."
    )
    return Notice([Span("The neighbours", f"#{NEIGHBOURS}"), text])


def _checked(
    merged: Merged, member: dict[str, Any], found: list[tuple[Any, ...]]
) -> Iterator[Block]:
    from heliocheck.report.figures import levels

    series = merged.read(queries.LEVELS.format(f"station = {literal(member['station'])}"))
    if not series["series"]:
        yield Paragraph(
            "A synthetic station is not checked against others."
            if member["synthetic"]
            else "Too few stations nearby measured at the same time to check this one."
        )
        return
    yield Paragraph(
        f"A change of level counts from {percent(member['tolerance'])}, given how well the "
        "stations of this network agree." + " None was found." * (not found)
    )
    for first, last, severity, channels, message, evidence, suggestion in found:
        days = Span("See these days", link_to_days(channels.split(", "), first, last))
        title = Span(f"{wording.day_range(first, last)} ({channels}). ")
        yield Notice([title, f"{message} ", days, "."], severity)
        yield Paragraph(
            [
                Span("Evidence: "),
                f"{evidence} ",
                Span("Suggested logbook entry:" * bool(suggestion)),
            ]
        )
        if suggestion:
            yield Code(suggestion)
    yield Figure(
        "neighbours-levels",
        "Each month against the neighbours, without the seasonal cycle of the difference. The line "
        "is the level between breaks." + " The periods found faulty are tinted." * bool(found),
        partial(levels.by_month, series=series, label="Departure (%)"),
        levels.size_in(series),
    )


def _estimated(
    merged: Merged, member: dict[str, Any], found: list[tuple[Any, ...]], unit: ShownUnit
) -> Iterator[Block]:
    if member["ran"] is None:  # config.yaml does not ask for the method
        return
    yield Heading("Global radiation from the neighbours")
    if not member["ran"]:
        yield Paragraph(f"The method {NEIGHBOURS} gives nothing here: {member['note']}.")
        return
    text = "It is estimated from this station's sunshine and the other stations' measurements."
    if member["n"]:
        text += (
            f" Against this station's own pyranometer, over {wording.count(member['n'], 'month')}, "
            f"the rRMSE is {percent(member['rrmse'])} and the bias "
            f"{percent(member['rmbe'], signed=True)}."
        )
    if member["n_sound"] and member["n_sound"] < member["n"]:
        text += f" Without the periods found faulty, the rRMSE is {percent(member['rrmse_sound'])}."
    if any("sunshine" in channels for _, _, _, channels, *_ in found):
        text += " Where the sunshine is wrong, so is this estimate, and its interval does not tell."
    yield Paragraph(text + f" There is {member['note']}." * bool(member["note"]))
    station = literal(member["station"])
    yield from _months(merged.read(queries.ESTIMATES_OF.format(station)), unit)
    near = merged.read(queries.NEIGHBOURS_OF.format(station))
    yield TableBlock(
        "neighbours",
        "The neighbours that count most",
        near,
        dict.fromkeys(near, 0),
        folded=True,
        note="A neighbour counts as further away if it lies at another height, or if its sunshine "
        "is less like this station's than the distance suggests.",
    )


def _months(months: QueryColumns, unit: ShownUnit) -> Iterator[Block]:
    import numpy as np

    from heliocheck.report.figures import levels

    amounts = {name: np.array(months[name], dtype=float) * unit.factor for name in _AMOUNTS}
    number = np.array(months["year"]) * 12 + months["month"] - 1
    drawn = np.arange(max(number[0], number[-1] + 1 - _MOST_MONTHS_DRAWN), number[-1] + 1)
    usable = np.isin(months["status"], ("complete", "partial"))
    in_a_row = {name: np.full(len(drawn), np.nan) for name in amounts}
    for name, values in amounts.items():
        shown = (number >= drawn[0]) & (usable | (name != "measured"))
        in_a_row[name][number[shown] - drawn[0]] = values[shown]
    yield Figure(
        "neighbours-estimates",
        "Monthly global radiation from the neighbours. The interval is for what a sound "
        "pyranometer would read."
        + " The table has the earlier years."
        * bool(drawn[0] > number[0]),
        partial(levels.estimates, years=(drawn + 0.5) / 12, values=in_a_row, unit=unit.daily),
        (9.0, 2.8),
    )
    columns = {
        f"{heading} ({unit.daily})": amounts[name].tolist() for name, heading in _AMOUNTS.items()
    }
    yield TableBlock(
        "neighbours-estimates",
        "The estimates by month",
        {"Year": months["year"], "Month": months["month"], **columns, "Status": months["status"]},
        dict.fromkeys(columns, unit.decimals),
        folded=True,
    )
