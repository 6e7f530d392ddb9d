"""Blocks to files: size limits, users' text and fonts."""

import shutil
import subprocess
import warnings

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from heliocheck.report.blocks import Figure, Section, TableBlock
from heliocheck.report.figures import fonts, layout
from heliocheck.report.pages import write_page
from heliocheck.report.phrases import listed_runs, runs_of
from heliocheck.report.render import Attribution, render
from report_tools import loaded_bytes, table_of, text_of, texts_in_figure


def page_of(folder, *blocks, source=None):
    sections = render([Section("s", "S", blocks)], folder, source)
    values = {"heading": "H", "title": "T", "home": None}
    write_page(folder / "index.html", "standalone.html", sections=sections, **values)
    return folder


def test_what_does_not_fit_on_the_page_is_in_the_files_and_said_to_be(tmp_path):
    def dense(figure):
        layout.panels(figure)[0].plot(np.arange(9000), ".")

    figures = [Figure(f"f{number}", "Dense", dense) for number in range(4)]
    large = TableBlock("large", "Large", {"Text": ["長い文" * 20] * 20_000})
    page_of(tmp_path, *figures, large, TableBlock("small", "Small", {"Text": ["first", "last"]}))
    assert sum(path.stat().st_size for path in tmp_path.glob("figures/*.svg")) > 3e6
    assert loaded_bytes(tmp_path) < 3e6
    said = text_of(tmp_path)
    assert "too heavy" in said and "the CSV file has all 20000" in said and "first last" in said
    assert len(table_of(tmp_path, "large")) == 20_000


def test_cells_keep_their_kind_in_every_file(tmp_path):
    frame = pd.DataFrame(
        {
            "=Text": ["=1+1", "<i>北見</i>", None],
            "Count": pd.array([1, None, -3], "Int64"),
            "Size": [-0.001, np.nan, np.inf],
            "Day": pd.to_datetime(["2020-02-29", None, "1957-07-01"]),
        }
    )
    alike = [TableBlock("a very long name that is cut " * 2 + end, "T", frame) for end in "ab"]
    page_of(tmp_path, TableBlock("t", "T", frame), *alike, source=Attribution("", ["Name"]))
    assert "=1+1 1 0.00 2020-02-29 <i>北見</i> – – -3 – 1957-07-01" in text_of(tmp_path)
    assert (tmp_path / "tables/t.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "'=Text,Count,Size,Day",
        "'=1+1,1,-0.001,2020-02-29",
        "<i>北見</i>,,,",
        ",-3,,1957-07-01",
    ]
    book = CalamineWorkbook.from_path(tmp_path / "tables.xlsx")
    assert len(book.sheet_names) == 4
    assert book.get_sheet_by_name("1 t").to_python()[1] == ["=1+1", 1, -0.001, "2020-02-29"]


def titled(folder, title):
    figure = Figure("f", "F", lambda figure: layout.panels(figure)[0].set_title(title), (3, 1.5))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        page_of(folder, figure)
    assert title in texts_in_figure(folder, "f")
    return (folder / "figures/f.png").read_bytes()


def test_japanese_is_drawn_where_a_font_has_it(tmp_path):
    if not shutil.which("fc-list") or not subprocess.check_output(["fc-list", ":lang=ja"]):
        pytest.skip("no Japanese font is installed (Debian: apt-get install fonts-noto-cjk)")
    # As boxes, the two would be the same picture.
    assert titled(tmp_path / "a", "北見") != titled(tmp_path / "b", "札幌")


def test_japanese_without_a_font_stays_text_and_is_quiet(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(fonts, "_families_with", lambda characters: [])
    assert titled(tmp_path / "a", "北見") == titled(tmp_path / "b", "札幌")
    assert capfd.readouterr().err == ""


def test_of_many_runs_the_longest_are_named():
    runs = runs_of(1980 * 12 + month for month in (0, 2, 3, 4, 6, 8, 11, 12))
    assert listed_runs(runs, 3) == "Mar–May 1980, Dec 1980–Jan 1981 and 3 other months"
    assert listed_runs(runs_of([0, 1, 5])) == "Jan–Feb and Jun"  # long-term means have no year
