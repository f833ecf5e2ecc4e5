import numpy as np
import pytest

from catalog.kernels.class_numbers import orders_in
from catalog.pipelines.verify.cycles import wrong_order_rows
from tests.commands import execute, run


@pytest.mark.parametrize(("low", "high"), [(1, 20_000), (3_920_000, 3_921_000)])
def test_cycles_agree_with_the_sum_over_forms(low, high):
    assert wrong_order_rows(orders_in(low, high)._asdict()) == []


@pytest.mark.parametrize(
    "column", [name for name in orders_in(1, 5)._fields if name != "discriminant"]
)
def test_each_wrong_column_is_named(column):
    columns = orders_in(200, 300)._asdict()
    place = columns["discriminant"] == 229
    columns[column][place] = columns[column][place] + 1
    assert wrong_order_rows(columns) == [(229, f"{column} is wrong")]


@pytest.mark.parametrize("value", [-3, 0, 7, 9, 2**62 + 1])
def test_a_key_that_is_no_discriminant_is_named(value):
    columns = orders_in(5, 5)._asdict() | {"discriminant": np.array([value])}
    assert wrong_order_rows(columns) == [(value, "it is no discriminant")]


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ("UPDATE orders SET class_number = 1 WHERE discriminant = 148", "class_number is wrong"),
        ("UPDATE orders SET regulator = 1 WHERE discriminant = 61", "differs from its member"),
        ("UPDATE orders SET conductor = 1 WHERE discriminant = 980", "differs from census d = 245"),
        ("DELETE FROM orders WHERE discriminant = 229", "229: claimed by coverage, and missing"),
        ("DELETE FROM orders WHERE discriminant > 893", "896: claimed by coverage, and missing"),
    ],
)
def test_damage_is_found(copy, damage, said):
    execute(copy, damage)
    assert said in run("verify --full --jobs 1 --db", copy, status=1).out
