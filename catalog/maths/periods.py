"""What all periodic expansions share: the step, a word's least period, and a search's limit."""

from collections.abc import Iterator
from math import isqrt

from ..errors import PeriodTooLongError

_BITS_PER_STEP = 512


def walk(p: int, d: int, q: int) -> Iterator[tuple[int, int, int]]:
    """P, Q and the integer part of each complete quotient (P + √d)/Q, from (p + √d)/q on.

    q must divide d − p², and may be negative.

    >>> list(zip(range(3), walk(0, 19, 1)))
    [(0, (0, 1, 4)), (1, (4, 3, 2)), (2, (2, 5, 1))]
    """
    root, q_prev = isqrt(d), (d - p * p) // q
    while True:
        term = (p + root + (q < 0)) // q
        yield p, q, term
        following = term * q - p
        p, q, q_prev = following, q_prev + term * (p - following), q


def least_period(word: tuple[int, ...]) -> tuple[int, ...]:
    """The shortest word whose repetition gives `word`.

    >>> least_period((1, 1, 3, 1, 1, 3))
    (1, 1, 3)
    """
    size = len(word)
    for length in range(1, size // 2 + 1):
        if size % length == 0 and word[length:] == word[:-length]:
            return word[:length]
    return word


def period_limit(radicand: int, max_period: int) -> int:
    """The longest period to look for. A step costs more on a long radicand, so it gets fewer."""
    return max(1, max_period // (1 + radicand.bit_length() // _BITS_PER_STEP))


def period_too_long(number: str, limit: int, max_period: int) -> PeriodTooLongError:
    """The refusal for `number`, once a search has passed `period_limit`."""
    terms = "1 term" if limit == 1 else f"{limit:,} terms"
    scaled = f" ({max_period:,}, scaled down for so long a radicand)" if limit < max_period else ""
    return PeriodTooLongError(
        f"The period of {number} is longer than the limit of {terms}{scaled}.",
        advice="Raise {max_period} to look further.",
    )
