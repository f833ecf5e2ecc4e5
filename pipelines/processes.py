"""A pool of local processes that a kill cannot hang, and that never outlives its parent.

`ProcessPoolExecutor` shares one result pipe among its workers, so it waits for ever on a worker
that is killed halfway through sending a large result. Here each worker has a pipe of its own.
"""

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Thread, current_thread, main_thread
from typing import Any, Self

from ..errors import CatalogError


class WorkerLostError(CatalogError):
    """A worker ended before it finished its task."""


class LocalPool:
    def __init__(self, size: int) -> None:
        self.size = size
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._couriers = ThreadPoolExecutor(size)
        self._processes = []
        # Not fork: the parent has DuckDB's threads.
        context = multiprocessing.get_context("spawn")
        with _interrupts_ignored():
            for _ in range(size):
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
                theirs.close()
                self._processes.append(process)
                self._idle.put(ours)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]:
        return self._couriers.submit(self._ask, function, task)

    def result(self, submitted: Future[Any]) -> Any:
        return submitted.result()

    def _ask(self, function: Callable[[Any], Any], task: Any) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send((function, task))
            error, output = pipe.recv()
        except (EOFError, OSError) as lost:
            raise WorkerLostError(
                "A worker process died: it was killed, or ran out of memory."
            ) from lost
        finally:
            self._idle.put(pipe)
        if error:
            raise error
        return output


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Processes started in this block leave Ctrl-C to their parent from their first instruction."""
    if current_thread() is not main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _serve(pipe: Connection) -> None:
    Thread(target=_exit_with_parent, daemon=True).start()
    # A batch makes millions of tuples and no cycles: collecting as it goes would only rescan them.
    gc.set_threshold(1_000_000)
    try:
        while True:
            function, task = pipe.recv()
            try:
                reply = None, function(task)
            except Exception as error:
                reply = error, None
            pipe.send(reply)
    except (EOFError, OSError):
        return


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
