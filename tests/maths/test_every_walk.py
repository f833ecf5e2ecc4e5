"""One suite over every function that takes the step P ← aQ − P, outside `pipelines/verify/`."""

import ast
import re
from fractions import Fraction
from itertools import islice
from math import isqrt

import numpy as np
import pytest

from catalog.kernels import composition, walks
from catalog.kernels import periods as lanes
from catalog.maths import half_periods, norm_ideals, periodic, periods, polynomial_roots
from catalog.maths.creeper_proofs import State
from catalog.maths.letters import Formula
from catalog.maths.square_roots import SquareRoot, palindrome_after
from tests.oracles import ROOT, naive_root, naive_unit, nonsquares

# Short periods, on both sides of the sizes at which the kernels change their types.
EDGES = [n * n + r for n in (2**16, 2**22 - 1, 2**22, 10**9 - 1) for r in (-2, -1, 1, 2)]
RADICANDS = [*nonsquares(2, 130), 9949, *EDGES]
# The new P, or the new Q from the one before.
STEP = re.compile(r"\* q - p\b(?! \*)|(?<!\* )\bq_(prev|before) \+ \w+ \* |\* shift \* a - b")


def quotients(d, a0, period):
    """P and Q of √d and through one period, by the definition."""
    found = [(0, 1)]
    for term in (a0, *period[:-1]):
        p, q = found[-1]
        found.append((term * q - p, (d - (term * q - p) ** 2) // q))
    return found


def plain(d, a0, period):
    expected = [(*pair, a) for pair, a in zip(quotients(d, a0, period), (a0, *period), strict=True)]
    assert list(islice(periods.walk(0, d, 1), len(expected))) == expected


def whole_period(d, a0, period):
    for at, (p, q) in enumerate(quotients(d, a0, period)[1:4]):
        assert periodic._reduced_period(p, d, q, 999) == period[at:] + period[:at]


def half_period(d, a0, period):
    assert palindrome_after(a0, d, 1, 999) == period[:-1]


def counted(d, a0, period):
    for is_compiled in (False, True):
        assert half_periods.walk_half_period(d, is_one_of_many=is_compiled).length == len(period)


def with_known_terms(d, a0, period):
    met = quotients(d, a0, period)[: len(period) // 2 + 1]
    sought = [norm_ideals.Reduction(0, 0, p % q, q, 1, False) for p, q in met]
    found = dict(norm_ideals.principal(d, SquareRoot(a0, period), sought))
    assert [found[each].steps for each in sought] == list(range(len(met)))


def with_letters(d, a0, period):
    """Adding 2yn to a0 keeps the palindrome, where x + y√d is the least unit."""
    (x, y, _), n = naive_unit(d), Formula.letter("n")
    root, terms = a0 + 2 * y * n, []
    f = root * root + d - a0 * a0 + 4 * (x - a0 * y) * n
    assert polynomial_roots._expand(f, 2 * y * n + Fraction(x, y), terms, 999)
    assert terms == [root, *period[:-1], 2 * root]


def through_given_terms(d, a0, period):
    terms = (a0, *period)
    states = [State(d, 0, 1).after(terms[:length]) for length in range(len(terms))]
    assert [(p, q) for _, p, q in states] == quotients(d, a0, period)


def compiled_terms(d, a0, period):
    terms, starts, _ = walks.palindromes_of(np.array([d]), np.array([isqrt(d)]), 999)
    assert tuple(terms[: starts[1]].tolist()) == period[:-1]


def in_lanes(d, a0, period):
    assert lanes.period_lengths(d, d).tolist() == [len(period)]


def as_signed_forms(d, a0, period):
    form = (1, 0, -d)
    for at, (p, q) in enumerate(quotients(d, a0, period)):
        assert form[:2] == ((-1) ** at * q, 2 * p)
        form = composition._neighbour(form, isqrt(4 * d))


CHECKS = {
    "maths/periods.walk": plain,
    "maths/periodic._reduced_period": whole_period,
    "maths/square_roots.palindrome_after": half_period,
    "maths/half_periods.step_to_middle": counted,
    "maths/norm_ideals.principal": with_known_terms,
    "maths/polynomial_roots._expand": with_letters,
    "maths/creeper_proofs.after": through_given_terms,
    "kernels/walks.palindromes_of": compiled_terms,
    "kernels/composition._neighbour": as_signed_forms,
    "kernels/periods._advance": in_lanes,
}


@pytest.mark.parametrize("name", CHECKS)
def test_it_agrees_with_the_schoolbook(name):
    for d in RADICANDS:
        CHECKS[name](d, *naive_root(d))


def test_none_is_left_out():
    found = {
        f"{path.parent.name}/{path.stem}.{node.name}"
        for path in [*ROOT.glob("catalog/**/*.py"), *ROOT.glob("pipelines/**/*.py")]
        if path.parent.name != "verify"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef) and STEP.search(ast.unparse(node))
    }
    assert found == set(CHECKS)
