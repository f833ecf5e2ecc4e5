"""Class groups recomputed from all their classes, by counting those that each prime power kills.

The build takes a class number and the theory of genera as given, and composes a few forms. Here
every cycle is listed, and ideals are multiplied as lattices. Cycle i holds the signed classes 2i
and 2i + 1, of its least form and of that form with its outer signs changed. Those are two narrow
classes if the cycle is even, and else one.
"""

from typing import Any

import numpy as np

from catalog.compiler import compiled

from .cycles import LENGTH, A, B, D, Integers, cycles_of, next_form, screened

_COLUMNS = ("class_group", "narrow_class_group")
# A class number has 32 bits.
_MOST_FACTORS = 32


def wrong_group_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    """Each discriminant at fault, with the column."""
    is_allowed, wrong = screened(columns["discriminant"])
    d = np.asarray(columns["discriminant"])[is_allowed]
    if not len(d):
        return wrong
    for name, padded in zip(_COLUMNS, _invariant_factors(*cycles_of(d)), strict=True):
        ranks = (padded > 1).sum(axis=1).tolist()
        rows = zip(d.tolist(), columns[name][is_allowed], padded, ranks, strict=True)
        wrong += [
            (each, f"{name} is wrong")
            for each, stored, factors, rank in rows
            if stored.tolist() != factors[:rank].tolist()
        ]
    return wrong


@compiled()
def _invariant_factors(cycles: Integers, starts: Integers, ends: Integers) -> Integers:
    """For the wide groups and the narrow ones, a row for each discriminant, filled up with 1s."""
    factors = np.ones((2, len(starts), _MOST_FACTORS), np.int64)
    for row in range(len(starts)):
        own = cycles[starts[row] : ends[row]]
        is_even = own[0, LENGTH] % 2 == 0
        p, rest = 2, len(own) * (1 + is_even)
        while rest > 1:
            if rest % (p * p) == 0:
                powers = _powers(own, p)
                _count_torsion(powers, p, 2, factors[0, row])
                _count_torsion(powers, p, 1 if is_even else 2, factors[1, row])
            elif rest % p == 0:
                factors[0, row, 0] *= p if len(own) % p == 0 else 1
                factors[1, row, 0] *= p
            while rest % p == 0:
                rest //= p
            p += 1
    return factors


@compiled()
def _count_torsion(powers: Integers, p: int, trivial: int, factors: Integers) -> None:
    """Multiply in the p-part of the group in which the first `trivial` signed classes are 1.

    If p^k kills p^r times as many classes as p^(k−1) does, then p^k divides just r factors.
    """
    raised, before = np.arange(len(powers)), trivial
    while True:
        killed = 0
        for place in range(len(raised)):
            raised[place] = powers[raised[place]]
            killed += raised[place] < trivial
        if killed <= before:
            return
        place = 0
        while before < killed:
            factors[place] *= p
            before, place = before * p, place + 1


@compiled()
def _powers(cycles: Integers, p: int) -> Integers:
    """The p-th power of each signed class."""
    powers = np.zeros(2 * len(cycles), np.int64)
    for base in range(len(cycles)):
        signed = 2 * base
        for _ in range(p - 1):
            a, b = _product(cycles[signed // 2], cycles[base])
            signed = _signed_class(cycles, a, b) ^ (signed % 2)
        powers[2 * base], powers[2 * base + 1] = signed, signed ^ (p % 2)
    return powers


@compiled()
def _product(first: Integers, second: Integers) -> tuple[int, int]:
    """The a and b of the product of two ideals [a, (b + √D)/2], without its rational factor.

    Euclid's algorithm on the y of its generators (x + y√D)/2 leaves one in which y is not 0.
    """
    a1, b1, a2, b2 = first[A], first[B], second[A], second[B]
    modulus = 2 * a1 * a2
    x, y = a1 * b2, a1
    for other_x, other_y in ((a2 * b1, a2), ((b1 * b2 + first[D]) // 2, (b1 + b2) // 2)):
        while other_y:
            x, y, other_x, other_y = other_x, other_y, x - y // other_y * other_x, y % other_y
            other_x %= modulus
    a = a1 * a2 // (y * y)
    # A least form has a ≤ √D/2. So with |b| ≤ a, the square of b has 63 bits at the limit.
    return a, (x // y + a) % (2 * a) - a


@compiled()
def _signed_class(cycles: Integers, a: int, b: int) -> int:
    """Expand (b + √D)/2a as far as the least form of a cycle. Each step changes the sign."""
    d = cycles[0, D]
    root = int(np.sqrt(d))
    c, steps = (d - b * b) // (4 * a), 0
    while True:
        if 0 < a <= cycles[-1, A]:
            for place in range(np.searchsorted(cycles[:, A], a), len(cycles)):
                if cycles[place, A] > a:
                    break
                if cycles[place, B] == b:
                    return 2 * place + steps % 2
        # Below a negative denominator, the floor of the quotient needs the ceiling of √D.
        a, b, c = next_form(a, b, c, root + (a < 0))
        steps += 1
