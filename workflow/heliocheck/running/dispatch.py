"""From a rule's command line to the function that does its job."""

import argparse
import importlib
import json
import os
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from heliocheck.errors import HeliocheckError
from heliocheck.parallel import Task, run_all
from heliocheck.pipeline.faults import drawing, guarded, is_machine_fault
from heliocheck.pipeline.hashes import FileHashes
from heliocheck.pipeline.lock import exclusive
from heliocheck.pipeline.network_job import run_network
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.receipts import Receipt, read_receipt, write_receipt
from heliocheck.pipeline.runner import Order, announce, run_stage, still_holds
from heliocheck.pipeline.stages import Job, config_in
from heliocheck.project import Project
from heliocheck.publishing import main_figures
from heliocheck.publishing.summary import print_summary
from heliocheck.running.benchmarks import leave_usage

Arguments = argparse.Namespace


def _station_stage(order: Order, given: Arguments) -> None:
    outputs = [path for path in given.output if path.suffix != ".json"]
    run_stage(order, given.stations[0], given.job, given.after, outputs)


def _gate(order: Order, given: Arguments) -> None:
    """Judges the stations that need it, and leaves the others' files as they are."""
    due: list[Task] = []
    for station_id in given.stations:
        screened = [order.project.receipt("screen", station_id)]
        if not still_holds(order, station_id, "gate", screened):
            due.append(partial(run_stage, order, station_id, "gate", screened, []))
    if len(due) > 1:
        importlib.import_module("great_expectations")  # once, for all the processes
    run_all(due, order.threads)
    write_receipt(order.project.receipt("gate"), Receipt({}), [], order.hashes)


def _reproduce(order: Order, given: Arguments) -> None:
    from heliocheck.report.reproduction_page import write_reproduction_page
    from heliocheck.reproduction.compare import write_comparisons

    compared, page, receipt = given.output

    def draw() -> None:
        with drawing("The page of the papers' tables"):
            write_reproduction_page(compared, config_in(order.params), page)

    with exclusive(order.project.work / ".reproduce.lock"):
        write_comparisons(compared)
        drawn = guarded(draw, order.params, "reproduce", order.log)
        page.mkdir(exist_ok=True)
        write_receipt(receipt, drawn, [compared, page], order.hashes)


def _publish(order: Order, given: Arguments) -> None:
    from heliocheck.publishing.publish import publish

    publish(order, given.stations)


def _main_figures(order: Order, given: Arguments) -> None:
    [published], (folder, receipt) = given.after, given.output
    main_figures.gather(order.project, folder)
    last = read_receipt(published)
    basis = {"receipt publish": last.id if last else ""}
    write_receipt(receipt, Receipt(basis), [folder], order.hashes)


def _data_docs(order: Order, given: Arguments) -> None:
    from heliocheck.quality.gate.data_docs import write_data_docs

    screened = {
        name: read_receipt(order.project.receipt("screen", name)) for name in given.stations
    }
    jobs = [
        Job(order.project, name, receipt.basis)
        for name, receipt in screened.items()
        if receipt and receipt.status == "ok"
    ]
    [folder] = given.output
    write_data_docs(
        {job.station_id: (job.config.quality, job.product("screen")) for job in jobs}, folder
    )
    print(f"Data Docs: {folder / 'index.html'}")


def _summary(order: Order, given: Arguments) -> None:
    if not given.quiet and print_summary(Plan(order.project), given.stations):
        raise HeliocheckError("not every station is done; see the lines above.")


_PROJECT_JOBS: dict[str, Callable[[Order, Arguments], None]] = {
    "gate": _gate,
    "network": lambda order, _: run_network(order),
    "reproduce": _reproduce,
    "publish": _publish,
    "main_figures": _main_figures,
    "data_docs": _data_docs,
    "summary": _summary,
}


def _parsed(command_line: list[str]) -> Arguments:
    parser = argparse.ArgumentParser()
    parser.add_argument("job")
    parser.add_argument("stations", nargs="*")
    parser.add_argument("--root", type=Path, default=Path())
    parser.add_argument("--results", type=Path)
    parser.add_argument("--overrides", type=json.loads, default={})
    parser.add_argument("--no-config-file", action="store_true")
    parser.add_argument("--params", type=json.loads, nargs="*", default=[])
    parser.add_argument("--after", type=Path, nargs="*", default=[], help="earlier jobs' receipts")
    parser.add_argument("--output", type=Path, nargs="*", default=[])
    parser.add_argument("--log", type=Path, required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--quiet", action="store_true")
    return parser.parse_intermixed_args(command_line)


def run_job(command_line: list[str], preloaded: bool = False) -> int:
    """Returns the exit status. From here on, standard error is the job's log."""
    given = _parsed(command_line)
    project = Project(given.root, given.results, given.overrides, not given.no_config_file)
    params = {name: value for part in given.params for name, value in part.items()}
    order = Order(project, params, given.log, FileHashes(project.file_hashes), given.threads)
    users_stderr, began = os.dup(sys.stderr.fileno()), time.monotonic()
    try:
        with given.log.open("w") as log:
            os.dup2(log.fileno(), sys.stderr.fileno())
        _PROJECT_JOBS.get(given.job, _station_stage)(order, given)
        if given.job in ("network", "reproduce", "publish"):
            announce(f"{given.job}, {time.monotonic() - began:.1f} s")
        if preloaded:
            leave_usage(project, given.log)
        return 0
    except Exception as error:
        job = given.job if given.job in _PROJECT_JOBS else f"{given.stations[0]}: {given.job}"
        cause = str(error) or type(error).__name__
        if not (isinstance(error, HeliocheckError) or is_machine_fault(error)):
            cause = f"a fault in heliocheck ({error!r:.300}). Please report it, with {given.log}."
        os.write(users_stderr, f"error: {job}: {cause}\n".encode(errors="replace"))
        with suppress(OSError):
            traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
