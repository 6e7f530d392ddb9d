"""A project in a temporary folder, whose stages run in this process or through the command."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import ClassVar

import yaml

from heliocheck.pipeline.plan import job_from_files
from heliocheck.pipeline.stages import FLAGGED_OBSERVATIONS, STAGES
from heliocheck.project import Project, bundled_folder
from heliocheck.store import database
from heliocheck.store.stage_tables import StageTables


class Workbench:
    preloader: ClassVar = {}

    def __init__(self, root: Path):
        self.root = root
        (root / "stations").mkdir(parents=True, exist_ok=True)

    def configure(self, **sections):
        (self.root / "config.yaml").write_text(yaml.safe_dump(sections), encoding="utf-8")

    def without_pages(self):
        """For tests that look at none. A page takes as long as all the rest of a run."""
        with (self.root / "config.yaml").open("a", encoding="utf-8") as file:
            file.write("report: {pages: none}\n")
        return self

    def add(self, station_id, settings, files=None):
        """`files` maps names to text or to a DataFrame."""
        folder = self.root / "stations" / station_id
        folder.mkdir(exist_ok=True)
        text = settings if isinstance(settings, str) else yaml.safe_dump(settings, sort_keys=False)
        (folder / "station.yaml").write_text(text, encoding="utf-8")
        for name, content in (files or {}).items():
            text = content if isinstance(content, str) else content.to_csv(index=False)
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    def add_bundled(self, station_id):
        folder = Path("stations", station_id)
        return shutil.copytree(bundled_folder() / folder, self.root / folder, dirs_exist_ok=True)

    def run(self, station_id, until="score"):
        """Runs `until` and the stages that it needs."""
        job = job_from_files(Project(self.root), station_id)
        stages = list(STAGES)[: list(STAGES).index(until) + 1]
        for stage in stages:
            STAGES[stage](job)
        return StageResults(job, stages)

    def command(self, *arguments, **options):
        return self._module("heliocheck", *arguments, **options)

    def snakemake(self, *arguments):
        """Plain Snakemake, on the project's own Snakefile."""
        return self._module("snakemake", "--cores", "2", *arguments)

    def _module(self, *arguments, **options):
        return subprocess.run(
            [sys.executable, "-m", *map(str, arguments)],
            cwd=self.root,
            capture_output=True,
            text=True,
            check=False,
            **options or {"env": os.environ | self.preloader},
        )

    def query(self, sql):
        """From the published database."""
        with database.reading(Project(self.root).database) as connection:
            return connection.execute(sql).df()


class StageResults:
    """`results["monthly"]` is that table, from whichever stages wrote it."""

    def __init__(self, job, stages):
        self.job = job
        self.folder = job.project.station_work(job.station_id)
        self.tables = StageTables(map(job.product, stages))

    def __getitem__(self, name):
        if name == "observations":
            return database.read_tables(self.folder / FLAGGED_OBSERVATIONS, [name])[name]
        return self.tables[name].copy()


def published_files(bench):
    """The bytes of everything that users open."""
    results = bench.root / "results"
    paths = [
        results / "heliocheck.duckdb",
        *results.glob("observations/*"),
        *results.glob("report/**/*"),
    ]
    return {
        path.relative_to(results).as_posix(): path.read_bytes() for path in paths if path.is_file()
    }


def jobs_run(finished):
    """(station, stage) of each job, from the progress lines."""
    return set(re.findall(r"^  (\S.*): (\w+), ", finished.stdout, re.MULTILINE))


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
