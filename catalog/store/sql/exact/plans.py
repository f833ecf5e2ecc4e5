"""Finding, in DuckDB's plan of a statement, a DOUBLE that becomes an integer with no cast written.

It happens in a recursive CTE, an INSERT, an UPDATE and a window's default. No syntax tree shows it.
"""

import json
import re

from duckdb import DuckDBPyConnection

from ...connections import sql_literal
from .operations import WHOLE, Kind, kind_of_type
from .scanning import tokens
from .trees import Node, walk

_WRITTEN_CAST = re.compile(rb"::\s*(\w+)|(?:try_)?cast\s*\(.*\b(\w+)\s*\)", re.I | re.DOTALL)
_NO_LOCATION = 2**64 - 1
_MAY_CAST = {"insert", "update", "merge", "recursive", "lag", "lead", "cast_to_type"}


def casts_silently(cursor: DuckDBPyConnection, statement: str) -> bool:
    """Whether DuckDB makes an integer of a DOUBLE unasked, or may do so for all that it tells."""
    may_cast = any(token.word in _MAY_CAST for token in tokens(statement))
    if (plan := _plan(cursor, statement)) is None:
        return may_cast
    casts = filter(_makes_integer, walk(plan))
    return not all(_is_written(cast, statement.encode(), may_cast) for cast in casts)


def computes_doubles(cursor: DuckDBPyConnection, statement: str) -> bool:
    """Whether a function or a cast in it gives a DOUBLE, or may do so for all that DuckDB tells."""
    plan = _plan(cursor, statement)
    return plan is None or any(
        "arguments" in node
        and kind_of_type(node.get("return_type", {}).get("id", "")) is Kind.DOUBLE
        for node in walk(plan)
    )


def _plan(cursor: DuckDBPyConnection, statement: str) -> Node | None:
    """DuckDB shows no plan that reads a CSV file, or that has a literal of 40 digits."""
    shown = f"SELECT json_serialize_plan({sql_literal(statement)}, skip_null := true)"
    plan: Node | None = json.loads(cursor.execute(shown).fetchall()[0][0] or "null")
    return None if plan is None or plan["error"] else plan


def _makes_integer(node: Node) -> bool:
    return (
        node.get("type") == "OPERATOR_CAST"
        and "arguments" in node
        and kind_of_type(node["arguments"][0]["id"]) is Kind.DOUBLE
        and kind_of_type(node["return_type"]["id"]) in WHOLE
    )


def _is_written(cast: Node, statement: bytes, may_cast: bool) -> bool:
    start, length = cast["query_location"], cast["query_location_length"]
    if not length:
        # One in the body of a macro has a place, and no text. But so has a silent one of a sum.
        return start != _NO_LOCATION and not may_cast
    written = _WRITTEN_CAST.fullmatch(statement[start : start + length])
    return bool(written and kind_of_type((written[1] or written[2]).decode()) in WHOLE)
