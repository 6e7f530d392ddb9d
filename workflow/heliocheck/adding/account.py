"""Say of every column that is not read why not, and how to include it."""

from collections import defaultdict

import numpy as np

from heliocheck import wording
from heliocheck.adding.draft import Draft
from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.guess_channels import meanings_of
from heliocheck.adding.guess_planes import plane_options
from heliocheck.adding.shapes import DAY_LENGTH, EITHER, RADIATION, SUNSHINE, Shapes
from heliocheck.adding.vocabulary import DIRECT, OTHER, SOLAR, TILTED, Meaning, is_something_else
from heliocheck.channels import STATE_CHANNELS, describe
from heliocheck.readers.tables.companions import is_plain_flag, is_remark
from heliocheck.readers.tables.flags import holds_quality_words
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.plan import ScanPlan

_NO_SIGN = "no sign of sunshine or radiation"
_ANOTHER_QUANTITY = "by name another quantity than measured sunshine or solar radiation"
_ESTIMATES = (
    "by name from a satellite or a model. To compare one, add the file again with --product NAME "
    "--channel ghi=COLUMN"
)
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
        elif advice := _unused_companion(plan, excerpt, index):
            lines.append(f"{header.name_of(index)}: {advice}.")
        elif reason := _reason_for_no_use(excerpt, shapes, index, meaning):
            groups[reason].append(index)
        elif advice := _advice(draft, plan, index, meaning, shapes.of(index)):
            lines.append(
                f"{header.name_of(index)}: {advice}.{_fuller(plan, excerpt, index, meaning)}"
            )
        elif any(header.labels_of(index)) or not excerpt.is_empty(index):
            groups[_NO_SIGN].append(index)
    for reason in sorted(groups, key=lambda reason: reason == _NO_SIGN):
        names = [header.name_of(index) for index in groups[reason]]
        if reason in (_NO_SIGN, *plan.aside.values()) and len(names) > _MOST_NAMES + 1:
            names[_MOST_NAMES:] = [f"{len(names) - _MOST_NAMES} more"]
        lines += [f"{wording.listed(names)}: {reason}."] if names else []
    return lines


def _fuller(plan: ScanPlan, excerpt: Excerpt, index: int, meaning: Meaning | None) -> str:
    """Says so if a second sensor has many more values than the one that is read."""
    read = plan.fields.get(meaning.channel) if meaning else None
    if read is None or not excerpt.whole:
        return ""
    own, other = (int(np.isfinite(excerpt.numbers[at]).sum()) for at in (index, read.index))
    return f" {wording.WARNING}it has {own:,} values, against {other:,}." * (own > 1.25 * other)


def _unused_companion(plan: ScanPlan, excerpt: Excerpt, index: int) -> str | None:
    """A flag or a count of days whose name does not say to which column it belongs."""
    header, column = plan.header, plan.header.reference_to(index)
    near = sorted(plan.fields.items(), key=lambda pair: abs(pair[1].index - index))
    unflagged = [name for name, field in near if abs(field.index - index) == 1 and not field.flag]
    if unflagged and (is_plain_flag(header, index) or holds_quality_words(header, index)):
        option = wording.option("--flag", f"{unflagged[0]}={column}:CODE,CODE")
        return f"a flag, and not used. If it is that of {unflagged[0]}, give {option}"
    if unflagged and is_remark(header, index) and any(header.sample_of(index)):
        return f"remarks beside {unflagged[0]}, which are not used. Log the faults under `events`"
    uncounted = [name for name, field in near if field.count is None]
    days = excerpt.days_of_months
    if not uncounted or days is None:
        return None
    for name, whole in (("--days", days), ("--coverage", 24 * days)):
        counts = excerpt.numbers[index]
        if (
            (counts == whole).mean() > 0.25
            and not (counts > whole).any()
            and (counts < whole).any()
        ):
            option = wording.option(name, f"{uncounted[0]}={column}")
            return (
                f"{wording.WARNING}often counts the whole month, and sometimes less. If it says "
                f"how much was measured, give {option}"
            )
    return None


def _reason_for_no_use(
    excerpt: Excerpt, shapes: Shapes, index: int, meaning: Meaning | None
) -> str | None:
    header = excerpt.plan.header
    if meaning is None:
        return _NO_SIGN if is_something_else(header, index) else None
    if meaning.channel == OTHER:
        shape = shapes.of(index)
        if meaning.estimate and shape in (RADIATION, EITHER):
            return _ESTIMATES
        return _ANOTHER_QUANTITY if meaning.rank >= 0 or shape else _NO_SIGN
    if meaning.statistic:
        return "by name an extreme, a spread, a count or a flag, and not used"
    if excerpt.is_empty(index):
        return "no values"
    if meaning.channel == SOLAR and is_something_else(header, index):
        return _NO_SIGN
    vague = meaning.channel == "ghi" and meaning.rank < 3
    return _NO_SIGN if vague and shapes.is_flat(index) else None


def _advice(
    draft: Draft, plan: ScanPlan, index: int, meaning: Meaning | None, shape: str | None
) -> str | None:
    def give(channel: str) -> str:
        column = plan.header.reference_to(index)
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
