"""Orders recomputed in integers: a class number is a count of cycles of reduced forms.

A form (a, b, −c) with a, b, c > 0 has D = b² + 4ac, and is reduced if |a − c| < b. It stands for
the complete quotient (b + √D)/2a, and the next form of its cycle for the next complete quotient.
"""

from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.compiler import compiled
from catalog.limits import MAX_ORDERS

Integers = NDArray[np.int64]

# Listing forms costs nearly as much for one D as for its neighbours too.
_NEIGHBOURLY_GAP = 100
# The columns of a table of cycles: the discriminant, the least (a, b), and the number of forms.
D, A, B, LENGTH = range(4)


def wrong_order_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    """Each discriminant at fault, with the column."""
    is_allowed, wrong = screened(columns["discriminant"])
    d = np.asarray(columns["discriminant"])[is_allowed]
    if not len(d):
        return wrong
    cycles, starts, ends = cycles_of(d)
    # Signs alternate along a cycle, so an even one is two cycles of signed forms.
    signed_before = np.concatenate([[0], np.cumsum(2 - cycles[:, LENGTH] % 2)])
    conductors = _conductors(d)
    lengths, regulators, is_minimal = _principal_cycles(d)
    expected = {
        "field_discriminant": d // conductors**2,
        "conductor": conductors,
        "class_number": ends - starts,
        "narrow_class_number": signed_before[ends] - signed_before[starts],
        "unit_norm": (-1) ** lengths,
        "regulator": regulators,
        "alpha_period_length": lengths,
        "is_minimal_type": is_minimal,
    }
    for name, values in expected.items():
        stored = columns[name][is_allowed]
        agrees = np.isclose(stored, values, 1e-9, 0) if name == "regulator" else stored == values
        wrong += [(each, f"{name} is wrong") for each in d[~agrees].tolist()]
    return wrong


def screened(keys: Any) -> tuple[NDArray[np.bool_], list[tuple[int, str]]]:
    """Whether each key is a discriminant that a build could store, and the faults of the others."""
    given = np.asarray(keys)
    is_allowed = (given > 0) & (given <= MAX_ORDERS) & (given % 4 < 2)
    is_allowed &= np.sqrt(np.abs(given)) % 1 > 0
    return is_allowed, [(each, "it is no discriminant") for each in given[~is_allowed].tolist()]


def cycles_of(discriminants: Integers) -> tuple[Integers, Integers, Integers]:
    """A table of cycles, and the rows at which those of each discriminant start and end.

    They are in the order of their least (a, b), so the principal cycle is the first.
    """
    distinct = np.unique(discriminants)
    runs = np.split(distinct, np.flatnonzero(np.diff(distinct) > _NEIGHBOURLY_GAP) + 1)
    cycles = np.vstack([_list_cycles(run[0], run[-1]) for run in runs])
    cycles = cycles[np.argsort(cycles[:, D], kind="stable")]
    starts = np.searchsorted(cycles[:, D], discriminants)
    return cycles, starts, np.searchsorted(cycles[:, D], discriminants, side="right")


@compiled()
def next_form(a: int, b: int, c: int, root: int) -> tuple[int, int, int]:
    term = (b + root) // (2 * a)
    return c + term * (b - term * a), 2 * a * term - b, a


@compiled()
def _list_cycles(low: int, high: int) -> Integers:
    """The cycles of primitive forms of the discriminants low … high."""
    cycles = []
    # The form before (a, b, −c) starts with c, so the least of a cycle has a ≤ c.
    for a in range(1, int(np.sqrt(high)) // 2 + 1):
        for b in range(max(1, int(np.sqrt(low)) - 2 * a), int(np.sqrt(high - 4 * a * a)) + 1):
            c = min(a + b - 1, (high - b * b) // (4 * a))
            while c >= a and b * b + 4 * a * c >= low:
                length = _length_if_least(a, b, c)
                if length and gcd(a, gcd(b, c)) == 1:
                    cycles.append((b * b + 4 * a * c, a, b, length))
                c -= 1
    return np.array(cycles)


@compiled()
def _length_if_least(a: int, b: int, c: int) -> int:
    d = b * b + 4 * a * c
    root = int(np.sqrt(d))
    if root * root == d:
        return 0
    form, length = next_form(a, b, c, root), 1
    while (form[0], form[1]) > (a, b):
        form, length = next_form(*form, root), length + 1
    return length if form == (a, b, c) else 0


@compiled()
def _principal_cycles(values: Integers) -> tuple[NDArray[Any], ...]:
    """The length, the regulator, and whether s ≤ A_n."""
    lengths, regulators = np.zeros(len(values), np.int64), np.zeros(len(values))
    is_minimal = np.zeros(len(values), np.bool_)
    for at, d in enumerate(values):
        root = int(np.sqrt(d))
        s = root - (root - d) % 2
        a, b, c = 1, s, (d - s * s) // 4
        continuant, before = 1, 0
        while not lengths[at] or a != 1:
            regulators[at] += np.log((b + np.sqrt(d)) / (2 * a))
            if lengths[at] and continuant < s:
                continuant, before = (b + root) // (2 * a) * continuant + before, continuant
            a, b, c = next_form(a, b, c, root)
            lengths[at] += 1
        is_minimal[at] = s <= continuant
    return lengths, regulators, is_minimal


@compiled()
def _conductors(values: Integers) -> Integers:
    """The largest f for which D/f² is a discriminant."""
    conductors = np.ones(len(values), np.int64)
    for at, d in enumerate(values):
        for f in range(2, int(np.sqrt(d)) + 1):
            if d % (f * f) == 0 and d // (f * f) % 4 < 2:
                conductors[at] = f
    return conductors
