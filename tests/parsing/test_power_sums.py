"""A formula with a letter in its exponents is read, and what we print of one is read back."""

import random
from fractions import Fraction
from itertools import combinations
from math import prod

import pytest

from catalog import InputError
from catalog.formats.algebra import formula_of
from catalog.formats.printers import plain
from catalog.maths.letters import Formula
from catalog.maths.power_sums import Exponent, power_sum
from catalog.parsing.formulas import value_of
from catalog.parsing.power_sums import NoPowerSumError, parse_formula, read_power_sum


@pytest.mark.parametrize(
    "text",
    [
        *("(2^n+3)^2-8", "100^n+4", "2^n*3^(n+1) + 36^n", "4^(n/2) + 8^(n+2)", "(4^n-1)/3"),
        *("(3*7^n+2)^2 + 4*7^n", "2^(2n+1) + 4^n + 1^n", "(1/2)^(-n) + 1", "(2^64)^n + 2^n"),
    ],
)
def test_a_sum_has_the_values_of_its_text(text):
    assert [read_power_sum(text).at(n=n) for n in range(6)] == [
        value_of(text, "n", n) for n in range(6)
    ]


@pytest.mark.parametrize(
    "text",
    [
        *("2^n+3^n", "n*2^n", "2^n+n", "n^n", "2^(n^2)", "2^(2^n)", "(-2)^n", "0^n", "n!"),
        *("2^n+2^m", "1/2^n", "sqrt(2)^n", "sqrt(2)*2^n", "2^(sqrt(2)*n)", "(2^n)^n"),
    ],
)
def test_any_other_formula_is_refused(text):
    with pytest.raises(NoPowerSumError):
        read_power_sum(text)


def test_what_is_printed_is_read_back():
    chance = random.Random(2)
    for _ in range(60):
        base = chance.choice([2, 3, 10, 12])
        powers = [
            (
                Exponent(Fraction(chance.randint(1, 4), 2), chance.randint(-3, 3), Fraction(k, 2)),
                Fraction(chance.choice([-24, -1, 1, 5, 36]), chance.choice([1, 2, 7])),
            )
            for k in chance.sample(range(-4, 4), 2)
        ]
        term = power_sum(base, "k", [*powers, (Exponent(), chance.randint(-2, 2))])
        assert parse_formula(repr(term)) == term


def test_a_term_of_a_run_has_its_powers_in_the_exponent():
    term = parse_formula("(21*7^(n-3i-2) - 1)/2")
    assert repr(term) == "(3*7^(n-3i-1)-1)/2"
    assert (3 * 49 - 1) // 2 == term.at(n=9, i=2) == term.to_sympy().subs({"n": 9, "i": 2})


def test_the_index_stands_only_in_an_exponent():
    with pytest.raises(InputError, match="unexpected 'i'"):
        parse_formula("i^2 + 1")


def test_every_printed_product_is_read_back():
    words = [*combinations("abcflnos", 2), *combinations("abcflnos", 4), "abs", "Sqrt", "acot"]
    for word in [*words, "AFLabckm"]:
        first, *rest = map(Formula.letter, word)
        for product in (first * prod(rest), 2 * first**2 * prod(rest) + 1, first * prod(rest) ** 2):
            assert parse_formula(plain(formula_of(product))) == product
    assert plain(formula_of(parse_formula("2d*c*b*a + n*l"))) == "2abcd + l*n"


@pytest.mark.parametrize("text", ["n + ln n", "x + lnx", "acos(n)", "Plot[n]", "n + floor", "dcba"])
def test_a_word_that_could_be_a_name_is_no_product(text):
    with pytest.raises(InputError, match="unexpected"):
        parse_formula(text)
