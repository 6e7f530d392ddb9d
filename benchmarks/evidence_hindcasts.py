"""Fit `local` to five years at one end of a long record, and estimate the other years."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pandas as pd
from evidence_errors import FEW_GROUPS, counts, credits, half_width, weights
from evidence_sites import RealSite

from heliocheck.calibration import fitting
from heliocheck.calibration.calibrate import Calibration
from heliocheck.calibration.tables import FILLED_BY_FITS
from heliocheck.channels import STATE_CHANNELS
from heliocheck.evidence.hindcasts import Hindcasts
from heliocheck.evidence.track_records import Row
from heliocheck.methods.estimator import Estimator
from heliocheck.records.record import Record, Status

_KEPT_YEARS, _FEWEST_KEPT_MONTHS, _FEWEST_MONTHS = 5, 36, 100
_YEARS_AWAY = (0, 1, 3, 6, 12, 20, np.inf)
NO_WIDENING = Hindcasts(np.array([0.0]), np.array([0.0]))


def _only_in(record: Record, months: np.ndarray) -> Record:
    ghi, days = record.channels["ghi"], months[record.calendar.month_index]
    ghi = replace(
        ghi,
        value=np.where(days, ghi.value, np.nan),
        status=np.where(months, ghi.status, Status.EXCLUDED),
        doubtful=ghi.doubtful & days,
    )
    inputs = {n: own for n, own in record.channels.items() if n in ("sunshine", *STATE_CHANNELS)}
    return replace(record, channels=inputs | {"ghi": ghi}, hours=pd.DataFrame())


def hindcasts_at(site: RealSite, table: Hindcasts) -> pd.DataFrame:
    """A row for each hidden sound month, with the interval that `table` gives it."""
    estimator, _ = site.estimator_and_products()
    record, calendar, found = estimator.record, estimator.record.calendar, []
    if not {"ghi", "sunshine"} <= record.channels.keys():
        return pd.DataFrame()
    ghi, sunshine = record.channels["ghi"], record.channels["sunshine"]
    sound = (np.maximum(ghi.status, sunshine.status) < Status.SUSPECT) & ~site.is_faulty(
        calendar.months, "ghi", "sunshine"
    )
    if sound.sum() < _FEWEST_MONTHS:
        return pd.DataFrame()
    measured, year = calendar.mean_by_month(ghi.value, ghi.valid), calendar.year
    ends = {
        "first": year < year[sound][0] + _KEPT_YEARS,
        "last": year > year[sound][-1] - _KEPT_YEARS,
    }
    for end, kept in ((end, own & sound) for end, own in ends.items()):
        if kept.sum() < _FEWEST_KEPT_MONTHS:
            continue
        fit = Calibration(
            [Estimator(estimator.station, _only_in(record, kept), site.job.config.quality)]
        )
        with patch.object(fitting, "shipped_hindcasts", lambda: table):
            list(fit.runs(["local"]))
        rows = pd.DataFrame(fit.parts()[FILLED_BY_FITS][0]).query("origin == 'extended'")
        place = ((rows.year - year[0]) * 12 + rows.month - calendar.month[0]).to_numpy(int)
        # Scaled as the intervals are, by the root of the estimate.
        scale = np.sqrt(rows.mean_daily * measured[kept].mean())
        rows = rows.assign(
            kept=end,
            measured=measured[place],
            error=(measured[place] - rows.mean_daily) / scale,
            years_away=np.abs(place[:, None] - np.flatnonzero(kept)).min(axis=1) / 12,
        )
        found.append(rows[sound[place]])
    return pd.concat(found or [pd.DataFrame()]).assign(group=site.group, site=site.name)


def by_distance(months: pd.DataFrame) -> list[Row]:
    """The rows of hindcasts.csv. No interval is narrower than a nearer one."""
    rows, least = [], 0.0
    for span, own in months.groupby(pd.cut(months.years_away, _YEARS_AWAY)):
        least = max(least, half_width(own) * (1 + FEW_GROUPS / own.group.nunique()))
        figures = {
            "mean_years": np.average(own.years_away, weights=weights(own)),
            "error": 100 * np.sqrt(np.average(own.error**2, weights=weights(own))),
            "half_width": 100 * least,
        }
        rows.append(
            {"over_years": int(span.left)}
            | counts(own)
            | {name: round(float(value), 1) for name, value in figures.items()}
            | {"credits": credits(own)}
        )
    return rows
