"""Making a catalogue from a snapshot. Only rows are taken from it: no SQL, and no names."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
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
from .check import check_files, checked_rows
from .content import TEXTS, converted_terms, decoded

_NOT_SHIPPED = {"alembic_version", "unfinished_builds"}
_BYTES_AN_INSERT = 64 << 20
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
            checked = checked_rows(folder, manifest, loading)
            for name, named in groupby(checked, lambda pair: pair[0]):
                try:
                    _insert(connection, name, (rows for _, rows in named))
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


def _insert(
    connection: duckdb.DuckDBPyConnection, table: str, rows: Iterable[pa.RecordBatch]
) -> None:
    pending: list[pa.RecordBatch] = []
    for batch in chain(rows, [None]):
        pending += _small_batches(_with_bignum_terms(connection, batch)) if batch else ()
        if pending and (batch is None or sum(each.nbytes for each in pending) > _BYTES_AN_INSERT):
            if any(each.nbytes > _BYTES_A_BATCH for each in pending):
                lift_memory_limit(connection)
            connection.register("incoming", pa.Table.from_batches(pending))
            connection.execute(f"INSERT INTO {table} BY NAME FROM incoming")
            pending = []


def _with_bignum_terms(
    connection: duckdb.DuckDBPyConnection, rows: pa.RecordBatch
) -> pa.RecordBatch:
    for place, column in enumerate(rows.columns):
        if column.type == TEXTS:
            lists = decoded(converted_terms(connection, column, "BIGNUM"))
            rows = rows.set_column(place, rows.schema.names[place], lists)
    return rows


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
