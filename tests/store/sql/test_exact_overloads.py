"""The overloads hold where nothing is rewritten. Python's integers judge."""

from contextlib import closing
from itertools import product

import pytest

import catalog
from catalog.store.files import open_for_reading
from catalog.store.sql.exact.overloads import provide_overloads

X = 2469645423824185801
TABLE = f"CREATE TEMP TABLE t(k INT PRIMARY KEY, v BIGNUM); INSERT INTO t VALUES (1, {X}); "
UPSERT = f"INSERT INTO t VALUES (1, {X}) ON CONFLICT DO UPDATE SET v = "
MERGE = "MERGE INTO t USING (SELECT 1 AS k) USING (k) WHEN MATCHED "


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


@pytest.mark.parametrize("sizes", [[1, 255, 256, 2**56 - 1], [7, 2**56, 2**63, 2**64, 7**200]])
def test_a_plain_connection_is_exact(small, sizes):
    values = [sign * size for size in sizes for sign in (1, -1)]
    select = """
        SELECT a * b, multiply(a, b), a // b, divide(a, b), a % b, mod(a, b), abs(a), @a,
            a ^ 3, a ** 3, pow(a, 3), power(a, 3)
        FROM unnest($1::BIGNUM[]) WITH ORDINALITY s(a, i),
            unnest($2::BIGNUM[]) WITH ORDINALITY t(b, j)
        ORDER BY i, j
    """
    with closing(open_for_reading(small)) as connection:
        provide_overloads(connection, connection)
        texts = list(map(str, values))
        found = connection.execute(select, [["0", *texts], [*texts, None]]).fetchall()
    for row, (a, b) in zip(found, product([0, *values], [*values, None]), strict=True):
        both = [a * b, quotient(a, b), a - b * quotient(a, b)] if b else [None] * 3
        expected = [value for value in (*both, abs(a), a**3, a**3) for _ in range(2)]
        assert [text and int(text) for text in row] == expected


@pytest.mark.parametrize(
    "statement",
    [
        f"{UPSERT} excluded.v * excluded.v; SELECT v FROM t",
        f"{UPSERT} v ^ 2; SELECT v FROM t",
        f"{MERGE} AND v % 2 = 1 THEN UPDATE SET v = v ^ 3 // abs(v); SELECT v FROM t",
        "DELETE FROM t RETURNING v * v",
        "CREATE TEMP TABLE u(v BIGNUM CHECK (v % 2 = 1), w AS (v * v)); "
        "INSERT INTO u SELECT v FROM t; SELECT w FROM u",
    ],
)
def test_arithmetic_is_exact_outside_queries(catalogue, statement):
    assert list(catalogue.sql(TABLE + statement).rows) == [(X * X,)]


@pytest.mark.parametrize(
    "statement",
    [
        f"{MERGE} THEN UPDATE SET v = v / 2",
        f"{MERGE} AND v / 1 % 2 = 0 THEN DELETE",
    ],
)
def test_a_double_that_cannot_be_checked_is_refused(catalogue, statement):
    with pytest.raises(catalog.InputError, match="cannot be checked"):
        catalogue.sql(TABLE + statement)


def test_division_by_zero_follows_duckdbs_setting(small):
    statement = "SET error_on_division_by_zero = false; SELECT x % 0, x // 0 FROM units LIMIT 1"
    with catalog.open_catalogue(small) as opened:
        assert list(opened.sql(statement).rows) == [(None, None)]
