"""Fibonacci and Lucas numbers as people write them: F(n), F_n and F_{n+1}, and the same with L.

F and L are letters too, and F(2) is then a product. So each is first spelled out as a function,
which lets a caller compare the two readings.
"""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ..errors import InputError
from .integers import keyboard_text, quoted
from .surds import Surd
from .tokens import Token, joined, tokenise

_FUNCTION_OF = {"F": "fibonacci", "L": "lucas"}
FUNCTIONS = frozenset({*_FUNCTION_OF.values(), "lucasl"})
"""The last is Mathematica's name."""

_LOWERED = re.compile("(?<=[FL])[₀-₉₊₋ₐₕₖₘₙₚₛₜₓⱼ]+")
_SUBSCRIPT = re.compile(r"([FL])_(?:([0-9]+|[A-Za-z])|(?=[{(]))")
_UNBRACED_PRODUCT = re.compile(r"([FL])_([0-9]+)([a-z])")


def spelled_out(sides: Sequence[str]) -> list[str]:
    """Text that `untypeset` has been through, with the functions' names in place of F and L.

    A letter that also stands with no bracket after it is a letter throughout.

    >>> spelled_out(["F(2n+1) + nL_n"]), spelled_out(["L(L+1)"])
    (['fibonacci(2n+1) + n lucas(n)'], ['L(L+1)'])
    """
    if not any(letter in side for side in sides for letter in _FUNCTION_OF):
        return list(sides)
    texts = list(map(_without_subscripts, sides))
    tokens = list(map(tokenise, texts))
    pairs = (pair for own in tokens for pair in pairwise([*(each.typed for each in own), ""]))
    called = _FUNCTION_OF.keys() - {word for word, after in pairs if after not in ("(", "[")}
    return [
        joined(Token(space, _FUNCTION_OF[word] if word in called else word) for space, word in own)
        if any(each.typed in called for each in own)
        else text
        for text, own in zip(texts, tokens, strict=True)
    ]


def both_readings(text: str) -> InputError:
    """The refusal of text that has a meaning with F or L as a letter too."""
    return InputError(
        f"{quoted(text)} could have a Fibonacci or Lucas number, or a letter times a bracket. "
        "Write the number like F_{10} or L_{10}, or the product like F*(10)."
    )


def fibonacci_or_lucas(function: str, index: Surd) -> Surd:
    """The value of one of `FUNCTIONS`, from φ^n = (L_n + F_n·√5)/2.

    >>> [int(fibonacci_or_lucas("lucas", Surd(Fraction(n))).a) for n in range(-2, 5)]
    [3, -1, 2, 1, 3, 4, 7]
    """
    if index.b or index.a.denominator > 1:
        raise InputError("The index of a Fibonacci or Lucas number must be a whole number.")
    power = Surd(Fraction(1, 2), Fraction(1, 2), 5) ** index
    return Surd(2 * (power.b if function == "fibonacci" else power.a))


def _without_subscripts(plain: str) -> str:
    if found := _UNBRACED_PRODUCT.search(plain):
        name, number, letter = found.groups()
        raise InputError(
            f"{quoted(found[0])} could be {name}_{{{number}{letter}}} or {name}_{number}*{letter}. "
            "Write the one you mean."
        )

    def braced(index: re.Match[str]) -> str:
        return "_{" + keyboard_text(unicodedata.normalize("NFKC", index[0])) + "}"

    def called(found: re.Match[str]) -> str:
        gap = " " if found.string[: found.start()][-1:].isalpha() else ""
        return gap + _FUNCTION_OF[found[1]] + (f"({found[2]})" if found[2] else "")

    return _SUBSCRIPT.sub(called, _LOWERED.sub(braced, plain))
