"""Lists that mark no period: those that end in dots, and the hint for those that do not."""

import re
import subprocess
from contextlib import suppress
from fractions import Fraction
from itertools import cycle, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import InputError, continued_fraction, parse_number
from catalog.parsing.continued_fractions import read_continued_fraction
from catalog.parsing.numbers import read_fraction
from catalog.parsing.repeats import repeating_end
from catalog.parsing.tex import untypeset
from tests.oracles import naive_root, needs_gp, nonsquares

TERMS = st.lists(st.integers(1, 3), min_size=1, max_size=14).map(tuple)


def hinted(text):
    with pytest.raises(InputError, match="marks no period") as refusal:
        parse_number(text)
    hint = re.search(r"you mean (\[.*\])", str(refusal.value))
    return hint and hint[1]


@given(TERMS)
def test_the_block_is_the_one_that_trying_every_split_finds(terms):
    size, length, start = min(
        (start + length, length, start)
        for start in range(len(terms))
        for length in range(1, len(terms) - start + 1)
        if terms[start + length :] == terms[start : len(terms) - length]
    )
    is_twice = start + 2 * length <= len(terms)
    assert repeating_end(terms) == ((terms[:start], terms[start:size]) if is_twice else None)


def test_a_root_with_two_periods_and_any_part_of_a_third():
    for d in nonsquares(2, 150):
        a0, period = naive_root(d)
        for extra in range(len(period)):
            terms = ", ".join(map(str, [a0, *period, *period, *period[:extra]]))
            assert parse_number(f"{terms}, ...") == (0, d, 1)
            assert parse_number(hinted(f"[{terms}]")) == (0, d, 1)


@given(TERMS)
def test_a_hint_begins_with_the_terms_given(terms):
    if hint := hinted(str(list(terms))):
        begins = tuple(islice(read_continued_fraction(untypeset(hint))[0].terms(), len(terms) + 1))
        assert begins[:-1] == terms or begins == (*terms[:-1], terms[-1] - 1, 1)


@pytest.mark.parametrize("text", ["[5]", "[1; 2, 3]", "[2; 1, 1, 1, 4, 1]", str(list(range(40)))])
def test_no_number_is_named_when_the_terms_point_to_none(text):
    assert hinted(text) is None


@needs_gp
@pytest.mark.parametrize("d", [2, 7, 13, 61])
def test_the_hint_for_what_pari_prints(d):
    script = f"print(contfrac(sqrt({d})))"
    printed = subprocess.run(["gp", "-q"], input=script, capture_output=True, text=True).stdout
    assert parse_number(hinted(printed)) == (0, d, 1)


@given(TERMS, TERMS)
def test_mathematicas_negated_terms_are_the_negated_number(preperiod, period):
    p, d, q = continued_fraction(preperiod, period).value()
    head, block = (", ".join(f"-{term}" for term in each) for each in (preperiod, period))
    assert parse_number(f"{{{head}, {{{block}}}}}") == (p, d, -q)


def first_twenty(d):
    a0, period = naive_root(d)
    return f"[{a0}; {', '.join(map(str, islice(cycle(period), 19)))}, ...]"


def test_twenty_terms_of_a_root_are_right_or_refused():
    answered = 0
    for d in nonsquares(2, 5000):
        with suppress(InputError):
            assert parse_number(first_twenty(d)) == (0, d, 1)
            answered += 1
    assert answered >= sum(len(naive_root(d)[1]) <= 9 for d in nonsquares(2, 5000))


def test_a_short_repeat_is_refused_with_both_readings():
    with pytest.raises(InputError, match=r"may be \[25; .*\(1\)\], or the start of √673"):
        parse_number(first_twenty(673))
    with pytest.raises(InputError, match="or the start of a longer period"):
        parse_number("[3; 7, 15, 1, 292, 1, 1, ...]")


def test_a_label_with_a_value_is_checked_and_is_the_answer():
    assert parse_number(f"sqrt(673) = {first_twenty(673)}") == (0, 673, 1)
    assert parse_number("[2; 1, 1, ...] = √7") == (0, 7, 1)
    with pytest.raises(InputError, match=r"a_2 of 'sqrt\(674\)' is 24, but .* has 16"):
        parse_number(f"sqrt(674) = {first_twenty(673)}")


@pytest.mark.parametrize("text", ["[2; 1, 4, 3]", "{2, 1, 4, 3}", "45/16 = [2,1,4,3]"])
def test_a_finite_list_is_a_fraction(text):
    assert read_fraction(text) == (Fraction(45, 16), ())


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("[2; 1, 1, 1, 4]", r"mean \[2; \(1,1,1,4\)\]\. For the finite fraction, write 37/14"),
        ("[25; 1, 16, 3, 5, 2, 4]", "these begin √673"),
        ("45/17 = [2; 1, 4, 3]", "sides of '=' differ"),
        ("sqrt(7) = [2; 1, 1, 1, 4]", "marks no period"),
    ],
)
def test_a_finite_list_that_may_be_something_else_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        read_fraction(text)
