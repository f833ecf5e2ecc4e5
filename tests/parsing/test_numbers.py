import sys

import pytest

from catalog import (
    DomainError,
    InputError,
    continued_fraction,
    parse_number,
    write_continued_fraction,
)
from catalog.maths.big import from_decimal, to_decimal
from catalog.parsing.continued_fractions import read_continued_fraction
from catalog.parsing.integers import parse_integer
from catalog.parsing.tex import untypeset


@pytest.mark.parametrize(
    ("text", "value"),
    [("1e23", 10**23), ("2.5e3", 2500), ("10**30", 10**30), (" −11 ", -11), ("1_000", 1000)],
)
def test_bounds_are_read_exactly(text, value):
    assert parse_integer(text) == value


@pytest.mark.parametrize(
    "text", ["", "1,000", "1.5", "1e-3", "1.25e1", "ten", "9^999999999", "٣", "1__0"]
)
def test_other_text_is_no_bound(text):
    with pytest.raises(InputError):
        parse_integer(text)


def test_long_decimals_need_no_change_to_pythons_limit():
    limit = sys.get_int_max_str_digits()
    assert to_decimal(-(10**9000)) == "-1" + "0" * 9000
    assert from_decimal("-1" + "0" * 9000) == -(10**9000)
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("2^31-1", (0, 2147483647, 1)),
        ("2^3^2+1", (0, 513, 1)),
        ("-2^2+6", (0, 2, 1)),
        ("1e6+3", (0, 1000003, 1)),
        ("sqrt(7)/5", (0, 7, 5)),
        ("(−7 + √19)/5", (-7, 19, 5)),
        ("(3-Sqrt[11])/7", (-3, 11, -7)),
        (r"\frac{1+\sqrt{5}}{2}", (1, 5, 2)),
        ("2√41", (0, 164, 1)),
        ("√2+√8", (0, 18, 1)),
        ("√2*√3", (0, 6, 1)),
        ("1/(√2-1)", (1, 2, 1)),
        ("(1+√2)**2", (3, 8, 1)),
        ("sqrt(1/2)", (0, 2, 2)),
        ("7^(1/2)", (0, 7, 1)),
    ],
)
def test_expressions(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("49", "perfect square"),
        ("sqrt(49)", "perfect square"),
        ("0", "zero"),
        ("-5", "negative"),
        ("sqrt(-5)", "negative"),
        ("22/7", "rational"),
        ("√2*√2", "rational"),
        ("1/0", "divides by zero"),
        ("√2+√3", "not quadratic"),
        ("√√2", "inside a square root"),
        ("1/2√3", "ambiguous"),
        ("9^9^9", "limit of 20,000 digits"),
        ("(" * 5000 + "2" + ")" * 5000, "limit of 50 levels"),
        ("2^" * 200 + "2", "limit of 50 levels"),
        ("1+" * 5000 + "1", "limit of 500"),
        ("__import__('os').system('true')", "unexpected"),
        ("(1+2", "ends too early"),
        ("1 234", "unexpected"),
        ("[3;1,1,1,1,6]", r"marks no period.*\[3; \(1,1,1,1,6\)\]"),
        ("[3; (1,0)]", "a_2 is 0"),
        ("[3; ()]", "period is empty"),
        ("[3; (1,2), 4]", "period last"),
        ("[" * 5000, "not a periodic continued fraction"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_give_their_reason(text, reason):
    with pytest.raises((InputError, DomainError), match=reason):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "[3; (1, 1, 1, 1, 6)*]",
        "[3, [1, 1, 1, 1, 6]]",
        "{3, {1, 1, 1, 1, 6}}",
        "[[3], [1, 1, 1, 1, 6]]",
        "[3;(1,1,1,1,6)]",
        "√13=[3;(1,1,1,1,6)], period=5",
        r"[3; \overline{1,1,1,1,6}]",
        r"$\left[3,\, \overline{1, 1, 1, 1, 6}\right]$",
        "[3; 1, 1, (1, 1, 6, 1, 1)]",
    ],
)
def test_other_systems_notations_for_the_root_of_13(text):
    assert parse_number(text) == (0, 13, 1)


@pytest.mark.parametrize("latex", [False, True])
@pytest.mark.parametrize(
    ("preperiod", "period"), [([], [1]), ([-1, 1, 21], [9, 4]), ([0], [10**5000])]
)
def test_what_we_write_is_read_back(preperiod, period, latex):
    expansion = continued_fraction(preperiod, period)
    assert (
        read_continued_fraction(untypeset(write_continued_fraction(expansion, latex)))[0]
        == expansion
    )
