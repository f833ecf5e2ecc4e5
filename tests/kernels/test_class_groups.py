from math import prod

import numpy as np
import pytest

from catalog import CatalogError
from catalog.kernels.class_groups import class_groups_of
from catalog.kernels.class_numbers import orders_in
from catalog.limits import MAX_ORDERS
from catalog.maths.class_groups import class_group, narrow_class_group
from tests.oracles import gp, needs_gp


def groups_of(orders):
    wide, narrow = (each.as_tuples() for each in class_groups_of(orders))
    return dict(zip(orders.discriminant.tolist(), zip(wide, narrow, strict=True), strict=True))


def one_of_each_kind(groups):
    return list({pair: d for d, pair in groups.items()}.values())


@pytest.mark.parametrize(
    ("d", "wide", "narrow"),
    [
        (5, (), ()),
        (12, (), (2,)),
        (136, (2,), (4,)),
        (1596, (4, 2), (4, 2, 2)),
        (32009, (3, 3), (3, 3)),
    ],
)
def test_known_groups(d, wide, narrow):
    assert groups_of(orders_in(d, d)) == {d: (wide, narrow)}


def test_both_groups_are_those_of_the_plain_mathematics():
    groups = groups_of(orders_in(1, 300_000))
    for d in [*list(groups)[:1000], *one_of_each_kind(groups)]:
        assert groups[d] == (class_group(d), narrow_class_group(d)), d


@needs_gp
@pytest.mark.parametrize(("low", "high"), [(1, 12_000), (3_000_000, 4_000_000)])
def test_wide_groups_of_all_orders_and_narrow_groups_of_fields_agree_with_pari(low, high):
    groups = groups_of(orders_in(low, high))
    chosen = list(groups) if low == 1 else one_of_each_kind(groups)
    expected = gp(f"print([quadclassunit(D).cyc | D <- {chosen}])")
    assert [list(groups[d][0]) for d in chosen] == expected
    rows = gp(
        f"print([[D, bnfnarrow(bnfinit(x^2 - D))[2]] | D <- {one_of_each_kind(groups)}, "
        "isfundamental(D)])"
    )
    assert [[d, list(groups[d][1])] for d, _ in rows] == rows


@needs_gp
def test_nothing_overflows_at_the_limit():
    groups = groups_of(orders := orders_in(MAX_ORDERS - 20_000, MAX_ORDERS))
    chosen = one_of_each_kind(groups)
    expected = gp(f"print([quadclassunit(D).cyc | D <- {chosen}])")
    assert [list(groups[d][0]) for d in chosen] == expected
    assert [prod(narrow) for _, narrow in groups.values()] == orders.narrow_class_number.tolist()


@pytest.mark.parametrize("cut", [1, 4, 5, 8, 9, 2000])
def test_a_group_does_not_depend_on_its_batch(cut):
    parts = groups_of(orders_in(1, cut)) | groups_of(orders_in(cut + 1, 4000))
    assert parts == groups_of(orders_in(1, 4000))


@pytest.mark.parametrize("claimed", [9, 25])
def test_a_class_number_that_the_forms_contradict_is_never_used(claimed):
    wrong = np.array([claimed], np.int32)
    orders = orders_in(229, 229)._replace(class_number=wrong, narrow_class_number=wrong)
    with pytest.raises(CatalogError, match="discriminant 229"):
        class_groups_of(orders)
