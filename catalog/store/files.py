"""Opening a catalogue to read or to write, and making a new one."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from duckdb import DuckDBPyConnection, ProgrammingError

from ..errors import CatalogError, InputError
from .connections import LockedError, attach, lift_memory_limit, scratch_connection
from .coverage import read_coverage
from .drafts import draft_of, publish_database
from .paths import db_flag, require_writable
from .revisions import OLDEST_READ, head_revision, require_known, revision_of
from .snapshot.layout import is_snapshot_folder, refuse_snapshot
from .spans import Span
from .sql import macros

# A writer only appends, so a larger cache would buy nothing.
_WRITER_MEMORY = "512MB"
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
        # Only here, as it imports SQLAlchemy.
        from .snapshot.views import open_in_place

        return open_in_place(path)
    connection, revision = _open(path, False, memory_limit, threads)
    if revision < OLDEST_READ:
        connection.close()
        raise CatalogError(
            f"{path} has schema {revision}, and this version reads {OLDEST_READ} and later. "
            f"Upgrade it with `catalog migrate {db_flag(path)}`."
        )
    return connection


def peek(path: Path) -> tuple[str, list[Span]]:
    """The revision and the coverage of a catalogue, which may be older than this version."""
    connection, revision = _open(path, writable=False)
    with closing(connection):
        return revision, read_coverage(connection)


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
        _bring_up_to_date(connection, revision)
        yield connection


@contextmanager
def new_catalogue(path: Path, revision: str | None = None) -> Iterator[DuckDBPyConnection]:
    """An empty catalogue at `revision`, brought up to date once the caller has filled it."""
    from .migrate import upgrade

    revision = revision or head_revision()
    with closing(scratch_connection(_WRITER_MEMORY)) as connection:
        attach(connection, path, writable=True)
        upgrade(connection, revision)
        yield connection
        _bring_up_to_date(connection, revision)
        # Closing would checkpoint too, but would not report a full disk.
        connection.execute("CHECKPOINT")


def _bring_up_to_date(connection: DuckDBPyConnection, revision: str) -> None:
    if revision != head_revision():
        from .migrate import upgrade

        upgrade(connection, head_revision())
    macros.install(connection)


def _open(
    path: Path, writable: bool, memory_limit: str | None = None, threads: int | None = None
) -> tuple[DuckDBPyConnection, str]:
    if not path.exists():
        raise InputError(
            f"There is no catalogue at {path}. Make one with `catalog build`, "
            "or name another with --db."
        )
    refuse_snapshot(path)
    connection = scratch_connection(memory_limit, threads)
    try:
        # Look before opening to write, which would checkpoint a file that is not ours.
        attach(connection, path, writable=False)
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
        raise InputError(f"{path} is a DuckDB file, but not a catalogue. Name another with --db.")
    require_known(revision, path, "open")
    return revision
