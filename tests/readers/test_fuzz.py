"""Damaged files end in a result or a clear error. FUZZ_ROUNDS sets how many of each are tried."""

import gzip
import io
import os
import random
import time
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import format_samples
from heliocheck.adding.add import add_station
from heliocheck.adding.request import Request
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from reading_tools import read_all

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "25"))
GHI, SUNSHINE = {"column": "ghi", "unit": "W/m2"}, {"column": "#2", "unit": "h"}
SPLINTERS = [
    *(bytes([code]) for code in b'\0\n\r\t ",;#-:./9\xff\x81'),
    *b"1e999 -1e99 nan 24:00 +99:99 0000-00-00 9999-12-31 99999999999999999999 *C0100".split(),
    b"\n\n",
    b"," * 70,
    b"x" * 200,
]


def _seeds():
    stamps = pd.date_range("2021-03-27", periods=72, freq="h")
    ghi = np.maximum(-700 * np.cos(stamps.hour / 12 * np.pi), 0).round(1)
    frame = pd.DataFrame({"time": stamps, "ghi": ghi, "direct": ghi})
    sheet, archive = io.BytesIO(), io.BytesIO()
    frame[:9].to_excel(sheet, index=False, engine="xlsxwriter")
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr(zipfile.ZipInfo("a.csv"), frame[:9].to_csv(index=False))
    texts = {name: text for name, text in vars(format_samples).items() if name.isupper()}
    texts["hours"] = frame.to_csv(index=False)
    texts["german"] = frame.to_csv(index=False, sep=";", decimal=",", date_format="%d.%m.%y %H:%M")
    texts["blanks"] = "year month day ghi\n2020 6 1 20.5\n2020 6 2 28\n2020 6 3 11\n"
    texts["years"] = "Sunshine (h)\nyear,J,F,M,A,M,J,J,A,S,O,N,D\n" + f"1980{',150' * 12}\n" * 2
    return {name: text.encode() for name, text in texts.items()} | {
        "utf-16": texts["hours"].encode("utf-16"),
        "gzip": gzip.compress(texts["hours"].encode(), mtime=0),
        "zip": archive.getvalue(),
        "xlsx": sheet.getvalue(),
    }


SEEDS = _seeds()


def damaged(content, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        at = chance.randrange(len(content) + 1)
        lines = content.split(b"\n")
        line = chance.randrange(len(lines))
        content = chance.choice(
            [
                content[:at],
                content[:at] + chance.choice(SPLINTERS) + content[at:],
                content[:at] + chance.choice(SPLINTERS) + content[at + 1 :],
                content[:at] + content[at + chance.randrange(1, 40) :],
                content[:at] + str(chance.randrange(10)).encode() + content[at + 1 :],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], chance.choice(lines), *lines[line:]]),
            ]
        )
    return content


def assert_sound(reading):
    assert (reading.end > reading.start).all()
    assert (reading.end - reading.start <= np.timedelta64(32, "D")).all()
    for column in reading.columns.values():
        assert len(column.values) == len(reading.line) == len(reading.start)
        assert not np.isinf(column.values).any()


def settings_for(seed):
    """The keys of a source, and the options of `add`, with which the undamaged file is read."""
    if seed.startswith("JMA"):
        chosen = {"station": "北見"} if seed == "JMA_SIGNS" else {}
        return chosen, {"longitude": 143.9, **chosen}
    if seed.startswith("KMA"):
        return {}, {"utc_offset": 1}
    if seed == "KNMI_EXPORT":
        return {"station": "998"}, {"station": "998"}
    if seed == "TOA5":
        options = {"columns": {"ghi": "SlrW_Avg"}, "zone": "+01:00"}
        return {"channels": {"ghi": {"column": "SlrW_Avg"}}}, options
    if seed.isupper():
        return {}, {}
    if seed == "years":
        return {"time": {"column": "year"}, "channels": {"sunshine": SUNSHINE}}, {}
    if seed == "blanks":
        return {"time": {"column": ["year", "month", "day"]}, "channels": {"ghi": GHI}}, {}
    clock = {"zone": "Europe/Vienna", "label": "end"}
    source = {"time": {"column": "time", **clock}, "channels": {"ghi": GHI}}
    return source, {"columns": {"dni": "direct"}, "units": {"ghi": "W/m2", "dni": "W/m2"}, **clock}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_files_give_a_result_or_a_clear_error(bench, seed):
    chance = random.Random(seed)
    source, options = settings_for(seed)
    request = Request((bench.root / "data",), **{"latitude": 47, "longitude": 15} | options)
    # Were the whole file refused, its damaged copies would never reach the later steps.
    assert all(len(each.line) for each in read_all(bench.root, {"data": SEEDS[seed]}, **source))
    add_station(Project(bench.root), "whole", request)
    for number in range(ROUNDS):
        content, began = damaged(SEEDS[seed], chance), time.process_time()
        with suppress(HeliocheckError):
            for reading in read_all(bench.root, {"data": content}, **source):
                assert_sound(reading)
        with suppress(HeliocheckError):
            add_station(Project(bench.root), f"s{number}", request)
        assert time.process_time() - began < 5, content
