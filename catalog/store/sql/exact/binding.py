"""Asking DuckDB for the type of each operand in a query, without running it.

A twin of the query passes each operand through a struct, whose field is named by a call back to us.
DuckDB must know a field's name to bind it, so it makes the call, and tells us the operand's type.
That holds in any scope: a lambda, a correlated subquery, a PIVOT or a CSV file.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import Any
from uuid import uuid4

from duckdb import BinderException, DuckDBPyConnection, Error
from duckdb.sqltypes import VARCHAR

from .operations import WATCHED, WHOLE, Kind, kind_of_type, operation
from .trees import (
    NUMBER,
    Node,
    build,
    children,
    column_name,
    copied,
    operands,
    render,
    text_of,
    walk,
    wrap,
)

_NOT_THE_VALUE = {
    "alias",
    "query_location",
    "query_location_length",
    "typed",
    "kind",
    "sql_type",
    NUMBER,
}


def column_types(cursor: DuckDBPyConnection, query: Node) -> list[tuple[str, str]]:
    return [row[:2] for row in cursor.execute(f"DESCRIBE {render(query)}").fetchall()]


def annotate(cursor: DuckDBPyConnection, query: Node) -> BinderException | None:
    """Give each operand of a watched operation its `kind` and its `sql_type`.

    Where DuckDB cannot bind the query, this returns its error, and the operands before it are done.
    """
    _Numbering().visit(query, scope=0, bare=frozenset())
    seen: dict[str, list[str]] = defaultdict(list)

    def note(number: str, sql_type: str) -> str:
        seen[number].append(sql_type.removesuffix("[]"))
        return "v"

    twin, failure = copied(query), None
    if not (asked := _asked(twin)):
        return None
    with _callback(cursor, note) as name:
        # Of a list, as DuckDB does not fold `typeof` for the type of NULL and of `error()`.
        marker = f"invoke(lambda _v: struct_extract({{'v': _v}}, {name}(n, typeof([_v]))), e)"
        for operand in asked:
            wrap(operand, lambda inner: build(marker, n=inner[NUMBER], e=inner))
        try:
            column_types(cursor, twin)
        except BinderException as error:
            failure = error
    # DuckDB binds a reduction again with the type of its result, which is a DOUBLE until mended.
    reductions = [node for node in walk(query) if operation(node).endswith("reduce")]
    bound_twice = {part[NUMBER] for node in reductions for part in walk(node)}
    for operand in _asked(query):
        types = seen[operand[NUMBER]]
        if operand[NUMBER] in bound_twice and types[:1] == ["BIGNUM"]:
            types = types[:1]
        operand["kind"] = _common(set(map(kind_of_type, types))).name
        operand["sql_type"] = types[0] if len(set(types)) == 1 else ""
    return failure


@contextmanager
def _callback(cursor: DuckDBPyConnection, function: Callable[[str, str], str]) -> Iterator[str]:
    """The name by which SQL can call `function` for now."""
    # All cursors of a database share the names.
    name = f"exact_{uuid4().hex}"
    cursor.create_function(name, function, [VARCHAR] * 2, VARCHAR)
    try:
        yield name
    finally:
        with suppress(Error):
            cursor.remove_function(name)


def _asked(query: Node) -> list[Node]:
    return [
        operand
        for node in walk(query)
        if operation(node) in WATCHED or node.get("hides_rounding")
        for operand in operands(node)
        if _has_one_type(operand)
    ]


def _has_one_type(operand: Node) -> bool:
    """A literal takes the type that its place needs, and a row is compared field by field."""
    if operand["class"] == "STAR":
        return bool(operand.get("columns"))
    return operand["class"] not in ("CONSTANT", "PARAMETER") and operation(operand) != "row"


def _common(found: set[Kind]) -> Kind:
    """COLUMNS(…) has a type for each column. Mixed numbers get a DOUBLE's checks."""
    if len(found) == 1:
        return next(iter(found))
    if not found or Kind.OTHER in found:
        return Kind.OTHER
    return Kind.BIGNUM if found == WHOLE else Kind.DOUBLE


class _Numbering:
    """Equal expressions of one SELECT get one number, so that GROUP BY still finds them equal."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, str] = {}
        self._texts: dict[str, str] = {}

    def visit(self, node: Node, scope: Hashable, bare: frozenset[str]) -> None:
        if "select_list" in node:
            scope = id(node)
            # To GROUP BY, u.d is the d that the same SELECT also names without its table.
            parts = walk(node) if node["group_expressions"] else ()
            bare = frozenset(column_name(p) for p in parts if len(p.get("column_names", ())) == 1)
        for child in children(node):
            # A lambda's parameter has the type of the list, or of the start of a reduction.
            takes_lambda = (child.get("expression") or {}).get("class") == "LAMBDA"
            inner: Hashable = scope
            if takes_lambda:
                items, start = operands(node)[0], operands(node)[2:]
                inner = (scope, items.get(NUMBER), *map(text_of, start))
            # These see rows that the rest does not, and must not share its checks.
            if any(child is node.get(key) for key in ("where_clause", "from_table", "lhs")):
                inner = id(child)
            self.visit(child, inner, bare)
        if column_name(node):
            names = [name.lower() for name in node["column_names"]]
            shape: Hashable = tuple(names[-1:] if names[-1] in bare else names)
        else:
            shape = tuple(_shape(v) for k, v in node.items() if k not in _NOT_THE_VALUE)
        node[NUMBER] = self._numbers.setdefault((scope, shape), str(len(self._numbers)))
        if "typed" in node:
            # The text goes into the expression, for its error.
            node["typed"] = self._texts.setdefault(node[NUMBER], node["typed"])


def _shape(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_shape, value))
    return value[NUMBER] if isinstance(value, dict) else str(value).lower()
