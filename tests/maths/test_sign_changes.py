import random
from math import prod

import pytest
from flint import fmpz_poly

from catalog.maths.sign_changes import sign_changes

X = fmpz_poly([0, 1])


def searched(f, places):
    steps = (j for j in places if (f(j) > 0, f(j) < 0) != (f(j + 1) > 0, f(j + 1) < 0))
    return {each for j in steps for each in (j, j + 1)}


def test_the_changes_are_those_that_a_search_finds():
    chance = random.Random(0)
    for _ in range(600):
        factors = [
            (chance.randint(1, 3) * X - chance.randint(-20, 90)) ** chance.randint(1, 3)
            for _ in range(chance.randint(1, 4))
        ]
        f = chance.choice([1, -1]) * prod(factors) + chance.choice([0, 0, 1, -1, 7, -30])
        assert sign_changes(f) == searched(f, range(130)), f


@pytest.mark.parametrize("f", [0 * X, X**0, X, -(X**3), X * (X - 1), X**2 * (X - 2) ** 2])
def test_constants_and_roots_at_the_start(f):
    assert sign_changes(f) == searched(f, range(9))


def test_roots_in_a_distant_cluster():
    far = 10**90
    assert sign_changes((X**10 - far**10) ** 2 + 2) == set()
    assert sign_changes((X**10 - far**10) ** 2 - 2) == {far - 1, far, far + 1}
    assert sign_changes((X - far) ** 6 - 65) == {far - 3, far - 2, far + 2, far + 3}
