"""Keep one number under one method's name, and put the answer's methods among the estimates.

A recommended value bears a method's plain name only if the table `estimates` has that very value
under that name. Otherwise the name ends in ADJUSTED.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats, Mask
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import ON_THEIR_OWN, Chain, input_group, input_list
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.outcome import MethodResult, Months, Run
from heliocheck.methods.steps import STEPS
from heliocheck.methods.typical_year import chain_named
from heliocheck.products.tables import INPUT_GROUP
from heliocheck.recommending import series
from heliocheck.recommending.answer import Answer
from heliocheck.recommending.series import MonthlySeries
from heliocheck.recommending.tables import ADJUSTED
from heliocheck.records.record import Status
from heliocheck.settings.source import ADAPTED

_SAME_VALUE = 1e-6  # as a share; sums taken in another order differ by far less
_NOT_SCORED = "run for the recommended values, and not scored"


class MethodNames:
    """Names the recommended values, and gathers in `runs` the estimates that were still lacking."""

    def __init__(self, methods: pd.DataFrame, estimates: pd.DataFrame) -> None:
        """Takes the rows that those two tables have so far."""
        self._tried = set(zip(methods.channel, methods.method, strict=True))
        self._estimates = estimates
        self._runs: dict[tuple[str, str], Run] = {}

    @property
    def runs(self) -> list[Run]:
        return list(self._runs.values())

    def named(self, answer: Answer) -> dict[str, MonthlySeries]:
        """The answer's channels, with ADJUSTED after the method in the months that need it."""
        named, global_adjusted = {}, np.zeros(len(answer.ghi.value), dtype=bool)
        for channel, values in answer.channels.items():
            names = values.method.copy()
            for method in dict.fromkeys(values.method[values.known]):
                months = values.known & (values.method == method)
                plain = self._plain_values(answer, channel, method, months & ~global_adjusted)
                adjusted = months & ~np.isclose(values.value, plain, rtol=_SAME_VALUE, atol=1e-9)
                names[adjusted] = method + ADJUSTED
                if (estimated := adjusted & ~values.is_observed).any():
                    self._add_as_answered(answer, channel, method + ADJUSTED, estimated)
            named[channel] = replace(values, method=names)
            if channel == "ghi":
                global_adjusted = (names != values.method) & ~values.is_observed
        return named

    def _plain_values(self, answer: Answer, channel: str, method: str, months: Mask) -> Floats:
        """What the tables give under the method's plain name, once they have it."""
        if method in (series.MEASURED, series.DERIVED):
            if observed := answer.record.channels.get(channel):
                # Diffuse may be derived where the table `monthly` has too few measured days.
                is_alike = observed.derived == (method == series.DERIVED)
                calendar = answer.record.calendar
                shown = calendar.sum_by_month(observed.valid & is_alike) > 0
                mean = calendar.mean_by_month(observed.value, observed.valid)
                return np.where(shown, mean, answer.channels[channel].value)
            return answer.channels[channel].value
        if (channel, method) in self._tried:
            rows = self._estimates
            rows = rows[(rows.channel == channel) & (rows.method == method)]
            return answer.candidates.by_month(rows, "estimated")[0]
        if runnable := _as_a_chain(answer, method):
            with suppress(CannotRunError):
                outcome = runnable[0].estimate(runnable[1], channel)
                self._add(answer, channel, method, replace(outcome, paired=None, finer={}))
                return outcome.alone.estimated
            return answer.candidates.nothing.value
        return self._add_as_answered(answer, channel, method, months)

    def _add_as_answered(self, answer: Answer, channel: str, method: str, months: Mask) -> Floats:
        """For a method that exists only in the answer, such as one that follows `local`."""
        values = answer.channels[channel]
        estimated = np.where(months, values.value, np.nan)
        of_inputs = np.where(values.provisional, Status.SUSPECT, Status.COMPLETE)
        status = answer.candidates.estimator.status(answer.days, of_inputs)
        alone = Months(answer.days, estimated, answer.candidates.nothing.value, status)
        if months.any():
            self._add(answer, channel, method, MethodResult(answer.record, alone))
        return estimated

    def _add(self, answer: Answer, channel: str, method: str, outcome: MethodResult) -> None:
        if (channel, method) not in self._runs:
            described = _described(answer, method.removesuffix(ADJUSTED))
            self._runs[channel, method] = Run(channel, method, *described, [], _NOT_SCORED)
        self._runs[channel, method].outcomes.append(outcome)


def _as_a_chain(answer: Answer, method: str) -> tuple[Estimator, Chain] | None:
    """The chain and the record to run it on, if config.yaml could have asked for this method."""
    first, _, rest = method.partition("+")
    methods = answer.candidates.methods
    if first in answer.estimators_of_products:
        return (answer.estimators_of_products[first], chain_named(rest, methods)) if rest else None
    if first in ON_THEIR_OWN or Chain(tuple(STEPS[step] for step in method.split("+"))).problem:
        return None
    return answer.candidates.estimator, chain_named(method, methods)


def _described(answer: Answer, method: str) -> tuple[str, str, str]:
    """The method's kind, inputs and input group, for the table `methods`."""
    first = method.partition("+")[0]
    if first in answer.estimators_of_products:
        kind = "fitted" if first.endswith(ADAPTED) else "published"
        return kind, first.removesuffix(ADAPTED), INPUT_GROUP
    if first in ON_THEIR_OWN:
        return "fitted", first, f"the method {first}"
    chain = Chain(tuple(STEPS[step] for step in method.split("+")))
    return "published", input_list(chain.needs), input_group(chain.needs, chain.hourly)
