"""The plain methods that a catalogue is checked against. They are written apart from `maths`."""

from collections.abc import Iterator
from itertools import islice
from math import fsum, isqrt, log

from catalog.maths.big import accelerated, is_long

# Bits kept after the point of √d, for logarithms of complete quotients.
_PRECISION = 64
_TERMS_IN_A_LOOP = 256


def complete_quotients(d: int, p: int = 0, q: int = 1) -> Iterator[tuple[int, int, int]]:
    """(term, P, Q) for each (P + √d)/Q after the first, through one whole least period."""
    root, start, q_prev, divides = isqrt(d), q, (d - p * p) // q, not is_long(d)
    term = (p + root) // q
    while True:
        p, p_prev = term * q - p, p
        # Dividing long numbers takes quadratic time, and the recurrence for Q takes linear.
        q, q_prev = (d - p * p) // q if divides else q_prev + term * (p_prev - p), q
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


def is_least_expansion(d: int, a0: int, period: list[int]) -> bool:
    """Whether √d = [a0; (period)] with no shorter period, from the equation that it must solve."""
    *palindrome, last = period
    if min(period) < 1 or last != 2 * a0 or last in palindrome or palindrome != palindrome[::-1]:
        return False
    a, b, b_prev = matrix_of(palindrome)
    return (d - a0 * a0) * a == last * b + b_prev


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
