from itertools import product
from math import log, sqrt

import pytest

from catalog.maths.class_groups import class_group, narrow_class_group
from catalog.maths.families import member_of_discriminant
from catalog.maths.orders import order_of
from catalog.maths.periodic import expand
from catalog.maths.quadratic import quadratic_irrational
from tests.oracles import gp, needs_gp, nonsquares


def test_every_number_of_a_discriminant_gives_the_principal_unit():
    for p, d, q in product((-7, 0, 3), nonsquares(2, 40), (-5, 1, 2, 6)):
        number = quadratic_irrational(p, d, q)
        order = order_of(number, expand(number).period)
        u, v, _ = order.unit
        assert order.unit == member_of_discriminant(order.discriminant).fundamental_unit()
        assert order.regulator == pytest.approx(log((u + v * sqrt(order.discriminant)) / 2))


def test_a_long_unit():
    number = quadratic_irrational(1, 1000099, 7)
    order = order_of(number, expand(number).period)
    assert order.unit.u.bit_length() > 2000
    assert order.unit == member_of_discriminant(order.discriminant).fundamental_unit()


@needs_gp
def test_class_groups_against_pari():
    # Among them are groups of 3-rank, 4-rank and 5-rank 2.
    special = [32009, 62501, 12104, 69064, 244641, 1129841, 4 * (2 * 3 * 5 * 7 * 11 * 13 * 17)]
    rows = gp(
        f"print([[D, quadclassunit(D).cyc] | D <- concat([[2..4000], {special}, "
        "[n^2 + 1 | n <- [900..940]]]), isfundamental(D)])"
    )
    assert {(3, 3), (4, 4), (5, 5)} <= {tuple(group) for _, group in rows}
    assert [[discriminant, list(class_group(discriminant))] for discriminant, _ in rows] == rows


@needs_gp
def test_narrow_class_groups_against_pari():
    rows = gp(
        "print([[D, bnfnarrow(bnfinit(x^2 - D))[2]] | D <- concat([2..1600], [12104, 69064]), "
        "isfundamental(D)])"
    )
    assert [[d, list(narrow_class_group(d))] for d, _ in rows] == rows
