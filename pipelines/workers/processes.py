"""A pool of local processes that a kill cannot hang, and that never outlives its parent.

`ProcessPoolExecutor` shares one result pipe among its workers, so it waits for ever on a worker
that is killed halfway through sending a large result. Here each worker has a pipe of its own.
"""

import gc
import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from queue import SimpleQueue
from socket import MSG_WAITALL, socket, socketpair
from threading import Thread
from typing import Any, Self

from catalog.errors import CatalogError


class WorkerLostError(CatalogError):
    """A worker ended before it finished its task."""


class LocalPool:
    def __init__(self, size: int) -> None:
        self.size = size
        self._idle: SimpleQueue[socket] = SimpleQueue()
        self._couriers = ThreadPoolExecutor(size)
        self._processes = []
        # Not fork: the parent has DuckDB's threads.
        context = multiprocessing.get_context("spawn")
        with _interrupts_held():
            for _ in range(size):
                ours, theirs = socketpair()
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
            self._idle.get().close()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]:
        return self._couriers.submit(self._ask, function, task)

    def result(self, submitted: Future[Any]) -> Any:
        return submitted.result()

    def _ask(self, function: Callable[[Any], Any], task: Any) -> Any:
        pipe = self._idle.get()
        try:
            _send(pipe, (function, task))
            error, output = _receive(pipe)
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
def _interrupts_held() -> Iterator[None]:
    """Processes started in this block leave Ctrl-C to their parent from their first instruction.

    They inherit this thread's mask. The parent's handler stays, and misses no signal.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # The first process would start the tracker, and that unblocks the signal.
    resource_tracker.ensure_running()
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _send(pipe: socket, message: object) -> None:
    """Large buffers follow the pickle as they are, which saves several copies of every batch."""
    buffers: list[pickle.PickleBuffer] = []
    pickled = pickle.dumps(message, protocol=5, buffer_callback=buffers.append)
    head = pickle.dumps((pickled, [buffer.raw().nbytes for buffer in buffers]))
    pipe.sendall(len(head).to_bytes(8) + head)
    for buffer in buffers:
        pipe.sendall(buffer.raw())


def _receive(pipe: socket) -> Any:
    pickled, sizes = pickle.loads(_read(pipe, int.from_bytes(_read(pipe, 8))))
    return pickle.loads(pickled, buffers=[_read(pipe, size) for size in sizes])


def _read(pipe: socket, size: int) -> bytearray:
    data = bytearray(size)
    rest = memoryview(data)
    while rest:
        if not (received := pipe.recv_into(rest, 0, MSG_WAITALL)):
            raise EOFError
        rest = rest[received:]
    return data


def _serve(pipe: socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        # The parent is the one writer. If it fell behind, it would finish alone on one core.
        os.nice(5)
    # A batch makes millions of tuples and no cycles: collecting as it goes would only rescan them.
    gc.set_threshold(1_000_000)
    with suppress(EOFError, OSError):
        while True:
            _send(pipe, _outcome(*_receive(pipe)))


def _outcome(function: Callable[[Any], Any], task: Any) -> tuple[Exception | None, Any]:
    try:
        return None, function(task)
    except Exception as error:
        return error, None


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
