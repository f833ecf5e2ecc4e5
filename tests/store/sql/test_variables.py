import gmpy2
import numpy as np
import pytest
import sympy

import catalog
from catalog.store.sql.saved import Parameter

EDGES = [
    sign * 2**bits + step
    for bits in (31, 53, 63, 64, 127, 128)
    for sign in (1, -1)
    for step in (-1, 0, 1)
]
HUGE = 7**6000


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


def echoed(catalogue, value):
    ((returned,),) = catalogue.sql("SELECT getvariable('v')", v=value).rows
    return returned


@pytest.mark.parametrize("kind", [int, sympy.Integer, gmpy2.mpz])
def test_integers_of_any_size_come_back_whole(catalogue, kind):
    for number in [*EDGES, HUGE]:
        assert echoed(catalogue, kind(number)) == number
        assert echoed(catalogue, [kind(-1), None, kind(number)]) == [-1, None, number]
    assert echoed(catalogue, [[kind(HUGE)], [], None]) == [[HUGE], [], None]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array([2**64 - 1, 1], np.uint64), [2**64 - 1, 1]),
        (np.array([2**200 + 1], object), [2**200 + 1]),
        (np.array([61]), [61]),
        (range(3), [0, 1, 2]),
        ({np.int8(5)}, [5]),
        ([], []),
        (np.True_, True),
        ([1, 0.5], [1.0, 0.5]),
        ({"d": gmpy2.mpz(61)}, {"d": 61}),
        ((np.int64(5000), sympy.Integer(5000)), "[5000,5000]"),
        (("a", "b"), ["a", "b"]),
    ],
)
def test_other_values(catalogue, value, expected):
    assert repr(echoed(catalogue, value)) == repr(expected)


@pytest.mark.parametrize("value", [[2**53 + 1, 0.5], {"d": 2**200 + 1}, [{"d": [2**200]}]])
def test_an_integer_that_would_be_rounded_is_refused(catalogue, value):
    with pytest.raises(catalog.InputError, match="would be rounded"):
        echoed(catalogue, value)


@pytest.mark.parametrize("bits", [20, 60, 100, 200])
def test_a_list_tells_neighbours_apart(catalogue, bits):
    number = 2**bits
    text = (
        f"SELECT d FROM (VALUES ('{number}'::BIGNUM), ('{number + 1}'::BIGNUM)) AS t(d) "
        "WHERE d IN getvariable('ds')"
    )
    assert list(catalogue.sql(text, ds=[7, number + 1]).rows) == [(number + 1,)]


@pytest.mark.parametrize("kind", [sympy.Integer, gmpy2.mpz])
def test_the_parameters_of_saved_queries(kind):
    integer, palindrome = (Parameter("p", each, "") for each in ("integer", "palindrome"))
    assert integer.read(kind(HUGE)) == HUGE
    assert palindrome.read([kind(HUGE), np.int64(5000), HUGE]) == (HUGE, 5000, HUGE)
    assert palindrome.read(np.full(2000, 3)) == (3,) * 2000
    with pytest.raises(catalog.InputError, match="Term 1"):
        palindrome.read([1e30])
