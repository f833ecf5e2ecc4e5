"""Walking the periods of many small d, one after another, in one call."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled, inner
from ..maths import half_periods

Words = NDArray[np.int64]

# Below these a call ends within about a second, and a sum of two products fits a machine word.
MAX_DISCRIMINANT, MAX_MODULUS = 2**32, 2**31

_step_to_middle, _unit_from_half = (
    inner(half_periods.step_to_middle),
    inner(half_periods.unit_from_half),
)


@compiled()
def walk_many(discriminants: Words, moduli: Words) -> Words:
    """For each, the period length of its α, and u and v of its unit unless the modulus is 0."""
    found = np.zeros((len(discriminants), 3), np.int64)
    for at, d in enumerate(discriminants):
        whole, modulus = int(sqrt(d)), moduli[at]
        s = whole - ((whole - d) & 1)
        start = (0, s, 2, (d - s * s) // 2, 0.0, 1, 0, 0, 1)
        state = _step_to_middle(start, whole, 0.0, modulus, d, True)[1]
        steps, p, q_before, q, _, a, a_prev, b, b_prev = state
        found[at, 0] = 2 * steps + 1 + (q != q_before)
        if modulus:
            middle_term = 0 if q == q_before else (p + whole) // q
            found[at, 1], found[at, 2] = _unit_from_half(
                s, middle_term, a, a_prev, b, b_prev, modulus
            )
    return found


@compiled()
def palindromes_of(values: Words, wholes: Words, longest: int) -> tuple[Words, Words, Words]:
    """The members of these non-squares as `members.put_rows` takes them, given each ⌊√d⌋.

    They are the member of √d, and if d ≡ 1 (mod 4) that of (1 + √d)/2. There are no `chosen` if a
    palindrome has more than `longest` terms.
    """
    terms = np.empty(longest * 64, np.int64)
    starts, chosen = (
        np.zeros(2 * len(values) + 1, np.int64),
        np.ones((2 * len(values), 2), np.int64),
    )
    count, families = 0, 0
    for at in range(len(values)):
        d, whole = values[at], wholes[at]
        for first_q in range(1, 2 + (d % 4 == 1)):
            if count + longest > len(terms):
                terms = np.concatenate((terms, terms))
            first_p = whole - ((whole - d) & (first_q - 1))
            p, q_before, q = first_p, first_q, (d - first_p * first_p) // first_q
            while q != first_q:
                if count - starts[families] == longest:
                    return terms, starts, chosen[:0]
                term = terms[count] = (p + whole) // q
                p, p_before = term * q - p, p
                q_before, q = q, q_before + term * (p_before - p)
                count += 1
            chosen[families, 0] = -(2 * first_p // first_q)
            families += 1
            starts[families] = count
    return terms[:count], starts[: families + 1], chosen[:families]
