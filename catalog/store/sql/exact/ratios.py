"""Arithmetic with `/` and decimals, as one exact integer over another."""

from dataclasses import dataclass
from fractions import Fraction
from operator import add, mul, sub, truediv

import gmpy2

from ....limits import MAX_POWER_DIGITS
from .operations import WHOLE, Kind, kind, operation
from .trees import Node, build, operands, walk

_FOLDED = {"+": add, "-": sub, "*": mul, "/": truediv}
# A continued fraction written out in SQL doubles in size at every other level.
_MAX_PARTS = 3000
# Numerators whose truncated quotient is _a / _b rounded in each way. For `round` it is over 2·_b.
_TOWARDS_TRUNCATION = {
    "trunc": "_a",
    "floor": "CASE WHEN _a < 0 THEN _a - _b + 1 ELSE _a END",
    "ceil": "CASE WHEN _a > 0 THEN _a + _b - 1 ELSE _a END",
    "round": "CASE WHEN _a < 0 THEN _a + _a - _b ELSE _a + _a + _b END",
}

# A number that is known now, or the SQL for one.
Integer = int | Node


def constant(node: Node) -> Fraction | None:
    """The value that 1e6, 2.5 or 10^18 + 1 has on paper."""
    if node.get("class") == "CONSTANT":
        if kind(node) is Kind.OTHER:
            return None
        digits, _, exponent = node["literal"]["text"].replace("_", "").lower().partition("e")
        whole, _, decimals = digits.partition(".")
        scale = _power(Fraction(10), Fraction(int(exponent or 0) - len(decimals)))
        return None if scale is None else int(gmpy2.mpz(whole + decimals, 10)) * scale
    name = operation(node)
    if name not in _FOLDED and name != "^":
        return None
    values = [Fraction(0)] if len(operands(node)) == 1 else []
    for operand in operands(node):
        if (value := constant(operand)) is None:
            return None
        values.append(value)
    if name == "^":
        return _power(*values)
    return None if name == "/" and not values[1] else Fraction(_FOLDED[name](*values))


def _power(base: Fraction, exponent: Fraction) -> Fraction | None:
    bits = max(abs(base.numerator), base.denominator).bit_length() * abs(exponent)
    if exponent.denominator != 1 or bits > 4 * MAX_POWER_DIGITS or (not base and exponent < 0):
        return None
    return base**exponent.numerator


def bignum(value: Integer) -> Node:
    if isinstance(value, int):
        return build("digits::BIGNUM", digits=str(gmpy2.mpz(value)))
    return value if kind(value) is Kind.BIGNUM else build("a::BIGNUM", a=value)


def calculate(sign: str, a: Integer, b: Integer) -> Node:
    return build(f"a {sign} b", a=bignum(a), b=bignum(b)) | {"kind": Kind.BIGNUM.name}


def absolute(a: Integer) -> Node:
    return build("abs(a)", a=bignum(a)) | {"kind": Kind.BIGNUM.name}


def times(a: Integer, b: Integer) -> Integer:
    if isinstance(a, int) and isinstance(b, int):
        return a * b
    return b if a == 1 else a if b == 1 else calculate("*", a, b)


@dataclass(frozen=True)
class Ratio:
    """`below` is never negative."""

    above: Integer
    below: Integer = 1

    def beside(self, other: "Ratio") -> tuple[Integer, Integer]:
        """The two numerators over a common denominator."""
        return times(self.above, other.below), times(other.above, self.below)

    def rounded(self, how: str) -> Node:
        """By SQL's `floor`, `ceil`, `trunc` or `round`, whose halves go away from 0."""
        if self.below == 1:
            return bignum(self.above)
        above = build(
            f"invoke(lambda _a, _b: {_TOWARDS_TRUNCATION[how]}, a, b)",
            a=bignum(self.above),
            b=bignum(self.below),
        )
        return calculate("//", above, times(self.below, 2 if how == "round" else 1))


def over(above: Integer, below: Node) -> Ratio:
    sign = build("CASE WHEN b < 0 THEN -1 ELSE 1 END", b=below)
    return Ratio(times(above, sign), absolute(below))


def ratio(node: Node) -> Ratio | None:
    """None if the expression has a part that is no ratio of integers."""
    if (value := constant(node)) is not None:
        return Ratio(value.numerator, value.denominator)
    if kind(node) in WHOLE:
        return Ratio(node)
    name = operation(node)
    if name not in ("+", "-", "*", "/", "^", "abs"):
        return None
    parts = [part for operand in operands(node) if (part := ratio(operand))]
    if len(parts) < len(operands(node)):
        return None
    found = _combined(name, parts[0] if len(parts) == 2 else Ratio(0), parts[-1])
    size = found and sum(1 for _ in walk({"parts": [found.above, found.below]}))
    return found if size and size <= _MAX_PARTS else None


def _combined(name: str, left: Ratio, right: Ratio) -> Ratio | None:
    if name == "abs":
        return Ratio(absolute(right.above), right.below)
    if name == "*":
        return Ratio(times(left.above, right.above), times(left.below, right.below))
    if name == "/":
        above, below = left.beside(right)
        if isinstance(below, int):
            return Ratio(times(above, -1 if below < 0 else 1), abs(below)) if below else None
        return over(above, below)
    if name == "^":
        exponent = right.above
        if not isinstance(exponent, int) or right.below != 1:
            return None
        above, below = (
            1 if part == 1 else calculate("^", part, abs(exponent))
            for part in (left.above, left.below)
        )
        power = Ratio(above, below)
        return power if exponent >= 0 else _combined("/", Ratio(1), power)
    return Ratio(calculate(name, *left.beside(right)), times(left.below, right.below))
