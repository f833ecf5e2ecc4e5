"""The slow, plain methods that a catalogue is checked against. They share no code with `maths`."""

from collections.abc import Iterator
from itertools import islice
from math import fsum, isqrt, log

# Bits kept after the point of √d, for logarithms of complete quotients.
_PRECISION = 64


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


def matrix_of(terms: list[int]) -> tuple[int, int, int]:
    """A_n, B_n and B_{n-1}, by the paper's recurrence."""
    a, a_prev, b, b_prev = 1, 0, 0, 1
    for term in terms:
        a, a_prev, b, b_prev = term * a + a_prev, a, term * b + b_prev, b
    return a, b, b_prev
