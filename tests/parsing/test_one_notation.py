"""Every command reads the same notation, and each form means what its plain spelling does."""

import pytest

from catalog import InputError, formula, parse_formula, parse_number
from catalog.parsing.equations import read_equation, read_whole_number
from catalog.parsing.family_names import named_palindrome
from catalog.parsing.formulas import read_radicand, under_the_root, value_of
from catalog.parsing.integers import parse_integer, parse_palindrome, parse_range
from tests.commands import run

ROOTS = [
    "sqrt(#)",
    "Sqrt[#]",
    "SQRT(#)",
    "√(#)",
    r"\sqrt{#}",
    "(#)^(1/2)",
    "(#)**0.5",
    r"\left(#\right)^{\frac12}",
    "(#)^½",
    "(#)¹ᐟ²",
    "((#)^(1/2))",
]


@pytest.mark.parametrize("root", ROOTS)
def test_a_root_in_every_command(root):
    assert parse_number(root.replace("#", "5+2")) == parse_number("7")
    assert under_the_root(root.replace("#", "k^2+2")) == "k^2+2"
    assert read_radicand("d(k) = " + root.replace("#", "k^2+2")) == ("k^2+2", "k")
    assert read_equation("y = " + root.replace("#", "3x^2+1"))[:3] == (3, 1, True)
    assert named_palindrome("m," + root.replace("#", "9") + ",m")[1] == 3


@pytest.mark.parametrize(
    "text", ["(n+1)^1/2", "(n)^(1/2)+1", "√(n)+√(2)", "2√(n)", "x = √(x+1)", "√d = [2; (4)]", ""]
)
def test_what_is_no_root_of_a_formula(text):
    assert under_the_root(text) is None


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10⁶", 10**6),
        ("10^{6}+3", 10**6 + 3),
        ("3*2**31-1", 3 * 2**31 - 1),
        ("(10**20-1)//9", (10**20 - 1) // 9),
        ("2*7//4*3", 2 * 7 // 4 * 3),
        ("9+-7//2", 9 + -7 // 2),
        ("2⁽³⁺²⁾", 32),
        ("4!", 24),
    ],
)
def test_a_whole_number_in_every_command(text, value):
    assert parse_integer(text) == read_whole_number(text) == parse_formula(text) == value
    assert parse_number(f"√2 + {text}") == parse_number(f"√2 + {value}")
    assert parse_palindrome(f"1,{text},1") == named_palindrome(f"1,{text},1") == (1, value, 1)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(3ⁿ+1)²−12", (3**5 + 1) ** 2 - 12),
        ("2ᵏ⁺¹+1", 2**6 + 1),
        ("2²ᵐ⁻¹", 2**9),
        ("2ˣ·x", 2**5 * 5),
        ("𝑛²+𝑛", 30),
        ("(4**n-1)//3 + n//2", (4**5 - 1) // 3 + 5 // 2),
        ("Factorial[n]", 120),
    ],
)
def test_a_formula_at_five(text, value):
    assert value_of(*read_radicand(text), 5) == value


def test_a_floor_is_a_polynomial_only_if_it_drops_nothing():
    assert parse_formula("n*(n+1)//2") == parse_formula("(n^2+n)/2")
    found = formula("n^2 + n//2")
    assert found.verdict == "unknown"
    assert "--range" in found.reason


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("2*[0; (1,2)]", "2*sqrt(3)-2"),
        (r"1 + [0; \overline{1,2}]", "sqrt(3)"),
        ("[1; (2)]/2", "sqrt(2)/2"),
        ("-[1; 2, 2, 2, ...]", "-sqrt(2)"),
        (r"\frac{1}{[1; (1,2)]}", "1/sqrt(3)"),
        ("[1; (2)] * [2; (1,4)] + [1; (2)]", "4+sqrt(2)"),
        ("[10^3; (2*10^3)]", "1000001"),
    ],
)
def test_an_expansion_in_arithmetic(text, plain):
    assert parse_number(text) == parse_number(plain)


@pytest.mark.parametrize(
    ("read", "text", "reason"),
    [
        (parse_number, "(3ⁿ+1)²−12", "in an exponent"),
        (parse_number, "𝑒²−2", "unexpected 'e'"),
        (parse_number, "(3ₙ+1)²−12", "unexpected 'ₙ'"),
        (parse_number, "(1+√5)//2", "whole numbers on both sides"),
        (parse_number, "7//0", "zero"),
        (parse_number, "12//2(3)", "ambiguous"),
        (named_palindrome, "1,aⁿ,1", "in an exponent"),
        (named_palindrome, "1,2ⁿ,1", "in an exponent"),
        (named_palindrome, "2,1³,2", "a run of ones"),
        (named_palindrome, "1 2^3 +1", "Term 2"),
        (parse_range, "1-10", "not a whole number"),
        (parse_range, "1-10^3", "a difference or a range"),
        (read_radicand, "n^2 = 2n+1", "not one formula"),
        (read_equation, "y - 5 = sqrt(3x^2+1)", "false solutions"),
        (read_equation, "-y = sqrt(3x^2+1)", "false solutions"),
    ],
)
def test_refusals(read, text, reason):
    with pytest.raises(InputError, match=reason):
        read(text)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("(√2x - √3y)(√2x + √3y) = 5", "2x^2 - 3y^2 = 5"),
        ("(x - y√8)(x + 2√2y) = 1", "x^2 - 8y^2 = 1"),
    ],
)
def test_roots_may_cancel_in_a_polynomial(text, plain):
    assert read_equation(text) == read_equation(plain)


def test_show_names_the_command_for_a_formula():
    assert "catalog formula" in run("show", "(3ⁿ+1)²−12", status=2).err
