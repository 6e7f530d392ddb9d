"""Settle a source's time zone and stamp label, by the file where it can and else by the sun."""

import re
from dataclasses import dataclass

import numpy as np

from heliocheck.adding.civil_time import offsets_h, zone_at
from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.adding.sun_timing import Daylight, Timing, daylight_of
from heliocheck.arrays import Ints
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.names import words
from heliocheck.readers.times.spellings import ZONE_HOURS
from heliocheck.readers.times.stamps import NO_OFFSET
from heliocheck.settings.clock import STANDARD_TIME, offset_name
from heliocheck.settings.station import Station
from heliocheck.wording import count

LABELS = ("end", "start", "instant")
_FITS_MIN = 13  # hills on one side and afternoon cloud move the data's noon by about ten
_FITS_CLOSELY_MIN = 6
_ENOUGH_DAYS, _MANY_DAYS = 3, 14
_FITS_ALONE_MIN = 20  # where the rivals are an hour away
_WRONG_MIN = 25
_AS_GOOD_MIN = 2
_SUN_TELLS_LABEL_S = 1800  # with shorter rows, the labels differ by less than the sun can show


@dataclass(frozen=True)
class _Clock:
    zone: str
    label: str
    timing: Timing


def settle_clock(
    draft: Draft, files: list[FileRows], steps_s: list[Ints], station: Station, request: Request
) -> None:
    """For the files whose stamps have a time of day."""
    zoned = all(rows.offset_min is not None and NO_OFFSET not in rows.offset_min for rows in files)
    step_s = min(int(np.median(steps)) for steps in steps_s)
    zone = files[0].time.zone
    label: str | None = files[0].time.label
    if draft.format.header and not request.zone and zone == STANDARD_TIME:
        zone = None  # a logger's clock is whatever its owner set
    if files[0].plan and files[0].plan.stamps.range_min:
        draft.why["label"] = "each time is a range, of which the start is read"
        draft.time.pop("label", None)
    if zoned:
        zone = zone or "UTC"
        if draft.format.header:
            draft.why.setdefault("zone", "stated in each stamp")
    if step_s >= SECONDS_PER_DAY:
        _settle_days(draft, files, station, request, zone)
        return
    daylight = daylight_of(files, steps_s)
    if zone and label:
        _check(draft, daylight, station, zone, label)
        return
    zones = [zone] if zone else _likely_zones(draft, files, station)
    labels = [label] if label else _likely_labels(draft, files, step_s)
    clocks = [
        _Clock(zone, label, daylight.timing(station, zone, label))
        for zone in zones
        for label in labels
        if daylight
    ]
    best = _best(clocks, daylight, step_s)
    if best is None or daylight is None:
        problem = _doubt(files[0], clocks, daylight)
        zone = zone or _asked(draft, request, "zone", problem, ("UTC", "+09:00", "Europe/Vienna"))
        label = label or _asked(draft, request, "label", problem, LABELS)
        draft.source()  # refuses a wrong answer
        _check(draft, daylight, station, zone, label)
        return
    evidence = _evidence(best, clocks, daylight)
    if not zone:
        draft.set_time("zone", best.zone, evidence)
    if not label:
        why = _why_short_label(best.label, step_s) if step_s < _SUN_TELLS_LABEL_S else evidence
        draft.set_time(
            "label", best.label, "by the same test" if why == draft.why.get("zone") else why
        )
    if zone and step_s < _SUN_TELLS_LABEL_S:
        _check(draft, daylight, station, best.zone, best.label)


def _asked(draft: Draft, request: Request, key: str, problem: str, choices: tuple[str, ...]) -> str:
    both = key == "zone" and not draft.time.get("label") and draft.format.name == "table"
    option = (
        f"--{key}" if request.prompt or not both else f"--label ({', '.join(LABELS)}) and --zone"
    )
    draft.set_time(key, request.ask(problem, option, choices), GIVEN)
    return str(draft.time[key])


def _settle_days(
    draft: Draft, files: list[FileRows], station: Station, request: Request, zone: str | None
) -> None:
    """Daily sums show no dawn or dusk, so the stamps must speak for themselves."""
    clock_s = int(np.median(files[0].wall_s % SECONDS_PER_DAY))
    label = files[0].time.label
    if clock_s == 0 and label is None:
        draft.notes.append(
            "Stamps at 00:00 are taken to start their day or month. If they end it, as a "
            "logger's do, give --label end."
        )
        return
    if zone is None:
        why = "the station's standard time; whole days cannot be timed by the sun"
        draft.set_time("zone", offset_name(station.utc_offset), why)
    if label is None and clock_s >= SECONDS_PER_DAY - 60:
        draft.set_time("label", "end", "each stamp is the last minute of a day")
    elif label is None and clock_s == SECONDS_PER_DAY // 2:
        draft.set_time("label", "instant", "each stamp is the middle of a day")
    elif label is None:
        problem = f"{files[0].document}: a day's stamp may start or end its 24 hours."
        _asked(draft, request, "label", problem, LABELS)


def _likely_zones(draft: Draft, files: list[FileRows], station: Station) -> list[str]:
    """In order of preference where the sun cannot tell them apart."""
    named = [word for name in draft.time.get("column", ()) for word in words(name)]
    offsets = [ZONE_HOURS[word] for word in named if word in ZONE_HOURS.keys() - {"z"}]
    zones = [*map(offset_name, offsets), offset_name(station.utc_offset), "UTC"]
    if civil := zone_at(station.latitude, station.longitude):
        ends = np.array([files[0].wall_s.min(), files[-1].wall_s.max()], "datetime64[s]")
        then = {hours for moment in ends.tolist() for hours in offsets_h(civil, moment.year)}
        zones += [civil] if then != {station.utc_offset} else []
    return list(dict.fromkeys(zones))


def _likely_labels(draft: Draft, files: list[FileRows], step_s: int) -> list[str]:
    name = " ".join(draft.time.get("column", ())).lower()
    if re.search("(?<![a-z])(end|ende|ending)(?![a-z])", name):
        return ["end"]
    if re.search("start|begin", name):
        return ["start"]
    if re.search("(?<![a-z])(mid|middle|midpoint|mitte|cent(er|re)e?d?)(?![a-z])", name):
        return ["instant"]
    first_s = files[0].wall_s.min() % SECONDS_PER_DAY
    last_s = files[-1].wall_s.max() % SECONDS_PER_DAY
    from_midnight = first_s == 0 and last_s != 0
    if step_s < _SUN_TELLS_LABEL_S:
        return ["start" if from_midnight else "end"]
    labels = ["start", "end"] if from_midnight else ["end", "start"]
    # Half-hour rows at :15 and :45 are stamped in their middle, unless the zone is as odd.
    is_halfway = np.median(files[0].wall_s % step_s) == step_s / 2
    if is_halfway and step_s < 3600:
        return ["instant", *labels]
    return [*labels, "instant"] if step_s >= 3600 else labels


def _why_short_label(label: str, step_s: int) -> str:
    basis = {
        "start": "the rows begin at midnight, or the column's name says so",
        "instant": "by the column's name",
        "end": "the loggers' custom",
    }[label]
    return f"{basis}; the sun cannot tell, and a wrong label moves rows by {step_s / 60:g} min"


def _best(clocks: list[_Clock], daylight: Daylight | None, step_s: int) -> _Clock | None:
    if daylight is None:
        return None
    least = min(clock.timing.misfit_min for clock in clocks)
    allowed = _FITS_MIN if daylight.days >= _ENOUGH_DAYS else _FITS_CLOSELY_MIN
    labels = {clock.label for clock in clocks}
    if len(labels) == 1 or (step_s >= 3600 and "instant" not in labels):
        allowed = _FITS_ALONE_MIN
    if least > allowed:
        return None
    best = next(clock for clock in clocks if clock.timing.misfit_min <= least + _AS_GOOD_MIN)
    # Unless the stamps suggest it, that label is rare, and rows with a shifted noon look like it.
    if best.label == "instant" and clocks[0].label != "instant":
        return best if least <= _FITS_CLOSELY_MIN and daylight.days >= _MANY_DAYS else None
    return best


def _evidence(best: _Clock, clocks: list[_Clock], daylight: Daylight) -> str:
    misfit_min = best.timing.misfit_min
    days = count(daylight.days, "day")
    text = f"over {days}, noon in {daylight.channel} is {misfit_min:.0f} min from the sun's"
    same = [clock for clock in clocks if abs(clock.timing.misfit_min - misfit_min) < 0.01]
    if others := [clock for clock in clocks if clock not in same]:
        rival = min(others, key=lambda clock: clock.timing.misfit_min)
        text += f", against {rival.timing.misfit_min:.0f} min with {_difference(rival, best)}"
    if twins := [clock for clock in same if clock is not best]:
        text += f"; {_difference(twins[0], best)} gives the same rows"
    return text


def _difference(rival: _Clock, best: _Clock) -> str:
    zone = [f"zone {rival.zone}"] if rival.zone != best.zone else []
    return " and ".join(zone + [f"label {rival.label}"] * (rival.label != best.label))


def _doubt(rows: FileRows, clocks: list[_Clock], daylight: Daylight | None) -> str:
    if daylight is None:
        return f"{rows.document}: has no whole, bright day on which the sun could time the stamps."
    near = min(clocks, key=lambda clock: clock.timing.misfit_min)
    return (
        f"{rows.document}: the sun confirms no usual reading of the stamps. The nearest is zone "
        f"{near.zone} with label {near.label}, where {_lateness(near.timing, daylight)}. "
        "Check --lon (east is positive) and --utc-offset. Overlapping sums, which cannot be read, "
        "also come late."
    )


def _lateness(timing: Timing, daylight: Daylight) -> str:
    if timing.misfit_min <= _FITS_MIN:
        distance = f"{timing.misfit_min:.0f} min from"
    elif abs(timing.late_min) < timing.misfit_min / 2:
        distance = f"{timing.misfit_min:.0f} min on average, varying by season, from"
    else:
        distance = f"{abs(timing.late_min):.0f} min {'after' if timing.late_min > 0 else 'before'}"
    return f"noon in {daylight.channel} is {distance} the sun's over {count(daylight.days, 'day')}"


def _check(
    draft: Draft, daylight: Daylight | None, station: Station, zone: str, label: str
) -> None:
    if draft.format.product and daylight and daylight.days < _ENOUGH_DAYS:
        return  # a day's clouds say less than the provider's documents
    if daylight is None:
        draft.notes.append("There is no whole, bright day on which to check the clock.")
        return
    timing = daylight.timing(station, zone, label)
    if timing.misfit_min <= _WRONG_MIN:
        draft.why["sun"] = _lateness(timing, daylight)
    else:
        doubt = f"{_lateness(timing, daylight)}. Check --lon, --zone and --label."
        draft.misfits.append((daylight.channel, doubt))
