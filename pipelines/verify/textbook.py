"""The plain methods that a catalogue is checked against. They are written apart from `maths`.

Walking a period takes its length times the length of d, which is quadratic for a long palindrome.
So what is claimed of a long d is checked from equations, with a few of GMP's multiplications.
"""

from collections.abc import Iterator
from itertools import islice
from math import fsum, isqrt, log

import gmpy2

from catalog.maths.big import accelerated

# Bits kept after the point of √d, for logarithms of complete quotients, and of a unit's roots.
_PRECISION = 64
_TERMS_IN_A_LOOP = 256


def complete_quotients(d: int, p: int = 0, q: int = 1) -> Iterator[tuple[int, int, int]]:
    """(term, P, Q) for each (P + √d)/Q after the first, through one whole least period."""
    root, start = isqrt(d), q
    term = (p + root) // q
    while True:
        p = term * q - p
        q = (d - p * p) // q
        term = (p + root) // q
        yield term, p, q
        if q == start:
            return


def period_of(d: int, longest: int, p: int = 0, q: int = 1) -> list[int]:
    """The least period of (p + √d)/q, cut after `longest` + 1 terms: a damaged d may have any."""
    return [term for term, _, _ in islice(complete_quotients(d, p, q), longest + 1)]


def log_of_least_unit(d: int, at_most: float) -> float:
    """The least unit is the product of one period's complete quotients. Gives up past `at_most`."""
    scaled_root = isqrt(d << 2 * _PRECISION)
    logs, total = [], 0.0
    for _, p, q in complete_quotients(d):
        logs.append(log((p << _PRECISION) + scaled_root) - log(q << _PRECISION))
        total += logs[-1]
        if total > at_most:
            break
    return fsum(logs)


def is_power_of_a_unit(d: int, x: int) -> bool:
    """Whether the unit x + y√d is a higher power of another in Z[√d], and so is not the least.

    If it is η^p, the trace of η is the even number nearest to the p-th root of 2x. It is enough
    to try each prime p, and η > √d bounds them.
    """
    bits = (2 * x).bit_length()
    most = bits // max((d.bit_length() - 1) // 2, 1)
    for prime in filter(gmpy2.is_prime, range(2, most + 1)):
        with gmpy2.context(precision=bits // prime + _PRECISION):
            root_x = gmpy2.mpz(gmpy2.rint(gmpy2.rootn(gmpy2.mpfr(2 * x), prime) / 2))
        # Rounding only proposes a smaller solution. Integers decide.
        if root_x < x and any(_has_y(d, root_x, norm) for norm in (1, -1)):
            return True
    return False


def _has_y(d: int, x: int, norm: int) -> bool:
    """Whether x² − d·y² = norm for some y > 0."""
    y_squared, remainder = divmod(x * x - norm, d)
    return remainder == 0 and y_squared > 0 and gmpy2.is_square(y_squared)


def least_block(terms: list[int]) -> list[int]:
    """The shortest list that gives `terms` when repeated."""
    size = len(terms)
    divisors = (each for each in range(1, size + 1) if size % each == 0)
    return next(terms[:each] for each in divisors if terms[each:] == terms[:-each])


def is_least_expansion(d: int, a0: int, period: list[int]) -> bool:
    """Whether √d = [a0; (period)] with no shorter period, from the equation that it must solve."""
    if not period or None in period or min(period) < 1:
        return False
    *palindrome, last = period
    if last != 2 * a0 or last in palindrome or palindrome != palindrome[::-1]:
        return False
    a, b, b_prev = matrix_of(palindrome)
    return (d - accelerated(a0) ** 2) * a == accelerated(last) * b + b_prev


def matrix_of(terms: list[int]) -> tuple[int, int, int]:
    """A_n, B_n and B_{n-1}, by the paper's recurrence."""
    a, _, b, b_prev = _product(terms)
    return a, b, b_prev


def _product(terms: list[int]) -> tuple[int, ...]:
    if len(terms) > _TERMS_IN_A_LOOP:
        cut = len(terms) // 2
        a, b, c, d = map(accelerated, _product(terms[:cut]))
        e, f, g, h = _product(terms[cut:])
        return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
    a, a_prev, b, b_prev = 1, 0, 0, 1
    for term in terms:
        a, a_prev, b, b_prev = term * a + a_prev, a, term * b + b_prev, b
    return a, a_prev, b, b_prev
