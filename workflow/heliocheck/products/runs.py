"""Run each product: as it came, adapted, and at the start of chains."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from heliocheck.calibration.calibrate import Calibration
from heliocheck.calibration.fitting import Fit
from heliocheck.channels import in_channel_order
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import (
    Chain,
    after_a_product,
    as_given,
    check_product_name,
    known_steps,
    without_products,
)
from heliocheck.methods.estimate import run_chains
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.outcome import MethodResult, Months, Run
from heliocheck.methods.writing import Columns
from heliocheck.products.adaptation import Adaptation, adapted
from heliocheck.products.closure import reconciled
from heliocheck.products.tables import INPUT_GROUP
from heliocheck.products.versions import adapted_version, steps_of, stored_values, with_direct
from heliocheck.records.products import Product
from heliocheck.settings.methods import Methods
from heliocheck.settings.source import ADAPTED

# What follows a product by default, by whether it is hourly and whether it has diffuse.
_DEFAULT_CHAINS = {
    (True, True): ("perez",),
    (True, False): ("erbs", "erbs+perez"),
    (False, True): ("mean-day",),
    (False, False): ("erbs-monthly", "erbs-monthly+mean-day"),
}


class ProductRuns:
    """`trials`, `compared` and `adapted_values` fill while `runs` is gone through."""

    def __init__(
        self, estimators: list[Estimator], calibration: Calibration, methods: Methods
    ) -> None:
        self._stations = {one.record.long_term: one for one in estimators}
        self._calibration, self._methods = calibration, methods
        self._filling: dict[str, list[Fit]] = {}
        self.trials: list[Columns] = []
        self.compared: dict[str, dict[str, MethodResult]] = {}  # dated, by channel and product
        self.adapted_values: list[tuple[str, str, bytes]] = []

    def runs(self, products: list[Product]) -> Iterator[Run]:
        for name in dict.fromkeys(product.name for product in products):
            check_product_name(name, self._methods)
            own = [with_direct(one, self._station_of(one)) for one in products if one.name == name]
            for run in self._from(own, "published"):
                for outcome in run.outcomes if run.method == name else ():
                    if not outcome.record.long_term:
                        self.compared.setdefault(str(run.channel), {})[name] = outcome
                yield run
            yield from self._adapted(own[0])
        for channel, fits in self._filling.items():
            self._calibration.fill_with(channel, sorted(fits, key=_relative_error))

    def _station_of(self, product: Product) -> Estimator:
        return self._stations[product.record.long_term]

    def _from(self, products: list[Product], kind: str) -> Iterator[Run]:
        """One product's dated series, its typical year, or both."""
        name, every = products[0].name, [steps_of(one, self._station_of(one)) for one in products]
        estimators, hourly = [own.estimator for own in every], all(own.hourly for own in every)
        held = in_channel_order({channel for one in products for channel in one.channels})
        # Direct horizontal is only another way to say direct, unless it is all that there is.
        wanted = [
            one for one in held if one != "bhi" or "ghi" not in held or self._is_measured(one)
        ]
        chains = [as_given(channel, hourly) for channel in wanted] + self._chains(
            name, held, hourly
        )
        for run in run_chains(chains, estimators[0].station, estimators):
            method = "+".join(filter(None, (name, run.method)))
            if run.channel:
                yield replace(
                    run,
                    method=method,
                    kind=kind,
                    inputs=name.removesuffix(ADAPTED),
                    input_group=INPUT_GROUP,
                )

    def _is_measured(self, channel: str) -> bool:
        return any(channel in one.record.channels for one in self._stations.values())

    def _chains(self, product: str, held: list[str], hourly: bool) -> list[Chain]:
        steps, (own, named) = known_steps(self._methods), without_products(self._methods)
        if {"default", "all"} & {*own.chains} and "ghi" in held:
            named += [f"{product}+{rest}" for rest in _DEFAULT_CHAINS[hourly, "dhi" in held]]
        mine = (name for name in dict.fromkeys(named) if name.partition("+")[0] == product)
        return [chain for name in mine if (chain := after_a_product(name, steps))]

    def _adapted(self, product: Product) -> Iterator[Run]:
        station = self._station_of(product)
        method, steps = product.name + ADAPTED, steps_of(product, station)
        radiation = [name for name in product.channels if name != "sunshine"]
        measured = [name for name in radiation if name in station.record.channels]
        found: dict[str, Adaptation] = {}
        failed = []
        for channel in measured or radiation[:1]:
            try:
                if product.record.long_term:
                    raise CannotRunError("has no real dates on which to meet the measurements")
                if not measured:
                    raise CannotRunError(f"lacks measured {channel} to be fitted to")
                found[channel] = adapted(steps, station, channel, method)
            except CannotRunError as reason:
                failed.append(self._calibration.not_fitted(method, channel, reason))
        fitted = {channel: own.values for channel, own in found.items()}
        values = reconciled(steps, product.channels, fitted)
        yield from (run for run in failed if run.channel not in values)
        if not values:
            return
        self.adapted_values += stored_values(product, values)
        for run in self._from([adapted_version(product, steps, values)], "fitted"):
            own = found.get(str(run.channel)) if run.method == method and run.outcomes else None
            yield self._reported(run, own, product.name) if own else run

    def _reported(self, run: Run, adaptation: Adaptation, product: str) -> Run:
        """With its intervals."""

        def with_interval(months: Months) -> Months:
            return replace(months, half_width=adaptation.spread * np.sqrt(months.estimated))

        [outcome], channel = run.outcomes, str(run.channel)
        assert outcome.paired
        paired = with_interval(outcome.paired)
        self._calibration.report(
            run.method, channel, paired, adaptation.folds, adaptation.drift, [adaptation.final]
        )
        # Reconciled with the other components, these days can differ from the fit's own.
        final = replace(adaptation.final, final_days=outcome.series["daily"])
        self._filling.setdefault(channel, []).append(final)
        keys = {"product": product, "channel": channel}
        self.trials += [
            {name: [value] for name, value in (keys | row).items()} for row in adaptation.trials
        ]
        outcome = replace(outcome, alone=with_interval(outcome.alone), paired=paired)
        return replace(run, outcomes=[outcome], note="scored out of sample")


def _relative_error(fit: Fit) -> float:
    errors, measured = fit.errors[fit.training], fit.regression.measured[fit.training]
    return float(np.sqrt(np.mean(errors**2)) / measured.mean())
