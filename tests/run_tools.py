"""Catch a real run in the middle of a job."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

PLUGIN = """\
import pathlib, time
from heliocheck.methods.step import Stage, Step


def line(periods, a):
    pathlib.Path("arrived").touch()
    while pathlib.Path("wait").exists():
        time.sleep(0.02)
    # A constant clearness index.
    return a + 0 * periods.sunshine_fraction


STEPS = [Step("mine", Stage.GLOBAL, line, summary="x", source="y", coefficients={"a": 0.5})]
"""


def wait_until(happened, process=None):
    deadline = time.monotonic() + 300
    while not (found := happened()):
        assert process is None or process.poll() is None, "the run ended too early"
        assert time.monotonic() < deadline
        time.sleep(0.001)
    return found


@contextmanager
def running(bench, command=("heliocheck", "run", "--cores", "1"), **streams):
    """A run that is killed, with all its jobs, when the block ends."""
    process = subprocess.Popen(
        [sys.executable, "-m", *command],
        cwd=bench.root,
        start_new_session=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True} | streams,
    )
    with process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@contextmanager
def paused_in_estimate(bench, **options):
    """The run goes on after the block, to its end. Its text is then in `output`."""
    (bench.root / "mine.py").write_text(PLUGIN)
    (bench.root / "wait").touch()
    bench.configure(methods={"plugins": ["mine.py"], "chains": ["mine"]})
    bench.without_pages()
    with running(bench, **options) as process:
        wait_until((bench.root / "arrived").exists, process)
        yield process
        (bench.root / "wait").unlink()
        process.output = process.communicate(timeout=300)[0]
