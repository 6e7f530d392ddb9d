"""One record's answer: its best global and diffuse, their sky, and any surface under that sky."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from heliocheck.arrays import Floats, Mask, ratio
from heliocheck.channels import PLANE_PREFIX
from heliocheck.evidence import track_records as tasks
from heliocheck.evidence.track_records import Task
from heliocheck.methods import ground, monthly
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.inputs import Periods
from heliocheck.methods.steps.monthly_tilt import mean_day_sky
from heliocheck.products.versions import both_versions
from heliocheck.recommending import series
from heliocheck.recommending.candidates import Candidates
from heliocheck.recommending.hours import HourlySource
from heliocheck.recommending.plane_errors import PlaneErrors
from heliocheck.recommending.series import MonthlySeries, first_known, first_of, narrowest_of
from heliocheck.recommending.substitutes import measured_or_substitute
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.surface import Surface
from heliocheck.transposition.transpose import transpose


class Answer:
    """The recommended values of one record. Design reads its surfaces off the same `sky`."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.evidence = candidates, candidates.evidence
        self.record, self.station = candidates.record, candidates.estimator.station

    @cached_property
    def channels(self) -> dict[str, MonthlySeries]:
        """Global, diffuse and each plane of station.yaml, by channel."""
        found, candidates = {"ghi": self.ghi, "dhi": self.dhi}, self.candidates
        for name, plane in self.station.planes.items():
            channel = PLANE_PREFIX + name
            [transposed] = self.on_surfaces(Surface.of(plane))
            # A product's own plane would be a second sky, so it serves only where there is none.
            unfitted = first_known(transposed, *candidates.from_products(channel))
            substitute = first_of(candidates.fitted(channel), unfitted)
            found[channel] = measured_or_substitute(candidates.measured(channel), substitute)
        return found

    @cached_property
    def ghi(self) -> MonthlySeries:
        found = self.candidates
        unfitted = narrowest_of(found.from_sunshine(), *found.from_products("ghi"))
        substitute = first_of(found.fitted("ghi"), found.from_neighbours(), unfitted)
        return measured_or_substitute(found.measured("ghi"), substitute)

    @cached_property
    def dhi(self) -> MonthlySeries:
        derived = [self._diffuse_of(one) for one in self.hourly if _has_measured_direct(one)]
        modelled = first_known(
            *self._diffuse_of_products(),
            *(self._diffuse_of(one) for one in self.hourly if not _has_measured_direct(one)),
            self._diffuse_from_months.only(self.transposed_as[tasks.PLANE_FROM_MONTHS]),
        )
        substitute = first_of(*derived, self.candidates.fitted("dhi"), modelled)
        found = measured_or_substitute(self.candidates.measured("dhi"), substitute)
        at_most_global = np.where(self.ghi.value < found.value, self.ghi.value, found.value)
        return replace(found, value=at_most_global)

    @cached_property
    def sky(self) -> Sky:
        """Each month's sky in MJ/m² a day: its hours where it has them, else its mean day."""
        by_month = self.transposed_as[tasks.PLANE_FROM_MONTHS]
        skies = [self._mean_day_sky.only(by_month[self._mean_day_sky.period])]
        diffuse_share = ratio(self.dhi.value, self.ghi.value)
        for hours in self.hourly:
            # Hours keep the diffuse that is their own. Otherwise they take the recommended one.
            keeps = self.dhi.value == self._diffuse_of(hours).value
            keeps |= self.dhi.is_observed & _has_measured_direct(hours)
            if not (hours.is_decomposed or _has_measured_direct(hours)):
                keeps |= self.dhi.method == self.ghi.method  # both are the product's
            skies.append(hours.sky(self.ghi.value, np.where(keeps, np.nan, diffuse_share)))
        return Sky.joined(skies)

    def on_surfaces(self, surfaces: Surface) -> list[MonthlySeries]:
        """What each surface receives under the sky, as for a plane that is not measured."""
        value = np.where(self.ghi.known, transpose(self.sky, surfaces).total, np.nan)
        below, above = self._plane_errors.margins(surfaces, value)
        return [
            replace(self.on_level, value=value[row], below=below[row], above=above[row])
            for row in range(len(surfaces))
        ]

    @cached_property
    def on_level(self) -> MonthlySeries:
        """A level plane. Its origin and method are those of every plane that is not measured."""
        return self._made_of_global(self.ghi.value, self.ghi.below, self._transposition_steps)

    @cached_property
    def hourly(self) -> list[HourlySource]:
        """The hours behind the recommended global. Each month has one source at most."""
        found, left = [], self.ghi.known
        day_coverage = self.candidates.estimator.quality.day_coverage
        for estimator, months in self._sources_of_global:
            for task in (tasks.PLANE_FROM_COMPONENTS, tasks.PLANE_FROM_HOURS):
                # A product's components are a model's too.
                errors = task if estimator is self.candidates.estimator else tasks.PLANE_FROM_HOURS
                chain = self.candidates.chain_for(task)
                if hours := HourlySource.of(estimator, chain, errors, left & months, day_coverage):
                    found.append(hours)
                    left = left & ~hours.months
        return found

    @cached_property
    def transposed_as(self) -> dict[Task, Mask]:
        """The months of each way from the horizontal to a plane."""
        months = {tasks.PLANE_FROM_MONTHS: self.ghi.known}
        for hours in self.hourly:
            months[hours.task] = months.get(hours.task, False) | hours.months
            months[tasks.PLANE_FROM_MONTHS] = months[tasks.PLANE_FROM_MONTHS] & ~hours.months
        return months

    @cached_property
    def estimators_of_products(self) -> dict[str, Estimator]:
        """By method: each product as it came, and as adapted."""
        station, stored = self.candidates.estimator, self.candidates.others.adapted_values
        return {
            version.name: station.holding(version.record)
            for product in self.candidates.products
            for version in both_versions(product, station, stored)
        }

    @cached_property
    def days(self) -> Mask:
        """The days that each month's global is the mean of; all of a provisional month's."""
        calendar = self.record.calendar
        days = np.ones(len(calendar), dtype=bool)
        sources = [(one.record.channels["ghi"], months) for one, months in self._sources_of_global]
        if sunshine := self.record.channels.get("sunshine"):
            from_sunshine = np.isin(self.ghi.origin, (series.PUBLISHED, series.NEIGHBOURS))
            sources.append((sunshine, self.ghi.known & from_sunshine))
        for channel, months in sources:
            days &= channel.valid | ~(months & ~self.ghi.provisional)[calendar.month_index]
        return days

    @cached_property
    def periods(self) -> Periods:
        """Each month's sun and albedo over `days`, with the recommended global."""
        calendar = self.record.calendar
        daily_ghi = np.full(len(calendar), np.nan)
        for estimator, months in self._sources_of_global:
            chosen = months[calendar.month_index]
            daily_ghi[chosen] = estimator.record.channels["ghi"].value[chosen]
        mean = partial(calendar.mean_by_month, days=self.days)
        albedo = ground.mean_albedo(ground.daily_albedo(self.station, self.record), daily_ghi, mean)
        blank = monthly.blank_months(self.station.latitude, calendar, self.days)
        return replace(blank, elevation_m=self.station.elevation, albedo=albedo, ghi=self.ghi.value)

    @cached_property
    def unrecorded_snow(self) -> Floats:
        return ground.unrecorded_snow(self.station, self.record)

    @property
    def diffuse_is_its_own(self) -> Mask:
        """The months whose diffuse is measured or fitted, and so has an error of its own."""
        fitted = self.candidates.fitted("dhi")
        return np.asarray(self.dhi.is_observed | fitted.known & (self.dhi.value == fitted.value))

    @cached_property
    def _sources_of_global(self) -> list[tuple[Estimator, Mask]]:
        """The station and its products, each with the months whose global comes from it."""
        sources = [(self.candidates.estimator, self.ghi.is_observed)]
        for method, estimator in self.estimators_of_products.items():
            sources.append((estimator, self.ghi.known & (self.ghi.method == method)))
        return [(estimator, months) for estimator, months in sources if months.any()]

    def _diffuse_of(self, hours: HourlySource) -> MonthlySeries:
        if not _has_measured_direct(hours):
            step = hours.chain.steps[0].name if hours.is_decomposed else ""
            task = tasks.DIFFUSE_FROM_HOURS if step else tasks.DIFFUSE_FROM_MONTHS
            return self._diffuse_by_share(hours.diffuse_share, task, step)
        value = hours.diffuse_share * self.ghi.value
        half_width = np.maximum(
            self.candidates.error_of_derived_diffuse(self.ghi.value, value),
            hours.diffuse_share * self.ghi.below,
        )
        origin = series.DERIVED
        return MonthlySeries.of(value, half_width, origin, origin, self.ghi.provisional)

    def _diffuse_of_products(self) -> Iterator[MonthlySeries]:
        for estimator, months in self._sources_of_global:
            channels = estimator.record.channels
            if estimator is not self.candidates.estimator and "dhi" in channels:
                days = channels["ghi"].valid & channels["dhi"].valid
                mean = partial(self.record.calendar.mean_by_month, days=days)
                share = ratio(mean(channels["dhi"].value), mean(channels["ghi"].value))
                share = np.where(months, share, np.nan)
                yield self._diffuse_by_share(share, tasks.DIFFUSE_FROM_MONTHS, "")

    def _diffuse_by_share(self, share: Floats, task: Task, step: str) -> MonthlySeries:
        value = share * self.ghi.value
        half_width = np.hypot(value * self._error_share(task), share * self.ghi.below)
        return self._made_of_global(value, half_width, step)

    @cached_property
    def _diffuse_from_months(self) -> MonthlySeries:
        task, value = tasks.DIFFUSE_FROM_MONTHS, self._decomposed(self.ghi.value)
        # Diffuse is near its peak in most months, so one side may hardly move.
        ends = self.ghi.value + self.ghi.above, np.maximum(self.ghi.value - self.ghi.below, 0)
        carried = np.max([np.abs(self._decomposed(end) - value) for end in ends], axis=0)
        half_width = np.hypot(value * self._error_share(task), carried)
        return self._made_of_global(value, half_width, self.evidence[task].method)

    def _decomposed(self, ghi: Floats) -> Floats:
        chain = self.candidates.chain_for(tasks.DIFFUSE_FROM_MONTHS)
        return monthly.run(chain, replace(self.periods, ghi=ghi))[0]

    @property
    def _is_decomposed_by_month(self) -> Mask:
        return np.asarray(self.dhi.method == self._diffuse_from_months.method)

    def _error_share(self, task: Task) -> Floats:
        return self.evidence[task].half_width(self.candidates.noon_deg)

    @cached_property
    def _mean_day_sky(self) -> Sky:
        return mean_day_sky(replace(self.periods, dhi=self.dhi.value))

    @cached_property
    def _transposition_steps(self) -> np.ndarray:
        """For each month, the steps from its global to a plane."""
        split = self.evidence[tasks.DIFFUSE_FROM_MONTHS].method
        tilt = self.evidence[tasks.PLANE_FROM_MONTHS].method
        steps = np.where(self._is_decomposed_by_month, f"{split}+{tilt}", tilt)
        for hours in self.hourly:
            steps = np.where(hours.months, hours.chain.name, steps)
        return steps

    @cached_property
    def _plane_errors(self) -> PlaneErrors:
        ghi, dhi = self.ghi.value, self.dhi.value
        more = ghi + self.ghi.above
        follows = np.where(
            self._is_decomposed_by_month, self._decomposed(more), dhi * ratio(more, ghi, 1.0)
        )
        of_a_model = dhi * self._error_share(tasks.DIFFUSE_FROM_MONTHS)
        diffuse_error = np.where(self.diffuse_is_its_own, self.dhi.below, of_a_model)
        # The errors of transposing hours already hold those of their diffuse.
        diffuse_error *= self.transposed_as[tasks.PLANE_FROM_MONTHS]
        brightening = np.maximum(ground.SNOW_ALBEDO - self.periods.albedo, 0)
        return PlaneErrors(
            self._mean_day_sky,
            mean_day_sky(replace(self.periods, ghi=more, dhi=follows)),
            mean_day_sky(replace(self.periods, dhi=np.maximum(dhi - diffuse_error, 0))),
            self.transposed_as,
            self.candidates.noon_deg,
            self.unrecorded_snow * brightening * ghi,
            self.evidence,
        )

    def _made_of_global(
        self, value: Floats, half_width: Floats, steps: np.ndarray | str
    ) -> MonthlySeries:
        """A series that these further steps make of the recommended global."""
        ghi = self.ghi
        first_steps = np.where(ghi.is_observed, "", ghi.method)
        parts = zip(first_steps, np.broadcast_to(steps, len(value)), strict=True)
        methods = ["+".join(str(step) for step in chain if step) for chain in parts]
        origin = np.where(ghi.is_observed, series.PUBLISHED, ghi.origin)
        return MonthlySeries.of(value, half_width, origin, methods, ghi.provisional)


def _has_measured_direct(hours: HourlySource) -> bool:
    return hours.task == tasks.PLANE_FROM_COMPONENTS
