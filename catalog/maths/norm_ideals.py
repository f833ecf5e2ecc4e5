"""The ideals of Z[√d] that a solution of x² − d·y² = N could generate, and those that one does.

This is the method of Lagrange, Matthews and Mollin. A solution with gcd(x, y) = f generates
f·[m, z + √d], where m = |N|/f² and z² ≡ d (mod m). The continued fraction of (z + √d)/m leads to a
reduced ideal, which is principal exactly if the period of √d passes through it.
"""

from collections.abc import Iterable, Iterator, Mapping
from math import isqrt, prod
from typing import NamedTuple

from .big import accelerated
from .continuants import continuants
from .modular_roots import count_roots, square_roots
from .periods import walk
from .square_roots import SquareRoot
from .units import product


class NormIdeal(NamedTuple):
    """f·[m, z + √d]."""

    f: int
    m: int
    z: int


class Reduction(NamedTuple):
    """An ideal, as (x + y√d)/q times the reduced ideal [q, p + √d], where 0 ≤ p < q < √d."""

    x: int
    y: int
    p: int
    q: int
    sign: int
    """That of x² − d·y²."""
    is_own_conjugate: bool


class Place(NamedTuple):
    """Where the period of √d meets a reduced ideal, or its conjugate."""

    steps: int
    is_conjugate: bool


def count_ideals(d: int, factors: Mapping[int, int]) -> int:
    """How many (f, z) there are for the |N| with these prime factors."""
    return prod(count_roots(d, p, range(e, -1, -2)) for p, e in factors.items())


def ideals(d: int, factors: Mapping[int, int]) -> list[NormIdeal]:
    """One of each conjugate pair, joined from the prime powers by the Chinese remainder theorem.

    >>> ideals(13, {3: 3})
    [NormIdeal(f=1, m=27, z=11), NormIdeal(f=3, m=3, z=1)]
    """
    found = [NormIdeal(1, 1, 0)]
    for p, e in factors.items():
        joined: list[NormIdeal] = []
        for left in range(e, -1, -2):
            if roots := square_roots(d, p, left):
                power, taken = p**left, p ** ((e - left) // 2)
                for f, m, z in found:
                    inverse = int(pow(accelerated(m), -1, power))
                    joined += (
                        NormIdeal(f * taken, m * power, z + m * ((root - z) * inverse % power))
                        for root in roots
                    )
        found = joined
    return [ideal for ideal in found if 2 * ideal.z <= ideal.m]


def reduction(d: int, ideal: NormIdeal) -> Reduction:
    """Follow the complete quotients (p + √d)/q of (z + √d)/m until |q| < √d."""
    f, m, z = ideal
    x, x_prev, y, y_prev, sign = m, -z, 0, 1, 1
    root = isqrt(d)
    for p, q, term in walk(z, d, m):  # noqa: B007
        if abs(q) <= root:
            break
        x, x_prev, y, y_prev, sign = term * x + x_prev, x, term * y + y_prev, y, -sign
    sign, q = (sign, q) if q > 0 else (-sign, -q)
    return Reduction(f * x, -f * y, p % q, q, sign, 2 * z % m == 0)


def principal(
    d: int, root: SquareRoot, reductions: Iterable[Reduction]
) -> Iterator[tuple[Reduction, Place]]:
    """Those that the period meets. Its second half has the conjugates of its first."""
    waiting: dict[int, list[Reduction]] = {}
    for each in reductions:
        waiting.setdefault(each.q, []).append(each)
    p, q, q_prev = 0, 1, d
    for steps, term in enumerate((root.a0, *root.period[: len(root.period) // 2])):
        if q in waiting:
            for each in (candidates := waiting.pop(q)):
                if each.p in (p % q, -p % q):
                    yield each, Place(steps, each.p != p % q)
            if rest := [each for each in candidates if each.p not in (p % q, -p % q)]:
                waiting[q] = rest
            if not waiting:
                return
        following = term * q - p
        p, q, q_prev = following, q_prev + term * (p - following), q


def generator(d: int, root: SquareRoot, reduced: Reduction, place: Place) -> tuple[int, int]:
    """x and y, where x + y√d generates the ideal. Its norm has the sign `norm_sign`."""
    terms = (root.a0, *root.period[: place.steps - 1]) if place.steps else ()
    a, _, b, _ = continuants(terms)
    x, y = product(d, (reduced.x, reduced.y), (a, -b if place.is_conjugate else b))
    return int(accelerated(x) // reduced.q), int(accelerated(y) // reduced.q)


def norm_sign(reduced: Reduction, place: Place) -> int:
    return -reduced.sign if place.steps & 1 else reduced.sign
