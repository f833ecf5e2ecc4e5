"""Where a value comes from within a query, and which values make its groups."""

from collections import defaultdict

from .trees import Node, aggregate_names, column_name, operands, selects, walk


class Sources:
    """Columns are matched by name alone, which may find too many sources but never too few."""

    def __init__(self, query: Node) -> None:
        self._by_name: dict[str, list[Node]] = defaultdict(list)
        for node in walk(query):
            self._note_columns(node)

    def _note_columns(self, node: Node) -> None:
        if "select_list" in node or "setop_type" in node or "union_all" in node:
            lists = [select["select_list"] for select in selects(node)]
            for items in lists:
                for named, item in zip(lists[0], items, strict=False):
                    self._by_name[named["alias"].lower() or column_name(named)].append(item)
        if node.get("column_name_alias"):
            inner = node.get("subquery", {}).get("node", node)
            self._note(node["column_name_alias"], inner)
        if node.get("aliases") and (inner := node.get("query_node") or node.get("query")):
            self._note(node["aliases"], inner.get("node", inner))
        for entry in node.get("replace_list", []):
            self._by_name[entry["key"].lower()].append(entry["value"])
        lambdas = [value for value in operands(node) if value["class"] == "LAMBDA"]
        for parameter in (part for each in lambdas for part in walk(each["lhs"])):
            if column_name(parameter):
                self._by_name[column_name(parameter)].append(operands(node)[0])

    def _note(self, names: list[str], source: Node) -> None:
        for row in _rows(source):
            for name, item in zip(names, row, strict=False):
                self._by_name[name.lower()].append(item)

    def of(self, node: Node) -> list[Node]:
        if column_name(node):
            return [item for name in node["column_names"] for item in self._by_name[name.lower()]]
        if node["class"] == "SUBQUERY":
            is_value = node["subquery_type"] == "SCALAR"
            return [item for row in _rows(node["subquery"]["node"]) for item in row if is_value]
        return [node["expr"]] if node["class"] == "LAMBDA" else operands(node)


def _rows(source: Node) -> list[list[Node]]:
    """The expressions of each branch or row, with a lone * as those of the subquery it reads."""
    if "function" in source:
        return [operands(source["function"])]
    rows: list[list[Node]] = list(source.get("values", []))
    for select in selects(source):
        items, table = select["select_list"], select["from_table"]
        if items[0]["class"] == "STAR" and ("values" in table or "subquery" in table):
            rows += [row + items[1:] for row in _rows(table.get("subquery", {}).get("node", table))]
        else:
            rows.append(items)
    return rows


def grouping_keys(node: Node) -> list[Node]:
    """Of GROUP BY, DISTINCT, PARTITION BY, PIVOT … ON, and UNION and its like."""
    keys = [*node.get("partitions", []), *node.get("pivot_expressions", [])]
    if node.get("distinct"):
        keys += operands(node)
    if "setop_type" in node and not (node["setop_all"] and "UNION" in node["setop_type"]):
        keys += [item for row in _rows(node) for item in row]
    items = node.get("select_list", [])
    listed = list(node.get("group_expressions", []))
    for modifier in node.get("modifiers", []):
        if modifier["type"] == "DISTINCT_MODIFIER":
            listed += modifier["distinct_on_targets"] or [i for row in _rows(node) for i in row]
    if node.get("aggregate_handling") == "FORCE_AGGREGATES":
        keys += [item for item in items if not _aggregates(item)]
    for key in listed:
        position = key.get("literal", {}).get("text", "")
        keys += items[int(position) - 1 : int(position)] if position.isdecimal() else [key]
    return keys


def _aggregates(item: Node) -> bool:
    return any(part.get("function_name", "").lower() in aggregate_names() for part in walk(item))
