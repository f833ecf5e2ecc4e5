"""Reading x² − d·y² = N, and any other quadratic equation in two unknowns."""

import re
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from ..errors import InputError
from ..maths.conics import Conic
from ..maths.letters import Formula
from .arithmetic import Evaluation, evaluate, radicand_text
from .integers import quoted
from .labels import split_sides, split_statement
from .polynomials import Value
from .tex import untypeset

_ADVICE = 'Give whole numbers D and N, or an equation like "x^2 - 13y^2 = 27".'
# Arithmetic would read the keyboard's +-4 as −4.
_BOTH_SIGNS = re.compile(r"±|∓|\\pm|\\mp|\+/-|-/\+|(?:^|[=(]) ?(?:\+ ?-|- ?\+)")
_SYMPY_EQUATION = re.compile(r"Eq\(([^,]+),([^,]+)\)")
_LETTER_FOR_D = re.compile(r"(?<![A-Za-z\\])[dDnN](?=[ *]*[xy] ?(?:\^|\*\*))")


class Equation(NamedTuple):
    """x² − d·y² = n, or if it is swapped, y² − d·x² = n."""

    d: int
    n: int
    is_swapped: bool = False
    notes: tuple[str, ...] = ()
    """How it was read: a sentence for each convention applied, and none for plain input."""

    @property
    def unknowns(self) -> str:
        return "yx" if self.is_swapped else "xy"


class GeneralEquation(NamedTuple):
    """An equation that is not of Pell's form as it stands."""

    conic: Conic
    notes: tuple[str, ...] = ()


def read_whole_number(text: str) -> int:
    """
    >>> read_whole_number("-(10^{18} + 9)")
    -1000000000000000009
    """
    result = _evaluated(_with_one_sign(text))
    if result.has_unknowns or not result.value.is_whole:
        raise InputError(f"{quoted(text)} is not a whole number. {_ADVICE}")
    return result.value.constant().a.numerator


def read_equation(text: str) -> Equation | GeneralEquation:
    """An equation in plain text, LaTeX or Python, or d alone for N = 1. Its x stays x.

    >>> read_equation("2*x**2 == y**2 + 1")
    Equation(d=2, n=-1, is_swapped=True, notes=())
    """
    plain = _with_one_sign(text)
    if call := _SYMPY_EQUATION.fullmatch(plain):
        plain = _with_one_sign(f"{call[1]} = {call[2]}")
    if letter := _LETTER_FOR_D.search(plain):
        raise InputError(f"{quoted(text)} needs a number in place of {letter[0]}. {_ADVICE}")
    plain, notes = _squared(plain)
    names, sides, _ = split_statement(plain)
    if names and re.fullmatch("[a-z]{2}", names[0]):
        # In xy = x^2 - y^2 + 1, the left side is a product and no name.
        sides.insert(0, names.pop(0))
    if names or len(sides) > 2:
        raise InputError(f"{quoted(text)} is not one equation in two unknowns. {_ADVICE}")
    left, *right = map(_evaluated, sides)
    if not right and not left.has_unknowns:
        return Equation(read_whole_number(sides[0]), 1)
    notes += [note for side in (left, *right) for note in side.notes]
    if not right:
        if not left.value.coefficient():
            raise InputError(f"{quoted(text)} has no right side. {_ADVICE}")
        notes.append("Read the polynomial as equal to 0.")
    return _classified(left.value + -right[0].value if right else left.value, text, notes)


def _with_one_sign(text: str) -> str:
    plain = untypeset(text)
    if _BOTH_SIGNS.search(plain):
        raise InputError(f"{quoted(text)} makes two equations. Ask for each sign in turn.")
    return plain


def _evaluated(plain: str) -> Evaluation:
    try:
        return evaluate(plain)
    except InputError as error:
        raise InputError(f"{error} {_ADVICE}") from error


def _squared(plain: str) -> tuple[str, list[str]]:
    """y = √F as y² = F, with a note. Any other equation stays as it is."""
    sides = split_sides(plain)
    for root, other in (sides, sides[::-1]) if len(sides) == 2 else ():
        if not (inner := radicand_text(root)) or not _evaluated(inner).has_unknowns:
            continue
        # The square of y − 5 = √F would have false solutions even in positive integers.
        value = _evaluated(other).value
        unknown = "".join(value.unknowns[:1])
        if not (unknown and _is_positive_multiple(value, unknown)):
            raise InputError(
                f"Squaring {quoted(plain)} could add false solutions. Give the squared equation."
            )
        note = f"Squared both sides, which adds the solutions with {unknown} < 0."
        return f"({other})^2 = {inner}", [note]
    return plain, []


def _is_positive_multiple(value: Value, unknown: str) -> bool:
    multiple = value.coefficient(unknown)
    return multiple > 0 and value.rational == multiple * Formula.letter(unknown)


def _classified(polynomial: Value, text: str, notes: list[str]) -> Equation | GeneralEquation:
    if reason := _other_shape(polynomial):
        raise InputError(f"{quoted(text)} is no quadratic equation in x and y: {reason}.")
    u, v = polynomial.unknowns
    coefficient = polynomial.coefficient
    if not (coefficient(u, v) or coefficient(u) or coefficient(v)):
        a, c, n = _whole(coefficient(u, u), coefficient(v, v), -coefficient())
        if a * c < 0 and 1 in (abs(a), abs(c)):
            return _pell_form(u, v, a, c, n, notes)
    u, v = sorted((u, v), key=lambda letter: (letter in "yY", letter not in "xX", letter.lower()))
    if (u + v).lower() != "xy":
        notes.append(f"Read {u} as x, and {v} as y.")
    monomials = ((u, u), (u, v), (v, v), (u,), (v,), ())
    coefficients = _whole(*(coefficient(*each) for each in monomials))
    sign = 1 if next(filter(None, coefficients)) > 0 else -1
    conic = Conic(*(sign * each for each in coefficients))
    return GeneralEquation(conic, tuple(dict.fromkeys(notes)))


def _pell_form(u: str, v: str, a: int, c: int, n: int, notes: list[str]) -> Equation:
    """From a·u² + c·v² = n, where a or c is ±1 and they differ in sign."""
    if abs(c) < abs(a):
        u, v, a, c = v, u, c, a
    equation = Equation(-a * c, a * n, u in "yY" or v in "xX")
    if (u + v).lower() != equation.unknowns:
        notes.append(f"Read {u} as {equation.unknowns[0]}, and {v} as {equation.unknowns[1]}.")
    return equation._replace(notes=tuple(dict.fromkeys(notes)))


def _other_shape(polynomial: Value) -> str | None:
    if len(polynomial.unknowns) != 2:
        return "it needs two unknowns"
    if polynomial.degree != 2:
        return f"it has degree {polynomial.degree}"
    if polynomial.rational is None:
        return "a coefficient is irrational"
    return None


def _whole(*coefficients: Fraction) -> list[int]:
    """The coprime integers in the same ratio."""
    below = lcm(*(each.denominator for each in coefficients))
    above = gcd(*(each.numerator for each in coefficients))
    return [int(each * below / above) for each in coefficients]
