"""Use a second core. numpy and DuckDB let other threads run while they work."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")


def prefetched(items: Iterable[Item]) -> Iterator[Item]:
    """The same items and errors in the same order, each made while the one before is in use."""
    iterator, context = iter(items), copy_context()

    def following() -> list[Item]:
        return list(islice(iterator, 1))

    found = context.run(following)
    with ThreadPoolExecutor(1) as thread:
        while found:
            coming = thread.submit(context.run, following)
            yield found.pop()
            found = coming.result()
