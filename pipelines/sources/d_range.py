"""The members of every d up to a bound, and of each d that a user adds."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from math import isqrt

from catalog.maths.families import member_of_discriminant, member_of_radicand
from catalog.maths.square_roots import is_square
from catalog.store.schema import RANGE
from catalog.store.spans import Gap, Span

from ..members.chosen import Chosen, Named
from .of_members import MemberSource, size_of_members
from .source import Size

# A huge d is one that a user chose, and its period is far shorter than √d.
_LONGEST_TYPICAL_PERIOD = 10_000
# A member's rows hold d, or a number about as long, in some twenty columns.
_BYTES_A_BIT_OF_D = 3


class Range(MemberSource):
    """A position is d. It names the member of √d, and if d ≡ 1 (mod 4) that of (1 + √d)/2."""

    name = RANGE.source
    bounds = (RANGE.bound,)

    def spans(self, bounds: Mapping[str, int]) -> Iterable[Span]:
        return [self.span(1, bounds["max_d"])]

    def span(self, low: int, high: int) -> Span:
        return Span(self.name, None, None, low, high)

    def named(self, gap: Gap) -> Iterator[Named]:
        # No limit on the period here: the plan bounds d, and `add d` has checked its own.
        for d in range(gap.span.low, gap.span.high + 1):
            if not is_square(d):
                members = [member_of_radicand(d, sys.maxsize)]
                if d % 4 == 1:
                    members.append(member_of_discriminant(d, sys.maxsize))
                yield from (Named(each.family, range(each.k, each.k + 1)) for each in members)

    def chosen(self, batch: list[Gap]) -> Chosen | None:
        import numpy as np

        from catalog.kernels.walks import palindromes_of

        every_d = (d for span, _ in batch for d in range(span.low, span.high + 1))
        values = [d for d in every_d if not is_square(d)]
        if not values or max(values) >= 2**62:
            return None
        wholes = np.array(list(map(isqrt, values)))
        found = Chosen(*palindromes_of(np.array(values), wholes, _LONGEST_TYPICAL_PERIOD))
        return found if len(found.wanted) else None

    def size(self, gap: Gap) -> Size:
        # Four d have five members, and nearly every one is in a family of its own.
        members = 5 * gap.span.size // 4
        typical_period = min(isqrt(gap.span.high) // 4, _LONGEST_TYPICAL_PERIOD)
        return size_of_members(members, members, typical_period)


def bytes_of_radicand(d: int, period_length: int) -> int:
    """About what the members of this d take on disk."""
    members = 2 if d % 4 == 1 else 1
    own_digits = _BYTES_A_BIT_OF_D * d.bit_length() * members
    return size_of_members(members, members, period_length - 1).bytes + own_digits
