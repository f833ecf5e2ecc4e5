"""Running a function over tasks, in order, with a bounded number in flight."""

import os
import re
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol, Self

from catalog.processes import LocalPool, Output, Task

# Enough that workers stay busy while the writer commits.
_IN_FLIGHT = 48
# Versions 2 and 1 of Linux's control groups.
_QUOTA_FILES = {
    "sys/fs/cgroup": ["cpu.max"],
    "sys/fs/cgroup/cpu": ["cpu.cfs_quota_us", "cpu.cfs_period_us"],
}
_SILENCES_DASK = ContextVar("silences_dask", default=False)


class Pool(Protocol):
    size: int

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any:
        """Start a task, and return what `result` takes."""

    def result(self, submitted: Any) -> Any:
        """Wait for a task."""


def available_cores() -> int:
    """Those that this process may run on, or fewer if its container has a quota of CPU time."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *cpu_quotas(Path("/"))])


def cpu_quotas(root: Path) -> Iterator[int]:
    """The quota in cores, rounded up, of this process's control group and of those above it."""
    groups = ["/"]
    with suppress(OSError):
        lines = (root / "proc/self/cgroup").read_text().splitlines()
        groups += (line.split(":", 2)[2] for line in lines if re.match(r"0::|.*\bcpu[,:]", line))
    for group in {each for own in map(Path, groups) for each in (own, *own.parents)}:
        for mount, names in _QUOTA_FILES.items():
            # Without a quota the file is absent, or says "max" or -1.
            with suppress(OSError, ValueError):
                folder = root / mount / group.relative_to("/")
                words = " ".join((folder / name).read_text() for name in names).split()
                quota, period = map(int, words)
                if quota > 0:
                    yield -(-quota // period)


@contextmanager
def silencing_dask() -> Iterator[None]:
    """A cluster opened in this block turns Dask's logs off for good, which only a command may."""
    token = _SILENCES_DASK.set(True)
    try:
        yield
    finally:
        _SILENCES_DASK.reset(token)


class ThreadPool:
    """Threads, for tasks that run in compiled code. They import, compile and copy nothing twice."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._threads = ThreadPoolExecutor(size, initializer=_yield_to_the_writer)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # A compiled loop cannot be interrupted, and its batch is not worth waiting for.
        self._threads.shutdown(wait=False, cancel_futures=True)

    def submit(self, function: Callable[[Task], Output], task: Task) -> Future[Output]:
        return self._threads.submit(function, task)

    def result(self, submitted: Future[Output]) -> Output:
        return submitted.result()


def _yield_to_the_writer() -> None:
    # Only on Linux has a thread a priority of its own.
    if sys.platform == "linux":
        os.nice(5)


class Workers:
    """Tasks run on `jobs` local workers (by default one a core), or on a Dask scheduler."""

    def __init__(self, jobs: int | None, scheduler: str | None = None) -> None:
        self.jobs = jobs or available_cores()
        self.scheduler = scheduler

    @property
    def writer_threads(self) -> int:
        return available_cores() if self.scheduler else min(self.jobs, available_cores())

    @contextmanager
    def run(
        self, function: Callable[[Task], Output], tasks: Iterable[Task], is_compiled: bool = False
    ) -> Iterator[Iterator[tuple[Task, Output]]]:
        """Each task with its output. Leaving the block drops whatever is not finished.

        Local workers are processes, or threads if the function `is_compiled` and so frees the GIL.
        """
        pending = iter(tasks)
        first = list(islice(pending, self.jobs))
        pending = chain(first, pending)
        # A thread is worth starting even for one task, but a process is not.
        is_alone = self.jobs == 1 if is_compiled else len(first) == 1
        if not first or (is_alone and not self.scheduler):
            yield ((task, function(task)) for task in pending)
            return
        with self._pool(len(first), is_compiled) as pool:
            submitted = ((task, pool.submit(function, task)) for task in pending)
            # Submitting now lets the workers start while the caller opens its file.
            in_flight = deque(islice(submitted, _IN_FLIGHT + 2 * pool.size))
            yield _in_order(pool, in_flight, submitted)

    def _pool(self, jobs: int, is_compiled: bool) -> AbstractContextManager[Pool]:
        if self.scheduler is None:
            return ThreadPool(jobs) if is_compiled else LocalPool(jobs)
        from .cluster import ClusterPool

        return ClusterPool(self.scheduler, _SILENCES_DASK.get())


def _in_order(
    pool: Pool, in_flight: deque[tuple[Task, Any]], rest: Iterator[tuple[Task, Any]]
) -> Iterator[tuple[Task, Any]]:
    while in_flight:
        task, submitted = in_flight.popleft()
        output = pool.result(submitted)
        in_flight.extend(islice(rest, 1))
        yield task, output
