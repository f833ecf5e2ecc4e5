import re

import numpy as np
import pytest

import catalog


@pytest.mark.parametrize(
    ("text", "of_x", "of_y", "n"),
    [
        ("x^2 - 13y^2 = 27", 1, -13, 27),
        ("x^2 - 3y^2 = 4", 1, -3, 4),
        ("2x^2 - y^2 = 1", 2, -1, 1),
        ("y^2 - 7x^2 = -7", -7, 1, -7),
    ],
)
def test_solutions_and_the_rule_fit_the_equation_as_typed(text, of_x, of_y, n):
    report = catalog.pell(text)
    listed = list(report.first(12))
    assert {of_x * x * x + of_y * y * y for x, y in (*listed, *report.trivial)} == {n}
    assert (report.nth(12), report.classes) == (listed[-1], tuple(listed[: len(report.classes)]))
    a, b, c, e = (int(m or 1) for m in re.findall(r"(\d*)[xy]", report.rule.partition("->")[2]))
    for (x, y), later in zip(listed, listed[len(report.classes) :], strict=False):
        assert (a * x + b * y, c * x + e * y) == later


def test_trivial_solutions_come_with_both_signs():
    assert catalog.pell(10, 9).trivial == ((3, 0), (-3, 0))
    assert catalog.pell(7, -28).trivial == ((0, 2), (0, -2))
    assert catalog.pell(13, 27).trivial == ()


def test_an_unproved_prime_is_named():
    report = catalog.pell(2, 2**127 - 1)
    assert (len(report.classes), report.probable_primes) == (2, (2**127 - 1,))
    assert f"rests on {2**127 - 1} being prime" in report.sentences[-1]


def test_numpys_integers_do_not_overflow_and_floats_are_refused():
    assert catalog.pell(np.int64(1021), np.int8(-1)) == catalog.pell("1021", "-1")
    with pytest.raises(TypeError):
        catalog.pell(2, 7.0)


def test_a_report_with_long_numbers_can_be_printed():
    report = catalog.pell(10**5000 + 1)
    assert "(5,001 digits)" in repr(report)
    assert "(5,001 digits)" in report.rule
