import time
from threading import Event

import pytest

from catalog import compiler
from catalog.pipelines.ingest import precompiling
from catalog.pipelines.ingest.request import Request
from catalog.pipelines.workers.pool import Workers
from catalog.processes import Worker
from catalog.store.spans import gaps


@pytest.fixture
def asked(monkeypatch):
    """Each worker and source that is asked for. The task is one that outlasts the test."""
    found, is_complete = [], Event()

    class Stalling(Worker):
        def submit(self, function, batch):
            found.append((self, batch[0].span.source))
            if len(found) == 3:
                is_complete.set()
            return super().submit(time.sleep, 600)

    monkeypatch.setattr(precompiling, "Worker", Stalling)
    monkeypatch.setattr(compiler, "CACHE_MISSED", Event())
    monkeypatch.setattr(Workers, "writer_threads", property(lambda workers: workers.jobs))
    return found, is_complete


def test_a_first_build_has_later_kernels_compiled_by_a_process_that_ends_with_it(asked):
    found, is_complete = asked
    with precompiling.compiling_ahead(gaps(Request.of().spans(), []), Workers(2)):
        compiler.CACHE_MISSED.set()
        assert is_complete.wait(120)
    assert [source for _, source in found] == ["census", "orders", "class_groups"]
    assert {worker.pid for worker, _ in found} == {None}


@pytest.mark.parametrize(
    ("is_first", "jobs", "only"),
    [(False, 2, None), (True, 1, None), (True, 2, ["census"]), (True, 2, ["palindromes"])],
)
def test_no_other_build_starts_a_process(asked, is_first, jobs, only):
    if is_first:
        compiler.CACHE_MISSED.set()
    with precompiling.compiling_ahead(gaps(Request.of(only).spans(), []), Workers(jobs)):
        pass
    assert asked[0] == []
