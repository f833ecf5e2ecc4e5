"""The steps that make one query exact."""

import re

import duckdb
from duckdb import DuckDBPyConnection

from ....errors import InputError
from .arithmetic import make_exact
from .binding import annotate
from .decisions import Decisions
from .definitions import Definitions
from .messages import unpacked
from .operations import WATCHED, Kind, kind, kinds, operation, typed
from .overloads import provide_overloads
from .precise import provide_beside
from .trees import Node, become, build, column_name, has_star, operands, render, text_of, walk, wrap

_INDEXING = {"list_extract", "list_element", "array_extract", "list_slice", "array_slice"}


def unchecked(reason: str) -> InputError:
    return InputError(
        f"This statement cannot be checked for silent rounding: {reason}.",
        advice="Use {allow_inexact:True} to run it unchecked.",
    )


class Rewriter:
    """Rewrites the queries of one cursor, on which they must then run. `owner` made it."""

    def __init__(self, cursor: DuckDBPyConnection, owner: DuckDBPyConnection) -> None:
        self.cursor = cursor
        provide_overloads(cursor, owner)
        provide_beside(owner)

    def rewritten(self, query: Node, all_digits: bool = False) -> str | None:
        """None for a query that is exact as it stands. The tree is changed.

        With `all_digits`, no DOUBLE in the query may lose digits, whatever becomes of it.
        """
        definitions = Definitions(self.cursor)
        _keep_names(query, definitions)
        while definitions.expand(query):
            _keep_names(query, definitions)
        _undo_dotted_medians(query)
        try:
            changed = _mend(self.cursor, query) or definitions.must_stay_written_out
        except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
            first_line = str(error).partition("\n")[0]
            raise unpacked(first_line, InputError) or UnboundError(first_line) from error
        for call in walk(query):
            if call.get("hides_rounding") and Kind.BIGNUM in kinds(call):
                raise unchecked(f"{call['typed']} needs each of its arguments written out")
        _require_whole_indexes(query)
        decisions = Decisions(self.cursor, query)
        if all_digits:
            decisions.require_all_digits()
        changed |= decisions.add_checks()
        changed |= _allow_division_by_zero(self.cursor, query)
        return render(query) if changed else None


class UnboundError(Exception):
    """DuckDB cannot bind the rewritten query, most likely because the user's own is wrong."""


def _mend(cursor: DuckDBPyConnection, query: Node) -> bool:
    """Make it exact, round by round, and annotate it. Returns whether it changed.

    A query may bind only once it is mended, as does `coalesce(x * 2, 0.5)`.
    """
    changed = False
    while True:
        failure = annotate(cursor, query)
        if make_exact(query) or (failure and _cast_indexes(query, failure)):
            changed = True
        elif failure:
            raise failure
        else:
            return changed


def _cast_indexes(query: Node, failure: duckdb.Error) -> bool:
    """DuckDB takes no BIGNUM as an index of a list, so cast them. Returns whether it had to."""
    nodes = list(walk(query))
    is_done = any(node.get("is_index") for node in nodes)
    if is_done or not re.search(r"(array|list)_(extract|element|slice)", str(failure)):
        return False
    for node in nodes:
        if node.get("type") in ("ARRAY_EXTRACT", "ARRAY_SLICE") or operation(node) in _INDEXING:
            for index in operands(node)[1:]:
                if index["class"] != "CONSTANT" and operation(index) != "list":
                    wrap(index, lambda inner: build("a::VARCHAR", a=inner) | {"is_index": True})
                    wrap(index, lambda inner: build("a::BIGINT", a=inner))
    return any(node.get("is_index") for node in walk(query))


def _require_whole_indexes(query: Node) -> None:
    for cast in (node for node in walk(query) if node.get("is_index")):
        if kind(cast["child"]) in (Kind.DOUBLE, Kind.DECIMAL):
            raise InputError(f"The index {typed(cast['child'])} is no integer. Divide with //.")


def _undo_dotted_medians(query: Node) -> None:
    """In `period.list_median()`, the parser takes the list for a schema."""
    for call in [node for node in walk(query) if operation(node) in ("median", "list_median")]:
        *path, name = call["qualified_name"]["path"]
        if not {*path} <= {"system", "main"}:
            first = {"name": "", "expression": build("a") | {"column_names": path}}
            become(call, build(f"{name}()") | {"arguments": [first, *call.get("arguments", [])]})


def _allow_division_by_zero(cursor: DuckDBPyConnection, query: Node) -> bool:
    """The overloads cannot read the setting by which it gives NULL. Returns whether that is set."""
    divisions = [node for node in walk(query) if operation(node) in ("%", "//")]
    divisors = [operands(node)[-1] for node in divisions if Kind.BIGNUM in kinds(node)]
    setting = "SELECT current_setting('error_on_division_by_zero')"
    if not divisors or cursor.execute(setting).fetchall()[0][0]:
        return False
    for divisor in divisors:
        wrap(divisor, lambda inner: build("nullif(b, 0)", b=inner))
    return True


def _keep_names(query: Node, definitions: Definitions) -> None:
    """Note each expression's text for messages, and name columns before their text changes."""

    def may_change(node: Node) -> bool:
        return operation(node) in WATCHED or definitions.defines(node)

    for node in walk(query):
        if may_change(node):
            for part in (node, *operands(node)):
                if "typed" not in part:
                    part["typed"] = text_of(part)
        # A PIVOT puts an aggregate's name in its columns' only if there are several.
        aggregates = node.get("aggregates", [])
        for item in node.get("select_list") or (aggregates if len(aggregates) > 1 else []):
            is_named = item["alias"] or column_name(item) or has_star(item)
            if not is_named and any(map(may_change, walk(item))):
                item["alias"] = text_of(item)
