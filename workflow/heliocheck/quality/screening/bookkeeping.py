"""Findings that need no diagnosis: what was unreadable, logged or derived."""

from collections.abc import Container, Iterator

import numpy as np

from heliocheck import wording
from heliocheck.channels import describe, in_channel_order
from heliocheck.quality.findings import Effect, Finding, Severity
from heliocheck.quality.screening.part_sums import part_sum_findings
from heliocheck.quality.screening.scan import Evidence
from heliocheck.settings.logbook import Event
from heliocheck.settings.station import Station
from heliocheck.store.database import Connection
from heliocheck.wording import WARNING

_EFFECTS: dict[str, Effect] = {
    "repair": "invalid",
    "exclude": "invalid",
    "instrument-change": "era",
}


def unreadable_rows(connection: Connection) -> Iterator[Finding]:
    found = connection.execute(
        "SELECT path, count(*), min(line), first(reason ORDER BY line, reason) "
        "FROM rejected JOIN files USING (file_id) GROUP BY file_id, path ORDER BY file_id"
    )
    for path, rejected, line, reason in found.fetchall():
        message = (
            f"{path}: {rejected:,} of its rows or cells could not be read, first on line {line}: "
            f"{reason.rstrip('.')}. The table `rejected` lists them all."
        )
        yield Finding("unreadable", (), None, None, "warning", message)


def readers_notes(connection: Connection) -> Iterator[Finding]:
    """Each distinct remark once, however many files it is about."""
    paths_by_note: dict[str, list[str]] = {}
    for path, notes in connection.execute(
        "SELECT path, notes FROM files ORDER BY file_id"
    ).fetchall():
        for note in filter(None, (notes or "").splitlines()):
            paths_by_note.setdefault(note, []).append(path)
    for note, (first, *others) in paths_by_note.items():
        more = f" and {wording.count(len(others), 'other file')}" if others else ""
        message = f"{first}{more}: {note.removeprefix(WARNING).rstrip('.')}."
        severity: Severity = "warning" if note.startswith(WARNING) else "info"
        yield Finding("file-note", (), None, None, severity, message)


def stated_doubts(station: Station) -> Iterator[Finding]:
    """What `heliocheck add` warned of and wrote down, as screening cannot see it."""
    for source in station.sources:
        for doubt in source.doubts:
            message = f"When {source.files[0]} was added, this was in doubt: {doubt}"
            evidence = "Once it is settled, delete it from `doubts` in station.yaml."
            yield Finding("doubt", (), None, None, "warning", message, evidence=evidence)


def empty_channels(
    connection: Connection, station: Station, read: Container[str]
) -> Iterator[Finding]:
    measuring = connection.execute("SELECT source FROM files WHERE product IS NULL").fetchall()
    declared = {name for (source,) in measuring for name in station.sources[source].channels}
    for name in in_channel_order(name for name in declared if name not in read):
        message = (
            f"station.yaml declares {name}, but the files hold no value of it. Check its `column`, "
            "and the codes under `missing`."
        )
        yield Finding("empty", (name,), None, None, "warning", message)
    # Providers give every station the same columns, so an empty one is usually no mistake.
    found = connection.execute(
        "SELECT channel, min(column_name) FROM file_columns JOIN files USING (file_id) "
        "WHERE product IS NULL GROUP BY 1"
    )
    for name, column in sorted(found.fetchall()):
        if name not in declared and name not in read:
            message = f"The column '{column}' holds no value of {describe(name)}."
            yield Finding("empty", (name,), None, None, "info", message)


def plain_findings(evidence: Evidence) -> Iterator[Finding]:
    yield from (_logbook_entry(event, evidence) for event in evidence.station.events)
    yield from _steps_that_disagree(evidence)
    yield from _derived_channels(evidence)
    yield from part_sum_findings(evidence)


def _steps_that_disagree(evidence: Evidence) -> Iterator[Finding]:
    for channel, days in evidence.days.items():
        differing = np.flatnonzero(days.steps_disagree)
        if len(differing):
            message = (
                f"Sources with different steps disagree on {wording.count(len(differing), 'day')}. "
                "The finer step counts."
            )
            first, last = evidence.calendar.day[differing[[0, -1]]].tolist()
            yield Finding("conflict", (channel,), first, last, "warning", message)


def _derived_channels(evidence: Evidence) -> Iterator[Finding]:
    for channel, parents in evidence.parents.items():
        origin = wording.listed(map(describe, in_channel_order(parents)))
        message = f"Where it is not measured, {describe(channel)} is derived from {origin}."
        if (channel, parents) == ("sunshine", {"dni"}) and evidence.step_s[channel] > 60:
            message += " From rows of over a minute, a month's total may be off by up to 4 %."
        yield Finding("derived", (channel,), None, None, "info", message)


def _logbook_entry(event: Event, evidence: Evidence) -> Finding:
    first, last = evidence.calendar.day[[0, -1]].tolist()
    message = f"Logbook, {event.kind}"
    if event.factor is not None:
        message += f" by {event.factor:g}"
    if event.minutes is not None:
        message += f" by {event.minutes:+d} minutes"
    message += f": {event.note.rstrip('.')}." if event.note else "."
    problems = []
    if absent := [name for name in event.channels if name not in evidence.days]:
        problems.append(f"The station has no {wording.listed(absent)}: check the entry's channels.")
    derived = [
        name
        for name in event.channels
        if name in evidence.days and name not in evidence.measured_spans
    ]
    if event.corrects and derived:
        problems.append(f"Only what is measured can be corrected, not {wording.listed(derived)}.")
    if event.corrects and (event.last_day < first or event.first_day > last):
        problems.append("It corrects nothing, as the record has no such days: check its dates.")
    return Finding(
        event.kind,
        event.channels or tuple(evidence.days),
        event.first_day,
        event.to or max(event.first_day, min(event.last_day, last)),
        "warning" if problems else "info",
        " ".join([message, *problems]),
        _EFFECTS.get(event.kind, "none"),
    )
