"""The screening stage: flag each value, form hours and days, and say what is wrong."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import in_channel_order
from heliocheck.quality.diagnosis import diagnose
from heliocheck.quality.diagnosis.computed import COMPUTED_FROM
from heliocheck.quality.findings import Finding, findings_frames
from heliocheck.quality.screening import bookkeeping
from heliocheck.quality.screening.effects import days_with_effect
from heliocheck.quality.screening.flags import Flagger
from heliocheck.quality.screening.part_sums import across_months
from heliocheck.quality.screening.products import screened_products
from heliocheck.quality.screening.scan import Evidence, scan
from heliocheck.records import tables
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Station
from heliocheck.store import database
from heliocheck.store.database import Table, quoted
from heliocheck.store.observations import Observations

_BRIEF_DOUBT_DAYS = 3


def screen(station: Station, quality: Quality, ingested: Path, flagged: Path, output: Path) -> None:
    """Writes `flagged`, the ingested observations with their flags, and `output` for the gate."""
    flagger = Flagger()
    parts: list[dict[Table, pd.DataFrame]] = []
    hours = pd.DataFrame()
    read: set[str] = set()
    with database.creating(flagged, start_from=ingested) as connection:
        findings = [
            *bookkeeping.unreadable_rows(connection),
            *bookkeeping.readers_notes(connection),
            *bookkeeping.stated_doubts(station),
        ]
        for long_term in (False, True):
            # The logbook's dates mean nothing to long-term means.
            own = station.model_copy(update={"events": ()}) if long_term else station
            observations = Observations(connection, station.utc_offset_s, long_term, own.events)
            read.update(observations.spans)
            if not observations.spans:
                continue
            evidence = scan(observations, flagger, own, quality, long_term)
            found = [*bookkeeping.plain_findings(evidence), *diagnose(evidence)]
            parts.append(_frames(evidence, found, observations.computed))
            findings += map(_of_long_term_means, found) if long_term else found
            hours = hours if long_term else evidence.hours
        products = screened_products(connection, station, quality)
        findings += products.findings
        flagger.write(connection)
        findings += bookkeeping.empty_channels(connection, station, read)
    measured = (tables.CALENDAR, tables.SCREENED_DAYS, tables.CHANNELS)
    frames = {table: _joined([part[table] for part in parts]) for table in measured}
    of_products = _joined(products.hours)
    frames[tables.PRODUCT_DAYS] = _joined(products.days).filter(tables.PRODUCT_DAYS.column_names)
    frames[_hours_table(tables.PRODUCT_HOURS, of_products)] = of_products
    frames |= findings_frames(findings)
    frames |= {tables.CHECKS: flagger.counts(), _hours_table(tables.HOURS, hours): hours}
    database.write_tables(output, frames)


def _of_long_term_means(finding: Finding) -> Finding:
    message = f"Long-term means: {finding.message}"
    return replace(
        finding, first_day=None, last_day=None, message=message, suggestion=None, plot=None
    )


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """A station may have only measurements, or only products."""
    return pd.concat([frame for frame in frames if len(frame)] or [pd.DataFrame()])


def _hours_table(name: str, hours: pd.DataFrame) -> Table:
    kinds = {"day": "DATE", "start_utc": "TIMESTAMP"}
    if name == tables.PRODUCT_HOURS:
        kinds = {"product": "VARCHAR", "long_term": "BOOLEAN"} | kinds
    kinds |= {column: "DOUBLE" for column in hours if column not in kinds}
    return Table(name, ", ".join(f"{quoted(column)} {kind}" for column, kind in kinds.items()))


def _frames(
    evidence: Evidence, findings: list[Finding], computed: dict[str, dict[str, object]]
) -> dict[Table, pd.DataFrame]:
    days, channels = [], []
    for channel, found in evidence.days.items():
        faulty, doubtful, flagged, sums_only = (
            days_with_effect(effect, channel, findings, evidence)
            for effect in ("invalid", "suspect", "flagged", "sums-only")
        )
        origin, calculated = _calculated(channel, computed.get(channel), findings, evidence)
        # Where a doubt only just reaches into a month, losing those days is enough.
        brief = (
            evidence.calendar.sum_by_month(doubtful)[evidence.calendar.month_index]
            <= _BRIEF_DOUBT_DAYS
        )
        columns = {
            "channel": channel,
            "value": found.value,
            "coverage": found.coverage,
            "row_start": found.row_start,
            "row_days": found.row_days,
            "derived": evidence.derived[channel],
            "faulty": faulty | (doubtful & brief),
            "doubtful": doubtful & ~brief,
            "era": _eras(channel, findings, evidence),
            **_parts_lacking(channel, evidence),
            "before_screening": evidence.before_screening(channel),
            "trusted": ~(faulty | doubtful | flagged),
            "computed": calculated,
            "sums_only": sums_only,
        }
        days.append(pd.DataFrame(columns))
        seen = pd.Series([] if evidence.long_term else evidence.calendar.day[found.coverage > 0])
        channels.append(
            {
                "channel": channel,
                "first_day": seen.min() if len(seen) else None,
                "last_day": seen.max() if len(seen) else None,
                "step_s": evidence.step_s[channel],
                "derived_from": ",".join(in_channel_order(evidence.parents.get(channel, ())))
                or None,
                **origin,
            }
        )
    calendar = {name: getattr(evidence.calendar, name) for name in tables.CALENDAR.column_names[1:]}
    frames = {
        tables.CALENDAR: pd.DataFrame(calendar),
        tables.SCREENED_DAYS: pd.concat(days),
        tables.CHANNELS: pd.DataFrame(channels),
    }
    return {table: frame.assign(long_term=evidence.long_term) for table, frame in frames.items()}


def _calculated(
    channel: str, declared: dict[str, object] | None, findings: list[Finding], evidence: Evidence
) -> tuple[dict[str, object], Mask]:
    """What the channel is calculated from, and on which days, as declared or as found."""
    day, derived = evidence.calendar.day, evidence.derived[channel]
    if declared:
        return declared, ~(
            pd.DatetimeIndex(day) < pd.Timestamp(declared["computed_since"])
        ) & ~derived
    found = [one for one in findings if one.kind == "computed" and channel in one.channels]
    days = np.zeros(len(day), dtype=bool)
    for finding in found:
        days |= finding.covers(day)
    if not found:
        return {}, days
    since, until = day[days][[0, -1]].tolist()
    source = COMPUTED_FROM[channel]
    return {"computed_from": source, "computed_since": since, "computed_until": until}, days


def _parts_lacking(channel: str, evidence: Evidence) -> dict[str, np.ndarray]:
    """What a channel is derived from passes on what it lacks."""
    own = evidence.days[channel]
    lacking, incomplete = own.lacking, own.incomplete | across_months(own, evidence)
    for parent in filter(None, map(evidence.days.get, evidence.parents.get(channel, ()))):
        lacking = np.maximum(lacking, parent.lacking * evidence.derived[channel])
        incomplete |= parent.incomplete & evidence.derived[channel]
    return {"lacking": lacking, "incomplete": incomplete}


def _eras(channel: str, findings: list[Finding], evidence: Evidence) -> Ints:
    sources = {channel, *evidence.parents.get(channel, ())}
    starts = [f.first_day for f in findings if f.effect == "era" and sources & {*f.channels}]
    begins = np.isin(evidence.calendar.day, np.array(starts, "datetime64[D]"))
    return np.cumsum(begins) - begins[0]
