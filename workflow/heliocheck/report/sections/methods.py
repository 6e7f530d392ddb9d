"""Which methods ran, what the others lacked, and where each step comes from."""

from collections.abc import Iterator

import pandas as pd

from heliocheck import wording
from heliocheck.channels import describe
from heliocheck.methods.catalogue import Entry, catalogue
from heliocheck.recommending.tables import ADJUSTED
from heliocheck.report.blocks import Block, Heading, Paragraph, Section, TableBlock
from heliocheck.report.comparison import cloudless_methods
from heliocheck.report.phrases import inputs_in_words, step_anchor
from heliocheck.report.results import StationResults
from heliocheck.report.sections import stated_ranges
from heliocheck.settings.source import ADAPTED
from heliocheck.wording import sentence_case

_KINDS = {
    "published": "published",
    "fitted": "fitted",
    "bound": "a cloudless sky, not an estimate",
}


def section(results: StationResults) -> Section:
    methods = results.table("methods").fillna({"channel": "", "note": ""})
    ran = methods[methods.ran]
    text = (
        f"{ran.method.nunique()} of {wording.count(methods.method.nunique(), 'method')} could run. "
        "A method is a chain of up to three steps joined by +: sunshine to global, the split into "
        "direct and diffuse, and the tilt. A step that is left out uses measurements."
    )
    if bounds := [name for name in results.shared(cloudless_methods) if name in set(ran.method)]:
        text += (
            f" {wording.listed(bounds)} gives a cloudless sky: it is never ranked, and "
            "validates nothing."
        )
    blocks: list[Block] = [
        Paragraph(text),
        _steps(results, set(ran.method)),
        _ran(ran),
        *_not_run(methods[~methods.ran]),
    ]
    if ranges := stated_ranges.section(results):
        blocks += [Heading(ranges.title), *ranges.blocks]
    return Section("methods", "Methods", blocks)


def _by_channels(rows: pd.DataFrame, keys: list[str]) -> dict[tuple[str, ...], str]:
    """For each value of `keys`, its channels in words."""
    found: dict[tuple[str, ...], list[str]] = {}
    for channel, *key in rows[["channel", *keys]].itertuples(index=False):
        found.setdefault(tuple(key), []).append(describe(channel) if channel else "a plane")
    return {key: wording.listed(channels) for key, channels in found.items()}


def _not_run(rows: pd.DataFrame) -> Iterator[TableBlock]:
    by_reason: dict[tuple[str, str], list[str]] = {}
    for (method, note), channels in _by_channels(rows, ["method", "note"]).items():
        by_reason.setdefault((note, channels), []).append(method)
    if by_reason:
        frame = {
            "Why": [sentence_case(note) for note, _ in by_reason],
            "For": [channels for _, channels in by_reason],
            "Methods": [", ".join(names) for names in by_reason.values()],
        }
        yield TableBlock(
            "methods-not-run", "Methods that could not run, and what they lacked", frame
        )


def _ran(rows: pd.DataFrame) -> TableBlock:
    found = _by_channels(rows, ["method", "kind", "input_group", "note"])
    frame = {
        "Method": [method for method, *_ in found],
        "Estimates": list(found.values()),
        "From": [inputs_in_words(group) for _, _, group, _ in found],
        "Kind": [_KINDS[kind] for _, kind, *_ in found],
        "Assumption or remark": [note for *_, note in found],
    }
    return TableBlock("methods", "Methods that ran, and their assumptions", frame, folded=True)


def _steps(results: StationResults, ran: set[str]) -> TableBlock:
    """The steps of the methods that ran."""
    used = {step for method in ran for step in method.removesuffix(ADJUSTED).split("+")}
    entries = [entry for entry in catalogue(results.config.methods) if entry.name in used]
    for name in dict.fromkeys(one.product for one in results.station.sources if one.product):
        entries += [
            Entry(name, "", "", "", "A satellite or reanalysis series, as it came"),
            Entry(name + ADAPTED, "", "", "", f"{name}, fitted to this station's measurements"),
        ]
    frame = {
        "Step": [entry.name for entry in entries],
        "What it does": [entry.summary for entry in entries],
        "Source": [entry.source for entry in entries],
        "Coefficients": [entry.coefficients for entry in entries],
    }
    return TableBlock(
        "steps",
        "The steps, with their sources and coefficients",
        frame,
        row_ids=[step_anchor(entry.name) for entry in entries],
    )
