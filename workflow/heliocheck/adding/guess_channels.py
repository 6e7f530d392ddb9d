"""Choose a table's columns by their names."""

import re

from heliocheck import wording
from heliocheck.adding.draft import GIVEN, ChannelDraft, Draft
from heliocheck.adding.request import NO_COLUMN, Request, pairs
from heliocheck.adding.vocabulary import DIRECT, TILTED, Meaning, meaning_of
from heliocheck.channels import PLANE_PREFIX, STATE_CHANNELS
from heliocheck.errors import HeliocheckError
from heliocheck.readers.tables.grid import Grid, grid_of
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.labels import stated_unit
from heliocheck.readers.tables.names import folded, words

Meanings = dict[int, Meaning]
# What Campbell's program generator adds to a sensor's name for its mean and for its total.
_UNIT_AND_PROCESSING = re.compile(r"_?(k?W|[kM]J)_(Avg|Tot)$")


class OnlyTilted(HeliocheckError):
    """A table has only tilted columns, and no plane is given for them."""


def guess_channels(draft: Draft, header: Header, request: Request) -> None:
    for channel, column in request.columns.items():
        if column.lower() != NO_COLUMN and header.has(column):
            _take(draft, header, channel, header.find(column), GIVEN)
    taken = {header.find(channel.column) for channel in draft.channels.values()}
    taken |= {header.find(name) for name in draft.time.get("column", ())}
    if grid := grid_of(header.names):
        _guess_grid(draft, header, grid, request)
        return
    found = {index: meaning_of(header, index) for index in range(len(header.names))}
    meanings = {
        index: meaning for index, meaning in found.items() if meaning and index not in taken
    }
    values = {index: meaning for index, meaning in meanings.items() if not meaning.statistic}
    _guess_planes(draft, header, [i for i in values if values[i].channel == TILTED], request)
    _guess_horizontal(draft, header, values, request)
    if not set(draft.channels) - set(STATE_CHANNELS):
        for channel, column in request.columns.items():
            if column.lower() != NO_COLUMN and channel not in draft.channels:
                header.find(column)  # says that it is not there, and which is nearest
        tilted = any(meaning.channel == TILTED for meaning in values.values())
        if tilted and not request.planes:
            raise OnlyTilted(f"{header.document}: {' '.join(draft.notes)}")
        _ask_for_channels(draft, header, meanings, request)


def names_a_channel(header: Header, request: Request) -> bool:
    """Whether this could be the user's table, among a workbook's sheets or an archive's files."""
    return bool(header.sample) and (
        any(map(header.has, request.columns.values()))
        or grid_of(header.names) is not None
        or any(meaning_of(header, index) for index in range(len(header.names)))
    )


def _take(draft: Draft, header: Header, channel: str, index: int, why: str) -> None:
    name = "dni" if channel == DIRECT else channel
    unit = stated_unit(header, index, name)
    draft.channels[name] = ChannelDraft(
        header.reference_to(index), why, unit, "from the header" if unit else "", channel == DIRECT
    )


def _guess_horizontal(draft: Draft, header: Header, values: Meanings, request: Request) -> None:
    offered = dict.fromkeys(meaning.channel for meaning in values.values())
    settled = {*request.columns, TILTED}
    if {"dni", "bhi"} & {*offered, *settled}:
        settled.add(DIRECT)
    if "sunshine" in {*offered, *draft.channels}:
        settled.add("sunshine_fraction")
    if "ghi" in {*offered, *draft.channels}:
        settled.add("clearness_index")
    for channel in (channel for channel in offered if channel not in settled):
        ranks = {i: meaning.rank for i, meaning in values.items() if meaning.channel == channel}
        best = [index for index, rank in ranks.items() if rank == max(ranks.values())]
        exact = [index for index in best if folded(header.names[index]) == folded(channel)]
        best = exact or _mean_of_one_sensor(header, best) or best
        names = [header.reference_to(index) for index in best]
        if len(best) == 1:
            why = (
                "by its name" if ranks[best[0]] else "the only other column in a unit of radiation"
            )
            _take(draft, header, channel, best[0], why)
        elif channel in STATE_CHANNELS:
            draft.notes.append(f"Left out {channel}: choose its column with --channel.")
        else:
            channel = "dni" if channel == DIRECT else channel
            problem = f"{header.document}: {len(best)} columns could hold {channel}."
            answer = request.ask(problem, f"--channel {channel}=COLUMN", [*names, NO_COLUMN])
            if answer.lower() != NO_COLUMN:
                _take(
                    draft, header, channel, header.find(answer.removeprefix(f"{channel}=")), GIVEN
                )


def _mean_of_one_sensor(header: Header, columns: list[int]) -> list[int]:
    """Of SlrkW_Avg and SlrMJ_Tot, the mean, which no wrong scan rate can have spoilt."""
    if len({_UNIT_AND_PROCESSING.sub("", header.names[index]) for index in columns}) > 1:
        return []
    return [index for index in columns if header.names[index].endswith("W_Avg")]


def _guess_planes(draft: Draft, header: Header, tilted: list[int], request: Request) -> None:
    planes = [name for name in request.planes if PLANE_PREFIX + name not in request.columns]
    for plane in planes:
        own_words = {word for word in words(plane) if not word.isdecimal()}
        named = [i for i in tilted if set(words(plane)) <= set(words(header.names[i]))]
        named = named or [
            i for i in tilted if own_words and own_words <= set(words(header.names[i]))
        ]
        named = named or [i for i, name in enumerate(header.names) if folded(name) == folded(plane)]
        why = "by its name"
        if not named and len(planes) == len(tilted) == 1:
            named, why = tilted, "the only tilted column, for the only plane"
        if len(named) == 1:
            _take(draft, header, PLANE_PREFIX + plane, named[0], why)
            tilted = [index for index in tilted if index != named[0]]
    if tilted:
        names = wording.listed(header.reference_to(index) for index in tilted)
        draft.notes.append(
            f"Left out as tilted, with no plane to match: {names}. To include one, give "
            f"--plane NAME=TILT,AZIMUTH --channel {PLANE_PREFIX}NAME=COLUMN."
        )


def _guess_grid(draft: Draft, header: Header, grid: Grid, request: Request) -> None:
    """Only the title or the file's name can say what the numbers are."""
    above = header.document.head[: header.first_data_line - 1]
    titles = [line.replace(header.delimiter, " ") for line in above]
    titles += [header.document.member or "", header.document.path.stem]
    as_names = Header(header.document, header.delimiter, titles, 1)
    found = {index: meaning_of(as_names, index) for index in range(len(titles))}
    meanings = {index: meaning for index, meaning in found.items() if meaning}
    column = header.reference_to(grid.first)
    offered = {meaning.channel for meaning in meanings.values()}
    if draft.channels:
        channel, why = next(iter(draft.channels)), GIVEN
    elif len(offered) == 1 and not offered & {TILTED, DIRECT}:
        channel, why = (
            offered.pop(),
            f"a column for each {grid.part}, and '{titles[min(meanings)].strip()}'",
        )
    else:
        problem = f"{header.document}: has a column for each {grid.part}, but does not say of what."
        answer = request.ask(problem, f"--channel CHANNEL={column}", ["ghi", "sunshine", "..."])
        channel, why = answer.partition("=")[0], GIVEN
    draft.channels = {channel: ChannelDraft(column, why)}
    draft.source()  # refuses an unknown channel
    units = (stated_unit(as_names, index, channel) for index in range(len(titles)))
    if unit := next(filter(None, units), None):
        draft.channels[channel] = ChannelDraft(column, why, unit, "from the title")


def _ask_for_channels(draft: Draft, header: Header, meanings: Meanings, request: Request) -> None:
    problem = f"{header.document}: no column is known by its name to hold sunshine or radiation."
    if statistics := [header.names[i] for i, meaning in meanings.items() if meaning.statistic]:
        names = wording.listed(statistics[:6])
        problem += f" Maxima, minima and flags are no means or totals, so not {names}."
    columns = [header.reference_to(index) for index in range(min(len(header.names), 40))]
    answer = request.ask(" ".join([problem, *draft.notes]), "--channel CHANNEL=COLUMN", columns)
    for channel, column in pairs("--channel", [answer], "ghi=global").items():
        draft.channels[channel] = ChannelDraft(column, GIVEN)
        draft.source()  # refuses an unknown channel
        _take(draft, header, channel, header.find(column), GIVEN)
