"""Making a whole power of an integer exact wherever an integer is wanted.

To DuckDB, `2^p - 1` and `1e6` are DOUBLEs. So they stay where they are only shown.
"""

from ..sql_functions import FUNCTIONS
from .lost_digits import lost
from .operations import CHOICES, COMPARISONS, RING, WHOLE, Kind, kind, kinds, operation
from .ratios import bignum, constant
from .sources import grouping_keys
from .trees import NUMBER, Node, become, build, copied, operands, selects, walk, wrap

TAKE_INTEGERS = {*FUNCTIONS, "as_bignum", "big_mul", "big_mod", "big_div"}
_MEASURES = {"big_digits", "big_is_odd", "big_log10"}
# These give an integer, if all their operands are integers.
_KEEP_WHOLE = {"+", "-", "*", "^", "abs", "sum", "min", "max", *CHOICES} - {"list"}


def keep_power_real(node: Node) -> bool:
    """The overload would also take `2 ^ x` and `x ^ -1`. Returns whether the node changed."""
    if operation(node) != "^" or not kinds(node) <= WHOLE or Kind.BIGNUM not in kinds(node):
        return False
    base, exponent = operands(node)
    if (constant(exponent) or 0) < 0:
        wrap(exponent, lambda inner: build("a * 1.0", a=inner))
    elif kind(base) is Kind.INTEGER and constant(base) != -1:
        wrap(exponent, lambda inner: build("a::DOUBLE", a=inner) | {"is_exponent": True})
    else:
        return False
    return True


class Powers:
    """The powers and whole constants of one query."""

    def __init__(self, query: Node) -> None:
        nodes = list(walk(query))
        # An expression that repeats a group's key must stay equal to it.
        self._keys = {key[NUMBER] for node in nodes for key in grouping_keys(node)}
        self._has_join = any(node.get("type") == "JOIN" for node in nodes)

    def widen_operands(self, node: Node) -> bool:
        """Make integers of the operands that must be ones. Returns whether any changed."""
        name, values = operation(node), operands(node)
        is_beside_bignum = name in RING and Kind.BIGNUM in kinds(node)
        is_beside_bignum |= name == "^" and kind(values[0]) is Kind.BIGNUM
        is_division = name in ("%", "//") and self._are_whole_powers(values)
        is_argument = name in TAKE_INTEGERS | _MEASURES or node.get("is_index")
        if name in FUNCTIONS:
            # Each judges for itself a DOUBLE that is written as one, such as 1e20.
            wanted = [value for value in values if self._are_whole_powers([value])]
        elif is_beside_bignum or is_division or is_argument:
            wanted = [value for value in values if self._is_whole(value)]
        else:
            wanted = [value for value in _beside_integers(node) if _is_whole_constant(value)]
        narrow = [value for value in wanted if kind(value) not in WHOLE]
        for value in narrow:
            # A short constant stays a bounded integer, which DuckDB is faster with.
            if (known := constant(value)) is not None and abs(known) < 2**63:
                become(value, build(str(known)))
            else:
                _widen(value)
        return bool(narrow)

    def exact_where_long(self, node: Node) -> Node | None:
        """A comparison, or a cast to an integer, that is exact in the rows too long for a DOUBLE.

        The other rows keep DuckDB's speed, and may have negative exponents.
        """
        name, values = operation(node), operands(node)
        # A join needs an equality that it can hash.
        is_comparison = name in ("<", "between", "in") or (name == "=" and not self._has_join)
        is_wanted = is_comparison or (name == "cast" and kind(node) in WHOLE)
        if not is_wanted or node.get("is_short") or not self._are_whole_powers(values):
            return None
        exact, is_long = copied(node) | {"alias": ""}, lost(*values)
        for value in operands(exact):
            _widen(value)
        for part in walk(is_long):
            if part.get("class") == "COMPARISON" and NUMBER not in part:
                part["settled"] = True
        short = node | {"is_short": True, "alias": ""}
        either = build("CASE WHEN long THEN e ELSE s END", long=is_long, e=exact, s=short)
        return either | {"kind": kind(node).name}

    def _are_whole_powers(self, values: list[Node]) -> bool:
        return all(map(self._is_whole, values)) and any(map(_has_power, values))

    def _is_whole(self, node: Node) -> bool:
        """Whether it is an integer on paper, unless an exponent turns out to be negative."""
        if kind(node) in WHOLE or _is_whole_constant(node):
            return True
        name, values = operation(node), operands(node)
        if node.get(NUMBER) in self._keys or (name == "^" and _looks_negative(values[1])):
            return False
        is_kept = name in _KEEP_WHOLE or bool(node.get("is_exponent"))
        return is_kept and bool(values) and all(map(self._is_whole, values))


def _is_whole_constant(node: Node) -> bool:
    value = constant(node) if kind(node) is Kind.DOUBLE else None
    return value is not None and value.denominator == 1


def _has_power(node: Node) -> bool:
    is_power = operation(node) == "^"
    return kind(node) not in WHOLE and (is_power or any(map(_has_power, operands(node))))


def _looks_negative(exponent: Node) -> bool:
    if exponent.get("is_exponent"):
        return _looks_negative(exponent["child"])
    is_negated = operation(exponent) == "-" and len(operands(exponent)) == 1
    return is_negated or (constant(exponent) or 0) < 0


def _widen(node: Node) -> None:
    """Make a BIGNUM of a DOUBLE that is an integer on paper."""
    if kind(node) in WHOLE:
        return
    if (value := constant(node)) is not None:
        become(node, bignum(value.numerator))
    elif node.get("is_exponent"):
        become(node, node["child"])
        _widen(node)
    else:
        for operand in operands(node):
            _widen(operand)
        if operation(node) == "^":
            wrap(operands(node)[0], bignum)
        node["kind"] = Kind.BIGNUM.name


def _beside_integers(node: Node) -> list[Node]:
    """The values that are compared with an integer, or are a BIGNUM's alternatives."""
    name, values = operation(node), operands(node)
    if name in CHOICES:
        return values if Kind.BIGNUM in kinds(node) else []
    if name not in {*COMPARISONS, "contains"} or not kinds(node) & WHOLE:
        return []
    if name == "any":
        lists = [select["select_list"] for select in selects(node["subquery"]["node"])]
        return [part for items in lists for item in items for part in _listed(item)]
    return _listed(values[0]) if name == "contains" else values


def _listed(item: Node) -> list[Node]:
    """The members of `IN [1, 2]`, or of `= ANY ([1, 2])`."""
    if operation(item) in ("unnest", "list"):
        return [part for operand in operands(item) for part in _listed(operand)]
    return [item]
