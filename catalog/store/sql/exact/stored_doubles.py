"""DOUBLEs that a query does not compute, but reads: from a file, a TEMP table or a UNION."""

from duckdb import DuckDBPyConnection, Error

from .binding import column_types
from .lost_digits import lost, unless
from .operations import WHOLE, Kind, kind_of_type
from .trees import Node, build, copied, has_star, query_of, reading, selects, with_ctes


def _kinds(cursor: DuckDBPyConnection, query: Node) -> list[tuple[str, Kind]]:
    try:
        return [(name, kind_of_type(sql_type)) for name, sql_type in column_types(cursor, query)]
    except Error:
        # It refers to an outer query, and cannot be bound alone.
        return []


def table_kinds(cursor: DuckDBPyConnection, table: Node, ctes: tuple[Node, ...]) -> dict[str, Kind]:
    return {name.lower(): kind for name, kind in _kinds(cursor, reading("SELECT *", table, ctes))}


def stored_doubles(
    cursor: DuckDBPyConnection, query: Node, keys: set[str]
) -> list[tuple[Node, list[str]]]:
    """Each table or file that has DOUBLE columns among `keys`, with their names."""
    found = []
    for table, ctes in with_ctes(query) if keys else ():
        is_cte = any(cte["key"].lower() == table.get("table_name", "").lower() for cte in ctes)
        if table.get("type") in ("BASE_TABLE", "TABLE_FUNCTION") and not is_cte:
            names = [
                name
                for name, kind in _kinds(cursor, reading("SELECT *", table, ctes))
                # A regulator is never an integer, and far from 2^53.
                if kind is Kind.DOUBLE and keys & {name.lower(), "*"} and name != "regulator"
            ]
            found += [(table, names)] if names else []
    return found


def check_columns(table: Node, names: list[str]) -> None:
    """Put a subquery that checks these columns in a table's place."""
    query = query_of("FROM (SELECT * FROM t)")["from_table"]
    select = query["subquery"]["node"]
    for name in names:
        column = build("a") | {"column_names": [name], "kind": Kind.DOUBLE.name}
        checked = unless(lost(column), column, column, "a join or a group")
        select["select_list"][0]["replace_list"].append({"key": name, "value": checked})
    select["from_table"] = copied(table)
    query["alias"] = table["alias"] or _default_alias(table)
    table.clear()
    table.update(query)


def _default_alias(table: Node) -> str:
    if "function" in table:
        return str(table["function"]["function_name"])
    return str(table["table_name"]).rpartition("/")[2].partition(".")[0]


def rounded_by_union(cursor: DuckDBPyConnection, union: Node, ctes: tuple[Node, ...]) -> list[Node]:
    """The integers that become DOUBLEs, because another branch has one in their place."""
    ctes = (*ctes, *union["cte_map"].get("map", []))

    def kinds(query: Node) -> list[Kind]:
        table = query_of("FROM (SELECT 1)")["from_table"] | {"subquery": {"node": query}}
        return [kind for _, kind in _kinds(cursor, reading("SELECT *", table, ctes))]

    common = kinds(union)
    return [
        item
        for select in (selects(union) if Kind.DOUBLE in common else ())
        if not any(map(has_star, select["select_list"]))
        for item, own, shared in zip(select["select_list"], kinds(select), common, strict=False)
        if own in WHOLE and shared is Kind.DOUBLE
    ]
