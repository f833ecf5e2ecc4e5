"""Showing on standard error that a command is at work."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from threading import Event, RLock, Thread
from typing import Any, TextIO, cast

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


_SECONDS_OF_SILENCE = 1.0
_SECONDS_BETWEEN_DRAWS = 0.25


@contextmanager
def elapsed_clock(description: str) -> Iterator[None]:
    """A clock on a terminal whenever that falls silent, and an occasional line in a log."""
    started, finished = time.monotonic(), Event()
    with ExitStack() as stack:
        show, interval = note, SECONDS_BETWEEN_LOG_LINES
        if sys.stderr.isatty():
            show, interval = stack.enter_context(_status_line()).draw, _SECONDS_BETWEEN_DRAWS

        def tick() -> None:
            while not finished.wait(interval):
                show(f"{description}: {time.monotonic() - started:.0f} s")

        clock = Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield
        finally:
            finished.set()
            clock.join()


class _StatusLine:
    """Rich's would send the rows to its own stream, or be torn by them. This one steps aside."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal
        self._lock = RLock()
        self._width = 0
        self._is_line_open = False
        self._last_write = time.monotonic()

    def draw(self, text: str) -> None:
        with self._lock:
            if (
                time.monotonic() - self._last_write >= _SECONDS_OF_SILENCE
                and not self._is_line_open
            ):
                self._width = len(text)
                print(f"\r{text}", end="", file=self._terminal, flush=True)

    def erase(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=self._terminal, flush=True)
            self._width = 0

    def write_to(self, stream: TextIO, text: str) -> int:
        with self._lock:
            self.erase()
            written = stream.write(text)
            self._is_line_open = not text.endswith("\n") and stream.isatty()
            self._last_write = time.monotonic()
        return written


class _Sharing:
    """A stream whose text may reach the terminal of a status line."""

    def __init__(self, stream: TextIO, line: _StatusLine) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.write_to(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def _status_line() -> Iterator[_StatusLine]:
    line = _StatusLine(sys.stderr)
    with ExitStack() as stack:
        stack.callback(line.erase)
        stack.enter_context(redirect_stderr(cast(TextIO, _Sharing(sys.stderr, line))))
        # What goes down a pipe may come out on the terminal. What goes to a file cannot.
        if sys.stdout.isatty() or not sys.stdout.seekable():
            stack.enter_context(redirect_stdout(cast(TextIO, _Sharing(sys.stdout, line))))
        yield line
