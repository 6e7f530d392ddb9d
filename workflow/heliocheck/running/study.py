"""What the rules ask about the project: its stations, files and settings, and what is due."""

import atexit
import json
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, ClassVar

from snakemake.io import ancient, local

from heliocheck.errors import HeliocheckError
from heliocheck.pipeline.lock import check_writable, only_run
from heliocheck.pipeline.plan import Plan, software_version
from heliocheck.pipeline.stages import LAST_STAGE
from heliocheck.publishing.main_figures import Captions
from heliocheck.publishing.summary import all_went_well
from heliocheck.running import job as job_script
from heliocheck.running.benchmarks import correct_benchmarks
from heliocheck.running.configuring import configured_project, heliochecks_part
from heliocheck.running.due import JobName, force_what_is_due
from heliocheck.running.engine import LOGGER, Engine, reword
from heliocheck.running.preloader import preloading

Param = Callable[[Any], str]
_MOST_THREADS = 4


class Study:
    """The rules' `study`. Of its members, only `stations` is promised to users' rules."""

    launched_by: ClassVar[int | None] = None  # the process of `heliocheck run`
    running: ClassVar[dict[Path, "Study"]] = {}  # by results folder: a module may be read twice
    held: ClassVar[ExitStack] = ExitStack()  # until the process ends

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._engine, self._begun = Engine(workflow), False
        self._due: set[JobName] = set()
        only = config.get("stations") or []
        self.only = [str(name) for name in (only if isinstance(only, list) else [only])]
        with _messages_only():
            self.project, self.whole_config = configured_project(self._engine, config)
            self._plan = Plan(self.project, self.only)
            self._plan.check_pages()
            if self._engine.is_main_process:
                check_writable(Path(".snakemake"))
        self._settings_given = heliochecks_part(self.whole_config)
        self.stations = self._plan.selected
        self.published_before = ""  # the id of publish's receipt when the run began
        self.folder = Path.cwd()  # Snakemake leaves it again after --directory
        self.captions = Captions(self.project)
        LOGGER.addFilter(reword)

    # Params. Snakemake does not rerun a job for a change in one that takes `output`.

    def job(self, wildcards: Any, output: Any) -> str:
        # -P keeps a user's own numpy.py, say, from being imported in place of the real one.
        command = [sys.executable, "-P", job_script.__file__]
        if self.project.results != Path("results") or self.project.root != Path():
            command += [f"--root={self.project.root}", f"--results={self.project.results}"]
        return shlex.join(command)

    def overrides(self, wildcards: Any, output: Any) -> list[str]:
        given = f"--overrides={json.dumps(self.project.overrides)}"
        return [given, *["--no-config-file"] * (not self.project.uses_config_file)]

    def selected(self, wildcards: Any) -> list[str]:
        return self.stations

    def summary_options(self, wildcards: Any, output: Any) -> list[str]:
        return [*self.only, *["--quiet"] * bool(self.launched_by)]  # which prints its own

    def config(self, section: str) -> Param:
        """A section of config.yaml, with what --config or a module has laid over it."""
        value_of = self._plan.value_of
        return lambda wildcards: json.dumps({section: value_of(section, wildcards.get("station"))})

    def software(self, code: Sequence[str] = (), libraries: Sequence[str] = ()) -> Param:
        """heliocheck's packages and the libraries, beyond those of the rules before this one."""
        names = [*(f"code {name}" for name in code), *(f"library {name}" for name in libraries)]
        return lambda _: json.dumps({name: software_version(name) for name in names})

    def gate_threads(self, wildcards: Any) -> int:
        stations = sum(job == "gate" and bool(name) for job, name in self._due)
        return min(max(stations, 1), _MOST_THREADS)

    def page_threads(self, wildcards: Any) -> int:
        """Many pages keep the cores busy by themselves; a single one is drawn on several."""
        return _MOST_THREADS if sum(job == LAST_STAGE for job, _ in self._due) == 1 else 1

    # Inputs. Every graph of these rules calls one of them before Snakemake decides what to run.
    # `local` keeps a module's prefix from being added twice.

    def no_files(self, wildcards: Any) -> list[str]:
        self._begin()
        return []

    def each_station(self, *patterns: str) -> Callable[[Any], list[str]]:

        def paths(wildcards: Any) -> list[str]:
            self._begin()
            names = self.stations
            return [local(own.replace("{station}", name)) for name in names for own in patterns]

        return paths

    def station_file(self, wildcards: Any) -> list[str]:
        self._begin()
        return self._declared([self.project.station_file(wildcards.station)])

    def data_files(self, wildcards: Any) -> list[str]:
        self._begin()
        inputs = self._plan.stations.get(wildcards.station)
        if not (inputs and inputs.station):
            raise HeliocheckError(inputs.problem.message if inputs else "No such station.")
        return self._declared([path for paths in inputs.files for path in paths])

    def plugins(self, wildcards: Any) -> list[str]:
        return self._declared([*map(Path, self.project.config.methods.plugins)])

    def after(self, shared_job: str, stage: str) -> Callable[[Any], str]:
        """The run of `gate` or `network`, which is ancient unless this stage of the station is due.

        So a change at one station reruns no other. Every later stage needs this input, as Snakemake
        does not ask whether a job is due if anything above it runs, even behind an ancient file.
        """

        def receipt(wildcards: Any) -> Any:
            self._begin()
            path = local(str(self.project.receipt(shared_job)))
            return path if (stage, wildcards.station) in self._due else ancient(path)

        return receipt

    def publication(self, wildcards: Any) -> list[str]:
        """A file that is gone must be asked for again, or what was made of it passes as current."""
        self._begin()
        if (
            not (path := self.project.results / wildcards.published).exists()
            and self.published_before
        ):
            self._engine.force([path])
        return [local(str(self.project.receipt("publish")))]

    def _declared(self, paths: list[Path]) -> list[str]:
        """Contents decide, so the files are ancient, unless a user's rule makes them.

        Snakemake cannot take a name with a wildcard or pathvar in it, nor a file dated in the
        future. Those are left out here, and are tracked by the receipts all the same.
        """
        declared = []
        for path in paths:
            if set("{}<>") & set(str(path)) or _modified(path) > time.time():
                continue
            is_made = path in self._engine.made_by_rules(path)
            declared.append(local(str(path)) if is_made else ancient(local(str(path))))
        return declared

    def _begin(self) -> None:
        """No `onstart` would do: it follows Snakemake's decisions, and never fires in a module."""
        engine, project = self._engine, self.project
        if self._begun or not engine.is_main_process:
            return
        self._begun = True
        with _messages_only():
            if heliochecks_part(self.whole_config) != self._settings_given:
                raise HeliocheckError(
                    "The Snakefile changes heliocheck's settings after it includes the workflow. "
                    "Put `configfile:` and any change to `config` above `include:`."
                )
            # Only now are users' rules known, which may make data files that do not exist yet.
            self._plan.find_stations(self.only, engine.made_by_rules)
            self.stations = self._plan.selected
            if engine.executes and self.running.setdefault(project.results.resolve(), self) is self:
                self._take_project()
            self._due = force_what_is_due(self._plan, engine)
        self.published_before = self._plan.value_of("receipt publish", None)
        if not all_went_well(self._plan, self.only):
            engine.force([project.work / "summary.done"])  # so that the run fails again

    def _take_project(self) -> None:
        atexit.register(self.held.close)
        self.held.enter_context(only_run(self.project, self.launched_by or os.getpid()))
        self.held.callback(correct_benchmarks, self.project.benchmarks.absolute())
        if self._engine.is_local:
            self._engine.lift_default_rate_limit()
            self.held.enter_context(preloading())
        else:
            os.environ.pop(job_script.PRELOADER_VARIABLE, None)
        for name, inputs in self._plan.stations.items():
            if inputs.problem.status == "failed" and (not self.only or name in self.only):
                reason = inputs.problem.message.replace("\n", "\n\t")
                print(f"  {name}: cannot run\n\t{reason}", flush=True)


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
