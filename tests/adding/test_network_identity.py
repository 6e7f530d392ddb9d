"""`add-network` keeps SYNTHETIC stations apart, finds them again, and reads their list whole."""

import json
import os

import pandas as pd
import pytest

from heliocheck.adding.network.site_list import SiteList
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from heliocheck.readers import read_source
from synthetic_network import UNITS, add_network
from workbench import edit

GHI_MJ = [120, 200, 350, 450, 560, 600, 620, 530, 390, 250, 130, 100]


def add(bench, latitudes, year=2011, ids=None, name=None):
    """Add a year of monthly sums, to which each station's rank in the file is added."""
    rows = [
        (id_, f"{year}-{month:02}", ghi + rank)
        for rank, id_ in enumerate(ids or latitudes)
        for month, ghi in enumerate(GHI_MJ, 1)
    ]
    name = name or f"{year}.csv"
    pd.DataFrame(rows, columns=["station", "month", "ghi"]).to_csv(bench.root / name, index=False)
    sites = "".join(f"{id_},{latitude},10\n" for id_, latitude in latitudes.items())
    (bench.root / "sites.csv").write_text(f"station,latitude,longitude\n{sites}")
    done = add_network(bench.root, name, "--sites", "sites.csv", *UNITS[2:])
    assert done.exit_code == 0 or isinstance(done.exception, HeliocheckError), done.exception
    return done.output if done.exit_code == 0 else f"error: {done.exception}"


def stations(bench):
    """Each station's latitude, and the values that its sources give."""
    project, found = Project(bench.root), {}
    for id_ in project.station_ids():
        station = project.station(id_)
        values = [
            value
            for source, paths in zip(
                station.sources, project.source_files(id_, station), strict=True
            )
            for reading in read_source(source, paths, station)
            for value in reading.columns["ghi"].values.tolist()
        ]
        found[id_] = station.latitude, values
    return found


def year_of(rank):
    return [ghi + rank for ghi in GHI_MJ]


@pytest.mark.parametrize(
    ("ids", "folders"),
    [
        (["1_11", "11_1", "111"], ["1_11", "11_1", "111"]),
        (["A", "#7", "C"], ["A", "7", "C"]),
        (["#7", "A"], ["7", "A"]),
        (["#1", "#2"], ["1", "2"]),
    ],
)
def test_each_id_is_a_station_with_its_own_rows(bench, ids, folders):
    latitudes = {id_: 45 + rank / 100 for rank, id_ in enumerate(ids)}
    assert f"Added {len(ids)} stations" in add(bench, latitudes)
    assert f"Updated {len(ids)} stations" in add(bench, latitudes, 2012)
    assert stations(bench) == {
        folder: (45 + rank / 100, year_of(rank) * 2) for rank, folder in enumerate(folders)
    }


def test_rows_that_are_commented_out_are_no_station(bench):
    printed = add(bench, {"A": 45, "B": 45.1}, ids=["A", "#A", "B"])
    assert "#A: is taken for another station's rows that are commented out" in printed
    assert stations(bench) == {"A": (45, year_of(0)), "B": (45.1, year_of(2))}


@pytest.mark.parametrize(
    "latitudes", [{"01": 45, "1": 45}, {"01": 45, "1": 45.01}, {"ab_c": 45, "a_bc": 46}]
)
def test_stations_whose_ids_count_as_one_are_refused(bench, latitudes):
    printed = add(bench, latitudes)
    assert printed.startswith("error") and "count as one" in printed
    assert all(repr(id_) in printed for id_ in latitudes)
    assert stations(bench) == {}


def test_files_that_state_different_places_for_one_id_are_named(bench):
    months = pd.DataFrame({"month": [f"2011-{month:02}" for month in range(1, 13)], "ghi": GHI_MJ})
    for id_, latitude in (("01", 45), ("1", 46)):
        table = months.assign(station=id_, latitude=latitude, longitude=10)
        table.to_csv(bench.root / f"{id_}.csv", index=False)
    printed = add_network(bench.root, "01.csv", "1.csv", *UNITS[2:]).output
    assert "its files state places 111 km apart" in printed


def test_an_id_that_loses_its_zeros_is_the_same_station(bench):
    add(bench, {"007": 45, "008": 45.1})
    assert "Updated 2 stations" in add(bench, {"7": 45, "8": 45.1}, 2012)


def test_an_older_ledger_still_finds_its_station_and_no_other(bench):
    add(bench, {"1_11": 45, "C": 45.1})
    edit(bench.root / "stations/1_11/network.json", '"station": "1_11"', '"station": "111"')
    add(bench, {"1_11": 45, "111": 45.01}, 2012)
    found = stations(bench)
    assert (found["1_11"], found["111"]) == ((45, year_of(0) * 2), (45.01, year_of(1)))


@pytest.mark.parametrize("listed", [45.2, 45.8])
def test_a_station_whose_place_was_corrected_is_updated(bench, listed):
    add(bench, {"A": 45, "C": 45.8})
    edit(bench.root / "stations/C/station.yaml", "latitude: 45.8", "latitude: 45.2")
    printed = add(bench, {"A": 45, "C": listed}, 2012)
    assert stations(bench) == {"A": (45, year_of(0) * 2), "C": (45.2, year_of(1) * 2)}
    assert ("67 km from that in its station.yaml" in printed) == (listed == 45.8)
    assert json.loads((bench.root / "stations/C/network.json").read_text())["latitude"] == listed


def test_a_far_station_with_a_known_id_is_announced_with_a_way_to_join_them(bench):
    add(bench, {"A": 45, "C": 45.8})
    printed = add(bench, {"A": 45, "C": 45.2}, 2012)
    assert "WARNING: table-C: has the same id as stations/C" in printed
    edit(bench.root / "stations/C/station.yaml", "latitude: 45.8", "latitude: 45.2")
    (bench.root / "stations/table-C").rename(bench.root / "deleted")
    assert "Updated 1 station: C." in add(bench, {"A": 45, "C": 45.2}, 2012)
    assert stations(bench)["C"] == (45.2, year_of(1) * 2)


def test_a_download_whose_name_is_not_utf8(bench):
    add(bench, {"A": 45, "B": 45.1}, name=os.fsdecode("日射.csv".encode("cp932")))
    assert stations(bench) == {"A": (45, year_of(0)), "B": (45.1, year_of(1))}


def listed(tmp_path, names, *rows):
    (tmp_path / "list.csv").write_text("\n".join([names, *rows, ""]), encoding="utf-8")
    sites = SiteList(tmp_path / "list.csv")
    return sites.rows_of(["A"]), list(sites.doubts_about(["A"]))


@pytest.mark.parametrize(
    ("name", "cell", "elevation_m"),
    [
        ("elevation", "1,276.0", 1276),
        ("elevation", "1,276", 1276),
        ("elevation", "1.276,5", 1276.5),
        ("elevation", "1 276 m", 1276),
        ("elevation", "1'276 m ü. M.", 1276),
        ("elevation", "-28", -28),
        ("elevation", "4,000 ft", 1219.2),
        ("elev_ft", "1000", 304.8),
        ("altitude (km)", "1.276", 1276),
        ("elevation", "NA", None),
    ],
)
def test_elevations(tmp_path, name, cell, elevation_m):
    [row], doubts = listed(tmp_path, f"id;lat;lon;{name}", f"A;45.5;10;{cell}")
    assert (row.site.elevation, doubts) == (elevation_m, [])


@pytest.mark.parametrize("cell", ["1.276", "1200-1300", "ca. 300", "-9999", "-99.9", "12 fathoms"])
def test_an_elevation_that_is_not_read_is_named(tmp_path, cell):
    [row], [doubt] = listed(tmp_path, "id;lat;lon;elevation", f"A;45.5;10;{cell}")
    assert row.site.elevation is None
    assert doubt.startswith(f"list.csv, line 2 has '{cell}' as its elevation")


def test_an_instruments_height_is_no_elevation(tmp_path):
    [row], _ = listed(tmp_path, "id,lat,lon,sensor height,elevation,height", "A,45,10,2,,3")
    assert row.site.elevation is None


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("lat;lon", "33-30-36 S;70-15-00 W"),
        ("lat;lon", "33°30,6'S;289.75"),
        ("lat;lon", "333036S;0701500W"),
        ("lat;N/S;lon;E/W", "33.51;S;70.25;W"),
        ("lat;lat_dir;lon;lon_dir", "33.51;S;70.25;W"),
        ("lat_deg;lat_min;lat_sec;lon_deg;lon_min;lon_sec", "-33;30;36;-70;15;0"),
    ],
)
def test_every_part_of_an_angle_counts(tmp_path, names, cells):
    [row], doubts = listed(tmp_path, f"id;{names}", f"A;{cells}")
    assert (row.site.latitude, row.site.longitude, doubts) == (-33.51, -70.25, [])


@pytest.mark.parametrize(
    "cells", ["45.30.15,10", "45.5/46.1,10", "10 E,45 N", "145,10", "45,5,10,2"]
)
def test_a_place_that_is_not_read_is_named(tmp_path, cells):
    rows, doubts = listed(tmp_path, "id,lat,lon", "B,45,10", f"A,{cells}")
    assert rows == [] and doubts[0].startswith("list.csv, line 3 has ")


@pytest.mark.parametrize(("cell", "hours"), [("+05:30", 5.5), ("UTC-3", -3), ("Asia/Tokyo", None)])
def test_offsets(tmp_path, cell, hours):
    [row], doubts = listed(tmp_path, "id,lat,lon,utc_offset (h)", f"A,45,10,{cell}")
    assert row.utc_offset == hours and bool(doubts) == (hours is None)


@pytest.mark.parametrize("later", ["20.01.2005", "2005/1/20", "1/20/2005", "20050120"])
def test_the_dates_of_a_stations_places(tmp_path, later):
    rows, _ = listed(tmp_path, "id,start,lat,lon", f"A,{later},46,10", "A,2003,45,10")
    assert [str(row.start) for row in rows] == ["2003-01-01", "2005-01-20"]


def test_a_row_that_another_overrules_is_named(tmp_path):
    _, [doubt] = listed(tmp_path, "id,lat,lon,elevation", "A,45,10,100", "A,45,10,900")
    assert "line 2 is overruled by line 3" in doubt


def test_the_command_reports_what_it_did_not_read(bench):
    printed = add(bench, {"A": 45, "B": "45.30.15"})
    assert "WARNING: B: sites.csv, line 3 has '45.30.15' as its latitude" in printed
    assert "line 2 has 'north' as its latitude" in add(bench, {"C": "north"})
