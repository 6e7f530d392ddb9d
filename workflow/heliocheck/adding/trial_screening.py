"""Put a source's rows to the very tests of clock, unit and site that `heliocheck run` will use."""

from dataclasses import replace

from heliocheck import wording
from heliocheck.adding.draft import Draft
from heliocheck.quality.diagnosis import reading_faults
from heliocheck.quality.findings import Finding
from heliocheck.quality.screening.flags import Flagger
from heliocheck.quality.screening.scan import scan
from heliocheck.readers.reading import Reading
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Station
from heliocheck.store.ingest import stored_in_memory
from heliocheck.store.observations import Observations

_MOST_TOLD = 3  # of each kind of fault
_OPTIONS = {
    "clock-shift": "The options are --zone, --label and --lon.",
    "unit": "The option is --unit.",
    "site": "The options are --lat and --lon.",
    "day-length": "Name the measured column with --channel sunshine=COLUMN, or give "
    "--channel sunshine=none.",
}


def faults_in(draft: Draft, readings: list[Reading], station: Station) -> list[Finding]:
    """The findings that a run will make about how these rows were read."""
    findings = []
    with stored_in_memory([_in_settled_units(draft, one) for one in readings]) as connection:
        for long_term, product in dict.fromkeys((one.long_term, one.product) for one in readings):
            observations = Observations(connection, station.utc_offset_s, long_term, (), product)
            if observations.spans:
                evidence = scan(observations, Flagger(), station, Quality(), long_term)
                findings += reading_faults(evidence)
    return findings


def _in_settled_units(draft: Draft, reading: Reading) -> Reading:
    """The rows with the draft's channels and units, which were settled after they were read."""
    if not draft.writes_channels:
        return reading
    columns = {
        name: replace(column, unit=draft.channels[name].unit or column.unit)
        for name, column in reading.columns.items()
        if name in draft.channels
    }
    return replace(reading, columns=columns)


def warnings_of(findings: list[Finding], long_term: bool) -> list[str]:
    """The findings as notes of `add`, with the options that may mend them."""
    notes = []
    for kind, options in _OPTIONS.items():
        of_kind = [finding for finding in findings if finding.kind == kind]
        for finding in of_kind[:_MOST_TOLD]:
            days = ""
            if finding.first_day and finding.last_day and not long_term:
                days = f"{wording.day_range(finding.first_day, finding.last_day)}: "
            notes.append(f"{wording.WARNING}{days}{finding.message} {options}")
        if more := len(of_kind[_MOST_TOLD:]):
            notes[-1] += f" The report will name {wording.count(more, 'more such period')}."
    return notes
