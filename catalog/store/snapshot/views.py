"""A snapshot's folder as a read-only catalogue, whose tables are views of its Parquet files.

Every name and type in the SQL is from our own schema, and every path is one that we would write.
"""

import glob
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

import duckdb
from duckdb import DuckDBPyConnection

from ...errors import CatalogError
from ...parsing.locations import Address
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
from .cache import CachedSnapshot
from .layout import FLATTENED, damaged, is_flattened, is_plain_file, restore_command, verify_command
from .manifest import Columns, Manifest, TableEntry, has_hash, read_manifest, scan_of
from .truncation import signs_of_truncation, tables_compared


class OpenSnapshot:
    """Nothing is written in a snapshot's folder. The caller closes `connection`.

    A statement must `require` the tables that it reads. Until then, those of an address may have
    no files, and reading one is an error.

    Defining every macro takes longer than most statements do, so a caller that shadows those it
    needs can open a folder without.
    """

    def __init__(self, path: Path, with_macros: bool = True) -> None:
        self._path = path
        self._cache = CachedSnapshot(path) if isinstance(path, Address) else None
        self.folder = self._cache.folder if self._cache else path
        self.manifest = self._cache.manifest if self._cache else read_manifest(path)
        require_known(self.manifest.revision, path, "open")
        _require_our_tables(path, self.manifest)
        if not self._cache:
            _require_parts(path, self.manifest)
        self._counted: set[str] = set()
        self._require_files(["coverage"])
        self.connection = scratch_connection()
        try:
            with self._explaining():
                self._attach_views(with_macros)
                self._require_claimed_rows()
        except BaseException:
            self.connection.close()
            raise

    def require(self, names: Collection[str]) -> None:
        """Fetch and check the tables among these names, which are the words of a statement."""
        tables = self._tables_among(names)
        self._require_files(tables)
        with self._explaining():
            self._require_counts(tables)

    @contextmanager
    def requiring(self, names: Collection[str]) -> Iterator[None]:
        """`require`, with a folder's parts hashed beside the block, which must read no rows."""
        if self._cache:
            self.require(names)
            yield
            return

        def hash_ahead() -> None:
            # `has_hash` remembers each hash, and `require` reports whatever is wrong.
            with suppress(OSError, CatalogError):
                self._require_files(self._tables_among(names))

        # A daemon, so that Ctrl-C need not wait for it.
        hasher = Thread(target=hash_ahead, daemon=True)
        hasher.start()
        yield
        hasher.join()
        self.require(names)

    def keys_up_to(self, table: str, high: int) -> str:
        """For `count_shortfall`. A d with more digits than `high` need not be made a BIGNUM."""
        entry = self.manifest.tables.get(table)
        if entry is None or entry.columns.get("d") != "BIGNUM":
            return table
        short = f"{entry.scan(self.folder)} WHERE strlen(d) <= {len(str(high))}"
        return f"(SELECT d::BIGNUM AS d FROM {short})"

    def _tables_among(self, names: Collection[str]) -> list[str]:
        if any(name in names for name in macros.RUNNING_TEXT):
            return list(self.manifest.tables)
        return [name for name in self.manifest.tables if name in names]

    def _require_files(self, tables: Collection[str]) -> None:
        parts = [part for name in tables for part in self.manifest.tables[name].parts]
        if self._cache:
            self._cache.require(parts)
        elif changed := [
            part.path for part in parts if not has_hash(self.folder / part.path, part.sha256)
        ]:
            raise damaged(self._path, "Fetch it again", dict.fromkeys(changed, "changed"))

    def _attach_views(self, with_macros: bool) -> None:
        # A database in memory cannot be made read-only: it would take a user's table, and lose it.
        with TemporaryDirectory(prefix="pell-catalog-", ignore_cleanup_errors=True) as scratch:
            definitions = Path(scratch, "views.duckdb")
            attach(self.connection, definitions, writable=True)
            if self._cache:
                _define_unfetched(self.connection, self.folder, self.manifest, Path(scratch))
            else:
                _define(self.connection, self.manifest, lambda _, table: table.scan(self.folder))
                if with_macros:
                    macros.install(self.connection, Schema(self.manifest.revision).absent_words)
            self.connection.execute("USE memory; DETACH pell_catalog")
            attach(self.connection, definitions, writable=False)

    def _require_claimed_rows(self) -> None:
        if self._cache:
            self.require(["coverage", *tables_compared(self.manifest)])
        else:
            self._require_counts(self.manifest.tables)
        if self.manifest.lost_claims(read_coverage(self.connection)):
            raise self._untrusted("coverage is short of rows")
        for sign in signs_of_truncation(self.connection, self.folder, self.manifest):
            raise self._untrusted(sign)

    def _require_counts(self, tables: Collection[str]) -> None:
        if not (new := [name for name in tables if name not in self._counted]):
            return
        for name in new:
            if count_rows(self.connection, name) != self.manifest.tables[name].rows:
                raise damaged(self._path, "Fetch it again", {name: "another number of rows"})
        # The other tables over an interval hold text here, and are counted when a query reads them.
        over_intervals = [name for name in new if name in schema.INTERVAL_TABLES]
        coverage = read_coverage(self.connection)
        if shortfall := count_shortfall(self.connection, coverage, over_intervals):
            raise self._untrusted(str(shortfall))
        self._counted.update(new)

    def _untrusted(self, sign: str) -> CatalogError:
        return CatalogError(
            f"The snapshot {self._path} cannot be trusted to hold all that its coverage claims: "
            f"{sign}. {restore_command(self._path)} recomputes what is missing."
        )

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except duckdb.Error as error:
            raise CatalogError(
                f"Cannot read the snapshot {self._path}: {first_line(error)}\n"
                f"Check it with {verify_command(self._path)}."
            ) from error


def open_in_place(path: Path) -> DuckDBPyConnection:
    """For statements that we do not see, so every table is fetched and checked first."""
    snapshot = OpenSnapshot(path)
    try:
        snapshot.require(snapshot.manifest.tables)
    except BaseException:
        snapshot.connection.close()
        raise
    return snapshot.connection


def typed_select(columns: Columns, stored: str) -> str:
    """The rows of a table as Parquet stores them, with the catalogue's types."""
    # Unless a column is qualified, DuckDB 1.4 confuses it with a macro's parameter.
    typed = ", ".join(f"stored.{name}::{kind} AS {name}" for name, kind in columns.items())
    return f"SELECT {typed}\nFROM {stored} AS stored"


def _define(
    connection: DuckDBPyConnection, manifest: Manifest, scan: Callable[[str, TableEntry], str]
) -> None:
    older = Schema(manifest.revision)
    with transaction(connection):
        revision = sql_literal(manifest.revision)
        connection.execute(f"CREATE TABLE alembic_version AS SELECT {revision} AS version_num")
        for table in (*older.tables, schema.unfinished_builds):
            name = table.name
            if name in manifest.tables:
                kind, stored = "VIEW", scan(name, manifest.tables[name])
                select = typed_select(table.types, stored)
                connection.execute(f"CREATE VIEW {name} AS {select}")
            else:
                kind = "TABLE"
                connection.execute(f"CREATE TABLE {table.definition}")
            connection.execute(f"COMMENT ON {kind} {name} IS {sql_literal(table.comment)}")
        for view in older.views:
            connection.execute(f"CREATE VIEW {view.name} AS {view.select}")
            connection.execute(f"COMMENT ON VIEW {view.name} IS {sql_literal(view.comment)}")


def _define_unfetched(
    connection: DuckDBPyConnection, folder: Path, manifest: Manifest, scratch: Path
) -> None:
    """DuckDB reads a view's files when it is made, and these may not have been fetched.

    So the views get their paths from a macro, which names an empty file until they are all made.
    """
    empty = scratch / "empty.parquet"
    columns = {name for table in manifest.tables.values() for name in table.columns}
    nulls = ", ".join(f"NULL::VARCHAR AS {name}" for name in columns)
    connection.execute(f"COPY (SELECT {nulls} LIMIT 0) TO {sql_literal(str(empty))}")
    macro = "CREATE OR REPLACE MACRO pell_parts(table_name) AS"
    connection.execute(f"{macro} {sql_literal(glob.escape(str(empty)))}")
    _define(connection, manifest, lambda name, _: scan_of(f"pell_parts('{name}')"))
    # Defining a macro reads the files too, so none of these can be left until it is needed.
    macros.install(connection, Schema(manifest.revision).absent_words)
    cases = (
        f"WHEN '{name}' THEN {each.locations(folder)}" for name, each in manifest.tables.items()
    )
    connection.execute(f"{macro} CASE table_name {' '.join(cases)} END")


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
