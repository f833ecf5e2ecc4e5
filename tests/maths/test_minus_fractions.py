"""Minus continued fractions, against the schoolbook method of taking ceilings."""

from fractions import Fraction
from itertools import product
from math import ceil, isqrt

import pytest

from catalog import TooHardError, expand, quadratic_irrational
from catalog.formats.html import formula
from catalog.formats.printers import latex, plain
from catalog.formats.runs import minus_formula
from catalog.formats.shortening import IN_A_REPORT
from catalog.maths.continuants import finite_expansion
from catalog.maths.minus_fractions import finite_minus_fraction, minus_fraction
from tests.oracles import nonsquares


def by_ceilings(p, d, q):
    """The preperiod and the period of (p + √d)/q, until a quotient comes again."""
    p, d, q = p * abs(q), d * q * q, q * abs(q)
    places, terms = {}, []
    while (p, q) not in places:
        places[p, q] = len(terms)
        terms.append((p + isqrt(d) + (q < 0)) // q + 1)
        p = terms[-1] * q - p
        q = (p * p - d) // q
    return tuple(terms[: places[p, q]]), tuple(terms[places[p, q] :])


def minus(text):
    return minus_fraction(expand(text))


def test_it_agrees_with_the_schoolbook():
    for p, d, q in product(range(-9, 14), [*nonsquares(2, 24), 101], (-7, -2, -1, 1, 2, 3, 10)):
        found = minus_fraction(expand(quadratic_irrational(p, d, q)))
        assert (found.preperiod, found.period) == by_ceilings(p, d, q), (p, d, q)
        assert found.period_length == len(found.period)


def test_a_fraction_agrees_with_the_schoolbook():
    for x in {Fraction(p, q) for p in range(-30, 31) for q in range(2, 20) if p % q}:
        found = finite_minus_fraction(finite_expansion(*x.as_integer_ratio()))
        terms = [ceil(x)]
        while x != terms[-1]:
            x = 1 / (terms[-1] - x)
            terms.append(ceil(x))
        assert found.preperiod == tuple(terms)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("23", "[[5; (5,10)]]"),
        ("5", "[[3; (2,2,2,6)]]"),
        ("101", "[[11; ([2]^19,22)]]"),
        ("(3+√5)/2", "[[(3)]]"),
        ("[1; 6, (1)]", "[[2; [2]^5, (3)]]"),
    ],
)
def test_runs_are_folded(text, written):
    assert plain(minus_formula(minus(text))) == written


def test_a_long_run_costs_nothing_until_it_is_written_out():
    """√(n² + 1) = [n; (2n)] has 2n − 1 twos and then 2n + 2."""
    found = minus("10^100+1")
    assert found.period_length == 2 * 10**50
    assert rf"_{{{2 * 10**50 - 1}}}" in latex(minus_formula(found))
    with pytest.raises(TooHardError, match="limit of 10,000,000"):
        _ = found.period


def test_a_period_that_is_cut_counts_the_terms_in_its_runs():
    shown, (_, period) = minus_formula(minus("1000099")), by_ceilings(0, 1000099, 1)
    assert f"({len(period):,} terms in all)" in plain(shown, IN_A_REPORT)
    assert 'class="fold"' in formula(shown)
