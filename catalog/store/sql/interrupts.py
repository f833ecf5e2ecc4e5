"""Ctrl-C during a statement: it stops DuckDB, and is a KeyboardInterrupt for the caller.

Python acts on a signal only in its main thread, between its own instructions. DuckDB may keep that
thread for the whole of a join, or lend it to one of our functions, whose exception TRY turns into
a NULL. So DuckDB is called on another thread, while the main one waits. No handler is replaced.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from threading import Event, Thread, current_thread, main_thread
from typing import NamedTuple, TypeVar
from weakref import finalize, ref

from duckdb import DuckDBPyConnection, Error

from ...errors import CatalogError

Value = TypeVar("Value")

# The SQL variable by which a function knows which cursor calls it.
CURSOR_VARIABLE = "pell_cursor"

_SECONDS_BETWEEN_LOOKS = 0.05
# After this a call is left to end by itself, as the cast of a very long BIGNUM cannot be stopped.
_SECONDS_TO_STOP = 1.3


class _Stop(NamedTuple):
    cursor: ref[DuckDBPyConnection]
    is_done: Event

    def interrupt(self) -> None:
        if cursor := self.cursor():
            # It may have been closed.
            with suppress(Error):
                cursor.interrupt()


# By the id of each cursor whose last statement has been told to stop.
_STOPS: dict[int, _Stop] = {}


def interruptibly(cursor: DuckDBPyConnection, call: Callable[[], Value]) -> Value:
    """Make a call that uses the cursor. If a signal's handler raises meanwhile, it is stopped."""
    if earlier := _STOPS.get(id(cursor)):
        _wait_for(earlier.is_done)
        _STOPS.pop(id(cursor), None)
    if current_thread() is not main_thread():
        return call()
    outcome: Future[Value] = Future()
    has_ended = Event()

    def work() -> None:
        try:
            if outcome.set_running_or_notify_cancel():
                outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            has_ended.set()

    try:
        _in_background(work)
        _wait_for(has_ended)
    except BaseException:
        if not outcome.cancel():
            stop(cursor, has_ended)
        raise
    return outcome.result()


def stop(cursor: DuckDBPyConnection, call_has_ended: Event | None = None) -> None:
    """End the cursor's statement, and the call that is running it, if there is one."""
    if id(cursor) in _STOPS:
        return
    order = _Stop(ref(cursor), Event())

    def insist() -> None:
        # DuckDB forgets an interrupt when it begins a statement, and a call may run several.
        while call_has_ended and not call_has_ended.wait(_SECONDS_BETWEEN_LOOKS):
            order.interrupt()
        order.is_done.set()

    order.interrupt()
    _in_background(insist)
    _STOPS[id(cursor)] = order
    finalize(cursor, _STOPS.pop, id(cursor), None)
    order.is_done.wait(_SECONDS_TO_STOP)


def raise_if_stopped(cursor_id: int, *_: object) -> None:
    """A function of SQL calls this now and then, with the `id` of the cursor that it works for."""
    if order := _STOPS.get(cursor_id):
        # DuckDB must know too, or it would keep the NULL that TRY makes of this error.
        order.interrupt()
        raise CatalogError("Interrupted.")


def once_stopped(cursors: Iterable[DuckDBPyConnection], action: Callable[[], None]) -> None:
    """Act now, or in the background if one of these cursors is in a call that was left behind."""
    stops = [_STOPS.get(id(cursor)) for cursor in cursors]
    awaited = [each.is_done for each in stops if each and not each.is_done.is_set()]

    def act() -> None:
        for is_done in awaited:
            is_done.wait()
        action()

    if awaited:
        _in_background(act)
    else:
        action()


@contextmanager
def keyboard_interrupts() -> Iterator[None]:
    """When DuckDB does see Ctrl-C on the main thread, it raises an error of its own instead."""
    try:
        yield
    except RuntimeError as error:
        if error.args == ("Query interrupted",):
            raise KeyboardInterrupt from None
        raise


def _wait_for(event: Event) -> None:
    # An endless wait would miss a signal on Windows, or one that went to another thread.
    while not event.wait(_SECONDS_BETWEEN_LOOKS):
        pass


def _in_background(work: Callable[[], None]) -> None:
    try:
        Thread(target=work, daemon=True).start()
    except RuntimeError:
        # Python starts no thread while it exits, nor past the system's limit.
        work()
