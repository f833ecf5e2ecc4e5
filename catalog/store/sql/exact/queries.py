"""The steps that make one query exact."""

import duckdb
from duckdb import DuckDBPyConnection

from ....errors import InputError
from . import functions
from .arithmetic import make_exact
from .binding import annotate
from .decisions import Decisions
from .definitions import Definitions
from .operations import WATCHED, Kind, kinds, operation
from .trees import Node, become, build, column_name, has_star, operands, render, text_of, walk


def unchecked(reason: str) -> InputError:
    return InputError(
        f"This statement cannot be checked for silent rounding: {reason}. Pass --allow-inexact to "
        "run it unchecked."
    )


class Rewriter:
    """Rewrites the queries of one cursor, on which they must then run. `owner` made it."""

    def __init__(self, cursor: DuckDBPyConnection, owner: DuckDBPyConnection) -> None:
        self.cursor = cursor
        self._owner = owner
        self._has_functions = False

    def rewritten(self, query: Node) -> str | None:
        """None for a query that is exact as it stands. The tree is changed."""
        definitions = Definitions(self.cursor)
        _keep_names(query, definitions)
        while definitions.expand(query):
            _keep_names(query, definitions)
        changed = _use_duckdbs_remainder(query)
        try:
            annotate(self.cursor, query)
            while make_exact(query):
                changed = True
                self._install_functions()
                annotate(self.cursor, query)
        except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
            raise UnboundError(str(error).partition("\n")[0]) from error
        for call in walk(query):
            if call.get("hides_arithmetic") and Kind.BIGNUM in kinds(call):
                raise unchecked(f"{call['typed']} needs each of its arguments written out")
        changed |= Decisions(self.cursor, query).add_checks()
        return render(query) if changed else None

    def _install_functions(self) -> None:
        if not self._has_functions:
            functions.install(self.cursor, self._owner)
            self._has_functions = True


class UnboundError(Exception):
    """DuckDB cannot bind the rewritten query, most likely because the user's own is wrong."""


def _use_duckdbs_remainder(query: Node) -> bool:
    """The file's own `%` is for plain shells. It repeats its operands, so a chain explodes."""
    remainders = [node for node in walk(query) if node.get("function_name") == "%"]
    for node in remainders:
        a, b = operands(node)
        become(node, build('system.main."%"(a, b)', a=a, b=b))
    return bool(remainders)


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
