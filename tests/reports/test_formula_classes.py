"""The JSON of `formula`, read as a stranger's program would read it, against direct expansion."""

import random
import re
from fractions import Fraction

import pytest

import catalog
from catalog.formats import html
from catalog.formats.printers import plain
from catalog.formats.runs import runs_expansion
from catalog.formats.shortening import IN_A_REPORT
from catalog.maths.runs import Run, RunExpansion
from tests.commands import compiles_in_latex, needs_latex, run
from tests.oracles import is_nonsquare, naive_alpha, naive_root

CREEPERS = ["(2^n+3)^2-8", "(3^n+1)^2+2*3^n", "(2^n+7)^2+4*2^n", "(3*7^n+2)^2+4*7^n"]


def told(text):
    return run("formula", text, "--format", "json").json


def number(text, **values):
    """By Python's own arithmetic, on fractions."""
    product = re.sub(r"(?<=[0-9a-z)])(?=[a-z(])", "*", str(text)).replace("^", "**")
    exact = re.sub(r"\d+", r"F(\g<0>)", product)
    return eval(exact, {"F": Fraction}, {x: Fraction(value) for x, value in values.items()})


def quadratics():
    chance = random.Random(4)
    for _ in range(12):
        a, b = chance.randint(1, 6), chance.randint(-9, 9)
        yield f"({a}n+{b})^2+{chance.choice([1, -1, 2, -2, 4, -4, 8, 3, 12])}"


@pytest.mark.parametrize(
    "text", [*CREEPERS, "100^n+4", "(2^(n-3)-5)^2+4", "n^4+4n", "n^2+n", *quadratics()]
)
def test_each_n_has_its_class_or_is_listed(text):
    record = told(text)
    assert record["alpha_is_complete"]
    for key, expand in (("classes", naive_root), ("alpha_classes", naive_alpha)):
        for n in (*range(26), 101):
            d = number(text, n=n)
            owners = [own for own in record[key] if n % own["modulus"] == own["residue"]]
            has_one = d.denominator == 1 and d > 0 and is_nonsquare(int(d))
            has_one = has_one and (key == "classes" or d % 4 < 2)
            if not owners:
                assert not has_one or record["verdict"] == "partly" or n < 5
                continue
            (own,) = owners
            where = {key: own[key] for key in ("modulus", "residue")}
            assert own["where"] == {"n": {**where, "from": own["n_from"], "to": None}}
            assert own["positive"] == []
            if n < own["n_from"]:
                (early,) = (each for each in own["earlier"] if each["n"] == n)
                a0, period = expand(int(d)) if has_one else (0, ())
                written = f"[{a0}; ({','.join(map(str, period))})]"
                assert early["expansion"] == (written if has_one else None)
                continue
            period = tuple(
                number(term, n=n, i=i)
                for each in own["runs"]
                for i in range(int(number(each["count"], n=n)))
                for term in each["terms"]
            )
            assert (number(own["a0"], n=n), period) == expand(int(d))
            assert number(own["period_length"], n=n) == len(period)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        *((each, "creeper") for each in CREEPERS[:2]),
        ("100^n+4", "sleeper"),
        *((each, "unknown") for each in ("2^n+1", "2*4^n+1", "n!+1", "4^n+3^n", "2^(999n)+2^n")),
        ("n^4+n+1", "unknown"),
    ],
)
def test_the_verdict_and_its_pointer(text, verdict):
    record = told(text)
    assert record["verdict"] == catalog.formula(text).verdict == verdict
    assert ("--range" in record["reason"]) == (verdict == "unknown")


def test_an_undecided_formula_keeps_the_classes_that_are_proved():
    record = told("2^n+1")
    assert [(own["modulus"], own["residue"]) for own in record["classes"]] == [(2, 0)]
    assert not record["alpha_is_complete"]


def test_a_sleeper_of_powers_has_its_solution():
    (own,) = told("100^n+4")["classes"]
    x, y = (number(own[key], n=3) for key in "xy")
    assert (x, y, own["norm"]) == catalog.least_unit(100**3 + 4)


def test_python_has_the_classes_of_alpha():
    (own,) = catalog.formula("(2^n+3)^2-8").alpha_classes
    assert own.expansion.at(n=4) == naive_alpha(353)


@pytest.mark.parametrize(
    ("text", "ns", "sentence"),
    [
        ("n^2+2", "1..9", "Proved: the period of √d is 2, for n ≥ 1."),
        ("(2^n+7)^2+4*2^n", "3..20", "Proved: the period of α is (2n+3)/3, for n ≡ 0 (mod 3)"),
        # Nothing is proved of a negative n, nor of a sum of two bases.
        ("n^2+2", "-9..-1", "not proved: the period of √d is 2"),
        ("36^n+2*2^n", "1..9", "not proved: the period of √d is 2"),
    ],
)
def test_a_range_calls_proved_just_what_is(text, ns, sentence):
    said = run("formula", text, f"--range={ns}").err
    assert sentence in said
    assert ("Proved" in said) != ("not proved" in said)


def test_a_long_expansion_with_runs_is_not_cut():
    """A cut would count each run as one term."""
    runs = Run((1,) * 200), Run((2, 3), catalog.parse_formula("n")), Run((4,) * 200)
    written = runs_expansion(RunExpansion(2, runs))
    assert plain(written, IN_A_REPORT) == plain(written)
    assert "fold" not in html.formula(written)


@needs_latex
def test_the_latex_compiles(tmp_path):
    texts = (CREEPERS[2], "2^n+1", "n!+1", "n*2^n+1")
    body = " ".join(run("formula", each, "--format", "latex").out for each in texts)
    assert compiles_in_latex(body, tmp_path)
