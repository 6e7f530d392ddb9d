"""The days on which findings take effect."""

from collections.abc import Iterable

import numpy as np

from heliocheck.arrays import Mask
from heliocheck.quality.findings import Effect, Finding
from heliocheck.quality.screening.scan import Evidence


def days_with_effect(
    effect: Effect, channel: str, findings: Iterable[Finding], evidence: Evidence
) -> Mask:
    """The days that findings give this effect, on the channel or on what it is derived from."""
    day = evidence.calendar.day
    touched = np.zeros(len(day), dtype=bool)
    for finding in (finding for finding in findings if finding.effect == effect):
        inside = finding.covers(day)
        if channel in finding.channels:
            touched |= inside
        elif evidence.parents.get(channel, set()).intersection(finding.channels):
            touched |= inside & evidence.derived[channel]
    return touched
