"""Periodic continued fractions: from any real quadratic irrational, and back."""

from collections.abc import Iterable, Iterator
from itertools import chain, cycle, islice
from math import isqrt
from typing import NamedTuple

from ..errors import DomainError
from ..limits import DEFAULT_MAX_PERIOD
from .big import accelerated, brief, exact
from .continuants import Convergent, continuants, convergents
from .display import shown_in_notebooks
from .families import Polynomial
from .periods import least_period, period_limit, period_too_long, walk
from .quadratic import QuadraticIrrational, root_of
from .square_roots import palindrome_after
from .surds import Surd, real_number


@real_number
@shown_in_notebooks
class ContinuedFraction(NamedTuple):
    """[preperiod, (period)], both shortest. The preperiod includes a_0 unless it is empty."""

    preperiod: tuple[int, ...]
    period: tuple[int, ...]

    def terms(self) -> Iterator[int]:
        """a_0, a_1, … without end."""
        return chain(self.preperiod, cycle(self.period))

    def convergents(self, count: int) -> list[Convergent]:
        return list(convergents(islice(self.terms(), count)))

    def value(self) -> QuadraticIrrational:
        """The exact number.

        >>> continued_fraction([0], [2, 5, 5, 2, 74]).value()
        QuadraticIrrational(p=-925, d=876845, q=25)
        """
        # The tail y is the greater root of y = (A·y + A')/(B·y + B').
        top, top_prev, bottom, bottom_prev = continuants(self.period)
        a, b, c = map(accelerated, (bottom, bottom_prev - top, -top_prev))
        # Substitute y = (p' − q'·x)/(q·x − p), which inverts x = (p·y + p')/(q·y + q').
        p, p_prev, q, q_prev = map(accelerated, continuants(self.preperiod))
        leading = a * q_prev * q_prev - b * q_prev * q + c * q * q
        middle = b * (p_prev * q + q_prev * p) - 2 * (a * p_prev * q_prev + c * p * q)
        constant = a * p_prev * p_prev - b * p_prev * p + c * p * p
        # x − x̄ = ±(y − ȳ)/N(q·y + q'), with the sign of the determinant; that norm is leading/a.
        greater = (leading > 0) == (len(self.preperiod) % 2 == 0)
        return root_of(Polynomial(int(leading), int(middle), int(constant)), greater)

    def _surd(self) -> Surd:
        return Surd.of(*self.value())


def continued_fraction(preperiod: Iterable[int], period: Iterable[int]) -> ContinuedFraction:
    """The shortest way to write [preperiod, (period)].

    >>> continued_fraction([3, 1, 2], [1, 2, 1, 2])
    ContinuedFraction(preperiod=(3,), period=(1, 2))
    """
    head, repeated = exact(*preperiod), exact(*period)
    if not repeated:
        raise DomainError("The period is empty. A finite continued fraction is a rational number.")
    for place, term in enumerate(head + repeated):
        if term < 1 and (place or not head):
            raise DomainError(
                f"Term a_{place} is {brief(term)}. Only an a_0 outside the period may be below 1."
            )
    repeated = least_period(repeated)
    shared = 0
    while shared < len(head) and head[-1 - shared] == repeated[(-1 - shared) % len(repeated)]:
        shared += 1
    cut = -shared % len(repeated)
    return ContinuedFraction(head[: len(head) - shared], repeated[cut:] + repeated[:cut])


class CompleteQuotient(NamedTuple):
    """(p + √d)/q, and its integer part."""

    p: int
    d: int
    q: int
    term: int

    @property
    def is_reduced(self) -> bool:
        """Whether it is above 1, with its conjugate between −1 and 0."""
        root = isqrt(self.d)
        return 0 < self.p <= root and root - self.p < self.q <= root + self.p


def complete_quotients(number: QuadraticIrrational) -> Iterator[CompleteQuotient]:
    """The number itself, and then each reciprocal of a fractional part, without end."""
    p, d, q = number
    if (d - p * p) % q:
        # Written over its own discriminant, the number has q | d − p², which the walk needs.
        a, b, c = number.minimal_polynomial
        sign = 1 if q > 0 else -1
        p, d, q = -sign * b, b * b - 4 * a * c, 2 * sign * a
    return (CompleteQuotient(top, d, bottom, term) for top, bottom, term in walk(p, d, q))


def first_terms(number: QuadraticIrrational, count: int) -> tuple[int, ...]:
    return tuple(each.term for each in islice(complete_quotients(number), count))


def expand(number: QuadraticIrrational, max_period: int = DEFAULT_MAX_PERIOD) -> ContinuedFraction:
    """The continued fraction of (p + √d)/q.

    >>> expand(QuadraticIrrational(-7, 19, 5))
    ContinuedFraction(preperiod=(-1,), period=(2, 8, 2, 1, 3, 1))
    """
    preperiod = []
    quotients = complete_quotients(number)
    # By Galois' theorem the period starts at the first reduced complete quotient.
    while not (quotient := next(quotients)).is_reduced:
        preperiod.append(quotient.term)
    p, d, q, _ = quotient
    return ContinuedFraction(tuple(preperiod), _reduced_period(p, d, q, max_period))


def _reduced_period(p: int, d: int, q: int, max_period: int) -> tuple[int, ...]:
    root = isqrt(d)
    q_prev = (d - p * p) // q
    if 2 * p % q_prev == 0:
        # The quotient before this one is a centre of symmetry, so half the walk is enough.
        return (*palindrome_after(p, d, q_prev, max_period), 2 * p // q_prev)
    limit = period_limit(d, max_period)
    numerator, twice_root = p + root, 2 * root
    first_numerator, first_q = numerator, q
    period = []
    for _ in range(limit):
        term, remainder = divmod(numerator, q)
        period.append(term)
        following = twice_root - remainder
        q, q_prev = q_prev + term * (numerator - following), q
        numerator = following
        if q == first_q and numerator == first_numerator:
            return tuple(period)
    raise period_too_long("this number", limit, max_period)
