"""Building what a request lacks: batches from the workers, through one writer."""

from collections import Counter
from pathlib import Path

from duckdb import DuckDBPyConnection

from catalog.errors import CatalogError
from catalog.store.coverage import read_coverage, read_unfinished
from catalog.store.files import open_for_writing, peek
from catalog.store.paths import require_writable
from catalog.store.spans import gaps

from ..workers.pool import Workers, available_cores
from ..workers.progress import Progress, unreported
from .batches import batches, compute_batch
from .plan import Plan, total_size
from .precompiling import compiling_ahead
from .request import Request


def build(plan: Plan, workers: Workers, progress: Progress = unreported) -> Counter[str]:
    """Add what the plan found missing. Returns each table's new rows."""
    path, missing = plan.path, plan.missing
    require_writable(path)
    total = total_size(missing).work
    # The workers start first, and compute while this process imports the rest and makes the file.
    with (
        workers.run(compute_batch, batches(missing), is_compiled=True) as computed,
        compiling_ahead(missing, workers),
        open_for_writing(path) as connection,
    ):
        from .writer import commit_batches

        if read_coverage(connection) != plan.coverage:
            raise CatalogError(f"Another process wrote to {path} just now.")
        connection.execute(f"SET threads = {workers.writer_threads}")
        # Each insert ends in a short row group, and to merge those DuckDB compresses them again.
        connection.execute("SET max_vacuum_tasks = 0")
        if missing:
            _note_unfinished(connection, plan)
        added = commit_batches(connection, computed, lambda done: progress(min(done, total), total))
        forget_finished(connection)
        connection.execute(f"SET threads = {available_cores()}")
    return added


def _note_unfinished(connection: DuckDBPyConnection, plan: Plan) -> None:
    command, request, noted = plan.command, plan.request.to_json(), read_unfinished(connection)
    if command not in noted and request not in noted.values():
        connection.execute("INSERT INTO unfinished_builds VALUES (?, ?)", [command, request])


def forget_finished(connection: DuckDBPyConnection) -> None:
    """An interrupted build is finished once coverage holds it, whichever command did that."""
    coverage = read_coverage(connection)
    for command, request in read_unfinished(connection).items():
        if not gaps(Request.from_json(request).spans(), coverage):
            connection.execute("DELETE FROM unfinished_builds WHERE command = ?", [command])


def abandon_unfinished(path: Path) -> None:
    """Forget the unfinished builds, and keep their rows."""
    # A writer would make a missing file.
    peek(path)
    with open_for_writing(path) as connection:
        connection.execute("DELETE FROM unfinished_builds")
