"""Opening a catalogue to read or to write, and making a new one."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from duckdb import DuckDBPyConnection, Error, ProgrammingError

from ..errors import CatalogError, DomainError, InputError
from .connections import (
    LockedError,
    attach,
    first_line,
    lift_memory_limit,
    one_number,
    scratch_connection,
    sql_literal,
    sql_name,
)
from .coverage import read_coverage
from .creation import create_schema
from .drafts import draft_of, publish_database
from .paths import db_flag, require_writable
from .revisions import OLDEST_READ, head_revision, require_known, revision_of, table_names
from .shortfall import count_shortfall
from .snapshot.layout import is_snapshot_folder, refuse_snapshot
from .snapshot.views import open_in_place
from .spans import Span
from .sql import macros

# A writer only appends, so a larger cache would buy nothing.
_WRITER_MEMORY = "512MB"
# DuckDB's three headers, which come before the first block.
_HEADER_BYTES = 3 * 4096
# A row with a longer period may not fit in that, and cannot be spilled.
LONG_PERIOD = 100_000
# `catalog serve` holds the file for a moment with each request.
_SECONDS_FOR_READERS = 3
_SECONDS_BETWEEN_TRIES = 0.005


def open_for_reading(
    path: Path, memory_limit: str | None = None, threads: int | None = None
) -> DuckDBPyConnection:
    """A read-only connection to a catalogue of any released schema. The caller closes it.

    A snapshot's folder will do for questions. A pass over all the stored rows, which is what sets
    a `memory_limit`, needs a file.
    """
    if memory_limit is None and is_snapshot_folder(path):
        return open_in_place(path)
    connection, revision = _open(path, False, memory_limit, threads)
    if revision < OLDEST_READ:
        connection.close()
        raise CatalogError(
            f"{path} has schema {revision}, and this version reads {OLDEST_READ} and later. "
            f"Upgrade it with `catalog migrate {db_flag(path)}`."
        )
    return connection


def peek(path: Path, counting: bool = False) -> tuple[str, list[Span]]:
    """The revision and the coverage of a catalogue, which may be older than this version.

    With `counting`, a file that fails the cheap check of its coverage is refused.
    """
    connection, revision = _open(path, writable=False)
    with closing(connection):
        coverage = read_coverage(connection)
        if counting:
            count_shortfall(connection, coverage).require_none(path)
        return revision, coverage


@contextmanager
def open_for_writing(path: Path) -> Iterator[DuckDBPyConnection]:
    """The one writer's connection. A missing file is made, and an older one migrated."""
    refuse_snapshot(path)
    require_writable(path)
    if not path.exists():
        with draft_of(path) as draft:
            with new_catalogue(draft):
                pass
            # If another process got there first, its file is as good as ours.
            publish_database(draft, path)
    connection, revision = _open(path, True, _WRITER_MEMORY)
    with closing(connection):
        try:
            _bring_up_to_date(connection, revision)
            yield connection
            checkpoint(connection, path)
        except (Error, CatalogError) as error:
            connection.close()
            if isinstance(error, InputError | DomainError):
                raise
            # DuckDB's message at a limit on file size may name no file.
            told = str(error).strip()
            is_ours = isinstance(error, CatalogError)
            named = told if is_ours or path.name in told else f"Cannot write {path}: {told}"
            raise CatalogError("\n".join(filter(None, [named, log_notice(path)]))) from error


@contextmanager
def new_catalogue(path: Path, revision: str | None = None) -> Iterator[DuckDBPyConnection]:
    """An empty catalogue at `revision`, brought up to date once the caller has filled it."""
    revision = revision or head_revision()
    with closing(scratch_connection(_WRITER_MEMORY)) as connection:
        attach(connection, path, writable=True)
        if revision == head_revision():
            create_schema(connection)
        else:
            _upgrade(connection, revision)
        yield connection
        _bring_up_to_date(connection, revision)
        checkpoint(connection, path)


def _bring_up_to_date(connection: DuckDBPyConnection, revision: str) -> None:
    if revision != head_revision():
        _upgrade(connection, head_revision())
    macros.install(connection)


def _upgrade(connection: DuckDBPyConnection, revision: str) -> None:
    from .migrate import upgrade

    upgrade(connection, revision)


def _open(
    path: Path, writable: bool, memory_limit: str | None = None, threads: int | None = None
) -> tuple[DuckDBPyConnection, str]:
    if not path.exists():
        raise InputError(
            f"There is no catalogue at {path}. Make one with `catalog build {db_flag(path)}`.",
            advice="Or name another with {path}.",
        )
    refuse_snapshot(path)
    connection = scratch_connection(memory_limit, threads)
    try:
        # Look before opening to write, which would checkpoint a file that is not ours.
        attach(connection, path, writable=False)
        _require_full_length(connection, path)
        revision = _known_revision(connection, path)
        if writable:
            connection.execute("USE memory; DETACH pell_catalog")
            _attach_after_readers(connection, path)
            # Another writer may have had a turn meanwhile.
            revision = _known_revision(connection, path)
        if memory_limit and _has_long_rows(connection):
            lift_memory_limit(connection)
    except BaseException:
        connection.close()
        raise
    return connection, revision


def _require_full_length(connection: DuckDBPyConnection, path: Path) -> None:
    """DuckDB opens a file that has lost its end, and fails only on reading a block there."""
    ((block_size, blocks),) = connection.execute(
        "SELECT block_size, total_blocks FROM pragma_database_size() "
        "WHERE database_name = current_database()"
    ).fetchall()
    size = path.stat().st_size
    if size >= _HEADER_BYTES + blocks * block_size:
        return
    # Free blocks at the end are counted above, but need not be in the file.
    last_blocks = (
        "SELECT coalesce(max(greatest(block_id, list_max(additional_block_ids))), 0) "
        f"FROM pragma_storage_info({sql_literal(sql_name(table))})"
        for table in table_names(connection)
    )
    last = max((one_number(connection, query) for query in last_blocks), default=0)
    if size < (needed := _HEADER_BYTES + (last + 1) * block_size):
        raise CatalogError(
            f"{path} is cut short: it has {size:,} bytes, and its tables reach to {needed:,}. "
            "Copy it again, build it anew, or restore a snapshot."
        )


def checkpoint(connection: DuckDBPyConnection, path: Path) -> None:
    """Move the committed rows from the log into the file. Closing would, but hides a failure."""
    try:
        connection.execute("CHECKPOINT")
    except Error as error:
        raise CatalogError(f"Cannot finish writing {path}: {first_line(error)}") from error


def log_notice(path: Path) -> str | None:
    """A warning that rows are only in the write-ahead log, if there is one beside the file."""
    log = Path(f"{path}.wal")
    if not (log.is_file() and log.stat().st_size):
        return None
    return (
        f"Some rows are only in {log}. The two files belong together: copy or move both, until "
        f"`catalog migrate {db_flag(path)}` has joined them."
    )


def _attach_after_readers(connection: DuckDBPyConnection, path: Path) -> None:
    """The file could be read a moment ago, so whoever holds it is most likely a reader."""
    deadline = time.monotonic() + _SECONDS_FOR_READERS
    while time.monotonic() < deadline:
        with suppress(LockedError):
            return attach(connection, path, writable=True)
        time.sleep(_SECONDS_BETWEEN_TRIES)
    return attach(connection, path, writable=True)


def _has_long_rows(connection: DuckDBPyConnection) -> bool:
    query = f"SELECT 1 FROM expansions WHERE period_length > {LONG_PERIOD} LIMIT 1"
    try:
        return bool(connection.execute(query).fetchall())
    except ProgrammingError:
        # `verify` must be able to open a file that has lost the table.
        return False


def _known_revision(connection: DuckDBPyConnection, path: Path) -> str:
    revision = revision_of(connection)
    if revision is None:
        raise InputError(
            f"{path} is a DuckDB file, but not a catalogue.", advice="Name another with {path}."
        )
    require_known(revision, path, "open")
    return revision
