import math

import pytest
from hypothesis import given
from sympy.solvers.diophantine.diophantine import diop_DN

from catalog import (
    DomainError,
    PeriodTooLongError,
    least_unit,
    member_of_discriminant,
    sqrt_expansion,
)
from tests.oracles import (
    gp,
    naive_pell,
    naive_root,
    naive_unit,
    needs_gp,
    nonsquares,
    published,
    radicands,
)


def test_61():
    assert sqrt_expansion(61) == (7, (1, 4, 3, 1, 2, 2, 1, 3, 4, 1, 14))
    assert least_unit(61) == (29718, 3805, -1)
    assert least_unit(61).positive() == (1766319049, 226153980, 1)


@given(radicands)
def test_half_the_period_gives_the_whole(d):
    assert sqrt_expansion(d) == naive_root(d)
    unit = least_unit(d)
    assert unit == naive_unit(d)
    assert unit.positive()[:2] == naive_pell(d)
    assert {type(value) for value in (*unit, *unit.positive())} == {int}


def test_pell_solutions_are_sympys():
    for d in nonsquares(2, 200):
        unit = least_unit(d)
        assert diop_DN(d, 1) == [unit.positive()[:2]]
        assert diop_DN(d, -1) == ([unit[:2]] if unit.norm < 0 else [])


@needs_gp
def test_regulators_are_paris():
    some = [*nonsquares(2, 500), 100000039]
    expected = gp(f"print([log(quadunit(4 * d) * 1.) | d <- {some}])")
    assert all(
        math.isclose(least_unit(d).regulator, value, rel_tol=1e-14)
        for d, value in zip(some, expected, strict=True)
    )


def test_published_periods_and_solutions():
    lengths, xs, ys = published("A003285"), published("A002350"), published("A002349")
    for d in nonsquares(2, min(max(lengths), max(xs), max(ys), 5000)):
        assert len(sqrt_expansion(d).period) == lengths[d]
        assert least_unit(d).positive()[:2] == (xs[d], ys[d])


def test_published_periods_of_half_integers():
    lengths = list(published("A077427").values())[:2000]
    discriminants = [d for d in nonsquares(5, 10_000) if d % 4 == 1][: len(lengths)]
    assert [len(member_of_discriminant(d).alpha_period) for d in discriminants] == lengths


@pytest.mark.parametrize("d", [2, 3, 7, 13, 41, 61, 94])
def test_the_limit_is_exactly_the_longest_period_allowed(d):
    length = len(naive_root(d)[1])
    assert sqrt_expansion(d, max_period=length) == naive_root(d)
    if length > 1:
        with pytest.raises(PeriodTooLongError, match=f"limit of {length - 1} term"):
            sqrt_expansion(d, max_period=length - 1)


@pytest.mark.parametrize(
    ("d", "reason"), [(0, "zero"), (1, "square"), (10**40, "square"), (-5, "negative")]
)
def test_refusals(d, reason):
    with pytest.raises(DomainError, match=reason):
        sqrt_expansion(d)
