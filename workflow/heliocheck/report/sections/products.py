"""The satellite and reanalysis series: which is best, and what adapting it to the site gains."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from heliocheck import wording
from heliocheck.channels import in_channel_order
from heliocheck.products.tables import INPUT_GROUP, ONE_YEAR
from heliocheck.report.blocks import (
    Block,
    Bullets,
    Figure,
    Paragraph,
    Section,
    Span,
    TableBlock,
    Text,
)
from heliocheck.report.figures import adaptation
from heliocheck.report.phrases import channel_name, percent
from heliocheck.report.results import StationResults
from heliocheck.report.sections.ranking import of_channel
from heliocheck.scoring.bootstrap import FEWEST_MONTHS
from heliocheck.settings.source import ADAPTED

_KEYS = ["channel", "product"]


def section(results: StationResults) -> Section | None:
    days = results.table("product_days")
    if days.empty:
        return None
    blocks: list[Block] = [
        Paragraph(
            "A product is a series from a satellite or a reanalysis. It is an estimate, never a "
            "measurement. Adapting fits it to this station's measurements, and each adapted "
            "month is scored by a fit that did not see it."
        )
    ]
    scores = _scores(results, list(days["product"].unique()))
    for name in days["product"].unique():
        if name not in set(scores["product"]):
            why = _why_not_scored(results, days[days["product"] == name])
            blocks.append(Paragraph([Span(name), f" could not be scored by the month: {why}."]))
    if len(scores):
        channels = scores.channel.unique()
        blocks.append(Bullets([_answer(results, scores[scores.channel == c]) for c in channels]))
        blocks += [*_figure(scores[scores.channel == channels[0]]), _monthly(scores)]
    blocks += [*_finer(results, days), *_techniques(results), _held(days, folded=len(scores) > 0)]
    return Section("products", "Products", blocks)


def _why_not_scored(results: StationResults, product_days: pd.DataFrame) -> str:
    held = product_days.dropna(subset="value")
    measured = results.table("monthly").dropna(subset="mean_daily")
    if held.empty:
        return "none of its days passed the checks"
    if not set(held.channel) & set(measured.channel):
        return "the station measures none of its channels"
    if held.long_term.all() and measured.year.notna().all():
        return "a typical or mean year has no real dates on which to meet the measurements"
    return "it shares no month with enough sound measured days"


def _with_product(rows: pd.DataFrame, products: list[str]) -> pd.DataFrame:
    """The rows of the products themselves, raw and adapted, and not of their chains."""
    rows = rows.assign(
        product=rows.method.str.removesuffix(ADAPTED), adapted=rows.method.str.endswith(ADAPTED)
    )
    return rows[rows["product"].isin(products)]


def _scores(results: StationResults, products: list[str]) -> pd.DataFrame:
    """A row for each channel and product, best first."""
    metrics = _with_product(results.table("metrics"), products)
    fits = _with_product(results.table("calibrations"), products)
    trials = results.table("adaptations")
    scores = metrics.loc[~metrics.adapted, [*_KEYS, "n", "rmbe", "rrmse"]]
    for prefix, rows, columns in (
        ("adapted_", metrics[metrics.adapted], ["rmbe", "rrmse"]),
        ("one_year_", trials[trials.trained_on == ONE_YEAR], ["rmbe", "rrmse"]),
        ("", trials[trials.chosen], ["technique"]),
        ("", fits, ["coverage"]),
    ):
        scores = scores.join(rows.set_index(_KEYS)[columns].add_prefix(prefix), on=_KEYS)
    order = in_channel_order(scores.channel.unique())
    return scores.assign(place=scores.channel.map(order.index)).sort_values(
        ["place", "adapted_rrmse", "rrmse"], kind="stable"
    )


def _answer(results: StationResults, scores: pd.DataFrame) -> Text:
    """The winners are those of the ranking, on the months that all have in common."""
    channel = scores.channel.iloc[0]
    ranked = _with_product(of_channel(results, channel), list(scores["product"]))
    ranked = ranked[(ranked.input_group == INPUT_GROUP) & ranked.rrmse.notna()]
    words: list[str | Span] = [f"{channel_name(channel)}: "]
    for adapted, rows in ranked.sort_values("rank", kind="stable").groupby("adapted"):
        best = next(rows.itertuples())
        words += ["Once adapted, " if adapted else "as downloaded, ", Span(best.method)]
        words.append(_verdict(best, rows))
        own = scores.set_index("product").loc[best.product]
        if adapted and pd.notna(own.one_year_rrmse):
            words.append(f"A single measured year would have given {percent(own.one_year_rrmse)}.")
    return words


def _verdict(best: Any, rows: pd.DataFrame) -> str:
    tied = list(rows.method[(rows.tier == best.tier) & (rows.method != best.method)])
    text = (
        f" {'is closest, with' if len(rows) > 1 else 'has'} a monthly error (RMSE) of "
        f"{percent(best.rrmse)} and a bias of {percent(best.rmbe, signed=True)}"
    )
    if tied:
        few = "so few months" if best.n < FEWEST_MONTHS else wording.count(int(best.n), "month")
        text += f", though {few} cannot tell it from {wording.listed(tied, 'or')}"
    return f"{text}. "


def _figure(scores: pd.DataFrame) -> Iterator[Figure]:
    if scores.adapted_rrmse.notna().any():
        yield Figure(
            "adaptation",
            f"{channel_name(scores.channel.iloc[0])}: each product's monthly error and bias as "
            "downloaded, and adapted to the station.",
            partial(adaptation.gains, scores=scores),
            adaptation.size_in(scores),
            main=True,
        )


def _table(
    name: str, caption: str, rows: pd.DataFrame, headings: dict[str, str], **options: Any
) -> TableBlock:
    frame = {"Channel": rows.channel.map(channel_name), "Product": rows["product"]}
    frame |= {heading: rows[key] for key, heading in headings.items() if rows[key].notna().any()}
    return TableBlock(name, caption, frame, {h: 1 for h in frame if "%" in h}, **options)


def _monthly(scores: pd.DataFrame) -> TableBlock:
    headings = {
        "n": "Months",
        "rmbe": "rMBE (%)",
        "rrmse": "rRMSE (%)",
        "adapted_rmbe": "Adapted rMBE (%)",
        "adapted_rrmse": "Adapted rRMSE (%)",
        "one_year_rrmse": "From one year (%)",
        "coverage": "In 90 % interval (%)",
        "technique": "Technique",
    }
    note = (
        "Each product on all of its own scored months. From one year is the rRMSE of the other "
        "years, when each year in turn is the only one measured."
    )
    return _table("products", "Monthly means, raw and adapted", scores, headings, note=note)


def _finer(results: StationResults, days: pd.DataFrame) -> Iterator[TableBlock]:
    rows = _with_product(results.table("metrics_by_scale"), list(days["product"].unique()))
    if rows.empty:
        return
    keys, columns = [*_KEYS, "scale"], ["rrmse", "ksi"]
    rows = rows.assign(ksi=100 * rows.ksi / rows.mean_measured)
    adapted = rows[rows.adapted].set_index(keys)[columns].add_prefix("adapted_")
    headings = {
        "scale": "Scale",
        "n": "Values",
        "rrmse": "rRMSE (%)",
        "adapted_rrmse": "Adapted rRMSE (%)",
        "ksi": "KSI (% of mean)",
        "adapted_ksi": "Adapted KSI (% of mean)",
    }
    yield _table(
        "products-by-scale",
        "Single days and hours, and their distribution",
        rows[~rows.adapted].join(adapted, on=keys),
        headings,
        note="KSI is the area between the measured and the estimated distribution functions. It "
        "is small if dull and bright values are as frequent as measured, whenever they occur.",
    )


def _techniques(results: StationResults) -> Iterator[TableBlock]:
    trials = results.table("adaptations")
    headings = {"technique": "Technique", "trained_on": "Trained on", "chosen": "Chosen"}
    headings |= {"n": "Months", "rmbe": "rMBE (%)", "rrmse": "rRMSE (%)"}
    if len(trials):
        yield _table(
            "adaptations",
            "Each technique of adapting, taken alone",
            trials,
            headings,
            folded=True,
            note="Before global, direct and diffuse are made consistent. The choice is made among "
            "the training months, so the chosen one need not be the best here.",
        )


def _held(days: pd.DataFrame, folded: bool) -> TableBlock:
    known = days[days["value"].notna()].groupby(["product", "long_term", "channel"], sort=False)
    rows = known.day.agg(first="min", last="max", days="size").reset_index()
    rows[["first", "last"]] = rows[["first", "last"]].mask(rows.long_term)
    rows["dates"] = rows.long_term.map({False: "real", True: "none: a typical or mean year"})
    headings = {"dates": "Dates", "first": "From", "last": "To", "days": "Valid days"}
    return _table("product-series", "What the products hold", rows, headings, folded=folded)
