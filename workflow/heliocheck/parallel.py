"""Use more than one core within a job."""

import multiprocessing
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextvars import copy_context
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")
Task = Callable[[], None]

# Forked workers inherit the tasks, so their data is neither pickled nor read again.
_inherited: list[Task] = []


def run_all(tasks: Sequence[Task], processes: int) -> None:
    """For tasks that write files."""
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


def prefetched(items: Iterable[Item]) -> Iterator[Item]:
    """The same items and errors in the same order, each made while the one before is in use.

    numpy and DuckDB let another thread run while they work.
    """
    iterator, context = iter(items), copy_context()

    def following() -> list[Item]:
        return list(islice(iterator, 1))

    found = context.run(following)
    with ThreadPoolExecutor(1) as thread:
        while found:
            coming = thread.submit(context.run, following)
            yield found.pop()
            found = coming.result()
