"""The user's own views and macros, written out in a query so that their DOUBLEs are seen too."""

import re
from functools import cached_property

from duckdb import DuckDBPyConnection

from ....errors import InputError
from ...connections import sql_name
from ..saved import saved_queries, shared_macros
from .scanning import after_keyword
from .trees import Node, become, column_name, copied, operands, parse, query_of, walk, with_ctes

_MAX_DEPTH = 50
_ROUNDING = re.compile(r"\b(floor|ceil|trunc)\(| [/^] .* (%|//) ")


class Definitions:
    def __init__(self, cursor: DuckDBPyConnection) -> None:
        self._cursor = cursor
        self._depth = 0
        # In a macro's own body, DuckDB would replace both sides of `types = types`.
        self.must_stay_written_out = False

    @cached_property
    def _macros(self) -> dict[str, list[tuple[list[str], str]]]:
        rows = self._cursor.execute(
            "SELECT lower(function_name), parameters, macro_definition, function_type "
            "FROM duckdb_functions() WHERE NOT internal AND macro_definition IS NOT NULL "
            "AND schema_name <> 'number_theory' ORDER BY database_name <> 'temp'"
        ).fetchall()
        ours = _our_macros()
        found: dict[str, list[tuple[list[str], str]]] = {}
        for name, parameters, body, kind in rows:
            if name not in ours:
                text = f"SELECT {body}" if kind == "macro" else body
                found.setdefault(name, []).append(([p.lower() for p in parameters], text))
        return found

    @cached_property
    def _views(self) -> dict[str, str]:
        """TEMP views are not among them: they were made exact as they were created."""
        rows = self._cursor.execute(
            "SELECT lower(view_name), sql FROM duckdb_views() WHERE NOT internal "
            "AND database_name = current_database() AND schema_name = current_schema()"
        )
        return dict(rows.fetchall())

    def defines(self, node: Node) -> bool:
        name = node.get("function_name", "").lower()
        return name.isidentifier() and name in self._macros

    def expand(self, query: Node) -> bool:
        """Write out one level of them, and say whether there were any."""
        changed = False
        self._name_arguments(query)
        tables = {id(node["function"]) for node in walk(query) if "function" in node}
        for node, ctes in list(with_ctes(query)):
            if node.get("type") == "BASE_TABLE":
                if all(cte["key"].lower() != node["table_name"].lower() for cte in ctes):
                    changed |= self._expand_view(node)
            elif "function" in node and (body := self._body(node["function"])):
                _become_subquery(node, body, node["function"]["function_name"], [])
                changed = True
            elif id(node) not in tables and (body := self._body(node)):
                become(node, body["select_list"][0])
                changed = True
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise InputError(f"Views or macros are nested more than {_MAX_DEPTH} deep.")
        return changed

    def _name_arguments(self, query: Node) -> bool:
        """In read_csv(…, header = true) DuckDB parses a comparison, but binds header := true."""
        changed = False
        for call in [node["function"] for node in walk(query) if "function" in node]:
            if self.defines(call) or call["function_name"].lower() in _our_macros():
                continue
            for argument in call.get("arguments", []):
                given = argument["expression"]
                is_equality = given["type"] == "COMPARE_EQUAL" and not argument["name"]
                if is_equality and len(names := given["left"].get("column_names", ())) == 1:
                    value = given["right"] | {"alias": names[0]}
                    argument |= {"name": names[0], "expression": value}
                    changed = True
        return changed

    def _expand_view(self, table: Node) -> bool:
        name = table["table_name"]
        definition = self._views.get(name.lower())
        body = definition and parse(definition[after_keyword(definition, "as") :])
        if not body or not any(n.get("class") in ("FUNCTION", "CAST") for n in walk(body)):
            return False
        if not self._is_stored_view(table):
            return False
        columns = self._cursor.execute(f"DESCRIBE FROM {sql_name(name)}").fetchall()
        _become_subquery(table, body, name, [column[0] for column in columns])
        return True

    def _is_stored_view(self, table: Node) -> bool:
        """Rather than a TEMP table or view of the same name, or another schema's."""
        path = [part.lower() for part in table["qualified_name"]["path"]]
        shadows = self._cursor.execute(
            "SELECT lower(table_name) FROM information_schema.tables WHERE table_catalog = 'temp'"
        ).fetchall()
        return (path[-1],) not in shadows and set(path[:-1]) <= {"pell_catalog", "main"}

    def _body(self, call: Node) -> Node | None:
        """The macro's query, with the call's arguments in place of its parameters."""
        if not self.defines(call):
            return None
        names = [argument.get("name", "").lower() for argument in call.get("arguments", [])]
        for parameters, text in self._macros[call["function_name"].lower()]:
            if len(parameters) == len(names) and (body := parse(text)):
                self.must_stay_written_out |= self._name_arguments(body)
                keys = [name or place for name, place in zip(names, parameters, strict=True)]
                given = dict(zip(keys, operands(call), strict=True))
                for use in [node for node in walk(body) if len(node.get("column_names", ())) == 1]:
                    if column_name(use) in given:
                        become(use, copied(given[column_name(use)]))
                return body
            # DuckDB does not tell a parameter's default, so this call cannot be written out.
            call["hides_rounding"] = bool(_ROUNDING.search(text))
        return None


def _our_macros() -> set[str]:
    return {*saved_queries(), *shared_macros(), "%"}


def _become_subquery(table: Node, body: Node, name: str, columns: list[str]) -> None:
    subquery = query_of("FROM (SELECT 1)")["from_table"]
    subquery["subquery"]["node"] = body
    renamed = table.get("column_name_alias", [])
    subquery |= {
        "alias": table["alias"] or name,
        "column_name_alias": renamed + columns[len(renamed) :],
        "sample": table.get("sample"),
    }
    table.clear()
    table.update(subquery)
