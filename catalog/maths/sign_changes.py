"""Where a polynomial changes its sign, along the integers from 0 up.

Root isolation would do more than we need: it tells apart roots that lie between the same two
integers. On (n^10 − 10^900)² + 2, whose roots come in very close pairs, that takes FLINT and SymPy
over 10 s. So this works up from the highest derivative, by Rolle's theorem, in integers alone.

A polynomial here is FLINT's `fmpz_poly`.
"""

from bisect import bisect_left
from itertools import pairwise
from typing import Any


def sign_changes(f: Any) -> set[int]:
    """Both j and j + 1, for each j ≥ 0 at which the two have different signs. 0 is a sign.

    >>> from flint import fmpz_poly
    >>> sorted(sign_changes(fmpz_poly([-50, 0, 1])))
    [7, 8]
    """
    derivatives = [f]
    # Without a change of sign in its coefficients, a polynomial has no positive root.
    while len({c > 0 for c in derivatives[-1].coeffs() if c}) > 1:
        derivatives.append(derivatives[-1].derivative())
    # Between two marks that are not neighbours, no derivative taken so far has a root.
    marks = {0, 1, 1 << _root_bits(f)}
    for g, slope in reversed(list(pairwise(derivatives))):
        for (low, left), (high, right) in pairwise(_signs(g, marks)):
            if left * right < 0 and high - low > 1:
                near = _beside_root(g, slope, low, high)
                marks |= {max(low, near - 1), near, min(high, near + 1)}
    # A root that is itself a mark needs its neighbours too.
    marks |= {j + step for j, sign in _signs(f, marks) if not sign for step in (-1, 1)} - {-1}
    steps = pairwise(_signs(f, marks))
    return {j for (low, left), (high, right) in steps if left != right for j in (low, high)}


def _signs(f: Any, places: set[int]) -> list[tuple[int, int]]:
    return [(j, _sign(f(j))) for j in sorted(places)]


def _sign(value: Any) -> int:
    return int(value > 0) - int(value < 0)


def _root_bits(f: Any) -> int:
    """Every root is below 2 to this power, by Fujiwara's bound."""
    sizes = [int(c.bit_length()) for c in reversed(f.coeffs())]
    return 3 + max([0, *((size - sizes[0]) // i for i, size in enumerate(sizes) if i)])


def _beside_root(f: Any, slope: Any, low: int, high: int) -> int:
    """An integer less than 1 from the only root between these, where f′ and f″ keep their signs."""
    flat, steep = sorted((low, high), key=lambda j: abs(slope(j)))
    way, sign = _sign(steep - flat), _sign(f(steep))
    # Newton's method crawls towards a cluster of roots, so first find the distance's bit length.
    lengths = range((high - low - 1).bit_length())
    bits = bisect_left(lengths, True, key=lambda bits: sign * f(flat + (way << bits)) >= 0)
    j = flat + way * min(1 << bits, high - low)
    # From the steep side a step never passes the root. One rounded up passes it by less than 1.
    while (height := sign * f(j)) > 0:
        j += way * int(-height // abs(slope(j)))
    return j
