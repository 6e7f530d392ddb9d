"""Findings, the logbook, months left out, and the checks' and the gate's verdicts."""

from collections.abc import Iterator

import pandas as pd

from heliocheck import wording
from heliocheck.quality.checks import CHECKS
from heliocheck.records.record import SCORED
from heliocheck.report.blocks import Block, Heading, Paragraph, Section, TableBlock
from heliocheck.report.comparison import month_numbers
from heliocheck.report.results import StationResults
from heliocheck.report.sections import quality_changes, quality_findings


def section(results: StationResults) -> Section:
    blocks = [*quality_findings.blocks(results), *_logbook(results)]
    if len(results.table("channels")):  # or else there are only products
        blocks += [
            *quality_changes.blocks(results),
            *_months_left_out(results),
            Heading("Checks and expectations"),
            _verdict(results),
            _checks(results),
            _expectations(results),
        ]
    return Section("quality", "Data quality", blocks)


def _logbook(results: StationResults) -> Iterator[Block]:
    events = results.station.events
    if not events:
        return
    done = {
        "repair": "left out",
        "exclude": "left out",
        "swap": "exchanged",
        "scale": "multiplied by {0.factor:g}",
        "clock-shift": "stamps moved by {0.minutes:+d} minutes",
        "instrument-change": "a new era starts",
        "note": "none",
    }
    columns = {
        "From": [event.first_day for event in events],
        "To": [event.to or ("onward" if event.corrects else event.first_day) for event in events],
        "Kind": [event.kind for event in events],
        "Channels": [", ".join(event.channels) or "all" for event in events],
        "Effect": [done[event.kind].format(event) for event in events],
        "Note": [event.note for event in events],
    }
    yield Heading("Logbook")
    yield TableBlock(
        "logbook",
        "Entries under events in station.yaml",
        columns,
        note="The stored observations keep their raw values.",
    )


def _months_left_out(results: StationResults) -> Iterator[Block]:
    monthly = results.table("monthly")
    left_out = monthly[~monthly.status.isin(SCORED)]
    yield Heading("Months left out")
    if left_out.empty:
        yield Paragraph("None: every month of every channel is complete or partial.")
        return
    number = pd.Series(month_numbers(left_out), left_out.index, name="number")
    by_month = left_out.groupby([number, "status", "reason"]).channel.agg(", ".join).reset_index()
    # Years without data would otherwise fill the table.
    alike = ["status", "reason", "channel"]
    run = by_month.number - by_month.groupby(alike).cumcount()
    runs = by_month.groupby([*alike, run.rename("run")]).number.agg(["min", "max"]).reset_index()
    runs = runs.sort_values(["min", "channel"])
    columns = {
        "From": list(map(_month, runs["min"])),
        "To": list(map(_month, runs["max"])),
        "Channels": runs.channel,
        "Status": runs.status,
        "Reason": runs.reason,
    }
    caption = (
        f"{wording.count(number.nunique(), 'month')} in which a channel is kept out of "
        "metrics and fits"
    )
    yield TableBlock("months-left-out", caption, columns, folded=len(runs) > 12)


def _month(number: int) -> str:
    year, month = divmod(number, 12)
    return f"{year}-{month + 1:02}" if year else f"long-term {wording.month_name(month + 1)}"


def _verdict(results: StationResults) -> Paragraph:
    found = results.table("expectations")
    return Paragraph(
        f"Great Expectations judged the days and months: {int(found.success.sum())} of "
        f"{wording.count(len(found), 'expectation')} held throughout. One that fails stops "
        "nothing: it makes days invalid, or months partial, suspect or excluded."
    )


def _checks(results: StationResults) -> TableBlock:
    counts = results.table("checks")
    counts = counts[counts.passed + counts.failed > 0]
    checks = [{check.name: check for check in CHECKS}[name] for name in counts["check"]]
    columns = {
        "Channel": counts.channel,
        "Check": counts["check"],
        "A value passes if": [check.description for check in checks],
        "On failure": ["rejected" if check.rejects else "flagged" for check in checks],
        "Passed": counts.passed,
        "Failed": counts.failed,
        "Not tested": counts.not_tested,
    }
    note = (
        "A flagged value still counts, unless a finding leaves its day out. Checks that could "
        "test no value are not listed."
    )
    return TableBlock("checks", "Checks on each stored value", columns, folded=True, note=note)


def _expectations(results: StationResults) -> TableBlock:
    found = results.table("expectations")
    columns = {
        "Suite": found.suite,
        "Channel": found.channel,
        "Expectation": found.description,
        "Result": found.success.map({True: "passed", False: "failed"}),
        "Evaluated": found.evaluated,
        "Unexpected": found.unexpected,
        "Which become": found.effect,
    }
    caption = "Great Expectations: the suites that decide on days and months"
    return TableBlock("expectations", caption, pd.DataFrame(columns), folded=True)
