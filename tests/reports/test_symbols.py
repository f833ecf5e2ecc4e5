"""No letter of the user's also stands for one of a report's own values."""

import re

import pytest

from catalog.reports.formula_ranges import FormulaRange
from tests.commands import run

# The words of a report, and the sentences that say which symbol is which.
WORDS = re.compile(
    r"As .* is your letter.*|To keep your .*|\\[a-z]+|[A-Za-z]{3,}|\b(?:at|it|It|to)\b"
)


def symbols(command, letter, format):
    text = WORDS.sub(" ", run(command.replace("@", letter), "--format", format).out)
    return re.findall(r"[A-Za-z]'?", text)


@pytest.mark.parametrize("format", ["table", "latex"])
@pytest.mark.parametrize(
    ("command", "letters"),
    [
        ("family @", "dtDFNTuv"),
        ("family [@]^j", "dtTF"),
        ("family 2,2 --k @", "dt"),
        ("formula @^2+4", "d"),
        ("formula @^2+2", "d"),
        ("formula @^2z^2+2@", "d"),
    ],
)
def test_a_taken_symbol_is_primed_wherever_it_is_the_reports(command, letters, format):
    """With the free letter w, each d is the report's. With d, those and no others have a prime."""
    free = symbols(command, "w", format)
    for letter in letters:
        taken = symbols(command, letter, format)
        assert taken.count(f"{letter}'") == free.count(letter) > 0, letter
        assert taken.count(letter) == free.count("w"), letter


def test_the_unknowns_of_pells_equation_are_free_letters():
    assert "X^2 - D'Y^2 = 1" in run("family x,D,x").out
    assert "x'^2 - dy^2 = 1" in run("formula x^2X^2+2x").out


def test_the_report_says_which_is_which_and_json_keeps_its_keys():
    record = run("family d --format json").json
    assert "writes d' for its d" in record["warning"]
    # For the palindrome (d), s = kd and t = −k.
    assert record["d"] == "d^2k^2 + 4k"
    assert "the radicand is called d'" in run("formula d^2+1").out
    assert "k + 1 in place of k" in run("family 2,2 --k k+1").out


def test_a_range_in_d_does_not_call_the_radicand_d():
    found = FormulaRange("d^2-2", range(1, 3))
    list(found)
    assert list(found.sentences()) == ["The radicand is negative at d = 1."]
