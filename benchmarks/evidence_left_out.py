"""Hide a site's measurement, and recommend a value with the evidence of the other sites."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from evidence_sites import RealSite

from heliocheck.calibration.calibrate import Calibration
from heliocheck.channels import STATE_CHANNELS
from heliocheck.evidence.track_records import STEEPNESS, Evidence
from heliocheck.methods.availability import circular_days
from heliocheck.methods.estimator import Estimator
from heliocheck.products.runs import ProductRuns
from heliocheck.recommending.candidates import OtherStages
from heliocheck.recommending.recommend import Recommendation
from heliocheck.records.products import Product
from heliocheck.records.record import Record, Status
from heliocheck.settings.methods import Methods

# By the start of a channel's name: what is left to estimate it from, and whether with its hours.
_INPUTS = {
    "ghi": {"sunshine": (["sunshine"], False)},
    "dhi": {
        "hourly global": (["ghi"], True),
        "monthly global": (["ghi"], False),
        "sunshine": (["sunshine"], False),
    },
}
_INPUTS["gti"] = {"hourly global and direct": (["ghi", "dni", "dhi"], True)} | _INPUTS["dhi"]


def _with_only(record: Record, channels: list[str], hourly: bool) -> Record:
    kept = {n: own for n, own in record.channels.items() if n in (*channels, *STATE_CHANNELS)}
    hidden = [*(record.channels.keys() - kept.keys())]
    hours = record.hours.drop(columns=hidden, errors="ignore") if hourly else pd.DataFrame()
    return replace(record, channels=kept, hours=hours)


def _name(estimator: Estimator, channel: str) -> str:
    if plane := estimator.plane(channel):
        return "a steep plane" if plane.tilt >= STEEPNESS["steep"][0] else "a plane up to 45°"
    return {"ghi": "global", "dhi": "diffuse"}[channel]


def _cases(
    site: RealSite, record: Record, products: list[Product], channel: str
) -> Iterator[tuple[str, list[str], Record, list[Product], OtherStages]]:
    for name, (inputs, hourly) in _INPUTS[channel[:3]].items():
        held = [one for one in inputs if one in (record.hours if hourly else record.channels)]
        if len(held) >= min(len(inputs), 2):
            yield name, held, _with_only(record, held, hourly), [], OtherStages()
    if channel == "ghi" and len(site.neighbours):
        alone = _with_only(record, ["sunshine"], False)
        yield "the neighbours", ["sunshine"], alone, [], OtherStages(neighbours=site.neighbours)
    for product in products:
        yield "a product", [], _with_only(record, [], False), [product], OtherStages()


def left_out_at(site: RealSite, evidence: Evidence) -> pd.DataFrame:
    """A row for each month that has a sound measurement to check it."""
    estimator, products = site.estimator_and_products()
    record, calendar = estimator.record, estimator.record.calendar
    found = list(_fitted(site, estimator, products))
    for channel in site.channels(record):
        own = record.channels[channel]
        measured = calendar.mean_by_month(own.value, own.valid)
        for name, inputs, *given, others in _cases(site, record, products, channel):
            [answer] = Recommendation(
                estimator.station, site.job.config, [given[0]], given[1], others, evidence
            ).answers
            series = answer.channels[channel]
            independent = calendar.sum_by_month(circular_days(record, channel, inputs)) == 0
            used = (own.status < Status.SUSPECT) & (series.value > 0) & ~series.provisional
            used &= independent & ((series.origin == "neighbours") | (name != "the neighbours"))
            columns = vars(series) | {
                "measured": measured,
                "faulty": site.is_faulty(calendar.months, channel, *inputs),
            }
            keys = {"channel": channel, "estimate": _name(estimator, channel), "input": name}
            found.append(pd.DataFrame(columns)[used].assign(**keys))
    return pd.concat(found or [pd.DataFrame()]).assign(group=site.group, site=site.name)


def _fitted(
    site: RealSite, estimator: Estimator, products: list[Product]
) -> Iterator[pd.DataFrame]:
    """A fit needs the site's measurements, so here it is each year that is hidden in turn."""
    calibration, calendar = Calibration([estimator]), estimator.record.calendar
    of_products = ProductRuns([estimator], calibration, Methods(chains=("local",)))
    for run in [*calibration.runs(["local"]), *of_products.runs(products)]:
        if run.kind == "fitted" and run.outcomes and run.channel in site.channels(estimator.record):
            months = run.outcomes[0].paired
            share = estimator.station.uncertainty_percent(run.channel) / 100
            half_width = np.hypot(months.half_width, share * months.estimated)
            columns = {"value": months.estimated, "below": half_width, "above": half_width}
            yield pd.DataFrame(columns).assign(
                measured=months.measured,
                faulty=site.is_faulty(calendar.months, run.channel, "sunshine"),
                origin="local" if run.method == "local" else "product",
                channel=run.channel,
                estimate=_name(estimator, run.channel),
                input="a local fit" if run.method == "local" else "an adapted product",
            )[months.scored & (months.estimated > 0)]
