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
