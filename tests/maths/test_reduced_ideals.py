"""The two searches for reduced ideals, against each other."""

from catalog.maths import class_groups
from tests.oracles import nonsquares

DISCRIMINANTS = [d for d in nonsquares(5, 420) if d % 4 < 2]


def test_roots_and_division_find_the_same_ideals(monkeypatch):
    ds = [*DISCRIMINANTS, 2**13, 2**8 * 17, 3**9 * 4, 5**7, 4 * 30030, 9 * 49 * 1001]
    divided = [sorted(class_groups.reduced_ideals(d)) for d in ds]
    monkeypatch.setattr(class_groups, "_MOST_DIVIDED", 0)
    assert [sorted(class_groups.reduced_ideals(d)) for d in ds] == divided
