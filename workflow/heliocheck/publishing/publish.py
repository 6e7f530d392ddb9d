"""Put the stations' finished results in their public places, each in one step."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from heliocheck import atomic
from heliocheck.pipeline.faults import drawing, guarded
from heliocheck.pipeline.lock import exclusive
from heliocheck.pipeline.network_job import network_problem
from heliocheck.pipeline.plan import Plan, State, outdated_by
from heliocheck.pipeline.receipts import Receipt, write_receipt
from heliocheck.pipeline.runner import Order
from heliocheck.pipeline.shared_files import remove_unused_archives
from heliocheck.pipeline.stages import FLAGGED_OBSERVATIONS, PAGE, config_in
from heliocheck.project import Project
from heliocheck.publishing.merge import merge, merge_network
from heliocheck.publishing.summary import summary_rows
from heliocheck.report.index_page import write_notice_page, write_project_pages
from heliocheck.report.pages import copy_plotting_script
from heliocheck.store import database
from heliocheck.store.database import Connection

_WORK_FILES_BEFORE_RECEIPTS = ("*.*.json", "stations/*/*.*.json", "gate.done", "summary.json")
_OVERTAKEN = (
    "Its stages do not agree with its files, which may have changed during the run. Run again."
)


def publish(order: Order, were_run: Sequence[str]) -> None:
    project, params = order.project, order.params
    with exclusive(project.work / ".publish.lock"):
        plan = Plan(project)
        states = {name: _state_of(plan, name, name in were_run) for name in plan.stations}
        basis = params | {
            "stations": plan.digest_of(states),
            "receipt reproduce": plan.value_of("receipt reproduce", None),
            "receipt network": plan.value_of("receipt network", None),
        }
        config, problem = config_in(params), network_problem(plan)
        # All three are built before any replaces its forerunner.
        with (
            atomic.replacing(project.report) as report,
            atomic.replacing(project.observations_folder) as observations,
            database.creating(project.database) as connection,
            _last_results(plan, states, connection) as kept,
        ):
            for name in kept:
                states[name] = State("outdated", _OVERTAKEN if name in were_run else outdated_by())
            observations.mkdir()
            for name in (name for name, state in states.items() if state.has_results):
                work, page = project.station_work(name), project.page(name)
                flagged = project.observations(name)
                page = page if name in kept else work / PAGE
                if config.report.has_page(name) and (page / "index.html").exists():
                    _copy(page, report / "stations" / name)
                _copy(
                    flagged if name in kept else work / FLAGGED_OBSERVATIONS,
                    observations / flagged.name,
                )
            _copy(project.work / "reproduction", report / "reproduction")
            copy_plotting_script(report)
            merge(connection, plan, states, kept)
            if not problem:
                merge_network(connection, project.network_database)
            page_faults = _draw_index(order, plan, connection, report, problem)
            notes = {
                "summary": summary_rows(connection),
                "network": problem,
                "config": {
                    "overrides": project.overrides,
                    "uses_config_file": project.uses_config_file,
                },
            }
        _remove_departed(project, set(states))
        read = (plan.receipt(project.receipt("ingest", name)) for name in states)
        remove_unused_archives(project, (receipt.basis for receipt in read if receipt))
        # A user's own changes to a database may wait in its write-ahead log.
        log = project.database.with_suffix(".duckdb.wal")
        published = [*project.published, log]
        receipt = Receipt(basis, message=page_faults, notes=notes)
        write_receipt(project.receipt("publish"), receipt, published, plan.hashes)
        plan.hashes.remember()


def _draw_index(
    order: Order, plan: Plan, results: Connection, report: Path, network_problem: str
) -> str:
    """Draw the index, and return why it or the papers' page is missing, if either is."""
    config = config_in(order.params)

    def draw() -> None:
        with drawing("The index"):
            write_project_pages(results, config, report, network_problem, order.threads)

    index = guarded(draw, {}, "publish", order.log)
    if index.message:
        write_notice_page(report, config.report.title, index.message)
    papers = plan.receipt(order.project.receipt("reproduce"))
    return " ".join(receipt.message for receipt in (index, papers) if receipt and receipt.message)


def _state_of(plan: Plan, station_id: str, was_run: bool) -> State:
    state = plan.state_of(station_id)
    # A file that was caught half written is no reason to drop the last good results.
    if was_run and (state.status == "pending" or station_id not in plan.runnable):
        return State("pending", _OVERTAKEN)
    return state


@contextmanager
def _last_results(
    plan: Plan, states: dict[str, State], connection: Connection
) -> Iterator[list[str]]:
    """The pending stations whose published results can stay. Their database is then attached."""
    project, path = plan.project, plan.project.receipt("publish")
    pending = [
        name
        for name, state in states.items()
        if state.status == "pending" and project.observations(name).exists()
    ]
    receipt = plan.receipt(path)  # results from before there were receipts have none
    damaged = pending and receipt and receipt.damaged(path, plan.hashes)
    if not pending or damaged or not database.is_whole(project.database):
        yield []
        return
    with ExitStack() as stack:
        copy = project.work / ".previous.duckdb"  # a user may be holding the database itself
        stack.callback(atomic.remove, copy)
        stack.enter_context(
            database.attached(connection, shutil.copyfile(project.database, copy), "previous")
        )
        yield pending


def _copy(source: Path, target: Path) -> None:
    """Never a link: editing a published file must not reach the work files."""
    if source.is_dir():
        shutil.copytree(
            source, target, ignore=shutil.ignore_patterns(".*"), copy_function=shutil.copyfile
        )
    else:
        shutil.copyfile(source, target)


def _remove_departed(project: Project, station_ids: set[str]) -> None:
    for pattern in _WORK_FILES_BEFORE_RECEIPTS:
        for path in project.work.glob(pattern):
            path.unlink()
    for top in (project.work, project.logs, project.benchmarks):
        for folder in top.glob("stations/*"):
            if folder.name not in station_ids:
                atomic.remove(folder)
