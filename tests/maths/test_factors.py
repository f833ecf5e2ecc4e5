import sys
from math import prod

import pytest
import sympy

from catalog.errors import DomainError, TooHardError
from catalog.maths import pari
from catalog.maths.factors import PROVED_BELOW, factorise, probable_primes, squarefree_part
from tests.oracles import needs_pari

P, Q, R = 10**9 + 7, 10**9 + 9, 2**89 - 1
# A strong pseudoprime to every prime base up to 37.
PSEUDOPRIME = 318665857834031151167461


@pytest.fixture
def _without_pari(monkeypatch):
    monkeypatch.setitem(sys.modules, "cypari", None)


@pytest.mark.usefixtures("_without_pari")
def test_trial_division_against_sympy():
    edges = [9973**2, 9973 * 10007, 10007**2 * 10009, 999983**2 * 1000003, 12 * P**5, 2**5000 * R]
    for n in [*range(1, 2000), *edges]:
        assert list(factorise(n).items()) == sorted(sympy.factorint(n).items())


@pytest.mark.parametrize("n", [8 * P * Q, P**2 * Q**3 * 9973, PSEUDOPRIME, PROVED_BELOW])
@needs_pari
def test_pari_against_sympy(n):
    assert factorise(n) == sympy.factorint(n)


@pytest.mark.usefixtures("_without_pari")
def test_squarefree_parts_that_need_no_pari():
    for n in [*range(1, 500), 1000003 * 1000033 * 4, 7 * (P * Q) ** 2, 5 * R**2, 9 * R**3]:
        odd = [p for p, exponent in sympy.factorint(n).items() if exponent % 2]
        assert squarefree_part(n) == (prod(odd), (R,) if R in odd else ())


@needs_pari
def test_a_square_factor_just_past_trial_division():
    assert squarefree_part(1000003**2 * 1000033).part == 1000033


@needs_pari
def test_large_primes_are_only_probable():
    assert probable_primes(factorise(P * R * 6)) == (R,)


@pytest.mark.usefixtures("_without_pari")
def test_a_missing_extra_is_named():
    with pytest.raises(TooHardError, match="needs the extra pari"):
        factorise(P * Q)


@needs_pari
def test_refusals():
    with pytest.raises(TooHardError, match=r"limit of 0\.5 s"):
        factorise((2**521 - 1) * (2**607 - 1), max_seconds=0.5)
    with pytest.raises(DomainError, match="positive"):
        factorise(0)


@needs_pari
def test_a_factor_that_pari_takes_for_prime_meets_our_own_test(monkeypatch):
    composite = 1000000000039 * 1000000000061
    assert 2**64 < composite < PROVED_BELOW
    monkeypatch.setattr(pari, "factors", lambda n, seconds: {n: 1})
    with pytest.raises(ArithmeticError, match="is not prime"):
        factorise(composite)
