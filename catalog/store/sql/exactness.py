"""Refusing SQL that would round a BIGNUM without a word, by reading its bound plan."""

import re

import duckdb
from duckdb import DuckDBPyConnection

from ...errors import InputError
from .plans import Node, NoPlanError, bound_plan, nodes

_PRODUCTS = dict.fromkeys(("*", "multiply", "product"), "big_mul(a, b)")
_REMAINDERS = dict.fromkeys(("%", "mod", "fmod"), "big_mod(x, m)")
_QUOTIENTS = dict.fromkeys(
    ("//", "divide", "fdiv", "floor", "ceil", "ceiling", "trunc"), "big_div(x, m)"
)
_POWERS = dict.fromkeys(("^", "**", "pow", "power"), "big_mul(x, x)")
_SIZES = dict.fromkeys(("abs", "@"), "greatest(x, -x)")
_REMEDIES = _PRODUCTS | _REMAINDERS | _QUOTIENTS | _POWERS | _SIZES
# A rounded operand stays as wrong through these, and a remainder of it is then noise.
_CARRIERS = {"__cast", "+", "-", "/", "round", *_REMEDIES}
_FLOATING = {"DOUBLE", "FLOAT"}
_INTEGRAL = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT"}
_COMPUTES_NOTHING = {"EXPLAIN", "PRAGMA", "TRANSACTION", "LOAD"}


def require_exact(connection: DuckDBPyConnection, statement: str, kind: str) -> None:
    """Raise InputError if one statement, of DuckDB's type `kind`, may round silently."""
    if kind in _COMPUTES_NOTHING:
        return
    try:
        plan = bound_plan(connection, statement)
    except NoPlanError as error:
        if kind != "MULTI":
            _require_valid(connection, statement)
        raise InputError(
            "DuckDB cannot show the plan of this statement, so it cannot be checked for silent "
            f"rounding ({error}). Pass --allow-inexact to run it unchecked."
        ) from error
    for node in nodes(plan):
        if _rounds(node):
            name = _name(node)
            raise InputError(
                f"This statement turns a BIGNUM into a DOUBLE for `{name}`, which rounds it "
                f"silently. For integers use {_REMEDIES[name]}. If an approximation will do, pass "
                "--allow-inexact."
            )


def _require_valid(connection: DuckDBPyConnection, statement: str) -> None:
    """A statement that is simply wrong is best told so in DuckDB's own words."""
    try:
        # On a line of its own, the keyword stays out of the line that an error quotes.
        connection.execute(f"EXPLAIN\n{statement}")
    except duckdb.Error as error:
        message = re.sub(r"(?m)^LINE (\d+):", lambda line: f"LINE {int(line[1]) - 1}:", str(error))
        raise type(error)(message) from None


def _name(node: Node) -> str:
    return str(node.get("qname", {}).get("path", [""])[-1])


def _type(node: Node) -> str:
    return str((node.get("return_type") or node.get("value", {}).get("type", {})).get("id"))


def _rounds(node: Node) -> bool:
    name = _name(node)
    if name not in _REMEDIES or "expression_class" not in node:
        return False
    operands = node["children"]
    if name in _POWERS:
        # d^0.5 asks for an approximation, and x^2 does not.
        whole_exponent = any(_type(inner) in _INTEGRAL for inner in _uncast(operands[1]))
        return whole_exponent and _is_rounding_cast(operands[0])
    if name in _REMAINDERS or name in _QUOTIENTS:
        return any(map(_carries_rounding, operands))
    return any(map(_is_rounding_cast, operands))


def _uncast(node: Node) -> list[Node]:
    return list(node["children"]) if _name(node) == "__cast" else []


def _is_rounding_cast(node: Node) -> bool:
    return _type(node) in _FLOATING and any(_type(inner) == "BIGNUM" for inner in _uncast(node))


def _carries_rounding(node: Node) -> bool:
    if _is_rounding_cast(node):
        return True
    return _name(node) in _CARRIERS and any(map(_carries_rounding, node["children"]))
