"""Connections to a DuckDB file, with its failures put in a user's terms."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import duckdb
from duckdb import DuckDBPyConnection

from ..errors import CatalogError, InputError
from .locks import keep_read_locks
from .paths import is_duckdb_file

# The format of released files. DuckDB 1.x reads it, and would not read 2.0's own.
_STORAGE_VERSION = "v1.4.0"
# An insert of a whole row group goes straight to the file, not through the write-ahead log.
_ROW_GROUP_SIZE = 16384
# In DuckDB's words on POSIX, and in its words and the system's on Windows.
_SIGNS_OF_A_LOCK = ("lock on file", "File is already open in", "being used by another process")


class LockedError(CatalogError):
    """Another process holds the file."""


def sql_literal(text: str) -> str:
    """`text` as an SQL string, for the few statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def sql_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0]


def scratch_connection(
    memory_limit: str | None = None, threads: int | None = None
) -> DuckDBPyConnection:
    """An empty in-memory database that spills to the system's temporary folder."""
    config: dict[str, str | bool | int | float | list[str]] = {
        "storage_compatibility_version": _STORAGE_VERSION,
        "temp_directory": str(Path(tempfile.gettempdir(), f"pell-catalog-{uuid4().hex}")),
        "python_enable_replacements": False,
    }
    if memory_limit:
        config["memory_limit"] = memory_limit
    if threads:
        config["threads"] = threads
    connection = duckdb.connect(config=config)
    hide_progress_bar(connection)
    return connection


def hide_progress_bar(connection: DuckDBPyConnection) -> None:
    # In a notebook without ipywidgets there is none, and DuckDB refuses even to turn it off.
    with suppress(duckdb.InvalidInputException):
        connection.execute("SET enable_progress_bar = false")


def lift_memory_limit(connection: DuckDBPyConnection) -> None:
    """Our limits only keep caches small. A row cannot be spilled, so a very long one needs more."""
    connection.execute("RESET memory_limit")


def attach(connection: DuckDBPyConnection, path: Path, writable: bool) -> None:
    """Make the file the connection's default database, under a name that no table shares."""
    if path.exists():
        _require_duckdb_file(path)
    if writable and "?" in str(path.absolute()):
        # It takes the rest for a URL's query, and would keep its log somewhere else.
        raise InputError("DuckDB cannot write to a path with a ? in it. Choose another.")
    options = f"ROW_GROUP_SIZE {_ROW_GROUP_SIZE}" if writable else "READ_ONLY"
    if not path.exists():
        options += f", STORAGE_VERSION '{_STORAGE_VERSION}'"
    # Both before, as a failed attempt closes the file, and after, for the new descriptor.
    keep_read_locks(path)
    try:
        location = sql_literal(str(path.absolute()))
        connection.execute(f"ATTACH {location} AS pell_catalog (TYPE duckdb, {options})")
        connection.execute("USE pell_catalog")
    except duckdb.Error as error:
        raise _cannot_open(path, error) from error
    keep_read_locks(path)


def disconnect(connection: DuckDBPyConnection, path: Path) -> None:
    """Close a connection to the file, and leave any other in this process its lock."""
    keep_read_locks(path)
    connection.close()
    keep_read_locks(path)


def _require_duckdb_file(path: Path) -> None:
    """DuckDB would take a CSV or an SQLite file for a database of a kind."""
    if not path.is_file():
        raise InputError(
            f"{path} is not a file.", advice="Give {path} a catalogue, or the folder of a snapshot."
        )
    if not is_duckdb_file(path):
        raise InputError(f"{path} is not a catalogue: it is not a DuckDB file.")


def _cannot_open(path: Path, error: duckdb.Error) -> CatalogError:
    if any(sign in str(error) for sign in _SIGNS_OF_A_LOCK):
        holder = re.search(r"PID \d+", str(error))
        return LockedError(
            f"{path} is locked by another process{f' ({holder[0]})' if holder else ''}, such as "
            "a DuckDB shell or a running build. Close that, or wait for it, and try again."
        )
    if "Unique file handle conflict" in str(error):
        return CatalogError(
            f"{path} is open in this process already, and a writer shares it with nobody. "
            "Close that catalogue or connection first."
        )
    return CatalogError(f"Cannot open {path}: {first_line(error)}")


@contextmanager
def transaction(connection: DuckDBPyConnection) -> Iterator[None]:
    connection.begin()
    try:
        yield
    except BaseException:
        # A fatal error has ended the transaction already, and is the one worth reporting.
        with suppress(duckdb.Error):
            connection.rollback()
        raise
    connection.commit()


def one_number(connection: DuckDBPyConnection, statement: str) -> int:
    """Run a statement whose answer is a single integer."""
    return int(connection.execute(statement).fetchall()[0][0])


def count_rows(connection: DuckDBPyConnection, table: str) -> int:
    """Count the rows of one of our own tables, or of a query in brackets."""
    return one_number(connection, f"SELECT count(*) FROM {table}")
