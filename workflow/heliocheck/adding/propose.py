"""Choose by their values among the columns that names leave open."""

from collections.abc import Sequence

import numpy as np

from heliocheck import wording
from heliocheck.adding.brightness import can_stay_at_zero
from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.excerpt import Excerpt
from heliocheck.adding.guess_channels import meanings_of, take
from heliocheck.adding.guess_planes import plane_options
from heliocheck.adding.request import Request, pairs
from heliocheck.adding.shapes import EITHER, RADIATION, SUNSHINE, Shapes
from heliocheck.adding.vocabulary import DIRECT, OTHER, SOLAR, TILTED, is_something_else
from heliocheck.errors import HeliocheckError
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.settings.source import NO_COLUMN

CHANNEL_OF_SHAPE = {RADIATION: "ghi", SUNSHINE: "sunshine"}


class OnlyTilted(HeliocheckError):
    """A table has only tilted columns, and no plane is given for them."""


def choose_open_columns(draft: Draft, excerpt: Excerpt, shapes: Shapes, request: Request) -> None:
    header, plan = draft.header, excerpt.plan
    for channel, rivals in draft.rivals.items():
        live = [
            index for index in rivals if not excerpt.whole or _holds_values(excerpt, index)
        ] or rivals
        why = "by its name; the others hold no values"
        if len(live) > 1 and channel == "ghi":
            live = [index for index in live if not shapes.ignores_the_night(index)] or live
            why = "by its name; the others hold no values, or do not fall at night"
        if len(live) == 1:
            take(draft, plan, channel, live[0], why)
            continue
        channel = "dni" if channel == DIRECT else channel
        problem = f"{header.document}: {len(live)} columns could hold {channel}."
        names = [*map(header.name_of, live), NO_COLUMN]
        answer = request.ask(problem, f"--channel {channel}=COLUMN", names)
        if answer.lower() != NO_COLUMN:
            take(draft, plan, channel, header.find(answer.removeprefix(f"{channel}=")), GIVEN)
    _question_a_vague_name(draft, excerpt, shapes, request)
    hinted = [
        i
        for i, found in meanings_of(header, plan).items()
        if found.channel == SOLAR and not found.statistic
    ]
    taken = {header.find(channel.column) for channel in draft.channels.values()}
    for shape, channel in CHANNEL_OF_SHAPE.items():
        fitting = [index for index in hinted if index not in taken and shapes.of(index) == shape]
        if (
            len(fitting) == 1
            and channel not in {*draft.channels, *request.columns}
            and not (plan.standard or draft.product)
        ):
            take(draft, plan, channel, fitting[0], f"by its name, and it varies as {shape} does")
    if (not draft.has_amounts and not plan.standard) or not draft.channels:
        _ask_for_channels(draft, excerpt, shapes, request)


def _question_a_vague_name(
    draft: Draft, excerpt: Excerpt, shapes: Shapes, request: Request
) -> None:
    """A name such as SR or H suggests global radiation, but the values can overrule it."""
    header, plan, chosen = draft.header, excerpt.plan, draft.channels.get("ghi")
    if chosen is None or chosen.why_column == GIVEN or chosen.unit or "ghi" in request.units:
        return
    index, meanings = header.find(chosen.column), meanings_of(header, plan)
    if (index in meanings and meanings[index].rank > 2) or not shapes.ignores_the_night(index):
        return
    passed_over = {header.find(channel.column) for channel in draft.channels.values()}
    passed_over |= {
        other
        for other, meaning in meanings.items()
        if meaning.statistic or meaning.channel not in ("ghi", SOLAR)
    }
    fitting = [
        header.reference_to(other)
        for other in excerpt.numbers
        if other not in passed_over
        and not is_something_else(header, other)
        and shapes.of(other) == RADIATION
    ]
    problem = (
        f"{header.document}: only its name suggests that '{chosen.column}' is ghi. It does not "
        "fall to zero at night, so it holds another quantity, or overlapping sums that cannot be "
        "taken apart."
    )
    if fitting:
        verb = "vary" if fitting[1:] else "varies"
        problem += f" {wording.listed(fitting[:12])} {verb} as radiation does."
    answer = request.ask(problem, "--channel ghi=COLUMN", [*fitting, NO_COLUMN])
    answer = answer.removeprefix("ghi=")
    del draft.channels["ghi"]
    if answer.lower() != NO_COLUMN:
        take(draft, plan, "ghi", header.find(answer), GIVEN)


def _ask_for_channels(draft: Draft, excerpt: Excerpt, shapes: Shapes, request: Request) -> None:
    header, plan = draft.header, excerpt.plan
    for channel, column in request.columns.items():
        if column.lower() != NO_COLUMN and channel not in draft.channels:
            header.find(column)  # says that it is not there, and which is nearest
    meanings = meanings_of(header, plan)
    problem = f"{header.document}: no column is known by its name to hold sunshine or radiation."
    if statistics := [header.names[i] for i, meaning in meanings.items() if meaning.statistic]:
        names = wording.listed(statistics[:6])
        problem += f" Maxima, minima and flags are no means or totals, so not {names}."
    for reason in filter(None, dict.fromkeys(plan.aside.values())):
        names = wording.listed(
            [header.name_of(i) for i in plan.aside if plan.aside[i] == reason][:6]
        )
        problem += f" Not read: {names} ({reason})."
    known = {i for i, meaning in meanings.items() if meaning.statistic or meaning.channel == OTHER}
    tilted = [
        i
        for i in meanings
        if meanings[i].channel == TILTED and i not in {*known, *plan.stamps.parts.values()}
    ]
    known |= {*tilted} | {
        i for i in excerpt.numbers if i not in meanings and is_something_else(header, i)
    }
    known |= {*plan.aside, *plan.station_columns}
    unknown = [
        index
        for index in range(len(header.names))
        if index not in {*known, *plan.stamps.parts.values()} and not excerpt.is_empty(index)
    ]
    proposed = {
        shape: [header.reference_to(index) for index in unknown if shapes.of(index) == shape]
        for shape in (*CHANNEL_OF_SHAPE, EITHER)
    }
    for shape, columns in proposed.items():
        if len(columns) == 1 and shape != EITHER:
            option = wording.option("--channel", f"{CHANNEL_OF_SHAPE[shape]}={columns[0]}")
            flat = " on the horizontal" * (shape == RADIATION)
            problem += (
                f" '{columns[0]}' varies as {shape} does; if it is that{flat}, {option} reads it."
            )
        elif columns:
            verb = "vary" if columns[1:] else "varies"
            problem += f" {wording.listed(columns[:12])} {verb} as {shape} does."
    choices = [column for columns in proposed.values() for column in columns]
    hinted = [
        header.reference_to(i) for i in unknown if i in meanings and meanings[i].channel == SOLAR
    ]
    if hinted := [column for column in hinted if column not in choices]:
        problem += f" Only the name suggests the sun in {wording.listed(hinted)}."
        choices += hinted
    if tilted:
        options = "; ".join(plane_options(header, index) for index in tilted[:3])
        unmatched = f"with no plane to match: {wording.listed(map(header.name_of, tilted[:8]))}."
        if not choices and not request.planes:
            raise OnlyTilted(
                f"{header.document}: has only tilted columns, {unmatched} Give {options}."
            )
        problem += f" These are tilted, {unmatched} To read them, give {options}."
    choices = choices or [*map(header.reference_to, unknown)]
    answer = request.ask(problem, "--channel CHANNEL=COLUMN", choices)
    for channel, column in pairs("--channel", [answer], "ghi=global").items():
        take(draft, plan, channel, header.find(column), GIVEN)
        draft.source()  # refuses an unknown channel


def replace_empty_columns(draft: Draft, files: list[FileRows], excerpt: Excerpt) -> None:
    """A dead first sensor gives way to a live second one, where all files have the same."""
    header, plan = draft.header, excerpt.plan
    if any(rows.plan and rows.plan.header.names != header.names for rows in files):
        return
    meanings = meanings_of(header, plan)
    for name, channel in list(draft.channels.items()):
        if channel.why_column == GIVEN or has_values(name, files):
            continue
        ordered = [field.index for _, field in plan.known] or list(meanings)
        live = [
            index
            for index in ordered
            if (meanings[index].channel, meanings[index].statistic) == (name, False)
            and meanings[index].rank > 1
            and header.reference_to(index) != channel.column
            and _holds_values(excerpt, index)
        ]
        if live and (plan.known or len(live) == 1):
            take(draft, plan, name, live[0], f"as '{channel.column}' holds no values")
            draft.writes_channels = True


def _holds_values(excerpt: Excerpt, index: int) -> bool:
    return bool((excerpt.numbers[index] > 0).any())


def has_values(channel: str, files: Sequence[FileRows | Reading]) -> bool:
    columns = (rows.columns[channel] for rows in files if channel in rows.columns)
    for column in columns:
        values = column.values if column.unusable is None else column.values[~column.unusable]
        if (np.isfinite(values) if can_stay_at_zero(channel) else values > 0).any():
            return True
    return False
