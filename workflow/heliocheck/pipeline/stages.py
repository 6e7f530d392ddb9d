"""What each of a station's stages does. The rules say what it reads, and when it runs."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from heliocheck import atomic, wording
from heliocheck.pipeline.faults import drawing
from heliocheck.pipeline.receipts import Basis
from heliocheck.project import Project
from heliocheck.settings.config import SECTIONS, Config
from heliocheck.settings.station import Station

FLAGGED_OBSERVATIONS = "observations.duckdb"
PAGE = "page"


@dataclass(frozen=True)
class Job:
    """Its settings are those in its `basis`, whatever the files say by now."""

    project: Project
    station_id: str
    basis: Basis
    threads: int = 1

    @cached_property
    def station(self) -> Station:
        return Station.model_validate(json.loads(self.basis["station.yaml"]))

    @cached_property
    def config(self) -> Config:
        """With the station's own thresholds."""
        config = config_in(self.basis)
        return config.model_copy(
            update={"quality": config.quality.overridden_by(self.station.quality)}
        )

    def product(self, stage: str) -> Path:
        return self.project.station_work(self.station_id) / f"{stage}.duckdb"


def station_json(station: Station) -> str:
    # A threshold that a station sets to its default still overrides the project's.
    return station.model_dump_json(exclude_unset=True)


def section_json(config: Config, name: str) -> str:
    return str(getattr(config, name).model_dump_json(exclude_defaults=True))


def config_in(basis: Basis) -> Config:
    return Config.model_validate({key: json.loads(basis[key]) for key in SECTIONS if key in basis})


# Each job imports only its own stage: the libraries take seconds to load.


def _ingest(job: Job) -> None:
    from heliocheck.pipeline.last_ingest import unchanged_files
    from heliocheck.pipeline.shared_files import archives_of_parts
    from heliocheck.readers.files.parts import using_parts
    from heliocheck.store.ingest import EarlierIngest, ingest

    files = job.project.source_files(job.station_id, job.station)
    folder = job.project.station_file(job.station_id).parent
    earlier = EarlierIngest(*unchanged_files(job.project, job.station_id, job.basis))
    with using_parts(archives_of_parts(job.project, job.station, files)):
        kept = ingest(job.station, files, folder, job.product("ingest"), earlier)
    if kept:  # for the job's log
        print(f"Not read again: {wording.count(kept, 'unchanged file')}.", file=sys.stderr)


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
    from heliocheck.network.station_rows import rows_about

    earlier = {stage: job.product(stage) for stage in ("screen", "gate", "estimate", "score")}
    network = job.project.network_database
    of_network = rows_about(job.station_id, network) if job.basis["network"] else {}
    design(job.station, job.config, earlier, of_network, job.product("design"))


def _report(job: Job) -> None:
    from heliocheck.pipeline.provenance import record_provenance

    record_provenance(job.basis, job.station, job.config, job.product("report"))
    folder = job.product("report").with_name(PAGE)
    # An earlier page must not outlast its tables, even if no new one can be drawn.
    with atomic.replacing(folder) as draft:
        draft.mkdir()
    if not job.config.report.has_page(job.station_id):
        return
    with drawing("Its page"):
        from heliocheck.report.results import StationResults
        from heliocheck.report.station_page import write_station_page
        from heliocheck.store.stage_tables import StageTables

        tables = StageTables(map(job.product, STAGES), read_ahead=True)
        results = StationResults(job.station_id, job.station, job.config, tables)
        write_station_page(results, folder, job.threads)


# In an order in which they can run. The last one's receipt holds the basis of them all.
STAGES: dict[str, Callable[[Job], None]] = {
    "ingest": _ingest,
    "screen": _screen,
    "gate": _gate,
    "estimate": _estimate,
    "score": _score,
    "design": _design,
    "report": _report,
}
LAST_STAGE = "report"

# Whether these have work to do is known only once the jobs before them have run, so each checks its
# own receipt. Their rules do not declare these files, which Snakemake would delete beforehand.
SELF_CHECKING = {
    "gate": ("gate.duckdb",),
    "design": ("design.duckdb",),
    "report": ("report.duckdb", PAGE),
}
