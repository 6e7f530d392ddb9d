"""The process in which `heliocheck run` has Snakemake work."""

import gc
import json
import os
import signal
import sys
import threading
import time
from contextlib import ExitStack, redirect_stderr
from pathlib import Path
from typing import TYPE_CHECKING

from heliocheck.errors import HeliocheckError
from heliocheck.running.launch import RunRequest
from heliocheck.running.preloader import preloading
from heliocheck.running.processes import descendants, kill

if TYPE_CHECKING:
    from heliocheck.running.study import Study

_GRACE_S = 10  # for Snakemake to cancel a cluster's jobs
_interrupted = threading.Event()


def _interrupt(*_: object) -> None:
    """Only once, so that Snakemake can finish cancelling."""
    if not _interrupted.is_set():
        _interrupted.set()
        raise KeyboardInterrupt


def _end_with_launcher(lifeline: int) -> None:
    os.read(lifeline, 1)
    if not _interrupted.wait(0.1):  # Ctrl-C has reached every job already
        jobs = descendants(os.getpid())
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        _interrupted.wait(1)
        kill(jobs)  # Snakemake itself would wait for them
    time.sleep(_GRACE_S)
    kill(descendants(os.getpid()))
    os._exit(1)


def _snakemake(request: RunRequest) -> bool:
    """The request fills in only what Snakemake's own options and profiles leave open."""
    from snakemake.cli import args_to_api, parse_args
    from snakemake.utils import available_cpu_count

    from heliocheck.project import bundled_folder

    defaults = ["--snakefile", request.snakefile]
    if not Path("profiles/default").exists():
        defaults += ["--workflow-profile", str(bundled_folder() / "profiles" / "default")]
    sys.argv = ["snakemake", *defaults, *request.options]  # as its help and its log show them
    parser, given = parse_args(sys.argv[1:])
    if request.cores or not (given.cores or given.jobs):
        given.cores = request.cores or available_cpu_count()
    if request.stations:
        chosen = json.dumps(list(request.stations), ensure_ascii=False)
        given.config = [*(given.config or ()), f"stations={chosen}"]
    return bool(args_to_api(given, parser))


def _has_published(study: "Study") -> bool:
    from heliocheck.pipeline.receipts import read_receipt

    receipt = read_receipt(study.folder / study.project.receipt("publish"))
    return receipt is not None and receipt.id != study.published_before


def _sum_up(study: "Study", request: RunRequest) -> int:
    from heliocheck.pipeline.plan import Plan
    from heliocheck.publishing.summary import print_summary

    os.chdir(study.folder)
    plan = Plan(study.project)
    why = plan.why_due("publish", None)
    plan.hashes.remember()
    if why and not _has_published(study):
        print("Nothing was published: the database and the report are not up to date.")
        if not request.options:
            print("Run again, and check that the Snakefile's first rule has rules.results.input.")
        return int(not request.options)
    status = print_summary(plan, study.only, request.strict)
    if why and not status:
        print("An input changed at the end of the run. Run again.")
    return int(bool(status or why))


def _work(request: RunRequest, live: bool) -> int:
    with ExitStack() as stack:
        if not request.shows_snakemakes_log:
            # Begun here, its imports overlap with Snakemake's. Options may send jobs elsewhere.
            stack.enter_context(preloading())
        from heliocheck.running.engine import LOGGER
        from heliocheck.running.narrator import Narrator
        from heliocheck.running.study import Study

        Study.launched_by = os.getppid()
        stack.callback(Study.held.close)
        if not request.shows_snakemakes_log:
            LOGGER.addFilter(Narrator(live))
            stack.enter_context(redirect_stderr(stack.enter_context(Path(os.devnull).open("w"))))
        succeeded = _snakemake(request)
    studies = list(Study.running.values()) if request.sums_up else []
    if succeeded:
        return max((_sum_up(study, request) for study in studies), default=0)
    if Study.running and not _interrupted.is_set():
        for study in filter(_has_published, studies):
            _sum_up(study, request)
        print(
            "The run stopped. The database and report last published are whole. "
            "Snakemake's log is in .snakemake/log.",
            file=sys.stderr,
        )
    return 1


def main() -> None:
    request, lifeline, live = sys.argv[1:]
    signal.signal(signal.SIGINT, _interrupt)
    threading.Thread(target=_end_with_launcher, args=[int(lifeline)], daemon=True).start()
    gc.set_threshold(200_000)  # as in a job: the libraries load faster
    try:
        status = _work(RunRequest(**json.loads(request)), live == "1")
    except HeliocheckError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    gc.freeze()  # searching the libraries' objects on the way out takes half a second
    sys.exit(status)


if __name__ == "__main__":
    main()
