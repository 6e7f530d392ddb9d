"""Findings that gather the values which one check failed."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Floats, Mask, floats
from heliocheck.channels import SECONDS_PER_DAY, in_channel_order
from heliocheck.quality.diagnosis.case import Case, Span, days_of, length, named
from heliocheck.quality.diagnosis.episodes import episodes
from heliocheck.quality.diagnosis.outage import lacking_days
from heliocheck.quality.findings import Finding, Severity

# Scattered failures are joined over ever longer pauses until a channel has only a few episodes.
_BRIDGES_DAYS = (1, 7, 31, 366, 100_000)
_MOST_EPISODES = 8
_OFFSET_S = 3 * 3600  # of a night
_OFFSET_NIGHTS = 5
_LIT_DAY = 1.0  # MJ/m² or hours; a duller day has no value that could be seen to repeat
_THROUGHOUT = 0.8  # of the months


@dataclass(frozen=True)
class _Episode:
    channels: tuple[str, ...]
    span: Span
    values: int
    days: int
    days_lost: int

    @property
    def extent(self) -> str:
        return f"{wording.count(self.values, 'value')} on {wording.count(self.days, 'day')}"

    @property
    def severity(self) -> Severity:
        return "warning" if self.days_lost else "info"


def _failures(case: Case, flag: str) -> Iterator[tuple[str, Floats, Mask, Floats]]:
    """Each channel's unexplained failures by day: how many, on which days, and for how long."""
    failures, size = case.evidence.failures, len(case.calendar)
    for channel, own in failures[failures.flag == flag].groupby("channel"):
        unexplained = ~case.explained[channel]
        if flag == "stuck" and channel in case.calculated:  # a formula repeats on sunless days
            unexplained &= ~case.calculated[channel]
        count, seconds = (
            floats(np.bincount(own.day, own[name], size)) * unexplained
            for name in ("failed", "seconds")
        )
        touched = count > 0
        for day in np.flatnonzero((seconds > 2 * SECONDS_PER_DAY * count) & touched):  # longer rows
            touched[day : day + round(seconds[day] / count[day] / SECONDS_PER_DAY)] = True
        yield channel, count, touched, seconds


def _episodes(
    case: Case,
    flag: str,
    bridges: tuple[int, ...] = _BRIDGES_DAYS,
    among: Container[str] | None = None,
) -> Iterator[_Episode]:
    """Channels that fail on the same days are told together."""
    by_span: dict[Span, list[tuple[str, int, int, int]]] = {}
    for channel, count, touched, _ in _failures(case, flag):
        if among is not None and channel not in among:
            continue
        lost = touched & lacking_days(case, channel)
        joined = (episodes(touched, bridge_days=bridge) for bridge in bridges)
        for span in next(
            (spans for spans in joined if len(spans) <= _MOST_EPISODES), None
        ) or episodes(touched, bridge_days=bridges[-1]):
            values, days, days_lost = (
                int(part[days_of(span)].sum()) for part in (count, touched, lost)
            )
            by_span.setdefault(span, []).append((channel, values, days, days_lost))
    for span, parts in by_span.items():
        channels, counts, touched_days, lost_days = zip(*parts, strict=True)
        yield _Episode(
            tuple(in_channel_order(channels)), span, sum(counts), max(touched_days), max(lost_days)
        )


def _is_made_of_constants(case: Case, channel: str, stuck_days: Mask) -> bool:
    """A table of assumed values repeats from end to end. A sensor freezes for one stretch."""
    lit = stuck_days | (case.days.get(channel, np.nan) > _LIT_DAY)
    months = [np.unique(case.calendar.month_index[days]).size for days in (stuck_days, lit)]
    return bool(2 * stuck_days.sum() > lit.sum() and months[0] >= _THROUGHOUT * months[1])


def stuck(case: Case) -> Iterator[Finding]:
    constant = {
        name
        for name, _, days, _ in _failures(case, "stuck")
        if _is_made_of_constants(case, name, days)
    }
    for throughout, channels in ((True, constant), (False, case.explained.keys() - constant)):
        cause = (
            "Most of the record is like this: check that it holds measurements."
            if throughout
            else "The logger froze, or a gap was filled with the last value."
        )
        for found in _episodes(case, "stuck", _BRIDGES_DAYS[-1:] if throughout else (0,), channels):
            yield Finding(
                "stuck",
                found.channels,
                *case.dates(found.span),
                "warning",
                f"{named(found.channels)} stayed on one value. {cause}",
                "none" if throughout else "invalid",
                f"{found.extent} repeat exactly while the sun moves.",
                case.entry("exclude", found.channels, found.span),
            )


def zeros(case: Case) -> Iterator[Finding]:
    for found in _episodes(case, "zeros", among={"albedo"}):
        message = "The albedo is exactly 0, as no ground is. Such values are left out."
        dates = case.dates(found.span)
        yield Finding(
            "zeros", found.channels, *dates, found.severity, message, evidence=f"{found.extent}."
        )
    for found in _episodes(case, "zeros", among=case.explained.keys() - {"albedo"}):
        yield Finding(
            "zeros",
            found.channels,
            *case.dates(found.span),
            found.severity,
            f"{named(found.channels)} read zero in daylight. Such zeros stand for missing values, "
            "and are left out.",
            evidence=f"Zero for longer than any cloud explains: {found.extent}.",
            suggestion=_exclusion(case, found),
        )


def day_length(case: Case) -> Iterator[Finding]:
    for found in _episodes(case, "day-length", _BRIDGES_DAYS[2:]):
        yield Finding(
            "day-length",
            found.channels,
            *case.dates(found.span),
            "error",
            "Sunshine duration is the length of the day, which is the possible sunshine and no "
            "measurement. It is left out. Check the channel's `column` in station.yaml.",
            evidence=f"{found.extent} last from sunrise to sunset, for weeks on end.",
        )


def _exclusion(case: Case, found: _Episode) -> str | None:
    unbroken = found.days_lost and found.days == length(found.span)
    return case.entry("exclude", found.channels, found.span) if unbroken else None


def rejected_values(case: Case) -> Iterator[Finding]:
    for found in _episodes(case, "possible"):
        ruinous = all(case.is_most_of(name, found.days_lost) for name in found.channels)
        advice = (
            "Check the unit, the time zone and the coordinates."
            if ruinous
            else "Cause unknown; if it is a code for missing data, list it under `missing`."
        )
        yield Finding(
            "impossible",
            found.channels,
            *case.dates(found.span),
            "error" if ruinous else found.severity,
            f"{found.extent} rejected as physically impossible. {advice}",
            evidence="Below zero, or above what the sun can give, such as the extraterrestrial "
            f"total or the length of the day. {wording.count(found.days_lost, 'day')} lost.",
            suggestion=_exclusion(case, found),
        )
    told: tuple[tuple[str, str, Severity, str], ...] = (
        (
            "conflict",
            "conflict",
            "warning",
            "overruled by a different value for the same interval. The one read last counts",
        ),
        ("duplicate", "duplicate", "info", "given more than once, and counted once"),
        ("provider", "provider-flag", "info", "marked as unusable by the provider, and left out"),
    )
    for flag, kind, severity, what in told:
        for found in _episodes(case, flag, _BRIDGES_DAYS[2:]):
            yield Finding(
                kind, found.channels, *case.dates(found.span), severity, f"{found.extent} {what}."
            )


def night_offsets(case: Case) -> Iterator[Finding]:
    largest = case.evidence.quality.limits.night_offset_w_m2
    for channel, _, _, seconds in _failures(case, "night-offset"):
        nights = seconds >= _OFFSET_S
        for span in episodes(nights, bridge_days=_BRIDGES_DAYS[2]):
            if (count := int(nights[days_of(span)].sum())) >= _OFFSET_NIGHTS:
                yield Finding(
                    "night-offset",
                    (channel,),
                    *case.dates(span),
                    "warning",
                    f"{named([channel])} is not zero at night. The same offset is probably in its "
                    "daytime values: check the logger's zero and the sensor's ventilation.",
                    evidence=f"Beyond ±{largest:g} W/m² for hours, in {count} nights.",
                    suggestion=case.entry("note", [channel], span),
                )
