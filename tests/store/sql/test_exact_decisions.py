"""A value that has lost digits decides nothing, and every other statement runs as it did."""

import re

import pytest

import catalog

X = 2469645423824185801
# n² + 1, whose root a DOUBLE takes for n.
NEAR_SQUARE = f"(SELECT {10**20 + 1}::BIGNUM AS d)"
PAIR = f"(VALUES ({X}::BIGNUM), ({X + 1}::BIGNUM)) AS pair(x)"


@pytest.fixture(scope="module")
def catalogue(wide):
    with catalog.open_catalogue(wide) as opened:
        yield opened


@pytest.mark.parametrize(
    ("statement", "culprit"),
    [
        (f"SELECT sqrt(d) = floor(sqrt(d)) FROM {NEAR_SQUARE}", "sqrt(d)"),
        (f"SELECT sqrt(d) > 1e10 FROM {NEAR_SQUARE}", "sqrt(d)"),
        (f"SELECT sqrt(d)::BIGINT, ceil(sqrt(d)) FROM {NEAR_SQUARE}", "sqrt(d)"),
        (f"WITH t(r) AS (SELECT sqrt(d) FROM {NEAR_SQUARE}) SELECT r = 1e10 FROM t", "sqrt(d)"),
        (f"SELECT max(sqrt(d)) = 1e10 FROM {NEAR_SQUARE}", "sqrt(d)"),
        (f"SELECT floor(log10(d - 2)) FROM {NEAR_SQUARE}", "log10((d - 2))"),
        ("SELECT max(c) FROM (SELECT d^3 AS c FROM census) WHERE c % 10 = 9", "(d ^ 3)"),
        (f"SELECT h % 2 FROM (SELECT x / 3 AS h FROM {PAIR})", "(x / 3)"),
        (f"SELECT count(*) FROM {PAIR} GROUP BY x / 3", "(x / 3)"),
        (f"SELECT x / 3 AS h, count(*) FROM {PAIR} GROUP BY h", "(x / 3)"),
        (f"SELECT x / 3, count(*) FROM {PAIR} GROUP BY 1", "(x / 3)"),
        (f"SELECT x / 3, count(*) FROM {PAIR} GROUP BY ALL", "(x / 3)"),
        (f"SELECT DISTINCT * FROM (SELECT x / 3 FROM {PAIR})", "(x / 3)"),
        (f"SELECT count(DISTINCT x::DOUBLE) FROM {PAIR}", "CAST(x AS DOUBLE)"),
        (f"SELECT count(*) OVER (PARTITION BY x / 3) FROM {PAIR}", "(x / 3)"),
        (f"SELECT x FROM {PAIR} UNION SELECT sqrt(2)", "x"),
        (f"SELECT x IN (SELECT x / 1 FROM {PAIR}) FROM {PAIR}", "(x / 1)"),
        (f"FROM {PAIR} JOIN (SELECT x / 1 AS x FROM {PAIR}) USING (x)", "(x / 1)"),
        (f"SELECT avg(x)::BIGNUM FROM {PAIR}", "x"),
        (f"SELECT list_contains([x / 1], x + 1) FROM {PAIR}", "(x / 1)"),
        (f"SELECT list_transform([x / 1], lambda h: h % 2) FROM {PAIR}", "(x / 1)"),
        (f"SELECT (-2) ^ x FROM {PAIR}", "x"),
        (f"CREATE TEMP TABLE t AS SELECT x / 1 AS h FROM {PAIR}; SELECT DISTINCT h FROM t", "h"),
        (f"PIVOT (FROM {PAIR}) ON x / 3 USING count(*)", "(x / 3)"),
    ],
)
def test_lost_digits_decide_nothing(catalogue, statement, culprit):
    with pytest.raises(catalog.InputError, match=f"^{re.escape(culprit)} has lost digits"):
        list(catalogue.sql(statement))
    assert catalogue.sql(statement, allow_inexact=True).columns


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT floor(sqrt(d)), sqrt(d) * regulator FROM units WHERE d < 3000",
        "SELECT ln(x) * 2, d ^ 0.5, x / y * 100, 0.5 * d FROM units WHERE d < 1e3 ORDER BY x / y",
        "SELECT floor(ln(x + 1)) AS e, count(*) FROM units WHERE d < 999 GROUP BY ALL",
        "WITH t AS (SELECT ln(x + 1) AS l FROM units WHERE d < 999) SELECT round(l) FROM t",
        "SELECT d FROM units WHERE d < 999 AND (ln(x) > 40 OR sqrt(x) = 3 OR d / 4 = 5)",
        "SELECT d FROM units WHERE d < 999 AND abs(ln(x + y * sqrt(d)) - regulator) < 1e-9",
        "SELECT d FROM units WHERE d < 999 AND round(ln(x + y * sqrt(d)), 4) = round(regulator, 4)",
        "SELECT round(ln(x), 1), count(*) FROM units WHERE d < 999 GROUP BY 1",
        "SELECT d / 4, avg(x) > 0 FROM units WHERE d < 999 GROUP BY d / 4",
        "SELECT norm, round(avg(ln(x + 1))) FROM units WHERE d < 999 GROUP BY ALL",
        "SELECT DISTINCT regulator, norm FROM units WHERE d < 999",
        "SELECT d % 4, d * d, d ^ 2 % 10, 'd % 4' FROM census WHERE d < 99 -- d * d",
        "SELECT DATE '2020-01-01' + 2 * INTERVAL 1 DAY, [1, 2][1] * 2, 2.5 * 2, '1' = 1, 1 / 0",
        "SELECT unnest(period) + 1, unnest({'a': d + 1}) FROM expansions WHERE d = 61",
        "SELECT unnest(period) + 1 FROM expansions WHERE (d, a0) = (61, 7) AND d IN ('61', '62')",
        "SELECT CASE norm WHEN 1 THEN 'even' END, quantile_cont(d, 0.5) FROM census, "
        "(SELECT 1 AS norm) WHERE d < 9 GROUP BY ROLLUP (1)",
        "SELECT d, rank() OVER w + 1 FROM units WHERE d < 9 WINDOW w AS (ORDER BY x / y, d)",
        "SELECT big_mul(d, d), big_mod(d, 4), big_div(d, 4), big_log10(d) FROM units WHERE d < 99",
        "SELECT big_mod(d, 4), count(*) FROM units GROUP BY big_mod(d, 4) LIMIT big_digits(1000)",
        "FROM range(2 * 3) t(n), LATERAL (SELECT n * 2 AS m) WHERE m IN (SELECT d FROM census)",
        "FROM d_with_palindrome([2, 2], max_d := 10 * 10)",
        "FROM least_d_by_palindrome(max_n := 3) UNION FROM least_d_by_palindrome([1])",
        "UNPIVOT (SELECT x, y FROM units WHERE d = 61) ON x, y",
        "SUMMARIZE SELECT min(d) + 1 FROM census",
        "DESCRIBE entries",
        "SHOW TABLES",
        "PRAGMA table_info('units')",
        "EXPLAIN FROM units",
    ],
)
def test_a_harmless_statement_has_duckdbs_own_answer(catalogue, statement):
    checked, plain = (catalogue.sql(statement, allow_inexact=flag) for flag in (False, True))
    found = sorted(checked.rows, key=repr)
    assert found
    assert (checked.columns, found) == (plain.columns, sorted(plain.rows, key=repr))


JOINS = [
    "SELECT units.d FROM units JOIN '{}' AS mine USING (pell_x)",
    "SELECT units.d FROM units NATURAL JOIN '{}'",
    "SELECT u.d FROM units u JOIN '{}' AS mine ON u.pell_x = mine.pell_x WHERE u.pell_x % 2 = 1",
    "SELECT d FROM units WHERE pell_x IN (FROM '{}')",
]


@pytest.mark.parametrize("join", JOINS)
@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_a_join_with_the_users_file(catalogue, tmp_path, join, suffix):
    def joined(value):
        path = tmp_path / f"mine.{suffix}"
        catalogue.sql(f"COPY (SELECT {value} AS pell_x) TO '{path}'")
        small = "WITH units AS (FROM pell_catalog.units WHERE d < 200) "
        return list(catalogue.sql(small + join.format(path)).rows)

    assert joined(X) == [(181,)]
    assert joined(X + 2) == []
    assert joined("1766319049::DOUBLE") == [(61,)]
    with pytest.raises(catalog.InputError, match=r"pell_x has lost digits.*'BIGNUM'"):
        joined(f"{X}::DOUBLE")


def test_try_holds_a_check_and_still_hides_other_errors(catalogue):
    root = "try(floor(sqrt(d))::TINYINT)"
    statement = f"SELECT {root} FROM (VALUES (181::BIGNUM), (90001), (NULL)) t(d) GROUP BY {root}"
    assert {value for (value,) in catalogue.sql(statement).rows} == {13, None}


@pytest.mark.parametrize(
    "expression",
    [
        "try(floor(sqrt(d)))",
        "try(1 + try(floor(sqrt(d))))",
        "try(floor(cbrt(d % 10 + 1)) + floor(sqrt(d)))",
        "count(*) OVER (PARTITION BY try(floor(sqrt(d))))",
    ],
)
def test_try_does_not_hide_lost_digits(catalogue, expression):
    with pytest.raises(catalog.InputError, match=r"^sqrt\(d\) has lost digits"):
        list(catalogue.sql(f"SELECT {expression} FROM {NEAR_SQUARE}"))
