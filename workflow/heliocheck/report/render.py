"""Write sections' figures and tables as files, and prepare the blocks for a template."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from heliocheck.parallel import Task, run_all
from heliocheck.report import tabular
from heliocheck.report.blocks import Block, Explorer, Figure, Section, TableBlock
from heliocheck.report.terms import first_explanations

WORKBOOK = "tables.xlsx"
MAIN_FIGURES = "figures.json"
SYNTHETIC = "Synthetic data: nothing here was measured."

# A page and all that it loads stay under 3 MB. What does not fit is a click away.
_TABLE_BYTES = 800_000
_FIGURE_BYTES = 1_800_000


@dataclass(frozen=True)
class Attribution:
    """Whose data a page shows. Figures and the workbook travel alone, so they say it too."""

    label: str = ""  # at the foot of each figure
    preface: Sequence[str] = ()  # opens the workbook; without it there is none
    synthetic: bool = False  # CSV files then say so in a last column

    @classmethod
    def of_station(cls, name: str, synthetic: bool, preface: Sequence[str] = ()) -> "Attribution":
        return cls(f"{SYNTHETIC * synthetic} {name}", preface, synthetic)


def render(
    sections: Sequence[Section], folder: Path, source: Attribution | None = None, threads: int = 1
) -> list[dict[str, object]]:
    source = source or Attribution()
    blocks = [block for section in sections for block in section.blocks]
    figures = [block for block in blocks if isinstance(block, Figure)]
    tables = [
        (block, tabular.columns_of(block)) for block in blocks if isinstance(block, TableBlock)
    ]
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    tasks: list[Task] = [partial(_write_csv_files, tables, folder / "tables", source.synthetic)]
    explorers = (block for block in blocks if isinstance(block, Explorer))
    tasks += [partial(block.write_data, folder / "explorer") for block in explorers]
    if source.preface:
        from heliocheck.report.workbook import write_workbook

        tasks.append(partial(write_workbook, folder / WORKBOOK, source.preface, tables))
    if figures:
        from heliocheck.report.figures.saving import save

        (folder / "figures").mkdir(exist_ok=True)
        tasks += [partial(save, figure, folder / "figures", source.label) for figure in figures]
    run_all(tasks, threads)
    if source.preface:
        _list_main_figures(figures, folder / MAIN_FIGURES)
    shown = _shown_figures(figures, folder / "figures") | _shown_tables(tables)
    return [
        vars(section)
        | {
            "blocks": [
                vars(block) | {"kind": _kind_of(block), "terms": terms} | shown.get(id(block), {})
                for block, terms in zip(section.blocks, first_explanations(section), strict=True)
            ]
        }
        for section in sections
    ]


def _kind_of(block: Block) -> str:
    """Its name in templates/blocks.html."""
    return type(block).__name__.removesuffix("Block").lower()


def _write_csv_files(
    tables: Sequence[tuple[TableBlock, tabular.Columns]], folder: Path, synthetic: bool
) -> None:
    for table, columns in tables:
        mark: tabular.Columns = (
            {"Data": ["synthetic"] * tabular.row_count(columns)} if synthetic else {}
        )
        tabular.write_csv(columns | mark, folder / f"{table.name}.csv")


def _list_main_figures(figures: Sequence[Figure], path: Path) -> None:
    listed = [
        {"name": figure.name, "caption": figure.caption}
        | {kind: f"figures/{figure.name}.{kind}" for kind in ("svg", "png")}
        for figure in figures
        if figure.main
    ]
    path.write_text(json.dumps(listed, indent=1) + "\n", encoding="utf-8")


def _shown_figures(figures: Sequence[Figure], folder: Path) -> dict[int, dict[str, Any]]:
    """By block. If they cannot all be loaded, the heaviest of the folded ones give way first."""
    sizes = {figure.name: (folder / f"{figure.name}.svg").stat().st_size for figure in figures}
    shown, left = {}, _FIGURE_BYTES
    for figure in sorted(figures, key=lambda figure: (bool(figure.folded), sizes[figure.name])):
        loaded = sizes[figure.name] <= left
        left -= loaded * sizes[figure.name]
        shown[id(figure)] = {"loaded": loaded}
    return shown


def _shown_tables(
    tables: Sequence[tuple[TableBlock, tabular.Columns]],
) -> dict[int, dict[str, Any]]:
    """By block. Small tables are whole, and the large ones share the room that is left."""
    on_page = [
        (table, {heading: columns[heading] for heading in table.on_page or columns}, len(columns))
        for table, columns in tables
    ]
    on_page.sort(key=lambda each: len(each[1]) * tabular.row_count(each[1]))
    shown, left = {}, _TABLE_BYTES
    for done, (table, columns, width) in enumerate(on_page):
        rows = tabular.html_rows(table, columns, left // (len(on_page) - done))
        left -= len("".join(rows).encode(errors="replace"))
        shown[id(table)] = {
            "headings": [
                (table.labels.get(name, name), tabular.is_numeric(own))
                for name, own in columns.items()
            ],
            "rows": rows,
            "row_count": tabular.row_count(columns),
            "more_columns": width - len(columns),
        }
    return shown
