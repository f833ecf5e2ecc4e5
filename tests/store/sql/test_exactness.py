import pytest

import catalog


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


@pytest.mark.parametrize(
    ("statement", "remedy"),
    [
        ("SELECT d FROM units WHERE d % 4 = 1", "big_mod"),
        ("SELECT x * x - d * y * y FROM units", "big_mul"),
        ("SELECT d // 4 FROM units", "big_div"),
        ("SELECT mod(d + 1, 4) FROM entries", "big_mod"),
        ("SELECT (d / 4) % 2 FROM units", "big_mod"),
        ("WITH t AS (SELECT floor(x / 10) AS h FROM units) SELECT h % 10 FROM t", "big_div"),
        ("SELECT x ^ 2 FROM units", "big_mul"),
        ("SELECT abs(t) FROM members", "greatest"),
        ("SELECT list_transform(period, lambda a: a % 2) FROM expansions", "big_mod"),
        ("WITH w AS (SELECT d AS e FROM units) FROM w ORDER BY e % 3", "big_mod"),
        ("FROM census WHERE d IN (SELECT 2 * d FROM units)", "big_mul"),
        ("SELECT sum(d * 2) OVER () FROM units", "big_mul"),
        ("CREATE TEMP VIEW v AS SELECT d % 4 AS r FROM units; FROM v", "big_mod"),
        ("CREATE TEMP TABLE t AS SELECT d % 4 FROM units; SELECT 1", "big_mod"),
        (f"SELECT {10**60} % 7", "big_mod"),
        ("SELECT ('12'::BIGNUM % 7) + 1", "big_mod"),
        ("SELECT big_digits(big_mul(3, 4) * 2)", "big_mul"),
        ("SELECT (x + '1'::BIGNUM) % 4 FROM units", "big_mod"),
        (f"SELECT d % 4 FROM units WHERE x < {10**60}", "big_mod"),
        ("SET VARIABLE n = '5'::BIGNUM; SELECT getvariable('n') * 2", "big_mul"),
        ("PREPARE p AS SELECT d % 4 FROM units; EXECUTE p", "cannot be checked"),
    ],
)
def test_silent_rounding_is_refused(catalogue, statement, remedy):
    with pytest.raises(catalog.InputError, match=remedy):
        catalogue.sql(statement)
    assert list(catalogue.sql(statement, allow_inexact=True))


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT floor(sqrt(d)), sqrt(d) * regulator FROM units",
        "SELECT ln(x) * 2, d ^ 0.5, x / y * 100 FROM units WHERE d < 1e6",
        "SELECT d % 4, d * d, 'd % 4' FROM census -- d * d",
        "SELECT period_length % 2, a0 + a0 FROM expansions",
        "SELECT big_mul(d, d), big_mod(d, 4), big_div(d, 4), big_log10(d) FROM units",
        f"SELECT big_mod({10**60}, 7) FROM units WHERE x > -{10**60} AND y < '{10**60}'::BIGNUM",
        "SELECT x + '1'::BIGNUM, big_div('123', 7), x - big_mul(2, 3), ln(5::BIGNUM) FROM units",
        "SELECT big_mod(d, 4), count(*) FROM units GROUP BY big_mod(d, 4) LIMIT big_digits(100)",
        "FROM constant_sleepers(2, k := 3)",
        "FROM d_with_palindrome([2, 2], max_d := 100)",
        "FROM least_d_by_palindrome(max_n := 3) UNION ALL FROM least_d_by_palindrome([1])",
        "SUMMARIZE census",
        "DESCRIBE units",
        "SHOW TABLES",
        "EXPLAIN FROM units",
        "FROM d_with_period(7)",
        "FROM pell_records()",
        "FROM creepers()",
    ],
)
def test_other_statements_run(catalogue, statement):
    assert list(catalogue.sql(statement))


def test_python_gets_and_gives_real_ints(catalogue):
    huge = 7**6000
    (row,) = catalogue.sql(
        "SELECT getvariable('n') + x AS sum, {'a': [x], 'b': '5'} AS nested, "
        "getvariable('text') AS text FROM units WHERE d = 61",
        n=huge,
        text="'; DROP TABLE units; --",
    )
    assert row == {
        "sum": huge + 29718,
        "nested": {"a": [29718], "b": "5"},
        "text": "'; DROP TABLE units; --",
    }
    assert type(row["sum"]) is int


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (f"SELECT ln(x + '{10**400}'::BIGNUM) FROM units", "big_log10"),
        ("SELECT big_mod(1, 500000 - range) FROM range(600000)", "divisor"),
        ("SELECT 1 AS d, 2 AS d", "Two columns"),
    ],
    ids=["overflow", "late", "names"],
)
def test_every_failure_is_an_error_of_ours(catalogue, statement, message):
    with pytest.raises(catalog.InputError, match=message):
        list(catalogue.sql(statement))


def test_two_results_are_read_side_by_side(catalogue):
    first, second = catalogue.query("d_with_period", length=7), catalogue.query("negative_pell")
    assert (next(iter(first))["d"], next(iter(second))["d"]) == (58, 2)


def test_a_wrong_statement_gets_duckdbs_own_words(catalogue):
    with pytest.raises(catalog.InputError, match="perod") as refusal:
        catalogue.sql("SELECT perod FROM expansions")
    assert "LINE 1: SELECT perod" in str(refusal.value)
