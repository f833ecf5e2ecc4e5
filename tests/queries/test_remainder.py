"""The stored macro that replaces %, as a plain connection meets it."""

import duckdb
import pytest

from tests.commands import execute, run

LONG = 10**40 + 7


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT 7::TINYINT % 4, 7.5 % 2, -7e0 % 4, NULL % 3, '7' % 4, 7::UHUGEINT % 4",
        "SELECT 9007199254740993 % 10, 170141183460469231731687303715884105727 % 1000",
        "SELECT i % 2, count(*) % 2 FROM range(5) AS _(i) GROUP BY i % 2 ORDER BY i % 2",
        "SELECT list_transform([1, 2], lambda x: x % 2), (SELECT 5) % 2, row_number() OVER () % 2",
        "SELECT i % 4 AS r, r % 2 FROM range(8) AS _(i) WHERE r = 3",
        "SELECT 7::BIGNUM % 2.5, 7::BIGNUM % 1e1, 7::BIGNUM % NULL, 9 % 4::BIGNUM",
    ],
)
def test_what_was_right_is_as_it_was(small, statement):
    with duckdb.connect(small, read_only=True) as ours, duckdb.connect() as plain:
        got, wanted = ours.sql(statement), plain.sql(statement)
        assert (got.columns, got.types) == (wanted.columns, wanted.types)
        assert got.fetchall() == wanted.fetchall()


def test_a_long_bignum(copy):
    statement = f"SELECT x % 4 AS r, -x % 1e6, x % (10 ^ 9) FROM (SELECT '{LONG}'::BIGNUM AS x)"
    assert execute(copy, f"{statement} WHERE r = 3") == [(3, -7, 7)]


@pytest.mark.parametrize("divisor", ["2.5", 2**53 + 1, f"'{LONG}'::BIGNUM"])
def test_a_remainder_that_a_double_cannot_hold_is_an_error(copy, divisor):
    with pytest.raises(
        duckdb.Error, match=r"'Refused: % of .* Use big_mod\(x, m\), or catalog sql\.'"
    ):
        execute(copy, f"SELECT '{LONG}'::BIGNUM % {divisor}")


@pytest.mark.parametrize(
    "table", ["mine (x INT CHECK (x % 2 = 0))", "mine (x INT); CREATE INDEX i ON mine ((x % 2))"]
)
def test_a_users_constraint_with_a_remainder_keeps_working(copy, table):
    execute(copy, f'DROP MACRO "%"; CREATE TABLE {table}')
    run("migrate --db", copy)
    assert execute(copy, "INSERT INTO mine VALUES (4)") == [(1,)]
