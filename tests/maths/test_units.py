from math import log, sqrt

import pytest

from catalog import DomainError, Unit
from tests.oracles import naive_unit


@pytest.mark.parametrize("d", [2, 3, 13, 61, 94, 1021])
def test_powers_are_repeated_products(d):
    unit = Unit(*naive_unit(d))
    x, y = 1, 0
    for exponent in range(70):
        power = unit.power(exponent)
        assert power == (x, y, x * x - d * y * y)
        assert {type(each) for each in power} == {int}
        assert power.times(unit.power(-exponent)) == (1, 0, 1)
        x, y = x * unit.x + d * y * unit.y, x * unit.y + y * unit.x
        assert power.times(unit)[:2] == (x, y)


def test_the_logarithm_of_any_power():
    for exponent in range(-50, 50):
        expected = exponent * log(1 + sqrt(2))
        assert Unit(1, 1, -1).power(exponent).regulator == pytest.approx(expected)


def test_units_of_different_rings_are_not_multiplied():
    with pytest.raises(DomainError, match="different d"):
        Unit(3, 2, 1).times(Unit(3, 1, 1))


def test_a_unit_is_still_a_tuple():
    assert Unit(3, 2, 1) * 2 == (3, 2, 1, 3, 2, 1)
