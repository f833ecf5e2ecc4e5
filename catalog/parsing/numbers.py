"""The number that a user's text names: an expression, a polynomial, a form or a fraction."""

import re
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..errors import DomainError, InputError
from ..formats.algebra import quadratic
from ..formats.latex import rejoined
from ..formats.printers import plain as plain_text
from ..formats.shortening import IN_A_CELL
from ..maths.big import brief
from ..maths.periodic import first_terms
from ..maths.quadratic import QuadraticIrrational
from ..maths.square_roots import require_irrational_root
from .arithmetic import Evaluation, NoExpressionError, evaluate
from .continued_fractions import (
    dotted_terms,
    finite_value,
    looks_like_continued_fraction,
    read_continued_fraction,
)
from .fibonacci_numbers import both_readings, spelled_out
from .forms import is_called_a_form, read_called_form, read_polynomial_form
from .integers import quoted
from .labels import Statement, split_statement
from .minus_fractions import is_minus_fraction
from .polynomials import NoPolynomialError, Value, larger_root
from .surds import Surd
from .tex import untypeset


class Reading(NamedTuple):
    number: QuadraticIrrational
    notes: tuple[str, ...]
    """How it was read: a sentence for each convention applied, and none for plain input."""


def parse_number(text: str) -> QuadraticIrrational:
    """The number that an expression, a polynomial, a form or a periodic continued fraction names.

    An integer d, however it is written, stands for √d, unless it came out of a square root.

    >>> parse_number("(-7+√19)/5"), parse_number("2^5-1")
    (QuadraticIrrational(p=-7, d=19, q=5), QuadraticIrrational(p=0, d=31, q=1))
    """
    return read_number(text).number


def read_number(text: str) -> Reading:
    """`parse_number`, with how the text was read.

    >>> read_number("x^2 = x + 1").notes
    ('Read the polynomial as its larger root, (1+√5)/2.',)
    """
    return _read_statement(_statement(text))


def _statement(text: str) -> Statement:
    """The parts of the text. It is refused if F(…) or L(…) as a product names a number too."""
    typed = split_statement(untypeset(rejoined(text)))
    if (sides := spelled_out(typed.sides)) == typed.sides:
        return typed
    try:
        _read_statement(typed)
    except (InputError, DomainError):
        return typed._replace(sides=sides)
    raise both_readings(text)


def _read_statement(statement: Statement) -> Reading:
    if nested := _nested_fraction(statement.sides):
        return nested
    if len(statement.sides) == 1 and (form := _form(*statement.sides)):
        return Reading(form.number, (*form.notes, *_notes_on_names(statement)))
    sides = _solved(statement)
    begun = {side: terms for side in sides if (terms := dotted_terms(side))}
    if len(begun) == len(sides):
        begun = {}
    *labels, last = (side for side in sides if side not in begun)
    number, notes = _read_side(last, statement.period_length)
    for side, terms in begun.items():
        if (own := first_terms(number, len(terms))) != terms:
            place = next(place for place, term in enumerate(terms) if term != own[place])
            raise InputError(
                f"The two sides of '=' differ: a_{place} of {quoted(last)} is {brief(own[place])}, "
                f"but {quoted(side)} has {brief(terms[place])}. Give the one you mean."
            )
    for label in labels:
        notes += _checked(label, last, number, statement.period_length)
    return Reading(number, tuple(dict.fromkeys(notes + _notes_on_names(statement))))


def _notes_on_names(statement: Statement) -> tuple[str, ...]:
    return tuple(f"Took {quoted(name)} as a name only." for name in statement.names)


def _form(plain: str) -> Reading | None:
    if looks_like_continued_fraction(plain):
        return None
    if called := read_called_form(plain):
        return Reading(*called)
    result = _evaluated(plain)
    form = read_polynomial_form(result.value)
    return form and Reading(form.number, (*result.notes, *form.notes))


def read_fraction(text: str) -> tuple[Fraction, tuple[str, ...]] | None:
    """The value of a finite continued fraction, or of arithmetic with a division, and notes.

    >>> read_fraction("45/16"), read_fraction("√5/2"), read_fraction("61")
    ((Fraction(45, 16), ()), None, None)
    """
    *labels, last = _statement(text).sides
    if looks_like_continued_fraction(last):
        if (value := finite_value(last, is_labelled=bool(labels))) is None:
            return None
        if wrong := [label for label in labels if read_fraction(label) != (value, ())]:
            # In √7 = [2; 1,1,1,4] the fault is the unmarked period, which this refuses.
            finite_value(last, is_labelled=is_minus_fraction(last))
            raise InputError(f"The two sides of '=' differ: {quoted(wrong[0])} is not {value}.")
        return value, ()
    if labels or is_called_a_form(last):
        return None
    result = _evaluated(last)
    if result.has_unknowns or result.radicands:
        return None
    value = result.value.constant().a
    divides = value.denominator > 1 or any(sign in last for sign in ("/", r"\frac", r"\over"))
    return (value, tuple(result.notes)) if divides else None


def _evaluated(plain: str, values: dict[str, int] | None = None) -> Evaluation:
    try:
        return evaluate(plain, values)
    except NoExpressionError as error:
        raise InputError(
            f"{error} Write an integer, an expression like (-7+sqrt(19))/5, "
            "or a continued fraction like [3; (1,1,1,1,6)]."
        ) from error


def _nested_fraction(sides: list[str]) -> Reading | None:
    """The x of x = 2 + 1/(3 + 1/x). None unless one side is a letter that divides in the other."""
    x, formula = sorted(sides, key=len) if len(sides) == 2 else ("", "")
    if not (len(x) == 1 and x.isalpha() and len(re.findall(rf"(?<![a-z]){x}\b", formula)) == 1):
        return None
    with suppress(NoPolynomialError):
        _evaluated(formula)
        return None
    # With x in it once, the formula is a Möbius map, which keeps the cross-ratio of four points.
    points = [10**9 + step for step in (7, 9, 21, 33)]
    images = [_evaluated(formula, {x: point}).value for point in points]

    def difference(free: Value, image: Value) -> Value:
        a, b, c = (Value.of(Surd(Fraction(point))) for point in points[:3])
        u, v, w, _ = images
        above, below = (free + -a) * (b + -c), (free + -c) * (b + -a)
        return above * (image + -w) * (v + -u) + -(below * (image + -u) * (v + -w))

    if difference(Value.of(Surd(Fraction(points[3]))), images[3]).rational != 0:
        raise InputError(f"{quoted(formula)} is no continued fraction that ends in {x}.")
    unknown = Value.letter(x)
    root = larger_root(difference(unknown, unknown)).as_irrational()
    return Reading(root, (f"Read {x} as the larger solution, {_written(root)}.",))


def _solved(statement: Statement) -> list[str]:
    """The sides to compare. An equation in an unknown becomes one side, a polynomial."""
    sides = statement.sides
    if len(sides) != 2 or any(map(looks_like_continued_fraction, sides)):
        return sides
    is_equation = any(_evaluated(side).has_unknowns for side in sides)
    return [f"({sides[0]}) - ({sides[1]})"] if is_equation else sides


def _read_side(plain: str, period_length: int | None) -> Reading:
    if looks_like_continued_fraction(plain):
        expansion, notes = read_continued_fraction(plain)
        if period_length not in (None, len(expansion.period)):
            raise InputError(
                f"The period of {quoted(plain)} has length {len(expansion.period):,}, "
                f"not {period_length:,}."
            )
        return Reading(expansion.value(), tuple(notes))
    result = _evaluated(plain)
    if not result.has_unknowns:
        return Reading(_irrational(result, plain), tuple(result.notes))
    root = larger_root(result.value).as_irrational()
    note = f"Read the polynomial as its larger root, {_written(root)}."
    return Reading(root, (*result.notes, note))


def _irrational(result: Evaluation, plain: str) -> QuadraticIrrational:
    value = result.value.constant()
    if value.b:
        return value.as_irrational()
    for radicand in result.radicands:
        if radicand.denominator == 1:
            require_irrational_root(radicand.numerator)
    if result.radicands or value.a.denominator > 1:
        below = "" if value.a.denominator == 1 else f"/{brief(value.a.denominator)}"
        raise InputError(
            f"{quoted(plain)} is the rational number {brief(value.a.numerator)}{below}, "
            "which has no period."
        )
    require_irrational_root(value.a.numerator)
    return QuadraticIrrational(0, value.a.numerator, 1)


def _checked(
    label: str, last: str, number: QuadraticIrrational, period_length: int | None
) -> tuple[str, ...]:
    """The notes on reading a label, which must name `number` too."""
    try:
        named, notes = _read_side(label, period_length)
    except (InputError, DomainError) as error:
        raise InputError(f"The label {quoted(label)} cannot be checked: {error}") from error
    if named != number:
        raise InputError(
            f"The two sides of '=' differ: {quoted(label)} is {_written(named)}, "
            f"but {quoted(last)} is {_written(number)}. Give the one you mean."
        )
    # An integer d may label the expansion of √d, but 7 = √7 is false.
    if not any(map(looks_like_continued_fraction, (label, last))) and (
        bool(_evaluated(label).radicands) != bool(_evaluated(last).radicands)
    ):
        raise InputError(f"The two sides of '=' differ: {quoted(label)} is not {quoted(last)}.")
    return notes


def _written(number: QuadraticIrrational) -> str:
    return plain_text(quadratic(number), IN_A_CELL)
