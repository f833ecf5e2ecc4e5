"""The rows of a result that nobody has taken yet."""

import re
import stat
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from threading import Timer
from time import monotonic
from typing import Any

from duckdb import DataError, DuckDBPyConnection, DuckDBPyRelation, Error, Statement, tokenize

from ...errors import CatalogError, InputError
from ..connections import count_rows
from .interrupts import Value, interruptibly, stop

Convert = Callable[[Any], Any]

# A fetch stops other threads, and one long BIGNUM can take a second to become text. A larger fetch
# would save only a tenth of a microsecond a row.
_ROWS_A_FETCH = 8
# Each call that Ctrl-C can stop needs a thread, so it makes many fetches, if they are quick.
_MOST_ROWS_A_CALL, _SECONDS_A_CALL = 8192, 0.05
_NESTED = ("list", "array", "map", "struct", "tuple")
_FAULTS_OF_A_STATEMENT = (
    "Conversion",
    "Invalid",
    "Out of Range",
    "Mismatch Type",
    "Not implemented",
)


class Pending:
    """`types` are DuckDB's, for rows that come from it."""

    def __init__(
        self,
        columns: tuple[str, ...],
        rows: Iterator[tuple[Any, ...]],
        types: Sequence[Any] | None = None,
    ) -> None:
        self.columns, self.types = columns, types
        self.is_whole, self.is_interrupted = True, False
        # What an error of the statement's own is. It is bad input only if a user wrote it.
        self.if_wrong: type[CatalogError] = InputError
        self._rows = rows
        self._ahead: deque[tuple[Any, ...]] = deque()

    def peek(self, count: int, bignum: Convert) -> list[tuple[Any, ...]]:
        """The next rows, which stay to be taken."""
        self._begin_reading()
        self._ahead.extend(islice(self._rows, max(0, count - len(self._ahead))))
        return list(self._restored(islice(self._ahead, count), bignum))

    def take(self, bignum: Convert) -> Iterator[tuple[Any, ...]]:
        """The rows, with `bignum` applied to the text that DuckDB returns for each BIGNUM."""
        return self._restored(self._taken(), bignum)

    def take_query(self) -> DuckDBPyRelation | None:
        """All the rows, as a query to build on. None if some have been seen, or there is none."""
        return None

    def arrange(self, column: int, is_descending: bool, rows: int | None) -> bool:
        """Only a query that has not run can be arranged."""
        return False

    def count(self, seconds: float) -> int | None:
        return None

    def run(self, call: Callable[[], Value]) -> Value:
        """Make a call that computes these rows, in such a way that Ctrl-C stops it."""
        return call()

    def abandon(self) -> None:
        """After Ctrl-C. Rows may have been lost, so no more can be read."""
        self.is_interrupted = True

    def _begin_reading(self) -> None:
        pass

    def _taken(self) -> Iterator[tuple[Any, ...]]:
        self._begin_reading()
        while (row := self._ahead.popleft() if self._ahead else next(self._rows, None)) is not None:
            self.is_whole = False
            yield row

    def _restored(
        self, rows: Iterable[tuple[Any, ...]], bignum: Convert
    ) -> Iterator[tuple[Any, ...]]:
        converters = [_converter(sql_type, bignum) for sql_type in self.types or []]
        if not any(converters):
            return iter(rows)
        return (tuple(map(_apply, converters, row)) for row in rows)


class PendingStatement(Pending):
    """With `select`, a query that is bound and has not run. Else the cursor's own result."""

    def __init__(self, cursor: DuckDBPyConnection, select: Statement | None = None) -> None:
        self._cursor, self._unstarted = cursor, select
        self._text: str | None = None
        self._query = None if select is None else cursor.sql(_without_semicolon(select.query))
        described = (cursor if self._query is None else self._query).description or []
        names, types = tuple(each[0] for each in described), [each[1] for each in described]
        super().__init__(names, chain.from_iterable(_batches(cursor)), types)

    def start(self) -> None:
        if (select := self._unstarted) is not None:
            self.run(lambda: self._cursor.execute(select))
            self._unstarted = None

    def run(self, call: Callable[[], Value]) -> Value:
        return interruptibly(self._cursor, call)

    def abandon(self) -> None:
        super().abandon()
        stop(self._cursor)

    def take_query(self) -> DuckDBPyRelation | None:
        query, self._query = self._query, None
        if query is None or not self.run(lambda: _can_be_a_subquery(query)):
            return None
        self.is_whole, self._rows, self._unstarted = False, iter(()), None
        self._cursor.execute("SET arrow_large_buffer_size = true")
        return query

    def arrange(self, column: int, is_descending: bool, rows: int | None) -> bool:
        """Sort by a column, counting from 1, unless it is 0. Ask for only so many rows, if given.

        The other columns break ties. Returns whether this is a query, as nothing else can be.
        """
        if not (text := self._as_subquery()):
            return False
        keys = [_sort_keys(place, kind) for place, kind in enumerate(self.types or [], start=1)]
        order = ""
        if column:
            first = (f"{key} DESC" if is_descending else key for key in keys.pop(column - 1))
            order = f"ORDER BY {', '.join(chain(first, *keys))}"
        limit = "" if rows is None else f"LIMIT {rows:d}"
        if order or limit:
            (self._unstarted,) = self._cursor.extract_statements(f"FROM {text} {order} {limit}")
            # Only a whole result is built on, and binding a long query again takes time.
            self._query = None if limit else self._cursor.sql(self._unstarted.query)
        return True

    def count(self, seconds: float) -> int | None:
        """Run it again to count its rows. None if it is no query, or if that takes too long."""
        if not ((text := self._text) and seconds):
            return None
        timer = Timer(seconds, self._cursor.interrupt)
        timer.start()
        try:
            return self.run(lambda: count_rows(self._cursor, text))
        except Error:
            return None
        finally:
            timer.cancel()

    def _as_subquery(self) -> str | None:
        if self._unstarted and self._query is not None and _can_be_a_subquery(self._query):
            self._text = f"(\n{_without_semicolon(self._unstarted.query)}\n)"
        return self._text

    def _begin_reading(self) -> None:
        self._query = None
        self.start()


def pending_rows(cursor: DuckDBPyConnection, last: Statement | str) -> PendingStatement:
    """A SELECT is only bound. Any other statement runs now, and once."""
    return interruptibly(cursor, lambda: _bind_or_run(cursor, last))


def _bind_or_run(cursor: DuckDBPyConnection, last: Statement | str) -> PendingStatement:
    statements = cursor.extract_statements(last) if isinstance(last, str) else [last]
    if [statement.type.name for statement in statements] == ["SELECT"]:
        (select,) = statements
        if select.query.strip() and not _names_a_pipe(select.query):
            return PendingStatement(cursor, select)
    return PendingStatement(cursor.execute(last))


def _batches(cursor: DuckDBPyConnection) -> Iterator[list[tuple[Any, ...]]]:
    """The rows of the cursor's result. The batches grow, so a reader of a few waits for no more."""
    size, has_ended = _ROWS_A_FETCH, False
    while not has_ended:
        rows: list[tuple[Any, ...]] = []
        try:
            has_ended = interruptibly(cursor, partial(_fetch, cursor, rows, size))
        except Error:
            # The rows before a fault are sound.
            yield rows
            raise
        yield rows
        size = min(2 * size, _MOST_ROWS_A_CALL)


def _fetch(cursor: DuckDBPyConnection, rows: list[tuple[Any, ...]], size: int) -> bool:
    """Add to `rows` until there are `size`, or time is up. Returns whether the result has ended."""
    deadline = monotonic() + _SECONDS_A_CALL
    while fetched := cursor.fetchmany(_ROWS_A_FETCH):
        rows += fetched
        if len(rows) >= size or monotonic() > deadline:
            return False
    return True


def _without_semicolon(text: str) -> str:
    # The tokens' places are counted in bytes.
    content = text.encode()
    for start, _ in reversed(tokenize(text)):
        if content[start:].startswith(b";"):
            content = content[:start]
        elif not content[start:].startswith((b"--", b"/*")):
            break
    return content.decode()


def _sort_keys(place: int, sql_type: object) -> list[str]:
    """A family or a field's label sorts by its numbers, so that [2] comes before [10]."""
    if str(sql_type) != "VARCHAR":
        return [f"#{place}"]
    is_numbered = rf"regexp_full_match(#{place}, '\[[0-9,]*\]|2\.2\.[0-9]+\.1')"
    numbers = f"regexp_extract_all(#{place}, '[0-9]+')::BIGNUM[]"
    return [f"CASE WHEN {is_numbered} THEN {numbers} END", f"#{place}"]


def _can_be_a_subquery(query: DuckDBPyRelation) -> bool:
    try:
        return bool(query.project("#1").description)
    except Error:
        return False


def _names_a_pipe(text: str) -> bool:
    """Binding a query reads the start of its files, and a pipe gives that only once."""
    for _, name in re.findall(r"""(?=(['"])([^'"]+)\1)""", text):
        with suppress(OSError, ValueError):
            if stat.S_ISFIFO(Path(name).stat().st_mode):
                return True
    return False


def _apply(convert: Convert | None, value: Any) -> Any:
    return value if convert is None or value is None else convert(value)


def _converter(sql_type: Any, bignum: Convert) -> Convert | None:
    """None for a type with no BIGNUM in it."""
    if sql_type.id == "bignum":
        return bignum
    if "BIGNUM" not in str(sql_type) or sql_type.id not in _NESTED:
        return None
    if sql_type.id in ("list", "array"):
        item = _converter(sql_type.children[0][1], bignum)
        return lambda values: [_apply(item, value) for value in values]
    parts = [_converter(child, bignum) for _, child in sql_type.children]
    if sql_type.id == "map":
        return lambda pairs: {_apply(parts[0], k): _apply(parts[1], v) for k, v in pairs.items()}
    return lambda fields: (
        dict(zip(fields, map(_apply, parts, fields.values()), strict=True))
        if isinstance(fields, dict)
        else tuple(map(_apply, parts, fields))
    )


def arrow_batches(pending: Pending, reader: Iterator[Any]) -> Iterator[Any]:
    """Arrow turns an error of DuckDB's into an OSError, and keeps only its text."""
    try:
        while (batch := pending.run(lambda: next(reader, None))) is not None:
            yield batch
    except OSError as error:
        is_the_statements = str(error).startswith(_FAULTS_OF_A_STATEMENT)
        raise (DataError if is_the_statements else Error)(str(error)) from error
