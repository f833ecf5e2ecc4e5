"""The class group of a real quadratic order, from all its reduced ideals: no hypothesis is used.

The ideal [a, (b + √D)/2] is reduced when the number (b + √D)/2a is. A class is one cycle of those
numbers' continued fractions. Listing them takes about D/30 divisions.

For the narrow group a has a sign, as in the form ax² + bxy + cy². Each step of a continued fraction
has determinant −1, and changes that sign. So a cycle of even length is two narrow classes.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import cycle, product, zip_longest
from math import gcd, isqrt, prod
from typing import NamedTuple

from .factors import factorise
from .periods import walk


class Ideal(NamedTuple):
    """[a, (b + √D)/2], where 4a divides D − b²."""

    a: int
    b: int


def class_group(discriminant: int) -> tuple[int, ...]:
    """Its invariant factors, largest first.

    >>> class_group(61), class_group(229), class_group(520)
    ((), (3,), (2, 2))
    """
    return _Classes(discriminant, is_narrow=False).invariant_factors()


def narrow_class_group(discriminant: int) -> tuple[int, ...]:
    """The invariant factors of the group of forms under proper equivalence, largest first.

    >>> class_group(136), narrow_class_group(136), narrow_class_group(1596)
    ((2,), (4,), (4, 2, 2))
    """
    return _Classes(discriminant, is_narrow=True).invariant_factors()


def reduced_ideals(discriminant: int) -> Iterator[Ideal]:
    """The invertible ones: b² + 4ac = D and |a − c| < b, with no factor common to a, b and c."""
    root = isqrt(discriminant)
    for b in range(2 - discriminant % 2, root + 1, 2):
        ac = (discriminant - b * b) // 4
        for a in [a for a in range((root - b) // 2 + 1, isqrt(ac) + 1) if not ac % a]:
            if gcd(a, b, ac // a) == 1:
                yield from {Ideal(a, b), Ideal(ac // a, b)}


class _Classes:
    """Each class is named by one of its reduced ideals."""

    def __init__(self, discriminant: int, is_narrow: bool) -> None:
        self.discriminant = discriminant
        self.signs = (1, -1) if is_narrow else (1,)
        self.names: dict[Ideal, Ideal] = {}
        for (a, b), sign in product(reduced_ideals(discriminant), self.signs):
            if (name := Ideal(sign * a, b)) not in self.names:
                for ideal in self.equivalents(name):
                    if ideal in self.names:
                        break
                    self.names[ideal] = name
        self.group = set(self.names.values())

    def equivalents(self, ideal: Ideal) -> Iterator[Ideal]:
        """The ideals of its complete quotients, without end."""
        quotients = walk(ideal.b, self.discriminant, 2 * abs(ideal.a))
        signs = cycle(self.signs if ideal.a > 0 else self.signs[::-1])
        return (Ideal(next(signs) * q // 2, p) for p, q, _ in quotients)

    def times(self, first: Ideal, second: Ideal) -> Ideal:
        """Dirichlet's composition, and then reduction."""
        a1, b1, a2, b2 = abs(first.a), first.b, abs(second.a), second.b
        common, x1, x2 = _bezout(a1, a2)
        content, y, z = _bezout(common, (b1 + b2) // 2)
        b = y * (x1 * a1 * b2 + x2 * a2 * b1) + z * (b1 * b2 + self.discriminant) // 2
        a = first.a * second.a // content**2
        ideal = Ideal(a, b // content % (2 * a))
        return next(self.names[each] for each in self.equivalents(ideal) if each in self.names)

    def invariant_factors(self) -> tuple[int, ...]:
        parts = [self.p_part(p, e) for p, e in factorise(len(self.group)).items()]
        return tuple(map(prod, zip_longest(*parts, fillvalue=1)))

    def p_part(self, p: int, exponent: int) -> list[int]:
        """The invariant factors of the subgroup of order p^exponent, largest first."""
        if exponent == 1:
            return [p]
        factors, group = [1] * exponent, self.group
        while len(group) % p == 0:
            powers = {reduce(self.times, [each] * p) for each in group}
            # Taking p-th powers divides the order by p for each cyclic factor that is left.
            for place in range(factorise(len(group) // len(powers))[p]):
                factors[place] *= p
            group = powers
        return [factor for factor in factors if factor > 1]


def _bezout(a: int, b: int) -> tuple[int, int, int]:
    """g, x and y with g = gcd(a, b) = x·a + y·b, for positive a and b."""
    common = gcd(a, b)
    x = pow(a // common, -1, b // common)
    return common, x, (common - x * a) // b
