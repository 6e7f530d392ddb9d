"""`add-network` on SYNTHETIC files in the shapes that providers use."""

import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import format_samples
from heliocheck.adding.network.site_list import SiteList
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from report_tools import files_in
from synthetic_network import SITES, UNITS, add_network, months
from workbench import edit


def three(first_year=2019, last_year=2020):
    return months(first_year, last_year).query("station in ['a', 'b', 'c']")


@pytest.fixture
def add(bench):
    SITES.to_csv(bench.root / "sites.csv", index=False)

    def run(files, *options, sites="sites.csv", succeeds=True):
        for name, frame in files.items():
            if frame is not None:
                frame.to_csv(bench.root / name, index=False)
        done = add_network(bench.root, *files, *["--sites", sites] * bool(sites), *UNITS, *options)
        assert (done.exit_code == 0) == succeeds, done.output
        assert succeeds or isinstance(done.exception, HeliocheckError)
        assert not list(bench.root.glob("stations/.*"))
        return done.output if succeeds else str(done.exception)

    return run


def totals(bench, station, channel="ghi"):
    """By month, as the workflow counts them."""
    own = (
        bench.run(station, "gate")["monthly"]
        .query("channel == @channel")
        .dropna(subset="mean_daily")
    )
    month = pd.PeriodIndex.from_fields(year=own.year, month=own.month, freq="M")
    return dict(zip(month.astype(str), own["mean_daily"] * month.days_in_month, strict=True))


def given(frame, station):
    return pytest.approx(frame[frame.station == station].set_index("month").ghi.to_dict())


def ids(bench):
    return sorted(path.parent.name for path in bench.root.glob("stations/*/station.yaml"))


def test_many_stations_in_one_file_which_is_stored_once(bench, add):
    frame = months(2019, 2020).sort_values(["month", "station"])
    frame.loc[frame.station == "d", ["sunshine", "ghi"]] = None
    printed = add({"all.csv": frame})
    assert ids(bench) == list("abcefg")
    assert "Skipped 1 station with no sunshine or radiation: d." in printed and "6 of 6" in printed
    assert len(list(bench.root.glob("stations/**/*.csv"))) == 1
    station = Project(bench.root).station("g")
    assert (station.name, station.latitude, station.elevation) == (SITES.name[6], 46.2, 480)
    assert totals(bench, "b") == given(frame, "b")


@pytest.mark.parametrize("packed", ["files", "zip", "sheets"])
def test_one_table_for_each_station_named_by_its_id_or_name(bench, add, packed):
    frame = three()
    titles = {"a": "monthly_a", "b": "Bb 2019-2020", "c": "c"}
    tables = {titles[id_]: own.drop(columns="station") for id_, own in frame.groupby("station")}
    if packed == "zip":
        with zipfile.ZipFile(bench.root / "all.zip", "w") as archive:
            for title, table in tables.items():
                archive.writestr(f"{title}.csv", table.to_csv(index=False))
        add({"all.zip": None})
    elif packed == "sheets":
        with pd.ExcelWriter(bench.root / "all.xlsx") as book:
            for title, table in tables.items():
                table.to_excel(book, sheet_name=title, index=False)
        add({"all.xlsx": None})
    else:
        add({f"{title}.csv": table for title, table in tables.items()})
    assert ids(bench) == list("abc")
    assert totals(bench, "b") == given(frame, "b")


def test_a_row_of_totals_is_no_station(bench, add):
    total = pd.DataFrame({"station": ["Total"], "sunshine": 12485.66, "ghi": 22918.08})
    assert "Total: its rows have no date" in add({"all.csv": pd.concat([three(), total])})
    assert ids(bench) == list("abc") and totals(bench, "c") == given(three(), "c")


def test_sites_in_the_rows(bench, add):
    add({"all.csv": three().merge(SITES.drop(columns="name"))}, sites=None)
    station = Project(bench.root).station("c")
    assert (station.latitude, station.longitude, station.elevation) == (46.5, 6.8, 500)


def test_of_overlapping_downloads_the_later_one_wins_in_any_order(bench, add):
    later = three(2019, 2020)
    earlier = three(2018, 2019).assign(ghi=lambda frame: frame.ghi + 1)
    add({"1.csv": later, "2.csv": earlier})
    assert totals(bench, "a") == given(pd.concat([earlier[earlier.month < "2019"], later]), "a")


def test_newer_files_update_the_network_and_keep_the_users_edits(bench, add):
    add({"download.csv": three(2017, 2018)})
    renamed = (bench.root / "stations/a").rename(bench.root / "stations/my-a") / "station.yaml"
    edit(
        renamed,
        "sources:",
        "events: [{from: 2017-06-01, to: 2017-06-30, kind: exclude}] # 修理\nsources:",
    )
    edit(renamed, "latitude: 46", "latitude: 46.01")
    (bench.root / "stations/b").rename(bench.root / "stations/_b")
    before = renamed.read_text(encoding="utf-8").splitlines()
    printed = add({"download.csv": months(2018, 2020).query("station <= 'd'")})
    assert "Added 1 station: d." in printed and ids(bench) == ["_b", "c", "d", "my-a"]
    after = renamed.read_text(encoding="utf-8").splitlines()
    assert ["files:" in old for old, new in zip(before, after, strict=True) if old != new] == [True]
    assert totals(bench, "my-a") == given(three(2017, 2020).query("month != '2017-06'"), "a")
    unchanged = files_in(bench.root / "stations")
    assert "Left 4 stations unchanged" in add({"download.csv": None})
    assert files_in(bench.root / "stations") == unchanged


def test_a_later_download_with_other_columns_becomes_another_source(bench, add):
    add({"old.csv": three(2017, 2018)})
    add({"new.csv": three(2019, 2020).rename(columns={"ghi": "global radiation"})})
    assert len(Project(bench.root).station("a").sources) == 2
    assert totals(bench, "a") == given(three(2017, 2020), "a")


def test_a_folder_of_the_users_own_is_not_taken_over(bench, add):
    bench.add("a", "mine: untouched")
    add({"all.csv": three()})
    assert (bench.root / "stations/a/station.yaml").read_text() == "mine: untouched"
    assert ids(bench) == ["a", "b", "c", "table-a"]


def test_ids_that_are_no_folder_names(bench, add):
    frame = three().merge(SITES.drop(columns="name"))
    frame["station"] = frame.station.map({"a": "../up", "b": "x; rm", "c": "_0 07"})
    add({"all.csv": frame}, sites=None)
    assert ids(bench) == ["0-07", "up", "x-rm"]
    assert totals(bench, "up") == given(frame, "../up")


def test_only_the_stations_asked_for(bench, add):
    add({"all.csv": three()}, "--station", "a", "--station", "Cc")
    assert ids(bench) == ["a", "c"]
    assert "--station Bbb" in add({"all.csv": None}, "--station", "Bbb", succeeds=False)


def test_stations_without_a_place_are_named(bench, add):
    assert "--sites" in add({"all.csv": three()}, sites=None, succeeds=False)
    SITES[1:].to_csv(bench.root / "sites.csv", index=False)
    assert "the place of 1 station: a." in add({"all.csv": None})
    assert ids(bench) == ["b", "c"]


def test_a_bad_file_leaves_nothing(bench, add):
    (bench.root / "bad.csv").write_text("<html>Please log in</html>")
    assert "bad.csv" in add({"all.csv": three(), "bad.csv": None}, succeeds=False)
    assert not list((bench.root / "stations").iterdir())


def test_a_failure_while_moving_in_is_undone(bench, add, monkeypatch):
    add({"old.csv": three(2017, 2018)})
    before, rename = files_in(bench.root / "stations"), Path.rename

    def full_at_the_last(path, target):
        if path.name == "d":
            raise OSError(28, "No space left on device")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", full_at_the_last)
    printed = add({"new.csv": months(2019, 2020).query("station <= 'd'")}, succeeds=False)
    assert "No space left" in printed and files_in(bench.root / "stations") == before


def test_the_project_can_be_moved(bench, add, tmp_path_factory):
    add({"all.csv": three()})
    (bench.root / "all.csv").unlink()
    bench.root = Path(shutil.move(bench.root, tmp_path_factory.mktemp("elsewhere")))
    assert totals(bench, "c") == given(three(), "c")


LISTS = {
    "plain": "id;lat;lon;alt\n007;47,5;-8,25;120\n",
    "blanks and a name of several words": (
        "Stations_id von_datum bis_datum Stationshoehe geoBreite geoLaenge Stationsname "
        "Bundesland\n"
        "----------- --------- --------- ------------- --------- --------- ------------\n"
        "00007 19810101 20241231            120     47.5000   -8.2500 Bad Irgendwo (Ost)   Bayern\n"
    ),
    "degrees, minutes and seconds": (
        "A list of stations.\n\nSTAID,STANAME   ,CN,      LAT,       LON,HGHT\n\n"
        "    7,NOWHERE   ,XX,+47:30:00,-008:15:00, 120\n"
    ),
    "a row for each place": (
        "station,start,latitude,longitude,elevation\n"
        "7,2005-03-01,47.5,-8.25,120\n7,1970-01-01,47.6,-8.2,80\n"
    ),
}


@pytest.mark.parametrize("layout", LISTS)
def test_lists_of_sites(tmp_path, layout):
    (tmp_path / "list.txt").write_text(LISTS[layout])
    site = SiteList(tmp_path / "list.txt").rows_of(["7"])[-1].site
    assert (site.latitude, site.longitude, site.elevation) == (47.5, -8.25, 120)


def test_a_list_that_gives_one_station_two_places(tmp_path):
    (tmp_path / "list.csv").write_text("station,lat,lon\n7,47.5,8\n7,41,8\n")
    with pytest.raises(HeliocheckError, match="lines 2 and 3"):
        SiteList(tmp_path / "list.csv").rows_of(["7"])


def test_the_steps_are_named_once_and_not_for_each_station(bench):
    SITES.to_csv(bench.root / "sites.csv", index=False)
    three().to_csv(bench.root / "all.csv", index=False)
    added = add_network(bench.root, "all.csv", "--sites", "sites.csv", *UNITS)
    assert added.stderr == "Looking for stations in 1 file ...\nReading each station's rows ...\n"
    assert added.stdout.startswith("  1 of 1 files read\n  1 of 3 stations\n")


def test_stations_side_by_side(bench):
    (bench.root / "jma.csv").write_text(format_samples.JMA_SIGNS, encoding="utf-8")
    sites = "station,latitude,longitude\n北見,43.8,143.9\n網走,44.0,144.3\n"
    (bench.root / "sites.csv").write_text(sites, encoding="utf-8")
    added = add_network(bench.root, bench.root / "jma.csv", "--sites", bench.root / "sites.csv")
    assert added.exit_code == 0, added.output
    days = bench.run("網走", "gate")["daily"].query("channel == 'sunshine' and valid")
    assert days.value.tolist() == pytest.approx([1, 2, 3])


def dwd_members(number, north, east, name):
    """As in one station's download. The place that it had first is 0.01° further south."""
    places = "".join(
        f"{number:>6};  100.00; {latitude:.4f}; {east:.4f};{since};;{name}\n"
        for latitude, since in ((north - 0.01, 19500101), (north, 19900101))
    )
    days = "".join(f"{number:>11};201906{day:02};{day * 7 % 13};eor\n" for day in range(1, 31))
    return {
        f"Metadaten_Geographie_{number:05}.txt": "Stations_id;Stationshoehe;Geogr.Breite;"
        f"Geogr.Laenge;von_datum;bis_datum;Stationsname\n{places}",
        f"produkt_klima_tag_{number:05}.txt": f"STATIONS_ID;MESS_DATUM;SDK;eor\n{days}",
    }


def test_each_dwd_station_in_one_archive_gets_its_own_place(bench):
    places = {11: (48.1, 11.5, "Süd"), 22: (54.3, 8.6, "Nord")}
    with zipfile.ZipFile(bench.root / "all.zip", "w") as archive:
        for number, place in places.items():
            for name, text in dwd_members(number, *place).items():
                archive.writestr(name, text)
    added = add_network(bench.root, "all.zip")
    assert added.exit_code == 0, added.exception
    stations = {number: Project(bench.root).station(str(number)) for number in places}
    assert {n: (own.latitude, own.longitude, own.name) for n, own in stations.items()} == places
