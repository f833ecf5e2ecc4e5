"""What lies on either side of a d: among the integers, and in its family."""

from collections.abc import Iterable
from itertools import count, islice
from math import isqrt

from ..maths.families import Member


def nearby_radicands(d: int, each_side: int) -> list[int]:
    """d among the nearest non-squares.

    >>> nearby_radicands(3, 2)
    [2, 3, 5, 6]
    """

    def nearest(numbers: Iterable[int]) -> list[int]:
        return list(islice((each for each in numbers if isqrt(each) ** 2 != each), each_side))

    return [*reversed(nearest(range(d - 1, 1, -1))), d, *nearest(count(d + 1))]


def nearby_members(member: Member, each_side: int, as_radicands: bool) -> list[int]:
    """The d of the nearest primitive members, or the radicands of the nearest that have one.

    >>> from ..maths.families import member_of_radicand
    >>> nearby_members(member_of_radicand(41), 2, as_radicands=True)
    [41, 130, 269]
    """
    family, k = member.family, member.k

    def nearest(ks: Iterable[int], most: int) -> list[int]:
        primitive = (each for each in map(family.member, ks) if each.is_primitive)
        values = (each.radicand if as_radicands else each.d for each in primitive)
        return list(islice(filter(None, values), most))

    before = nearest(range(k - 1, family.k_min - 1, -1), each_side)
    return [*reversed(before), *nearest(count(k), each_side + 1)]
