"""Palindromes as text. `[2,5,5,2]` is also the permanent key of a family."""

import re
from collections.abc import Sequence
from operator import itemgetter

from ..errors import InputError
from ..maths.big import to_decimal
from ..maths.families import require_palindrome
from .integers import plain_integer, quoted

_BRACKETS = ("[]", "()", "{}")
_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
# Nearly all terms are small, and looking one up is several times quicker than `str`.
_SMALL_TERMS = {term: str(term) for term in range(2048)}


def write_terms(terms: Sequence[int]) -> list[str]:
    """Each term in decimal."""
    if len(terms) > 1:
        try:
            return list(itemgetter(*terms)(_SMALL_TERMS))
        except KeyError:
            pass
    return [_SMALL_TERMS.get(term) or to_decimal(term) for term in terms]


def write_palindrome(terms: Sequence[int]) -> str:
    """The key of a family.

    >>> write_palindrome((2, 5, 5, 2)), write_palindrome(())
    ('[2,5,5,2]', '[]')
    """
    return f"[{','.join(write_terms(terms))}]"


def parse_terms(text: str) -> tuple[int, ...]:
    """Integers between commas, semicolons or spaces, with or without brackets around them."""
    inner = text.strip()
    if inner[:1] + inner[-1:] in _BRACKETS:
        inner = inner[1:-1].strip()
    if not inner:
        return ()
    terms = []
    for place, word in enumerate(_SEPARATOR.split(inner), start=1):
        if (term := plain_integer(word)) is None:
            found = quoted(word) if word else "empty"
            raise InputError(
                f"Term {place} of {quoted(text)} is {found}, where a whole number should be."
            )
        terms.append(term)
    return tuple(terms)


def parse_palindrome(text: str) -> tuple[int, ...]:
    """A palindrome of positive integers. The empty one is `[]`.

    >>> parse_palindrome("(2 5 5 2)")
    (2, 5, 5, 2)
    """
    terms = parse_terms(text)
    require_palindrome(terms)
    return terms
