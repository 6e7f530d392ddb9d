"""Only `transposition` and the papers' closed forms compute with a plane's angles."""

import ast
import importlib
import inspect
import re
from functools import cache
from pathlib import Path

import pytest

import heliocheck

PACKAGE = Path(heliocheck.__file__).parent
MAY_COMPUTE = (
    "transposition/",
    "physics/",
    "methods/steps/monthly_tilt.py",
    "methods/steps/clear_day.py",
    "reproduction/",
)
# These sort and draw the columns `tilt` and `azimuth` of finished tables.
DRAW_TABLES = ("report/sections/design_figures.py", "report/sections/design_text.py")
ANGLES = {"tilt", "azimuth"}
TRIGONOMETRY = {"sin", "cos", "tan", "radians", "deg2rad"}
PVLIB_GEOMETRY = {"aoi", "aoi_projection", "get_total_irradiance", "get_sky_diffuse", "singleaxis"}


@cache
def physics_of_planes():
    """The names of the functions in `physics` that must be given a tilt."""
    names = set()
    for path in PACKAGE.glob("physics/[a-z]*.py"):
        module = importlib.import_module(f"heliocheck.physics.{path.stem}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            parameters = inspect.signature(function).parameters
            if any(
                "tilt" in one and parameters[one].default is inspect.Parameter.empty
                for one in parameters
            ):
                names.add(name)
    return names


def angles_read(tree):
    """Each `plane.tilt`, `row["azimuth"]` or `getattr(plane, "tilt")` below this node."""
    return [node for node in ast.walk(tree) if name_read(node) in ANGLES]


def name_read(node):
    if isinstance(node, ast.Attribute):
        return node.attr
    if isinstance(node, ast.Subscript):
        return getattr(node.slice, "value", None)
    return getattr(node.args[1], "value", None) if name_called(node) == "getattr" else None


def name_called(node):
    if not isinstance(node, ast.Call):
        return None
    return getattr(node.func, "attr", None) or getattr(node.func, "id", None)


def lines_that_compute(source, draws_tables=False):
    """An angle may be printed. Any other use counts, as does a formula that needs a tilt."""
    tree = ast.parse(source)
    printed = [node.value for node in ast.walk(tree) if isinstance(node, ast.FormattedValue)]
    found = [] if draws_tables else [node for node in angles_read(tree) if node not in printed]
    formulas = physics_of_planes() | PVLIB_GEOMETRY
    modules = {path.stem for path in PACKAGE.glob("physics/*.py")} | {"irradiance", "tracking"}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and re.match("pvlib|heliocheck.physics", node.module):
            found += [node for alias in node.names if alias.name in formulas]
        elif isinstance(node, ast.Attribute) and node.attr in formulas:
            if ast.unparse(node.value).rpartition(".")[2] in modules:
                found.append(node)
        elif name_called(node) in TRIGONOMETRY and (
            "tilt" in ast.unparse(node) or angles_read(node)
        ):
            found.append(node)
    return sorted({node.lineno for node in found})


def test_no_other_code_computes_with_a_planes_angles():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        name = path.relative_to(PACKAGE).as_posix()
        source = path.read_text(encoding="utf-8")
        if not name.startswith(MAY_COMPUTE):
            found[name] = lines_that_compute(source, name in DRAW_TABLES)
    assert len(found) > 300
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    "source",
    [
        "view = (1 + np.cos(np.radians(plane.tilt))) / 2",
        "steep = plane.tilt > 45",
        "turn = plane.model_dump()['azimuth'] - 180",
        "angle = getattr(plane, 'tilt')",
        "view = np.cos(tilt_rad)",
        "text = f'{90 - plane.tilt}'",
        "from heliocheck.physics.sun import cos_incidence",
        "view = monthly_tilt.sky_view(30)",
        "angle = pvlib.irradiance.aoi(*angles, zenith, bearing)",
    ],
)
def test_such_code_is_noticed(source):
    assert lines_that_compute(source) == [1]


def test_printing_an_angle_and_asking_a_surface_are_allowed():
    assert lines_that_compute("text = f'{plane.tilt:g}°'\nview = surface.sky_view") == []
    assert lines_that_compute("axes.plot(rows.tilt, rows.factor)", draws_tables=True) == []
    assert lines_that_compute("view = np.cos(rows.tilt)", draws_tables=True) == [1]
