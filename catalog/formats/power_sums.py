"""The formula for a sum of powers with a letter in their exponents."""

from fractions import Fraction
from math import gcd, lcm

from ..maths.power_sums import INDEX, Exponent, PowerSum
from .algebra import sum_of
from .formulas import Math, Node, math


def power_sum_formula(term: PowerSum, tight: bool = True) -> Math:
    """The sum over one denominator, with each power of the base taken into an exponent.

    >>> from ..maths.power_sums import power_sum
    >>> power_sum(7, "n", [(Exponent(1, -1), Fraction(3, 7))])
    3*7^(n-i-1)
    >>> power_sum(3, "n", [(Exponent(2), Fraction(9, 2)), (Exponent(), Fraction(-1, 2))])
    (3^(2n+2)-1)/2
    """
    powers = [_absorbed(term.base, each, Fraction(c)) for each, c in term.powers]
    # A constant comes last, though an exponent like −i is below it.
    powers.sort(key=lambda power: not any(power[0]))
    denominator = lcm(*(c.denominator for _, c in powers))
    gap = [] if tight or denominator > 1 else [" "]
    items: list[Node] = []
    for exponent, coefficient in powers:
        size = abs(int(coefficient * denominator))
        if items:
            items += [*gap, "-" if coefficient < 0 else "+", *gap]
        elif coefficient < 0:
            items.append("-")
        if any(exponent):
            power = math("#^#", term.base, _exponent_formula(exponent, term.letter))
            items.append(power if size == 1 else math("#*#", size, power))
        else:
            items.append(size)
    top = Math(tuple(items))
    return top if denominator == 1 else math("(#)/#" if powers[1:] else "#/#", top, denominator)


def _absorbed(base: int, exponent: Exponent, coefficient: Fraction) -> tuple[Exponent, Fraction]:
    """The same power, with a coefficient that the base neither divides nor shares a divisor of."""
    if not any(exponent):
        return exponent, coefficient
    offset = exponent.offset
    while gcd(coefficient.denominator, base) > 1:
        offset, coefficient = offset - 1, coefficient * base
    while coefficient.numerator % base == 0:
        offset, coefficient = offset + 1, coefficient / base
    return exponent._replace(offset=offset), coefficient


def _exponent_formula(exponent: Exponent, letter: str) -> Node:
    if exponent in (Exponent(1), Exponent(0, 1)):
        return letter if exponent.of_letter else INDEX
    below = lcm(*(part.denominator for part in exponent))
    parts = (int(part * below) for part in exponent)
    linear = sum_of(zip(parts, ([(letter, 1)], [(INDEX, 1)], []), strict=True), below, tight=True)
    return math("(#)", linear).items[0]
