"""Albedo is read one way, and averaged one way. The data are SYNTHETIC."""

import numpy as np
import pytest

import synthetic_days
from heliocheck.cli.design_site import from_values
from heliocheck.project import Project

WALL = {"wall": {"tilt": 90, "azimuth": 180}}
TWELVE = "0.7;0.7 0.5, 0.2,0.2,0.2,0.2,0.2,0.2,0.2,0.2,0.6"


@pytest.fixture
def snowy_when_bright():
    days = synthetic_days.weather("2021-03-01", "2021-03-31")
    return days.assign(snow_depth=np.where(days.ghi > days.ghi.median(), 20, 0))


def on_the_wall(results, method):
    found = results["estimates"].query("channel == 'gti_wall' and method == @method")
    return found.estimated.item()


def test_a_months_albedo_is_the_share_of_its_global_that_is_reflected(bench, snowy_when_bright):
    days = snowy_when_bright
    reflected = (days.ghi * np.where(days.snow_depth, 0.7, 0.2)).mean()
    bare = synthetic_days.run(bench, days, "bare", "estimate", planes=WALL, albedo=0)
    snowy = synthetic_days.run(bench, days, "snowy", "estimate", planes=WALL, albedo="snow")
    from_ground = on_the_wall(snowy, "liu-jordan+klein") - on_the_wall(bare, "liu-jordan+klein")
    assert from_ground == pytest.approx(reflected / 2)  # a wall sees half of the ground

    designed = bench.run("snowy", "design")["design_months"].query("route == 'global'")
    assert designed.albedo.dropna().item() == pytest.approx(reflected / days.ghi.mean())
    assert reflected / days.ghi.mean() > np.where(days.snow_depth, 0.7, 0.2).mean() + 0.04


@pytest.mark.parametrize(
    ("text", "january"), [("concrete", 0.4), (TWELVE, 0.7), (".3", 0.3), ("1e-1", 0.1)]
)
def test_add_and_design_read_the_same_albedos(bench, snowy_when_bright, text, january):
    assert from_values(40, {}, text, None).albedo[0] == january
    (bench.root / "d.csv").write_text(snowy_when_bright[["day", "ghi"]].to_csv(index=False))
    place = ["--lat", 40, "--lon", 0, "--utc-offset", 0, "--unit", "ghi=MJ/m2"]
    added = bench.command("add", "s", "d.csv", *place, "--albedo", text)
    assert added.returncode == 0, added.stderr
    assert np.ravel(Project(bench.root).station("s").albedo)[0] == january
