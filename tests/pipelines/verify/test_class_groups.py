import numpy as np
import pytest

from catalog.pipelines.sources import SOURCES
from catalog.pipelines.verify.torsion import wrong_group_rows
from tests.commands import execute, run


def columns_of(low, high):
    columns = SOURCES["class_groups"].columns(low, high)
    return {name: np.asarray(values) for name, values in columns.items()}


@pytest.mark.parametrize(("low", "high"), [(1, 70_000), (3_920_000, 3_922_000)])
def test_counting_all_classes_agrees_with_the_kernel(low, high):
    assert wrong_group_rows(columns_of(low, high)) == []


@pytest.mark.parametrize(
    ("d", "column", "group"),
    [
        (32009, "class_group", [9]),
        (32009, "narrow_class_group", [3]),
        (136, "narrow_class_group", [2, 2]),
        (1596, "class_group", [2, 4]),
        (5, "class_group", [1]),
    ],
)
def test_a_wrong_group_is_named(d, column, group):
    columns = columns_of(d, d)
    columns[column][0] = np.array(group)
    assert wrong_group_rows(columns) == [(d, f"{column} is wrong")]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("class_group = [2, 2]", "145: class_group is wrong"),
        ("class_group = [4, NULL]", "145: class_group is wrong"),
        ("narrow_class_group = []", "145: differs from its class numbers"),
        ("discriminant = 7", "7: it is no discriminant"),
    ],
)
def test_damage_is_found(copy, change, said):
    execute(copy, f"UPDATE class_groups SET {change} WHERE discriminant = 145")
    assert said in run("verify --full --jobs 1 --db", copy, status=1).out
