"""A binary quadratic form, as PARI or Sage writes it or as a polynomial, and its number."""

import re
from typing import NamedTuple

from ..errors import InputError
from ..formats.algebra import quadratic
from ..formats.formulas import math
from ..formats.printers import plain as plain_text
from ..formats.shortening import IN_A_CELL
from ..maths.big import brief, is_square
from ..maths.quadratic import QuadraticIrrational, quadratic_irrational
from .arithmetic import evaluate
from .integers import quoted
from .polynomials import Value

_CALL = re.compile(r"(?:Qfb|BinaryQF) ?\((?:\[(.*)\]|(.*))\)", re.IGNORECASE)


class FormReading(NamedTuple):
    number: QuadraticIrrational
    notes: tuple[str, ...]


def is_called_a_form(plain: str) -> bool:
    return bool(_CALL.fullmatch(plain))


def read_called_form(plain: str) -> FormReading | None:
    """The number of Qfb(a, b, c), or None for any other text.

    >>> read_called_form("Qfb(3, 4, -5)").notes
    ('Read the form (3, 4, -5), of discriminant 76, as its root (-b+√D)/2a = (-2+√19)/3.',)
    """
    if not (call := _CALL.fullmatch(plain)):
        return None
    typed = (call[1] or call[2] or "").split(",")
    values = [evaluate(each).value for each in typed] if len(typed) == 3 else []
    if not values or any(each.unknowns or not each.is_whole for each in values):
        raise InputError(f"{quoted(plain)} is no form. Give three integers, as in Qfb(3,4,-5).")
    return _number_of(*(each.constant().a.numerator for each in values))


def read_polynomial_form(polynomial: Value) -> FormReading | None:
    """The number of ax² + bxy + cy², or None for a polynomial of any other shape."""
    if len(polynomial.unknowns) != 2 or polynomial.degree != 2 or polynomial.rational is None:
        return None
    x, y = sorted(polynomial.unknowns, key=lambda each: (each in "yY", each not in "xX", each))
    coefficient = polynomial.coefficient
    if coefficient(x) or coefficient(y) or coefficient():
        return None
    coefficients = coefficient(x, x), coefficient(x, y), coefficient(y, y)
    if any(each.denominator > 1 for each in coefficients):
        raise InputError("A form's coefficients must be integers.")
    number, notes = _number_of(*(each.numerator for each in coefficients))
    renamed = () if (x + y).lower() == "xy" else (f"Read {x} as x, and {y} as y.",)
    return FormReading(number, (*renamed, *notes))


def _number_of(a: int, b: int, c: int) -> FormReading:
    """With this root, forms are properly equivalent exactly when their numbers are."""
    discriminant = b * b - 4 * a * c
    form = plain_text(math("(#, #, #)", a, b, c), IN_A_CELL)
    if discriminant < 0 or is_square(discriminant):
        reason = "negative, so it has no real root"
        if discriminant >= 0:
            reason = "a square, so its roots are rational and have no period"
        raise InputError(
            f"The form {form} has the discriminant {brief(discriminant)}. That is {reason}."
        )
    number = quadratic_irrational(-b, discriminant, 2 * a)
    notes = [
        f"Read the form {form}, of discriminant {brief(discriminant)}, as its root "
        f"(-b+√D)/2a = {plain_text(quadratic(number), IN_A_CELL)}."
    ]
    if (content := abs(a) // number.minimal_polynomial.a) > 1:
        notes.append(
            f"The form is {brief(content)} times a primitive one, so that number has the "
            f"discriminant {brief(discriminant // content**2)}."
        )
    return FormReading(number, tuple(notes))
