"""Building what a request lacks: batches from the workers, through one writer."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from catalog.errors import CatalogError
from catalog.store.connections import transaction
from catalog.store.coverage import read_coverage, read_unfinished
from catalog.store.files import open_for_writing, peek
from catalog.store.loading import Loader
from catalog.store.paths import require_writable
from catalog.store.spans import Gap, gaps

from .batches import compute_batch
from .plan import batches, total_size
from .progress import Progress, unreported
from .request import Request
from .workers import Workers, available_cores

Tables = dict[str, pa.Table]

# DuckDB loads large inserts far more cheaply than small ones, so batches are committed in groups.
_GROUP_BYTES = 80 << 20
_GROUP_SECONDS = 3.0


def build(
    path: Path, request: Request, workers: Workers, progress: Progress = unreported
) -> Counter[str]:
    """Add what is missing, and return the number of new rows in each table."""
    require_writable(path)
    coverage = peek(path)[1] if path.exists() else []
    missing = gaps(request.spans(), coverage)
    total = total_size(missing).work
    # The workers start first, so that they compute while a new file is being made.
    with (
        workers.run(compute_batch, batches(missing)) as computed,
        open_for_writing(path) as connection,
    ):
        if read_coverage(connection) != coverage:
            raise CatalogError(f"Another process wrote to {path} just now.")
        connection.execute(f"SET threads = {workers.writer_threads}")
        if missing:
            _note_unfinished(connection, request)
        added = commit_batches(connection, computed, lambda done: progress(min(done, total), total))
        forget_finished(connection)
        connection.execute(f"SET threads = {available_cores()}; CHECKPOINT")
    return added


def commit_batches(
    connection: DuckDBPyConnection,
    computed: Iterable[tuple[list[Gap], Tables]],
    report_work: Callable[[int], None] = lambda _: None,
) -> Counter[str]:
    """Each batch commits together with its record of coverage."""
    loader, done = Loader(connection), 0
    for group, tables in grouped(computed):
        with transaction(connection):
            loader.append(tables)
            loader.record(gap.span for gap in group)
        done += total_size(group).work
        report_work(done)
    return loader.added


def grouped(computed: Iterable[tuple[list[Gap], Tables]]) -> Iterator[tuple[list[Gap], Tables]]:
    """Consecutive batches, joined until they are worth a commit."""
    group: list[Gap] = []
    parts: defaultdict[str, list[pa.Table]] = defaultdict(list)
    size, started = 0, time.monotonic()
    for batch, tables in computed:
        group += batch
        for name, table in tables.items():
            parts[name].append(table)
            size += table.get_total_buffer_size()
        if size >= _GROUP_BYTES or time.monotonic() - started >= _GROUP_SECONDS:
            yield group, _joined(parts)
            group, parts = [], defaultdict(list)
            size, started = 0, time.monotonic()
    if group:
        yield group, _joined(parts)


def _joined(parts: dict[str, list[pa.Table]]) -> Tables:
    return {name: pa.concat_tables(tables) for name, tables in parts.items()}


def _note_unfinished(connection: DuckDBPyConnection, request: Request) -> None:
    command = f"catalog build {request.flags}"
    if command not in read_unfinished(connection):
        connection.execute(
            "INSERT INTO unfinished_builds VALUES (?, ?)", [command, request.to_json()]
        )


def forget_finished(connection: DuckDBPyConnection) -> None:
    """An interrupted build is finished once coverage holds it, whichever command did that."""
    coverage = read_coverage(connection)
    for command, request in read_unfinished(connection).items():
        if not gaps(Request.from_json(request).spans(), coverage):
            connection.execute("DELETE FROM unfinished_builds WHERE command = ?", [command])
