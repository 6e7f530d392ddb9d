"""The page that sets the papers' printed tables beside their recomputation."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from heliocheck import atomic
from heliocheck.report.blocks import Block, Heading, Paragraph, Section, TableBlock
from heliocheck.report.pages import write_page
from heliocheck.report.render import render
from heliocheck.reproduction import errata
from heliocheck.reproduction.compare import printed_tables
from heliocheck.reproduction.comparison import PrintedQuantity, PrintedTable
from heliocheck.reproduction.tables import REPRODUCTION
from heliocheck.settings.config import Config
from heliocheck.store import database

_QUANTITIES_ACROSS = 3
_VERDICTS = ("agrees", "misprint", "differs", "for comparison")


def write_reproduction_page(compared: Path, config: Config, folder: Path) -> None:
    cells = database.read_tables(compared, [REPRODUCTION.name])[REPRODUCTION.name]
    sections = [_summary(cells)]
    for paper, tables in itertools.groupby(printed_tables(), lambda table: table.paper):
        blocks = [block for table in tables for block in _blocks(table, cells)]
        sections.append(Section(_slug(paper), paper, blocks))
    with atomic.replacing(folder) as draft:
        write_page(
            draft / "index.html",
            "standalone.html",
            sections=render(sections, draft),
            heading="The papers' tables, reproduced",
            title=config.report.title,
            home="../index.html",
        )


def _slug(text: str) -> str:
    return "-".join("".join(sign if sign.isalnum() else " " for sign in text.lower()).split())


def _summary(cells: pd.DataFrame) -> Section:
    counts = pd.crosstab(cells.source, cells.verdict)
    counts = counts.reindex(cells.source.unique(), columns=list(_VERDICTS), fill_value=0)
    wrong = cells[cells.verdict.isin(["misprint", "differs"])]
    wrong = wrong[["source", "quantity", "label", "printed", "computed", "note"]]
    blocks: list[Block] = [
        Paragraph(
            "Each value is computed by the code that runs on stations, with the paper's own "
            "declination and solar constant, and in the paper's units. A difference is computed "
            "minus printed. A value agrees when that is within the stated tolerance. Values "
            "'for comparison' are measurements or other authors' results, and need not agree."
        ),
        TableBlock(
            "summary", "Printed values", counts.reset_index().rename(columns=str.capitalize)
        ),
        TableBlock(
            "misprinted-values",
            "Printed values that do not agree",
            wrong.rename(columns=str.capitalize),
            {"Printed": 3, "Computed": 3},
        ),
        Heading("Misprints in equations and text"),
        TableBlock(
            "misprinted-text",
            "What is printed, and what is used instead",
            pd.DataFrame(errata.MISPRINTS, columns=["Where", "Misprint and remedy"]),
        ),
        Heading("What cannot be reproduced"),
        *map(Paragraph, errata.BEYOND_REACH),
    ]
    return Section("summary", "Summary", blocks)


def _blocks(table: PrintedTable, cells: pd.DataFrame) -> Iterator[Block]:
    yield Heading(f"{table.name}: {table.title}")
    yield Paragraph(table.remarks)
    own = cells[cells.source == table.source]
    # Values that must agree are never set in one table with values that need not.
    groups = []
    for _, alike in itertools.groupby(table.quantities, lambda each: each.tolerance is None):
        run = list(alike)
        across = 2 if len(run) == 4 else _QUANTITIES_ACROSS
        groups += [run[first : first + across] for first in range(0, len(run), across)]
    for number, group in enumerate(groups, 1):
        yield _side_by_side(f"{_slug(table.source)}-{number}", table, group, own)


def _side_by_side(
    name: str, table: PrintedTable, quantities: list[PrintedQuantity], cells: pd.DataFrame
) -> TableBlock:
    frame = pd.DataFrame({"Row": table.labels}, index=table.labels)
    marks = pd.Series("", index=table.labels)
    decimals, captions = {}, []
    for quantity in quantities:
        own = cells[cells.quantity == quantity.name].set_index("label")
        for column in ("printed", "computed", "difference"):
            heading = f"{quantity.name}: {column}"
            frame[heading], decimals[heading] = own[column], quantity.decimals
        for label, verdict in own.verdict[own.verdict.isin(["misprint", "differs"])].items():
            marks[label] += f" ({verdict}: {quantity.name})"
        tolerance = _tolerance(own)
        if tolerance is None:
            heading = f"{quantity.name}: tolerance"
            frame[heading], decimals[heading] = own.tolerance, quantity.decimals
        captions.append(f"{quantity.name}: {tolerance or 'within each row’s tolerance'}")
    frame["Row"] += marks
    frame = frame.dropna(thresh=2)
    return TableBlock(name, "; ".join(captions), frame, decimals)


def _tolerance(cells: pd.DataFrame) -> str | None:
    """In words; None where each row has its own."""
    if cells.tolerance.isna().all():
        return "for comparison"
    percent = (100 * cells.tolerance / cells.computed).round(6)
    for tolerances, unit in ((cells.tolerance, ""), (percent, " %")):
        if tolerances.nunique() == 1:
            return f"within {tolerances.iloc[0]:.3g}{unit}"
    return None
