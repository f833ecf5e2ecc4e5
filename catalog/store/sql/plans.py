"""The bound plan of a statement, with every operation on a BIGNUM still to be seen in it.

DuckDB 2.0 works out constant operands as it binds. That hides their rounding, and a plan that then
holds a BIGNUM constant cannot be written as JSON at all. So the plan is taken from a twin of the
statement, of the same types, in which no BIGNUM is a constant.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from .saved import saved_queries, shared_macros

Node = dict[str, Any]

_BIGNUM_NAMES = {"bignum", "varint"}
_HUGEINT_DIGITS = 38
_NEVER_CONSTANT = "SELECT (CASE WHEN random() < 2 THEN 1 END)::BIGNUM"


class NoPlanError(Exception):
    """DuckDB cannot show the plan, which may be because the statement is wrong."""


def bound_plan(connection: DuckDBPyConnection, statement: str) -> Node:
    found = connection.execute("SELECT name FROM duckdb_variables() WHERE type = 'BIGNUM'")
    variables = {name.lower() for (name,) in found.fetchall()}
    try:
        # Not the catalogue's own connection, which writes syntax trees in an older form.
        with duckdb.connect(config={"threads": 1}) as parser:
            twin = _twin(parser, statement, variables)
        if twin:
            # Some places, such as LIMIT, insist on a constant.
            with suppress(NoPlanError):
                return _plan(connection, twin)
        return _plan(connection, statement)
    except RecursionError as error:
        raise NoPlanError("it is nested too deeply") from error


def nodes(tree: Node) -> Iterator[Node]:
    pending: list[Any] = [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, dict):
            yield item
            pending.extend(item.values())
        elif isinstance(item, list):
            pending.extend(item)


def _call(connection: DuckDBPyConnection, function: str, text: str) -> str:
    return str(connection.execute(f"SELECT {function}(?)", [text]).fetchall()[0][0])


def _plan(connection: DuckDBPyConnection, statement: str) -> Node:
    serialized = _call(connection, "json_serialize_plan", statement)
    if not serialized:
        raise NoPlanError("it has a BIGNUM constant")
    plan: Node = json.loads(serialized)
    if plan["error"]:
        raise NoPlanError(plan["error_message"])
    return plan


def _twin(connection: DuckDBPyConnection, statement: str, variables: set[str]) -> str | None:
    """None for anything but a SELECT, whose syntax tree DuckDB does not give."""
    wrapper = json.loads(_call(connection, "json_serialize_sql", _NEVER_CONSTANT))
    (stand_in,) = wrapper["statements"][0]["node"]["select_list"]
    case = stand_in["child"]
    macros = saved_queries().keys() | shared_macros().keys()

    def hidden(value: Node) -> Node:
        checks = [case["case_checks"][0] | {"then_expr": value}]
        return dict(case, case_checks=checks, alias=value.get("alias", ""))

    def hide_constants(node: Node) -> Node:
        if node.get("class") == "CAST" and _names_bignum(node["type_expr"]):
            node["child"] = hidden(node["child"])
        elif node.get("class") == "FUNCTION" and node["function_name"] in macros:
            for argument in node.get("arguments", []):
                argument["expression"] = hidden(argument["expression"])
        if _is_bignum_constant(node, variables):
            return dict(stand_in, alias=node.get("alias", ""))
        return node

    tree = json.loads(
        _call(connection, "json_serialize_sql", statement), object_hook=hide_constants
    )
    return None if tree["error"] else _call(connection, "json_deserialize_sql", json.dumps(tree))


def _names_bignum(sql_type: Node) -> bool:
    return any(node.get("type_name", "").lower() in _BIGNUM_NAMES for node in nodes(sql_type))


def _is_bignum_constant(node: Node, variables: set[str]) -> bool:
    """A long literal, or the value of one of these variables."""
    if node.get("function_name") == "getvariable":
        return any(inner.get("text", "").lower() in variables for inner in nodes(node))
    literal = node.get("literal", {})
    return bool(literal.get("kind") == "INTEGER" and len(literal["text"]) > _HUGEINT_DIGITS)
