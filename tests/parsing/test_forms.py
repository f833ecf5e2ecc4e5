"""Binary quadratic forms, read as numbers."""

import pytest

from catalog import InputError, parse_number, quadratic_irrational
from catalog.parsing.numbers import read_fraction, read_number


@pytest.mark.parametrize(
    "text",
    [
        "Qfb(3,4,-5)",
        "%7 = Qfb(3, 2^2, −5)",
        "BinaryQF([3, 4, -5])",
        "3x^2+4xy-5y^2",
        "f = 3*x**2 + 4*x*y - 5*y**2",
        "-5y² + 4xy + 3x²",
        "3u^2 + 4uv - 5v^2",
        "Qfb(6,8,-10)",
    ],
)
def test_a_form_stands_for_its_first_root(text):
    number, notes = read_number(text)
    assert number == quadratic_irrational(-4, 76, 6)
    assert any("(-2+√19)/3" in note for note in notes)
    assert read_fraction(text) is None


def test_the_negative_of_a_form_has_the_other_root():
    assert parse_number("Qfb(-3,-4,5)") == quadratic_irrational(4, 76, -6)


def test_a_common_factor_is_named():
    assert "discriminant 76" in read_number("Qfb(6,8,-10)").notes[-1]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Qfb(1,1,1)", "-3. That is negative"),
        ("Qfb(0,3,1)", "9. That is a square"),
        ("Qfb(0,0,0)", "0. That is a square"),
        ("x^2 - y^2", "a square"),
        ("Qfb(3,4)", "three integers"),
        ("Qfb()", "three integers"),
        ("Qfb(a,4,-5)", "three integers"),
        ("Qfb(1/2,4,-5)", "three integers"),
        ("x^2/2 - y^2", "must be integers"),
        ("x^2 - 2y^2 + x", "both x and y"),
        ("x^2 = 2y^2", "both x and y"),
        ("(5, 11, -5)", r"For the form, write Qfb\(5,11,-5\)"),
    ],
)
def test_what_is_no_indefinite_form_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_number(text)
