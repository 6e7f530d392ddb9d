"""A run's processes end with it, and a terminal shows what they are doing."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import sys
import threading

import psutil
import pytest

from heliocheck import parallel
from heliocheck.running.job import PRELOADER_VARIABLE
from heliocheck.running.preloader import preloading
from run_tools import paused_in_estimate, wait_until
from workbench import published_files


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL, signal.SIGINT])
def test_ending_the_command_alone_ends_all_that_it_started(done, ending):
    before = published_files(done)
    with paused_in_estimate(done) as run:
        children = psutil.Process(run.pid).children(recursive=True)
        assert len(children) >= 3
        run.send_signal(ending)
        _, left = psutil.wait_procs(children, timeout=8)
        assert not [process.cmdline() for process in left if alive(process)]
    assert run.returncode != 0
    assert "Traceback" not in run.output
    assert published_files(done) == before


def test_a_job_that_the_system_kills_stops_the_run_with_a_message(done):
    before = published_files(done)
    with paused_in_estimate(done) as run:
        for process in psutil.Process(run.pid).children(recursive=True):
            if "heliocheck.running.preloader" in process.parent().cmdline():
                process.kill()
    assert run.returncode == 1
    assert "a job was killed" in run.output
    assert published_files(done) == before


def test_a_terminal_shows_progress_and_a_failure_while_the_run_goes_on(done):
    done.add("bad", (done.root / "stations/one/station.yaml").read_text(), {"data.csv": "no data"})
    screen, (ours, terminal) = [], pty.openpty()

    def watch():
        with contextlib.suppress(OSError):
            while text := os.read(ours, 4096):
                screen.append(text)

    def shown():
        return re.sub(r"\x1b\[[\d;?]*\w", "", b"".join(screen).decode(errors="replace"))

    threading.Thread(target=watch, daemon=True).start()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with paused_in_estimate(done, stdout=terminal, env=environment) as run:
        os.close(terminal)
        wait_until(lambda: re.search(r"\d+ of \d+ jobs .*one: estimate", shown()), run)
        assert "Checking the inputs" in shown().split("bad:")[0]
        assert re.search(r"bad: ingest, failed\s.*stations/bad/data.csv", shown(), re.DOTALL)
    wait_until(lambda: "1 station done, 1 failed" in shown())
    assert "\x1e" not in shown()


def test_a_read_only_project_gets_a_message(done):
    (done.root / "stations/one/data.csv").write_text("changed")
    command = [sys.executable, "-m", "heliocheck", "run"]
    if os.geteuid() == 0:  # root may write anywhere, unless it gives that up
        command = ["setpriv", "--bounding-set=-dac_override", *command]
    folders = [done.root, *(path for path in done.root.rglob("*") if path.is_dir())]
    try:
        for folder in folders:
            folder.chmod(0o555)
        finished = subprocess.run(command, cwd=done.root, capture_output=True, text=True)
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert finished.returncode == 1
    assert re.fullmatch(r"error: Cannot write to .*: it is read-only\. .*\n", finished.stderr)


def test_nothing_is_forked_on_macos(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    ran_in = []
    parallel.run_all([lambda: ran_in.append(os.getpid())] * 3, processes=2)
    assert ran_in == [os.getpid()] * 3
    with preloading():
        assert PRELOADER_VARIABLE not in os.environ
