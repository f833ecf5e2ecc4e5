"""Giving each PIVOT its list of columns, without which DuckDB has no syntax tree for it."""

from itertools import pairwise
from uuid import uuid4

from .queries import Rewriter
from .scanning import tokens
from .trees import Node, build, reading, render, with_ctes

_MARK = "exact_columns_"
_ENDS = {"", "using", "group", "order", "limit", "union", "except", "intersect"}


def with_column_lists(text: str) -> str:
    """`ON a` becomes `ON (a) IN list`, where the list is an ENUM that is still to be made."""
    words, edits = tokens(text), []
    for at, pivot in enumerate(words):
        if pivot.word not in ("pivot", "pivot_wider"):
            continue
        start, is_listed, joins = None, False, 0
        for before, token in pairwise(words[at:]):
            if token.depth > pivot.depth:
                continue
            is_end = token.depth < pivot.depth or token.word in _ENDS
            if start is None:
                joins += token.word == "join" and before.word not in ("cross", "natural")
                if token.word in ("on", "using") and joins:
                    joins -= 1
                    continue
                start = token.end if token.word == "on" else None
            elif is_end or token.word == ",":
                if not is_listed:
                    edits += [(start, " ("), (token.start, f"\n) IN {_MARK}{uuid4().hex} ")]
                start, is_listed = token.end, False
            else:
                is_listed |= token.word == "in"
            if is_end:
                break
    for position, insertion in sorted(edits, reverse=True):
        text = text[:position] + insertion + text[position:]
    return text


def make_column_lists(rewriter: Rewriter, query: Node) -> None:
    """As DuckDB would: the distinct values, in the order of their text."""
    for node, ctes in with_ctes(query):
        for column in node.get("pivots", []):
            if column.get("pivot_enum", "").startswith(_MARK):
                (key,) = column["pivot_expressions"]
                values = reading("SELECT DISTINCT 1 ORDER BY 1", node["source"], ctes)
                values["select_list"] = [build("a::VARCHAR", a=key)]
                values["where_clause"] = build("a IS NOT NULL", a=key)
                select = rewriter.rewritten(values) or render(values)
                rewriter.cursor.execute(
                    f"CREATE TEMP TYPE {column['pivot_enum']} AS ENUM ({select})"
                )
