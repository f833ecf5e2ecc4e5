"""A whole power is exact where an integer is wanted, and a DOUBLE where it is only shown."""

import pytest

import catalog

ROW = "FROM (SELECT 999999 AS d, 61 AS p, -1 AS e, 70::BIGNUM AS b)"
D = 999999


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("is_prime(2^p - 1)", True),
        ("is_prime(2^(2^(p - 56)) + 1)", False),
        ("period_length(10^20 + 1)", 1),
        ("gcd(2^p - 1, 2^(2 * p) - 1)", 2**61 - 1),
        ("isqrt(CASE WHEN p > 0 THEN 3^(2 * p) ELSE 1 END)", 3**61),
        ("big_digits(10^p - 1)", 61),
        ("d^3 % 7", D**3 % 7),
        ("(d^4 + 1e6 * d) // 10^3", (D**4 + 10**6 * D) // 1000),
        ("sum(d^5) % 1000", D**5 % 1000),
        ("3^b % 1000", 3**70 % 1000),
        ("b + (2^p - 1)", 69 + 2**61),
        ("(3^p)::BIGNUM", 3**61),
        ("(2^p - 1)::BIGINT", 2**61 - 1),
        ("[5, 6, 7, 8][2^(p - 59)]", 8),
        ("2^p + 1 > 2^p", True),
        ("2^(p - 8) + 1 = 2^53", False),
        (f"d^3 IN ({D**3 + 1}, 5)", False),
        ("3^p = 3::BIGNUM^61", True),
        ("(-1)^(b * 10^30 + 1)", -1),
        ("10^e < d", True),
        ("(10^e)::INTEGER", 0),
        ("2^p", 2.0**61),
        ("2^b * 3", 3 * 2.0**70),
        ("2^(-b)", 2.0**-70),
        ("10^3", 1000.0),
        ("2^(-p) % 1", 2.0**-61),
    ],
)
def test_a_power_has_the_type_that_its_place_wants(catalogue, expression, value):
    ((found,),) = catalogue.sql(f"SELECT {expression} {ROW}").rows
    assert (found, type(found)) == (value, type(value))


def test_the_mersenne_primes(catalogue):
    found = catalogue.sql("FROM range(2, 90) t(p) WHERE is_prime(2^p - 1) ORDER BY p")
    assert [p for (p,) in found.rows] == [2, 3, 5, 7, 13, 17, 19, 31, 61, 89]


@pytest.mark.parametrize("key", ["p^2", "p^2 % 7"])
def test_a_power_may_be_grouped_by(catalogue, key):
    assert list(catalogue.sql(f"SELECT p^2 % 7 {ROW} GROUP BY {key}").rows) == [(61**2 % 7,)]


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        (f"SELECT is_prime(m) FROM (SELECT 2^p + 3 - 2^p AS m {ROW})", "has lost digits"),
        (f"SELECT is_prime(2^e) {ROW}", "negative exponent"),
        (f"SELECT 10^d % 7 {ROW}", "more than 100,000 digits"),
    ],
)
def test_a_power_that_cannot_be_exact_is_refused(catalogue, statement, reason):
    with pytest.raises(catalog.InputError, match=reason):
        list(catalogue.sql(statement))


TABLE = "CREATE OR REPLACE TEMP TABLE t(k INT PRIMARY KEY, v BIGNUM); INSERT INTO t VALUES (1, 1); "


@pytest.mark.parametrize(
    "change",
    [
        "INSERT INTO t VALUES (2, 2^61 - 1)",
        "INSERT INTO t SELECT 2, 2^61 - 1",
        "INSERT OR REPLACE INTO t VALUES (1, 2^61 - 1)",
        "INSERT OR IGNORE INTO t VALUES (2, 2^61 - 1)",
        "INSERT INTO t VALUES (2, 2^61 - 1) ON CONFLICT DO NOTHING",
        "UPDATE t SET v = 2^61 - 1",
        "UPDATE t SET v = 2^(k + 60) - 1",
        "UPDATE t SET v = 2^61 + 1 - 2^61",
        "UPDATE t SET v = 2^62 / 3",
        f"INSERT INTO t VALUES (2, {2**61 - 1}), (3, sqrt(4) + 1)",
        f"INSERT INTO t SELECT 2, {2**61 - 1} UNION ALL SELECT 3, 2^3",
        f"UPDATE t SET v = CASE WHEN k = 1 THEN {2**61 - 1} ELSE sqrt(k) END",
        "INSERT INTO t VALUES (1, 1) ON CONFLICT DO UPDATE SET v = 1e30 + 1",
        "INSERT INTO t AS u (k) VALUES (1) ON CONFLICT (k) DO UPDATE SET v = 3^(u.k + 50)",
        "INSERT INTO t VALUES (1, 3::BIGNUM^40) ON CONFLICT DO UPDATE SET v = excluded.v / 3",
        "CREATE OR REPLACE TEMP TABLE u(v BIGINT); INSERT INTO u VALUES (10^18 + 1)",
    ],
)
def test_a_rounded_integer_is_never_stored(catalogue, change):
    with pytest.raises(catalog.InputError, match="lost digits"):
        catalogue.sql(TABLE + change)


def test_the_advice_for_an_upsert_stores_the_power(catalogue):
    upsert = f"{TABLE}INSERT INTO t VALUES (1, 1) ON CONFLICT DO UPDATE SET v = "
    with pytest.raises(catalog.InputError, match="Make the first operand a BIGNUM"):
        catalogue.sql(f"{upsert}3^40")
    assert list(catalogue.sql(f"{upsert}3::BIGNUM^40; FROM t").rows) == [(1, 3**40)]


@pytest.mark.parametrize("product", ["product(d::BIGNUM)", "list_product(list(d))"])
def test_the_advice_for_a_product_gives_it(catalogue, product):
    select, advice = "SELECT {} % 31 FROM range(1, 31) r(d)", "list_reduce(list({})::BIGNUM[], "
    with pytest.raises(catalog.InputError) as refusal:
        list(catalogue.sql(select.format(product)).rows)
    advice += "lambda a, b: a * b)"
    assert advice.format("x") in str(refusal.value)
    # By Wilson's theorem.
    assert list(catalogue.sql(select.format(advice.format("d"))).rows) == [(30,)]


@pytest.mark.parametrize(
    ("statement", "readings"),
    [
        (f"SELECT -d^2 + p {ROW}", "-(d^2) or (-d)^2"),
        (f"SELECT 1 + (3 * -abs(d + 1)::BIGNUM ** p) {ROW}", "or (-abs(d + 1)::BIGNUM)^p"),
        ("SELECT 'é', -1.5^2", "-(1.5^2) or (-1.5)^2"),
        ("SELECT factor(2^2^5 + 1)", "2^(2^5) or (2^2)^5"),
        ("SELECT -(2)^3^2", "(2)^(3^2) or ((2)^3)^2"),
        ("CREATE TEMP MACRO f(x) AS -x^2", "-(x^2) or (-x)^2"),
        (f"{TABLE}DELETE FROM t RETURNING -t.v^2", "-(t.v^2) or (-t.v)^2"),
    ],
)
def test_an_ambiguous_power_is_refused_with_both_readings(catalogue, statement, readings):
    with pytest.raises(catalog.InputError) as refusal:
        catalogue.sql(statement)
    assert readings in str(refusal.value)


def test_a_power_with_one_reading_runs(catalogue):
    powers = "-(p^2), (-p)^2, -p^3, 1 - p^2, p::BIGINT - p^2, abs(e) - p^2, 2 ^ -1, (2^2)^5, '-p^2'"
    values = (-3721, 3721, -(61**3), -3720, -3660, -3720, 0.5, 1024, "-p^2")
    assert list(catalogue.sql(f"SELECT {powers} {ROW}").rows) == [values]
