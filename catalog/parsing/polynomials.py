"""The value of a user's expression, within the limits on what is typed, and the root it names."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from ..errors import InputError
from ..limits import MAX_DEGREE, MAX_LETTERS, MAX_MONOMIALS, MAX_UNLIKE_ROOTS
from ..maths.binomials import Monomial
from ..maths.letters import Formula, Term, is_integer_valued, letters_of
from ..maths.square_roots import is_square
from .surds import Surd

_ZERO = Surd(Fraction(0))


class NoPolynomialError(InputError):
    """An unknown stands where a polynomial has none: in a divisor, an exponent or a root."""


@dataclass(frozen=True)
class Value:
    """A sum of square roots, each times a rational number or a `Formula`.

    A `Formula` has rational coefficients, but a factor like x − y√2 may be typed on the way to one.
    """

    by_radicand: dict[int, Term]
    """No factor is 0, no two roots are of one field, and the rational part has the radicand 1."""

    @classmethod
    def of(cls, number: Surd) -> "Value":
        return cls({d: factor for d, factor in ((1, number.a), (number.d, number.b)) if factor})

    @classmethod
    def letter(cls, name: str) -> "Value":
        return cls({1: Formula.letter(name)})

    @property
    def unknowns(self) -> list[str]:
        return letters_of(self.by_radicand.values())

    @property
    def degree(self) -> int:
        factors = self.by_radicand.values()
        return max((each.degree for each in factors if isinstance(each, Formula)), default=0)

    @property
    def rational(self) -> Term | None:
        """The number or the formula, unless a square root is left in it."""
        if self.by_radicand.keys() - {1}:
            return None
        # Arithmetic leaves a whole number as a Fraction.
        term = self.by_radicand.get(1, 0)
        return term.numerator if isinstance(term, Fraction) and term.denominator == 1 else term

    @property
    def is_whole(self) -> bool:
        """Whether it is an integer whenever its unknowns are."""
        return self.rational is not None and is_integer_valued(self.rational)

    def coefficient(self, *letters: str) -> Fraction:
        """The rational part's coefficient of the product of these letters."""
        monomial = tuple((x, letters.count(x)) for x in sorted(set(letters)))
        return _monomials(self.by_radicand.get(1, 0)).get(monomial, Fraction(0))

    def __neg__(self) -> "Value":
        return Value({d: -factor for d, factor in self.by_radicand.items()})

    def __add__(self, other: "Value") -> "Value":
        if not (self.unknowns or other.unknowns):
            return Value.of(self.constant() + other.constant())
        return _collected([*self.by_radicand.items(), *other.by_radicand.items()])

    def __mul__(self, other: "Value") -> "Value":
        if not (self.unknowns or other.unknowns):
            return Value.of(self.constant() * other.constant())
        if self.degree + other.degree > MAX_DEGREE:
            raise _too_high()
        if len(self._terms()) * len(other._terms()) > 10 * MAX_MONOMIALS:
            raise _too_many()
        left, right = self.by_radicand.items(), other.by_radicand.items()
        return _collected((d * e, f * g) for d, f in left for e, g in right)

    def __pow__(self, exponent: Surd) -> "Value":
        if not self.unknowns:
            return Value.of(self.constant() ** exponent)
        if exponent.b or exponent.a.denominator > 1 or exponent.a < 0:
            raise NoPolynomialError(f"A power of {self.unknowns[0]} must be whole and positive.")
        if exponent.a > MAX_DEGREE:
            raise _too_high()
        power = Value({1: 1})
        for _ in range(int(exponent.a)):
            power *= self
        return power

    def constant(self, role: str = "a number") -> Surd:
        """The value, where an unknown may not stand: `role` names the place, as "a divisor"."""
        if self.unknowns:
            raise NoPolynomialError(f"The unknown {self.unknowns[0]} cannot be in {role}.")
        return sum((coefficient for _, coefficient in self._terms()), _ZERO)

    def at(self, value: Surd) -> Surd:
        """The value when every unknown is `value`."""
        degrees = ((sum(dict(monomial).values()), each) for monomial, each in self._terms())
        return sum((each * value.power(degree) for degree, each in degrees), _ZERO)

    def _terms(self) -> list[tuple[Monomial, Surd]]:
        """Each coefficient is made a `Surd`, which refuses one with too many digits."""
        return [
            (monomial, Surd(each) if d == 1 else Surd(Fraction(0), each, d))
            for d, factor in self.by_radicand.items()
            for monomial, each in _monomials(factor).items()
        ]


def _monomials(term: Term) -> dict[Monomial, Fraction]:
    return term.monomials if isinstance(term, Formula) else {(): Fraction(term)}


def _collected(parts: Iterable[tuple[int, Term]]) -> Value:
    """The sum of each √d times its factor, with the roots of one field brought together."""
    sums: dict[int, Term] = {1: 0}
    for d, factor in parts:
        common = next((each for each in sums if is_square(each * d)), d)
        sums[common] = sums.get(common, 0) + factor * Fraction(isqrt(common * d), common)
        if len(sums) > MAX_UNLIKE_ROOTS:
            raise InputError(f"The expression passes the limit of {MAX_UNLIKE_ROOTS} square roots.")
    value = Value({d: factor for d, factor in sums.items() if factor != 0})
    if len(value.unknowns) > MAX_LETTERS:
        raise InputError(f"The expression passes the limit of {MAX_LETTERS} unknowns.")
    if len(value._terms()) > MAX_MONOMIALS:
        raise _too_many()
    return value


def _too_high() -> InputError:
    return InputError(f"The expression passes the limit of {MAX_DEGREE} on its degree.")


def _too_many() -> InputError:
    return InputError(f"The expression passes the limit of {MAX_MONOMIALS:,} monomials.")


def larger_root(polynomial: Value) -> Surd:
    """The larger root of an irreducible quadratic in one unknown, with rational coefficients."""
    unknowns = polynomial.unknowns
    if len(unknowns) > 1:
        raise InputError(
            f"A polynomial in both {' and '.join(unknowns)} names no number. Use one unknown, "
            "or `catalog pell` for Pell's equation."
        )
    x = "".join(unknowns)
    if polynomial.degree != 2:
        advice = " For PARI's w, write quadgen(D) with its discriminant." if x == "w" else ""
        raise InputError(f"The polynomial is not of degree 2, so it names no number.{advice}")
    if polynomial.rational is None:
        raise InputError("The polynomial's coefficients must be rational.")
    a, b, c = polynomial.coefficient(x, x), polynomial.coefficient(x), polynomial.coefficient()
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        raise InputError("The polynomial has no real root.")
    if is_square(discriminant.numerator * discriminant.denominator):
        raise InputError("The polynomial's roots are rational, so they have no period.")
    return Surd(-b / (2 * a)) + Surd(discriminant).sqrt() * Surd(1 / abs(2 * a))
