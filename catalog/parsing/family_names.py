"""A family as people name it: by its palindrome, as n copies of m, or as a Fibonacci word.

Any term may be a polynomial in letters, and a repeated block with a letter in its count is a `Run`.
"""

import re
from collections.abc import Iterable
from operator import index
from typing import Any

from ..errors import InputError
from ..limits import MAX_FAMILY_BITS, MAX_LETTERED_MEMBERS, MAX_LETTERED_TERMS
from ..maths.big import expression_text
from ..maths.fibonacci import fibonacci_word_on, fibonacci_word_palindrome
from ..maths.letters import Formula, Term
from ..maths.runs import Run
from .blocks import has_blocks, read_blocks, repeated
from .formulas import letters_in, read_polynomial
from .integers import parse_integer, parse_range, parse_terms, quoted
from .tex import untypeset

_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}|\(([^()]*,.*)\)")
_POWER = re.compile(r"(?:\(([^()]+)\)|(\w+))\^(\w|\([^()]+\)|\{[^{}]+\})")


def named_palindrome(
    palindrome: str | None,
    n: int | str | None = None,
    m: str | None = None,
    fibonacci_word: str | None = None,
    max_bits: int = MAX_FAMILY_BITS,
) -> tuple[Term, ...]:
    """The terms that the arguments of `catalog family` name. They may be no palindrome.

    >>> named_palindrome(None, n=3, m="2"), named_palindrome("1, 2m + 1, 1")
    ((2, 2, 2), (1, 2m + 1, 1))
    """
    match palindrome, n, m, fibonacci_word:
        case str(), None, None, None:
            terms = _read_terms(palindrome)
        case None, int() | str(), str(), None:
            if isinstance(term := read_term(m), int) and term < 1:
                raise InputError("The repeated term, m, must be at least 1.")
            terms = repeated((term,), read_term(n) if isinstance(n, str) else n)
        case None, None, None, str():
            values = _read_terms(fibonacci_word)
            if len(values) != 3 or has_letters(values[2:]) or Run in map(type, values):
                raise InputError("A Fibonacci word takes three numbers, like 1,2,3, or a,b,3.")
            terms = (fibonacci_word_on if has_letters(values) else fibonacci_word_palindrome)(
                *values
            )
        case _:
            raise InputError(
                "Name one family: a palindrome, n copies of m, or a Fibonacci word.",
                advice="For the last two, give both {n} and {m}, or {fibonacci_word}.",
            )
    if sum(term.bit_length() for term in terms if isinstance(term, int)) > max_bits:
        further = " `catalog family` goes further." if max_bits < MAX_FAMILY_BITS else ""
        raise InputError(
            f"This palindrome's terms pass the limit of {max_bits:,} bits in all.{further}"
        )
    return terms


def has_letters(terms: Iterable[Term]) -> bool:
    return not {Formula, Run}.isdisjoint(map(type, terms))


def read_term(text: str) -> Term:
    """An integer, or a polynomial in letters."""
    return read_polynomial(text) if letters_in(text) else parse_integer(text)


def python_term(value: Any) -> Term:
    """A term from Python. Text, and a SymPy expression by its text, are read as polynomials."""
    is_symbolic = isinstance(value, str) or getattr(value, "free_symbols", None)
    if isinstance(value, Formula):
        return value
    return read_term(expression_text(value)) if is_symbolic else index(value)


def lettered_ks(text: str) -> list[Term]:
    """The members that `--k` names in a family with letters: one formula, or a range of numbers."""
    if letters_in(text):
        return [read_polynomial(text)]
    low, high = parse_range(text)
    if high - low >= MAX_LETTERED_MEMBERS:
        raise InputError(f"With letters, k has a limit of {MAX_LETTERED_MEMBERS} members.")
    return list(range(low, high + 1))


def _read_terms(text: str) -> tuple[Term, ...]:
    if has_blocks(inner := untypeset(text)):
        return read_blocks(inner, _read_in_a_list)
    if not re.search("[A-Za-z]", inner):
        return parse_terms(text)
    if bracketed := _BRACKETED.fullmatch(inner):
        inner = bracketed[bracketed.lastindex or 0]
    words = re.split("[,;]", inner)
    if len(words) > MAX_LETTERED_TERMS:
        raise InputError(f"With letters, a palindrome has a limit of {MAX_LETTERED_TERMS} terms.")
    terms = []
    for place, word in enumerate(map(str.strip, words), start=1):
        try:
            terms.append(_read_in_a_list(word))
        except InputError as error:
            raise InputError(f"Term {place} of {quoted(text)}: {error}") from error
    return tuple(terms)


def _read_in_a_list(word: str) -> Term:
    # A space may be meant to part two terms.
    if re.search(r"\w +\w", word):
        raise InputError(
            f"{quoted(word)} has a space. Put commas between terms, and write a product with *."
        )
    if (power := _POWER.fullmatch(word)) and letters_in(power[3]):
        raise InputError(
            f"{quoted(word)} could be a power or a repeated term, and no term may have a letter in "
            f"an exponent. For the repeated term, write [{power[1] or power[2]}]^{power[3]}."
        )
    return read_term(word)
