"""The readers of the search box, one for each kind of page.

Whether a reader can read a text is for its command's parser to say. A reader's `fit` only ranks
it among the others.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

from ..errors import DomainError, InputError
from ..formats.algebra import quadratic, term_of
from ..formats.formulas import Terms, math
from ..formats.printers import plain
from ..formats.shortening import IN_A_CELL
from ..maths.families import require_palindrome
from ..maths.runs import Run
from ..parsing.arithmetic import NoExpressionError, evaluate
from ..parsing.equations import GeneralEquation, read_equation, read_whole_number
from ..parsing.family_names import has_letters, named_palindrome
from ..parsing.field_names import names_a_field, read_field
from ..parsing.formulas import letters_in, read_formula, read_polynomial, under_the_root
from ..parsing.integers import quoted
from ..parsing.numbers import read_fraction, read_number
from ..parsing.tex import untypeset
from ..reports.addresses import address, of_d, of_family, of_field
from ..store.sql.saved import saved_queries, saved_query
from .filters import begins_with_a_filter, mentions_a_filter, read_filters

Options = Mapping[str, str]

# Words before a number that ask a saved query of their own, with its parameter.
_PHRASES = {
    r"period(?:[ _]length)?\s*[=:]?": ("d_with_period", "length"),
    r"(?:h|class[ _]number\s*[=:]?)": ("fields_with_class_number", "class_number"),
}
_VALUE_OF_A_LETTER = re.compile(r"(?![dDx] ?=)([A-Za-z]+) ?= ?([0-9]+)")
_D_AND_N = re.compile(r"([0-9]+) (-?(?:0|[1-9][0-9]*))")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,9}")
_LEADING_ZERO = re.compile(r"[0-9][, ]0[0-9]{2}(?![0-9])")
_LIST = re.compile(r"[\[{][^=]*|[^=]*[,;][^=]*|\([0-9 ]*\)|[0-9]+(?: [0-9]+)+")
_INTEGER_PART = re.compile(r"[\[({]? ?[^,;]+;[^;]*")
# A function's name at the start, or a period that is marked by a bar or by its own brackets.
_MARK_OF_A_NUMBER = re.compile(r"^\w{3,} ?[(\[]|\\overline|\\dot|[\])}] ?[\])}]$")
_MOST_TERMS_IN_AN_ADDRESS = 500


class Fit(IntEnum):
    """How much a text looks like what a reader reads."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    OWN = 3
    """It is in the reader's own notation, so a mistake in it is not passed over."""


class Reading(NamedTuple):
    words: str
    address: str


class Reader(NamedTuple):
    kind: str
    command: str | None
    options: tuple[str, ...]
    fit: Callable[[str], Fit]
    """It is given text that `untypeset` has been through."""
    read: Callable[[str, Options], Reading]
    """It raises its parser's error if it cannot read the text."""


def _fit_of_a_query(text: str) -> Fit:
    if text.lower() in saved_queries():
        return Fit.OWN
    return Fit.LIKELY if re.fullmatch(r"[a-z]+(?:_[a-z]{2,})+", text) else Fit.NONE


def _query(text: str, _: Options) -> Reading:
    name = saved_query(text.lower()).name
    return Reading(f"the query {name}", address(f"/query/{name}"))


def _fit_of_filters(text: str) -> Fit:
    if begins_with_a_filter(text) or _VALUE_OF_A_LETTER.fullmatch(text):
        return Fit.OWN
    return Fit.LIKELY if mentions_a_filter(text) else Fit.NONE


def _filters(text: str, _: Options) -> Reading:
    for words, (name, parameter) in _PHRASES.items():
        if asked := re.fullmatch(rf"{words}\s*([0-9]+)", text, re.IGNORECASE):
            return Reading(f"the query {name}", address(f"/query/{name}", **{parameter: asked[1]}))
    if (named := _VALUE_OF_A_LETTER.fullmatch(text)) and not begins_with_a_filter(text):
        raise InputError(f"{quoted(text)} could be a filter, but {named[1]} is no filter.")
    return Reading("the d with these properties", address("/query/d_where", **read_filters(text)))


def _fit_of_a_field(text: str) -> Fit:
    return Fit.OWN if names_a_field(text) else Fit.NONE


def _field(text: str, _: Options) -> Reading:
    name = read_field(text)
    words = "the field " + plain(math("ℚ(√#)", name.d), IN_A_CELL)
    if name.notes:
        return Reading(words, address("/field", x=text))
    label = f"2.2.{text.rstrip('/').split('.')[-2]}.1" if name.is_label else None
    return Reading(words, of_field(label or name.d))


def _fit_of_a_family(text: str) -> Fit:
    if not text:
        return Fit.OWN
    if not _LIST.fullmatch(text) or (_GROUPED.fullmatch(text) and _LEADING_ZERO.search(text)):
        return Fit.NONE
    with suppress(InputError, DomainError):
        named_palindrome(text)
        # A list that is no palindrome is a mistake more often than a finite fraction.
        return Fit.POSSIBLE if _INTEGER_PART.fullmatch(text) else Fit.OWN
    return Fit.POSSIBLE if _MARK_OF_A_NUMBER.search(text) else Fit.LIKELY


def _family(text: str, options: Options) -> Reading:
    if not text:
        return Reading("a family", address("/family", **options))
    if options.keys() - {"k"}:
        raise InputError("Name one family: a palindrome, n copies of m, or a Fibonacci word.")
    if _LEADING_ZERO.search(text):
        raise InputError(f"{quoted(text)} has a term with a leading zero. Write no 1,000 for 1000.")
    terms = named_palindrome(text)
    if not has_letters(terms):
        require_palindrome(terms)
    elif Run not in map(type, terms) and terms != terms[::-1]:
        raise InputError(f"{quoted(text)} is not a palindrome.")
    key = Terms(list(map(term_of, terms)) if has_letters(terms) else terms)
    # A block may stand for more terms than an address could hold.
    name = f"[{text}]" if terms[_MOST_TERMS_IN_AN_ADDRESS:] else plain(key)
    return Reading(f"the family {plain(key, IN_A_CELL)}", of_family(name, options.get("k")))


def _fit_of_an_equation(text: str) -> Fit:
    if _D_AND_N.fullmatch(text):
        return Fit.OWN
    if len(letters_in(text)) < 2:
        return Fit.NONE
    with suppress(InputError):
        if "=" in text and read_formula(text):
            # The left side is a name, as in D = j^2 + 1.
            return Fit.POSSIBLE
    with suppress(InputError, DomainError):
        if "=" in text or read_equation(text):
            return Fit.LIKELY
    return Fit.POSSIBLE


def _equation(text: str, options: Options) -> Reading:
    if len(words := text.split()) == 2 and not ("=" in text or letters_in(text)):
        d, n = map(read_whole_number, words)
        written = plain(math("x^2 - #y^2 = #", d, n), IN_A_CELL)
        return Reading(
            f"the equation {written}", address("/pell", d=words[0], n=words[1], **options)
        )
    if isinstance(equation := read_equation(text), GeneralEquation):
        equation.conic.require_hyperbola()
    return Reading("an equation to solve in integers", address("/pell", d=text, **options))


def _fit_of_a_number(text: str) -> Fit:
    if _D_AND_N.fullmatch(text):
        # As on the command line, 61 -4 is two numbers. Their difference is 61 - 4.
        return Fit.NONE
    if _INTEGER_PART.fullmatch(text) and "=" not in text:
        return Fit.OWN
    # A polynomial in x usually stands for its root, and one in another letter for its values.
    is_in_x = set(letters_in(text)) <= set("xyXY")
    return Fit.LIKELY if is_in_x or _MARK_OF_A_NUMBER.search(text) else Fit.POSSIBLE


def _number(text: str, options: Options) -> Reading:
    """The text stays in the address if there is anything to say of how it was read."""
    as_typed = address("/number", x=text, **options)
    fraction, _ = read_fraction(text) or (None, ())
    if fraction is not None and fraction.denominator > 1:
        written = plain(math("#/#", *fraction.as_integer_ratio()), IN_A_CELL)
        return Reading(f"the fraction {written}", as_typed)
    number, notes = read_number(text)
    is_plain = (number.p, number.q) == (0, 1) and fraction is None and not (notes or options)
    words = f"the number {plain(quadratic(number), IN_A_CELL)}"
    return Reading(words, of_d(number.d) if is_plain else as_typed)


def _fit_of_thousands(text: str) -> Fit:
    if not _GROUPED.fullmatch(text):
        return Fit.NONE
    return Fit.OWN if _LEADING_ZERO.search(text) else Fit.POSSIBLE


def _thousands(text: str, options: Options) -> Reading:
    return _number(re.sub("[, ]", "", untypeset(text)), options)


def _fit_of_a_formula(text: str) -> Fit:
    if names_a_field(text):
        return Fit.NONE
    with suppress(InputError):
        if under_the_root(text):
            return Fit.OWN
        return Fit.LIKELY if read_formula(text) else Fit.NONE
    return Fit.POSSIBLE if letters_in(text) else Fit.NONE


def _formula(text: str, options: Options) -> Reading:
    radicand, letters = read_formula(text)
    if text.partition("=")[0].strip() in letters and "=" in text:
        raise InputError(f"{quoted(text)} is an equation, and no formula for d.")
    if letters[1:]:
        read_polynomial(radicand)
    try:
        # PARI's Mod(x, x^2 - 3) has a letter, which takes no value.
        is_irrational = evaluate(radicand).value.rational is None
    except (InputError, DomainError):
        is_irrational = _is_irrational_at_one(radicand, letters)
    if is_irrational:
        raise InputError(f"{quoted(text)} has irrational values, and a formula for d has none.")
    words = f"a formula for d, in {' and '.join(letters)}"
    return Reading(words, address("/formula", f=text, **options))


def _is_irrational_at_one(radicand: str, letters: list[str]) -> bool:
    try:
        return bool(evaluate(radicand, dict.fromkeys(letters, 1)).value.constant().b)
    except NoExpressionError:
        raise
    except (InputError, DomainError):
        # It is arithmetic, though it has no value at 1.
        return False


FLAGS = ("steps", "cycles", "minus")
"""The options that take no value."""

READERS = (
    Reader("a saved query", "query", (), _fit_of_a_query, _query),
    Reader("a search by properties", None, (), _fit_of_filters, _filters),
    Reader("a field", "field", (), _fit_of_a_field, _field),
    Reader("a family", "family", ("n", "m", "fibonacci_word", "k"), _fit_of_a_family, _family),
    Reader("an equation", "pell", ("count", "nth"), _fit_of_an_equation, _equation),
    Reader("a number", "show", ("convergents", *FLAGS), _fit_of_a_number, _number),
    Reader("a number", None, ("convergents", *FLAGS), _fit_of_thousands, _thousands),
    Reader("a formula", "formula", ("range",), _fit_of_a_formula, _formula),
)
"""Of two that fit a text equally well, the earlier is the likelier."""
