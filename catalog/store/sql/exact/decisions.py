"""The rule: a value that has lost digits never decides an equality, a join, a group, a remainder or
an integer. Each place that decides gets a check, which fails in the rows where that would happen.
"""

from duckdb import DuckDBPyConnection

from .lost_digits import (
    any_of,
    fail_by_casts,
    fail_outside,
    is_near,
    is_smooth,
    leaves,
    lost,
    unless,
)
from .near_ties import BINARY_DENOMINATOR, corrected, is_exact_in_binary, may_misjudge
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
from .powers import TAKE_INTEGERS
from .ratios import constant
from .sources import Sources, grouping_keys
from .stored_doubles import check_columns, rounded_by_union, stored_doubles, table_kinds
from .trees import (
    NUMBER,
    Node,
    become,
    build,
    column_name,
    columns_in,
    copied,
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
    *("mode", "histogram", "approx_count_distinct"),
}
_COUNTS = {"count", "len", "length", "big_log10", "big_digits", "typeof", "try"}
_PICKS = {"min", "max", "first", "last", "any_value", "lag", "lead", *CHOICES} - {"list"}
_PERIODIC = {"sin", "cos", "tan", "cot"}


class Decisions:
    """Finds every check first, and adds them afterwards, so that no check is itself checked."""

    def __init__(self, cursor: DuckDBPyConnection, query: Node) -> None:
        self._cursor = cursor
        self._query = query
        self._sources = Sources(query)
        self._followed: set[tuple[str, str, bool]] = set()
        # What must have all its digits, and what it decides. Equal expressions share a number.
        self._strict: dict[str, str] = {}
        self._close_calls: set[str] = set()
        # The columns that are grouped or joined on as they stand. A star is all of them.
        self._keys: set[str] = set()
        # DOUBLEs that are computed in one place and compared in another, and with which constants.
        self._compared_later: dict[str, dict[str, Node]] = {}
        self._blind_calls: dict[str, list[Node]] = {}
        self._near_ties: set[str] = set()
        self._needs_all_digits = False
        self._has_join = any(node.get("type") == "JOIN" for node in walk(query))

    def require_all_digits(self) -> None:
        """For a statement in which DuckDB makes integers of DOUBLEs, and we cannot tell which."""
        self._keys.add("*")
        self._needs_all_digits = True
        # A column of VALUES is a DOUBLE if one of its values is.
        for rows in (node["values"] for node in walk(self._query) if "expected_types" in node):
            for column in zip(*rows, strict=False):
                if Kind.DOUBLE in map(kind, column):
                    self._strict |= {v[NUMBER]: "an integer" for v in column if kind(v) in WHOLE}
        nodes = [node for node in walk(self._query) if "class" in node]
        inner = {id(value) for node in nodes if is_smooth(node) for value in operands(node)}
        for node in (node for node in nodes if id(node) not in inner):
            is_mixed = operation(node) in CHOICES and Kind.DOUBLE in kinds(node)
            if is_mixed or operation(node) in AVERAGES:
                self._follow(node, "an integer")
            elif constant(node) is not None:
                is_long = any(abs(v) >= 2**53 for v in filter(None, map(constant, walk(node))))
                if kind(node) is Kind.DOUBLE and is_long:
                    self._strict[node[NUMBER]] = "an integer"
            elif is_smooth(node) and operation(node) not in LOGARITHMS:
                self._strict[node[NUMBER]] = "an integer"
                self._correct_source(node, [])

    def add_checks(self) -> bool:
        """Whether any was needed."""
        nodes = list(walk(self._query))
        for node in nodes:
            self._examine(node)
        for node, ctes in with_ctes(self._query):
            self._examine_tables(node, ctes)
        stored = stored_doubles(self._cursor, self._query, self._keys)
        for node in nodes:
            number = node.get(NUMBER)
            is_changed = number in self._strict or number in self._compared_later
            plain = copied(node) | {"alias": ""} if is_changed else node
            if number in self._near_ties or number in self._close_calls:
                wrap(node, self._checked)
            for threshold in self._compared_later.get(number or "", {}).values():
                become(node, corrected(node, plain, threshold))
            if number in self._strict:
                become(node, unless(lost(plain), node, plain, self._strict[number]))
            if is_changed:
                node["unchecked"] = plain
        for attempt in [node for node in walk(self._query) if node.get("type") == "OPERATOR_TRY"]:
            fail_outside(attempt)
        for window in (node for node in walk(self._query) if node.get("class") == "WINDOW"):
            fail_by_casts(window)
        for table, names in stored:
            check_columns(table, names)
        found = (self._strict, self._close_calls, self._near_ties, self._compared_later, stored)
        return any(found)

    def _checked(self, decision: Node) -> Node:
        number, answer = decision[NUMBER], decision
        if number in self._near_ties:
            answer = _with_corrected_operands(decision)
            if decision["type"] == "COMPARE_EQUAL" and self._has_join:
                # This leaves DuckDB an equality that it can hash.
                answer = build("a AND b", a=decision, b=answer)
        if number in self._close_calls:
            return _checked_for_close_calls(decision, answer, self._blind_calls.get(number, []))
        return answer

    def _examine(self, node: Node) -> None:
        name, values = operation(node), operands(node)
        if node.get("settled"):
            return
        for key in grouping_keys(node):
            self._follow(key, "a group")
        if name == "any":
            self._examine_subquery(node)
        elif name in TAKE_INTEGERS:
            for value in values:
                self._follow(value, f"the exact integers that {name} takes")
        elif name in _SEARCHES or (name in ("=", "in") and kinds(node) == {Kind.OTHER}):
            for value in values:
                self._follow(value, "an equality")
        elif name in _PERIODIC:
            self._follow(values[0], "a remainder")
        elif name == "^" and kind(node) is Kind.DOUBLE and (constant(values[0]) or 0) < 0:
            self._require(values[1], "a sign")
        elif name in REMAINDERS and kind(node) is Kind.DOUBLE:
            for value in values:
                self._require(value, "a remainder")
        elif Kind.DOUBLE in kinds(node):
            self._examine_doubles(node)

    def _examine_doubles(self, node: Node) -> None:
        name, values = operation(node), operands(node)
        if name in ("=", "in", "nullif", "<", "between", "sign") or _gives_integer(node):
            self._examine_near_ties(node)
        if name in ("=", "in", "nullif") and _may_join(values):
            # Each side is checked alone, which leaves DuckDB an equality that it can hash.
            for value in values:
                if kind(value) is Kind.DOUBLE and constant(value) is None:
                    self._require(value, "an equality")
        elif name in ("<", "between"):
            if any(kind(value) in WHOLE or is_smooth(value) for value in _variable(values)):
                self._close_calls.add(node[NUMBER])
        elif name in ("=", "in", "nullif", "sign") or _gives_integer(node):
            self._close_calls.add(node[NUMBER])
            why = "an integer" if _gives_integer(node) else "an equality"
            for value in values:
                for leaf in leaves(value):
                    self._follow(leaf, why, logarithms=name in ("=", "in"))

    def _examine_near_ties(self, decision: Node) -> None:
        first, others = _compared(decision)
        is_rounding = _gives_integer(decision)
        if any(may_misjudge(first, other, is_rounding) for other in others):
            self._near_ties.add(decision[NUMBER])
        values = [first] if is_rounding else [first, *others]
        constants = [value for value in values if constant(value) is not None]
        computed = [
            (leaf, sources)
            for value in values
            for leaf in leaves(value)
            if kind(leaf) is Kind.DOUBLE and (sources := self._rounded_sources(leaf, set()))
        ]
        for source in (source for _, sources in computed for source in sources):
            self._correct_source(source, constants)
        origins = {frozenset(source[NUMBER] for source in sources) for _, sources in computed}
        is_rivalry = len(origins) > 1 and operation(decision) == "<"
        if computed and (is_rivalry or any(map(is_smooth, values))):
            # What these were computed from is out of reach here.
            self._blind_calls[decision[NUMBER]] = [leaf for leaf, _ in computed]
            self._close_calls.add(decision[NUMBER])

    def _rounded_sources(self, node: Node, seen: set[int]) -> list[Node]:
        """The rounded expressions, elsewhere in the query, whose value this one only passes on."""
        if id(node) in seen:
            return []
        seen.add(id(node))
        if is_smooth(node):
            return [] if is_exact_in_binary(node) or constant(node) is not None else [node]
        if node["class"] not in ("COLUMN_REF", "SUBQUERY") and operation(node) not in _PICKS:
            return []
        return [each for one in self._sources.of(node) for each in self._rounded_sources(one, seen)]

    def _correct_source(self, source: Node, constants: list[Node]) -> None:
        """Put it on the right side of each integer and half, and of these constants."""
        thresholds = [each for each in constants if may_misjudge(source, each)]
        if may_misjudge(source, source, b_is_short=True):
            thresholds.append(build("round(a * 2) / 2", a=source))
        for threshold in thresholds:
            self._compared_later.setdefault(source[NUMBER], {})[text_of(threshold)] = threshold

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
            self._strict[node[NUMBER]] = why
        for leaf in leaves(node):
            self._follow(leaf, why)

    def _follow(self, node: Node, why: str, logarithms: bool = True) -> None:
        """Look for the DOUBLEs that this value is made from, in whatever part of the query."""
        name = operation(node)
        if (
            (node[NUMBER], why, logarithms) in self._followed
            or kind(node) in WHOLE
            or name in _COUNTS
        ):
            return
        self._followed.add((node[NUMBER], why, logarithms))
        if why in ("a group", "a join") and node["class"] in ("COLUMN_REF", "STAR"):
            self._keys.add(column_name(node) or "*")
        if name in ROUNDINGS or name in REMAINDERS or (name in LOGARITHMS and not logarithms):
            if len(operands(node)) == 2 and name in ROUNDINGS and kind(node) is Kind.DOUBLE:
                self._strict[node[NUMBER]] = why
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
                    self._strict[value[NUMBER]] = why
            if name != "list" and kinds(node) <= {*WHOLE, Kind.DOUBLE}:
                node["kind"] = Kind.DOUBLE.name
                self._strict[node[NUMBER]] = why
        for source in self._sources.of(node):
            self._follow(source, why, logarithms)

    def _examine_tables(self, node: Node, ctes: tuple[Node, ...]) -> None:
        names = [name.lower() for name in node.get("using_columns", [])]
        if node.get("ref_type") == "NATURAL":
            left, right = (table_kinds(self._cursor, node[s], ctes) for s in ("left", "right"))
            names = sorted(left.keys() & right.keys())
        for name in names:
            self._follow(build("a") | {"column_names": [name], NUMBER: f"key {name}"}, "a join")
        is_union = node.get("setop_type") not in (None, "INTERSECT")
        if is_union and (self._needs_all_digits or grouping_keys(node)):
            for item in rounded_by_union(self._cursor, node, ctes):
                item |= {"kind": Kind.BIGNUM.name, "typed": text_of(item)}
                item["alias"] = item["alias"] or item.get("column_names", [item["typed"]])[-1]
                self._strict[item[NUMBER]] = "an integer" if self._needs_all_digits else "a group"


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


def _compared(decision: Node) -> tuple[Node, list[Node]]:
    """The value that is judged, and the values at which the judgement changes."""
    name = operation(decision)
    first, *others = (value for value in operands(decision) if kind(value) is not Kind.OTHER)
    if name == "sign":
        return first, [build("0")]
    if _gives_integer(decision):
        step = "round(a)" if name in ("floor", "ceil", "trunc", "even") else "floor(a) + 0.5"
        return first, [build(step, a=first)]
    return first, others


def _with_corrected_operands(decision: Node) -> Node:
    answer = copied(decision)
    first, others = _compared(answer)
    formula = copied(first.get("unchecked", first))
    for other in others:
        others_formula = other.get("unchecked", other)
        if is_smooth(formula):
            become(first, corrected(first, formula, others_formula))
        elif is_smooth(others_formula):
            become(other, corrected(other, others_formula, formula))
    return answer


def _checked_for_close_calls(decision: Node, answer: Node, blind: list[Node]) -> Node:
    """Lost digits do no harm where the answer would be the same with them."""
    first, others = _compared(decision)
    is_rounding = _gives_integer(decision)
    values = [first] if is_rounding else [first, *others]
    # A short binary fraction is taken to be the value itself, and not a rounding of it.
    short = f"a * {BINARY_DENOMINATOR}"
    rounded = [build(f"{short} <> round({short})", a=leaf) for leaf in blind]
    near = any_of(is_near(first, other) for other in others)
    doubt = build("lost AND near", lost=any_of([lost(*values), *rounded]), near=near)
    culprit = next((value for value in values if kind(value) is Kind.DOUBLE), first)
    return unless(doubt, answer, culprit, "an integer" if is_rounding else "a comparison")
