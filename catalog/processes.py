"""The one killable worker process, for `add`, `verify`, pages, FLINT and PARI, and a pool of them.

Only a process can be stopped for certain: DuckDB, FLINT and PARI all have calls that cannot be
interrupted. A worker never outlives its parent, and its death never hangs the parent.

No library that we tried has that. Their workers share one pipe for results, so one that is killed
while it sends a large result stalls the others (Pebble, `ProcessPoolExecutor`) or breaks the whole
pool (loky). Here each has a pipe of its own. `multiprocessing` would also run the caller's script
again in each worker, so these are plain programs.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from queue import SimpleQueue
from socket import MSG_WAITALL, socket, socketpair
from threading import Thread
from typing import Any, Self, TypeVar, cast

from .errors import CatalogError

Task = TypeVar("Task")
Output = TypeVar("Output")

_SECONDS_BETWEEN_LOOKS = 0.1
# Its arguments are two sockets, and then the parent's module path.
_WORKER = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    f"from {__name__} import spawn_main; spawn_main(*map(int, sys.argv[1:3]))"
)


class WorkerLostError(CatalogError):
    """A worker ended before it finished its task."""


class Worker:
    """A process that runs one function at a time, in the order of submission."""

    def __init__(self) -> None:
        self._courier = ThreadPoolExecutor(1)
        self._pipe, theirs = _blocking_pair()
        # Nothing is sent on the lifeline. It closes when this process ends, however it ends.
        self._lifeline, their_lifeline = _blocking_pair()
        with theirs, their_lifeline, _interrupts_held():
            self._process = _start_worker(theirs, their_lifeline)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def pid(self) -> int | None:
        """None once the process is gone, as its id may then be another's."""
        return self._process.pid if self._process.poll() is None else None

    def submit(self, function: Callable[[Task], Output], task: Task) -> Future[Output]:
        return self._courier.submit(self._ask, function, task)

    def call(
        self,
        function: Callable[[Task], Output],
        task: Task,
        seconds: float,
        watch: Callable[[float], None] = lambda _: None,
    ) -> Output:
        """Wait for a task, or raise TimeoutError. After any exception, stop the worker.

        `watch` is told now and then how long the task has taken, and may raise to give it up.
        """
        started, submitted = time.monotonic(), self.submit(function, task)
        while not wait([submitted], min(seconds, _SECONDS_BETWEEN_LOOKS)).done:
            if (taken := time.monotonic() - started) > seconds:
                raise TimeoutError
            watch(taken)
        try:
            return submitted.result()
        except CancelledError:
            raise WorkerLostError("A worker process was stopped.") from None

    def stop(self) -> None:
        with self._pipe, self._lifeline:
            self._process.kill()
            self._courier.shutdown(cancel_futures=True)
            self._process.wait()

    def _ask(self, function: Callable[[Task], Output], task: Task) -> Output:
        try:
            _send(self._pipe, (function, task))
            error, output = _receive(self._pipe)
        except (EOFError, OSError) as lost:
            raise WorkerLostError(
                "A worker process died: it was killed, or ran out of memory."
            ) from lost
        if error:
            raise error
        return cast(Output, output)


class LocalPool:
    """Workers that take tasks from one queue."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._queue = ThreadPoolExecutor(size)
        with ExitStack() as stack:
            # It unwinds in reverse: the queue is emptied, the workers die, and the threads end.
            stack.callback(self._queue.shutdown)
            for _ in range(size):
                self._idle.put(stack.enter_context(Worker()))
            stack.callback(self._queue.shutdown, wait=False, cancel_futures=True)
            self._stack = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def submit(self, function: Callable[[Task], Output], task: Task) -> Future[Output]:
        return self._queue.submit(self._on_an_idle_worker, function, task)

    def result(self, submitted: Future[Output]) -> Output:
        return submitted.result()

    def _on_an_idle_worker(self, function: Callable[[Task], Output], task: Task) -> Output:
        worker = self._idle.get()
        try:
            return worker.submit(function, task).result()
        finally:
            self._idle.put(worker)


def _blocking_pair() -> tuple[socket, socket]:
    """Whatever default timeout the caller has set: a task takes as long as it takes."""
    pair = socketpair()
    for end in pair:
        end.setblocking(True)
    return pair


def _start_worker(pipe: socket, lifeline: socket) -> subprocess.Popen[bytes]:
    handles = [pipe.fileno(), lifeline.fileno()]
    inherited: dict[str, Any] = {"pass_fds": handles}
    if sys.platform == "win32":
        for each in (pipe, lifeline):
            each.set_inheritable(True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles})
        inherited = {"startupinfo": startup}
    return subprocess.Popen(
        [sys.executable, "-c", _WORKER, *map(str, [*handles, *sys.path])],
        stdin=subprocess.DEVNULL,
        # No task multiplies matrices, and NumPy's idle threads would spin.
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        **inherited,
    )


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Processes started in this block leave Ctrl-C to their parent from their first instruction.

    They inherit this thread's mask. The parent's handler stays, and misses no signal.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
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


def spawn_main(pipe_handle: int, lifeline_handle: int) -> None:
    """Answer the parent's tasks until it closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pipe, lifeline = socket(fileno=pipe_handle), socket(fileno=lifeline_handle)
    Thread(target=_exit_with_parent, args=(lifeline,), daemon=True).start()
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


def _exit_with_parent(lifeline: socket) -> None:
    with suppress(OSError):
        lifeline.recv(1)
    os._exit(1)
