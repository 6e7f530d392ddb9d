"""What the rules ask about the project: its stations, files and settings, and what is due."""

import atexit
import json
import math
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator, Mapping, MutableMapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from snakemake.io import ancient, local

from heliocheck.errors import HeliocheckError
from heliocheck.methods.chain import selected_chains, selected_fits
from heliocheck.pipeline.benchmarks import correct_benchmarks
from heliocheck.pipeline.engine import LOGGER, Engine, is_no_false_alarm
from heliocheck.pipeline.job import PRELOADER_VARIABLE
from heliocheck.pipeline.lock import check_writable, only_run
from heliocheck.pipeline.main_figures import Captions
from heliocheck.pipeline.plan import PROJECT_JOBS, Plan, software_version
from heliocheck.pipeline.preloader import preloading
from heliocheck.pipeline.stages import LAST_STAGE, PAGE, STAGES
from heliocheck.pipeline.summary import all_went_well
from heliocheck.project import Project
from heliocheck.settings.base import suggestion
from heliocheck.settings.config import Config, extended, load_config, without
from heliocheck.settings.yaml_file import load_typed

JobName = tuple[str, str | None]  # a stage and its station, or one of PROJECT_JOBS
Param = Callable[[Any], str]
_MOST_PAGE_THREADS = 4


class Study:
    """The rules' `study`. Of its members, only `stations` is promised to users' rules."""

    launched_by: ClassVar[int | None] = None  # the process of `heliocheck run`
    running: ClassVar[dict[Path, "Study"]] = {}  # by results folder: a module may be read twice
    held: ClassVar[ExitStack] = ExitStack()  # until the process ends

    def __init__(self, workflow: Any, config: MutableMapping[str, Any]) -> None:
        self._engine, self._begun = Engine(workflow), False
        self._due: set[JobName] = set()
        only = config.get("stations") or []
        self.only = [str(name) for name in (only if isinstance(only, list) else [only])]
        with _messages_only():
            self.project = _project_of(self._engine, config)
            _check_method_names(self.project.config)
            self._plan = Plan(self.project, self.only)
            if self._engine.is_main_process:
                check_writable(Path(".snakemake"))
        self.stations = self._plan.selected
        self.published_before = ""  # the id of publish's receipt when the run began
        self.captions = Captions(self.project)
        LOGGER.addFilter(is_no_false_alarm)

    # Params. Snakemake does not rerun a job for a change in one that takes `output`.

    def job(self, wildcards: Any, output: Any) -> str:
        # -P keeps a user's own numpy.py, say, from being imported in place of the real one.
        command = [sys.executable, "-P", "-m", "heliocheck.pipeline.job"]
        if self.project.results != Path("results") or self.project.root != Path():
            command += [f"--root={self.project.root}", f"--results={self.project.results}"]
        return shlex.join(command)

    def overrides(self, wildcards: Any, output: Any) -> list[str]:
        given = f"--overrides={json.dumps(self.project.overrides)}"
        return [given, *["--no-config-file"] * (not self.project.uses_config_file)]

    def summary_options(self, wildcards: Any, output: Any) -> list[str]:
        return [*self.only, *["--quiet"] * bool(self.launched_by)]  # which prints its own

    def config(self, section: str) -> Param:
        """A section of config.yaml, with what --config or a module has laid over it."""
        return lambda _: json.dumps({section: self._plan.value_of(section, None)})

    def software(self, code: Sequence[str] = (), libraries: Sequence[str] = ()) -> Param:
        """heliocheck's packages and the libraries, beyond those of the rules before this one."""
        names = [*(f"code {name}" for name in code), *(f"library {name}" for name in libraries)]
        return lambda _: json.dumps({name: software_version(name) for name in names})

    def page_threads(self, wildcards: Any) -> int:
        """Many pages keep the cores busy by themselves; a single one is drawn on several."""
        return _MOST_PAGE_THREADS if sum(job == LAST_STAGE for job, _ in self._due) == 1 else 1

    # Inputs. Every graph of these rules calls one of them before Snakemake decides what to run.

    def no_files(self, wildcards: Any) -> list[str]:
        self._begin()
        return []

    def each_station(self, *patterns: str) -> Callable[[Any], list[str]]:
        return lambda wildcards: (
            self.no_files(wildcards)
            + [
                local(pattern.replace("{station}", name))
                for name in self.stations
                for pattern in patterns
            ]
        )

    def station_file(self, wildcards: Any) -> list[str]:
        return self._declared([self.project.station_file(wildcards.station)], wildcards)

    def data_files(self, wildcards: Any) -> list[str]:
        if wildcards.station not in self._plan.runnable:
            inputs = self._plan.stations.get(wildcards.station)
            raise HeliocheckError(inputs.problem.message if inputs else "No such station.")
        files = self._plan.stations[wildcards.station].files
        return self._declared([path for paths in files for path in paths], wildcards)

    def plugins(self, wildcards: Any) -> list[str]:
        return self._declared([*map(Path, self.project.config.methods.plugins)], wildcards)

    def after_gate(self, stage: str) -> Callable[[Any], str]:
        """The gate's run, which is ancient unless this stage of the station is due.

        So judging one station reruns no other. Every later stage needs this input, as Snakemake
        does not ask whether a job is due if anything above it runs, even behind an ancient file.
        """

        def receipt(wildcards: Any) -> Any:
            self._begin()
            path = local(str(self.project.receipt("gate")))
            return path if (stage, wildcards.station) in self._due else ancient(path)

        return receipt

    def _declared(self, paths: list[Path], wildcards: Any) -> list[str]:
        """Contents decide, so a file that is merely newer than the results is marked ancient.

        Snakemake cannot take a name with a wildcard or pathvar in it, nor a file dated in the
        future. Those are left out here, and are tracked by the receipts all the same.
        """
        self._begin()
        read = _modified(self.project.receipt("ingest", wildcards.station))
        if ("ingest", wildcards.station) in self._due:
            read = math.inf
        usable = {
            str(path): _modified(path)
            for path in paths
            if not set("{}<>") & set(str(path)) and 0 < _modified(path) <= time.time()
        }
        return [ancient(local(name)) if at > read else local(name) for name, at in usable.items()]

    def _begin(self) -> None:
        """Takes the lock, and has Snakemake run each job whose receipt no longer holds.

        This is no `onstart`, which comes after Snakemake's decision and never fires in a module.
        """
        engine, project = self._engine, self.project
        if self._begun or not engine.is_main_process:
            return
        self._begun = True
        with _messages_only():
            if engine.executes and self.running.setdefault(project.results.resolve(), self) is self:
                self._take_project()
            due = self._due = self._find_due()
            self.published_before = self._plan.value_of("receipt publish", None)
            if ("publish", None) in due and project.database.exists():
                from heliocheck.store.database import is_whole

                is_whole(project.database)  # refuses to go on over a newer release's
        # Where nothing was ever made, Snakemake's own reason is the better one.
        receipts = (project.receipt(*job) for job in due)
        engine.force(
            path for path in receipts if path.parent.exists() and project.stations_work.exists()
        )
        if not all_went_well(self._plan, self.only):
            engine.force([project.work / "summary.done"])
        if engine.touches and due:
            LOGGER.warning(
                "--touch sets times only. heliocheck's jobs go by contents, and stay due."
            )

    def _take_project(self) -> None:
        atexit.register(self.held.close)
        self.held.enter_context(only_run(self.project, self.launched_by or os.getpid()))
        self.held.callback(correct_benchmarks, self.project)
        if self._engine.is_local:
            self._engine.lift_default_rate_limit()
            self.held.enter_context(preloading())
        else:
            os.environ.pop(PRELOADER_VARIABLE, None)
        for name, inputs in self._plan.stations.items():
            if inputs.problem.status == "failed" and (not self.only or name in self.only):
                reason = inputs.problem.message.replace("\n", "\n\t")
                print(f"  {name}: cannot run\n\t{reason}", flush=True)

    def _find_due(self) -> set[JobName]:
        plan, project, forced = self._plan, self.project, self._engine.forced()
        due: set[JobName] = set()
        for name in self.stations:
            stages = [stage for stage in STAGES if plan.why_due(stage, name)]
            if stages and plan.receipt(project.receipt(stages[0], name)):
                LOGGER.info(f"{name}: {stages[0]} is due: {plan.why_due(stages[0], name)}.")
            due |= {(stage, name) for stage in stages}
        for path in forced:
            due |= self._makers_of(path)
        due |= {(job, None) for job in PROJECT_JOBS if plan.why_due(job, None)}
        if any(job == "gate" for job, _ in due):
            due.add(("gate", None))
        return due

    def _makers_of(self, output: Path) -> set[JobName]:
        """For what the user forces. Some outputs belong to a rule other than their writer's."""
        project = self.project
        if any(map(output.is_relative_to, project.published)):
            return {("publish", None)}
        if output == project.receipt("gate"):
            output = project.receipt("gate", "{station}")
        if output.parent.parent != project.stations_work:
            return set()
        stage = {PAGE: LAST_STAGE, "observations": "screen"}.get(output.stem, output.stem)
        names = [name for name in self.stations if output.parent.name in (name, "{station}")]
        if stage == "gate" and self._engine.executes:
            for name in names:  # the gate would skip a station whose receipt holds
                project.receipt("gate", name).unlink(missing_ok=True)
        return {(stage, name) for name in names}


def _modified(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0


@contextmanager
def _messages_only() -> Iterator[None]:
    try:
        yield
    except HeliocheckError as error:
        sys.exit(f"error: {error}")


def _project_of(engine: Engine, config: MutableMapping[str, Any]) -> Project:
    """Also fills `config` from config.yaml, for users' rules.

    Snakemake's `configfile:` would name no line in its errors, and needs the file to exist.
    """
    project = Project(engine.located("stations").parent, engine.located("<results>")).checked()
    in_file = load_typed(project.config_file) if project.config_file.exists() else {}
    # A workflow that loads this file itself and hands a module only part of it means that part.
    in_part = engine.has_loaded(project.config_file) and not in_file.keys() <= config.keys()
    if in_part or engine.replaces_config:
        in_file, project = {}, replace(project, uses_config_file=False)
    given = without({key: config[key] for key in config if key != "stations"}, in_file)
    load_config(None, given)  # refuses a misspelt section before it is taken for a user's own
    ours: Mapping[str, Any] = {key: given[key] for key in Config.model_fields if key in given}
    config.update(extended(in_file, config))
    return replace(project, overrides=json.loads(json.dumps(ours, default=str)))


def _check_method_names(config: Config) -> None:
    """A wrong name stops the run before any job."""
    chains = selected_chains(config.methods)
    known = [chain.name for chain in chains] + selected_fits(config.methods)
    for method in config.report.methods:
        if method not in known:
            raise HeliocheckError(
                f"config.yaml: key report.methods: '{method}' is not among methods.chains. "
                + suggestion(method, known)
            )
