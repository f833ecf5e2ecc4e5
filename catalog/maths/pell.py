"""All solutions of x² − d·y² = N.

Multiplying x + y√d by ±ε, for the least unit ε > 1 of norm +1, keeps it in its class. Both x and y
are positive exactly when x + y√d > √|N|, so each class has one least solution in (√|N|, ε√|N|],
and the later ones come in the same order.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import ceil, isqrt, log, log10
from time import monotonic
from typing import NamedTuple

from ..errors import DomainError, PeriodTooLongError, TooHardError
from ..limits import (
    DEFAULT_MAX_DIGITS,
    DEFAULT_MAX_PERIOD,
    DEFAULT_MAX_ROOTS,
    DEFAULT_MAX_SECONDS,
)
from .big import brief, exact
from .continuants import palindrome_continuants
from .display import shown_in_notebooks
from .factors import factorise, out_of_time, probable_primes
from .norm_ideals import (
    Place,
    Reduction,
    count_ideals,
    generator,
    ideals,
    norm_sign,
    principal,
    reduction,
)
from .square_roots import SquareRoot, is_square, sqrt_expansion
from .units import Unit, product

_BITS_PER_ROOT = 512
# Factoring for longer than this lowers the limits that follow it, but never below the least share.
_QUICK_SECONDS = 2.0
_LEAST_SHARE = 0.01


@shown_in_notebooks
class Solution(NamedTuple):
    """Integers that satisfy an equation."""

    x: int
    y: int


class _Generators(NamedTuple):
    """One of each pair of conjugate classes, before its continuants are multiplied out."""

    root: SquareRoot
    least_unit: Unit
    ideals: list[tuple[Reduction, Place]]


@dataclass(frozen=True)
class Solutions:
    d: int
    n: int
    probable_primes: tuple[int, ...]
    """Factors of N that are not proved prime. Were one composite, a class could be missing."""
    _generators: _Generators | None = field(default=None, repr=False, compare=False)

    @cached_property
    def unit(self) -> Unit | None:
        """ε, or None if there is no solution for it to multiply."""
        return self._generators.least_unit.positive() if self._generators else None

    @cached_property
    def class_count(self) -> int:
        pairs = self._generators.ideals if self._generators else []
        return sum(2 - reduced.is_own_conjugate for reduced, _ in pairs)

    @cached_property
    def classes(self) -> tuple[Solution, ...]:
        """The least solution in positive integers of each class, in increasing order.

        They wait until asked for, so that `nth` and `first` can refuse without them.
        """
        if not (self._generators and self.unit):
            return ()
        root, least_unit, pairs = self._generators
        classes: set[Solution] = set()
        for reduced, place in pairs:
            x, y = generator(self.d, root, reduced, place)
            if norm_sign(reduced, place) * self.n < 0:
                x, y = _times(self.d, (x, y), least_unit)
            classes |= _least_positive_with_conjugate(self.d, x, y, self.unit)
        return tuple(sorted(classes))

    @property
    def trivial(self) -> Solution | None:
        """The solution, up to sign, with x or y zero. As d is no square, there are not both."""
        if is_square(self.n):
            return Solution(isqrt(self.n), 0)
        square, remainder = divmod(-self.n, self.d)
        return Solution(0, isqrt(square)) if not remainder and is_square(square) else None

    def nth(self, k: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Solution:
        """The k-th solution in positive integers, counting from 1."""
        (k,) = exact(k)
        if k < 1:
            raise DomainError("Solutions are counted from 1.")
        if not self.unit:
            raise DomainError("The equation has no solution.")
        rounds, place = divmod(k - 1, self.class_count)
        require_few_digits(_digits_of_x(self.n, self.unit, rounds + 1), max_digits)
        return _times(self.d, self.classes[place], self.unit.power(rounds))

    def first(self, count: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Iterator[Solution]:
        """The least solutions in positive integers. Too many are refused before any is made."""
        (count,) = exact(count)
        if count < 0:
            raise DomainError("A count cannot be negative.")
        if not self.unit:
            return iter(())
        mean_rounds = Fraction(-(-count // self.class_count) + 1, 2)
        require_few_digits(count * _digits_of_x(self.n, self.unit, mean_rounds), max_digits)
        return self._in_order(self.unit, count)

    def _in_order(self, unit: Unit, count: int) -> Iterator[Solution]:
        latest = list(self.classes)
        for position in range(count):
            rounds, place = divmod(position, len(latest))
            if rounds:
                latest[place] = _times(self.d, latest[place], unit)
            yield latest[place]


def solve(
    d: int,
    n: int,
    max_period: int = DEFAULT_MAX_PERIOD,
    max_roots: int = DEFAULT_MAX_ROOTS,
    max_digits: int = DEFAULT_MAX_DIGITS,
    max_seconds: float = DEFAULT_MAX_SECONDS,
) -> Solutions:
    """Every class of solutions, imprimitive ones too.

    >>> solve(10, 9).classes
    (Solution(x=7, y=2), Solution(x=13, y=4), Solution(x=57, y=18))
    """
    d, n = exact(d, n)
    _require_pell_equation(d, n)
    started = monotonic()
    factors = factorise(abs(n), max_seconds)
    share = _share_left(monotonic() - started, max_seconds)
    no_solutions = Solutions(d, n, probable_primes(factors))
    if not (roots := count_ideals(d, factors)):
        return no_solutions
    _require_few_roots(roots, max(d, abs(n)), max_roots)
    try:
        _require_few_roots(roots, max(d, abs(n)), ceil(max_roots * share))
        root = sqrt_expansion(d, ceil(max_period * share))
    except (TooHardError, PeriodTooLongError):
        if share == 1:
            raise
        raise out_of_time("Factoring N and then solving the equation", max_seconds) from None
    # A unit of norm −1, which an odd period gives, turns a solution for −N into one for N.
    generated = [
        (reduced, place)
        for reduced, place in principal(d, root, (reduction(d, i) for i in ideals(d, factors)))
        if len(root.period) & 1 or norm_sign(reduced, place) * n > 0
    ]
    if not generated:
        return no_solutions
    generators = _Generators(root, _least_unit(root), generated)
    # The least solutions of a class and its conjugate multiply to |N|·ε.
    pair_digits = _digits_of_x(n * n, generators.least_unit, 1 + len(root.period) % 2)
    require_few_digits(len(generated) * pair_digits, max_digits)
    return Solutions(d, n, no_solutions.probable_primes, generators)


def _share_left(spent: float, max_seconds: float) -> Fraction:
    """Of the limits on roots and period, so that their time is not added to a slow factoring's."""
    if min(spent, max_seconds) <= _QUICK_SECONDS:
        return Fraction(1)
    return Fraction(max(_LEAST_SHARE, (max_seconds - spent) / (max_seconds - _QUICK_SECONDS)))


def _least_unit(root: SquareRoot) -> Unit:
    a_n, _, b_n, _ = palindrome_continuants(root.palindrome)
    return Unit(root.a0 * a_n + b_n, a_n, -1 if len(root.period) & 1 else 1)


def _times(d: int, solution: tuple[int, int], unit: Unit) -> Solution:
    return Solution(*product(d, solution, (unit.x, unit.y)))


def _least_positive_with_conjugate(d: int, x: int, y: int, unit: Unit) -> set[Solution]:
    """Step down from |x| + |y|√d. The first that is not positive is conjugate to the other."""
    if not (x and y):
        return {_times(d, (abs(x), abs(y)), unit)}
    least, inverse = Solution(abs(x), abs(y)), unit.inverse()
    while min(lower := _times(d, least, inverse)) > 0:
        least = lower
    return {least, Solution(abs(lower.x), abs(lower.y))} if all(lower) else {least}


def _require_pell_equation(d: int, n: int) -> None:
    if d < 0:
        raise DomainError(
            f"d = {brief(d)} is negative, so this is no Pell equation: it is an ellipse. "
            "It may have solutions, finitely many, which `qfbsolve` finds in PARI/GP."
        )
    if d == 0:
        raise DomainError("d is zero, so this is no Pell equation: it says only that x^2 = N.")
    if is_square(d):
        ry = "y" if d == 1 else f"{brief(isqrt(d))}y"
        raise DomainError(
            f"d = {brief(d)} is a perfect square, so this is no Pell equation: it factors as "
            f"(x - {ry})(x + {ry}) = N, and its solutions come from the divisors of N."
        )
    if n == 0:
        raise DomainError(
            f"With N = 0 the only solution is x = y = 0, as √{brief(d)} is irrational."
        )


def _amount(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about 10^{log10(count):.0f}"


def _require_few_roots(roots: int, largest: int, max_roots: int) -> None:
    # On long numbers a root takes more steps to reduce, and each step costs more.
    limit = max(2, max_roots // (1 + largest.bit_length() // _BITS_PER_ROOT) ** 2)
    if roots > min(limit, max_roots):
        scaled = f" ({max_roots:,}, scaled down for numbers so long)" if limit < max_roots else ""
        raise TooHardError(
            f"There are {_amount(roots)} square roots of d to try, modulo N and its quotients by "
            f"squares. That passes the limit of {min(limit, max_roots):,}{scaled}.",
            advice="Raise it with {max_roots}.",
        )


def _digits_of_x(n: int, unit: Unit, exponent: int | Fraction) -> Fraction:
    """About those of √|N|·ε^exponent. A float would overflow on an absurd exponent."""
    return Fraction(log10(abs(n)) / 2) + exponent * Fraction(unit.regulator / log(10))


def require_few_digits(digits: Fraction, max_digits: int) -> None:
    if digits > max_digits:
        raise TooHardError(
            f"The values of x would have {_amount(ceil(digits))} digits by estimate, which passes "
            f"the limit of {max_digits:,}.",
            advice="Raise it with {max_digits}.",
        )
