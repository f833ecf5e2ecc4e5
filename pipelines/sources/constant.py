"""The palindromes (m, …, m), up to a length and a largest m."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from catalog.limits import MAX_BOUND
from catalog.store.description import Bound
from catalog.store.spans import Span

from .of_members import MAX_LENGTH, MEMBERS, LengthSource

if TYPE_CHECKING:
    from catalog.kernels.members import Words

MAX_M = Bound("max_m", default=100, least=0, most=MAX_BOUND)


class Constant(LengthSource):
    """A position is m."""

    name = "constant"
    bounds = (MAX_LENGTH, MAX_M, MEMBERS)
    first_query = "query constant_sleepers --limit 10"

    def spans(self, bounds: Mapping[str, int]) -> Iterator[Span]:
        for n in range(1, bounds["max_n"] + 1):
            yield Span(self.name, n, None, 1, bounds["max_m"], bounds["members"])

    def palindromes(self, n: int, low: int, high: int) -> "Words":
        import numpy as np

        return np.repeat(np.arange(low, high + 1)[:, None], n, axis=1)

    def term_digits(self, span: Span) -> int:
        return len(str(span.high))
