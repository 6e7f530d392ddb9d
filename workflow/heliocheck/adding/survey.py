"""Sort the files into sources, and draft each from its header."""

from dataclasses import replace
from pathlib import Path

from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.guess_channels import guess_channels, names_a_channel
from heliocheck.adding.guess_time import guess_time_columns
from heliocheck.adding.providers import MEASURED, NamedProduct, product_named, settle_product
from heliocheck.adding.request import Request, validated
from heliocheck.channels import is_channel
from heliocheck.readers.files.document import OpenSetting, OtherTable
from heliocheck.readers.registry import Format, format_of, product_in
from heliocheck.readers.source import chosen_documents
from heliocheck.readers.tables.grid import grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.settings.source import NO_COLUMN, Source
from heliocheck.settings.station import Station
from heliocheck.unit_names import standard_unit_name

NO_ROWS = "has no rows of measurements. Is it the right file?"
_Table = tuple[Format, Header, ScanPlan | None]  # with a plan where the format knows its columns


def draft_sources(request: Request, station: Station) -> list[Draft]:
    while True:
        try:
            return _draft_sources(request, station)
        except OpenSetting as error:  # only a station is open before any row is read
            request = replace(request, station=request.ask_after(error))


def given_source(request: Request) -> Source:
    """What the options alone say."""
    named = {name: ChannelDraft("any", GIVEN) for name in request.channels_named}
    for name, channel in named.items():
        _apply_options(name, channel, request)
        channel.unit = request.units.get(name)
    channels = {name: channel.settings for name, channel in named.items()}
    settings = {"files": "*", "time": _time_options(request), **_options(request)}
    validated(Source, settings | {"channels": channels})
    # A format may order its other columns by those that are asked for.
    asked = {name: {"column": column} for name, column in request.columns.items()}
    return validated(Source, settings | {"channels": asked})


def _draft_sources(request: Request, station: Station) -> list[Draft]:
    """Files that are read alike form one source."""
    given = given_source(request)
    by_header: dict[str, Draft] = {}
    by_product: dict[tuple[str, NamedProduct | None], Draft] = {}
    drafts: dict[str, Draft] = {}
    for path in request.files:
        entry, header, plan = _look_into(path, given, request, station)
        layout = repr((entry.name, header.names, header.other_rows, _title(header)))
        if layout not in by_header:
            by_header[layout] = draft_of(entry, header, plan, request)
        draft = by_header[layout]
        # Files with the same columns may still differ in the product that they name.
        named = None if request.product or draft.product else product_named(draft, header)
        if (layout, named) not in by_product:
            if named:
                draft = _draft_of_named_product(named, (entry, header, plan), request)
            by_product[layout, named] = drafts.setdefault(_kind(draft, layout), draft)
        by_product[layout, named].paths.append(path)
    return list(drafts.values())


def _draft_of_named_product(named: NamedProduct, table: _Table, request: Request) -> Draft:
    product, why = settle_product(named, table[1], request)
    draft = draft_of(*table, replace(request, product=product))
    if draft.product:
        draft.set_option("product", product, why)
    return draft


def names_a_product(request: Request, station: Station) -> bool:
    """Say whether the first file names a product, even if that leaves a question."""
    entry, header, plan = _look_into(request.files[0], given_source(request), request, station)
    draft = draft_of(entry, header, plan, replace(request, prompt=None))
    return product_named(draft, header) is not None


def _kind(draft: Draft, layout: str) -> str:
    if draft.rivals or not draft.channels:
        return repr((layout, draft.product))
    units = {name: (found.column, found.unit) for name, found in draft.channels.items()}
    written = draft.writes_channels and sorted(units.items())
    return repr((draft.format.name, draft.product, draft.time, written))


def _title(header: Header) -> str:
    """Grids differ only in their titles and file names."""
    return str(header.document) if grid_of(header.names) else ""


def _options(request: Request) -> dict[str, object]:
    keys = ("product", "station", "sheet", "encoding", "decimal", "missing", "zero")
    options = {key: getattr(request, key) for key in keys if getattr(request, key)}
    if request.product == MEASURED:
        del options["product"]
    return options


def _time_options(request: Request) -> dict[str, object]:
    keys = ("zone", "label", "step", "long_term", "year", "first_year", "era", "first_month")
    given = {key: getattr(request, key) for key in (*keys, "year_named_for", "typical_year")}
    given |= {"order": request.date_order, "end": request.time_end}
    return {key: value for key, value in given.items() if value}


def _look_into(path: Path, given: Source, request: Request, station: Station) -> _Table:
    """The file's likeliest table: a service's own, else one with a known column."""
    found: list[_Table] = []
    empty: list[OtherTable] = []
    for document in chosen_documents(path, given):
        try:
            entry = format_of(document, request.format)
            if entry.header:
                places = [*",".join(request.time_columns).split(","), *request.columns.values()]
                header, plan = entry.header(document).widened_for(places), None
            else:
                plan = entry.plan(document, given, station)
                header = plan.header
        except OtherTable as error:
            empty.append(error)
            continue
        if plan and plan.known:
            return entry, header, plan
        found.append((entry, header, plan))
        if len(found) > 50:
            break
    if not found:
        raise empty[0]
    likely = (table for table in found if table[2] or names_a_channel(table[1], request))
    return next(likely, found[0])


def draft_of(entry: Format, header: Header, plan: ScanPlan | None, request: Request) -> Draft:
    draft = Draft(entry, [], header)
    for key, value in _options(request).items():
        draft.set_option(key, value, GIVEN)
    if not draft.product and (product := product_in(header.document, entry)):
        if request.product == MEASURED:
            raise header.document.error(
                f"is a download of the product {product}, and no measurement. Leave out --product "
                "none. If you put measurements into it, save them in a table of their own."
            )
        draft.set_option("product", product, "the file is that product's, and no measurement")
    for key, value in _time_options(request).items():
        draft.set_time(key, value, GIVEN)
    if plan is None and not header.sample:
        raise header.document.error(NO_ROWS)
    if entry.name == "table" or request.time_columns:
        guess_time_columns(draft, header, request)
    guess_channels(draft, plan, request)
    apply_channel_options(draft, request)
    return draft


def apply_channel_options(draft: Draft, request: Request) -> None:
    for name, channel in draft.channels.items():
        _apply_options(name, channel, request)
        draft.writes_channels |= name in request.channels_named


def _apply_options(name: str, channel: ChannelDraft, request: Request) -> None:
    if name in request.units and is_channel(name):
        channel.unit, channel.why_unit = standard_unit_name(name, request.units[name]), GIVEN
    given = {"flag": request.flags, "days": request.days, "running_total": request.running_totals}
    given["coverage"] = request.coverages
    for key, by_channel in given.items():
        if name in by_channel and (key, by_channel[name]) != ("running_total", NO_COLUMN):
            channel.set(key, by_channel[name], GIVEN)
