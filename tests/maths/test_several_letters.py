from itertools import product
from math import isqrt
from random import Random

import pytest

from catalog import DomainError, parse_formula
from catalog.maths.letters import Formula
from catalog.maths.several_letters import judge_several_letters
from tests.oracles import naive_root, naive_unit, value_at

a, b, c = map(Formula.letter, "abc")


def judged(text):
    return judge_several_letters(parse_formula(text))


def points(found):
    """Small values, and each case at its least values, just below them, and far out."""
    letters = found.formula.letters
    yield from product(range(1, 8 if len(letters) == 2 else 4), repeat=len(letters))
    for each in found.classes:
        near = (
            {least - modulus, least - 1, least, least + modulus * 10**12}
            for _, modulus, _, least, _ in each.region.where
        )
        yield from (point for point in product(*near) if min(point) >= 1)


def check(found):
    for point in set(points(found)):
        values = dict(zip(found.formula.letters, point, strict=True))
        cases = [each for each in found.classes if each.region.contains(**values)]
        remarks = [each.remark for each in found.exceptions if each.region.contains(**values)]
        left_out = [each for each in found.left_out if each.contains(**values)]
        assert len(cases) + len(remarks) + len(left_out) == 1, (found.formula, values)
        d = found.formula.at(**values)
        for remark in remarks:
            assert d < 0 if remark == "negative" else isqrt(d) ** 2 == d
        for case in cases:
            a0, period = naive_root(d)
            assert case.expansion.at(**values) == (a0, tuple(period)), (found.formula, values)
            if max(point) < 5:
                solution = (value_at(each, **values) for each in (case.x, case.y))
                assert (*solution, case.norm) == naive_unit(d)


def test_the_classical_expansion_holds_for_all_values():
    found = judged("a^2b^2+2a")
    (case,) = found.classes
    assert (found.verdict, case.a0, case.period) == ("sleeper", a * b, (b, 2 * a * b))
    assert [each.least for each in case.region.where] == [1, 1]


@pytest.mark.parametrize(
    "text",
    ["a^2b^2+4a", "a^2b^2+a", "a^2b^2-2a", "a^2b^2-4a", "a^2b^2c^2+4ab", "(a(a+1)/2+b)^2-1"],
)
def test_every_value_has_exactly_one_case(text):
    found = judged(text)
    assert (found.verdict, found.left_out) == ("sleeper", ())
    check(found)


@pytest.mark.parametrize("text", ["a^2b^2+3", "(a-b)^2+1", "(2a-3b)^2-4", "a^2(b-50)^2+2a"])
def test_what_is_not_proved_is_left_out(text):
    found = judged(text)
    assert found.verdict == "unknown"
    assert found.classes
    check(found)


def test_random_formulas_agree_with_the_schoolbook():
    random, proved = Random(0), 0
    for _ in range(25):
        r, q = (
            random.choice([a, b, a * b, a + b, b * b, a - b, 1]) * random.randint(1, 2)
            + random.randint(-2, 2)
            for _ in range(2)
        )
        f = (r * q) ** 2 + random.choice([-4, -2, -1, 1, 2, 3, 4]) * r
        if isinstance(f, Formula) and len(f.letters) == 2:
            found = judge_several_letters(f)
            check(found)
            proved += bool(found.classes)
    assert proved >= 12


@pytest.mark.parametrize("text", ["a^2+b", "b^2-a", "a^2+2a+b", "a^2+3b+1", "a^2b^2+c"])
def test_the_substitution_gives_a_sleeper(text):
    found = judged(text)
    assert (found.verdict, found.classes) == ("unknown", ())
    letter, value, formula = found.substitution
    assert formula == parse_formula(text.replace(letter, f"({value})"))
    followed = judge_several_letters(formula)
    assert followed.verdict == "sleeper"
    check(followed)


def test_past_the_limit_on_cases_the_rest_is_left_out():
    found = judged("(a*b*c*d*f*g*h*j)^2-4a")
    assert "limits of 128 cases" in found.reason
    regions = [*(each.region for each in found.classes + found.exceptions), *found.left_out]
    random = Random(0)
    for _ in range(50):
        values = {letter: random.randint(1, 3) for letter in found.formula.letters}
        assert sum(each.contains(**values) for each in regions) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [("(a+b)^2", "always a square"), ("-a-b", "always negative"), ("ab/2", "not an integer")],
)
def test_refusals(text, message):
    with pytest.raises(DomainError, match=message):
        judged(text)
