"""`formula` in several letters, as the command, Python and the page give it."""

import re
from itertools import product

import pytest

import catalog
from tests.commands import run
from tests.oracles import naive_root, value_at
from tests.web.reading import Reader


def applies(case, values):
    return all(
        values[letter] % each["modulus"] == each["residue"]
        and each["from"] <= values[letter] <= (each["to"] or values[letter])
        for letter, each in case["where"].items()
    ) and all(value_at(each, **values) >= 1 for each in case["positive"])


@pytest.mark.parametrize("text", ["a^2b^2+4a", "a^2b^2-2a", "(a-b)^2+2"])
def test_the_json_alone_gives_each_value_one_case_and_its_expansion(text):
    found = run("formula --format json", text).json
    assert (found["verdict"] == "sleeper") == (not found["left_out"])
    for a, b in product(range(1, 8), repeat=2):
        values, cases = {"a": a, "b": b}, found["classes"] + found["exceptions"] + found["left_out"]
        (case,) = (each for each in cases if applies(each, values))
        if case in found["classes"]:
            (only,) = case["runs"]
            period = [value_at(term, **values) for term in only["terms"]] * int(only["count"])
            a0, expected = naive_root(value_at(text, **values))
            assert (value_at(case["a0"], **values), period) == (a0, list(expected))
            assert case["period_length"] == len(expected)


@pytest.mark.parametrize("text", ["a^2+b", "x^2-y", "f^2+c+1", "n^2+l", "a^2b^2d^2+g"])
def test_the_advice_works_when_it_is_followed(text):
    (advised,) = re.findall('`catalog formula "(.*)"`', run("formula", text).out)
    assert "is a sleeper" in run("formula", advised).out


def test_a_claim_is_proved_where_it_holds():
    found = run("formula --format json", "sqrt(a^2b^2+4a) = [ab; (b/2,2ab)]").json
    assert [each["holds"] for each in found["claim_holds"]] == ["a ≥ 1, b even, b ≥ 2"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sqrt(a^2b^2+2a) = [ab; (a,2ab)]"], "none of the expansions"),
        (["sqrt(a^2b^2+2a) = [ab; (c,2ab)]"], "the letter c"),
        (["a^2+b", "--range", "1..3"], "a range takes one"),
        (["F(a)^2+b"], "only a polynomial"),
    ],
)
def test_refusals(arguments, message):
    assert message in run("formula", *arguments, status=2).err


def test_python_show_and_the_page_have_it(small):
    (case,) = catalog.formula("a^2b^2+2a").classes
    assert case.expansion.at(a=2, b=3) == (6, (3, 12))
    assert "[ab; (b,2ab)]" in run("show sqrt(a^2b^2+2a)").out
    assert "is a sleeper" in Reader(small).page("/formula", f="a^2b^2+2a").text()


def test_fibonacci_numbers_are_undecided_with_a_pointer_to_a_range():
    found = run("formula F(n)^2+1 --format json").json
    assert (found["verdict"], found["classes"]) == ("unknown", [])
    assert "--range" in found["reason"]
