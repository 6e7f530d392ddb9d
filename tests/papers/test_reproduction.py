"""Every printed table, held to tolerances that are stated here and not taken from the code."""

import re

import pandas as pd
import pytest

from heliocheck.report.reproduction_page import write_reproduction_page
from heliocheck.reproduction.compare import comparisons, printed_tables, write_comparisons
from heliocheck.reproduction.comparison import PrintedQuantity, PrintedTable, printed
from heliocheck.settings.config import Config

KLEIN, SEKIHARA = "Klein (1976), Table ", "Sekihara (1965), Table "
BABA = "Baba and Kanayama (1986), Table 1"
TOLERANCES = [  # source, quantities, cells, tolerance
    (KLEIN + "3", r"\d", 47, 0.006),
    (KLEIN + "4", "R by", 24, 0.01),
    (KLEIN + "5", "R by", 23, 0.01),
    (KLEIN + "6", "H0", 12, 3),
    (KLEIN + "6", "Clearness|Diffuse", 23, 0.002),
    (KLEIN + "6", "Rb ", 24, 0.013),
    (KLEIN + "6", "R ", 24, 0.006),
    (KLEIN + "6", "H_T", 24, 55),
    (SEKIHARA + "1", "Calculated", 17, 5),
    (SEKIHARA + "2", "Q$", 12, 5),
    (SEKIHARA + "2", "D_H|Direct", 24, 2),
    (SEKIHARA + "4", "Tilt", 48, 2),
    (SEKIHARA + "4, last columns", "Ratio$", 4, 0.003),
    (BABA, "F_D", 16, 0.02),
    (BABA, "F_S|F_ρ", 8, 0.01),
    (BABA, "K", 4, 0.04),
]


@pytest.fixture(scope="module")
def cells():
    return comparisons()


def chosen(cells, source, quantities):
    return cells[(cells.source == source) & cells.quantity.str.match(quantities)]


@pytest.mark.parametrize(("source", "quantities", "count", "tolerance"), TOLERANCES)
def test_a_table_is_reproduced(cells, source, quantities, count, tolerance):
    sound = chosen(cells, source, quantities).query("verdict != 'misprint'")
    assert len(sound) == count
    assert sound.computed.tolist() == pytest.approx(sound.printed.tolist(), abs=tolerance)


def test_kleins_legible_extraterrestrial_values(cells):
    table = chosen(cells, KLEIN + "2", "")
    assert len(table) == 60
    assert table.computed.tolist() == pytest.approx(table.printed.tolist(), rel=0.01)


def test_only_the_known_misprints_disagree(cells):
    wrong = cells[cells.verdict.isin(["misprint", "differs"])]
    assert set(wrong.verdict) == {"misprint"}
    assert wrong.printed.tolist() == [0.87, 1.55, 0.473, 337]
    assert wrong.computed.tolist() == pytest.approx([0.815, 1.526, 5632 / 11785, 439], rel=0.001)


def test_a_wrong_value_would_be_shown_as_one():
    quantity = PrintedQuantity("x", printed("1 2 - 4"), [1, 2.2, 3, float("nan")], 0.1)
    rows = PrintedTable("Paper", "Table", "", "", [quantity], "abcd").rows()
    assert [row[-2] for row in rows] == ["agrees", "differs", "differs"]


def test_sekiharas_best_slope_and_his_high_q0(cells):
    with_fs, geometric = (
        chosen(cells, SEKIHARA + "4, last columns", name).set_index("label").computed
        for name in ("Ratio$", "Ratio against")
    )
    assert with_fs.idxmax() == "Tilt 25°"
    assert geometric["Tilt 25°"] == pytest.approx(geometric["Tilt 35°"], abs=0.001)
    q0 = chosen(cells, SEKIHARA + "2", "Q0")
    assert (q0.printed / q0.computed).max() == pytest.approx(1.043, abs=0.005)


def test_changchun(cells):
    example = cells[cells.source.str.startswith("Handbook")].set_index("label").computed
    assert example["RB"] == pytest.approx(2.741, abs=0.002)
    assert example["Diffuse fraction F_Dm"] == pytest.approx(0.414, abs=0.003)
    assert example["B0d (Wh/m²)"] == pytest.approx(3586, rel=0.004)
    as_printed, computed = re.findall(r"\b3\d{3}\b", printed_tables()[-1].remarks)[:2]
    assert as_printed == "3689"
    assert int(computed) == pytest.approx(3689, rel=0.004)


def test_the_page_shows_every_value_and_marks_the_misprints(cells, tmp_path):
    write_comparisons(tmp_path / "compared.duckdb")
    write_reproduction_page(tmp_path / "compared.duckdb", Config(), tmp_path / "page")
    html = (tmp_path / "page" / "index.html").read_text(encoding="utf-8")
    assert html.count("(misprint: ") == 4
    assert "What cannot be reproduced" in html
    files = [pd.read_csv(path) for path in (tmp_path / "page" / "tables").glob("*.csv")]
    for column in ("printed", "computed", "difference"):
        assert sum(file.filter(like=f": {column}").count().sum() for file in files) == len(cells)
