"""The stages that each station goes through, and what each one's result depends on."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from heliocheck.project import Project
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station


@dataclass(frozen=True)
class Job:
    project: Project
    station_id: str
    station: Station
    threads: int = 1

    @property
    def config(self) -> Config:
        """The project's, with the station's own thresholds."""
        config = self.project.config
        return config.model_copy(
            update={"quality": config.quality.overridden_by(self.station.quality)}
        )

    def product(self, stage: str) -> Path:
        return self.project.station_work(self.station_id) / STAGES[stage].products[0]


@dataclass(frozen=True)
class Stage:
    name: str
    run: Callable[[Job], None]
    after: tuple[str, ...]
    code: tuple[str, ...]  # subpackages, besides those of the stages before it
    imports: tuple[str, ...]  # modules worth loading ahead
    config: tuple[str, ...] = ()  # sections of config.yaml
    by_products: tuple[str, ...] = ()

    @property
    def products(self) -> tuple[str, ...]:
        """In the station's work folder. The first is the stage's database."""
        return (f"{self.name}.duckdb", *self.by_products)


FLAGGED_OBSERVATIONS = "observations.duckdb"
PAGE = "page"

# Each job imports only its own stage: the libraries take seconds to load.


def _ingest(job: Job) -> None:
    from heliocheck.store.ingest import ingest

    files = job.project.source_files(job.station_id, job.station)
    ingest(
        job.station, files, job.project.station_file(job.station_id).parent, job.product("ingest")
    )


def _screen(job: Job) -> None:
    from heliocheck.quality.screening.screen import screen

    output = job.product("screen")
    flagged = output.with_name(FLAGGED_OBSERVATIONS)
    screen(job.station, job.config.quality, job.product("ingest"), flagged, output)


def _gate(job: Job) -> None:
    from heliocheck.quality.gate.judge import judge

    judge(job.config.quality, job.product("screen"), job.product("gate"))


def _estimate(job: Job) -> None:
    from heliocheck.estimation.stage import estimate_and_calibrate

    products = map(job.product, ("screen", "gate", "estimate"))
    estimate_and_calibrate(job.station, job.config, *products)


def _score(job: Job) -> None:
    from heliocheck.scoring.score import score

    score(job.product("estimate"), job.product("score"))


def _design(job: Job) -> None:
    from heliocheck.design.stage import design

    design(job.station, job.config, *map(job.product, ("screen", "gate", "design")))


def _report(job: Job) -> None:
    from heliocheck.pipeline.provenance import record_provenance
    from heliocheck.report.results import StationResults
    from heliocheck.report.station_page import write_station_page

    # The last stage reruns after any change, so what it records is true of all of them.
    record_provenance(job, job.product("report"))
    databases = {name: job.product(name) for name in STAGES}
    results = StationResults(job.station_id, job.station, job.config, databases)
    write_station_page(results, job.product("report").with_name(PAGE), job.threads)


_IN_ORDER = (
    Stage(
        "ingest",
        _ingest,
        after=(),
        code=("", "pipeline", "settings", "physics", "readers", "store"),
        imports=("heliocheck.pipeline.dispatch", "heliocheck.store.ingest"),
    ),
    Stage(
        "screen",
        _screen,
        after=("ingest",),
        code=("records", "quality"),
        config=("quality",),
        imports=("heliocheck.quality.screening.screen",),
        by_products=(FLAGGED_OBSERVATIONS,),
    ),
    # The gate's job is shared by all stations and is triggered by screening, so the code and
    # config that it depends on are listed there.
    Stage(
        "gate",
        _gate,
        after=("screen",),
        code=(),
        imports=("great_expectations", "heliocheck.quality.gate.judge"),
    ),
    Stage(
        "estimate",
        _estimate,
        after=("gate",),
        code=("methods", "calibration", "estimation"),
        config=("methods",),
        imports=("heliocheck.estimation.stage", "pvlib"),
    ),
    Stage(
        "score",
        _score,
        after=("estimate",),
        code=("scoring",),
        imports=("heliocheck.scoring.score",),
    ),
    Stage(
        "design",
        _design,
        after=("gate",),
        code=("methods", "design"),
        config=("methods",),
        imports=("heliocheck.design.stage",),
    ),
    Stage(
        "report",
        _report,
        after=("score", "design"),
        code=("report",),
        config=("report",),
        imports=(
            "heliocheck.report.station_page",
            "heliocheck.report.figures.saving",
            "heliocheck.report.workbook",
            "heliocheck.pipeline.publish",
        ),
        by_products=(PAGE,),
    ),
)
STAGES = {stage.name: stage for stage in _IN_ORDER}
LAST_STAGE = _IN_ORDER[-1].name


def downstream_of(name: str) -> list[str]:
    """The stage and all that depend on it."""
    found = [name]
    for stage in _IN_ORDER:
        if set(stage.after) & set(found):
            found.append(stage.name)
    return found
