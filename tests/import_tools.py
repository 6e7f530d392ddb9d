"""What the source imports."""

import ast
import sys
from functools import cache
from importlib import metadata


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@cache
def distributions():
    found = metadata.packages_distributions()
    return {module: names[0].lower().replace("_", "-") for module, names in found.items()}


def libraries_in(modules):
    tops = {module.split(".")[0] for module in modules} - {"heliocheck", *sys.stdlib_module_names}
    return {distributions()[top] for top in tops}
