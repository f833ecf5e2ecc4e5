"""The 2-ranks of the class groups of an interval's orders, by Gauss's theory of genera.

Let r odd primes divide D. There are μ assigned characters: μ = r if D ≡ 1 (mod 4), and for D = 4n
it is r if n ≡ 1 (mod 4), r + 2 if 8 divides n, and else r + 1. The narrow group has 2-rank μ − 1.
The wide group is its quotient by the class of the form that represents −1. So it has the same rank
if every character is 1 at −1, and else one less.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled
from .periods import Integers
from .sieve import sieving_primes


class TwoRanks(NamedTuple):
    wide: NDArray[np.int8]
    narrow: NDArray[np.int8]


def two_ranks(discriminants: Integers) -> TwoRanks:
    """The discriminants must increase. All the numbers between them are sieved."""
    found = TwoRanks(*np.zeros((2, len(discriminants)), np.int8))
    if len(discriminants):
        odd_primes = np.array(sieving_primes(int(discriminants[-1]))[1:], np.int64)
        _sieve(discriminants, odd_primes, *found)
    return found


@compiled()
def _sieve(
    discriminants: Integers, odd_primes: Integers, wide: NDArray[np.int8], narrow: NDArray[np.int8]
) -> None:
    low, high = discriminants[0], discriminants[-1]
    size = high - low + 1
    # For each number: the part of it that these primes make up, how many of them divide it, and
    # whether one of those is 3 modulo 4.
    sieved, counts = np.ones(size, np.int64), np.zeros(size, np.int8)
    has_three = np.zeros(size, np.bool_)
    for p in odd_primes:
        for place in range(-low % p, size, p):
            counts[place] += 1
            has_three[place] |= p % 4 == 3
        power = p
        while power <= high:
            for place in range(-low % power, size, power):
                sieved[place] *= p
            power *= p
    for row, d in enumerate(discriminants):
        odd_part = d
        while odd_part % 2 == 0:
            odd_part //= 2
        # At most one prime is too large for the sieve.
        r = counts[d - low] + (sieved[d - low] != odd_part)
        characters = r if d % 4 == 1 or d % 16 == 4 else r + 2 if d % 32 == 0 else r + 1
        has_odd_character = has_three[d - low] or odd_part % 4 == 3 or d % 16 == 0
        narrow[row] = characters - 1
        wide[row] = characters - 1 - has_odd_character
