"""A catalogue as a plain DuckDB connection, for pandas, Polars and a notebook's SQL cells.

Those make cursors of their own, and a cursor inherits no `USE`, variable or TEMP macro. It starts
in the database that was attached first. So that is `pell`, which has a view of each of the
catalogue's tables, our functions, and today's macros, strict unless they are told otherwise.
"""

import atexit
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection

from ..errors import CatalogError
from ..parsing.locations import copy_of
from .connections import attach, disconnect, sql_literal, sql_name, transaction
from .coverage import read_coverage
from .files import open_for_reading
from .older import Schema
from .revisions import stored_revision
from .shortfall import count_shortfall
from .snapshot.layout import is_snapshot_folder, is_zip
from .snapshot.manifest import sha256_of
from .snapshot.views import OpenSnapshot
from .snapshot.zips import unpack
from .sql import macros
from .sql.exact.overloads import register_unchecked_overloads
from .sql.interrupts import keyboard_interrupts
from .sql.sql_functions import FUNCTIONS, register_function


@keyboard_interrupts()
def plain_connection(path: Path) -> DuckDBPyConnection:
    """The caller closes it."""
    if is_zip(path):
        return plain_connection(copy_of(path, _unpacked(path, sha256_of(path))))
    snapshot = OpenSnapshot(path) if is_snapshot_folder(path) else None
    connection = snapshot.connection if snapshot else open_for_reading(path)
    try:
        # No statement passes through us, so what `Catalogue` checks for each is checked here, once.
        if snapshot:
            snapshot.require(snapshot.manifest.tables)
        count_shortfall(connection, read_coverage(connection)).require_none(path)
        register_unchecked_overloads(connection)
        _put_views_in_front(connection, path)
        connection.execute("SET VARIABLE pell_strict = true")
        # As in any plain connection, SQL may name a DataFrame.
        connection.execute("SET GLOBAL python_enable_replacements = true")
    except BaseException:
        disconnect(connection, path)
        raise
    return connection


@cache
def _unpacked(path: Path, _sha256: str) -> Path:
    """A plain connection does not tell when it closes, so each zip is unpacked once, and kept."""
    folder = TemporaryDirectory(prefix="pell-catalog-", ignore_cleanup_errors=True)
    unpack(path, Path(folder.name), lambda _: None)
    atexit.register(folder.cleanup)
    return Path(folder.name)


def _put_views_in_front(connection: DuckDBPyConnection, path: Path) -> None:
    # A database in memory cannot be made read-only: it would take a user's table, and lose it.
    with TemporaryDirectory(prefix="pell-catalog-", ignore_cleanup_errors=True) as scratch:
        if is_snapshot_folder(path):
            # Its views must be attached again below, and their own file is gone.
            path = Path(scratch, "snapshot.duckdb")
            connection.execute(f"ATTACH {sql_literal(str(path))} AS copied")
            connection.execute("COPY FROM DATABASE pell_catalog TO copied; DETACH copied")
        front = sql_literal(str(Path(scratch, "front.duckdb")))
        connection.execute(f"ATTACH {front} AS pell")
        _define_front(connection)
        connection.execute("USE memory; DETACH pell; DETACH pell_catalog")
        connection.execute(f"ATTACH {front} AS pell (READ_ONLY)")
        attach(connection, path, writable=False)
        connection.execute("USE pell; DETACH memory")
    with connection.cursor() as cursor:
        if cursor.execute("SELECT current_database()").fetchall() != [("pell",)]:
            raise CatalogError(
                f"With DuckDB {duckdb.__version__}, a cursor would not be exact or strict. "
                "Install pell-catalog again, with the DuckDB that it asks for."
            )


def _define_front(connection: DuckDBPyConnection) -> None:
    absent = Schema(stored_revision(connection)).absent_words
    tables = connection.execute(
        "SELECT table_name FROM information_schema.tables "
        "WHERE table_catalog = 'pell_catalog' AND table_schema = 'main'"
    ).fetchall()
    connection.execute("USE pell")
    for name in FUNCTIONS:
        register_function(connection, name, "pell.main")
    with transaction(connection):
        for (table,) in tables:
            name = sql_name(table)
            connection.execute(f"CREATE VIEW {name} AS FROM pell_catalog.main.{name}")
        for macro in macros.all_macros(absent):
            # The macro `%` is for plain shells, and would be found before the overload.
            if macro.name.isidentifier():
                connection.execute(macros.definition(macro, strict=True))
