"""`heliocheck add`: what it asks, writes, warns of and refuses."""

import shutil
from dataclasses import replace

import pandas as pd
import pytest
from typer.testing import CliRunner

import heliocheck
from adding_tools import daily, hours
from heliocheck.adding.add import add_station
from heliocheck.cli import app
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project


def test_a_terminal_is_asked_what_a_script_is_told_to_give(adder):
    frame = daily().assign(date=pd.to_datetime(daily().date).dt.strftime("%d/%m/%Y"))[-9:]
    request = adder.request(
        frame.rename(columns={"ghi": "ghi_1"}).assign(ghi_2=frame.ghi), units={"ghi": "Wh/m2"}
    )
    with pytest.raises(HeliocheckError, match=r"--channel ghi=COLUMN \(ghi_1, ghi_2"):
        add_station(adder.project, "roof", replace(request, date_order="dmy"))
    answers = iter(["dmy", "ghi_2"])
    add_station(adder.project, "roof", replace(request, prompt=lambda question: next(answers)))
    source = adder.project.station("roof").sources[0]
    assert (source.channels["ghi"].column, source.time.order) == ("ghi_2", "dmy")


def test_each_step_is_named_on_stderr_and_the_output_stays_the_same(adder, monkeypatch, capfd):
    request = adder.request(hours())
    monkeypatch.chdir(adder.bench.root)
    place = f"--lat {request.latitude} --lon {request.longitude} --utc-offset 9"
    done = CliRunner().invoke(app, ["add", "roof", str(request.files[0]), *place.split()])
    assert done.stderr.splitlines() == [
        "Reading logger.csv ...",
        "Trying the columns of logger.csv ...",
        "Placing the rows in time ...",
        "Checking the units against the sun ...",
        "Copying the files ...",
    ]
    shutil.rmtree("stations/roof")
    assert done.stdout.splitlines() == add_station(Project(), "roof", request)
    heliocheck.read(request.files, latitude=request.latitude, longitude=request.longitude)
    assert capfd.readouterr() == ("", "")


def test_a_step_is_named_before_its_work_is_done(adder, monkeypatch):
    (adder.bench.root / "red\x1b[31m.csv").write_text("")
    monkeypatch.chdir(adder.bench.root)
    done = CliRunner().invoke(app, ["add", "roof", "red\x1b[31m.csv"])
    assert isinstance(done.exception, HeliocheckError)
    assert (done.stdout, done.stderr) == ("", "Reading red [31m.csv ...\n")


def test_next_months_file_needs_no_edit(adder):
    adder.add(daily()[:22])
    daily()[22:].to_csv(
        adder.project.stations_folder / "roof" / "data" / "z april.csv", index=False
    )
    assert [len(reading.line) for reading in adder.readings()] == [22, 9]


@pytest.mark.parametrize(
    "name", ['g"; DROP TABLE readings; --', "$(touch x) `y` #z: {a}, [b]", "null", "../x\u2028y"]
)
def test_a_columns_name_stays_text(adder, name):
    adder.add(daily().rename(columns={"ghi": name}), columns={"ghi": name})
    assert adder.readings()[0].columns["ghi"].values.tolist() == pytest.approx(daily().ghi.tolist())


@pytest.mark.parametrize(
    "station_id", ["../out", "a/b", "a;b", "$(x)", ".hidden", "_off", "", "ROOF"]
)
def test_a_bad_or_taken_id_changes_nothing(adder, station_id):
    adder.add(daily())
    before = {path: path.is_file() and path.read_bytes() for path in adder.bench.root.rglob("*")}
    with pytest.raises(HeliocheckError):
        add_station(adder.project, station_id, adder.request(daily()))
    assert {
        path: path.is_file() and path.read_bytes() for path in adder.bench.root.rglob("*")
    } == before


def test_a_full_disk_leaves_nothing_behind(adder, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("shutil.copyfile", fail)
    with pytest.raises(HeliocheckError, match="No space left"):
        adder.add(daily())
    assert list(adder.project.stations_folder.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--lat 95", "--lat: should be less than or equal to 90"),
        ("--lon -143.9 --utc-offset 9", "--utc-offset: .*Check both signs"),
        ("--lat 143.9 --lon 43.8", "swapped"),
        ("--channel ghi=gih --channel sunshine=none", "no column .gih.. Did you mean"),
        ("--plane south=60", "--plane south=60: give tilt and azimuth"),
        ("--channel gti_wall=ghi", "--channel gti_wall: there is no plane 'wall'"),
        ("--channel dhi=diffuse", "no file has a column 'diffuse'"),
        ("--channel gih=ghi", "Did you mean 'ghi'"),
        ("--unit ghi=lux", "--unit ghi: 'lux' is not a unit"),
        ("--zone Europe/Viena", "--zone: .*Europe/Vienna"),
        ("--label middle", "--label: should be 'start'"),
        ("--albedo snow", "--albedo snow follows the snow depth"),
    ],
)
def test_a_wrong_option_is_named(adder, monkeypatch, options, message):
    path = adder.request(daily()).files[0]
    monkeypatch.chdir(adder.bench.root)
    arguments = ["add", "roof", str(path), "--lat", "43.8", "--lon", "143.9", *options.split()]
    with pytest.raises(HeliocheckError, match=message):
        CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_a_file_of_tilted_columns_alone_does_not_stop_the_others(adder):
    tilted = adder.request(hours()[["stamp", "gti_south60"]], "tilted.csv")
    with pytest.raises(HeliocheckError, match="Give --plane south60=60,180"):
        add_station(adder.project, "roof", tilted)
    request = adder.request(hours()[["stamp", "ghi"]])
    lines = add_station(adder.project, "roof", replace(request, files=request.files + tilted.files))
    assert any("WARNING" in line and "tilted.csv" in line for line in lines)


def days_of(ghi, first="2019-01-01"):
    return pd.DataFrame({"date": pd.date_range(first, periods=len(ghi)).date, "ghi (MJ/m2)": ghi})


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (days_of([8] * 120), None),
        (days_of([8, 5] * 29 + [2.2, 1.4] * 31), "times too low"),
        (days_of([8] * 30, "2049-01-01"), "reach 2049"),
        (pd.concat([days_of([8] * 30), days_of([7] * 30)]), "twice with different values"),
    ],
)
def test_what_can_be_read_but_looks_wrong_gets_a_warning(adder, content, warning):
    adder.add(content)
    assert warning in adder.printed if warning else "WARNING" not in adder.printed


def test_a_place_outside_the_providers_country_gets_a_warning(adder):
    rows = "".join(f"1;201906{day:02};5.0;eor\n" for day in range(1, 9))
    adder.add(f"STATIONS_ID;MESS_DATUM;SDK;eor\n{rows}", latitude=8.6, longitude=49.5, utc_offset=1)
    assert "WARNING: DWD stations lie" in adder.printed


def test_a_plane_is_written_with_only_the_keys_that_were_given(adder):
    adder.add(hours(), planes={"south60": {"tilt": 60, "azimuth": 180}})
    text = adder.project.station_file("roof").read_text(encoding="utf-8")
    assert "\n  south60: {tilt: 60, azimuth: 180}\n" in text
