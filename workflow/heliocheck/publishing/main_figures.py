"""The stations' main figures and their captions, gathered for `snakemake --report`."""

import json
import re
import shutil
from contextlib import suppress
from pathlib import Path

from heliocheck.project import Project

_LIST = "figures.json"  # in each page's folder


def gather(project: Project, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for listing in project.report.glob(f"stations/*/{_LIST}"):
        own = folder / listing.parent.name
        own.mkdir(exist_ok=True)
        for figure in json.loads(listing.read_text(encoding="utf-8")):
            with suppress(FileNotFoundError):  # a page kept from an older run may have lost it
                shutil.copyfile(listing.parent / figure["png"], own / f"{figure['name']}.png")


class Captions:
    """What rules/caption.rst asks. Snakemake would call a plain function before it is needed."""

    def __init__(self, project: Project) -> None:
        self._project = project

    def of(self, station_id: str, name: str) -> str:
        figures = json.loads((self._project.page(station_id) / _LIST).read_text(encoding="utf-8"))
        [caption] = (figure["caption"] for figure in figures if figure["name"] == name)
        # Escaped, so that a user's text is not taken for reStructuredText.
        return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(caption.split()))
