import bz2
import datetime as dt
import gzip
import io
import lzma
import zipfile

import duckdb
import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from heliocheck.errors import HeliocheckError
from heliocheck.readers.files import document, limits
from heliocheck.unit_names import standard_unit_name
from reading_tools import GHI, days, read, read_all, starts, values

DAILY = {"time": {"column": "date"}, "channels": GHI}
CLEAN = "date,x,g\n2020-07-13,1,12.5\n2020-07-14,2,\n2020-07-15,3,1234.25\n"


def assert_clean(reading):
    assert starts(reading) == ["2020-07-12 23:00", "2020-07-13 23:00", "2020-07-14 23:00"]
    assert values(reading) == [12.5, None, 1234.25]


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 1, row)
    return buffer.getvalue()


SAVED_AS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last line feed": CLEAN[:-1],
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "blanks": "date   x  g\n 2020-07-13  1  12.5\n 2020-07-14  2  NA\n 2020-07-15\t3  1234.25 \n",
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
    "quoted thousands": CLEAN.replace("1234.25", '"1,234.25"'),
    "quotes": 'date,"x, or ""y""",g\n"2020-07-13","a,b","12.5"\n'
    '2020-07-14,5" snow,\n2020-07-15,,1234.25\n',
    "line breaks in cells": CLEAN.replace(",x,", ',"x\n(m)",').replace(",1,", ',"a\nb",'),
    "title and units": "Roof, 2020\n\nMade on,2021-01-05\n" + CLEAN.replace("g\n", "g\n,m,W/m2\n"),
    "comments": "# Baba, 1982, Table 1\n# 1,2,3\n"
    + CLEAN.replace("\n2020-07-15", "\n# 2,3\n2020-07-15"),
    "a table above the table": "from,to\n2020-01-01,2020-12-31\n\n" + CLEAN,
    "commented header": "# " + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "case and spaces": CLEAN.replace("date,x,g", " Date ,X, G (W/m²) "),
    "nul padding": CLEAN.replace("\n2020-07-15", "\n\0\0\0\0002020-07-15") + "\0" * 500,
    "ragged": CLEAN.replace(",2,", ",2").replace("12.5", "12.5,,cleaned"),
    "exponents and units": CLEAN.replace("12.5", "1.25E+001").replace(".25\n", ".25 W/m²\n"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(data=CLEAN, readme="About these data\n"),
    "workbook": workbook(
        about=[["Notes"]],
        data=[
            ["Roof"],
            [],
            ["date", "g"],
            [dt.date(2020, 7, 13), 12.5],
            [44026, None],
            ["15.07.2020", "1234,25"],
        ],
    ),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_as_people_save_it_gives_the_clean_result(tmp_path, way):
    reading = read(tmp_path, SAVED_AS[way], **DAILY)
    assert_clean(reading)
    assert reading.rejections == []


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("全天日射量", "cp932"),
        ("합계 일사량", "cp949"),
        ("Höhe W/m²", "cp1252"),
        ("ghi’s", "cp1252"),
    ],
)
def test_code_pages_are_told_apart(tmp_path, name, encoding):
    text = CLEAN.replace(",g\n", f",{name}\n").encode(encoding)
    assert_clean(
        read(
            tmp_path,
            text,
            time={"column": "date"},
            channels={"ghi": {"column": name, "unit": "W/m2"}},
        )
    )


def test_parquet(tmp_path):
    path = tmp_path / "a[1].parquet"
    duckdb.sql(
        "SELECT TIMESTAMPTZ '2020-07-13 12:00+02' + INTERVAL (n) HOUR AS t, "
        "n / 4 AS g FROM range(3) r(n)"
    ).write_parquet(str(path))
    [reading] = read_all(
        tmp_path, {path.name: None}, time={"column": "t", "label": "start"}, channels=GHI
    )
    assert (starts(reading)[0], values(reading)) == ("2020-07-13 10:00", [0, 0.25, 0.5])


def test_a_row_a_year_and_a_column_a_month(tmp_path):
    months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
    rows = [
        ["Year", *months, "Total"],
        [1979, *range(1, 13), 78],
        [1980, 13, "-", "x"],
        ["Mean", *range(13)],
    ]
    text = "Sunshine\n" + "".join(";".join(map(str, row)) + "\n" for row in rows)
    reading = read(
        tmp_path,
        text,
        utc_offset=0,
        time={"column": "year"},
        channels={"sunshine": {"column": "Jan", "unit": "h"}},
    )
    assert values(reading, "sunshine") == [*range(1, 14), *[None] * 11]
    assert (starts(reading)[13], days(reading)[13], reading.line[13]) == ("1980-02-01 00:00", 29, 4)
    assert [(lost.line, lost.channel) for lost in reading.rejections] == [
        (4, "sunshine"),
        (5, None),
    ]


def test_every_line_is_stored_or_rejected(tmp_path):
    lines = [
        "date,g,x",
        "2020-07-13,oops,1",
        "",
        "2020-07-14,12,5,1",
        "2020-07-15,-99999,1",
        "2020-07-16,-999.0,1",
        "Total,5,1",
    ]
    reading = read(tmp_path, "\n".join(lines), missing=["-999"], **DAILY)
    assert (reading.line.tolist(), values(reading)) == ([2, 5, 6], [None, -99999, None])
    assert [(lost.line, lost.channel, lost.text) for lost in reading.rejections] == [
        (2, "ghi", "oops"),
        (4, None, "2020-07-14,12,5,1"),
        (7, None, "Total,5,1"),
    ]


def test_numbers_and_lines_hold_across_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "BLOCK_BYTES", 1000)
    random = np.random.default_rng(3)
    numbers = random.normal(size=900) * 10.0 ** random.integers(-8, 9, 900)
    cells = [repr(round(float(number), int(random.integers(0, 18)))) for number in numbers]
    rows = [
        f"{day:%Y-%m-%d},é,{cell}"
        for day, cell in zip(pd.date_range("2000", periods=900), cells, strict=True)
    ]
    reading = read(tmp_path, "\r\n".join(["date,x,g", *rows[:700], "bad", *rows[700:]]), **DAILY)
    assert values(reading) == pytest.approx([float(cell) for cell in cells], rel=3e-16)
    assert (reading.line[-1], [lost.line for lost in reading.rejections]) == (902, [702])


def test_a_comma_that_may_group_thousands_is_not_guessed_at(tmp_path):
    text = "date;g\n2020-07-13;987\n2020-07-14;1,234\n"
    with pytest.raises(HeliocheckError, match=r"line 3.*decimal"):
        read(tmp_path, text, **DAILY)
    assert values(read(tmp_path, text, decimal=".", **DAILY)) == [987, 1234]
    assert values(read(tmp_path, text + "2020-07-15;0,5\n", **DAILY)) == [987, 1.234, 0.5]


def test_sunshine_in_hours_and_minutes(tmp_path):
    channels = {"sunshine": {"column": "s", "unit": "h"}}
    reading = read(
        tmp_path, "date,s\n2020-07-13,7:30\n", time={"column": "date"}, channels=channels
    )
    assert values(reading, "sunshine") == [7.5]


def test_units_come_from_the_header_and_ratios_need_none(tmp_path):
    channels = {"ghi": {"column": "H"}, "sunshine_fraction": {"column": "f"}}
    reading = read(
        tmp_path, "month,H (ly/day),f\n1,150,0.6\n", time={"column": "month"}, channels=channels
    )
    assert [column.unit for column in reading.columns.values()] == ["cal/cm2/day", "1"]


@pytest.mark.parametrize(
    ("spelling", "unit"),
    [
        *(
            (text, "W/m2")
            for text in ("W m-2", "W/m**2", "Watts/meter^2", "W·m⁻²", "W/sq m", "Wh/m2/h")
        ),
        *(
            (text, "MJ/m2/day")
            for text in ("MJ m-2 d-1", "MJ/(m² day)", "MJ/m2 per day", "mj/m2/d")
        ),
        *[
            ("MJ/㎡", "MJ/m2"),
            ("kWhr/m^2", "kWh/m2"),
            ("0.01 MJ/m2", "0.01MJ/m2"),
            ("mJ/m2", None),
            ("W", None),
        ],
    ],
)
def test_spellings_of_units(spelling, unit):
    assert standard_unit_name("ghi", spelling) == unit


def test_a_column_may_be_absent_from_some_files_but_not_from_all(tmp_path):
    channels = GHI | {"dni": {"column": "direct", "unit": "W/m2"}}
    files = {"a": CLEAN, "b": "date,direct,g\n2020-07-16,1,2\n"}
    first, second = read_all(tmp_path, files, time={"column": "date"}, channels=channels)
    assert (list(first.columns), list(second.columns)) == (["ghi"], ["ghi", "dni"])
    assert "direct" in first.notes[0]
    with pytest.raises(HeliocheckError, match="no column 'direct'"):
        read(tmp_path, CLEAN, time={"column": "date"}, channels=channels)


def test_stations_in_one_table_are_not_mixed(tmp_path):
    text = "station,date,g\nA,2020-07-13,1\nB,2020-07-13,2\n"
    with pytest.raises(HeliocheckError, match=r"several stations.*A, B"):
        read(tmp_path, text, **DAILY)
    assert values(read(tmp_path, text, station="b", **DAILY)) == [2]


def test_each_member_is_a_reading_and_one_can_be_chosen(tmp_path):
    files = {"all.zip": zipped(b=CLEAN, a=CLEAN)}
    assert [reading.member for reading in read_all(tmp_path, files, **DAILY)] == ["a", "b"]
    assert [reading.member for reading in read_all(tmp_path, files, sheet="B", **DAILY)] == ["b"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (CLEAN.replace(",g\n", ",gg\n"), "line 1: there is no column 'g'. Did you mean 'gg'"),
        (CLEAN.replace(",x,", ",g,"), "2 columns are called 'g'.*'#2' or '#3'"),
        (CLEAN + "date,g,x\n2020-07-16,1,2\n", "line 5: a second header"),
        ("date,g\n2020-07-13,1,5\n2020-07-14,2,5\n", "line 2: no row can be read"),
        (gzip.compress(CLEAN.encode())[:-12], "damaged or cut short"),
        (zipped(data=CLEAN)[:-30], "damaged or cut short"),
        (b"%PDF-1.7", "is a PDF"),
        ("date,g\n" + "1" * 2_000_000, "line is longer than the limit"),
        ("date,g" + ",x" * limits.MAX_COLUMNS + "\n2020-07-13,1\n", "limit of 20,000 columns"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_a_clear_error(tmp_path, content, message):
    with pytest.raises(HeliocheckError, match=rf"data\.csv.*{message}"):
        read(tmp_path, content, **DAILY)


@pytest.mark.parametrize(
    ("limit", "size", "content"),
    [
        ("MAX_FILE_BYTES", 50, CLEAN),
        ("MAX_FILE_BYTES", 500, gzip.compress(CLEAN.encode() * 100)),
        ("MAX_FILE_BYTES", 500, zipped(data=CLEAN * 100)),
        ("MAX_MEMBERS", 1, zipped(a=CLEAN, b=CLEAN)),
        ("MAX_SHEET_CELLS", 5, SAVED_AS["workbook"]),
        ("MAX_ROWS", 2, CLEAN),
        ("MAX_REJECTIONS", 2, CLEAN + "bad\n" * 3),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_limits_are_enforced(tmp_path, monkeypatch, limit, size, content):
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(HeliocheckError, match=f"(limit of|more than) {size} "):
        read(tmp_path, content, **DAILY)


def test_a_stray_cell_in_a_sheets_far_corner_is_refused_before_it_is_laid_out(tmp_path):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "date")
        sheet.write("XFD1048576", 1)
    with pytest.raises(HeliocheckError, match="stray cells"):
        read(tmp_path, buffer.getvalue(), **DAILY)


def test_names_may_be_numbers_and_a_damaged_first_row_is_no_header(tmp_path):
    text = "date,30,60\n13 Julai,1,2\n2020-07-14,3,4\n2020-07-15,5,6\n"
    channels = {"ghi": {"column": "60", "unit": "W/m2"}}
    reading = read(tmp_path, text, time={"column": "date"}, channels=channels)
    assert (values(reading), [lost.line for lost in reading.rejections]) == ([4, 6], [2])
