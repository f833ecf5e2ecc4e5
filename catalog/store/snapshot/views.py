"""A snapshot's folder as a read-only catalogue, whose tables are views of its Parquet files.

Every name and type in the SQL is from our own schema, and every path is one that we would write.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection

from ...errors import CatalogError
from .. import schema
from ..connections import (
    attach,
    count_rows,
    first_line,
    scratch_connection,
    sql_literal,
    transaction,
)
from ..coverage import read_coverage
from ..older import Schema
from ..revisions import OLDEST_READ, require_known
from ..shortfall import count_shortfall
from ..sql import macros
from .layout import FLATTENED, damaged, is_flattened, is_plain_file, restore_command, verify_command
from .manifest import Columns, Manifest, read_manifest
from .truncation import signs_of_truncation


def open_in_place(folder: Path) -> DuckDBPyConnection:
    """Nothing is written in the folder. The caller closes the connection."""
    manifest = read_manifest(folder)
    require_known(manifest.revision, folder, "open")
    _require_our_tables(folder, manifest)
    _require_parts(folder, manifest)
    manifest.require_unchanged(folder, ["coverage"])
    connection = scratch_connection()
    try:
        # A database in memory cannot be made read-only: it would take a user's table, and lose it.
        with TemporaryDirectory(prefix="pell-catalog-", ignore_cleanup_errors=True) as scratch:
            definitions = Path(scratch, "views.duckdb")
            attach(connection, definitions, writable=True)
            _define(connection, folder, manifest)
            connection.execute("USE memory; DETACH pell_catalog")
            attach(connection, definitions, writable=False)
        _require_claimed_rows(connection, folder, manifest)
    except BaseException as error:
        connection.close()
        if isinstance(error, duckdb.Error):
            raise CatalogError(
                f"Cannot read the snapshot {folder}: {first_line(error)}\n"
                f"Check it with {verify_command(folder)}."
            ) from error
        raise
    return connection


def typed_select(columns: Columns, stored: str) -> str:
    """The rows of a table as Parquet stores them, with the catalogue's types."""
    # Unless a column is qualified, DuckDB 1.4 confuses it with a macro's parameter.
    typed = ", ".join(f"stored.{name}::{kind} AS {name}" for name, kind in columns.items())
    return f"SELECT {typed}\nFROM {stored} AS stored"


def _define(connection: DuckDBPyConnection, folder: Path, manifest: Manifest) -> None:
    older = Schema(manifest.revision)
    with transaction(connection):
        connection.execute(
            "CREATE TABLE alembic_version AS SELECT ? AS version_num", [manifest.revision]
        )
        for table in (*older.tables, schema.unfinished_builds):
            name = table.name
            if name in manifest.tables:
                kind, stored = "VIEW", manifest.tables[name].scan(folder)
                select = typed_select(table.types, stored)
                connection.execute(f"CREATE VIEW {name} AS {select}")
            else:
                kind = "TABLE"
                connection.execute(f"CREATE TABLE {table.definition}")
            connection.execute(f"COMMENT ON {kind} {name} IS {sql_literal(table.comment)}")
        for view in older.views:
            connection.execute(f"CREATE VIEW {view.name} AS {view.select}")
            connection.execute(f"COMMENT ON VIEW {view.name} IS {sql_literal(view.comment)}")
    macros.install(connection, older.absent_words)


def _require_claimed_rows(connection: DuckDBPyConnection, folder: Path, manifest: Manifest) -> None:
    for name, table in manifest.tables.items():
        if count_rows(connection, name) != table.rows:
            raise damaged(folder, "Fetch it again", {name: "another number of rows"})
    coverage = read_coverage(connection)
    # The other tables over an interval hold text here, and are counted when a query reads them.
    sign = (
        (manifest.lost_claims(coverage) and "coverage is short of rows")
        or count_shortfall(connection, coverage, schema.INTERVAL_TABLES)
        or next(signs_of_truncation(connection, folder, manifest), None)
    )
    if sign:
        raise CatalogError(
            f"The snapshot {folder} cannot be trusted to hold all that its coverage claims: "
            f"{sign}. {restore_command(folder)} recomputes what is missing."
        )


def _require_our_tables(folder: Path, manifest: Manifest) -> None:
    """A schema from before the first release has no census, which is then empty."""
    ours = {table.name: table.types for table in Schema(manifest.revision).tables}
    needed = set(ours)
    if manifest.revision < OLDEST_READ:
        needed.remove(schema.census.name)
    needed |= {span.source for span in manifest.coverage} & schema.TABLES.keys()
    if needed - manifest.tables.keys() or any(
        table.columns != ours.get(name) for name, table in manifest.tables.items()
    ):
        raise CatalogError(
            f"The tables of {folder} are not those that this version reads in place. "
            f"If its schema is older, {restore_command(folder)} migrates it."
        )


def _require_parts(folder: Path, manifest: Manifest) -> None:
    """Only sizes are compared here. A part is hashed when a statement reads its table."""
    problems = {}
    for part in manifest.parts:
        path = folder / part.path
        if not is_plain_file(folder, part.path):
            problems[part.path] = "not a plain file" if path.exists() else "missing"
        elif path.stat().st_size != part.bytes:
            problems[part.path] = "changed"
    if problems:
        is_flat = all(is_flattened(folder, name) for name in problems)
        raise damaged(folder, FLATTENED if is_flat else "Fetch it again", problems)
