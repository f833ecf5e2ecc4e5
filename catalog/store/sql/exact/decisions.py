"""The rule: a value that has lost digits never decides an equality, a join, a group, a remainder or
an integer. Each place that decides gets a check, which fails in the rows where that would happen.
"""

from duckdb import DuckDBPyConnection

from .doubts import fail_by_casts, fail_outside, is_near, is_smooth, leaves, lost, unless
from .operations import (
    AVERAGES,
    CHOICES,
    LOGARITHMS,
    REMAINDERS,
    ROUNDINGS,
    WHOLE,
    Kind,
    kind,
    kinds,
    operation,
)
from .ratios import constant
from .sources import Sources, grouping_keys
from .tables import check_columns, rounded_by_union, stored_doubles, table_kinds
from .trees import (
    Node,
    become,
    build,
    column_name,
    columns_in,
    operands,
    selects,
    text_of,
    walk,
    with_ctes,
    wrap,
)

_SEARCHES = {
    *(prefix + name for prefix in ("list_", "array_") for name in ("contains", "has", "position")),
    *("contains", "list_has_any", "list_has_all", "list_intersect", "list_distinct", "list_unique"),
    *("mode", "histogram", "approx_count_distinct", "as_bignum", "big_mul", "big_mod", "big_div"),
}
_COUNTS = {"count", "len", "length", "big_log10", "big_digits", "typeof", "try"}
_PERIODIC = {"sin", "cos", "tan", "cot"}


class Decisions:
    """Finds every check first, and adds them afterwards, so that no check is itself checked."""

    def __init__(self, cursor: DuckDBPyConnection, query: Node) -> None:
        self._cursor = cursor
        self._query = query
        self._sources = Sources(query)
        self._followed: set[tuple[str, str, bool]] = set()
        # What must have all its digits, and what it decides. Equal expressions share an id.
        self._strict: dict[str, str] = {}
        self._close_calls: set[str] = set()
        # The columns that are grouped or joined on as they stand. A star is all of them.
        self._keys: set[str] = set()

    def add_checks(self) -> bool:
        """Whether any was needed."""
        nodes = list(walk(self._query))
        for node in nodes:
            self._examine(node)
        for node, ctes in with_ctes(self._query):
            self._examine_tables(node, ctes)
        stored = stored_doubles(self._cursor, self._query, self._keys)
        for node in nodes:
            number = node.get("id")
            if number in self._close_calls:
                wrap(node, _checked_for_close_calls)
            if number in self._strict:
                why = self._strict[number]
                become(node, unless(lost(node), node, node, why))
        for attempt in [node for node in walk(self._query) if node.get("type") == "OPERATOR_TRY"]:
            fail_outside(attempt)
        for window in (node for node in walk(self._query) if node.get("class") == "WINDOW"):
            fail_by_casts(window)
        for table, names in stored:
            check_columns(table, names)
        return bool(self._strict or self._close_calls or stored)

    def _examine(self, node: Node) -> None:
        name, values = operation(node), operands(node)
        if node.get("settled"):
            return
        for key in grouping_keys(node):
            self._follow(key, "a group")
        if name == "any":
            self._examine_subquery(node)
        elif name in _SEARCHES or (name in ("=", "in") and kinds(node) == {Kind.OTHER}):
            for value in values:
                self._follow(value, "an integer" if "big" in name else "an equality")
        elif name in _PERIODIC:
            self._follow(values[0], "a remainder")
        elif name == "^" and kind(values[1]) in WHOLE and (constant(values[0]) or 0) < 0:
            self._strict[values[1]["id"]] = "a sign"
        elif name in REMAINDERS and kind(node) is Kind.DOUBLE:
            for value in values:
                self._require(value, "a remainder")
        elif Kind.DOUBLE in kinds(node):
            self._examine_doubles(node)

    def _examine_doubles(self, node: Node) -> None:
        name, values = operation(node), operands(node)
        if name in ("=", "in", "nullif") and _may_join(values):
            # Each side is checked alone, which leaves DuckDB an equality that it can hash.
            for value in values:
                if kind(value) is Kind.DOUBLE and constant(value) is None:
                    self._require(value, "an equality")
        elif name in ("<", "between"):
            if any(kind(value) in WHOLE or is_smooth(value) for value in _variable(values)):
                self._close_calls.add(node["id"])
        elif name in ("=", "in", "nullif", "sign") or _gives_integer(node):
            self._close_calls.add(node["id"])
            why = "an integer" if _gives_integer(node) else "an equality"
            for value in values:
                for leaf in leaves(value):
                    self._follow(leaf, why, logarithms=name in ("=", "in"))

    def _examine_subquery(self, node: Node) -> None:
        if node["comparison_type"] not in ("COMPARE_EQUAL", "COMPARE_NOTEQUAL"):
            return
        lists = [select["select_list"] for select in selects(node["subquery"]["node"])]
        for value in (node["child"], *(item for items in lists for item in items)):
            check = self._require if kind(value) is Kind.DOUBLE else self._follow
            check(value, "a join")

    def _require(self, node: Node, why: str) -> None:
        """This value is used as a DOUBLE, and must have all its digits."""
        if kind(node) is not Kind.OTHER:
            self._strict[node["id"]] = why
        for leaf in leaves(node):
            self._follow(leaf, why)

    def _follow(self, node: Node, why: str, logarithms: bool = True) -> None:
        """Look for the DOUBLEs that this value is made from, in whatever part of the query."""
        name = operation(node)
        if (
            (node["id"], why, logarithms) in self._followed
            or kind(node) in WHOLE
            or name in _COUNTS
        ):
            return
        self._followed.add((node["id"], why, logarithms))
        if why in ("a group", "a join") and node["class"] in ("COLUMN_REF", "STAR"):
            self._keys.add(column_name(node) or "*")
        if name in ROUNDINGS or name in REMAINDERS or (name in LOGARITHMS and not logarithms):
            if len(operands(node)) == 2 and name in ROUNDINGS and kind(node) is Kind.DOUBLE:
                self._strict[node["id"]] = why
            return
        if is_smooth(node):
            if constant(node) is None or why != "a group":
                self._require(node, why)
            return
        if name in ("=", "<", "between", "in", "any"):
            return
        if name in AVERAGES or (name in CHOICES and Kind.DOUBLE in kinds(node)):
            for value in operands(node):
                if kind(value) in WHOLE and name not in ("least", "greatest"):
                    self._strict[value["id"]] = why
            if name != "list" and kinds(node) <= {*WHOLE, Kind.DOUBLE}:
                node["kind"] = Kind.DOUBLE.name
                self._strict[node["id"]] = why
        for source in self._sources.of(node):
            self._follow(source, why, logarithms)

    def _examine_tables(self, node: Node, ctes: tuple[Node, ...]) -> None:
        names = [name.lower() for name in node.get("using_columns", [])]
        if node.get("ref_type") == "NATURAL":
            left, right = (table_kinds(self._cursor, node[s], ctes) for s in ("left", "right"))
            names = sorted(left.keys() & right.keys())
        for name in names:
            self._follow(build("a") | {"column_names": [name], "id": f"key {name}"}, "a join")
        if "setop_type" in node and node["setop_type"] != "INTERSECT" and grouping_keys(node):
            for item in rounded_by_union(self._cursor, node, ctes):
                item |= {"kind": Kind.BIGNUM.name, "typed": text_of(item)}
                item["alias"] = item["alias"] or item.get("column_names", [item["typed"]])[-1]
                self._strict[item["id"]] = "a group"


def _variable(values: list[Node]) -> list[Node]:
    return [value for value in values if constant(value) is None]


def _may_join(values: list[Node]) -> bool:
    first, *others = map(columns_in, values)
    return any(not (first <= other or other <= first) for other in others)


def _gives_integer(node: Node) -> bool:
    name, values = operation(node), operands(node)
    if name == "cast":
        return kind(node) in WHOLE
    return name in ROUNDINGS and (len(values) == 1 or (constant(values[1]) or 0) <= 0)


def _checked_for_close_calls(node: Node) -> Node:
    """Lost digits do no harm where the answer would be the same with them."""
    name, values = operation(node), [v for v in operands(node) if kind(v) is not Kind.OTHER]
    first, others, why = values[0], values[1:], "a comparison"
    if name == "sign":
        others = [build("0")]
    elif _gives_integer(node):
        step = "round(a)" if name in ("floor", "ceil", "trunc", "even") else "floor(a) + 0.5"
        values, others, why = [first], [build(step, a=first)], "an integer"
    near = [build("false"), build("false"), *(is_near(first, other) for other in others)]
    doubt = build("lost AND near", lost=lost(*values), near=build("a OR b") | {"children": near})
    culprit = next((value for value in values if kind(value) is Kind.DOUBLE), first)
    return unless(doubt, node, culprit, why)
