"""The cycles of a discriminant, against PARI's forms and against schoolbook searches."""

from itertools import product
from math import gcd, isqrt

import pytest

from catalog import DomainError, TooHardError, expand, quadratic_irrational
from catalog.maths.cycles import cycles, discriminant_of, is_principal, least_form
from tests.maths.test_minus_fractions import by_ceilings
from tests.oracles import gp, needs_gp, nonsquares

DISCRIMINANTS = [d for d in nonsquares(5, 420) if d % 4 < 2]
# For each form: the least positive form of its cycle, and its order, narrow and then wide.
BY_PARI = """
cycle(f) = my(g = f, all = List()); for(i = 1, 30, g = qfbred(g, 1)); f = g; \
until(g == f, listput(all, Vec(g)); g = qfbred(g, 1)); Vec(all);
least(f) = vecsort(select(v -> v[1] > 0, cycle(f)))[1];
order(f, is_one) = my(g = f, n = 1); while(!select(is_one, cycle(g)), g = qfbcomp(g, f); n++); n;
row(v) = my(f = Qfb(v[1], v[2], v[3])); \
[least(f), order(f, w -> w[1] == 1), order(f, w -> abs(w[1]) == 1)];
"""


def rotations(word):
    return {word[at:] + word[:at] for at in range(len(word))}


def test_the_periods_of_markov_and_of_316():
    assert [each.period for each in cycles(221)] == [(1, 13), (1, 1, 2, 2)]
    expected = [(7, 1, 16, 1), (1, 1, 2, 3, 5, 1), (1, 5, 3, 2, 1, 1)]
    assert sorted(min(rotations(each.period)) for each in cycles(316)) == sorted(
        min(rotations(each)) for each in expected
    )


@needs_gp
@pytest.mark.parametrize("minus", [False, True])
def test_forms_and_orders_are_those_of_pari(minus):
    ds = [*DISCRIMINANTS, 1596, 32009, 4 * 9 * 25 * 79, 6_000_012]
    found = [cycles(d, minus) for d in ds]
    size = "quadclassunit(D).no" + (" * (3 + quadunitnorm(D)) / 2" if minus else "")
    assert list(map(len, found)) == gp(f"print([{size} | D <- {ds}])")
    rows = [row for each in found for row in each]
    assert len({row[:3] for row in rows}) == len(rows)
    told = gp(f"{BY_PARI}print(apply(row, {[list(row[:3]) for row in rows]}))")
    assert [[list(row[:3]), row.class_order] for row in rows] == [
        [form, narrow if minus else wide] for form, narrow, wide in told
    ]


def test_a_period_is_that_of_its_form_and_shows_whether_it_is_ambiguous():
    for d in DISCRIMINANTS:
        assert cycles(d)[0].a == 1
        for a, b, c, period, length, _, is_ambiguous in cycles(d):
            assert (b * b - 4 * a * c, length) == (d, len(period))
            assert expand(quadratic_irrational(-b, d, 2 * a)) == ((0,), period)
            assert is_ambiguous == (period[::-1] in rotations(period))


def test_the_minus_periods_hold_each_of_zagiers_forms_once():
    """Those have a, c > 0 and b > a + c, and the term ⌈(b + √D)/2a⌉."""
    for d in DISCRIMINANTS[:70]:
        terms = [
            (b + isqrt(d)) // (2 * a) + 1
            for b in range(isqrt(d) + 1, d)
            for a in range(1, b)
            for c, rest in [divmod(b * b - d, 4 * a)]
            if not rest and b > a + c and gcd(a, b, c) == 1
        ]
        found = cycles(d, minus=True)
        assert sorted(term for each in found for term in each.period) == sorted(terms)
        assert all(each.period == by_ceilings(-each.b, d, 2 * each.a)[1] for each in found)


@pytest.mark.parametrize("minus", [False, True])
def test_a_number_is_in_the_class_that_has_its_period(minus):
    for p, d, q in product(range(-4, 5), (2, 3, 5, 15, 34, 79, 221), (-5, -2, -1, 1, 2, 3, 7)):
        number = quadratic_irrational(p, d, q)
        expansion, listed = expand(number), cycles(discriminant_of(number), minus)
        periods = rotations(by_ceilings(p, d, q)[1] if minus else expansion.period)
        (own,) = (each for each in listed if each.period in periods)
        assert least_form(number, expansion, minus) == own[:3]
        assert is_principal(number, expansion, minus) == (own is listed[0])


@pytest.mark.parametrize(
    ("d", "error", "reason"),
    [
        (79, DomainError, "√79 is 316"),
        (49, DomainError, "non-square"),
        (-3, DomainError, "positive"),
        (10**10 + 1, TooHardError, "limit of 10,000,000,000"),
    ],
)
def test_what_cannot_be_listed_is_refused(d, error, reason):
    with pytest.raises(error, match=reason):
        cycles(d)
