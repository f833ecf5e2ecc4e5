"""The order of a quadratic irrational x: the numbers that multiply Z + Z·x into itself."""

from math import isqrt, log, sqrt
from typing import NamedTuple

from .big import accelerated, is_long
from .continuants import continuants
from .quadratic import QuadraticIrrational
from .units import HalfUnit

# From here on a unit and its trace are the same double.
_NEGLIGIBLE_NORM = 2**30


class Order(NamedTuple):
    """Its fundamental unit is (u + v√discriminant)/2."""

    discriminant: int
    unit: HalfUnit

    @property
    def regulator(self) -> float:
        u, _, norm = self.unit
        return log((u + sqrt(u * u - 4 * norm)) / 2) if u < _NEGLIGIBLE_NORM else log(u)


def order_of(number: QuadraticIrrational, period: tuple[int, ...]) -> Order:
    """The unit is an eigenvalue of the matrix of the number's least period.

    >>> order_of(QuadraticIrrational(1, 61, 2), (2, 2, 7))
    Order(discriminant=61, unit=HalfUnit(u=39, v=5, norm=-1))
    """
    a, b, c = number.minimal_polynomial
    discriminant = b * b - 4 * a * c
    matrix = continuants(period)
    u, norm = matrix.a + matrix.b_prev, -1 if len(period) & 1 else 1
    v = _root((accelerated(u) ** 2 - 4 * norm) // discriminant)
    return Order(discriminant, HalfUnit(u, v, norm))


def _root(square: int) -> int:
    if not is_long(square):
        return isqrt(square)
    import gmpy2

    return int(gmpy2.isqrt(square))
