import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import (
    DomainError,
    PeriodTooLongError,
    continued_fraction,
    expand,
    quadratic_irrational,
)
from tests.oracles import gp, is_nonsquare, needs_gp, terms

numbers = st.tuples(
    st.integers(-60, 60),
    st.integers(2, 300).filter(is_nonsquare),
    st.integers(-25, 25).filter(bool),
)


@pytest.mark.parametrize(
    ("number", "preperiod", "period"),
    [
        ((-7, 19, 5), (-1,), (2, 8, 2, 1, 3, 1)),
        ((0, 7, 5), (0, 1), (1, 8, 13, 8, 1, 2)),
        ((-3, 11, -7), (-1, 1, 21), (9, 4, 9, 23)),
        ((-925, 876845, 25), (0,), (2, 5, 5, 2, 74)),
        ((1, 5, 2), (), (1,)),
    ],
)
def test_stated_expansions_both_ways(number, preperiod, period):
    assert expand(quadratic_irrational(*number)) == (preperiod, period)
    assert continued_fraction(preperiod, period).value() == number


def test_example_5_is_an_algebraic_integer_only_for_its_own_s():
    assert continued_fraction([0], [2, 5, 5, 2, 107]).value().minimal_polynomial == (1, 107, -49)
    assert not continued_fraction([0], [2, 5, 5, 2, 74]).value().is_algebraic_integer


@settings(max_examples=25)
@given(
    st.tuples(
        st.integers(-9, 9),
        st.sampled_from([2, 3, 5, 12, 13]),
        st.sampled_from([-4, -3, -1, 1, 2, 3]),
    )
)
def test_sympy_agrees(number):
    p, d, q = number
    *preperiod, period = sympy.continued_fraction_periodic(p, q, d)
    assert expand(quadratic_irrational(*number)) == continued_fraction(preperiod, period)
    polynomial = sympy.minimal_polynomial((p + sympy.sqrt(d)) / q, polys=True).all_coeffs()
    assert list(quadratic_irrational(*number).minimal_polynomial) == polynomial


@needs_gp
def test_pari_has_the_same_terms():
    cases = [[p, d, q] for p in (-17, 0, 5) for d in (2, 19, 1000003) for q in (-12, -1, 3, 7)]
    expected = gp(
        "default(realprecision, 400);\n"
        f"print([contfrac((c[1] + sqrt(c[2])) / c[3])[1..50] | c <- {cases}])"
    )
    for case, first_terms in zip(cases, expected, strict=True):
        ours = expand(quadratic_irrational(*case)).terms()
        assert [next(ours) for _ in first_terms] == first_terms


@given(numbers)
def test_the_expansion_is_shortest_and_leads_back(number):
    expansion = expand(quadratic_irrational(*number))
    assert continued_fraction(*expansion) == expansion
    assert expansion.value() == quadratic_irrational(*number)


@given(
    st.integers(-(10**30), 10**30),
    st.lists(terms, max_size=5),
    st.lists(terms, min_size=1, max_size=6),
)
def test_any_continued_fraction_comes_back_from_its_value(a0, more, period):
    written = continued_fraction([a0, *more], period)
    assert expand(written.value()) == written


def test_convergents():
    assert continued_fraction([1], [2]).convergents(4) == [(1, 1), (3, 2), (7, 5), (17, 12)]


def test_refusals():
    with pytest.raises(DomainError, match="a_2 is 0"):
        continued_fraction([-3, 1], [0])
    with pytest.raises(DomainError, match="denominator"):
        quadratic_irrational(1, 2, 0)
    with pytest.raises(PeriodTooLongError):
        expand(quadratic_irrational(1, 10**60 + 7, 5), max_period=1000)
