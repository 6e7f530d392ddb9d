"""Fill a page's template."""

import shutil
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import jinja2

from heliocheck import __version__


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("heliocheck.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def write_page(path: Path, template: str, **values: object) -> None:
    html = _templates().get_template(template).render(version=__version__, **values)
    path.write_text(html, encoding="utf-8", errors="replace")


def copy_plotting_script(report: Path) -> None:
    """One copy for all the explorers. The package is never imported, which would take long."""
    if any(report.glob("stations/*/explorer")):
        package = find_spec("plotly")
        assert package and package.origin
        script = Path(package.origin).with_name("package_data") / "plotly.min.js"
        shutil.copyfile(script, report / script.name)
