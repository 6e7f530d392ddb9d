"""What each kind of evidence says of a channel on its own, with no other channel estimated."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Ints, Mask, ratio
from heliocheck.evidence.track_records import (
    GLOBAL_FROM_A_PRODUCT,
    GLOBAL_FROM_SUNSHINE,
    PLANE_FROM_HOURS,
    Evidence,
    Task,
)
from heliocheck.methods import monthly
from heliocheck.methods.chain import Chain
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.typical_year import chain_named
from heliocheck.physics import daily
from heliocheck.recommending import series
from heliocheck.recommending.series import Z_90, MonthlySeries
from heliocheck.recommending.substitutes import MOST_OF_A_CORRECTION, Measurement
from heliocheck.records.products import Product
from heliocheck.records.record import Record, Status
from heliocheck.settings.methods import Methods
from heliocheck.transposition.surface import Surface

# A day's standard deviation within its month, as a share of the mean, where no days show it. It is
# that of a cloudy climate.
_DAILY_SCATTER = 0.4
_FEWEST_FOR_A_SCATTER = 10
_PERSISTENCE = 1.3  # missing days come in runs, and so does weather
# How wrong a suspect month may be if its finding gives no size. This is that of the commonest
# one: a sum that its provider calls incomplete lacks up to a fifth of its days.
_SUSPECT_SHARE = 0.2
_GLOBAL_PER_SUNSHINE = 0.5  # the share by which global moves with it, in a middling climate


@dataclass(frozen=True)
class OtherStages:
    """Rows of the stages before. Without them, only the record itself is asked."""

    filled: pd.DataFrame = field(default_factory=pd.DataFrame)
    neighbours: pd.DataFrame = field(default_factory=pd.DataFrame)  # their rows of `estimates`
    # The months in which the neighbours doubt a `channel`, with the `correction` that it needs.
    departures: pd.DataFrame = field(default_factory=pd.DataFrame)
    adapted_values: pd.DataFrame = field(default_factory=pd.DataFrame)
    corrections: pd.DataFrame = field(default_factory=pd.DataFrame)  # the same, by its own findings


@dataclass(frozen=True)
class Candidates:
    estimator: Estimator
    products: list[Product]
    others: OtherStages
    evidence: Evidence
    methods: Methods  # config.yaml's, whose coefficients hold here too

    @property
    def record(self) -> Record:
        return self.estimator.record

    def chain_for(self, task: Task) -> Chain:
        """The method that the evidence prefers for the task."""
        return chain_named(self.evidence[task].method, self.methods)

    @cached_property
    def noon_deg(self) -> Floats:
        calendar = self.record.calendar
        by_day = daily.noon_altitude_deg(self.estimator.station.latitude, calendar.declination_deg)
        return calendar.sum_by_month(by_day) / calendar.days_in_month

    @cached_property
    def nothing(self) -> MonthlySeries:
        unknown = np.full(len(self.noon_deg), np.nan)
        return MonthlySeries.of(unknown, unknown, "", "")

    def measured(self, channel: str) -> Measurement:
        if not (own := self.record.channels.get(channel)):
            return Measurement(self.nothing, *[self.nothing.value] * 3)
        calendar, days = self.record.calendar, own.valid & ~own.computed
        mean = calendar.mean_by_month(own.value, days)
        half_width = mean * self._uncertainty(channel)
        derived = calendar.sum_by_month(days & own.derived) > 0
        if channel == "dhi" and "ghi" in own.parents:
            ghi = calendar.mean_by_month(self.record.channels["ghi"].value, days)
            half_width = np.where(derived, self.error_of_derived_diffuse(ghi, mean), half_width)
        single = days & (own.row_days == 1)
        scatter = np.sqrt(
            calendar.mean_by_month((own.value - mean[calendar.month_index]) ** 2, single)
        )
        enough = calendar.sum_by_month(single) >= _FEWEST_FOR_A_SCATTER
        origin = np.where(derived, series.DERIVED, series.MEASURED)
        found = MonthlySeries.of(mean, half_width, origin, origin)
        found = self._of_whole_months(found, days, own.status, np.where(enough, scatter, np.nan))
        as_read, sound_half_width = found.value, found.below
        if not days.any():  # with nothing measured to fit to, a formula is no surer than these
            as_read = calendar.mean_by_month(own.value, own.valid)
            sound_half_width = as_read * self._uncertainty(channel)
        suspect = self.record.in_doubt([channel], own.status)
        by_findings = np.where(suspect, self._correction(self.others.corrections, channel), np.nan)
        size = np.nan_to_num(MOST_OF_A_CORRECTION * np.abs(by_findings), nan=_SUSPECT_SHARE)
        found = self._doubted(found.in_doubt(np.where(suspect, size, np.nan)), channel)
        for parent in own.parents:
            found = found.in_doubt(np.where(derived, self._departure_of(parent), np.nan))
        by_neighbours = self._correction(self.others.departures, channel)
        correction = np.where(suspect, by_findings, by_neighbours)
        return Measurement(found, as_read, sound_half_width, correction)

    def error_of_derived_diffuse(self, ghi: Floats, dhi: Floats) -> Floats:
        """The half width for global less direct, a small difference of two large numbers."""
        return np.hypot(ghi * self._uncertainty("ghi"), (ghi - dhi) * self._uncertainty("dni"))

    def _departure_of(self, channel: str) -> Floats:
        """The share by which the channel departs from the neighbours; NaN where it does not."""
        return np.abs(self._correction(self.others.departures, channel))

    def _correction(self, rows: pd.DataFrame, channel: str) -> Floats:
        return self.by_month(rows[rows.channel == channel] if len(rows) else rows, "correction")[0]

    def fitted(self, channel: str) -> MonthlySeries:
        """By `local` or an adapted product. Such a fit shares the instrument's own error."""
        rows = self.others.filled
        rows = rows[(rows.channel == channel) & rows.is_estimate] if len(rows) else rows
        value, high, method = self.by_month(rows, "mean_daily", "high", "method")
        half_width = np.hypot(high - value, value * self._uncertainty(channel))
        origin = np.where(method == series.LOCAL, series.LOCAL, series.PRODUCT)
        found = self._doubted(MonthlySeries.of(value, half_width, origin, method), channel)
        from_sunshine = (origin == series.LOCAL) & (channel == "ghi")
        return series.first_of(
            self._doubted(found.only(from_sunshine), "sunshine"), found.only(~from_sunshine)
        )

    def from_neighbours(self) -> MonthlySeries:
        value, high = self.by_month(self.others.neighbours, "estimated", "high")
        return self._from_sunshine(value, high - value, series.NEIGHBOURS, series.NEIGHBOURS)

    def from_sunshine(self) -> MonthlySeries:
        if not (sunshine := self.record.channels.get("sunshine")):
            return self.nothing
        past = self.evidence[GLOBAL_FROM_SUNSHINE]
        months = monthly.months_of(
            self.estimator.station, self.record, sunshine.valid, ["sunshine"]
        )
        value = monthly.run(self.chain_for(GLOBAL_FROM_SUNSHINE), months)[0]
        half_width = value * past.half_width(self.noon_deg)
        return self._from_sunshine(value, half_width, series.PUBLISHED, past.method)

    def from_products(self, channel: str) -> list[MonthlySeries]:
        """As they came. One that is on a plane has been tilted by its provider."""
        share = self.evidence[GLOBAL_FROM_A_PRODUCT].half_width(self.noon_deg)
        if plane := self.estimator.plane(channel):
            tilting = self.evidence[PLANE_FROM_HOURS].half_width(self.noon_deg, Surface.of(plane))
            share = np.hypot(share, tilting)
        found = []
        for product in (product for product in self.products if channel in product.channels):
            own = product.record.channels[channel]
            value = self.record.calendar.mean_by_month(own.value, own.valid)
            as_given = MonthlySeries.of(value, value * share, series.PRODUCT, product.name)
            found.append(self._of_whole_months(as_given, own.valid, own.status))
        return found

    def _from_sunshine(
        self, value: Floats, half_width: Floats, origin: str, method: str
    ) -> MonthlySeries:
        if not (sunshine := self.record.channels.get("sunshine")):
            return self.nothing
        found = MonthlySeries.of(value, half_width, origin, method)
        found = self._of_whole_months(found, sunshine.valid, sunshine.status)
        suspect = self.record.in_doubt(["sunshine"], sunshine.status)
        share = np.where(suspect, _SUSPECT_SHARE * _GLOBAL_PER_SUNSHINE, np.nan)
        return self._doubted(found.in_doubt(share), "sunshine")

    def _uncertainty(self, channel: str) -> float:
        return self.estimator.station.uncertainty_percent(channel) / 100

    def _of_whole_months(
        self, over_days: MonthlySeries, days: Mask, status: Ints, scatter: Floats | float = np.nan
    ) -> MonthlySeries:
        """The interval takes in the unknown days. A month that lacks many is set to its own sun."""
        calendar = self.record.calendar
        provisional = self.estimator.status(days, status) == Status.EXCLUDED
        above_air = calendar.extraterrestrial_mj_m2
        to_whole = ratio(
            calendar.sum_by_month(above_air) / calendar.days_in_month,
            calendar.mean_by_month(above_air, days),
            1.0,
        )
        scale = np.where(provisional, to_whole, 1)
        scatter = np.where(np.isnan(scatter), _DAILY_SCATTER * over_days.value, scatter)
        unsampled = ratio(1.0, calendar.sum_by_month(days)) - 1 / calendar.days_in_month
        sampling = Z_90 * _PERSISTENCE * scatter * np.sqrt(unsampled)
        half_width = np.hypot(over_days.below, sampling) * scale
        origins = over_days.origin, over_days.method
        return MonthlySeries.of(over_days.value * scale, half_width, *origins, provisional)

    def _doubted(self, found: MonthlySeries, channel: str) -> MonthlySeries:
        """Where the neighbours doubt the channel, the interval reaches to their level."""
        return found.in_doubt(self._departure_of(channel))

    def by_month(self, rows: pd.DataFrame, *columns: str) -> Sequence[np.ndarray]:
        """Each of these columns on the record's months, from rows with a year and a month."""
        if rows.empty:
            return [self.nothing.value] * len(columns)
        calendar, long_term = self.record.calendar, self.record.long_term
        rows = rows[rows.year.isna() == long_term]
        numbered = rows.set_axis(12 * rows.year.fillna(0).astype(int) + rows.month)
        own = numbered.reindex(12 * calendar.year * (not long_term) + calendar.month)
        return [own[name].to_numpy(object if name == "method" else np.float64) for name in columns]
