"""The wide and the narrow class group of orders whose class numbers are proved.

The two groups have the same odd part, which is cyclic at each p whose square does not divide h. A
2-part of known rank is given by its subgroup of squares: double each factor of that, and fill up
with 2s. The squares are cyclic if the rank is 1, or if there are at most two. That settles most
orders, and `sylow` finds what is left by composing forms.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiler import compiled, inner
from ..errors import CatalogError
from .class_numbers import Orders
from .composition import list_principal
from .genera import two_ranks
from .periods import Integers
from .sylow import BASIS_COLUMNS, ORDER, Classes, find_basis

Smalls = NDArray[np.int32]

# A class number has 32 bits, so no group has more factors.
_MOST_FACTORS = 32


class Groups(NamedTuple):
    """Group i has the invariant factors from `offsets[i]` to `offsets[i + 1]`, largest first."""

    offsets: Smalls
    factors: Smalls

    def as_tuples(self) -> list[tuple[int, ...]]:
        factors = tuple(self.factors.tolist())
        return [factors[start:end] for start, end in pairwise(self.offsets.tolist())]


def class_groups_of(orders: Orders) -> tuple[Groups, Groups]:
    """The wide groups and the narrow ones, of the orders of an interval."""
    rows = len(orders.discriminant)
    # Each factor is at least 2, so a group has fewer factors than its order has bits.
    room = int(np.frexp(orders.narrow_class_number)[1].sum()) + 1
    wide, narrow = (Groups(np.zeros(rows + 1, np.int32), np.ones(room, np.int32)) for _ in range(2))
    done = _fill(
        orders.discriminant,
        orders.class_number,
        orders.narrow_class_number,
        *two_ranks(orders.discriminant),
        np.zeros(orders.alpha_period_length.max(initial=0), np.int64),
        np.zeros((_MOST_FACTORS, BASIS_COLUMNS), np.int64),
        wide,
        narrow,
    )
    if done < rows:
        raise CatalogError(
            f"The forms of discriminant {orders.discriminant[done]} do not make a group of order "
            f"{orders.class_number[done]}, its class number. Its batch was not stored."
        )
    return _trimmed(wide), _trimmed(narrow)


def _trimmed(groups: Groups) -> Groups:
    return Groups(groups.offsets, groups.factors[: groups.offsets[-1]].copy())


@compiled()
def _fill(
    discriminants: Integers,
    class_numbers: Smalls,
    narrow_class_numbers: Smalls,
    wide_ranks: NDArray[np.int8],
    narrow_ranks: NDArray[np.int8],
    keys: Integers,
    basis: Integers,
    wide: Groups,
    narrow: Groups,
) -> int:
    """Multiply each p-part into factors that start as 1. Returns how many rows succeeded.

    `keys` and `basis` are room to work in.
    """
    for row, d in enumerate(discriminants):
        sizes = class_numbers[row], narrow_class_numbers[row]
        ranks = wide_ranks[row], narrow_ranks[row]
        factors = wide.factors[wide.offsets[row] :], narrow.factors[narrow.offsets[row] :]
        if not (
            _write_two_parts(d, sizes, ranks, factors, keys, basis)
            and _multiply_odd_parts(d, sizes[0], factors, keys, basis)
        ):
            return row
        _close(wide, row)
        _close(narrow, row)
    return len(discriminants)


@inner
def _write_two_parts(
    d: int,
    sizes: tuple[int, int],
    ranks: tuple[int, int],
    factors: tuple[Smalls, Smalls],
    keys: Integers,
    basis: Integers,
) -> bool:
    """Each pair has the wide group first, and then the narrow one. False is a failure."""
    squares = _two_part(sizes[0]) >> ranks[0], _two_part(sizes[1]) >> ranks[1]
    rank = 0
    for side in range(2):
        if squares[side] <= 2 or ranks[side] == 1:
            rank, basis[0, ORDER] = 1, squares[side]
        # The narrow squares map onto the wide ones, so if they are as many they are the same.
        elif side == 0 or squares[1] != squares[0]:
            cofactor = 2 * sizes[side] // _two_part(sizes[side])
            rank = find_basis(_classes(d, keys, side == 1), 2, squares[side], cofactor, basis)
            if not rank:
                return False
        factors[side][: ranks[side]] = 2
        _multiply_in(factors[side], basis, rank)
    return True


@inner
def _multiply_odd_parts(
    d: int, h: int, factors: tuple[Smalls, Smalls], keys: Integers, basis: Integers
) -> bool:
    """Both groups get the same. False is a failure."""
    p, rest = 3, h // _two_part(h)
    while p * p <= rest:
        size = 1
        while rest % (size * p) == 0:
            size *= p
        if size > p:
            rank = find_basis(_classes(d, keys, False), p, size, h // size, basis)
            if not rank:
                return False
            _multiply_in(factors[0], basis, rank)
            _multiply_in(factors[1], basis, rank)
            rest //= size
        p += 2
    # What is left is squarefree, and so cyclic.
    factors[0][0] *= rest
    factors[1][0] *= rest
    return True


@inner
def _two_part(n: int) -> int:
    return n & -n


@inner
def _classes(d: int, keys: Integers, is_narrow: bool) -> Classes:
    root = int(np.sqrt(d))
    return Classes(d, root, keys[: list_principal(d, root, keys)], is_narrow)


@inner
def _multiply_in(factors: Smalls, basis: Integers, rank: int) -> None:
    """Multiply the largest order of the basis into the first factor, and so on down."""
    for row in range(rank):
        place = 0
        for other in range(rank):
            place += (basis[other, ORDER], other) > (basis[row, ORDER], row)
        factors[place] *= basis[row, ORDER]


@inner
def _close(groups: Groups, row: int) -> None:
    """End a group at its first factor that is still 1."""
    end = groups.offsets[row]
    while groups.factors[end] > 1:
        end += 1
    groups.offsets[row + 1] = end
