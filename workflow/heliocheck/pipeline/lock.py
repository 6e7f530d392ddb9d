"""File locks, which the system releases when their holder dies."""

import errno
import fcntl
import os
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from heliocheck.errors import HeliocheckError
from heliocheck.project import Project


@contextmanager
def exclusive(path: Path, wait: bool = True) -> Iterator[None]:
    """Raises BlockingIOError if the lock is taken and `wait` is False."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError as error:
            # Some cluster file systems have no locks; working unguarded beats not working.
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
        yield


@contextmanager
def only_run(project: Project, process_id: int) -> Iterator[None]:
    """`process_id` is the process that a user should end to end this run."""
    path = project.work / "run.lock"
    with ExitStack() as held:
        try:
            held.enter_context(exclusive(path, wait=False))
        except BlockingIOError:
            holder = path.read_text(encoding="utf-8", errors="replace") or "it has just begun"
            raise HeliocheckError(
                f"Another run is working in this project: {holder}. "
                "Wait until it has finished, or end that process."
            ) from None
        except OSError as error:
            raise _cannot_write(project.results, error.strerror) from None
        with suppress(OSError):  # a full disk is reported by the first job
            started = time.strftime("%Y-%m-%d %H:%M:%S")
            holder = f"process {process_id} on {socket.gethostname()}, started {started}"
            path.write_text(holder, encoding="utf-8")
        yield


def check_writable(path: Path) -> None:
    nearest = next(folder for folder in (path, *path.absolute().parents) if folder.exists())
    if not os.access(nearest, os.W_OK):
        raise _cannot_write(nearest, "it is read-only")


def _cannot_write(path: Path, cause: str | None) -> HeliocheckError:
    return HeliocheckError(
        f"Cannot write to {path.absolute()}: {cause}. Make it writable, or run a copy of the "
        "project. `heliocheck query` still reads the last results."
    )
