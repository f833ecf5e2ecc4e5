"""Calls into FLINT and PARI that may be long, under a deadline and Ctrl-C.

Their loops see no signal, so each call has a worker process of its own, which can be killed.
"""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from ..errors import TooHardError

Task = TypeVar("Task")
Output = TypeVar("Output")

# A longer wait overflows the system's timers.
_MAX_SECONDS = 10**6
_WATCH: ContextVar[Callable[[float], None]] = ContextVar("watch", default=lambda _: None)


@contextmanager
def watched(watch: Callable[[float], None]) -> Iterator[None]:
    """While this thread waits for a call, `watch` is called now and then, and may raise to give up.

    Only the main thread hears Ctrl-C by itself.
    """
    token = _WATCH.set(watch)
    try:
        yield
    finally:
        _WATCH.reset(token)


def call_within(
    seconds: float, library: str, function: Callable[[Task], Output], task: Task
) -> Output:
    """What the function returns in a worker. Raises TimeoutError after `seconds`."""
    from ..processes import Worker, WorkerLostError

    if seconds <= 0:
        raise TimeoutError
    seconds = min(seconds, _MAX_SECONDS)
    with Worker() as worker:
        try:
            return worker.call(_under_an_alarm, (seconds, function, task), seconds, _WATCH.get())
        except WorkerLostError as error:
            raise TooHardError(f"{library} stopped without an answer. {error}") from error


def _under_an_alarm(call: tuple[float, Callable[[Task], Output], Task]) -> Output:
    """The library holds the interpreter, so only an alarm ends a worker whose parent is killed."""
    seconds, function, task = call
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(seconds) + 2)
    return function(task)
