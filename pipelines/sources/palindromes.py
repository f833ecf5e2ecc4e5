"""Every palindrome up to a length and a largest term."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from catalog.limits import MAX_BOUND
from catalog.store.description import Bound
from catalog.store.spans import Span

from .of_members import MAX_LENGTH, MEMBERS, LengthSource

if TYPE_CHECKING:
    from catalog.kernels.members import Words

MAX_TERM = Bound("max_term", default=3, least=1, most=MAX_BOUND)


class Palindromes(LengthSource):
    """A position counts the first halves of palindromes, as `half_words` lists them."""

    name = "palindromes"
    bounds = (MAX_LENGTH, MAX_TERM, MEMBERS)
    first_query = "query least_d_by_palindrome --limit 10"

    def spans(self, bounds: Mapping[str, int]) -> Iterator[Span]:
        for n in range(bounds["max_n"] + 1):
            palindromes = bounds["max_term"] ** ((n + 1) // 2)
            yield Span(self.name, n, None, 1, palindromes, bounds["members"])

    def palindromes(self, n: int, low: int, high: int) -> "Words":
        halves = half_words((n + 1) // 2, low, high)
        return halves[:, [min(place, n - 1 - place) for place in range(n)]]


def half_words(length: int, low: int, high: int) -> "Words":
    """Words low to high, counting from 1, in a permanent order that `coverage` relies on.

    Words are ordered by their largest term, so raising --max-term only extends the list; then by
    where that term first occurs; then as numbers whose last term is the most significant.

    >>> half_words(2, 1, 5).tolist()
    [[1, 1], [2, 1], [2, 2], [1, 2], [3, 1]]
    """
    import numpy as np

    words = np.empty((high - low + 1, length), np.int64)
    if not length:
        return words
    largest = max(1, int((low - 1) ** (1 / length)) - 1)
    start = (largest - 1) ** length + 1
    if length == 1:
        words[:, 0], start = np.arange(low, high + 1), high + 1
    while start <= high:
        for place in range(length):
            size = (largest - 1) ** place * largest ** (length - 1 - place)
            first, beyond = max(start, low), min(start + size, high + 1)
            if first < beyond:
                ranks, block = (
                    np.arange(first - start, beyond - start),
                    words[first - low : beyond - low],
                )
                radices = [largest - 1] * place + [1] + [largest] * (length - 1 - place)
                for at, radix in enumerate(radices):
                    ranks, digits = np.divmod(ranks, radix)
                    block[:, at] = largest if at == place else digits + 1
            start += size
        largest += 1
    return words
