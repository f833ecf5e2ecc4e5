import pytest

import catalog
from catalog.errors import InputError
from catalog.web.searching import destination
from tests.commands import run
from tests.oracles import naive_root

F, L = {0: 0, 1: 1}, {0: 2, 1: 1}
for h in range(2, 120):
    F[h], L[h] = F[h - 1] + F[h - 2], L[h - 1] + L[h - 2]
for h in range(-1, -20, -1):
    F[h], L[h] = F[h + 2] - F[h + 1], L[h + 2] - L[h + 1]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("F(n)^2+1", lambda n: F[n] ** 2 + 1),
        ("F(2n+1)", lambda n: F[2 * n + 1]),
        ("F_n+1", lambda n: F[n] + 1),
        ("d = F_{n+1}^2 + 4L_n", lambda n: F[n + 1] ** 2 + 4 * L[n]),
        (r"\sqrt{F_nL_n + L\left(n-9\right)^2}", lambda n: F[2 * n] + L[n - 9] ** 2),
        ("nF(n) + nL_n", lambda n: n * (F[n] + L[n])),
        ("Fₙ₊₁²+F(-n)", lambda n: F[n + 1] ** 2 + F[-n]),
        ("Fibonacci[n] LucasL[n] + fibonacci(F(3))", lambda n: F[2 * n] + 1),
        ("L(L+1)", lambda n: n * (n + 1)),
        ("F(n) = n^2+1", lambda n: n * n + 1),
    ],
)
def test_a_range_has_the_values_of_the_recurrence(text, value):
    assert catalog.formula(text, range(9)).values == list(map(value, range(9)))


def test_the_periods_of_a_range_are_those_of_the_schoolbook():
    rows = run("formula F(n)^2+4 --range 3..12 --format json").json
    assert [row["period_length"] for row in rows] == [
        len(naive_root(F[n] ** 2 + 4)[1]) for n in range(3, 13)
    ]


@pytest.mark.parametrize(
    ("text", "d"),
    [
        ("F(10)", 55),
        ("F(100)^2+1", F[100] ** 2 + 1),
        ("sqrt(F_10)", 55),
        ("sqrt(F(10)+L(4))", 62),
        ("F_{10}F_{11}-1", 55 * 89 - 1),
    ],
)
def test_show_takes_numbers(text, d):
    assert run("show --format json", text).json == run("show --format json", d).json


def test_the_search_box_takes_them():
    assert destination("F(10)") == "/d/55"
    assert destination("F(n)^2+1").startswith("/formula?")


def test_a_quotient_is_a_fraction():
    assert run("show F(11)/F(10)").out == run("show 89/55").out


@pytest.mark.parametrize(
    "words",
    [
        "show F(10)F(11)-1",
        "show F(3)F(4)/2-1/3",
        "show F(3)F(4)=6",
        "show sqrt(F(10))",
        "formula L(5)+1",
        "formula F(5)+1 --range 1..3",
    ],
)
def test_what_a_release_read_as_a_product_is_refused_with_both_readings(words):
    assert "F_{10} or L_{10}, or the product like F*(10)" in run(words, status=2).err


def test_a_letter_stays_a_letter():
    assert catalog.parse_number("F(F+1)-1") == catalog.parse_number("x^2+x-1")
    assert catalog.parse_number("F*(10)F*(11)-1") == catalog.parse_number("110x^2-1")
    assert catalog.formula("L(L+1)").verdict == "sleeper"
    assert catalog.parse_formula("L(n+1)") == catalog.parse_formula("L*n + L")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("F_2n", "F_{2n} or F_2\\*n"),
        ("F(n/2)", "whole number"),
        ("F(10^9 n)", "20,000 digits"),
        ("fibonacci n", "unexpected"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        catalog.formula(text, "1..3")
