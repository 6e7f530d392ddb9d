"""A project's inputs as they are now, and where its results stand against them."""

import json
import platform
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import metadata
from pathlib import Path

from heliocheck import wording
from heliocheck.errors import HeliocheckError
from heliocheck.pipeline.hashes import FileHashes, code_digest, digest
from heliocheck.pipeline.receipts import Receipt, read_receipt
from heliocheck.pipeline.stages import LAST_STAGE, STAGES, Job, section_json, station_json
from heliocheck.project import MadeByRules, MissingPackageError, Project
from heliocheck.settings.base import suggestion
from heliocheck.settings.config import SECTIONS
from heliocheck.settings.station import Station
from heliocheck.store.names import recorded_name

PROJECT_JOBS = ("gate", "network", "reproduce", "publish", "main_figures")


@dataclass(frozen=True)
class State:
    status: str  # ok, outdated, failed, skipped or pending
    message: str = ""

    @property
    def has_results(self) -> bool:
        return self.status in ("ok", "outdated")


@dataclass(frozen=True)
class StationInputs:
    """Either `station` is set, or `problem` says why there is nothing to run."""

    station: Station | None = None
    files: list[list[Path]] = field(default_factory=list)  # by source
    problem: State = State("ok")

    @classmethod
    def of(
        cls, project: Project, station_id: str, made: MadeByRules | None = None
    ) -> "StationInputs":
        try:
            station = project.station(station_id)
            return cls(station, project.source_files(station_id, station, made))
        except HeliocheckError as error:
            status = "skipped" if isinstance(error, MissingPackageError) else "failed"
            return cls(problem=State(status, str(error)))

    @property
    def sources(self) -> str:
        """All in station.yaml that reading depends on. Its other keys first matter to screening."""
        assert self.station
        keys = {"sources", "utc_offset", "latitude", "longitude"}
        return json.dumps(
            [self.station.model_dump(mode="json", include=keys), list(self.station.planes)]
        )

    def data(self, folder: Path, hashes: FileHashes) -> str:
        """Each source's files, with their SHA-256."""
        assert self.station
        return json.dumps(
            [
                [(recorded_name(path, folder, source.package), hashes.of(path)) for path in paths]
                for source, paths in zip(self.station.sources, self.files, strict=True)
            ]
        )


def plugins_json(plugins: Sequence[str], hashes: FileHashes, folder: Path = Path()) -> str:
    return json.dumps([(name, hashes.of(folder / name)) for name in plugins])


def network_digest(network: Receipt | None, station_id: str | None) -> str:
    """The hash of what the network says of the station; empty if it says nothing."""
    return str(network.notes.get("rows", {}).get(station_id, "")) if network else ""


@cache
def software_version(name: str) -> str:
    kind, _, which = name.partition(" ")
    try:
        if kind == "code":
            return code_digest(which)
        return platform.python_version() if which == "python" else metadata.version(which)
    except (OSError, metadata.PackageNotFoundError):  # named in another release's receipt
        return ""


class Plan:
    """It reads each thing once, so make a new one after the files may have changed."""

    def __init__(self, project: Project, only: Sequence[str] = ()) -> None:
        self.project = replace(project)  # without the config that it has cached
        self.hashes = FileHashes(project.file_hashes)
        self.receipt = cache(read_receipt)
        self.value_of, self.why_due = cache(self._value_of), cache(self._why_due)
        self.find_stations(only)

    def check_pages(self) -> None:
        pages = self.project.config.report.pages
        for name in () if isinstance(pages, str) else pages:
            if name not in self.stations:
                raise HeliocheckError(
                    f"config.yaml: key report.pages: there is no station '{name}'. "
                    + suggestion(name, self.stations)
                )

    def find_stations(self, only: Sequence[str], made: MadeByRules | None = None) -> None:
        project = self.project
        self.stations = {id_: StationInputs.of(project, id_, made) for id_ in project.station_ids()}
        for name in only:
            if name not in self.stations:
                raise HeliocheckError(
                    f"There is no station '{name}'. {suggestion(name, self.stations)}"
                )
        self.runnable = [name for name, inputs in self.stations.items() if inputs.station]
        self.selected = [name for name in self.runnable if not only or name in only]

    def _value_of(self, name: str, station_id: str | None) -> str:
        """The present value of a name in a receipt's basis."""
        project, (kind, _, which) = self.project, name.partition(" ")
        if kind in ("code", "library"):
            return software_version(name)
        if kind == "receipt":
            receipt = self.receipt(project.receipt(which, station_id))
            return receipt.id if receipt else ""
        if name == "report" and station_id:
            return project.config.report.for_station(station_id).model_dump_json(
                exclude_defaults=True
            )
        if name in SECTIONS:
            return section_json(project.config, name)
        if name == "plug-ins":
            folder = project.root if project.runs_in_root else Path()
            return plugins_json(project.config.methods.plugins, self.hashes, folder)
        if name == "stations":
            return self.digest_of({name: self.state_of(name) for name in self.stations})
        if name == "members":
            return digest(self.members)
        if name == "network":
            return network_digest(self.receipt(project.receipt("network")), station_id)
        inputs = self.stations[station_id] if station_id else StationInputs()
        if not (station_id and inputs.station):
            return ""
        if name == "station.yaml":
            return station_json(inputs.station)
        if name == "data":
            return inputs.data(project.station_file(station_id).parent, self.hashes)
        return inputs.sources if name == "sources" else ""

    @property
    def members(self) -> dict[str, str]:
        """The network's stations, with the id of each one's gate receipt.

        They are all that have passed the gate, whether or not this run has selected them.
        """
        members = {}
        for name in self.runnable:
            gate = self._whole_receipt(name, until="gate")
            if gate and gate.status == "ok" and not self._follows_other_receipts(gate, name):
                members[name] = gate.id
        return members

    def _whole_receipt(self, station_id: str, until: str) -> Receipt | None:
        """That stage's receipt, unless its work files or any before them are missing or damaged."""
        for stage in STAGES:
            path = self.project.receipt(stage, station_id)
            receipt = self.receipt(path)
            if not receipt or receipt.damaged(path, self.hashes):
                return None
            if stage == until:
                break
        return receipt

    def _follows_other_receipts(self, receipt: Receipt, station_id: str) -> bool:
        """Whether a stage before it has run again since."""
        earlier = (name for name in receipt.basis if name.startswith("receipt "))
        return any(self.value_of(name, station_id) != receipt.basis[name] for name in earlier)

    def digest_of(self, states: dict[str, State]) -> str:
        """Of all that publishing takes from the stations."""
        names = ("station.yaml", f"receipt {LAST_STAGE}")
        return digest(
            [
                (id_, vars(state), [self.value_of(n, id_) for n in names])
                for id_, state in states.items()
            ]
        )

    def changes(self, receipt: Receipt, station_id: str | None = None) -> list[str]:
        basis = receipt.basis.items()
        return [name for name, value in basis if self.value_of(name, station_id) != value]

    def _why_due(self, job: str, station_id: str | None) -> str:
        """Empty if the job's outputs are whole, and made from the present inputs."""
        path = self.project.receipt(job, station_id)
        if not (receipt := self.receipt(path)):
            return "its receipt is missing or damaged"
        if changes := self.changes(receipt, station_id):
            causes = [name for name in changes if not name.startswith("receipt ")]
            return f"{wording.listed(causes or ['the stage before it'])} changed"
        if damaged := receipt.damaged(path, self.hashes):
            return f"{wording.listed(Path(name).name for name in damaged)} went missing or changed"
        return "" if receipt.is_final else "it failed last time"

    def last_job(self, station_id: str) -> Job:
        """For a station that has results: where they are, and the settings that made them."""
        return self.job_at(LAST_STAGE, station_id)

    def job_at(self, stage: str, station_id: str) -> Job:
        """The station's job with the settings that this stage last ran with."""
        receipt = self.receipt(self.project.receipt(stage, station_id))
        assert receipt
        return Job(self.project, station_id, receipt.basis)

    def current_job(self, station_id: str) -> Job:
        """The same, but only if its work files are whole and made from the present inputs."""
        state = self.state_of(station_id)
        if state.status != "ok":
            raise HeliocheckError(
                f"{station_id} has no current results. {state.message}\n"
                f"Run `heliocheck run {wording.option('--station', station_id)}` first."
            )
        return self.last_job(station_id)

    def nothing_is_due(self) -> bool:
        jobs = [(stage, name) for name in self.selected for stage in STAGES]
        return not any(
            self.why_due(*job) for job in [*jobs, *((job, None) for job in PROJECT_JOBS)]
        )

    def state_of(self, station_id: str) -> State:
        """Going by its work files. Any that are damaged, or of different runs, leave it pending."""
        if not self.stations[station_id].station:
            return self.stations[station_id].problem
        pending = State("pending", "It has not been run yet.")
        if not (last := self._whole_receipt(station_id, until=LAST_STAGE)):
            return pending
        changes = self.changes(last, station_id)
        if last.status != "ok":
            stands = last.status != "overtaken" and not changes
            return State("failed", last.message) if stands else pending
        # An earlier release's work files lack what the network said, so its published tables stand.
        if self._follows_other_receipts(last, station_id) or "network" not in last.basis:
            return pending
        return State("outdated", outdated_by(changes)) if changes else State("ok", last.message)


def outdated_by(changes: Sequence[str] = ()) -> str:
    named = dict.fromkeys(name.split()[0] if name.startswith("code") else name for name in changes)
    which = f" ({', '.join(named)})" if named else ""
    return f"Its inputs have changed since these results{which}. Run it again."


def as_published(project: Project) -> Project:
    """With the overrides of config.yaml that its published results were made with."""
    receipt = read_receipt(project.receipt("publish"))
    return replace(project, **receipt.notes["config"]) if receipt else project


def job_from_files(project: Project, station_id: str) -> Job:
    """For running a station's stages without Snakemake."""
    plan = Plan(project)
    if not plan.stations[station_id].station:
        raise HeliocheckError(plan.stations[station_id].problem.message)
    names = ("station.yaml", "data", "plug-ins", "network", "library python", *SECTIONS)
    return Job(project, station_id, {name: plan.value_of(name, station_id) for name in names})
