"""The arithmetic of formulas, against SymPy's."""

import copy
import itertools
import pickle
import random
from fractions import Fraction

import pytest
import sympy

import catalog
from catalog.errors import TooHardError
from catalog.maths.letters import Formula, is_integer_valued

A, B, C = map(Formula.letter, "abα")


def random_formula(chance):
    x, y, z = chance.sample([A, B, C], 3)
    c, e, f = (Fraction(chance.randint(1, 9), chance.choice([1, -1, 2, 3])) for _ in range(3))
    return c * x ** chance.randint(2, 3) + e * x * y ** chance.randint(0, 2) + f * z - 1


def test_arithmetic_and_substitution_are_sympys():
    chance = random.Random(0)
    for _ in range(15):
        f, g = random_formula(chance), random_formula(chance)
        p, q = f.to_sympy(), g.to_sympy()
        assert (f * g - f).to_sympy() == sympy.expand(p * q - p)
        swapped = p.subs({"a": q, "b": sympy.Symbol("a"), "α": 2**64}, simultaneous=True)
        assert f.at(a=g, b=A, α=2**64).to_sympy() == sympy.expand(swapped)


def test_a_letter_that_cancels_leaves_no_trace():
    left = (A + B) - A
    assert (left, hash(left), left.letters, left - B) == (B, hash(B), ["b"], 0)
    assert left != A


def test_integer_values_are_those_of_a_search():
    for c, e, f in itertools.product(range(6), repeat=3):
        formula = (A**3 * B + c * A * A * B + e * A * B + f * B * (B + 1)) / 6
        values = (formula.at(a=a, b=b) for a in range(4) for b in range(3))
        assert is_integer_valued(formula) == all(isinstance(each, int) for each in values)


def test_a_substitution_is_refused_before_it_grows():
    wide = sum(map(Formula.letter, "abcdfghj"))
    with pytest.raises(TooHardError, match="monomials"):
        (A**40).at(a=wide)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_results_can_be_pickled_and_copied(clone):
    own = catalog.family("1,1,m,1,1")
    results = [own, own.sleepers, own.members("c"), catalog.formula("n^2+4"), A / 3 - 10**5000]
    assert clone(results) == results


def test_sympy_expressions_with_more_digits_than_python_prints():
    a, x, y = sympy.symbols("a x y")
    long = 10**4400
    assert catalog.formula((a - long) ** 2 + 1).formula == (A - long) ** 2 + 1
    term = a * (a + 1) * (long + 1) / 2
    assert catalog.family([term]).a_n == A * (A + 1) * (long + 1) / 2
    assert catalog.pell(sympy.Eq(x**2 - (long + 1) * y**2, 1)).d == long + 1
