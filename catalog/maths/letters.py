"""Polynomials in letters, which stand in for integers in the arithmetic of families.

A result that is a plain integer comes back as an `int`. A parity or a floor that depends on the
residue of a letter raises `SplitNeededError`, and `residues.by_cases` then tries each residue.

FLINT does the arithmetic, and is imported when the first formula is made.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from math import floor, lcm, prod
from typing import Any, TypeAlias

from ..errors import TooHardError
from ..limits import MAX_COMPUTED_MONOMIALS
from .big import brief
from .binomials import Monomial, SplitNeededError, require_whole_binomials
from .display import as_text, typeset

Term: TypeAlias = Any
"""An `int` or a `Formula`, which the same code takes alike."""

# FLINT cannot be interrupted, so a product is sized before it is made.
_MOST_PAIRS = 40 * MAX_COMPUTED_MONOMIALS


class NoQuotientError(Exception):
    """For large letters, a quotient or a root comes near no polynomial, as 2a/b does not."""


class Formula:
    """A polynomial with rational coefficients. `sympy.sympify` takes one, as does `to_sympy`.

    >>> m = Formula.letter("m")
    >>> (2 * m + 1) * (m - 1), (2 * m + 1) & 1, (m * m + m).at(m=10)
    (2m^2 - m - 1, 1, 110)
    """

    __slots__ = ("_element", "_names")

    def __init__(self, names: tuple[str, ...], element: Any) -> None:
        """The element's variables have these `names`, which are sorted. Some may be unused."""
        self._names, self._element = names, element

    @staticmethod
    def letter(name: str) -> "Formula":
        return Formula((name,), _ring(1).gen(0))

    @property
    def monomials(self) -> dict[Monomial, Fraction]:
        return {self._monomial(powers): _fraction(c) for powers, c in self._element.terms()}

    @property
    def letters(self) -> list[str]:
        return [letter for letter, _ in self._monomial(self._element.degrees())]

    @property
    def degree(self) -> int:
        return int(self._element.total_degree())

    def at(self, /, **values: Term) -> Term:
        """The formula with numbers or formulas in place of some of its letters."""
        degrees = dict(self._monomial(self._element.degrees()))
        values = {x: value for x, value in values.items() if x in degrees}
        names = _names_in([self, *values.values()])
        # The letters to replace move to spare variables, as a value may have any of them in it.
        ring, spare = _ring(len(names) + len(values)), dict(enumerate(values, len(names)))
        places = {x: place for place, x in (*enumerate(names), *spare.items())}
        element = self._moved(ring, places)
        for place, letter in spare.items():
            value, images = values[letter], list(ring.gens())
            if isinstance(value, Formula):
                _require_few_pairs(element, (value ** degrees[letter])._element)
            images[place] = _element_of(value, names, ring)
            element = _require_few_monomials(element.compose(*images))
        kept = {place: place for place in range(len(names))}
        return _made(names, element.project_to_context(_ring(len(names)), kept))

    def to_sympy(self) -> Any:
        from sympy import Add, Mul, Rational, Symbol

        return Add(
            *(
                Mul(Rational(*c.as_integer_ratio()), *(Symbol(x) ** power for x, power in monomial))
                for monomial, c in self.monomials.items()
            )
        )

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str | None:
        return typeset(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_terms, (self.monomials,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return False
        _, left, right = self._beside(other)
        return bool(left == right)

    def __hash__(self) -> int:
        element = self._element
        return hash((*self.letters, len(element), *map(hash, element.coeffs()[-2:])))

    def __add__(self, other: Term) -> Term:
        names, left, right = self._beside(other)
        return _made(names, left + right)

    def __mul__(self, other: Term) -> Term:
        names, left, right = self._beside(other)
        _require_few_pairs(left, right)
        return _made(names, left * right)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Term:
        return Formula(self._names, -self._element)

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __rsub__(self, other: Term) -> Term:
        return -self + other

    def __pow__(self, exponent: int) -> Term:
        if exponent < 0:
            raise ValueError("A formula has no negative power.")
        return prod([self] * exponent)

    def __truediv__(self, divisor: int) -> Term:
        return self * Fraction(1, divisor)

    def __rshift__(self, bits: int) -> Term:
        """Divide by a power of two, which must divide every value."""
        return self / (1 << bits)

    def __and__(self, one: int) -> int:
        """The parity of every value. Only `& 1` is meant."""
        require_whole_steps(self / 2)
        return int(constant_term(self)) & one

    def _beside(self, other: Term) -> tuple[tuple[str, ...], Any, Any]:
        """The letters of both, and the two as elements of the ring in those."""
        names = _names_in([self, other])
        ring = _ring(len(names))
        return names, _element_of(self, names, ring), _element_of(other, names, ring)

    def _moved(self, ring: Any, places: Mapping[str, int]) -> Any:
        """The element in another ring, with each letter as the variable at its place."""
        return self._element.project_to_context(ring, dict(enumerate(map(places.get, self._names))))

    def _monomial(self, powers: Iterable[Any]) -> Monomial:
        return tuple((x, int(power)) for x, power in zip(self._names, powers, strict=True) if power)


def letters_of(terms: Iterable[Term]) -> list[str]:
    return sorted({x for term in terms if isinstance(term, Formula) for x in term.letters})


def brief_term(term: Term) -> str:
    """A formula or a number as an error message names it."""
    if isinstance(term, Formula):
        return repr(term)
    return brief(term.numerator) + (f"/{brief(term.denominator)}" if term.denominator > 1 else "")


def substituted(term: Term, values: Mapping[str, Term]) -> Term:
    return term.at(**values) if values and isinstance(term, Formula) else term


def constant_term(term: Term) -> Fraction:
    if isinstance(term, Formula):
        return _fraction(term._element[(0,) * len(term._names)])
    return Fraction(term)


def has_no_negative_coefficient(term: Term) -> bool:
    return bool(min(term._element.coeffs()) > 0 if isinstance(term, Formula) else term >= 0)


def leading_term(term: Term) -> tuple[Fraction, int]:
    """The leading coefficient and the degree. `eventual_quotient` says which of several leads."""
    if isinstance(term, Formula):
        return _fraction(term._element.leading_coefficient()), term.degree
    return Fraction(term), 0


def require_whole_steps(term: Term) -> None:
    """Raise `SplitNeededError` unless all values at integers differ by integers."""
    if not isinstance(term, Formula):
        return
    element = term._element
    fractions = {
        term._monomial(element.monomial(place)): _fraction(coefficient)
        for place, coefficient in enumerate(element.coeffs())
        if coefficient.denominator != 1
    }
    require_whole_binomials(fractions)


def is_integer_valued(term: Term) -> bool:
    """Whether it is an integer whenever its letters are.

    >>> n = Formula.letter("n")
    >>> is_integer_valued(n * (n + 1) / 2), is_integer_valued(n * n / 2)
    (True, False)
    """
    try:
        require_whole_steps(term)
    except SplitNeededError:
        return False
    return constant_term(term).denominator == 1


def leading_part(term: Term) -> Term:
    """The leading monomial, with its coefficient."""
    if not isinstance(term, Formula):
        return term
    element = term._element
    leading = element.context().term(element.leading_coefficient(), element.monomial(0))
    return _made(term._names, leading)


def eventual_quotient(top: Term, bottom: Term) -> tuple[Term, Term]:
    """A quotient, and a remainder that is far smaller than `bottom` for large letters.

    Each letter is taken to be far larger than any power of the next in the alphabet.
    """
    if not isinstance(bottom, Formula):
        return _simplest(top * Fraction(1, bottom)), 0
    names, divisor, dividend = bottom._beside(top)
    quotient, remainder = divmod(dividend, divisor)
    if remainder and remainder.monomial(0) > divisor.monomial(0):
        raise NoQuotientError
    return _made(names, quotient), _made(names, remainder)


def eventual_floor(top: Term, bottom: Term) -> Term:
    """⌊top/bottom⌋ for all large values of their letters, where `bottom` is positive."""
    quotient, remainder = eventual_quotient(top, bottom)
    require_whole_steps(quotient)
    constant = constant_term(quotient)
    falls_short = constant.denominator == 1 and leading_term(remainder)[0] < 0
    return _simplest(quotient - constant + floor(constant) - falls_short)


def cleared_polynomial(term: Term) -> Any:
    """A positive multiple of a formula in one letter, as FLINT's polynomial over the integers."""
    from flint import fmpq_poly

    if not isinstance(term, Formula):
        return fmpq_poly([_rational(term)]).numer()
    coefficients = [0] * (term.degree + 1)
    for powers, coefficient in term._element.terms():
        coefficients[sum(powers)] = coefficient
    return fmpq_poly(coefficients).numer()


def over_common_denominator(formula: Formula) -> tuple[list[tuple[int, Monomial]], int]:
    """Its terms in the order of writing, as a polynomial in k first, and their denominator."""
    monomials = formula.monomials
    order = sorted(formula.letters, key=lambda letter: letter != "k")
    denominator = lcm(*(each.denominator for each in monomials.values()))
    ranked = sorted(monomials, key=lambda each: [dict(each).get(x, 0) for x in order], reverse=True)
    return [(int(monomials[each] * denominator), each) for each in ranked], denominator


@cache
def _ring(size: int) -> Any:
    """Its variables are only numbered, as FLINT takes no name outside ASCII."""
    from flint import fmpq_mpoly_ctx

    return fmpq_mpoly_ctx.get(("x", size), "lex")


def _from_terms(monomials: Mapping[Monomial, Fraction]) -> Term:
    """The formula with these `monomials`. A pickle names this function."""
    names = tuple(sorted({x for monomial in monomials for x, _ in monomial}))
    terms = {
        tuple(dict(monomial).get(x, 0) for x in names): _rational(coefficient)
        for monomial, coefficient in monomials.items()
    }
    return _made(names, _ring(len(names)).from_dict(terms))


def _names_in(terms: Iterable[Term]) -> tuple[str, ...]:
    return tuple(sorted({x for term in terms if isinstance(term, Formula) for x in term._names}))


def _element_of(term: Term, names: tuple[str, ...], ring: Any) -> Any:
    """The term in a ring whose first variables have these names."""
    if not isinstance(term, Formula):
        return ring.constant(_rational(term))
    if term._names == names and term._element.context() is ring:
        return term._element
    return term._moved(ring, {x: place for place, x in enumerate(names)})


def _rational(number: Any) -> Any:
    from flint import fmpq

    ratio = number if isinstance(number, int | Fraction) else Fraction(number)
    return fmpq(int(ratio.numerator), int(ratio.denominator))


def _fraction(coefficient: Any) -> Fraction:
    return Fraction(int(coefficient.numerator), int(coefficient.denominator))


def _made(names: tuple[str, ...], element: Any) -> Term:
    if element.is_constant():
        return _simplest(_fraction(element.leading_coefficient()))
    return Formula(names, _require_few_monomials(element))


def _require_few_monomials(element: Any) -> Any:
    if len(element) > MAX_COMPUTED_MONOMIALS:
        raise _too_many_monomials()
    return element


def _require_few_pairs(left: Any, right: Any) -> None:
    if len(left) * len(right) > _MOST_PAIRS:
        raise _too_many_monomials()


def _simplest(value: Term) -> Term:
    return int(value) if isinstance(value, Fraction) and value.denominator == 1 else value


def _too_many_monomials() -> TooHardError:
    return TooHardError(
        f"A formula in the answer would pass the limit of {MAX_COMPUTED_MONOMIALS:,} monomials. "
        "Use fewer letters, or fewer terms."
    )
