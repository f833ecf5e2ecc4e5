"""Zobrist hashing of strings of bytes, to 128 bits.

A string is cut into words of up to four bytes. Each word, together with its place, picks a random
number, and the hash is the sum of those. Two different strings differ in a word that only one of
them has, so their sums agree with a chance of 2^-64. There are two sums, each with its own seed.

The random numbers are not stored: the nth is the nth output of Steele, Lea and Flood's SplitMix64.
"""

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled, inner

Words = NDArray[np.uint64]

_WORD_BYTES = 4
# A word is written after a 1, which tells its length. Its place stands above both.
_NEXT_PLACE = np.uint64(2 << 8 * _WORD_BYTES)
_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_FACTOR, _SECOND_FACTOR = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


@inner
def _random_number(seed: np.uint64, n: np.uint64) -> np.uint64:
    mixed = seed + n * _STEP
    mixed = (mixed ^ mixed >> np.uint64(30)) * _FIRST_FACTOR
    mixed = (mixed ^ mixed >> np.uint64(27)) * _SECOND_FACTOR
    return mixed ^ mixed >> np.uint64(31)


@compiled()
def add_hashes(
    data: NDArray[np.uint8], offsets: NDArray[np.int64], seeds: Words, high: Words, low: Words
) -> None:
    """Add the two sums of data[offsets[i] : offsets[i + 1]] to high[i] and low[i]."""
    high_seed, low_seed = seeds[0], seeds[1]
    for row in range(len(high)):
        high_sum, low_sum, place, end = high[row], low[row], np.uint64(0), offsets[row + 1]
        for start in range(offsets[row], end, _WORD_BYTES):
            word = np.uint64(1)
            for at in range(start, start + _WORD_BYTES):
                if at < end:
                    word = word << np.uint64(8) | data[np.uint64(at)]
            high_sum += _random_number(high_seed, place | word)
            low_sum += _random_number(low_seed, place | word)
            place += _NEXT_PLACE
        high[row], low[row] = high_sum, low_sum
