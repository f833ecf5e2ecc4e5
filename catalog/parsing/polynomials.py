"""Exact arithmetic on the polynomials in a user's expression, and the root that one stands for."""

from dataclasses import dataclass
from fractions import Fraction

from ..errors import InputError
from ..limits import MAX_DEGREE, MAX_LETTERS, MAX_MONOMIALS
from ..maths.letters import from_monomials, is_integer_valued
from ..maths.square_roots import is_square
from .surds import Surd

_ZERO = Surd(Fraction(0))


class NoPolynomialError(InputError):
    """An unknown stands where a polynomial has none: in a divisor, an exponent or a root."""


@dataclass(frozen=True)
class Terms:
    """A polynomial, as its nonzero coefficients by monomial: "" for 1, "x", "xx", "xy"."""

    coefficients: dict[str, Surd]

    @classmethod
    def of(cls, coefficient: Surd, monomial: str = "") -> "Terms":
        return cls({}) + cls({monomial: coefficient})

    @property
    def unknowns(self) -> list[str]:
        return sorted(set("".join(self.coefficients)))

    @property
    def degree(self) -> int:
        return max(map(len, self.coefficients), default=0)

    @property
    def is_whole(self) -> bool:
        """Whether it is an integer whenever its unknowns are."""
        if any(each.b for each in self.coefficients.values()):
            return False
        rational = {monomial: each.a for monomial, each in self.coefficients.items()}
        return is_integer_valued(from_monomials(rational))

    def __getitem__(self, monomial: str) -> Surd:
        return self.coefficients.get(monomial, _ZERO)

    def __neg__(self) -> "Terms":
        return Terms({monomial: -each for monomial, each in self.coefficients.items()})

    def __add__(self, other: "Terms") -> "Terms":
        sums = {each: self[each] + other[each] for each in self.coefficients | other.coefficients}
        return _within_limits(sums)

    def __mul__(self, other: "Terms") -> "Terms":
        if self.degree + other.degree > MAX_DEGREE:
            raise _too_high()
        if len(self.coefficients) * len(other.coefficients) > 10 * MAX_MONOMIALS:
            raise _too_many()
        sums: dict[str, Surd] = {}
        for left in self.coefficients:
            for right in other.coefficients:
                monomial = "".join(sorted(left + right))
                sums[monomial] = sums.get(monomial, _ZERO) + self[left] * other[right]
        return _within_limits(sums)

    def __pow__(self, exponent: Surd) -> "Terms":
        if not self.unknowns:
            return Terms.of(self[""] ** exponent)
        if exponent.b or exponent.a.denominator > 1 or exponent.a < 0:
            raise NoPolynomialError(f"A power of {self.unknowns[0]} must be whole and positive.")
        if exponent.a > MAX_DEGREE:
            raise _too_high()
        power = Terms.of(Surd(Fraction(1)))
        for _ in range(int(exponent.a)):
            power *= self
        return power

    def constant(self, role: str) -> Surd:
        """The value, where an unknown may not stand: `role` names the place, as "a divisor"."""
        if self.unknowns:
            raise NoPolynomialError(f"The unknown {self.unknowns[0]} cannot be in {role}.")
        return self[""]

    def at(self, value: Surd) -> Surd:
        """The value when every unknown is `value`."""
        powers = (self[each] * value ** Surd(Fraction(len(each))) for each in self.coefficients)
        return sum(powers, _ZERO)


def _within_limits(coefficients: dict[str, Surd]) -> Terms:
    terms = Terms({monomial: each for monomial, each in coefficients.items() if each.a or each.b})
    if len(terms.unknowns) > MAX_LETTERS:
        raise InputError(f"The expression passes the limit of {MAX_LETTERS} unknowns.")
    if len(terms.coefficients) > MAX_MONOMIALS:
        raise _too_many()
    return terms


def _too_high() -> InputError:
    return InputError(f"The expression passes the limit of {MAX_DEGREE} on its degree.")


def _too_many() -> InputError:
    return InputError(f"The expression passes the limit of {MAX_MONOMIALS:,} monomials.")


def larger_root(polynomial: Terms) -> Surd:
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
    if any(each.b for each in polynomial.coefficients.values()):
        raise InputError("The polynomial's coefficients must be rational.")
    a, b, c = (polynomial[x * degree].a for degree in (2, 1, 0))
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        raise InputError("The polynomial has no real root.")
    if is_square(discriminant.numerator * discriminant.denominator):
        raise InputError("The polynomial's roots are rational, so they have no period.")
    return Surd(-b / (2 * a)) + Surd(discriminant).sqrt() * Surd(1 / abs(2 * a))
