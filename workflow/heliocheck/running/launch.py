"""Start Snakemake on a project, in a process that ends with this one."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from heliocheck.errors import HeliocheckError
from heliocheck.running.progress import Display

_SNAKEFILES = ("Snakefile", "snakefile", "workflow/Snakefile", "workflow/snakefile")
_NAMES_HELIOCHECK = re.compile(r"\b(from|import) heliocheck\b|(include|snakefile):\s*.*heliocheck")


@dataclass(frozen=True)
class RunRequest:
    snakefile: str
    stations: Sequence[str] = ()
    cores: int | None = None
    options: Sequence[str] = ()  # Snakemake's
    shows_snakemakes_log: bool = False
    sums_up: bool = True
    strict: bool = False


def run(stations: Sequence[str], cores: int | None, options: Sequence[str], strict: bool) -> int:
    """Runs the project in the current folder, and returns the exit status."""
    with Display(live=sys.stdout.isatty() and not options) as display:
        from heliocheck.pipeline.lock import check_writable
        from heliocheck.pipeline.plan import Plan
        from heliocheck.project import Project, bundled_folder
        from heliocheck.publishing.summary import print_summary

        project, usual = Project(), bundled_folder() / "Snakefile"
        if options and os.path.isfile(project.station_file(options[0])):  # noqa: PTH113
            raise HeliocheckError(f"To run one station: heliocheck run --station {options[0]}")
        snakefile = _own_snakefile() or usual
        # Only Snakemake knows what options or a user's own rules ask for, and in which folder.
        is_usual = not options and _code_of(snakefile) == _code_of(usual)
        if is_usual and project.checked().database.exists():
            plan = Plan(project, stations)
            nothing_is_due = plan.nothing_is_due()
            plan.hashes.remember()
            if nothing_is_due:
                display.close()
                return print_summary(plan, stations, strict)
        check_writable(Path(".snakemake"))
        request = RunRequest(str(snakefile), stations, cores, options, bool(options), True, strict)
        return launch(request, display)


def _own_snakefile() -> Path | None:
    path = next((path for path in map(Path, _SNAKEFILES) if path.is_file()), None)
    if path and not _NAMES_HELIOCHECK.search(_code_of(path)):
        print(
            f"{path} is not used, as it lacks the line: from heliocheck import WORKFLOW", flush=True
        )
        return None
    return path


def _code_of(snakefile: Path) -> str:
    try:
        lines = snakefile.read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError as error:
        raise HeliocheckError(f"{snakefile}: cannot be read ({error.strerror}).") from None
    return "\n".join(line for line in lines if line.strip() and not line.lstrip().startswith("#"))


def launch(request: RunRequest, display: Display) -> int:
    # The other process ends the run when this pipe closes, which even a kill brings about.
    watched, lifeline = os.pipe()
    arguments = [json.dumps(vars(request)), str(watched), str(int(display.live))]
    with ExitStack() as stack:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "heliocheck.running.session", *arguments],
            stdout=subprocess.PIPE if display.live else None,
            stderr=subprocess.STDOUT if display.live else None,
            pass_fds=[watched],
            text=True,
            errors="replace",
        )
        stack.callback(process.wait)
        stack.callback(os.close, lifeline)
        os.close(watched)
        for ending in (signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(ending) == signal.SIG_DFL:  # not under nohup
                signal.signal(ending, lambda number, _: sys.exit(128 + number))
                stack.callback(signal.signal, ending, signal.SIG_DFL)
        for line in process.stdout or ():
            display.show(line)
        if (status := process.wait()) < 0:
            raise HeliocheckError(f"Snakemake was ended by signal {-status}. Run again.")
        return status
