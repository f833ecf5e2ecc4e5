"""Which statements the server will run.

DuckDB's settings keep SQL from other files, but a path that it may read it may also write, and it
must read a snapshot's parts. So whatever could write a file is refused before it runs.
"""

import re
from collections.abc import Iterable, Iterator

from duckdb import Statement

from ..errors import InputError
from ..store.sql.exact.scanning import tokens
from ..store.sql.exact.trees import parse, walk
from ..store.sql.macros import RUNNING_TEXT

# MULTI is a PIVOT. The catalogue is read-only, so the changes can reach only TEMP objects.
_KINDS = {"SELECT", "MULTI", "CREATE", "INSERT", "UPDATE", "DELETE", "DROP"}
# A query can hold a COPY in its WITH, or in SQL that it computes as text.
_SUSPECT = re.compile(rf"\b(copy|{'|'.join(RUNNING_TEXT)})\b", re.ASCII | re.IGNORECASE)
_EXPLAIN = re.compile(r"\s*explain\s+(analy[sz]e\s+)?", re.ASCII | re.IGNORECASE)


def require_harmless(statements: Iterable[Statement]) -> None:
    for statement in statements:
        if refused := next(_objections(statement), None):
            raise InputError(
                f"{refused.upper()} is not allowed here: the server only asks questions of the "
                "catalogue. `catalog sql` has no such rule."
            )


def _objections(statement: Statement) -> Iterator[str]:
    text = statement.query
    if not _is_of_a_harmless_kind(statement):
        yield tokens(text)[0].word or "this statement"
    if not (suspect := _SUSPECT.search(text)):
        return
    # Without a syntax tree, the word cannot be told from a string or a column of that name.
    if (tree := parse(text)) is None:
        yield suspect[0]
        return
    for node in walk(tree):
        if node.get("type") == "COPY_QUERY_NODE":
            yield "copy"
        if (name := node.get("function_name", "").lower()) in RUNNING_TEXT:
            yield name


def _is_of_a_harmless_kind(statement: Statement) -> bool:
    try:
        kind = statement.type.name
    except ValueError:
        # DuckDB has kinds, such as CONNECT, that its Python client cannot name.
        return False
    if kind == "EXPLAIN":
        return parse(_EXPLAIN.sub("", statement.query, count=1)) is not None
    if kind == "SET":
        return [token.word for token in tokens(statement.query)[:2]] == ["set", "variable"]
    return kind in _KINDS
