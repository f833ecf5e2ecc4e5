"""Each function of `catalog sql` against PARI."""

from math import isqrt

import pytest

import catalog
from tests.commands import execute, run
from tests.oracles import gp, naive_root, needs_gp

ANY = [-(10**30), -12, -1, 0, 1, 2, 49, 97, 2**22 + 1, 2**61 - 1, 2**64 + 13, 2**89 - 1, 10**40]
NONZERO, POSITIVE = [n for n in ANY if n], [n for n in ANY if n > 0]
DISCRIMINANTS = [d for d in range(5, 400) if d % 4 < 2 and round(d**0.5) ** 2 != d]
LARGE = [4 * 1000099, 10**12 + 61, 10**40 + 4]
UNIT = "my(e = quadunit(a)); [2 * real(e) + a % 2 * imag(e), imag(e)] % b"
CASES = {
    "gcd(a, b)": ("gcd(a, b)", ANY, ANY),
    "lcm(a, b)": ("lcm(a, b)", ANY, ANY),
    "isqrt(a)": ("sqrtint(a)", POSITIVE, [0]),
    "is_square(a)": ("issquare(a)", ANY, [0]),
    "is_prime(a)": ("isprime(a)", [*ANY, *range(200), 3317044064679887385961981], [0]),
    "kronecker(a, b)": ("kronecker(a, b)", ANY, ANY),
    "valuation(a, b)": ("valuation(a, b)", NONZERO, [2, -2, 10]),
    "powmod(a, 77, b)": ("lift(Mod(a, b)^77)", ANY, POSITIVE),
    "factor(a)": ("primes_of(a)", [*NONZERO, *range(1, 300)], [0]),
    "period_length(a)": ("#period(a)", [*range(200), 1000099, 10**40 + 4], [0]),
    "period(a)": ("period(a)", [0, 7, 49, 10**40 + 4], [0]),
    "[unit_mod(a, b).u, unit_mod(a, b).v]": (UNIT, DISCRIMINANTS, [1, 46, 2**31 - 1]),
    "[unit_mod(a, b).u, unit_mod(a, b).v] ": (UNIT, [5, *LARGE], [2**31, 10**30]),
    "class_number(a)": ("quadclassunit(a).no", [*DISCRIMINANTS, 10**9 + 9], [0]),
    "class_group(a)": ("quadclassunit(a).cyc", [*DISCRIMINANTS, 32009, 1000005, 400000005], [0]),
    "narrow_class_group(a)": ("bnfnarrow(bnfinit(x^2 - a))[2]", [5, 12, 136, 1596, 32009], [0]),
}
HELPERS = """
primes_of(n) = my(f = factor(n), r = []); \
for(i = 1, #f~, for(j = 1, f[i, 2], r = concat(r, f[i, 1]))); r;
period(d) = if(issquare(d), return([])); my(w = sqrtint(d), p = w, q = d - w^2, r = []); \
until(r[#r] == 2 * w, r = concat(r, (p + w) \\ q); p = r[#r] * q - p; q = (d - p^2) / q); r;
"""


@pytest.fixture(scope="module")
def catalogue(small):
    with catalog.open_catalogue(small) as opened:
        yield opened


def value(catalogue, expression):
    return next(catalogue.sql(f"SELECT {expression}").rows)[0]


@needs_gp
@pytest.mark.parametrize("call", CASES)
def test_against_pari(catalogue, call):
    script, firsts, seconds = CASES[call]
    pairs = [[a, b] for a in firsts for b in seconds]
    expected = gp(f"{HELPERS}\nf(a, b) = {script};\n[f(p[1], p[2]) | p <- {pairs}]")
    rows = ", ".join(f"({at}, '{a}'::BIGNUM, '{b}'::BIGNUM)" for at, (a, b) in enumerate(pairs))
    found = catalogue.sql(f"SELECT {call} FROM (VALUES {rows}) AS t(i, a, b) ORDER BY i")
    assert [row[0] for row in found.rows] == expected


@pytest.mark.parametrize("kind", ["TINYINT", "UBIGINT", "HUGEINT", "UHUGEINT", "BIGNUM"])
def test_any_integer_type_and_null(catalogue, kind):
    calls = "gcd(n, 6), isqrt(n), is_prime(n), factor(n), period_length(n), unit_mod(n, 7)"
    found = catalogue.sql(f"SELECT {calls} FROM (VALUES (12::{kind}), (NULL)) AS t(n) ORDER BY n")
    assert list(found.rows) == [(6, 3, False, [2, 2, 3], 2, {"u": 4, "v": 1}), (None,) * 6]


def test_a_bare_null_and_a_whole_double(catalogue):
    calls = "[isqrt(NULL), powmod(2, 3, NULL), unit_mod(5, NULL).v, powmod(3, 100, 10^9 + 7)]"
    assert repr(value(catalogue, calls)) == repr([None, None, None, pow(3, 100, 10**9 + 7)])


@pytest.mark.parametrize("e", [3**700, -(3**700)], ids=["positive", "negative"])
def test_powmod_with_a_long_exponent(catalogue, e):
    assert value(catalogue, f"[powmod(-5, '{e}', -1009), powmod(5, '{e}', 1)]") == [
        pow(-5, e, 1009),
        0,
    ]


def test_duckdbs_own_gcd_keeps_its_type(catalogue):
    assert value(catalogue, "typeof(gcd(4, 6))") == "BIGINT"


def test_a_users_macro_wins(copy):
    execute(copy, "CREATE MACRO is_prime(n) AS 'mine'")
    statement = "CREATE TEMP MACRO gcd(a, b) AS 'too'; SELECT is_prime(2), gcd(2, 4), isqrt(9)"
    assert run("sql", statement, "--format", "csv", "--db", copy).out.endswith("mine,too,3\n")


@pytest.mark.parametrize(
    ("expression", "reason"),
    [
        ("class_number(10000000009)", "GRH.*catalog field"),
        ("narrow_class_group(10000000009)", "^narrow_class_group.*limit of 10,000,000,000"),
        ("isqrt(-1)", "^isqrt takes no negative"),
        ("is_prime(2.5)", "exact integers"),
        ("is_prime(1e17::DOUBLE)", "exact integers"),
        ("is_prime(10::BIGNUM^2000 + 1)", "limit of 1,500 digits"),
        ("period(1000000000000000003)", "longer than the limit"),
        ("powmod(2, -1, 4)", "prime to m"),
        ("length(1::BIGNUM)", "big_digits"),
    ],
)
def test_refusals(catalogue, expression, reason):
    with pytest.raises(catalog.InputError, match=reason):
        value(catalogue, expression)


NO_INTEGERS = [
    *("5 / 2", "2.5", "2.5::FLOAT", "16777217::FLOAT", "-16777217::FLOAT", "9007199254740993e0"),
    *("'0x10'", "'0b11'", "'1_000'", "'1e3'", "'7.0'", "''", "'101'::BIT", "true", "'nan'::DOUBLE"),
]


@pytest.mark.parametrize("allow_inexact", [False, True])
@pytest.mark.parametrize("call", ["gcd({}, 3)", "lcm(3::BIGNUM, {})", "powmod(2, 3, {})"])
def test_what_is_no_exact_integer_is_refused(catalogue, call, allow_inexact):
    for argument in NO_INTEGERS:
        with pytest.raises(catalog.InputError, match=r"exact integers|lost digits"):
            list(catalogue.sql(f"SELECT {call.format(argument)}", allow_inexact=allow_inexact))


@pytest.mark.parametrize(
    ("argument", "integer"),
    [
        ("6 / 2", 3),
        ("16777215::FLOAT", 2**24 - 1),
        ("9007199254740991e0", 2**53 - 1),
        ("123456789012345678901.00", 123456789012345678901),
        ("'-012'", 12),
        (f"'{2**128 - 1}'::UHUGEINT", 2**128 - 1),
    ],
)
def test_an_exact_integer_of_another_type_is_taken(catalogue, argument, integer):
    assert value(catalogue, f"[gcd({argument}, 0), lcm(1, {argument})]") == [integer, integer]


def test_reinharts_prime_divides_its_v(catalogue):
    assert value(catalogue, "unit_mod(331914313984493, 331914313984493).v") == 0


def test_a_statement_says_how_far_its_tables_reach(small):
    told = run("sql", "SELECT count(*) FROM census JOIN units USING (d)", "--db", small).err
    assert told.startswith("census: complete for d ≤ 1,000; units: complete for d ≤ 100,")
    assert run("sql", "SELECT 'census'", "--db", small).err == ""


@pytest.mark.parametrize("other", ["NULL", 49, 10**18 + 2, 10**40 + 4])
def test_many_periods_at_once(catalogue, other):
    numbers = f"SELECT n::BIGNUM AS d FROM range(1500) AS t(n) UNION ALL SELECT {other}::BIGNUM"
    rows = list(catalogue.sql(f"SELECT d, period(d) FROM ({numbers} ORDER BY 1)").rows)
    assert len(rows) == 1501
    for d, period in rows:
        is_root = d is not None and isqrt(d) ** 2 != d
        assert period == (list(naive_root(d)[1]) if is_root else None if d is None else [])
