import re
from xml.etree import ElementTree

import pytest

from catalog.formats.formulas import math
from catalog.formats.mathml import write_mathml
from catalog.formats.printers import plain


def outline(text):
    """Each <math>, with a layout as `name{…}` and a row as its items."""

    def of(element):
        inner = element.text or " ".join(map(of, element))
        is_layout = element.tag in ("mfrac", "msqrt", "msup", "msub")
        return f"{element.tag}{{{inner}}}" if is_layout else inner

    markup = re.sub('<wbr>|<mtext class="unseen".*?</mtext>', "", write_mathml(math(text)))
    return list(map(of, ElementTree.fromstring(f"<p>{markup}</p>")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(39 + 5√61)/2", "mfrac{39 + 5 msqrt{61} 2}"),
        ("-√11/7", "− mfrac{msqrt{11} 7}"),
        ("25k^2 + 28k + 8", "25 msup{k 2} + 28 k + 8"),
        ("ℚ(√5)", "ℚ ( msqrt{5} )"),
        ("C_12 × C_2", "msub{C 12} × msub{C 2}"),
        ("B_{n-1} < h^+", "msub{B n − 1} < msup{h +}"),
    ],
)
def test_plain_arithmetic_is_laid_out(text, expected):
    assert outline(text) == [expected]


def test_a_long_formula_can_break_across_lines():
    a, b = "7" * 40, "9" * 40
    assert outline(f"({a} + {b}√5)/2") == [f"( {a}", f"+ {b}", "msqrt{5} ) / 2"]
    assert outline("d = -15625k^2 + 370728k + 2199028") == [
        "d = − 15625 msup{k 2}",
        "+ 370728 k",
        "+ 2199028",
    ]


@pytest.mark.parametrize(
    "text", ["3 + √10", "(39 + 5√61)/2", "25k^2 + 8", "√(n^2 + 4)", "3*7^(n - 1)", "n/(2m)", "C_12"]
)
def test_the_text_of_a_formula_is_the_plain_one(text):
    copied = re.sub("<[^>]*>", "", write_mathml(math(text))).translate(str.maketrans("−⋅", "-*"))
    assert copied == plain(math(text)).replace(" ", "")


def test_what_is_too_wide_for_a_bar_breaks_within_brackets():
    terms = " + ".join(f"x^{power}" for power in range(2, 12))
    for text, end in ((f"√({terms})", ")"), (f"({terms})/2", ") / 2")):
        pieces = outline(text)
        assert len(pieces) == 10
        assert pieces[-1].endswith(end)
