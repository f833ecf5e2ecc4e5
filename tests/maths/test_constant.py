import pytest
import sympy

from catalog import (
    DomainError,
    constant_expansion,
    constant_member,
    constant_negative_pell,
    constant_pell,
    family,
    fibonacci_polynomial,
)
from catalog.maths.constant import least_primitive_k
from catalog.maths.units import HalfUnit
from tests.oracles import naive_pell, naive_root, naive_unit


def test_fibonacci_polynomials_are_sympys_and_recur_through_zero():
    for m in range(1, 5):
        assert [fibonacci_polynomial(h, m) for h in range(1, 12)] == [
            sympy.fibonacci(h, m) for h in range(1, 12)
        ]
        for h in range(-10, 3):
            assert fibonacci_polynomial(h, m) == m * fibonacci_polynomial(
                h - 1, m
            ) + fibonacci_polynomial(h - 2, m)


@pytest.mark.parametrize("m", range(1, 31))
def test_closed_forms_agree_with_direct_expansion(m):
    for n in range(1, 61):
        own, least = family([m] * n), least_primitive_k(n, m)
        assert (own.k_min, own.member(own.k_min).s) == (least - 1, m)
        for k in range(least, least + 4):
            s, t, d = constant_member(n, m, k)
            assert (s, t, d) == own.member(k)[2:]
            assert constant_expansion(n, m, k) == naive_root(d)
            unit = naive_unit(d)
            assert constant_negative_pell(n, m, k) == (unit if unit[2] < 0 else None)
            assert constant_pell(n, m, k) == (*naive_pell(d), 1)
            assert own.member(k).fundamental_unit().least_whole_power() == unit


@pytest.mark.parametrize(
    ("nmk", "d", "period"),
    [
        ((4, 3, -2), 12680, (1, 1, 1, 1, 6, 1, 1, 1, 55, 1, 1, 1, 6, 1, 1, 1, 1, 224)),
        ((6, 1, -1), 797, (4, 3, 13, 1, 4, 4, 1, 13, 3, 4, 56)),
        ((1, 1, 2), 12, (2, 6)),
        ((2, 2, 2), 4 * 41, (1, 4, 6, 4, 1, 24)),
        ((2, 4, 2), 4 * 370, (2, 8, 19, 8, 2, 76)),
        ((2, 100, 2), 4 * 101022802, (50, 200, 10051, 200, 50, 40204)),
    ],
)
def test_stated_expansions(nmk, d, period):
    assert constant_member(*nmk).d == d
    assert constant_expansion(*nmk).period == period


def length(n, m, k):
    return len(naive_root(constant_member(n, m, k).d)[1])


def test_example_13_corrected():
    assert [length(n, 4, 2) for n in (2, 4, 6)] == [2 * n + 2 for n in (2, 4, 6)]
    assert (length(2, 2, 1), length(2, 4, 1)) == (3 * 2 + 5, 5 * 2 + 5)
    # For n = 5 the bound on k is m² + 2, which passes every k.
    assert [least_primitive_k(5, m) for m in (2, 4, 100)] == [6, 18, 10002]


def test_lemma_5_corrected():
    assert HalfUnit(5, 1, 1).least_whole_power() == (55, 12, 1) == naive_unit(21)
    assert ((5**3 + 3 * 5) // 2) ** 2 - 21 * ((5**2 + 1) // 2) ** 2 != 1


def test_theorem_15c_needs_odd_s():
    assert constant_member(3, 1, 2) == (4, -3, 28)
    assert constant_pell(3, 1, 2) == (127, 24, 1)


def test_a_k_below_theorem_9s_bound_is_refused():
    with pytest.raises(DomainError, match="k ≥ 1"):
        constant_expansion(2, 2, 0)
