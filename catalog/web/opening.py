"""The catalogue as one request sees it: held briefly, and shut off from the rest of the machine."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from ..errors import CatalogError, InputError
from ..limits import MAX_SQL_MEGABYTES
from ..store.catalogue import Catalogue
from ..store.connections import LockedError, sql_literal
from ..store.sql.macros import Stale
from ..store.sql.pending import PendingStatement
from ..store.sql.results import explained
from .screening import require_harmless

# By the state of the file. To list its macros takes longer than to open it.
_STALE_MACROS: dict[object, Stale] = {}
_KEPT_OPEN: ContextVar[Catalogue | None] = ContextVar("kept_open", default=None)


class BusyError(CatalogError):
    """Another process, such as a build, holds the file."""


class _Confined(Catalogue):
    """A DuckDB instance of its own, so whatever a request makes goes when it closes."""

    _is_repeatable = False

    def confine(self, repeatable: bool) -> None:
        self._is_repeatable = repeatable
        if repeatable:
            # Threads finish in any order, which shows wherever ORDER BY leaves a choice.
            self._connection.execute("SET threads = 1")
        # DuckDB would let any statement read and write the folder that it spills to.
        self._connection.execute(f"""
            SET temp_directory = '';
            SET memory_limit = '{MAX_SQL_MEGABYTES}MB';
            SET autoinstall_known_extensions = false;
            SET autoload_known_extensions = false;
            SET allowed_paths = [{", ".join(self._parts())}];
            SET enable_external_access = false;
        """)
        if not self._snapshot:
            # The file is open already. DuckDB would still allow a COPY over it, or over its log.
            self._connection.execute("SET disabled_filesystems = 'LocalFileSystem'")
        # Each cursor sets these for itself.
        self._connection.execute("""
            SET allowed_configs = [
                'arrow_large_buffer_size', 'enable_progress_bar', 'streaming_buffer_size'
            ];
            SET lock_configuration = true;
        """)

    def _parts(self) -> Iterator[str]:
        """A snapshot's, as SQL strings. DuckDB checks both a pattern and the file it matches."""
        if snapshot := self._snapshot:
            for part in snapshot.manifest.parts:
                yield part.location(snapshot.folder)
                yield sql_literal(str(snapshot.folder.absolute() / part.path))

    def _cursor(self, text: str | None, for_query: str | None = None) -> DuckDBPyConnection:
        cursor = super()._cursor(text, for_query)
        if self._is_repeatable:
            cursor.execute("SELECT setseed(0)").fetchall()
            # A page reads the first rows and stops. DuckDB would compute 10 MB of them ahead.
            cursor.execute("SET streaming_buffer_size = '1KB'")
        return cursor

    def _stale_macros(self, cursor: DuckDBPyConnection, absent: frozenset[str]) -> Stale:
        path = self._snapshot.folder if self._snapshot else self.path
        files = (path, Path(f"{path.resolve()}.wal"))
        states = [file.stat() for file in files if file.exists()]
        key = (
            absent,
            *((each.st_ino, each.st_size, each.st_ctime_ns, each.st_mtime_ns) for each in states),
        )
        if key not in _STALE_MACROS:
            _STALE_MACROS[key] = super()._stale_macros(cursor, absent)
        return _STALE_MACROS[key]

    def _without_overloads(self) -> Catalogue:
        """A second connection would not be confined, and a request runs only one kind of SQL."""
        return self

    def _pending(
        self, text: str, variables: Mapping[str, Any], allow_inexact: bool
    ) -> PendingStatement:
        with explained():
            require_harmless(self._connection.extract_statements(text))
        return super()._pending(text, variables, allow_inexact)


@contextmanager
def opened(db: Path, repeatable: bool = False) -> Iterator[Catalogue]:
    """Read every result inside the block. Raises `BusyError` while a writer has the file.

    With `repeatable`, a statement gives the same rows in the same order each time.
    """
    kept = None if repeatable else _KEPT_OPEN.get()
    with nullcontext(kept) if kept else _opened_anew(db, repeatable) as catalogue:
        try:
            yield catalogue
        except CatalogError as error:
            # DuckDB's own advice is to change settings.
            if not str(error).startswith("Out of Memory Error"):
                raise
            raise InputError(
                f"This needs more than the {MAX_SQL_MEGABYTES:,} MB of memory that SQL has here. "
                "Ask for fewer rows or columns, or use `catalog sql`, which can spill to disk."
            ) from error


@contextmanager
def kept_open(db: Path) -> Iterator[None]:
    """Pages made in the block share one connection, so they are quick and show one state."""
    with _opened_anew(db, repeatable=False) as catalogue:
        token = _KEPT_OPEN.set(catalogue)
        try:
            yield
        finally:
            _KEPT_OPEN.reset(token)


@contextmanager
def _opened_anew(db: Path, repeatable: bool) -> Iterator[Catalogue]:
    try:
        catalogue = _Confined(db)
    except LockedError as error:
        raise BusyError(
            f"{db} is busy: a build or another program is writing to it. Try again when it ends."
        ) from error
    with catalogue:
        catalogue.confine(repeatable)
        yield catalogue
