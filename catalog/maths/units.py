"""Units of quadratic orders, and both Pell equations (Lemmas 4 and 5, corrected)."""

from math import log, sqrt
from typing import NamedTuple

from .big import accelerated
from .values import from_fields

_LN_2 = log(2)
# From here on √(x² ± 1) and x are the same double.
_NEGLIGIBLE_NORM = 2**30


class Unit(NamedTuple):
    """x + y√d, where x² − d·y² = norm = ±1."""

    x: int
    y: int
    norm: int

    def positive(self) -> "Unit":
        """The least power of norm +1. For the least unit, it solves Pell's equation.

        >>> Unit(29718, 3805, -1).positive()
        Unit(x=1766319049, y=226153980, norm=1)
        """
        if self.norm == 1:
            return self
        x = accelerated(self.x)
        twice_x = 2 * x
        return _unit((int(twice_x * x + 1), int(twice_x * self.y), 1))

    @property
    def regulator(self) -> float:
        """ln(x + y√d), the one inexact value here. It needs no d, as y√d = √(x² − norm)."""
        x = self.x
        if x < _NEGLIGIBLE_NORM:
            return log(x + sqrt(x * x - self.norm))
        return log(x) + _LN_2


class HalfUnit(NamedTuple):
    """(u + v√d)/2, where u² − d·v² = 4·norm."""

    u: int
    v: int
    norm: int

    def least_whole_power(self) -> Unit:
        """The least power that lies in Z[√d]: the first, the square or the cube.

        >>> HalfUnit(39, 5, -1).least_whole_power()
        Unit(x=29718, y=3805, norm=-1)
        """
        u, v, norm = self
        if not v & 1:
            return _unit((u >> 1, v >> 1, norm))
        u = accelerated(u)
        square = u * u
        if not u & 1:
            return _unit((int(square >> 1) - norm, int((u >> 1) * v), 1))
        half = (square - norm) >> 1
        return _unit((int((half - norm) * u), int(half * v), norm))

    def over_radicand(self) -> Unit:
        """The same number in terms of √(d/4), for d divisible by 4."""
        return _unit((self.u >> 1, self.v, self.norm))


_unit = from_fields(Unit)
