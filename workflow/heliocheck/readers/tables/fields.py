"""Choose the columns to read: station.yaml's, else the format's, each with its flag and days."""

from dataclasses import replace

from heliocheck.channels import HOURS_AND_MINUTES, Quantity, quantity_of, unit_of
from heliocheck.readers.files.document import OtherTable
from heliocheck.readers.tables.companions import count_beside, flag_beside
from heliocheck.readers.tables.flags import flag_by_legend, flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.plan import Field, ScanPlan
from heliocheck.settings.source import COUNT_KEYS, NO_COLUMN, ChannelColumn, Source
from heliocheck.unit_names import standard_unit_name


def choose_fields(plan: ScanPlan, source: Source) -> dict[str, Field]:
    """A column that this file lacks is left out: instruments come and go between files."""
    header = plan.header
    if not source.channels and not plan.standard:
        raise header.document.error(
            "has no column of sunshine or radiation that is known by its name. Export one, "
            "or name it under `channels` (--channel with `heliocheck add`).",
            kind=OtherTable,
        )
    fields = {} if source.channels else plan.standard
    for channel, given in source.channels.items():
        if header.has(given.column):
            fields[channel] = _field(plan, channel, given)
    if not fields:
        header.find(next(iter(source.channels.values())).column)
    taken = {*plan.stamps.parts.values(), *(field.index for field in fields.values())}
    return {
        channel: _with_companions(plan, field, source.channels.get(channel), taken)
        for channel, field in fields.items()
    }


def _field(plan: ScanPlan, channel: str, given: ChannelColumn) -> Field:
    header = plan.header
    index = header.find(given.column)
    known = next((field for _, field in plan.known if field.index == index), None)
    stated = known.unit if known else stated_unit(header, index, channel)
    unit = standard_unit_name(channel, given.unit or stated or "")
    if unit is None and quantity_of(channel) is not Quantity.RATIO:
        raise header.document.error(
            f"the header gives no unit for '{given.column}'. Add `unit` to channel {channel}."
        )
    unit = unit or "1"
    if unit in ("h", "h/day") and stated == HOURS_AND_MINUTES:  # they are hours, written so
        unit = unit.replace("h", HOURS_AND_MINUTES)
    if given.running_total and not unit_of(channel, unit).summed:
        raise header.document.error(
            f"a running total is a sum, and {unit} is a mean. Correct the `unit` of {channel}."
        )
    known = known or plan.field_at(index, unit)
    return replace(
        known,
        unit=unit,
        computed_from=given.computed_from or known.computed_from,
        computed_since=given.computed_since,
        running_total=given.running_total or known.running_total,
    )


def _with_companions(
    plan: ScanPlan, field: Field, given: ChannelColumn | None, taken: set[int]
) -> Field:
    """station.yaml's come first, then the format's, then those that names and legends show."""
    header = plan.header
    if given and given.flag:
        at = _named(header, given.flag.column, given, "flag")
        field = replace(field, flag=None if at is None else flag_by_rule(at, given.flag))
    elif field.flag is None:
        at = flag_beside(header, field.index)
        # What the format sets aside, such as DWD's levels of checking, may look like a flag.
        if at is not None and at not in taken and at not in plan.aside:
            field = replace(field, flag=flag_by_legend(header, at))
    for key in COUNT_KEYS:
        if given and (name := getattr(given, key)):
            at = _named(header, name, given, key)
            return replace(field, count=None if at is None else (key, at))
    found = field.count or count_beside(header, field.index)
    return replace(field, count=found) if found and found[1] not in taken else field


def _named(header: Header, name: str, given: ChannelColumn, key: str) -> int | None:
    if name.lower() == NO_COLUMN:
        return None
    if not header.has(name):
        raise header.document.error(
            f"has the column '{given.column}', but not its `{key}` column '{name}'. Restore that "
            "column or its name, or give this file a source of its own.",
            max(header.first_data_line - 1, 1),
        )
    return header.find(name)
