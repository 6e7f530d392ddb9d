"""Say of every column that is not read why not, and how to include it."""

from collections import defaultdict

from heliocheck import wording
from heliocheck.adding.draft import Draft
from heliocheck.adding.guess_channels import meanings_of
from heliocheck.adding.guess_planes import plane_options
from heliocheck.adding.shapes import DAY_LENGTH, EITHER, RADIATION, SUNSHINE, Shapes
from heliocheck.adding.trial import Excerpt
from heliocheck.adding.vocabulary import DIRECT, OTHER, SOLAR, TILTED, Meaning, is_something_else
from heliocheck.channels import STATE_CHANNELS, describe
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.plan import ScanPlan

_NO_SIGN = "no sign of sunshine or radiation"
_MOST_NAMES = 8


def unread_columns(draft: Draft, plan: ScanPlan, excerpt: Excerpt, shapes: Shapes) -> list[str]:
    """`plan` is the one that was read. Columns with the same reason share a line."""
    header = plan.header
    used = {
        index
        for name, field in plan.fields.items()
        if name in draft.channels
        for index in field.columns
    }
    used |= {*plan.stamps.parts.values(), *plan.station_columns}
    used |= {*plan.ends.parts.values()} if plan.ends else set()
    meanings = meanings_of(header, plan)
    lines: list[str] = []
    groups: dict[str, list[int]] = defaultdict(list)
    for index in (index for index in range(len(header.names)) if index not in used):
        meaning = meanings.get(index)
        if meaning is None and index in plan.aside:
            groups[plan.aside[index] or _NO_SIGN] += [index] if header.names[index] else []
        elif reason := _reason_for_no_use(meaning, excerpt.is_empty(index)):
            groups[reason].append(index)
        elif (meaning is None or meaning.channel == SOLAR) and is_something_else(header, index):
            groups[_NO_SIGN].append(index)
        elif advice := _advice(draft, plan, index, meaning, shapes.of(index)):
            lines.append(f"{header.name_of(index)}: {advice}.")
        elif any(header.labels_of(index)) or not excerpt.is_empty(index):
            groups[_NO_SIGN].append(index)
    for reason in sorted(groups, key=lambda reason: reason == _NO_SIGN):
        names = [header.name_of(index) for index in groups[reason]]
        if reason == _NO_SIGN and len(names) > _MOST_NAMES + 1:
            names[_MOST_NAMES:] = [f"{len(names) - _MOST_NAMES} more"]
        lines += [f"{wording.listed(names)}: {reason}."] if names else []
    return lines


def _reason_for_no_use(meaning: Meaning | None, empty: bool) -> str | None:
    if meaning is None:
        return None
    if meaning.channel == OTHER:
        return (
            "by name another quantity than measured sunshine or solar radiation"
            if meaning.rank >= 0
            else _NO_SIGN
        )
    if meaning.statistic:
        return "by name an extreme, a spread, a count or a flag, and not used"
    return "no values" if empty else None


def _advice(
    draft: Draft, plan: ScanPlan, index: int, meaning: Meaning | None, shape: str | None
) -> str | None:
    column = plan.header.reference_to(index)

    def give(channel: str) -> str:
        return f"give {wording.option('--channel', f'{channel}={column}')}"

    channel = meaning.channel if meaning else None
    if channel == TILTED:
        return (
            f"tilted, with no plane to match. To read it, give {plane_options(plan.header, index)}"
        )
    if channel == DIRECT:
        return (
            f"direct radiation. If it faces the sun, {give('dni')}; if it lies flat, {give('bhi')}"
        )
    if channel and channel != SOLAR and meaning and meaning.rank > 0:
        if channel in draft.channels:
            instead = draft.channels[channel].column
            return (
                f"'{instead}' is read instead. "
                f"If this is the better {describe(channel)}, {give(channel)}"
            )
        needs_unit = channel in STATE_CHANNELS and not stated_unit(plan.header, index, channel)
        unit = f" --unit {channel}=UNIT" if needs_unit else ""
        return f"by name {describe(channel)}. To read it, {give(channel)}{unit}"
    if shape == DAY_LENGTH:
        return "the day's length, which is no measurement"
    if shape == SUNSHINE:
        return f"varies as sunshine does. If it is that, {give('sunshine')}"
    if shape == EITHER:
        return f"varies as {shape} does. If it is one, {give('CHANNEL')}, with sunshine or ghi"
    if shape == RADIATION or channel:
        evidence = "varies as radiation does" if shape else "may by its name or unit be radiation"
        return (
            f"{evidence}. If it is solar radiation, {give('CHANNEL')}, "
            "with ghi, dhi, dni or gti_<plane>"
        )
    return None
