"""Ordinary arithmetic in `sql` is exact, wherever in a statement it stands."""

import duckdb
import pytest

import catalog

# Of d = 181. A DOUBLE makes it even.
X = 2469645423824185801
ROW = "FROM units WHERE d = 181"
LONG = 7**200


@pytest.fixture(scope="module")
def catalogue(wide):
    with catalog.open_catalogue(wide) as opened:
        yield opened


def rows(catalogue, statement, **options):
    return list(catalogue.sql(statement, **options).rows)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("pell_x % 2", 1),
        ("-pell_x % 10", -1),
        ("mod(pell_x, -10)", 1),
        ("-pell_x // 10", -(X // 10)),
        ("pell_x * pell_x - d * pell_y ^ 2", 1),
        ("pow(pell_x, 5) // pell_x ** 3", X * X),
        ("pell_x ^ 3 % (pell_x * pell_x - 2)", 2 * X),
        ("pell_x ^ 0", 1),
        ("abs(-pell_x)", X),
        ("pell_x - 1e18", X - 10**18),
        ("pell_x % 10^9", X % 10**9),
        ("floor(-pell_x / 10)", -X // 10),
        ("ceil(pell_x / 10)", X // 10 + 1),
        ("round(pell_x / 2)", X // 2 + 1),
        ("(pell_x / 2)::BIGINT", X // 2),
        ("(pell_x * 0.5 + 0.5)::BIGNUM", X // 2 + 1),
        ("(10^30 + 1)::BIGNUM", 10**30 + 1),
        ("1e23::BIGNUM", 10**23),
        (f"{LONG} % 1000", LONG % 1000),
        ("try(pell_x % (d - 181))", None),
        ("count(*) OVER (PARTITION BY d % 4 ORDER BY x * y)", 1),
        ("NULL::BIGNUM * d", None),
        ("CASE WHEN d > 0 THEN pell_x * 2 ELSE error('never') END", 2 * X),
        (f"pell_x = {X - 1}e0", False),
        (f"pell_x IN ({X - 1}, 1e3)", False),
        (f"pell_x IN [{X - 1}, 1e3]", False),
        (f"pell_x BETWEEN {X + 1} AND 1e19", False),
        (f"pell_x / 3 > {X - 1} / 3", True),
        ("pell_x / (d - 181) > 5", True),
        ("d % 4 = 1.0", True),
        ("coalesce(d * 2, 0.5)", 362.0),
        ("(d * 2)::FLOAT", 362.0),
        ("d ^ -1", 1 / 181),
        ("d * 2 BETWEEN 0.5 AND 362.5", True),
        ("d * 0.5::FLOAT", 90.5),
        ("d + 0.5::FLOAT", 181.5),
        ("list_reduce([pell_x, d], lambda a, b: a * 1e3 + b, 0)", 1000 * X + 181),
        ("list_transform([pell_x, d], lambda a: a * a % 10)", [1, 1]),
        ("list_reduce([pell_x, d, d], lambda a, b: a * b)", X * 181 * 181),
        ("[a % 2 FOR a IN [pell_x]]", [1]),
        ("sum(pell_x * 3) OVER () % 10", 3),
        ("(SELECT max(c.d * pell_x) FROM census c WHERE c.d < 4)", 3 * X),
        (" * ".join(["pell_x"] * 25), X**25),
        ("pell_x" + " % 1000003" * 8, X % 1000003),
    ],
    ids=lambda value: str(value)[:40],
)
def test_an_expression_is_exact(catalogue, expression, value):
    ((found,),) = rows(catalogue, f"SELECT {expression} {ROW}")
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    "statement",
    [
        f"WITH a AS (SELECT pell_x * 3 AS p {ROW}), b AS (SELECT p * 7 q FROM a) "
        "SELECT q % 2 FROM b",
        f"SELECT r FROM (SELECT pell_x * 3 AS p, p % 2 AS r {ROW})",
        f"SELECT units.pell_x % 2 {ROW} GROUP BY pell_x % 2 HAVING sum(pell_x) % 2 = 1",
        f"SELECT DISTINCT pell_x % 2 {ROW} ORDER BY pell_x % 2",
        f"SELECT COLUMNS('pell_x') % 2 {ROW}",
        "SELECT pell_x % 2 FROM entries WHERE d = 181 LIMIT 3::BIGNUM % 2",
        "WITH RECURSIVE p(n, v) AS (SELECT 0, 1::BIGNUM UNION ALL SELECT n + 1, v * 3 FROM p "
        "WHERE n < 99) SELECT max(v) % 2 FROM p",
        f"CREATE TEMP VIEW v AS SELECT pell_x % 2 {ROW}; FROM v",
        f"CREATE TEMP TABLE é AS (SELECT pell_x % 2 {ROW}); -- é\n FROM é;",
        f"CREATE TEMP TABLE t (r INT); INSERT INTO t (r) SELECT pell_x % 2 {ROW}; FROM t",
        f"CREATE TEMP TABLE t (r INT); INSERT INTO t VALUES ({LONG} % 2); FROM t",
        f"CREATE TEMP TABLE t AS {ROW}; "
        "UPDATE t SET y = 0, x = pell_x * 3 % 2 WHERE pell_x % 2 = 1;"
        "SELECT x FROM t",
        f"CREATE TEMP TABLE t AS {ROW}; DELETE FROM t WHERE pell_x * 1 % 2 = 0; "
        "SELECT count(*) FROM t",
        f"SET VARIABLE n = {LONG} * 3; SELECT getvariable('n') % 2",
        f"PREPARE p AS SELECT pell_x % 2 {ROW}; EXECUTE p",
        f"CREATE TEMP MACRO sq(a) AS a * a; CREATE TEMP MACRO odd(a, m := 2) AS sq(a) % m;"
        f"SELECT odd(pell_x, m := 2) {ROW}",
        "CREATE TEMP MACRO odd(n) AS TABLE SELECT pell_x * 3 % 2 FROM units WHERE d = n; "
        "FROM odd(181)",
        f'SELECT "1" FROM (PIVOT (SELECT pell_x {ROW}) ON pell_x * 3 % 2 USING count(*))',
        f"WITH t AS (SELECT norm, pell_x {ROW}) PIVOT t ON norm USING sum(pell_x * 3 % 2)",
        f"FROM (SELECT pell_x {ROW}) PIVOT (count(*) FOR (pell_x * 3 % 2) IN (1))",
    ],
)
def test_a_statement_of_any_shape_is_exact(catalogue, statement):
    assert rows(catalogue, statement) == [(1,)]


def test_a_macro_that_cannot_be_written_out_rounds_no_bignum(catalogue):
    macro = "CREATE TEMP MACRO times(a, m := 3) AS a * m; "
    assert rows(catalogue, f"{macro} SELECT times(pell_x) {ROW}") == [(3 * X,)]
    macro = "CREATE TEMP MACRO part(a, m := 3) AS floor(a / m); "
    assert rows(catalogue, macro + "SELECT part(7)") == [(2,)]
    with pytest.raises(catalog.InputError, match="each of its arguments"):
        rows(catalogue, f"{macro} SELECT part(pell_x) {ROW}")


def test_what_is_copied_out_is_exact(catalogue, tmp_path):
    rows(catalogue, f"COPY (SELECT pell_x * 3 AS p {ROW}) TO '{tmp_path}/p.csv'")
    assert (tmp_path / "p.csv").read_text().split() == ["p", str(3 * X)]


def test_the_users_stored_views_and_macros_are_exact(copy):
    with duckdb.connect(copy) as connection:
        connection.execute(f"CREATE VIEW tripled(p) AS SELECT '{X}'::BIGNUM * 3")
        connection.execute("CREATE MACRO squared(a) AS a * a")
    with catalog.open_catalogue(copy) as opened:
        assert list(opened.sql("SELECT squared(p) FROM tripled")) == [{"squared(p)": 9 * X * X}]


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT d % 4, abs(x), x*y AS p, D, x < 1e6, floor(d/2), {'a': d * 2} FROM units LIMIT 1",
        "FROM (SELECT d * 2, sum(d) * 2 FROM units GROUP BY ALL) LIMIT 1",
        "PIVOT (FROM units WHERE d < 20) ON norm USING sum(d * 2), count(*) GROUP BY d",
        "SELECT d FROM units WHERE d < 9 UNION SELECT 2.5e0",
    ],
)
def test_columns_keep_the_names_that_duckdb_gives_them(catalogue, statement):
    assert catalogue.sql(statement).columns == catalogue.sql(statement, allow_inexact=True).columns


def test_allow_inexact_runs_the_statement_as_typed(catalogue):
    assert rows(catalogue, f"SELECT pell_x * 3 {ROW}") == [(3 * X,)]
    assert rows(catalogue, f"SELECT pell_x * 3 {ROW}", allow_inexact=True) == [(3.0 * X,)]
    assert rows(catalogue, f"SELECT pell_x = {X - 1}e0 {ROW}", allow_inexact=True) == [(True,)]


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
        ("SELECT x % (d - d) FROM units", "^Division by zero"),
        ("SELECT x ^ 1000000000 FROM units", "more than 100,000 digits"),
        ("SELECT x ^ norm FROM units", "negative exponent"),
    ],
    ids=["overflow", "late", "names", "zero", "long power", "negative power"],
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


@pytest.mark.parametrize(
    "source", ["{read}", "stored", "from_file({{'x': 'BIGNUM'}})"], ids=["query", "view", "macro"]
)
def test_a_table_function_keeps_its_named_arguments(copy, tmp_path, source):
    (tmp_path / "mine.csv").write_text(f"x\n{LONG}\n")
    opening = f"read_csv('{tmp_path}/mine.csv', header = true, types = "
    read = opening + "{'x': 'BIGNUM'})"
    with duckdb.connect(copy) as connection:
        connection.execute(f"CREATE VIEW stored AS FROM {read}")
        connection.execute(f"CREATE MACRO from_file(types) AS TABLE FROM {opening} types)")
    with catalog.open_catalogue(copy) as opened:
        assert rows(opened, f"SELECT x * 3 FROM {source.format(read=read)}") == [(3 * LONG,)]


def test_an_equality_given_to_a_table_macro_stays_one(catalogue):
    macro = "CREATE TEMP MACRO echo(a) AS TABLE SELECT a AS said; "
    statement = f"SELECT said FROM (SELECT d * 2 AS a {ROW}), echo(a = 362)"
    assert rows(catalogue, macro + statement) == [(True,)]


def test_statements_leave_no_functions_behind(catalogue):
    counts = []
    for _ in range(3):
        assert rows(catalogue, f"SELECT pell_x ^ 3 {ROW}") == [(X**3,)]
        counts += rows(catalogue, "SELECT count(*) FROM duckdb_functions()")
    assert len(set(counts)) == 1


def test_the_first_arithmetic_may_be_in_a_transaction(wide):
    with catalog.open_catalogue(wide) as opened:
        assert rows(opened, f"BEGIN; SELECT 1; SELECT pell_x ^ 3 {ROW}") == [(X**3,)]
