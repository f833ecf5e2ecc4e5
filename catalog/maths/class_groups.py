"""The class group of a real quadratic order, from all its reduced ideals: no hypothesis is used.

The ideal [a, (b + √D)/2] is reduced when the number (b + √D)/2a is. A class is one cycle of those
numbers' continued fractions.

For the narrow group a has a sign, as in the form ax² + bxy + cy². Each step of a continued fraction
has determinant −1, and changes that sign. So a cycle of even length is two narrow classes.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import cycle, product, zip_longest
from math import gcd, isqrt, prod
from typing import NamedTuple

from .factors import factorise
from .modular_roots import square_roots
from .periods import walk

# Up to here, dividing takes less time than importing gmpy2, which `show` would feel.
_MOST_DIVIDED = 5 * 10**6


class Ideal(NamedTuple):
    """[a, (b + √D)/2], where 4a divides D − b²."""

    a: int
    b: int


def class_group(discriminant: int) -> tuple[int, ...]:
    """Its invariant factors, largest first.

    >>> class_group(61), class_group(229), class_group(520)
    ((), (3,), (2, 2))
    """
    return Classes(discriminant, is_narrow=False).invariant_factors()


def narrow_class_group(discriminant: int) -> tuple[int, ...]:
    """The invariant factors of the group of forms under proper equivalence, largest first.

    >>> class_group(136), narrow_class_group(136), narrow_class_group(1596)
    ((2,), (4,), (4, 2, 2))
    """
    return Classes(discriminant, is_narrow=True).invariant_factors()


def reduced_ideals(discriminant: int) -> Iterator[Ideal]:
    """The invertible ones: b² + 4ac = D and |a − c| < b, with no factor common to a, b and c."""
    search = _by_division if discriminant <= _MOST_DIVIDED else _by_roots
    for a, b in search(discriminant):
        c = (discriminant - b * b) // (4 * a)
        if a <= c and gcd(a, b, c) == 1:
            yield from {Ideal(a, b), Ideal(c, b)}


def _by_division(discriminant: int) -> Iterator[tuple[int, int]]:
    """a and b of each reduced ideal with a ≤ c, in about D/30 divisions."""
    root = isqrt(discriminant)
    for b in range(2 - discriminant % 2, root + 1, 2):
        ac = (discriminant - b * b) // 4
        yield from [(a, b) for a in range((root - b) // 2 + 1, isqrt(ac) + 1) if not ac % a]


def _by_roots(discriminant: int) -> Iterator[tuple[int, int]]:
    """a and b of each reduced ideal with 2a < √D, in about √D steps.

    Such an a has one for each b modulo 2a with b² ≡ D (mod 4a). Those b are put together from the
    roots modulo prime powers, by the Chinese remainder theorem.
    """
    from gmpy2 import is_prime, legendre

    root = isqrt(discriminant)
    most = root // 2
    primes = [p for p in range(3, most + 1, 2) if is_prime(p) and legendre(discriminant, p) >= 0]
    roots_modulo = cache(partial(square_roots, discriminant))

    def multiples(a: int, bs: list[int], first: int) -> Iterator[tuple[int, int]]:
        """The ideals of a, and of its products with powers of the primes from this place on."""
        yield from ((a, root - (root - b) % (2 * a)) for b in bs)
        for place in range(first, bisect_right(primes, most // a)):
            p, e = primes[place], 1
            while a * (q := p**e) <= most and (zs := roots_modulo(p, e)):
                inverse = pow(2 * a, -1, q)
                lifted = [b + 2 * a * ((z - b) * inverse % q) for b in bs for z in zs]
                yield from multiples(a * q, lifted, place + 1)
                e += 1

    for e in range(most.bit_length()):
        if bs := [b for b in roots_modulo(2, e + 2) if b < 2 ** (e + 1)]:
            yield from multiples(2**e, bs, 0)


class Classes:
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
        return self.name_of(Ideal(a, b // content % (2 * a)))

    def name_of(self, ideal: Ideal) -> Ideal:
        return next(self.names[each] for each in self.equivalents(ideal) if each in self.names)

    def orders(self) -> dict[Ideal, int]:
        """The order of each class. The powers of one class settle all of its cyclic subgroup."""
        one = self.name_of(Ideal(1, self.discriminant % 2))
        found = {one: 1}
        for name in self.group:
            if name not in found:
                powers = [name]
                while powers[-1] != one:
                    powers.append(self.times(powers[-1], name))
                order = len(powers)
                found |= {each: order // gcd(k, order) for k, each in enumerate(powers, start=1)}
        return found

    def invariant_factors(self) -> tuple[int, ...]:
        primes = factorise(size := len(self.group))
        if all(exponent == 1 for exponent in primes.values()):
            # A group of squarefree order is cyclic.
            return (size,) if primes else ()
        counts = Counter(self.orders().values())
        parts = [_p_part(counts, p, exponent) for p, exponent in primes.items()]
        return tuple(map(prod, zip_longest(*parts, fillvalue=1)))


def _p_part(counts: Counter[int], p: int, exponent: int) -> list[int]:
    """The invariant factors of the subgroup of order p^exponent, from how many have each order."""
    factors, killed = [1] * exponent, 1
    for k in range(1, exponent + 1):
        # Each cyclic factor of order p^k or more multiplies by p the number that p^k kills.
        before, killed = killed, killed + counts[p**k]
        for place in range(factorise(killed // before).get(p, 0)):
            factors[place] *= p
    return [factor for factor in factors if factor > 1]


def _bezout(a: int, b: int) -> tuple[int, int, int]:
    """g, x and y with g = gcd(a, b) = x·a + y·b, for positive a and b."""
    common = gcd(a, b)
    x = pow(a // common, -1, b // common)
    return common, x, (common - x * a) // b
