"""The checker accepts a true expansion from the right n, and no wrong guess."""

import random
from fractions import Fraction

import pytest

from catalog.maths.creeper_guesses import guess_expansion
from catalog.maths.creeper_proofs import (
    Guess,
    Start,
    State,
    conditions_of,
    is_an_identity,
    stays_an_integer,
    stays_positive,
)
from catalog.maths.runs import Run, RunExpansion
from catalog.parsing.power_sums import parse_formula as read

ROOT, ALPHA = Start(0, 1), Start(1, 2)
SHANKS = read("(2^n+3)^2-8")


def terms(text):
    return tuple(map(read, text.split(",")))


def shanks(
    a0="2^(n-1)+1",
    block="2^i,2^(n-i-1)",
    count="n",
    last="2^n+1",
    state="2^(i+1),2^n+1,2^(n-i+1)",
):
    """(2^n + 1)² + 2^(i+1)·2^(n−i+1) is d, so these are the states of Shanks's α."""
    runs = Run(terms(block), read(count)), Run(terms(last))
    return Guess(RunExpansion(read(a0), runs), (State(*terms(state)), None))


def sleeper(a0, period):
    return Guess(RunExpansion(read(a0), (Run(terms(period)),)), (None,))


def test_a_guess_that_no_guesser_made_is_proved():
    # At n = 0, a0 is 3/2.
    assert conditions_of(SHANKS, ALPHA, shanks()).first(100, 1) == 1


@pytest.mark.parametrize(
    "change",
    [
        {"a0": "2^(n-1)"},
        {"block": "2^i,2^(n-i)"},
        {"block": "2^(n-i-1),2^i"},
        {"block": "2^i+1,2^(n-i-1)"},
        {"block": "3^i,2^(n-i-1)"},
        {"count": "n-1"},
        {"count": "n+1"},
        {"count": "2n"},
        {"count": "n^2"},
        {"count": "2^n"},
        {"count": "m"},
        {"last": "2^n"},
        {"last": "2^n+1,1"},
        {"last": "2^(n+i)+1"},
        {"state": "2^(i+1),2^n+3,2^(n-i+1)"},
        # Right at i = 0 only.
        {"state": "2,2^n+1,2^(n+1)"},
    ],
)
def test_a_wrong_guess_is_no_proof(change):
    assert conditions_of(SHANKS, ALPHA, shanks(**change)) is None


def test_a_guess_for_another_number_is_no_proof():
    assert conditions_of(SHANKS, ROOT, shanks()) is None
    assert conditions_of(SHANKS + 4, ALPHA, shanks()) is None


def test_a_run_needs_its_states():
    assert conditions_of(SHANKS, ALPHA, shanks()._replace(states=(None, None))) is None


@pytest.mark.parametrize(
    ("d", "a0", "period"),
    [
        ("9^n+2", "3^n", "3^n,2*3^n,3^n,2*3^n"),  # Twice the least period
        ("9^n+1", "3^n", "2*3^n,2*3^n"),
        ("9^n-2", "3^n", "-3^n,2*3^n"),  # A negative term
        ("9^n+1", "-3^n", "-2*3^n"),  # The other root
        ("9^n+4", "3^n", "3^n/2,2*3^n"),  # No integer
        ("9^n+2", "3^n", "3^n-1,0,1,2*3^n"),  # A zero
    ],
)
def test_an_identity_that_is_no_least_period_holds_on_no_class(d, a0, period):
    guess = sleeper(a0, period)
    assert is_an_identity(read(d), ROOT, guess)
    conditions = conditions_of(read(d), ROOT, guess)
    assert not any(conditions.hold_from(n, m) for n in range(50, 56) for m in range(1, 7))


def test_a_run_is_held_to_its_class():
    d = read("(2^n+7)^2+4*2^n")
    conditions = conditions_of(d, ALPHA, guess_expansion(d, ALPHA, 300))
    holding = [(n, m) for n in (30, 31, 32) for m in range(1, 7) if conditions.hold_from(n, m)]
    assert holding == [(30, 3), (30, 6)]


def test_a_run_whose_last_terms_are_fractions_is_refused():
    """One block too many, taken back by terms that make it an identity again."""
    guess = shanks(count="n+1", last="0,-1/2,-2^n,0,2^n+1")
    assert is_an_identity(SHANKS, ALPHA, guess)
    conditions = conditions_of(SHANKS, ALPHA, guess)
    assert not conditions.hold_from(50, 1)


def test_every_change_to_one_term_of_a_long_guess_is_found():
    d = read("(2^n+7)^2+4*2^n")
    guess = guess_expansion(d, ROOT, 301)
    runs = guess.expansion.runs
    assert conditions_of(d, ROOT, guess).hold_from(301, 3)
    for at, run in enumerate(runs):
        for place, term in enumerate(run.terms):
            wrong = run._replace(terms=(*run.terms[:place], term + 1, *run.terms[place + 1 :]))
            expansion = guess.expansion._replace(runs=(*runs[:at], wrong, *runs[at + 1 :]))
            assert conditions_of(d, ROOT, guess._replace(expansion=expansion)) is None


def test_what_is_said_to_stay_an_integer_or_positive_does():
    chance, answers = random.Random(1), set()
    for _ in range(400):
        x, n, modulus = chance.choice([2, 3, 6]), chance.randrange(6), chance.randint(1, 4)
        below = chance.choice([1, 2, 3, 5, 8, 9])
        a, b, c = (Fraction(chance.randint(-40, 40), below) for _ in range(3))
        term = read(f"({a})*{x}^(2n) + ({b})*{x}^n + ({c})")
        values = [a * x ** (2 * k) + b * x**k + c for k in range(n, n + 40 * modulus, modulus)]
        is_whole, is_positive = stays_an_integer(term, n, modulus), stays_positive(term, n, modulus)
        assert is_whole == all(value.denominator == 1 for value in values)
        assert not is_positive or min(values) > 0
        answers.add((is_whole, is_positive))
    assert len(answers) == 4


def test_a_sum_that_is_positive_at_first_is_not_taken_for_positive():
    assert not stays_positive(read("1000 - 2^n"), 0, 1)
    assert not stays_positive(read("4^n - 20*2^n + 64"), 0, 1)
    assert not stays_an_integer(read("2^(10-n)"), 0, 1)
