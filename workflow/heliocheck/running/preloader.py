"""One process that imports the libraries once in a run, and forks for each local job.

Most jobs take less time than their imports. This is only a shortcut: a job that finds no
preloader, as on a cluster, runs by itself and gives the same result.
"""

import gc
import importlib
import itertools
import json
import os
import secrets
import select
import socket
import struct
import subprocess
import sys
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from heliocheck.running.job import PRELOADER_VARIABLE, prepare_process
from heliocheck.running.processes import descendants, kill

# glibc would hand each freed array back to the system, and fault the next one in page by page.
KEEP_FREED_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "100000000", "MALLOC_MMAP_THRESHOLD_": "33000000"}
_NEXT_JOB_WITHIN_S = 0.15  # jobs come in bursts

_ALWAYS = ("heliocheck.running.dispatch", "heliocheck.store.ingest")
# A job of one stage shows that the later ones will follow, so their modules are loaded meanwhile.
_AHEAD = {
    "ingest": (),
    # scipy.stats is a third of Great Expectations' import, which no job can interrupt.
    "screen": ("heliocheck.quality.screening.screen", "scipy.stats", "great_expectations"),
    "gate": ("heliocheck.estimation.stage", "pvlib"),
    "network": ("heliocheck.network.stage",),
    "estimate": ("heliocheck.estimation.stage", "pvlib"),
    "score": ("heliocheck.scoring.score",),
    "design": ("heliocheck.design.stage", "scipy.sparse"),
    "report": (
        "heliocheck.report.station_page",
        "heliocheck.report.figures.saving",
        "heliocheck.report.workbook",
    ),
    "publish": ("heliocheck.publishing.publish",),
}


@contextmanager
def preloading() -> Iterator[None]:
    """Jobs started within the block are forked from the preloader."""
    with ExitStack() as stack:
        # Elsewhere, system libraries do not survive a fork.
        if sys.platform == "linux" and PRELOADER_VARIABLE not in os.environ:
            with suppress(OSError):
                _start(stack)
        yield


def _start(stack: ExitStack) -> None:
    name = f"heliocheck-{secrets.token_hex(16)}"
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"\0{name}")  # an abstract address: a killed run leaves no file
        listener.listen()
        # It ends when its standard input closes, and so with this process, even after a kill.
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            env=os.environ | KEEP_FREED_MEMORY,
            pass_fds=[listener.fileno()],
        )
    stack.enter_context(process)
    stack.callback(process.kill)  # it may be in the middle of an import that no job needs
    stack.callback(lambda: kill(descendants(process.pid)))
    os.environ[PRELOADER_VARIABLE] = name
    stack.callback(os.environ.pop, PRELOADER_VARIABLE, None)


def _serve(listener: socket.socket) -> None:
    """A waiting job goes before the next import."""
    jobs: list[int] = []
    wanted, pause_s = list(_ALWAYS), 0.0
    while True:
        due = [module for module in wanted if module not in sys.modules]
        ready, _, _ = select.select([listener, sys.stdin], [], [], pause_s if due else None)
        jobs = [pid for pid in jobs if not os.waitpid(pid, os.WNOHANG)[0]]
        if sys.stdin in ready:
            return
        if not ready:
            importlib.import_module(due[0])
            pause_s = 0.0
            continue
        pause_s = _NEXT_JOB_WITHIN_S
        with listener.accept()[0] as connection, suppress(OSError, ValueError):
            if _user_of(connection) != os.geteuid():
                continue
            _, streams, _, _ = socket.recv_fds(connection, 1, 2)
            with connection.makefile("rb") as lines:
                folder, environment, arguments = json.loads(lines.readline())
            gc.freeze()  # or the job's collector would copy every page that the libraries fill
            if not (pid := os.fork()):
                listener.close()
                _run_for(connection, streams, folder, environment, arguments)
            jobs.append(pid)
            for stream in streams:
                os.close(stream)
            wanted = list(dict.fromkeys([*wanted, *_modules_from(arguments)]))


def _modules_from(arguments: list[str]) -> list[str]:
    job = next(argument for argument in arguments if not argument.startswith("--"))
    stages = itertools.dropwhile(lambda stage: stage != job, _AHEAD)
    return [module for stage in stages for module in _AHEAD[stage]]


def _user_of(connection: socket.socket) -> int:
    credentials = struct.Struct("iII")  # process, user, group
    found = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, credentials.size)
    return int(credentials.unpack(found)[1])


def _run_for(
    connection: socket.socket,
    streams: list[int],
    folder: str,
    environment: dict[str, str],
    arguments: list[str],
) -> None:
    status = 1
    try:
        os.dup2(streams[0], sys.stdout.fileno())
        os.dup2(streams[1], sys.stderr.fileno())
        os.chdir(folder)
        os.environ.update(environment)
        from heliocheck.running.dispatch import run_job

        status = run_job(arguments, preloaded=True)
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            connection.sendall(bytes([status]))
        os._exit(0)


if __name__ == "__main__":
    prepare_process()
    _serve(socket.socket(fileno=int(sys.argv[1])))
    kill(descendants(os.getpid()))
    os._exit(0)
