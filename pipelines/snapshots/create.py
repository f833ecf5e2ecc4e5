"""Writing a snapshot, which appears whole or not at all."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection

from catalog.errors import CatalogError, InputError, require_copied
from catalog.store.connections import count_rows
from catalog.store.coverage import read_coverage, read_unfinished
from catalog.store.description import Table
from catalog.store.drafts import draft_of
from catalog.store.files import open_for_reading
from catalog.store.older import Schema
from catalog.store.paths import db_flag, require_writable
from catalog.store.revisions import stored_revision
from catalog.store.snapshot.layout import CHECKSUMS, DATA, MANIFEST, part_path
from catalog.store.snapshot.manifest import Columns, Part, TableEntry, sha256_of

from ..ingest.claims import find_shortfall
from ..workers.pool import Workers
from ..workers.progress import Progress, stages, unreported
from . import documents
from .archive import write_zip
from .check import checksums_in
from .citation import citation
from .content import ROW_GROUP_ROWS, ContentDigest, stored_schema
from .conversion import Converter
from .manifest import Release, manifest_text

# Each table rounds its share up, and the documents are four more, so the whole stays within 100.
_MOST_PARTS = 88
_LEAST_GROUPS_A_PART = 64
_GROUPS_WAITING = 2
# Sorting spills to disk past this.
_MEMORY = "1500MB"


def create(
    db: Path,
    out: Path,
    release: Release,
    workers: Workers,
    progress: Progress = unreported,
    as_zip: bool = False,
) -> Path:
    """Write the snapshot into `out`, at the catalogue's own schema. Returns its path."""
    stem = release.folder
    if as_zip and release.url and not release.has_zip_address:
        raise InputError(
            "The README tells its readers to fetch the address, so a zip's must end in .zip. "
            f"Give that of the file itself, like https://example.org/{stem}.zip."
        )
    target = out / (f"{stem}.zip" if as_zip else stem)
    _require_unused(target)
    with closing(open_for_reading(db, _MEMORY)) as connection:
        if unfinished := read_unfinished(connection):
            commands = " and ".join(f"`{command} {db_flag(db)}`" for command in unfinished)
            raise CatalogError(
                f"{db} has an unfinished build. Finish it first with {commands}, or give it up "
                f"with `catalog build --abandon {db_flag(db)}`."
            )
        out.mkdir(parents=True, exist_ok=True)
        require_writable(target)
        checking, writing = stages(progress, 1, 4)
        revision, coverage = stored_revision(connection), read_coverage(connection)
        Schema(revision).stand_in(connection)
        find_shortfall(connection, coverage, workers, checking).require_none(db)
        with draft_of(target) as draft:
            folder = draft.with_name(stem)
            (folder / DATA).mkdir(parents=True)
            tables = _write_tables(connection, Schema(revision).tables, folder, writing)
            texts = {
                MANIFEST: manifest_text(release, revision, tables, coverage),
                "README.md": documents.readme(release, revision, tables, coverage),
                "load.sql": documents.load_script(revision, tables),
            }
            if release.is_citable:
                texts["CITATION.cff"] = citation(release)
            for name, text in texts.items():
                (folder / name).write_bytes(text.encode())
            known = {part.path: part.sha256 for entry in tables.values() for part in entry.parts}
            sums = (f"{sha256}  {name}\n" for name, sha256 in checksums_in(folder, known).items())
            (folder / CHECKSUMS).write_bytes("".join(sums).encode())
            if as_zip:
                write_zip(folder, draft)
            _require_unused(target)
            draft.rename(target)
    return target


def _require_unused(target: Path) -> None:
    if os.path.lexists(target):
        raise CatalogError(
            f"{target} exists, and a version is never overwritten. Choose a new one."
        )


def _write_tables(
    connection: DuckDBPyConnection, tables: list[Table], folder: Path, progress: Progress
) -> dict[Table, TableEntry]:
    counts = {table: count_rows(connection, table.name) for table in tables}
    done, total = 0, sum(counts.values())
    groups_a_part = max(_LEAST_GROUPS_A_PART, -(-total // (_MOST_PARTS * ROW_GROUP_ROWS)))
    converter = Converter.for_tables((table.types, count) for table, count in counts.items())
    entries = {}
    for table, count in counts.items():
        columns = table.types
        groups, parts = _sorted_groups(connection, table, converter), []
        digest = ContentDigest(table.name, columns, table.key, converter)
        for number in range(max(1, -(-count // (groups_a_part * ROW_GROUP_ROWS)))):
            name = part_path(table.name, number)
            with (
                _parquet_file(folder / name, columns) as writer,
                _on_a_thread(writer.write_batch) as write,
                _on_a_thread(digest.update) as add_to_digest,
            ):
                for rows in islice(groups, groups_a_part):
                    write(rows)
                    add_to_digest(rows)
                    done += rows.num_rows
                    progress(done, total)
            parts.append(Part(name, (folder / name).stat().st_size, sha256_of(folder / name)))
        require_copied(table.name, count, sum(_rows_in(folder / part.path) for part in parts))
        entries[table] = TableEntry(columns, table.key, digest.rows, digest.text, parts)
    return entries


def _rows_in(path: Path) -> int:
    with path.open("rb") as file:
        return int(pq.read_metadata(file).num_rows)


@contextmanager
def _on_a_thread(
    function: Callable[[pa.RecordBatch], None],
) -> Iterator[Callable[[pa.RecordBatch], None]]:
    """Gives a function that passes row groups to this one in order, while the caller goes on."""
    waiting: deque[Future[None]] = deque()

    def submit(rows: pa.RecordBatch) -> None:
        waiting.append(thread.submit(function, rows))
        if len(waiting) > _GROUPS_WAITING:
            waiting.popleft().result()

    with ThreadPoolExecutor(1) as thread:
        yield submit
        for each in waiting:
            each.result()


@contextmanager
def _parquet_file(path: Path, columns: Columns) -> Iterator[pq.ParquetWriter]:
    # Without Arrow's own schema in the file, every reader sees plain strings and lists.
    options: dict[str, Any] = {"compression": "zstd", "store_schema": False}
    # Decimal text has no useful least and greatest value, and an unbounded integer seldom repeats.
    options["write_statistics"] = [name for name, kind in columns.items() if "BIGNUM" not in kind]
    options["use_dictionary"] = [
        f"{name}.list.element" if kind.endswith("[]") else name
        for name, kind in columns.items()
        if kind not in ("BIGNUM", "BIGINT", "DOUBLE")
    ]
    with (
        path.open("wb") as file,
        pq.ParquetWriter(file, stored_schema(columns), **options) as writer,
    ):
        yield writer


def _sorted_groups(
    connection: DuckDBPyConnection, table: Table, converter: Converter
) -> Iterator[pa.RecordBatch]:
    converts = {"BIGNUM": converter.decimals, "BIGNUM[]": converter.coded_decimals}
    connection.execute("SET arrow_large_buffer_size = true")
    rows = connection.sql(
        f"SELECT {', '.join(table.types)} FROM {table.name} ORDER BY {', '.join(table.key)}"
    )
    for group in regrouped(rows.to_arrow_reader(ROW_GROUP_ROWS), ROW_GROUP_ROWS):
        values = [
            converts[kind](group[name]) if kind in converts else group[name]
            for name, kind in table.types.items()
        ]
        yield pa.record_batch(values, schema=stored_schema(table.types))


def regrouped(batches: Iterable[pa.RecordBatch], size: int) -> Iterator[pa.RecordBatch]:
    """The same rows, `size` at a time until the last, and each group in one piece.

    DuckDB's reader may end any batch early, and Parquet's bytes depend on how rows arrive.
    """
    pieces, room = [], size
    for rest in batches:
        while len(rest):
            piece, rest = rest[:room], rest[room:]
            pieces.append(piece)
            room -= len(piece)
            if not room:
                yield pa.concat_batches(pieces) if len(pieces) > 1 else piece
                pieces, room = [], size
    if pieces:
        yield pa.concat_batches(pieces)
