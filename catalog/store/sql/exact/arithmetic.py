"""Computing exactly what the overloads leave to DOUBLEs, though it has an exact value."""

from .messages import packed
from .operations import CHOICES, RING, SMOOTH, WHOLE, Kind, kind, kinds, operation, typed
from .powers import Powers, keep_power_real
from .ratios import Ratio, absolute, bignum, calculate, constant, over, ratio, times
from .trees import Node, become, build, copied, operands, walk, wrap

_INEXACT = {Kind.DOUBLE, Kind.DECIMAL}


def make_exact(query: Node) -> bool:
    """Whether anything changed. If so, the types of the columns made from it are out of date."""
    nodes = [node for node in walk(query) if operands(node) and not node.get("settled")]
    if sum(keep_power_real(node) or _keep_floats_real(node) for node in nodes):
        return True
    changed, powers = False, Powers(query)
    for node in nodes:
        changed |= powers.widen_operands(node) | _widen_start_of_reduction(node)
        if (exact := _exact_form(node) or powers.exact_where_long(node)) is not None:
            become(node, exact)
            changed = True
    return changed


def _keep_floats_real(node: Node) -> bool:
    """Beside a BIGNUM, DuckDB would cut a FLOAT to an integer."""
    floats = [value for value in operands(node) if value.get("sql_type") == "FLOAT"]
    if not floats or Kind.BIGNUM not in kinds(node):
        return False
    for value in floats:
        wrap(value, lambda inner: build("a::DOUBLE", a=inner))
    return True


def _widen_start_of_reduction(node: Node) -> bool:
    """From a bounded start, `a * 1e3 + b` would never show that `a` is an integer."""
    values = operands(node)
    if not (operation(node).endswith("reduce") and values[2:] and kind(values[2]) is Kind.INTEGER):
        return False
    steps = [part for part in walk(values[1].get("expr", {})) if operands(part)]
    if not ({*map(operation, steps)} <= RING and any(Kind.BIGNUM in kinds(s) for s in steps)):
        return False
    wrap(values[2], bignum)
    return True


def _median(node: Node, negation: str) -> Node:
    """DuckDB's median of BIGNUMs is the lower of the two in the middle."""
    low = node | {"settled": True, "alias": "", "kind": Kind.BIGNUM.name}
    high = copied(low)
    wrap(operands(high)[0], lambda value: build(negation, a=value))
    # DuckDB's `error` is volatile, which a window's keys and TRY may not be. A failing cast is not.
    return build(
        "CASE WHEN twice % 2 <> 0 THEN why::INTEGER ELSE twice // 2 END",
        twice=calculate("-", low, high),
        why=packed(f"{typed(node)} is no integer. Cast its values to DOUBLE or use quantile_disc."),
    )


def _exact_form(node: Node) -> Node | None:
    name, values, found = operation(node), operands(node), kinds(node)
    if name == "cast":
        return _cast(node)
    if name in ("=", "<", "between", "in"):
        return _comparison(node) if found & _INEXACT and _needs_ratios(values) else None
    if name == "median" and found == {Kind.BIGNUM}:
        return _median(node, "-a")
    if name == "list_median" and values[0].get("sql_type", "").startswith("BIGNUM["):
        return _median(node, "list_transform(a, lambda _a: -_a)")
    if name in CHOICES and {Kind.BIGNUM, Kind.DECIMAL} <= found:
        return _choice_of_doubles(node)
    if name in {*RING, "^", "abs"} and found <= WHOLE:
        if Kind.BIGNUM in found:
            # Its operands may have just become exact.
            node["kind"] = Kind.BIGNUM.name
        return None
    if not (found & {Kind.BIGNUM, Kind.DOUBLE} and _needs_ratios(values)):
        return None
    if name in ("floor", "ceil", "trunc", "round") and len(values) == 1:
        exact = ratio(values[0]) if _has_bignum(values[0]) else None
        return exact.rounded(name) if exact else None
    if name == "sign" and found == {Kind.DOUBLE} and (exact := ratio(values[0])):
        return build("((a > 0)::TINYINT - (a < 0)::TINYINT)", a=bignum(exact.above))
    if name in ("%", "fmod", "fdiv"):
        return _remainder(name, values)
    return None


def _has_bignum(node: Node) -> bool:
    if kind(node) is Kind.BIGNUM:
        return True
    return operation(node) in SMOOTH and any(map(_has_bignum, operands(node)))


def _needs_ratios(values: list[Node]) -> bool:
    """Bounded columns keep DuckDB's fast arithmetic, and get a check instead."""
    return any(map(_has_bignum, values)) or all(constant(value) is not None for value in values)


def _comparison(node: Node) -> Node | None:
    name, (first, *others) = operation(node), operands(node)
    if name == "between":
        return build("a >= low AND a <= high", a=first, low=others[0], high=others[1])
    if name == "in":
        tests = [build("a = b", a=first, b=other) for other in others]
        either = build("a OR b") | {"children": tests}
        either = either if len(tests) > 1 else tests[0]
        return either if node["type"] == "COMPARE_IN" else build("NOT a", a=either)
    left, right = ratio(first), ratio(others[0])
    if left and right:
        a, b = left.beside(right)
        exact = node | {"left": copied(bignum(a)), "right": copied(bignum(b)), "alias": ""}
        for below in (left.below, right.below):
            if not isinstance(below, int):
                # A quotient by 0 stays SQL's infinity or NaN.
                plain = node | {"settled": True, "alias": ""}
                exact = build("CASE WHEN b = 0 THEN p ELSE e END", b=below, p=plain, e=exact)
        return exact
    return _choice_of_doubles(node) if kinds(node) == {Kind.BIGNUM, Kind.DECIMAL} else None


def _choice_of_doubles(node: Node) -> Node:
    """DuckDB has no common type for a BIGNUM and a DECIMAL."""
    for operand in operands(node):
        if kind(operand) is Kind.DECIMAL:
            wrap(operand, lambda inner: build("a::DOUBLE", a=inner))
    return node | {"kind": Kind.DOUBLE.name}


def _remainder(name: str, values: list[Node]) -> Node | None:
    left, right = map(ratio, values)
    if not (left and right):
        return None
    a, b = left.beside(right)
    below = times(left.below, right.below)
    if name == "%":
        rest = calculate("%", a, b)
    else:
        quotient = over(a, bignum(b)).rounded("floor")
        if name == "fdiv":
            return quotient
        rest = calculate("-", a, times(quotient, b))
    return rest if below == 1 else build("a / b", a=rest, b=bignum(below))


def _cast(node: Node) -> Node | None:
    source, target = node["child"], kind({key: node[key] for key in ("class", "type_expr")})
    if kind(source) is Kind.DOUBLE and target in WHOLE and _needs_ratios([source]):
        if not (exact := ratio(source)):
            return None
        whole = _nearest(exact, halves_to_even=target is Kind.INTEGER)
        return node | {"child": build("a::VARCHAR", a=whole)}
    if kind(source) is Kind.BIGNUM and target is not Kind.OTHER and target is not Kind.BIGNUM:
        # DuckDB lacks some of these casts, and its text is sound in all.
        is_double = node["type_expr"]["type_name"].upper() == "DOUBLE"
        return None if is_double else node | {"child": build("a::VARCHAR", a=source)}
    return None


def _nearest(exact: Ratio, halves_to_even: bool) -> Node:
    """As DuckDB casts a DOUBLE: to a bounded integer, a half goes to the even neighbour."""
    away = exact.rounded("round")
    if exact.below == 1 or not halves_to_even:
        return away
    # An odd result came from a half just when 2a leaves b on division by 4b.
    rest = calculate("%", absolute(times(exact.above, 2)), times(exact.below, 4))
    parts = {"rest": rest, "b": bignum(exact.below), "towards": exact.rounded("trunc")}
    return build("CASE WHEN rest = b THEN towards ELSE away END", away=away, **parts)
