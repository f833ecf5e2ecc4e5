import math
from random import Random

import numpy as np
import pytest

from catalog import CatalogError, InputError, member_of_discriminant
from catalog.kernels.class_numbers import orders_in, whole_class_numbers
from catalog.kernels.forms import RELATIVE_ERROR, form_sums
from catalog.limits import MAX_ORDERS
from tests.oracles import needs_gp, nonsquares, pari_orders


def rows_of(low, high):
    return list(zip(*(column.tolist() for column in orders_in(low, high)), strict=True))


def plain_sum(d):
    total = 0
    for b in range(2 - d % 2, math.isqrt(d - 1) + 1, 2):
        m = (d - b * b) // 4
        a = np.arange(1, math.isqrt(m) + 1)
        a = a[m % a == 0]
        total += ((m // a - a < b) * (2 - (a * a == m))).sum() * math.atanh(b / math.sqrt(d))
    return total


@pytest.mark.parametrize(("low", "high"), [(5, 700), (1003, 1100), (10**6 + 2, 10**6 + 40_000)])
def test_sums_are_within_their_stated_error(low, high):
    found = list(
        zip([d for d in range(low, high + 1) if d % 4 < 2], form_sums(low, high), strict=True)
    )
    for d, total in found[:: 1 + len(found) // 350 * 20]:
        assert total == pytest.approx(plain_sum(d), rel=RELATIVE_ERROR)


@needs_gp
@pytest.mark.parametrize(
    ("low", "high"), [(1, 2500), (3_920_000, 4_100_000), (MAX_ORDERS - 20_000, MAX_ORDERS)]
)
def test_orders_agree_with_pari(low, high):
    rows = rows_of(low, high)
    assert [row[0] for row in rows] == [d for d in nonsquares(low, high) if d % 4 < 2]
    if low > 1:
        largest = sorted(rows, key=lambda row: row[3])[-10:]
        rows = Random(0).sample(rows, 150) + largest
    for row, expected in zip(rows, pari_orders([row[0] for row in rows]), strict=True):
        assert row[:7] == pytest.approx(expected, rel=1e-12)


def test_the_period_and_the_type_are_those_of_the_member():
    for row in rows_of(1, 3000) + rows_of(10**6, 10**6 + 1100):
        member = member_of_discriminant(row[0])
        assert row[7:] == (len(member.alpha_period), member.k == member.family.k_min)


@pytest.mark.parametrize("cut", [1, 2, 4, 5, 6, 7, 20_000, 39_998])
def test_a_row_does_not_depend_on_its_batch(cut):
    assert rows_of(1, cut) + rows_of(cut + 1, 39_999) == rows_of(1, 39_999)


@pytest.mark.parametrize("quotient", [3.0001, 0.0, math.nan, 300_000.0])
def test_a_doubtful_class_number_is_never_given(quotient):
    with pytest.raises(CatalogError, match="discriminant 229"):
        whole_class_numbers(np.array([5, 229]), np.array([1.0, quotient]))


def test_past_the_limit_is_refused():
    with pytest.raises(InputError, match="limit"):
        orders_in(MAX_ORDERS, MAX_ORDERS + 1)
