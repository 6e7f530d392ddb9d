"""The sky, the surface and the transposition, against pvlib and against plain geometry."""

from types import SimpleNamespace

import numpy as np
import pytest
from pvlib import irradiance

from heliocheck.transposition.orientations import best_surfaces, coarse_grid, every_orientation
from heliocheck.transposition.sky_models import SKY_MODELS, hourly_sky, mean_day_sky
from heliocheck.transposition.surface import LEVEL_SURFACE, Surface
from heliocheck.transposition.transpose import transpose, transpose_hours

PLANES = [(30, 180), (90, 75), (90, 0), (135, 250)]


def random_hours(seed, highest_zenith_deg=84, count=400):
    """SYNTHETIC hours from overcast to clear, whose components add up."""
    random = np.random.default_rng(seed)
    zenith = random.uniform(0, highest_zenith_deg, count)
    cos_zenith = np.cos(np.radians(zenith))
    dni = random.uniform(0, 950, count) * (random.random(count) > 0.2)
    dhi = random.uniform(20, 400, count) * cos_zenith
    return SimpleNamespace(
        zenith_deg=zenith,
        azimuth_deg=random.uniform(60, 300, count),
        normal_w_m2=np.full(count, 1361.0),
        albedo=random.uniform(0.1, 0.8, count),
        ghi=dhi + dni * cos_zenith,
        dni=dni,
        dhi=dhi,
    )


@pytest.mark.parametrize("model", [*SKY_MODELS, "klucher", "reindl"])
@pytest.mark.parametrize("plane", PLANES)
def test_the_components_are_pvlibs(model, plane):
    hours = random_hours(1)
    light = hours.dni, hours.ghi, hours.dhi, hours.normal_w_m2
    expected = irradiance.get_total_irradiance(
        *plane, hours.zenith_deg, hours.azimuth_deg, *light, albedo=hours.albedo, model=model
    )
    found = transpose_hours(model, hours, Surface(*plane))
    assert found.beam[0] == pytest.approx(expected["poa_direct"], abs=1e-6)
    assert (found.circumsolar + found.sky)[0] == pytest.approx(
        expected["poa_sky_diffuse"], abs=1e-6
    )
    assert found.ground[0] == pytest.approx(expected["poa_ground_diffuse"], abs=1e-6)


@pytest.mark.parametrize("model", SKY_MODELS)
def test_a_level_surface_gets_global_even_under_the_lowest_sun(model):
    hours = random_hours(2, highest_zenith_deg=90)
    assert transpose_hours(model, hours, LEVEL_SURFACE).total[0] == pytest.approx(hours.ghi)


@pytest.mark.parametrize("latitude_deg", [-89, -35, 0, 43, 67, 78])
def test_a_level_surface_gets_the_global_of_a_mean_day(latitude_deg):
    declination_deg = np.linspace(-23, 23, 12)
    rises = np.abs(latitude_deg - declination_deg) < 90
    diffuse_fraction = np.where(rises, 0.4, 1)
    sky = mean_day_sky(
        latitude_deg, declination_deg, np.full(12, 0.5), diffuse_fraction, [0.2] * 12
    )
    assert transpose(sky, LEVEL_SURFACE).total[0] == pytest.approx(np.ones(12))


def summed_sky(seed):
    hours = random_hours(seed, count=3000)
    return hourly_sky("perez", hours).summed_into(np.arange(3000) % 3, np.ones(3000), 3)


def test_many_surfaces_at_once_get_what_each_gets_alone():
    sky, surfaces = summed_sky(3), every_orientation([0, 40, 90, 160], [0, 100, 200])
    alone = np.vstack([transpose(sky, surface).total for surface in surfaces])
    assert transpose(sky, surfaces).total == pytest.approx(alone)
    assert transpose(sky.condensed(), surfaces).total == pytest.approx(alone, rel=2e-3)


def test_the_search_finds_the_best_of_all_whole_degrees():
    sky = summed_sky(4).condensed()

    def totals(surfaces):
        return transpose(sky, surfaces).total

    grid = coarse_grid(45)
    found = totals(best_surfaces(totals, grid, totals(grid))).diagonal()
    assert found == pytest.approx(
        totals(every_orientation(range(91), range(360))).max(axis=0), rel=1e-4
    )
