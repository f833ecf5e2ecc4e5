"""Showing on standard error that a command is at work."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..workers.progress import Progress
from .console import note

SECONDS_BETWEEN_LOG_LINES = 5.0


@contextmanager
def progress_bar(description: str, bar: bool = True) -> Iterator[Progress]:
    """A bar on a terminal, and an occasional line in a log."""
    if not (bar and sys.stderr.isatty()):
        yield _log_lines(description)
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (*rich.Progress.get_default_columns(), rich.TimeElapsedColumn())
    with rich.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as shown:
        task = shown.add_task(description, total=None)
        yield lambda done, total: shown.update(task, completed=done, total=total)


def _log_lines(description: str) -> Progress:
    last = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last >= SECONDS_BETWEEN_LOG_LINES:
            last = time.monotonic()
            note(f"{description}: {100 * done // total}%")

    return report
