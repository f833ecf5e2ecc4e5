import random
from math import isqrt

import pytest

import catalog
from tests.commands import compiles_in_latex, needs_latex, run, stored
from tests.oracles import expansion_at, naive_root, value_at


def told(formula):
    return run("formula", formula, "--format", "json").json


@pytest.mark.parametrize(
    ("formula", "verdict", "classes"),
    [
        ("n^2+2n", "sleeper", [(1, 0, 1, "[n; (1,2n)]")]),
        ("d = n²+n", "sleeper", [(1, 0, 2, "[n; (2,2n)]")]),
        (
            r"\sqrt{n^2+4}",
            "sleeper",
            [(2, 0, 2, "[n; (n/2,2n)]"), (2, 1, 3, "[n; ((n-1)/2,1,1,(n-1)/2,2n)]")],
        ),
        ("n^2+3", "partly", [(3, 0, 3, "[n; (2n/3,2n)]")]),
        ("n^2+1000003", "partly", [(1000003, 0, 1000003, "[n; (2n/1000003,2n)]")]),
        ("n^4+2n", "sleeper", [(1, 0, 1, "[n^2; (n,2n^2)]")]),
        ("(n(n+1)/2)^2+1", "sleeper", [(1, 0, 1, "[(n^2+n)/2; (n^2+n)]")]),
        ("2n^2+1", "unbounded", []),
        ("n^3+1", "unbounded", []),
        ("n(n+1)/2", "unbounded", []),
        ("9n^2+6n+4", "unbounded", []),
        ("n^4+n+1", "unknown", []),
        ("n^4+3", "unknown", [(3, 0, 3, "[n^2; (2n^2/3,2n^2)]")]),
    ],
)
def test_known_formulas(formula, verdict, classes):
    found = told(formula)
    assert found["verdict"] == verdict
    keys = ("modulus", "residue", "n_from", "expansion")
    assert [tuple(map(each.get, keys)) for each in found["classes"]] == classes


def is_right_at(each, f, n):
    (a0,), period = expansion_at(each["expansion"], n=n)
    return f(n) > 0 and isqrt(f(n)) ** 2 != f(n) and (a0, period) == naive_root(f(n))


def test_random_quadratics_against_the_schoolbook_and_schinzel():
    chance, bounded = random.Random(1), 0
    for _ in range(150):
        a, b, c = chance.randint(1, 4), chance.randint(-12, 12), chance.randint(-9, 9)
        if not (delta := b * b - 4 * a * a * c):
            continue

        def f(n, a=a, b=b, c=c):
            return a * a * n * n + b * n + c

        classes = told(f"{a * a}n^2 + ({b})n + ({c})")["classes"]
        for n in range(2 * abs(delta)):
            matches = sum(n % each["modulus"] == each["residue"] for each in classes)
            assert matches == (4 * (2 * a * a * n + b) ** 2 % delta == 0)
        for each in classes:
            bounded += 1
            start, step = each["n_from"], each["modulus"]
            for n in (*range(start, start + 4 * step, step), start + 10**25 * step):
                assert is_right_at(each, f, n)
                x, y = value_at(each["x"], n=n), value_at(each["y"], n=n)
                assert x * x - f(n) * y * y == each["norm"]
            assert start < step or not is_right_at(each, f, start - step)
    assert bounded > 100


def test_each_formula_of_the_catalogue_gives_back_its_expansion(small):
    with catalog.open_catalogue(small) as catalogue:
        rows = list(catalogue.query("sleeper_formulas"))
    assert len(rows) > 100
    for row in rows:
        (found,) = told(row["formula"])["classes"]
        assert (found["expansion"], found["n_from"]) == (row["expansion"], 0)


def test_earlier_values_and_the_family_are_named():
    odd, even = sorted(told("25k^2+28k+8")["classes"], key=lambda each: -each["period_length"])
    assert (odd["period_length"], even["period_length"]) == (11, 6)
    assert even["earlier"] == [{"n": 0, "d": "8", "expansion": "[2; (1,4)]", "remark": None}]
    assert told("25j^2+64j+41")["classes"][0]["family"] == "[2,2]"
    assert run("show sqrt(n^2+2n) --format json").json == told("n^2+2n")


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("n^2+2n+1", "square of n + 1"),
        ("7", "constant"),
        ("n-n+7", "constant"),
        ("5-n^2", "negative for large n"),
        ("n^2/4+1", "not an integer"),
        ("n^42+1", "limit of 40"),
        ("n^4+1000003", "residue classes"),
        ("n^2+10^6", "exactly where n ≡ 0 (mod 500)"),
        ("α^2+1", "Latin letter"),
        ("2^n/3+n", "`catalog show`"),
        ("2^(n+10^9)+1", "digits"),
        ("2^n+m", "several letters"),
    ],
)
def test_refusals(formula, reason):
    assert reason in run("formula", formula, status=2).err


@needs_latex
def test_the_latex_compiles(tmp_path):
    body = " ".join(run("formula", f, "--format", "latex").out for f in ("n^2+4", "n^2+3", "n^3"))
    assert compiles_in_latex(body, tmp_path)


@pytest.mark.parametrize(
    ("formula", "law"), [("(2^n+3)^2-8", "α is 2n + 1"), ("(3^n+1)^2+2*3^n", "√d is 4n + 2")]
)
def test_a_creepers_law_is_proved(formula, law):
    done = run("formula", formula, *["--range", "1..70", "--format", "json"])
    assert f"Proved: the period of {law}" in done.err
    assert "not proved" not in done.err
    assert [row["period_length"] for row in done.json] == [
        len(naive_root(int(row["d"]))[1]) for row in done.json
    ]


def test_a_square_or_a_long_period_gets_its_row():
    done = run("formula n!+1 --range 3..12 --max-period 1000 --format json")
    lengths = {row["n"]: row["period_length"] for row in done.json}
    assert (lengths[3], lengths[4], lengths[12], len(lengths)) == (4, 0, None, 10)
    assert "square, with period 0, at n = 4, 5, 7" in done.err
    assert run("formula n --range 1..3 --format bfile").out == "1 0\n2 1\n3 2\n"


def test_a_formulas_values_are_added(db):
    run("add d --formula n^2+4 --range 0..3 --db", db)
    assert stored(db, "SELECT low FROM coverage ORDER BY 1") == [
        {"low": d} for d in ("5", "8", "13")
    ]


def test_a_formula_whose_terms_have_clustered_roots():
    (found,) = catalog.formula("(n^10-10^900)^2+2").classes
    # √(g² + 2) = [g; (g, 2g)] for every g ≥ 1.
    assert (found.n_from, found.period) == (10**90 + 1, (found.a0, 2 * found.a0))


def test_a_bound_with_more_digits_than_python_prints():
    (found,) = told("(n-10^4400)^2+1")["classes"]
    assert found["n_from"] == found["earlier_count"] == f"1{'0' * 4399}1"
    assert found["n_from"] in run("formula (n-10^4400)^2+1 --full").out
    assert r"\overline" in run("formula (n-10^4400)^2+1 --format latex").out
