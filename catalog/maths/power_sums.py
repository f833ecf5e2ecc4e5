"""Sums of powers of one base, with a letter in their exponents, such as 3·7^(n−i−1) + 2.

They stand in for integers, as the polynomials of `letters` do. A result that is a plain number
comes back as an `int` or a `Fraction`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import floor, prod
from typing import Any, NamedTuple, TypeAlias

from ..errors import DomainError
from .display import as_text, typeset
from .letters import Formula, Term

INDEX = "i"
"""The letter that counts within a run. No formula of a user's has it."""

Rational: TypeAlias = int | Fraction


class Exponent(NamedTuple):
    """of_letter·n + of_index·i + offset."""

    of_letter: Rational = 0
    of_index: Rational = 0
    offset: Rational = 0

    def plus(self, other: "Exponent", times: Rational = 1) -> "Exponent":
        return Exponent(*(own + times * its for own, its in zip(self, other, strict=True)))


@dataclass(frozen=True, repr=False)
class PowerSum:
    """A sum of rational multiples of base^exponent. `power_sum` makes one.

    >>> w = power_sum(2, "n", [(Exponent(1), 1)])
    >>> (w + 3) ** 2 - 8, (w / 2 + 1).at(n=5), (w + 1) - w
    (2^(2n) + 3*2^(n+1) + 1, 17, 1)
    """

    base: int
    letter: str
    powers: tuple[tuple[Exponent, Rational], ...]
    """Each exponent with its coefficient, the greatest first. An offset is in [0, 1)."""

    @property
    def letters(self) -> list[str]:
        slopes = zip(*(exponent[:2] for exponent, _ in self.powers), strict=True)
        return [x for x, each in zip((self.letter, INDEX), slopes, strict=True) if any(each)]

    def at(self, /, **values: Term) -> Term:
        """The sum with numbers, or linear formulas in its own letters, in place of some letters."""
        n = self._linear(values[self.letter]) if self.letter in values else Exponent(1)
        i = self._linear(values[INDEX]) if INDEX in values else Exponent(0, 1)
        return self._like(
            (Exponent(offset=offset).plus(n, of_letter).plus(i, of_index), coefficient)
            for (of_letter, of_index, offset), coefficient in self.powers
        )

    def is_like(self, other: Term) -> bool:
        """Whether the other is a sum of powers with the same base and letter."""
        return isinstance(other, PowerSum) and (other.base, other.letter) == (
            self.base,
            self.letter,
        )

    def to_sympy(self) -> Any:
        from sympy import Add, Integer, Symbol

        n, i = Symbol(self.letter), Symbol(INDEX)
        return Add(*(c * Integer(self.base) ** (a * n + b * i + k) for (a, b, k), c in self.powers))

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str | None:
        return typeset(self)

    def __add__(self, other: Term) -> Term:
        return self._like([*self.powers, *self._powers_of(other)])

    def __mul__(self, other: Term) -> Term:
        others = self._powers_of(other)
        return self._like((e.plus(f), b * c) for e, b in self.powers for f, c in others)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Term:
        return self * -1

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __rsub__(self, other: Term) -> Term:
        return -self + other

    def __truediv__(self, divisor: int) -> Term:
        return self * Fraction(1, divisor)

    def __pow__(self, exponent: int) -> Term:
        if exponent < 0:
            raise ValueError("A sum of powers has no negative power.")
        return prod([self] * exponent)

    def _like(self, powers: Iterable[tuple[Exponent, Rational]]) -> Term:
        return power_sum(self.base, self.letter, powers)

    def _powers_of(self, other: Term) -> tuple[tuple[Exponent, Rational], ...]:
        if isinstance(other, int | Fraction):
            return ((Exponent(), other),)
        if not self.is_like(other):
            raise DomainError(f"{self} and {other} are not sums of powers of one base and letter.")
        return tuple(other.powers)

    def _linear(self, value: Term) -> Exponent:
        monomials: dict[Any, Any] = value.monomials if isinstance(value, Formula) else {(): value}
        parts = [monomials.pop(each, 0) for each in (((self.letter, 1),), ((INDEX, 1),), ())]
        if monomials:
            raise DomainError(f"An exponent must be linear in {self.letter}, and {value} is not.")
        return Exponent(*map(_simplest, parts))


def power_sum(base: int, letter: str, powers: Iterable[tuple[Exponent, Rational]]) -> Term:
    """The sum of each coefficient times base^exponent, in the one form that equal sums share."""
    sums: dict[Exponent, Rational] = {}
    for exponent, coefficient in powers:
        if whole := floor(exponent.offset):
            coefficient *= base**whole if whole > 0 else Fraction(1, base**-whole)
            exponent = exponent._replace(offset=exponent.offset - whole)
        sums[exponent] = sums.get(exponent, 0) + coefficient
    kept = sorted(((each, _simplest(c)) for each, c in sums.items() if c), reverse=True)
    if any(each.offset and not (each.of_letter or each.of_index) for each, _ in kept):
        raise DomainError("At these values an exponent is no integer.")
    if any(any(each) for each, _ in kept):
        return PowerSum(base, letter, tuple(kept))
    return kept[0][1] if kept else 0


def power_at(term: Term, /, **values: Term) -> Term:
    """`PowerSum.at`, for a term that may be a plain number."""
    return term.at(**values) if isinstance(term, PowerSum) else term


def _simplest(number: Rational) -> Rational:
    return number.numerator if number.denominator == 1 else number
