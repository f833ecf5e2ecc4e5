"""The sources. Each only names members, as a family and its values of k."""

import sys
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from catalog.maths.families import Family, family, member_of_discriminant, member_of_radicand
from catalog.maths.square_roots import is_square
from catalog.notation.palindromes import parse_palindrome
from catalog.store.spans import Gap, Span

from .build.request import ADDED, Source


class Named(NamedTuple):
    family: Family
    ks: range


def named_members(gap: Gap) -> Iterator[Named]:
    """The members that would close a gap in any source but the census."""
    return _SOURCES[gap.span.source](gap)


def half_words(length: int, low: int, high: int) -> Iterator[list[int]]:
    """Words low to high, counting from 1, in a permanent order that `coverage` relies on.

    Words are ordered by their largest term, so raising --max-term only extends the list; then by
    where that term first occurs; then as numbers whose last term is the most significant.

    >>> list(half_words(2, 1, 5))
    [[1, 1], [2, 1], [2, 2], [1, 2], [3, 1]]
    """
    if not length:
        yield []
        return
    first_largest = max(1, int((low - 1) ** (1 / length)) - 1)
    start = (first_largest - 1) ** length + 1
    for largest in count(first_largest):
        for place in range(length):
            if start > high:
                return
            radices = [largest - 1] * place + [1] + [largest] * (length - 1 - place)
            size = (largest - 1) ** place * largest ** (length - 1 - place)
            for rank in range(max(low - start, 0), min(high + 1 - start, size)):
                word = []
                for radix in radices:
                    word.append(rank % radix + 1)
                    rank //= radix
                word[place] = largest
                yield word
            start += size


def _first_members(own: Family, gap: Gap) -> Named:
    return Named(own, range(own.k_min + gap.done, own.k_min + gap.span.depth))


def _length(span: Span) -> int:
    return span.n or 0


def _palindromes(gap: Gap) -> Iterator[Named]:
    n = _length(gap.span)
    for half in half_words((n + 1) // 2, gap.span.low, gap.span.high):
        yield _first_members(family(half + half[: n // 2][::-1]), gap)


def _constant(gap: Gap) -> Iterator[Named]:
    for m in range(gap.span.low, gap.span.high + 1):
        yield _first_members(family([m] * _length(gap.span)), gap)


def _range(gap: Gap) -> Iterator[Named]:
    # No limit on the period here: the plan bounds r, and `add d` has checked its own.
    for r in range(gap.span.low, gap.span.high + 1):
        if not is_square(r):
            members = [member_of_radicand(r, sys.maxsize)]
            if r % 4 == 1:
                members.append(member_of_discriminant(r, sys.maxsize))
            yield from (Named(each.family, range(each.k, each.k + 1)) for each in members)


def _added(gap: Gap) -> Iterator[Named]:
    own = family(parse_palindrome(gap.span.family or ""))
    yield Named(own, range(gap.span.low, gap.span.high + 1))


_SOURCES: dict[str, Callable[[Gap], Iterator[Named]]] = {
    Source.PALINDROMES: _palindromes,
    Source.CONSTANT: _constant,
    Source.RANGE: _range,
    ADDED: _added,
}
