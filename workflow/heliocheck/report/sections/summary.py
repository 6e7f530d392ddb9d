"""The answer: which method to use, how far to trust it, and what needs attention."""

from collections.abc import Iterator

import numpy as np

from heliocheck import wording
from heliocheck.channels import STATE_CHANNELS, describe, plane_of
from heliocheck.records.record import SCORED
from heliocheck.report.blocks import (
    Block,
    Bullets,
    Heading,
    NextColumn,
    Notice,
    Paragraph,
    Section,
    Span,
    Text,
)
from heliocheck.report.comparison import Comparison, comparisons, featured, month_numbers
from heliocheck.report.phrases import listed_few, run_label
from heliocheck.report.results import StationResults
from heliocheck.report.sections import leaders, short_record
from heliocheck.report.sections.attention import needing_attention
from heliocheck.report.sections.recommended import MOST_PLANES_IN_FULL

_HOW_TO_READ = (
    "Error is the typical miss of a month's mean (rRMSE), and bias the mean miss. The data "
    "cannot tell tied methods apart."
)


def section(results: StationResults) -> Section:
    validated = [each for each in results.shared(featured) if each.validated]
    named = {each.channel for each in validated}
    others = [e for e in results.shared(comparisons) if not e.derived and e.channel not in named]
    best = {each.channel: leaders.leaders_of(results, each.channel) for each in validated + others}
    validated = [each for each in validated if best[each.channel]]
    blocks = list(_advice(validated, best) if validated else short_record.blocks(results))
    if validated or not blocks:
        blocks += _unvalidated(results, bool(validated))
    attention = needing_attention(results)
    blocks += [
        NextColumn(),
        Heading("What to mend"),
        Bullets(attention) if attention else Paragraph("The checks found nothing."),
        Paragraph(_usable(results), minor=True),
        NextColumn(),
        *([leaders.table(best)] if validated else []),
    ]
    title = "Which method to use, and how far to trust it"
    return Section("summary", title, blocks, label="Which method")


def _advice(
    validated: list[Comparison], best: dict[str, dict[str, leaders.Leader]]
) -> Iterator[Block]:
    planes = [each.channel for each in validated if plane_of(each.channel)]
    told = [
        (e, best[e.channel]) for e in validated if e.channel not in planes[MOST_PLANES_IN_FULL:]
    ]
    doubts = [leaders.too_few_to_tell(*own) for own in told]
    if any(doubts):
        yield Bullets([text for text in doubts if text])
    if ranked := [own for own, text in zip(told, doubts, strict=True) if not text]:
        yield leaders.advice(ranked)
    more = " The table below has the other planes." * (len(planes) > MOST_PLANES_IN_FULL)
    yield Paragraph(_HOW_TO_READ + more, minor=True)


def _unvalidated(results: StationResults, others_validated: bool) -> Iterator[Block]:
    rest = [each for each in results.shared(featured) if not each.validated]
    names = listed_few([describe(each.channel) for each in rest])
    if others_validated:
        if rest:
            yield Paragraph(f"The estimates of {names} have no sound measurement to check them.")
    elif not rest:
        yield Notice(
            [
                Span("Nothing could be validated: "),
                "no method had the inputs that it needs. ",
                Span("Methods", "#methods"),
                " says what each one lacked.",
            ]
        )
    else:
        why = (
            "no month has both sound measurements and sound inputs"
            if any(each.has_measurements for each in rest)
            else "there is no usable measurement to compare the estimates with"
        )
        answered = {*results.table("recommended").channel}
        elsewhere = " Use the values above, whose intervals come from errors at other stations."
        yield Notice([Span("Nothing could be validated: "), f"{why}." + elsewhere * bool(answered)])
        unanswered = (each for each in rest if each.channel not in answered)
        if estimates := [text for each in unanswered if (text := _estimated(each))]:
            yield Bullets(estimates)


def _estimated(comparison: Comparison) -> Text:
    """What the methods say where nothing checks them, over the months that all of them cover."""
    covering = comparison.sound.any(axis=1)
    common = comparison.sound[covering].all(axis=0)
    if not covering.any() or not common.any():
        return ""
    means, unit = comparison.estimated[covering][:, common].mean(axis=1), comparison.unit
    ends = dict.fromkeys(f"{mean:.{unit.decimals - 1}f}" for mean in (means.min(), means.max()))
    return [
        leaders.link_to(comparison),
        f" is estimated at {' to '.join(ends)} {unit.daily} by "
        f"{wording.count(len(means), 'method')}, as the mean of "
        f"{wording.count(int(common.sum()), 'month')}.",
    ]


def _usable(results: StationResults) -> str:
    monthly = results.table("monthly")
    monthly = monthly[~monthly.channel.isin(STATE_CHANNELS)]
    dated = monthly[monthly.year.notna()]
    if monthly.mean_daily.isna().all():
        products = results.table("product_days")["product"].unique()
        if len(products):
            return f"Nothing usable was measured. All values are from {wording.listed(products)}."
        return "The record has no valid day of sunshine or radiation."
    rows = dated if len(dated) else monthly
    given = rows[~rows.channel.isin(rows.channel[rows.derived].unique())]
    rows = given if len(given) else rows
    months = month_numbers(rows[rows.mean_daily.notna() | (len(dated) > 0)])
    by_count: dict[int, list[str]] = {}
    for channel, usable in rows.status.isin(SCORED).groupby(rows.channel, sort=False).sum().items():
        by_count.setdefault(usable, []).append(describe(channel))
    counts = "; ".join(
        f"{count} for {wording.listed(names)}" if len(by_count) > 1 else str(count)
        for count, names in sorted(by_count.items(), reverse=True)
    )
    total = len(np.unique(months))
    if dated.empty:
        return f"The record is {wording.count(total, 'long-term mean')}. Usable: {counts}."
    span = run_label((months.min(), months.max()))
    return f"The record covers {wording.count(total, 'month')}, {span}. Usable months: {counts}."
