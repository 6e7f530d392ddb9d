"""What a fault in a job costs: the run, one station's results, or only a page."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from heliocheck.errors import HeliocheckError, PluginError
from heliocheck.pipeline.receipts import Basis, Receipt


class PageError(Exception):
    """A page could not be drawn. The tables that it was to show are whole."""


def is_machine_fault(error: BaseException) -> bool:
    """Whether the machine is to blame, as for a full disk. That must not replace good results."""
    from_duckdb = type(error).__name__ in ("IOException", "FatalException", "OutOfMemoryException")
    return from_duckdb or isinstance(error, OSError | MemoryError) or "No space left" in str(error)


@contextmanager
def drawing(page: str) -> Iterator[None]:
    """Mark a block as only drawing, so that `guarded` keeps the job's tables if it fails."""
    try:
        yield
    except Exception as error:
        if is_machine_fault(error):
            raise
        raise PageError(f"{page} could not be drawn ({_in_brief(error)}).") from error


def guarded(work: Callable[[], None], basis: Basis, stage: str, log: Path) -> Receipt:
    """Do the work, and tell in a receipt how it went. Only a fault of the machine is raised."""
    try:
        work()
    except HeliocheckError as error:
        return Receipt(basis, "crashed" if isinstance(error, PluginError) else "failed", str(error))
    except PageError as error:
        traceback.print_exc()
        return Receipt(basis, "ok", f"{error} The tables are whole. Please report it, with {log}.")
    except Exception as error:
        if is_machine_fault(error):
            raise
        traceback.print_exc()
        return Receipt(
            basis,
            "crashed",
            f"The stage {stage} met a fault in heliocheck itself ({_in_brief(error)}). "
            f"Please report it, with {log}.",
        )
    return Receipt(basis)


def _in_brief(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error)[:300]}"
