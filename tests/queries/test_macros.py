import math

import duckdb
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from catalog.maths.big import from_decimal, to_decimal
from tests.oracles import word_boundaries

integers = st.one_of(
    st.sampled_from(word_boundaries),
    st.builds(lambda power, offset: 10**power + offset, st.integers(0, 100), st.integers(-1, 1)),
    *(st.integers(-(10**digits), 10**digits) for digits in (3, 19, 40, 400)),
)


@pytest.fixture(scope="module")
def connection(small):
    with duckdb.connect(small, read_only=True) as opened:
        yield opened


def over_pairs(connection, select, pairs):
    columns = [list(map(to_decimal, column)) for column in zip(*pairs, strict=True)]
    query = f"SELECT {select} FROM (SELECT unnest($1)::BIGNUM AS a, unnest($2)::BIGNUM AS b)"
    return connection.execute(query, columns).fetchall()


@settings(max_examples=40)
@given(st.lists(st.tuples(integers, integers), min_size=1, max_size=30))
@example([(10**5000 - 1, 1 - 10**4500), (0, -(10**60)), (-(10**60), 1), (-(10**45), 10**45)])
def test_big_mul(connection, pairs):
    rows = over_pairs(
        connection, "big_mul(a, b), big_mul(a, b) = big_mul(a, b)::VARCHAR::BIGNUM", pairs
    )
    assert [(from_decimal(text), is_normal) for text, is_normal in rows] == [
        (a * b, True) for a, b in pairs
    ]


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(integers, st.integers(1, 9) | st.integers(1, 10**18)), min_size=1, max_size=30
    )
)
@example([(1 - 10**5000, 10**18), (-1, 10**18), (0, 1)])
def test_big_mod_and_big_div(connection, pairs):
    rows = over_pairs(connection, "big_div(a, b), big_mod(a, b)", pairs)
    assert [(from_decimal(quotient), rest) for quotient, rest in rows] == [
        divmod(*pair) for pair in pairs
    ]


@given(integers.filter(bool))
def test_big_digits_and_big_log10(connection, value):
    ((digits, logarithm),) = over_pairs(
        connection, "big_digits(a), big_log10(b)", [(value, abs(value))]
    )
    assert digits == len(str(abs(value)))
    assert math.isclose(logarithm, math.log10(abs(value)), rel_tol=1e-14)


@pytest.mark.parametrize("modulus", ["0", "-3", "1000000000000000001", "'1" + "0" * 40 + "'"])
def test_a_modulus_out_of_range_is_an_error(connection, modulus):
    with pytest.raises(duckdb.Error, match="from 1 to 10"):
        connection.execute(f"SELECT big_mod(7, {modulus})").fetchall()


@pytest.mark.parametrize(
    "call",
    [
        "big_mod(2 ^ 127 - 1, 2)",
        "big_mod(7, 10 ^ 18 - 11)",
        "big_mul(61, 10.5)",
        "big_div('1.5', 2)",
        "big_digits(10 ^ 23)",
        "big_mul(2 ^ 53 + 1, 1)",
    ],
)
def test_a_rounded_argument_is_an_error(connection, call):
    with pytest.raises(duckdb.Error, match="not an exact integer"):
        connection.execute(f"SELECT {call}").fetchall()


def test_a_small_whole_double_is_an_integer(connection):
    calls = "big_mod(2 ^ 52 + 1, 1e15), big_mul(-2.00, '+3')"
    assert connection.execute(f"SELECT {calls}").fetchall() == [((2**52 + 1) % 10**15, "-6")]


def test_null_stays_null(connection):
    calls = (
        "big_mul(NULL, 2), big_mod(NULL, 2), big_mod(2, NULL), big_div(NULL, 2), big_log10(NULL)"
    )
    assert connection.execute(f"SELECT {calls}").fetchall() == [(None,) * 5]


PELL_FAILURES = "SELECT count(*) FROM units WHERE big_mul(x, x) - big_mul(d, big_mul(y, y)) <> norm"


def test_pells_equation_is_checked_in_sql_alone(connection):
    assert connection.execute(PELL_FAILURES).fetchall() == [(0,)]
    text = connection.execute("SELECT expansion_text(a0, period) FROM expansions WHERE d = 13")
    assert text.fetchall() == [("[3; (1,1,1,1,6)]",)]
