"""The least periods of α and of √d, from a palindrome and an s that are machine words.

It follows `maths/doubling.py`, which is its oracle, and has the rules from there.
"""

import numpy as np
from numpy.typing import NDArray

from ..compiler import inner
from ..maths.doubling import HALVE, RULES

_RULES = np.array(RULES, np.int64)


@inner
def double(terms: NDArray[np.int64], s: int, written: NDArray[np.int64]) -> int:
    """Write a0 and the least period of √d, and return the period's length."""
    written[0], count, state, after_zero, length = s, 1, HALVE, False, 1
    while True:
        for place in range(len(terms) + 1):
            e = terms[place] if place < len(terms) else s
            rule = _RULES[state, e & 1]
            term, state = (rule[1] * e + rule[2]) >> 1, rule[3]
            if rule[0]:
                count -= after_zero
                written[count], written[count + 1] = written[count] * after_zero + 1, 1
                count += 2
            elif after_zero:
                count -= 1
                term += written[count]
            written[count] = term
            after_zero = term == 0
            count += not after_zero
        # A zero may still add to the last term, but to none before it.
        while length < count - 1:
            if written[length] == 2 * written[0]:
                return length
            length += 1


@inner
def least_period_length(terms: NDArray[np.int64], s: int) -> int:
    """The length of the least period of (terms, s)."""
    size = len(terms) + 1
    for length in range(1, size // 2 + 1):
        if terms[length - 1] == s and size % length == 0:
            place = length
            while place < size - 1 and terms[place] == terms[place - length]:
                place += 1
            if place == size - 1:
                return length
    return size
