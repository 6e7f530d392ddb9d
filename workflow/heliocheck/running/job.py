"""The entry point of every Snakemake job: `python job.py JOB [STATION]`.

It is run as a script, and so hands its job to the preloader without importing any of heliocheck.
"""

import gc
import json
import os
import signal
import socket
import sys

PRELOADER_VARIABLE = "HELIOCHECK_INTERNAL_PRELOADER"


def prepare_process() -> None:
    """To be called before any library is imported."""
    # Sums in threaded linear algebra depend on the number of threads.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    # The libraries make a million lasting objects. Searching them for cycles again and again
    # took a third of the time that importing them does.
    gc.set_threshold(200_000)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every write is atomic: just stop


def _in_preloader(arguments: list[str]) -> int | None:
    """The exit status from a process that has the libraries loaded; None if there is none."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect("\0" + os.environ[PRELOADER_VARIABLE])
        except (KeyError, OSError):
            return None
        try:
            socket.send_fds(connection, [b"\0"], [sys.stdout.fileno(), sys.stderr.fileno()])
            request = json.dumps([os.getcwd(), dict(os.environ), arguments])  # noqa: PTH109
            connection.sendall(f"{request}\n".encode())
            return connection.recv(1)[0]
        except (OSError, IndexError):
            sys.exit("error: a job was killed before it finished. The machine may lack memory.")


def main() -> None:
    prepare_process()
    if (status := _in_preloader(sys.argv[1:])) is not None:
        sys.exit(status)
    from heliocheck.running.dispatch import run_job

    os._exit(run_job(sys.argv[1:]))  # freeing the libraries' objects is slow


if __name__ == "__main__":
    main()
