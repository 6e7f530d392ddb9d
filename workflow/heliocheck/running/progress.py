"""A terminal's line of live progress, below the lines that the jobs print."""

import json
from collections.abc import Iterable
from typing import Self

_MARK = "\x1e"  # begins a line that is meant for the display, not for the user


def progress_line(done: int, total: int, running: Iterable[str]) -> str:
    return f"{_MARK}{json.dumps([done, total, ', '.join(running)])}\n"


class Display:
    """Unless `live`, it shows nothing."""

    def __init__(self, live: bool) -> None:
        self.live = live
        if live:
            from rich import progress
            from rich.table import Column

            doing = Column(ratio=1, no_wrap=True, overflow="ellipsis")
            self._progress = progress.Progress(
                progress.BarColumn(bar_width=20),
                progress.TextColumn("{task.fields[count]}"),
                progress.TimeElapsedColumn(),
                progress.TextColumn("{task.description}", markup=False, table_column=doing),
                transient=True,
                expand=True,
                refresh_per_second=4,
            )
            self._task = self._progress.add_task("Checking the inputs", total=None, count="")

    def __enter__(self) -> Self:
        if self.live:
            self._progress.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self.live:
            self._progress.stop()

    def show(self, line: str) -> None:
        text, marked, state = line.rstrip("\n").partition(_MARK)
        if text or not marked:
            self._progress.console.out(text, highlight=False)
        if marked:
            done, total, running = json.loads(state)
            count = f"{done} of {total} jobs"
            self._progress.update(
                self._task, completed=done, total=total, description=running, count=count
            )
