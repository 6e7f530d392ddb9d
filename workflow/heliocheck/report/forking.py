"""Run tasks that write files in several processes."""

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor

Task = Callable[[], None]

# Forked workers inherit the tasks, so their data is neither pickled nor read again.
_inherited: list[Task] = []


def run_all(tasks: Sequence[Task], processes: int) -> None:
    processes = min(processes, len(tasks))
    # macOS can fork, but its system libraries may crash in the child.
    if processes < 2 or sys.platform != "linux":
        for task in tasks:
            task()
        return
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(processes, context, _inherited.extend, (tasks,)) as pool:
        list(pool.map(_run, range(len(tasks))))


def _run(index: int) -> None:
    _inherited[index]()
