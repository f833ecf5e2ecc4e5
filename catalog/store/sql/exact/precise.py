"""Computing an expression again with GMP and MPFR, where its DOUBLE is too close to call."""

from collections.abc import Callable
from math import inf, isfinite, nextafter
from operator import add, mul, neg, pos, sub, truediv
from threading import Lock
from typing import Any
from weakref import WeakSet

import gmpy2
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DOUBLE, VARCHAR

# By name and number of operands.
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+:1": pos,
    "-:1": neg,
    "abs:1": abs,
    "cast:1": pos,
    "+:2": add,
    "-:2": sub,
    "*:2": mul,
    "/:2": truediv,
    "^:2": lambda base, exponent: gmpy2.mpfr(base) ** exponent,
    "sqrt:1": gmpy2.sqrt,
    "cbrt:1": gmpy2.cbrt,
    "exp:1": gmpy2.exp,
    "ln:1": gmpy2.log,
    "log:1": gmpy2.log10,
    "log:2": lambda base, value: gmpy2.log(value) / gmpy2.log(base),
    "log2:1": gmpy2.log2,
    "log10:1": gmpy2.log10,
}
_GUARD_BITS = 256
_MAX_PRECISION = 2**17
_PROVIDED: WeakSet[DuckDBPyConnection] = WeakSet()
_REGISTERING = Lock()


def provide_beside(owner: DuckDBPyConnection) -> None:
    """Let all the cursors of this connection call `beside`, as `exact_beside`."""
    with _REGISTERING:
        if owner not in _PROVIDED:
            owner.create_function("exact_beside", beside, [VARCHAR, DOUBLE, DOUBLE], DOUBLE)
            _PROVIDED.add(owner)


def beside(program: str, rounded: float, other: float) -> float:
    """The first of the program's two values, on its true side of `other`, which is the second.

    >>> beside("226153980 61 sqrt:1 *:2 1766319049", 1766319049.0, 1766319049.0) < 1766319049
    True
    """
    if not (isfinite(rounded) and isfinite(other)):
        return rounded
    try:
        value, sign = _value_and_side(program.split())
    except (ArithmeticError, ValueError):
        # An infinite step, or a division by 0, leaves SQL's own answer.
        return rounded
    if not sign:
        return other
    return value if (value - other) * sign > 0 else nextafter(other, sign * inf)


def _value_and_side(words: list[str]) -> tuple[float, int]:
    """Irrational values count as equal if they agree to several times the length of their parts."""
    precision = _GUARD_BITS
    while True:
        with gmpy2.context(precision=precision):
            (a, b), steps = _evaluated(words)
            difference = a - b
            exponents = [gmpy2.get_exp(gmpy2.mpfr(step)) for step in steps]
            is_rational = isinstance(difference, gmpy2.mpq)
            noise = gmpy2.mpfr(2) ** (2 * max(0, *exponents) + _GUARD_BITS // 2 - precision)
            if is_rational or abs(difference) > noise:
                return float(a), gmpy2.sign(difference)
        lengths = 4 * sum(map(len, words)) + max(map(abs, exponents))
        enough = min(2 * _GUARD_BITS + 8 * lengths, _MAX_PRECISION)
        if precision >= enough:
            return float(a), 0
        precision = enough


def _evaluated(words: list[str]) -> tuple[list[Any], list[Any]]:
    """What is left on the stack, and every value on the way."""
    stack: list[Any] = []
    steps = []
    for word in words:
        if word in _OPERATIONS:
            count = int(word[-1])
            stack[-count:] = [_OPERATIONS[word](*stack[-count:])]
        else:
            stack.append(gmpy2.mpq(word))
        steps.append(stack[-1])
    return stack, steps
