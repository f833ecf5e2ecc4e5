"""The words and signs of an expression, with one spelling for each that has several."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..formats.algebra import NAME_AHEAD

CLOSING = {"(": ")", "[": "]", "{": "}"}
BRACKETED_EXPANSION = re.compile(r"\[(?:[-0-9 ]+[;,]|\([0-9 ]+,| ?\\overline)[^\[\]]*\]")
"""A continued fraction that may stand in arithmetic, where it is one token."""

_NUMBER_OR_WORD = (
    r"[0-9][0-9_]*(?:\.[0-9]+)?(?:[eE]\+?[0-9]+)?|\*\*|//|!!|golden_ratio|\\?[A-Za-z]+|\S"
)
_TOKEN = re.compile(rf"( ?)({_NUMBER_OR_WORD})")
_TOKEN_OR_EXPANSION = re.compile(rf"( ?)({BRACKETED_EXPANSION.pattern}|{_NUMBER_OR_WORD})")
_SYNONYMS = {"**": "^", "sqrt": "√", "\\sqrt": "√", "golden_ratio": "goldenratio"}
# Only in an exponent is a decimal taken as exact: elsewhere it may be a rounded value.
_DECIMAL_HALF = re.compile(r"((?:\^|\*\*)[ ({+-]{0,6})([0-9]{0,9})\.50*(?![0-9eE_])")
# Taking one of these for an unknown would turn e^2 - 2 into √2.
_CONSTANTS = "eEiIπ"
# The km of 8km is a product. A word that could be a function or a constant is left to be refused.
_PRODUCT_OF_LETTERS = re.compile(
    rf"(?<![A-Za-z\\_])(?!{NAME_AHEAD.pattern}|(?i:Q[Q(]))"
    r"[a-df-hj-zA-DF-HJ-Z]{2,}(?![A-Za-z_])"
)
_LONGEST_IN_ANY_ORDER = 3


class Token(NamedTuple):
    space: str
    """The space before it, if there is one."""
    typed: str

    @property
    def word(self) -> str:
        word = self.typed.lower() if len(self.typed) > 1 else self.typed
        return _SYNONYMS.get(word, word)


def tokenise(plain: str, with_expansions: bool = False) -> list[Token]:
    """The tokens of text that `untypeset` has been through.

    >>> [token.word for token in tokenise("Sqrt[2**k]")]
    ['√', '[', '2', '^', 'k', ']']
    """
    spaced = _PRODUCT_OF_LETTERS.sub(_as_factors, plain)
    pattern = _TOKEN_OR_EXPANSION if with_expansions else _TOKEN
    return list(map(Token._make, pattern.findall(_DECIMAL_HALF.sub(r"\1{\g<2>5/10}", spaced))))


def _as_factors(found: re.Match[str]) -> str:
    """A long word is a product only as we write one: in order, and with no bracket after it."""
    word, after = found[0], found.string[found.end() : found.end() + 1]
    is_ours = list(word) == sorted(set(word)) and after not in CLOSING
    return " ".join(word) if len(word) <= _LONGEST_IN_ANY_ORDER or is_ours else word


def joined(tokens: Iterable[Token]) -> str:
    return "".join(space + typed for space, typed in tokens).strip()


def is_unknown(word: str) -> bool:
    """Unicode counts a subscript like ₙ among the letters, but it is no factor."""
    is_letter = len(word) == 1 and word.isalpha() and unicodedata.category(word) != "Lm"
    return is_letter and word not in _CONSTANTS


def depths(tokens: Sequence[Token]) -> list[int]:
    """How many brackets are open after each token."""
    steps = ((each.typed in CLOSING) - (each.typed in CLOSING.values()) for each in tokens)
    return list(accumulate(steps))


def inside_brackets(tokens: Sequence[Token]) -> Sequence[Token] | None:
    """All but the first and the last token, if those two are brackets that close each other."""
    if len(tokens) < 2 or CLOSING.get(tokens[0].typed) != tokens[-1].typed:
        return None
    *within, after = depths(tokens)
    return tokens[1:-1] if min(within) > 0 and not after else None
