"""What the terms of a palindrome with letters must satisfy."""

from collections.abc import Sequence
from fractions import Fraction

from ..errors import DomainError, TooHardError
from ..limits import MAX_DEGREE, MAX_LETTERED_SIZE, MAX_LETTERED_TERMS, MAX_LETTERS
from .display import as_term
from .letters import (
    Formula,
    Term,
    brief_term,
    is_integer_valued,
    letters_of,
)


def require_terms(terms: Sequence[Term], counts: Sequence[Term] = ()) -> None:
    """Refuse terms that pass a limit, are not always integers, or have a letter that is taken."""
    if len(terms) > MAX_LETTERED_TERMS:
        raise TooHardError(f"With letters, a palindrome has a limit of {MAX_LETTERED_TERMS} terms.")
    if sum(term.degree for term in terms if isinstance(term, Formula)) > MAX_DEGREE:
        raise TooHardError(
            f"The degrees of the terms add up to more than the limit of {MAX_DEGREE}."
        )
    if "k" in checked_letters([*terms, *counts]):
        raise DomainError("The letter k numbers a family's members. Use another in its terms.")


def whole_term(value: object) -> Term:
    """Letters that cancel may leave a fraction, which `checked_letters` refuses by name."""
    return value if isinstance(value, Fraction) and value.denominator > 1 else as_term(value)


def _coefficient_bits(term: Term) -> int:
    coefficients = term.monomials.values() if isinstance(term, Formula) else [term]
    return max(int(each.numerator.bit_length()) for each in coefficients)


def checked_letters(terms: Sequence[Term]) -> list[str]:
    letters = letters_of(terms)
    if len(letters) > MAX_LETTERS:
        raise TooHardError(f"That passes the limit of {MAX_LETTERS} letters.")
    degree = sum(term.degree for term in terms if isinstance(term, Formula))
    if degree * sum(map(_coefficient_bits, terms)) > MAX_LETTERED_SIZE:
        raise TooHardError(
            f"The degree, {degree}, times the bits of the coefficients passes the limit of "
            f"{MAX_LETTERED_SIZE:,}. Use shorter coefficients, or fewer terms."
        )
    if "s" in letters:
        raise DomainError("The letter s is the last term of the period. Use another.")
    for term in terms:
        if not is_integer_valued(term):
            raise DomainError(
                f"{brief_term(term)} is not always an integer. Change its letter, as to 2m for m."
            )
    return letters
