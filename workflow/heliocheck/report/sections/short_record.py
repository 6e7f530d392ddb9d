"""What single hours and days show, where a record has no month that can be scored."""

from collections.abc import Iterator

from heliocheck import wording
from heliocheck.channels import in_channel_order
from heliocheck.report.blocks import Block, Notice, Span, TableBlock
from heliocheck.report.phrases import channel_name
from heliocheck.report.results import StationResults

_FEWEST_VALUES = 24
_UNITS = {"hourly": "hour", "daily": "day"}


def blocks(results: StationResults) -> Iterator[Block]:
    rows = results.table("metrics_by_scale")
    rows = rows[~rows.circular & rows.rrmse.notna() & (rows.n >= _FEWEST_VALUES)]
    if rows.empty:
        return
    yield Notice(
        [
            Span("Nothing could be validated by the month: "),
            "no month has enough good days. Single hours and days are scored below. They may not "
            "be typical of the site, and errors by the hour are far larger than by the month.",
        ]
    )
    order = in_channel_order(rows.channel.unique())
    groups = rows.groupby(["channel", "scale"])
    best = rows.loc[groups.rrmse.idxmin()].assign(methods=groups.size().to_numpy())
    best = best.sort_values("channel", key=lambda names: names.map(order.index), kind="stable")
    columns = {
        "Channel": best.channel.map(channel_name),
        "Scored on": list(map(wording.count, best.n, best.scale.map(_UNITS))),
        "Methods": best.methods,
        "Smallest error": best.method,
        "rRMSE (%)": best.rrmse,
        "rMBE (%)": best.rmbe,
    }
    yield TableBlock(
        "single-values",
        "The closest method by the hour and by the day",
        columns,
        {"rRMSE (%)": 1, "rMBE (%)": 1},
        note="This is no ranking: each method is scored on all the values that it has.",
    )
