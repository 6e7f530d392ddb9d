"""Hourly horizontal irradiance to a plane."""

from functools import partial

from heliocheck.arrays import Floats
from heliocheck.methods.inputs import Hours
from heliocheck.methods.step import Stage, Step
from heliocheck.settings.station import Plane
from heliocheck.transposition.surface import Surface
from heliocheck.transposition.transpose import transpose_hours


def on_plane(model: str, hours: Hours, plane: Plane) -> Floats:
    """Each hour's irradiance on the plane in W/m², under one model of the sky."""
    return transpose_hours(model, hours, Surface.of(plane)).total[0]


_PVLIB_SKIES = {
    "klucher": (
        "Brightens the horizon and the sun's surroundings as the sky clears",
        "Klucher (1979)",
    ),
    "haydavies": ("A share of diffuse comes from the sun's direction", "Hay and Davies (1980)"),
    "reindl": ("haydavies, with a brighter horizon", "Reindl, Beckman and Duffie (1990)"),
    "perez": ("Circumsolar and horizon terms for eight classes of sky", "Perez et al. (1990)"),
    "perez-driesse": ("perez, made smooth between its classes", "Driesse, Jensen and Perez (2024)"),
}

STEPS = (
    Step(
        "isotropic",
        Stage.TILT,
        partial(on_plane, "isotropic"),
        "Sky and ground equally bright in all directions",
        "Liu and Jordan, in Baba and Kanayama (1986), Eq. 1",
        hourly=True,
    ),
    *(
        Step(
            name,
            Stage.TILT,
            partial(on_plane, name),
            summary,
            f"{source}, by pvlib",
            hourly=True,
        )
        for name, (summary, source) in _PVLIB_SKIES.items()
    ),
)
