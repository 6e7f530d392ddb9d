"""`heliocheck design`."""

import io
import re

import pandas as pd
import pytest
from typer.testing import CliRunner

from heliocheck.cli import app
from heliocheck.errors import HeliocheckError

MADISON_MJ = "6.412,9.224,13.992,16.527,19.821,23.073,23.241,19.762,16.397,11.277,6.311,5.632"
MADISON = f"--lat 43 --ghi {MADISON_MJ}"


def twelve(value):
    return ",".join([str(value)] * 12)


@pytest.fixture(autouse=True)
def no_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def design(arguments):
    return CliRunner().invoke(app, ["design", *arguments.split()], catch_exceptions=False)


def table(arguments):
    return pd.read_csv(io.StringIO(design(f"{arguments} --csv").stdout), index_col=0)


def test_madisons_plane_is_near_kleins_table(tmp_path):
    found = table(f"{MADISON} --tilt 43 --route global").loc["January":"December"]
    # Klein's declination is up to 1.2° from the true one, which moves K by up to 3 %.
    printed = [1.92, 1.57, 1.28, 1.03, 0.90, 0.85, 0.87, 0.98, 1.19, 1.49, 1.75, 2.04]
    assert found.K.tolist() == pytest.approx(printed, rel=0.03)
    assert list(tmp_path.iterdir()) == []


def test_kitamis_january_from_the_map():
    rest = ",-" * 11
    found = table(f"--lat 44 --ghi 5.6{rest} --bhi 2.5{rest} --albedo 0.5 --tilt 60 --route map")
    assert list(found.index) == ["January"]
    terms = found.loc["January", ["K", "F_D", "F_S", "F_ρ"]]
    assert terms.tolist() == pytest.approx([1.83, 2.88, 0.41, 0.13], abs=0.04)


def test_the_recommended_route_alone_has_intervals():
    wall = table(f"{MADISON} --tilt 90").filter(like="MJ/m²").loc["Year"]
    _, on_plane, low, high = wall
    assert 0.7 * on_plane < low < 0.9 * on_plane < 1.1 * on_plane < high < 1.3 * on_plane
    for other in ("--route global", "--sky isotropic"):
        assert "Low (MJ/m² a day)" not in table(f"{MADISON} --tilt 90 {other}")


def test_units_apply_in_and_out():
    in_kwh = ",".join(str(float(value) / 3.6) for value in MADISON_MJ.split(","))
    found = table(f"--lat 43 --ghi {in_kwh} --unit kWh/m2")["On the plane (kWh/m² a day)"]
    assert (3.6 * found).tolist() == pytest.approx(
        table(MADISON)["On the plane (MJ/m² a day)"].tolist()
    )


def test_the_south_faces_north_and_the_tropics_change_sides():
    south = table(f"--lat -38 --clearness {twelve(0.5)}")
    assert south.loc["Year", "Azimuth (°)"] == 0
    assert south.loc["June", "Tilt (°)"] > 55 > 10 > south.loc["December", "Tilt (°)"]
    tropics = table(f"--lat 5 --clearness {twelve(0.5)}")["Azimuth (°)"]
    assert tropics[["June", "December"]].tolist() == [0, 180]


def test_the_polar_night_needs_no_values():
    lit = ",".join(["0.45"] * 9)
    without, with_zeros = (
        table(f"--lat 78 --clearness {dark},{lit},{dark},{dark}") for dark in "-0"
    )
    assert without.loc["Year"].tolist() == with_zeros.loc["Year"].tolist()


def test_an_overcast_sky_is_best_seen_from_a_level_plane():
    best = table(f"--lat 10 --ghi {twelve(12)} --dhi {twelve(12)}")
    assert set(best["Tilt (°)"]) == {0}
    assert best["Azimuth (°)"].isna().all()


def test_an_anisotropic_sky_favours_a_steeper_plane():
    isotropic, anisotropic = (
        table(f"{MADISON} --sky {sky}").loc["Year"] for sky in ("isotropic", "anisotropic")
    )
    assert 1 <= anisotropic["Tilt (°)"] - isotropic["Tilt (°)"] <= 6


def test_a_clear_day_needs_only_a_latitude():
    noon = table("--lat 43 --clear-day 1").loc[12]
    assert noon[["level roof (W/m²)", "south wall (W/m²)"]].tolist() == pytest.approx(
        [450.2, 858.3], abs=0.05
    )
    on_snow = table("--lat 43 --clear-day 1 --tilt 90 --albedo fresh-snow").loc[12].item()
    assert on_snow == pytest.approx(858.3 + 450.2 * (0.85 - 0.2) / 2, abs=0.1)


def test_charts_beyond_the_polar_circle_from_sunshine(tmp_path):
    printed = design(f"--lat 78 --sunshine-fraction {twelve(0.3)} --out charts").stdout
    assert "nothing could be validated" in " ".join(printed.split())
    assert re.search(r"^Year +\d\d +180 ", printed, re.MULTILINE)
    assert not re.search(r"^December +\d|nan", printed, re.MULTILINE)
    assert len(list((tmp_path / "charts").rglob("*.svg"))) == 5
    with pytest.raises(HeliocheckError, match="in use"):
        design(f"{MADISON} --out charts")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Give a station, or --lat"),
        ("--lat 43", "no month has sunshine"),
        ("--lat 430", "not from -90 to 90"),
        ("--lat nan", "not from -90 to 90"),
        ("--lat 43 --ghi 1,2,3", "twelve values are needed"),
        (f"--lat 43 --ghi {twelve(-999)}", "'-999' is not a number"),
        (f"--lat -43 --ghi {MADISON_MJ}", "May is above .* sign of --lat"),
        (f"--lat 43 --ghi {twelve(3)}", "--unit kWh/m2"),
        (f"--lat 43 --sunshine {twelve(180)}", "hours per day"),
        (f"--lat 43 --sunshine-fraction {twelve(45)}", "not percent"),
        (f"--lat 43 --bhi {twelve(2)}", "needs global"),
        (f"{MADISON} --bhi {twelve(6)}", "December is above global"),
        (f"{MADISON} --clearness {twelve(0.5)}", "Give one of them"),
        (f"{MADISON} --albedo 20", "from 0 to 1"),
        (f"{MADISON} --albedo snow", "follows a station.s snow depth"),
        (f"{MADISON} --albedo concret", "Did you mean 'concrete'"),
        (f"{MADISON} --unit W/m2", "not one of"),
        (f"{MADISON} --azimuth 90", "needs --tilt"),
        (f"{MADISON} --tilt 30 --azimuth -90", "90 east"),
        (f"{MADISON} --route hourly", "Choose from: recommended, global"),
        ("madison --lat 43", "cannot go with a station"),
        ("madison", "not a heliocheck project"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(HeliocheckError, match=message):
        design(arguments)


def test_a_station_needs_current_results(bench):
    folder = bench.add_bundled("kitami-map")
    assert bench.command("run").returncode == 0
    page = bench.root / "results/report/stations/kitami-map/index.html"
    assert "inclination-factor.svg" in page.read_text(encoding="utf-8")
    from_map, from_global = (
        table(f"kitami-map --tilt 60 {route}").K.item()
        for route in ("--route map", "--route global")
    )
    assert from_map == pytest.approx(1.83, abs=0.04)
    assert from_global > from_map + 0.1  # Liu and Jordan's split gives more direct than the map

    (folder / "table.csv").write_text("month,global_mj_m2_day,direct_mj_m2_day\n1,6.0,2.5\n")
    with pytest.raises(HeliocheckError, match="heliocheck run --station kitami-map"):
        design("kitami-map")
