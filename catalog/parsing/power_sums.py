"""Formulas with a letter in their exponents, such as (2^n + 3)^2 − 8 or 3*7^(n-i-1)."""

from fractions import Fraction
from math import floor, lcm, log

from ..errors import InputError
from ..maths.letters import Formula, Term, constant_term
from ..maths.power_sums import INDEX, Exponent, power_sum
from .arithmetic import evaluate
from .formulas import read_polynomial
from .polynomials import NoPolynomialError, Value
from .surds import Surd
from .tex import untypeset
from .tokens import joined, tokenise

# The parser takes no i for an unknown, as that could be the imaginary unit.
_FOR_THE_INDEX = "ι"


class NoPowerSumError(InputError):
    """The formula is no sum of powers of one positive base. Its catcher says what follows."""


def parse_formula(text: str) -> Term:
    """A polynomial, or a sum of powers of one base. Their exponents may have a run's index i.

    >>> parse_formula("n(n+1)"), parse_formula("21 * 7^(n-i-2)").at(n=5, i=2)
    (n^2 + n, 147)
    """
    try:
        return read_polynomial(text)
    except InputError as error:
        tokens = tokenise(untypeset(text))
        renamed = (t._replace(typed=_FOR_THE_INDEX) if t.typed == INDEX else t for t in tokens)
        try:
            return read_power_sum(joined(renamed))
        except InputError:
            raise error from None


def read_power_sum(plain: str) -> Term:
    """The sum in text that `untypeset` has been through. It is a number if its powers cancel.

    >>> read_power_sum("100^k + 2^(k+1) * 5^k + 4")
    10^(2k) + 2*10^k + 4
    """
    powers = _Powers()
    try:
        polynomial = evaluate(plain, lettered_power=powers.stand_in).value.rational
    except NoPolynomialError as error:
        raise NoPowerSumError from error
    if polynomial is None:
        raise NoPowerSumError
    return powers.sum_of(polynomial) if isinstance(polynomial, Formula) else polynomial


class _Powers:
    """While the text is evaluated, each different power in it is an unknown of its own."""

    def __init__(self) -> None:
        self._named: dict[str, tuple[Surd, Exponent]] = {}
        self._letters: set[str] = set()

    def stand_in(self, base: Value, exponent: Value) -> Value:
        number, linear = base.constant("a base"), exponent.rational
        letters = set(exponent.unknowns) - {_FOR_THE_INDEX}
        self._letters |= letters
        if number.b or number.a <= 0 or linear is None or linear.degree > 1:
            raise NoPowerSumError
        if len(self._letters) > 1 or letters & self._named.keys():
            raise NoPowerSumError
        whole = floor(offset := constant_term(linear))
        of_letter = sum(map(exponent.coefficient, letters))
        power = number, Exponent(of_letter, exponent.coefficient(_FOR_THE_INDEX), offset - whole)
        name = next((x for x, each in self._named.items() if each == power), f"w{len(self._named)}")
        self._named[name] = power
        return Value.letter(name) * Value.of(number ** Surd(Fraction(whole)))

    def sum_of(self, polynomial: Formula) -> Term:
        if set(polynomial.letters) - self._named.keys():
            raise NoPowerSumError
        below = lcm(*(part.denominator for _, each in self._named.values() for part in each))
        # The three numbers of a monomial are those whose exponents are n, i and 1, over `below`.
        products = [
            ([self._product(monomial, part, below) for part in range(3)], coefficient)
            for monomial, coefficient in polynomial.monomials.items()
        ]
        numbers = (max(each.as_integer_ratio()) for three, _ in products for each in three)
        base = _least_root(min((each for each in numbers if each > 1), default=2))
        powers = (
            (Exponent(*(_logarithm(each, base, below) for each in three)), coefficient)
            for three, coefficient in products
        )
        return power_sum(base, min(self._letters, default="n"), powers)

    def _product(self, monomial: tuple[tuple[str, int], ...], part: int, below: int) -> Fraction:
        product = Surd(Fraction(1))
        for name, degree in monomial:
            base, exponent = self._named[name]
            product *= base ** Surd(Fraction(exponent[part] * degree * below))
        return product.a


def _least_root(number: int) -> int:
    """The least integer that the number is a power of."""
    from flint import fmpz

    root, degree = fmpz(number), 2
    while root.is_perfect_power():
        while root.root(degree) ** degree != root:
            degree += 1
        root = root.root(degree)
    return int(root)


def _logarithm(number: Fraction, base: int, below: int) -> int | Fraction:
    """The exponent that gives the number, over `below`."""
    exponent = round((log(number.numerator) - log(number.denominator)) / log(base))
    if Fraction(base) ** exponent != number:
        raise NoPowerSumError
    return Fraction(exponent, below) if exponent % below else exponent // below
