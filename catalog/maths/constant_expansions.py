"""β(n, m, k) = √d in closed form: Theorems 10 and 11, and the cases that Remark 12 leaves open."""

from .big import exact
from .constant import constant_member
from .square_roots import SquareRoot

Word = tuple[int, ...]


def constant_expansion(n: int, m: int, k: int) -> SquareRoot:
    """The least period of β(n, m, k), for every k that Theorem 9 allows.

    >>> constant_expansion(6, 1, -1)
    SquareRoot(a0=28, period=(4, 3, 13, 1, 4, 4, 1, 13, 3, 4, 56))
    """
    n, m, k = exact(n, m, k)
    s = constant_member(n, m, k).s
    if m == 1:
        return SquareRoot(s + 1, (*_palindrome_for_ones(n, s), 2 * s + 2))
    if m % 2:
        palindrome = _palindrome_for_odd_m(n, m, s)
    else:
        palindrome = _theorem_11(n, m) if n % 2 else _theorem_10(n, m, s)
    return SquareRoot(s, (*palindrome, 2 * s))


def _mirrored(side: Word, *middle: int) -> Word:
    return (*side, *middle, *reversed(side))


def _theorem_10(n: int, m: int, s: int) -> Word:
    """Even m and even n, where s has the parity of k."""
    v = (m // 2, 2 * m) * (n // 2)
    if s % 2 == 0:
        return _mirrored(v, s // 2)
    if m == 2:
        return _mirrored((*v, (s - 1) // 2, 1), *(2,) * n)
    u = (1, 1, (m - 2) // 2) * n
    return _mirrored((*v, (s - 1) // 2), *u, 1, 1)


def _theorem_11(n: int, m: int) -> Word:
    """Even m and odd n."""
    return (m // 2, 2 * m) * (n // 2) + (m // 2,)


def _palindrome_for_odd_m(n: int, m: int, s: int) -> Word:
    """Odd m ≥ 3. Three odd terms take the doubler once round its states, and write `cycle`."""
    j, residue = divmod(n, 3)
    h = (m - 1) // 2
    cycle = (h, 1, 1, h, 2 * m)
    if residue == 2:
        return (*cycle * j, h, 1, 1, h)
    side = cycle * j if residue == 0 else (*cycle * j, h, 1, 1)
    if s % 2 == 0:
        return _mirrored(side, s // 2 - residue)
    middle = (*(1, 1, h, 2 * m, h) * j, 1, 1) if residue == 0 else (2 * m, *cycle * j)
    return _mirrored((*side, (s - 1) // 2), *middle)


def _palindrome_for_ones(n: int, s: int) -> Word:
    """m = 1: the forms for odd m with h = 0, where each 1, 0, 2, 0, 1 collapses to 4."""
    j, residue = divmod(n, 3)
    if residue == 2:
        return (4,) * j
    if (n, s) == (1, 2):
        # d = 12, the only member whose term (s − 2)/2 vanishes too.
        return (2,)
    side = (*(4,) * (j - 1), 3) if residue == 0 else (*(4,) * j, 1)
    if s % 2 == 0:
        return _mirrored(side, s // 2 - residue)
    if residue == 0:
        return _mirrored((*side, (s - 1) // 2), 1, *(4,) * j, 1)
    middle = (3, *(4,) * (j - 1), 3) if j else (2,)
    return _mirrored((*side, (s - 1) // 2), *middle)
