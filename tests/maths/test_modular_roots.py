import pytest

from catalog.maths.modular_roots import count_roots, square_roots


@pytest.mark.parametrize(("p", "most"), [(2, 8), (3, 5), (5, 3), (17, 2), (97, 1)])
def test_roots_are_those_that_a_search_finds(p, most):
    for d in range(1, 300):
        searched = [[z for z in range(p**e) if (z * z - d) % p**e == 0] for e in range(most + 1)]
        assert [square_roots(d, p, e) for e in range(most + 1)] == searched
        assert count_roots(d, p, range(most + 1)) == sum(map(len, searched))


@pytest.mark.parametrize(("p", "e"), [(2, 700), (3, 400), (2**64 - 2**32 + 1, 5), (2**521 - 1, 1)])
def test_a_long_root_is_found_again_from_its_square(p, e):
    z = pow(7, 1001, p**e)
    roots = square_roots(z * z % p**e, p, e)
    assert z in roots
    assert len(roots) == (4 if p == 2 else 2)
