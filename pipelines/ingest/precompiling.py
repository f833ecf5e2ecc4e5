"""Compiling the kernels of a first build on two cores.

Numba compiles one function at a time in a process, and the members come first. So while their
kernel is compiled, a second process compiles those of the later sources into Numba's cache.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread

from catalog.processes import Worker
from catalog.store.spans import Gap

from ..sources import MEMBER_SOURCES
from ..sources.source import BATCH_WORK
from ..workers.pool import Workers
from .batches import compute_batch
from .plan import total_size

# With fewer members the build may not need their kernel, and would only race the second process.
_LEAST_MEMBERS_WORK = 10 * BATCH_WORK
_SAMPLED_POSITIONS = 1000
_SECONDS_BETWEEN_LOOKS = 0.1


@contextmanager
def compiling_ahead(missing: list[Gap], workers: Workers) -> Iterator[None]:
    """No process starts unless a kernel is absent from the cache, and none outlives the block."""
    of_members = [gap for gap in missing if gap.span.source in MEMBER_SOURCES]
    later = {span.source: span for span, _ in missing if span.source not in MEMBER_SOURCES}
    samples = [Gap(span._replace(low=1, high=_SAMPLED_POSITIONS)) for span in later.values()]
    has_spare_core = not workers.scheduler and workers.writer_threads > 1
    if not (samples and has_spare_core and total_size(of_members).work >= _LEAST_MEMBERS_WORK):
        yield
        return
    ended = Event()
    thread = Thread(target=_compute_if_compiling, args=(samples, ended), daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def _compute_if_compiling(samples: list[Gap], ended: Event) -> None:
    from catalog.compiler import CACHE_MISSED

    while not CACHE_MISSED.is_set():
        if ended.wait(_SECONDS_BETWEEN_LOOKS):
            return
    # The rows are dropped, and so is a failure: the build then compiles what it lacks by itself.
    with suppress(OSError), Worker() as worker:
        computed = [worker.submit(compute_batch, [sample]) for sample in samples]
        while not (computed[-1].done() or ended.wait(_SECONDS_BETWEEN_LOOKS)):
            pass
