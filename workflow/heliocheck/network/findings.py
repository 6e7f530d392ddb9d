"""A station's faults, told as findings."""

from datetime import date

import numpy as np

from heliocheck import wording
from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.network.checking import Fault, NetworkCheck
from heliocheck.network.panel import part_of
from heliocheck.network.tables import BOTH
from heliocheck.quality.findings import Finding, first_and_last_day, logbook_entry
from heliocheck.wording import higher_or_lower

_NAMED_WITNESSES = 3
_WIDE_RANGE = 0.08  # levels this far apart are given as a range
_INSTRUMENTS = {"ghi": "pyranometer", "sunshine": "sunshine recorder"}
_SUBJECTS = {"ghi": "Global radiation", "sunshine": "Sunshine"}


def finding_of(fault: Fault, check: NetworkCheck) -> Finding:
    departure = fault.departure
    first, last = first_and_last_day(check.panel.months[departure.months])
    brief, logged = departure.is_brief, False
    if departure.kind == "apart" or brief:
        entry = logbook_entry("note", fault.channels, first, last)
    elif departure.is_wrong or departure.kind == "drift":
        entry = logbook_entry("exclude", fault.channels, first, last)
    else:  # the change is certain, but not which side of it is right
        at_start = departure.months[0] < departure.sound_months[0]
        day = date.fromordinal(last.toordinal() + 1) if at_start else first
        entry = logbook_entry("instrument-change", fault.channels, day, day)
        logged = check.panel.members[fault.row].station.has_logged_change(fault.channels, day)
    return Finding(
        NEIGHBOURS,
        fault.channels,
        first,
        last,
        "info" if brief or logged else "warning",
        f"{_what(fault, check)} {_why(fault)}" + " The logbook has the change." * logged,
        evidence=_evidence(fault, check),
        suggestion=None if logged else entry,
    )


def _what(fault: Fault, check: NetworkCheck) -> str:
    departure = fault.departure
    least, most = departure.extremes
    sizes = [least, most] if abs(most - least) >= _WIDE_RANGE else [departure.size]
    subject = _SUBJECTS[fault.channels[-1]]
    if fault.channels == ("sunshine",):
        recorded = part_of(check.panel.sunshine, (fault.row, departure.months))
        sign = -1 if fault.series == BOTH else 1
        sizes = [check.relation.sunshine_error(recorded, sign * size) for size in sizes]
    elif fault.series == BOTH:
        subject += ", for the same sunshine,"
    amount = f"{'about ' * (len(sizes) == 1)}{higher_or_lower(*sizes)}"
    if departure.kind == "apart":
        return f"{subject} is {amount} than at the neighbours, and never at their level for long."
    if departure.kind == "drift":
        return f"{subject} drifts to {amount} against the neighbours."
    return f"{subject} is {amount} against the neighbours than at other times."


def _why(fault: Fault) -> str:
    departure = fault.departure
    if departure.is_brief:
        return (
            "For so short a time, local weather or snow could do this as well as a faulty sensor."
        )
    if fault.series != BOTH and fault.channels[1:]:
        return "Sunshine departs with it, as after a move or behind a new obstacle."
    instrument = wording.listed((f"the {_INSTRUMENTS[name]}" for name in fault.channels), "or")
    if departure.kind == "apart":
        return f"Either {instrument} is off, or the site is unlike theirs."
    told = f"It is {instrument}" + ("; the data do not tell which." if fault.channels[1:] else ".")
    if fault.series != BOTH:
        told = f"It is {instrument}, or its surroundings."
    if departure.is_wrong:
        return told
    return f"{told} This level is the further from theirs, but it could still be the right one."


def _evidence(fault: Fault, check: NetworkCheck) -> str:
    departure, members = fault.departure, check.panel.members
    witnesses = check.levels[fault.series][fault.row].witnesses.rows[:_NAMED_WITNESSES]
    sentences = [
        f"{wording.count(len(departure.months), 'month')} were compared with the stations around, "
        f"first of all {wording.listed(members[row].label for row in witnesses)}."
    ]
    if fault.pairs and fault.pairs[1]:
        sentences.append(
            "It shows against {} of {} neighbours, each taken alone.".format(*fault.pairs)
        )
    if fault.series == BOTH and np.isfinite([*fault.alone.values()]).sum() == len(_INSTRUMENTS):
        ghi, sunshine = (np.expm1(fault.alone[name]) for name in _INSTRUMENTS)
        sentences.append(
            f"Global by itself departs by {100 * ghi:+.0f} %, and the global that the sunshine "
            f"implies by {100 * sunshine:+.0f} %."
        )
    sentences.append(
        f"The tolerance here is {100 * departure.tolerance:.0f} %. These months stay out of the "
        "network's fits, and still count in the station's own metrics."
    )
    return " ".join(sentences)
