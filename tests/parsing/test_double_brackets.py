"""A minus continued fraction that we print pastes back as its number."""

import re
from fractions import Fraction

import pytest

from catalog.errors import InputError
from catalog.parsing.numbers import parse_number, read_fraction
from tests.commands import run


def printed(number, format):
    out = run("show --minus --full --format", format, number).out
    return re.search(r"\[\[.*\]\]", out, re.DOTALL)[0]


@pytest.mark.parametrize("format", ["table", "latex"])
@pytest.mark.parametrize(
    "number",
    ["23", "101", "10^60+1", "(3-√2)/100", "1-√3", "-√61", "(15+√221)/2", "(13+√221)/26", "2+√2"],
)
def test_what_is_printed_is_read(number, format):
    assert parse_number(printed(number, format)) == parse_number(number)


@pytest.mark.parametrize("format", ["table", "latex"])
@pytest.mark.parametrize("number", ["45/16", "-45/16", "1/1000", "-1/3", "3/2", "355/113"])
def test_a_finite_one_is_read_with_its_label(number, format):
    assert read_fraction(f"{number} = {printed(number, format)}")[0] == Fraction(number)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        # Each of these solves x = b − 1/x, or the like.
        ("[[(15)]]", "x^2 - 15x + 1"),
        ("[[3; 3, (3,3)]]", "x^2 - 3x + 1"),
        ("[[(2,3)]]", "3x^2 - 6x + 2"),
        ("[[([2]^12,3)]]", "25x^2 - 39x + 13"),
        ("√23 = [[5; (5, 10)]]", "23"),
        # These keep the readings that they always had.
        ("[[3]]", "[(3)]"),
        ("[[1, 2]]", "[(1,2)]"),
        ("[[3; 1], [2, 5]]", "[3; 1, (2,5)]"),
    ],
)
def test_readings(text, number):
    assert parse_number(text) == parse_number(number)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("[[3; 6,2,2]]", "Write 45/16, or [(3,6,2,2)]"),
        ("45/17 = [[3; 6,2,2]]", "differ"),
        ("√22 = [[5; (5,10)]]", "differ"),
        ("[[5; (1,10)]]", "may be below 2"),
        ("[[5; (2)]]", "rational"),
        ("[[5; (5),10]]", "period last"),
        ("[[5; ([3]^4,10)]]", "a run like [2]^5"),
        ("[[5; ()]]", "a whole number"),
    ],
)
def test_refusals(text, reason):
    assert reason in run("show", text, status=2).err


def test_a_finite_one_is_no_irrational():
    with pytest.raises(InputError, match="rational"):
        parse_number("[[3; 6,2,2]]")
