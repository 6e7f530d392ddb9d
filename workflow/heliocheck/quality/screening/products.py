"""Hours and days of a station's satellite and reanalysis series.

They pass the checks that reject a value, so that a code is never read as radiation, and the tests
of their site, clock and unit. How good they are is for the measurements to show.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.arrays import Mask
from heliocheck.channels import Quantity, describe, quantity_of
from heliocheck.quality.checks import CHECKS
from heliocheck.quality.diagnosis import reading_faults
from heliocheck.quality.findings import Finding
from heliocheck.quality.screening.effects import days_with_effect
from heliocheck.quality.screening.flags import Flagger
from heliocheck.quality.screening.scan import Evidence, scan
from heliocheck.records.products import FINDING_KIND
from heliocheck.records.record import without_hours_of
from heliocheck.settings.quality import Quality
from heliocheck.settings.station import Station
from heliocheck.store.database import Connection
from heliocheck.store.observations import Observations

_REJECTING = [check.name for check in CHECKS if check.rejects]
_MANY = 0.02  # of a channel's days, lost for it


@dataclass
class ScreenedProducts:
    days: list[pd.DataFrame] = field(default_factory=list)  # tables.PRODUCT_DAYS
    hours: list[pd.DataFrame] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def screened_products(
    connection: Connection, station: Station, quality: Quality
) -> ScreenedProducts:
    found = ScreenedProducts()
    station = station.model_copy(update={"events": ()})  # the logbook is about its instruments
    series = connection.execute(
        "SELECT product, long_term FROM files WHERE product IS NOT NULL GROUP BY ALL "
        "ORDER BY min(file_id)"
    )
    for product, long_term in series.fetchall():
        observations = Observations(connection, station.utc_offset_s, long_term, (), product)
        if not observations.spans:
            message = f"The files of the product {product} hold no value."
            found.findings.append(Finding(FINDING_KIND, (), None, None, "warning", message))
            continue
        evidence = scan(observations, Flagger(), station, quality, long_term)
        keys = {"product": product, "long_term": long_term}
        channels = [name for name in evidence.days if _is_estimated(name, observations)]
        faults = reading_faults(evidence)
        hours = evidence.hours.drop(
            columns={*evidence.days, "ghi_sunshine"} - {*channels}, errors="ignore"
        )
        for name in channels:
            faulty = days_with_effect("invalid", name, faults, evidence)
            sums_only = days_with_effect("sums-only", name, faults, evidence)
            found.days.append(_days(evidence, name, faulty).assign(**keys))
            hours = without_hours_of(hours, name, evidence.calendar.day[faulty | sums_only])
        found.hours.append(hours.assign(**keys))
        found.findings += (_of_the_product(product, fault, long_term) for fault in faults)
        explained = {name for one in faults if one.effect == "invalid" for name in one.channels}
        found.findings += _rejected(product, evidence, [n for n in channels if n not in explained])
    return found


def _is_estimated(channel: str, observations: Observations) -> bool:
    """Sunshine worked out from a product's direct radiation would be a method of its own."""
    given_sunshine = channel == "sunshine" and channel in observations.spans
    return given_sunshine or quantity_of(channel) is Quantity.RADIATION


def _of_the_product(product: str, fault: Finding, long_term: bool) -> Finding:
    """It names no channel and no logbook entry, as those are the station's instruments'."""
    first, last = (None, None) if long_term else (fault.first_day, fault.last_day)
    told = f"The product {product}: {fault.message}"
    return Finding(
        FINDING_KIND, (), first, last, fault.severity, told, fault.effect, fault.evidence
    )


def _days(evidence: Evidence, channel: str, faulty: Mask) -> pd.DataFrame:
    own = evidence.days[channel]
    valid = (own.coverage >= evidence.quality.day_coverage) & (own.lacking == 0) & ~own.incomplete
    columns = {"day": evidence.calendar.day, "value": np.where(valid & ~faulty, own.value, np.nan)}
    return pd.DataFrame(columns).assign(
        channel=channel, row_start=own.row_start, row_days=own.row_days
    )


def _rejected(product: str, evidence: Evidence, channels: list[str]) -> Iterator[Finding]:
    failures = evidence.failures
    for channel in channels:
        own = failures[(failures.channel == channel) & failures.flag.isin(_REJECTING)]
        if own.empty:
            continue
        days = own.day.unique()
        coverage = evidence.days[channel].coverage
        lost = (coverage[days] < evidence.quality.day_coverage).sum()
        many = lost > max(_MANY * (coverage > 0).sum(), 1)
        ends = evidence.calendar.day[[days.min(), days.max()]].tolist()
        first, last = (None, None) if evidence.long_term else ends
        yield Finding(
            FINDING_KIND,
            (),
            first,
            last,
            "warning" if many else "info",
            f"The product {product} has {wording.count(int(own.failed.sum()), 'value')} of "
            f"{describe(channel)} on {wording.count(len(days), 'day')} that cannot be right, such "
            "as zeros in daylight or more than the sun gives. They are left out."
            + " Check its unit, its time zone and its place."
            * bool(many),
        )
