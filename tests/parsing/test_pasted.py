"""What people paste from papers and other systems, beside the same number as plain arithmetic."""

import pytest

from catalog import DomainError, InputError, parse_number
from catalog.parsing.numbers import read_number
from tests.oracles import ROOT
from tests.skips import NO_SHARED_FILES

CASES = ROOT.parent / "shared" / "cases" / "notation.tsv"
GOLDEN = "(1+sqrt(5))/2"

SAME = {
    "sqrt(5)/3": [r"\frac13\sqrt5", r"\frac 1 3 \sqrt 5", r"\frac{\sqrt5}3", r"\frac1{3}\sqrt5"],
    GOLDEN: [
        r"\tfrac12\bigl(1+\sqrt5\,\bigr)",
        r"\[ \displaystyle {1+\sqrt5 \over 2}. \]",
        r"\(\varphi = \cfrac{1\!+\!\sqrt5}{2}\)",
        "½(1+√5)",
        "1/2 (1 + Sqrt[5])",
        "Out[3]= GoldenRatio",
        "golden_ratio",
        "1/2*sqrt5 + 1/2",
        "quadgen(5)",
        "%2 = Mod(1/2*y + 1/2, y^2 - 5)",
        "x² − x − 1",
        "-1 - t + t^2 == 0",
        "1 + x - x**2",
        "x = x^2 - 1",
        "f(x) = x(x - 1) - 1",
        r"\alpha^{2} = \alpha + 1",
        r"\overline{1}",
        "((), (1,))",
        "{{1}}",
        "1, 1, 1, ...",
    ],
    "14": [
        r"\sqrt{14} &= \left[3;\,\overline{1,\mkern 1.5mu 2,\hspace{1pt}1,\quad 6}\right],",
        r"[3; \overline{1\,2\,1\,6}]",
        r"\langle 3, \dot1, 2, 1, \dot{6} \rangle",
        "[3; 1̅,̅2̅,̅1̅,̅6̅]",
        "[3; 1̅, 2̅, 1̅, 6̅]",
        "[3; 1̇, 2, 1, 6̇]",
        r"[3; 1, 2, 1, 6, 1, 2, 1, 6, 1, \ldots]",
        "3, 1, 2, 1, 6, 1, 2, 1, 6, . . .",
        "3, {1, 2, 1, 6}",
        "((3,), (1, 2, 1, 6))",
        "α_1 = √14 = [3; (1,2,1,6)]",
        r"\sqrt{d_1} = [3; (1,2,1,6)]",
        "14 = [3; (1,2,1,6)]",
        "[3; (1,2,1,6)] = sqrt(14)",
        "ContinuedFraction[Sqrt[14]] = {3, {1, 2, 1, 6}}",
        "d = 14",
        "14^.5",
        "14**(0.5)",
        "√1̅4̅",
        "x^2 = 14",
        "Mod(x, x^2 - 14)",
    ],
    "37": ["[6; 1̅2̅]", r"[6; \overline{12}]", "[6; 12, 12…]", "3!^2 + 1"],
    "721": ["6! + 1", "factorial(6)+1", r"\sqrt{6!+1}", "3⁶ − 2³"],
    "1000003": [r"1\,000\,003", "1{,}000{,}003"],
    "-sqrt(14)": ["{-3, {-1, -2, -1, -6}}"],
    "-1/sqrt(2)": ["{0, -1, {-2}}", "-2^-0.5"],
    "-1-sqrt(2)": ["{{-2}}", "Mod(-x - 1, x^2 - 2)"],
}


@pytest.mark.parametrize(
    ("text", "plain"), [(text, plain) for plain, texts in SAME.items() for text in texts]
)
def test_a_pasted_form_is_the_plain_number(text, plain):
    assert parse_number(text) == parse_number(plain)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (r"\sqrt23", "one digit"),
        (r"\frac123+\sqrt2", "one digit"),
        (r"\frac\sqrt32", "needs braces"),
        (r"\sqrt[3]{2}", "unexpected"),
        (r"2\frac12+\sqrt2", "unexpected"),
        ("1/2(1+√5)", "ambiguous"),
        ("1/2 √3", "ambiguous"),
        ("1/2x^2 - 1", "ambiguous"),
        ("√4! + √2", "ambiguous"),
        ("5!!", "unexpected '!!'"),
        ("(1/2)!", "whole number"),
        ("1000000000!", "limit of 20,000 digits"),
        ("0.5 + √2", "not a whole number"),
        ("7^0.51", "not a whole number"),
        ("2(1,234)", "not a periodic"),
        (r"0.\overline{3}", "whole number"),
        ("1,234", "unexpected ','"),
        ("[6; 1̅2]", "whole terms"),
        ("[6; 12̅]", "whole terms"),
        ("[3; 1̅, 2, 6̅]", "period last"),
        (r"\sqrt{14} = [3; \overline{1216}]", "differ"),
        ("√2 = √3 = [1; (1,2)]", "differ"),
        ("sqrt3 = [1; (2)]", "differ"),
        ("7 = √7", "differ"),
        ("√2 + √3 = [3; (6)]", "cannot be checked"),
        ("sqr(11) = [3; (6)]", "cannot be checked"),
        ("√2 = [1; (2)], period=2", "length 1, not 2"),
        ("√2 =", "nothing on one side"),
        ("[3; 1, 2, 1, 6, 1, 2, 1, ...]", "twice in full"),
        ("[3; 1, 1, 1, 1, 6, 1, 1, ...]", "twice in full"),
        ("[...]", "twice in full"),
        ("{-3, {1, -2}}", "a_2 is -2"),
        ("x^2 + 1", "no real root"),
        ("x^2 - 9", "rational"),
        ("x^3 - 2", "not of degree 2"),
        ("x^2 - x^2 + 7", "not of degree 2"),
        ("x^2 - √2", "must be rational"),
        ("x^2 - 13y^2 = 27", "both x and y"),
        ("e^2 - 2", "unexpected 'e'"),
        ("1 + w", "quadgen"),
        ("quadgen(7)", "0 or 1 mod 4"),
        ("Mod(2, x^2 - 3)", "rational number 2"),
        ("Mod(y, x^2 - 3)", "modulus lacks"),
    ],
)
def test_what_is_ambiguous_or_untrue_is_refused(text, reason):
    with pytest.raises((InputError, DomainError), match=reason):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[0; 5, 1, 2, 1, 2, ...]", "[0; 5, (1,2)]"),
        ("2x^2 - 2x - 1", "larger root, (1+√3)/2"),
        ("Mod(t + 2, t^2 - 2)", "t as the larger root"),
        ("{-1, {-2}}", "minus [1; (2)]"),
        ("1/5 (1 + Sqrt[2])", "(a/b)*c"),
        ("β = [1; (2)]", "'β' as a name"),
    ],
)
def test_a_convention_is_stated(text, said):
    (note,) = read_number(text).notes
    assert said in note


@pytest.mark.skipif(not CASES.exists(), reason=NO_SHARED_FILES)
def test_the_shared_cases():
    rows = [line.split("\t") for line in CASES.read_text(encoding="utf-8").splitlines()[1:]]
    assert rows
    for text, means in rows:
        if means == "refuse":
            with pytest.raises(InputError):
                parse_number(text)
        else:
            assert parse_number(text) == parse_number(means), text
