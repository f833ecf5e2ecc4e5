"""Making a catalogue from a snapshot. Only rows are taken from it: no SQL, and no names."""

import os
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import duckdb
import pyarrow as pa

from catalog.errors import CatalogError, InputError, require_copied
from catalog.store.connections import count_rows, first_line, lift_memory_limit
from catalog.store.coverage import read_coverage
from catalog.store.drafts import draft_of, publish_database
from catalog.store.files import new_catalogue, open_for_writing
from catalog.store.paths import require_writable
from catalog.store.revisions import require_known, table_names
from catalog.store.shortfall import Shortfall
from catalog.store.snapshot.ignored_files import Warn
from catalog.store.snapshot.manifest import Manifest

from ..ingest.mend import recompute_missing
from ..workers.pool import Workers
from ..workers.progress import Progress, stages, unreported
from .check import check_files, checked_rows, converter_for

_NOT_SHIPPED = {"alembic_version", "unfinished_builds"}
_BYTES_AN_INSERT = 64 << 20
# Some tables are slower to read than to store, and others the reverse.
_INSERTS_AHEAD = 4
# DuckDB converts a batch in memory that it cannot spill, and a row may have a million terms.
_BYTES_A_BATCH = 8 << 20


def restore(
    folder: Path, db: Path, workers: Workers, warn: Warn, progress: Progress = unreported
) -> tuple[Counter[str], Shortfall]:
    """Returns the rows that the snapshot lacked, now recomputed, and what is still amiss."""
    require_new_file(db)
    if db.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{db} would be an extra file in the snapshot. Name another with --db.")
    manifest = check_files(folder, warn)
    require_known(manifest.revision, folder, "restore")
    loading, mending = stages(progress, 4, 1)
    with draft_of(db) as draft:
        with new_catalogue(draft, manifest.revision) as connection:
            _require_tables_of_revision(connection, manifest)
            try:
                _load(connection, folder, manifest, loading)
            except duckdb.ConstraintException as error:
                raise CatalogError(f"{folder} lacks a value: {first_line(error)}") from error
            for name, table in manifest.tables.items():
                require_copied(name, table.rows, count_rows(connection, name))
        # Only now, when it is migrated, has the file the columns that this version computes.
        with open_for_writing(draft) as connection:
            lost = manifest.lost_claims(read_coverage(connection))
            recomputed, left = recompute_missing(connection, lost, workers, mending)
        if not publish_database(draft, db):
            raise _taken(db)
    return recomputed, left


def require_new_file(db: Path) -> None:
    if os.path.lexists(db):
        raise _taken(db)
    require_writable(db)


def _taken(db: Path) -> CatalogError:
    return CatalogError(f"{db} exists, and is never overwritten. Name a new file with --db.")


def _load(
    connection: duckdb.DuckDBPyConnection, folder: Path, manifest: Manifest, progress: Progress
) -> None:
    """While DuckDB stores some rows, a thread reads, checks and converts the next."""
    done, total = 0, sum(table.rows for table in manifest.tables.values())
    inserts = _inserts(folder, manifest)
    # Merging the short row groups that end the inserts would compress them a second time.
    connection.execute("SET max_vacuum_tasks = 0")
    with ExitStack() as stack:
        thread = ThreadPoolExecutor(1)
        stack.callback(thread.shutdown, cancel_futures=True)
        coming = deque(thread.submit(next, inserts, None) for _ in range(_INSERTS_AHEAD))
        while insert := coming.popleft().result():
            coming.append(thread.submit(next, inserts, None))
            name, batches = insert
            if any(each.nbytes > _BYTES_A_BATCH for each in batches):
                lift_memory_limit(connection)
            connection.register("incoming", pa.Table.from_batches(batches))
            connection.execute(f"INSERT INTO {name} BY NAME FROM incoming")
            done += sum(map(len, batches))
            progress(done, max(done, total, 1))


def _inserts(folder: Path, manifest: Manifest) -> Iterator[tuple[str, list[pa.RecordBatch]]]:
    """A table's name and some of its rows, in the catalogue's types."""
    converter = converter_for(manifest)
    converts = {"BIGNUM": converter.bignums, "BIGNUM[]": converter.lists_of_bignums}
    for name, table in manifest.tables.items():
        pending: list[pa.RecordBatch] = []
        size = 0
        for rows in checked_rows(folder, manifest, name):
            typed = pa.record_batch(
                {
                    column: converts[kind](rows[column]) if kind in converts else rows[column]
                    for column, kind in table.columns.items()
                }
            )
            pending += _small_batches(typed)
            size += typed.nbytes
            if size > _BYTES_AN_INSERT:
                yield name, pending
                pending, size = [], 0
        if pending:
            yield name, pending


def _small_batches(rows: pa.RecordBatch) -> Iterator[pa.RecordBatch]:
    if rows.nbytes <= _BYTES_A_BATCH or len(rows) == 1:
        yield rows
    else:
        yield from _small_batches(rows[: len(rows) // 2])
        yield from _small_batches(rows[len(rows) // 2 :])


def _require_tables_of_revision(connection: duckdb.DuckDBPyConnection, manifest: Manifest) -> None:
    expected = {
        name: [row[:2] for row in connection.execute(f"DESCRIBE {name}").fetchall()]
        for name in set(table_names(connection)) - _NOT_SHIPPED
    }
    if {name: list(table.columns.items()) for name, table in manifest.tables.items()} != expected:
        raise CatalogError(
            f"The snapshot's tables are not those of its schema, {manifest.revision}."
        )
