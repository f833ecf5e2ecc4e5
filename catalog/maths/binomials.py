"""When the values of a polynomial at integers differ by integers.

That is so exactly when its coefficients in the basis of binomials C(x, i) are integers, apart from
the constant.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from math import gcd, lcm, prod

Monomial = tuple[tuple[str, int], ...]
"""Letters in alphabetical order, with their exponents."""


class SplitNeededError(Exception):
    """The answer depends on this letter modulo some prime that divides the denominator."""

    def __init__(self, letter: str, denominator: int) -> None:
        self.letter, self.denominator = letter, denominator


def require_whole_binomials(coefficients: Mapping[Monomial, Fraction]) -> None:
    """Raise `SplitNeededError` unless that holds. Whole coefficients may be left out."""
    denominator = lcm(*(each.denominator for each in coefficients.values()))
    # Only the numerators modulo the denominator matter, and most weights vanish there.
    binomial: defaultdict[Monomial, int] = defaultdict(int)
    for monomial, coefficient in coefficients.items():
        numerator = coefficient.numerator * (denominator // coefficient.denominator) % denominator
        for choice in product(*(_in_binomials(x, power, denominator) for x, power in monomial)):
            lower = tuple(each for each, _ in choice)
            binomial[lower] += numerator * prod(weight for _, weight in choice)
    for monomial, numerator in binomial.items():
        if monomial and numerator % denominator:
            raise SplitNeededError(monomial[0][0], denominator // gcd(numerator, denominator))


@lru_cache(maxsize=1024)
def _in_binomials(letter: str, power: int, modulus: int) -> list[tuple[tuple[str, int], int]]:
    """Each C(letter, i) in letter^power, with its coefficient, unless the modulus divides that."""
    weights = ((i, _surjections(power, i) % modulus) for i in range(1, power + 1))
    return [((letter, i), weight) for i, weight in weights if weight]


@cache
def _surjections(size: int, onto: int) -> int:
    """The coefficient of C(x, onto) in x^size."""
    if not size or not onto:
        return int(size == onto)
    return onto * (_surjections(size - 1, onto) + _surjections(size - 1, onto - 1))
