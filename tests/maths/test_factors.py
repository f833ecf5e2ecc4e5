"""Factoring and primality, against SymPy's. None of it needs PARI."""

from math import prod

import pytest
import sympy

from catalog.errors import DomainError, TooHardError
from catalog.maths import deadlines
from catalog.maths.factors import (
    PROVED_BELOW,
    factorise,
    is_prime,
    probable_primes,
    squarefree_part,
)

P, Q, R = 10**9 + 7, 10**9 + 9, 2**89 - 1
# A strong pseudoprime to every prime base up to 37.
PSEUDOPRIME = 318665857834031151167461
HARD = (2**521 - 1) * (2**607 - 1)


def test_what_is_factored_at_once():
    edges = [9973**2, 9973 * 10007, 10007**2 * 10009, 999983**2 * 1000003, 12 * P**5, 2**5000 * R]
    edges += [3**50 * (P * Q) ** 6, 999983 * R**4]
    for n in [*range(1, 2000), *range(10**8 - 9, 10**8 + 9), *range(2**64 - 3, 2**64 + 3), *edges]:
        assert list(factorise(n, max_seconds=0).items()) == sorted(sympy.factorint(n).items())


@pytest.mark.parametrize("n", [P**2 * Q**3 * 9973, PSEUDOPRIME, PROVED_BELOW])
def test_what_a_worker_factors(n):
    assert factorise(n, max_seconds=60) == sympy.factorint(n)


def test_a_long_prime_factor_is_found_without_waiting_for_its_proof():
    long = 2**2203 - 1
    assert factorise(1000003**2 * long, max_seconds=60) == {1000003: 2, long: 1}


def test_squarefree_parts_that_need_no_worker():
    for n in [*range(1, 500), 1000003**2 * 1000033, 7 * (P * Q) ** 2, 5 * R**2, 9 * R**3]:
        odd = [p for p, exponent in sympy.factorint(n).items() if exponent % 2]
        assert squarefree_part(n, max_seconds=0) == (prod(odd), (R,) if R in odd else ())
    assert squarefree_part(3 * HARD**2, max_seconds=0).part == 3


def test_large_primes_are_only_probable():
    assert probable_primes(factorise(P * R * 6)) == (R,)


def test_primality():
    for n in [*range(-3, 50), PSEUDOPRIME, PROVED_BELOW, R, HARD, 2**521 - 1]:
        assert is_prime(n, max_seconds=60) == sympy.isprime(n)


def test_refusals():
    with pytest.raises(TooHardError, match=r"limit of 0\.5 s"):
        factorise(HARD, max_seconds=0.5)
    with pytest.raises(TooHardError, match=r"prime takes more than the limit of 0\.2 s"):
        is_prime(10**999 + 7, max_seconds=0.2)
    with pytest.raises(DomainError, match="positive"):
        factorise(0)


def test_a_long_factoring_can_be_given_up():
    def give_up(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), deadlines.watched(give_up):
        factorise(HARD, max_seconds=3600)
