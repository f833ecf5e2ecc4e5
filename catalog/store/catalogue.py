"""A catalogue opened for questions."""

import re
from collections.abc import Mapping
from contextlib import nullcontext
from os import PathLike
from typing import Any, Self
from weakref import WeakSet

import duckdb

from ..errors import CatalogError
from ..maths.big import from_decimal
from ..parsing.locations import read_location
from .connections import disconnect, hide_progress_bar, sql_name
from .coverage import read_coverage, tables_statement
from .files import open_for_reading
from .older import Schema
from .revisions import stored_revision
from .shortfall import count_shortfall
from .snapshot.layout import is_snapshot_folder, quoted_command
from .snapshot.views import OpenSnapshot
from .spans import Span
from .sql import macros
from .sql.completeness import Question, statement_for
from .sql.exact.overloads import has_overloads
from .sql.interrupts import interruptibly, keyboard_interrupts, once_stopped
from .sql.pending import Convert, PendingStatement, pending_rows
from .sql.results import Result, explained, stream
from .sql.rules import Verdict, verdict_query
from .sql.saved import bindable, saved_query
from .sql.scripts import last_statement
from .sql.variables import bind_variables


class Catalogue:
    """A read-only catalogue. Its rows are dicts of plain Python values, with exact `int`s.

    `bignum` turns the decimal text of each BIGNUM into the value that a row holds.
    """

    _plain: "Catalogue | None" = None

    @keyboard_interrupts()
    def __init__(self, path: str | PathLike[str], bignum: Convert = from_decimal) -> None:
        self.path = read_location(path)
        self._bignum = bignum
        snapshot = self._snapshot = (
            OpenSnapshot(self.path, with_macros=False) if is_snapshot_folder(self.path) else None
        )
        self._connection = snapshot.connection if snapshot else open_for_reading(self.path)
        self._cursors = WeakSet([self._connection])
        self.schema = Schema(stored_revision(self._connection))

    @property
    def snapshot_version(self) -> str | None:
        """The version of the snapshot that answers, or None for a catalogue file."""
        return self._snapshot.manifest.version if self._snapshot else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._plain:
            self._plain.close()
        once_stopped(self._cursors, lambda: disconnect(self._connection, self.path))

    @keyboard_interrupts()
    def coverage(self) -> list[Span]:
        """The rows of `coverage`: what is finished."""
        return read_coverage(self._connection)

    def query(self, name: str, /, *values: Any, strict: bool = False, **parameters: Any) -> Result:
        """Run a saved query. The result's `completeness` says how far it can be trusted.

        A required parameter may go without its name, as in `query("d_with_period", 7)`.
        With `strict`, an answer that is not complete as asked raises `CatalogError`, and a question
        without a bound gets only the rows of the complete part.
        """
        given = saved_query(name).with_positional(values, parameters)
        return self.run_saved(name, given, strict=strict)

    @keyboard_interrupts()
    def run_saved(
        self,
        name: str,
        given: Mapping[str, Any],
        limit: int | None = None,
        deferred: bool = False,
        strict: bool = False,
    ) -> Result:
        """`query`, with a limit that lets DuckDB stop early. `deferred` is as in `deferred_sql`."""
        question, cursor = self._asked(name, given, strict)
        lacking = self._lacking(question.coverage, self._checked(name))
        note = lacking or statement_for(question)
        if strict and (lacking or not question.verdict.is_complete):
            raise CatalogError(f"{name} is {note}.")
        text = _with_variables(question.saved.body)
        if limit is not None:
            text += f"\nLIMIT {min(limit, 2**62):d}"
        with explained(CatalogError), self.schema.explaining_absence(self.path):
            pending = pending_rows(cursor, text)
            pending.if_wrong = CatalogError
            if not deferred:
                pending.start()
        return stream(pending, self._bignum, note)

    @keyboard_interrupts()
    def question(self, name: str, given: Mapping[str, Any]) -> Question:
        """What a saved query's rule says of these arguments, without running the query."""
        return self._asked(name, given, strict=False)[0]

    def _asked(
        self, name: str, given: Mapping[str, Any], strict: bool
    ) -> tuple[Question, duckdb.DuckDBPyConnection]:
        """The question, and a cursor in whose variables its arguments are."""
        saved = saved_query(name)
        arguments = saved.arguments(given)
        self._checked(name)
        rule = _with_variables(verdict_query(saved))
        cursor = self._cursor(rule, for_query=name)
        with explained(CatalogError), self.schema.explaining_absence(self.path):
            for parameter, value in {**arguments, "strict": bool(strict)}.items():
                cursor.execute(f"SET VARIABLE {sql_name(parameter)} = ?", [bindable(value)])
            (row,) = interruptibly(cursor, lambda: cursor.execute(rule).fetchall())
        return Question(saved, arguments, self.coverage(), self.path, Verdict(*row), strict), cursor

    def sql(self, text: str, /, *, allow_inexact: bool = False, **variables: Any) -> Result:
        """Run SQL, and return the rows of its last statement.

        Each keyword is bound to `getvariable('name')`: an `int` as a BIGINT, or past that a BIGNUM.
        A list, range, set or array of integers is bound as a list, and a tuple as a family's key.

        On BIGNUMs, `*`, `%`, `//`, `abs` and whole powers are exact. A DOUBLE that has lost digits
        raises `InputError`, at once or as the rows are read, where it would decide an equality, a
        join, a group, a remainder or an integer. With `allow_inexact` the SQL runs as typed.
        """
        catalogue = self._without_overloads() if allow_inexact else self
        pending = catalogue._pending(text, variables, allow_inexact)
        with explained():
            pending.start()
        return stream(pending, self._bignum)

    def deferred_sql(self, text: str, allow_inexact: bool = False) -> Result:
        """`sql`, but a last SELECT waits until it is read, so that `write` begins it only once."""
        return stream(self._pending(text, {}, allow_inexact), self._bignum)

    @keyboard_interrupts()
    def completeness_of(self, text: str) -> str:
        """Say in one line how far each table that this SQL reads is complete."""
        names = self._checked(macros.without_comments_and_strings(text)) - self.schema.absent
        coverage = self.coverage()
        return self._lacking(coverage, names) or tables_statement(coverage, names)

    def look_up(self, text: str, *values: str) -> list[dict[str, Any]]:
        """For the reports' own SQL, which needs no macro and no arithmetic. A BIGNUM stays text.

        `sql` would spend longer on preparing such a statement than on running it.
        """
        self._checked(text)
        connection = self._connection
        rows = interruptibly(connection, lambda: connection.execute(text, values).fetchall())
        names = [column[0] for column in connection.description]
        return [dict(zip(names, row, strict=True)) for row in rows]

    def _without_overloads(self) -> "Catalogue":
        """Once exact SQL has run here, DuckDB's own arithmetic needs a second connection."""
        if has_overloads(self._connection):
            self._plain = self._plain or Catalogue(self.path, self._bignum)
        return self._plain or self

    @keyboard_interrupts()
    def _pending(
        self, text: str, variables: Mapping[str, Any], allow_inexact: bool
    ) -> PendingStatement:
        snapshot = self._snapshot
        with snapshot.requiring(macros.names_in(text)) if snapshot else nullcontext():
            cursor = self._cursor(text)
        with explained(), self.schema.explaining_absence(self.path):
            bind_variables(cursor, variables)
            last = interruptibly(
                cursor, lambda: last_statement(cursor, self._connection, text, allow_inexact)
            )
            return pending_rows(cursor, last)

    def _lacking(self, coverage: list[Span], tables: set[str]) -> str | None:
        narrowed = [self._snapshot.keys_up_to] if self._snapshot else []
        if not (lacking := count_shortfall(self._connection, coverage, tables, *narrowed)):
            return None
        return (
            f"not complete: the file holds less than its coverage claims ({lacking}). "
            f"Run {quoted_command('mend', self.path)}"
        )

    def _checked(self, text: str) -> set[str]:
        """The names that some SQL may read. A snapshot's tables among them are checked first."""
        names = macros.names_in(text)
        if self._snapshot:
            self._snapshot.require(names)
        return names

    def _cursor(self, text: str | None, for_query: str | None = None) -> duckdb.DuckDBPyConnection:
        """A connection of its own for each result, so that two can be read side by side.

        It has the macros that `text` needs, or for None all of them.
        """
        cursor = self._connection.cursor()
        self._cursors.add(cursor)
        cursor.execute("USE pell_catalog")
        hide_progress_bar(cursor)
        absent = self.schema.absent_words
        if for_query in macros.macros_reading(absent):
            self.schema.stand_in(cursor)
            # A table has a stand-in now. A column has none.
            absent = self.schema.absent_columns
        stale = self._stale_macros(cursor, absent)
        macros.shadow(cursor, stale.macros if text is None else stale.needed_by(text))
        return cursor

    def _stale_macros(
        self, cursor: duckdb.DuckDBPyConnection, absent: frozenset[str]
    ) -> macros.Stale:
        return macros.missing_or_stale(cursor, absent)


def _with_variables(text: str) -> str:
    """DuckDB runs a query with placeholders at once, and cannot export it."""
    return re.sub(r"\$(\w+)", r"getvariable('\1')", text)


class Session(Catalogue):
    """A catalogue whose statements share one connection, so that TEMP objects last."""

    _shared: duckdb.DuckDBPyConnection | None = None

    def _cursor(self, text: str | None, for_query: str | None = None) -> duckdb.DuckDBPyConnection:
        if for_query:
            return super()._cursor(text, for_query)
        self._shared = self._shared or super()._cursor(None)
        return self._shared
