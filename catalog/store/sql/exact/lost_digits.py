"""SQL that tells, as a statement runs, whether a DOUBLE has lost digits, and how far off it is."""

from collections.abc import Iterable
from fractions import Fraction

from .messages import packed
from .operations import LOGARITHMS, SMOOTH, WHOLE, Kind, kind, operation, typed
from .ratios import constant
from .trees import Node, become, build, copied, operands, walk

# From 2^53 on, a DOUBLE skips integers. A quotient or a root needs a few bits more than its
# operand, to stay apart from its neighbours.
_WHOLE_LIMIT = 2**53
_DIVIDED_LIMIT = 2**51
# A few dozen roundings, each of at most 2^-53 of the value.
_RELATIVE_ERROR = "4e-15"


def is_smooth(node: Node) -> bool:
    name = operation(node)
    is_number = name == "cast" and kind(node["child"]) is not Kind.OTHER
    return kind(node) is Kind.DOUBLE and (name in SMOOTH or is_number)


def leaves(node: Node) -> list[Node]:
    """The values that a smooth expression starts from."""
    if not is_smooth(node):
        return [node]
    return [leaf for operand in operands(node) for leaf in leaves(operand)]


def lost(*values: Node) -> Node:
    """True where one of these, or a step towards it, is too long for a DOUBLE."""
    return any_of(test for value in values for test in _too_long(value, _WHOLE_LIMIT))


def any_of(tests: Iterable[Node]) -> Node:
    return build("a OR b") | {"children": [build("false"), build("false"), *tests]}


def _too_long(node: Node, limit: int) -> list[Node]:
    if kind(node) is Kind.OTHER:
        return []
    if constant(node) is not None:
        steps = filter(None, map(constant, walk(node)))
        return [build("true")] if any(abs(s) >= limit and not _fits(s) for s in steps) else []
    is_infinite = " AND isfinite(a)" if kind(node) not in WHOLE and not is_smooth(node) else ""
    tests = [build(f"abs(a::DOUBLE) >= {limit}{is_infinite}", a=node)]
    if is_smooth(node):
        divides = operation(node) in ("/", "sqrt", "cbrt")
        for operand in operands(node):
            tests += _too_long(operand, _DIVIDED_LIMIT if divides else _WHOLE_LIMIT)
    return tests


def _fits(value: Fraction) -> bool:
    return abs(value) < 2**1023 and float(value) == value


def is_near(a: Node, b: Node) -> Node:
    """True where rounding could hide which of the two is larger."""
    test = f"abs(a::DOUBLE - b::DOUBLE) <= {_RELATIVE_ERROR} * (m + n)"
    return build(test, a=a, b=b, m=_scale(a), n=_scale(b))


def _scale(node: Node) -> Node:
    """What the error is a small part of: more than the value, where long terms have cancelled."""
    if not is_smooth(node) or constant(node) is not None:
        return build("abs(a::DOUBLE)", a=node)
    name, values = operation(node), operands(node)
    scales = [_scale(value) for value in values]
    if name in ("+", "-", "*") and len(values) == 2:
        return build("m * n" if name == "*" else "m + n", m=scales[0], n=scales[1])
    if name in ("+", "-", "abs", "cast"):
        return scales[0]
    if name == "/":
        return build(
            "m / abs(b::DOUBLE) * (n / abs(b::DOUBLE))", m=scales[0], n=scales[1], b=values[1]
        )
    at = -1 if name in LOGARITHMS else 0
    relative = build("m / greatest(abs(a::DOUBLE), 1e-300)", m=scales[at], a=values[at])
    if name == "exp":
        relative = build("1 + m", m=scales[0])
    if name == "^":
        relative = build("r * (1 + n)", r=relative, n=scales[1])
    return build("abs(v) + r" if name in LOGARITHMS else "abs(v) * r", v=node, r=relative)


def unless(doubt: Node, value: Node, culprit: Node, decides: str) -> Node:
    """`value`, or an error in the rows where `doubt` holds."""
    message = packed(
        f"{typed(culprit)} has lost digits as a DOUBLE, which holds integers only up to 2^53, so "
        f"it cannot decide {decides}. {_remedy(culprit)}",
        advice="If an approximation will do, use {allow_inexact:True}.",
    )
    return _check(doubt, value, message)


def _check(doubt: Node, value: Node, message: str) -> Node:
    checked = build("CASE WHEN doubt THEN error(why) ELSE v END", doubt=doubt, why=message, v=value)
    return checked | {"kind": kind(value).name, "fails_with": message}


def _checks(node: Node) -> list[Node]:
    return [part for part in walk(node) if "fails_with" in part]


def fail_by_casts(node: Node) -> None:
    """A window's keys may not call `error`, so its message is cast to a number instead."""
    for check in _checks(node):
        call, value = operands(check)
        if operation(call) == "error":
            become(call, build("cast_to_type(why::INTEGER, v)", why=operands(call)[0], v=value))


def fail_outside(attempt: Node) -> None:
    """A TRY would make a NULL of a check's error. So fail where a check alone makes it NULL."""
    checked = plain = _with_only(attempt, None)
    for message in reversed(dict.fromkeys(check["fails_with"] for check in _checks(attempt))):
        doubt = build("a IS NULL AND b IS NOT NULL", a=_with_only(attempt, message), b=plain)
        checked = _check(doubt, checked, message)
    become(attempt, checked)


def _with_only(attempt: Node, message: str | None) -> Node:
    """A copy, without the checks that have another message."""
    copy = copied(attempt) | {"alias": ""}
    for check in _checks(copy):
        if check["fails_with"] != message:
            become(check, check["else_expr"])
    fail_by_casts(copy)
    for check in _checks(copy):
        del check["fails_with"]
    return copy


def _remedy(culprit: Node) -> str:
    names = _steps(culprit)
    product = "list_reduce(list(x)::BIGNUM[], lambda a, b: a * b)"
    if names & {"product", "list_product"}:
        return f"For an exact product write {product}, where any list may stand for list(x)."
    if "sqrt" in names or "cbrt" in names:
        return "Compare powers instead, as in a * a = d. The integer part of sqrt(d) is a0."
    if names & LOGARITHMS:
        return "Compare the integers themselves, or count digits with big_digits(x)."
    if "/" in names:
        return "Write a // b and a % b, or multiply out, with a::BIGNUM for a bounded integer."
    if names & {"^", "*"}:
        return "Make the first operand a BIGNUM, as in d::BIGNUM ^ 3."
    return (
        f"Keep it a BIGNUM throughout: sum(x) // count(x) for a mean, {product} for a product, "
        "and for a file's column read_csv(…, types = {'d': 'BIGNUM'})."
    )


def _steps(node: Node) -> set[str]:
    inner = map(_steps, operands(node)) if kind(node) is Kind.DOUBLE else ()
    return {operation(node)}.union(*inner)
