"""Run rules as a Great Expectations suite, and learn which rows failed each."""

import html
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from heliocheck.arrays import Mask
from heliocheck.errors import HeliocheckError
from heliocheck.quality.gate.suites import Rule
from heliocheck.settings.base import suggestion


@dataclass(frozen=True)
class Suite:
    name: str
    rules: Sequence[Rule]
    frame: pd.DataFrame  # a row for each day or month


@dataclass(frozen=True)
class Verdict:
    rule: Rule
    success: bool
    failing: Mask  # none, for an expectation of the column as a whole
    observed: object


def new_context() -> tuple[Any, Any]:
    """A Great Expectations context that stays in memory, and its way to be given a frame."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("heliocheck").add_dataframe_asset("station")
    return context, asset.add_batch_definition_whole_dataframe("whole")


_shared_context = cache(new_context)


def expectation_suite(name: str, rules: Sequence[Rule]) -> Any:
    from great_expectations import ExpectationSuite

    return ExpectationSuite(
        name=name, expectations=[_expectation(*own) for own in enumerate(rules)]
    )


def _expectation(number: int, rule: Rule) -> Any:
    from great_expectations.expectations import registry

    known = registry.list_registered_expectation_implementations()
    if rule.expectation not in known:
        raise HeliocheckError(
            f"quality.expectations: Great Expectations has no {rule.expectation}. "
            + suggestion(rule.expectation, known)
        )
    description = html.escape(f"{rule.channel}: {rule.description}", quote=False)  # for Data Docs
    try:
        return registry.get_expectation_impl(rule.expectation)(
            **rule.arguments, meta={"rule": number}, description=description
        )
    except (ValueError, TypeError) as error:
        problem = " ".join(str(error).split())
        raise HeliocheckError(
            f"quality.expectations: check the `arguments` of {rule.expectation}: {problem}"
        ) from None


def validate(suite: Suite) -> list[Verdict]:
    batch = _shared_context()[1].get_batch({"dataframe": suite.frame.reset_index(drop=True)})
    results = batch.validate(
        expectation_suite(suite.name, suite.rules), result_format="COMPLETE"
    ).results
    by_rule = {result.expectation_config.meta["rule"]: result for result in results}  # any order
    return [
        _verdict(rule, by_rule[number], len(suite.frame)) for number, rule in enumerate(suite.rules)
    ]


def _verdict(rule: Rule, result: Any, rows: int) -> Verdict:
    # A crashed expectation reports plain failure, which would pass for bad data.
    info = result.exception_info or {}
    for crash in [info] if "raised_exception" in info else info.values():
        if crash["raised_exception"]:
            raise HeliocheckError(
                f"The expectation '{rule.description}' could not run: {crash['exception_message']}"
            )
    if "unexpected_count" not in result.result and rule.effect != "none":
        raise HeliocheckError(
            f"quality.expectations: {rule.expectation} judges the column as a whole, so no day or "
            f"month can be made {rule.effect} by it. Remove its `effect`."
        )
    failing = np.zeros(rows, dtype=bool)
    if not result.success:  # `mostly` may forgive some rows
        failing[result.result.get("unexpected_index_list", [])] = True
        if failing.sum() != result.result.get("unexpected_count", 0):
            raise RuntimeError(f"Great Expectations did not list all failures of {rule}")
    return Verdict(rule, bool(result.success), failing, result.result.get("observed_value"))
