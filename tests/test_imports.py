"""Imports point back along the flow of data in docs/architecture.md, never forward."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import heliocheck
from import_tools import imported_modules, libraries_in

PACKAGE = Path(heliocheck.__file__).parent

# A part may import those of earlier layers, and none of its own layer.
LAYERS = (
    ("arrays", "atomic", "errors", "parallel", "spreadsheets", "wording"),
    ("__init__",),
    ("channels", "partitioning", "physics"),
    ("unit_names",),
    ("settings",),
    ("transposition",),
    ("readers",),
    ("store",),
    ("evidence", "records"),
    ("quality",),
    ("methods",),
    ("calibration", "reproduction"),
    ("products",),
    ("estimation", "recommending", "scoring"),
    ("network",),
    ("design",),
    ("report",),
    ("project",),
    ("adding", "pipeline"),
    ("publishing",),
    ("running",),
    ("api",),
    ("cli",),
    ("__main__",),
)
LAYER_OF = {part: number for number, layer in enumerate(LAYERS) for part in layer}


def part_of(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def imported_parts(source):
    """The packages and top-level modules of heliocheck that are imported, in functions too."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    parts = {name.split(".")[1] for name in names if name.startswith("heliocheck.")}
    return parts - {"__version__", "WORKFLOW"}


def forward_imports(part, source):
    return {other for other in imported_parts(source) - {part} if LAYER_OF[other] >= LAYER_OF[part]}


def test_every_part_has_a_layer():
    assert {part_of(path) for path in PACKAGE.rglob("*.py")} == set(LAYER_OF)


def test_no_import_points_forward():
    found = {
        f"{path.relative_to(PACKAGE)} imports {other}"
        for path in PACKAGE.rglob("*.py")
        for other in forward_imports(part_of(path), path.read_text(encoding="utf-8"))
    }
    assert found == {"__init__.py imports api"}  # for type checkers; tests/api shows it is lazy


def test_physics_needs_nothing_but_the_array_types():
    sources = (path.read_text(encoding="utf-8") for path in PACKAGE.glob("physics/*.py"))
    assert set().union(*map(imported_parts, sources)) == {"arrays", "physics"}


@pytest.mark.parametrize(
    "source",
    [
        "import heliocheck.report.pages",
        "from heliocheck import report",
        "def late():\n    from heliocheck.report.pages import write_page",
    ],
)
def test_a_forward_import_is_noticed(source):
    assert forward_imports("store", source) == {"report"}


def test_every_imported_package_is_declared():
    project = tomllib.loads((PACKAGE.parents[1] / "pyproject.toml").read_text())["project"]
    required = project["dependencies"] + project["optional-dependencies"]["netcdf"]
    declared = {re.match(r"[\w-]+", requirement)[0].lower() for requirement in required}
    modules = {module for path in PACKAGE.rglob("*.py") for module in imported_modules(path)}
    assert libraries_in(modules) == declared - {"tzdata", "plotly"}  # only their files are read


def test_no_two_classes_share_a_name():
    sources = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    names = Counter(re.findall(r"^class ([A-Z]\w*)", sources, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []
