"""From flags, hours and days to a few dated findings that say what went wrong.

Detectors run from the most specific fault to the least. The days that one explains are hidden from
those after it, so that a fault is reported once, under its own name.

Three rules hold for all of them. A cause is named only where it is possible. A correction is
suggested only after it has been tried on the data. And only a channel that is shown to be wrong
is left out: sensors fail low, so of two that disagree that is the one which reads too little,
unless the other is implausible by itself.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from heliocheck.quality.diagnosis import (
    clock,
    closure,
    computed,
    covered,
    flagged,
    implausible,
    level,
    orientation,
    outage,
    shading,
    site,
    swap,
    tracker,
    unit,
)
from heliocheck.quality.diagnosis.case import Case
from heliocheck.quality.diagnosis.plots import days_around
from heliocheck.quality.findings import Finding
from heliocheck.quality.screening.scan import Evidence

Detector = Callable[[Case], Iterable[Finding]]

# These look at the values as read, since their faults show as impossible ones.
_AS_READ: tuple[Detector, ...] = (
    flagged.day_length,
    computed.calculated_periods,
    flagged.stuck,
    swap.swaps,
    clock.shifts,
    orientation.orientations,
    unit.wrong_units,
)
DETECTORS: tuple[Detector, ...] = (
    flagged.zeros,
    implausible.steady_sunshine,
    tracker.trackers,
    shading.shadows,
    level.levels,
    implausible.too_bright_days,
    covered.covered_sensors,
    closure.closures,
    closure.disagreements,
    flagged.rejected_values,
    flagged.night_offsets,
    outage.outages,
)
# Twelve means have no history, and a paper's table is to be replayed as printed.
_LONG_TERM: tuple[Detector, ...] = (
    flagged.day_length,
    flagged.zeros,
    flagged.rejected_values,
    outage.outages,
)


def reading_faults(evidence: Evidence) -> list[Finding]:
    """The findings that say that a source was read with a wrong site, column, clock or unit.

    They are those of `diagnose`. `heliocheck add` prints them, and a product gets no others.
    """
    kinds = ("site", "day-length", "clock-shift", "unit")
    return [finding for finding in _found_as_read(evidence) if finding.kind in kinds]


def _found_as_read(evidence: Evidence) -> list[Finding]:
    as_read = Case.of(evidence, as_read=True)
    # Under the wrong sun every other detector would find faults that are not there.
    if wrong_site := _detect(as_read, [site.wrong_site]):
        return wrong_site
    return _detect(as_read, (clock.shifts, unit.wrong_units) if evidence.long_term else _AS_READ)


def diagnose(evidence: Evidence) -> list[Finding]:
    """All the findings about a station's measurements."""
    findings = _found_as_read(evidence)
    if any(finding.kind == "site" for finding in findings):
        return findings
    case = Case.of(evidence, as_read=False)
    for finding in findings:
        case.set_aside(finding)
    findings += _detect(case, _LONG_TERM if evidence.long_term else DETECTORS)
    untouched = Case.of(evidence, as_read=True)
    return [
        found
        if found.plot or found.severity == "info"
        else replace(found, plot=days_around(untouched, found))
        for found in findings
    ]


def _detect(case: Case, detectors: Iterable[Detector]) -> list[Finding]:
    findings = []
    for detect in detectors:
        found = [finding for finding in detect(case) if finding.kind not in case.thresholds.ignore]
        for finding in found:
            case.set_aside(finding)
        findings += found
    return findings
