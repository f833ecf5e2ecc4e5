"""What an expression does, and what kind of number it gives."""

from enum import Enum

from .trees import Node, operands, text_of


class Kind(Enum):
    BIGNUM = "BIGNUM"
    INTEGER = "a bounded integer"
    DECIMAL = "DECIMAL"
    DOUBLE = "DOUBLE or FLOAT"
    OTHER = "no number, or not known"


WHOLE = {Kind.BIGNUM, Kind.INTEGER}
_SYNONYMS = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "mod": "%",
    "divide": "//",
    "**": "^",
    "pow": "^",
    "power": "^",
    "@": "abs",
    "ceiling": "ceil",
    "round_even": "roundbankers",
    "list_value": "list",
    "list_contains": "contains",
    "ifnull": "coalesce",
}
_LIST_AGGREGATES = {"aggregate", "list_aggregate", "list_aggr", "array_aggregate", "array_aggr"}
_OPERATORS = {"COMPARE_IN": "in", "COMPARE_NOT_IN": "in", "OPERATOR_COALESCE": "coalesce"}
_EQUALITIES = {
    "COMPARE_EQUAL",
    "COMPARE_NOTEQUAL",
    "COMPARE_DISTINCT_FROM",
    "COMPARE_NOT_DISTINCT_FROM",
}
_INTEGER_TYPES = {
    *(sign + size + "INT" for sign in ("", "U") for size in ("TINY", "SMALL", "BIG", "HUGE")),
    *(sign + "INT" + bits for sign in ("", "U") for bits in ("8", "16", "32", "64", "128")),
    *("INTEGER", "UINTEGER", "INT", "INT1", "INT2", "INT4", "LONG", "SHORT", "SIGNED"),
}
_HUGEINT_LIMIT = 2**127

RING = {"+", "-", "*", "%", "//"}
LOGARITHMS = {"ln", "log", "log2", "log10"}
REAL_FUNCTIONS = {"/", "^", "sqrt", "cbrt", "exp", *LOGARITHMS}
# A small change of an operand makes a small change of these, which can be bounded.
SMOOTH = {"+", "-", "*", "abs", *REAL_FUNCTIONS}
ROUNDINGS = {"floor", "ceil", "trunc", "round", "roundbankers", "even"}
REMAINDERS = {"%", "//", "fmod", "fdiv"}
COMPARISONS = {"=", "<", "between", "in", "any", "nullif"}
# These give one of their operands, or all of them, in a common type.
CHOICES = {"case", "coalesce", "greatest", "least", "list"}
AVERAGES = {"avg", "mean", "product", "fsum", "kahan_sum", "sumkahan", "favg", "quantile_cont"}
WATCHED = {
    "cast",
    "sign",
    "median",
    "list_median",
    "contains",
    *SMOOTH,
    *ROUNDINGS,
    *REMAINDERS,
    *COMPARISONS,
    *CHOICES,
    *AVERAGES,
}


def operation(node: Node) -> str:
    """One name for all the ways to write it. `=` is any equality, and `<` any inequality."""
    match node.get("class"):
        case "FUNCTION" | "WINDOW":
            name = node["function_name"].lower()
            if name in _LIST_AGGREGATES and any(map(_names_median, operands(node))):
                return "list_median"
            return str(_SYNONYMS.get(name, name))
        case "COMPARISON":
            return "=" if node["type"] in _EQUALITIES else "<"
        case "BETWEEN" | "CAST" | "CASE":
            return str(node["class"]).lower()
        case "OPERATOR":
            return _OPERATORS.get(node["type"], "")
        case "SUBQUERY" if node["subquery_type"] == "ANY":
            return "any"
    return ""


def _names_median(node: Node) -> bool:
    return bool(node.get("literal", {}).get("text", "").lower() == "median")


def kind_of_type(name: str) -> Kind:
    name = name.upper()
    if name in ("BIGNUM", "VARINT"):
        return Kind.BIGNUM
    if name in _INTEGER_TYPES:
        return Kind.INTEGER
    if name in ("DOUBLE", "FLOAT", "REAL", "FLOAT4", "FLOAT8"):
        return Kind.DOUBLE
    is_decimal = name.startswith(("DECIMAL", "NUMERIC")) and not name.endswith("]")
    return Kind.DECIMAL if is_decimal else Kind.OTHER


def kind(node: Node) -> Kind:
    """As DuckDB bound it, if it was asked, or else as its operands imply."""
    if "kind" in node:
        return Kind[node["kind"]]
    if node.get("class") == "CONSTANT":
        return _kind_of_literal(node["literal"])
    name = operation(node)
    if name == "cast":
        return kind_of_type(node["type_expr"].get("type_name", ""))
    if name in REAL_FUNCTIONS and (name != "^" or Kind.BIGNUM not in kinds(node)):
        return Kind.DOUBLE
    if name in SMOOTH | ROUNDINGS | REMAINDERS | (CHOICES - {"list"}):
        found = kinds(node)
        if {Kind.BIGNUM, Kind.DECIMAL} <= found:
            return Kind.DOUBLE
        widest_first = (Kind.DOUBLE, Kind.DECIMAL, Kind.BIGNUM, Kind.INTEGER)
        return next((each for each in widest_first if each in found), Kind.OTHER)
    return Kind.OTHER


def kinds(node: Node) -> set[Kind]:
    """Of its operands."""
    return set(map(kind, operands(node)))


def _kind_of_literal(literal: Node) -> Kind:
    text = literal.get("text", "").replace("_", "")
    if literal["kind"] == "INTEGER":
        is_long = len(text) > 40 or (len(text) > 38 and abs(int(text)) >= _HUGEINT_LIMIT)
        return Kind.BIGNUM if is_long else Kind.INTEGER
    if literal["kind"] == "NUMERIC":
        return Kind.DOUBLE if "e" in text.lower() else Kind.DECIMAL
    return Kind.OTHER


def typed(node: Node) -> str:
    """The expression as the user wrote it, for a message."""
    return str(node.get("typed") or text_of(node))
