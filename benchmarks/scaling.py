"""Larger builds beside the default one, and the rate that one writer can take."""

import time
from collections.abc import Iterator
from pathlib import Path

from catalog import open_catalogue
from catalog.pipelines.ingest.batches import batches, compute_batch
from catalog.pipelines.ingest.request import Request
from catalog.pipelines.ingest.writer import commit_batches
from catalog.store.files import open_for_writing
from catalog.store.spans import gaps

from .measure import CORES, measure_build


def larger(folder: Path) -> Iterator[str]:
    db, rates = folder / "larger.duckdb", []
    for flags in ("--max-n 20", "--max-n 24"):
        cost = measure_build(db, flags)
        with open_catalogue(db) as catalogue:
            ((terms,),) = catalogue.sql("SELECT sum(period_length) FROM expansions").rows
        rates.append(cost.seconds / terms)
        yield f"catalog build {flags}: {cost}, {terms:,} terms, {db.stat().st_size:,} bytes"
    yield f"time for each stored term: {rates[1] / rates[0]:.2f} times the default's"
    orders = "--only orders --orders 1e8"
    for flags in ("--only census --census 1e8", orders, f"--only class_groups {orders}"):
        yield f"catalog build {flags}: {measure_build(db, flags)}"


def writer(folder: Path) -> Iterator[str]:
    """Compute every batch first, so that the writer then never waits."""
    for source in ("palindromes", "census"):
        missing = gaps(Request.of([source], census=10**7).spans(), [])
        started = time.perf_counter()
        computed = [(batch, compute_batch(batch)) for batch in batches(missing)]
        computing = time.perf_counter() - started
        with open_for_writing(folder / f"writer-{source}.duckdb") as connection:
            started = time.perf_counter()
            rows = commit_batches(connection, computed).total()
            writing = time.perf_counter() - started
        yield (
            f"{source}: the writer takes {rows / writing:,.0f} rows a second on {CORES} threads, "
            f"in {writing:.1f} s, as many as {computing / writing:.1f} workers make"
        )
