"""Storing the macros and the saved queries in the file, where a plain DuckDB shell finds them.

They hold no data and follow the software, so migrations do not make them. Each carries a digest
of its text in its comment, which tells a stale one from a current one, and ours from a user's.
"""

import re
from collections.abc import Collection, Iterable
from functools import cache
from graphlib import TopologicalSorter
from hashlib import sha256
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from ..connections import sql_literal, transaction
from ..schema import TABLES, VIEWS
from .rules import macro_body
from .saved import Parameter, SavedSql, in_sql, saved_queries, shared_macros

_MARK = "[pell-catalog "
_COMMENT_OR_STRING = re.compile(r"--[^\n]*|'[^']*'")
# These functions run SQL that is computed as text, so they can read a table that is not named.
RUNNING_TEXT = ("query", "query_table", "json_execute_serialized_sql")
# With these, SQL can reach a macro that it does not name.
_INDIRECT = re.compile(rf"\b({'|'.join(RUNNING_TEXT)}|duckdb_functions)\b", re.I)

# A macro of this name replaces the operator, which would first round a BIGNUM to a DOUBLE. `mod` is
# DuckDB's own, and the optimizer removes the branch that the types rule out.
_REMAINDER = SavedSql(
    name='"%"',
    title="a % b, which for a BIGNUM is exact or an error.",
    parameters=(Parameter("a", "integer", "any number"), Parameter("b", "integer", "any number")),
    body="""CASE
    WHEN 'BIGNUM' IN (typeof(a), typeof(b)) THEN cast_to_type(bignum_remainder(a, b), mod(a, b))
    ELSE mod(a, b)
END""",
    is_table=False,
)


class Stale(NamedTuple):
    """The macros that a file lacks, or has in an older form."""

    macros: list[SavedSql]
    # The text of the user's own macros and views, any of which may call one of ours.
    callers: str

    def needed_by(self, text: str) -> list[SavedSql]:
        """Leave out the macros that this SQL cannot reach, as each takes 1 to 5 ms to define.

        Those that read no table stay, since an operator or a rewritten statement may call them.
        """
        text = f"{text} {self.callers}"
        if not self.macros or _INDIRECT.search(text):
            return self.macros
        unreached = macros_reading([*TABLES, *(view.name for view in VIEWS)]) - names_in(text)
        return [macro for macro in self.macros if macro.name not in unreached]


def all_macros(absent: Collection[str] = ()) -> list[SavedSql]:
    """Each after those it calls, and none that would read an `absent` table or view."""
    unusable = macros_reading(absent)
    return [macro for macro in _in_order_of_calls() if macro.name not in unusable]


def macros_reading(tables: Collection[str]) -> set[str]:
    """Those that name one of these tables or views, or call a macro that does."""
    found: set[str] = set()
    for macro in _in_order_of_calls() if tables else ():
        words = re.findall(r"\w+", without_comments_and_strings(_body(macro)))
        if {*tables, *found}.intersection(words):
            found.add(macro.name)
    return found


def without_comments_and_strings(text: str) -> str:
    return _COMMENT_OR_STRING.sub(" ", text)


def names_in(text: str) -> set[str]:
    """Every word of some SQL, and of the macros and views of ours that it names.

    These include all the tables of ours that it can read.
    """
    # In a user's SQL `query_table` may read any table. In ours it chooses a part of its own WITH.
    bodies = {
        macro.name: without_comments_and_strings(_body(macro)).replace("query_table(", "(")
        for macro in _in_order_of_calls()
    }
    bodies |= {view.name: " ".join(column.table for column in view.columns) for view in VIEWS}
    found: set[str] = set()
    waiting = [text.lower()]
    while waiting:
        new = set(re.findall(r"\w+", waiting.pop())) - found
        found |= new
        waiting += (bodies[word] for word in new & bodies.keys())
    return found


@cache
def _in_order_of_calls() -> list[SavedSql]:
    known = shared_macros() | saved_queries()
    calls = {
        name: sorted(
            known.keys() & set(re.findall(r"(\w+)\(", without_comments_and_strings(_body(macro))))
        )
        for name, macro in known.items()
    }
    return [*(known[name] for name in TopologicalSorter(calls).static_order()), _REMAINDER]


def _body(macro: SavedSql, strict: bool = False) -> str:
    return macro_body(macro, strict) if macro.complete else macro.body


def definition(macro: SavedSql, temporary: bool = False, strict: bool = False) -> str:
    """With `strict`, a saved query is strict unless it is told otherwise."""
    body = re.sub(r"\$(\w+)", lambda found: in_sql(found[1]), _body(macro, strict))
    kind, table = "TEMP MACRO" if temporary else "MACRO", " TABLE" if macro.is_table else ""
    return f"CREATE OR REPLACE {kind} {macro.signature} AS{table}\n{body}"


def install(connection: DuckDBPyConnection, absent: Collection[str] = ()) -> None:
    """Store what is missing or stale."""
    with transaction(connection):
        statements: list[str] = []
        for macro in missing_or_stale(connection, absent).macros:
            kind = "MACRO TABLE" if macro.is_table else "MACRO"
            comment = f"COMMENT ON {kind} {macro.name} IS {sql_literal(_comment(macro))}"
            statements += definition(macro), comment
        if statements:
            # One call frees the GIL throughout, so that a build's workers can load their kernels.
            connection.execute("\n;".join(statements))


def shadow_stale(connection: DuckDBPyConnection, absent: Collection[str] = ()) -> None:
    """Give a read-only connection today's macros, where the file has older ones or none."""
    shadow(connection, missing_or_stale(connection, absent).macros)


def shadow(connection: DuckDBPyConnection, stale: Iterable[SavedSql]) -> None:
    for macro in stale:
        connection.execute(definition(macro, temporary=True))


def _comment(macro: SavedSql) -> str:
    return f"{macro.title} {_MARK}{sha256(definition(macro).encode()).hexdigest()[:8]}]"


def missing_or_stale(connection: DuckDBPyConnection, absent: Collection[str]) -> Stale:
    """A user's own macro is neither, and keeps its name."""
    rows = connection.execute(
        "SELECT function_name, coalesce(comment, ''), schema_name, macro_definition "
        "FROM duckdb_functions() WHERE database_name = current_database()"
    ).fetchall()
    stored = {
        name if name != "%" else _REMAINDER.name: comment
        for name, comment, schema, _ in rows
        if schema == "main"
    }
    ours = (macro for macro in all_macros(absent) if _MARK in stored.get(macro.name, _MARK))
    wanted = [macro for macro in ours if stored.get(macro.name) != _comment(macro)]
    if _REMAINDER in wanted and _constrains_by_remainder(connection):
        wanted.remove(_REMAINDER)
    callers = [body for _, comment, _, body in rows if body and _MARK not in comment]
    if wanted:
        views = connection.execute(
            "SELECT sql FROM duckdb_views() "
            "WHERE database_name = current_database() AND NOT internal"
        )
        callers += (text for (text,) in views.fetchall())
    return Stale(wanted, " ".join(callers))


def _constrains_by_remainder(connection: DuckDBPyConnection) -> bool:
    """DuckDB allows no lambda in a CHECK or an index, so our % would lock such a user's table."""
    found = connection.execute("""
        SELECT 1 FROM (
            SELECT database_name, expression FROM duckdb_constraints()
            UNION ALL SELECT database_name, expressions FROM duckdb_indexes()
        ) WHERE database_name = current_database() AND contains(expression, ' % ')
    """)
    return bool(found.fetchall())
