"""What all periodic expansions share: the least period of a word, and the limit on a search."""

from ..errors import PeriodTooLongError

_BITS_PER_STEP = 512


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
