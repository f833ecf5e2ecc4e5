"""What is proved of a formula with its letter in an exponent agrees with direct expansion."""

import random

import pytest

from catalog import DomainError
from catalog.maths import creepers
from catalog.maths.creepers import prove_classes
from catalog.maths.runs import Run
from catalog.parsing.formulas import value_of
from catalog.parsing.power_sums import parse_formula
from tests.oracles import is_nonsquare, naive_alpha, naive_root


def runs(*pairs):
    return tuple(
        Run(tuple(map(parse_formula, terms.split(","))), parse_formula(count))
        for terms, count in pairs
    )


def test_shanks_sequence():
    (own,), is_all = prove_classes(parse_formula("(2^n+3)^2-8"), of_alpha=True)
    assert own.runs == runs(("2^i,2^(n-1-i)", "n"), ("2^n+1", "1"))
    assert (own[:3], own.period_length, is_all) == ((1, 0, 1), parse_formula("2n+1"), True)


def test_a_root_with_two_runs():
    (own,), is_all = prove_classes(parse_formula("(3^n+1)^2+2*3^n"))
    assert own.runs == runs(
        ("3^i,2*3^(n-1-i)", "n"), ("3^n+1", "1"), ("2*3^i,3^(n-1-i)", "n"), ("2*3^n+2", "1")
    )
    assert (own[:3], own.period_length, is_all) == ((1, 0, 0), parse_formula("4n+2"), True)


def test_a_creeper_that_splits_modulo_three():
    classes, is_all = prove_classes(parse_formula("(2^n+7)^2+4*2^n"), of_alpha=True)
    assert [own[:2] for own in classes] == [(3, 0), (3, 1), (3, 2)]
    assert classes[0].runs == runs(("8^i,2^(n-3-3i)", "n/3"), ("2^n+7", "1"))
    assert is_all


def random_formulas(count):
    """Mostly (q·x^n + (x^k ∓ 1)/q)² ± 4x^n, which creep, and some of Richaud and Degert's type."""
    chance = random.Random(30)
    for _ in range(count):
        x, k, sign = (
            chance.choice([2, 3, 4, 5, 6, 10]),
            chance.randint(1, 3),
            chance.choice([1, -1]),
        )
        q = chance.choice([q for q in range(1, 8) if (x**k - 1) % q == 0])
        yield chance.choice(
            [
                f"({q}*{x}^n + {sign * (x**k - 1) // q})^2 + 4*{x}^n",
                f"({q}*{x}^n + {sign * (x**k - 1) // q})^2 + 4*{x}^(n+{k})",
                f"({q}*{x}^n - {(x**k - 1) // q})^2 + 4*{x}^(n+{k})",
                f"({q}*{x}^n + {chance.randint(-30, 30)})^2 + {sign * chance.choice([1, 2, 4])}",
                f"{x}^({k + 2}n) + {sign * q}*{x}^n",
            ]
        )


def directly(text, n, of_alpha):
    d = value_of(text, "n", n)
    if d < 0 or not is_nonsquare(d) or (of_alpha and d % 4 > 1):
        return None
    return naive_alpha(d) if of_alpha else naive_root(d)


def stated(own, n):
    try:
        return own.expansion.at(n=n)
    except DomainError:
        return None


NAMED = ["(2^n+3)^2-8", "(2^n+7)^2+4*2^n", "100^n+4", "2^n+1", "(2^n-1000)^2+2", "(4^n-1)^2/9+1"]


@pytest.mark.parametrize("text", [*NAMED, *random_formulas(16)])
@pytest.mark.parametrize("of_alpha", [False, True])
def test_each_class_holds_from_its_least_n_and_far_out(text, of_alpha):
    classes, is_all = prove_classes(parse_formula(text), of_alpha)
    for own in classes:
        step, first = own.modulus, own.n_from
        for n in (first, first + step, first + 2 * step, first + step * (150 // step)):
            assert stated(own, n) == directly(text, n, of_alpha) is not None
        if first >= step:
            below = directly(text, first - step, of_alpha)
            assert below is None or below != stated(own, first - step)
    owners = {n: sum(n % own.modulus == own.residue for own in classes) for n in range(60, 190)}
    wanted = {n: int(not of_alpha or value_of(text, "n", n) % 4 < 2) for n in owners}
    assert all(owners[n] <= wanted[n] for n in owners)
    assert is_all == (owners == wanted)


def test_a_bound_past_every_small_n():
    (own,), _ = prove_classes(parse_formula("(2^n-10^30)^2+2"))
    # √(g² + 2) = [g; (g, 2g)] for every g ≥ 1.
    assert own.n_from == (10**30).bit_length()


def test_a_guess_that_is_wrong_proves_nothing(monkeypatch):
    guess = creepers.guess_expansion
    monkeypatch.setattr(creepers, "guess_expansion", lambda d, *rest: guess(d - 1, *rest))
    assert prove_classes(parse_formula("9^n+2")) == ((), False)


def test_no_class_is_tried_past_the_time(monkeypatch):
    monkeypatch.setattr(creepers, "MAX_CREEPER_SECONDS", -1)
    assert prove_classes(parse_formula("9^n+2")) == ((), False)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("(2^n+1)^2", "square of 2\\^n \\+ 1"),
        ("5-4^n", "negative"),
        ("(2^n-1)/3", "not an integer"),
        ("2^(n/2)+1", "not an integer"),
        ("4^n+2^(-n)", "not an integer"),
        ("2^(999n)+2^n", "limit of 40,000 bits"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(DomainError, match=reason):
        prove_classes(parse_formula(text))
