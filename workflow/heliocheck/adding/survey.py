"""Sort the files into sources, and draft each from its header."""

from pathlib import Path

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.guess_channels import OnlyTilted, guess_channels, names_a_channel
from heliocheck.adding.guess_time import guess_time_columns
from heliocheck.adding.request import Request, validated
from heliocheck.readers.files.document import OtherTable
from heliocheck.readers.registry import Format, format_of
from heliocheck.readers.source import chosen_documents
from heliocheck.readers.tables.grid import grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.settings.source import Source
from heliocheck.unit_names import standard_unit_name


def draft_sources(request: Request) -> list[Draft]:
    """Files that are read alike form one source."""
    channels = {
        name: {"column": "any", "unit": request.units.get(name)}
        for name in (*request.columns, *request.units)
    }
    given = validated(Source, {"files": "*", "channels": channels, **_options(request)})
    by_header: dict[str, Draft] = {}
    drafts: dict[str, Draft] = {}
    left_out: list[OnlyTilted] = []
    for path in request.files:
        entry, header = _look_into(path, given, request)
        layout = repr((entry.name, header and (header.names, header.other_rows, _title(header))))
        if layout not in by_header:
            try:
                draft = _draft(entry, header, request)
            except OnlyTilted as error:
                left_out.append(error)
                continue
            units = {name: (found.column, found.unit) for name, found in draft.channels.items()}
            key = repr((entry.name, draft.time, sorted(units.items())))
            by_header[layout] = drafts.setdefault(key, draft)
        by_header[layout].paths.append(path)
    if not drafts:
        raise left_out[0]
    next(iter(drafts.values())).notes += [f"WARNING: {error}" for error in left_out]
    return list(drafts.values())


def _title(header: Header) -> str:
    """Grids differ only in their titles and file names."""
    return str(header.document) if grid_of(header.names) else ""


def _options(request: Request) -> dict[str, object]:
    keys = ("station", "sheet", "encoding", "decimal", "missing")
    return {key: getattr(request, key) for key in keys if getattr(request, key)}


def _look_into(path: Path, given: Source, request: Request) -> tuple[Format, Header | None]:
    """The format of the file's likeliest table: a service's own, else one with a known column."""
    found: list[tuple[Format, Header | None]] = []
    empty: list[OtherTable] = []
    for document in chosen_documents(path, given):
        try:
            entry = format_of(document, request.format)
            header = entry.header(document) if entry.header else None
        except OtherTable as error:
            empty.append(error)
            continue
        if header is None:
            return entry, None
        found.append((entry, header))
        if len(found) > 50:
            break
    if not found:
        raise empty[0]
    named = (pair for pair in found if pair[1] and names_a_channel(pair[1], request))
    return next(named, found[0])


def _draft(entry: Format, header: Header | None, request: Request) -> Draft:
    draft = Draft(entry, [], writes_channels=header is not None)
    for key, value in _options(request).items():
        draft.set_option(key, value, GIVEN)
    time = {"zone": request.zone, "label": request.label, "step": request.step}
    for key, value in (
        time | {"order": request.date_order, "long_term": request.long_term}
    ).items():
        if value:
            draft.set_time(key, value, GIVEN)
    if header is not None:
        if not header.sample:
            raise header.document.error("has no rows of measurements. Is it the right file?")
        if entry.name == "table" or request.time_columns:
            guess_time_columns(draft, header, request)
        guess_channels(draft, header, request)
        apply_units(draft, request)
    return draft


def apply_units(draft: Draft, request: Request) -> None:
    for channel, unit in request.units.items():
        if channel in draft.channels:
            given = draft.channels[channel]
            given.unit, given.why_unit = standard_unit_name(channel, unit), GIVEN
            draft.writes_channels = True
