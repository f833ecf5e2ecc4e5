"""Every periodic continued fraction of a discriminant, one for each class of its order.

A form (a, b, c) stands for its root (−b + √D)/2a. If it is reduced and a is positive, that root is
[0; (period)], and its reciprocal is the reduced number (b + √D)/2|c|.
"""

from collections import defaultdict
from itertools import islice, pairwise
from math import isqrt
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from ..limits import MAX_CYCLES
from .big import brief, exact, is_square
from .class_groups import Classes, Ideal
from .minus_fractions import minus_period
from .periodic import ContinuedFraction
from .periods import walk
from .quadratic import QuadraticIrrational


class Form(NamedTuple):
    """ax² + bxy + cy²."""

    a: int
    b: int
    c: int


class Cycle(NamedTuple):
    """A class, named by its reduced form with the least positive a, and then the least b."""

    a: int
    b: int
    c: int
    period: tuple[int, ...]
    """That of the form's root (−b + √D)/2a."""
    period_length: int
    class_order: int
    is_ambiguous: bool
    """Whether the class is its own inverse."""


def cycles(discriminant: int, minus: bool = False) -> list[Cycle]:
    """The classes of the order of this discriminant, by their forms, so the principal one is first.

    With `minus` they are the narrow classes, each with its minus period.

    >>> [each.period for each in cycles(221)]
    [(1, 13), (1, 1, 2, 2)]
    >>> cycles(92, minus=True)[0]
    Cycle(a=1, b=8, c=-7, period=(5, 10), period_length=2, class_order=1, is_ambiguous=True)
    """
    (discriminant,) = exact(discriminant)
    require_listable(discriminant)
    classes = Classes(discriminant, is_narrow=minus)
    members: dict[Ideal, list[Ideal]] = defaultdict(list)
    for ideal, name in classes.names.items():
        members[name].append(ideal)
    found = []
    for name, order in classes.orders().items():
        # The ideal (c, b) is in the class that is inverse to (a, b, c), and so has the same order.
        a, b, c = min(
            ((discriminant - b * b) // (4 * abs(c)), b, -abs(c))
            for c, b in members[name]
            if c < 0 or not minus
        )
        quotients = islice(walk(b, discriminant, -2 * c), len(members[name]))
        period = tuple(term for _, _, term in quotients)
        if minus:
            period = minus_period(period)
        found.append(Cycle(a, b, c, period, len(period), order, order <= 2))
    return sorted(found)


def require_listable(discriminant: int) -> None:
    shown = brief(discriminant)
    if discriminant <= 0 or is_square(discriminant):
        raise DomainError(f"A real order's discriminant is a positive non-square, and not {shown}.")
    if discriminant % 4 > 1:
        raise DomainError(
            f"{shown} is no discriminant, as it is not 0 or 1 modulo 4. "
            f"That of √{shown} is {brief(4 * discriminant)}."
        )
    if discriminant > MAX_CYCLES:
        raise TooHardError(
            f"The discriminant {shown} passes the limit of {MAX_CYCLES:,} for listing cycles."
        )


def form_of(number: QuadraticIrrational) -> Form:
    """The primitive form that stands for the number."""
    a, b, c = number.minimal_polynomial
    return Form(a, b, c) if number.q > 0 else Form(-a, -b, -c)


def discriminant_of(number: QuadraticIrrational) -> int:
    a, b, c = number.minimal_polynomial
    return b * b - 4 * a * c


def least_form(
    number: QuadraticIrrational, expansion: ContinuedFraction, is_narrow: bool = False
) -> Form:
    """The form by which `cycles` names the class of a number with this expansion, at any size.

    >>> least_form(QuadraticIrrational(11, 221, 10), ContinuedFraction((), (2, 1, 1, 2)))
    Form(a=5, b=9, c=-7)
    """
    discriminant = discriminant_of(number)
    if is_principal(number, expansion, is_narrow):
        s = _principal_term(discriminant)
        return Form(1, s, (s * s - discriminant) // 4)
    a, b, _ = form_of(number)
    start, step = _places(expansion, is_narrow)
    # A term is below 2√D/Q, by less than 2. So the least Q has a term within 1 of the largest.
    terms = expansion.period[start - len(expansion.preperiod) :: step]
    large = max(terms) - 1
    last = len(terms) - next(back for back, term in enumerate(reversed(terms), 1) if term >= large)
    steps = islice(pairwise(walk(-b, discriminant, 2 * a)), start, start + step * last + 1, step)
    q, p = min((q, next_p) for (_, q, term), (next_p, _, _) in steps if term >= large)
    return Form(q // 2, p, (p * p - discriminant) // (2 * q))


def is_principal(
    number: QuadraticIrrational, expansion: ContinuedFraction, is_narrow: bool = False
) -> bool:
    """Only the quotient with Q = 2, which is that of the order itself, has the term s."""
    start, step = _places(expansion, is_narrow)
    terms = expansion.period[start - len(expansion.preperiod) :: step]
    return _principal_term(discriminant_of(number)) in terms


def _principal_term(discriminant: int) -> int:
    """s, the largest integer below √D that has D's parity."""
    root = isqrt(discriminant)
    return root - (root - discriminant) % 2


def _places(expansion: ContinuedFraction, is_narrow: bool) -> tuple[int, int]:
    """The start and step of the places of one period's quotients that are in the class.

    A step has determinant −1. So only those at even places are in the narrow class, but an odd
    period brings each quotient to such a place.
    """
    start, length = map(len, expansion)
    if is_narrow and length % 2 == 0:
        return start + start % 2, 2
    return start, 1
